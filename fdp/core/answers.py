"""Check a policy's answer, and lay it out as trips."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from numbers import Integral, Real
from typing import Any, NamedTuple

from .checks import PolicyError
from .metrics import Metric, Vertex
from .policy import Answer, Drive, State, Wait
from .schedule import first_visits


class Route(NamedTuple):
    """A trip that has no vehicle or start yet. Its lengths are at speed 1."""

    walk: tuple[Vertex, ...]
    requests: list[int]
    reached: list[float]
    """How far into the walk each request is delivered."""
    length: float


def read_answer(state: State, answer: Answer) -> tuple[list[Route], float]:
    """The trips that one vehicle is to make; or none, and the time at which to ask again."""
    if answer is None:
        return [], math.inf
    if isinstance(answer, Wait):
        if not (isinstance(answer.until, Real) and answer.until > state.now):
            raise PolicyError(f"it stalls: {answer} does not name a later time")
        return [], float(answer.until)
    taken: set[int] = set()
    routes = []
    for drive in _drives(answer):
        _check_load(state, drive.requests, taken)
        stops = {int(i): state.waiting[i].location for i in drive.requests}
        walk = state.metric.walk(stops.values()) if drive.walk is None else drive.walk
        routes += lay_out(state.metric, walk, stops)
    return routes, math.inf


def _drives(answer: Any) -> list[Drive]:
    if isinstance(answer, Drive):
        return [answer]
    if not isinstance(answer, Iterable):
        raise PolicyError(f"it answered {answer!r}, not a list of ids, a Drive, a Wait or None")
    items = list(answer)
    return items if all(isinstance(item, Drive) for item in items) else [Drive(items)]


def _check_load(state: State, load: Sequence[int], taken: set[int]) -> None:
    if not hasattr(load, "__len__"):
        raise PolicyError(f"a Drive takes a list of request ids, not {load!r}")
    for i in load:
        if not (type(i) is int or isinstance(i, Integral)):
            raise PolicyError(f"{i!r} is no request id; the ids are the keys of state.waiting")
        if i not in state.waiting:
            raise PolicyError(f"request {i} is not waiting: it is unreleased or already served")
        if i in taken:
            raise PolicyError(f"request {i} is loaded twice")
        taken.add(i)
    if state.capacity and len(load) > state.capacity:
        raise PolicyError(f"it loads {len(load)} requests, over the capacity of {state.capacity}")


def lay_out(metric: Metric, walk: Sequence[Vertex], stops: dict[int, Vertex]) -> list[Route]:
    """Cut a walk into trips at the depot; each request rides the first that reaches its stop."""
    walk = tuple(walk)
    depot = metric.depot
    if not walk or walk[0] != depot or walk[-1] != depot:
        raise PolicyError(f"a walk must start and end at the depot {depot!r}")
    missing: dict[Vertex, list[int]] = {}
    for i, stop in stops.items():
        missing.setdefault(stop, []).append(i)
    routes = []
    first = 0
    while first < len(walk) - 1:
        last = walk.index(depot, first + 1)
        piece = walk[first : last + 1]
        first = last
        try:
            visits, length = first_visits(metric, piece)
        except (KeyError, TypeError):
            raise PolicyError(f"its walk steps off the graph{_gap(metric, piece)}") from None
        requests = [i for v in visits if v in missing for i in missing.pop(v)]
        routes.append(Route(piece, requests, [visits[stops[i]] for i in requests], length))
    if missing:
        stop, ids = next(iter(missing.items()))
        raise PolicyError(f"its walk never visits {stop!r}, where request {ids[0]} is due")
    return routes


def _gap(metric: Metric, walk: Sequence[Vertex]) -> str:
    for u, v in pairwise(walk):
        try:
            metric.edge(u, v)
        except (KeyError, TypeError):
            return f": there is no edge {u!r}-{v!r}"
    return ""
