"""Pictures for the adversaries: the base graph, the pairs on the small tree, and growing waits."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch
from matplotlib.ticker import MaxNLocator

from fdp.adversaries import Adversary, CapacityAdversary, Duel
from fdp.adversaries.ladder import DEPOT, P, Q, ladder, paths, releases, vertex
from fdp.plots.maps import dots
from fdp.plots.style import (
    INK,
    LATE,
    LEFT,
    OPTIMUM,
    RIGHT,
    STREET,
    WAITING,
    canvas,
    legend,
    plain,
    series,
)

SIDES = {"L": "left", "R": "right"}
COLOURS = {"L": LEFT, "R": RIGHT, "?": WAITING}
BELOW: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "ncols": 6}
FRAME = 3.8
NAMED = 5
"""Up to this p, the columns of the base graph have room for a label each."""

RING: dict[str, Any] = {"s": 170, "color": "none", "edgecolors": INK}
STAR: dict[str, Any] = {"s": 190, "color": INK, "marker": "*", "zorder": 5}
BOX = {"boxstyle": "round,pad=0.15", "fc": "white", "ec": INK, "lw": 0.7}


def column_name(x: int) -> str:
    """The name of the column that stands x to the right of column 0."""
    if x == 0:
        return "0"
    return f"L{-x}" if x < 0 else f"R{x}"


def positions(p: int) -> dict[str, tuple[float, float]]:
    """Columns mirror about column 0. A middle vertex lies between the two columns that it joins."""
    return {
        vertex(i, s, j): (sign * (i + (j == 4) / 2), 4.0 - j)
        for s, sign in (("L", -1), ("R", 1))
        for i in range(p + 1)
        for j in range(1, 8)
    }


def plot_ladder(
    p: int, ax: Axes | None = None, *, notes: Mapping[str, object] | None = None
) -> Figure:
    """The base graph, with the depot stretched into a frame so that no two edges cross.

    `notes` are written on vertices; the other vertices are plain dots.
    """
    figure, ax = canvas(ax, (8, 3.8))
    at = positions(p)
    half = p + 1
    edges = [_line(at, sorted(edge, key=DEPOT.__eq__)) for edge in ladder(p).edges]
    ax.add_collection(LineCollection(edges, colors=STREET, linewidths=1.5, zorder=1))
    shape = (-half, -FRAME), 2 * half, 2 * FRAME, "round,pad=0,rounding_size=0.15"
    ax.add_patch(FancyBboxPatch(*shape, fc="none", ec=INK, lw=3, zorder=3))
    ax.text(-half, FRAME + 0.15, "the depot", va="bottom", size=9)
    if p <= NAMED:
        for x in range(-p, p + 1):
            ax.text(x, -FRAME - 0.2, column_name(x), ha="center", va="top", size=9)
    dots(ax, list(at.values()), s=_dot(p), color="white", edgecolors=INK, linewidths=0.7)
    for v, note in (notes or {}).items():
        ax.text(*at[v], plain(note), ha="center", va="center", size=9, bbox=BOX, zorder=7)
    ax.set(xlim=(-half - 0.1, half + 0.1), ylim=(-FRAME - 0.8, FRAME + 0.9))
    ax.set_axis_off()
    return figure


def _dot(p: int) -> int:
    return 36 if p <= NAMED else 8


def _line(at: Mapping[str, tuple[float, float]], walk: Sequence[str]) -> list[tuple[float, float]]:
    """A walk's points. It meets the depot straight above or below its neighbour."""
    points = []
    for n, v in enumerate(walk):
        x, y = at[v if v != DEPOT else walk[n - 1 if n else 1]]
        points.append((x, y if v != DEPOT else y / 3 * FRAME))
    return points


def draw_walks(ax: Axes, p: int, walks: Iterable[Sequence[str]], **style: Any) -> None:
    """Some walks on the base graph, in one style."""
    at = positions(p)
    lines = [_line(at, walk) for walk in walks]
    width = 3 if p <= NAMED else 2
    ax.add_collection(LineCollection(lines, **{"linewidths": width, "zorder": 2} | style))


def draw_paths(ax: Axes, p: int, some: Iterable[Sequence[str]]) -> None:
    """Trips down columns, each in the colour of the side to which it bends."""
    at = positions(p)
    bends: dict[str, list[list[str]]] = {}
    for path in some:
        column = at[path[0]][0]
        middle = at[path[3]][0]
        bends.setdefault("L" if middle < column else "R", []).append([DEPOT, *path, DEPOT])
    for s, walks in sorted(bends.items()):
        draw_walks(ax, p, walks, color=COLOURS[s], label=f"bends {SIDES[s]}")


def plot_paths(p: int, i: int, ax: Axes | None = None) -> Figure:
    """The base graph with its vertices named, and trips down the columns Li, 0 and R1."""
    figure, ax = canvas(ax, (8, 4.2))
    plot_ladder(p, ax)
    for v, point in positions(p).items():
        ax.text(*point, v, ha="center", va="center", size=9, bbox=BOX, zorder=7)
    draw_paths(ax, p, [Q(i, "L"), P(0, "L"), Q(1, "R")])
    legend(ax, **BELOW)
    return figure


def plot_releases(p: int, requests: Iterable[tuple[float, str]], ax: Axes | None = None) -> Figure:
    """The base graph with each request's release time written on its vertex. Legs are left out."""
    at = positions(p)
    return plot_ladder(p, ax, notes={v: f"{release:g}" for release, v in requests if v in at})


def plot_first_trips(p: int, guess: str, leaning: str, made: int, ax: Axes | None = None) -> Figure:
    """The first `made` trips for a guess, and the requests released when the last one starts."""
    figure, ax = canvas(ax, (8, 3.8))
    plot_ladder(p, ax)
    at = positions(p)
    trips = paths(p, guess, leaning)[:made]
    last = vertex(p, leaning, 4)
    draw_paths(ax, p, paths(p, guess, guess)[:made])
    revealed = made >= 2 * p
    now = 7 * max(made - 1, 0)
    released = {v for time, v in releases(p) if time <= now} | ({last} if revealed else set())
    served = released & {v for path in trips for v in path}
    for some, colour, label in (served, INK, "served"), (released - served, WAITING, "waiting"):
        if some:
            size = _dot(p) * (1 if some is served else 2.2)
            dots(ax, [at[v] for v in at if v in some], s=size, color=colour, label=label)
    dots(ax, [at[vertex(0, "L", 4)]], label=vertex(0, "L", 4), **RING)
    if revealed:
        star = STAR | {"color": INK if last in served else WAITING}
        dots(ax, [at[last]], label=last, **star)
        if guess != leaning:
            detour = [vertex(p, leaning, 5), last]
            draw_walks(ax, p, [detour], color=LATE, linewidths=5, label="detour")
    legend(ax, **BELOW)
    return figure


def plot_ladder_tour(
    p: int, guess: str, leaning: str, ax: Axes | None = None, *, segment: int | None = None
) -> Figure:
    """The trips for a guess, up to the end of `segment`, and the requests that then still wait."""
    figure, ax = canvas(ax, (8, 3.8))
    i = p if segment is None else segment
    plot_first_trips(p, guess, leaning, 2 * i + 1, ax)
    ax.set_title(f"{_case(guess, leaning)}: the end of segment {i}", size=10)
    return figure


def _case(guess: str, leaning: str) -> str:
    return f"guessed {SIDES[guess]}-leaned, is {SIDES[leaning]}-leaned"


def plot_pairs(
    p: int,
    guess: str,
    leaning: str,
    ax: Axes | None = None,
    *,
    made: int | None = None,
    now: float = math.inf,
) -> Figure:
    """One phase on the five-vertex tree: a dot for each request, joined to its trip's other one.

    Only the first `made` trips are drawn, and only the requests that are released by `now`.
    """
    figure, ax = canvas(ax, (8, 2.8))
    schedule = CapacityAdversary(p).one_phase(guess, leaning)
    requests = schedule.instance.requests
    rows = {"v2": 3, "v1": 2, "v3": 1, "v4": 0}
    at = [  # twins are drawn one above the other
        (r.release, rows[str(r.location)] + 0.17 * (requests.count(r) > 1) * (-1) ** n)
        for n, r in enumerate(requests)
    ]
    trips = schedule.trips[:made]
    kinds: dict[tuple[str, str], list[list[tuple[float, float]]]] = {}
    usual = (OPTIMUM if guess == leaning else series(0), "share a trip")
    for trip, duration in zip(trips, schedule.durations, strict=False):
        kind = (LATE, "a trip to both leaves") if duration > 4 else usual
        kinds.setdefault(kind, []).append([at[n] for n in trip.requests])
    for (colour, label), lines in kinds.items():
        ax.add_collection(LineCollection(lines, colors=colour, linewidths=2.5, label=label))
    served = {n for trip in trips for n in trip.requests}
    dots(ax, [at[n] for n in sorted(served)], s=18, color=INK)
    waiting = [point for n, point in enumerate(at) if n not in served and point[0] <= now]
    if waiting:
        dots(ax, waiting, s=45, color=WAITING, label="waiting")
    dots(ax, at[:1], label="the request at $v_1$", **RING)
    star = 4 * p - 1
    if at[star][0] <= now:
        colour = INK if star in served else WAITING
        dots(ax, [at[star]], label="the request at $v^*$", **STAR | {"color": colour})
    ax.set(xlabel="release time within the phase", xlim=(-0.4 * p, 10.4 * p), ylim=(-0.5, 3.5))
    ax.set_yticks(list(rows.values()), [f"$v_{v[1]}$" for v in rows], size=11)
    legend(ax)
    return figure


def plot_phase(adversary: Adversary, guess: str, leaning: str, ax: Axes | None = None) -> Figure:
    """The trips of one phase of any adversary, under a title that says what they cost."""
    small = isinstance(adversary, CapacityAdversary)
    figure, ax = canvas(ax, (8, 2.8 if small else 3.8))
    (plot_pairs if small else plot_ladder_tour)(adversary.p, guess, leaning, ax)
    driving = adversary.one_phase(guess, leaning).driving_time
    cost = f"{driving:g} of driving in a phase of {adversary.period}"
    ax.set_title(f"{_case(guess, leaning)}: {cost}", size=10)
    return figure


def plot_phase_waits(result: Duel, ax: Axes | None = None, *, phases: int | None = None) -> Figure:
    """The longest wait in each of the first `phases` phases, coloured by the policy's guess.

    The proven lower bound is drawn where it says something: above the offline schedule's wait.
    """
    figure, ax = canvas(ax, (8, 2.8))
    adversary = result.adversary
    waits = result.phase_waits[:phases]
    p = adversary.p
    offline = result.witness.max_flow_time
    for guess, colour in COLOURS.items():
        chosen = [h for h in range(len(waits)) if result.guesses[h] == guess]
        if chosen:
            label = f"guessed {SIDES[guess]}-leaned" if guess in SIDES else "no guess in time"
            heights = [waits[h] for h in chosen]
            bars = ax.bar([h + 1 for h in chosen], heights, color=colour, alpha=0.45, label=label)
            if p <= 12:
                box = {"fc": "white", "ec": "none", "pad": 0.5}
                ax.bar_label(bars, fmt="%.3g", size=8, padding=2, bbox=box)
    ax.axhline(offline, color=OPTIMUM, label="offline schedule")
    bound = 0 if adversary.leanings else adversary.forced_flow(result.schedule.speed)
    if bound > offline:
        label = "proven lower bound\nfor the tallest bar"
        ax.axhline(bound, color=INK, ls="--", lw=1.5, label=label)
    ax.set(xlabel="phase", ylabel="longest wait", xlim=(0.4, p + 0.6))
    ax.set_ylim(0, 1.15 * max([offline + 2 * p, *waits]))
    ax.xaxis.set_major_locator(MaxNLocator(12, integer=True))
    legend(ax)
    return figure
