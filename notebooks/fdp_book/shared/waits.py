"""The waits of some policies on one day."""

from collections.abc import Mapping

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.schedule import Schedule
from fdp.plots.style import INK, canvas, legend, markers, plain


def plot_waits(
    schedules: Mapping[str, Schedule], ax: Axes | None = None, *, bound: float | None = None
) -> Figure:
    """Each request's wait against its release, for some schedules by name."""
    figure, ax = canvas(ax)
    lines = []
    names = [plain(name) for name in schedules]
    for n, (name, schedule) in enumerate(schedules.items()):
        releases = [request.release for request in schedule.instance.requests]
        lines += ax.plot(releases, schedule.flow_times, ls="", **markers(name, n, size=3))
    if bound is not None:
        lines.append(ax.axhline(bound, color=INK, ls="--", lw=1))
        names.append("proven bound")
    ax.set(xlabel="release time", ylabel="wait")
    ax.set_ylim(bottom=0)
    legend(ax, lines, names, markerscale=2)
    return figure
