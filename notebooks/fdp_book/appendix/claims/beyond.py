"""Our own results, which notebook 09 proves. They are not the preprint's."""

import random
from collections.abc import Iterator
from itertools import chain, combinations_with_replacement

import networkx as nx

from fdp.adversaries import TreeAdversary, duel
from fdp.adversaries.tree import reply
from fdp.core.model import Instance
from fdp.core.policy import Policy, State
from fdp.core.schedule import Schedule
from fdp.core.simulator import simulate
from fdp.core.validator import validate
from fdp.dispatch.everyday import Fifo, TakeAll
from fdp.dispatch.guard import Guarded
from fdp.dispatch.merged import MergedBundles, merged_groups
from fdp.dispatch.relay import TourRelay
from fdp.dispatch.sliding import SlidingBundles
from fdp.generators import planted, random_tree, y_family
from fdp.speeding import cut
from fdp.trees import TreeBundles, bundles, mst, nearest_side, span
from fdp.trees.bundles import require_tree

from ...chapters.beyond.game import Player
from ..ledger import Case, Claim
from ..tightness import worst_case

FORKS_OPTIMUM = 8
"""No wait on `y_family` need be longer."""


def _days(rng: random.Random, count: int) -> Iterator[Schedule]:
    """Busy schedules on random trees and, every other time, on many tips behind one stem."""
    for n in range(count):
        seed = rng.randrange(10**9)
        k = rng.choice([1, 2, 3, 8])
        if n % 2:
            yield planted(nx.star_graph(rng.randint(5, 25)), 1, 2, 60, seed, vehicles=k)
        else:
            graph = random_tree(rng.randint(4, 20), seed, lengths=(1, 4), real=n % 4 == 0)
            yield planted(graph, 0, rng.randint(6, 12), 60, seed, vehicles=k)


def _worst(algorithm: str, *fleets: int) -> Iterator[Schedule]:
    return (worst_case(algorithm, k).witness for k in fleets)


def _wait(instance: Instance, policy: Policy, speed: float = 1) -> float:
    schedule = simulate(instance, policy, speed)
    validate(schedule)
    return schedule.max_flow_time


def _kappa(day: Instance) -> float:
    return (day.vehicles - 1) / day.vehicles


def counting(rng: random.Random) -> Iterator[Case]:
    """Every edge and every run of bundles of planted days, against the planted schedule's trips."""
    for witness in _days(rng, 60):
        day = witness.instance
        F = witness.max_flow_time
        tree = require_tree(day.metric)
        found = bundles(day, F, nearest_side)
        trip_of = {i: n for n, trip in enumerate(witness.trips) for i in trip.requests}
        groups = [merged_groups(tree, bundle.stops, F) for bundle in found]
        spans = [[span(tree, group.values()) for group in some] for some in groups]
        yield Case(max(mst(tree, group.values()) for some in groups for group in some), 3 * F)
        for v in tree.parent:
            ours = [sum(v in used for used in some) for some in spans]
            theirs = [
                {trip_of[i] for i, u in b.stops.items() if tree.is_below(u, v)} for b in found
            ]
            for a, b in combinations_with_replacement(range(len(found)), 2):
                if ours[a] and ours[b]:
                    yield Case(sum(ours[a : b + 1]), len(set().union(*theirs[a : b + 1])))


def merged(rng: random.Random) -> Iterator[Case]:
    """The worst days known, a long rush of forks for two vehicles, and planted days."""
    forks = [(3 * g, f"{tip}{g}") for g in range(200) for tip in "ab"]
    rush = y_family(200).replace(requests=forks, vehicles=2)  # each fork in one trip: waits of 4
    days = chain(_worst("MergedBundles(F)", 1, 2, 4, 16), _days(rng, 60))
    for day, F in chain(((w.instance, w.max_flow_time) for w in days), [(rush, 4)]):
        bound = 9 + 12 * _kappa(day) if day.vehicles > 1 else 8
        yield Case(_wait(day, MergedBundles(F)), bound * F)


def sliding(rng: random.Random) -> Iterator[Case]:
    """The worst days known, the forks on which the obvious rules fail, and planted days."""
    days = chain(_worst("SlidingBundles", 1, 2), _days(rng, 60))
    pairs = ((witness.instance, witness.max_flow_time) for witness in days)
    for day, F in chain(pairs, [(y_family(200), FORKS_OPTIMUM)]):
        yield Case(_wait(day, SlidingBundles()), (14.5 + 18 * _kappa(day)) * F)


def relay(rng: random.Random) -> Iterator[Case]:
    """A crowd at one door, the worst days known, and planted grids with or without a capacity."""
    crowd = Instance(nx.cycle_graph(4), 0, [(0, 2)] * 20)  # one trip serves all within 2
    yield Case(_wait(crowd, TourRelay(exact=True), 1.5), 8 * 2)

    def on_grids() -> Iterator[Schedule]:
        for n in range(24):
            grid = nx.grid_2d_graph(3, rng.randint(2, 4))
            k = rng.choice([1, 2, 4])
            seed = rng.randrange(10**9)
            capacity = [None, 3][n % 2]
            yield planted(grid, (0, 0), 6, 30, seed, vehicles=k, capacity=capacity)

    worst = ((witness, True) for witness in _worst("TourRelay, exact", 1, 2, 16))
    for witness, exact in chain(worst, ((witness, False) for witness in on_grids())):
        day = witness.instance
        epsilon = 0.5
        alpha = 1 if exact else 2.5 if day.capacity else 1.5
        ends = 4 if day.vehicles > 1 else 0
        bound = (4 * alpha + ends) / epsilon
        yield Case(_wait(day, TourRelay(exact), alpha + epsilon), bound * witness.max_flow_time)


def three(rng: random.Random) -> Iterator[Case]:
    """Our policies, and one that heads for each row of the proof's table, at $N = 6$."""
    adversary = TreeAdversary(6)
    prompt: list[Policy] = [
        Player(moves) for moves in ("AHAHH", "HHAAH", "HAAHH", "AHHAA", "AHOAH")
    ]
    for policy in *prompt, Fifo(), TakeAll(), TreeBundles(), SlidingBundles():
        result = duel(adversary, policy)
        validate(result.schedule)
        yield Case(3, result.schedule.max_flow_time, result.witness.max_flow_time <= 1 + 9 / 6)


def _never_leaves(state: State) -> None:
    return None


def guarded(rng: random.Random) -> Iterator[Case]:
    """`Fifo`, and a policy that never leaves, on the forks and on planted days."""
    yield Case(_wait(y_family(300), Guarded(Fifo())), (3 * 8 + 14.5) * FORKS_OPTIMUM)
    for witness in _days(rng, 30):
        day = witness.instance
        slack = rng.choice([1, 8])
        bound = (3 * slack + 14.5 + 18 * _kappa(day)) * witness.max_flow_time
        for policy in Fifo(), _never_leaves:
            yield Case(_wait(day, Guarded(policy, slack=slack)), bound)


_ON_A_TREE = r"On a tree with $c = \infty$ and $\kappa = (k-1)/k$, "

CLAIMS = [
    Claim(
        "Counting lemma (merged groups)",
        r"On a tree, let no wait of some schedule exceed $F$. Form bundles with the nearest-side "
        "split, and merge their groups with that $F$. If $g_v(B)$ groups of the bundle $B$ use "
        "the edge $v$, and $n_v(H)$ trips of that schedule take a request of the bundles $H$ "
        r"across it, then $$\sum_{B \in H} g_v(B) \le n_v(H).$$",
        (merged_groups, nearest_side),
        counting,
        "held",
        "It is tested on runs of consecutive bundles, with the groups as they finally leave.",
        summary="On each edge, merged groups are no more than the optimum's trips.",
        notebook=9,
    ),
    Claim(
        "Theorem A (MergedBundles)",
        _ON_A_TREE + r"if $F \ge F^*$, then `MergedBundles(F)` has "
        r"$$\mathrm{wait} \le (9 + 12\kappa)F,$$ and for $k = 1$ at most $8F$.",
        (MergedBundles, merged_groups),
        merged,
        "held",
        summary="With merged groups, any fleet keeps every wait below $21F$.",
        notebook=9,
    ),
    Claim(
        "Theorem C (SlidingBundles)",
        _ON_A_TREE + r"`SlidingBundles()`, which is told no $F$, has "
        r"$$\mathrm{wait} \le (14.5 + 18\kappa)\,F^*.$$",
        (SlidingBundles,),
        sliding,
        "held",
        summary="Without $F$, sliding bundles have a ratio below 32.5.",
        notebook=9,
    ),
    Claim(
        "Theorem D (TourRelay)",
        r"On any graph and for any $k$ and $c$, with $\alpha$-approximate tours and speed "
        r"$\alpha + \varepsilon$, `TourRelay()` has "
        r"$$\mathrm{wait} \le \frac{4\alpha + 4}{\varepsilon}\,F^*,$$ and for $k = 1$ the "
        r"factor is $4\alpha/\varepsilon$.",
        (TourRelay, cut),
        relay,
        "held",
        summary="With extra speed, the relay has a constant ratio without $F$.",
        notebook=9,
    ),
    Claim(
        "Theorem E (TreeAdversary)",
        r"For each whole $N \ge 2$ there is a tree on which, with $k = 1$ and $c = \infty$, every "
        r"deterministic policy without notice meets requests that give it "
        r"$$\mathrm{wait} \ge 3,$$ although $$F^* \le 1 + 9/N.$$",
        (reply,),
        three,
        "illustrated only",
        summary="No deterministic policy has a ratio below 3 on all trees.",
        notebook=9,
    ),
    Claim(
        "Guard theorem (Guarded)",
        _ON_A_TREE + r"and for any policy, `Guarded(policy, slack=C)` has "
        r"$$\mathrm{wait} \le (3C + 14.5 + 18\kappa)\,F^*.$$",
        (Guarded,),
        guarded,
        "held",
        summary="A guard gives any policy a constant ratio on trees.",
        notebook=9,
    ),
]
