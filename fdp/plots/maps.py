"""The graph, its customers, and the routes driven on it."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D, ScaledTranslation

from ..core.metrics import PointMetric, Vertex
from ..core.model import Instance
from ..core.schedule import Schedule
from .layout import Kind, Positions, layout
from .style import INK, SMALL, STREET, canvas, if_narrow, legend, plain, restyle, series

FEW = 16
"""Up to this many vertices, a map names them and gives the edges' lengths."""

PATTERNS = ("-", (0, (4, 1)), (0, (1, 1)), (0, (4, 1, 1, 1)), (0, (2, 2)), (0, (1, 2.5)))


def plot_map(
    instance: Instance,
    ax: Axes | None = None,
    *,
    at: Positions | None = None,
    labels: bool | None = None,
    customers: bool = True,
) -> Figure:
    """The graph, with a square for the depot and a dot wherever a request goes.

    The edges of a large complete graph are left out.

    Parameters
    ----------
    instance : Instance
        Whose graph to draw.
    ax : Axes, optional
        Where to draw. By default, on a new figure.
    at : dict, optional
        Positions of your own: an (x, y) for each vertex.
    labels : bool, optional
        Whether to name the vertices. By default, if there are at most 16.
    customers : bool
        Whether to mark the vertices that have requests.

    Returns
    -------
    Figure

    Examples
    --------
    >>> import fdp
    >>> figure = plot_map(fdp.generators.y_family(3))
    """
    figure, ax = canvas(ax, (6, 3.8))
    at, kind = layout(instance) if at is None else (at, "diagram")
    labels = len(at) <= FEW if labels is None else labels
    edges = _edges(instance)
    lines = [[at[u], at[v]] for u, v in edges]
    ax.add_collection(LineCollection(lines, colors=STREET, linewidths=2 if labels else 1, zorder=1))
    homes = {v for _, v in instance.requests} if customers else set()
    if labels:
        _name(ax, instance, at, edges if kind in ("tree", "diagram") else [], homes)
    else:
        size = 14 if len(homes) < 500 else 2
        marks = dots(ax, [at[v] for v in at if v in homes], s=size, color=INK)
        if_narrow(ax, "customers", lambda: marks.set_sizes([size / 3]))
        dots(ax, [at[instance.depot]], s=70, color=INK, marker="s", edgecolors="white", zorder=6)
    ax.update_datalim(list(at.values()))
    ax.margins(0.1 if labels else 0.05)
    ax.autoscale_view()
    _frame(ax, kind, at[instance.depot][1])
    return figure


def dots(ax: Axes, points: Sequence[tuple[float, float]], **style: object) -> PathCollection:
    return ax.scatter(*np.reshape(points, (-1, 2)).T, **{"zorder": 4, **style})  # type: ignore[arg-type]


def _edges(instance: Instance) -> list[tuple[Vertex, Vertex]]:
    reached = instance.metric.depth
    graph = instance.graph
    if isinstance(instance.metric, PointMetric) or graph.number_of_edges() > 4 * len(graph):
        return []
    pairs = {frozenset((u, v)): (u, v) for u, v in graph.edges() if u != v and u in reached}
    return list(pairs.values())


def _name(
    ax: Axes,
    instance: Instance,
    at: Positions,
    edges: list[tuple[Vertex, Vertex]],
    homes: set[Vertex],
) -> None:
    texts = []
    for v, (x, y) in at.items():
        name = plain(v)
        shape = "circle" if len(name) < 4 else "round"
        if v == instance.depot:
            shape = "square"
        full = v == instance.depot or v in homes
        box = {"boxstyle": f"{shape},pad=0.3", "fc": INK if full else "white", "ec": INK}
        colour = "white" if full else INK
        texts.append(ax.text(x, y, name, size=9, color=colour, bbox=box, zorder=6))
    for u, v in edges:
        x, y = np.add(at[u], at[v]) / 2
        box = {"boxstyle": "round,pad=0.1", "fc": "white", "ec": "none"}
        length = f"{instance.metric.edge(u, v):.3g}"
        texts.append(ax.text(x, y, length, size=8, bbox=box, zorder=5))
    restyle(texts, ha="center", va="center")
    if_narrow(ax, "names", lambda: restyle(texts, size=SMALL - 1.5))


def _frame(ax: Axes, kind: Kind, latitude: float) -> None:
    if kind == "tree":
        ax.set(xticks=[], ylabel="distance from the depot")
        ax.yaxis.set_inverted(True)
        ax.spines["bottom"].set_visible(False)
    elif kind == "diagram":
        ax.set_axis_off()
    elif kind == "plane":
        ax.set(xlabel="x", ylabel="y", aspect="equal")
    else:
        ax.set(xlabel="longitude", ylabel="latitude")
        ax.set_aspect(1 / max(math.cos(math.radians(latitude)), 0.01))
        ax.ticklabel_format(useOffset=False)
        ax.locator_params(nbins=4)
        if_narrow(ax, "degrees", lambda: ax.locator_params(axis="x", nbins=2))


def plot_routes(
    schedule: Schedule,
    ax: Axes | None = None,
    *,
    trips: Iterable[int] | None = None,
    at: Positions | None = None,
    labels: bool | None = None,
) -> Figure:
    """The map with the walks of some trips, or of all.

    A trip has its vehicle's colour. Up to six trips get a lane and a pattern each.

    Parameters
    ----------
    schedule : Schedule
        Whose trips to draw.
    ax : Axes, optional
        Where to draw. By default, on a new figure.
    trips : list of int, optional
        Indexes into `schedule.trips`. By default, all.
    at, labels : optional
        As for `plot_map`.

    Returns
    -------
    Figure

    Examples
    --------
    >>> import fdp
    >>> figure = plot_routes(fdp.simulate(fdp.generators.town(8), fdp.TakeAll()), trips=[0, 1])
    """
    figure, ax = canvas(ax, (7, 3.8))
    plot_map(schedule.instance, ax, at=at, labels=labels)
    at = at or layout(schedule.instance)[0]
    chosen = range(len(schedule.trips)) if trips is None else list(trips)
    few = len(chosen) <= len(PATTERNS)
    lanes: dict[int, set[frozenset[Vertex]]] = {}
    for n in chosen:
        trip = schedule.trips[n]
        steps = lanes.setdefault(n if few else trip.vehicle, set())
        steps.update(map(frozenset, pairwise(trip.walk)))
    spread = Affine2D()
    if_narrow(ax, "lanes", lambda: spread.scale(0.4))
    inches = cast(Affine2D, spread + figure.dpi_scale_trans)
    for lane, key in enumerate(sorted(lanes)):
        shift = (lane + 0.5 - len(lanes) / 2) * 0.06 if len(lanes) <= 6 else 0
        lines = LineCollection(
            sorted(sorted(at[v] for v in step) for step in lanes[key]),
            colors=series(schedule.trips[key].vehicle if few else key),
            linestyles=[PATTERNS[lane if few else 0]],
            linewidths=2.2 if few else 1.1,
            label=f"trip {key}" if few else f"vehicle {key}",
            transform=ax.transData + ScaledTranslation(shift, shift / 4, inches),
            zorder=2,
        )
        ax.add_collection(lines, autolim=False)
    if 0 < len(lanes) <= 8:
        legend(ax)
    return figure
