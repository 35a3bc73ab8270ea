"""A schedule in space and time: how far each vehicle is from the depot at each moment."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..core.metrics import Tree, Vertex
from ..core.model import Instance
from ..core.schedule import Schedule
from ..core.tolerance import running_sums
from .style import (
    INK,
    LATE,
    OPTIMUM,
    SMALL,
    STREET,
    WAITING,
    canvas,
    if_narrow,
    plain,
    series,
    subplots,
)

if TYPE_CHECKING:
    from ..offline import Optimum

LABELLED = 12
"""Up to so many requests are labelled with their numbers."""

NAMED_VEHICLES = 6
"""The legend names the vehicles of a fleet up to this size; past it their colours repeat."""


def plot_spacetime(
    schedule: Schedule, against: "Schedule | Optimum | None" = None, *, ax: Axes | None = None
) -> Figure:
    """Draw each vehicle's distance from the depot against time, with each request's wait.

    A wait is a level line from the release to the delivery. If the map is a line, the picture
    shows positions, on both sides of the depot. On any other map, two vertices at the same
    distance share a height.

    Parameters
    ----------
    schedule : Schedule
        The schedule to draw.
    against : Schedule or Optimum, optional
        Another answer to the same requests, such as `fdp.optimum(instance)`. It gets a second
        panel, on the same scales.
    ax : matplotlib.axes.Axes, optional
        Where to draw a single schedule. By default a new figure is made.

    Returns
    -------
    matplotlib.figure.Figure

    Raises
    ------
    ValueError
        If `against` is for other requests, or comes with `ax`.

    Examples
    --------
    >>> import fdp
    >>> day = fdp.line([(0, 3), (1, -1), (2, 3)])
    >>> figure = plot_spacetime(fdp.simulate(day, fdp.Fifo()), against=fdp.optimum(day))
    >>> [ax.get_title("left") for ax in figure.axes]
    ['this schedule: longest wait 9', 'optimum: longest wait 6']
    """
    if not isinstance(schedule, Schedule):
        raise ValueError(f"plot_spacetime takes a Schedule first, not {type(schedule).__name__}")
    if against is None:
        figure, ax = canvas(ax, (8, 3.2))
        _draw(schedule, ax, "", INK)
        ax.set_xlabel("time")
        _legend(ax, [schedule])
        return figure
    other, name, colour = _described(against)
    if other.instance.requests != schedule.instance.requests:
        raise ValueError("against is a schedule for other requests")
    if ax is not None:
        raise ValueError("two schedules need two panels: leave out ax, or draw each on its own")
    figure, (top, bottom) = subplots(2, size=(8, 5.2), sharex=True, sharey=True)
    _draw(schedule, top, "this schedule: ", INK)
    _draw(other, bottom, f"{name}: ", colour)
    bottom.set_xlabel("time")
    _legend(bottom, [schedule, other])
    return figure


def _described(against: "Schedule | Optimum") -> tuple[Schedule, str, str]:
    """The second panel's schedule, with the name and the colour of its title."""
    if isinstance(against, Schedule):
        return against, "the other schedule", INK
    if not hasattr(against, "proven"):
        raise ValueError(f"against must be a Schedule or an optimum, not {type(against).__name__}")
    return against.schedule, "optimum" if against.proven else "best found", OPTIMUM


def _positions_on_a_line(instance: Instance) -> dict[Vertex, float] | None:
    """Each vertex's signed distance from the depot, if the map is a line with two sides."""
    tree = instance.metric
    if not isinstance(tree, Tree):
        return None
    neighbours = [v for v, parent in tree.parent.items() if parent == tree.depot]
    leaves = tree.parent.keys() - tree.parent.values()
    if len(leaves) != len(neighbours) or len(neighbours) > 2:
        return None
    if all(isinstance(v, int | float) for v in [tree.depot, *neighbours]):
        left = [v for v in neighbours if v < tree.depot]  # type: ignore[operator]
    else:
        left = []
    if len(neighbours) == 2 and len(left) != 1:
        left = neighbours[1:]
    positions = dict(tree.depth)
    for v in positions:
        if left and tree.is_below(v, left[0]):
            positions[v] = -positions[v]
    return positions


def _draw(schedule: Schedule, ax: Axes, name: str, colour: str) -> None:
    instance = schedule.instance
    on_a_line = _positions_on_a_line(instance)
    height = on_a_line or instance.metric.depth
    ax.axhline(0, color=STREET, lw=1, zorder=0)
    _draw_trips(schedule, ax, height)
    _draw_waits(schedule, ax, height)
    ax.margins(0.04, 0.17)
    ax.autoscale_view()
    ax.set_ylabel("position" if on_a_line else "distance from\nthe depot")
    title = f"{name}longest wait {schedule.max_flow_time:.4g}"
    drawn = ax.set_title(title, loc="left", size=10, color=colour)
    if_narrow(ax, "title", lambda: drawn.set_fontsize(SMALL))


def _draw_trips(schedule: Schedule, ax: Axes, height: Mapping[Vertex, float]) -> None:
    edge = schedule.instance.metric.edge
    paths = []
    for trip in schedule.trips:
        driven = np.array(running_sums(list(map(edge, trip.walk, trip.walk[1:]))))
        times = trip.start + driven / schedule.speed
        paths.append(np.column_stack([times, [height[v] for v in trip.walk]]))
    colours = [series(trip.vehicle) for trip in schedule.trips]
    ax.add_collection(LineCollection(paths, colors=colours, linewidths=1.5, zorder=2))


def _draw_waits(schedule: Schedule, ax: Axes, height: Mapping[Vertex, float]) -> None:
    requests = schedule.instance.requests
    if not requests:
        return
    release = np.array([request.release for request in requests])
    delivery = release + schedule.flow_times
    y = np.array([height[request.location] for request in requests])
    worst = int(np.argmax(schedule.flow_times))
    size = 5 if len(requests) <= LABELLED else 3
    ax.hlines(y, release, delivery, WAITING, lw=1, zorder=1)
    ax.hlines(y[worst], release[worst], delivery[worst], LATE, lw=2.5, zorder=3)
    ax.plot(release, y, "o", color=INK, mfc="white", ms=size, zorder=4)
    ax.plot(delivery, y, "o", color=INK, ms=size - 1, zorder=5)
    if len(requests) <= LABELLED:
        _label_requests(ax, release, y)


def _label_requests(ax: Axes, release: np.ndarray, y: np.ndarray) -> None:
    """Numbers above the releases. Requests that would overlap share one label."""
    near_in_time = 0.04 * (np.ptp(ax.dataLim.intervalx) or 1)
    near_in_space = 0.08 * (np.ptp(ax.dataLim.intervaly) or 1)
    labels: dict[tuple[float, float], list[str]] = {}
    for i, (time, height) in enumerate(zip(release, y, strict=True)):
        close = (
            (t, h)
            for t, h in labels
            if abs(t - time) < near_in_time
            if abs(h - height) < near_in_space
        )
        labels.setdefault(next(close, (time, height)), []).append(str(i))
    for place, numbers in labels.items():
        text = plain(", ".join(numbers))
        ax.annotate(text, place, (0, 5), textcoords="offset points", ha="center", size=8)


def _legend(ax: Axes, schedules: list[Schedule]) -> None:
    """Below the axes, since each panel has a title above it."""
    vehicles = sorted({trip.vehicle for schedule in schedules for trip in schedule.trips})
    handles = [
        Line2D([], [], color=INK, marker="o", mfc="white", ms=5, ls="", label="release"),
        Line2D([], [], color=INK, marker="o", ms=4, ls="", label="delivery"),
        Line2D([], [], color=LATE, lw=2.5, label="longest wait"),
    ]
    if len(vehicles) <= NAMED_VEHICLES:
        handles += [Line2D([], [], color=series(v), label=f"vehicle {v}") for v in vehicles]
    below = partial(
        ax.legend, handles=handles, loc="upper center", bbox_to_anchor=(0.5, 0), frameon=False
    )
    below(ncols=5, fontsize=9, borderaxespad=4)
    tight = partial(below, ncols=3, fontsize=SMALL - 1, borderaxespad=4.4, columnspacing=0.8)
    if_narrow(ax, "legend", tight)
