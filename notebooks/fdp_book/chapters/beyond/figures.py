"""Pictures for notebook 09: merged groups, sliding steps, and what is known on trees."""

from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.figure import Figure

from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.core.schedule import Schedule
from fdp.plots import plot_map, plot_timeline
from fdp.plots.layout import layout
from fdp.plots.maps import dots
from fdp.plots.style import (
    INK,
    LEFT,
    OPTIMUM,
    OURS,
    PAPER,
    RIGHT,
    STREET,
    WAITING,
    canvas,
    legend,
    subplots,
    tint,
)

from ...shared.stepper import narrate

if TYPE_CHECKING:
    import pandas as pd

Group = tuple[float, Sequence[int]]
"""A size, and requests."""

Story = Sequence[tuple[Vertex, Sequence[Group]]]
"""The groups at a vertex: once as they are collected, and again after each merge."""


def _places(day: Instance, requests: Collection[int]) -> str:
    return " ".join(str(day.requests[i].location) for i in sorted(requests))


def plot_merging(day: Instance, story: Story, step: int, G: float) -> Figure:
    """One line of the story: the groups on the map, and their sizes as bars."""
    step = min(step, len(story) - 1)
    v, groups = story[step]
    figure, (left, right) = subplots(1, 2, (8, 4))
    plot_map(day, left)
    at, depth = layout(day)[0], day.metric.depth[v]
    dots(left, [at[v]], s=900, facecolors="none", edgecolors=INK, linewidths=1.5)
    for row, (size, requests) in enumerate(groups):
        colour = tint(min(requests))
        dots(left, [at[day.requests[i].location] for i in requests], s=750, color=colour)
        right.barh(row, depth, color=STREET)
        right.barh(row, size - depth, left=depth, color=colour, ec=INK, lw=0.5)
        right.text(size + 0.15, row, f"{size:g}", va="center", size=9)
    longest = max(size for _, some in story for size, _ in some)
    rows = max(len(some) for _, some in story)
    right.set_yticks(range(len(groups)), [_places(day, requests) for _, requests in groups])
    right.set(xlim=(0, longest + 1), ylim=(rows - 0.5, -0.5), ylabel=f"groups at {v}")
    right.set_xlabel(f"size (grey: the shared way to {v})")
    merged = step and story[step - 1][0] == v
    text = f"With G = {G:g}. " + ("They have merged." if merged else f"Collect the groups at {v}.")
    if v == day.depot:
        text += " Nothing merges at the depot, so each of these is one trip."
    elif len(groups) == 1:
        text += f" One group is left at {v}."
    else:
        a, b = sorted(size for size, _ in groups)[:2]
        fits = a + b + depth <= 3 * G
        text += f" For the two smallest, {a:g} + {b:g} + {depth:g} = {a + b + depth:g} is "
        text += (
            f"at most 3G = {3 * G:g}: they will merge." if fits else f"over 3G = {3 * G:g}: stop."
        )
    return narrate(figure, text)


def plot_counts(ours: Mapping[Vertex, int], theirs: Mapping[Vertex, int]) -> Figure:
    """For each edge, the groups and the offline trips that cross it."""
    figure, ax = canvas(None, (8, 2.8))
    x = np.arange(len(ours))
    sides = (ours, -0.2, OURS, "merged groups"), (theirs, 0.2, OPTIMUM, "offline trips")
    for counts, shift, colour, name in sides:
        bars = ax.bar(x + shift, [counts[v] for v in ours], 0.4, color=colour, label=name)
        ax.bar_label(bars, size=8)
    ax.set_xticks(x, map(str, ours))
    ax.set(xlabel="edge, named by its lower end", ylabel="how many cross it")
    ax.margins(y=0.12)
    legend(ax)
    return figure


def plot_counting() -> Figure:
    """Who pays for whom in the proof of Lemma 2, on one edge."""
    figure, ax = canvas(None, (8, 2.9))
    for x, g in enumerate([1, 1, 2, 3, 1, 0, 1]):
        kind = "unused" if g == 0 else "light" if g == 1 else "heavy"
        box = {"boxstyle": "round,pad=0.4", "fc": tint(0 if g > 1 else 3) if g else "white"}
        ax.text(x, 1, f"{kind}\n$g_v = {g}$", ha="center", va="center", size=10, bbox=box)
    run = np.linspace(1.45, 3.55, 7)
    payers = [(0, 0), (6, 6), *zip(run, [1, 2, 2, 3, 3, 3, 4], strict=True)]
    for trip, bundle in payers:
        ax.plot([trip, bundle], [0, 0.75], color=INK, lw=0.8)
    dots(ax, [(trip, 0) for trip, _ in payers], s=110, color=OPTIMUM)
    ax.plot(run[[0, 0, -1, -1]] + [-0.15, -0.15, 0.15, 0.15], [-0.1, -0.2, -0.2, -0.1], color=INK)
    note = {"ha": "center", "va": "top", "size": 9}
    ax.text(
        2.5, -0.27, "the run of heavy bundles has at least\n2 + 3 trips, and two to spare", note
    )
    for x in 0, 6:
        ax.text(x, -0.27, "its marker's\ntrip", note)
    ax.text(-0.6, 1, "bundles", ha="right", va="center", size=10)
    ax.text(-0.6, 0, "trips of OPT", ha="right", va="center", size=10)
    ax.set(xlim=(-1.6, 6.6), ylim=(-0.7, 1.35))
    ax.set_axis_off()
    return figure


def plot_slide(day: Instance, steps: Sequence[Mapping[str, Any]], n: int) -> Figure:
    """Step n of the notebook's `sliding_bundles`, on the map and along the axis of releases."""
    now, beta, G = (steps[n][key] for key in ("now", "beta", "G"))
    width = (steps[n]["end"] - beta) / 2
    old, bundle, carried = (set(steps[n][key]) for key in ("old", "bundle", "carried"))
    gone = {i for step in steps[:n] for i in step["bundle"]}
    figure, (left, right) = subplots(1, 2, (8, 4), width_ratios=[1, 1.8])
    plot_map(day, left)
    row = {v: y for y, v in enumerate(v for v in layout(day)[0] if v != day.depot)}
    row = {v: len(row) - y for v, y in row.items()}
    known = {i for i, (release, _) in enumerate(day.requests) if release <= now}
    kinds: list[tuple[set[int], dict[str, Any], str]] = [
        (bundle, {"color": LEFT}, "this bundle"),
        (carried, {"color": RIGHT, "marker": "s"}, "carried on"),
        (known - bundle - carried - gone, {"color": WAITING}, "not looked at"),
        (gone, {"color": STREET, "marker": "x"}, "gone"),
        (old, {"s": 190, "facecolors": "none", "edgecolors": INK}, "in O"),
    ]
    for requests, style, name in kinds:
        points = [(day.requests[i].release, row[day.requests[i].location]) for i in requests]
        dots(right, points, **{"s": 45, "label": name, **style})
    for k, name in enumerate("MY" if width else ""):
        right.axvspan(beta + k * width, beta + (k + 1) * width, color=tint(2 + k), lw=0)
        right.text(beta + (k + 0.5) * width, 0.2, name, ha="center", va="center", size=10)
    right.axvline(now, color=INK, lw=1)
    right.set_yticks(list(row.values()), map(str, row))
    end = max(step["now"] for step in steps)
    right.set(xlabel="release (the line is now)", xlim=(-1, end + 1), ylim=(len(row) + 0.7, -0.3))
    figure.legend(loc="outside lower right", ncols=5, frameon=False, fontsize=9)
    text = f"Time {now:g}: β = {beta:g}, G = {G:.3g}, width {width:.3g}. "
    text += f"The bundle is {_places(day, bundle)}" if bundle else "The bundle is empty"
    text += f", and {_places(day, carried)} is carried on." if carried else "; nothing is carried."
    return narrate(figure, text)


def plot_guesses(schedule: Schedule, F: float) -> Figure:
    """Above, each request's wait under `SlidingBundles`; below, the G of each step."""
    figure, (top, bottom) = subplots(2, 1, (8, 4), sharex=True)
    top.plot([r.release for r in schedule.instance.requests], schedule.flow_times, ".", color=OURS)
    top.set(ylabel="wait, at its release", ylim=(0, None))
    times, guesses = zip(*((step.time, step.G) for step in schedule.log), strict=True)
    bottom.plot(times, guesses, ".-", color=OURS, label="accepted G")
    bottom.axhline(F, color=OPTIMUM, label="F")
    bottom.axhline(1.5 * F, color=INK, ls="--", lw=1, label="1.5F, proven")
    bottom.set(xlabel="time", ylabel="G", ylim=(0, 1.7 * F))
    legend(bottom)
    return figure


def plot_rounds(schedule: Schedule) -> Figure:
    """The timeline of a run of `TourRelay`, with a line where each round begins."""
    figure, ax = canvas(None, (8, 4))
    plot_timeline(schedule, ax)
    began = -1.0
    for trip in schedule.trips:
        if any(schedule.instance.requests[i].release > began + 1e-9 for i in trip.requests):
            began = trip.start
            ax.axvline(began, ymin=0.66, color=INK, lw=1)
    return figure


def plot_known(table: "pd.DataFrame") -> Figure:
    """A bar for each row, from its "lower" bound to "ours", with its "seen" and the "preprint"."""
    figure, ax = canvas(None, (8, 4.4))
    y = np.arange(len(table))
    open_ = "where the best possible ratio lies"
    ax.barh(y, table["ours"] - table["lower"], 0.35, left=table["lower"], color=STREET, label=open_)
    marks = [
        ("lower", INK, "|", "proven: no policy is below (Theorem E)"),
        ("seen", OURS, "x", "worst case seen for our policy"),
        ("ours", OURS, "o", "proven for our policy (Theorems A to C)"),
        ("preprint", PAPER, "s", "proven for the preprint's, as corrected"),
    ]
    for column, colour, marker, name in marks:
        size = {"lower": 16, "preprint": 8}.get(column, 6)
        style: dict[str, Any] = {
            "color": colour,
            "ms": size,
            "mew": 2,
            "zorder": 2 + (column != "preprint"),
        }
        ax.plot(table[column], y, marker, label=name, **style)
    for column, colour in ("ours", OURS), ("preprint", PAPER):
        for row, value in enumerate(table[column]):
            ax.text(value, row - 0.25, f"{value:.4g}", ha="center", size=8, color=colour)
    ax.set_xscale("log")
    ax.set_xticks(ticks := [1, 3, 10, 30, 100, 300], map(str, ticks))
    ax.set_yticks(y, table.index)
    ax.set(xlabel="longest wait over F, or over the optimum", ylim=(len(table) - 0.5, -0.7))
    ax.minorticks_off()
    figure.legend(loc="outside upper center", ncols=2, frameon=False, fontsize=9)
    return figure
