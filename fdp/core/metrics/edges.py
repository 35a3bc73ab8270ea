"""Read edge lengths from a graph as people have it."""

import math
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

import networkx as nx

from ..checks import number
from ..tolerance import leq
from .base import Lengths, Vertex


class Edge(dict[Any, Any]):
    """The attributes of an edge in a graph that fdp made for an instance.

    An instance reads its graph's weights once, so an edit to one comes with a warning.
    """

    keep: Callable[["Edge"], None] | None = None
    """Tells a graph that makes its edges on demand to store this one."""

    def __setitem__(self, name: Any, value: Any) -> None:
        if name == "weight" and self.get(name, value) != value:
            warnings.warn(
                "an instance keeps the driving times that it was made with; for the new weights, "
                "make another: fdp.Instance(day.graph, day.depot, day.requests, vehicles=...)",
                stacklevel=2,
            )
        super().__setitem__(name, value)
        if self.keep:
            self.keep(self)

    def update(self, *others: Any, **attributes: Any) -> None:
        for name, value in dict(*others, **attributes).items():
            self[name] = value


def watch_weights(graph: nx.Graph) -> None:
    """Give an undirected graph of our making edges that warn when their weight is edited."""
    for u, v, attributes in list(graph.edges(data=True)):
        edge = Edge(attributes)
        graph._adj[u][v] = edge
        graph._adj[v][u] = edge


def graph_from_edges(edges: object, weight: Hashable) -> nx.Graph:
    """The graph of a list of edges, each (u, v, length), (u, v, attributes) or (u, v)."""
    is_table = hasattr(edges, "shape")  # the rows of a matrix of distances would pass for edges
    if is_table or isinstance(edges, str | Mapping) or not isinstance(edges, Iterable):
        raise ValueError(
            "graph must be a NetworkX graph or a list of edges (u, v, length), "
            f"not {type(edges).__name__}"
        )
    graph = nx.Graph()
    for n, edge in enumerate(edges):
        match edge:
            case (Hashable() as u, Hashable() as v):
                attributes = {}
            case (Hashable() as u, Hashable() as v, Mapping() as given):
                attributes = dict(given)
            case (Hashable() as u, Hashable() as v, length):
                attributes = {weight: number(length, f"the length of edge {u!r}-{v!r}")}
            case _:
                raise ValueError(f"edge {n} must be (u, v, length) or (u, v), not {edge!r:.60}")
        if graph.has_edge(u, v) and graph[u][v] != attributes:
            raise ValueError(f"the edge {u!r}-{v!r} is listed twice, with different lengths")
        graph.add_edges_from([(u, v, attributes)])
    watch_weights(graph)
    return graph


def edge_lengths(graph: nx.Graph, depot: Vertex, weight: Hashable) -> Lengths:
    """Symmetric lengths on the depot's component.

    The model has no directions, so a one-way street is read as two-way, and of several edges
    between two vertices the shortest counts. Loops are of no use and are left out.
    """
    weight = _weight_in_use(graph, weight)
    lengths: Lengths = {v: {} for v in graph}
    for u, v, data in graph.edges(data=True):
        if weight is not None and weight not in data:
            raise ValueError(f"edge {u!r}-{v!r} has no {weight!r}, though other edges have one")
        length = 1.0 if weight is None else data[weight]
        if not (type(length) is float and 0 <= length < 1e300):
            length = number(length, f"the {weight!r} of edge {u!r}-{v!r}")
        if u != v:
            shortest = min(length, lengths[u].get(v, length))
            lengths[u][v] = shortest
            lengths[v][u] = shortest
    reached = {depot}
    stack = [depot]
    while stack:
        fresh = lengths[stack.pop()].keys() - reached
        reached |= fresh
        stack += fresh
    return {v: edges for v, edges in lengths.items() if v in reached}


def one_way(graph: nx.Graph, weight: Hashable, scale: float = 1) -> nx.DiGraph | None:
    """The shortest edge each way, if the direction matters anywhere.

    The graph's attribute "differing" says for how many of how many pairs of vertices it does.
    """
    if not graph.is_directed():
        return None
    lengths: dict[tuple[Vertex, Vertex], float] = {}
    for u, v, length in graph.edges(data=weight, default=1):
        lengths[u, v] = min(float(length) * scale, lengths.get((u, v), math.inf))
    differing = sum(not leq(lengths.get((v, u), math.inf), way) for (u, v), way in lengths.items())
    pairs = len({frozenset(ends) for ends in lengths})
    directed = nx.DiGraph(differing=f"{differing:,} of {pairs:,}")
    directed.add_weighted_edges_from((u, v, way) for (u, v), way in lengths.items())
    return directed if differing else None


def _weight_in_use(graph: nx.Graph, weight: Hashable) -> Hashable:
    """`weight` if some edge has it, or None for an unweighted graph."""
    edges = graph.edges(data=True)
    if weight is None or any(weight in data for *_, data in edges):
        return weight
    numeric = {name for *_, data in edges for name in data if _is_number(data[name])}
    if not edges or (weight == "weight" and not numeric):
        return None
    names = ", ".join(sorted(map(repr, numeric))) or "none"
    raise ValueError(
        f"no edge has the weight {weight!r} (numbers on the edges: {names}); "
        "pass weight= one of those names, or weight=None for edges of length 1"
    )


def _is_number(value: Any) -> bool:
    try:
        number(value, "")
    except ValueError:
        return False
    return True
