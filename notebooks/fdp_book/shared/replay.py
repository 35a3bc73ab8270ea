"""A schedule as a film: where everyone is at each moment, beside the timeline."""

from collections.abc import Callable
from itertools import accumulate

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.checks import whole
from fdp.core.schedule import Schedule
from fdp.core.summary import count
from fdp.plots.layout import Positions, layout
from fdp.plots.maps import FEW, dots, plot_map
from fdp.plots.style import INK, WAITING, series, subplots
from fdp.plots.timeline import plot_timeline
from fdp.plots.widgets import Panel, film

Overlay = Callable[[Axes, Axes, float], object]
"""Adds to a frame of a replay, given the map's axes, the timeline's axes and the time."""


def replay(
    schedule: Schedule,
    frames: int = 60,
    *,
    at: Positions | None = None,
    overlay: Overlay | None = None,
) -> Panel:
    """A schedule as a film. `overlay(map_axes, timeline_axes, time)` may add to each frame."""
    periods = zip(schedule.trips, schedule.durations, strict=True)
    first = min((release for release, _ in schedule.instance.requests), default=0.0)
    last = max((trip.start + duration for trip, duration in periods), default=first + 1)
    times = [first + (last - first) * n / frames for n in range(whole(frames, "frames") + 1)]
    return film(moments(schedule, at, overlay), times, frames // 3)


def plot_moment(schedule: Schedule, time: float, *, at: Positions | None = None) -> Figure:
    """One frame of a replay: the map at `time`, beside the timeline."""
    return moments(schedule, at)(time)


def moments(
    schedule: Schedule, at: Positions | None = None, overlay: Overlay | None = None
) -> Callable[[float], Figure]:
    """A function that turns one and the same figure into the frame for a time, which is quick."""
    figure, (left, right) = subplots(1, 2, (9, 3.8), width_ratios=[1, 1.1])
    plot_map(schedule.instance, left, at=at, customers=False)
    plot_timeline(schedule, right, key=False)
    for ax in left, right:
        ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())
    at = at or layout(schedule.instance)[0]
    still = {*left.get_children(), *right.get_children()}

    def frame(time: float) -> Figure:
        for artist in {*left.get_children(), *right.get_children()} - still:
            artist.remove()
        _traffic(schedule, time, left, at)
        right.axvline(time, color=INK, lw=1)
        if overlay:
            overlay(left, right, time)
        engine = figure.get_layout_engine()
        if engine:  # lay out the first frame only
            engine.execute(figure)
            figure.set_layout_engine(None)
        return figure

    return frame


def _traffic(schedule: Schedule, time: float, ax: Axes, at: Positions) -> None:
    """The vehicles, and a disc for each customer who waits. Both go behind the vertices' names."""
    instance = schedule.instance
    named = len(at) <= FEW
    carried: dict[int, str] = {}
    for trip, duration in zip(schedule.trips, schedule.durations, strict=True):
        if trip.start <= time < trip.start + duration:
            way = [0.0, *accumulate(map(instance.metric.edge, trip.walk, trip.walk[1:]))]
            xs, ys = zip(*(at[v] for v in trip.walk), strict=True)
            here = [np.interp((time - trip.start) * schedule.speed, way, c) for c in (xs, ys)]
            colour = series(trip.vehicle)
            ax.plot(xs, ys, color=colour, lw=2, zorder=2)
            ax.plot(*here, "D", color=colour, mec="white", ms=19 if named else 11, zorder=4.5)
            carried |= dict.fromkeys(trip.requests, colour)
    flows = schedule.flow_times
    requests = instance.requests
    due = {i: time - r for i, (r, _) in enumerate(requests) if r <= time < r + flows[i]}
    sizes = [(500 if named else 60) + 900 * age / schedule.max_flow_time for age in due.values()]
    colours = [carried.get(i, WAITING) for i in due]
    dots(ax, [at[requests[i].location] for i in due], s=sizes, c=colours, alpha=0.4, linewidths=0)
    ax.set_title(f"time {time:.4g}: {count(len(due), 'customer')} waiting (discs)", size=10)
