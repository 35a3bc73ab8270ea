"""An instance as the solver sees it, and plans: schedules that have no walks yet."""

import heapq
import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..core.metrics.graph import GraphMetric
from ..core.model import Instance
from ..core.tolerance import Floats
from . import work
from .budget import Budget
from .tolerances import SAFETY

TINY = 16
"""So few requests are best left to the search in plain Python."""
FULL_MATRIX = 2500
"""Distances are remembered if the requests have at most this many locations,"""
MOST_VISITS = 5_000_000
"""and if the searches that find them visit at most so many vertices."""
LISTED = 200
"""Up to so many locations, they are also kept in lists, which plain Python reads faster."""
VISITS_AT_ONCE = 50_000
"""The clock is read whenever the searches have visited so many vertices."""
STOPS_AT_ONCE = 32
"""A long trip is measured in pieces of so many stops, to keep the matrices small."""
LARGEST_WHOLE = 1e12
"""Whole-number times count as such up to here, far below where their sums would be rounded."""
DEPTH_WEIGHT = 1.5
AGE_WEIGHT = 0.3
"""The weights of a request's depth and age in its urgency."""


class Candidate(NamedTuple):
    """A trip that has no start yet. Started at time s >= `ready`, its longest wait is s + `lag`."""

    requests: tuple[int, ...]
    ready: float
    lag: float
    length: float


Timed = tuple[float, Candidate]
"""A start, and the trip that starts then."""


class TripOrder:
    """A plan: each trip in turn leaves as soon as it can, on the vehicle that is home first."""

    def __init__(self, trips: Iterable[Candidate], vehicles: int) -> None:
        self.trips = list(trips)
        self.starts: list[float] = []
        self.drivers: list[int] = []
        self.flow = 0.0
        home = [(0.0, vehicle) for vehicle in range(vehicles)]
        for _, ready, lag, length in self.trips:
            free, vehicle = home[0]
            start = max(free, ready)
            heapq.heapreplace(home, (start + length, vehicle))
            self.starts.append(start)
            self.drivers.append(vehicle)
            self.flow = max(self.flow, start + lag)

    def waits(self) -> list[float]:
        """The longest wait on each trip."""
        return [start + trip.lag for start, trip in self.timed()]

    def timed(self) -> list[Timed]:
        return list(zip(self.starts, self.trips, strict=True))


class Problem:
    """The requests away from the depot, or those of `ids`, numbered in order of release."""

    def __init__(
        self, instance: Instance, budget: Budget, ids: Iterable[int] | None = None
    ) -> None:
        self.instance = instance
        self.metric = instance.metric
        self.budget = budget
        requests = instance.requests
        if ids is None:
            ids = (i for i, request in enumerate(requests) if request.location != instance.depot)
        self.ids = sorted(ids, key=lambda i: requests[i].release)
        """Each request's index in the instance."""
        self.size = len(self.ids)
        self.tiny = self.size <= TINY
        self.release = [requests[i].release for i in self.ids]
        self.location = [requests[i].location for i in self.ids]
        self.depth = [self.metric.depth[v] for v in self.location]
        self.vehicles = min(instance.vehicles, self.size)
        self.capacity = min(instance.capacity or self.size, self.size)
        self._vertices = list(dict.fromkeys(self.location))
        self.places = len(self._vertices)
        numbers = {v: n for n, v in enumerate(self._vertices)}
        self.place = [numbers[v] for v in self.location]
        """Each request's location, as a number."""
        self.searched = len(self.metric.depth) if isinstance(self.metric, GraphMetric) else 0
        """How many vertices a search for one row of distances visits."""
        self._remembers = self.places <= FULL_MATRIX and self.places * self.searched <= MOST_VISITS

    @cached_property
    def urgency(self) -> list[float]:
        """How much driving it is worth to be rid of a request. The searches rank states by it."""
        return [
            DEPTH_WEIGHT * depth - AGE_WEIGHT * (release - self.release[0])
            for depth, release in zip(self.depth, self.release, strict=True)
        ]

    def is_whole(self, flow: float) -> bool:
        """Whether all times are whole numbers that add up exactly, so that the optimum is one."""
        if not self._remembers or flow + self.release[-1] >= LARGEST_WHOLE:
            return False
        if not all(time.is_integer() for time in (*self.release, *self.depth)):
            return False
        return not (self._known % 1).any()

    def distances(self, requests: Sequence[int]) -> Floats:
        """The matrix of distances between some requests."""
        places = np.array([self.place[i] for i in requests])
        self.budget.spend(work.DISTANCES_READ, len(places) ** 2)
        if self._remembers:
            return self._known[places[:, None], places]
        return self._matrix(places.tolist())

    def distance_lists(self, requests: Sequence[int]) -> list[list[float]]:
        """The same as lists."""
        if len(requests) == 1:
            return [[0.0]]
        if self._listed is None:
            return self.distances(requests).tolist()
        places = [self.place[i] for i in requests]
        rows = [self._listed[place] for place in places]
        return [[row[place] for place in places] for row in rows]

    def trip(self, requests: Sequence[int]) -> Candidate:
        """The trip to `requests` in this order."""
        legs = [self.depth[requests[0]], *self._legs(requests)]
        driven = 0.0
        lag = -math.inf
        for i, leg in zip(requests, legs, strict=True):
            driven += leg
            lag = max(lag, driven - self.release[i])
        ready = self.release[max(requests)]
        return Candidate(tuple(requests), ready, lag, driven + self.depth[requests[-1]])

    def most_stops(self, F: float) -> int:
        """No trip that keeps to F carries more requests, as it reaches its last within F."""
        between = self.distances(range(self.size))
        np.fill_diagonal(between, np.inf)
        shortest_leg = between.min()
        if shortest_leg == 0:
            return self.capacity
        return int(min(self.capacity, 1 + F / shortest_leg * (1 + SAFETY)))

    def plan(self, timed: Iterable[Timed]) -> TripOrder:
        """Some trips in the order of the starts that they were meant to have."""
        return TripOrder((trip for _, trip in sorted(timed)), self.vehicles)

    def singles(self) -> TripOrder:
        """Oldest first, one request a trip: a plan that costs next to nothing to find."""
        trips = (
            Candidate((i,), release, depth - release, 2 * depth)
            for i, (release, depth) in enumerate(zip(self.release, self.depth, strict=True))
        )
        return TripOrder(trips, self.vehicles)

    def _legs(self, requests: Sequence[int]) -> list[float]:
        """The distance from each request to the next."""
        if len(requests) == 1:
            return []
        if self._remembers:
            places = [self.place[i] for i in requests]
            return [self._known.item(u, v) for u, v in pairwise(places)]
        legs = []
        for first in range(0, len(requests) - 1, STOPS_AT_ONCE):
            piece = requests[first : first + STOPS_AT_ONCE + 1]
            legs += self.distances(piece).diagonal(1).tolist()
        return legs

    @cached_property
    def _known(self) -> Floats:
        return self._matrix(range(self.places))

    @cached_property
    def _listed(self) -> list[list[float]] | None:
        return self._known.tolist() if self._remembers and self.places <= LISTED else None

    def _matrix(self, places: Sequence[int]) -> Floats:
        vertices = [self._vertices[place] for place in places]
        visits = self.searched + len(places)
        step = max(1, VISITS_AT_ONCE // visits)
        blocks = []
        for first in range(0, len(vertices), step):
            block = self.metric.matrix(vertices[first : first + step], vertices)
            self.budget.spend(work.DISTANCES_FOUND, len(block) * visits)
            blocks.append(block)
        return np.vstack(blocks)
