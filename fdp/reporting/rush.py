"""The hardest rush: the few orders that force the longest wait, and their pictures."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from ..comparison.fleets import FleetStudy
from ..core.metrics import Vertex
from ..core.model import Instance
from ..core.schedule import Schedule
from ..core.tolerance import leq
from ..offline import Core, optimum
from ..plots import plot_routes, subplots
from ..plots.day import clock_axis
from ..plots.style import INK, LATE, STREET, WAITING, legend, series

WORK = 4
"""The limit on the work for finding the orders, and again for planning them."""
MOST_NAMED = 24
"""The pictures number so many orders at most, and the page lists so many."""
WIDTH = 3.5
"""Each picture's width in inches: two fit on a page, and one on a telephone."""


@dataclass(frozen=True)
class Rush:
    day: Instance
    core: Core
    plan: Schedule
    """The best schedule found for the orders of `core` alone."""
    is_hardest: bool
    """Whether it is proven that no day of the table forces a longer wait."""

    @property
    def by_time(self) -> list[int]:
        """The indexes of the core's requests, earliest first. The page numbers them from 1."""
        requests = self.core.requests
        return sorted(range(len(requests)), key=lambda i: requests[i].release)


def hardest_rush(study: FleetStudy) -> Rush | None:
    """That of the largest fleet which is proven too small, or else of the smallest fleet."""
    vehicles = study.too_few or study.fleets[0]
    best = max(study.optima[vehicles], key=lambda day: day.lower, default=None)
    if not best or not best.lower:
        return None
    core = best.core(time_limit=None, work_limit=WORK, progress=False)
    plan = optimum(core, time_limit=None, work_limit=WORK, progress=False).schedule
    is_hardest = all(leq(day.upper, best.lower) for day in study.optima[vehicles])
    return Rush(best.schedule.instance, core, plan, is_hardest)


def plot_rush(rush: Rush, promise: float | None) -> Figure:
    """A lane of trips for each courier, and below them a row for each order."""
    plan = rush.plan
    lanes = {k: n for n, k in enumerate(sorted({trip.vehicle for trip in plan.trips}))}
    rows = {i: len(lanes) + 0.6 + n for n, i in enumerate(rush.by_time)}
    height = min(1.2 + 0.19 * (len(lanes) + len(rows)), 6)
    figure, ax = subplots(size=(WIDTH, height))
    for trip, duration in zip(plan.trips, plan.durations, strict=True):
        colour = series(trip.vehicle)
        ax.barh(lanes[trip.vehicle], duration, 0.75, trip.start, color=colour, ec="white")
        for i in trip.requests:
            ready = rush.core.requests[i].release
            held = trip.start - ready
            counter = ax.barh(rows[i], held, 0.5, ready, color=WAITING)
            riding = ax.barh(rows[i], plan.flow_times[i] - held, 0.5, trip.start, color=colour)
    keys = {"at the restaurant": counter[0], "on its way": riding[0]}
    if promise is not None:
        due = [rush.core.requests[i].release + promise for i in rows]
        heights = np.array(list(rows.values()))
        ax.vlines(due, heights - 0.42, heights + 0.42, INK, lw=1.5)
        (keys["promised by"],) = ax.plot([], [], "|", color=INK, ms=8, mew=1.5)
    labels = {float(n): f"courier {n + 1}" for n in lanes.values()}
    labels |= {y: f"order {n}" for n, y in enumerate(rows.values(), 1)}
    shown = list(labels)[:: 1 + len(labels) // (MOST_NAMED + 4)]
    ax.set_yticks(shown, [labels[y] for y in shown])
    worst = rush.by_time.index(int(np.argmax(plan.flow_times)))
    for y, label in zip(shown, ax.get_yticklabels(), strict=True):
        if y == list(rows.values())[worst]:
            label.set(color=LATE, weight="bold")
    ax.use_sticky_edges = False
    ax.margins(0.03)
    ax.invert_yaxis()
    legend(ax, keys.values(), keys.keys())
    return clock_axis(ax, rush.day)


def plot_rush_map(rush: Rush) -> Figure | None:
    """The same trips among the day's other customers, if the places have coordinates."""
    nodes = rush.day.graph.nodes
    if not all("x" in nodes[v] and "y" in nodes[v] for v in rush.day.metric.depth):
        return None
    figure, ax = subplots(size=(WIDTH, 3))
    at = {v: (float(nodes[v]["x"]), float(nodes[v]["y"])) for _, v in rush.day.requests}
    ax.scatter(*zip(*at.values(), strict=True), s=10, color=STREET)
    plot_routes(rush.plan, ax, labels=False)
    if drawn := ax.get_legend():
        drawn.remove()
    numbers: dict[Vertex, list[str]] = defaultdict(list)
    for n, i in enumerate(rush.by_time[:MOST_NAMED], 1):
        numbers[rush.core.requests[i].location].append(str(n))
    box = {"boxstyle": "round,pad=0.2", "fc": "white", "ec": INK, "lw": 0.6}
    for v, here in numbers.items():
        ax.text(*at[v], ", ".join(here), size=7, ha="center", va="center", bbox=box, zorder=7)
    ax.set_axis_off()
    return figure
