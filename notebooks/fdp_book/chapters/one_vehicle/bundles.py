"""The library's Algorithm 1 on planted days: its backlog, and whether the notebook's agrees."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.model import Instance
from fdp.core.policy import Decide
from fdp.core.simulator import simulate
from fdp.generators import planted, random_tree
from fdp.plots.style import INK, PAPER, canvas, legend, subplots
from fdp.plots.timeline import plot_timeline
from fdp.trees import TreeBundles, bundles, mst
from fdp.trees.bundles import require_tree

DAYS = 50


def compare_with_library(algorithm: Callable[[float], Decide]) -> str:
    """Whether `algorithm(F)` gives each request the same wait as `TreeBundles(F)` does."""
    F = 10
    different = 0
    longest = 0.0
    for seed in range(DAYS):
        day = planted(random_tree(15, seed), 0, F, 30, seed).instance
        ours = simulate(day, algorithm(F))
        different += ours.flow_times != simulate(day, TreeBundles(F)).flow_times
        longest = max(longest, ours.max_flow_time)
    verdict = f"Every wait agrees on {DAYS} days."
    if different:
        verdict = f"On {different} of {DAYS} days, this page's code is not the library's algorithm."
    return f"{verdict} The longest wait seen is {longest / F:g} F."


def plot_backlog(instance: Instance, F: float, ax: Axes | None = None) -> Figure:
    """The driving that one vehicle has still to do for the bundles released so far."""
    figure, ax = canvas(ax, (8, 2.8))
    tree = require_tree(instance.metric)
    points = [(0.0, 0.0)]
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


def planted_day(busy: float, requests: int) -> Instance:
    """A day for one vehicle, with an optimum of at most 12."""
    town = random_tree(22, seed=5, lengths=(1, 2))
    return planted(town, 0, 12, requests, seed=1, load=busy).instance


def plot_told(F: float, busy: float, requests: int) -> Figure:
    """The trips, the waits and the backlog of `TreeBundles(F)` on a planted day."""
    day = planted_day(busy, requests)
    _, (top, bottom) = subplots(2, 1, (8, 4.8), sharex=True, height_ratios=[3, 2])
    plot_timeline(simulate(day, TreeBundles(F)), top)
    return plot_backlog(day, F, bottom)
