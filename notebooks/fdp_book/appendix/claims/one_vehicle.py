"""§3 and Appendix A."""

import random
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, combinations_with_replacement, compress, product

import networkx as nx

from fdp.core.metrics import Tree, Vertex
from fdp.core.model import Instance
from fdp.core.policy import Policy
from fdp.core.schedule import Schedule
from fdp.core.simulator import simulate
from fdp.core.tolerance import leq
from fdp.core.validator import validate
from fdp.doubling import Doubling
from fdp.generators import planted, random_tree
from fdp.offline import optimum
from fdp.speeding import TourBatches
from fdp.trees import (
    TreeBundles,
    bundles,
    deepest_last,
    intervals,
    mst,
    mst_e,
    nearest_side,
)
from fdp.trees.bundles import require_tree

from ...shared.analysis import analysis_sets
from ..corrections.one_vehicle import (
    doubling_serves,
    in_printed_order,
    overfull_bundle,
    patient_star,
    sightseeing,
    stubborn,
)
from ..ledger import Case, Claim
from ..tightness import worst_case
from .days import forks, tight_day

Places = set[Vertex]
Measure = Callable[[Places], float]


def _days(rng: random.Random, count: int) -> Iterator[tuple[Tree, float, Schedule]]:
    """Trees with a schedule of flow at most F: planted and optimal ones in turn."""
    for n in range(count):
        seed = rng.randrange(10**9)
        size = rng.randint(4, 14)
        graph = random_tree(size, seed, lengths=(1, 5), real=n % 4 < 2)
        if n % 2:
            requests = [(rng.randint(0, 45), rng.randrange(1, size)) for _ in range(7)]
            witness = optimum(Instance(graph, 0, requests), time_limit=None).schedule
        else:
            witness = planted(graph, 0, rng.randint(6, 14), 40, seed)
        yield require_tree(witness.instance.metric), witness.max_flow_time, witness


def _longest_wait(instance: Instance, policy: Policy, speed: float = 1) -> float:
    schedule = simulate(instance, policy, speed)
    validate(schedule)
    return schedule.max_flow_time


def _random_sets(rng: random.Random, count: int, most: int) -> tuple[Tree, list[Places]]:
    graph = random_tree(10, rng.randrange(10**9), lengths=(0, 4))
    sets: list[Places] = [set(rng.sample(range(10), rng.randint(0, most))) for _ in range(count)]
    return require_tree(Instance(graph, 0, []).metric), sets


def _on_one_edge(count: int) -> Iterator[tuple[Measure, list[Places]]]:
    """mst on a tree that is one edge, with every choice of the sets that have a vertex below it."""
    edge = require_tree(Instance(nx.path_graph(2), 0, []).metric)
    for below in product((False, True), repeat=count):
        yield partial(mst_e, edge, e=0), [{1} if is_below else set() for is_below in below]


def _three_inequalities(m: Measure, a: Places, b: Places, c: Places, d: Places) -> Iterator[Case]:
    yield Case(m(a | b), m(a) + m(b))
    yield Case(m(b) + m(a | b | c), m(a | b) + m(b | c))
    yield Case(m(a | b | c) + m(b | c | d), m(a | b) + m(b | c) + m(c | d))


def _edge_by_edge(tree: Tree, places: Places, e: Vertex) -> float:
    """mst_e as the sum of the edges that have one of the places at or below both them and e."""
    counted = [v for v in places if tree.is_below(v, e)]
    return sum(tree.above[f] for f in tree.order if any(tree.is_below(v, f) for v in counted))


def submodular(rng: random.Random) -> Iterator[Case]:
    """All 16 cases of one edge, for each inequality. Random sets on random trees then test that
    the code computes the sum over the edges."""
    for m, sets in _on_one_edge(4):
        yield from _three_inequalities(m, *sets)
    for _ in range(300):
        tree, sets = _random_sets(rng, 4, most=3)
        for e in 0, rng.randrange(10):
            m = partial(mst_e, tree, e=e)
            summed = all(m(places) == _edge_by_edge(tree, places, e) for places in sets)
            yield from (case._replace(also=summed) for case in _three_inequalities(m, *sets))


def _glued(m: Measure, early: Places, own: Places, late: Places) -> Case:
    return Case(m(early | own | late) + m(own), m(early | own) + m(own | late))


def glued_bundle(rng: random.Random) -> Iterator[Case]:
    """All 8 cases of one edge. Then every bundle and vertex of planted and optimally solved
    days."""
    yield from (_glued(m, *sets) for m, sets in _on_one_edge(3))
    for tree, F, witness in _days(rng, 40):
        for bundle in bundles(witness.instance, F):
            parts = [set(x.values()) for x in (bundle.early, bundle.own, bundle.late)]
            yield from (_glued(partial(mst_e, tree, e=e), *parts) for e in tree.order)


def _paid(m: Measure, before: Places, own: Places, after: Places) -> Case:
    return Case(m(before | own) + m(own | after), m(before) + m(after) + m(own))


def glued_optimum(rng: random.Random) -> Iterator[Case]:
    """All 16 cases of one edge. Then every interval and vertex, with the $S_i$ of planted and of
    optimal schedules."""
    for m, (a, b, c, d) in _on_one_edge(4):
        yield _paid(m, a | b, b | c, c | d)
    for tree, F, witness in _days(rng, 40):
        S = analysis_sets(witness, F)
        for i, stops in intervals(witness.instance, F).items():
            sets = [set(x.values()) for x in (S.get(i - 1, {}), stops, S.get(i, {}))]
            yield from (_paid(partial(mst_e, tree, e=e), *sets) for e in tree.order)


def nearest_is_cheapest(rng: random.Random) -> Iterator[Case]:
    """Random sets of up to five vertices on random trees, against every other split."""
    for _ in range(300):
        tree, (before, middle, after) = _random_sets(rng, 3, most=5)
        choices = product((False, True), repeat=len(middle))
        lefts = [nearest_side(tree, before, middle, after)]
        lefts += [set(compress(middle, choice)) for choice in choices]
        ours, *all_splits = (mst(tree, before | x) + mst(tree, (middle - x) | after) for x in lefts)
        yield Case(ours, min(all_splits), leq(min(all_splits), ours))


def backlog(rng: random.Random, constant: int = 5) -> Iterator[Case]:
    """Every run of bundles of planted and optimally solved days, of the overfull bundle, and of a
    day on which a careless split falls behind."""
    for witness in chain([overfull_bundle()], (day[2] for day in _days(rng, 100)), [forks(60)]):
        tree = require_tree(witness.instance.metric)
        F = witness.max_flow_time
        work = {b.i: 2 * mst(tree, b.stops.values()) for b in bundles(witness.instance, F)}
        for a, b in combinations_with_replacement(work, 2):
            yield Case(sum(work[i] for i in work if a <= i <= b), (b - a + constant) * F)


def eight_F(rng: random.Random) -> Iterator[Case]:
    """Two days that all but meet the bound, the overfull bundle, a day on which a careless split
    falls behind, and planted and optimally solved days."""
    worst = worst_case("TreeBundles(F)", 1)
    yield Case(_longest_wait(worst.witness.instance, TreeBundles(worst.F)), 8 * worst.F)
    built = tight_day(0.001), overfull_bundle(), forks(150)
    for witness in chain(built, (day[2] for day in _days(rng, 150))):
        F = witness.max_flow_time
        yield Case(_longest_wait(witness.instance, TreeBundles(F)), 8 * F)


def eight_F_in_any_order(rng: random.Random) -> Iterator[Case]:
    """The overfull bundle, driven depth first with its oldest request last."""
    yield Case(in_printed_order().max_flow_time, 8 * overfull_bundle().max_flow_time)


def doubling(rng: random.Random) -> Iterator[Case]:
    """A policy that uses all the time that it may, and both algorithms against exact optima."""
    for leaves in range(1, 40):
        best = 2.0 * leaves - 1
        policy = Doubling(partial(stubborn, best), 1)
        yield Case(_longest_wait(patient_star(leaves), policy), 8 * best)
    for _, _, witness in list(_days(rng, 60))[1::2]:
        day = witness.instance
        best = witness.max_flow_time
        tours = TourBatches(epsilon=1)
        yield Case(_longest_wait(day, TreeBundles()), 8 * TreeBundles.bound(1) * best)
        yield Case(
            _longest_wait(day, tours, tours.required_speed(day)), 8 * tours.bound(day) * best
        )


def doubling_without_return(rng: random.Random) -> Iterator[Case]:
    """One request, and a policy that delivers it at once but then keeps the vehicle out."""
    yield Case(0, 0, also=doubling_serves(sightseeing))


_ONE = r"On a tree with $k = 1$, $c = \infty$ and $F \ge F^*$"
_BACKLOG = (
    rf"{_ONE}, for odd $a \le b$ and summing over the odd $i$ from $a$ to $b$, "
    r"$$2 \sum_i \mathrm{mst}(R'_i) \le (b - a + %d)F.$$"
)
_DOUBLING = (
    r"Whenever it is told an $F \ge F^*$, let a policy have $\mathrm{wait} \le \beta F$%s. "
    r"Guess $F$. When a guess fails, delay all requests by another $3\beta F$ and then double $F$. "
    r"This policy, which is told nothing, has $$\mathrm{wait} \le 8\beta \cdot F^*.$$"
)

CLAIMS = [
    Claim(
        "Theorem 1.2 (one vehicle)",
        rf"{_ONE}, let the vehicle serve the bundles of Algorithm 1 in order, each in one "
        r"depth-first round that ends at its deepest request. Then $$\mathrm{wait} \le 8F.$$",
        (TreeBundles, nearest_side, deepest_last),
        eight_F,
        "held as corrected",
        "The theorem itself says only $O(1)$. Its proof states $8F$ and names no order of visits.",
        summary="On a tree, one vehicle keeps every wait within $8F$.",
        notebook=2,
    ),
    Claim(
        "Section 3.1 (the split)",
        r"On a tree, send each request of $R_i$ left if it is no farther from the subtree of "
        r"$R_{i-1}$ than from that of $R_{i+1}$, and right otherwise. No split has a smaller "
        r"$$\mathrm{mst}(R_{i-1} \cup R_i^{\mathrm{left}}) + "
        r"\mathrm{mst}(R_i^{\mathrm{right}} \cup R_{i+1}).$$",
        (nearest_side,),
        nearest_is_cheapest,
        "held as printed",
        summary="The nearest side is the cheapest split for one vehicle.",
        notebook=2,
    ),
    Claim(
        "Lemma 3.1",
        r"For any sets $X_1, \dots, X_4$ of vertices of a tree, and any vertex or edge $e$, "
        r"$$\mathrm{mst}_e(X_{12}) \le \mathrm{mst}_e(X_1) + \mathrm{mst}_e(X_2),$$ "
        r"$$\mathrm{mst}_e(X_2) + \mathrm{mst}_e(X_{123}) \le "
        r"\mathrm{mst}_e(X_{12}) + \mathrm{mst}_e(X_{23}),$$ "
        r"$$\mathrm{mst}_e(X_{123}) + \mathrm{mst}_e(X_{234}) \le "
        r"\mathrm{mst}_e(X_{12}) + \mathrm{mst}_e(X_{23}) + \mathrm{mst}_e(X_{34}).$$",
        (mst, mst_e),
        submodular,
        "verified in all cases",
        summary="Sets that overlap share their subtrees.",
        reason="Each side is a sum over edges, and four sets can reach below an edge in 16 ways.",
        notebook=2,
    ),
    Claim(
        "Corollary 3.2",
        r"On a tree, for every odd $i$ and every vertex or edge $e$, "
        r"$$\mathrm{mst}_e(R'_i) + \mathrm{mst}_e(R_i) \le "
        r"\mathrm{mst}_e(R_{i-1}^{\mathrm{right}} \cup R_i) + "
        r"\mathrm{mst}_e(R_i \cup R_{i+1}^{\mathrm{left}}).$$",
        (mst_e,),
        glued_bundle,
        "verified in all cases",
        summary="A bundle costs at most its odd interval and its two additions.",
        reason="Each side is a sum over edges, and a bundle's three parts can reach below an "
        "edge in 8 ways.",
        notebook=2,
    ),
    Claim(
        "Corollary 3.3",
        r"On a tree with $F \ge F^*$, for every $i$ and every vertex or edge $e$, "
        r"$$\mathrm{mst}_e(S_{i-1} \cup R_i) + \mathrm{mst}_e(R_i \cup S_i) \le "
        r"\mathrm{mst}_e(S_{i-1}) + \mathrm{mst}_e(S_i) + \mathrm{mst}_e(R_i).$$",
        (analysis_sets, mst_e),
        glued_optimum,
        "verified in all cases",
        summary="Regrouping the optimum's requests by interval adds no length.",
        reason="Each side is a sum over edges, and the four sets involved can reach below an "
        "edge in 16 ways.",
        notebook=2,
    ),
    Claim(
        "Lemma 3.4",
        _BACKLOG % 5,
        (bundles, mst),
        backlog,
        "held as corrected",
        "The preprint has $(b - a + 4)F$.",
        summary="A run of bundles brings at most $5F$ more work than time.",
        notebook=2,
    ),
    Claim(
        "Appendix A",
        _DOUBLING % r", and bring each vehicle back within $2\beta F$ of leaving",
        (Doubling,),
        doubling,
        "held as corrected",
        "The preprint does not state the hypothesis that the vehicles come back in time.",
        summary="Guessing $F$ by doubling costs a factor of 8.",
        notebook=1,
    ),
]

CONTROLS = [
    Claim(
        "Lemma 3.4 as printed",
        _BACKLOG % 4,
        (bundles,),
        partial(backlog, constant=4),
        "must fail",
        summary="A run of bundles brings at most $4F$ more work than time.",
        notebook=2,
    ),
    Claim(
        "8F in any order",
        rf"{_ONE}, serving each bundle in any depth-first order gives $$\mathrm{{wait}} \le 8F.$$",
        (bundles,),
        eight_F_in_any_order,
        "must fail",
        summary="Any depth-first order keeps every wait within $8F$.",
        notebook=2,
    ),
    Claim(
        "Appendix A as printed",
        _DOUBLING % "",
        (Doubling,),
        doubling_without_return,
        "must fail",
        summary="Doubling works however long the vehicles stay out.",
        notebook=1,
    ),
]
