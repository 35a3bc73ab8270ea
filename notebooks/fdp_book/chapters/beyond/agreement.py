"""Say whether the notebook's code does what the library's does."""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations, product
from math import isclose

import fdp
from fdp.adversaries import tree
from fdp.core.model import Instance
from fdp.core.policy import Policy
from fdp.core.schedule import Schedule

from .game import NAMES

Departures = Mapping[int, float]
"""When each request leaves the depot."""

EDITED = "That is to be expected if you have changed the code."


def _departures(run: Schedule | Departures) -> Departures:
    if isinstance(run, Schedule):
        return {i: trip.start for trip in run.trips for i in trip.requests}
    return run


def compare_departures(
    days: Sequence[Instance],
    ours: Callable[[Instance], Schedule | Departures],
    policy: Policy,
    speed: float = 1,
) -> None:
    """Print on how many days `ours` sends every request when `policy` does."""
    differing = 0
    for day in days:
        here = _departures(ours(day))
        there = _departures(fdp.simulate(day, policy, speed))
        if not all(i in here and isclose(here[i], there[i], abs_tol=1e-6) for i in there):
            differing += 1
    library = f"the library's {type(policy).__name__}"
    if differing:
        print(f"This code differs from {library} on {differing} of {len(days)} days. {EDITED}")
    else:
        print(f"On {len(days)} test days, this code sends each request just when {library} does.")


def compare_replies(reply: Callable[[int, list[set[str]]], str | None]) -> None:
    """Print whether `reply` is the library's, at each time and after any two loads."""
    loads = [set(load) for size in range(5) for load in combinations("abcd", size)]
    agree = all(
        reply(time, [{NAMES[name] for name in load} for load in left])
        == NAMES.get(tree.reply(time, left))
        for time in range(5)
        for left in map(list, product(loads, repeat=2))
    )
    library = "the library's TreeAdversary, which plays below"
    print(f"This is the reply of {library}." if agree else f"This differs from {library}. {EDITED}")
