"""The inequalities of §3, with each term drawn as the subtree whose length it is."""

from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.metrics import Tree
from fdp.core.model import Request
from fdp.plots.style import INK, OPTIMUM, PAPER, subplots
from fdp.plots.widgets import Panel, choice, explore
from fdp.trees import mst

from ...shared.sketches import Requests, Sets, Sketch, edges_of, places
from ...shared.stepper import Stepper, narrate

INEQUALITIES = {
    "(3)": (["123", "234"], ["12", "23", "34"]),
    "(2)": (["2", "123"], ["12", "23"]),
    "(1)": (["12"], ["1", "2"]),
}
"""Lemma 3.1. Each term lists the sets of its union."""


class Term(NamedTuple):
    sign: str
    tex: str
    requests: Requests
    colour: str = INK


def _plot_term(ax: Axes, tree: Tree, term: Term) -> float:
    sketch = Sketch(ax, tree)
    length = mst(tree, places(term.requests))
    sketch.edges(edges_of(tree, term.requests), term.colour, 3)
    sketch.vertices(dict.fromkeys(places(term.requests), "white"), others=False)
    ax.set_title(f"${term.tex}$", size=10, pad=3)
    ax.text(0.8, 0.12, f"{length:g}", size=13, weight="bold", ha="center", transform=ax.transAxes)
    ax.text(0.04, 0.8, term.sign, size=15, ha="center", transform=ax.transAxes, in_layout=False)
    return length


def lemma_3_1(tree: Tree, X: Sequence[Requests]) -> Panel:
    """A menu of the three inequalities, for four sets."""

    def draw(inequality: str) -> Figure:
        figure, axes = subplots(1, 5, (8, 2.7))
        free = list(axes)
        sums = []
        for first_sign, side in zip(("", "≤"), INEQUALITIES[inequality], strict=True):
            values = []
            for n, digits in enumerate(side):
                tex = r" \cup ".join(f"X_{digit}" for digit in digits)
                union = [r for digit in digits for r in X[int(digit) - 1]]
                term = Term("+" if n else first_sign, tex, union)
                values.append(_plot_term(free.pop(0), tree, term))
            sums.append(" + ".join(f"{value:g}" for value in values))
        for ax in free:
            ax.set_axis_off()
        return narrate(figure, f"Inequality {inequality} says here that {sums[0]} ≤ {sums[1]}.", 1)

    return explore(draw, inequality=choice(list(INEQUALITIES)))


def _chain(R: Sets, bundles: Sets, S: Sets, a: int, b: int) -> list[list[list[Term]]]:
    """The four lines that prove Lemma 3.4: a row of terms for each bundle, and the two ends."""
    nothing: set[Request] = set()
    first = S.get(a - 2, nothing) & R.get(a - 1, nothing)
    ends = [
        Term("+", rf"S_{{{a - 2}}} \cap R_{a - 1}", first, OPTIMUM),
        Term("+", rf"R_{b + 1} \cap S_{b + 1}", R[b + 1] & S[b + 1], OPTIMUM),
    ]
    lines: list[list[list[Term]]] = [[], [], [], []]
    for i in range(a, b + 1, 2):
        sign = "+" if i > a else ""
        own = Term("−", f"R_{i}", R[i])
        early = bundles[i] - R[i + 1]
        late = bundles[i] - R[i - 1]
        lines[0].append([Term(sign, f"R'_{i}", bundles[i], PAPER)])
        lines[1].append(
            [
                Term(sign, rf"R^{{\rm right}}_{i - 1} \cup R_{i}", early, PAPER),
                Term("+", rf"R_{i} \cup R^{{\rm left}}_{i + 1}", late, PAPER),
                own,
            ]
        )
        lines[2].append(
            [
                Term(sign, rf"S_{i - 1} \cup R_{i}", S[i - 1] | R[i], OPTIMUM),
                Term("+", rf"R_{i} \cup S_{i}", R[i] | S[i], OPTIMUM),
                own,
            ]
        )
        lines[3].append(
            [Term(sign, f"S_{i - 1}", S[i - 1], OPTIMUM), Term("+", f"S_{i}", S[i], OPTIMUM)]
        )
    lines[2].append(ends)
    lines[3].append(ends)
    return lines


_REASONS = (
    "the bundles themselves.",
    "each bundle is taken apart into two halves, which overlap in its odd interval "
    "(Corollary 3.2).",
    "our split of the middle interval gives way to the optimum's, and the last column pays for the "
    "ends.",
    "each row's three terms give way to two of the optimum's sets (Corollary 3.3).",
)


def step_through_chain(
    tree: Tree, R: Sets, bundles: Sets, S: Sets, a: int, names: Sequence[str] = "ABCD"
) -> Stepper:
    """A step for each line of the chain, for the two bundles a and a + 2."""
    lines = _chain(R, bundles, S, a, a + 2)

    def draw(step: int) -> Figure:
        figure, axes = subplots(2, 4, (8, 3.8))
        for ax in axes.flat:
            ax.set_axis_off()
        total = 0.0
        for row, slots in zip(lines[step], [*axes[:, :3], axes[:, 3]], strict=False):
            for term, ax in zip(row, slots, strict=False):
                length = _plot_term(ax, tree, term)
                total += -length if term.sign == "−" else length
        return narrate(figure, f"Line {names[step]}: {_REASONS[step]} The sum is {total:g}.")

    return Stepper(draw, len(lines), strip=(1, 2, 3))
