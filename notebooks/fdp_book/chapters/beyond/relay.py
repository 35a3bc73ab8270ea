"""The windows of the relay."""

from itertools import pairwise

from matplotlib.figure import Figure

from fdp.core.schedule import Schedule
from fdp.core.tolerance import leq
from fdp.plots.style import INK, OURS, series, subplots


def departures(schedule: Schedule) -> list[float]:
    """When the fleet leaves. Each time, it takes all that has been released."""
    times: list[float] = []
    for trip in schedule.trips:
        newest = max(schedule.instance.requests[i].release for i in trip.requests)
        if not times or not leq(newest, times[-1]):
            times.append(trip.start)
    return times


def plot_windows(schedule: Schedule) -> Figure:
    """Each vehicle's trips, above the length of each window in which requests still come."""
    figure, (top, bottom) = subplots(2, 1, (8, 3.6), sharex=True)
    for trip, duration in zip(schedule.trips, schedule.durations, strict=True):
        top.barh(trip.vehicle, duration, left=trip.start, color=series(trip.vehicle), ec="white")
    times = departures(schedule)
    fleet = range(schedule.instance.vehicles)
    top.vlines(times, -0.6, len(fleet) - 0.4, color=INK, lw=1)
    top.set(ylabel="vehicle", yticks=fleet)
    top.invert_yaxis()
    top.set_title("trips, with a line where a window ends", size=10, loc="left")
    lengths = [end - start for start, end in pairwise(times)]
    bottom.bar(times[:-1], lengths, lengths, align="edge", color=OURS, ec="white")
    bottom.set(xlabel="time", ylabel="length of the window")
    return figure
