"""Hand-over time on a street map: each order gets a door, half that time off its crossing."""

from collections.abc import Sequence

import networkx as nx
import numpy as np

from ..core.metrics import Vertex
from ..core.metrics.edges import edge_lengths
from ..core.metrics.graph import GraphMetric
from ..core.tolerance import Floats


class Doors(GraphMetric):
    """Adds the doors to `graph`, but searches only its streets, however many orders there are."""

    def __init__(self, graph: nx.Graph, depot: Vertex, stops: list[Vertex], half: float) -> None:
        super().__init__(edge_lengths(graph, depot, "weight"), depot)
        self.half = half
        self.crossing: dict[Vertex, Vertex] = {("door", n): v for n, v in enumerate(stops)}
        for door, v in self.crossing.items():
            graph.add_nodes_from([(door, graph.nodes[v])])
            graph.add_edge(v, door, weight=half)
            self.depth[door] = self.depth[v] + half

    def _street(self, v: Vertex) -> Vertex:
        return self.crossing.get(v, v)

    def parents(self) -> dict[Vertex, Vertex]:
        return super().parents() | self.crossing

    def branch(self, v: Vertex) -> int:
        return super().branch(self._street(v))

    def distance(self, u: Vertex, v: Vertex) -> float:
        doors = (u in self.crossing) + (v in self.crossing) if u != v else 0
        return super().distance(self._street(u), self._street(v)) + self.half * doors

    def edge(self, u: Vertex, v: Vertex) -> float:
        if self.crossing.get(u) == v or self.crossing.get(v) == u:
            return self.half
        return super().edge(u, v)

    def path(self, u: Vertex, v: Vertex) -> list[Vertex]:
        if u == v:
            return [u]
        way = super().path(self._street(u), self._street(v))
        before = [u] if u in self.crossing else []
        after = [v] if v in self.crossing else []
        return before + way + after

    def matrix(self, rows: Sequence[Vertex], columns: Sequence[Vertex] | None = None) -> Floats:
        sides = rows, rows if columns is None else columns
        rank: dict[Vertex, int] = {}
        a, b = (np.array([rank.setdefault(v, len(rank)) for v in side]) for side in sides)
        doors = np.add.outer(*([float(v in self.crossing) for v in side] for side in sides))
        driving = super().matrix(*([self._street(v) for v in side] for side in sides))
        return np.where(a[:, None] == b, 0.0, driving + self.half * doors)
