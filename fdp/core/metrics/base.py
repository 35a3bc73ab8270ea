"""What every metric offers."""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence

from ..tolerance import Floats

Vertex = Hashable
Lengths = dict[Vertex, dict[Vertex, float]]


class Metric(ABC):
    """Driving times at speed 1 between the vertices that the depot can reach."""

    depot: Vertex
    depth: dict[Vertex, float]
    """Each reachable vertex's distance from the depot."""

    @abstractmethod
    def edge(self, u: Vertex, v: Vertex) -> float:
        """The length of the edge u-v; a `KeyError` if there is none."""

    @abstractmethod
    def path(self, u: Vertex, v: Vertex) -> list[Vertex]:
        """Every vertex of a shortest path from u to v, both included."""

    @abstractmethod
    def matrix(self, rows: Sequence[Vertex], columns: Sequence[Vertex] | None = None) -> Floats:
        """The distances from `rows` to `columns`, or among `rows`."""

    def parents(self) -> dict[Vertex, Vertex]:
        """For each vertex but the depot, the one before it on a shortest path from the depot."""
        return {v: self.path(self.depot, v)[-2] for v in self.depth if v != self.depot}

    def branch(self, v: Vertex) -> int:
        """A number that v shares with another vertex, unless all their ways pass the depot."""
        return 0

    def distance(self, u: Vertex, v: Vertex) -> float:
        """The length of a shortest path from u to v."""
        return float(self.matrix([u], [v])[0, 0])

    def length(self, walk: Sequence[Vertex]) -> float:
        """The length of a walk along edges."""
        return math.fsum(map(self.edge, walk, walk[1:]))

    def walk(self, stops: Iterable[Vertex]) -> list[Vertex]:
        """The walk from the depot, by shortest paths through `stops` in order, and back."""
        walk = [self.depot]
        for stop in (*stops, self.depot):
            if stop != walk[-1]:
                walk += self.path(walk[-1], stop)[1:]
        return walk
