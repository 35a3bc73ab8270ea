"""The problem (§2): a graph with a depot, a fleet, and requests that arrive over time."""

import copy
import math
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from functools import cached_property
from itertools import pairwise
from operator import itemgetter
from typing import Any, NamedTuple

import networkx as nx

from .checks import number, whole
from .metrics import Tree, Vertex, metric_of
from .metrics.edges import graph_from_edges, one_way
from .summary import count, html_summary
from .tolerance import TOLERANCE, leq

MAX_VEHICLES = 1_000_000
MAX_BLUR = 0.01
"""The share of the longest drive from the depot that the tolerance may reach without a warning."""


class Request(NamedTuple):
    """An order that is ready at the depot at time `release`, for the vertex `location`.

    Parameters
    ----------
    release : float
        When the order is ready.
    location : vertex
        Where it is to go.

    Examples
    --------
    >>> Request(2.5, "a").location
    'a'
    """

    release: float
    location: Vertex


class Instance:
    """An instance of the food delivery problem (§2).

    Parameters
    ----------
    graph : networkx.Graph or list of edges
        The map: any NetworkX graph, or edges (u, v, length). One-way streets are read as two-way,
        and of parallel edges the shortest counts.
    depot : vertex
        The restaurant, where every trip starts and ends.
    requests : iterable of (release, location)
        The orders, in any order.
    vehicles : int, default 1
        The size k of the fleet, at most 1,000,000.
    capacity : int, optional
        The most requests that one trip may carry. None sets no limit.
    weight : str or None, default "weight"
        The edge attribute that holds driving times. With None, or in a graph without numbers on its
        edges, all are 1.
    placed : iterable of float, optional
        Advance notice: for each request, the time from which a policy knows of it, at or before its
        release. A negative time means that it is known from the start. Waits still count from the
        release, so the optimum does not depend on this.

    Attributes
    ----------
    metric : Metric
        Distances and shortest paths: `distance(u, v)`, `path(u, v)`, and `depth[v]` from the depot.

    Raises
    ------
    ValueError
        If a number is out of range, or the depot cannot reach a location.

    Examples
    --------
    >>> Instance([("o", "s", 4), ("s", "a", 1)], "o", [(0, "a"), (1.5, "s")], vehicles=2)
    Instance(2 requests, a tree of 3 vertices, 2 vehicles, no capacity limit)
    """

    placed: list[float] | None = None

    def __init__(
        self,
        graph: nx.Graph | Iterable[Sequence[object]],
        depot: Vertex,
        requests: Iterable[tuple[float, Vertex]],
        *,
        vehicles: int = 1,
        capacity: float | None = None,
        weight: Hashable = "weight",
        placed: Iterable[float] | None = None,
    ) -> None:
        if not isinstance(graph, nx.Graph):
            graph = graph_from_edges(graph, weight)
        if depot not in graph:
            raise ValueError(f"the depot {depot!r} {_unknown(graph, depot)}")
        self.graph: nx.Graph = graph
        self.depot = depot
        self.weight = weight
        self._set_fleet(vehicles, capacity)
        self.metric = metric_of(graph, depot, weight)
        self.requests = self._checked(requests)
        self.placed = _placement_times(placed, self.requests)

    def _set_fleet(self, vehicles: int, capacity: float | None) -> None:
        self.vehicles = whole(vehicles, "vehicles", most=MAX_VEHICLES)
        self.capacity = None if capacity in (None, math.inf) else whole(capacity, "capacity")

    def _checked(self, requests: Iterable[Any]) -> list[Request]:
        if not isinstance(requests, Iterable):
            raise ValueError(f"requests must be (release, location) pairs, not {requests!r}")
        checked = []
        reachable = self.metric.depth
        for i, request in enumerate(requests):
            try:
                release, location = request
                known = location in reachable
            except (TypeError, ValueError):
                raise ValueError(
                    f"request {i} must be a pair (release, location), not {request!r}"
                ) from None
            if not known:
                cause = _unknown(self.graph, location)
                raise ValueError(f"the location {location!r} of request {i} {cause}")
            if not (type(release) is float and 0 <= release < math.inf):
                request = Request(number(release, f"the release time of request {i}"), location)
            checked.append(request if type(request) is Request else Request(release, location))
        _warn_if_too_late(checked, reachable)
        return checked

    def replace(self, **changes: Any) -> "Instance":
        """A copy on the same graph, with other `requests`, `placed`, `vehicles` or `capacity`.

        Other requests come without notice, unless `placed` is given with them.

        Parameters
        ----------
        **changes
            New values for `requests`, `placed`, `vehicles` or `capacity`.

        Returns
        -------
        Instance

        Raises
        ------
        ValueError
            If a value is invalid, or another name is given.

        Examples
        --------
        >>> line([(0, 3)]).replace(vehicles=2).vehicles
        2
        """
        unknown = changes.keys() - {"requests", "placed", "vehicles", "capacity"}
        if unknown:
            raise ValueError(
                f"only placed, requests, vehicles and capacity can change, not {min(unknown)}"
            )
        other = copy.copy(self)
        other._set_fleet(
            changes.get("vehicles", self.vehicles), changes.get("capacity", self.capacity)
        )
        if "requests" in changes:
            other.requests = self._checked(changes["requests"])
        if "placed" in changes or other.requests != self.requests:
            other.placed = _placement_times(changes.get("placed"), other.requests)
        return other

    @property
    def is_tree(self) -> bool:
        """Whether the part of the graph that the depot can reach is a tree."""
        return isinstance(self.metric, Tree)

    @cached_property
    def directed(self) -> nx.DiGraph | None:
        """The driving times with their directions, if the direction matters anywhere."""
        return one_way(self.graph, self.weight)

    def spanning_tree(self) -> "Instance":
        """The same requests and fleet on a tree of shortest paths from the depot.

        Every customer stays as far from the depot as before, and a schedule for the tree is one for
        the graph too. The way between two customers may grow, and with it the optimum.

        Returns
        -------
        Instance

        Examples
        --------
        >>> Instance(nx.cycle_graph(5), 0, [(0, 2)]).spanning_tree().is_tree
        True
        """
        metric = self.metric
        tree = nx.Graph(**self.graph.graph)
        tree.add_nodes_from((v, self.graph.nodes[v]) for v in metric.depth)
        for v, parent in metric.parents().items():
            tree.add_edge(parent, v, weight=metric.edge(parent, v))
        return Instance(
            tree,
            self.depot,
            self.requests,
            vehicles=self.vehicles,
            capacity=self.capacity,
            placed=self.placed,
        )

    def _facts(self) -> dict[str, object]:
        size = count(len(self.metric.depth), "vertex", "vertices")
        limit = f"capacity {self.capacity}" if self.capacity else "no capacity limit"
        requests = count(len(self.requests), "request")
        if self.placed:
            requests += " with notice"
        return {
            "requests": requests,
            "map": f"a {'tree' if self.is_tree else 'graph'} of {size}",
            "fleet": f"{count(self.vehicles, 'vehicle')}, {limit}",
        }

    def __repr__(self) -> str:
        return f"Instance({', '.join(map(str, self._facts().values()))})"

    def _repr_html_(self) -> str:
        facts = self._facts() | {"depot": self.depot}
        if self.requests:
            releases = [release for release, _ in self.requests]
            farthest = max(self.metric.depth[v] for _, v in self.requests)
            facts["released"] = f"from {min(releases):g} to {max(releases):g}"
            facts["farthest customer"] = f"{farthest:g} from the depot"
        return html_summary("Instance", facts)


def line(
    requests: Iterable[tuple[float, float]],
    vehicles: int = 1,
    capacity: int | None = None,
    *,
    placed: Iterable[float] | None = None,
) -> Instance:
    """An instance on the number line, with the depot at 0. Each vertex is named by its position.

    Parameters
    ----------
    requests : iterable of (release, position)
        The orders. A position may be negative.
    vehicles : int, default 1
        The size of the fleet.
    capacity : int, optional
        The most requests that one trip may carry. None sets no limit.
    placed : iterable of float, optional
        Advance notice, as for `Instance`.

    Returns
    -------
    Instance

    Raises
    ------
    ValueError
        If a request is no pair of finite numbers, or a release is negative.

    Examples
    --------
    >>> line([(0, 3), (1, -2.5)]).metric.distance(3, -2.5)
    5.5
    """
    if not isinstance(requests, Iterable):
        raise ValueError(f"requests must be (release, position) pairs, not {requests!r}")
    pairs = []
    for i, request in enumerate(requests):
        try:
            release, given = request
        except (TypeError, ValueError):
            raise ValueError(
                f"request {i} must be a pair (release, position), not {request!r}"
            ) from None
        position = number(given, f"the position of request {i}", signed=True)
        pairs.append((release, int(position) if position.is_integer() else position))
    positions = sorted({0, *(position for _, position in pairs)})
    graph = graph_from_edges([(a, b, b - a) for a, b in pairwise(positions)], "weight")
    graph.add_nodes_from((position, {"pos": (position, 0)}) for position in positions)
    return Instance(graph, 0, pairs, vehicles=vehicles, capacity=capacity, placed=placed)


def _warn_if_too_late(requests: list[Request], depth: Mapping[Vertex, float]) -> None:
    """Every guarantee is a multiple of the optimum, which is at least the farthest drive."""
    latest = max(map(itemgetter(0), requests), default=0.0)
    if any(MAX_BLUR * depth[v] >= TOLERANCE * latest for _, v in requests):
        return
    farthest = max((depth[v] for _, v in requests), default=0.0)
    if farthest > 0:
        warnings.warn(
            f"near the release time {latest:g}, times less than {TOLERANCE * latest:.2g} apart "
            f"count as equal, and the farthest customer is only {farthest:g} away: waits may be "
            "wrong and guarantees may fail. Give releases and driving times in the same unit, "
            "count the releases from the first one, and split the instance at long silences",
            stacklevel=4,
        )


def _placement_times(placed: object, requests: list[Request]) -> list[float] | None:
    if placed is None:
        return None
    if isinstance(placed, str | Mapping | Set) or not isinstance(placed, Iterable):
        raise ValueError(f"placed must list a time for each request, not be {placed!r:.60}")
    times = [number(t, f"placed[{i}]", signed=True) for i, t in enumerate(placed)]
    if len(times) != len(requests):
        raise ValueError(
            f"placed has {count(len(times), 'time')} for {count(len(requests), 'request')}"
        )
    for i, (time, (release, _)) in enumerate(zip(times, requests, strict=True)):
        if not leq(time, release):
            raise ValueError(f"request {i} is placed at {time!r}, after its release at {release!r}")
        times[i] = min(time, release)
    return times


def _unknown(graph: nx.Graph, v: Vertex) -> str:
    """Why `v` will not do as a vertex."""
    if v in graph:
        return "is unreachable: no path joins it to the depot"
    hint = f" (but the string {str(v)!r} is)" if str(v) in graph else ""
    return f"is not a vertex of the graph{hint}"
