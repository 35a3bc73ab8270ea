"""Theorem E of notebook 09: no policy on trees has a ratio below 3. This is not in the paper."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import networkx as nx

from ..core.checks import number, whole
from ..core.model import Instance, Request
from .base import MAX_P, Step
from .game import Game

STOP = {"a": 1, "b": 2, "c": 3, "C": 3, "d": 4, "D": 4}
"""How far along its phase's path each request goes. C and D are the proof's c' and d'."""

ROWS = {
    "abcC": ("1", ["ab", "cC"]),
    "abc": ("2", ["a", "bc"]),
    "abcdD": ("3", ["a", "bc", "dD"]),
    "abcd": ("4", ["ab", "cd"]),
}
"""For what a phase releases on its path: the row of the proof's table, and the offline trips."""


@dataclass(frozen=True)
class TreeAdversary:
    """Every policy with one vehicle waits 3 or more, where hindsight needs at most 1 + 9/p.

    There are 3p + 2 phases of length 8. Phase h has a path (h, 1) to (h, 4), and 8p leaves from
    (h, 5) on; each edge is 1/2p long. Requests at the leaves leave the vehicle no time to spare,
    and those on the path are chosen so that the policy drives 1/p more than it has to.

    Parameters
    ----------
    p : int
        The size, from 2 to 200.

    Examples
    --------
    >>> import fdp
    >>> result = fdp.duel(TreeAdversary(10), fdp.SlidingBundles())
    >>> result.schedule.max_flow_time >= 3, result.witness.max_flow_time <= 1.9
    (True, True)
    """

    p: int
    period = 8

    def __post_init__(self) -> None:
        object.__setattr__(self, "p", whole(self.p, "p", least=2, most=MAX_P))

    @property
    def phases(self) -> int:
        """How many phases there are."""
        return 3 * self.p + 2

    @cached_property
    def board(self) -> Instance:
        """The tree and the vehicle, without requests. All duels of this adversary share it."""
        graph = nx.Graph()
        for h in range(self.phases):
            edges = [*pairwise(["o", (h, 1), (h, 2), (h, 3), (h, 4)])]
            edges += [("o", (h, j)) for j in range(5, 8 * self.p + 5)]
            graph.add_edges_from(edges, weight=0.5 / self.p)
        return Instance(graph, "o", [])

    def __call__(self, game: Game) -> Iterator[float]:
        """Play `game`: in each phase, look at the times 0 to 4, and fill the rest with leaves."""
        p = self.p
        for h in range(self.phases):
            names: dict[int, str] = {}
            earlier_trips = len(game.trips)
            for time in range(5):
                yield 8 * h + time
                trips = game.trips[earlier_trips:]
                loads = [{names[i] for i in trip.requests if i in names} for trip in trips]
                name = reply(time, loads)
                if name:
                    names[game.release(game.now, (h, STOP[name]))] = name
                leaves = range(time * p, (time + 1) * p)
                if time == 4:
                    row, offline = ROWS["".join(names.values())]
                    game.leanings += row
                    w = sum(STOP[load[-1]] for load in offline)
                    leaves = range(4 * p, 8 * p - w)
                for n in leaves:
                    game.release(8 * h + n / p, (h, n + 5))

    def plan(self, requests: Sequence[Request], leanings: str) -> Iterator[Step]:
        """The offline trips for these `requests` and `leanings` (rows), as they become ready."""
        path = iter([i for i, (_, v) in enumerate(requests) if on_path(v)])
        offline = (load for row in leanings for load in dict(ROWS.values())[row])
        loads = [[next(path) for _ in load] for load in offline]
        loads += [[i] for i, (_, v) in enumerate(requests) if not on_path(v)]
        for load in sorted(loads, key=max):
            yield Step(self.board.metric.walk([requests[load[-1]].location]), load)

    def forced_flow(self, speed: float = 1) -> float:
        """A proven bound: at this `speed`, every policy has so long a wait. At speed 1 it is 3."""
        speed = number(speed, "speed", positive=True)
        end = self.period * self.phases
        return max(0.0, min(3.0, (end + 3) / speed - end))


def on_path(vertex: Any) -> bool:
    return bool(vertex[1] <= STOP["d"])


def reply(time: int, loads: list[set[str]]) -> str:
    """The request for the path at a time from 0 to 4, if any, given the loads that have left."""
    if time < 3:
        return "abc"[time]
    if time == 3:
        if any(load >= {"a", "c"} for load in loads):
            return "C"
        return "d" if {"a"} in loads else ""
    return "D" if any(load >= {"b", "d"} for load in loads) else ""
