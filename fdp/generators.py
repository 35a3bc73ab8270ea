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
    """A random tree on the vertices 0, 1, ..., each of which hangs from an earlier one.

    Parameters
    ----------
    vertices : int
        How many.
    seed : int, default 0
        The same seed gives the same result.
    lengths : (float, float), default (1, 3)
        The range of the edges' lengths.
    real : bool, default False
        Whether lengths may be fractions.
    reach : int, optional
        Each vertex hangs from one of the last so many, which gives a deeper tree.

    Returns
    -------
    networkx.Graph

    Examples
    --------
    >>> nx.is_tree(random_tree(10))
    True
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

    Parameters
    ----------
    orders : int, default 60
        How many.
    seed : int, default 0
        The same seed gives the same result.
    vehicles : int, default 3
        The size of the fleet.
    capacity : int or None, default 4
        The most requests that one trip may carry.
    streets : int, optional
        How many streets run each way. By default vehicles drive straight lines.

    Returns
    -------
    Instance

    Examples
    --------
    >>> town(40, vehicles=2)
    Instance(40 requests, a graph of 41 vertices, 2 vehicles, capacity 4)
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

    Parameters
    ----------
    graph : networkx.Graph
        The map.
    depot : vertex
        The restaurant.
    F : float
        The longest wait to allow.
    requests : int
        How many.
    seed : int, default 0
        The same seed gives the same result.
    vehicles : int, default 1
        The size of the fleet.
    capacity : int or None, default None
        The most requests that one trip may carry.
    load : float, default 1
        The share of its time that each vehicle drives.

    Returns
    -------
    Schedule

    Raises
    ------
    ValueError
        If `load` is above 1, or no vertex lies within F of the depot.

    Examples
    --------
    >>> planted(random_tree(20), 0, F=10, requests=50).max_flow_time <= 10
    True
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

    Parameters
    ----------
    n : int
        The number of forks.

    Returns
    -------
    Instance

    Examples
    --------
    >>> y_family(10)
    Instance(20 requests, a tree of 31 vertices, 1 vehicle, no capacity limit)
    """
    graph = nx.empty_graph(["o"])
    requests = []
    for g in range(whole(n, "n", least=0)):
        graph.add_edges_from([("o", f"s{g}"), (f"s{g}", f"a{g}"), (f"s{g}", f"b{g}")], weight=1)
        requests += [(6 * g, f"a{g}"), (6 * g + 6, f"b{g}")]
    return Instance(graph, "o", requests)


def broadcast(pages: int, requests: int, seed: int = 0, *, load: float = 1.0) -> Instance:
    """Broadcast scheduling (§1) as delivery on a star: a page of size s is a leaf s/2 away.

    Sizes are 2, 4 or 6, and page p is asked for in proportion to 1/p.

    Parameters
    ----------
    pages, requests : int
        How many of each.
    seed : int, default 0
        The same seed gives the same result.
    load : float, default 1
        How busy the server would be if it answered each request alone.

    Returns
    -------
    Instance

    Examples
    --------
    >>> broadcast(pages=5, requests=30)
    Instance(30 requests, a tree of 6 vertices, 1 vehicle, no capacity limit)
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
