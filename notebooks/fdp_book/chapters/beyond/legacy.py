"""What only readers' copies of the first edition of notebook 9 use."""

from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.figure import Figure

from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.core.schedule import Schedule
from fdp.plots.style import INK, OPTIMUM, OURS, legend, subplots

from ...shared.feedback import Feedback, check, right, wrong
from ...shared.stepper import narrate
from .known import plot_bounds as plot_known
from .merging import Group, plot_counting, plot_counts, plot_merges
from .relay import plot_windows as plot_rounds
from .steps import Trial, plot_step

__all__ = [
    "check_sizes",
    "plot_counting",
    "plot_counts",
    "plot_guesses",
    "plot_known",
    "plot_merging",
    "plot_rounds",
    "plot_slide",
]


def plot_merging(
    day: Instance, story: Sequence[tuple[Vertex, Sequence[Group]]], step: int, G: float
) -> Figure:
    """The story up to one line. Its groups have sizes: their lengths, plus the vertex's depth."""
    told = story[: step + 1]
    v = told[-1][0]
    depth = day.metric.depth[v]
    stages = [[(size - depth, ids) for size, ids in groups] for u, groups in told if u == v]
    sizes = ", ".join(f"{size:g}" for size, _ in told[-1][1])
    return narrate(plot_merges(day, v, stages, G), f"With G = {G:g}, the sizes at {v} are {sizes}.")


def plot_slide(day: Instance, steps: Sequence[Mapping[str, Any]], n: int) -> Figure:
    trials = []
    for step in steps:
        times = step["now"], step["beta"], step["end"]
        sets = step["old"], step["bundle"], step["carried"]
        trials.append([Trial(*times, step["G"], 0, 0, *sets, step["groups"])])
    return plot_step(day, trials, n)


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


@check
def check_sizes(sizes: list[float]) -> Feedback:
    """Five tips, each 1 below a fork of depth 2, with G = 3."""
    sizes = sorted(sizes)
    if sizes == [4, 5]:
        return right(
            "The sizes go 3 3 3 3 3, then 3 3 3 4, then 3 4 4, then 4 5; and 4 + 5 + 2 > 9."
        )
    if sum(size - 2 for size in sizes) != 5:
        return wrong(
            "Merging keeps the length below the fork, which is 5. In your answer the sizes, each "
            f"less the depth of 2, add up to {sum(size - 2 for size in sizes):g}."
        )
    if len(sizes) > 1 and sizes[0] + sizes[1] + 2 <= 9:
        return wrong(f"Go on: {sizes[0]:g} + {sizes[1]:g} + 2 is at most 3G = 9, so these merge.")
    return wrong("Always merge the two smallest, and only while a + b + 2 is at most 3G = 9.")
