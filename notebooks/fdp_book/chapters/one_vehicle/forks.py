"""The forks, on which the obvious rules lose and the nearest-side split does not."""

from collections.abc import Callable, Iterable, Mapping

import pandas as pd
from matplotlib.figure import Figure

from fdp.core.model import Instance, Request
from fdp.core.policy import Policy
from fdp.core.schedule import Schedule, Trip
from fdp.core.simulator import simulate
from fdp.dispatch.everyday import Fifo
from fdp.generators import y_family
from fdp.plots.style import LATE, OPTIMUM, subplots, tint
from fdp.plots.timeline import plot_timeline

from ...shared.growth import plot_growth
from ...shared.sketches import disc, time_axis
from ...shared.splits import Split

GOOD_WAIT = 8
"""The longest wait when twins travel together, however many forks there are."""


def twins(forks: Instance) -> list[tuple[int, int]]:
    """For each fork, the numbers of its two requests."""
    number = {request.location: n for n, request in enumerate(forks.requests)}
    return [(number[f"a{fork}"], number[f"b{fork}"]) for fork in range(len(number) // 2)]


def twins_together(forks: Instance) -> Schedule:
    """Each first tip waits for its twin."""
    trips = []
    for pair in twins(forks):
        first, second = (forks.requests[n] for n in pair)
        walk = forks.metric.walk([first.location, second.location])
        trips.append(Trip(0, second.release, walk, pair))
    return Schedule(forks, trips)


def plot_fifo_on_forks(forks: Instance) -> Figure:
    """The good schedule above that of `Fifo`."""
    figure, (top, bottom) = subplots(2, 1, (8, 5.2), sharex=True)
    plot_timeline(twins_together(forks), top)
    plot_timeline(simulate(forks, Fifo()), bottom)
    top.set(xlabel="", ylabel="twins together")
    bottom.set(ylabel="Fifo")
    return figure


def plot_waits_on_forks(policies: Iterable[Policy], bound: float | None = None) -> Figure:
    """Each policy's longest wait against the number of forks. `bound` is for the last policy."""
    sizes = pd.Index([10, 30, 100, 300, 1000], name="forks")
    days = [y_family(size) for size in sizes]
    waits = pd.DataFrame({"optimum (at most)": GOOD_WAIT}, sizes)
    for policy in policies:
        waits[repr(policy)] = [simulate(day, policy).max_flow_time for day in days]
    return plot_growth(waits, bound=bound)


def plot_twins(bundle: Callable[..., set[Request]], splits: Mapping[str, Split]) -> Figure:
    """For each split, a row for each fork, with its twins in the colours of their bundles.

    `bundle` is the notebook's function.
    """
    forks = y_family(8)
    F = GOOD_WAIT
    figure, axes = subplots(1, len(splits), (8, 3.4), sharey=True)
    for ax, (name, split) in zip(axes, splits.items(), strict=True):
        bundle_of = {
            request: i
            for i in range(1, 8, 2)
            for request in bundle(forks.metric, forks.requests, F, i, split)
        }
        for row, pair in enumerate(twins(forks)):
            first, second = (forks.requests[n] for n in pair)
            ax.plot([first.release, second.release], [row, row], color=OPTIMUM, lw=3)
            for request in first, second:
                disc(ax, (request.release, row), request.location, tint(bundle_of[request] // 2))
            if bundle_of[first] != bundle_of[second]:
                ax.text(first.release - F / 3, row, "parted", color=LATE, ha="right", va="center")
        time_axis(ax, F, 6.5 * F, {row: f"fork {row}" for row in range(8)})
        ax.set_xlim(left=-F / 2)
        ax.set_title(name, size=10)
    return figure
