"""The hardest rush: the few orders that force the longest wait, and their pictures."""

import textwrap
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from ..comparison.fleets import DIGITS, FleetStudy, count_late
from ..core.model import Instance
from ..core.schedule import Schedule
from ..core.tolerance import leq
from ..offline import Core, Optimum, optimum
from ..plots import plot_routes, subplots
from ..plots.day import clock_axis
from ..plots.style import INK, LATE, STREET, WAITING, legend, restyle, series

WORK = 4
"""The limit on the work for finding the orders, and again for planning them."""
LOOSE = 0.5
"""A lower bound below this share of the upper one may come from any quiet hour."""
MOST_NAMED = 24
"""The pictures number so many orders at most, and the page lists so many."""
NEAR = 0.045
"""Customers within this share of the map have one label."""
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


def telling_fleet(study: FleetStudy) -> int:
    """The smallest fleet that can keep the promise, or else the largest.

    If that one has nothing harder to do than the longest direct ride, a smaller one tells more.
    """
    fleets = [k for k in study.fleets if k <= (study.enough or study.fleets[-1])]
    for k in reversed(fleets):
        bounds = study.hindsight(k)
        if bounds and count_late(bounds[0], round(study.direct_drives.max(), DIGITS)):
            return k
    return fleets[0]


def hardest_rush(study: FleetStudy) -> Rush | None:
    """The orders that force the longest wait on the hardest day, if enough is known of that."""
    vehicles = telling_fleet(study)
    best = max(study.optima[vehicles], key=lambda day: day.lower, default=None)
    if not (isinstance(best, Optimum) and best.lower):
        return None
    upper = max(day.upper for day in study.optima[vehicles])
    if best.lower < LOOSE * upper and not count_late(best.lower, study.promise):
        return None
    core = best.core(time_limit=None, work_limit=WORK, progress=False)
    plan = optimum(core, time_limit=None, work_limit=WORK, progress=False).schedule
    return Rush(best.schedule.instance, core, plan, is_hardest=leq(upper, best.lower))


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
    if ax.get_legend():  # the trips need no names, and so no patterns
        restyle(ax.get_legend_handles_labels()[0], linestyle="-", linewidth=1.2)
        ax.legend_ = None
    near = NEAR * np.ptp(ax.dataLim.get_points(), axis=0)
    labels: dict[tuple[float, float], list[str]] = {}
    for n, i in enumerate(rush.by_time[:MOST_NAMED], 1):
        place = at[rush.core.requests[i].location]
        close = (other for other in labels if (abs(np.subtract(other, place)) <= near).all())
        labels.setdefault(next(close, place), []).append(str(n))
    box = {"boxstyle": "round,pad=0.2", "fc": "white", "ec": INK, "lw": 0.6}
    for place, numbers in labels.items():
        text = textwrap.fill(", ".join(numbers), 12)
        ax.text(*place, text, size=7, ha="center", va="center", bbox=box, zorder=7)
    ax.set_axis_off()
    return figure
