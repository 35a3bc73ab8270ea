"""Algorithm 1 on a small tree: a day's sets and markers, one round, and the day as it unfolds."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.batches import interval_of
from fdp.core.metrics import Tree, Vertex
from fdp.core.model import Instance, Request
from fdp.core.schedule import Schedule, first_visits
from fdp.plots.style import INK, OPTIMUM, PAPER, STREET, series, subplots, tint
from fdp.trees.bundles import require_tree

from ...shared.sketches import (
    Requests,
    Sets,
    Sketch,
    disc,
    edges_of,
    label,
    labels,
    plot_set,
    time_axis,
)
from ...shared.stepper import Stepper, narrate

_PALE_OPTIMUM = OPTIMUM + "55"


def _sheet(day: Instance, F: float, rows: Sequence[str]) -> tuple[Figure, Sketch, Axes]:
    """The map, beside the requests in their intervals and further named `rows` for sets."""
    figure, (left, ax) = subplots(1, 2, (8, 2.7 + 0.4 * len(rows)), width_ratios=[1, 2.6])
    sketch = Sketch(left, require_tree(day.metric))
    sketch.vertices({})
    sketch.on_edges()
    last = interval_of(max(day.requests).release, F)
    _intervals(ax, day.requests, F, last)
    for release, _ in day.requests:
        place = release, 0
        ax.annotate(f"{release:g}", place, (0, -17), "data", "offset points", ha="center", size=8)
    names = {0.0: "requests"} | {1.6 + 2 * n: name for n, name in enumerate(rows)}
    time_axis(ax, F, last * F + F / 10, names)
    return figure, sketch, ax


def _intervals(ax: Axes, requests: Requests, F: float, last: int) -> None:
    for i in range(1, last + 1):
        ax.text((i - 0.5) * F, -0.55, f"$R_{{{i}}}$", ha="center", va="center", in_layout=False)
    for release, location in requests:
        disc(ax, (release, 0), location, "white")


def _bands(ax: Axes, row: int, letter: str, sets: Sets, F: float) -> dict[Request, float]:
    """A band for each set, in turn higher and lower. Returns the height of each request."""
    heights: dict[Request, float] = {}
    for n, (i, members) in enumerate(item for item in sets.items() if item[1]):
        y = 1.2 + 2 * row + 0.8 * (n % 2)
        fill = _PALE_OPTIMUM if row else tint(n)
        plot_set(ax, y, f"${letter}_{i}$" if letter else "", members, fill, F / 6)
        heights |= dict.fromkeys(members, y)
    return heights


def plot_day(day: Instance, F: float, bundles: Sets | None = None, S: Sets | None = None) -> Figure:
    """The map, beside the requests in their intervals, their bundles and the optimum's sets."""
    rows = {"bundles": bundles, "the\noptimum's\nsets": S}
    figure, _, ax = _sheet(day, F, [name for name, sets in rows.items() if sets])
    _bands(ax, 0, "R'", bundles or {}, F)
    _bands(ax, 1, "S", S or {}, F)
    return figure


def markers(tree: Tree, F: float, bundles: Sets, e: Vertex) -> list[Request]:
    """For each bundle that uses e, a request below e: one of its odd interval, if there is one."""
    found = []
    for i, members in bundles.items():
        below = [r for r in members if tree.is_below(r.location, e)]
        own = [r for r in below if interval_of(r.release, F) == i]
        if below:
            found.append(min(own or below))
    return found


def plot_markers(best: Schedule, F: float, bundles: Sets, edge: Vertex) -> Figure:
    """The markers for one edge, in their bundles and on the trips of an optimal schedule."""
    day = best.instance
    figure, sketch, ax = _sheet(day, F, ["bundles", "the\noptimum's\ntrips"])
    sketch.edges([edge], INK, 6)
    loads = {n: {day.requests[r] for r in trip.requests} for n, trip in enumerate(best.trips)}
    chosen = markers(sketch.tree, F, bundles, edge)
    for heights in _bands(ax, 0, "R'", bundles, F), _bands(ax, 1, "", loads, F):
        for r, y in heights.items():
            if edge in edges_of(sketch.tree, [r]):
                disc(ax, (r.release, y), r.location, INK)
            if r in chosen:
                ax.plot(r.release, y, "o", ms=20, mfc="none", mec=PAPER, mew=2.5, zorder=7)
    verdict = "Each is on a trip of its own."
    if any(len(load.intersection(chosen)) > 1 for load in loads.values()):
        verdict = "Two of them share a trip, so these are not the bundles of nearest side."
    return narrate(figure, f"The markers for the edge {edge} are {labels(chosen)}. {verdict}", 1)


def step_through_round(
    tree: Tree, load: Requests, route: Sequence[Vertex], start: float
) -> Stepper:
    """One step for each stop of a round that leaves at `start`, and one for the way home."""
    walk = tree.walk(route)
    deepest = max(route[::-1], key=tree.depth.__getitem__)
    reached, length = first_visits(tree, walk)
    clock = [start, *(start + reached[v] for v in route), start + length]
    times = start + np.array([0, *accumulate(map(tree.edge, walk, walk[1:]))])

    def draw(step: int) -> Figure:
        figure, (left, ax) = subplots(1, 2, (8, 3.1), width_ratios=[1, 1.6])
        sketch = Sketch(left, tree)
        driven = int(np.searchsorted(times, clock[step], "right"))
        sketch.edges(walk[:driven], series(0))
        sketch.vertices(dict.fromkeys(route[step:], INK))
        sketch.on_edges()
        for n, v in enumerate(route):
            name = f"stop {n + 1}"
            if v == deepest:
                name += "\n(deepest)"
            sketch.note(v, name, weight="bold" if n + 1 == step else "normal")
        depths = [tree.depth[v] for v in walk]
        ax.plot(times, depths, color=STREET)
        ax.plot(times[:driven], depths[:driven], color=series(0), lw=3)
        for n, v in enumerate(route):
            disc(ax, (clock[n + 1], tree.depth[v]), v, "white" if n < step else INK)
        ax.axvline(clock[step], color=INK, lw=1)
        ax.set(xlabel="time", ylabel="the vehicle's depth", ylim=(max(depths) + 0.5, -0.2))
        ax.locator_params(integer=True)
        text = f"Time {start:g}: the vehicle leaves with {labels(load)}."
        if step > len(route):
            text = (
                f"Time {clock[-1]:g}: home. The round took {length:g}, twice the mst. Its last "
                f"{clock[-1] - clock[-2]:g} kept none of its customers waiting."
            )
        elif step:
            oldest = min(r for r in load if r.location == route[step - 1])
            text = (
                f"Time {clock[step]:g}: stop {step}, at depth {tree.depth[oldest.location]:g}. "
                f"{label(oldest)} has waited {clock[step] - oldest.release:g}."
            )
        return narrate(figure, text, 1)

    return Stepper(draw, len(clock), strip=(2, len(route) + 1))


def end_of(schedule: Schedule) -> float:
    """When the one vehicle is home for good."""
    return schedule.trips[-1].start + schedule.durations[-1]


def plot_day_so_far(schedule: Schedule, F: float, bundles: Sets, time: float) -> Figure:
    """The vehicle on the map, beside the requests, the bundles and the rounds up to a time."""
    day = schedule.instance
    tree = require_tree(day.metric)
    figure, (left, ax) = subplots(1, 2, (8, 3))
    figure.set_layout_engine("none")  # fixed places are quicker, and nothing shakes
    left.set_position((0.0, 0.04, 0.25, 0.92))
    ax.set_position((0.34, 0.16, 0.65, 0.8))
    sketch = Sketch(left, tree)
    sketch.vertices({})
    known = [r for r in day.requests if r.release <= time]
    _intervals(ax, known, F, interval_of(max(known).release, F) if known else 0)
    for i, members in bundles.items():
        if members and time >= (i + 2) * F:
            y = 1.15 + 0.7 * (i // 2 % 3)
            plot_set(ax, y, f"$R'_{i}$", members, tint(i // 2), F / 6)
            ax.plot([max(members).release, (i + 2) * F], [y, y], ":", color=INK, lw=1)
            ax.plot((i + 2) * F, y, "v", color=INK)
    bundle_of = {r: i for i, members in bundles.items() for r in members}
    here = sketch.at[tree.depot]
    for trip, duration in zip(schedule.trips, schedule.durations, strict=True):
        i = bundle_of[day.requests[trip.requests[0]]]
        driven = min(duration, time - trip.start)
        if driven > 0:
            ax.barh(3.5, driven, 0.6, trip.start, color=tint(i // 2), ec=INK, lw=0.6)
            ax.text(trip.start + F / 10, 3.5, f"$R'_{i}$", va="center")
        if 0 <= driven < duration:
            sketch.edges(trip.walk, tint(i // 2), 6)
            way = [0.0, *accumulate(tree.edge(u, v) for u, v in pairwise(trip.walk))]
            xs, ys = zip(*(sketch.at[v] for v in trip.walk), strict=True)
            here = float(np.interp(driven, way, xs)), float(np.interp(driven, way, ys))
    left.plot(*here, "D", color=series(0), ms=17, zorder=3)
    ax.axvline(time, color=INK, lw=1)
    end = math.ceil(end_of(schedule) / F) * F + F / 10
    time_axis(ax, F, end, {0: "requests", 1.85: "bundles", 3.5: "vehicle"})
    return narrate(figure, _news(time, F, bundles), 1)


def _news(time: float, F: float, bundles: Sets) -> str:
    ended = interval_of(time, F) - 1
    text = f"Time {time:g}."
    if ended:
        text += f" Interval {ended} is over."
    if bundles.get(ended - 2):
        text += f" So interval {ended - 1} is split, and bundle {ended - 2} is formed."
    return text


def step_through_day(schedule: Schedule, F: float, bundles: Sets) -> Stepper:
    """A step for the end of each interval, until the vehicle is home for good."""
    last = math.ceil(end_of(schedule) / F)
    return Stepper(
        lambda step: plot_day_so_far(schedule, F, bundles, step * F), last + 1, strip=(3, 6, last)
    )
