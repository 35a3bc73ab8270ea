"""On a long day, the methods work on the rush around the longest wait.

Leaving requests out never raises the optimum: by the triangle inequality, a schedule can skip their
stops without delaying any other. So a lower bound for a rush holds for the day.
"""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ..core.rounds import Ints
from . import work
from .bounds import Bounds, Outcome, Refuted
from .problem import Problem, Timed, TripOrder

WHOLE_DAY = 120
"""So few requests are not divided into rushes."""
MARGIN = 40
"""A rush reaches at least this many requests beyond the longest wait, on both sides."""
LONGEST_RUSH = 1000
"""A rush has about this many requests at most, however long the fleet stays busy."""
REMEMBERED = 4
"""So many rushes are kept, with what the methods have learnt about them."""


class Rush(Bounds):
    """Some trips' requests as a problem of their own. Every outcome is passed on to the day."""

    def __init__(self, day: Bounds, timed: list[Timed]) -> None:
        self.day = day
        self.requests = sorted(i for _, trip in timed for i in trip.requests)
        """For each request here, its number in the day."""
        self.number = {i: n for n, i in enumerate(self.requests)}
        """The reverse."""
        day.problem.budget.spend(work.NEW_PROBLEM, len(self.requests))
        ids = [day.problem.ids[i] for i in self.requests]
        problem = Problem(day.problem.instance, day.problem.budget, ids)
        # A rush need not do better than the day can, so it starts from the day's lower bound.
        super().__init__(problem, day.lower, problem.plan(_renumbered(timed, self.number)))
        self.whole = day.whole

    def record(self, outcome: Outcome) -> None:
        super().record(outcome)
        if isinstance(outcome, Refuted):
            self.day.record(outcome)
        elif outcome is not None:
            self.day.record(self._for_the_day(outcome))

    def _for_the_day(self, plan: TripOrder) -> TripOrder:
        """The plan's trips, and the day's for all other requests."""
        timed = _renumbered(plan.timed(), self.requests)
        for start, trip in self.day.incumbent.timed():
            others = tuple(i for i in trip.requests if i not in self.number)
            if others == trip.requests:
                timed.append((start, trip))
            elif others:
                timed.append((start, self.day.problem.trip(others)))
        return self.day.problem.plan(timed)


def worst_rush(day: Bounds) -> Bounds:
    """The requests around the incumbent's longest wait. That may be the day itself."""
    if day.problem.size <= WHOLE_DAY:
        return day
    plan = day.incumbent
    day.problem.budget.spend(work.PLAN_READ, len(plan.trips))
    worst = int(np.argmax(plan.waits()))
    for known in day.rushes:
        assert isinstance(known, Rush)
        if plan.trips[worst].requests[0] in known.number and known.upper >= day.upper:
            known.lower = max(known.lower, day.lower)
            return known
    trips = _trips_around(plan, worst, day.problem.vehicles)
    if len(trips) == len(plan.trips):
        return day
    rush = Rush(day, trips)
    day.rushes = [rush, *day.rushes][:REMEMBERED]
    return rush


def _trips_around(plan: TripOrder, worst: int, vehicles: int) -> list[Timed]:
    """The trips from a calm moment before the trip `worst` to one after it."""
    calm = _calm_trips(plan, vehicles)
    sent_before = np.cumsum([0, *(len(trip.requests) for trip in plan.trips)])
    beyond_worst = sent_before[calm] - sent_before[worst]
    first = max(calm[beyond_worst <= -MARGIN], default=0)
    last = min(calm[beyond_worst > MARGIN], default=len(plan.trips))
    most_sent = max(sent_before[worst] + LONGEST_RUSH / 4, sent_before[first] + LONGEST_RUSH)
    last = min(last, sent_before.searchsorted(most_sent))
    earliest = sent_before.searchsorted(sent_before[last] - LONGEST_RUSH)
    first = max(first, min(worst, earliest))
    return plan.timed()[first:last]


def _calm_trips(plan: TripOrder, vehicles: int) -> Ints:
    """The trips that need not wait for a vehicle, and leave while under half the fleet is away."""
    starts = np.array(plan.starts)
    ends = starts + [trip.length for trip in plan.trips]
    others_gone = np.sort(starts).searchsorted(starts, "right") - 1
    away = others_gone - np.sort(ends).searchsorted(starts, "right")
    prompt = starts == [trip.ready for trip in plan.trips]
    return np.flatnonzero(prompt & (2 * away < vehicles))


def _renumbered(timed: Iterable[Timed], number: Mapping[int, int] | Sequence[int]) -> list[Timed]:
    return [
        (start, trip._replace(requests=tuple(number[i] for i in trip.requests)))
        for start, trip in timed
    ]
