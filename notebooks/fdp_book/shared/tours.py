"""The steps of Algorithm 2: a tour, its cuts, the windows, and what speed buys."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby, pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.core.rounds import minimum_spanning_tree
from fdp.core.schedule import Schedule
from fdp.core.summary import count
from fdp.plots.layout import Positions, layout
from fdp.plots.maps import dots, plot_map
from fdp.plots.style import INK, LATE, PAPER, STREET, canvas, legend, series, subplots
from fdp.plots.timeline import plot_timeline
from fdp.speeding import Window
from fdp.speeding.tours import Tour, shortest_tour
from fdp.speeding.tours.guaranteed import best_pairs, distances

if TYPE_CHECKING:
    import pandas as pd


def trace(ax: Axes, at: Positions, walks: Iterable[Sequence[Vertex]], **style: Any) -> None:
    """Draw some walks in one style."""
    lines = [[at[v] for v in walk] for walk in walks]
    ax.add_collection(LineCollection(lines, **{"zorder": 2, "linewidths": 1.6, **style}))


def plot_tour(
    instance: Instance,
    tour: Tour,
    ax: Axes | None = None,
    *,
    pieces: Sequence[Sequence[int]] | None = None,
) -> Figure:
    """A tour on the map, or its `pieces` in the colours of the vehicles that they are meant for.

    A piece's ways from and to the depot are dashed.
    """
    figure, ax = canvas(ax, (4.5, 4))
    plot_map(instance, ax, labels=False, customers=False)
    at, metric = layout(instance)[0], instance.metric
    load_of = {i: n for n, load in enumerate(tour.loads) for i in load}
    width = 1.6 if len(tour.loads) < 20 else 0.8
    for n, part in enumerate(pieces or tour.loads):
        stops = [
            v
            for _, load in groupby(part, load_of.get)
            for v in (*(tour.stops[i] for i in load), metric.depot)
        ][:-1]
        ends = [metric.path(metric.depot, v) for v in (stops[0], stops[-1])]
        colour = series(n) if pieces else PAPER
        trace(ax, at, (metric.path(*pair) for pair in pairwise(stops)), color=colour, lw=width)
        trace(ax, at, ends, color=colour, linestyles="--" if pieces else "-", lw=width, zorder=3)
        dots(ax, [at[v] for v in stops], s=9 * width, color=colour)
    return figure


def plot_christofides(instance: Instance) -> Figure:
    """A minimum spanning tree with its odd points paired, the tour that follows, and PyVRP's."""
    instance = instance.replace(capacity=None)
    figure, (left, *others) = subplots(1, 3, (9, 3.4), sharex=True, sharey=True)
    stops = list(dict.fromkeys(v for _, v in instance.requests if v != instance.depot))
    (matrix, unit), places = distances(instance.metric, stops), [instance.depot, *stops]
    tree = list(enumerate(minimum_spanning_tree(matrix).tolist()))[1:]
    pairs = best_pairs(matrix, np.flatnonzero(np.bincount(np.ravel(tree)) % 2).tolist())
    plot_map(instance, left, labels=False)
    for edges, colour, dashes in (tree, INK, "-"), (pairs, PAPER, ":"):
        walks = ([places[u], places[v]] for u, v in edges)
        trace(left, layout(instance)[0], walks, color=colour, linestyles=dashes, lw=2.2)
    lengths = [unit * sum(matrix[u, v] for u, v in edges) for edges in (tree, pairs)]
    left.set_title("tree {:.0f} + pairs (dotted) {:.0f}".format(*lengths), size=10)
    for ax, name, n in zip(others, ("with shortcuts", "improved"), (0, 200), strict=True):
        tour = shortest_tour(instance, iterations=n)
        plot_tour(instance, tour, ax)
        ax.set_title(f"{name}: {tour.length:.0f}", size=10)
        ax.set_ylabel("")
    return figure


def plot_cuts(instance: Instance, window: Window) -> Figure:
    """A window's tour and its pieces: on the map, and unrolled into a line."""
    figure, (left, right) = subplots(1, 2, (9, 3.8), width_ratios=[1, 1.2])
    tour, pieces = window.tour, window.pieces
    plot_tour(instance, tour, left, pieces=pieces)
    reached = tour.reached
    right.hlines(-1, 0, tour.length, PAPER, lw=6)
    for n, piece in enumerate(pieces):
        first, last = reached[piece[0]], reached[piece[-1]]
        out, home = (instance.metric.depth[tour.stops[i]] for i in (piece[0], piece[-1]))
        right.hlines(n, first, last, series(n), lw=6)
        right.hlines(n, first - out, last + home, series(n), lw=1.6)
        right.axvline(first, color=STREET, lw=1, zorder=0)
    names = ["the tour", *(f"piece {n}" for n in range(len(pieces)))]
    right.set(xlabel="distance along the tour", ylim=(len(pieces) - 0.4, -1.6))
    right.set_yticks(range(-1, len(pieces)), names)
    return figure


def plot_windows(schedule: Schedule, ax: Axes | None = None, *, key: bool = True) -> Figure:
    """The timeline of a run of `TourBatches`, with every other window shaded."""
    figure, ax = canvas(ax, (8, 4))
    plot_timeline(schedule, ax, key=key)
    for start, end, *_ in (record for record in schedule.log if isinstance(record, Window)):
        if round(end / (end - start)) % 2:
            ax.axvspan(start, end, color=STREET, alpha=0.4, lw=0, zorder=0)
    return figure


def plot_run(schedule: Schedule, bound: float) -> Figure:
    """The busiest window's tour and pieces, beside the timeline."""
    figure, (left, right) = subplots(1, 2, (9, 3.8), width_ratios=[1, 1.4])
    window = max((w for w in schedule.log if isinstance(w, Window)), key=lambda w: w.tour.length)
    plot_tour(schedule.instance, window.tour, left, pieces=window.pieces)
    size = count(len(window.tour.stops), "request"), count(len(window.pieces), "piece")
    left.set_title("busiest window: {}, {}".format(*size), size=10)
    plot_windows(schedule, right, key=False)
    waits = f"longest wait {schedule.max_flow_time:.0f}, 2γF = {bound:.0f}"
    right.set_title(f"speed {schedule.speed:.3g}: {waits}", size=10)
    return figure


def plot_trade(
    waits: Mapping[str, "pd.Series"], bounds: Mapping[str, "pd.Series"], ax: Axes | None = None
) -> Figure:
    """Longest waits seen and their proven bounds, in units of F, each indexed by speed."""
    figure, ax = canvas(ax, (8, 3.6))
    for n, name in enumerate(waits):
        marker = "os^vD"[n % 5]
        ax.plot(bounds[name], "--", color=INK, lw=1, marker=marker, mfc="white", ms=4)
        ax.plot(waits[name], color=PAPER, marker=marker, ms=5, label=f"{name}: seen")
    ax.plot([], "--", color=INK, lw=1, label="proven bounds, 2γ\n(same markers, hollow)")
    ax.set(xlabel="speed, α + ε", ylabel="longest wait / F", ylim=(0, None))
    legend(ax)
    return figure


def plot_shortfall(
    waits: Mapping[float, float],
    label: str,
    needed: float,
    bound: float | Callable[[float], float],
    ax: Axes | None = None,
) -> Figure:
    """The longest wait against a setting. The bound is drawn where it is proven: from `needed` on.

    `bound` is a number, or a function of the setting.
    """
    figure, ax = canvas(ax, (7.5, 3))
    ax.plot(list(waits), list(waits.values()), "o-", color=PAPER, ms=4, label="seen")
    ax.axvspan(0, needed, color=LATE, alpha=0.1, lw=0, label=f"no guarantee below {needed:g}")
    proven = [needed, *(setting for setting in sorted(waits) if setting > needed)]
    bounds = [bound(setting) if callable(bound) else bound for setting in proven]
    ax.plot(proven, bounds, color=INK, ls="--", lw=1, label="proven bound, 2γF")
    ax.set(xlabel=label, ylabel="longest wait", xlim=(0, None))
    ax.set_ylim(0, 1.05 * max(*bounds, *waits.values()))
    legend(ax)
    return figure
