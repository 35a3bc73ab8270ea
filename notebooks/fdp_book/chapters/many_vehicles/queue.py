"""The groups of §4 in the queue and on the road."""

from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.figure import Figure

from fdp.core.model import Instance
from fdp.core.schedule import Schedule
from fdp.core.simulator import simulate
from fdp.generators import planted
from fdp.plots.style import INK, LATE, STREET, WAITING, subplots, tint
from fdp.trees import TreeBundles
from fdp.trees import bundles as bundles_of

from ...shared.sketches import Sets

_NARROWEST = 0.04
"""A bar has room for a name if it is at least this share of the time axis."""


class Round(NamedTuple):
    bundle: int
    formed: float
    vehicle: int
    start: float
    size: float


def rounds_of(schedule: Schedule, F: float, bundles: Sets) -> list[Round]:
    """The rounds in the order of the queue. One edge leaves the depot, so each is one trip."""
    bundle_of = {request: i for i, members in bundles.items() for request in members}
    rounds = []
    for trip, size in zip(schedule.trips, schedule.durations, strict=True):
        i = bundle_of[schedule.instance.requests[trip.requests[0]]]
        rounds.append(Round(i, (i + 2) * F, trip.vehicle, trip.start, size))
    return sorted(rounds, key=lambda each: (each.start, each.bundle))


def plot_rounds(schedule: Schedule, F: float, bundles: Sets) -> Figure:
    """How many groups stand in the queue, above a bar for each group's round."""
    rounds = rounds_of(schedule, F, bundles)
    k = schedule.instance.vehicles
    height = min(0.5 * k, 2.6)
    figure, (top, ax) = subplots(2, 1, (8, 1.6 + height), sharex=True, height_ratios=[1, height])
    times = sorted({time for each in rounds for time in (each.formed, each.start)})
    waiting = [sum(each.formed <= time < each.start for each in rounds) for time in times]
    top.fill_between(times, waiting, step="post", color=WAITING, lw=0)
    most = max(*waiting, 1)
    top.set(ylabel="groups\nwaiting", ylim=(0, 1.6 * most), yticks=[0, most])
    for i in sorted({each.bundle for each in rounds}):
        place = (i + 2) * F, 1.35 * most
        top.plot(*place, "v", mfc=tint(i // 2), mec=INK, ms=9)
        top.annotate(f"$R'_{{{i}}}$", place, (7, -4), textcoords="offset points")
    first = times[0] - F / 2
    last = max(each.start + each.size for each in rounds) + F / 2
    for i, _, vehicle, start, size in rounds:
        ax.barh(vehicle, size, 0.8, start, color=tint(i // 2), ec=INK, lw=0.6)
        if size >= _NARROWEST * (last - first):
            ax.text(start + size / 2, vehicle, f"$R'_{{{i}}}$", ha="center", va="center", size=8)
    ax.set(xlabel="time", ylabel="vehicle", xlim=(first, last), ylim=(k - 0.4, -0.6))
    ax.set_yticks(range(0, k, 1 if k <= 8 else 2))
    return figure


def planted_fleet(k: int) -> Instance:
    """A day with an optimum of at most 10, on a stem with many long leaves."""
    roads = [("o", "s", 1), *(("s", f"s{n}", 8 + n % 2) for n in range(300))]
    town = Instance(roads, "o", []).graph
    day = planted(town, "o", 10, 12 * k, seed=1, vehicles=k).instance
    return day.replace(requests=[r for r in day.requests if r.release < 110])


def plot_planted_fleet(k: int, F: float) -> Figure:
    """The queue and the rounds of `TreeBundles(F)`, on the day that is planted for k vehicles."""
    day = planted_fleet(k)
    bundles = {each.i: {day.requests[n] for n in each.stops} for each in bundles_of(day, F)}
    return plot_rounds(simulate(day, TreeBundles(F)), F, bundles)


def plot_rush(schedule: Schedule, F: float, bundles: Sets) -> Figure:
    """Lemma 4.6 for a day's last group."""
    rounds = rounds_of(schedule, F, bundles)
    jobs = [(each.formed, each.size) for each in rounds]
    starts = [(each.vehicle, each.start) for each in rounds]
    return plot_queue(jobs, starts, names=("t_0", "r_j", "t_j"))


def _rush_begins(spans: Sequence[tuple[float, float]], k: int, until: float) -> float:
    """The earliest time from which all k vehicles are busy `until` some job starts."""
    begins = until
    for time in sorted({time for span in spans for time in span if time < until}, reverse=True):
        if sum(start <= time < end for start, end in spans) < k:
            break
        begins = time
    return begins


def plot_queue(
    jobs: Sequence[tuple[float, float]],
    starts: Sequence[tuple[int, float]],
    names: tuple[str, str, str] = ("t", "r_j", "s_j"),
) -> Figure:
    """Lemma 4.6 for the last job. Jobs are (release, size), and starts (vehicle, time).

    The `names` are those of the beginning of the rush, and of that job's release and start.
    """
    figure, ax = subplots(size=(8, 2.8))
    k = 1 + max(vehicle for vehicle, _ in starts)
    spans = [(start, start + size) for (_, size), (_, start) in zip(jobs, starts, strict=True)]
    last_release, _ = jobs[-1]
    last_start, last_end = spans[-1]
    rush = _rush_begins(spans, k, last_start)
    for n, ((release, size), (vehicle, start)) in enumerate(zip(jobs, starts, strict=True)):
        if n == len(jobs) - 1:
            fill = tint(1)
            name = "job $j$"
        elif start >= rush:
            fill = tint(0)
            name = f"released\nat {release:g}"
        elif start + size > rush:
            fill = STREET
            name = "an older job"
        else:
            fill = "white"
            name = ""
        ax.barh(vehicle, size, 0.8, start, color=fill, ec=INK, lw=0.6)
        ax.annotate(name, (start, vehicle), (6, 0), textcoords="offset points", va="center", size=9)
    ax.plot([last_release, last_end], [k - 0.3] * 2, "|-", color=LATE)
    ax.text(last_end, k - 0.2, "from $j$'s release to its end", ha="right", va="top", size=9)
    for time, name in zip((rush, last_release, last_start), names, strict=True):
        ax.vlines(time, -0.6, k - 0.3, INK, ":", lw=1.2)
        ax.text(time, -0.65, f"${name}$", ha="center", va="bottom", size=11)
    ax.set(xlabel="time", ylabel="vehicle", yticks=range(k), ylim=(k + 0.25, -1.1))
    return figure
