"""The checks for the exercises of notebook 10."""

import reprlib
from collections.abc import Callable, Iterable
from functools import partial

import fdp
from fdp.adversaries import Game
from fdp.core.policy import Answer, Policy, State

from ...shared.feedback import Feedback, Mistake, check, given, right, wrong

HOUSE = fdp.Instance([("o", "house", 1)], "o", [])
HOLDS = (0, 0.25, 0.5, 1, 1.5, 3)
"""The policies that an adversary has to beat hold the oldest request for so long."""


@check
def check_three_orders(orders: Iterable[tuple[float, float]], policy: Policy) -> Feedback:
    """At most three orders on a line, on which `policy` has a ratio over 3.9."""
    day = fdp.line(orders)
    if len(day.requests) > 3:
        return wrong(f"You give {len(day.requests)} orders. Three are enough.")
    best = fdp.optimum(day).upper
    if not best:
        return wrong("Nobody has to drive on this day. Put an order away from the depot.")
    schedule = fdp.simulate(day, policy)
    waits = f"The rule's longest wait is {schedule.max_flow_time:g}, and the optimum is {best:g}."
    if schedule.max_flow_time > 3.9 * best:
        return right(waits)
    return wrong(
        f"{waits} Which order would cost the optimum next to nothing? {schedule.explain()}"
    )


def _holding(hold: float, state: State) -> Answer:
    due = next(iter(state.waiting.values())).release + hold
    return list(state.waiting) if state.now >= due else fdp.Wait(due)


@check
def check_one_house(adversary: Callable[[Game], object]) -> Feedback:
    """An adversary that forces a ratio of 1.49 on policies of every degree of patience."""

    def yours(game: Game) -> object:
        turns = adversary(game)
        if turns is ...:
            given(turns)
        return turns

    for hold in HOLDS:
        result = fdp.duel(yours, partial(_holding, hold), board=HOUSE)
        if result.ratio < 1.49:
            return wrong(
                f"A policy that holds each first order for {hold:g} gets a ratio of "
                f"{result.ratio:.3f}. When does an order hurt it most?"
            )
    return right(f"It forces a ratio of 1.49 or more on all {len(HOLDS)} policies that we tried.")


@check
def check_side(
    first_side: Callable[[State, list[int], list[int]], list[int]],
    sides: Callable[[State], tuple[list[int], list[int]]],
) -> Feedback:
    """A choice between two sides for which a short search sees no ratio over 3.5."""

    def yours(state: State) -> list[int]:
        left, right = sides(state)
        if not (left and right):
            return left or right
        load = first_side(state, left, right)
        given(load)
        if not isinstance(load, list) or load not in (left, right):
            raise Mistake(f"Return the list `left` or the list `right`, not {reprlib.repr(load)}.")
        return load

    bad = fdp.worst_case(yours, on="line", time_limit=None, work_limit=1, progress=False)
    if bad.error:
        raise bad.error
    if bad.ratio > 3.5:
        orders = ", ".join(f"({release:g}, {at})" for release, at in bad.instance.requests)
        return wrong(
            f"The ratio is {bad.ratio:.2f} on the orders {orders}. {bad.schedule.explain()}"
        )
    return right(f"The worst ratio seen is {bad.ratio:.2f}. That is evidence, and not yet a proof.")
