"""§5."""

import random
from collections.abc import Iterator
from itertools import groupby

import networkx as nx

from fdp.core.metrics import Vertex, point_graph
from fdp.core.model import Instance
from fdp.core.schedule import Schedule
from fdp.core.simulator import simulate
from fdp.core.tolerance import leq
from fdp.core.validator import validate
from fdp.generators import planted, random_tree
from fdp.offline import optimum
from fdp.speeding import TourBatches, cut
from fdp.speeding.tours import shortest_tour, tour_through
from fdp.speeding.tours.guaranteed import christofides, partition

from ..corrections.speeding import RIM, first_round, rim
from ..ledger import Case, Claim


def sparse_graph(rng: random.Random, size: int) -> nx.Graph:
    """A random tree with three more edges; all lengths are whole, or all real."""
    real = rng.random() < 0.5
    graph = random_tree(size, rng.randrange(10**9), lengths=(1, 5), real=real)
    for _ in range(3):
        graph.add_edge(*rng.sample(range(size), 2), weight=rng.randint(1, 5) + real * rng.random())
    return graph


def _days(rng: random.Random, count: int, capacities: list[int | None]) -> Iterator[Schedule]:
    """Optimal schedules, planted ones, and planted ones on stars, where batching saves little."""
    for n in range(count):
        size = rng.randint(4, 12)
        seed = rng.randrange(10**9)
        c = rng.choice(capacities)
        graph = sparse_graph(rng, size)
        k = rng.choice([1, 2, 3, 6])
        if n % 3 == 0:
            requests = [(rng.randint(0, 30), rng.randrange(1, size)) for _ in range(7)]
            instance = Instance(graph, 0, requests, vehicles=min(k, 2), capacity=c)
            yield optimum(instance, time_limit=None).schedule
        elif n % 3 == 1:
            yield planted(graph, 0, rng.randint(5, 12), 24, seed, vehicles=k, capacity=c)
        else:
            yield planted(nx.star_graph(200), 0, 1, 100, seed, vehicles=k, capacity=c)


def _runs(
    rng: random.Random, count: int, exact: bool, capacities: list[int | None]
) -> Iterator[tuple[Schedule, float]]:
    """Validated runs at the required speed, each with its 2γF."""
    for witness in _days(rng, count, capacities):
        instance = witness.instance
        F = witness.max_flow_time
        policy = TourBatches(F, rng.choice([0.25, 0.5, 1, 2]), exact)
        schedule = simulate(instance, policy, policy.required_speed(instance))
        validate(schedule)
        yield schedule, policy.bound(instance) * F


def short_tours(rng: random.Random) -> Iterator[Case]:
    """Exact tours of up to twelve successive requests of planted and optimally solved days."""
    for witness in _days(rng, 45, [None, 1, 2, 4]):
        instance = witness.instance
        F = witness.max_flow_time
        for _ in range(3):
            releases = sorted(release for release, _ in instance.requests)
            run = releases[rng.randrange(len(releases)) :][: rng.randint(1, 12)]
            a = run[0]
            b = run[-1]
            some = instance.replace(requests=[r for r in instance.requests if a <= r.release <= b])
            yield Case(shortest_tour(some, exact=True).length, instance.vehicles * (b - a + 2 * F))


def back_in_time(rng: random.Random) -> Iterator[Case]:
    """Every piece of every window, on planted and optimally solved days, in all three forms."""
    for exact in True, False:
        for schedule, bound in _runs(rng, 18, exact, [None, 1, 2, 4]):
            metric = schedule.instance.metric
            k = schedule.instance.vehicles
            starts = [trip.start for trip in schedule.trips]
            for _, end, tour, pieces in schedule.log:
                free = len(pieces) <= min(k, sum(leq(t, end) and leq(end, t) for t in starts))
                load_of = {i: n for n, load in enumerate(tour.loads) for i in load}
                for piece in pieces:
                    loads = ([tour.stops[i] for i in ids] for _, ids in groupby(piece, load_of.get))
                    length = sum(metric.length(metric.walk(load)) for load in loads)
                    yield Case(length / schedule.speed, bound / 2, free)


def cut_anywhere(rng: random.Random) -> Iterator[Case]:
    """One tour that is cut at a vertex which it only passes."""
    instance = rim()
    away = instance.metric.length(first_round(at_any_vertex=True)) / RIM.required_speed(instance)
    yield Case(away, RIM.bound(instance) / 2 * optimum(instance, time_limit=None).upper)


def _waits(rng: random.Random, exact: bool, capacities: list[int | None]) -> Iterator[Case]:
    for schedule, bound in _runs(rng, 30, exact, capacities):
        alpha = TourBatches(exact=exact).alpha(schedule.instance)
        certified = all(leq(w.tour.length, alpha * w.tour.lower) for w in schedule.log)
        yield Case(schedule.max_flow_time, bound, certified)


def _factor(rng: random.Random, alpha: float, orders: int, capacity: int | None) -> Iterator[Case]:
    """The first tour, before PyVRP shortens it, against the shortest: a village some way off."""
    for away in 3, 0:
        places: dict[Vertex, tuple[float, float]] = {"o": (-away, 0)}
        places |= {v: (rng.random(), rng.random()) for v in range(orders)}
        graph = point_graph(places, "o")
        requests = [(0, v) for v in range(orders)]
        day = Instance(graph, "o", requests, capacity=capacity)
        first = shortest_tour(day, iterations=0)
        yield Case(first.length, alpha * first.lower)
        yield Case(first.length, alpha * shortest_tour(day, exact=True).length)


def exact_tours(rng: random.Random) -> Iterator[Case]:
    r"""Planted and optimally solved days, with and without a capacity, for $\varepsilon$ from 0.25
    to 2."""
    return _waits(rng, True, [None, 1, 2, 4])


def tsp_tours(rng: random.Random) -> Iterator[Case]:
    r"""Christofides' tours against the shortest. Then planted and optimally solved days, for
    $\varepsilon$ from 0.25 to 2."""
    yield from _factor(rng, 1.5, orders=20, capacity=None)
    yield from _waits(rng, False, [None])


def cvrp_tours(rng: random.Random) -> Iterator[Case]:
    r"""Partitioned tours against the shortest. Then planted and optimally solved days with a
    capacity of 1 to 4, for $\varepsilon$ from 0.25 to 2."""
    yield from _factor(rng, 2.5, orders=8, capacity=4)
    yield from _waits(rng, False, [1, 2, 3, 4])


def one_vehicle(rng: random.Random) -> Iterator[Case]:
    r"""Planted days on stars and on sparse graphs, for $\varepsilon$ from 0.25 to 2."""
    for epsilon in (0.25, 0.5, 1, 2) * 2:
        for graph, F in (nx.star_graph(60), 1), (sparse_graph(rng, 8), 8):
            day = planted(graph, 0, F, 30, rng.randrange(10**9)).instance
            policy = TourBatches(F, epsilon, exact=True, one_vehicle=True)
            schedule = simulate(day, policy, 1 + epsilon)
            validate(schedule)
            yield Case(schedule.max_flow_time, 4 * F / epsilon)


_WAIT = (
    r"On any graph with %s and $F \ge F^*$, let Algorithm 2 use %s tours within a factor "
    r"$\alpha$ of the shortest. At speed $\alpha + \varepsilon$ it has "
    r"$$\mathrm{wait} \le (4\alpha + 4)F/\varepsilon.$$"
)
_BACK = (
    r"On any graph with $F \ge F^*$, let $\gamma = (2\alpha + 2)/\varepsilon$, and cut the "
    r"tour of Algorithm 2 %s. There are at most $k$ pieces, and the length $T$ of each, from the "
    r"depot and back, has $$T/(\alpha + \varepsilon) \le \gamma F.$$"
)

CLAIMS = [
    Claim(
        "Theorem 1.4a",
        r"On any graph with any $k$, any $c$ and $F \ge F^*$, let Algorithm 2 use "
        r"shortest tours. At speed $1 + \varepsilon$ it has $$\mathrm{wait} \le 8F/\varepsilon.$$",
        (TourBatches, tour_through),
        exact_tours,
        "held as printed",
        summary="With shortest tours, a little extra speed gives a constant ratio.",
        notebook=4,
    ),
    Claim(
        "Theorem 1.4b",
        _WAIT % (r"any $k$, $c = \infty$", "TSP"),
        (TourBatches, christofides),
        tsp_tours,
        "held as printed",
        r"The code has $\alpha = 1.5$. The preprint takes the best factor that polynomial time "
        "allows, which it notes to be below 1.5.",
        summary="So do quickly found tours with more speed, without a capacity.",
        notebook=4,
    ),
    Claim(
        "Theorem 1.4c",
        _WAIT % ("any $k$, any $c$", "CVRP"),
        (TourBatches, partition),
        cvrp_tours,
        "held as printed",
        r"The code has $\alpha = 2.5$.",
        summary="The same holds with a capacity.",
        notebook=4,
    ),
    Claim(
        "Lemma 5.1",
        r"On any graph with $F \ge F^*$, the length $T$ of the shortest CVRP tour through "
        r"the requests released from time $a$ to time $b$ has $$T \le k(b - a + 2F).$$",
        (shortest_tour,),
        short_tours,
        "held as printed",
        summary="The requests of a window have a short tour.",
        notebook=4,
    ),
    Claim(
        "Section 5 (one vehicle)",
        r"On any graph with $k = 1$ and $F \ge F^*$, serve each window of $2F/\varepsilon$ "
        r"by a shortest tour. At speed $1 + \varepsilon$ this has $$\mathrm{wait} \le "
        r"4F/\varepsilon.$$",
        (TourBatches,),
        one_vehicle,
        "held as printed",
        summary="One vehicle needs only half as long a window.",
        notebook=4,
    ),
    Claim(
        "Lemma 5.2",
        _BACK % "at requests",
        (cut, TourBatches),
        back_in_time,
        "held as corrected",
        "The preprint does not say that a piece must begin and end at a request.",
        summary="Every vehicle is back when the next window ends.",
        notebook=4,
    ),
]

CONTROLS = [
    Claim(
        "Lemma 5.2, cutting at any vertex",
        _BACK % "at any vertex that it passes",
        (cut,),
        cut_anywhere,
        "must fail",
        summary="The tour may be cut at a vertex that it only passes.",
        notebook=4,
    ),
]
