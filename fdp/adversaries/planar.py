"""Appendices C.2 and C.3: two ways to repeat the ladder so that delays add up."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import networkx as nx

from ..core.metrics import Vertex
from ..core.model import Instance, Request
from .base import Adversary, Phase, Step
from .ladder import DEPOT, ladder, paths, releases, vertex

LAST_SEGMENT = 12
"""How many requests come together with the secret one."""


@dataclass(frozen=True)
class _LadderAdversary(Adversary):
    """Each phase begins with the base instance, on the copy of the ladder that `_names` gives."""

    penalty = 1

    @property
    def L(self) -> int:
        """How long the base instance lasts, and the length of its best tour."""
        return 7 * (2 * self.p + 1)

    @abstractmethod
    def _names(self, h: int) -> dict[Vertex, str]:
        """What the ladder's vertices are called in phase h."""

    @cached_property
    def _releases(self) -> list[tuple[int, str]]:
        return releases(self.p)

    def phase(self, h: int) -> Phase:
        start = float(h * self.period)
        name = self._names(h)
        make = tuple.__new__  # twice as quick as Request(...), and a duel makes very many
        requests = [make(Request, (start + time, name[v])) for time, v in self._releases]
        secret = {s: Request(requests[-1].release, self.secret(h, s)) for s in "LR"}
        return Phase(requests[:-LAST_SEGMENT], secret, requests[-LAST_SEGMENT:])

    def secret(self, h: int, leaning: str) -> Vertex:
        return self._names(h)[vertex(self.p, leaning, 4)]

    def read_guess(self, h: int, walk: Sequence[Vertex], stops: Sequence[Vertex]) -> str:
        # Only the left-leaned tour enters "L0.4" from row 0; only the other does from row 1.
        name = self._names(h)
        entry = walk[walk.index(name[vertex(0, "L", 4)]) - 1]
        return "L" if entry in (name[vertex(0, "L", 3)], name[vertex(0, "L", 5)]) else "R"

    def opening(self, h: int, guess: str) -> list[Step]:
        return self._renamed(h, self._steps[guess, guess][:-2])

    def ending(self, h: int, guess: str, leaning: str) -> list[Step]:
        return self._renamed(h, self._steps[guess, leaning][-2:])

    @cached_property
    def _steps(self) -> dict[tuple[str, str], list[Step]]:
        """The trips on the base instance, for each guess and leaning."""
        steps: dict[tuple[str, str], list[Step]] = {}
        for guess, leaning in ("LL", "LR", "RL", "RR"):
            stops = [v for _, v in self._releases]
            stops.insert(-LAST_SEGMENT, vertex(self.p, leaning, 4))
            unserved = {v: n for n, v in enumerate(stops)}
            steps[guess, leaning] = [
                Step((DEPOT, *path, DEPOT), [unserved.pop(v) for v in path if v in unserved])
                for path in paths(self.p, guess, leaning)
            ]
        return steps

    def _renamed(self, h: int, steps: list[Step]) -> list[Step]:
        rename = self._names(h).__getitem__
        return [Step(tuple(map(rename, walk)), requests) for walk, requests in steps]


@dataclass(frozen=True)
class PlanarAdversary(_LadderAdversary):
    """Theorem 1.1b: every policy waits p + 1/2 or more, where hindsight needs at most 17.5.

    The graph is planar, of pathwidth at most 3, and has 15p + 9 vertices: the ladder and p legs.
    Each phase ends with one request on each leg, which leaves no time to catch up.

    Parameters
    ----------
    p : int
        The number of phases, from 2 to 200.
    leanings : str or None
        A letter L or R for each phase, to be played whatever the policy does. By default each
        phase leans against the policy's guess.

    Examples
    --------
    >>> PlanarAdversary(30).forced_flow()
    30.5
    """

    @property
    def period(self) -> int:
        return self.L + self.p

    @property
    def gap(self) -> float:
        return self.p + 14.0

    @cached_property
    def _legs(self) -> list[str]:
        return [f"u{j + 1}" for j in range(self.p)]

    @cached_property
    def _same(self) -> dict[Vertex, str]:
        return {v: v for v in self.board.graph}

    def _names(self, h: int) -> dict[Vertex, str]:
        return self._same

    def _board(self) -> Instance:
        graph = ladder(self.p)
        graph.add_edges_from(((DEPOT, u) for u in self._legs), weight=0.5)
        return Instance(graph, DEPOT, [])

    def phase(self, h: int) -> Phase:
        phase = super().phase(h)
        start = float(h * self.period + self.L)
        phase.after.extend(Request(start + j, u) for j, u in enumerate(self._legs))
        return phase

    def ending(self, h: int, guess: str, leaning: str) -> list[Step]:
        legs = [Step((DEPOT, u, DEPOT), [self.L + j]) for j, u in enumerate(self._legs)]
        return super().ending(h, guess, leaning) + legs


@dataclass(frozen=True)
class SpeedingAdversary(_LadderAdversary):
    """Theorem 1.5a: even at speed 1 + ε, with ε = 1/(20p - 1), every policy waits over 0.3p + 10.

    Hindsight needs at most 17.5 at speed 1. Each phase has a ladder of its own, whose vertices are
    named "L2.4/h". Pass `speed=adversary.speed` to `duel` to give the policy its due.

    Parameters
    ----------
    p : int
        The number of phases, from 2 to 200.
    leanings : str or None
        A letter L or R for each phase, to be played whatever the policy does. By default each
        phase leans against the policy's guess.

    Examples
    --------
    >>> adversary = SpeedingAdversary(30)
    >>> round(1 / adversary.epsilon), round(adversary.forced_flow(adversary.speed), 1)
    (599, 19.1)
    """

    @property
    def epsilon(self) -> float:
        """The extra speed ε that this adversary allows."""
        return 1 / (20 * self.p - 1)

    @property
    def speed(self) -> float:
        """The speed 1 + ε that this adversary is built to beat."""
        return 1 + self.epsilon

    @property
    def period(self) -> int:
        return self.L

    @property
    def gap(self) -> float:
        return math.inf

    @cached_property
    def _copies(self) -> list[dict[Vertex, str]]:
        base = ladder(self.p)
        return [{v: f"{v}/{h}" for v in base} | {DEPOT: DEPOT} for h in range(self.p)]

    def _names(self, h: int) -> dict[Vertex, str]:
        return self._copies[h]

    def _board(self) -> Instance:
        graph = nx.Graph()
        edges = list(ladder(self.p).edges(data=True))
        graph.add_edges_from((n[u], n[v], data) for n in self._copies for u, v, data in edges)
        return Instance(graph, DEPOT, [])
