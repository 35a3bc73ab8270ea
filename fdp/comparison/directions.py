"""The model is symmetric. Here a schedule is driven on a map or matrix that is not."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache, lru_cache

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import dijkstra

from ..core.metrics import Vertex
from ..core.metrics.graph import CACHE_LIMIT
from ..core.model import Instance
from ..core.schedule import Schedule
from ..core.tolerance import Floats


def legal_waits(instance: Instance) -> Callable[[Schedule], Floats] | None:
    """Where directions matter, a function from a schedule to its waits when they are obeyed.

    Each trip keeps its vehicle, its load and its route, takes the shortest legal ways, and leaves
    as planned or as soon as its vehicle is back. A wait is infinite if no legal way exists.
    """
    graph = instance.directed
    if graph is None:
        return None
    rank = {v: i for i, v in enumerate(graph)}
    lengths = nx.to_scipy_sparse_array(graph)

    @lru_cache(CACHE_LIMIT // len(rank))
    def ways_from(v: Vertex) -> Floats:
        ways: Floats = dijkstra(lengths, indices=rank[v])
        return ways

    @cache
    def drive(schedule: Schedule) -> Floats:
        requests = instance.requests
        waits = np.zeros(len(requests) or 1)
        back = defaultdict[int, float](float)
        for trip in sorted(schedule.trips, key=lambda trip: trip.start):
            time = max(trip.start, back[trip.vehicle])
            here = instance.depot
            for i in sorted(trip.requests, key=lambda i: trip.walk.index(requests[i].location)):
                release, stop = requests[i]
                time += ways_from(here)[rank[stop]] / schedule.speed
                waits[i] = time - release
                here = stop
            back[trip.vehicle] = time + ways_from(here)[rank[instance.depot]] / schedule.speed
        return waits

    return drive
