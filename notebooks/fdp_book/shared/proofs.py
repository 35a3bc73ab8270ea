"""Diagrams for the proofs of §3 and §4: which sets overlap, and what happens when."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from fdp.core.metrics import Tree, Vertex
from fdp.plots.style import INK, LATE, LEFT, OPTIMUM, PAPER, RIGHT, STREET, subplots, tint
from fdp.trees import mst_e, traversals

from .sketches import NEW, Requests, Sketch, edges_of, levels, places

LINES = "I", "II", "III", "IV"
"""The four sums in the paper's proofs of Lemma 3.4 and Theorem 4.1."""

_OURS = PAPER + "44"
_THEIRS = OPTIMUM + "55"

_OUR_CUT = 0.6
_THEIR_CUT = 0.42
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


def _our_sides(i: int) -> tuple[str, str]:
    return rf"R_{i - 1}^{{\mathrm{{right}}}}", rf"R_{i + 1}^{{\mathrm{{left}}}}"


def _halves(ax: Axes, y: float, i: int, ours: bool) -> None:
    """Two overlapping bands for a bundle. The two sides of one split meet end to end."""
    early, late = _our_sides(i) if ours else (f"S_{i - 1}", f"S_{i}")
    cut, fill = (_OUR_CUT, _OURS) if ours else (_THEIR_CUT, _THEIRS)
    first, second = (y, y + 0.9) if i % 4 == 3 else (y + 0.9, y)
    _band(ax, first, i - 1 + cut, i + 1, rf"${early} \cup R_{i}$", fill)
    _band(ax, second, i, i + 1 + cut, rf"$R_{i} \cup {late}$", fill)


def _parts(ax: Axes, y: float, i: int, ours: bool) -> None:
    """Three bands for a bundle: its odd interval, and what is added from each side."""
    theirs = rf"R_{i - 1} \cap S_{i - 1}", rf"S_{i} \cap R_{i + 1}"
    early, late = _our_sides(i) if ours else theirs
    cut, fill = (_OUR_CUT, _OURS) if ours else (_THEIR_CUT, _THEIRS)
    _band(ax, y, i - 1 + cut, i, f"${early}$", fill)
    _band(ax, y, i, i + 1, f"$R_{i}$", "white")
    _band(ax, y, i + 1, i + 1 + cut, f"${late}$", fill)


def _line(ax: Axes, y: float, line: int, b: int, fleet: bool) -> None:
    """The sets of one line, counted from 0, for the bundles 3 to b."""
    for i in range(3, b + 1, 2):
        if line == 0:
            _band(ax, y, i - 1 + _OUR_CUT, i + 1 + _OUR_CUT, f"$R'_{i}$", _OURS)
        elif line == 3:
            for j in i - 1, i:
                _band(ax, y, j + _THEIR_CUT, j + 1 + _THEIR_CUT, f"$S_{j}$", _THEIRS)
        elif fleet:
            _parts(ax, y, i, ours=line == 1)
        else:
            _halves(ax, y, i, ours=line == 1)
    if line >= 2:
        _band(ax, y, 2, 2 + _THEIR_CUT, r"$S_1 \cap R_2$", STREET)
        _band(ax, y, b + 1 + _THEIR_CUT, b + 2, rf"$R_{b + 1} \cap S_{b + 1}$", STREET)


def plot_lines(
    fleet: bool = False, b: int = 5, link: int | None = None, names: Sequence[str] = LINES
) -> Figure:
    """The sets in the four lines for the bundles 3 to b: of Lemma 3.4, or of Theorem 4.1.

    With `link` 2 or 3, only that line and the next, with a frame round what the proof compares.
    """
    lines = range(4) if link is None else (link - 1, link)
    heights = {line: 2.2 if line in (1, 2) and not fleet else 1.3 for line in lines}
    figure, ax = subplots(size=(8, 0.6 + 0.45 * sum(heights.values())))
    for i in range(2, b + 2):
        _band(ax, 0, i, i + 1, f"$R_{i}$", "white")
    rows = {0.0: "intervals"}
    y = 1.3
    for line, height in heights.items():
        _line(ax, y, line, b, fleet)
        rows[y + (height - 1.3) / 2] = f"line {names[line]}"
        y += height
    if link is not None:
        start, width = (4, 1) if link == 2 else (2 + _THEIR_CUT, 2)
        ax.add_patch(Rectangle((start, 0.72), width, y - 1.44, fill=False, ec=INK, lw=2.5))
    _frame(ax, rows, y - 0.6, dict.fromkeys(range(2, b + 3), ""))
    ax.set(xlim=(1.97, b + 2.03), xlabel="")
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
    ends = [2, 5, 7.5, 9.6, 12.4]
    names = ["a", "a+2", "a+4", "b"]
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
    """What a bundle's three parts add to mst_e, and what line II of Theorem 4.1 counts for each.

    The parts lie on different branches below e, so that their lengths add up.
    """
    figure, (left, ax) = subplots(1, 2, (8, 2.8), width_ratios=[1, 1.8])
    sketch = Sketch(left, tree, levels(tree))
    given = places(own)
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
        sketch.edges(edges_of(tree, part) - edges_of(tree, own), colour, **NEW)
        new = mst_e(tree, given + places(part), e) / F - length
        _band(ax, 0, end, end + new, name, colour + "55")
        sums.append((end + new / 2, f"⌊{new:g}⌋ = {traversals(tree, places(part), F, given)[e]}"))
        end += new
    for x, text in sums:
        ax.text(x, 1, text, ha="center", va="center")
    sketch.vertices({})
    used = edges_of(tree, [*early, *own, *late])
    sketch.on_edges({v: f"{tree.above[v]:g}" for v in tree.parent if v in used - {e}})
    sketch.on_edges({e: f"$e$: {tree.above[e]:g}"}, size=9)
    _frame(ax, {0: "length", 1: "count on $e$"}, 1.6, {n: f"{n}" for n in range(4)})
    ax.set(xlabel=rf"$\mathrm{{mst}}_e$, in units of $F$ = {F:g}")
    return figure
