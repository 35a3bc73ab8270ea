"""Improve a plan by simulated annealing. `moves` has the inner loop.

It minimises the driving plus the cube of each trip's wait beyond a target. The longest wait alone
would give no sign of progress until it fell.
"""

import math
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from ...core.rounds import Ints
from ...core.tolerance import Floats
from .. import work
from ..bounds import Bounds
from ..budget import Pausing
from ..compiling import compiling_within
from ..method import Method, Turns
from ..problem import Problem, TripOrder
from ..rush import worst_rush


@dataclass(frozen=True)
class Anneal(Method):
    """Anneal the incumbent again and again, each time more slowly."""

    share: float = 12
    delay: float = 30_000
    delay_if_tiny: float = 1e6
    """The searches all but always settle a tiny problem sooner, and need no Numba."""
    first_moves: int = 1000
    """The moves for each request in the first round."""
    growth: float = 1.25
    """The factor from each round's moves to the next."""
    least_stages: int = 12
    stage_moves: int = 30_000
    """A round cools in at least so many stages, of at most so many moves."""
    target: float = 0.93
    unit: float = 1 / 60
    """The target and the unit of cost, as parts of the best flow."""
    hot: tuple[float, ...] = (200, 3000, 30)
    cold: float = 3
    """The first temperature, of one round after another, and the last. Both are in units."""
    neighbours: int = 24
    time_weight: float = 0.15
    """A request's nearest are so many, by distance plus this weight of the time between them."""
    empty_trips: float = 0.15
    """The chance of an empty trip after each trip, to move requests into."""

    def delay_on(self, problem: Problem) -> float:
        return self.delay_if_tiny if problem.tiny else self.delay

    def run(self, day: Bounds) -> Turns:
        while True:
            rush = worst_rush(day)
            yield from self.improve(rush, rush.incumbent, rush.next_round(self))

    def improve(self, bounds: Bounds, plan: TripOrder, effort: int) -> Pausing[None]:
        """One round from `plan`."""
        problem = bounds.problem
        with compiling_within(problem.budget):
            from .moves import Sequence, Setting, anneal

        rng = np.random.default_rng(int(problem.budget.spent))
        distance, nearest = self._distances(problem)
        release = np.array(problem.release)
        all_moves = self.first_moves * self.growth**effort * problem.size
        stages = max(self.least_stages, math.ceil(all_moves / self.stage_moves))
        moves = math.ceil(all_moves / stages)
        hot = self.hot[effort % len(self.hot)]
        for stage in range(stages):
            flow = min(plan.flow, bounds.upper)
            target = max(bounds.lower, self.target * flow)
            unit = self.unit * flow
            temperature = unit * hot * (self.cold / hot) ** (stage / (stages - 1))
            stops = self._sequence(problem, plan, rng)
            now = Sequence.of(stops, problem.vehicles)
            best = stops.copy()
            with compiling_within(problem.budget):
                looked_at = anneal(
                    setting=Setting(distance, release, nearest, problem.capacity, target, unit),
                    now=now,
                    trial=Sequence.of(stops, problem.vehicles),
                    place=np.argsort(stops, kind="stable"),
                    focus=_near_long_waits(plan, target),
                    chances=rng.random((moves, 5)),
                    allowances=rng.exponential(temperature, moves),
                    best=best,
                    best_flow=bounds.upper,
                )
            if (best != stops).any():
                bounds.record(_plan(problem, best))
            plan = _plan(problem, now.stops)
            problem.budget.spend(work.STAGE_PREPARED, problem.size)
            problem.budget.spend(work.MOVES_DRAWN, moves)
            problem.budget.spend(work.MOVES_FOLLOWED, looked_at * (problem.vehicles + 20))
            yield
        bounds.record(plan)

    def _distances(self, problem: Problem) -> tuple[Floats, Ints]:
        """The distances, with the depot last; and each request's nearest."""
        problem.budget.spend(work.NEAREST_FOUND, problem.size**2)
        distance = np.pad(problem.distances(range(problem.size)), (0, 1))
        distance[-1, :-1] = problem.depth
        distance[:-1, -1] = problem.depth
        release = np.array(problem.release)
        apart = distance[:-1, :-1] + self.time_weight * np.abs(release[:, None] - release)
        np.fill_diagonal(apart, np.inf)
        return distance, np.argsort(apart, axis=1, kind="stable")[:, : self.neighbours].copy()

    def _sequence(self, problem: Problem, plan: TripOrder, rng: np.random.Generator) -> Ints:
        """The trips in order of their starts, with the depot around each."""
        depot = problem.size
        stops = [depot, depot]
        for _, trip in sorted(plan.timed()):
            stops += [*trip.requests, depot]
            if rng.random() < self.empty_trips:
                stops.append(depot)
        return np.array([*stops, depot])


def _plan(problem: Problem, stops: Ints) -> TripOrder:
    runs = groupby(stops.tolist(), lambda i: i < problem.size)
    loads = (list(run) for are_requests, run in runs if are_requests)
    return TripOrder(map(problem.trip, loads), problem.vehicles)


def _near_long_waits(plan: TripOrder, target: float) -> Ints:
    """The requests of the trips that start shortly before one with a long wait, or just after."""
    long_wait = min((target + plan.flow) / 2, plan.flow)
    starts = np.array(plan.starts)
    late_starts = np.sort(starts[np.array(plan.waits()) >= long_wait])
    first = late_starts.searchsorted(starts - long_wait / 2)
    end = late_starts.searchsorted(starts + 2 * long_wait, "right")
    return np.array([i for n in np.flatnonzero(first < end) for i in plan.trips[n].requests])
