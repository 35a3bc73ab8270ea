"""The offline optimum: the least maximum flow time that hindsight allows (§2)."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from ..core.answers import lay_out
from ..core.bounds import workload_bound
from ..core.checks import number
from ..core.metrics.edges import one_way
from ..core.model import Instance
from ..core.progress import progress_bar
from ..core.schedule import Schedule, Trip
from ..core.summary import html_summary
from ..core.validator import validate
from .budget import Budget, Exhausted
from .forcing import Core, forcing_requests
from .gap import Gap
from .problem import Problem
from .solver import close_gap

MAX_WALKED = 10_000_000
"""A schedule with more vertices on its walks is laid out only when it is asked for."""
VALIDATION = 4
"""Laying out a schedule and validating it take about this many times as long as the first alone."""
SECONDS_EACH = 2e-5
"""For each request, so much of the time limit is kept back for that."""
QUIET = 2
"""A run shows its bounds after so many seconds."""

Departure = tuple[int, float, list[int]]
"""A vehicle, its start, and its requests in order of delivery."""


class Optimum:
    """No schedule has a maximum flow time below `lower`, and `schedule` achieves `upper`.

    If `proven`, the two are equal, and are the optimum.
    """

    def __init__(
        self, instance: Instance, lower: float, upper: float, departures: list[Departure]
    ) -> None:
        self.lower, self.upper = lower, upper
        self._instance, self._departures = instance, departures
        self._schedule: Schedule | None = None

    @property
    def proven(self) -> bool:
        return self.lower == self.upper

    @property
    def schedule(self) -> Schedule:
        """The best schedule, validated. One too large for the limits is built on first use."""
        if self._schedule is None:
            self._schedule = _laid_out(self._instance, self._departures, None)
        return self._schedule

    def core(
        self,
        time_limit: float | None = 10,
        *,
        work_limit: float | None = None,
        progress: bool = True,
    ) -> Core:
        """Requests that force the optimum by themselves, none of them spare.

        If the optimum is not proven, they force `lower`. If a limit comes first they still do, but
        some may be spare. There may be other such sets, and smaller ones.

        Parameters
        ----------
        time_limit, work_limit, progress
            As for `optimum`.

        Returns
        -------
        Core
            An `Instance`. Its `numbers` are the requests' indices in the original, and its
            `guarantee` says what is proven.

        Raises
        ------
        ValueError
            If a limit is negative or not a number.

        Examples
        --------
        >>> import networkx as nx
        >>> day = Instance(nx.star_graph(3), 0, [(0, 1), (9, 2), (9, 3), (20, 1)])
        >>> core = optimum(day).core()
        >>> core, core.numbers
        (Core(2 requests force the optimum of 3; none is spare), [1, 2])
        """
        budget = _budget(time_limit, work_limit)
        with _status(budget, progress) as show:
            numbers, minimal = forcing_requests(
                self._instance, self.lower, budget, lambda left: show(f"{left} requests left")
            )
        return Core(self._instance, numbers, self.lower, self.proven, minimal)

    @property
    def _caveat(self) -> str:
        day = self._instance
        directed = getattr(day, "directed", None) or one_way(day.graph, day.weight)
        return "; only a lower bound, as directions are ignored" if directed else ""

    def __repr__(self) -> str:
        if self.proven:
            return f"Optimum({self.upper:g}, proven{self._caveat})"
        return f"Optimum(between {self.lower:g} and {self.upper:g}, not proven{self._caveat})"

    def _repr_html_(self) -> str:
        facts = {"lower bound": f"{self.lower:g}", "best schedule": f"{self.upper:g}"}
        proven = ("yes" if self.proven else "no") + self._caveat
        return html_summary("Offline optimum", {**facts, "proven": proven})


def optimum(
    instance: Instance,
    time_limit: float | None = 10,
    *,
    work_limit: float | None = None,
    progress: bool = True,
) -> Optimum:
    """The least maximum flow time of any schedule, or bounds on it if a limit comes first.

    `time_limit` is in seconds. With `time_limit=None` the result does not depend on the clock: the
    run ends with a proof, or after `work_limit` units of work, each very roughly a second. A run of
    over two seconds shows its bounds as it goes, unless `progress` is false.

    >>> from fdp.generators import y_family
    >>> optimum(y_family(10), time_limit=None)
    Optimum(8, proven)
    """
    if not isinstance(instance, Instance):
        raise ValueError(f"instance must be an Instance, not {type(instance).__name__}")
    budget = _budget(time_limit, work_limit)
    problem = Problem(instance, budget)
    budget.reserve = 0.03 * min(budget.seconds, 15) + SECONDS_EACH * problem.size
    requests = [instance.requests[i] for i in problem.ids]
    gap = Gap(problem, workload_bound(instance, requests, tours=False), problem.singles())
    with _status(budget, progress) as show, suppress(Exhausted):
        budget.report = lambda: show(f"between {gap.lower:.4g} and {gap.plan.flow:.4g}")
        close_gap(gap)
    loads = ([problem.ids[i] for i in trip.requests] for trip in gap.plan.trips)
    departures = list(zip(gap.plan.drivers, gap.plan.starts, loads, strict=True))
    result = Optimum(instance, gap.lower, gap.plan.flow, departures)
    with suppress(Exhausted):
        result._schedule = _laid_out(instance, departures, max(budget.left, 0.1) / VALIDATION)
        result.upper = result._schedule.max_flow_time
    if gap.proven or result.upper < result.lower:
        result.lower = result.upper
    return result


def _budget(time_limit: float | None, work_limit: float | None) -> Budget:
    seconds = math.inf if time_limit is None else number(time_limit, "time_limit")
    work = math.inf if work_limit is None else number(work_limit, "work_limit")
    return Budget(seconds, 1e6 * work)


@contextmanager
def _status(budget: Budget, wanted: bool) -> Iterator[Callable[[str], None]]:
    """A function that shows a few words beside a progress bar, once the run has proved long."""
    bar = None

    def show(words: str) -> None:
        nonlocal bar
        if not wanted or budget.elapsed <= QUIET:
            return
        if bar is None:
            limited = budget.seconds < math.inf
            style = "{desc}: {bar} {n:.0f} s{postfix}" if limited else "{desc}: {n:.0f} s{postfix}"
            total = budget.seconds if limited else None
            bar = progress_bar(total, "optimum", bar_format=style, delay=0, miniters=0)
        bar.set_postfix_str(words, refresh=False)
        bar.update(min(budget.elapsed, budget.seconds) - bar.n)

    try:
        yield show
    finally:
        if bar is not None:
            bar.close()


def _laid_out(instance: Instance, departures: list[Departure], seconds: float | None) -> Schedule:
    """Drive by shortest paths, which may pass the depot and so make several trips of one load.

    Given `seconds`, it raises `Exhausted` if the walks need more time, or too much memory.
    """
    metric, depot, trips = instance.metric, instance.depot, []
    budget = Budget() if seconds is None else Budget(seconds, MAX_WALKED)
    for vehicle, start, load in departures:
        stops, walk = {i: instance.requests[i].location for i in load}, [depot]
        for stop in (*stops.values(), depot):
            walk += (path := metric.path(walk[-1], stop))[1:]
            budget.spend(len(path))
        for route in lay_out(metric, walk, stops):
            if route.requests:
                trips.append(Trip(vehicle, start, route.walk, tuple(route.requests)))
            start += route.length
    validate(schedule := Schedule(instance, trips))
    return schedule
