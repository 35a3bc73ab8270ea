"""cost(X): a lower bound on the driving that X needs if nobody is to wait more than F (§4.1)."""

import math
from collections.abc import Iterable, Iterator

from ..core.checks import number
from ..core.metrics import Tree, Vertex
from ..core.tolerance import ceil, floor
from .subtrees import span

SLACK = 0.25
"""In units of F: by how much a rounded split may underrate the length below an edge."""

ROUNDED_SIZE = 3 + 2 * SLACK
"""In units of F: what takes the place of 3 in §4 for a bundle that stems from a rounded split."""


def upwards(tree: Tree, locations: Iterable[Vertex]) -> list[Vertex]:
    """The edges of mst(locations), each named by its lower end, children before parents."""
    return sorted(span(tree, locations), key=tree.order.__getitem__, reverse=True)[:-1]


def _lengths(
    tree: Tree, locations: Iterable[Vertex], given: Iterable[Vertex]
) -> Iterator[tuple[Vertex, bool, float]]:
    """For each edge e of mst(X): whether mst(X') has it, and mst_e(X' + X) - mst_e(X')."""
    known = span(tree, given)
    below: dict[Vertex, float] = {}
    for e in upwards(tree, locations):
        length = below.pop(e, 0.0)
        shared = e in known
        parent = tree.parent[e]
        below[parent] = below.get(parent, 0.0) + (length if shared else length + tree.above[e])
        yield e, shared, length if shared else length + tree.depth[e]


def traversals(
    tree: Tree, locations: Iterable[Vertex], F: float, given: Iterable[Vertex] = ()
) -> dict[Vertex, int]:
    """c(X, e), or c(X, e | X') with X' `given`, for each edge of mst(X); elsewhere it is 0.

    By Claim 4.2, at least c(X, e) trips use e in any schedule that serves X within F.

    Parameters
    ----------
    tree : Tree
        The map, as `instance.metric`.
    locations : iterable of vertices
        The set X.
    F : float
        A bound on the optimum.
    given : iterable of vertices, optional
        The set X'.

    Returns
    -------
    dict
        The count of each edge, which is named by its lower end.

    Examples
    --------
    >>> import networkx as nx, fdp
    >>> y = fdp.Instance(nx.Graph(["os", "sa", "sb"]), "o", []).metric
    >>> traversals(y, "ab", F=2), traversals(y, "ab", F=2, given="s")
    ({'b': 1, 'a': 1, 's': 2}, {'b': 1, 'a': 1, 's': 1})
    """
    F = number(F, "F", positive=True)
    return {
        e: floor(length / F) if shared else ceil(length / F)
        for e, shared, length in _lengths(tree, locations, given)
    }


def cost(tree: Tree, locations: Iterable[Vertex], F: float, given: Iterable[Vertex] = ()) -> float:
    """cost_F(X), or cost(X | X'): each edge's length, there and back, times its `traversals`.

    Parameters
    ----------
    tree : Tree
        The map, as `instance.metric`.
    locations : iterable of vertices
        The set X.
    F : float
        A bound on the optimum.
    given : iterable of vertices, optional
        The set X'.

    Returns
    -------
    float

    Examples
    --------
    >>> import fdp
    >>> y = fdp.Instance([("o", "s", 1), ("s", "a", 1), ("s", "b", 2)], "o", []).metric
    >>> cost(y, ["a", "b"], F=4), cost(y, ["a", "b"], F=3)
    (8.0, 10.0)
    """
    counts = traversals(tree, locations, F, given)
    return 2 * math.fsum(n * tree.above[e] for e, n in counts.items())


def charge(tree: Tree, locations: Iterable[Vertex], F: float, given: Iterable[Vertex]) -> float:
    """The part of cost(X | X') that the groups of a rounded bundle need. Not in the preprint.

    Such a bundle sends about one group along an edge for each 3.5F below it, and the first group
    that X' sends has 1.25F to spare for each side. The charge counts the groups beyond that. It is
    never above cost(X | X'), even if each length in that is first lowered by up to F/4.
    """
    charges = []
    for e, shared, length in _lengths(tree, locations, given):
        spare = 1 + SLACK if shared else 0
        charges.append(tree.above[e] * ceil((length / F - spare) / ROUNDED_SIZE))
    return 2 * math.fsum(charges)
