"""Appendices C and D: what no online policy can do.

No finite test covers every policy. These checks play the strongest ones that we know, and let a
solver or brute force confirm the step on which each proof rests: a wrong guess costs time.
"""

import random
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations_with_replacement

import networkx as nx
import numpy as np

from fdp.adversaries import (
    Adversary,
    CapacityAdversary,
    Duel,
    PlanarAdversary,
    SpeedingAdversary,
    duel,
)
from fdp.adversaries.base import OTHER
from fdp.adversaries.ladder import DEPOT, ladder, paths, vertex
from fdp.core.metrics import Vertex
from fdp.core.policy import Policy
from fdp.core.validator import validate
from fdp.dispatch.everyday import Fifo, TakeAll

from ...shared.analysis import path_decomposition
from ...shared.guesser import Guesser
from ..ledger import Case, Claim

Edge = frozenset[str]

INFEASIBLE = 2
"""The status with which SciPy reports that."""


def shortest_cover(
    p: int,
    leaning: str,
    using: Iterable[Edge] = (),
    not_all: Iterable[Edge] = (),
    at_most: float = np.inf,
) -> tuple[float, dict[Edge, int]]:
    """The exact length of the shortest tour of the base instance, and how often it takes each edge.

    The tour must take every edge of `using`, and leave out some edge of `not_all` if that has any.
    If there is none of length `at_most`, the length is infinite; that is quicker to find out.
    The integer programme has a first and a second copy of each edge, and half of each degree.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp

    graph = ladder(p)
    spare = vertex(p, OTHER[leaning], 4)
    edges = list(map(frozenset, graph.edges))
    using = set(using)
    not_all = set(not_all)
    m = len(edges)
    n = len(graph)
    touches = np.array([[v in edge for edge in edges] for v in graph], dtype=float)
    rules = [
        LinearConstraint(np.hstack([touches, touches, -2 * np.eye(n)]), 0, 0),
        LinearConstraint(np.hstack([np.eye(m), -np.eye(m), np.zeros((m, n))]), 0),
    ]
    if not_all:
        rules.append(
            LinearConstraint([e in not_all for e in edges] + [0] * (m + n), ub=len(not_all) - 1)
        )
    lengths = [length for *_, length in graph.edges(data="weight")]
    rules.append(LinearConstraint(lengths * 2 + [0] * n, ub=at_most))
    least = [e in using for e in edges] + [0] * m + [v != spare for v in graph]
    bounds = Bounds(least, [1] * (2 * m) + [m] * n)
    while True:
        best = milp(lengths * 2 + [0] * n, integrality=1, bounds=bounds, constraints=rules)
        if best.status == INFEASIBLE:
            return np.inf, {}
        counts = np.rint(best.x[:m] + best.x[m : 2 * m])
        tour = {edge: int(count) for edge, count in zip(edges, counts, strict=True) if count}
        parts = list(nx.connected_components(nx.Graph(map(tuple, tour))))
        if len(parts) == 1:
            return float(counts @ lengths), tour
        for part in parts:  # a piece that is cut off must be entered and left
            rules.append(LinearConstraint([len(e & part) == 1 for e in edges] * 2 + [0] * n, 2))


def pairing_cost(p: int, secret: str, partner: str | None) -> float:
    """The least driving for a phase's requests below v1, if the one at v1 rides with `partner`.

    Every way to split the others into trips of one or two is tried.
    """
    metric = CapacityAdversary(p).board.metric
    loads = [load for n in (1, 2) for load in combinations_with_replacement(("v2", "v3"), n)]

    @cache
    def least(at_v2: int, at_v3: int) -> float:
        rests = {load: (at_v2 - load.count("v2"), at_v3 - load.count("v3")) for load in loads}
        costs = (
            metric.length(metric.walk(load)) + least(*rest)
            for load, rest in rests.items()
            if min(rest) >= 0
        )
        return min(costs, default=0.0)

    first = metric.length(metric.walk(["v1", partner or "v1"]))
    return first + least(*(2 * p - 1 + (v == secret) - (v == partner) for v in ("v2", "v3")))


def _width(graph: nx.Graph, bags: Sequence[set[str]]) -> float:
    """The width of a path decomposition; infinite if the bags are none."""
    homes = {v: [n for n, bag in enumerate(bags) if v in bag] for v in graph}
    unbroken = all(at and at[-1] - at[0] == len(at) - 1 for at in homes.values())
    covered = all(set(homes[u]) & set(homes[v]) for u, v in graph.edges)
    return max(map(len, bags)) - 1 if unbroken and covered else np.inf


def _duels(adversary: Adversary, rng: random.Random, speed: float = 1) -> Iterator[Duel]:
    guesses = ["".join(rng.choices("LR?", odds, k=adversary.p)) for odds in ((1, 1, 0), (4, 4, 1))]
    policies: list[Policy] = [Guesser(adversary, letters) for letters in (None, *guesses)]
    if adversary.p <= 10:
        policies += [Fifo(), TakeAll()]
    for policy in policies:
        result = duel(adversary, policy, speed)
        validate(result.schedule)
        yield result


def _ratio(result: Duel) -> float:
    """At most the policy's ratio to the optimum, since the witness is at least the optimum."""
    return result.schedule.max_flow_time / result.witness.max_flow_time


def planar_ratio(rng: random.Random) -> Iterator[Case]:
    """Three guessing policies up to $p = 20$, and `Fifo` and `TakeAll` for small $p$. Each graph is
    checked for its size, planarity and width."""
    for p in (2, 5, 20):
        adversary = PlanarAdversary(p)
        graph = adversary.board.graph
        bags = path_decomposition(p) + [{DEPOT, f"u{j + 1}"} for j in range(p)]
        narrow = nx.is_planar(graph) and _width(graph, bags) == 3 and len(graph) == 15 * p + 9
        for result in _duels(adversary, rng):
            yield Case((p + 0.5) / 17.5, _ratio(result), narrow)


def capacity_ratio(rng: random.Random) -> Iterator[Case]:
    """Three guessing policies up to $p = 25$, and `Fifo` and `TakeAll` for small $p$."""
    for p in (2, 5, 10, 25):
        for result in _duels(CapacityAdversary(p), rng):
            instance = result.instance
            small = instance.is_tree and len(instance.graph) == 5 and instance.capacity == 2
            yield Case(
                (2 * p + 1) / 10, _ratio(result), small and len(instance.requests) == 6 * p * p
            )


def speeding_ratio(rng: random.Random) -> Iterator[Case]:
    """Three guessing policies up to $p = 30$, and `Fifo` and `TakeAll` for small $p$."""
    for adversary in map(SpeedingAdversary, (2, 5, 30)):
        for result in _duels(adversary, rng, adversary.speed):
            yield Case((0.3 * adversary.p + 10) / 17.5, _ratio(result))


def base_schedule(_: random.Random) -> Iterator[Case]:
    """The schedule of the proof, validated, for both leanings and $p$ from 2 to 10."""
    for adversary in map(SpeedingAdversary, range(2, 11)):  # a phase is the base instance
        for s in "LR":
            schedule = adversary.one_phase(s, s)
            validate(schedule)
            end = schedule.trips[-1].start + schedule.durations[-1]
            yield Case(schedule.max_flow_time, 17.5, end == 7 * (2 * adversary.p + 1))


def _unique_tour(leaning: str) -> Iterator[Case]:
    for p in (2, 3):
        walks = ([DEPOT, *path, DEPOT] for path in paths(p, leaning, leaning))
        edges = {frozenset(edge): 1 for walk in walks for edge in nx.utils.pairwise(walk)}
        L = 7 * (2 * p + 1)
        length, tour = shortest_cover(p, leaning, at_most=L)
        other, _ = shortest_cover(p, leaning, not_all=edges, at_most=L)
        yield Case(length, L, tour == edges and length == L < other)


def left_tour(_: random.Random) -> Iterator[Case]:
    """For $p = 2$ and 3, an integer programme finds the best tour, and no other as short."""
    return _unique_tour("L")


def right_tour(_: random.Random) -> Iterator[Case]:
    """For $p = 2$ and 3, an integer programme finds the best tour, and no other as short."""
    return _unique_tour("R")


def forced_wait(rng: random.Random) -> Iterator[Case]:
    """Duels with five policies for $p = 3$ and 6, and with three for $p = 20$. Also, for $p = 2$
    and each way into the vertex that the adversary watches, an integer programme finds the shortest
    tour for the adversary's answer: it is always 2 too long."""
    for adversary in map(PlanarAdversary, (3, 6, 20)):
        forced = adversary.forced_flow()
        for result in _duels(adversary, rng):
            yield Case(forced, result.schedule.max_flow_time, forced == adversary.p + 0.5)
    adversary = PlanarAdversary(2)
    telling = vertex(0, "L", 4)
    for entry in adversary.board.graph[telling]:
        walk: list[Vertex] = [entry, telling]
        leaning = OTHER[adversary.read_guess(0, walk, [telling])]
        length, _ = shortest_cover(adversary.p, leaning, using=[frozenset((entry, telling))])
        yield Case(adversary.L + 1, length, length == adversary.L + 2)


def pairings(_: random.Random) -> Iterator[Case]:
    """For $p$ from 2 to 8 and both $v^*$: the offline schedule, and brute force over pairings."""
    for p in range(2, 9):
        for s, secret, right in (("L", "v2", "v3"), ("R", "v3", "v2")):
            schedule = CapacityAdversary(p).one_phase(s, s)
            validate(schedule)
            costs = [pairing_cost(p, secret, partner) for partner in (right, secret, None)]
            yield Case(schedule.max_flow_time, 16, costs == [8 * p, 8 * p + 2, 8 * p + 2])


def blind_adversary(_: random.Random) -> Iterator[Case]:
    """An adversary that always leans left, against a policy that always guesses left."""
    adversary = PlanarAdversary(20, leanings="L" * 20)
    yield Case(20.5, duel(adversary, Guesser(adversary)).schedule.max_flow_time)


_TOUR = (
    r"For $p \ge 2$, the shortest tour of the %s-leaned base instance has the length "
    "$$T = 7(2p+1).$$ It is unique: one trip down each column, and each bends %s."
)
_EXPLICIT = "The preprint states %s. The constants are ours, for its construction."

CLAIMS = [
    Claim(
        "Theorem 1.1b",
        r"For $k = 1$, $c = \infty$ and each $p \ge 2$, there is a planar graph of pathwidth at "
        r"most 3 with $n = 15p + 9$, on which every deterministic policy has, for some requests, "
        r"$$\mathrm{wait} / F^* \ge (p + 1/2)/17.5.$$",
        (PlanarAdversary, duel, path_decomposition),
        planar_ratio,
        "illustrated only",
        _EXPLICIT % "that no ratio of $o(n)$ is possible",
        summary="No policy has one constant ratio on all planar graphs.",
        notebook=6,
    ),
    Claim(
        "Theorem 1.3",
        r"For $k = 1$ and $c = 2$, there is a tree with $n = 5$ on which every deterministic "
        r"policy has, for each $p \ge 2$ and some $|R| = 6p^2$ requests, "
        r"$$\mathrm{wait} / F^* \ge (2p + 1)/10.$$",
        (CapacityAdversary, duel),
        capacity_ratio,
        "illustrated only",
        _EXPLICIT % r"that no ratio of $o(\sqrt{|R|})$ is possible",
        summary="With capacity 2, no policy has a constant ratio on a tree of five vertices.",
        notebook=6,
    ),
    Claim(
        "Theorem 1.5a",
        r"For $k = 1$, $c = \infty$, each $p \ge 2$ and $\varepsilon = 1/(20p - 1)$, there is a "
        r"graph on which every deterministic policy at speed $1 + \varepsilon$ has, for some "
        r"requests, $$\mathrm{wait} / F^* \ge (0.3p + 10)/17.5.$$",
        (SpeedingAdversary, duel),
        speeding_ratio,
        "illustrated only",
        _EXPLICIT % r"that no ratio of $o(1/\varepsilon)$ is possible",
        summary=r"At speed $1 + \varepsilon$, some graphs force a ratio of order $1/\varepsilon$.",
        notebook=6,
    ),
    Claim(
        "Lemma C.1",
        r"For $p \ge 2$ and either leaning, the base instance has a schedule whose trips end by "
        r"$7(2p+1)$, and in which $$\mathrm{wait} \le 17.5.$$",
        (paths, Adversary.one_phase),
        base_schedule,
        "held as printed",
        "The preprint states $O(1)$. The requests are those that its text describes; its formula "
        "for them has typos.",
        summary="With hindsight, the base instance has short waits.",
        notebook=6,
    ),
    Claim(
        "Lemma C.2",
        _TOUR % ("left", "left"),
        (ladder, paths),
        left_tour,
        "held as printed",
        summary="The left-leaned base instance has only one shortest tour.",
        notebook=6,
    ),
    Claim(
        "Lemma C.3",
        _TOUR % ("right", "right"),
        (ladder, paths),
        right_tour,
        "held as printed",
        summary="So has the right-leaned one.",
        notebook=6,
    ),
    Claim(
        "Lemma C.4",
        "For every deterministic policy, the $p$ phases of the instance of C.2 can be leaned so "
        r"that $$\mathrm{wait} \ge p + 1/2.$$",
        (PlanarAdversary, Adversary.forced_flow),
        forced_wait,
        "illustrated only",
        _EXPLICIT % "$p - O(1)$",
        summary="Wrong guesses add up to a long wait.",
        notebook=6,
    ),
    Claim(
        "Appendix D",
        r"For $p \ge 2$, the instance of Appendix D has $$F^* \le 16.$$ The requests of a "
        "phase at $v_1$, $v_2$ and $v_3$ take $8p$ to serve if the one at $v_1$ shares its trip "
        "with one for the leaf other than $v^*$, and at least $8p + 2$ otherwise.",
        (Adversary.one_phase,),
        pairings,
        "held as printed",
        summary="On the small tree, hindsight has short waits and a wrong pairing costs 2.",
        notebook=6,
    ),
]

CONTROLS = [
    Claim(
        "Lemma C.4 with fixed leanings",
        "An adversary that fixes the leanings without watching the policy also forces "
        r"$$\mathrm{wait} \ge p + 1/2.$$",
        (PlanarAdversary, Guesser),
        blind_adversary,
        "must fail",
        "This variant is ours.",
        summary="The adversary need not watch the policy.",
        notebook=6,
    ),
]
