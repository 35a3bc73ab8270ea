"""The checks of notebook 3."""

import networkx as nx

from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.core.tolerance import leq
from fdp.trees import groups, mst
from fdp.trees.bundles import require_tree

from ...shared.feedback import Feedback, check, right, wrong
from ...shared.split_exercises import Rule, compare_splits

SPLIT_F = 5
"""The F of the cases on which a split is tried."""


@check
def check_broom(count: int, cost: float, trips: int) -> Feedback:
    """A stem of length 4 leads to 12 tips of length 2, and F = 6."""
    if count == 4:
        return wrong(
            "The tips have length 24 in all, but mst_e also holds the stem. Then round up."
        )
    if count != 5:
        return wrong("For the count, divide the length of the whole subtree by F, and round up.")
    if cost == 44:
        return wrong("The count is right. The cost takes each edge down and up: a factor of 2.")
    if cost != 88:
        return wrong("The count is right. For the cost, add 2 × count × length over all 13 edges.")
    if trips != 12:
        return wrong(
            "The count and the cost are right. But when does a trip reach its first tip? "
            "Is there time for a second?"
        )
    return right("The trips take 144 in all. The cost is a lower bound, and can be far from tight.")


@check
def check_fleet_split(mine: Rule, rival: Rule) -> Feedback:
    """Does `mine` beat `rival` on cost_F(left | before) + cost_F(right | after)?"""
    hint = "Start from the rival's split, and see whether moving one request lowers the cost."
    return compare_splits(lambda *case: mine(*case, SPLIT_F), rival, SPLIT_F, hint)


@check
def check_large_group(graph: nx.Graph, F: float) -> Feedback:
    """With a request at every vertex but the depot "o", does some group have an mst above 7F?"""
    day = Instance(graph, "o", [])
    if not day.is_tree:
        return wrong("This graph has a cycle. The lemma is about trees.")
    tree = require_tree(day.metric)
    deepest = max(tree.depth, key=tree.depth.__getitem__)
    if not leq(tree.depth[deepest], F):
        return wrong(
            f"The vertex {deepest} has depth {tree.depth[deepest]:g}. "
            f"The lemma allows no request deeper than F = {F:g}."
        )
    stops: dict[int, Vertex] = dict(enumerate(tree.parent))
    sizes = [mst(tree, group.values()) / F for group in groups(tree, stops, F)]
    largest = max(sizes, default=0)
    if leq(largest, 7):
        return wrong(
            f"The largest group has an mst of {largest:.2f} F. The bound 3F + 3F + F + F needs two "
            "parts with just under 3F below them, each at the end of a long road of its own."
        )
    return right(
        f"One group has an mst of {largest:.2f} F, so its round takes {2 * largest:.2f} F."
    )
