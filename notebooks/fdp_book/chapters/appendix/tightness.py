"""The worst ratios seen, beside the proven ones."""

import math
from typing import TYPE_CHECKING

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.plots.style import INK, STREET, plain, policy_colour, subplots

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = 4


def plot_tightness(table: "pd.DataFrame") -> Figure:
    """A panel for each algorithm in a table from `fdp_book.appendix.tightness.tightness`."""
    if table.empty:
        raise ValueError("the table has no rows to draw")
    panels = list(table.groupby("algorithm", sort=False))
    columns = min(len(panels), COLUMNS)
    rows = math.ceil(len(panels) / COLUMNS)
    size = (max(2 * columns, 6), 2.2 * rows + 0.5)
    figure, grid = subplots(rows, columns, size, squeeze=False, sharey="row")
    unit = ""
    for ax, (algorithm, seen) in zip(grid.flat, panels, strict=False):
        _panel(ax, seen.sort_values("vehicles"), policy_colour(str(algorithm)))
        ax.set_title(plain(algorithm), fontsize=8)
        before = unit
        unit = plain(seen["in units of"].iloc[0])
        if ax in grid[:, 0] or unit != before:
            ax.set_ylabel(f"longest wait / {unit}", fontsize=8)
    for ax in grid[:, 0]:
        ax.set_ylim(bottom=0)
    for ax in grid.flat[len(panels) :]:
        ax.remove()
    labelled = grid[0, 0].get_legend_handles_labels()
    figure.legend(*labelled, loc="outside upper center", ncols=3, frameon=False)
    return figure


def _panel(ax: Axes, seen: "pd.DataFrame", colour: str) -> None:
    k = seen["vehicles"]
    worst = seen["worst seen"]
    bound = seen["proven bound"]
    ax.plot(k, bound, "--", color=INK, label="proven bound")
    ax.fill_between(k, worst, bound, color=STREET, alpha=0.5, lw=0, label="where the truth lies")
    ax.plot(k, worst, "o-", color=colour, markersize=4, label="worst case seen")
    ax.set_xscale("log", base=2)
    ax.set_xticks(k, labels=map(str, k))
    ax.set_xlabel("vehicles", fontsize=8)
    ax.tick_params(labelsize=8)
    ax.minorticks_off()
