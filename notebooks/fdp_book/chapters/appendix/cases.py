"""How close the cases of a claim come to its bound, and a day that meets one."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.schedule import Schedule
from fdp.core.simulator import simulate
from fdp.core.tolerance import leq
from fdp.plots import plot_map, plot_timeline
from fdp.plots.style import INK, LATE, PAPER, STREET, canvas, legend, subplots
from fdp.trees import TreeBundles

TIGHT_DAY_CAPTION = (
    r"The bound of $8F$ is tight. With $F = 1$, the customers $x$, $y$ and $z$ are $1$, $1/2$ and "
    r"$1 - \delta$ from the depot, and $s$ is $\delta$ from it. The optimum is 1. The algorithm "
    r"puts all four requests into the bundle $R'_3$ and reaches $x$ last, after $8 - 6\delta$."
)
TIGHT_DAY_ALT = (
    "A tree with a short stem and three branches, beside two timelines. In the optimal schedule "
    "all waits are short. The algorithm leaves at time 5, and delivers the oldest request last."
)


def plot_cases(pairs: Iterable[tuple[float, float]], ax: Axes | None = None) -> Figure:
    """A histogram of value / bound, for cases of an inequality value <= bound."""
    figure, ax = canvas(ax, (8, 2.8))
    shares = [value / bound for value, bound in pairs if bound > 0]
    held = [min(s, 1 - 1e-9) for s in shares if leq(s, 1)]
    broken = [s for s in shares if not leq(s, 1)]
    bins = np.arange(40 * max(1.2, *shares) + 2) / 40
    for name, part, colour in ("held", held, PAPER), ("broken", broken, LATE):
        counts, _ = np.histogram(part, bins)
        ax.stairs(counts, bins, fill=True, color=colour, label=f"{name}: {len(part):,}")
    ax.axvline(1, color=INK, ls="--", lw=1, label="the bound")
    ax.set(xlabel="value, as a share of the bound", ylabel="cases", yscale="log", ylim=(0.5, None))
    ax.minorticks_off()
    ax.yaxis.set_major_formatter("{x:,g}")
    legend(ax)
    return figure


def plot_tight_day(best: Schedule) -> Figure:
    """The map of a `tight_day`, its optimal schedule, and what `TreeBundles(1)` makes of it."""
    figure, grid = subplots(2, 2, (8, 4.4), width_ratios=[1, 2.6])
    for ax in grid[:, 0]:
        ax.remove()
    left = figure.add_subplot(grid[0, 1].get_gridspec()[:, 0])
    (fork,) = best.instance.graph["o"]
    at = {"o": (0, 0), fork: (0, -1), "x": (-1, -4), "y": (0, -2.7), "z": (1, -3.9)}
    plot_map(best.instance, left, at=dict(at.items()))
    left.set_xlim(-1.3, 1.6)
    left.set_title("the map (not to scale)", size=10)
    ours = simulate(best.instance, TreeBundles(1))
    for ax, schedule, name in zip(grid[:, 1], (best, ours), ("optimum", "algorithm"), strict=True):
        plot_timeline(schedule, ax, key=False)
        ax.set_title(f"the {name}: the longest wait is {schedule.max_flow_time:.4g}", size=10)
        ax.set(xlim=(0, 10.2), xticks=range(11), axisbelow=True)
        ax.grid(axis="x", color=STREET, lw=0.6)
    grid[0, 1].set_xlabel("")
    grid[1, 1].set_xlabel("time, in units of F (grey: at the depot; coloured: on its way)")
    return figure
