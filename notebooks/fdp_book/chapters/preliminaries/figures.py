"""A day by the clock, and a star."""

import math

from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from fdp.core.model import Instance
from fdp.core.schedule import Schedule
from fdp.plots import plot_map, plot_timeline
from fdp.plots.style import subplots

from ...shared.stepper import narrate

HOUR = 60


def plot_busy_day(schedule: Schedule) -> Figure:
    """The timeline of a day whose times are minutes since midnight."""
    figure, ax = subplots(size=(8, 3.8))
    plot_timeline(schedule, ax, key=False)
    first, last = ax.get_xlim()
    ax.xaxis.set_major_locator(MultipleLocator(HOUR * math.ceil((last - first) / HOUR / 8)))
    ax.xaxis.set_major_formatter(lambda minutes, _: f"{minutes // HOUR % 24:02.0f}:00")
    ax.set_xlabel("time of day")
    return narrate(figure, f"The longest wait is {schedule.max_flow_time:.0f} minutes.", lines=1)


def plot_star(star: Instance) -> Figure:
    """A star with its houses all round the depot, each at its true distance."""
    figure, ax = subplots(size=(5, 3.4))
    houses = [v for v in star.graph if v != star.depot]
    at = {star.depot: (0.0, 0.0)}
    for n, v in enumerate(houses):
        angle = 2 * math.pi * (n + 0.25) / len(houses)
        depth = star.metric.depth[v]
        at[v] = depth * math.cos(angle), depth * math.sin(angle)
    return plot_map(star, ax, at=at)
