"""A schedule over time: its trips, and the waits of its requests."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .._moved import on_demand
from ..core.metrics import Vertex
from ..core.schedule import Schedule
from .style import INK, LATE, SMALL, WAITING, canvas, if_narrow, legend, plain, restyle, series

__getattr__ = on_demand(__name__)  # released names that are now in fdp_book

ROWS = 12
"""A timeline gives so many requests a row each."""
LINES = 100
"""It gives so many an upright line each, and more a dot."""

Labels = dict[float, str]
"""The labels of the upright axis, by height."""


def plot_timeline(schedule: Schedule, ax: Axes | None = None, *, key: bool = True) -> Figure:
    """A lane of trips for each vehicle, and below them a line for each request's wait.

    Parameters
    ----------
    schedule : Schedule
        What to draw.
    ax : Axes, optional
        Where to draw. By default, on a new figure.
    key : bool
        Whether to add a legend.

    Returns
    -------
    Figure

    Examples
    --------
    >>> import fdp
    >>> figure = plot_timeline(fdp.simulate(fdp.generators.town(8), fdp.Fifo()))
    >>> figure.set_size_inches(3.3, 2.6)  # one column of a journal
    """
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
    below = _waits(schedule, ax, top=used * lane + 0.04)

    def label(most_vehicles: int) -> None:
        named = range(0, used, math.ceil(used / most_vehicles))
        labels = {(vehicle + 0.5) * lane: f"vehicle {vehicle}" for vehicle in named} | below
        ax.set_yticks(list(labels), list(labels.values()))

    def label_tightly() -> None:
        label(most_vehicles=4)
        ax.tick_params(axis="y", labelsize=SMALL - 1)
        if ax.get_ylabel():
            ax.yaxis.label.set(text="wait", size=SMALL)

    label(most_vehicles=6)
    if_narrow(ax, "labels", label_tightly)
    ax.set(xlabel="time", ylim=(1.02, 0))
    if key and schedule.instance.requests:
        legend(ax, loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0.1)
    return figure


def _waits(schedule: Schedule, ax: Axes, top: float) -> Labels:
    """Draw the waits between the heights `top` and 1."""
    requests = schedule.instance.requests
    if not requests:
        return {}
    flows = np.array(schedule.flow_times)
    release = np.array([request.release for request in requests])
    departure = release.copy()
    colours = [INK] * len(requests)
    for trip in schedule.trips:
        for i in trip.requests:
            departure[i] = trip.start
            colours[i] = series(trip.vehicle)
    worst = flows.argmax()
    longest = flows[worst]
    mark: dict[str, Any] = {"color": LATE, "mew": 2, "label": f"longest wait: {longest:.4g}"}

    if len(requests) <= ROWS:
        rank = release.argsort(kind="stable").argsort()
        y = top + (1 - top) * (rank + 0.5) / len(requests)
        ax.hlines(y, release, departure, WAITING, lw=5, label="at the depot")
        ax.hlines(y, departure, release + flows, colours, lw=5, label="on its way")
        ax.plot(release[worst] + np.array([0, longest]), y[[worst, worst]], "|", ms=14, **mark)
        return {y[i]: _request_label(i, request.location) for i, request in enumerate(requests)}

    unit = (0.97 - top) / (longest or 1)
    loaded = 1 - unit * (departure - release)
    delivered = 1 - unit * flows
    if len(requests) <= LINES:
        width = min(150 / len(requests), 3)
        lines = [
            ax.vlines(release, 1, loaded, WAITING, lw=width, label="at the depot"),
            ax.vlines(release, loaded, delivered, colours, lw=width, label="on its way"),
        ]
        if_narrow(ax, "waits", lambda: restyle(lines, linewidth=width / 2))
    else:
        ax.scatter(release, loaded, 7, WAITING, linewidths=0, label="wait until it leaves")
        ax.scatter(release, delivered, 11, colours, linewidths=0, label="whole wait")
    ax.plot(release[worst], delivered[worst], "o", mfc="none", ms=8, **mark)
    ax.set_ylabel("wait, drawn at its release", y=(1 - top) / 2, size=9)
    levels = MaxNLocator(4).tick_values(0, longest or 1)
    return {1 - unit * level: f"{level:g}" for level in levels if level <= longest}


def _request_label(number: int, location: Vertex) -> str:
    if isinstance(location, str | int):
        return f"request {number} to {plain(str(location)[:12])}"
    return f"request {number}"
