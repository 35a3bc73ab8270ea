"""Section 5 on a small map: the optimum's trips for one window, and its tour being cut."""

from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.core.schedule import Schedule
from fdp.core.summary import count
from fdp.plots.layout import layout
from fdp.plots.maps import plot_map
from fdp.plots.style import INK, LATE, PAPER, STREET, plain, series, subplots
from fdp.plots.widgets import choice

from ...shared.stepper import Stepper, narrate
from ...shared.tours import trace

Loads = Sequence[Sequence[int]]


def plot_optimum_in_window(
    best: Schedule, a: float, b: float, F: float, names: tuple[str, str] = ("a", "b")
) -> Figure:
    """The picture of Lemma 5.1: the trips that serve the requests of [a, b] lie in [a, b + 2F].

    The `names` are what the text calls a and b.
    """
    day = best.instance
    inside = {i for i, (release, _) in enumerate(day.requests) if a <= release <= b}
    figure, ax = subplots(size=(8, 3.2))
    for trip, duration in zip(best.trips, best.durations, strict=True):
        counts = not inside.isdisjoint(trip.requests)
        colour = series(trip.vehicle) if counts else STREET
        ax.barh(trip.vehicle, duration, 0.6, trip.start, color=colour, ec="white", lw=2)
        stops = ", ".join(plain(day.requests[i].location) for i in trip.requests)
        ink = "white" if counts else INK
        ax.text(trip.start + duration / 2, trip.vehicle, stops, c=ink, ha="center", va="center")
    for i, (release, _) in enumerate(day.requests):
        ax.plot(release, -1, "o", color=INK, mfc=INK if i in inside else "white", ms=5)
    opens, closes = names
    marks = {a: opens, b: closes, b + F: f"{closes} + F", b + 2 * F: f"{closes} + 2F"}
    ax.vlines(list(marks), -1.5, day.vehicles - 0.5, INK, lw=0.8, zorder=0)
    ax.secondary_xaxis("top").set_xticks(list(marks), list(marks.values()))
    ax.set_yticks(
        range(-1, day.vehicles), ["releases", *map("vehicle {}".format, range(day.vehicles))]
    )
    ax.set(xlabel="time", xlim=(-2, None), ylim=(day.vehicles - 0.5, -1.5))
    return figure


def step_through_cuts(
    day: Instance,
    loads: Loads,
    along: Mapping[int, float],
    cut: Callable[[Mapping[int, float], float], Loads],
    limits: Mapping[str, float],
) -> Stepper:
    """A tour being cut by the rule `cut`, with a menu of limits. The last step shows every piece.

    `along` says how far along the tour each request lies.
    """
    last = 2 * len(cut(along, next(iter(limits.values())))) + 1

    def draw(step: int, limit: float) -> Figure:
        pieces = cut(along, limit)
        if step == last:
            step = 2 * len(pieces) + 1
        return _cutting(day, loads, along, pieces, limit, step)

    return Stepper(draw, last + 1, strip=(1, 2, last), limit=choice(dict(limits)))


def _cutting(
    day: Instance, loads: Loads, along: Mapping[int, float], pieces: Loads, limit: float, step: int
) -> Figure:
    """Step 0 shows the tour. Then each piece is measured in one step, and sent in the next."""
    metric = day.metric
    at, _ = layout(day)
    k = day.vehicles
    place = {i: day.requests[i].location for i in along}
    walks = [metric.walk(place[i] for i in load) for load in loads]
    length = sum(map(metric.length, walks))
    measured = min((step + 1) // 2, len(pieces))
    sent = min(step // 2, len(pieces))
    figure, (left, right) = subplots(1, 2, (9, 3.6), width_ratios=[1, 1.35])
    plot_map(day.replace(requests=[day.requests[i] for i in along]), left)
    trace(left, at, walks, color=PAPER, lw=3 if not sent else 1.2)
    right.hlines(-1, 0, length, PAPER, lw=3)
    box: dict[str, Any] = {"boxstyle": "circle,pad=0.2", "fc": INK, "ec": "none"}
    for i, way in along.items():
        right.text(way, -1, plain(place[i]), c="white", size=8, ha="center", va="center", bbox=box)
    right.plot([0, length], [-1, -1], "s", color=INK, ms=9)
    text = f"The window's tour is {length:g} long. On the right it is unrolled into a line."
    for n, piece in enumerate(pieces[:measured]):
        first = along[piece[0]]
        last = along[piece[-1]]
        names = [str(place[i]) for i in piece]
        colour = series(n) if n < k else LATE
        right.barh(-1, limit, 0.7, first, color=colour, alpha=0.25, zorder=0)
        right.text(first, -1.45, f"piece {n}" if len(pieces) < 6 else f"{n}", size=9)
        text = (
            f"Lay a ruler of length {limit:g} from {names[0]}, the first request that is in no "
            f"piece yet. It reaches as far as {names[-1]}. So piece {n} is {', '.join(names)}."
        )
        if n < sent:
            out, home = (metric.depth[place[i]] for i in (piece[0], piece[-1]))
            _drive(left, day, _stops(day, loads, piece), colour)
            _lane(right, n, first, last, out, home, colour)
            total = out + last - first + home
            text = (
                f"Vehicle {n} drives out to {names[0]}, along the piece, and home from "
                f"{names[-1]}: {out:g} + {last - first:g} + {home:g} = {total:g}."
            )
            if n >= k:
                text = f"There is no vehicle left for piece {n}: the fleet has only {k}."
    if step > 2 * len(pieces):
        enough = "enough" if len(pieces) <= k else "too few"
        text = f"The tour is cut into {count(len(pieces), 'piece')}, and {k} vehicles are {enough}."
    lanes = max(k, len(pieces))
    names = [f"vehicle {n}" if n < k else "no vehicle" for n in range(lanes)]
    right.set_yticks(range(-1, lanes), ["the tour", *names])
    right.set(xlabel="distance along the tour", xlim=(-0.05 * length, 1.05 * length))
    right.set_ylim(lanes - 0.5, -1.8)
    return narrate(figure, plain(text))


def _stops(day: Instance, loads: Loads, piece: Sequence[int]) -> list[Vertex]:
    """A piece's locations, with the depot wherever the tour reloads between them."""
    load_of = {i: n for n, load in enumerate(loads) for i in load}
    parts = ([day.requests[i].location for i in part] for _, part in groupby(piece, load_of.get))
    return [v for part in parts for v in (*part, day.depot)][:-1]


def _drive(ax: Axes, day: Instance, stops: list[Vertex], colour: str) -> None:
    metric = day.metric
    at, _ = layout(day)
    ends = [metric.path(day.depot, v) for v in dict.fromkeys([stops[0], stops[-1]])]
    trace(ax, at, map(metric.path, stops, stops[1:]), color=colour, lw=4.5, zorder=3)
    trace(ax, at, ends, color=colour, lw=2.5, linestyles="--", zorder=3)


def _lane(ax: Axes, n: int, first: float, last: float, out: float, home: float, c: str) -> None:
    ax.plot([first - out, last + home], [n, n], "--s", color=c, lw=2, mfc=INK, mec=INK, ms=5)
    ax.plot([first, last], [n, n], "o-", color=c, lw=5, ms=7)
