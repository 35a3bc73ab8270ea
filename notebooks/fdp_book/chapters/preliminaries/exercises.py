"""The checks of notebook 1."""

import math
import reprlib
from collections.abc import Iterable

import networkx as nx

import fdp
from fdp.core.policy import Answer, Decide, Policy, start
from fdp.core.tolerance import leq

from ...shared.editor import MAX_ORDERS
from ...shared.feedback import (
    Feedback,
    Mistake,
    a_number,
    check,
    given,
    is_decimal_for,
    right,
    told_apart,
    wrong,
)
from .days import surprise_day  # noqa: F401 (the notebook of version 0.2.0 imports it from here)

TAKE_ALL_RATIO = 2.5
ONE_HOUSE_RATIO = 1.75

GAPS = [*(n / 100 for n in range(401)), 10, 100]
"""When the second order comes, besides just after the vehicle has left."""

MOMENT = 1e-9


@check
def check_trips(day: fdp.Instance, trips: Iterable[fdp.Trip]) -> Feedback:
    """Whether the trips are a schedule for the day, and a best one."""
    if isinstance(trips, fdp.Schedule):
        trips = trips.trips
    if isinstance(trips, fdp.Trip) or not isinstance(trips, Iterable):
        return wrong("The answer is a list of trips, in square brackets, even if there is one.")
    schedule = fdp.Schedule(day, map(_a_trip, trips))
    try:
        fdp.validate(schedule)
    except ValueError as error:
        return wrong(f"That is not a schedule: {error}.")
    best = fdp.optimum(day, time_limit=None).upper
    longest = schedule.max_flow_time
    if leq(longest, best):
        return right(f"The longest wait is {longest:g}, and no schedule does better.")
    i = schedule.flow_times.index(longest)
    leaves = next(trip.start for trip in schedule.trips if i in trip.requests)
    release, v = day.requests[i]
    yours, optimum = told_apart(longest, best)
    return wrong(
        f"The trips are allowed, but request {i} to {v} waits {yours}, of which "
        f"{leaves - release:g} at the depot. The optimum is {optimum}. You can choose which "
        "requests share a trip, when each trip leaves, and the order of its visits."
    )


def _a_trip(trip: object) -> fdp.Trip:
    if not isinstance(trip, tuple | list) or len(trip) != len(fdp.Trip._fields):
        raise Mistake(
            "Write each trip as fdp.Trip(vehicle=0, start=…, walk=[…], requests=[…]), "
            f"not as {reprlib.repr(trip)}."
        )
    vehicle, time, walk, requests = trip
    if not isinstance(walk, Iterable) or not isinstance(requests, Iterable):
        raise Mistake("A trip's walk and its requests are both lists, even of one request.")
    return fdp.Trip(vehicle, a_number(time, "A trip's start"), list(walk), list(requests))


@check
def check_bad_day(day: fdp.Instance) -> Feedback:
    """Whether `TakeAll` waits at least 2.5 times the optimum on this day."""
    if not isinstance(day, fdp.Instance):
        return wrong("The answer is an Instance, such as editor.instance.")
    if len(day.requests) > MAX_ORDERS:
        return wrong(f"Use at most {MAX_ORDERS} orders. Two are enough.")
    best = fdp.optimum(day, time_limit=None).upper
    if not best:
        return wrong("Nobody has to wait on this day. Place some orders.")
    longest = fdp.simulate(day, fdp.TakeAll()).max_flow_time
    ratio, _ = told_apart(longest / best, TAKE_ALL_RATIO, 3)
    facts = f"TakeAll waits {longest:g} and the optimum {best:g}: a ratio of {ratio}."
    if leq(TAKE_ALL_RATIO * best, longest):
        return right(facts)
    return wrong(f"{facts} Which order hurts TakeAll most, just after its vehicle has left?")


def best_for_two(gap: float) -> float:
    """The optimum at one house: either hold the first order for the second, or make two trips."""
    return min(1 + gap, max(1, 3 - gap))


class _Yours:
    """The reader's policy, whose answers may still be dots."""

    def __init__(self, policy: Policy) -> None:
        self.policy = policy
        self.last_answer: Answer = []

    def start(self, state: fdp.State) -> Decide:
        decide = start(self.policy, state)

        def answer(state: fdp.State) -> Answer:
            self.last_answer = decide(state)
            if self.last_answer is not None:  # None is a policy's way to wait for the next order
                given(self.last_answer)
            return self.last_answer

        return answer

    def __repr__(self) -> str:
        return "your policy"


def _at_one_house(policy: Policy, *releases: float) -> fdp.Schedule:
    day = fdp.Instance(nx.Graph([("o", "h")]), "o", [(release, "h") for release in releases])
    yours = _Yours(policy)
    try:
        return fdp.simulate(day, yours)
    except ValueError:
        if yours.last_answer is None:
            raise Mistake(
                "Your policy answers None, which means to wait for the next order, and none comes. "
                "Is a `return` missing?"
            ) from None
        raise


@check
def check_one_house(policy: Policy) -> Feedback:
    """Whether a policy is within 1.75 of the optimum for one or two orders to a single house."""
    alone = _at_one_house(policy, 0)
    leaves = next(trip.start for trip in alone.trips if trip.requests)
    if not leq(alone.max_flow_time, ONE_HOUSE_RATIO):
        ratio, _ = told_apart(alone.max_flow_time, ONE_HOUSE_RATIO)
        return wrong(
            f"With one order and no other, the vehicle leaves at {leaves:g} and the ratio is "
            f"{ratio}. It stays too long for an order that never comes."
        )
    just_after = leaves + MOMENT
    schedules = {gap: _at_one_house(policy, 0, gap) for gap in [just_after, *GAPS]}
    ratios = {gap: run.max_flow_time / best_for_two(gap) for gap, run in schedules.items()}
    gap = max(ratios, key=ratios.__getitem__)
    ratio, _ = told_apart(max(ratios[gap], alone.max_flow_time), ONE_HOUSE_RATIO, 5)
    if leq(ratios[gap], ONE_HOUSE_RATIO):
        return right(
            f"The worst ratio seen is {ratio}, on {len(ratios) + 1} days. On one of them the "
            "second order came just after your vehicle had left."
        )
    second = f"a moment after {leaves:g}" if gap == just_after else f"at {gap:g}"
    departures = " and at ".join(f"{trip.start:g}" for trip in schedules[gap].trips)
    return wrong(
        f"With a second order {second}, your vehicle leaves at {departures}. The longest wait is "
        f"{schedules[gap].max_flow_time:.4g} and the optimum {best_for_two(gap):.4g}: a ratio of "
        f"{ratio}."
    )


@check
def check_growth(g: float) -> Feedback:
    """Whether multiplying the guess by g gives the least constant. Two decimals will do."""
    g = a_number(g, "g")
    if g <= 1:
        return wrong("The guess has to grow, so g must be above 1.")
    delays = 3 * g / (g - 1)
    facts = f"The delays cost {delays:.2f} and the last guess {g:.2f}, in all {delays + g:.2f}."
    best = 1 + math.sqrt(3)
    if is_decimal_for(g, best, places=2):
        return right(facts)
    if abs(g - best) < 0.05:
        facts = f"{facts} That is close; give the exact value, or two decimals."
    if g < best:
        return wrong(f"{facts} A slightly larger g saves more in delays than it costs.")
    return wrong(f"{facts} A slightly smaller g saves more on the last guess than it costs.")
