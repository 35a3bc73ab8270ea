"""Pictures of the steps of sliding bundles."""

from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.figure import Figure

from fdp.core.model import Instance
from fdp.plots import plot_map
from fdp.plots.layout import layout
from fdp.plots.maps import dots
from fdp.plots.style import INK, LATE, LEFT, OPTIMUM, OURS, RIGHT, WAITING, subplots, tint
from fdp.trees import nearest_side
from fdp.trees.bundles import require_tree

from ...shared.stepper import narrate
from .merging import places


class Trial(NamedTuple):
    """A step from `t` to `end` that is tried `now`, with the guess `F`. Sets hold requests' ids."""

    now: float
    t: float
    end: float
    F: float
    lag: float
    allowed_lag: float
    old: set[int]
    bundle: set[int]
    carried: set[int]
    groups: list[list[int]]


Steps = Sequence[Sequence[Trial]]
"""The trials of each step. The last of each is the accepted one."""


def plot_worked_step(example: Instance) -> Figure:
    """One step on the notebook's tree, with an old, two middle and two young requests."""
    orders = [(1, "x1"), (5, "x2"), (7, "y3"), (10, "y3"), (11, "z"), (13, "y1")]
    day = example.replace(requests=orders)
    middle = {1: "x2", 2: "y3"}
    left = nearest_side(require_tree(day.metric), ["x1"], middle.values(), ["y3", "z"])
    joining = {i for i, v in middle.items() if v in left}
    carried = {*middle, 3, 4} - joining
    step = Trial(14, 4, 12, 4, 0, 0, {0}, {0} | joining, carried, [])
    figure = _plot_trial(day, step, gone=set(), until=14)
    figure.axes[1].set_xticks([4, 8, 12, 14], ["$t$", r"$t + \lambda$", r"$t + 2\lambda$", "now"])
    figure.axes[1].set_xlabel("release")
    return figure


def plot_step(day: Instance, steps: Steps, n: int) -> Figure:
    """Step n of the notebook's `sliding_bundles`, on the map and along the axis of releases."""
    step = steps[n][-1]
    gone = {i for trials in steps[:n] for i in trials[-1].bundle}
    figure = _plot_trial(day, step, gone, until=max(step.now, *(r for r, _ in day.requests)))
    text = f"It is time {step.now:g}. The guess is {step.F:.3g}, and the step starts at {step.t:g} "
    text += f"with the width {(step.end - step.t) / 2:.3g}. "
    text += f"Bundle: {places(day, step.bundle) or 'empty'}. "
    text += f"Carried on: {places(day, step.carried) or 'nothing'}."
    return narrate(figure, text)


def _plot_trial(day: Instance, step: Trial, gone: set[int], until: float) -> Figure:
    figure, (left, right) = subplots(1, 2, (8, 3.2), width_ratios=[1, 1.3])
    plot_map(day, left)
    at = layout(day)[0]
    customers = sorted({v for _, v in day.requests}, key=lambda v: at[v][0])
    row = {v: n for n, v in enumerate(customers, start=1)}
    released = {i for i, (release, _) in enumerate(day.requests) if release <= step.now}

    def mark(requests: set[int], name: str, size: int = 45, **style: str) -> None:
        points = [(day.requests[i].release, row[day.requests[i].location]) for i in requests]
        if points:
            dots(right, points, s=size, label=name, **style)

    mark(step.old, "old", size=190, facecolors="none", edgecolors=INK)
    mark(step.bundle, "in the bundle", color=LEFT)
    mark(step.carried, "carried on", color=RIGHT, marker="s")
    mark(released - step.bundle - step.carried - gone, "not looked at", color=WAITING)
    mark(gone, "gone", color=WAITING, marker="x")
    width = (step.end - step.t) / 2
    if width:
        for n, name in enumerate(["middle", "young"]):
            start = step.t + n * width
            right.axvspan(start, start + width, color=tint(2 + n), lw=0, label=name)
            if width > until / 8:
                right.text(start + width / 2, 0, name, ha="center", va="center", size=9)
    right.axvline(step.now, color=INK, lw=1, zorder=1)
    right.set_yticks(list(row.values()), map(str, row))
    right.set(xlabel="release (the line is now)", xlim=(-1, until + 1), ylim=(len(row) + 0.6, -0.5))
    figure.legend(loc="outside lower right", ncols=7, frameon=False, fontsize=8.5)
    return figure


def plot_trials(steps: Steps, n: int, optimum: float) -> Figure:
    """The lag of each trial of step n, beside the guess that each step accepts."""
    figure, (left, right) = subplots(1, 2, (8, 3.2))
    trials = steps[min(n, len(steps) - 1)]
    *failed, accepted = trials
    allowed = [trial.allowed_lag for trial in trials]
    left.plot([trial.F for trial in trials], allowed, color=INK, lw=1, label="allowed lag, σF")
    left.plot([x.F for x in failed], [x.lag for x in failed], "x", color=LATE, label="fails")
    left.plot(accepted.F, accepted.lag, "o", color=OURS, label="accepted")
    left.set(xlabel="guess F", ylabel="lag", ylim=(0, 1.2 * max(trials[0].lag, *allowed)))
    left.set_title(f"the trials at time {accepted.now:g}", size=10)
    left.legend(frameon=False, fontsize=9, loc="lower right")
    chosen = [some[-1] for some in steps]
    right.axhline(1.5 * optimum, color=INK, ls="--", lw=1, label="proven: at most 1.5F*")
    right.axhline(optimum, color=OPTIMUM, label="the optimum F*")
    right.plot([step.now for step in chosen], [step.F for step in chosen], ".-", color=OURS)
    right.set(xlabel="time", ylabel="accepted guess", ylim=(0, 1.6 * optimum))
    right.set_title("all steps", size=10)
    right.legend(frameon=False, fontsize=9, loc="lower right")
    return figure
