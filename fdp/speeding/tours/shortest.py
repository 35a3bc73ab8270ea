"""The tour that Algorithm 2 asks for: within a proven factor, or proven shortest."""

import math
from dataclasses import replace

from ...core.batches import Stops
from ...core.checks import Refusal, whole
from ...core.metrics import Metric, Vertex
from ...core.model import Instance
from .exact import prove
from .guaranteed import LARGEST_MATRIX, distances, guaranteed_round, partition
from .improve import improve
from .tour import Tour

EXACT_TSP_STOPS = 150
EXACT_CVRP_REQUESTS = 40


def shortest_tour(instance: Instance, exact: bool = False, *, iterations: int = 10_000) -> Tour:
    """A short tour for one vehicle through all requests, whatever their release times.

    The tour is at most 1.5 times the shortest without a capacity (Christofides), and 2.5 times with
    one (tour partitioning); its `lower` bound certifies that. PyVRP then shortens it for at most
    `iterations`. With `exact` it is proven shortest. Requests at the depot are left out.

    Limits count for each part of the map that is reached only through the depot. `exact` refuses
    more than 150 locations, or with a capacity 40 requests, and gives up after five minutes. Past
    500 locations off a tree the factor is no longer promised, though it is usually still certified:
    `length / lower` says what is proven. Past 3,000, PyVRP is left out.

    Parameters
    ----------
    instance : Instance
        The requests and the capacity.
    exact : bool, default False
        Whether to prove the tour shortest.
    iterations : int, default 10000
        The most iterations that PyVRP spends on shortening it.

    Returns
    -------
    Tour

    Raises
    ------
    Refusal
        If `exact` is past its limits.
    ValueError
        If an argument is invalid.

    Examples
    --------
    >>> import networkx as nx
    >>> ring = Instance(nx.cycle_graph(6), 0, [(0, v) for v in range(1, 6)])
    >>> shortest_tour(ring).length, shortest_tour(ring.replace(capacity=2), exact=True)
    (6.0, Tour(5 requests in 3 loads, length 12, proven shortest))
    """
    if not isinstance(instance, Instance):
        raise ValueError(f"shortest_tour takes an Instance, not {type(instance).__name__}")
    stops = {i: v for i, (_, v) in enumerate(instance.requests) if v != instance.depot}
    iterations = whole(iterations, "iterations", least=0)
    return tour_through(instance.metric, stops, instance.capacity, exact, iterations)


def tour_through(
    metric: Metric, stops: Stops, capacity: int | None, exact: bool, iterations: int
) -> Tour:
    """`shortest_tour` for some requests. No load gains by serving two branches of the map.

    Parameters
    ----------
    metric : Metric
        The map, as `instance.metric`.
    stops : dict
        Each request's location, by its id.
    capacity : int or None
        The most requests in one load.
    exact : bool
        Whether to prove the tour shortest.
    iterations : int
        The most iterations that PyVRP spends on shortening it.

    Returns
    -------
    Tour

    Examples
    --------
    >>> import fdp
    >>> street = fdp.line([(0, 2), (0, -1)]).metric
    >>> tour_through(street, {0: 2, 1: -1}, None, exact=False, iterations=0).length
    6.0
    """
    branches: dict[int, Stops] = {}
    for i, v in stops.items():
        branches.setdefault(metric.branch(v), {})[i] = v
    parts = []
    for branch in branches.values():
        binding = capacity if capacity and capacity < len(branch) else None
        part = _guaranteed(metric, branch, binding)
        if not part.proven:
            share = math.ceil(iterations * len(branch) / len(stops))
            part = _shortened(part, binding, exact, share)
        parts.append(part)
    loads = [load for part in parts for load in part.loads]
    return Tour(metric, stops, loads, math.fsum(part.lower for part in parts))


def _by_place(stops: Stops) -> dict[Vertex, list[int]]:
    requests: dict[Vertex, list[int]] = {}
    for i, v in stops.items():
        requests.setdefault(v, []).append(i)
    return requests


def _guaranteed(metric: Metric, stops: Stops, capacity: int | None) -> Tour:
    requests = _by_place(stops)
    places, lower = guaranteed_round(metric, list(requests))
    order = [i for v in places for i in requests[v]]
    if capacity is None:
        return Tour(metric, stops, [order], lower)
    cuts = partition(metric, [stops[i] for i in order], capacity)
    radial = 2 * math.fsum(metric.depth[v] for v in stops.values()) / capacity
    return Tour(metric, stops, [order[c.start : c.stop] for c in cuts], max(lower, radial))


def _shortened(tour: Tour, capacity: int | None, exact: bool, iterations: int) -> Tour:
    """Hand the tour to the solvers. Their points are requests, or with no capacity locations."""
    points = [[i] for i in tour.stops] if capacity else list(_by_place(tour.stops).values())
    n = len(points)
    limit = EXACT_CVRP_REQUESTS if capacity else EXACT_TSP_STOPS
    if exact and n > limit:
        size = "requests with a capacity" if capacity else "locations"
        raise Refusal(
            f"an exact tour takes at most {limit} {size}, not {n:,}",
            f"exact=False gives one within {2.5 if capacity else 1.5} times the shortest",
        )
    if n > LARGEST_MATRIX or not (iterations or exact):
        return tour
    matrix, _ = distances(tour.metric, [tour.stops[first] for first, *_ in points])
    point = {first: p for p, (first, *_) in enumerate(points, 1)}
    loads = [[point[i] for i in load if i in point] for load in tour.loads]
    loads = improve(matrix, loads, capacity or n, min(iterations, n * n // 2))
    if exact:
        loads = prove(matrix, loads, capacity or n)
    found = replace(tour, loads=[[i for p in load for i in points[p - 1]] for load in loads])
    # The solvers see rounded distances, by which a tour may seem shorter than its equal.
    best = found if found.length < tour.length * (1 - 1e-9) else tour
    return replace(best, lower=best.length) if exact else best
