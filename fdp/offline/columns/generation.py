"""Column generation: solve the master, add the trips of negative reduced cost, and repeat."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..budget import Pausing
from ..problem import Candidate, Timed, TripOrder
from ..tolerances import NEGLIGIBLE, SOLVER_NOISE
from .duals import NO_STOP, Certificate, Duals, Priced, Pricer
from .master import Master, Solution

MOST_ROUNDS = 200
"""Rounds of pricing for one certificate."""
COLUMNS_KEPT = 6
COLUMNS_HANDED_ON = 4
"""For each request, the columns that stay in the master, and those that start the next one."""

ROUNDS_BEFORE_DIVE = 30
ROUNDS_IN_DIVE = 2
"""Rounds of pricing before a dive, and after each of its steps,"""
CONVERGED = 0.01
"""unless the allowance is below this part of the prices."""
OWN_RATE = 2
TOP_RATE = 0.6
"""In a dive, an extra vehicle costs these multiples of its cell's rate and of the highest."""
INTEGRAL = 0.99
INTEGRAL_WEIGHT = 0.3
"""A trip that is taken in this amount counts for only so much towards a step of the dive."""


class Relaxed(NamedTuple):
    """How column generation ended. Only the certificate is checked; the rest is for guidance."""

    certificate: Certificate | None
    fleet: float
    best_columns: list[Timed]

    @property
    def refutes(self) -> bool:
        return self.certificate is not None and self.certificate.refutes


class Relaxation:
    """The master for the pricer's F, from trips for single requests and those of `seeds`."""

    def __init__(self, pricer: Pricer, seeds: Iterable[Timed]) -> None:
        self.pricer = pricer
        self.problem = pricer.problem
        self.clock = pricer.clock
        self.master = Master(self.problem, self.clock)
        self.open = np.ones(self.problem.size, dtype=bool)
        """The requests for which a dive has not yet fixed a trip."""
        for i, release in enumerate(self.problem.release):
            self.master.add(release, self.problem.trip([i]))
        for start, trip in seeds:
            latest = self.clock.F - trip.lag
            if trip.ready <= latest:
                self.master.add(max(min(start, latest), trip.ready), trip)

    def generate(self, converge: bool = False) -> Pausing[Relaxed]:
        """Go on until F is refuted, or cannot be. With `converge`, until the duals are optimal."""
        certificate = None
        effort = 0
        for _ in range(MOST_ROUNDS):
            solution = yield from self._solve()
            best_columns = self._best_columns(solution)
            if solution.fleet <= self.problem.vehicles and not converge:
                break
            priced = self.pricer.price(solution.duals, effort)
            certificate = Certificate.of(
                self.pricer, solution.duals, priced.allowance + priced.unpriced
            )
            if certificate.refutes:
                break
            added = self._renew_columns(solution, priced)
            nearly = Certificate.of(self.pricer, solution.duals, priced.allowance)
            if not added or nearly.refutes:
                effort += 1
                if not priced.unpriced or effort == self.pricer.efforts:
                    break
            elif effort > 0 and effort == self.pricer.efforts - 1:
                effort -= 1  # there are columns to be found more cheaply
        return Relaxed(certificate, solution.fleet, best_columns)

    def dive(self, share: float) -> Pausing[TripOrder]:
        """Whole trips for all requests: fix the surest `share` of them, price again, and so on."""
        solution = yield from self._improve(ROUNDS_BEFORE_DIVE)
        rate = solution.duals.rate
        # Otherwise one crowded cell would hide all the others.
        self.master.set_extra_vehicle_costs(OWN_RATE * rate + TOP_RATE * rate.max())
        fixed: list[Candidate] = []
        while True:
            amount, mean_start = self._by_trip(solution)
            if not self.open.any():
                return self.problem.plan((mean_start[trip], trip) for trip in fixed)
            fixed += self._fix(amount, room=1 + share * self.open.sum())
            solution = yield from self._improve(ROUNDS_IN_DIVE)

    def _solve(self) -> Pausing[Solution]:
        solution = yield from self.master.solve(int(self.open.sum()))
        price, rate = solution.duals
        return solution._replace(duals=Duals(np.where(self.open, price, 0), rate))

    def _improve(self, rounds: int) -> Pausing[Solution]:
        solution = yield from self._solve()
        for _ in range(rounds):
            priced = self.pricer.price(solution.duals, 0)
            self._renew_columns(solution, priced)
            solution = yield from self._solve()
            if priced.allowance < CONVERGED * solution.duals.price.sum():
                break
        return solution

    def _best_columns(self, solution: Solution) -> list[Timed]:
        order = np.argsort(solution.reduced_cost - solution.amount, kind="stable")
        return [self.master.columns[n] for n in order[: COLUMNS_HANDED_ON * self.problem.size]]

    def _renew_columns(self, solution: Solution, priced: Priced) -> int:
        """Swap the dearest columns for the pricer's, and count the latter."""
        room = COLUMNS_KEPT * self.problem.size
        if len(self.master.columns) > room:
            dearest_kept = max(np.partition(solution.reduced_cost, room)[room], SOLVER_NOISE)
            shared = np.array([len(trip.requests) > 1 for _, trip in self.master.columns])
            self.master.remove(shared & (solution.reduced_cost > dearest_kept))
        for stops, cell in zip(priced.stops, priced.start.tolist(), strict=True):
            trip = self.problem.trip(stops[stops != NO_STOP].tolist())
            self.master.add(self.clock.origin + cell * self.clock.unit, trip)
        return len(priced.stops)

    def _by_trip(self, solution: Solution) -> tuple[dict[Candidate, float], dict[Candidate, float]]:
        """Each trip's amount over all its starts, and its mean start."""
        amounts: dict[Candidate, float] = defaultdict(float)
        moments: dict[Candidate, float] = defaultdict(float)
        positive = np.maximum(solution.amount, 0) + NEGLIGIBLE
        for (start, trip), amount in zip(self.master.columns, positive.tolist(), strict=True):
            amounts[trip] += amount
            moments[trip] += amount * start
        return amounts, {trip: moments[trip] / amounts[trip] for trip in amounts}

    def _fix(self, amount: dict[Candidate, float], room: float) -> list[Candidate]:
        """Commit to the trips of largest amount, for about `room` requests. Starts stay free."""
        fixed = []
        for trip in sorted(amount, key=lambda trip: -amount[trip]):
            rows = list(trip.requests)
            if room > 0 and self.open[rows].all():
                self.open[rows] = False
                room -= len(rows) * (INTEGRAL_WEIGHT if amount[trip] > INTEGRAL else 1)
                fixed.append(trip)
        gone = {i for trip in fixed for i in trip.requests}
        self.master.remove([not gone.isdisjoint(trip.requests) for _, trip in self.master.columns])
        for trip in fixed:
            leeway = max(self.clock.F - trip.lag - trip.ready, 0)
            for delay in np.linspace(0, leeway, 2 + int(leeway / self.clock.unit)).tolist():
                self.master.add(trip.ready + delay, trip)
        return fixed
