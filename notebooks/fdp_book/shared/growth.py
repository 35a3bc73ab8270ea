"""How the longest wait grows with the size of an instance."""

from typing import TYPE_CHECKING

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.plots.style import INK, canvas, legend, markers, plain

if TYPE_CHECKING:
    import pandas as pd


def plot_growth(
    table: "pd.DataFrame", ax: Axes | None = None, *, bound: float | None = None, log: bool = True
) -> Figure:
    """Each column, a policy's longest waits, against the index.

    `bound` is a ceiling for the last column. It, and a column called "proven ...", are dashed.
    """
    figure, ax = canvas(ax, (8, 3.2))
    for n, name in enumerate(table):
        style = markers(name, n, size=5)
        if name.startswith("proven"):
            style = {"color": INK, "ls": "--", "lw": 1}
        ax.plot(table.index, table[name], label=plain(name.removesuffix("()")), **style)
    if bound is not None:
        whose = plain(table.columns[-1].partition("(")[0])
        ax.axhline(bound, color=INK, ls="--", lw=1, label=f"proven ceiling\nfor {whose}")
    ax.set(xlabel=table.index.name, ylabel="longest wait")
    if log:
        ax.set(xscale="log", yscale="log")
    else:
        ax.set_ylim(bottom=0)
    for axis in ax.xaxis, ax.yaxis:
        axis.set_major_formatter("{x:,g}")
    legend(ax)
    return figure
