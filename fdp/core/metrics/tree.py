"""A tree, rooted at the depot."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from ..tolerance import Floats
from .base import Lengths, Metric, Vertex


class Tree(Metric):
    """A tree metric. An edge is named by its lower end: `above[v]` is ℓ(parent[v], v).

    Parameters
    ----------
    lengths : dict of dicts
        For each vertex, the length of the edge to each neighbour.
    depot : vertex
        The root.
    """

    def __init__(self, lengths: Lengths, depot: Vertex) -> None:
        self.depot = depot
        self.parent: dict[Vertex, Vertex] = {}
        self.above: dict[Vertex, float] = {depot: 0.0}
        self.depth = {depot: 0.0}
        self.order: dict[Vertex, int] = {}
        """Each vertex's rank in depth-first order: parents come before their children."""
        stack = [depot]
        while stack:
            u = stack.pop()
            self.order[u] = len(self.order)
            for v, length in reversed(lengths[u].items()):
                if v not in self.depth:
                    self.parent[v] = u
                    self.above[v] = length
                    self.depth[v] = self.depth[u] + length
                    stack.append(v)
        self._size = dict.fromkeys(self.order, 1)
        for v in reversed(list(self.order)[1:]):
            self._size[self.parent[v]] += self._size[v]

    def is_below(self, u: Vertex, v: Vertex) -> bool:
        """Whether u is in V_v, the subtree that v heads."""
        return 0 <= self.order[u] - self.order[v] < self._size[v]

    def parents(self) -> dict[Vertex, Vertex]:
        return self.parent

    def edge(self, u: Vertex, v: Vertex) -> float:
        if self.parent.get(v) == u:
            return self.above[v]
        if self.parent.get(u) == v:
            return self.above[u]
        raise KeyError((u, v))

    def path(self, u: Vertex, v: Vertex) -> list[Vertex]:
        order = self.order
        parent = self.parent
        up = [u]
        down = []
        while u != v:  # the later of two vertices is never the other's ancestor
            if order[u] > order[v]:
                u = parent[u]
                up.append(u)
            else:
                down.append(v)
                v = parent[v]
        return up + down[::-1]

    def matrix(self, rows: Sequence[Vertex], columns: Sequence[Vertex] | None = None) -> Floats:
        a = np.array([self.order[v] for v in rows], dtype=int)[:, None]
        b = a.T if columns is None else np.array([[self.order[v] for v in columns]], dtype=int)
        depth, minima = self._range_minima
        first = np.minimum(a, b)
        last = np.maximum(a, b)
        level = np.frexp(np.maximum(last - first, 1))[1] - 1
        fork = np.minimum(minima[level, first], minima[level, last - 2**level])
        return np.where(a == b, 0.0, (depth[a] - fork) + (depth[b] - fork))

    @cached_property
    def _range_minima(self) -> tuple[Floats, Floats]:
        """Depths by rank, and for each j the highest parent of the 2^j vertices after each rank.

        The highest parent of the vertices after u, up to v, is where the ways to u and v fork.
        """
        table = [np.array([*(self.depth[self.parent[v]] for v in list(self.order)[1:]), 0.0])]
        for j in range(len(self.order).bit_length() - 1):
            table.append(np.minimum(table[-1], np.roll(table[-1], -(2**j))))
        return np.array([self.depth[v] for v in self.order]), np.array(table)


def span(tree: Tree, locations: Iterable[Vertex]) -> set[Vertex]:
    """The vertices of the least subtree that holds the depot and the locations.

    Parameters
    ----------
    tree : Tree
        The map, as `instance.metric`.
    locations : iterable of vertices
        The set X.

    Returns
    -------
    set of vertices

    Examples
    --------
    >>> import fdp
    >>> y = fdp.Instance([("o", "s", 1), ("s", "a", 1), ("s", "b", 2)], "o", []).metric
    >>> sorted(span(y, ["a"]))
    ['a', 'o', 's']
    """
    inside = {tree.depot}
    parent = tree.parent
    for v in locations:
        while v not in inside:
            inside.add(v)
            v = parent[v]
    return inside
