"""A short round through some stops, or a tree that joins them, found without a solver."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from .metrics import Metric, Tree, Vertex
from .tolerance import Floats, snap

EXACT_STOPS = 6
MATRIX_STOPS = 200
"""Quick methods build a matrix of distances for no more stops than this."""

Ints = NDArray[np.int64]


def short_round(metric: Metric, stops: Iterable[Vertex]) -> list[Vertex]:
    """The distinct stops in an order that is short to drive; on a tie, earlier stops come first.

    The round is the shortest on a tree and for up to six stops. Otherwise it is nearest neighbour
    improved by 2-opt, on clusters of at most 200 stops.
    """
    distinct = list(dict.fromkeys(stops))
    if isinstance(metric, Tree):
        return _depth_first(metric, distinct)
    branches: dict[int, list[Vertex]] = {}
    for v in distinct:
        branches.setdefault(metric.branch(v), []).append(v)
    order = []
    for branch in branches.values():
        for cluster in _clusters(metric, branch):
            if len(cluster) > 2:
                matrix = snap(metric.matrix([metric.depot, *cluster]))
                solve = _shortest if len(cluster) <= EXACT_STOPS else _two_opt
                cluster = [cluster[i - 1] for i in solve(np.maximum(matrix, matrix.T))]
            order += cluster
    return order


def minimum_spanning_tree(matrix: Floats | Ints) -> Ints:
    """Each point's parent in a minimum spanning tree from point 0, by Prim's algorithm.

    SciPy's would take a distance of 0 for a missing edge.
    """
    n = len(matrix)
    parent = np.zeros(n, dtype=np.int64)
    gap = np.full(n, np.inf)
    outside = np.ones(n, dtype=bool)
    v = 0
    for _ in range(n - 1):
        outside[v] = False
        gap[v] = np.inf
        closer = outside & (matrix[v] < gap)
        parent[closer] = v
        gap[closer] = matrix[v, closer]
        v = int(gap.argmin())
    return parent


def _depth_first(tree: Tree, stops: list[Vertex]) -> list[Vertex]:
    children: dict[Vertex, list[Vertex]] = {tree.depot: []}
    for v in stops:
        below: list[Vertex] = []
        while v not in children:
            children[v] = below
            below = [v]
            v = tree.parent[v]
        children[v] += below
    wanted = set(stops)
    order = []
    stack = [tree.depot]
    while stack:
        v = stack.pop()
        if v in wanted:
            order.append(v)
        stack += reversed(children[v])
    return order


def _clusters(metric: Metric, stops: list[Vertex]) -> Iterator[list[Vertex]]:
    """Halve the stops between two that lie far apart, until each part is small."""
    if len(stops) <= MATRIX_STOPS:
        yield stops
        return
    a = stops[snap(metric.matrix(stops[:1], stops)).argmax()]
    b = stops[snap(metric.matrix([a], stops)).argmax()]
    to_a, to_b = snap(metric.matrix([a, b], stops))
    for half in np.array_split(np.argsort(to_b - to_a, kind="stable"), 2):
        yield from _clusters(metric, [stops[i] for i in np.sort(half)])


@cache
def _all_tours(stops: int) -> Ints:
    return np.array([(0, *order, 0) for order in permutations(range(1, stops + 1))])


def _shortest(matrix: Ints) -> Ints:
    tours = _all_tours(len(matrix) - 1)
    best: Ints = tours[matrix[tours[:, :-1], tours[:, 1:]].sum(axis=1).argmin(), 1:-1]
    return best


def _two_opt(matrix: Ints) -> Ints:
    n = len(matrix)
    tour = np.zeros(n + 1, dtype=np.int64)
    left = list(range(1, n))
    for i in range(1, n):
        tour[i] = left.pop(matrix[tour[i - 1], left].argmin())
    while True:
        between = matrix[tour][:, tour]
        steps = between.diagonal(1)
        gain = np.triu(steps[:, None] + steps - between[:-1, :-1] - between[1:, 1:], 2)
        i, j = divmod(int(gain.argmax()), n)
        if gain[i, j] <= 0:
            break
        tour[i + 1 : j + 1] = tour[j:i:-1].copy()
    return tour[1:-1] if tour.tolist().index(1) <= n / 2 else tour[-2:0:-1]
