"""Checks that only readers' copies of version 0.2.0 of notebook 7 use."""

from collections.abc import Callable

import networkx as nx

import fdp
from fdp.core.policy import Policy, name_of
from fdp.core.summary import count
from fdp.core.tolerance import leq
from fdp.generators import town

from ...shared.feedback import Feedback, check, given, right, wrong

MOST_COURIERS = 8


@check
def check_couriers(needed: Callable[[fdp.Instance, Policy, float], int | None]) -> Feedback:
    """Whether `needed` finds the smallest fleet that keeps a promise, or says 0 if none does."""
    street = fdp.Instance(nx.star_graph(2), 0, [(0, 1), (0, 2)])
    cases: list[tuple[fdp.Instance, Policy, float]] = [
        (town(30), fdp.Fifo(), 30),
        (town(40, 1), fdp.TakeAll(), 45),
        (street, fdp.Fifo(), 3),
        (town(30), fdp.Fifo(), 5),
    ]
    for day, policy, promise in cases:
        fleets = range(1, MOST_COURIERS + 1)
        waits = {k: fdp.simulate(day.replace(vehicles=k), policy).max_flow_time for k in fleets}
        least = next((k for k in fleets if waits[k] <= promise), 0)
        answer = needed(day, policy, promise)
        given(answer)
        if answer == least:
            continue
        case = f"With {name_of(policy)} and a promise of {promise}, you answer {answer!r}, but"
        if not least:
            return wrong(f"{case} no fleet keeps that promise: the answer is then 0.")
        if answer in waits and waits[answer] > promise:
            return wrong(f"{case} then somebody waits {waits[answer]:.1f} minutes.")
        return wrong(
            f"{case} the smallest fleet that keeps it has {count(least, 'courier')}, with a "
            f"longest wait of {waits[least]:.4g}."
        )
    return right("It finds the smallest fleet, and says so when there is none.")


def two_orders(lane: nx.Graph) -> dict[str, fdp.Instance]:
    """An order for a is ready at minute 0, and one more is placed."""
    seconds = {
        "for the neighbour b, ready at minute 2": (2, "b"),
        "for the neighbour b, ready at minute 6": (6, "b"),
        "for the neighbour b, ready at minute 15": (15, "b"),
        "for c, on the other side, ready at minute 18": (18, "c"),
        "for c, on the other side, ready at minute 6": (6, "c"),
    }
    return {
        name: fdp.Instance(lane, "o", [(0, "a"), second], placed=[0, 0])
        for name, second in seconds.items()
    }


@check
def check_holding(lane: nx.Graph, policy: Policy) -> Feedback:
    """Whether the policy reaches the optimum on each of the days of two orders."""
    for name, day in two_orders(lane).items():
        schedule = fdp.simulate(day, policy)
        best = fdp.optimum(day, time_limit=None).upper
        if not leq(schedule.max_flow_time, best):
            start = schedule.trips[0].start
            did = f"holds the courier until minute {start:g}" if start else "leaves at once"
            return wrong(
                f"When the second order is {name}, your policy {did}, and the longest wait is "
                f"{schedule.max_flow_time:g}. The optimum is {best:g}."
            )
    return right("It holds the courier exactly when that pays.")
