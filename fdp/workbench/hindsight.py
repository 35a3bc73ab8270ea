"""The exact optimum of a few requests, by a depth-first search with next to no overhead.

A search for bad instances asks for tens of thousands of optima, and mostly needs to know only that
one is too large. `fdp.optimum` then solves the one instance that is reported, independently.
"""

import math
from collections import defaultdict
from itertools import combinations
from operator import le

from ..core.metrics import Tree, Vertex
from ..core.model import Instance

STEPS_EACH = 400
"""The search gives up after so many steps for each request."""
MARGIN = 1e-9
"""A schedule counts as better only by this share of its longest wait."""

Requests = tuple[int, ...]
"""Requests by their number, oldest first."""
Times = tuple[float, ...]
"""When some vehicles are home, in order."""


class _TooHard(Exception):
    """The steps are used up."""


def optimum_below(instance: Instance, limit: float = math.inf) -> float | None:
    """The optimum, if it is below `limit` and quick to prove; otherwise None.

    >>> from fdp.generators import y_family
    >>> optimum_below(y_family(5)), optimum_below(y_family(5), limit=7)
    (8.0, None)
    """
    depth = instance.metric.depth
    farthest = max(depth[location] for _, location in instance.requests)
    if farthest >= limit:
        return None
    search = _Search(instance, limit)
    everyone = tuple(range(len(instance.requests)))
    home = (0.0,) * min(instance.vehicles, len(everyone))
    best = None
    try:
        while search.limit > farthest:
            wait = search.send(everyone, home)
            if wait is None:
                break
            best = wait
            search.limit = wait * (1 - MARGIN)
    except _TooHard:
        return None
    return best


class _Search:
    """Looks for a schedule with every wait below `limit`, choosing trips in order of their starts.

    The limit only ever falls, so a state that has failed once need not be tried again.
    """

    def __init__(self, instance: Instance, limit: float) -> None:
        requests = sorted(instance.requests, key=lambda request: request.release)
        self.limit = limit
        self.release = [release for release, _ in requests]
        self.depth = [instance.metric.depth[location] for _, location in requests]
        self.distance = _distances(instance, [location for _, location in requests])
        self.capacity = instance.capacity or len(requests)
        self.oldest_first = instance.vehicles == 1 or instance.capacity is None
        """Whether the requests at one place may as well leave in order of release."""
        self.steps_left = STEPS_EACH * len(requests)
        self.failed: dict[Requests, list[Times]] = defaultdict(list)
        self.failed_on_trip: dict[object, float] = {}

    def send(self, unserved: Requests, home: Times) -> float | None:
        """The longest wait in some way to serve the `unserved` within the limit; or None."""
        if not unserved:
            return 0.0
        release = self.release
        depth = self.depth
        home = _from(max(home[0], release[unserved[0]]), home)
        if any(all(map(le, earlier, home)) for earlier in self.failed[unserved]):
            return None
        too_late = self.limit + min([release[i] - depth[i] for i in unserved])
        for start in sorted({max(home[0], release[i]) for i in unserved}):
            if start >= too_late:
                break
            others = _from(start, home[1:])
            for i in unserved:
                if release[i] > start:
                    break
                wait = self.deliver(i, start + depth[i], unserved, start, self.capacity, others)
                if wait is not None:
                    return wait
        self.failed[unserved].append(home)
        return None

    def deliver(
        self, i: int, now: float, unserved: Requests, start: float, room: int, others: Times
    ) -> float | None:
        """As `send`, when a vehicle that left at `start` now reaches request i."""
        release = self.release
        depth = self.depth
        onward = self.distance[i]
        if now - release[i] >= self.limit:
            return None
        self.steps_left -= 1
        if self.steps_left < 0:
            raise _TooHard
        rest = tuple([j for j in unserved if j != i])
        next_free = others[0] if others else math.inf
        for j in rest:
            if min(now + onward[j], next_free + depth[j]) - release[j] >= self.limit:
                return None
            if j < i and onward[j] == 0 and self.oldest_first:
                return None
        state = i, rest, start, room, others
        if now >= self.failed_on_trip.get(state, math.inf):
            return None
        if room > 1:
            for j in rest:
                if release[j] <= start and onward[j] < depth[i] + depth[j]:
                    wait = self.deliver(j, now + onward[j], rest, start, room - 1, others)
                    if wait is not None:
                        return max(wait, now - release[i])
        wait = self.send(rest, tuple(sorted((*others, now + depth[i]))))
        if wait is not None:
            return max(wait, now - release[i])
        self.failed_on_trip[state] = now
        return None


def _from(time: float, home: Times) -> Times:
    """No trip starts before `time` any more, so to be home earlier is no advantage."""
    return tuple([back if back > time else time for back in home])


def _distances(instance: Instance, locations: list[Vertex]) -> list[list[float]]:
    metric = instance.metric
    distance = [[0.0] * len(locations) for _ in locations]
    for (i, u), (j, v) in combinations(enumerate(locations), 2):
        if isinstance(metric, Tree):  # for a few short paths, this is quicker than its arrays
            distance[i][j] = metric.length(metric.path(u, v))
        else:
            distance[i][j] = metric.distance(u, v)
        distance[j][i] = distance[i][j]
    return distance
