"""§4."""

import math
import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, combinations_with_replacement, islice

import networkx as nx

from fdp.core.batches import Intervals, Job, Stops, first_in_first_out
from fdp.core.metrics import Tree, Vertex
from fdp.core.model import Instance
from fdp.core.policy import Drive, State
from fdp.core.schedule import Schedule, Trip
from fdp.core.simulator import simulate
from fdp.core.tolerance import ceil, floor, leq
from fdp.core.validator import validate
from fdp.generators import planted, random_tree
from fdp.offline import optimum
from fdp.trees import (
    TreeBundles,
    bundles,
    cheapest_split,
    cost,
    groups,
    intervals,
    mst,
    nearest_side,
    traversals,
)
from fdp.trees.bundles import Split, require_tree
from fdp.trees.costs import ROUNDED_SIZE, charge

from ...shared.analysis import analysis_sets
from ..corrections.many_vehicles import crowded_fleet, groups_without_binary_tree
from ..corrections.one_vehicle import overfull_bundle, patient_star
from ..ledger import Case, Claim
from .days import brooms, copies, forks, one_each

SolvedTree = tuple[Tree, float, Schedule]


def _day(F: float, witness: Schedule) -> SolvedTree:
    return require_tree(witness.instance.metric), F, witness


def _days(rng: random.Random, count: int) -> Iterator[SolvedTree]:
    """Trees with a schedule of flow at most F: two planted ones, then an optimal one, in turn."""
    for n in range(count):
        seed = rng.randrange(10**9)
        real = n % 2 == 0
        if n % 3 == 2:
            requests = [(rng.randint(0, 25), rng.randrange(1, 10)) for _ in range(7)]
            day = Instance(random_tree(10, seed, real=real), 0, requests, vehicles=2)
            witness = optimum(day, time_limit=None).schedule
        else:
            k = rng.choice([2, 3, 5, 8, 16])
            graph = random_tree(12 * k, seed, real=real)
            witness = planted(graph, 0, rng.randint(6, 14), 20 * k, seed, vehicles=k)
        yield _day(witness.max_flow_time, witness)


def _copied(one: Schedule, k: int) -> SolvedTree:
    return _day(one.max_flow_time, copies(one, k))


def _rounded_days(rng: random.Random, count: int = 3, tries: int = 200) -> Iterator[SolvedTree]:
    """Days on which the dynamic programme has to round, and cannot prove its split the cheapest."""
    days = islice(brooms(rng), tries)
    rounded = (day for day in days if any(bundle.rounded for bundle in bundles(day.instance, 1)))
    for _ in range(count):
        day = next(rounded, None)
        if day is None:
            raise ValueError("no day with a rounded split was found, so rounding went unchecked")
        yield _day(1, day)


def _parted_tips() -> SolvedTree:
    """A unit Y, whose two tips in R_2 the optimum takes with different neighbours."""
    requests = [(1, "s"), (2, "a"), (3, "b"), (4, "s")]
    day = Instance(nx.Graph(["os", "sa", "sb"]), "o", requests, vehicles=3)
    trips = [Trip(0, 2, "osaso", (0, 1)), Trip(1, 3, "osbso", (2,)), Trip(2, 4, "oso", (3,))]
    return _day(2, Schedule(day, trips))


def _sets(witness: Schedule, F: float) -> tuple[Callable[[int], Stops], Callable[[int], Stops]]:
    R = intervals(witness.instance, F)
    S = analysis_sets(witness, F)
    return lambda i: R.get(i, {}), lambda i: S.get(i, {})


def _both(one: Stops, other: Stops) -> list[Vertex]:
    return [v for r, v in one.items() if r in other]


def trips_on_an_edge(rng: random.Random) -> Iterator[Case]:
    """Every edge, for each $R_i$ and $S_i$ of planted and of optimal schedules."""
    for tree, F, witness in _days(rng, 45):
        sets = *intervals(witness.instance, F).values(), *analysis_sets(witness, F).values()
        for stops in sets:
            trips = [trip for trip in witness.trips if stops.keys() & set(trip.requests)]
            used = Counter(v for trip in trips for v in set(trip.walk))
            yield from (Case(n, used[e]) for e, n in traversals(tree, stops.values(), F).items())
            driven = sum(tree.length(trip.walk) for trip in trips)
            yield Case(cost(tree, stops.values(), F), driven)


def cost_inequalities(rng: random.Random) -> Iterator[Case]:
    """Random sets of vertices on random trees, with a random $F$."""
    for _ in range(600):
        graph = random_tree(12, rng.randrange(10**9), lengths=(0, 4), reach=4)
        price = partial(cost, require_tree(Instance(graph, 0, []).metric), F=rng.randint(1, 12))
        a, b, c, d = (set(rng.sample(range(12), rng.randint(0, 4))) for _ in range(4))
        yield Case(price(a | b, given=c), price(a) + price(b, given=c))
        glued = price(b | c) + price(a, given=b | c) + price(d, given=b | c)
        yield Case(glued, price(a | b) + price(c | d))


def glued_optimum(rng: random.Random) -> Iterator[Case]:
    """Every interval, with the sets $S_i$ of planted and of optimal schedules."""
    for tree, F, witness in _days(rng, 45):
        R, S = _sets(witness, F)
        price = partial(cost, tree, F=F)
        for i in intervals(witness.instance, F):
            own = R(i).values()
            added = (_both(R(i - 1), S(i - 1)), _both(R(i + 1), S(i)))
            glued = price(own) + sum(price(part, given=own) for part in added)
            yield Case(glued, price(S(i - 1).values()) + price(S(i).values()))


def no_worse_than_optimum(rng: random.Random, split: Split | None = None) -> Iterator[Case]:
    """Each split of planted and optimally solved days, of a Y and of days with a rounded
    split, against the split that the schedule makes."""
    for tree, F, witness in chain([_parted_tips()], _days(rng, 24), _rounded_days(rng)):
        R, S = _sets(witness, F)
        found = {b.i: b for b in bundles(witness.instance, F, split)}
        for i in (i for i in intervals(witness.instance, F) if i % 2 == 0):
            late = found[i - 1].late if i - 1 in found else {}
            parts = late.values(), [v for r, v in R(i).items() if r not in late]
            given = R(i - 1).values(), R(i + 1).values()
            rounded = all(found[j].rounded for j in (i - 1, i + 1) if j in found)
            ours = partial(charge if rounded else cost, tree)
            theirs = _both(R(i), S(i - 1)), _both(R(i), S(i))
            yield Case(
                sum(ours(part, F, own) for part, own in zip(parts, given, strict=True)),
                sum(cost(tree, part, F, own) for part, own in zip(theirs, given, strict=True)),
            )


def backlog(rng: random.Random, constant: int = 5) -> Iterator[Case]:
    """Every run of bundles of planted and optimally solved days, of two overfull bundles, of a day
    on which a careless split falls behind, and of days with a rounded split."""
    built = _copied(overfull_bundle(), 2), _copied(forks(60), 2)
    for tree, F, witness in chain(built, _days(rng, 36), _rounded_days(rng)):
        k = witness.instance.vehicles
        work = {}
        for bundle in bundles(witness.instance, F):
            size = ROUNDED_SIZE if bundle.rounded else 3
            work[bundle.i] = cost(tree, bundle.stops.values(), size * F)
        for a, b in combinations_with_replacement(work, 2):
            yield Case(sum(work[i] for i in work if a <= i <= b), k * (b - a + constant) * F)


def _grouped(tree: Tree, stops: Stops, parts: list[Stops], F: float, size: float) -> Iterator[Case]:
    lengths = [mst(tree, part.values()) for part in parts]
    yield from (Case(length, 8 * F) for length in lengths)
    partition = sorted(r for part in parts for r in part) == sorted(stops)
    yield Case(2 * sum(lengths), cost(tree, stops.values(), size * F), partition)


def good_groups(
    rng: random.Random, grouping: Callable[[Tree, Stops, float], list[Stops]] = groups
) -> Iterator[Case]:
    """Every bundle of planted and optimally solved days, of the day with long jobs, and of
    a star."""
    built = _day(*crowded_fleet()), _day(1, one_each(patient_star(9)))
    for tree, F, witness in chain(built, _days(rng, 24)):
        for stops in (bundle.stops for bundle in bundles(witness.instance, F)):
            yield from _grouped(tree, stops, grouping(tree, stops, F), F, 3)


def lemma_4_5(rng: random.Random) -> Iterator[Case]:
    """Every bundle of planted and optimally solved days, of the day with long jobs, of a
    star, and of days with a rounded split. Those are cut both at $3F$ and at $3.5F$."""
    yield from good_groups(rng)
    for tree, F, witness in _rounded_days(rng):
        for stops in (bundle.stops for bundle in bundles(witness.instance, F)):
            for rounded, size in (False, 3), (True, ROUNDED_SIZE):
                yield from _grouped(tree, stops, groups(tree, stops, F, rounded), F, size)


def thirds(_: random.Random) -> Iterator[Case]:
    """The 11 halves from 0 to 5."""
    for x in (n / 2 for n in range(11)):
        yield Case(ceil(x / 3), max(1, floor(x) - 1))


class _SingleRequests:
    """Makes each request a job of its own at its release, which must be a whole number."""

    def __init__(self) -> None:
        self.intervals = Intervals(1)

    def due(self) -> float:
        return next(iter(self.intervals.open), math.inf) - 1

    def jobs(self, state: State) -> list[Job]:
        return [[Drive([r])] for r in self.intervals.close(next(iter(self.intervals.open)))]


def first_come(rng: random.Random) -> Iterator[Case]:
    r"""Random jobs, run as trips on a star, against the least $\Delta$ that they allow."""
    for _ in range(400):
        k = rng.randint(1, 6)
        n = rng.randint(1, 25)
        jobs = sorted((rng.randint(0, 30), rng.choice([1, 2, 3, 12])) for _ in range(n))
        star = nx.Graph([("o", j, {"weight": size / 2}) for j, (_, size) in enumerate(jobs)])
        day = Instance(star, "o", [(t, j) for j, (t, _) in enumerate(jobs)], vehicles=k)
        flows = simulate(day, first_in_first_out(_SingleRequests())).flow_times
        windows = combinations_with_replacement(sorted({t for t, _ in jobs}), 2)
        excess = max(sum(size for t, size in jobs if a <= t <= b) - k * (b - a) for a, b in windows)
        P = max(size for _, size in jobs)
        done = max(flow + size / 2 for flow, (_, size) in zip(flows, jobs, strict=True))
        yield Case(done, (excess + 2 * (k - 1) * P) / k)


def bounded_waits(
    rng: random.Random, bound: Callable[[int], float] = TreeBundles.bound, days: int = 120
) -> Iterator[Case]:
    """Planted and optimally solved days for 2 to 16 vehicles, and the day with long jobs."""
    return _waits(chain([_day(*crowded_fleet())], _days(rng, days)), bound)


def _waits(days: Iterable[SolvedTree], bound: Callable[[int], float]) -> Iterator[Case]:
    for _, F, witness in days:
        schedule = simulate(witness.instance, TreeBundles(F))
        validate(schedule)
        yield Case(schedule.max_flow_time, bound(witness.instance.vehicles) * F)


def theorem_1_2(rng: random.Random) -> Iterator[Case]:
    """Planted and optimally solved days for 2 to 16 vehicles, the day with long jobs, a day
    on which a careless split falls behind, and days with a rounded split."""
    yield from bounded_waits(rng, days=36)
    yield from _waits(chain([_copied(forks(400), 2)], _rounded_days(rng)), TreeBundles.bound)


def theorem_4_1(rng: random.Random) -> Iterator[Case]:
    """Every run of bundles of planted, optimally solved and built days, some with a rounded split.
    As the proof needs, each split is also held against the one that the schedule makes."""
    yield from backlog(rng)
    yield Case(0, 0, all(leq(case.value, case.bound) for case in no_worse_than_optimum(rng)))


_TREE = r"On a tree with $c = \infty$ and $F \ge F^*$"
_FLEET = r"On a tree with $k \ge 2$, $c = \infty$ and $F \ge F^*$"
_WAIT = rf"{_FLEET}, let the vehicles take the groups of the bundles in order. Then"
_BACKLOG = (
    rf"{_FLEET}, for odd $a \le b$ and summing over the odd $i$ from $a$ to $b$, "
    r"$$\sum_i \mathrm{cost}_{3F}(R'_i) \le k(b - a + %d)F.$$"
)
_ROUNDED = "After a rounded split, which is our repair, read $3.5F$ for $3F$."

CLAIMS = [
    Claim(
        "Theorem 1.2 (many vehicles)",
        rf"{_WAIT} $$\mathrm{{wait}} \le (9 + 32(k-1)/k)F.$$",
        (TreeBundles, cheapest_split, groups),
        theorem_1_2,
        "held as corrected",
        "The theorem itself says only $O(1)$. Its proof states $24F$.",
        summary="On a tree, any fleet keeps every wait below $41F$.",
        notebook=3,
    ),
    Claim(
        "Theorem 4.1",
        _BACKLOG % 5,
        (bundles, cheapest_split, cost),
        theorem_4_1,
        "held as corrected",
        f"The preprint has $k(b - a + 4)F$. {_ROUNDED}",
        summary="A run of bundles brings each vehicle at most $5F$ more work than time.",
        notebook=3,
    ),
    Claim(
        "Section 4.2 (the factor 3)",
        r"The proof of Theorem 4.1 ends by using that, for every real $x \ge 0$, "
        r"$$\lceil x/3 \rceil \le \max(1, \lfloor x \rfloor - 1).$$",
        (ceil,),
        thirds,
        "verified in all cases",
        summary="Groups three times as large make up for rounding down twice: "
        r"$\lceil x/3 \rceil \le \max(1, \lfloor x \rfloor - 1)$.",
        reason="Both sides change only at whole numbers, and from 2 on a step of 3 adds 1 on the "
        "left and 3 on the right. So the 11 halves from 0 to 5 are enough.",
        notebook=3,
    ),
    Claim(
        "Claim 4.2",
        rf"{_TREE}, let $X$ be a set of requests. Of the optimum's trips that serve any of them, "
        r"let $n_e$ use the edge $e$. Then for every $e$, "
        r"$$\mathrm{count}(X, e) \le n_e,$$ and so $$\mathrm{cost}(X) \le 2 \sum_e n_e \ell(e).$$",
        (traversals, cost),
        trips_on_an_edge,
        "held as printed",
        summary="The optimum drives at least the cost of a set.",
        notebook=3,
    ),
    Claim(
        "Lemma 4.3",
        r"For any sets $X_1, \dots, X_4$ of vertices of a tree, and any $F > 0$, "
        r"$$\mathrm{cost}(X_{12} \mid X_3) \le \mathrm{cost}(X_1) + \mathrm{cost}(X_2 \mid X_3),$$ "
        r"$$\mathrm{cost}(X_{23}) + \mathrm{cost}(X_1 \mid X_{23}) + "
        r"\mathrm{cost}(X_4 \mid X_{23}) \le \mathrm{cost}(X_{12}) + \mathrm{cost}(X_{34}).$$",
        (cost,),
        cost_inequalities,
        "held as printed",
        summary="Sets that overlap share their cost.",
        notebook=3,
    ),
    Claim(
        "Corollary 4.4",
        rf"{_TREE}, for every $i$, "
        r"$$\mathrm{cost}(R_i) + \mathrm{cost}(R_{i-1} \cap S_{i-1} \mid R_i) + "
        r"\mathrm{cost}(S_i \cap R_{i+1} \mid R_i) \le "
        r"\mathrm{cost}(S_{i-1}) + \mathrm{cost}(S_i).$$",
        (analysis_sets, cost),
        glued_optimum,
        "held as printed",
        summary="Regrouping the optimum's requests by interval adds no cost.",
        notebook=3,
    ),
    Claim(
        "Lemma 4.5",
        r"On a tree where no request is farther than $F$ from the depot, each bundle $R'_i$ can be "
        r"broken into groups $Q$ such that $$\mathrm{mst}(Q) \le 8F,$$ "
        r"$$2 \sum_Q \mathrm{mst}(Q) \le \mathrm{cost}_{3F}(R'_i).$$",
        (groups,),
        lemma_4_5,
        "held as printed",
        _ROUNDED,
        summary="A bundle breaks into small groups that drive no more than its cost.",
        notebook=3,
    ),
    Claim(
        "Lemma 4.6",
        "Let $k$ machines take jobs in order of release. Let no job take longer than $P$, and let "
        r"those released from any time $a$ to any $b \ge a$ take at most $k(b-a) + \Delta$ "
        r"together. Then a job released at $r$ is completed at a time $t$ with $$t - r \le "
        r"\Delta/k + 2(k-1)P/k.$$",
        (first_in_first_out,),
        first_come,
        "held as printed",
        summary="A queue with a small backlog and short jobs has short waits.",
        notebook=3,
    ),
]

CONTROLS = [
    Claim(
        "24F as printed",
        rf"{_WAIT} $$\mathrm{{wait}} \le 24F.$$",
        (TreeBundles,),
        partial(bounded_waits, bound=lambda k: 24, days=12),
        "must fail",
        summary="On a tree, any fleet keeps every wait within $24F$.",
        notebook=3,
    ),
    Claim(
        "Theorem 4.1 as printed",
        _BACKLOG % 4,
        (bundles, cost),
        partial(backlog, constant=4),
        "must fail",
        summary="A run of bundles brings each vehicle at most $4F$ more work than time.",
        notebook=3,
    ),
    Claim(
        "Lemma 4.5 without the binary tree",
        "If the groups $Q$ are cut on the tree as it is, they still have "
        r"$$\mathrm{mst}(Q) \le 8F.$$",
        (groups_without_binary_tree,),
        partial(good_groups, grouping=groups_without_binary_tree),
        "must fail",
        "This shortcut is ours. The preprint makes the tree binary first, and says that it must.",
        summary="Groups stay small even if the tree is not made binary.",
        notebook=3,
    ),
    Claim(
        "Nearest side for many vehicles",
        rf"{_FLEET}, the split of §3 has "
        r"$$\mathrm{cost}(R_i^{\mathrm{left}} \mid R_{i-1}) + "
        r"\mathrm{cost}(R_i^{\mathrm{right}} \mid R_{i+1}) \le "
        r"\mathrm{cost}(S_{i-1} \cap R_i \mid R_{i-1}) + "
        r"\mathrm{cost}(R_i \cap S_i \mid R_{i+1}).$$",
        (nearest_side,),
        partial(no_worse_than_optimum, split=nearest_side),
        "must fail",
        "The preprint never claims this. Nor is that split unfit for a fleet: `MergedBundles` uses "
        "it, and reaches the same backlog by another proof.",
        summary="For a fleet, the nearest side costs no more than the optimum's split.",
        notebook=3,
    ),
]
