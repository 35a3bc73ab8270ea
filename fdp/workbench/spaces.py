"""The instances among which the search moves. All their numbers are whole."""

import math
from dataclasses import dataclass, field
from random import Random

import networkx as nx

from ..core.metrics import Vertex
from ..core.model import Instance, line

DEPOT = 0
LONGEST = 1000
"""Edges are from 1 to this long. An edge of 1 plays the part of ε."""


@dataclass
class Draft:
    """An instance that is quick to copy and to change. Its vertices are numbers."""

    releases: list[int] = field(default_factory=list)
    locations: list[int] = field(default_factory=list)
    parent: dict[int, int] = field(default_factory=dict)
    length: dict[int, int] = field(default_factory=dict)
    """Of the edge above each vertex. On a given map, this and `parent` stay empty."""

    def copy(self) -> "Draft":
        return Draft([*self.releases], [*self.locations], {**self.parent}, {**self.length})

    def children(self, v: int) -> list[int]:
        return [child for child, parent in self.parent.items() if parent == v]

    def way_up(self, v: int) -> list[int]:
        """The vertices from v to the depot, without the depot."""
        way = []
        while v != DEPOT:
            way.append(v)
            v = self.parent[v]
        return way

    def depth(self, v: int) -> int:
        return sum(self.length[u] for u in self.way_up(v))

    def hang(self, parent: int, length: int) -> int:
        """A new leaf."""
        v = max(self.parent, default=DEPOT) + 1
        self.parent[v] = parent
        self.length[v] = length
        return v

    def split(self, v: int, above: int) -> int:
        """A new vertex on the edge above v, at this distance from v."""
        middle = self.hang(self.parent[v], max(self.length[v] - above, 1))
        self.parent[v] = middle
        self.length[v] = above
        return middle

    def prune(self) -> None:
        """Remove each vertex that is neither a customer nor a fork."""
        spare = [v for v in self.parent if v not in self.locations]
        for v in sorted(spare, key=lambda v: -len(self.way_up(v))):
            children = self.children(v)
            if len(children) == 1:
                self.parent[children[0]] = self.parent[v]
                self.length[children[0]] += self.length[v]
            if len(children) <= 1:
                del self.parent[v], self.length[v]


@dataclass(frozen=True)
class Trees:
    """Any tree. Subclasses restrict where a new customer may be."""

    vehicles: int
    capacity: int | None

    tick = 1.0
    """The time that a draft calls 1."""

    def new_location(self, draft: Draft, length: int, rng: Random) -> int:
        """A new vertex: a leaf at a vertex, a point on an edge, or a leaf at such a point."""
        v = rng.choice([DEPOT, *draft.parent])
        if v == DEPOT or rng.random() < 0.4:
            return draft.hang(v, length)
        above = rng.choice([1, length, rng.randint(1, draft.length[v]), draft.length[v]])
        fork = draft.split(v, min(above, draft.length[v]))
        if rng.random() < 0.3:
            return fork
        return draft.hang(fork, rng.choice([length, draft.length[v]]))

    def twins(self, draft: Draft, places: list[int], rng: Random) -> dict[int, int]:
        """Copy the ways to these places, from the depot or a fork on; each place's copy."""
        top = rng.choice(draft.way_up(places[0]))
        if rng.random() < 0.5 and draft.length[top] > 1:
            draft.split(top, draft.length[top] - 1)
        copy: dict[int, int] = {}
        for place in places:
            way = draft.way_up(place)
            if top in way:
                for v in reversed(way[: way.index(top) + 1]):
                    if v not in copy:
                        parent = draft.parent[v]
                        copy[v] = draft.hang(copy.get(parent, parent), draft.length[v])
        return {v: copy.get(v, v) for v in places}

    def instance(self, draft: Draft) -> Instance:
        name = {v: f"v{n}" for n, v in enumerate(draft.parent, 1)} | {DEPOT: "o"}
        graph = nx.Graph()
        for v, parent in draft.parent.items():
            graph.add_edge(name[parent], name[v], weight=draft.length[v])
        requests = [(float(t), name[v]) for t, v in _in_order(draft)]
        return Instance(graph, "o", requests, vehicles=self.vehicles, capacity=self.capacity)


class Stars(Trees):
    """Every customer has an edge to the depot."""

    def new_location(self, draft: Draft, length: int, rng: Random) -> int:
        return draft.hang(DEPOT, length)

    def twins(self, draft: Draft, places: list[int], rng: Random) -> dict[int, int]:
        return {v: draft.hang(DEPOT, draft.length[v]) for v in places}


class Lines(Trees):
    """At most two paths from the depot."""

    def new_location(self, draft: Draft, length: int, rng: Random) -> int:
        v = rng.choice([DEPOT, *draft.parent])
        children = draft.children(v)
        if len(children) < (2 if v == DEPOT else 1):
            return draft.hang(v, length)
        below = rng.choice(children)
        return draft.split(below, min(length, draft.length[below]))

    def twins(self, draft: Draft, places: list[int], rng: Random) -> dict[int, int]:
        return {v: v for v in places}

    def instance(self, draft: Draft) -> Instance:
        right = draft.children(DEPOT)[0]
        requests = []
        for release, v in _in_order(draft):
            side = 1 if right in draft.way_up(v) else -1
            requests.append((release, side * draft.depth(v)))
        return line(requests, vehicles=self.vehicles, capacity=self.capacity)


class GivenMap:
    """One map, on which only the requests move. Its vertices are numbered from near to far."""

    def __init__(self, board: Instance) -> None:
        depth = board.metric.depth
        self.board = board
        self.vertices: list[Vertex] = sorted((v for v in depth if depth[v]), key=depth.__getitem__)
        if not self.vertices:
            raise ValueError("the map has no vertex away from the depot")
        self.exponent = math.floor(math.log10(depth[self.vertices[-1]])) - 3
        self.tick = 10.0**self.exponent

    def new_location(self, draft: Draft, length: int, rng: Random) -> int:
        """Any vertex; or one of the nearest or farthest; or one close to a customer."""
        size = len(self.vertices)
        how = rng.randrange(4)
        if how == 0 or not draft.locations:
            return rng.randrange(size)
        rank = int((size + 1) ** rng.random()) - 1
        if how == 1:
            return rng.choice([rank, size - 1 - rank])
        customer = self.vertices[rng.choice(draft.locations)]
        away = self.board.metric.matrix([customer], self.vertices)[0]
        return int(away.argsort(kind="stable")[rank])

    def twins(self, draft: Draft, places: list[int], rng: Random) -> dict[int, int]:
        return {v: self.new_location(draft, 1, rng) for v in places}

    def instance(self, draft: Draft) -> Instance:
        requests = [(float(f"{t}e{self.exponent}"), self.vertices[v]) for t, v in _in_order(draft)]
        return self.board.replace(requests=requests)


Space = Trees | GivenMap


def space_of(on: str | Instance, vehicles: int, capacity: int | None) -> Space:
    if isinstance(on, Instance):
        board = Instance(on.graph, on.depot, [], weight=on.weight)
        return GivenMap(board.replace(vehicles=vehicles, capacity=capacity))
    shapes = {"tree": Trees, "line": Lines, "star": Stars}
    if not isinstance(on, str) or on not in shapes:
        raise ValueError(f"on must be 'tree', 'line', 'star' or an Instance, not {on!r:.60}")
    return shapes[on](vehicles, capacity)


def _in_order(draft: Draft) -> list[tuple[int, int]]:
    return sorted(zip(draft.releases, draft.locations, strict=True), key=lambda pair: pair[0])
