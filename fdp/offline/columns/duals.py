"""Dual prices, and the certificate that they give. Every bound of this package rests on it.

Give each request a price, and each moment a rate at which a vehicle's time is charged, none of them
negative. A trip's reduced cost is the charge for its time less the prices of its requests. In any
schedule, the trips' time is charged at most vehicles * (all rates), and their requests pay all the
prices. Suppose that the reduced costs of disjoint trips that keep to F never sum to less than
-allowance. Then, if any schedule keeps to F,

    slack = vehicles * (all rates) - (all prices) + allowance >= 0.

This holds whatever the prices and rates are. HiGHS only proposes them; the allowance is found by a
`Pricer`, which looks at all trips.
"""

import math
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from ...core.rounds import Ints
from ...core.tolerance import Floats
from ..problem import Problem
from ..tolerances import NEGLIGIBLE, SAFETY, SOLVER_NOISE

MOST_CELLS = 1000
"""A clock with more cells gets longer ones."""
NO_STOP = -1
"""Fills up a row of stops."""

Times = TypeVar("Times", float, Floats)


class Clock(NamedTuple):
    """Time up to the end of every trip that keeps to F, in `cells` of length `unit`.

    The rate is constant within a cell. Only the rates are that coarse, not starts or distances.
    """

    F: float
    origin: float
    unit: float
    cells: int

    @staticmethod
    def of(problem: Problem, F: float, unit: float, whole: bool) -> "Clock":
        span = problem.release[-1] - problem.release[0] + 2 * F
        unit = max(unit, span / MOST_CELLS)
        if whole:
            unit = max(round(unit), 1)
        return Clock(F, problem.release[0], unit, int(span / unit) + 2)

    def cell(self, time: Times) -> Times:
        """A time, measured in cells."""
        return (time - self.origin) / self.unit


class Duals(NamedTuple):
    """A price for each request, and a rate for each cell."""

    price: Floats
    rate: Floats

    def meter(self) -> Floats:
        """The charge from the origin to the start of each cell, and to the end of the last."""
        return np.append(0, np.cumsum(self.rate))

    def charge(self, start: Floats, end: Floats) -> Floats:
        """The charge for a vehicle from `start` to `end`, which are measured in cells."""
        meter = self.meter()
        cells = np.arange(len(meter))
        charge: Floats = np.interp(end, cells, meter) - np.interp(start, cells, meter)
        return charge


class Priced(NamedTuple):
    """Some trips of negative reduced cost, with their starts in cells; and the allowance.

    `allowance` is for the trips that were looked at. `unpriced` is for the others, and more effort
    may bring it down.
    """

    stops: Ints
    start: Floats
    allowance: float
    unpriced: float

    @staticmethod
    def from_all(reduced_cost: Floats, stops: Ints, start: Floats, unpriced: float) -> "Priced":
        """For a list that has every trip of negative reduced cost that was looked at.

        Split each trip's reduced cost evenly among its requests. A request is on only one trip of a
        schedule, so the requests' lowest shares sum to no more than the schedule's reduced costs.
        """
        share = reduced_cost / (stops != NO_STOP).sum(1)
        lowest_share = np.zeros(stops.max(initial=0) + 2)
        np.minimum.at(lowest_share, stops, share[:, None])
        lowest_share[NO_STOP] = 0
        rows = _best_for_each_request(reduced_cost, stops)
        return Priced(stops[rows], start[rows], -lowest_share.sum(), unpriced)


def _best_for_each_request(reduced_cost: Floats, stops: Ints) -> Ints:
    """The rows of the trips that have the lowest reduced cost for one of their requests."""
    worthwhile = np.flatnonzero(reduced_cost < -SOLVER_NOISE)
    best_first = worthwhile[np.argsort(reduced_cost[worthwhile], kind="stable")]
    _, first_mentions = np.unique(stops[best_first], return_index=True)
    return best_first[np.unique(first_mentions // stops.shape[1])]


class Pricer(Protocol):
    """Looks through the trips that keep to its clock's F."""

    problem: Problem
    clock: Clock
    efforts: int
    """`price` takes an effort from 0 to below this."""

    def price(self, duals: Duals, effort: int) -> Priced: ...


class Certificate(NamedTuple):
    """Duals, and their slack. It holds for the pricer's F, and so for any smaller one."""

    duals: Duals
    slack: float

    @staticmethod
    def of(pricer: Pricer, duals: Duals, allowance: float) -> "Certificate":
        """Add to the pricer's allowance what it may pass over, and what rounding may hide."""
        problem = pricer.problem
        clock = pricer.clock
        time_error = 4 * math.ulp(problem.release[-1] + 2 * clock.F) / clock.unit + SAFETY
        for_each_request = 2 * NEGLIGIBLE + time_error * duals.rate.sum()
        allowance += problem.size * for_each_request
        slack = problem.vehicles * duals.rate.sum() - duals.price.sum() + allowance
        return Certificate(duals, float(slack))

    @property
    def refutes(self) -> bool:
        """Whether it proves that no schedule keeps to F."""
        return self.slack < 0
