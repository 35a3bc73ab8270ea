"""The checks of notebook 7."""

import math
import random
from collections.abc import Callable, Iterator
from itertools import count, pairwise

import networkx as nx
import numpy as np
from scipy.optimize import brentq

import fdp
from fdp.core.tolerance import ceil, leq

from ...shared.feedback import Feedback, Mistake, a_number, check, given, right, told_apart, wrong
from .legacy import check_couriers as check_couriers
from .legacy import check_holding as check_holding

MARGIN = 1e-4
"""A rule for holding is tried so many minutes on each side of where the answer changes."""


@check
def check_promise(orders: fdp.Instance, minutes: float) -> Feedback:
    """Whether this is the shortest promise, in whole minutes, that some fleet can keep."""
    minutes = a_number(minutes, "The promise")
    farthest = max(orders.metric.depth[v] for _, v in orders.requests)
    if minutes != math.floor(minutes):
        return wrong("The promise is a whole number of minutes. Which way must you round?")
    if not leq(farthest, minutes):
        return wrong(
            f"Some customer waits over {minutes:g} minutes even if a courier leaves at once with "
            "that order alone."
        )
    if minutes > ceil(farthest):
        return wrong("A large fleet keeps a shorter promise. Imagine a courier for every order.")
    return right(f"The farthest customer is {farthest:.2f} minutes away, and no fleet beats that.")


def _waits_and_percents() -> Iterator[tuple[list[float], int]]:
    """The shortest lists come first, so that a mistake is shown on one that is easy to follow."""
    rng = random.Random(7)
    for size in 1, 2, 3, 4, 5, 7, 10, 20, 25, 50:
        for percent in 50, 100, 95, 90, 75, 60, 28, 10, 1:
            for _ in range(3):
                yield [rng.randint(10, 600) / rng.choice([10, 10, 5]) for _ in range(size)], percent
            yield [float(rng.randint(1, 4 * size)) for _ in range(size)], percent


@check
def check_most_orders(promise_for: Callable[[list[float], int], int]) -> Feedback:
    """Whether the function gives the shortest whole promise that enough of the waits keep."""
    for waits, percent in _waits_and_percents():
        answer = a_number(promise_for(list(waits), percent), "The promise")
        punctual = {minutes: sum(wait <= minutes for wait in waits) for minutes in range(202)}
        least = next(m for m in count() if 100 * punctual[m] >= percent * len(waits))
        case = f"For the waits {waits} and {percent}%, you answer {answer:g}."
        if answer != math.floor(answer):
            return wrong(f"{case} A promise is a whole number of minutes.")
        if answer < least:
            kept = sum(wait <= answer for wait in waits)
            return wrong(f"{case} But that is kept for only {kept} of {len(waits)}.")
        if answer > least:
            kept = punctual[least]
            return wrong(f"{case} But {least} is shorter, and is kept for {kept} of {len(waits)}.")
    return right("It finds the shortest such promise on every list that was tried.")


def longest_waits(lane: nx.Graph, release: float, location: str) -> tuple[float, float]:
    """If the courier leaves with the order for a at once, and if it is held for the second one."""

    def way(u: str, v: str) -> float:
        return float(nx.shortest_path_length(lane, u, v, "weight"))

    to_a = way("o", "a")
    to_second = way("o", location)
    between = way("a", location)
    leaving = max(to_a, max(2 * to_a - release, 0) + to_second)
    a_first = max(release + to_a, to_a + between)
    a_last = release + to_second + between
    return leaving, min(a_first, a_last)


def _telling_releases(lane: nx.Graph, location: str) -> list[float]:
    """Every half minute, and both sides of each moment at which the better choice changes."""

    def gain(release: float) -> float:
        leaving, holding = longest_waits(lane, release, location)
        return leaving - holding

    releases = [half / 2 for half in range(1, 81)]
    for early, late in pairwise(list(releases)):
        if gain(early) > 0 >= gain(late):
            turn = brentq(gain, early, late)
            releases += [turn - MARGIN, turn + MARGIN]
    return [*releases, 0.01]


@check
def check_holding_rule(lane: nx.Graph, holding_pays: Callable[[float, str], bool]) -> Feedback:
    """Whether the rule always makes the choice with the shorter longest wait."""
    for location in "b", "z":
        for release in _telling_releases(lane, location):
            holds = holding_pays(release, location)
            given(holds)
            if not isinstance(holds, bool | np.bool_):
                raise Mistake(f"The function should return True or False, not {holds!r:.40}.")
            leaving, holding = longest_waits(lane, release, location)
            chosen, other = (holding, leaving) if holds else (leaving, holding)
            if not leq(chosen, other):
                worse, better = told_apart(chosen, other)
                did = "hold the courier" if holds else "leave at once"
                return wrong(
                    f"If the order for {location} is ready at minute {release:g}, you {did}, and "
                    f"the longest wait is {worse}. The other choice makes it {better}."
                )
    return right("It holds the courier exactly when that pays, at every release that was tried.")
