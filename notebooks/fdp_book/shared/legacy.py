"""What only the released editions of the notebooks use, of the modules in this package."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.model import Instance
from fdp.plots.style import INK, LATE, PAPER, STREET, canvas, legend, series, subplots
from fdp.speeding import Window

from .proofs import plot_lines
from .tours import plot_tour

if TYPE_CHECKING:
    import pandas as pd


def plot_regrouping(fleet: bool = False) -> Figure:
    """The sets in the lines A to D for the bundles 3 and 5: of Lemma 3.4, or of Theorem 4.1."""
    return plot_lines(fleet, names="ABCD")


def plot_cuts(instance: Instance, window: Window) -> Figure:
    """A window's tour and its pieces: on the map, and unrolled into a line."""
    figure, (left, right) = subplots(1, 2, (9, 3.8), width_ratios=[1, 1.2])
    tour = window.tour
    pieces = window.pieces
    plot_tour(instance, tour, left, pieces=pieces)
    reached = tour.reached
    right.hlines(-1, 0, tour.length, PAPER, lw=6)
    for n, piece in enumerate(pieces):
        first = reached[piece[0]]
        last = reached[piece[-1]]
        out, home = (instance.metric.depth[tour.stops[i]] for i in (piece[0], piece[-1]))
        right.hlines(n, first, last, series(n), lw=6)
        right.hlines(n, first - out, last + home, series(n), lw=1.6)
        right.axvline(first, color=STREET, lw=1, zorder=0)
    names = ["the tour", *(f"piece {n}" for n in range(len(pieces)))]
    right.set(xlabel="distance along the tour", ylim=(len(pieces) - 0.4, -1.6))
    right.set_yticks(range(-1, len(pieces)), names)
    return figure


def plot_trade(
    waits: Mapping[str, "pd.Series"], bounds: Mapping[str, "pd.Series"], ax: Axes | None = None
) -> Figure:
    """Longest waits seen and their proven bounds, in units of F, each indexed by speed."""
    figure, ax = canvas(ax, (8, 3.6))
    for n, name in enumerate(waits):
        marker = "os^vD"[n % 5]
        ax.plot(bounds[name], "--", color=INK, lw=1, marker=marker, mfc="white", ms=4)
        ax.plot(waits[name], color=PAPER, marker=marker, ms=5, label=f"{name}: seen")
    ax.plot([], "--", color=INK, lw=1, label="proven bounds, 2γ\n(same markers, hollow)")
    ax.set(xlabel="speed, α + ε", ylabel="longest wait / F", ylim=(0, None))
    legend(ax)
    return figure


def plot_shortfall(
    waits: Mapping[float, float],
    label: str,
    needed: float,
    bound: float | Callable[[float], float],
    ax: Axes | None = None,
) -> Figure:
    """The longest wait against a setting. The bound is drawn where it is proven: from `needed` on.

    `bound` is a number, or a function of the setting.
    """
    figure, ax = canvas(ax, (7.5, 3))
    ax.plot(list(waits), list(waits.values()), "o-", color=PAPER, ms=4, label="seen")
    ax.axvspan(0, needed, color=LATE, alpha=0.1, lw=0, label=f"no guarantee below {needed:g}")
    proven = [needed, *(setting for setting in sorted(waits) if setting > needed)]
    bounds = [bound(setting) if callable(bound) else bound for setting in proven]
    ax.plot(proven, bounds, color=INK, ls="--", lw=1, label="proven bound, 2γF")
    ax.set(xlabel=label, ylabel="longest wait", xlim=(0, None))
    ax.set_ylim(0, 1.05 * max(*bounds, *waits.values()))
    legend(ax)
    return figure
