"""Improve a plan by simulated annealing on its list of trips."""

import math
import random
from bisect import insort
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .. import work
from ..bounds import Bounds
from ..budget import Pausing
from ..method import Method, Turns
from ..problem import Candidate, Problem, TripOrder
from ..rush import worst_rush

PASSES, STAGES = (0.1, 0.2, 0.7), 40
"""The passes' parts of all moves. The gap shrinks at first, so each has a new target and unit."""
AIM, UNIT = 0.93, 1 / 60
"""The target and the unit of cost, as parts of the best flow."""
HOT, COOLING = 10, 0.08
"""The first stage's temperature in units, and the part of it that is left at the end."""
NEIGHBOURS, TIME_APART = 30, 0.15
"""A request mostly moves to the trip of one of these nearest. Releases count with this weight."""
REQUEST_MOVES, TO_NEIGHBOUR, WITHOUT_SWAP, TRIP_SWAPS, EMPTY = 0.55, 0.7, 0.6, 0.4, 0.1
"""The chances of each kind of move, and of an empty place after a trip."""
HOPELESS, UNPROMISING, REACH = 25, 3, 6
"""Rises in units at which a move is given up, or not followed; and how far trips move."""
NOTHING = Candidate((), 0.0, -math.inf, 0.0)

Change = tuple[int, list[Candidate]]
"""A place in the list, and the trips that are to stand there and after it."""


@dataclass(frozen=True)
class Anneal(Method):
    """Anneal the best plan, for as long as its trips are short."""

    delay: float = 150_000

    def run(self, day: Bounds) -> Turns:
        while max(len(trip.requests) for trip in day.incumbent.trips) <= 24:
            rush = worst_rush(day)
            yield from annealed(rush, rush.incumbent, math.inf, 100 * 2 ** rush.next_round(self))


def annealed(gap: Bounds, plan: TripOrder, hope: float, moves: int) -> Pausing[None]:
    """Improve `plan` by so many moves for each request. It should soon reach the flow `hope`."""
    for part in PASSES:
        flow, hope = min(plan.flow, gap.upper, hope), math.inf
        annealing = Annealing(gap.problem, max(gap.lower, AIM * flow), UNIT * flow)
        for found in annealing.run(plan, int(part * moves * gap.problem.size)):
            if found.flow < plan.flow:
                gap.record(plan := found)
            yield None


class Annealing:
    """Minimises driving plus the cube of each trip's wait beyond `target`, both in `unit`s."""

    def __init__(self, problem: Problem, target: float, unit: float) -> None:
        self.problem, self.target, self.unit = problem, target, unit
        self.random, self.vehicles = random.Random(problem.budget.spent).random, problem.vehicles
        distance, release = problem.distances(range(problem.size)), np.array(problem.release)
        problem.budget.spend(work.STEPS, problem.size**2 / 10)
        apart = distance + TIME_APART * np.abs(release[:, None] - release)
        self.near = np.argsort(apart, axis=1, kind="stable")[:, :NEIGHBOURS].tolist()
        self.insertions = lru_cache(10_000)(self._insertions)

    def run(self, plan: TripOrder, moves: int) -> Iterator[TripOrder]:
        """Cool down over so many moves, and yield the plan after each stage."""
        rnd = self.random
        for stage in range(STAGES):
            heat, focus = self.unit * HOT * COOLING ** (stage / STAGES), self._begin(plan)
            for _ in range(moves // STAGES):
                i, allowed = focus[int(rnd() * len(focus))], -heat * math.log(1 - rnd())
                move = self._move_request if rnd() < REQUEST_MOVES else self._move_trip
                self._try(*move(i, allowed), allowed)
            yield (plan := TripOrder((trip for trip in self.trips if trip.requests), self.vehicles))

    def _begin(self, plan: TripOrder) -> list[int]:
        """Set the list up, with some empty places. Return the requests near a long wait."""
        self.trips: list[Candidate] = []
        for _, trip in sorted(plan.timed()):
            self.trips += [trip, NOTHING] if self.random() < EMPTY else [trip]
        self.homes, self.costs = [[0.0] * self.vehicles] * len(self.trips), [0.0] * len(self.trips)
        self.where: dict[int, int] = {}
        self._try(0, self.trips[:], math.inf)
        starts, bar = np.array(plan.starts), min((self.target + plan.flow) / 2, plan.flow)
        late = np.sort(starts[np.array(plan.waits()) >= bar])
        close = late.searchsorted(starts + 2 * bar, "right") > late.searchsorted(starts - bar / 2)
        return [i for n in np.flatnonzero(close) for i in plan.trips[n].requests]

    def _try(self, first: int, changed: list[Candidate], allowed: float) -> None:
        """Make a change, if it costs less than `allowed`. Its effect is followed until it fades."""
        target, unit, last = self.target, self.unit, first + len(changed)
        home, homes, costs, rise = self.homes[first], [], [], 0.0
        hopeless = allowed + HOPELESS * unit
        for n, (requests, ready, lag, cost) in enumerate(changed + self.trips[last:], first):
            if n >= last and (rise > hopeless or home == self.homes[n]):
                break
            homes.append(home)
            if requests:
                start, home = home[0] if home[0] > ready else ready, home[1:]
                insort(home, start + cost)
                if (late := (start + lag - target) / unit) > 0:
                    cost += unit * late * late * late
            costs.append(cost)
            rise += cost - self.costs[n]
        self.problem.budget.spend(work.STEPS, 10 + len(costs) * (1 + self.vehicles / 100))
        if rise < allowed:
            end = first + len(costs)
            self.trips[first:last], self.homes[first:end] = changed, homes
            self.costs[first:end] = costs
            self.where |= {i: n for n, trip in enumerate(changed, first) for i in trip.requests}

    def _trip(self, order: tuple[int, ...]) -> Candidate:
        self.problem.budget.spend(work.STEPS, len(order))
        return self.problem.trip(order) if order else NOTHING

    def _insertions(self, order: tuple[int, ...], i: int) -> list[Candidate]:
        return [self._trip((*order[:n], i, *order[n:])) for n in range(len(order) + 1)]

    def _with(self, order: tuple[int, ...], i: int, place: int) -> Candidate:
        """The best way to add i to the trip at some place in the list."""
        return min(self.insertions(order, i), key=lambda trip: self._cost(trip, place))

    def _cost(self, trip: Candidate, place: int) -> float:
        late = max(self.homes[place][0], trip.ready) + trip.lag - self.target
        return trip.length + self.unit * (late / self.unit) ** 3 if late > 0 else trip.length

    def _nearby(self, place: int) -> int:
        step = round((self.random() - 0.5) * (REACH + self.vehicles))
        return min(max(place + step, 0), len(self.trips) - 1)

    def _move_request(self, i: int, allowed: float) -> Change:
        """Move i within its trip or to another, or swap it with someone there."""
        rnd, near, a = self.random, self.near[i], self.where[i]
        if rnd() < TO_NEIGHBOUR:
            b = self.where[near[int(rnd() * rnd() * len(near))]]
        else:
            b = self._nearby(a)
        rest, other = tuple([j for j in self.trips[a].requests if j != i]), self.trips[b].requests
        if a == b:
            return a, [self._with(rest if rnd() < 0.5 else rest[::-1], i, a)]
        if not other or (len(other) < self.problem.capacity and rnd() < WITHOUT_SWAP):
            one, two = self._trip(rest), self._with(other, i, b)
        else:
            n = int(rnd() * len(other))
            one, two = self._with(rest, other[n], a), self._with(other[:n] + other[n + 1 :], i, b)
        rise = self._cost(one, a) + self._cost(two, b) - self.costs[a] - self.costs[b]
        if rise > allowed + UNPROMISING * self.unit:  # not worth following down the list
            return a, []
        if a < b:
            return a, [one, *self.trips[a + 1 : b], two]
        return b, [two, *self.trips[b + 1 : a], one]

    def _move_trip(self, i: int, allowed: float) -> Change:
        """Move i's trip up or down the list, or swap it with another."""
        a = self.where[i]
        b = self._nearby(a)
        trips = self.trips[min(a, b) : max(a, b) + 1]
        if self.random() < TRIP_SWAPS:
            trips[0], trips[-1] = trips[-1], trips[0]
        else:
            trips.insert(b - min(a, b), trips.pop(a - min(a, b)))
        return min(a, b), trips
