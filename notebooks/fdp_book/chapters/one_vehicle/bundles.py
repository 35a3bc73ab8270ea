"""The steps of the tree algorithm (§3) and of doubling (Appendix A), drawn from real runs."""

from collections.abc import Collection
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation

from fdp.core.batches import Stops
from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.core.schedule import Schedule
from fdp.doubling import Stage
from fdp.plots.layout import layout
from fdp.plots.maps import dots, plot_map
from fdp.plots.style import INK, LEFT, OPTIMUM, PAPER, RIGHT, STREET, canvas, legend
from fdp.trees import bundles, intervals, mst, nearest_side, span
from fdp.trees.bundles import require_tree

from ...shared.analysis import analysis_sets


def plot_sets(
    instance: Instance, F: float, ax: Axes | None = None, *, witness: Schedule | None = None
) -> Figure:
    """The requests at their release times, gathered into R_i, R'_i and a witness's S_i."""
    by_interval = intervals(instance, F)
    rows: list[tuple[str, str, str, dict[int, Stops]]] = [
        ("intervals", "R", INK, by_interval),
        ("bundles", "R'", PAPER, {bundle.i: bundle.stops for bundle in bundles(instance, F)}),
    ]
    if witness is not None:
        rows.append(("the optimum's\ntrips", "S", OPTIMUM, analysis_sets(witness, F)))
    figure, ax = canvas(ax, (8, 0.8 + 1.1 * len(rows)))
    for row, (_, letter, colour, sets) in enumerate(rows):
        for n, (i, stops) in enumerate(sorted(sets.items())):
            times = [instance.requests[r].release for r in stops]
            y, side = (row + 0.13, 1) if n % 2 else (row - 0.13, -1)  # neighbours may interleave
            band: dict[str, Any] = {"lw": 11, "alpha": 0.25, "solid_capstyle": "round"}
            ax.plot([min(times), max(times) + F / 1000], [y, y], color=colour, **band)
            ax.plot(times, [y] * len(times), "o", color=colour, ms=4)
            middle, name = (min(times) + max(times)) / 2, f"${letter}_{{{i}}}$"
            ax.text(middle, y + 0.2 * side, name, color=colour, ha="center", va="center")
    ends = range(min(by_interval) - 1, max(by_interval) + 1)
    ax.set_xticks([i * F for i in ends], [{0: "0", 1: "F"}.get(i, f"{i}F") for i in ends])
    ax.set_yticks(range(len(rows)), [name for name, *_ in rows])
    ax.set(xlabel=f"release time (F = {F:g})", ylim=(len(rows) - 0.5, -0.5), axisbelow=True)
    ax.grid(axis="x", color=STREET)
    return figure


def plot_split(
    instance: Instance,
    before: Collection[Vertex],
    middle: Collection[Vertex],
    after: Collection[Vertex],
    ax: Axes | None = None,
) -> Figure:
    """The subtrees of two odd intervals, and the side that each location between them joins."""
    figure, ax = canvas(ax, (8, 3.8))
    tree, (at, _) = require_tree(instance.metric), layout(instance)
    plot_map(instance, ax, labels=False, customers=False)
    left = nearest_side(tree, before, middle, after)
    sides = [
        ("$R_{i-1}$", "left", LEFT, "<", -0.025, before, [v for v in middle if v in left]),
        ("$R_{i+1}$", "right", RIGHT, ">", 0.025, after, [v for v in middle if v not in left]),
    ]
    for name, side, colour, marker, shift, own, joining in sides:
        moved = ax.transData + ScaledTranslation(shift, 0, figure.dpi_scale_trans)
        driven = span(tree, own)
        for edges, dashes in (driven, "-"), (span(tree, joining) - driven, ":"):
            lines = [[at[v], at[tree.parent[v]]] for v in tree.parent if v in edges]
            style: dict[str, Any] = {"colors": colour, "lw": 2.5, "ls": dashes, "transform": moved}
            ax.add_collection(LineCollection(lines, **style), autolim=False)
        dots(ax, [at[v] for v in own], color=colour, s=60, label=f"{name} and its subtree")
        hollow = {"facecolors": "white", "edgecolors": colour, "linewidths": 2, "marker": marker}
        dots(ax, [at[v] for v in joining], s=130, label=f"$R_i$, goes {side}", **hollow)
    legend(ax, labelspacing=1)
    return figure


def plot_backlog(instance: Instance, F: float, ax: Axes | None = None) -> Figure:
    """The driving that one vehicle has still to do for the bundles released so far."""
    figure, ax = canvas(ax, (8, 2.8))
    tree, points = require_tree(instance.metric), [(0.0, 0.0)]
    for bundle in bundles(instance, F):
        time, work = points[-1]
        rest = max(work - (bundle.release - time), 0)
        points += [(min(time + work, bundle.release), rest), (bundle.release, rest)]
        points.append((bundle.release, rest + 2 * mst(tree, bundle.stops.values())))
    times, backlog = np.array([*points, (sum(points[-1]), 0)]).T
    ax.plot(times, backlog / F, color=PAPER, label="backlog")
    ax.axhline(5, color=INK, ls="--", lw=1, label="proven bound, if\nF ≥ the optimum")
    ax.set(xlabel="time", ylabel="driving to do, in F", ylim=(0, max(5, backlog.max() / F) * 1.1))
    legend(ax)
    return figure


def plot_stages(schedule: Schedule, beta: float, ax: Axes | None = None) -> Figure:
    """The waits of a run with doubling, under what each stage promises."""
    figure, ax = canvas(ax)
    requests = schedule.instance.requests
    deliveries = [r.release + flow for r, flow in zip(requests, schedule.flow_times, strict=True)]
    ax.plot(deliveries, schedule.flow_times, "o", color=PAPER, ms=3, label="a request")
    stages = [record for record in schedule.log if isinstance(record, Stage)]
    promises = [stage.delay + beta * stage.F for stage in stages]
    edges = [*(stage.time for stage in stages), max(deliveries)]
    ax.stairs(promises, edges, baseline=None, color=INK, ls="--", label="delay + βF")
    for stage, promise in zip(stages, promises, strict=True):
        place: dict[str, Any] = {"xytext": (4, 4), "textcoords": "offset points"}
        ax.annotate(f"guess F = {stage.F:g}", (stage.time, promise), **place)
    ax.set(xlabel="time of delivery", ylabel="wait", ylim=(0, 1.15 * max(promises)))
    legend(ax)
    return figure
