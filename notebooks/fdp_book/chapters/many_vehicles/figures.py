"""The steps of §4 on small trees: a day, an edge's count, and the groups being cut."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fdp.core.batches import interval_of
from fdp.core.metrics import Tree, Vertex
from fdp.core.model import Instance, Request
from fdp.plots.style import INK, OPTIMUM, PAPER, STREET, legend, series, subplots, tint
from fdp.trees import cost, mst, mst_e, traversals
from fdp.trees.bundles import require_tree

from ...shared.growth import plot_growth
from ...shared.sketches import Requests, Sets, Sketch, disc, edges_of, levels, places, time_axis
from ...shared.stepper import Stepper, narrate

if TYPE_CHECKING:
    import pandas as pd


def plot_by_fleet(waits: "pd.DataFrame", bound: float | None = None) -> Figure:
    """Longest waits against the number of vehicles, with each fleet named on the axis."""
    figure = plot_growth(waits, bound=bound)
    figure.axes[0].set_xticks(list(waits.index))
    figure.axes[0].set_xticks([], minor=True)
    return figure


def plot_orders(day: Instance, F: float, bundles: Sets | None = None) -> Figure:
    """The map, beside a row for each place that orders. Bundles get a colour each."""
    figure, (left, ax) = subplots(1, 2, (8, 3.1), width_ratios=[1, 2])
    tree = require_tree(day.metric)
    sketch = Sketch(left, tree)
    sketch.vertices({})
    sketch.on_edges()
    customers = [v for v in tree.order if v in places(day.requests)]
    fills = dict.fromkeys(day.requests, "white")
    keys = []
    for i, members in (bundles or {}).items():
        fills |= dict.fromkeys(members, tint(i // 2))
        keys.append(Patch(fc=tint(i // 2), ec=INK, lw=0.7, label=f"$R'_{{{i}}}$"))
    for (release, location), fill in fills.items():
        disc(ax, (release, customers.index(location)), f"{release:g}", fill)
    last = interval_of(max(day.requests).release, F)
    for i in range(1, last + 1):
        ax.text((i - 0.5) * F, -0.9, f"$R_{{{i}}}$", ha="center", va="center")
    time_axis(ax, F, last * F, dict(enumerate(map(str, customers))))
    ax.set(xlim=(-F / 3, last * F), ylim=(len(customers) - 0.4, -1.3))
    ax.spines["left"].set_visible(False)
    ax.grid(axis="y", color=STREET, ls=":")
    if keys:
        legend(ax, handles=keys)
    return figure


def plot_counts(tree: Tree, X: Requests, F: float) -> Figure:
    """The tree with its lengths, beside the same tree with each edge as wide as its count."""
    figure, (left, right) = subplots(1, 2, (8, 3.2), width_ratios=[1, 1.5])
    lengths = Sketch(left, tree)
    widths = Sketch(right, tree)
    texts = {}
    for e, count in traversals(tree, places(X), F).items():
        widths.edges([e], INK, 2 * count)
        texts[e] = f"{count}"
        if e in tree.parent.values():
            texts[e] = f"⌈{mst_e(tree, places(X), e):g}/{F:g}⌉ = {count}"
    for sketch in lengths, widths:
        sketch.vertices(dict.fromkeys(places(X), INK))
    lengths.on_edges()
    widths.on_edges(texts, size=9)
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
    rests = [set(X)]
    cuts = []
    while rests[-1]:
        cuts.append(lowest(binary, rests[-1], F))
        rests.append({r for r in rests[-1] if not binary.is_below(r.location, cuts[-1])})
    groups = [rests[n] - rests[n + 1] for n in range(len(cuts))]

    def picture(shown: Tree, formed: int) -> tuple[Figure, Sketch]:
        figure, ax = subplots(size=(8, 3.2))
        sketch = Sketch(ax, shown, levels(shown))
        fills = dict.fromkeys(places(X), INK)
        for n, group in enumerate(groups[:formed]):
            aside = n - (len(groups) - 1) / 2
            sketch.edges(edges_of(shown, group), series(n), 4, aside, label=f"group {n + 1}")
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
            return narrate(figure, f"The bundle's requests are dark. Here 3F = {3 * F:g}.")
        lengths_below(sketch, rests[max(n, 0)])
        if step == 1:
            text = "Beside each fork is the length below it, in bold if that is 3F or more."
            if len(binary.depth) > len(tree.depth):
                text = f"Extra vertices, on edges of length 0, make the tree binary. {text}"
            return narrate(figure, text)
        sketch.ring(cuts[n], PAPER)
        size = f"group {n + 1}, whose mst is {mst(binary, places(groups[n])):g}"
        text = f"The ringed vertex is a lowest one with 3F or more left below it. Cut off {size}."
        if mst_e(binary, places(groups[n]), cuts[n]) - binary.depth[cuts[n]] < 3 * F:
            text = f"No vertex has 3F left below it, so all the rest is {size}."
        return narrate(figure, text)

    return Stepper(draw, len(groups) + 3, strip=(1, 2, len(groups) + 2))


def plot_chain(ours: Mapping[str, float], theirs: Mapping[str, float], bound: float) -> Figure:
    """The lines of a chain of inequalities: ours, the optimum's, and the bound that ends it."""
    figure, ax = subplots(size=(8, 2.3))
    for lines, colour in (ours, PAPER), (theirs, OPTIMUM):
        bars = ax.barh(list(lines), list(lines.values()), color=colour)
        ax.bar_label(bars, fmt="{:,g}", padding=3)
    ax.axvline(bound, color=INK, ls="--", lw=1)
    ax.text(bound, 0, f"proven bound: {bound:,g} ", ha="right", va="center")
    ax.set(xlabel="driving time")
    ax.invert_yaxis()
    return figure
