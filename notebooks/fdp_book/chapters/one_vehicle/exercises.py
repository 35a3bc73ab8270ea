"""The checks of notebook 2."""

from collections.abc import Iterable, Sequence

from fdp.core.metrics import Tree, Vertex
from fdp.core.model import Instance, Request
from fdp.core.simulator import simulate
from fdp.core.tolerance import leq
from fdp.offline import optimum
from fdp.trees import TreeBundles, bundles, mst
from fdp.trees.bundles import require_tree

from ...shared.feedback import Feedback, Mistake, a_number, check, right, told_apart, wrong
from ...shared.sketches import label
from ...shared.splits import Split, side_cost, subsets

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
    if a_number(length, "The length") == 20:
        return right("The vehicle falls behind by 2 in every 18, so the waits grow without limit.")
    hint = "List the six orders of the times 6, 12 and 18. A whole fork takes 6, a lone tip 4."
    return wrong(reasons.get(length, hint))


@check
def check_dearer(intervals: Sequence[Iterable[Vertex]], rule: Split, tree: Tree) -> Feedback:
    """Whether `rule` misses the cheapest split, for three intervals that are given as vertices."""
    names = "before", "middle", "after"
    before, middle, after = (
        _requests_at(tree, vertices, name) for vertices, name in zip(intervals, names, strict=True)
    )

    def cost(left: set[Request]) -> float:
        return side_cost(tree, left, before) + side_cost(tree, middle - left, after)

    chosen = rule(tree, before, middle, after)[0]
    best = min(subsets(middle), key=cost)
    outcome = f"The rule sends {_vertices(chosen)} left, which costs {cost(chosen):g}."
    if leq(cost(chosen), cost(best)):
        return wrong(
            f"{outcome} No split costs less. A side pays for edges: can a request lie on one "
            "side's subtree, and yet be closer to a customer of the other?"
        )
    return right(f"{outcome} To send {_vertices(best)} left costs only {cost(best):g}.")


def _requests_at(tree: Tree, vertices: Iterable[Vertex], name: str) -> set[Request]:
    if not isinstance(vertices, list | tuple | set | str) or not vertices:
        raise Mistake(f'`{name}` should be a list of one or more vertices, such as ["y", "z"].')
    for v in vertices:
        if v not in list(tree.depth):
            known = ", ".join(sorted(map(str, tree.depth)))
            raise Mistake(f"`{name}` has {v!r}, but the tree's vertices are {known}.")
    return {Request(0, v) for v in vertices}


def _vertices(requests: set[Request]) -> str:
    return " and ".join(sorted(str(r.location) for r in requests)) or "nobody"


@check
def check_long_wait(
    day: Instance | list[tuple[float, Vertex]],
    F: float,
    roads: Iterable[tuple[Vertex, Vertex, float]] = (),
) -> Feedback:
    """Is F at least the optimum, and does `TreeBundles(F)` keep someone waiting over 7F?

    The day is an instance, or a list of orders for the `roads`, whose depot is "o".
    """
    if not isinstance(day, Instance | list | tuple):
        return wrong('The orders should be a list of pairs, such as [(10, "x"), (25, "y")].')
    if not isinstance(day, Instance):
        day = Instance(list(roads), "o", day)
    if not day.is_tree or day.vehicles != 1 or day.capacity:
        return wrong("The theorem is about a tree, and one vehicle without a capacity.")
    if not 0 < len(day.requests) <= MOST_REQUESTS:
        return wrong(f"Use from 1 to {MOST_REQUESTS} requests. Three are enough.")
    best = optimum(day, time_limit=None, progress=False).upper
    if not leq(best, F):
        optimal, told = told_apart(best, F)
        return wrong(
            f"The optimum of this day is {optimal}, which is more than F = {told}. "
            "With too small an F the theorem promises nothing, so that does not count."
        )
    schedule = simulate(day, TreeBundles(F))
    wait = schedule.max_flow_time
    worst = schedule.flow_times.index(wait)
    if not leq(wait, 7 * F):
        return right(f"{label(day.requests[worst])} waits {wait:g}, which is {wait / F:g} F.")
    if not wait:
        return wrong("A request at the depot does not wait at all.")
    bundle = next(bundle for bundle in bundles(day, F) if worst in bundle.stops)
    early = bundle.release - day.requests[worst].release
    length = 2 * mst(require_tree(day.metric), bundle.stops.values())
    hint = "Make that round longer, and let this request be its deepest, so that it comes last."
    if leq(early, 3 * F):
        hint = "A request waits longest for its bundle if it opens an even interval and goes right."
    return wrong(
        f"The longest wait is {wait / F:g} F, that of {label(day.requests[worst])}. It waits "
        f"{early / F:g} F for its bundle, whose round takes {length / F:g} F. {hint}"
    )
