"""What is known on trees: the lower bound, the worst days seen, and the upper bounds."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from fdp import MergedBundles, SlidingBundles, TreeBundles
from fdp.plots.style import INK, OURS, PAPER, STREET, canvas

from ...appendix.tightness import worst_case

FLEETS = 1, 2, 4, 16


def plot_known() -> Figure:
    """A row for each fleet, with F known and unknown."""
    rows = {}
    for k in FLEETS:
        seen = worst_case("MergedBundles(F)", k).ratio
        rows[f"F known, k = {k}"] = [3, seen, MergedBundles.bound(k), TreeBundles.bound(k)]
    for k in FLEETS:
        seen = worst_case("SlidingBundles", k).ratio
        rows[f"F unknown, k = {k}"] = [3, seen, SlidingBundles.bound(k), 8 * TreeBundles.bound(k)]
    columns = ["lower", "seen", "ours", "preprint"]
    return plot_bounds(pd.DataFrame.from_dict(rows, "index", columns=columns))


def plot_bounds(table: pd.DataFrame) -> Figure:
    """A bar for each row, from its "lower" bound to "ours", with its "seen" and the "preprint"."""
    figure, ax = canvas(None, (8, 4.4))
    y = np.arange(len(table))
    gap = "where the best possible ratio lies"
    ax.barh(y, table["ours"] - table["lower"], 0.35, left=table["lower"], color=STREET, label=gap)
    marks = [
        ("lower", INK, "|", "proven lower bound (Theorem E)"),
        ("seen", OURS, "x", "worst case seen for our policy"),
        ("ours", OURS, "o", "proven for our policy"),
        ("preprint", PAPER, "s", "proven for notebooks 2 and 3"),
    ]
    for column, colour, marker, name in marks:
        size = {"lower": 16, "preprint": 8}.get(column, 6)
        layer = 2 if column == "preprint" else 3
        ax.plot(table[column], y, marker, label=name, color=colour, ms=size, mew=2, zorder=layer)
    for column, colour in ("ours", OURS), ("preprint", PAPER):
        for row, value in enumerate(table[column]):
            ax.text(value, row - 0.25, f"{value:.4g}", ha="center", size=8, color=colour)
    ax.set_xscale("log")
    ticks = [1, 3, 10, 30, 100, 300]
    ax.set_xticks(ticks, map(str, ticks))
    ax.set_yticks(y, table.index)
    ax.set(xlabel="longest wait over F, or over the optimum", ylim=(len(table) - 0.5, -0.7))
    ax.minorticks_off()
    figure.legend(loc="outside upper center", ncols=2, frameon=False, fontsize=9)
    return figure
