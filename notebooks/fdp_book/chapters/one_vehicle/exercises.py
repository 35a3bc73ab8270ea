"""The checks of notebook 2."""

from fdp.core.model import Instance
from fdp.core.simulator import simulate
from fdp.core.tolerance import leq
from fdp.offline import optimum
from fdp.trees import TreeBundles, bundles, mst
from fdp.trees.bundles import require_tree

from ...shared.feedback import Feedback, check, right, wrong
from ...shared.sketches import label
from ...shared.split_exercises import Rule, compare_splits

MOST_REQUESTS = 12
"""A check has to find the exact optimum while the reader waits."""


@check
def check_round(length: float) -> Feedback:
    """The round of a policy that serves all that waits every 18 time units, on the forks."""
    reasons: dict[float, str] = {
        10: "That is the mst. A round drives each of its edges down and up.",
        18: "That would be three whole forks. But are the six orders three pairs of twins?",
        24: "That is six separate trips. Twins that are in the same round share their stem.",
    }
    if length == 20:
        return right("The vehicle falls behind by 2 in every 18, so the waits grow without limit.")
    hint = "List the six orders of the times 6, 12 and 18. A whole fork takes 6, a lone tip 4."
    return wrong(reasons.get(length, hint))


@check
def check_split(mine: Rule, rival: Rule) -> Feedback:
    """Does `mine` beat `rival` on mst(before + left) + mst(right + after)?"""
    hint = "A side pays for edges, and a request can lie on its subtree far from its customers."
    return compare_splits(mine, rival, None, hint)


@check
def check_long_wait(day: Instance, F: float) -> Feedback:
    """Is F at least the optimum, and does `TreeBundles(F)` keep someone waiting over 7F?"""
    if not isinstance(day, Instance):
        return wrong("The answer must be an fdp.Instance.")
    if not day.is_tree or day.vehicles != 1 or day.capacity:
        return wrong("The theorem is about a tree, and one vehicle without a capacity.")
    if not 0 < len(day.requests) <= MOST_REQUESTS:
        return wrong(f"Use from 1 to {MOST_REQUESTS} requests. Three are enough.")
    best = optimum(day, time_limit=None, progress=False).upper
    if not leq(best, F):
        return wrong(
            f"The optimum of this day is {best:g}, which is more than F = {F:g}. "
            "With too small an F the theorem promises nothing, so that does not count."
        )
    schedule = simulate(day, TreeBundles(F))
    wait = schedule.max_flow_time
    worst = schedule.flow_times.index(wait)
    if not leq(wait, 7 * F):
        return right(f"{label(day.requests[worst])} waits {wait:g}, which is {wait / F:.2f} F.")
    if not wait:
        return wrong("A request at the depot does not wait at all.")
    bundle = next(bundle for bundle in bundles(day, F) if worst in bundle.stops)
    early = bundle.release - day.requests[worst].release
    length = 2 * mst(require_tree(day.metric), bundle.stops.values())
    hint = "Make that round longer, and make the oldest request its deepest, so that it comes last."
    if leq(early, 3 * F):
        hint = "A request waits longest for its bundle if it opens an even interval and goes right."
    return wrong(
        f"The longest wait is {wait / F:.2f} F, that of {label(day.requests[worst])}. It waits "
        f"{early / F:.2f} F for its bundle, whose round takes {length / F:.2f} F. {hint}"
    )
