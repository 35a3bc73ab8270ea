"""A run of doubling (Appendix A), stage by stage."""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

import fdp
from fdp.core.policy import Policy
from fdp.core.schedule import Schedule
from fdp.core.summary import count
from fdp.core.tolerance import leq
from fdp.doubling import Stage
from fdp.plots.style import INK, LATE, STREET, WAITING, legend, plain, series, subplots

from ...shared.stepper import Stepper, narrate

KEY: dict[str, dict[str, Any]] = {
    "delay D": {"color": WAITING, "ls": ":", "lw": 2.5},
    "at the depot": {"color": WAITING, "lw": 5},
    "on its way": {"color": series(0), "lw": 5},
    "refused": {"color": LATE, "lw": 5},
    "promised by": {"color": INK, "marker": "|", "ms": 13, "mew": 1.5, "ls": ""},
}


class Journey(NamedTuple):
    """When a request leaves the depot, when it is delivered, and by which vehicle."""

    leaves: float
    arrives: float
    vehicle: int


class Step(NamedTuple):
    stage: int
    now: float
    text: str
    refused: dict[int, Journey]


def step_through_stages(
    schedule: Schedule,
    policy_for: Callable[[float], Policy],
    beta: float,
    start: int = 0,
    strip: Iterable[int] | None = None,
) -> Stepper:
    """A stepper of a short run of doubling, which has left a `Stage` in the log for each stage.

    Every guess and delay that it names is taken from that log.
    """
    stages = [record for record in schedule.log if isinstance(record, Stage)]
    journeys = _journeys(schedule)
    requests = schedule.instance.requests
    stage_of = {
        i: max(n for n, stage in enumerate(stages) if stage.time <= journey.leaves)
        for i, journey in journeys.items()
    }
    steps = []
    for n, (time, F, D) in enumerate(stages):
        name = f"Stage {n + 1}"
        limit = beta * F
        promise = f"Each order is promised within βF = {limit:g} of its delayed release."
        steps.append(Step(n, time, f"{name} begins with F = {F:g} and D = {D:g}. {promise}", {}))
        served = [i for i in journeys if stage_of[i] == n]
        if served:
            longest = max(schedule.flow_times[i] for i in served)
            text = (
                f"{name} serves {count(len(served), 'order')} as promised. So each true wait is "
                f"within D + βF = {D + limit:g}. The longest is {longest:.3g}."
            )
            steps.append(Step(n, max(journeys[i].arrives for i in served), text, {}))
        if n + 1 < len(stages):
            now = stages[n + 1].time
            rest = [i for i in journeys if stage_of[i] > n and leq(requests[i].release + D, now)]
            later = [(requests[i].release + D, requests[i].location) for i in rest]
            trial = fdp.simulate(
                schedule.instance.replace(requests=later), policy_for(F), schedule.speed
            )
            refused = {rest[j]: journey for j, journey in _journeys(trial).items()}
            growth = stages[n + 1].delay - D
            text = f"{name} fails at time {now:.3g}: the next round would break the promise, so it "
            if math.isclose(growth, 3 * limit):
                text += f"is not driven. F = {F:g} was too small. D grows by 3βF = {growth:g}."
            else:  # the reader has changed the method, and a failure may prove nothing
                text += f"is not driven. D grows by {growth:g}."
            steps.append(Step(n, now, text, refused))

    def draw(step: int) -> Figure:
        n, now, text, refused = steps[step]
        figure, ax = subplots(size=(8, 3.6))
        ax.grid(axis="y", color=STREET, lw=0.6)
        ax.set_axisbelow(True)
        for i, (release, _) in enumerate(requests):
            fill = INK if release <= now else "white"
            ax.plot(release, i, "o", color=INK, mfc=fill, ms=4, zorder=3)
            if i in journeys and release <= now:
                _, F, D = stages[min(stage_of[i], n)]
                sent = stage_of[i] <= n and journeys[i].leaves <= now
                journey = journeys[i] if sent else refused.get(i)
                _row(ax, i, release, D, beta * F, now, journey, sent)
        for number, stage in enumerate(stages[: n + 1], 1):
            ax.axvline(stage.time, color=STREET, lw=1, zorder=0)
            ax.text(stage.time, -1.3, f" stage {number}\n F = {stage.F:g}", size=8, va="center")
        ax.vlines(now, -0.6, len(requests), INK, lw=0.8)
        names = [f"request {i} to {plain(v)}" for i, (_, v) in enumerate(requests)]
        ax.set_yticks(range(len(requests)), names)
        end = max(r for r, _ in requests) + stages[-1].delay + beta * stages[-1].F
        ax.set(xlabel=f"time (now {now:.3g})", xlim=(-2, 1.03 * end), ylim=(len(names) - 0.4, -2))
        legend(ax, [Line2D([], [], **style) for style in KEY.values()], list(KEY))
        return narrate(figure, text)

    return Stepper(draw, len(steps), start=start, strip=strip)


def _journeys(schedule: Schedule) -> dict[int, Journey]:
    requests = schedule.instance.requests
    flows = schedule.flow_times
    return {
        i: Journey(trip.start, requests[i].release + flows[i], trip.vehicle)
        for trip in schedule.trips
        for i in trip.requests
    }


def _row(
    ax: Axes,
    row: int,
    release: float,
    D: float,
    limit: float,
    now: float,
    journey: Journey | None,
    sent: bool,
) -> None:
    """One request: its delay, its time at the depot so far, and its way if it has one."""

    def line(kind: str, *times: float, **changes: Any) -> None:
        ax.plot(times, [row] * len(times), solid_capstyle="butt", **KEY[kind] | changes)

    line("delay D", release, release + D)
    leaves = journey.leaves if journey else now
    if leaves > release + D:
        line("at the depot", release + D, leaves)
    if journey and sent:
        line("on its way", leaves, journey.arrives, color=series(journey.vehicle))
    elif journey:
        line("refused", leaves, journey.arrives)
    line("promised by", release + D + limit)
