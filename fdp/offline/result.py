"""The offline optimum: the least maximum flow time that hindsight allows (§2)."""

import math
from contextlib import suppress
from dataclasses import dataclass

from ..answers import lay_out
from ..checks import number
from ..model import Instance
from ..schedule import Schedule, Trip
from ..summary import html_summary
from ..validator import validate
from .budget import Budget, Exhausted
from .problem import Plan, Problem
from .solver import Solver


@dataclass(frozen=True)
class Optimum:
    """Bounds on the optimum: no schedule beats `lower`, and `schedule` achieves `upper`."""

    lower: float
    upper: float
    proven: bool
    schedule: Schedule

    def __repr__(self) -> str:
        if self.proven:
            return f"Optimum({self.upper:g}, proven)"
        return f"Optimum(between {self.lower:g} and {self.upper:g}, not proven)"

    def _repr_html_(self) -> str:
        facts = {"lower bound": f"{self.lower:g}", "best schedule": f"{self.upper:g}"}
        return html_summary("Offline optimum", {**facts, "proven": "yes" if self.proven else "no"})


def optimum(
    instance: Instance,
    time_limit: float | None = 10,
    *,
    work_limit: float | None = None,
    progress: bool = True,
) -> Optimum:
    """The least maximum flow time of any schedule, or bounds on it if a limit comes first.

    `time_limit` is in seconds. With `time_limit=None` the result does not depend on the clock: the
    run ends with a proof, or after `work_limit` units of work, each very roughly a second.
    """
    seconds = math.inf if time_limit is None else number(time_limit, "time_limit")
    work = math.inf if work_limit is None else number(work_limit, "work_limit")
    problem = Problem(instance, Budget(seconds, 1e6 * work))
    solver = Solver(problem)
    with suppress(Exhausted):
        solver.solve()
    schedule = _lay_out(problem, solver.plan)
    validate(schedule)
    upper = schedule.max_flow_time
    return Optimum(upper if solver.proven else solver.lower, upper, solver.proven, schedule)


def _lay_out(problem: Problem, plan: Plan) -> Schedule:
    trips, metric = [], problem.metric
    for ride, start, vehicle in zip(plan.rides, plan.starts, plan.drivers, strict=True):
        stops = {problem.ids[i]: problem.location[i] for i in ride.requests}
        for leg in lay_out(metric, metric.walk(stops.values()), stops):
            if leg.requests:
                trips.append(Trip(vehicle, start, leg.walk, tuple(leg.requests)))
            start += leg.length
    return Schedule(problem.instance, trips)
