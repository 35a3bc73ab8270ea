"""Days that are built for one purpose, each with a schedule that shows F to be large enough."""

import random
from collections.abc import Iterator

import networkx as nx

from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.core.schedule import Schedule, Trip
from fdp.core.validator import validate
from fdp.generators import y_family


def forks(n: int) -> Schedule:
    """The Y family with waits of at most 8. A policy that parts a fork's tips falls behind."""
    day = y_family(n)
    walks = [day.metric.walk([f"a{g}", f"b{g}"]) for g in range(n)]
    return _valid(
        day, [Trip(0, 6 * g + 6, walk, (2 * g, 2 * g + 1)) for g, walk in enumerate(walks)]
    )


def tight_day(delta: float, fork: str = "s") -> Schedule:
    """Four requests with the optimum 1, on which `TreeBundles(1)` makes one wait 8 - 6 `delta`.

    The request at the `fork`, `delta` from the depot, draws the other three into the bundle R'_3.
    """
    if not 0 < delta < 0.5:
        raise ValueError(f"delta must lie between 0 and 0.5, not {delta!r}")
    graph = nx.Graph([("o", fork, {"weight": delta})])
    depths = {"x": 1, "y": 0.5, "z": 1 - delta}
    graph.add_weighted_edges_from((fork, v, depth - delta) for v, depth in depths.items())
    day = Instance(graph, "o", [(1, "x"), (2.5, fork), (3, "y"), (4 - delta, "z")])
    plan = (1, "x", (0,)), (3, "y", (1, 2)), (4, "z", (3,))
    return _valid(day, [Trip(0, start, day.metric.walk([v]), load) for start, v, load in plan])


def copies(one: Schedule, k: int) -> Schedule:
    """One vehicle's day, k times over: each vehicle has a town of its own around the depot."""
    graph = nx.Graph()
    depot = one.instance.depot
    trips = []
    requests: list[tuple[float, Vertex]] = []
    for n in range(k):
        name = {v: v if v == depot else f"{v}/{n}" for v in one.instance.graph}
        graph.update(nx.relabel_nodes(one.instance.graph, name))
        for _, start, walk, load in one.trips:
            trips.append(Trip(n, start, [name[v] for v in walk], [r + len(requests) for r in load]))
        requests += [(release, name[v]) for release, v in one.instance.requests]
    return _valid(Instance(graph, depot, requests, vehicles=k), trips)


def brooms(rng: random.Random, twigs: int = 40) -> Iterator[Schedule]:
    """Days with the optimum 1, whose R_2 has so many different lengths that splits get rounded.

    R_2 asks for the tips of a broom, and its neighbours for the top of the handle. Each request has
    a vehicle of its own.
    """
    while True:
        handle = rng.uniform(0.1, 0.5)
        graph = nx.Graph([("o", "top", {"weight": handle}), ("o", "far", {"weight": 1})])
        graph.add_weighted_edges_from(("top", v, rng.uniform(0, 1 - handle)) for v in range(twigs))
        requests = [(0, "far"), (0, "top"), *((1, v) for v in range(twigs)), (2, "top")]
        yield one_each(Instance(graph, "o", requests))


def one_each(day: Instance) -> Schedule:
    """An optimal schedule for these requests, if each has a vehicle of its own."""
    trips = [Trip(r, t, day.metric.walk([v]), (r,)) for r, (t, v) in enumerate(day.requests)]
    return _valid(day.replace(vehicles=len(trips)), trips)


def _valid(day: Instance, trips: list[Trip]) -> Schedule:
    schedule = Schedule(day, sorted(trips, key=lambda trip: trip.start))
    validate(schedule)
    return schedule
