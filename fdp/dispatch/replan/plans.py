"""Plans for the orders that are waiting, as if no more would come."""

import math
from bisect import insort
from collections.abc import Iterator
from heapq import heapreplace
from typing import NamedTuple

import numpy as np

from ...core.tolerance import Floats

SHORT_QUEUE = 10
"""Up to this many orders are planned by beam search, and more by merging trips."""
BEAM = 24
"""How many plans the beam search keeps for a small fleet."""
LEAST_BEAM = 6
"""How many it keeps for a fleet of any size."""
DRIVING_PRICE = 0.15
"""What the driving time costs, beside the longest wait."""
WAITING_PRICE = 0.02
"""What the sum of the waits costs, beside the longest wait."""
SMALL_FLEET = 4
"""In a larger fleet one vehicle matters less: driving is cheaper, and the beam narrower."""

Load = tuple[int, ...]
Plan = tuple[Load, ...]
"""Trips in order of departure. Each takes the next vehicle that is free."""


class Measures(NamedTuple):
    """A plan's longest wait, its driving time, and the sum of its waits."""

    longest: float
    driving: float
    waiting: float


class Planner:
    """Orders 0, 1, ... have waited for `ages`, and the vehicles are free at `back`, in order.

    Time 0 is now. `way` holds the driving times between the orders and, last, the depot. All times
    are whole numbers, so that no choice depends on a rounding error.

    >>> way = np.array([[0, 1, 9], [1, 0, 9], [9, 9, 0]])
    >>> Planner(way, ages=[0, 5], back=[0, 20], capacity=4).plans()[0]
    ((1, 0),)
    """

    def __init__(self, way: Floats, ages: list[float], back: list[float], capacity: int) -> None:
        self.way = way
        self.ages = ages
        self.back = back
        self.capacity = capacity
        self.free = back.count(0)
        share = min(1, SMALL_FLEET / len(back))
        self._price = DRIVING_PRICE * math.sqrt(share)
        self._width = max(LEAST_BEAM, int(BEAM * share))
        self._rows: list[list[float]] = way.tolist()
        self._routes: dict[Load, tuple[float, float, float]] = {}

    def route(self, stops: Load) -> tuple[float, float, float]:
        """A trip's longest wait if it left now, its duration, and the sum of its waits."""
        known = self._routes.get(stops)
        if known is None:
            rows = self._rows
            ages = self.ages
            at = -1
            time = 0.0
            longest = -math.inf
            total = 0.0
            for i in stops:
                time = time + rows[at][i]
                at = i
                total += time + ages[i]
                if time + ages[i] > longest:
                    longest = time + ages[i]
            known = longest, time + rows[at][-1], total
            self._routes[stops] = known
        return known

    def measure(self, plan: Plan, hold: float = 0) -> Measures:
        """How the plan fares, if no trip leaves before `hold`."""
        return Measures(*self._play(plan, hold))

    def _play(self, plan: Plan, hold: float = 0) -> tuple[float, float, float]:
        """`measure` as a plain tuple: the search spends most of its time here."""
        back = [max(b, hold) for b in self.back] if hold else self.back[:]
        routes = self._routes
        worst = 0.0
        driving = 0.0
        waiting = 0.0
        for stops in plan:
            longest, duration, total = routes.get(stops) or self.route(stops)
            start = heapreplace(back, back[0] + duration)
            if start + longest > worst:
                worst = start + longest
            driving += duration
            waiting += total + start * len(stops)
        return worst, driving, waiting

    def cost(self, plan: Plan) -> float:
        """The longest wait, and a price on driving: it is time that later orders cannot use."""
        worst, driving, waiting = self._play(plan)
        return worst + self._price * driving + WAITING_PRICE * waiting

    def plans(self) -> list[Plan]:
        """Good plans that differ in the trips that leave now, the cheapest first."""
        if len(self.ages) > SHORT_QUEUE:
            return [self._merged()]
        beam: list[Plan] = [()]
        for i in self._by_urgency():
            options: list[Plan] = []
            for parent in beam[: self._width]:
                options += self._insertions(parent, i, self.free)
            beam = sorted(dict.fromkeys(options), key=self.cost)
        distinct: dict[frozenset[Load], Plan] = {}
        for plan in beam:
            distinct.setdefault(frozenset(plan[: self.free]), plan)
        return list(distinct.values())

    def opening(self, plan: Plan) -> Plan:
        """The trips to make before planning again: the most urgent, or more of a long queue."""
        now = sorted(plan[: self.free], key=self.route, reverse=True)
        count = max(self.free, len(plan) // 4) if len(self.ages) > SHORT_QUEUE else 1
        return (*now, *plan[self.free :])[:count]

    def _by_urgency(self) -> list[int]:
        return sorted(range(len(self.ages)), key=lambda i: -self.route((i,))[0])

    def _insertions(self, plan: Plan, i: int, free: int) -> Iterator[Plan]:
        """Every way to add order i: alone, or in a trip where that saves driving.

        The first `free` trips are known to leave together, so their order is not varied.
        """
        for t in range(len(plan), min(free, len(plan)) - 1, -1):
            yield (*plan[:t], (i,), *plan[t:])
        if free <= len(plan):
            for t in range(free):  # it takes the vehicle of trip t
                yield (*plan[:t], *plan[t + 1 : free], (i,), plan[t], *plan[free:])
        for t, stops in enumerate(plan):
            if len(stops) < self.capacity:
                _, without, _ = self.route(stops)
                _, alone, _ = self.route((i,))
                for p in range(len(stops), -1, -1):
                    joined = (*stops[:p], i, *stops[p:])
                    _, together, _ = self.route(joined)
                    if together < without + alone - 1:  # a saving of 1 may be a rounding error
                        yield (*plan[:t], joined, *plan[t + 1 :])

    def _merged(self) -> Plan:
        """Clarke and Wright's savings: join trips end to end, for as long as the plan gains."""
        n = len(self.ages)
        k = len(self.back)

        def slack(stops: Load) -> float:  # with one vehicle, this order minimises the longest wait
            longest, duration, _ = self.route(stops)
            return duration - k * longest

        trip_of: list[Load] = [(i,) for i in range(n)]
        plan = tuple(sorted(trip_of, key=slack))
        cost = self.cost(plan)
        tries = 3 * n
        for i, j in self._pairs():
            a = trip_of[i]
            b = trip_of[j]
            fit_together = a is not b and len(a) + len(b) <= self.capacity
            are_ends = i in (a[0], a[-1]) and j in (b[0], b[-1])
            if not (fit_together and are_ends):
                continue
            up_to_i = a if a[-1] == i else a[::-1]
            from_j = b if b[0] == j else b[::-1]
            joined = up_to_i + from_j
            joined = min(joined, joined[::-1], key=self.route)
            other = [stops for stops in plan if stops is not a and stops is not b]
            insort(other, joined, key=slack)
            other_cost = self.cost(tuple(other))
            if other_cost < cost:
                plan = tuple(other)
                cost = other_cost
                for stop in joined:
                    trip_of[stop] = joined
            tries -= 1
            if tries == 0:
                break
        return plan

    def _pairs(self) -> Iterator[tuple[int, int]]:
        """The pairs of orders that drive less together than apart, the greatest saving first."""
        depth = self.way[-1, :-1]
        saving = np.triu(depth[:, None] + depth - self.way[:-1, :-1], 1)
        i, j = np.nonzero(saving > 1)  # a saving of 1 may be a rounding error
        order = np.argsort(-saving[i, j], kind="stable")
        return zip(i[order].tolist(), j[order].tolist(), strict=True)
