"""Pictures of the counterexamples that notebook 8 builds."""

from collections.abc import Collection, Iterable

from matplotlib.figure import Figure

from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.core.schedule import Schedule
from fdp.plots import plot_map, plot_timeline
from fdp.plots.layout import layout
from fdp.plots.style import INK, LEFT, RIGHT, subplots

from ..many_vehicles.groups import plot_fleet


def plot_way_home(best: Schedule) -> Figure:
    """The map and an optimal schedule, with the time that the printed proof allows it."""
    figure, (left, right) = subplots(1, 2, (8, 3), width_ratios=[2, 3])
    plot_map(best.instance, left)
    plot_timeline(best, right)
    first = min(release for release, _ in best.instance.requests)
    for time in first, first + 4 * best.max_flow_time:
        right.axvline(time, color=INK, ls=":")
    return figure


def plot_crowd(group: Instance, run: Schedule, F: float) -> Figure:
    """One group's subtree, beside the rounds of a whole fleet."""
    figure, (left, right) = subplots(1, 2, (8, 4.2), width_ratios=[1, 2.4])
    plot_map(group, left, labels=False)
    plot_fleet(run, F, right)
    for name in list(right.texts):  # the bundles' names have no room here
        name.remove()
    last = run.trips[-1]
    place = last.start / F + 3, last.vehicle + 0.5
    right.annotate("the long group", place, (20, 14), arrowprops={"arrowstyle": "->"}, size=9)
    return figure


def plot_three_sets(
    edges: Iterable[tuple[Vertex, Vertex, float]],
    before: Collection[Vertex],
    middle: Collection[Vertex],
    after: Collection[Vertex],
) -> Figure:
    """A tree with the depot "o", on which each request says to which interval it belongs."""
    day = Instance(list(edges), "o", [(0, v) for v in (*before, *middle, *after)])
    figure, ax = subplots(size=(6, 3))
    plot_map(day, ax)
    at = layout(day)[0]
    sets = [
        (before, "the earlier (left) neighbour", LEFT),
        (middle, "to be split", INK),
        (after, "the later (right) neighbour", RIGHT),
    ]
    for vertices, name, colour in sets:
        box = {"boxstyle": "round,pad=0.25", "fc": "white", "ec": colour}
        for v in vertices:
            ax.annotate(name, at[v], (16, 0), textcoords="offset points", va="center", bbox=box)
    ax.set_xmargin(0.5)
    return figure
