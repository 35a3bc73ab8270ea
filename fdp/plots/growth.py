"""How the longest wait grows with the size of an instance."""

from typing import TYPE_CHECKING

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .style import INK, canvas, legend, plain, policy_colour

if TYPE_CHECKING:
    import pandas as pd


def plot_growth(
    table: "pd.DataFrame", ax: Axes | None = None, *, bound: float | None = None
) -> Figure:
    """Each column, a policy's longest waits, against the index, on logarithmic axes."""
    figure, ax = canvas(ax, (8, 3.2))
    for n, name in enumerate(table):
        marker, label = "os^vDP"[n % 6], plain(name.removesuffix("()"))
        ax.loglog(table.index, table[name], marker=marker, color=policy_colour(name), label=label)
    if bound is not None:
        ax.axhline(bound, color=INK, ls="--", lw=1, label="proven bound")
    ax.set(xlabel=table.index.name, ylabel="longest wait")
    for axis in ax.xaxis, ax.yaxis:
        axis.set_major_formatter("{x:,g}")
    legend(ax)
    return figure
