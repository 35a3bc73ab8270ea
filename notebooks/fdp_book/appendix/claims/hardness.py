"""Appendix B. No run can test NP-hardness; what runs can test are the reductions behind it."""

import random
from collections.abc import Iterator
from functools import cache
from itertools import permutations

import networkx as nx

from fdp.core.model import Instance
from fdp.core.schedule import Schedule
from fdp.core.simulator import simulate
from fdp.dispatch.everyday import Fifo, TakeAll
from fdp.offline import Optimum, optimum
from fdp.reductions import (
    cycle_to_schedule,
    hamiltonian_reduction,
    schedule_to_cycle,
    schedule_to_tour,
    tour_reduction,
    tour_to_schedule,
)
from fdp.speeding import TourBatches
from fdp.speeding.tours import shortest_tour

from ..corrections.speeding import ALPHA, CORNERS, TARGET, star_tours
from ..ledger import Case, Claim
from .speeding import sparse_graph


@cache
def _solved(index: int) -> Optimum:
    """The reduction of a graph from NetworkX's atlas, solved."""
    return optimum(hamiltonian_reduction(nx.graph_atlas(index), 0), time_limit=None)


def _small_graphs() -> Iterator[tuple[nx.Graph, list[tuple[int, ...]], Optimum]]:
    """Every connected graph on three or four vertices, its Hamiltonian cycles, and its optimum."""
    for index in range(4, 19):
        graph = nx.graph_atlas(index)
        if nx.is_connected(graph):
            cycles = [c for c in permutations(graph) if nx.is_path(graph, [*c, c[0]])]
            yield graph, cycles, _solved(index)


def gap(rng: random.Random) -> Iterator[Case]:
    """Every connected graph on three or four vertices, solved exactly, and both translations."""
    for graph, cycles, best in _small_graphs():
        n = len(graph)
        if cycles:
            there = cycle_to_schedule(best.schedule.instance, rng.choice(cycles)).max_flow_time
            yield Case(
                best.upper, n, there <= n and tuple(schedule_to_cycle(best.schedule)) in cycles
            )
        else:
            yield Case(n * n, best.lower)


def factor_apart(rng: random.Random) -> Iterator[Case]:
    """Every pair of a Hamiltonian and another connected graph on three or on four vertices."""
    solved = list(_small_graphs())
    for graph, cycles, yes in solved:
        for other, others_cycles, no in solved:
            if len(graph) == len(other) and cycles and not others_cycles:
                yield Case(len(graph) * yes.upper, no.lower)


def _copies(
    rng: random.Random, capacities: list[int | None]
) -> Iterator[tuple[Instance, int, float, Schedule]]:
    """Reductions of random graphs, with n, the shortest tour's length and that tour's schedule."""
    for _ in range(16):
        n = rng.randint(4, 8)
        c = rng.choice(capacities)
        graph = sparse_graph(rng, n)
        tour = shortest_tour(Instance(graph, 0, [(0, v) for v in graph], capacity=c), exact=True)
        instance = tour_reduction(graph, 0, tour.length, c)
        loads = [[tour.stops[i] for i in load] for load in tour.loads]
        yield instance, n, tour.length, tour_to_schedule(instance, loads)


def there_and_back(rng: random.Random) -> Iterator[Case]:
    """Random graphs: the shortest tour's schedule, and three policies' at random speeds."""
    for instance, n, L, witness in _copies(rng, [None, 2, 3]):
        yield Case(witness.max_flow_time, L)
        for policy in Fifo(), TakeAll(), TourBatches(L, epsilon=4):
            speed = rng.uniform(1, 1.5)
            schedule = simulate(instance, policy, speed)
            yield Case(schedule_to_tour(schedule)[1], speed * (L + schedule.max_flow_time / n))


def _poor_tours(rng: random.Random, capacities: list[int | None]) -> Iterator[Case]:
    for instance, n, L, _ in _copies(rng, capacities):
        order = rng.sample(range(1, n), n - 1)
        c = instance.capacity or n
        loads = [order[first : first + c] for first in range(0, n - 1, c)]
        speed = rng.uniform(1, 1.2)
        schedule = tour_to_schedule(instance, loads, speed)
        excess = schedule_to_tour(schedule)[1] / (speed * L) - 1
        if excess > 0:
            yield Case(excess * n * L, schedule.max_flow_time)


def poor_tsp(rng: random.Random) -> Iterator[Case]:
    """Random tours of random graphs, at speeds that do not make up for their length."""
    return _poor_tours(rng, [None])


def poor_cvrp(rng: random.Random) -> Iterator[Case]:
    """Random tours with a capacity of 2 or 3, at speeds that do not make up for their length."""
    return _poor_tours(rng, [2, 3])


def printed_f(rng: random.Random) -> Iterator[Case]:
    """One schedule that drives stars in the copies of an octagon."""
    schedule = star_tours()
    if schedule.max_flow_time <= (TARGET - ALPHA) * CORNERS * CORNERS:
        yield Case(schedule_to_tour(schedule)[1], TARGET * CORNERS)


_SPEEDING = (
    r"For %s, let the constant $s \ge 1$ be below the best factor for the %s that polynomial "
    r"time allows. At speed $s$, no polynomial algorithm, even offline, always has "
    r"$$\mathrm{wait} \le o(\sqrt{n}) \cdot F^*.$$"
)
_POOR = (
    r"What is checked is the reduction: driving a tour of length $tL$ in every copy gives "
    r"$\mathrm{wait} \ge (t/s - 1)\bar{n}L$."
)
_COPIES = (
    r"Let a graph on $\bar{n}$ vertices have a tour of length at most $L$, and let $\bar{n}$ "
    r"copies of it order in turn, $L$ apart."
)

CLAIMS = [
    Claim(
        "Theorem 1.1a",
        r"For $k = 1$ and $c = \infty$, it is NP-hard to find, offline, a schedule with "
        r"$$\mathrm{wait} \le o(n) \cdot F^*.$$",
        (hamiltonian_reduction,),
        factor_apart,
        "illustrated only",
        "What is checked is the reduction: the optima with and without a Hamiltonian cycle are a "
        "factor $n/2$ apart.",
        summary="Even with hindsight, a good schedule is NP-hard to find.",
        notebook=5,
    ),
    Claim(
        "Theorem 1.5b",
        _SPEEDING % (r"$c = \infty$", "TSP"),
        (tour_reduction,),
        poor_tsp,
        "illustrated only",
        _POOR,
        summary="It stays hard with a little extra speed.",
        notebook=5,
    ),
    Claim(
        "Theorem 1.5c",
        _SPEEDING % ("vehicles with a capacity", "CVRP"),
        (tour_reduction,),
        poor_cvrp,
        "illustrated only",
        _POOR,
        summary="The same holds with a capacity.",
        notebook=5,
    ),
    Claim(
        "Appendix B.1",
        r"Make the instance of B.1 from a connected graph on $\bar{n}$ vertices. If the graph has "
        r"a Hamiltonian cycle, then $$F^* \le \bar{n},$$ and if it has none, then "
        r"$$F^* \ge \bar{n}^2.$$",
        (hamiltonian_reduction, cycle_to_schedule, schedule_to_cycle),
        gap,
        "held as printed",
        summary="The first reduction has short waits exactly if there is a Hamiltonian cycle.",
        notebook=5,
    ),
    Claim(
        "Appendix B.2",
        rf"{_COPIES} Then $F^* \le L$. A schedule at speed $s$ with "
        r"$\mathrm{wait} \le fL$ drives, in some copy, a tour of length "
        r"$$T \le s(1 + f/\bar{n})L.$$",
        (tour_reduction, tour_to_schedule, schedule_to_tour),
        there_and_back,
        "held as corrected",
        r"The preprint has $(s + f/\bar{n})L$.",
        summary="In the second reduction, short waits give away a short tour.",
        notebook=5,
    ),
]

CONTROLS = [
    Claim(
        "Appendix B.2, with the printed bound on f",
        rf"{_COPIES} A schedule at speed $s$ with "
        r"$\mathrm{wait} \le (\alpha - s)\bar{n}L$ drives, in some copy, a tour of length "
        r"$$T \le \alpha L.$$",
        (schedule_to_tour,),
        printed_f,
        "must fail",
        summary="Longer waits give away as short a tour.",
        notebook=5,
    ),
]
