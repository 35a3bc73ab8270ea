"""Any graph: Dijkstra's algorithm from the vertices asked about, remembered within a budget."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.sparse import csgraph, csr_array

from ..tolerance import TOLERANCE, Floats, leq
from .base import Lengths, Metric, Vertex

CACHE_LIMIT = 25_000_000
"""How many distances and predecessors a metric remembers: about 200 MB."""


class GraphMetric(Metric):
    """Searches one branch at a time: a component of the graph less its depot."""

    def __init__(self, lengths: Lengths, depot: Vertex) -> None:
        self.depot = depot
        self._lengths = lengths
        self._place: dict[Vertex, tuple[int, int]] = {depot: (-1, 0)}  # branch, and index in it
        self._members: list[list[Vertex]] = []
        self._graphs: list[csr_array] = []
        self._cache: dict[tuple[str, int, int], Any] = {}
        self._cached = 0
        self.depth = {depot: 0.0}
        for gate in lengths[depot]:
            if gate not in self._place:
                self._add_branch(gate)

    def _add_branch(self, gate: Vertex) -> None:
        branch = len(self._members)
        members = [gate]
        self._place[gate] = branch, 1
        rows = []
        columns = []
        lengths = []
        for i, u in enumerate(members, 1):
            for v, length in self._lengths[u].items():
                if v not in self._place:
                    members.append(v)
                    self._place[v] = branch, len(members)
                _, j = self._place[v]
                arcs = [(i, j)]
                if v == self.depot:  # it is no member, so no later turn adds the way back
                    arcs.append((j, i))
                for row, column in arcs:
                    rows.append(row)
                    columns.append(column)
                    lengths.append(length)
        self._members.append([self.depot, *members])
        self._graphs.append(csr_array((lengths, np.array([rows, columns], dtype=np.int32))))
        self.depth.update(zip(members, self._distances(branch, 0)[1:].tolist(), strict=True))

    def _remember(self, key: tuple[str, int, int], row: Any) -> None:
        self._cached += len(row)
        if self._cached > CACHE_LIMIT:
            self._cache = {}
            self._cached = len(row)
        self._cache[key] = row

    def _distances(self, branch: int, source: int) -> Floats:
        key = "distances", branch, source
        row: Floats | None = self._cache.get(key)
        if row is None:
            row = csgraph.dijkstra(self._graphs[branch], indices=source)
            self._remember(key, row)
        return row

    def _predecessors(self, branch: int, source: int) -> Any:
        """Of the shortest paths, those with fewest edges, so that rounding breaks no tie."""
        key = "predecessors", branch, source
        row = self._cache.get(key)
        if row is None:
            graph = self._graphs[branch]
            distance = self._distances(branch, source)
            via = np.repeat(distance, np.diff(graph.indptr)) + graph.data
            tight = via <= distance[graph.indices] * (1 + TOLERANCE)
            heads = np.where(tight, graph.indices, source).astype(np.int32)  # others lead nowhere
            shortest = csr_array((graph.data, heads, graph.indptr), shape=graph.shape)
            row = csgraph.breadth_first_order(shortest, source)[1]
            self._remember(key, row)
        return row

    def parents(self) -> dict[Vertex, Vertex]:
        return {
            v: members[j]
            for branch, members in enumerate(self._members)
            for v, j in zip(members[1:], self._predecessors(branch, 0)[1:], strict=True)
        }

    def branch(self, v: Vertex) -> int:
        return self._place[v][0]

    def edge(self, u: Vertex, v: Vertex) -> float:
        return self._lengths[u][v]

    def distance(self, u: Vertex, v: Vertex) -> float:
        (branch, i) = self._place[u]
        (other, j) = self._place[v]
        if branch != other or branch < 0:
            return self.depth[u] + self.depth[v]
        return float(self._distances(branch, i)[j])

    def path(self, u: Vertex, v: Vertex) -> list[Vertex]:
        if u == v:
            return [u]
        if v in self._lengths[u] and leq(self._lengths[u][v], self.distance(u, v)):
            return [u, v]
        if v == self.depot:
            return self.path(v, u)[::-1]
        (branch, i) = self._place[u]
        (other, j) = self._place[v]
        if branch != other and u != self.depot:
            return self.path(u, self.depot) + self.path(self.depot, v)[1:]
        before = self._predecessors(other, i)
        members = self._members[other]
        path = [v]
        while j != i:
            j = before[j]
            path.append(members[j])
        return path[::-1]

    def matrix(self, rows: Sequence[Vertex], columns: Sequence[Vertex] | None = None) -> Floats:
        columns = rows if columns is None else columns
        depths = [np.array([self.depth[v] for v in side], dtype=float) for side in (rows, columns)]
        result = np.add.outer(*depths)
        branches, index = np.array([self._place[v] for v in columns], dtype=int).reshape(-1, 2).T
        for row, u in zip(result, rows, strict=True):
            branch, i = self._place[u]
            if branch >= 0:
                near = branches == branch
                row[near] = self._distances(branch, i)[index[near]]
        return result
