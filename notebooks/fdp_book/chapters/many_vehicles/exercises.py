"""The checks of notebook 3."""

from collections.abc import Callable, Iterable, Mapping

import networkx as nx

from fdp import trees
from fdp.core.metrics import Tree
from fdp.core.model import Instance, Request
from fdp.core.tolerance import leq
from fdp.trees.bundles import require_tree

from ...shared.feedback import (
    Feedback,
    Mistake,
    a_number,
    check,
    check_parts,
    right,
    told_apart,
    wrong,
)
from ...shared.sketches import Requests, places

Grouping = Callable[[Tree, set[Request], float], Iterable[Requests]]

MOST_VERTICES = 300
"""The notebook's own code has to cut the groups while the reader waits."""


def _expect(answer: object, what: str, value: int, slips: Mapping[float, str], hint: str) -> None:
    """End the check unless one part of the answer has this value. `slips` explain some others."""
    number = a_number(answer, what)
    if number != value:
        raise Mistake(f"{what} is not right. {slips.get(number, hint)}")


@check_parts
def check_broom(count: int, cost: float, trips: int) -> Feedback:
    """A stem of length 4 leads to 12 tips of length 2, and F = 6."""
    _expect(
        count,
        "The count",
        5,
        {4: "Does your mst also hold the stem, and did you round up?"},
        "Divide the length of the whole subtree by F, and round up.",
    )
    _expect(
        cost,
        "The cost",
        88,
        {
            44: "It takes each edge down and up: a factor of 2.",
            56: "That is one round, which drives the stem only once.",
            40: "That is the stem's share. The tips' edges have counts too.",
        },
        "Add 2 × count × length over all 13 edges.",
    )
    _expect(
        trips,
        "The number of trips",
        12,
        {5: "The count is only a lower bound. Has a trip time for a second tip?"},
        "When does a trip reach its first tip? Is there time for a second?",
    )
    return right("The trips take 144 in all. The cost is a lower bound, and can be far from tight.")


@check_parts
def check_table(rows: int, cheapest: float, dearest: float) -> Feedback:
    """A stem of 1 that both neighbours use leads to tips of 3, 3 and 6, and F = 10."""
    _expect(
        rows,
        "The number of rows",
        5,
        {8: "There are 8 splits, but those with the same pair of states share a row."},
        "List the new lengths that the left side can have. Do not forget the state none.",
    )
    _expect(
        cheapest,
        "The cheapest cost",
        24,
        {12: "The cost takes each edge down and up: a factor of 2."},
        "Each tip is new to its side. The top edge is free while both states are below F.",
    )
    _expect(
        dearest,
        "The dearest cost",
        26,
        {24: "What does the top edge cost when one side takes all three requests?"},
        "Let one side take all. Its count on the top edge is its state over F, rounded down.",
    )
    return right("Only the rows in which one side takes all pay for the top edge.")


def _library_groups(tree: Tree, X: set[Request], F: float) -> list[list[Request]]:
    requests = list(X)
    found = trees.groups(tree, dict(enumerate(places(requests))), F)
    return [[requests[n] for n in group] for group in found]


@check
def check_large_group(
    graph: nx.Graph | list[tuple[str, str, float]],
    F: float,
    binary: Callable[[Tree], Tree] = lambda tree: tree,
    groups: Grouping = _library_groups,
) -> Feedback:
    """With a request at every vertex but the depot "o", does some group have an mst above 7F?

    `binary` and `groups` are the notebook's. The library's groups make the tree binary themselves.
    """
    if not isinstance(graph, nx.Graph | list | tuple):
        return wrong("Give a list of edges, each as (u, v, length).")
    day = Instance(graph, "o", [])
    if not nx.is_connected(day.graph):
        return wrong('Some of these edges are not joined to the depot "o".')
    if not day.is_tree:
        return wrong("This graph has a cycle. The lemma is about trees.")
    tree = require_tree(day.metric)
    if len(tree.depth) > MOST_VERTICES:
        return wrong(f"Use at most {MOST_VERTICES} vertices. A quarter of that is enough.")
    deepest = max(tree.depth, key=tree.depth.__getitem__)
    if not leq(tree.depth[deepest], F):
        depth, most = told_apart(tree.depth[deepest], F)
        return wrong(
            f"The vertex {deepest} has depth {depth}. "
            f"The lemma allows no request deeper than F = {most}."
        )
    found = groups(binary(tree), {Request(0, v) for v in tree.parent}, F)
    largest = max((trees.mst(tree, places(group)) / F for group in found), default=0)
    if leq(largest, 7):
        return wrong(
            f"The largest group has an mst of {largest:g} F, which is not above 7 F. The bound "
            "3F + 3F + F + F needs two parts with just under 3F below them, each at the end of a "
            "long road of its own."
        )
    return right(f"One group has an mst of {largest:g} F, so its round takes {2 * largest:g} F.")
