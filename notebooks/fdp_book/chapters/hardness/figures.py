"""The two constructions of Appendix B, and the delay that piles up in them."""

import cmath
import math
from itertools import combinations, cycle

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.core.schedule import Schedule, Trip
from fdp.core.tolerance import leq
from fdp.plots import plot_timeline
from fdp.plots.layout import Positions
from fdp.plots.maps import dots, plot_map
from fdp.plots.style import INK, LATE, OPTIMUM, STREET, canvas, plain, series, subplots
from fdp.reductions import Copy

from ...shared.stepper import narrate
from ...shared.tours import trace

DASHES = ("solid", "dashed", "dotted", "dashdot")
"""They tell the trips in one copy apart."""


def polygon(n: int) -> nx.Graph:
    """The corners 0, 1, ... of a regular polygon with sides of 1, each two joined by a line."""
    radius = 0.5 / math.sin(math.pi / n)
    corners = [cmath.rect(radius, 2 * math.pi * v / n) for v in range(n)]
    graph = nx.Graph()
    graph.add_weighted_edges_from(
        (u, v, abs(corners[u] - corners[v])) for u, v in combinations(range(n), 2)
    )
    return graph


def _circle(vertices: list[Vertex]) -> dict[Vertex, complex]:
    """Places on a circle, with the first at 0 and the rest to its right."""
    return {v: 1 - cmath.rect(1, -2 * math.pi * i / len(vertices)) for i, v in enumerate(vertices)}


def _real(places: dict[Vertex, complex]) -> Positions:
    return {v: (z.real, z.imag) for v, z in places.items()}


def plot_graphs(graphs: dict[str, nx.Graph], depot: Vertex) -> Figure:
    """Some given graphs side by side, under their names."""
    figure, axes = subplots(1, len(graphs), (7, 2.6), squeeze=False)
    for ax, (name, graph) in zip(axes[0], graphs.items(), strict=True):
        at = _real(_circle([depot, *(v for v in graph if v != depot)]))
        plot_map(Instance(graph, depot, []), ax, at=at)
        ax.set_title(plain(name), size=10)
        ax.set_aspect("equal")
    return figure


def plot_spokes(schedule: Schedule, ax: Axes | None = None) -> Figure:
    """The graph of a `hamiltonian_reduction`, with the tour that a schedule drives first."""
    figure, ax = canvas(ax, (6, 3.6))
    instance = schedule.instance
    n = len(instance.graph) // 2
    vertices = list(instance.graph)  # the legs were added last
    inner = [v for v in vertices[:n] if v != instance.depot]
    places = _circle([instance.depot, *inner])
    for i, u in enumerate(vertices[n:]):
        places[u] = cmath.rect(1.6, math.pi + 1.6 * ((i + 0.5) / n - 0.5))
    at = _real(places)
    plot_map(instance, ax, at=at)
    walks = [t.walk for t in schedule.trips if t.requests and max(t.requests) < len(inner)]
    tour = [instance.depot, *(v for walk in walks for v in walk[1:])]
    trace(ax, at, walks, color=OPTIMUM if len(tour) == n + 1 else series(0), lw=3.5)
    named = f" {plain(' '.join(map(str, tour)))}" if len(tour) <= 12 else ""
    ax.set_title(f"the tour{named} has length {len(tour) - 1}", size=10)
    ax.set_aspect("equal")
    return figure


def _draw_copy(ax: Axes, schedule: Schedule, h: int, foot: complex, turn: complex) -> Positions:
    """Copy h and its trips, with its depot at `foot`, turned by the factor `turn`."""
    instance = schedule.instance
    own = [v for v in instance.graph if isinstance(v, Copy) and v.h == h]
    at = _real({v: foot + turn * z for v, z in _circle([instance.depot, *own]).items()})
    edges = [(u, v) for u, v in instance.graph.edges(own)]
    trace(ax, at, edges, color=STREET, linewidths=1, zorder=1)
    walks = [trip.walk for trip in schedule.trips if trip.walk[1] in own]
    for walk, dash in zip(walks, cycle(DASHES)):
        there_and_back = list(walk) == list(walk)[::-1]  # drawn twice, its dashes would merge
        shown = walk[: len(walk) // 2 + 1] if there_and_back else walk
        trace(ax, at, [shown], color=series(0), linewidths=2.5, linestyles=dash)
    dots(ax, [at[v] for v in own], s=30, color=INK)
    return at


def plot_copies(schedule: Schedule, ax: Axes | None = None) -> Figure:
    """The copies of a `tour_reduction` and the trips in each, on a depot stretched into a bar."""
    figure, ax = canvas(ax, (8, 5))
    begins = {v.h: release for release, v in schedule.instance.requests if isinstance(v, Copy)}
    pitch = 2.3
    last = (len(begins) - 1) // 2
    for h, release in begins.items():
        x = pitch * ((h - 1) // 2)
        side = 1 if h % 2 else -1
        _draw_copy(ax, schedule, h, x, side * 1j)
        label = f"copy {h}, at time {release:.3g}"
        ax.text(x, side * 2.25, label, ha="center", va="center", size=9)
    ax.plot([-1, pitch * last + 1], [0, 0], color=INK, lw=5, zorder=5)
    ax.text(-1.15, 0, "the depot", ha="right", va="center", size=9)
    ax.set(xlim=(-2.2, pitch * last + 1.2), ylim=(-2.45, 2.45), aspect="equal")
    ax.set_axis_off()
    return figure


def plot_one_copy(schedule: Schedule, ax: Axes | None = None) -> Figure:
    """The first copy of a `tour_reduction` at full size, and the tour that is driven in it."""
    figure, ax = canvas(ax, (4, 3.6))
    at = _draw_copy(ax, schedule, 1, 0, 1j)
    for v, point in at.items():
        name, shape = (v.vertex, "circle") if isinstance(v, Copy) else ("depot", "square")
        box = {"boxstyle": f"{shape},pad=0.3", "fc": INK, "ec": INK}
        ax.text(*point, plain(name), ha="center", va="center", color="white", bbox=box, zorder=6)
    metric = schedule.instance.metric
    length = sum(metric.length(trip.walk) for trip in schedule.trips if trip.walk[1] in at)
    ax.set_title(f"the tour in copy 1 has length {length:.4g}", size=10)
    ax.set(xlim=(-1.2, 1.2), ylim=(-0.2, 2.2), aspect="equal")
    ax.set_axis_off()
    return figure


def plot_delay(schedule: Schedule, marks: dict[str, float], ax: Axes | None = None) -> Figure:
    """The longest wait in each phase of a reduction, against some named levels."""
    figure, ax = canvas(ax, (7, 3))
    waits = np.reshape(schedule.flow_times, (-1, _per_phase(schedule.instance))).max(axis=1)
    colours = [series(0)] * len(waits)
    if not leq(waits.max(), waits[0]):
        colours[waits.argmax()] = LATE
    ax.bar(np.arange(len(waits)) + 1, waits, color=colours)
    for level in marks.values():
        ax.axhline(level, color=INK, gapcolor="white", ls="--", lw=1)
    names = ax.secondary_yaxis("right")
    names.set_ticks(list(marks.values()), list(marks))
    names.spines["right"].set_visible(False)
    ax.set(xlabel="phase", ylabel="longest wait", xlim=(0.3, len(waits) + 0.7))
    ax.set_ylim(0, 1.1 * max(*waits, *marks.values()))
    ax.xaxis.set_major_locator(MaxNLocator(8, integer=True))
    return figure


def _per_phase(instance: Instance) -> int:
    last = instance.requests[-1].location
    return len(instance.requests) // last.h if isinstance(last, Copy) else len(instance.graph) - 1


def plot_reduction(schedule: Schedule, marks: dict[str, float]) -> Figure:
    """The tour that is driven in either construction, beside the waits of its phases."""
    figure, (left, right) = subplots(1, 2, (8, 3.5))
    copies = isinstance(schedule.instance.requests[-1].location, Copy)
    (plot_one_copy if copies else plot_spokes)(schedule, left)
    plot_delay(schedule, marks, right)
    right.set_title(f"speed {schedule.speed:g}: longest wait {schedule.max_flow_time:.3g}", size=10)
    return figure


def _one_phase(schedule: Schedule, h: int) -> Schedule:
    """Phase h of a schedule that keeps the phases apart, with time counted from its beginning."""
    instance = schedule.instance
    size = _per_phase(instance)
    ids = range((h - 1) * size, h * size)
    begin = instance.requests[ids[0]].release
    requests = [(release - begin, v) for release, v in instance.requests[ids.start : ids.stop]]
    trips = [
        Trip(0, trip.start - begin, trip.walk, [i - ids.start for i in trip.requests])
        for trip in schedule.trips
        if trip.requests[0] in ids
    ]
    return Schedule(instance.replace(requests=requests), trips, schedule.speed)


def plot_one_phase(schedule: Schedule, h: int) -> Figure:
    """The trips and waits of phase h of a `hamiltonian_reduction`, and how late it ends."""
    n = len(schedule.instance.graph) // 2
    T = (2 * n + 1) * n
    phase = _one_phase(schedule, h)
    start = phase.trips[0].start
    end = phase.trips[-1].start + phase.durations[-1]
    figure, ax = subplots(size=(8, 3.5))
    plot_timeline(phase, ax)
    ax.axvline(T, color=INK, lw=1)
    ax.text(T + 0.6, 0.3, "end of\nthe phase", size=9, va="center")
    ax.set(xlabel="time since the phase began", xlim=(-1, max(T + n * n, end) + 2))
    starts, ends = (f"{late:g} late" if late > 0 else "on time" for late in (start, end - T))
    text = f"In phase {h} the vehicle starts {starts}, drives for {end - start:g}, and ends {ends}."
    return narrate(figure, text, lines=1)
