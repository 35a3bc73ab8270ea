"""The checks of notebook 08."""

from collections.abc import Callable, Sequence
from itertools import product

from fdp.core.model import Instance
from fdp.core.tolerance import leq
from fdp.offline import optimum
from fdp.trees import bundles, mst
from fdp.trees.bundles import require_tree

from ...shared.feedback import Feedback, check, given, right, wrong

Sides = Callable[..., Sequence[int]]

MAX_REQUESTS = 8
TARGET = 4.8
"""In units of F: the round that the reader's bundle is to exceed."""


@check
def check_sides(sides: Sides) -> Feedback:
    """Does `sides` count one edge in mst(X123) + mst(X234) and in mst(X12) + mst(X34)?"""
    broken = []
    for x1, x2, x3, x4 in product((0, 1), repeat=4):
        given(answer := sides(x1, x2, x3, x4))
        true = max(x1, x2, x3) + max(x2, x3, x4), max(x1, x2) + max(x3, x4)
        if tuple(answer) != true:
            return wrong(
                f"For {(x1, x2, x3, x4)} the edge counts {true[0]} on the left and {true[1]} on "
                f"the right, but you return {answer}. A union counts the edge once, however many "
                "of its sets reach below it."
            )
        broken += [(x1, x2, x3, x4)] * (true[0] > true[1])
    return right(f"So the shorter inequality is false: it fails for {', '.join(map(str, broken))}.")


@check
def check_overfull(day: Instance) -> Feedback:
    """With F the optimum of this day, is some bundle's round longer than `TARGET` times F?"""
    if not (isinstance(day, Instance) and day.is_tree):
        return wrong("The answer must be an Instance on a tree.")
    if day.vehicles != 1 or day.capacity is not None:
        return wrong("Lemma 3.4 is about one vehicle without a capacity.")
    if len(day.requests) > MAX_REQUESTS or all(v == day.depot for _, v in day.requests):
        return wrong(f"Use from 1 to {MAX_REQUESTS} requests, away from the depot.")
    F, tree = optimum(day, time_limit=None).upper, require_tree(day.metric)
    found = bundles(day, F)
    longest = max(2 * mst(tree, bundle.stops.values()) for bundle in found) / F
    seen = f"The optimum is F = {F:g}, and the longest round takes {longest:.3g}F."
    if not leq(longest, TARGET):
        return right(f"{seen} The printed bound is 4F, and the corrected one 5F.")
    if len(found) > 1:
        return wrong(f"{seen} Your requests fall into {len(found)} bundles; gather them in one.")
    return wrong(f"{seen} A bundle's releases can span almost 3F: keep the optimum busy all along.")
