"""Distances and shortest paths, without a matrix of all pairs."""

from collections.abc import Hashable

import networkx as nx

from .base import Metric, Vertex
from .edges import edge_lengths
from .points import PointMetric, point_graph, point_metric
from .tree import Tree

__all__ = ["Metric", "PointMetric", "Tree", "Vertex", "metric_of", "point_graph"]


def metric_of(graph: nx.Graph, depot: Vertex, weight: Hashable) -> Metric:
    """The fastest metric that fits the part of `graph` that the depot can reach.

    Parameters
    ----------
    graph : networkx.Graph
        The map.
    depot : vertex
        The restaurant.
    weight : str or None
        The edge attribute that holds driving times.

    Returns
    -------
    Metric

    Examples
    --------
    >>> metric_of(nx.path_graph(4), 0, None).distance(1, 3)
    2.0
    """
    points = point_metric(graph)
    if points is not None and points.depot == depot and weight == "weight" and len(graph) > 2:
        return points
    lengths = edge_lengths(graph, depot, weight)
    is_tree = sum(map(len, lengths.values())) == 2 * (len(lengths) - 1)
    if is_tree:
        return Tree(lengths, depot)
    from .graph import GraphMetric  # it loads SciPy, which a tree does not need

    return GraphMetric(lengths, depot)
