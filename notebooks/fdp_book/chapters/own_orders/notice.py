"""A restaurant's record beside the model, and what advance notice is worth."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.figure import Figure

from fdp.core.model import Instance
from fdp.core.policy import State
from fdp.core.schedule import Schedule
from fdp.core.simulator import Run
from fdp.plots import plot_map, plot_timeline
from fdp.plots.day import clock_axis
from fdp.plots.layout import Positions
from fdp.plots.style import ACTUAL, INK, LATE, OPTIMUM, POLICIES, legend, subplots
from fdp.readers.day import Day

from .findings import ROUNDING

if TYPE_CHECKING:
    import pandas as pd


def plot_record(orders: Day) -> Figure:
    """Each recorded wait against the direct drive to that customer."""
    figure, ax = subplots(size=(8, 3.8))
    drives = np.array([orders.metric.depth[v] for _, v in orders.requests])
    waits = np.array(orders.actual or np.full(len(drives), np.nan))
    early = waits < drives - ROUNDING
    ax.plot(drives[~early], waits[~early], ".", color=ACTUAL, ms=5, label="a recorded delivery")
    label = f"faster than the\nmodel allows: {early.sum()}"
    ax.plot(drives[early], waits[early], "x", color=LATE, ms=5, label=label)
    ends = [0, drives.max()]
    ax.plot(ends, ends, "--", color=INK, lw=1, label="leaving at once,\nalone")
    ax.set(xlabel="direct drive to the customer, minutes", ylabel="recorded wait, minutes")
    ax.set(xlim=(0, None), ylim=(0, None))
    legend(ax)
    return figure


def first_state(day: Instance) -> State:
    """What a policy is shown at minute 0, before any order."""
    return Run(day, speed=1).state


def plot_choices(schedules: Mapping[str, Schedule], at: Positions) -> Figure:
    """A small day's map, and the timelines of some schedules on one clock."""
    figure, axes = subplots(len(schedules), 2, (8, 2.1 * len(schedules)), width_ratios=[1, 2.2])
    grid = axes[0, 0].get_gridspec()
    for ax in axes[:, 0]:
        ax.remove()
    plot_map(next(iter(schedules.values())).instance, figure.add_subplot(grid[:, 0]), at=at)
    for ax, (name, schedule) in zip(axes[:, 1], schedules.items(), strict=True):
        plot_timeline(schedule, ax, key=False)
        ax.set_title(f"{name}: the longest wait is {schedule.max_flow_time:g}", size=10)
        ax.set_xlabel("minute" if ax is axes[-1, 1] else "")
    end = max(ax.get_xlim()[1] for ax in axes[:, 1])
    for ax in axes[:, 1]:
        ax.set_xlim(-1, end)
    return figure


def plot_notice(
    runs: Mapping[int, Schedule], notice: int, optimum: float, means: "pd.Series[float]"
) -> Figure:
    """One day's waits with so much notice; and, for all the days, the `means` of the ratios."""
    figure, (left, right) = subplots(1, 2, (8.5, 3.8), width_ratios=[1.7, 1])
    schedule = runs[notice]
    colour = POLICIES["Replan"]
    releases = [request.release for request in schedule.instance.requests]
    waits = schedule.flow_times
    left.vlines(releases, 0, waits, colour, lw=2)
    worst = int(np.argmax(waits))
    mark = {"ms": 9, "mfc": "none", "mew": 2, "color": LATE}
    left.plot(releases[worst], waits[worst], "o", label=f"longest wait: {max(waits):.1f}", **mark)
    left.axhline(optimum, color=OPTIMUM, label=f"optimum: {optimum:.1f}")
    top = 1.1 * max(run.max_flow_time for run in runs.values())
    left.set(ylabel="wait, minutes", ylim=(0, top))
    legend(left, loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderaxespad=0.1)
    clock_axis(left, schedule.instance)
    right.plot(means.index, means, "o-", color=colour, ms=5)
    right.plot(notice, means[notice], "o", color=colour, mec=INK, ms=11)
    right.axhline(1, color=OPTIMUM)
    right.set(xlabel="notice, minutes", ylabel="longest wait over the optimum", xticks=means.index)
    right.set_title("mean of all the days", size=10)
    return figure
