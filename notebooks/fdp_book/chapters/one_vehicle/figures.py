"""Algorithm 1 on a small tree: a day's sets, one round, and the day as it unfolds."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.batches import interval_of
from fdp.core.metrics import Tree, Vertex
from fdp.core.model import Instance, Request
from fdp.core.schedule import Schedule, first_visits
from fdp.plots.style import INK, LATE, LEFT, OPTIMUM, RIGHT, STREET, WAITING, series, subplots, tint
from fdp.plots.widgets import Panel, film
from fdp.trees.bundles import require_tree

from ...shared.sketches import Requests, Sets, Sketch, disc, label, labels, plot_set, time_axis
from ...shared.stepper import Stepper, narrate

_PALE_OPTIMUM = OPTIMUM + "55"


def plot_day(day: Instance, F: float, bundles: Sets | None = None, S: Sets | None = None) -> Figure:
    """The map, beside the requests in their intervals, their bundles and the optimum's sets."""
    kinds = [("R'", "bundles", bundles), ("S", "the\noptimum's\nsets", S)]
    kinds = [kind for kind in kinds if kind[2]]
    figure, (left, ax) = subplots(1, 2, (8, 2.7 + 0.4 * len(kinds)), width_ratios=[1, 2.6])
    sketch = Sketch(left, require_tree(day.metric))
    sketch.vertices({})
    sketch.on_edges()
    rows, last = {0.0: "requests"}, interval_of(max(day.requests).release, F)
    _intervals(ax, dict.fromkeys(day.requests, "white"), F, last)
    for release, _ in day.requests:
        ax.annotate(
            f"{release:g}", (release, 0), (0, -17), "data", "offset points", ha="center", size=8
        )
    for n, (letter, name, sets) in enumerate(kinds):
        rows[1.6 + 2 * n] = name
        for m, (i, members) in enumerate(item for item in (sets or {}).items() if item[1]):
            fill = tint(m) if sets is bundles else _PALE_OPTIMUM
            plot_set(ax, 1.2 + 2 * n + 0.8 * (m % 2), f"${letter}_{i}$", members, fill, F / 6)
    time_axis(ax, F, last * F + F / 10, rows)
    return figure


def _intervals(ax: Axes, fills: Mapping[Request, str], F: float, last: int) -> None:
    for i in range(1, last + 1):
        ax.text((i - 0.5) * F, -0.55, f"$R_{{{i}}}$", ha="center", va="center", in_layout=False)
    for (release, location), fill in fills.items():
        disc(ax, (release, 0), location, fill)


def step_through_round(
    tree: Tree, load: Requests, route: Sequence[Vertex], start: float
) -> Stepper:
    """One step for each stop of a round that leaves at `start`, and one for the way home."""
    walk, deepest = tree.walk(route), max(route[::-1], key=tree.depth.__getitem__)
    reached, length = first_visits(tree, walk)
    clock = [start, *(start + reached[v] for v in route), start + length]
    times = start + np.array([0, *accumulate(map(tree.edge, walk, walk[1:]))])

    def draw(step: int) -> Figure:
        figure, (left, ax) = subplots(1, 2, (8, 3.8), width_ratios=[1, 1.6])
        sketch, driven = Sketch(left, tree), int(np.searchsorted(times, clock[step], "right"))
        sketch.edges(walk[:driven], series(0))
        sketch.vertices(dict.fromkeys(route[step:], INK))
        sketch.on_edges()
        for n, v in enumerate(route):
            name = f"stop {n + 1}" + "\n(deepest)" * (v == deepest)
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

    return Stepper(draw, len(clock), start=len(route) - 1)


def film_of_bundles(schedule: Schedule, F: float, bundles: Sets) -> Panel:
    """One vehicle's day, with the intervals as they fill and the bundles as they form."""
    day, tree = schedule.instance, require_tree(schedule.instance.metric)
    bundles = {i: members for i, members in bundles.items() if members}
    bundle_of = {r: i for i, members in bundles.items() for r in members}
    fills = {i: tint(n) for n, i in enumerate(bundles)}
    trips = list(zip(schedule.trips, schedule.durations, strict=True))
    end = max(trip.start + duration for trip, duration in trips)
    delivered = {r: r.release + w for r, w in zip(day.requests, schedule.flow_times, strict=True)}

    def colour(request: Request, time: float) -> str:
        i = interval_of(request.release, F)
        if i % 2 or time < (i + 1) * F:
            return "white"
        return LEFT if bundle_of[request] < i else RIGHT

    def draw(time: float) -> Figure:
        figure, (left, ax) = subplots(1, 2, (8, 3.5))
        figure.set_layout_engine("none")  # fixed places are quicker, and nothing shakes
        left.set_position((0.0, 0.04, 0.25, 0.82))
        ax.set_position((0.34, 0.14, 0.65, 0.72))
        sketch, known = Sketch(left, tree), [r for r in day.requests if r.release <= time]
        sketch.vertices({r.location: WAITING for r in known if time < delivered[r]})
        last = min(interval_of(time, F), interval_of(max(day.requests).release, F))
        _intervals(ax, {r: colour(r, time) for r in known}, F, last)
        for n, (i, members) in enumerate(bundles.items()):
            if time >= (i + 2) * F:
                y = 1.15 + 0.7 * (n % 3)
                plot_set(ax, y, f"$R'_{i}$", members, fills[i], F / 6)
                ax.plot([max(members).release, (i + 2) * F], [y, y], ":", color=INK, lw=1)
                ax.plot((i + 2) * F, y, "v", color=INK)
        for trip, duration in trips:
            i = bundle_of[day.requests[trip.requests[0]]]
            if trip.start < time:
                driven = min(duration, time - trip.start)
                ax.barh(3.5, driven, 0.6, trip.start, color=fills[i], ec=series(0))
                ax.text(trip.start + F / 10, 3.5, f"$R'_{i}$", va="center")
            if trip.start <= time < trip.start + duration:
                sketch.edges(trip.walk, fills[i], 6)
                way = [0.0, *accumulate(tree.edge(u, v) for u, v in pairwise(trip.walk))]
                points = np.array([sketch.at[v] for v in trip.walk]).T
                here = [np.interp(time - trip.start, way, c) for c in points]
                left.plot(*here, "D", color=series(0), ms=17, zorder=3)
        worst = max(known, key=lambda r: min(time, delivered[r]) - r.release, default=None)
        if worst:
            ax.plot([worst.release, min(time, delivered[worst])], [0.5, 0.5], "|-", color=LATE)
        ax.axvline(time, color=INK, lw=1)
        time_axis(ax, F, end + F / 10, {0: "requests", 1.85: "bundles", 3.5: "vehicle"})
        return narrate(figure, _news(time, F, bundles))

    return film(draw, [n * F / 10 for n in range(int(10 * end / F) + 1)], start=57)


def _news(time: float, F: float, bundles: Sets) -> str:
    now = interval_of(time, F)
    text, i = f"Time {time:g}, in interval {now}.", now - 3 - now % 2
    if i not in bundles:
        return text
    return (
        f"{text} At {i + 2}F, interval {i + 2} had ended. So interval {i + 1} was split, "
        f"and that completed bundle {i}."
    )
