"""Splits, groups and rounds of §4 on trees of any size, as the library makes them."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation

from fdp.core.batches import Stops
from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.core.schedule import Schedule
from fdp.plots.layout import Positions, layout
from fdp.plots.maps import dots, plot_map
from fdp.plots.style import INK, LATE, LEFT, RIGHT, STREET, WAITING, canvas, legend, tint
from fdp.trees import bundles, cost, groups, mst, span, traversals
from fdp.trees.bundles import require_tree

NAMED = 12
"""Up to so many bundles, a fleet's time line names each."""


def draw_edges(
    ax: Axes,
    instance: Instance,
    at: Positions,
    widths: Mapping[Vertex, float],
    colour: str,
    shift: float = 0,
) -> None:
    """Some edges, each named by its lower end, moved aside by about `shift` points."""
    parent = require_tree(instance.metric).parent
    edges = [e for e in parent if widths.get(e)]
    moved = ax.transData + ScaledTranslation(shift / 72, shift / -144, ax.figure.dpi_scale_trans)
    style: dict[str, Any] = {"colors": colour, "transform": moved, "capstyle": "round"}
    lines = [[at[e], at[parent[e]]] for e in edges]
    ax.add_collection(LineCollection(lines, lw=[widths[e] for e in edges], **style), autolim=False)


def plot_sides(
    instance: Instance,
    sets: Sequence[Collection[Vertex]],
    left: Collection[Vertex],
    F: float,
    ax: Axes | None = None,
    name: str = "the split",
) -> Figure:
    """One split of the middle of three `sets`, with the traversals that each side has to add."""
    figure, ax = canvas(ax, (5, 3.4))
    tree = require_tree(instance.metric)
    (at, _) = layout(instance)
    (before, middle, after) = sets
    plot_map(instance, ax, labels=False, customers=False)
    sides = [
        ("left", LEFT, "<", -1, before, [v for v in middle if v in left]),
        ("right", RIGHT, ">", 1, after, [v for v in middle if v not in left]),
    ]
    paid = 0.0
    for side, colour, marker, sign, own, joining in sides:
        added = traversals(tree, joining, F, own)
        draw_edges(ax, instance, at, {e: 4 * n for e, n in added.items()}, colour, 2 * sign)
        half: dict[str, Any] = {"fillstyle": side, "mew": 0, "ms": 13, "zorder": 5}
        xs = [at[v][0] for v in own]
        ys = [at[v][1] for v in own]
        ax.plot(xs, ys, "o", color=colour, label=f"$R_{{i{sign:+}}}$", **half)
        hollow = {"facecolors": "white", "edgecolors": colour, "linewidths": 2, "marker": marker}
        dots(ax, [at[v] for v in joining], s=130, label=f"goes {side}", **hollow)
        paid += cost(tree, joining, F, own)
    ax.plot([], [], color=INK, lw=4, label="thick: an added\ntraversal")
    ax.margins(0.15)
    ax.set_title(f"{name}: cost {paid:g}", size=10)
    legend(ax, labelspacing=1)
    return figure


def plot_groups(
    instance: Instance, parts: Sequence[Stops], F: float, ax: Axes | None = None
) -> Figure:
    """Each group's stops and subtree in a colour of its own, side by side where they share."""
    figure, ax = canvas(ax)
    tree = require_tree(instance.metric)
    (at, _) = layout(instance)
    plot_map(instance, ax, labels=False, customers=False)
    width = min(3, 14 / max(len(parts), 1))
    for n, stops in enumerate(parts):
        edges = dict.fromkeys(span(tree, stops.values()), width)
        draw_edges(ax, instance, at, edges, tint(n), width * (n + 0.5 - len(parts) / 2))
        size = f"group {n + 1}: mst {mst(tree, stops.values()) / F:.2f} F"
        dots(ax, [at[v] for v in stops.values()], color=tint(n), ec=INK, s=40, label=size)
    if 0 < len(parts) <= 8:
        legend(ax)
    return figure


def plot_fleet(schedule: Schedule, F: float, ax: Axes | None = None) -> Figure:
    """A run of `TreeBundles(F)`: a bar for each group, in the colour of its bundle.

    Above the bars runs the longest wait, from its request's release to the delivery.
    """
    figure, ax = canvas(ax, (8, 3.4))
    instance = schedule.instance
    k = schedule.instance.vehicles
    tree = require_tree(instance.metric)
    found = bundles(instance, F)
    trips = {r: trip for trip in schedule.trips for r in trip.requests}
    bars = []
    for n, bundle in enumerate(found):
        loads = groups(tree, bundle.stops, F, bundle.rounded) if k > 1 else [bundle.stops]
        for stops in loads:
            first = min((trips[r] for r in stops), key=lambda trip: trip.start)
            size = 2 * mst(tree, stops.values()) / schedule.speed
            bars.append((first.vehicle, size / F, first.start / F, tint(n)))
    if not bars:
        return figure
    lanes, sizes, starts, colours = zip(*bars, strict=True)
    ax.barh(lanes, sizes, 0.8, starts, color=colours, edgecolor=INK, lw=min(0.6, 30 / len(bars)))
    top = -0.5 - 0.06 * k
    releases = [bundle.release / F for bundle in found]
    dots(
        ax,
        [(t, top) for t in releases],
        marker="v",
        c=list(map(tint, range(len(found)))),
        ec=INK,
        s=60,
    )
    if len(found) <= NAMED:
        for t, bundle in zip(releases, found, strict=True):
            ax.annotate(
                f"$R'_{{{bundle.i}}}$", (t, top), (6, -3), textcoords="offset points", size=9
            )
    ax.plot([], [], "v", color=WAITING, label="a bundle is formed")
    worst = max(trips, key=schedule.flow_times.__getitem__)
    release = instance.requests[worst].release / F
    wait = schedule.flow_times[worst] / F
    line: dict[str, Any] = {"color": LATE, "marker": "|", "mew": 2, "ms": 8}
    y = top - 0.09 * k
    label = f"longest wait: {wait * F:,.6g}, or {wait:.2f} F"
    ax.plot([release, release + wait], [y, y], label=label, **line)
    ax.set(xlabel="time, in F", ylabel="vehicle", ylim=(k - 0.4, y - 0.06 * k), axisbelow=True)
    ax.set_yticks(range(0, k, -(-k // 8)))
    ax.set_xlim(left=0)
    ax.grid(axis="x", color=STREET)
    legend(ax, loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderaxespad=0.1)
    return figure
