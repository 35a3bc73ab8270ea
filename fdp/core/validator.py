"""Check a schedule against §2, from the graph and the walks alone.

Nothing here comes from the simulator, the metrics or a policy, so a mistake there shows here.
"""

import math
from collections.abc import Callable, Hashable
from functools import lru_cache
from itertools import pairwise
from numbers import Integral, Real

from .checks import InvalidSchedule
from .model import Instance
from .schedule import Schedule, Trip
from .tolerance import leq, running_sums

Measure = Callable[[list[Hashable]], list[float]]

# The concrete types come first, as they are far quicker to check.
WHOLE = (int, Integral)
REAL = (float, Real)


def validate(schedule: Schedule) -> None:
    """Check a schedule against the rules of §2, from the graph and the walks alone.

    Parameters
    ----------
    schedule : Schedule
        Made by a policy, by the optimum, or by hand.

    Raises
    ------
    ValueError
        If a rule is broken. The message names the trip and the rule.

    Examples
    --------
    >>> import fdp
    >>> try:
    ...     validate(Schedule(fdp.line([(1, 2)]), [Trip(0, 0, [0, 2, 0], [0])]))
    ... except ValueError as error:
    ...     print(error)
    trip 0 starts at 0, before the release of request 0 at 1
    """
    instance = schedule.instance
    measure = _edge_lengths(instance)
    trip_of: list[int | None] = [None] * len(instance.requests)
    delivered = [release for release, _ in instance.requests]
    periods = []
    for n, trip in enumerate(schedule.trips):
        try:
            arrivals, end = _drive(instance, trip, measure, schedule.speed)
            _check_load(instance, trip, arrivals)
        except InvalidSchedule as error:
            raise InvalidSchedule(f"trip {n} {error}") from None
        for i in trip.requests:
            if trip_of[i] is not None:
                raise InvalidSchedule(
                    f"trip {n} serves request {i} twice: trip {trip_of[i]} has it already"
                )
            trip_of[i] = n
            delivered[i] = arrivals[instance.requests[i][1]]
        periods.append((trip.vehicle, trip.start, end, n))
    for (vehicle, _, end, m), (other, start, _, n) in pairwise(sorted(periods)):
        if vehicle == other and end > start and not leq(end, start):
            raise InvalidSchedule(
                f"trip {n} overlaps trip {m}: it starts at {start:g}, "
                f"but vehicle {vehicle} is back only at {end:g}"
            )
    _check_flow_times(schedule, trip_of, delivered)


def _edge_lengths(instance: Instance) -> Measure:
    """A function from a walk to its edges' lengths; it raises a `LookupError` if one is missing."""
    graph = instance.graph
    name = instance.weight
    if not (graph.is_directed() or graph.is_multigraph()):
        edges = dict(graph.adjacency())
        return lambda walk: [float(edges[u][v].get(name, 1)) for u, v in pairwise(walk)]

    @lru_cache(maxsize=1_000_000)
    def shortest(u: Hashable, v: Hashable) -> float:
        found = [graph[a][b] for a, b in ((u, v), (v, u)) if graph.has_edge(a, b)]
        if graph.is_multigraph():
            found = [data for parallel in found for data in parallel.values()]
        return sorted(float(data.get(name, 1)) for data in found)[0]

    return lambda walk: list(map(shortest, walk, walk[1:]))


def _drive(
    instance: Instance, trip: Trip, measure: Measure, speed: float
) -> tuple[dict[Hashable, float], float]:
    """When the trip first reaches each of its vertices, and when it ends."""
    walk = list(trip.walk)
    depot = instance.depot
    if not (isinstance(trip.vehicle, WHOLE) and 0 <= trip.vehicle < instance.vehicles):
        raise InvalidSchedule(
            f"uses vehicle {trip.vehicle!r}, but the vehicles are 0 to {instance.vehicles - 1}"
        )
    if not (isinstance(trip.start, REAL) and 0 <= trip.start < math.inf):
        raise InvalidSchedule(f"starts at {trip.start!r}, which is negative or no finite time")
    if len(walk) < 3 or walk[0] != depot or walk[-1] != depot:
        raise InvalidSchedule(f"must leave from the depot {depot!r} and end there")
    if depot in walk[1:-1]:
        raise InvalidSchedule("passes through the depot on its way")
    try:
        lengths = measure(walk)
    except LookupError:
        has_edge = instance.graph.has_edge
        u, v = next((u, v) for u, v in pairwise(walk) if not (has_edge(u, v) or has_edge(v, u)))
        raise InvalidSchedule(f"drives from {u!r} to {v!r}, but no edge joins them") from None
    start = trip.start
    times = [start + driven / speed for driven in running_sums(lengths)]
    return dict(zip(walk[::-1], times[::-1], strict=True)), times[-1]  # earlier visits overwrite


def _check_load(instance: Instance, trip: Trip, arrivals: dict[Hashable, float]) -> None:
    if instance.capacity is not None and len(trip.requests) > instance.capacity:
        raise InvalidSchedule(
            f"carries {len(trip.requests)} requests, over the capacity of {instance.capacity}"
        )
    for i in trip.requests:
        if not (isinstance(i, WHOLE) and 0 <= i < len(instance.requests)):
            raise InvalidSchedule(f"carries request {i!r}, which the instance does not have")
        release, location = instance.requests[i]
        if release > trip.start and not leq(release, trip.start):
            raise InvalidSchedule(
                f"starts at {trip.start:g}, before the release of request {i} at {release:g}"
            )
        if location not in arrivals:
            raise InvalidSchedule(f"never visits {location!r}, the location of request {i}")


def _check_flow_times(
    schedule: Schedule, trip_of: list[int | None], delivered: list[float]
) -> None:
    requests = schedule.instance.requests
    depot = schedule.instance.depot
    for i, n in enumerate(trip_of):
        if n is None and requests[i].location != depot:
            raise InvalidSchedule(f"request {i} is never served: no trip carries it")
    flows = schedule.flow_times
    if len(flows) != len(requests):
        raise InvalidSchedule(f"{len(flows)} flow times for {len(requests)} requests")
    for i, ((release, location), flow) in enumerate(zip(requests, flows, strict=True)):
        stated = release + flow
        time = release if location == depot else delivered[i]
        if time != stated and not (leq(time, stated) and leq(stated, time)):
            who = "the depot" if location == depot else f"trip {trip_of[i]}"
            raise InvalidSchedule(
                f"{who} gives request {i} the flow time {time - release:g}, not {flow:g} as stated"
            )
