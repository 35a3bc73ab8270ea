"""The steps of §4 on small trees: an edge's count, the groups being cut, and the queue."""

from collections.abc import Callable, Mapping, Sequence

from matplotlib.figure import Figure

from fdp.core.metrics import Tree, Vertex
from fdp.core.model import Request
from fdp.plots.style import INK, LATE, OPTIMUM, PAPER, STREET, legend, subplots, tint
from fdp.trees import cost, mst, mst_e, traversals

from ...shared.sketches import Requests, Sketch, disc, edges_of, levels, places
from ...shared.stepper import Stepper, narrate


def plot_counts(tree: Tree, X: Requests, F: float) -> Figure:
    """The tree with its lengths, beside c_F(X, e) as each edge's width."""
    figure, (left, right) = subplots(1, 2, (8, 3.6), width_ratios=[1, 1.5])
    one, other = Sketch(left, tree), Sketch(right, tree)
    counts = traversals(tree, places(X), F)
    for e, n in counts.items():
        other.edges([e], INK, 2.5 * n)
    for sketch in one, other:
        sketch.vertices(dict.fromkeys(places(X), INK))
    one.on_edges()
    sums = {e: f"⌈{mst_e(tree, places(X), e):g}/{F:g}⌉ = {n}" for e, n in counts.items()}
    top = next(e for e in counts if tree.parent[e] == tree.depot)
    other.on_edges({top: f"  {sums.pop(top)}"}, size=9, ha="left", bbox=None)
    other.on_edges(sums, size=9)
    left.set_title(f"lengths: one round takes {2 * mst(tree, places(X)):g}", size=10)
    right.set_title(f"counts: the cost is {cost(tree, places(X), F):g}", size=10)
    return figure


def step_through_groups(
    tree: Tree,
    binary: Tree,
    X: Requests,
    F: float,
    lowest: Callable[[Tree, set[Request], float], Vertex],
) -> Stepper:
    """The groups being cut off the `binary` form of a tree, at the vertices that `lowest` names."""
    rests, cuts = [set(X)], []
    while rests[-1]:
        cuts.append(lowest(binary, rests[-1], F))
        rests.append({r for r in rests[-1] if not binary.is_below(r.location, cuts[-1])})
    groups = [rests[n] - rests[n + 1] for n in range(len(cuts))]

    def picture(shown: Tree, formed: int) -> tuple[Figure, Sketch]:
        figure, ax = subplots(size=(8, 4.3))
        sketch = Sketch(ax, shown, levels(shown))
        fills = dict.fromkeys(places(X), INK)
        for n, group in enumerate(groups[:formed]):
            aside = 1.3 * (n - (len(groups) - 1) / 2)
            sketch.edges(edges_of(shown, group), tint(n), 5.5, aside, label=f"group {n + 1}")
            fills |= dict.fromkeys(places(group), tint(n))
        for v, point in sketch.at.items():
            if v in tree.depth:
                square = v == tree.depot
                disc(ax, point, v, INK if square else fills.get(v, "white"), square)
            else:
                ax.plot(*point, "o", ms=7, mfc="white", mec=INK, zorder=6)
        if formed:
            legend(ax, loc="upper left", bbox_to_anchor=(0, 1))
        return figure, sketch

    def lengths_below(sketch: Sketch, rest: Requests) -> None:
        for v in set(binary.parent.values()):
            below = max(mst_e(binary, places(rest), v) - binary.depth[v], 0)
            weight = "bold" if below >= 3 * F else "normal"
            sketch.note(v, f"{below:g}", color=PAPER, weight=weight, size=11)

    def draw(step: int) -> Figure:
        n = step - 2
        figure, sketch = picture(binary if step else tree, min(max(n + 1, 0), len(groups)))
        if n == len(groups):
            most = traversals(binary, places(X), 3 * F)
            uses = {e: sum(e in edges_of(binary, group) for group in groups) for e in most}
            sketch.on_edges({e: f"{uses[e]} ≤ {most[e]}" for e in most if binary.above[e]})
            text = "On each edge that has a length: how many groups use it, and its count with 3F."
            return narrate(figure, text)
        sketch.on_edges()
        if step == 0:
            return narrate(figure, f"A bundle with a request at each leaf. Here 3F = {3 * F:g}.")
        lengths_below(sketch, rests[max(n, 0)])
        if step == 1:
            text = (
                "Extra vertices, on edges of length 0, make the tree binary. Beside each vertex "
                "stands the length below it, in bold if that is 3F or more."
            )
            return narrate(figure, text)
        sketch.ax.plot(*sketch.at[cuts[n]], "o", ms=20, mfc="none", mec=PAPER, mew=2.5, zorder=7)
        size = f"group {n + 1}, whose mst is {mst(binary, places(groups[n])):g}"
        text = f"The ringed vertex is a lowest one with 3F or more left below it. Cut off {size}."
        if mst_e(binary, places(groups[n]), cuts[n]) - binary.depth[cuts[n]] < 3 * F:
            text = f"No vertex has 3F left below it, so all the rest is {size}."
        return narrate(figure, text)

    return Stepper(draw, len(groups) + 3, start=2)


def plot_queue(jobs: Sequence[tuple[float, float]], starts: Sequence[tuple[int, float]]) -> Figure:
    """Lemma 4.6 for the last job. Jobs are (release, size), and starts (vehicle, time)."""
    figure, ax = subplots(size=(8, 3))
    (release, _), (_, s), k = jobs[-1], starts[-1], 1 + max(vehicle for vehicle, _ in starts)
    spans = [(start, start + size) for (_, size), (_, start) in zip(jobs, starts, strict=True)]
    times = sorted({0.0, *(time for span in spans for time in span if time <= s)})
    idle = [n for n, u in enumerate(times[:-1]) if sum(a <= u < b for a, b in spans) < k]
    t = times[max(idle, default=-1) + 1]
    for n, ((r, size), (vehicle, start)) in enumerate(zip(jobs, starts, strict=True)):
        fill, name = (
            (STREET, "started\nbefore $t$") if start < t else (tint(0), f"released\nat {r:g}")
        )
        if n == len(jobs) - 1:
            fill, name = tint(1), f"job $j$, released at {r:g}"
        ax.barh(vehicle, size, 0.8, start, color=fill, ec=INK, lw=0.6)
        ax.text(start + 0.15, vehicle, name, va="center", size=9)
    ax.plot([release, spans[-1][1]], [k - 0.3] * 2, "|-", color=LATE)
    ax.text(spans[-1][1], k - 0.2, "from $j$'s release to its end", ha="right", va="top", size=9)
    for time, name in (t, "$t$"), (release, "$r_j$"), (s, "$s_j$"):
        ax.vlines(time, -0.6, k - 0.3, INK, ":", lw=1.2)
        ax.text(time, -0.65, name, ha="center", va="bottom", size=11)
    ax.set(xlabel="time", ylabel="vehicle", yticks=range(k), ylim=(k + 0.25, -1.1))
    return figure


def plot_chain(ours: Mapping[str, float], theirs: Mapping[str, float], bound: float) -> Figure:
    """The lines of a chain of inequalities: ours, the optimum's, and the bound that ends it."""
    figure, ax = subplots(size=(8, 2.8))
    for lines, colour in (ours, PAPER), (theirs, OPTIMUM):
        bars = ax.barh(list(lines), list(lines.values()), color=colour)
        ax.bar_label(bars, fmt="{:,g}", padding=3)
    ax.axvline(bound, color=INK, ls="--", lw=1)
    ax.text(bound, 0, f"proven bound: {bound:,g} ", ha="right", va="center")
    ax.set(xlabel="driving time")
    ax.invert_yaxis()
    return figure
