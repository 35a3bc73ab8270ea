"""The checks of notebook 8."""

from collections.abc import Callable, Sequence
from itertools import product

from fdp.core.model import Instance
from fdp.core.tolerance import leq
from fdp.offline import optimum
from fdp.trees import bundles, mst
from fdp.trees.bundles import require_tree

from ...shared.feedback import (
    Feedback,
    a_number,
    check,
    check_parts,
    given,
    right,
    told_apart,
    wrong,
)

Sides = Callable[..., Sequence[int]]

MAX_REQUESTS = 8
TARGET = 4.8
"""In units of F: the round that the reader's bundle is to exceed."""

COARSER_CUT = 4
COARSER_BOUND = 45


@check
def check_sides(sides: Sides) -> Feedback:
    """Does `sides` count one edge in mst(X123) + mst(X234) and in mst(X12) + mst(X34)?"""
    broken = []
    for bits in product((0, 1), repeat=4):
        answer = sides(*bits)
        given(answer)
        if not isinstance(answer, tuple | list) or len(answer) != 2:
            return wrong(f"Return a pair, the left side's count and the right's, not {answer!r}.")
        on_left = max(bits[:3]) + max(bits[1:])
        on_right = max(bits[:2]) + max(bits[2:])
        if tuple(answer) != (on_left, on_right):
            return wrong(
                f"For {bits} the edge counts {on_left} on the left and {on_right} on the right, "
                f"but you return {answer}. Each side has two terms, and a term counts the edge "
                "once if any of its sets reaches below it."
            )
        if on_left > on_right:
            broken.append(str(bits))
    return right(f"So the shorter inequality is false: it fails for {', '.join(broken)}.")


@check
def check_overfull(day: Instance, most: int = MAX_REQUESTS) -> Feedback:
    """With F the optimum of this day, is some bundle's round longer than `TARGET` times F?"""
    if not (isinstance(day, Instance) and day.is_tree):
        return wrong("The answer must be an Instance on a tree.")
    if day.vehicles != 1 or day.capacity is not None:
        return wrong("Lemma 3.4 is about one vehicle without a capacity.")
    if len(day.requests) > most or not any(day.metric.depth[v] for _, v in day.requests):
        return wrong(f"Use from 1 to {most} requests, away from the depot.")
    F = optimum(day, time_limit=None, progress=False).upper
    found = bundles(day, F)
    longest = max(2 * mst(require_tree(day.metric), bundle.stops.values()) for bundle in found) / F
    seen = f"The optimum is F = {F:g}, and the longest round takes"
    if not leq(longest, TARGET):
        return right(f"{seen} {told_apart(longest, TARGET)[0]}F. The printed bound is 4F.")
    shown = "exactly 4.8" if leq(TARGET, longest) else told_apart(longest, TARGET)[0]
    seen += f" {shown}F, which is not more than {TARGET}F."
    if len(found) > 1:
        return wrong(f"{seen} Your requests fall into {len(found)} bundles; gather them in one.")
    return wrong(f"{seen} A bundle's releases can span almost 3F: keep the optimum busy all along.")


@check_parts
def check_coarser(cut: float, bound: float) -> Feedback:
    """The rounding theorem, if the tables may make a length too small by F/2."""
    cut = a_number(cut, "The cut")
    bound = a_number(bound, "The bound")
    if cut < COARSER_CUT:
        return wrong(
            f"A cut at {cut}F is too small. In step 4, take an edge on which the odd interval has "
            "the count 1 and both added parts the count 0. How long can the bundle be there?"
        )
    if cut > COARSER_CUT:
        return wrong(f"Step 4 goes through with a cut at {cut}F, but also with a smaller one.")
    if bound != COARSER_BOUND:
        return wrong(
            "The cut is right, and the bound is not. Find the largest mst of a group as in step 3, "
            "then the longest round, and put that into the sum that gave 41."
        )
    return right("Groups have an mst below 9F, so the sum is 4 + 5 + 2 × 18.")
