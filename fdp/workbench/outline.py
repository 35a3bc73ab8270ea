"""An instance as plain tuples of edges and orders, which are easy to cut down."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import networkx as nx

from ..core.metrics import Vertex
from ..core.model import Instance


class Edge(NamedTuple):
    u: Vertex
    v: Vertex
    length: float


class Order(NamedTuple):
    """A request, and for how long before its release it is known."""

    release: float
    location: Vertex
    notice: float


@dataclass(frozen=True)
class Outline:
    """What is left of the `original`. While `edges` is None, the map is still the original's."""

    original: Instance
    orders: tuple[Order, ...]
    edges: tuple[Edge, ...] | None = None

    @classmethod
    def of(cls, instance: Instance) -> "Outline":
        placed = instance.placed or [release for release, _ in instance.requests]
        pairs = zip(instance.requests, placed, strict=True)
        orders = (Order(release, location, release - time) for (release, location), time in pairs)
        return cls(instance, tuple(orders))

    def numbers(self) -> Iterator[float]:
        for edge in self.edges or ():
            yield edge.length
        for order in self.orders:
            yield order.release
            yield order.notice

    @cached_property
    def size(self) -> tuple[float, ...]:
        """Fewer requests come first, then fewer edges, fewer digits, and smaller numbers."""
        edges = math.inf if self.edges is None else len(self.edges)
        return len(self.orders), edges, sum(map(digits, self.numbers())), sum(self.numbers())

    def instance(self) -> Instance | None:
        """The instance, unless a request is cut off, a number is negative, or no trip is needed."""
        original = self.original
        depot = original.depot
        if all(order.location == depot for order in self.orders) or min(self.numbers()) < 0:
            return None
        requests = [(order.release, order.location) for order in self.orders]
        placed = None
        if any(order.notice for order in self.orders):
            placed = [order.release - order.notice for order in self.orders]
        if self.edges is None:
            return original.replace(requests=requests, placed=placed)
        graph = nx.Graph(**original.graph.graph)
        graph.add_node(depot)
        graph.add_weighted_edges_from(self.edges)
        reached = nx.node_connected_component(graph, depot)
        if not reached.issuperset(location for _, location in requests):
            return None
        graph.remove_nodes_from(graph.nodes - reached)
        if _named_by_position(original):
            position = nx.single_source_dijkstra_path_length(graph, depot)
            name = {v: _plain(math.copysign(position[v], v)) for v in position}
            graph = nx.relabel_nodes(graph, name)
            graph.add_nodes_from((v, {"pos": (v, 0)}) for v in name.values())
            requests = [(release, name[location]) for release, location in requests]
        else:
            graph.add_nodes_from((v, original.graph.nodes[v]) for v in reached)
        vehicles = original.vehicles
        capacity = original.capacity
        return Instance(graph, depot, requests, vehicles=vehicles, capacity=capacity, placed=placed)


@lru_cache(maxsize=4096)
def digits(x: float) -> int:
    """How many digits it takes to write x, without the zeros that end a whole number.

    >>> [digits(x) for x in (0, 3000, 3001, 0.5, 0.05)]
    [0, 1, 4, 2, 3]
    """
    return len(f"{Decimal(repr(float(x))):f}".replace(".", "").rstrip("0"))


def _plain(x: float) -> float:
    return int(x) if float(x).is_integer() else x


def _named_by_position(instance: Instance) -> bool:
    """Whether the map is a line whose vertices are their positions, as `fdp.line` makes it."""
    depth = instance.metric.depth
    vertices = [v for v in depth if isinstance(v, int | float)]
    if not instance.is_tree or len(vertices) < len(depth):
        return False
    in_a_row = all(instance.graph.has_edge(u, v) for u, v in pairwise(sorted(vertices)))
    return in_a_row and all(math.isclose(abs(v), depth[v]) for v in vertices)
