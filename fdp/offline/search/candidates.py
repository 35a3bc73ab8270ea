"""Every trip worth making for some waiting requests, when no wait may exceed F.

Three kinds of trip are left out, since some other schedule does as well:

- a trip by way of the depot, which can be made as two;
- an order of stops that is longer than another, and must also start sooner;
- without a capacity, a trip that leaves behind an older request for one of its stops. With a
  capacity, requests of the same release and location are alike, and go in a fixed order.
"""

import math
from typing import NamedTuple

from .. import work
from ..problem import Candidate, Problem
from .bits import members

MOST_STOPS = 60
MOST_PATHS = 60_000
"""A listing is cut short past so many stops to choose from, or so many paths."""
DEPOT = -1

Stop = tuple[tuple[int, ...], int, int]
"""The requests that are delivered there, the same as bits, and the bits that must go first."""
Path = tuple[float, float, int, int, tuple[int, ...]]
"""From the depot: its length, its lag, its load as bits, its last stop, and its load in order."""


class Listing(NamedTuple):
    """Trips, each after its load as bits, in order of lag. If `complete`, none was cut."""

    trips: list[tuple[int, Candidate]]
    complete: bool


def candidates(problem: Problem, F: float, limit: int, oldest: int, waiting: int) -> Listing:
    """The trips for the newest of `waiting` and any others. Bit 0 is the request `oldest`.

    Paths grow one stop at a time, and at most `limit` of each length are extended.
    """
    newest = waiting.bit_length() - 1
    ready = problem.release[oldest + newest]
    stops = _stops(problem, oldest, waiting)
    complete = len(stops) <= MOST_STOPS
    if not complete:
        stops = stops[: MOST_STOPS - 1] + stops[-1:]
    heads = [requests[0] for requests, _, _ in stops]
    depth = [problem.depth[i] for i in heads]
    release = [problem.release[i] for i in heads]
    legs_from = [
        [(v, leg) for v, leg in enumerate(row) if leg < depth[u] + depth[v]]
        for u, row in enumerate(problem.distance_lists(heads))
    ]
    legs_from.append(list(enumerate(depth)))  # at the index DEPOT

    paths: list[Path] = [(0.0, -math.inf, 0, DEPOT, ())]
    closed: list[Path] = []
    while paths:
        problem.budget.spend(work.PATHS_EXTENDED, len(paths) * len(stops))
        longer: list[Path] = []
        for driven, lag, load, last, order in paths:
            if len(longer) + len(closed) > MOST_PATHS + limit:
                complete = False
                break
            for v, leg in legs_from[last]:
                requests, bits, first = stops[v]
                stop_lag = driven + leg - release[v]
                if ready + stop_lag <= F and not (load & bits) and (load & first) == first:
                    new_lag = stop_lag if stop_lag > lag else lag
                    longer.append((driven + leg, new_lag, load | bits, v, order + requests))
        paths = []
        for path in _undominated(longer):
            driven, lag, load, last, order = path
            if load.bit_length() > newest:
                closed.append((driven + depth[last], lag, load, DEPOT, order))
            if len(order) < problem.capacity:
                paths.append(path)
        if len(paths) > limit:
            paths = sorted(paths, key=_length_and_lag)[:limit]
            complete = False

    trips = [
        (load, Candidate(order, ready, lag, length))
        for length, lag, load, _, order in sorted(_undominated(closed), key=_lag)
    ]
    return Listing(trips, complete)


def _stops(problem: Problem, oldest: int, waiting: int) -> list[Stop]:
    """Without a capacity, a stop for each location. With one, a stop for each request."""
    problem.budget.spend(work.STOPS_GROUPED, waiting.bit_length())
    unlimited = problem.capacity == problem.size
    groups: dict[object, list[int]] = {}
    for n in members(waiting):
        i = oldest + n
        key = problem.place[i] if unlimited else (problem.place[i], problem.release[i])
        groups.setdefault(key, []).append(i)
    stops: list[Stop] = []
    for group in groups.values():
        bits = [1 << (i - oldest) for i in group]
        if unlimited:
            stops.append((tuple(group), sum(bits), 0))
        else:
            alone = [(i,) for i in group[: problem.capacity]]
            stops += zip(alone, bits, [0, *bits], strict=False)
    return stops


def _undominated(paths: list[Path]) -> list[Path]:
    """Those that no path with the same load and last stop beats in both length and lag."""
    if len(paths) < 2:
        return paths
    least_lag: dict[tuple[int, int], float] = {}
    kept = []
    for path in sorted(paths):
        _, lag, load, last, _ = path
        if lag < least_lag.get((load, last), math.inf):
            least_lag[load, last] = lag
            kept.append(path)
    return kept


def _lag(path: Path) -> float:
    _, lag, _, _, _ = path
    return lag


def _length_and_lag(path: Path) -> float:
    length, lag, _, _, _ = path
    return length + lag
