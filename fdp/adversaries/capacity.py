"""Appendix D: with room for two requests, a tree of five vertices is hard enough."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import networkx as nx

from ..core.metrics import Vertex
from ..core.model import Instance, Request
from .base import OTHER, Adversary, Phase, Step

LEAF = {"L": "v2", "R": "v3"}
"""Where the secret request goes: the preprint's v*."""

POSITIONS = {"o": (0, 0), "v1": (1, 0), "v2": (1.8, 0.6), "v3": (1.8, -0.6), "v4": (-1, 0)}


@dataclass(frozen=True)
class CapacityAdversary(Adversary):
    """Theorem 1.3: every policy waits 2p + 1 or more, where hindsight needs at most 10.

    There are 6p² requests. The one at the fork v1 must share its trip with one for the leaf that
    will have an odd number of them, but the last request of the phase decides which leaf that is.

    Parameters
    ----------
    p : int
        The number of phases, from 2 to 200.
    leanings : str or None
        A letter L or R for each phase, to be played whatever the policy does. By default each
        phase leans against the policy's guess.

    Examples
    --------
    >>> CapacityAdversary(30).forced_flow()
    61.0
    """

    penalty = 2

    @property
    def period(self) -> int:
        return 10 * self.p

    @property
    def gap(self) -> float:
        return 2 * self.p + 4.0

    def _board(self) -> Instance:
        graph = nx.Graph()
        graph.add_nodes_from((v, {"pos": at}) for v, at in POSITIONS.items())
        graph.add_edges_from([("o", "v1"), ("v1", "v2"), ("v1", "v3"), ("o", "v4")], weight=1.0)
        return Instance(graph, "o", [], capacity=2)

    def phase(self, h: int) -> Phase:
        p = self.p
        start = float(h * self.period)
        before = [Request(start, v) for v in ("v1", "v2", "v3")]
        for j in range(1, p):
            before += [Request(start + 8 * j - 4, v) for v in ("v2", "v2", "v3", "v3")]
        secret = {s: Request(start + 8 * p - 4, v) for s, v in LEAF.items()}
        after = [r for j in range(p) for r in [Request(start + 8 * p + 2 * j, "v4")] * 2]
        return Phase(before, secret, after)

    def secret(self, h: int, leaning: str) -> Vertex:
        return LEAF[leaning]

    def read_guess(self, h: int, walk: Sequence[Vertex], stops: Sequence[Vertex]) -> str:
        # To pair v1 with v2 suits only v* = v3. To send v1 alone suits neither leaning.
        return "R" if LEAF["L"] in stops else "L"

    def _at_leaf(self, s: str) -> list[int]:
        """The 2p - 1 requests that go to a leaf before the secret one, oldest first."""
        first, pair = (1, 3) if s == "L" else (2, 5)
        return [first, *(pair + 4 * j + n for j in range(self.p - 1) for n in range(2))]

    def opening(self, h: int, guess: str) -> list[Step]:
        even = self._at_leaf(guess)
        odd = self._at_leaf(OTHER[guess])
        steps = [Step(_walk(OTHER[guess]), [0, odd[0]])]
        for n in range(0, len(even) - 1, 2):
            steps.append(Step(_walk(guess), even[n : n + 2]))
            steps.append(Step(_walk(OTHER[guess]), odd[n + 1 : n + 3]))
        return steps

    def ending(self, h: int, guess: str, leaning: str) -> list[Step]:
        secret = 4 * self.p - 1
        last = Step(_walk(guess, leaning), [self._at_leaf(guess)[-1], secret])
        pairs = range(secret + 1, 6 * self.p, 2)
        return [last, *(Step(("o", "v4", "o"), [n, n + 1]) for n in pairs)]


@cache
def _walk(*sides: str) -> tuple[str, ...]:
    """To one leaf and back, or to both."""
    return ("o", "v1", *(v for s in dict.fromkeys(sides) for v in (LEAF[s], "v1")), "o")
