"""Which guesses of F the relaxation is asked about, and what is done with its answers."""

from dataclasses import dataclass

from ..bounds import CLOSE, Bounds, Outcome, Refuted
from ..budget import Pausing
from ..heuristics.annealing import annealed
from ..method import Method, Turns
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
            if certificate.slack(rush.problem.vehicles) < 0:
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
    expected_loss: float = 1.07
    """Its plan is annealed towards so many times its F."""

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
            yield from annealed(rush, plan, self.expected_loss * F, 100 * 2 ** (1 + effort))

    def _raise_bound(self, rush: Bounds, effort: int) -> Pausing[float]:
        """Refute larger and larger guesses. Return the least that could not be refuted."""
        vehicles = rush.problem.vehicles
        unrefuted = rush.cutoff
        F = 0.0
        while not rush.closed:
            least_guess = self.precision * rush.lower + (0.5 if rush.whole else 0)
            F = rush.guess(max(F, least_guess))
            if unrefuted <= F or rush.problem.most_stops(F) > MOST_STOPS:
                break
            pricer = ShortTrips(rush.problem, _clock(rush, F, self.cells, effort))
            certificate, fleet, _ = yield from _relax(rush, pricer)
            if certificate and certificate.slack(vehicles) < 0:
                rush.record(Refuted(F))
            else:
                unrefuted = F
            F = min(F * (fleet / vehicles) ** self.exponent, rush.between(rush.lower, unrefuted))
        return unrefuted


def _clock(rush: Bounds, F: float, cells: tuple[int, ...], effort: int) -> Clock:
    return Clock.of(rush.problem, F, F / cells[min(effort, len(cells) - 1)], rush.whole)


def _relaxation(rush: Bounds, pricer: Pricer) -> Relaxation:
    return Relaxation(pricer, rush.warm_start + rush.incumbent.timed())


def _relax(rush: Bounds, pricer: Pricer, converge: bool = False) -> Pausing[Relaxed]:
    relaxed = yield from _relaxation(rush, pricer).generate(converge)
    rush.warm_start = relaxed.best_columns
    return relaxed
