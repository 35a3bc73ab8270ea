"""The offline optimum: the least maximum flow time that hindsight allows (§2)."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

from ..core.answers import lay_out
from ..core.checks import number
from ..core.model import Instance
from ..core.progress import progress_bar
from ..core.schedule import Schedule, Trip
from ..core.summary import html_summary
from ..core.tolerance import leq
from ..core.validator import validate
from . import work
from .bounds import Bounds
from .budget import Budget, Exhausted
from .forcing import Core, forcing_requests
from .method import Method
from .problem import Problem
from .solver import METHODS, close_gap
from .tolerances import SAFETY

MAX_WALKED = 10_000_000
"""A schedule with more vertices on its walks is laid out only when it is asked for."""
VALIDATION = 4
"""Laying out a schedule and validating it take about this many times as long as the first alone."""
RESERVE = 0.03
MOST_RESERVE = 0.45
SECONDS_EACH = 2e-5
"""Kept back for that: a part of the limit, up to so many seconds, and more for each request."""
LEAST_LAYOUT = 0.1
"""It may take so many seconds even when the time is up."""
STEPS_PER_UNIT = 1e6
"""The steps in a unit of `work_limit`."""
QUIET = 2
"""A run shows its bounds after so many seconds."""

Departure = tuple[int, float, list[int]]
"""A vehicle, its start, and its requests in order of delivery."""


class Optimum:
    """What `optimum` found: bounds on the least maximum flow time, and a schedule.

    Parameters
    ----------
    instance : Instance
        The instance that was solved.
    lower : float
        No schedule has a smaller maximum flow time.
    upper : float
        The maximum flow time of `schedule`.
    departures : list of (vehicle, start, requests)
        The trips of `schedule`, each with its requests in order of delivery.
    """

    def __init__(
        self, instance: Instance, lower: float, upper: float, departures: list[Departure]
    ) -> None:
        self.lower = lower
        self.upper = upper
        self._instance = instance
        self._departures = departures
        self._schedule: Schedule | None = None

    @property
    def proven(self) -> bool:
        """Whether `lower` and `upper` are equal, and so are the optimum."""
        return self.lower == self.upper

    @property
    def schedule(self) -> Schedule:
        """The best schedule, validated. One too large for the limits is built on first use."""
        if self._schedule is None:
            self._schedule = _laid_out(self._instance, self._departures, Budget())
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
        if self._instance.directed is None:
            return ""
        return "; only a lower bound, as directions are ignored"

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

    Parameters
    ----------
    instance : Instance
        Any graph, fleet and capacity. Advance notice makes no difference.
    time_limit : float or None
        Seconds. With None the result does not depend on the clock: the run ends with a proof, or at
        `work_limit`.
    work_limit : float, optional
        Units of counted work, each very roughly a second.
    progress : bool
        Whether a run of over two seconds shows its bounds, in a terminal or a notebook.

    Returns
    -------
    Optimum
        The bounds `lower` and `upper`, whether they are `proven` equal, and the best `schedule`.

    Raises
    ------
    ValueError
        If `instance` is not an `Instance`, or a limit is negative or not a number.

    Examples
    --------
    >>> from fdp.generators import y_family
    >>> optimum(y_family(10), time_limit=None)
    Optimum(8, proven)
    """
    if not isinstance(instance, Instance):
        raise ValueError(f"instance must be an Instance, not {type(instance).__name__}")
    return solve(instance, _budget(time_limit, work_limit), progress=progress)


def solve(
    instance: Instance, budget: Budget, methods: Sequence[Method] = METHODS, progress: bool = False
) -> Optimum:
    """`optimum`, with a choice of clock and methods."""
    problem = Problem(instance, budget)
    budget.reserve = min(RESERVE * budget.seconds, MOST_RESERVE) + SECONDS_EACH * problem.size
    bounds = Bounds.first(problem)
    with _status(budget, progress) as show, suppress(Exhausted):
        if progress:
            budget.report = lambda: show(f"between {bounds.lower:.4g} and {bounds.upper:.4g}")
        close_gap(bounds, methods)
    plan = bounds.incumbent
    loads = ([problem.ids[i] for i in trip.requests] for trip in plan.trips)
    departures = list(zip(plan.drivers, plan.starts, loads, strict=True))
    result = Optimum(instance, bounds.lower, bounds.upper, departures)
    with suppress(Exhausted):
        seconds = max(budget.left, LEAST_LAYOUT) / VALIDATION
        result._schedule = _laid_out(
            instance, departures, Budget(seconds, MAX_WALKED, budget.clock)
        )
        result.upper = result._schedule.max_flow_time
    latest = max(problem.release, default=0)
    if not leq(latest + bounds.lower, latest + result.upper * (1 + SAFETY)):
        raise AssertionError(f"a fault in fdp: {result.upper} beats its bound of {bounds.lower}")
    # Adding up a walk edge by edge may round differently from adding up its distances.
    if bounds.closed or result.upper < result.lower:
        result.lower = result.upper
    return result


def _budget(time_limit: float | None, work_limit: float | None) -> Budget:
    seconds = math.inf if time_limit is None else number(time_limit, "time_limit")
    units = math.inf if work_limit is None else number(work_limit, "work_limit")
    return Budget(seconds, STEPS_PER_UNIT * units)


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


def _laid_out(instance: Instance, departures: list[Departure], budget: Budget) -> Schedule:
    """Drive by shortest paths, which may pass the depot and so make several trips of one load.

    Each vertex of a walk is a step of the budget.
    """
    trips = []
    for vehicle, start, load in departures:
        stops = {i: instance.requests[i].location for i in load}
        walk = [instance.depot]
        for stop in (*stops.values(), instance.depot):
            path = instance.metric.path(walk[-1], stop)
            budget.spend(work.STEPS, len(path))
            walk += path[1:]
        for route in lay_out(instance.metric, walk, stops):
            if route.requests:
                trips.append(Trip(vehicle, start, route.walk, tuple(route.requests)))
            start += route.length
    schedule = Schedule(instance, trips)
    validate(schedule)
    return schedule
