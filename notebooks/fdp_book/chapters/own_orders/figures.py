"""A restaurant's rush hours, and the size of its fleet."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from fdp.core.model import Instance
from fdp.core.schedule import Schedule
from fdp.plots import plot_timeline
from fdp.plots.day import clock_axis, line_style
from fdp.plots.maps import plot_map
from fdp.plots.style import LATE, OPTIMUM, WAITING, canvas, legend, subplots

if TYPE_CHECKING:
    import pandas as pd

BEFORE = 90
AFTER = 50
"""A picture of a rush shows so many minutes before and after the release that waits longest."""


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


def plot_rush_hours(schedule: Schedule) -> Figure:
    """The part of the timeline that lies around the longest wait."""
    day = schedule.instance
    worst = day.requests[int(np.argmax(schedule.flow_times))].release
    (ax,) = plot_timeline(schedule).axes
    first, last = ax.get_xlim()
    end = worst + max(AFTER, 1.1 * schedule.max_flow_time)
    ax.set_xlim(max(first, worst - BEFORE), min(last, end))
    return clock_axis(ax, day)


def plot_fleets(table: "pd.DataFrame", promise: float, ax: Axes | None = None) -> Figure:
    """The longest wait against the number of couriers, from the table of a `sweep` or a report."""
    figure, ax = canvas(ax)
    table = table.dropna(subset=["vehicles", "max wait"]).astype({"vehicles": int})
    if "lower bound" in table:
        best = table.dropna(subset="lower bound")
        table = table[table["lower bound"].isna()]
        is_open = (best["lower bound"] < 0.99 * best["max wait"]).any()
        name = "best schedule found" if is_open else "optimum"
        ax.plot(best["vehicles"], best["max wait"], color=OPTIMUM, lw=6, alpha=0.5, label=name)
        if is_open:
            band = best["vehicles"], best["lower bound"], best["max wait"]
            style: dict[str, Any] = {"color": OPTIMUM, "alpha": 0.15, "lw": 0}
            ax.fill_between(*band, label="where the optimum lies", **style)
    for n, (name, rows) in enumerate(table.groupby("policy", sort=False)):
        notice = "notice" in rows and rows["notice"].eq(True).all()
        ax.plot(rows["vehicles"], rows["max wait"], **line_style(name, n, notice))
    ax.axhline(promise, color=LATE, ls=":", label=f"promise: {promise:g} minutes")
    ax.set(xlabel="couriers", ylabel="longest wait, minutes", yscale="log")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    low, high = ax.get_ylim()
    steps = (1, 1.5, 2, 3, 5, 7) if high < 30 * low else (1, 2, 5)
    ticks = [step * 10**power for power in range(5) for step in steps]
    ax.set_yticks([tick for tick in ticks if low <= tick <= high])
    ax.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"{y:g}"))
    ax.yaxis.set_minor_formatter(NullFormatter())
    legend(ax)
    return figure
