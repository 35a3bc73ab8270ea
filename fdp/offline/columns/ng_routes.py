"""Pricing for long trips, by the ng-routes of Baldacci, Mingozzi and Roberti (2011).

To price every trip exactly, a label would have to remember all its stops. Here a label at v
remembers only those among v's nearest neighbours, and forgets them when it moves away. So a few
labels dominate all others, at the cost of allowing some trips that visit a request twice. Starts
are taken an interval at a time: a trip must meet its deadlines only from the interval's beginning,
and is charged for its cheapest start in the interval. Both add trips and remove none, so an
allowance for these trips holds for the true ones.

A dominated label is longer and is paid no more. So if no undominated trip from an interval is paid
more than its charge by over a part x of its pay, then no trip from there is. The allowance takes
that part of each request's price, with the largest x of the intervals in which it can leave.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...core.rounds import Ints
from ...core.tolerance import Floats
from .. import work
from ..compiling import compiling_within
from ..problem import Problem
from ..tolerances import NEGLIGIBLE, SAFETY, SOLVER_NOISE
from .duals import NO_STOP, Clock, Duals, Priced
from .ng_labels import NONE, Labels, Network, cheapest_trip

MOST_LABELS = 1_000_000
"""An interval that needs more is left unpriced."""
BUCKETS = 1000
"""Labels are sorted by length into so many buckets."""
MOST_LOADS = 12
"""A larger capacity is ignored, which again only adds trips."""


class Shortcut(NamedTuple):
    """Quick pricing finds columns, and proves nothing.

    It goes on only to the nearest `successors`, and drops a label unless it is paid more than a
    shorter one by `margin` times the mean price.
    """

    successors: int
    margin: float


EFFORTS = Shortcut(10, 0.35), Shortcut(20, 0.06), None
"""The last takes no shortcut."""


class Interval(NamedTuple):
    """Starts within one cell, between which nothing is released; and the requests then in time."""

    earliest: float
    latest: float
    requests: Ints


class LongTrips:
    """A `Pricer` for any number of stops, whose labels remember so many `neighbours`."""

    efforts = len(EFFORTS)

    def __init__(self, problem: Problem, clock: Clock, neighbours: int, whole: bool) -> None:
        self.problem = problem
        self.clock = clock
        self.neighbours = neighbours
        self.depth = np.array(problem.depth) / clock.unit
        self.distance = problem.distances(range(problem.size)) / clock.unit
        release = clock.cell(np.array(problem.release))
        time_error = 4 * math.ulp(problem.release[-1] + 2 * clock.F) / clock.unit
        self.deadline = release + clock.F / clock.unit * (1 + SAFETY) + time_error
        self.loads = problem.capacity if 1 < problem.capacity <= MOST_LOADS else 1
        self.intervals = []
        borders = np.union1d(release, np.arange(clock.cells + 1))
        for earliest, end in pairwise(borders.tolist()):
            # With whole-number times, trips that leave as soon as they can start at whole times.
            latest = max(end - 1 / clock.unit, earliest) if whole else end
            in_time = (release <= earliest) & (earliest + self.depth <= self.deadline)
            self.intervals.append(Interval(earliest, latest, np.flatnonzero(in_time)))
        lengths = np.zeros((2, MOST_LABELS))
        numbers = np.zeros((5, MOST_LABELS), dtype=np.int32)
        self.labels = Labels._make([*lengths, *numbers, np.zeros(BUCKETS, dtype=np.int32)])
        self._networks: dict[object, Network] = {}

    def price(self, duals: Duals, effort: int) -> Priced:
        """The best trip from each interval. Requests of a negligible price are passed over."""
        with compiling_within(self.problem.budget):
            return self._price(duals, EFFORTS[effort])

    def _price(self, duals: Duals, shortcut: Shortcut | None) -> Priced:
        meter = duals.meter()
        excess = np.zeros(self.problem.size)
        trips = []
        starts = []
        for earliest, latest, requests in self.intervals:
            requests = requests[duals.price[requests] > NEGLIGIBLE]
            if not len(requests):
                continue
            price = duals.price[requests]
            network = self._network(requests, shortcut)._replace(
                price=price, deadline=self.deadline[requests] - earliest
            )
            most_paid = np.zeros((len(requests), self.loads, 2 ** network.neighbours.shape[1]))
            margin = shortcut.margin * price.mean() if shortcut else 0.0
            self.labels.buckets.fill(NONE)
            label, reduced_cost, start, part, extensions = cheapest_trip(
                network, self.labels, most_paid, meter, earliest, latest, margin
            )
            self.problem.budget.spend(work.NG_LABELS_EXTENDED, extensions)
            excess[requests] = np.maximum(excess[requests], min(part, 1))
            if reduced_cost < -SOLVER_NOISE:
                trips.append(requests[self._stops(label)])
                starts.append(start)
        stops = np.full((len(trips), max(map(len, trips), default=1)), NO_STOP)
        for row, trip in zip(stops, trips, strict=True):
            row[: len(trip)] = trip
        allowance = float(excess @ duals.price)
        unpriced = math.inf if shortcut else 0.0
        return Priced(stops, np.array(starts), allowance, unpriced)

    def _stops(self, label: int) -> list[int]:
        stops = []
        while label != 0:
            stops.append(self.labels.stop[label])
            label = self.labels.parent[label]
        return stops[::-1]

    def _network(self, requests: Ints, shortcut: Shortcut | None) -> Network:
        """The legs among some requests, without prices and deadlines."""
        key = requests.tobytes(), shortcut
        if key in self._networks:
            return self._networks[key]
        size = len(requests)
        self.problem.budget.spend(work.NG_NETWORK_MADE, size**2)
        depth = self.depth[requests]
        distance: Floats = self.distance[requests[:, None], requests]
        np.fill_diagonal(distance, np.inf)
        neighbours = np.argsort(distance, axis=1, kind="stable")[
            :, : min(self.neighbours, size - 1)
        ]
        bit = np.zeros((size + 1, size + 1), dtype=np.int64)
        bit[neighbours, np.arange(size)[:, None]] = 2 ** np.arange(neighbours.shape[1])

        # Stops at one location can be made oldest first, which rules out cycles of length 0.
        distance[np.tril(distance == 0)] = np.inf
        legs = np.vstack([distance, depth])
        successors = np.argsort(legs, axis=1, kind="stable")
        legs = np.take_along_axis(legs, successors, axis=1)
        successors[legs == np.inf] = NONE
        if shortcut:
            successors[:size, shortcut.successors :] = NONE
        network = Network(successors, legs, bit, neighbours.copy(), depth, depth, depth)
        if len(self._networks) > 4 * len(self.intervals):
            self._networks.clear()
        self._networks[key] = network
        return network
