"""A schedule over time: its trips, and the waits of its requests."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .._moved import on_demand
from ..core.schedule import Schedule
from .style import INK, LATE, WAITING, canvas, legend, plain, series

__getattr__ = on_demand(__name__)  # released names that are now in fdp_book

ROWS, LINES = 12, 100
"""A timeline gives so many requests a row each, so many an upright line each, and more a dot."""


def plot_timeline(schedule: Schedule, ax: Axes | None = None, *, key: bool = True) -> Figure:
    """A lane of trips for each vehicle, and below them a line for each request's wait."""
    figure, ax = canvas(ax, (8, 4))
    used = max((trip.vehicle + 1 for trip in schedule.trips), default=1)
    lane = min(0.1, 0.4 / used)
    bars: list[list[tuple[float, float]]] = [[] for _ in range(used)]
    for trip, duration in zip(schedule.trips, schedule.durations, strict=True):
        bars[trip.vehicle].append((trip.start, duration))
    gap = min(1.5, 20 / max(1, *map(len, bars)))
    for vehicle, spans in enumerate(bars):
        band = (vehicle + 0.15) * lane, 0.7 * lane
        ax.broken_barh(spans, band, facecolors=series(vehicle), edgecolors="white", linewidths=gap)
    named = range(0, used, -(-used // 6))
    ticks = {(vehicle + 0.5) * lane: f"vehicle {vehicle}" for vehicle in named}
    ticks |= _waits(schedule, ax, top=used * lane + 0.04)
    ax.set(xlabel="time", ylim=(1.02, 0), yticks=list(ticks), yticklabels=list(ticks.values()))
    if key and schedule.instance.requests:
        legend(ax, loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0.1)
    return figure


def _waits(schedule: Schedule, ax: Axes, top: float) -> dict[float, str]:
    """Draw the waits between the heights `top` and 1, and return labels for them."""
    requests, flows = schedule.instance.requests, np.array(schedule.flow_times)
    if not requests:
        return {}
    release = np.array([request.release for request in requests])
    departure, colours = release.copy(), [INK] * len(requests)
    for trip in schedule.trips:
        for i in trip.requests:
            departure[i], colours[i] = trip.start, series(trip.vehicle)
    worst, longest = flows.argmax(), flows.max()
    mark: dict[str, Any] = {"color": LATE, "mew": 2, "label": f"longest wait: {longest:.4g}"}
    if len(requests) <= ROWS:
        y = top + (1 - top) * (release.argsort(kind="stable").argsort() + 0.5) / len(requests)
        ax.hlines(y, release, departure, WAITING, lw=5, label="at the depot")
        ax.hlines(y, departure, release + flows, colours, lw=5, label="on its way")
        ax.plot(release[worst] + np.array([0, longest]), y[[worst] * 2], "|", ms=14, **mark)
        names = [f" to {plain(str(v)[:12])}" * isinstance(v, str | int) for _, v in requests]
        return {y[i]: f"request {i}{name}" for i, name in enumerate(names)}
    unit, width = (0.97 - top) / (longest or 1), min(150 / len(requests), 3)
    loaded = 1 - unit * (departure - release)
    if len(requests) <= LINES:
        ax.vlines(release, 1, loaded, WAITING, lw=width, label="at the depot")
        ax.vlines(release, loaded, 1 - unit * flows, colours, lw=width, label="on its way")
    else:
        ax.scatter(release, loaded, 7, WAITING, linewidths=0, label="wait until it leaves")
        ax.scatter(release, 1 - unit * flows, 11, colours, linewidths=0, label="whole wait")
    ax.plot(release[worst], 1 - unit * longest, "o", mfc="none", ms=8, **mark)
    ax.set_ylabel("wait, drawn at its release", y=(1 - top) / 2, size=9)
    levels = MaxNLocator(4).tick_values(0, longest or 1)
    return {1 - unit * level: f"{level:g}" for level in levels if level <= longest}
