"""A schedule over time: trips, waits, and where everyone is at one moment."""

from collections.abc import Mapping
from itertools import accumulate

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..schedule import Schedule
from ..summary import count
from .layout import Positions, layout
from .maps import dots, plot_map
from .style import INK, LATE, WAITING, canvas, legend, plain, policy_colour, series, subplots


def plot_timeline(schedule: Schedule, ax: Axes | None = None, *, key: bool = True) -> Figure:
    """A lane of trips for each vehicle, and below them a line for each request's wait."""
    figure, ax = canvas(ax, (8, 4))
    used = max((trip.vehicle + 1 for trip in schedule.trips), default=1)
    lane = min(0.14, 0.45 / used)
    bars: list[list[tuple[float, float]]] = [[] for _ in range(used)]
    for trip, duration in zip(schedule.trips, schedule.durations, strict=True):
        bars[trip.vehicle].append((trip.start, duration))
    gap = 0.6 if max(map(len, bars)) < 100 else 0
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
    rank = release.argsort(kind="stable").argsort()
    y = top + (1 - top) * (rank + 0.5) / len(requests)
    width, worst = float(np.clip(110 / len(requests), 0.7, 4)), flows.argmax()
    ax.hlines(y, release, departure, WAITING, lw=width, label="at the depot")
    ax.hlines(y, departure, release + flows, colours, lw=width, label="on its way")
    ends, label = release[worst] + np.array([0, flows[worst]]), f"longest wait: {flows[worst]:.4g}"
    ax.plot(ends, y[[worst, worst]], "|-", color=LATE, lw=1.2, ms=12, mew=2, label=label)
    if len(requests) > 10:
        return {(top + 1) / 2: "requests,\noldest first"}
    return {y[i]: f"request {i} to {plain(v)[:12]}" for i, (_, v) in enumerate(requests)}


def plot_waits(
    schedules: Mapping[str, Schedule], ax: Axes | None = None, *, bound: float | None = None
) -> Figure:
    """Each request's wait against its release, for some schedules by name."""
    figure, ax = canvas(ax)
    lines, names = [], [plain(name) for name in schedules]
    for n, (name, schedule) in enumerate(schedules.items()):
        releases = [request.release for request in schedule.instance.requests]
        style = {"color": policy_colour(name), "marker": "os^vDP"[n % 6], "ms": 3, "ls": ""}
        lines += ax.plot(releases, schedule.flow_times, **style)  # type: ignore[arg-type]
    if bound is not None:
        lines.append(ax.axhline(bound, color=INK, ls="--", lw=1))
        names.append("proven bound")
    ax.set(xlabel="release time", ylabel="wait")
    ax.set_ylim(bottom=0)
    legend(ax, lines, names, markerscale=2)
    return figure


def plot_moment(schedule: Schedule, time: float, *, at: Positions | None = None) -> Figure:
    """One frame of a replay: the map at `time`, beside the timeline."""
    instance = schedule.instance
    figure, (left, right) = subplots(1, 2, (9, 3.8), width_ratios=[1, 1.1])
    plot_map(instance, left, at=at, customers=False)
    at = at or layout(instance)[0]
    due = [
        (v, time - release)
        for (release, v), flow in zip(instance.requests, schedule.flow_times, strict=True)
        if release <= time < release + flow
    ]
    sizes = [120 + 500 * age / schedule.max_flow_time for _, age in due]
    dots(left, [at[v] for v, _ in due], s=sizes, color=WAITING, alpha=0.6, linewidths=0)
    for trip, duration in zip(schedule.trips, schedule.durations, strict=True):
        if trip.start <= time < trip.start + duration:
            way = [0.0, *accumulate(map(instance.metric.edge, trip.walk, trip.walk[1:]))]
            xs, ys = zip(*(at[v] for v in trip.walk), strict=True)
            here = [np.interp((time - trip.start) * schedule.speed, way, c) for c in (xs, ys)]
            left.plot(xs, ys, color=series(trip.vehicle), lw=2, zorder=2)
            left.plot(*here, "D", color=series(trip.vehicle), mec="white", ms=11, zorder=7)
    waiting = count(len(due), "customer")
    left.set_title(f"time {time:.4g}: {waiting} waiting (grey discs)", size=10)
    plot_timeline(schedule, right, key=False)
    right.axvline(time, color=INK, lw=1)
    return figure
