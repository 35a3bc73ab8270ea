"""§4."""

import math
from collections.abc import Iterable
from itertools import combinations

import networkx as nx

from fdp.core.batches import Stops
from fdp.core.metrics import Tree, Vertex
from fdp.core.model import Instance
from fdp.core.schedule import Schedule, Trip
from fdp.core.simulator import simulate
from fdp.core.validator import validate
from fdp.plots import subplots
from fdp.trees import TreeBundles, cheapest_split, cost, groups, mst, mst_e, span
from fdp.trees.bundles import require_tree

from ...chapters.many_vehicles.groups import plot_fleet, plot_groups, plot_sides
from ..ledger import Correction, Evidence

Sets = tuple[Iterable[Vertex], Iterable[Vertex], Iterable[Vertex]]


def _tree(edges: Iterable[tuple[Vertex, Vertex, float]]) -> tuple[Instance, Tree]:
    graph = nx.Graph()
    graph.add_weighted_edges_from(edges)
    instance = Instance(graph, "o", [])
    return instance, require_tree(instance.metric)


def split_cost(tree: Tree, sets: Sets, left: Iterable[Vertex], F: float) -> float:
    before, middle, after = sets
    return cost(tree, left, F, before) + cost(tree, set(middle) - set(left), F, after)


def crowded_fleet() -> tuple[float, Schedule]:
    """F, and an optimal schedule for 36 vehicles on which `TreeBundles(F)` takes over 24F.

    Each of its trips has one stop. Requests come in waves, and those at each hub become a group.
    """
    F = 13_000
    k = 36
    edges: list[tuple[Vertex, Vertex, float]] = [("o", "last", 1)]
    last: list[Vertex] = [f"{stem}{n}" for stem in "uv" for n in range(13)]
    edges += [("last", stem, 9_999) for stem in "uv"] + [(str(v)[0], v, 2_999) for v in last]

    def hubs(name: str, count: int, leaves: int) -> list[Vertex]:
        edges.extend(("o", f"{name}{h}", 1) for h in range(count))
        far = [(f"{name}{h}", f"{name}{h}.{n}", F - 2) for n in range(leaves) for h in range(count)]
        edges.extend(far)
        return [leaf for _, leaf, _ in far]

    waves = [hubs("a", 6, 6), hubs("b", 7, 5), hubs("c", 8, 4)]  # jobs of 12F, 10F and 8F
    fillers = hubs("d", 15, 3)  # jobs of 6F, once a near stop has brought each up to 3F
    edges += [(f"d{h}", f"near{h}", 6) for h in range(15)]
    plan = [(n, 2 * F * w, v) for w, wave in enumerate(waves) for n, v in enumerate(wave)]
    plan += [(k - 1, 5 * F, last.pop())]  # the oldest request of R'_7, and the last to be served
    plan += [(k - 1, 7 * F - 2, f"near{h}") for h in range(15)]
    rest = [*last[::5], *fillers, *(v for n, v in enumerate(last) if n % 5)]
    plan += [(n, 6 * F, v) for n, v in enumerate(rest[: k - 1])]
    plan += [(n, 8 * F - 2, v) for n, v in enumerate(rest[k - 1 :])]
    town, tree = _tree(edges)
    day = town.replace(requests=[(t, v) for _, t, v in plan], vehicles=k)
    trips = []
    back = [0.0] * k
    for r, (n, release, v) in enumerate(plan):
        trips.append(Trip(n, max(release, back[n]), tree.walk([v]), (r,)))
        back[n] = trips[-1].start + 2 * tree.depth[v]
    return F, Schedule(day, sorted(trips, key=lambda trip: trip.start))


def long_jobs() -> Evidence:
    F, best = crowded_fleet()
    day = best.instance
    run = simulate(best.instance, TreeBundles(F))
    validate(best)
    validate(run)
    bound = TreeBundles.bound(day.vehicles)
    facts: dict[str, object] = {
        "vehicles": day.vehicles,
        "requests": len(day.requests),
        "$F$": F,
        "exact optimum (the way to the farthest customer)": best.max_flow_time,
        "printed bound, in units of $F$": 24,
        "longest wait seen, in units of $F$": round(run.max_flow_time / F, 3),
        "proven bound, in units of $F$": round(bound, 3),
    }
    optimal = best.max_flow_time == max(day.metric.depth.values()) <= F
    shown = optimal and not run.log and 24 * F < run.max_flow_time <= bound * F
    return Evidence(facts, shown, plot_fleet(run, F, subplots(size=(8, 4.4))[1]))


def groups_without_binary_tree(tree: Tree, stops: Stops, F: float) -> list[Stops]:
    """The loop of Lemma 4.5, run on the tree as it is."""
    found = []
    rest = dict(stops)
    while rest:
        full = (
            v
            for v in span(tree, rest.values())
            if mst_e(tree, rest.values(), v) - tree.depth[v] >= 3 * F
        )
        v = max(full, key=tree.order.__getitem__, default=tree.depot)
        found.append({r: rest.pop(r) for r in list(rest) if tree.is_below(rest[r], v)})
    return found


def binary_tree() -> Evidence:
    star, tree = _tree(("o", v, 1) for v in range(9))
    stops: Stops = {v: v for v in range(9)}
    parts = groups(tree, stops, 1)
    size = 3
    whole = mst_e(tree, stops, 0)
    below = whole - tree.depth[0]
    used = sum(0 in part for part in parts)
    printed = math.ceil(below / size)
    mended = math.floor(below / size) + 1
    facts: dict[str, object] = {
        "groups that use the edge $e$ above a leaf": used,
        r"the proof's count, $\lceil \mathrm{mst}'_e / 3F \rceil$": printed,
        r"the corrected count, $\lfloor \mathrm{mst}'_e / 3F \rfloor + 1$": mended,
        r"what the lemma needs, $\lceil \mathrm{mst}_e / 3F \rceil$": math.ceil(whole / size),
    }
    figure = plot_groups(star, parts, 1, subplots(size=(6, 2.4))[1])
    return Evidence(facts, printed < used <= mended <= math.ceil(whole / size), figure)


def table_of_costs() -> Evidence:
    edges = [("o", "s", 1), ("s", "t", 1), ("t", "a", 2), ("t", "b", 2), ("s", "c", 2)]
    town, tree = _tree(edges)
    sets = ("t", "abc", "t")
    F = 4
    figure, axes = subplots(1, 2, (8, 3))
    cells = []
    costs = []
    for ax, left in zip(axes, ("ab", "ac"), strict=True):
        plot_sides(town, sets, left, F, ax, "4 to the left, 2 to the right")
        sides = left, set("abc") - set(left)
        cells.append(tuple(mst_e(tree, [*side, "t"], "s") - mst(tree, "t") for side in sides))
        costs.append(split_cost(tree, sets, left, F))
    axes[0].legend([], frameon=False)  # the other has the same
    least = cheapest_split(tree, *sets, F).cost
    facts: dict[str, object] = {
        "the cell of both splits, at the top edge": "{:g} and {:g}".format(*cells[0]),
        "cost of the first split": costs[0],
        "cost of the second split": costs[1],
        "exact least cost": least,
    }
    shown = cells[0] == cells[1] and costs[0] > costs[1] >= least
    return Evidence(facts, shown, figure)


def rounding() -> Evidence:
    edges = [("o", "p", 2), ("p", "s", 1), ("s", "a", 3), ("s", "b", 3)]
    town, tree = _tree(edges)
    sets = ("s", "ab", "p")
    F = 6
    best = cheapest_split(tree, *sets, F)
    lefts = [left for n in range(3) for left in combinations("ab", n)]
    facts: dict[str, object] = {"$F$": F, "exact least cost": best.cost}
    errors = []
    for epsilon in 0.3, 0.003, 0.00003:
        step = epsilon * F / (len(tree.depth) * 4)  # four requests in all
        _, rounded = _tree((u, v, step * round(length / step)) for u, v, length in edges)
        chosen = min((split_cost(rounded, sets, left, F), left) for left in lefts)[1]
        paid = split_cost(tree, sets, chosen, F)
        digits = f"{epsilon:.5f}".rstrip("0")
        facts[rf"true cost of the best split after rounding, $\varepsilon = {digits}$"] = paid
        errors.append(paid - best.cost > epsilon * F)
    figure, (left, right) = subplots(1, 2, (8, 3))
    plot_sides(town, sets, chosen, F, left, "best after rounding")
    plot_sides(town, sets, best.left, F, right, "best")
    left.legend([], frameon=False)  # the other has the same
    return Evidence(facts, all(errors), figure)


CORRECTIONS = [
    Correction(
        "long-jobs",
        "The bound for many vehicles (§4.4)",
        "The preprint shows that a job takes at most $16F$, but then puts $P = 8F$ into Lemma 4.6, "
        "and arrives at $24F$. The algorithm can indeed exceed that, if it is unlucky in the order "
        "of a bundle's groups and of a group's stops, which the preprint leaves open. In the "
        "example, three bundles tie up 21 vehicles until time $15F$. The fourth, at $9F$, gives "
        "jobs of $6F$ to the other 15 and leaves one job of about $15F$ waiting. That job's last "
        "delivery was ordered at $5F$. The optimum serves each request alone. Longer days do the "
        "same to smaller fleets.",
        r"Use $P = 16F$, and the backlog $\Delta = 5kF$ that allows for the optimum's last way "
        "home. Lemma 4.6 then finishes each job within $5F + 32F(k-1)/k$ of its release, and a "
        "request waits at most $4F$ for that release. So no wait exceeds $9F + 32F(k-1)/k < 41F$. "
        "Theorem 1.2 claims only a constant, and stands. We do not know whether this one is "
        "tight.",
        long_jobs,
        "constant",
        "For several vehicles on a tree, the proof gives $41F$, not $24F$. Its last line counts "
        "the longest round one way only. We have days on which a wait exceeds $24F$.",
        "The tree algorithm with 36 vehicles. Each bar is a group's round. The last group finds "
        "every vehicle busy, and the request that it delivers last waits more than $24F$.",
        "Bars of work for 36 vehicles, which all end together. One long bar begins only then.",
        claims=("Theorem 1.2 (many vehicles)", "24F as printed"),
    ),
    Correction(
        "groups-on-an-edge",
        "How many groups use an edge (Lemma 4.5)",
        r"The proof lets at most $\lceil \mathrm{mst}'_e / 3F \rceil$ groups use an edge $e$, "
        r"where $\mathrm{mst}'_e$ is the length strictly below $e$. For the edge above a requested "
        "leaf that is 0, yet one group uses it.",
        r"Each group that is cut off below $e$ removes at least $3F$ from $\mathrm{mst}'_e$, and "
        "at most one other group takes what is left. That makes "
        r"$\lfloor \mathrm{mst}'_e / 3F \rfloor + 1$ groups. If $e$ has a positive length then "
        r"$\mathrm{mst}_e > \mathrm{mst}'_e$, so this is at most "
        r"$\lceil \mathrm{mst}_e / 3F \rceil$, as the lemma needs. Other edges cost nothing. The "
        "lemma holds as printed.",
        binary_tree,
        "slip",
        "The proof of Lemma 4.5 can count one group too few on an edge. The lemma has room for it.",
        "The groups of a star with nine leaves and $F = 1$. Nothing lies strictly below a leaf, "
        "and each leaf's edge is used by one group.",
        "A star of nine leaves, divided into groups of neighbouring leaves.",
        claims=("Lemma 4.5",),
    ),
    Correction(
        "table-of-costs",
        "What the split's table must hold (§4.4)",
        "The preprint sketches a dynamic programme for the cheapest split. Its cell for an edge "
        "and two lengths records *whether* some split adds those lengths to the two sides. That "
        "fixes the cost of the edges above, as it says, but not what the edges further down have "
        "cost. In the example, two splits of three requests share a cell of the top edge and "
        "differ in cost.",
        "Keep in each cell the *least cost* of the edges below. A side's state at a vertex is "
        'either "nothing below" or the new length strictly below the vertex, and a request at an '
        "inner vertex chooses a side as one at a leaf does. The count of every edge above "
        "depends on the two states alone, so of two splits with the same states only the cheaper "
        "matters. A further $F$ of length adds exactly one traversal to each of those edges. It "
        "can be paid for at once, so whole lengths and a whole $F$ need at most $(F+1)^2$ cells at "
        "a vertex.",
        table_of_costs,
        "procedure",
        "The dynamic programme for the split must keep the least cost in each cell. A yes or no "
        "is not enough, since two splits can share a cell and differ in cost.",
        "Two splits with $F = 4$. Each adds a length of 4 to the left and 2 to the right, so they "
        "share a cell of the top edge, but their costs differ.",
        "The same tree twice, with its three leaves divided differently between left and right.",
        claims=("Theorem 1.2 (many vehicles)",),
    ),
    Correction(
        "rounding-the-split",
        "Rounding the lengths (§4.4)",
        "To make the split polynomial, the preprint rounds edges to multiples of "
        r"$\varepsilon F/(n|R|)$ and counts an error of $\varepsilon F$. That bounds the error in "
        "length. But the proof needs the split of least *cost*, and the cost jumps wherever a "
        "length crosses a multiple of $F$. In the example two leaves add exactly $F$, and a little "
        "less once they are rounded, down or to the nearest multiple. The split then costs $2F/3$ "
        r"too much. This happens for arbitrarily small $\varepsilon$: for 0.3, 0.003, 0.00003 and "
        "so on. It can recur in every interval. Nor does an online algorithm know $|R|$.",
        r"Keep the depths and the factors $\ell(e)$ exact. For a split of $m$ stops, round the "
        "lengths in a table *down* to multiples of $F/4m$ whenever two tables are joined. The "
        "tables then have polynomial size, no length is too small by $F/4$ or more, and the "
        "table's least cost is at most the true one."
        "\n\n"
        "Cut the groups at $3.5F$ in place of $3F$. Let the table's three counts for a bundle "
        r"add up to $N \geq 1$ on an edge $e$. Two of them are rounded, and each of those hides "
        r"less than $1.25F$. So $\mathrm{mst}_e \leq (N + 2.5)F \leq 3.5NF$, and at most $N$ "
        "groups use the edge. Allow cuts at the top of an edge too. A group then has two parts "
        "of under $3.5F$ and one way home, so it stays within $8F$, and the bound on waits is "
        "unchanged."
        "\n\n"
        "Notebook 8 has the proof in full, with the test by which the library accepts a coarser "
        "rounding.",
        rounding,
        "procedure",
        "Rounding the lengths, which makes the split for several vehicles polynomial, can cost far "
        r"more than $\varepsilon F$. Another way of rounding keeps both the running time and the "
        "bound.",
        "The split that is cheapest after rounding, and the one that is truly cheapest, with "
        "$F = 6$. The two leaves together add exactly $F$, which rounding hides.",
        "The same tree twice, with its two leaves divided differently between left and right.",
        claims=("Theorem 4.1", "Lemma 4.5"),
    ),
]
