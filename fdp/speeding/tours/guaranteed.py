"""Tours with a proven factor: 1.5 for the TSP, and one more for the CVRP.

Each comes with the lower bound on the shortest tour that proves its factor.
"""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise

import networkx as nx
import numpy as np

from ...core.metrics import Metric, PointMetric, Tree, Vertex
from ...core.rounds import EXACT_STOPS, Ints, minimum_spanning_tree, short_round
from ...core.tolerance import snap

TSP_FACTOR = 1.5
CVRP_FACTOR = 2.5

CHEAP_STOPS = 40
"""Christofides' matching takes cubic time: milliseconds for so many stops, ..."""
CHRISTOFIDES_STOPS = 500
"""... and some seconds for so many."""
LARGEST_MATRIX = 3000
"""The most stops that get a matrix of distances."""


def distances(metric: Metric, stops: Sequence[Vertex]) -> tuple[Ints, float]:
    """A matrix of whole numbers, with the depot first, and the length that 1 stands for."""
    matrix = metric.matrix([metric.depot, *stops])
    return snap(np.maximum(matrix, matrix.T)), float(matrix.max()) / 1e9


def guaranteed_round(metric: Metric, stops: list[Vertex]) -> tuple[list[Vertex], float]:
    """An order of distinct stops, and a lower bound that its length is within 1.5 times of.

    Christofides' algorithm gives both. For many stops it is slow, so a quicker round is taken in
    its place whenever a bound certifies the same factor. Past `CHRISTOFIDES_STOPS` there is only
    the quicker round: the bound stays true, but may fail to certify it.
    """

    def length(order: list[Vertex]) -> float:
        return math.fsum(metric.distance(u, v) for u, v in pairwise([o, *order, o]))

    o = metric.depot
    if isinstance(metric, Tree):
        order = short_round(metric, stops)
        return order, metric.length(metric.walk(order))
    if len(stops) <= EXACT_STOPS:
        order = short_round(metric, stops)
        return order, length(order)
    if len(stops) > LARGEST_MATRIX:
        return short_round(metric, stops), _bound_without_matrix(metric, stops)
    matrix, unit = distances(metric, stops)
    lower = 0.0
    if len(stops) > CHEAP_STOPS:
        points = christofides(matrix, greedy=True)
        quick = float(matrix[[0, *points], [*points, 0]].sum())
        lower = one_tree_bound(matrix, quick)
        if quick <= TSP_FACTOR * lower or len(stops) > CHRISTOFIDES_STOPS:
            return [stops[i - 1] for i in points], lower * unit
    order = [stops[i - 1] for i in christofides(matrix)]
    return order, max(lower * unit, length(order) / TSP_FACTOR)


def _bound_without_matrix(metric: Metric, stops: list[Vertex]) -> float:
    """Fewer stops have a shorter tour; and each stop has two edges, at best to its nearest two."""
    matrix, unit = distances(metric, stops[:: math.ceil(len(stops) / LARGEST_MATRIX)])
    edges = math.fsum(metric.nearest(stops, 2)) / 2 if isinstance(metric, PointMetric) else 0.0
    return max(unit * one_tree_bound(matrix, 0.0), edges)


def christofides(matrix: Ints, greedy: bool = False) -> list[int]:
    """The points from 1 on, in a tour from point 0 that is at most 1.5 times the shortest.

    A minimum spanning tree is no longer than the shortest tour, and the best pairing of its points
    of odd degree is at most half as long. Together they can be driven in one go. A `greedy` pairing
    is much quicker to find, and promises no factor.

    >>> christofides(np.array([[0, 1, 2, 1], [1, 0, 1, 2], [2, 1, 0, 1], [1, 2, 1, 0]]))
    [3, 2, 1]
    """
    parents = minimum_spanning_tree(matrix).tolist()
    graph = nx.MultiGraph([(v, parents[v]) for v in range(1, len(matrix))])
    odd = [v for v, degree in graph.degree if degree % 2]
    pairs = _greedy_pairs(matrix, odd) if greedy else best_pairs(matrix, odd)
    graph.add_edges_from(pairs)
    first_visits = dict.fromkeys(v for v, _ in nx.eulerian_circuit(graph, 0))
    return list(first_visits)[1:]


def best_pairs(matrix: Ints, points: list[int]) -> list[list[int]]:
    """The shortest way to join an even number of points in pairs, by Edmonds' algorithm."""
    pairs = nx.Graph((u, v, {"weight": int(matrix[u, v])}) for u, v in combinations(points, 2))
    return sorted(map(sorted, nx.min_weight_matching(pairs)))


def _greedy_pairs(matrix: Ints, points: list[int]) -> list[list[int]]:
    tails, heads = np.take(points, np.triu_indices(len(points), 1))
    shortest_first = matrix[tails, heads].argsort(kind="stable")
    single = set(points)
    pairs = []
    for u, v in np.column_stack([tails, heads])[shortest_first].tolist():
        if u in single and v in single:
            single -= {u, v}
            pairs.append([u, v])
    return pairs


def one_tree_bound(matrix: Ints, known: float) -> float:
    """Held and Karp's lower bound, raised until it is within 1.5 of a `known` tour's length.

    A tour is a spanning tree plus one edge at point 0. Tolls at the points add twice their sum to
    every tour; raising them where the tree forks makes the tree more like a tour.
    """
    n = len(matrix)
    tolls = np.zeros(len(matrix))
    best = 0.0
    for step in range(60):
        tolled = matrix + tolls + tolls[:, None]
        heads = minimum_spanning_tree(tolled)
        heads[0] = 1 + tolled[0, 1:].argmin()
        bound = tolled[np.arange(n), heads].sum() - 2 * tolls.sum() - n  # n: for the rounding
        best = max(best, float(bound))
        excess = np.bincount(heads, minlength=n) - 1
        if known <= TSP_FACTOR * best or not excess.any():
            break
        tolls += np.rint(0.95**step * (0.9 * known - bound) / (excess @ excess)) * excess
    return best


def partition(metric: Metric, places: Sequence[Vertex], capacity: int) -> list[range]:
    """Cut a round into loads at every `capacity`-th request, from the best of the first cuts.

    `places` has one entry for each request. Every gap between two is cut under just one of the c
    choices, so on average, and hence at best, the round grows by at most 2/c times the sum of the
    requests' distances from the depot. No tour is shorter than that either (Haimovich and Rinnooy
    Kan, 1985): a load's drive is at least twice as long as the mean of its requests' distances.
    """
    if len(places) <= capacity:
        return [range(len(places))]
    depth = metric.depth
    detours = [
        depth[u] + depth[v] - (0 if u == v else metric.distance(u, v)) for u, v in pairwise(places)
    ]
    totals = np.array([sum(detours[offset::capacity]) for offset in range(capacity)])
    first = 1 + int(snap(totals, 2 * sum(depth[v] for v in places)).argmin())
    return [
        range(a, b) for a, b in pairwise([0, *range(first, len(places), capacity), len(places)])
    ]
