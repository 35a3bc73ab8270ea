"""A table of several days: the optimum is found day by day, and policies run through them all."""

from collections import defaultdict

from .. import offline
from ..core.model import Instance
from ..core.progress import progress_bar
from ..core.schedule import Schedule
from ..core.tolerance import leq
from ..readers.day import Day
from .attempts import Bounds, OptimumSource, Policies, bounds_of
from .runs import Comparison, compare


def compare_days(
    orders: Instance,
    policies: Policies,
    solve: OptimumSource | None = offline.optimum,
    speed: float = 1,
    *,
    optimum: OptimumSource | None = offline.optimum,
    progress: bool = False,
) -> Comparison:
    """Like `compare`, with the optimum of each working day and a line for each.

    No schedule for all the days beats the optimum of the hardest one. The days' best schedules,
    one after another, achieve that unless a vehicle is still out when its next day begins.

    Parameters
    ----------
    orders : Instance
        What a reader returns. Any other instance counts as one day.
    policies : list or dict
        As for `compare`. Each runs through all the days.
    solve : optional
        Another name for `optimum`.
    speed : float
        The speed of the policies. The optimum keeps speed 1.
    optimum : function, Optimum or None
        The function that solves one day; or the optimum of all the orders; or None for neither.
    progress : bool
        Whether a long run shows a progress bar.

    Returns
    -------
    Comparison
        Its `by_day()` is a DataFrame, and `fdp.plots.day.plot_days` draws it.

    Raises
    ------
    ValueError
        If the optimum is that of another instance, or a policy answers illegally.

    Examples
    --------
    >>> import fdp
    >>> from fdp.readers.orders import SAMPLE_DEPOT, SAMPLE_WEEK
    >>> week = fdp.read_orders(SAMPLE_WEEK, SAMPLE_DEPOT, vehicles=3)
    >>> compare_days(week, [fdp.Fifo()], optimum=None).by_day().shape
    (7, 3)
    """
    if solve is not offline.optimum:
        if optimum is not offline.optimum:
            raise ValueError("solve is another name for optimum: give one of the two")
        optimum = solve
    numbers = orders.working_days() if isinstance(orders, Day) else {}
    if not isinstance(orders, Day) or len(numbers) < 2:
        return compare(orders, policies, speed=speed, optimum=optimum, progress=progress)
    optima = {}
    bounds = {}
    if callable(optimum):
        for date, day in progress_bar(None, "days", progress, iterable=orders.days().items()):
            optima[date] = optimum(day)
            bounds[date] = bounds_of(day, optima[date])
        optimum = _joined(orders, numbers, bounds)
    result = compare(orders, policies, speed=speed, optimum=optimum, progress=progress)
    result.days = {date: (own, optima.get(date)) for date, own in numbers.items()}
    return result


def _joined(orders: Day, numbers: dict[str, list[int]], optima: dict[str, Bounds]) -> Bounds:
    """The days' best schedules, one after another."""
    trips = []
    back = defaultdict[int, float](float)
    for date, day in optima.items():
        for trip in sorted(day.schedule.trips, key=lambda trip: trip.start):
            load = [numbers[date][i] for i in trip.requests]
            start = max(trip.start, back[trip.vehicle])
            trips.append(trip._replace(start=start, requests=load))
            back[trip.vehicle] = start + orders.metric.length(trip.walk)
    joined = Schedule(orders, trips)
    lower = max(day.lower for day in optima.values())
    upper = joined.max_flow_time
    end = max(back.values(), default=0)
    return Bounds(lower, upper, leq(end + upper, end + lower), joined)  # rounding grows with time
