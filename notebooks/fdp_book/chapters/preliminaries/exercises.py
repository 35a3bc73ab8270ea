"""The checks of notebook 1."""

import math
from collections.abc import Iterable
from types import SimpleNamespace

import networkx as nx

import fdp
from fdp.core.policy import Answer, Decide, Policy, start
from fdp.core.tolerance import leq

from ...shared.editor import MAX_ORDERS
from ...shared.feedback import Feedback, check, given, right, wrong

TAKE_ALL_RATIO = 2.5
ONE_HOUSE_RATIO = 1.75
GAPS = [n / 100 for n in range(401)]
"""When the second order comes. By the last of these, any sensible vehicle is home again."""


def surprise_day(suburb: nx.Graph) -> fdp.Instance:
    """The day that the reader dispatches. It is kept here, so that the page gives nothing away."""
    orders = [(0, "b"), (0, "c"), (2, "d"), (3, "a"), (14, "e"), (20, "c"), (24, "e")]
    return fdp.Instance(suburb, "o", orders, vehicles=2, capacity=3)


@check
def check_trips(day: fdp.Instance, trips: Iterable[fdp.Trip]) -> Feedback:
    """Whether the trips are a schedule for the day, and a best one."""
    trips = list(trips)
    for trip in trips:
        given(trip)
    schedule = fdp.Schedule(day, trips)
    try:
        fdp.validate(schedule)
    except ValueError as error:
        return wrong(f"That is not a schedule: {error}")
    best, longest = fdp.optimum(day, time_limit=None).upper, schedule.max_flow_time
    if leq(longest, best):
        return right(f"The longest wait is {longest:g}, and no schedule does better.")
    i = schedule.flow_times.index(longest)
    leaves = next(trip.start for trip in trips if i in trip.requests)
    release, v = day.requests[i]
    return wrong(
        f"The trips are allowed, but request {i} to {v} waits {longest:g}, of which "
        f"{leaves - release:g} at the depot. The optimum is {best:g}. Try another order of visits, "
        "or hold the vehicle back for an order that is about to come."
    )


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
    facts = f"TakeAll waits {longest:g} and the optimum {best:g}: a ratio of {longest / best:.2f}."
    if leq(TAKE_ALL_RATIO * best, longest):
        return right(facts)
    return wrong(f"{facts} Which order hurts TakeAll most, just after its vehicle has left?")


def best_for_two(gap: float) -> float:
    """The optimum at one house: either hold the first order for the second, or make two trips."""
    return min(1 + gap, max(1, 3 - gap))


@check
def check_one_house(policy: Policy) -> Feedback:
    """Whether a policy is within 1.75 of the optimum for one or two orders to a single house."""
    road = fdp.Instance(nx.Graph([("o", "h")]), "o", [])

    def asked(state: fdp.State) -> Decide:
        decide = start(policy, state)

        def answer(state: fdp.State) -> Answer:
            found = decide(state)
            if found is not None:  # None is a policy's way to wait for the next order
                given(found)
            return found

        return answer

    days = {(0.0,): 1.0} | {(0.0, gap): best_for_two(gap) for gap in GAPS}
    ratios = {}
    for releases, best in days.items():
        day = road.replace(requests=[(release, "h") for release in releases])
        ratios[releases] = fdp.simulate(day, SimpleNamespace(start=asked)).max_flow_time / best
    worst = max(ratios, key=ratios.__getitem__)
    if leq(ratios[worst], ONE_HOUSE_RATIO):
        return right(f"The worst ratio seen on {len(days)} days is {ratios[worst]:.3f}.")
    if not leq(ratios[0.0,], ONE_HOUSE_RATIO):
        return wrong(
            f"With one order and no other, the ratio is {ratios[0.0,]:.2f}. The vehicle stays too "
            "long for an order that never comes."
        )
    ratio, best = ratios[worst], days[worst]
    return wrong(
        f"With orders at 0 and {worst[-1]:g}, the longest wait is {ratio * best:.2f} "
        f"and the optimum {best:.2f}: a ratio of {ratio:.2f}. Did the vehicle leave "
        "just before the second order, or keep that one waiting?"
    )


@check
def check_growth(g: float) -> Feedback:
    """Whether multiplying the guess by g gives the least constant, to two decimals."""
    if not g > 1:
        return wrong("The guess has to grow, so g must be above 1.")
    delays, constant = 3 * g / (g - 1), 3 * g / (g - 1) + g
    facts = f"The delays cost {delays:.2f} and the last guess {g:.2f}, in all {constant:.2f}."
    best = 1 + math.sqrt(3)
    if abs(g - best) < 0.05:
        return right(facts)
    advice = "saves more in delays" if g < best else "saves more on the last guess"
    return wrong(f"{facts} A {'larger' if g < best else 'smaller'} g {advice} than it costs.")
