"""The steps of Algorithm 2: a tour, how it is found, and the windows."""

from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from typing import Any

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
from fdp.plots.style import INK, PAPER, STREET, canvas, series, subplots
from fdp.plots.timeline import plot_timeline
from fdp.speeding import Window
from fdp.speeding.tours import Tour, shortest_tour
from fdp.speeding.tours.guaranteed import best_pairs, distances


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
    at, _ = layout(instance)
    metric = instance.metric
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


def plot_christofides(instance: Instance, improved: bool = True) -> Figure:
    """A minimum spanning tree with its odd points paired, the tour that follows, and PyVRP's."""
    instance = instance.replace(capacity=None)
    searches = {"with shortcuts": 0, "improved": 200} if improved else {"the tour": 0}
    figure, (left, *others) = subplots(1, 1 + len(searches), (9, 3.8), sharex=True, sharey=True)
    stops = list(dict.fromkeys(v for _, v in instance.requests if v != instance.depot))
    matrix, unit = distances(instance.metric, stops)
    places = [instance.depot, *stops]
    tree = list(enumerate(minimum_spanning_tree(matrix).tolist()))[1:]
    pairs = best_pairs(matrix, np.flatnonzero(np.bincount(np.ravel(tree)) % 2).tolist())
    plot_map(instance, left, labels=False)
    for edges, colour, dashes, width in (pairs, PAPER, ":", 5), (tree, INK, "-", 1.6):
        walks = ([places[u], places[v]] for u, v in edges)
        trace(left, layout(instance)[0], walks, color=colour, linestyles=dashes, lw=width)
    lengths = [unit * sum(matrix[u, v] for u, v in edges) for edges in (tree, pairs)]
    left.set_title("tree {:.0f} + pairs (dotted) {:.0f}".format(*lengths), size=10)
    for ax, (name, iterations) in zip(others, searches.items(), strict=True):
        tour = shortest_tour(instance, iterations=iterations)
        plot_tour(instance, tour, ax)
        ax.set_title(f"{name}: {tour.length:.0f}", size=10)
        ax.set_ylabel("")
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
