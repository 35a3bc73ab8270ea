"""mst(X), the part of the tree that joins some locations to the depot, and how to drive it (§3)."""

import math
from collections.abc import Container, Iterable

from ..core.metrics import Tree, Vertex
from ..core.metrics.tree import span
from ..core.tolerance import leq


def mst(tree: Tree, locations: Iterable[Vertex]) -> float:
    """The length of the least subtree that holds the depot and the locations.

    One round through the locations takes twice as long.

    Parameters
    ----------
    tree : Tree
        The map, as `instance.metric`.
    locations : iterable of vertices
        The set X.

    Returns
    -------
    float

    Examples
    --------
    >>> import fdp
    >>> y = fdp.Instance([("o", "s", 1), ("s", "a", 1), ("s", "b", 2)], "o", []).metric
    >>> mst(y, ["a"]), mst(y, ["a", "b"])
    (2.0, 4.0)
    """
    return math.fsum(map(tree.above.__getitem__, span(tree, locations)))


def mst_e(tree: Tree, locations: Iterable[Vertex], e: Vertex) -> float:
    """mst of those locations that lie at or below e.

    Parameters
    ----------
    tree : Tree
        The map, as `instance.metric`.
    locations : iterable of vertices
        The set X.
    e : vertex
        A vertex, which also names the edge just above it.

    Returns
    -------
    float

    Examples
    --------
    >>> import fdp
    >>> y = fdp.Instance([("o", "s", 1), ("s", "a", 1), ("s", "b", 2)], "o", []).metric
    >>> mst_e(y, ["a", "b"], "b")
    3.0
    """
    return mst(tree, (v for v in locations if tree.is_below(v, e)))


def joints(
    tree: Tree, locations: Iterable[Vertex], inside: Container[Vertex]
) -> dict[Vertex, Vertex]:
    """Where each location's way home first meets `inside`, a subtree that holds the depot."""
    joint: dict[Vertex, Vertex] = {}
    for v in locations:
        passed = []
        while v not in joint and v not in inside:
            passed.append(v)
            v = tree.parent[v]
        meets = joint.setdefault(v, v)
        for u in passed:
            joint[u] = meets
    return joint


def deepest_last(tree: Tree, locations: Iterable[Vertex]) -> list[Vertex]:
    """The distinct locations in a depth-first order that ends at the deepest.

    Any depth-first round has length 2 mst. This one makes its last delivery soonest, which is what
    the bound of 8F needs: in another order, waits can reach 9F.

    Parameters
    ----------
    tree : Tree
        The map, as `instance.metric`.
    locations : iterable of vertices
        The set X.

    Returns
    -------
    list of vertices

    Examples
    --------
    >>> import fdp
    >>> y = fdp.Instance([("o", "s", 1), ("s", "a", 1), ("s", "b", 2)], "o", []).metric
    >>> deepest_last(y, ["b", "a", "s"])
    ['s', 'a', 'b']
    """
    stops = set(locations)
    if len(stops) < 2:
        return list(stops)
    order = tree.order
    depth = tree.depth
    farthest = max(map(depth.__getitem__, stops))
    last = max((v for v in stops if leq(farthest, depth[v])), key=order.__getitem__)
    joint = joints(tree, stops, span(tree, [last]))
    return sorted(stops, key=lambda v: (order[joint[v]], order[v]))
