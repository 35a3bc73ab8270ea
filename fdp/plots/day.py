"""A restaurant's orders: the policies' waits, on one day and day by day."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._moved import on_demand
from ..comparison import Comparison
from ..core.model import Instance
from ..readers.day import Day
from .maps import plot_routes
from .style import INK, canvas, legend, markers, plain, subplots
from .timeline import plot_timeline

__getattr__ = on_demand(__name__)  # released names that are now in fdp_book

CUT_OFF = 5
"""A bar is broken off at this many times the shortest, lest it dwarf the others."""
DATES = 6
"""At most so many dates label an axis."""


def clock_axis(ax: Axes, day: Instance) -> Figure:
    """Label the time axis with the table's own clock, or past a day or two with its dates."""
    low, high = ax.get_xlim()
    if not isinstance(day, Day) or (start := day.start) is None:
        ax.set_xlabel("minute")
        return canvas(ax)[0]
    offset = 60 * start.hour + start.minute + start.second / 60
    steps = (s for s in (5, 15, 30, 60, 120, 180, 240, 360) if high - low <= 7 * s)
    step = next(steps, 1440 * np.ceil((high - low) / 1440 / DATES))
    ticks = np.arange(
        np.ceil((low + offset) / min(step, 1440)) * min(step, 1440), high + offset, step
    ).astype(int)
    if step < 1440:
        ax.set_xticks(ticks - offset, [f"{t // 60 % 24:02}:{t % 60:02}" for t in ticks])
    else:  # each is named after its noon, which a change of the clocks cannot move to another date
        ax.set_xticks(ticks - offset, [day.date(t - offset + 720) for t in ticks])
    ax.set_xlabel("time of day" if step < 1440 else "date, marked at its start")
    return canvas(ax)[0]


def line_style(name: str, n: int) -> dict[str, Any]:
    """The nth policy's line. With notice it has the same colour, but dashes and hollow markers."""
    style = markers(name.replace("best found", "optimum"), n, 6) | {"label": plain(name)}
    return style | ({"ls": "--", "mfc": "white"} if "notice" in name else {})


def plot_comparison(comparison: Comparison, ax: Axes | None = None) -> Figure:
    """A bar for each schedule's longest wait, with a tick at its mean wait."""
    figure, ax = canvas(ax, (7, 2.8))
    waits = comparison.waits()
    longest, means = (np.array([*map(f, waits.values())]) for f in (np.nanmax, np.nanmean))
    rows, edge = np.arange(len(waits)), CUT_OFF * min(longest) or max(longest)
    colours = [line_style(name, 0)["color"] for name in waits]
    hatches = ["///" * ("notice" in name) for name in waits]
    bars = ax.barh(rows, np.minimum(longest, edge), 0.65, color=colours, hatch=hatches, ec="white")
    ax.bar_label(bars, [f"{wait:,.1f}" for wait in longest], padding=3, size=9)
    for row in rows[longest > edge]:  # the mark of a broken bar
        ax.plot(edge * np.array([[0.88, 0.91], [0.9, 0.93]]), [row + 0.4, row - 0.4], "w", lw=3)
    ax.plot(np.where(means <= 0.85 * edge, means, np.nan), rows, "|", color=INK, ms=11, mew=2)
    ax.set_yticks(rows, list(map(plain, waits)))
    ax.set(xlabel="longest wait (bar) and mean wait (tick), minutes", xmargin=0.3)
    ax.set_xticks([tick for tick in ax.get_xticks() if 0 <= tick <= min(0.85 * edge, max(longest))])
    ax.invert_yaxis()
    return figure


def plot_days(comparison: Comparison, ax: Axes | None = None) -> Figure:
    """Each day's longest wait, from `compare_days`."""
    figure, ax = canvas(ax)
    days = comparison.by_day().drop(columns=["orders", "lower bound"], errors="ignore")
    for n, name in enumerate(days):
        ax.plot(days[name].to_numpy(), **line_style(name, n))
    ticks = range(0, len(days), -(-len(days) // (DATES + 1)))
    ax.set_xticks(ticks, days.index[ticks], rotation=30, ha="right")
    ax.set(xlabel="day", ylabel="longest wait, minutes", ylim=(0, None))
    legend(ax)
    return figure


def plot_day(comparison: Comparison, name: str) -> Figure:
    """One schedule's routes and timeline (or for several days, their lines), and the others."""
    schedule = comparison.schedules()[name]
    figure, axes = subplots(2, 2, (11, 7.5))
    grid = axes[1, 0].get_gridspec()
    for ax in axes[1]:
        ax.remove()
    plot_routes(schedule, axes[0, 0], labels=False)
    plot_comparison(comparison, axes[0, 1])
    below = figure.add_subplot(grid[1, :])
    if comparison.days:
        plot_days(comparison, below)
    else:
        plot_timeline(schedule, below)
        clock_axis(below, schedule.instance)
    speeds = {other.speed for other in comparison.schedules().values()} - {1}
    pace = f" (policies at speed {max(speeds):g}, any optimum at speed 1)" if speeds else ""
    figure.suptitle(f"The schedule of {plain(name)}, and how the others compare{pace}")
    return figure
