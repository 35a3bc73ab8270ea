"""Pictures of merged groups, and of the count that pays for them."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.plots import plot_map
from fdp.plots.layout import layout
from fdp.plots.maps import dots
from fdp.plots.style import INK, OPTIMUM, OURS, STREET, canvas, legend, subplots, tint

from ...shared.stepper import narrate

Group = tuple[float, Sequence[int]]
"""A length below the vertex at work, and requests."""


def places(day: Instance, requests: Collection[int]) -> str:
    return ", ".join(str(day.requests[i].location) for i in sorted(requests))


def plot_example(day: Instance) -> Figure:
    return plot_map(day, subplots(size=(6, 3.4))[1])


def plot_merges(day: Instance, v: Vertex, stages: Sequence[Sequence[Group]], F: float) -> Figure:
    """The groups at v: as they are collected, in the first of the `stages`, and in the last."""
    figure, (left, right) = subplots(1, 2, (8, 3.4), width_ratios=[1.2, 1])
    right.remove()
    before, after = map(figure.add_subplot, right.get_subplotspec().subgridspec(2, 1))
    plot_map(day, left)
    at = layout(day)[0]
    dots(left, [at[v]], s=900, facecolors="none", edgecolors=INK, linewidths=1.5)
    colours = [tint(n) for n in range(len(stages[-1]))]
    for colour, (_, requests) in zip(colours, stages[-1], strict=True):
        dots(left, [at[day.requests[i].location] for i in requests], s=800, color=colour)
    _plot_lengths(before, day, stages[0], [STREET], "collected")
    _plot_lengths(after, day, stages[-1], colours, "after merging")
    longest = max(length for length, _ in stages[-1])
    for ax in before, after:
        ax.set_xlim(0, 1.1 * longest)
        ax.set_ylim(len(stages[0]) - 0.5, -0.5)
    before.tick_params(labelbottom=False)
    after.set_xlabel(f"length below {v}")
    return narrate(figure, _story(day, v, stages, F))


def _plot_lengths(
    ax: Axes, day: Instance, groups: Sequence[Group], colours: Sequence[str], name: str
) -> None:
    rows = range(len(groups))
    bars = ax.barh(rows, [length for length, _ in groups], color=colours, ec=INK, lw=0.5)
    ax.bar_label(bars, fmt="%g", size=8, padding=2)
    ax.set_yticks(rows, [places(day, requests) for _, requests in groups], size=8)
    ax.set_title(name, size=10, loc="left")
    ax.spines[["top", "right"]].set_visible(False)


def _story(day: Instance, v: Vertex, stages: Sequence[Sequence[Group]], F: float) -> str:
    lengths = [", ".join(f"{length:g}" for length, _ in groups) for groups in stages]
    if v == day.depot:
        return f"At the depot, each group is one trip. Their msts are {lengths[-1]}."
    depth = day.metric.depth[v]
    text = f"At {v}, 3(F − d(o, {v})) = 3 × ({F:g} − {depth:g}) = {3 * (F - depth):g}. "
    text += f"The lengths are {'; then '.join(lengths)}."
    if len(stages[-1]) == 1:
        return f"{text} One group is left."
    (a, _), (b, _), *_ = stages[-1]
    return f"{text} The two shortest add up to {a + b:g}, and stay apart."


def plot_counts(ours: Mapping[Vertex, int], theirs: Mapping[Vertex, int]) -> Figure:
    """For each edge, the groups and the offline trips that cross it."""
    figure, ax = canvas(None, (8, 2.8))
    x = np.arange(len(ours))
    sides = (ours, -0.2, OURS, "merged groups"), (theirs, 0.2, OPTIMUM, "trips of OPT")
    for counts, shift, colour, name in sides:
        bars = ax.bar(x + shift, [counts[v] for v in ours], 0.4, color=colour, label=name)
        ax.bar_label(bars, size=8)
    ax.set_xticks(x, map(str, ours))
    ax.set(xlabel="edge, named by its lower end", ylabel="how many cross it")
    ax.margins(y=0.12)
    legend(ax)
    return figure


def plot_counting() -> Figure:
    """Who pays for whom in the proof of the counting lemma, on one edge."""
    figure, ax = canvas(None, (8, 2.9))
    kinds = ("not here", "white"), ("light", tint(3)), ("heavy", tint(0))
    for x, g in enumerate([1, 1, 2, 3, 1, 0, 1]):
        kind, fill = kinds[min(g, 2)]
        box = {"boxstyle": "round,pad=0.4", "fc": fill}
        groups = "1 group" if g == 1 else f"{g} groups"
        ax.text(x, 1, f"{kind}\n{groups}", ha="center", va="center", size=10, bbox=box)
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
        ax.text(x, -0.27, "the trip of one\nof its requests", note)
    ax.text(-0.6, 1, "bundles", ha="right", va="center", size=10)
    ax.text(-0.6, 0, "trips of OPT", ha="right", va="center", size=10)
    ax.set(xlim=(-1.6, 6.6), ylim=(-0.7, 1.35))
    ax.set_axis_off()
    return figure
