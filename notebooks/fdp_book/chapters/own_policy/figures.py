"""The figures of notebook 10."""

from collections.abc import Mapping, Sequence

from matplotlib.figure import Figure

from fdp.plots.style import INK, OPTIMUM, WAITING, legend, markers, subplots

Estimate = tuple[float, float, float]
"""A mean, and the two ends of its confidence interval."""


def plot_ratios(sizes: Sequence[int], ratios: Mapping[str, Sequence[float]]) -> Figure:
    """Each policy's ratio against an adversary of growing size."""
    figure, ax = subplots(size=(7, 3))
    for n, (name, values) in enumerate(ratios.items()):
        ax.plot(sizes, values, label=name, **markers(name, n, 6))
    ax.set(xlabel="repeats", ylabel="longest wait over the optimum", xticks=sizes, ylim=(0, None))
    legend(ax)
    return figure


def plot_noise(estimates: Mapping[float, Estimate], without: float) -> Figure:
    """The mean ratio for each noise, beside that of the rule `without` a forecast."""
    figure, ax = subplots(size=(7, 3.2))
    places = range(len(estimates))
    means = [mean for mean, _, _ in estimates.values()]
    below = [mean - low for mean, low, _ in estimates.values()]
    above = [high - mean for mean, _, high in estimates.values()]
    ax.errorbar(
        places, means, [below, above], fmt="o-", color=INK, capsize=3, label="with a forecast"
    )
    ax.axhline(without, color=WAITING, label="without")
    ax.axhline(1, color=OPTIMUM, label="optimum")
    ax.set_xticks(places, [f"{noise:g}" for noise in estimates])
    ax.set(xlabel="noise of the forecast, in minutes", ylabel="mean ratio", ylim=(0.98, 1.4))
    legend(ax)
    return figure
