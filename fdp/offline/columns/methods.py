"""Which guesses of F the relaxation is asked about, and what is done with its answers."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..bounds import CLOSE, Bounds, Outcome, Refuted
from ..budget import Pausing
from ..compiling import NoTimeToCompile, compiling_within
from ..heuristics import Anneal
from ..method import Method, Turns
from ..problem import Timed
from ..rush import worst_rush
from .duals import Certificate, Clock, Pricer
from .enumeration import TooManyTrips, TripTable
from .generation import Relaxation, Relaxed
from .pricing import MOST_STOPS, ShortTrips
from .search import TableSearch


@dataclass(frozen=True)
class PricedSearch(Method):
    """List all trips of the rush, find duals for them, and search with those."""

    share: float = 12
    delay: float = 20_000
    cells: tuple[int, ...] = (12, 24, 36)
    """In the first rounds, and then for good, a time of F is cut into so many cells."""
    first_width: int = 100
    widening: int = 8
    widest: int = 100_000
    """As for `Search`."""
    most_rows: int = 1_000_000
    """A larger table is given up."""
    pause: float = 10
    """It then waits for so many times all the work so far, as a smaller F may fit."""

    def run(self, day: Bounds) -> Turns:
        while True:
            try:
                yield from self._round(worst_rush(day))
            except TooManyTrips:
                day.too_many_trips = True
            yield self.pause * day.problem.budget.spent if day.too_many_trips else 0

    def _round(self, rush: Bounds) -> Pausing[None]:
        effort = rush.next_round(self)
        width = min(self.first_width * self.widening**effort, self.widest)
        table = None
        certificate: Certificate | None = None

        def decide(F: float) -> Pausing[Outcome]:
            nonlocal table, certificate
            if not (table and certificate and F <= table.clock.F <= CLOSE * F):
                certificate = None  # it belongs to the old table
                table = TripTable(rush.problem, _clock(rush, F, self.cells, effort), self.most_rows)
                certificate = (yield from _relax(rush, table, converge=True)).certificate
            assert certificate
            if certificate.refutes:
                return Refuted(F)
            return (yield from TableSearch(table, certificate, F, width).decide())

        yield from rush.bisect(decide, rush.between(rush.lower, rush.cutoff))


@dataclass(frozen=True)
class Dive(Method):
    """For a rush too crowded for a table: the relaxation's bound, then a plan from its trips."""

    share: float = 24
    delay: float = 150_000
    cells: tuple[int, ...] = (8, 16, 24)
    """As for `PricedSearch`."""
    precision: float = 1.015
    """The relaxation's bound is found to within this factor."""
    exponent: float = 4
    """A guess grows by this power of the factor by which the fleet was too small for the last."""
    headroom: float = 1.04
    """The dive's F is so many times the bound."""
    first_step: float = 0.15
    """The part of the requests that a step of the first dive fixes. Later dives fix less."""
    annealing: Anneal = Anneal(hot=(10,), cold=0.8, first_moves=2000, growth=2)
    """Its plan is nearly right, so it is annealed from a low temperature."""

    def run(self, day: Bounds) -> Turns:
        while True:
            rush = worst_rush(day)
            if not day.too_many_trips or rush.problem.most_stops(rush.lower) > MOST_STOPS:
                yield day.problem.budget.spent
                continue
            effort = rush.next_round(self)
            unrefuted = yield from self._raise_bound(rush, effort)
            F = min(self.headroom * unrefuted, (unrefuted + rush.upper) / 2)
            pricer = ShortTrips(rush.problem, _clock(rush, F, self.cells, effort))
            plan = yield from _relaxation(rush, pricer).dive(self.first_step / (1 + 2 * effort))
            rush.record(plan)
            with suppress(NoTimeToCompile):
                yield from self.annealing.improve(rush, plan, effort)

    def _raise_bound(self, rush: Bounds, effort: int) -> Pausing[float]:
        """Refute larger and larger guesses. Return the least that could not be refuted."""
        unrefuted = rush.cutoff
        F = 0.0
        while not rush.closed:
            least_guess = self.precision * rush.lower + (0.5 if rush.whole else 0)
            F = rush.guess(max(F, least_guess))
            if unrefuted <= F or rush.problem.most_stops(F) > MOST_STOPS:
                break
            pricer = ShortTrips(rush.problem, _clock(rush, F, self.cells, effort))
            relaxed = yield from _relax(rush, pricer)
            if relaxed.refutes:
                rush.record(Refuted(F))
            else:
                unrefuted = F
            shortage = relaxed.fleet / rush.problem.vehicles
            F = min(F * shortage**self.exponent, rush.between(rush.lower, unrefuted))
        return unrefuted


@dataclass(frozen=True)
class LongTripBound(Method):
    """For a rush whose trips are too long for the other methods: the relaxation on ng-routes."""

    share: float = 16
    delay: float = 30_000
    fewest_stops: int = 5
    """It works only if a trip may have so many stops,"""
    most_waiting: int = 80
    """and if at most so many requests are released within a time of F."""
    cells: tuple[int, ...] = (16, 24, 36)
    """As for `PricedSearch`."""
    neighbours: tuple[int, ...] = (4, 6, 8)
    """In the first rounds, and then for good, a label remembers so many."""
    first_guess: float = 0.84
    """Until a guess fails, none is below this part of the incumbent's flow."""
    precision: float = 1.03
    """The first round finds the relaxation's bound to within this factor, and later ones closer."""

    def run(self, day: Bounds) -> Turns:
        while True:
            rush = worst_rush(day)
            if day.too_many_trips and self._suits(rush):
                yield from self._round(rush, rush.next_round(self))
            else:
                yield day.problem.budget.spent

    def _suits(self, rush: Bounds) -> bool:
        release = np.array(rush.problem.release)
        waiting = release.searchsorted(release + rush.lower, "right") - np.arange(len(release))
        stops = rush.problem.most_stops(rush.lower)
        return stops >= self.fewest_stops and waiting.max() <= self.most_waiting

    def _round(self, rush: Bounds, effort: int) -> Pausing[None]:
        with compiling_within(rush.problem.budget):
            from .ng_routes import LongTrips

        neighbours = _in_round(self.neighbours, effort)
        precision = self.precision ** (1 / (1 + effort))
        unrefuted = math.inf
        seeds: list[Timed] = []  # not for the other methods, as ng-routes need not be true trips
        while not rush.closed:
            F = (rush.lower + min(unrefuted, rush.cutoff)) / 2
            if unrefuted == math.inf:
                F = max(F, self.first_guess * rush.upper)
            F = rush.guess(F)
            clock = _clock(rush, F, self.cells, effort)
            pricer = LongTrips(rush.problem, clock, neighbours, rush.whole)
            relaxed = yield from Relaxation(pricer, seeds + rush.incumbent.timed()).generate()
            seeds = relaxed.best_columns
            if relaxed.refutes:
                rush.record(Refuted(F))
            else:
                unrefuted = F
            if min(unrefuted, rush.cutoff) <= precision * rush.lower:
                return


def _in_round(values: tuple[int, ...], effort: int) -> int:
    return values[min(effort, len(values) - 1)]


def _clock(rush: Bounds, F: float, cells: tuple[int, ...], effort: int) -> Clock:
    return Clock.of(rush.problem, F, F / _in_round(cells, effort), rush.whole)


def _relaxation(rush: Bounds, pricer: Pricer) -> Relaxation:
    return Relaxation(pricer, rush.warm_start + rush.incumbent.timed())


def _relax(rush: Bounds, pricer: Pricer, converge: bool = False) -> Pausing[Relaxed]:
    relaxed = yield from _relaxation(rush, pricer).generate(converge)
    rush.warm_start = relaxed.best_columns
    return relaxed
