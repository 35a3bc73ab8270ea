"""Appendix B: the offline problem is hard, because a good schedule would give away a good tour.

Each reduction comes with the way from a tour to a schedule, and the way back.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import networkx as nx

from .core.answers import lay_out
from .core.checks import number, whole
from .core.metrics import Vertex
from .core.model import Instance
from .core.schedule import Schedule, Trip
from .core.validator import validate

__all__ = [
    "cycle_to_schedule",
    "hamiltonian_reduction",
    "schedule_to_cycle",
    "schedule_to_tour",
    "tour_reduction",
    "tour_to_schedule",
    "Copy",
    "Spoke",
]

MAX_SIZE = 2_000_000
"""The most requests, or edges, that a reduction makes."""


@dataclass(frozen=True)
class Spoke:
    """The new vertex u_i of B.1.

    Attributes
    ----------
    i : int
        Its number, from 1.
    length : int
        The length of its edge to the depot.
    """

    i: int
    length: int

    def __repr__(self) -> str:
        return f"u{self.i}"


@dataclass(frozen=True)
class Copy:
    """The vertex v^(h) of B.2.

    Attributes
    ----------
    vertex : vertex
        The vertex v of the graph.
    h : int
        The copy of the graph, which orders in phase h.
    """

    vertex: Vertex
    h: int

    def __repr__(self) -> str:
        return f"{self.vertex}({self.h})"


def hamiltonian_reduction(graph: nx.Graph, depot: Vertex) -> Instance:
    """B.1: an instance whose optimum is at most n if `graph` has a Hamiltonian cycle, else >= n².

    The graph's n vertices are joined by edges of length 1, whatever their weights were, and the
    depot gets n spokes of length n. Each of n² phases asks for a round of the graph and then for a
    trip along each spoke, which leaves no time to spare (Theorem 1.1a).

    Parameters
    ----------
    graph : networkx.Graph
        A connected graph.
    depot : vertex
        One of its vertices.

    Returns
    -------
    Instance

    Raises
    ------
    ValueError
        If the graph is not connected, or does not have from 3 to 100 vertices.

    Examples
    --------
    >>> ring = hamiltonian_reduction(nx.cycle_graph(4), 0)
    >>> cycle_to_schedule(ring, [0, 1, 2, 3])
    Schedule(112 requests in 80 trips, max flow time 4)
    """
    others = _customers(Instance(graph, depot, [], weight=None))
    n = whole(len(graph), "the number of vertices", least=3, most=round((MAX_SIZE / 2) ** (1 / 3)))
    spokes = [Spoke(i, n) for i in range(1, n + 1)]
    built = nx.empty_graph(graph)
    built.add_edges_from(graph.edges(), weight=1)
    built.add_edges_from(((depot, u) for u in spokes), weight=n)
    phase = [(0, v) for v in others] + [((2 * u.i - 1) * n, u) for u in spokes]
    starts = (h * (2 * n + 1) * n for h in range(n * n))
    return Instance(built, depot, [(start + time, v) for start in starts for time, v in phase])


def cycle_to_schedule(instance: Instance, cycle: Sequence[Vertex], speed: float = 1) -> Schedule:
    """For a `hamiltonian_reduction`: drive `cycle` in every phase, and then each spoke.

    `cycle` lists the graph's vertices in order, and shortest paths fill its gaps. If it is
    Hamiltonian no request waits more than n; what it has in excess piles up phase by phase.

    Parameters
    ----------
    instance : Instance
        From `hamiltonian_reduction`.
    cycle : sequence of vertices
        The round to drive.
    speed : float, default 1
        The speed of the vehicle.

    Returns
    -------
    Schedule

    Raises
    ------
    ValueError
        If the cycle misses a vertex.

    Examples
    --------
    >>> ring = hamiltonian_reduction(nx.cycle_graph(4), 0)
    >>> cycle_to_schedule(ring, [0, 1, 2, 3]).max_flow_time
    4.0
    """
    n = _size(instance)
    depot = instance.depot
    walk = _closed_walk(instance, cycle)
    loads = []
    for first in range(0, len(instance.requests), 2 * n - 1):
        loads.append((walk, list(range(first, first + n - 1))))
        for i in range(first + n - 1, first + 2 * n - 1):
            loads.append(([depot, instance.requests[i].location, depot], [i]))
    return _in_turn(instance, loads, speed)


def schedule_to_cycle(schedule: Schedule) -> list[Vertex]:
    """The Hamiltonian cycle that a schedule for a `hamiltonian_reduction` drives.

    At speed 1, every schedule whose longest wait is below n² has one among its trips.

    Parameters
    ----------
    schedule : Schedule
        For an instance from `hamiltonian_reduction`.

    Returns
    -------
    list of vertices

    Raises
    ------
    ValueError
        If no trip is a Hamiltonian cycle.

    Examples
    --------
    >>> ring = hamiltonian_reduction(nx.cycle_graph(4), 0)
    >>> schedule_to_cycle(cycle_to_schedule(ring, [0, 3, 2, 1]))
    [0, 3, 2, 1]
    """
    n = _size(schedule.instance)
    validate(schedule)
    for trip in schedule.trips:
        if len(trip.walk) - 1 == len(set(trip.walk)) == n:
            return list(trip.walk[:-1])
    raise ValueError(
        "no trip of this schedule is a Hamiltonian cycle: its longest wait is "
        f"{schedule.max_flow_time:g}, and only one below {n * n}, at speed 1, is sure to give one"
    )


def tour_reduction(
    graph: nx.Graph, depot: Vertex, bound: float, capacity: int | None = None
) -> Instance:
    """B.2: an instance whose optimum is at most `bound` if `graph` has a tour that short.

    n copies of the graph share the depot, and every `bound` time units the next copy orders at all
    its vertices. The tour is a TSP tour, or with a `capacity` a CVRP tour. Any schedule at speed α
    with waits of at most f times `bound` gives a tour within α(1 + f/n) times `bound`
    (Theorems 1.5b and 1.5c).

    Parameters
    ----------
    graph : networkx.Graph
        A connected graph.
    depot : vertex
        One of its vertices.
    bound : float
        The length of tour that is asked about.
    capacity : int, optional
        The most vertices in one load.

    Returns
    -------
    Instance

    Raises
    ------
    ValueError
        If the graph is not connected, or the copies would have over 2,000,000 requests or edges.

    Examples
    --------
    >>> copies = tour_reduction(nx.cycle_graph(4), 0, bound=4)
    >>> schedule_to_tour(tour_to_schedule(copies, [[1, 2, 3]]))
    ([[1, 2, 3]], 4.0)
    """
    base = Instance(graph, depot, [])
    bound = number(bound, "bound", positive=True)
    others = _customers(base)
    n = whole(len(graph), "the number of vertices", least=2)
    whole(n * max(n - 1, graph.number_of_edges()), "the size of the copies", most=MAX_SIZE)
    edges = [(u, v, base.metric.edge(u, v)) for u, v in graph.edges() if u != v]
    built = nx.empty_graph([depot])
    for h in range(1, n + 1):
        name = {depot: depot} | {v: Copy(v, h) for v in others}
        built.add_weighted_edges_from((name[u], name[v], length) for u, v, length in edges)
    requests = [((h - 1) * bound, Copy(v, h)) for h in range(1, n + 1) for v in others]
    return Instance(built, depot, requests, capacity=capacity)


def tour_to_schedule(
    instance: Instance, tour: Iterable[Sequence[Vertex]], speed: float = 1
) -> Schedule:
    """For a `tour_reduction`: drive `tour` in every copy.

    Parameters
    ----------
    instance : Instance
        From `tour_reduction`.
    tour : list of lists
        The vertices of each load, in order.
    speed : float, default 1
        The speed of the vehicle.

    Returns
    -------
    Schedule

    Raises
    ------
    ValueError
        If the tour misses a vertex, or a load is over the capacity.

    Examples
    --------
    >>> copies = tour_reduction(nx.cycle_graph(4), 0, bound=4)
    >>> tour_to_schedule(copies, [[1, 2, 3]]).max_flow_time
    3.0
    """
    index = {v: i for i, v in enumerate(_copies(instance))}
    try:
        tour = [[v for v in load if v != instance.depot] for load in tour]
    except TypeError:
        raise ValueError("a tour is a list of loads, each a list of vertices") from None
    loads = []
    for h in sorted({v.h for v in index}):
        for stops in ([Copy(v, h) for v in load] for load in tour if load):
            loads.append((_closed_walk(instance, stops), [index[v] for v in stops]))
    return _in_turn(instance, loads, speed)


def schedule_to_tour(schedule: Schedule) -> tuple[list[list[Vertex]], float]:
    """The shortest tour that a schedule for a `tour_reduction` drives in any copy, and its length.

    A trip never passes the depot, so it stays in one copy, and each copy's trips make a tour.

    Parameters
    ----------
    schedule : Schedule
        For an instance from `tour_reduction`.

    Returns
    -------
    tour : list of lists
        The vertices of each load.
    length : float
        The length of that tour.

    Examples
    --------
    >>> copies = tour_reduction(nx.cycle_graph(4), 0, bound=4)
    >>> schedule_to_tour(tour_to_schedule(copies, [[1], [2, 3]]))
    ([[1], [2, 3]], 6.0)
    """
    copies = _copies(schedule.instance)
    metric = schedule.instance.metric
    validate(schedule)
    tours: dict[int, list[list[Vertex]]] = {}
    lengths: dict[int, float] = {}
    for trip in schedule.trips:
        load = {copies[i] for i in trip.requests}
        if load:
            stops = [v for v in dict.fromkeys(trip.walk) if isinstance(v, Copy) and v in load]
            h = stops[0].h
            tours.setdefault(h, []).append([v.vertex for v in stops])
            lengths[h] = lengths.get(h, 0.0) + metric.length(metric.walk(stops))
    best = min(lengths, key=lengths.__getitem__)
    return tours[best], lengths[best]


def _customers(base: Instance) -> list[Vertex]:
    for v in base.graph:
        if v not in base.metric.depth:
            raise ValueError(f"the graph has no tour at all: {v!r} is unreachable from the depot")
    return [v for v in base.graph if v != base.depot]


def _size(instance: Instance) -> int:
    last = instance.requests[-1].location if instance.requests else None
    if not isinstance(last, Spoke):
        raise ValueError("this instance does not come from hamiltonian_reduction")
    return last.length


def _copies(instance: Instance) -> list[Copy]:
    copies = [v for _, v in instance.requests if isinstance(v, Copy)]
    if not copies:
        raise ValueError("this instance does not come from tour_reduction")
    return copies


def _closed_walk(instance: Instance, stops: Sequence[Vertex]) -> list[Vertex]:
    """The walk through `stops`, turned so that it starts at the depot if that is one of them."""
    stops = list(stops)
    for v in stops:
        if v not in instance.graph:
            raise ValueError(f"{getattr(v, 'vertex', v)!r} is not a vertex of the graph")
    turn = stops.index(instance.depot) if instance.depot in stops else 0
    return instance.metric.walk(stops[turn:] + stops[:turn])


def _in_turn(
    instance: Instance, loads: list[tuple[list[Vertex], list[int]]], speed: float
) -> Schedule:
    """The schedule in which each (walk, requests) starts as soon as it can, in the order given."""
    speed = number(speed, "speed", positive=True)
    requests = instance.requests
    trips = []
    now = 0.0
    for walk, load in loads:
        stops = {i: requests[i].location for i in load}
        missed = set(stops.values()).difference(walk)
        if missed:
            raise ValueError(f"the tour never visits {min(missed, key=repr)!r}")
        now = max(now, *(requests[i].release for i in load))
        for route in lay_out(instance.metric, walk, stops):
            trips.append(Trip(0, now, route.walk, tuple(route.requests)))
            now += route.length / speed
    schedule = Schedule(instance, trips, speed)
    validate(schedule)
    return schedule
