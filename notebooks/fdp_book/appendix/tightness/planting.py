"""Grow a tree, its requests and a witness together: a schedule in which nobody waits over 1."""

from collections.abc import Sequence
from typing import NamedTuple

import networkx as nx

from fdp.core.model import Instance
from fdp.core.schedule import Schedule, Trip

SLACK = 1e-3
"""The share by which a construction stays clear of each threshold, so that no tie decides."""

TINY = 1e-7
"""The length of an edge that is there to steer the algorithm, and takes next to no time."""

DEPOT = 0


class WorstCase(NamedTuple):
    """One instance, served twice. No wait in the witness exceeds `F`, so nor does the optimum."""

    F: float
    witness: Schedule
    schedule: Schedule

    @property
    def ratio(self) -> float:
        return self.schedule.max_flow_time / self.F


class Leaf(NamedTuple):
    """A customer whose way home begins at a `foot` of its own, and the witness's trip there."""

    foot: int
    length: float
    vehicle: int
    start: float


class Planter:
    """Each witness trip goes straight to one vertex and back."""

    def __init__(self, vehicles: int, capacity: int | None = None) -> None:
        self.graph = nx.empty_graph([DEPOT])
        self.capacity = capacity
        self.depth = [0.0]
        self.free = [0.0] * vehicles
        """When each vehicle is back from the last `leaf` that it was given."""
        self._orders: list[tuple[float, int, int, Sequence[float]]] = []

    def branch(self, parent: int, length: float) -> int:
        """A new vertex."""
        self.graph.add_edge(parent, len(self.depth), weight=length)
        self.depth.append(self.depth[parent] + length)
        return len(self.depth) - 1

    def order(self, turn: float, vehicle: int, vertex: int, *releases: float) -> None:
        """Requests that share a trip. A vehicle makes its trips by `turn`, as early as it can."""
        self._orders.append((turn, vehicle, vertex, releases))

    def leaf(self, parent: int, depth: float, period: Sequence[float]) -> list[Leaf]:
        """One more leaf for the next free vehicle, up to `depth` from the depot; or none.

        It is released from the first time in `period` to the last. Its trip straddles none of those
        times, so that no vehicle loses a moment there, and the very last trip can be the longest.
        """
        vehicle = self.free.index(min(self.free))
        start = max(self.free[vehicle], period[0])
        start = next((time for time in period if start < time < start + 8 * SLACK * depth), start)
        room = [(time - start) / 2 for time in period if time > start]
        length = min(depth, 1 - SLACK - max(start - period[-1], 0), *room) - self.depth[parent]
        if length < 10 * TINY:
            return []
        foot = self.branch(parent, TINY)
        self.order(start, vehicle, self.branch(foot, length), min(start, period[-1]))
        self.free[vehicle] = start + 2 * self.depth[-1] + 4 * TINY  # with time for a trip to a foot
        return [Leaf(foot, length, vehicle, start)]

    def twin(self, lead: float) -> None:
        """Let the latest customer also order earlier, by the share `lead` of what 1 allows."""
        turn, vehicle, vertex, releases = self._orders[-1]
        early = turn - lead * max(1 - 2 * SLACK - self.depth[vertex], 0)
        self._orders[-1] = turn, vehicle, vertex, (max(early, 0), *releases)

    def fill(self, parent: int, length: float, depth: float, period: Sequence[float]) -> list[Leaf]:
        """Such leaves, of this total `length` or as much of it as the witness has time for."""
        leaves = []
        while new := self.leaf(parent, min(self.depth[parent] + length, depth), period):
            leaves += new
            length -= new[0].length
        return leaves

    def witness(self) -> Schedule:
        requests: list[tuple[float, int]] = []
        planned = []
        for turn, vehicle, vertex, releases in self._orders:
            load = range(len(requests), len(requests) + len(releases))
            planned.append((turn, vehicle, vertex, max(releases), load))
            requests += [(release, vertex) for release in releases]
        back = [0.0] * len(self.free)
        trips = []
        instance = Instance(self.graph, DEPOT, requests, vehicles=len(back), capacity=self.capacity)
        for _, vehicle, vertex, ready, load in sorted(planned, key=lambda trip: trip[0]):
            start = max(back[vehicle], ready)
            trips.append(Trip(vehicle, start, instance.metric.walk([vertex]), tuple(load)))
            back[vehicle] = start + 2 * self.depth[vertex]
        return Schedule(instance, trips)
