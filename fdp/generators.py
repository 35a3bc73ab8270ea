"""Seeded instances: the same arguments always give the same instance."""

import math
import random

import networkx as nx

from .core.answers import lay_out
from .core.checks import number, whole
from .core.metrics import Vertex, point_graph
from .core.model import Instance
from .core.rounds import short_round
from .core.schedule import Schedule, Trip, first_visits
from .core.tolerance import leq

__all__ = ["broadcast", "planted", "random_tree", "town", "y_family"]


def random_tree(
    vertices: int,
    seed: int = 0,
    *,
    lengths: tuple[float, float] = (1, 3),
    real: bool = False,
    reach: int | None = None,
) -> nx.Graph:
    """A tree on 0, 1, ..., with edge lengths in a range: whole ones unless `real`.

    Each vertex hangs from any earlier one, or from one of the last `reach`, for a deeper tree.
    """
    rng = random.Random(seed)
    tree = nx.empty_graph(1)
    for v in range(1, whole(vertices, "vertices")):
        length = rng.uniform(*lengths) if real else rng.randint(*map(int, lengths))
        tree.add_edge(rng.randrange(max(0, v - (reach or v)), v), v, weight=length)
    return tree


def town(
    orders: int = 60,
    seed: int = 0,
    *,
    vehicles: int = 3,
    capacity: int | None = 4,
    streets: int | None = None,
) -> Instance:
    """A day from 10:00 to 22:00, in minutes since midnight, with a lunch and a dinner rush.

    Customers live up to 4 km east, west, north or south of the restaurant, and vehicles make
    20 km/h. They drive straight lines and spend 4 minutes on a hand-over; or, given `streets`, they
    follow an uneven grid of that many streets each way, whose crossings are the customers.
    """
    rng = random.Random(seed)

    def coordinate() -> float:
        while True:
            km = rng.gauss(0, 1.6)
            if abs(km) <= 4:
                return km

    def release() -> float:
        lunch = rng.gauss(750, 45)
        dinner = rng.gauss(1140, 60)
        other = rng.uniform(600, 1320)
        (minute,) = rng.choices([lunch, dinner, other], weights=[35, 45, 20])
        return round(min(max(minute, 600), 1320))

    releases = sorted(release() for _ in range(whole(orders, "orders", least=0)))
    homes = [(coordinate(), coordinate()) for _ in releases]
    depot: Vertex
    locations: list[Vertex]
    if streets is None:
        depot = "depot"
        locations = list(range(orders))
        places = {depot: (0.0, 0.0)} | dict(zip(locations, homes, strict=True))
        graph = point_graph(places, depot, speed=1 / 3, handover=4)
    else:
        graph = _street_grid(whole(streets, "streets", least=2), rng)
        depot = (streets // 2, streets // 2)
        block = 8 / (streets - 1)
        locations = [(round((x + 4) / block), round((y + 4) / block)) for x, y in homes]
        locations = [rng.choice(list(graph[v])) if v == depot else v for v in locations]
    requests = zip(releases, locations, strict=True)
    return Instance(graph, depot, requests, vehicles=vehicles, capacity=capacity)


def _street_grid(streets: int, rng: random.Random) -> nx.Graph:
    graph = nx.grid_2d_graph(streets, streets)
    block = 8 / (streets - 1)
    at = {v: [(i + rng.uniform(-0.25, 0.25)) * block - 4 for i in v] for v in graph}
    graph.add_nodes_from((v, {"x": x, "y": y}) for v, (x, y) in at.items())
    graph.add_weighted_edges_from(
        (u, v, round(3 * math.dist(at[u], at[v]), 2)) for u, v in list(graph.edges)
    )
    return graph


def planted(
    graph: nx.Graph,
    depot: Vertex,
    F: float,
    requests: int,
    seed: int = 0,
    *,
    vehicles: int = 1,
    capacity: int | None = None,
    load: float = 1.0,
) -> Schedule:
    """A schedule with no wait above F, for an instance (`.instance`) made to fit it.

    So F bounds that instance's optimum. The trips come first: each takes neighbouring stops for as
    long as it reaches them within F, and each vehicle drives for the share `load` of its time. Then
    each request is released, at random, as early as F allows or as late as its trip does.
    """
    F = number(F, "F", positive=True)
    load = number(load, "load", positive=True)
    if load > 1:
        raise ValueError(f"load is the share of time that vehicles drive: at most 1, not {load:g}")
    rng = random.Random(seed)
    base = Instance(graph, depot, [], vehicles=vehicles, capacity=capacity)
    metric = base.metric
    total = whole(requests, "requests", least=0)
    near = short_round(metric, (v for v in metric.depth if v != depot and leq(metric.depth[v], F)))
    if not near:
        raise ValueError(f"no vertex lies within F = {F:g} of the depot")
    pairs: list[tuple[float, Vertex]] = []
    trips = []
    back = [0.0] * base.vehicles
    while len(pairs) < total:
        room = min(rng.randint(1, base.capacity or 12), total - len(pairs))
        first = rng.randrange(len(near))
        stride = rng.choice([1, 2, 5])
        stops = [near[(first + rng.randint(0, stride * n)) % len(near)] for n in range(room)]
        stops = short_round(metric, stops)
        visits, _ = first_visits(metric, metric.walk(stops))
        stops = [v for v in stops if leq(visits[v], F)]
        vehicle = back.index(min(back))
        for route in lay_out(metric, metric.walk(stops), dict(enumerate(stops))):
            start = back[vehicle]
            ids = range(len(pairs), len(pairs) + len(route.requests))
            for i, reached in zip(route.requests, route.reached, strict=True):
                early = rng.choice([0, 1, rng.random()]) * max(F - reached, 0)
                pairs.append((max(start - early, 0.0), stops[i]))
            trips.append(Trip(vehicle, start, route.walk, tuple(ids)))
            back[vehicle] += route.length / load
    return Schedule(base.replace(requests=pairs), trips)


def y_family(n: int) -> Instance:
    """n forks, on which the obvious rules fall ever further behind though the optimum is at most 8.

    Fork g has a stem s_g and two tips, all edges of length 1. Tip a_g orders at time 6g, and b_g at
    6g + 6. One vehicle keeps up only if it always takes a_g and b_g together.
    """
    graph = nx.empty_graph(["o"])
    requests = []
    for g in range(whole(n, "n", least=0)):
        graph.add_edges_from([("o", f"s{g}"), (f"s{g}", f"a{g}"), (f"s{g}", f"b{g}")], weight=1)
        requests += [(6 * g, f"a{g}"), (6 * g + 6, f"b{g}")]
    return Instance(graph, "o", requests)


def broadcast(pages: int, requests: int, seed: int = 0, *, load: float = 1.0) -> Instance:
    """Broadcast scheduling (§1) as delivery on a star: a page of size s is a leaf s/2 away.

    Sizes are 2, 4 or 6, and page p is asked for in proportion to 1/p. `load` is how busy the server
    would be if it answered each request alone.
    """
    rng = random.Random(seed)
    graph = nx.empty_graph(["server"])
    sizes = {f"page {p + 1}": rng.choice([2, 4, 6]) for p in range(whole(pages, "pages"))}
    graph.add_weighted_edges_from(("server", page, size / 2) for page, size in sizes.items())
    demand = [1 / (p + 1) for p in range(pages)]
    load = number(load, "load", positive=True)
    asked = rng.choices(list(sizes), demand, k=whole(requests, "requests", least=0))
    horizon = sum(sizes[page] for page in asked) / load
    releases = sorted(math.floor(rng.uniform(0, horizon)) for _ in asked)
    return Instance(graph, "server", zip(releases, asked, strict=True))
