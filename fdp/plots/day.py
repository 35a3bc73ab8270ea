"""A restaurant's orders: the policies' waits, on one day and day by day."""

import itertools
import math
import textwrap
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from .._moved import on_demand
from ..comparison.runs import Comparison, Outcome
from ..core.model import Instance
from ..core.schedule import Schedule
from ..readers.day import Day
from .maps import plot_routes
from .style import (
    ACTUAL,
    INK,
    OPTIMUM,
    SMALL,
    canvas,
    if_narrow,
    legend,
    markers,
    plain,
    policy_colour,
    restyle,
    subplots,
)
from .timeline import plot_timeline

__getattr__ = on_demand(__name__)  # released names that are now in fdp_book

CUT_OFF = 5
"""A bar is broken off at this many times the shortest, lest it dwarf the others."""
DAY = 24 * 60
CLOCK_STEPS = (5, 10, 15, 30, 60, 120, 180, 240, 360, 720)
"""The minutes that may lie between two labels on a clock."""


def clock_axis(ax: Axes, day: Instance) -> Figure:
    """Label the time axis with the table's own clock, or past a day or two with its dates.

    Parameters
    ----------
    ax : Axes
        A picture with the day's minutes along its foot.
    day : Instance
        What a reader returned. Any other instance has no clock, and keeps its minutes.

    Returns
    -------
    Figure

    Examples
    --------
    >>> import fdp
    >>> day = fdp.generators.town(8)
    >>> figure = clock_axis(plot_timeline(fdp.simulate(day, fdp.Fifo())).axes[0], day)
    """
    if isinstance(day, Day) and day.start:
        offset = 60 * day.start.hour + day.start.minute + day.start.second / 60
        _label_clock(ax, day, offset, times=7, dates=6)
        if_narrow(ax, "clock", lambda: _label_clock(ax, day, offset, times=5, dates=2))
    else:
        ax.set_xlabel("minute")
    return cast(Figure, ax.figure)


def _label_clock(ax: Axes, day: Day, offset: float, times: int, dates: int) -> None:
    """So many times of day at most, or else so many dates. Minute 0 is `offset` past midnight."""
    low, high = np.add(ax.get_xlim(), offset)
    step = next((s for s in CLOCK_STEPS if high - low <= min(times * s, 1.75 * DAY)), None)
    if step:
        ticks = range(math.ceil(low / step) * step, math.ceil(high), step)
        labels = [f"{t // 60 % 24:02}:{t % 60:02}" for t in ticks]
    else:  # each is named after its noon, which a change of the clocks cannot move to another date
        days = math.ceil((high - low) / DAY / dates)
        ticks = range(math.ceil(low / DAY) * DAY, math.ceil(high), days * DAY)
        labels = [day.date(t - offset + DAY / 2) for t in ticks]
    ax.set_xticks([t - offset for t in ticks], labels)
    ax.set_xlabel("time of day" if step else "date, marked at its start")


def line_style(name: str, n: int, notice: bool = False) -> dict[str, Any]:
    """The nth policy's line. With notice it has the same colour, but dashes and hollow markers."""
    style = markers(name, n, 6) | {"label": plain(name)}
    if notice:
        style |= {"ls": "--", "mfc": "white"}
    return style


def _colour(outcome: Outcome) -> str:
    return {"record": ACTUAL, "optimum": OPTIMUM}.get(outcome.kind) or policy_colour(outcome.name)


def plot_comparison(comparison: Comparison, ax: Axes | None = None) -> Figure:
    """A bar for each schedule's longest wait, with a tick at its mean wait.

    Parameters
    ----------
    comparison : Comparison
        What `compare` or `compare_days` returned.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Figure

    Raises
    ------
    ValueError
        If no policy applies, and there is nothing else to draw.

    Examples
    --------
    >>> import fdp
    >>> figure = plot_comparison(fdp.comparison.compare(fdp.generators.town(8), [fdp.Fifo()]))
    """
    outcomes = comparison.outcomes()
    if not outcomes:
        raise ValueError("there is nothing to draw: no policy of this comparison applies")
    figure, ax = canvas(ax, (7, 2.8))
    longest = np.array([np.nanmax(outcome.waits) for outcome in outcomes])
    means = np.array([np.nanmean(outcome.waits) for outcome in outcomes])
    rows = np.arange(len(outcomes))
    edge = CUT_OFF * min(longest) or max(longest)
    colours = list(map(_colour, outcomes))
    hatches = ["///" if outcome.notice else "" for outcome in outcomes]
    bars = ax.barh(rows, np.minimum(longest, edge), 0.65, color=colours, hatch=hatches, ec="white")
    values = ax.bar_label(bars, [f"{wait:,.1f}" for wait in longest], padding=3, size=9)
    for row in rows[longest > edge]:  # the mark of a broken bar
        ax.plot(edge * np.array([[0.88, 0.91], [0.9, 0.93]]), [row + 0.4, row - 0.4], "w", lw=3)
    shown = np.where(means <= 0.85 * edge, means, np.nan)
    halo = withStroke(linewidth=3.5, foreground="white")
    ax.plot(shown, rows, "|", color=INK, ms=11, mew=2, path_effects=[halo])
    ax.set_yticks(rows, [plain(outcome.name) for outcome in outcomes])
    ax.set(xlabel="longest wait (bar) and mean wait (tick), minutes", xmargin=0.3)

    def place_ticks(most: int) -> None:
        end = min(0.85 * edge, max(longest))
        ticks = MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(0, end or 1)
        ax.set_xticks([tick for tick in ticks if 0 <= tick <= end])

    def tighten() -> None:
        place_ticks(4)
        restyle(values, size=SMALL)
        ax.set_xlabel("longest wait (bar) and\nmean wait (tick), minutes")

    place_ticks(6)
    if_narrow(ax, "bars", tighten)
    ax.invert_yaxis()
    return figure


def plot_days(comparison: Comparison, ax: Axes | None = None) -> Figure:
    """Each day's longest wait.

    Parameters
    ----------
    comparison : Comparison
        What `compare_days` returned.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Figure

    Examples
    --------
    >>> import fdp
    >>> figure = plot_days(fdp.comparison.compare_days(fdp.generators.town(8), [fdp.Fifo()]))
    """
    figure, ax = canvas(ax)
    days = comparison.by_day()
    lines = []
    policies = itertools.count()
    for outcome, waits in comparison.daily_waits():
        if outcome.kind == "policy":
            style = line_style(outcome.name, next(policies), outcome.notice)
        elif outcome.kind == "record":
            style = {"color": ACTUAL, "marker": "X"}
        else:  # wide and pale, so that it hides no line that comes close
            style = {"color": OPTIMUM, "lw": 5, "alpha": 0.55, "marker": "_", "ms": 12, "mew": 5}
        lines += ax.plot(waits, **style)
    names = [plain(name) for name in days.columns[1 : 1 + len(lines)]]

    def label_dates(most: int) -> None:
        ticks = range(0, len(days), math.ceil(len(days) / most))
        ax.set_xticks(ticks, days.index[ticks], rotation=30, ha="right")

    def tighten() -> None:
        label_dates(4)
        for line in lines:
            line.set_markersize(0.7 * line.get_markersize())
        ax.set(xlabel="", ylabel="longest wait,\nminutes")

    label_dates(7)
    ax.set(xlabel="day", ylabel="longest wait, minutes")
    ax.set_ylim(0, 1.05 * ax.get_ylim()[1])
    if_narrow(ax, "dates", tighten)
    legend(ax, lines, names)  # named outright, or Matplotlib would pass over a name such as "_mine"
    return figure


def plot_day(comparison: Comparison, name: str) -> Figure:
    """One schedule's routes and timeline (or for several days, their lines), and the others.

    In a narrow figure the three parts stand one below another, and want a height of 7 inches.

    Parameters
    ----------
    comparison : Comparison
        What `compare` or `compare_days` returned.
    name : str
        Whose schedule, as the table has it.

    Returns
    -------
    Figure

    Examples
    --------
    >>> import fdp
    >>> figure = plot_day(fdp.comparison.compare(fdp.generators.town(8), [fdp.Fifo()]), "Fifo")
    """
    schedule = cast(Schedule, comparison.pick(name).schedule)
    figure, (routes, bars, below) = subplots(3, 1, (11, 7.5))

    def arrange(*places: SubplotSpec) -> None:
        for ax, place in zip((routes, bars, below), places, strict=True):
            ax.set_subplotspec(place.subgridspec(1, 1)[0])  # so that each has its own margins

    grid = figure.add_gridspec(2, 2)
    arrange(grid[0, 0], grid[0, 1], grid[1, :])
    plot_routes(schedule, routes, labels=False)
    # A map that shrinks within its place, to keep its shape, would push its labels off the page.
    routes.set_adjustable("datalim")
    plot_comparison(comparison, bars)
    bars.xaxis.label.set(x=1, ha="right")
    if comparison.days:
        plot_days(comparison, below)
    else:
        plot_timeline(schedule, below)
        clock_axis(below, schedule.instance)
    text = f"The schedule of {plain(name)}, and how the others compare"
    speeds = {other.speed for other in comparison.schedules().values()} - {1}
    if speeds:
        text += f" (policies at speed {max(speeds):g}, any optimum at speed 1)"
    title = figure.suptitle(text)

    def stack() -> None:
        title.set(text=textwrap.fill(text, 36), size=SMALL + 1)
        column = figure.add_gridspec(3, 1, height_ratios=[1.1, 0.8, 1.1])
        arrange(column[0], column[1], column[2])

    if_narrow(routes, "grid", stack)
    return figure
