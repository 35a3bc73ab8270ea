"""Diagrams for the proofs of §3 and §4: which sets overlap, and what happens when."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.metrics import Tree, Vertex
from fdp.plots.style import INK, LATE, LEFT, OPTIMUM, PAPER, RIGHT, STREET, subplots, tint
from fdp.trees import mst_e, traversals

from .sketches import Requests, Sketch, edges_of, levels, places

_OURS, _THEIRS = PAPER + "44", OPTIMUM + "55"

_OUR_CUT, _THEIR_CUT = 0.6, 0.42
"""Where in an interval a split is drawn, as a share of its width. Any two shares would do."""


def _band(ax: Axes, y: float, start: float, end: float, name: str, fill: str) -> None:
    for colour in "white", fill:  # so that no grid line shows through a pale fill
        ax.barh(y, end - start, 0.8, start, color=colour, ec=INK, lw=0.6)
    ax.text((start + end) / 2, y, name, ha="center", va="center", size=10)


def _span(ax: Axes, y: float, start: float, end: float, name: str, colour: str = INK) -> None:
    ax.plot([start, end], [y, y], "|-", color=colour)
    ax.text((start + end) / 2, y + 0.15, name, ha="center", va="top", size=10)


def _frame(ax: Axes, rows: Mapping[float, str], bottom: float, times: Mapping[float, str]) -> None:
    """Named rows from the top, and a line at each named time."""
    ax.set_yticks(list(rows), list(rows.values()), size=10)
    ax.set_xticks(list(times), list(times.values()))
    ax.tick_params(left=False)
    ax.spines["left"].set_visible(False)
    ax.set(ylim=(bottom, -0.6), xlabel="time", axisbelow=True)
    ax.grid(axis="x", color=STREET)


def _time(letter: str, plus: int) -> str:
    return f"$({letter}{plus:+d})F$" if plus else f"${letter}F$"


def plot_forming() -> Figure:
    """The five intervals on which a bundle depends, and the longest wait for it to be formed."""
    figure, ax = subplots(size=(8, 2.4))
    for n in range(-2, 3):
        _band(ax, 0, n - 1, n, f"$R_{{i{n:+d}}}$" if n else "$R_i$", "white")
    _band(ax, 1, -2, -1, r"$R_{i-1}^{\mathrm{right}}$", tint(0))
    _band(ax, 1, -1, 0, "all of $R_i$", tint(0))
    _band(ax, 1, 0, 1, r"$R_{i+1}^{\mathrm{left}}$", tint(0))
    ax.plot([1, 2], [1, 1], ":", color=INK, lw=1)
    ax.plot(2, 1, "v", color=INK)
    ax.text(2.07, 1, "formed", va="center")
    _span(ax, 1.8, -2, 2, "a wait of up to $4F$", LATE)
    _frame(ax, {0: "intervals", 1: "bundle $R'_i$"}, 2.5, {n: _time("i", n) for n in range(-3, 3)})
    ax.set_xlim(-3.1, 2.6)
    return figure


def _halves(ax: Axes, y: float, cut: float, names: Sequence[str], fill: str) -> None:
    """Two overlapping bands for each bundle. Those that share the split of R_4 meet end to end."""
    spans = [(2 + cut, 4), (3, 4 + cut), (4 + cut, 6), (5, 6 + cut)]
    for (start, end), lower, name in zip(spans, (0, 1, 1, 0), names, strict=True):
        _band(ax, y + 0.9 * lower, start, end, name, fill)


def _parts(ax: Axes, y: float, cut: float, names: Sequence[str], fill: str) -> None:
    """Three bands for each bundle: its odd interval, and what is added from each side."""
    ends = [2 + cut, 3, 4, 4 + cut, 5, 6, 6 + cut]
    names = [names[0], "$R_3$", names[1], names[2], "$R_5$", names[3]]
    for (start, end), name in zip(pairwise(ends), names, strict=True):
        _band(ax, y, start, end, name, "white" if end - start == 1 else fill)


def plot_regrouping(fleet: bool = False) -> Figure:
    """The sets in the lines A to D for the bundles 3 and 5: of Lemma 3.4, or of Theorem 4.1."""
    left, right = (rf"R_%d^{{\mathrm{{{side}}}}}" for side in ("left", "right"))
    if fleet:
        draw, extra = _parts, 0.0
        ours = [right % 2, left % 4, right % 4, left % 6]
        theirs = [r"R_2 \cap S_2", r"S_3 \cap R_4", r"R_4 \cap S_4", r"S_5 \cap R_6"]
    else:
        draw, extra = _halves, 0.9
        ours = [rf"{right % 2} \cup R_3", rf"R_3 \cup {left % 4}"]
        ours += [rf"{right % 4} \cup R_5", rf"R_5 \cup {left % 6}"]
        theirs = [r"S_2 \cup R_3", r"R_3 \cup S_3", r"S_4 \cup R_5", r"R_5 \cup S_5"]
    figure, ax = subplots(size=(8, 3 + 1.2 * extra))
    A, B, C, D = 1.3, 2.6, 3.9 + extra, 5.2 + 2 * extra
    for i in range(2, 7):
        _band(ax, 0, i, i + 1, f"$R_{i}$", "white")
    for i in 3, 5:
        _band(ax, A, i - 1 + _OUR_CUT, i + 1 + _OUR_CUT, f"$R'_{i}$", _OURS)
    draw(ax, B, _OUR_CUT, [f"${name}$" for name in ours], _OURS)
    draw(ax, C, _THEIR_CUT, [f"${name}$" for name in theirs], _THEIRS)
    for i in range(2, 6):
        _band(ax, D, i + _THEIR_CUT, i + 1 + _THEIR_CUT, f"$S_{i}$", _THEIRS)
    for y in C, D:
        _band(ax, y, 2, 2 + _THEIR_CUT, r"$S_1 \cap R_2$", STREET)
        _band(ax, y, 6 + _THEIR_CUT, 7, r"$R_6 \cap S_6$", STREET)
    rows = {0: "intervals", A: "$A$", B + extra / 2: "$B$", C + extra / 2: "$C$", D: "$D$"}
    _frame(ax, rows, D + 0.6, dict.fromkeys(range(2, 8), ""))
    ax.set(xlim=(1.97, 7.03), xlabel="")
    ax.tick_params(bottom=False)
    ax.spines["bottom"].set_visible(False)
    return figure


def plot_window() -> Figure:
    """When the optimum drives for the requests of R_{a-1} to R_{b+1}; drawn for b = a + 2."""
    figure, ax = subplots(size=(8, 2.4))
    _band(ax, 0, 0, 5, "the requests of $R_{a-1}$ to $R_{b+1}$ are released", "white")
    _band(ax, 1, 0, 6, "each is delivered within $F$", _THEIRS)
    _band(ax, 1, 6, 7, "way home", STREET)
    _span(ax, 1.8, 0, 7, "$(b-a+5)F$")
    times = {0.0: _time("a", -2)} | {4 + n: _time("b", n) for n in (1, 2, 3)}
    _frame(ax, {0: "requests", 1: "the optimum"}, 2.5, times)
    ax.set_xlim(-0.2, 7.3)
    return figure


def plot_busy_stretch() -> Figure:
    """The rounds of the bundles a to b without a pause, and a wait in b; drawn for b = a + 6."""
    figure, ax = subplots(size=(8, 2.7))
    ends, names = [2, 5, 7.5, 9.6, 12.4], ["a", "a+2", "a+4", "b"]
    for n, ((start, end), name) in enumerate(zip(pairwise(ends), names, strict=True)):
        ax.plot(2 + 2 * n, 0, "v", mfc=tint(n), mec=INK, ms=9)
        ax.text(2.2 + 2 * n, 0, f"$R'_{{{name}}}$", va="center")
        _band(ax, 1, start, end, f"$R'_{{{name}}}$", tint(n))
    ax.text(1.4, 1, "idle", ha="center", va="center")
    _span(ax, 1.7, 2, 13, "at most $(b-a+5)F$, by Lemma 3.4")
    _span(ax, 2.6, 4, 13, "a request of $R'_b$ waits at most $9F$", LATE)
    times = {2.0: _time("a", 2)} | {6 + n: _time("b", n) for n in (-2, 2, 7)}
    _frame(ax, {0: "formed", 1: "our rounds"}, 3.3, times)
    ax.set_xlim(0.8, 13.5)
    return figure


def plot_three_parts(
    tree: Tree, e: Vertex, early: Requests, own: Requests, late: Requests, F: float
) -> Figure:
    """What a bundle's three parts add to mst_e, and what line B of Theorem 4.1 counts for each.

    The parts lie on different branches below e, so that their lengths add up.
    """
    figure, (left, ax) = subplots(1, 2, (8, 2.8), width_ratios=[1, 2.4])
    sketch, given = Sketch(left, tree, levels(tree)), places(own)
    sketch.edges(edges_of(tree, own), INK)
    length = mst_e(tree, given, e) / F
    _band(ax, 0, 0, length, "$R_i$", STREET)
    sums = [(length / 2, f"⌈{length:g}⌉ = {traversals(tree, given, F)[e]}")]
    end = length
    sides = (
        (early, RIGHT, r"$R_{i-1}^{\mathrm{right}}$"),
        (late, LEFT, r"$R_{i+1}^{\mathrm{left}}$"),
    )
    for part, colour, name in sides:
        sketch.edges(edges_of(tree, part) - edges_of(tree, own), colour, ls=(0, (1, 0.7)))
        new = mst_e(tree, given + places(part), e) / F - length
        _band(ax, 0, end, end + new, name, colour + "55")
        sums.append((end + new / 2, f"⌊{new:g}⌋ = {traversals(tree, places(part), F, given)[e]}"))
        end += new
    for x, text in sums:
        ax.text(x, 1, text, ha="center", va="center")
    sketch.vertices({})
    sketch.on_edges({v: f"{tree.above[v]:g}" for v in tree.parent if v != e})
    sketch.on_edges({e: f"   $e$, of length {tree.above[e]:g}"}, size=9, ha="left", bbox=None)
    _frame(ax, {0: "length", 1: "count on $e$"}, 1.6, {n: f"{n}" for n in range(4)})
    ax.set(xlabel=rf"$\mathrm{{mst}}_e$, in units of $F$ = {F:g}")
    return figure
