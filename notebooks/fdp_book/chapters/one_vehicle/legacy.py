"""What only the released editions of notebooks 1 and 2 use."""

from collections.abc import Collection
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation

from fdp.core.batches import Stops, interval_of
from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.core.schedule import Schedule
from fdp.doubling import Stage
from fdp.plots.layout import layout
from fdp.plots.maps import dots, plot_map
from fdp.plots.style import INK, LATE, LEFT, OPTIMUM, PAPER, RIGHT, STREET, WAITING, canvas, legend
from fdp.plots.widgets import Panel, film
from fdp.trees import bundles, intervals, nearest_side, span
from fdp.trees.bundles import require_tree

from ...shared.analysis import analysis_sets
from ...shared.feedback import Feedback, check
from ...shared.sketches import Sets, disc
from ...shared.split_exercises import Rule, compare_splits
from .figures import end_of, plot_day_so_far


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
            middle = (min(times) + max(times)) / 2
            name = f"${letter}_{{{i}}}$"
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
    tree = require_tree(instance.metric)
    (at, _) = layout(instance)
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


@check
def check_split(mine: Rule, rival: Rule) -> Feedback:
    """Does `mine` beat `rival` on mst(before + left) + mst(right + after)?"""
    hint = "A side pays for edges, and a request can lie on its subtree far from its customers."
    return compare_splits(mine, rival, None, hint)


def film_of_bundles(schedule: Schedule, F: float, bundles: Sets) -> Panel:
    """One vehicle's day, with the sides of each split, who waits, and the longest wait so far."""
    day = schedule.instance
    at, _ = layout(day)
    bundle_of = {r: i for i, members in bundles.items() for r in members}
    delivered = {r: r.release + w for r, w in zip(day.requests, schedule.flow_times, strict=True)}

    def draw(time: float) -> Figure:
        figure = plot_day_so_far(schedule, F, bundles, time)
        left, ax = figure.axes
        known = [r for r in day.requests if r.release <= time]
        for r in known:
            i = interval_of(r.release, F)
            if i % 2 == 0 and time >= (i + 1) * F:
                disc(ax, (r.release, 0), r.location, LEFT if bundle_of[r] < i else RIGHT)
            if time < delivered[r]:
                disc(left, at[r.location], r.location, WAITING)
        worst = max(known, key=lambda r: min(time, delivered[r]) - r.release, default=None)
        if worst:
            ax.plot([worst.release, min(time, delivered[worst])], [0.5, 0.5], "|-", color=LATE)
        return figure

    return film(draw, [n * F / 10 for n in range(int(10 * end_of(schedule) / F) + 1)], start=57)
