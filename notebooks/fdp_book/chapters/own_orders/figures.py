"""A restaurant's rush hours, and the size of its fleet."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from fdp.core.model import Instance
from fdp.plots.day import clock_axis, line_style
from fdp.plots.maps import plot_map
from fdp.plots.style import LATE, OPTIMUM, WAITING, canvas, legend, subplots

if TYPE_CHECKING:
    import pandas as pd


def plot_orders(day: Instance) -> Figure:
    """Where the customers live, and when their orders are ready."""
    figure, (left, right) = subplots(1, 2, (9, 3.6))
    plot_map(day, left, labels=False)
    releases = [release for release, _ in day.requests] or [0]
    width = 30 * max(1, int(np.ptp(releases) // 1800))
    edges = np.arange(min(releases), max(releases) + width + 1, width)
    right.hist(releases, edges.tolist(), color=WAITING, edgecolor="white")
    right.set_ylabel(f"orders in {width} minutes")
    right.yaxis.set_major_locator(MaxNLocator(integer=True))
    clock_axis(right, day)
    return figure


def plot_fleets(table: "pd.DataFrame", promise: float, ax: Axes | None = None) -> Figure:
    """The longest wait against the number of couriers, from a `sweep` over fleet sizes."""
    figure, ax = canvas(ax)
    for n, (name, rows) in enumerate(table.groupby("policy", sort=False)):
        notice = "notice" in rows and rows["notice"].eq(True).all()
        ax.plot(rows["vehicles"], rows["max wait"], **line_style(name, n, notice))
        if "lower bound" in rows:
            band = rows["vehicles"], rows["lower bound"], rows["max wait"]
            ax.vlines(*band, color=OPTIMUM, alpha=0.4, lw=8)
    ax.axhline(promise, color=LATE, ls=":", label=f"promise: {promise:g} minutes")
    ax.set(xlabel="couriers", ylabel="longest wait, minutes", yscale="log")
    ax.set_xticks(table["vehicles"].unique())
    low, high = ax.get_ylim()
    ticks = [m * 10**e for e in range(5) for m in (1, 1.5, 2, 3, 5, 7) if low <= m * 10**e <= high]
    ax.set_yticks(ticks)
    ax.yaxis.set(
        major_formatter=FuncFormatter(lambda y, _: f"{y:g}"), minor_formatter=NullFormatter()
    )
    legend(ax)
    return figure
