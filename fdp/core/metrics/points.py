"""Points on a map: a complete graph whose edges are worked out when someone asks."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from operator import setitem
from typing import Any

import networkx as nx
import numpy as np

from ..tolerance import Floats
from .base import Metric, Vertex
from .edges import Edge

EARTH_RADIUS_KM = 6371.0088


class PointMetric(Metric):
    """Straight-line driving, with half the hand-over time on each side of a customer.

    Parameters
    ----------
    positions : mapping
        Each vertex's point (x, y).
    depot : vertex
        The restaurant.
    speed : float
        The distance driven in a unit of time.
    handover : float
        The time spent at each customer.
    geographic : bool
        Whether a point is (longitude, latitude). Then `speed` is in km per unit of time.
    """

    def __init__(
        self,
        positions: Mapping[Vertex, tuple[float, float]],
        depot: Vertex,
        speed: float,
        handover: float,
        geographic: bool,
    ) -> None:
        self.positions = dict(positions)
        self.depot = depot
        self.speed = speed
        self.handover = handover
        self.geographic = geographic
        points = np.array(list(positions.values()), dtype=float)
        if geographic:  # points on a sphere of diameter 1
            lon, lat = np.radians(points).T
            points = np.c_[np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)] / 2
        self._points = dict(zip(positions, map(tuple, points.tolist()), strict=True))
        self.depth = {v: self.distance(depot, v) for v in positions}

    def distance(self, u: Vertex, v: Vertex) -> float:
        if u == v:
            return 0.0
        way = math.dist(self._points[u], self._points[v])
        if self.geographic:
            way = 2 * EARTH_RADIUS_KM * math.asin(min(way, 1.0))
        return way / self.speed + self.handover * (0.5 if self.depot in (u, v) else 1.0)

    def edge(self, u: Vertex, v: Vertex) -> float:
        if u == v:
            raise KeyError((u, v))
        return self.distance(u, v)

    def path(self, u: Vertex, v: Vertex) -> list[Vertex]:
        return [u] if u == v else [u, v]

    def nearest(self, customers: Sequence[Vertex], count: int) -> Iterator[float]:
        """For each of some distinct customers, the distances to the `count` nearest of the rest."""
        from scipy.spatial import KDTree

        points = [self._points[v] for v in customers]
        for i, near in enumerate(KDTree(points).query(points, count + 1)[1].tolist()):
            for j in [j for j in near if j != i][:count]:
                yield self.distance(customers[i], customers[j])

    def matrix(self, rows: Sequence[Vertex], columns: Sequence[Vertex] | None = None) -> Floats:
        columns = rows if columns is None else columns
        if not (len(rows) and len(columns)):
            return np.zeros((len(rows), len(columns)))
        from scipy.spatial.distance import cdist

        way = cdist([self._points[v] for v in rows], [self._points[v] for v in columns])
        if self.geographic:
            way = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(way, 1.0))
        result: Floats = way / self.speed
        if self.handover:
            rank = {self.depot: 0}
            a = np.array([rank.setdefault(v, len(rank)) for v in rows])
            b = np.array([rank.setdefault(v, len(rank)) for v in columns])
            customers_at_ends = np.add.outer(np.sign(a), np.sign(b))
            customers_at_ends[np.equal.outer(a, b)] = 0  # staying put takes no time
            result += customers_at_ends * (self.handover / 2)
        return result


class _Adjacency(Mapping[Vertex, Any]):
    """NetworkX's dict of dicts, or with a `source` one row of it. It stores only edited edges."""

    def __init__(self, metric: PointMetric, edited: dict[Any, Edge], source: Vertex = None) -> None:
        self.metric = metric
        self.edited = edited
        self.source = source

    def __getitem__(self, v: Vertex) -> Any:
        if self.source is None:
            if v not in self.metric.depth:
                raise KeyError(v)
            return _Adjacency(self.metric, self.edited, v)
        ends = frozenset((self.source, v))
        edge = self.edited.get(ends)
        if edge is None:
            edge = Edge(weight=self.metric.edge(self.source, v))
            edge.keep = partial(setitem, self.edited, ends)
        return edge

    def __iter__(self) -> Iterator[Vertex]:
        return (v for v in self.metric.depth if v != self.source)

    def __len__(self) -> int:
        vertices = len(self.metric.depth)
        return vertices if self.source is None else vertices - 1

    def copy(self) -> dict[Vertex, Any]:
        return dict(self)


def point_graph(
    positions: Mapping[Vertex, tuple[float, float]],
    depot: Vertex,
    *,
    speed: float = 1.0,
    handover: float = 0.0,
    geographic: bool = False,
) -> nx.Graph:
    """A complete graph on points (x, y) that takes no memory for its edges.

    It is frozen in NetworkX's sense: attributes can change, but to add or remove edges, copy it.

    Parameters
    ----------
    positions : mapping
        Each vertex's point (x, y).
    depot : vertex
        The restaurant.
    speed : float
        The distance driven in a unit of time.
    handover : float
        The time spent at each customer.
    geographic : bool
        Whether a point is (longitude, latitude). Then `speed` is in km per unit of time.

    Returns
    -------
    networkx.Graph

    Examples
    --------
    >>> point_graph({"o": (0, 0), "a": (3, 4)}, "o", handover=2)["o"]["a"]
    {'weight': 6.0}
    """
    graph = nx.Graph(crs="epsg:4326") if geographic else nx.Graph()
    graph.add_nodes_from((v, {"x": x, "y": y}) for v, (x, y) in positions.items())
    graph._adj = _Adjacency(PointMetric(positions, depot, speed, handover, geographic), {})
    return nx.freeze(graph)


def point_metric(graph: nx.Graph) -> PointMetric | None:
    """The metric behind a graph that `point_graph` made, unless a weight has been edited."""
    if not isinstance(graph._adj, _Adjacency):
        return None
    metric = graph._adj.metric
    edited = graph._adj.edited
    if any(edge.get("weight") != metric.edge(*ends) for ends, edge in edited.items()):
        return None
    return metric
