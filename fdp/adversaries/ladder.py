"""The base instance of Appendix C.1: a ladder that has one best tour for each leaning.

The preprint's v^{is}_j is named "L2.4" for i = 2, s = L and j = 4. Row 0 belongs to both sides,
so its vertices are "0.1" and so on, except that it has two middles, "L0.4" and "R0.4".
"""

from itertools import pairwise

import networkx as nx

from .._moved import on_demand
from .base import OTHER

__getattr__ = on_demand(__name__)  # released names that are now in fdp_book

DEPOT = "o"


def vertex(i: int, s: str, j: int) -> str:
    return f"0.{j}" if i == 0 and j != 4 else f"{s}{i}.{j}"


def P(i: int, s: str) -> list[str]:
    """Row i of side s, through its own middle.

    >>> P(1, "L")
    ['L1.1', 'L1.2', 'L1.3', 'L1.4', 'L1.5', 'L1.6', 'L1.7']
    """
    return [vertex(i, s, j) for j in range(1, 8)]


def Q(i: int, s: str) -> list[str]:
    """Row i of side s, through the middle of the row before.

    >>> Q(1, "L")
    ['L1.1', 'L1.2', 'L1.3', 'L0.4', 'L1.5', 'L1.6', 'L1.7']
    """
    return [vertex(i - (j == 4), s, j) for j in range(1, 8)]


def ladder(p: int) -> nx.Graph:
    """The graph, with 14p + 9 vertices. Depot edges have length 1/2, and path edges 1."""
    graph = nx.Graph()
    for s in "LR":
        for path in [P(i, s) for i in range(p + 1)] + [Q(i, s) for i in range(1, p + 1)]:
            graph.add_edges_from([(DEPOT, path[0]), (DEPOT, path[-1])], weight=0.5)
            graph.add_edges_from(pairwise(path), weight=1.0)
    return graph


def releases(p: int) -> list[tuple[int, str]]:
    """The requests of both leanings: each row at the start of its segment, less the last middles.

    The telling request, at "L0.4", comes first.
    """
    times = {vertex(0, "L", 4): 0}
    for i in range(p + 1):
        times |= dict.fromkeys(P(i, "L") + P(i, "R"), max(0, 7 * (2 * i - 1)))
    del times[vertex(p, "L", 4)], times[vertex(p, "R", 4)]
    return [(time, v) for v, time in times.items()]


def paths(p: int, guess: str, leaning: str) -> list[list[str]]:
    """The trips of Lemma C.1 for the leaning `guess`, in order, each without the depot.

    If the leaning turns out otherwise, the last Q makes a detour of 2 for the secret request.
    """
    trips = [P(0, guess)]
    for i in range(1, p + 1):
        trips += [Q(i, OTHER[guess]), P(i, guess)]
    if guess != leaning:
        trips[-2][5:5] = [vertex(p, leaning, 4), vertex(p, leaning, 5)]
    return trips
