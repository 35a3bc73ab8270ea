"""Every trip that keeps to F, in arrays, where there are few enough to list them all.

Left out, since some other schedule does as well: a trip by way of the depot, and an order of stops
that is longer than another, and must also start sooner.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...core.rounds import Ints
from ...core.tolerance import Floats
from .. import work
from ..problem import Problem
from ..tolerances import SAFETY
from .duals import NO_STOP, Clock, Duals, Priced


class TooManyTrips(Exception):
    """The table would be too large."""


class Trips(NamedTuple):
    """A row for each trip, with the fields of a `Candidate`."""

    stops: Ints
    ready: Floats
    lag: Floats
    length: Floats


class Starts(NamedTuple):
    """A row for each start of a trip that may be its cheapest, in order of trips. In cells."""

    trip: Ints
    start: Floats
    end: Floats


class TripTable:
    """A `Pricer` that misses nothing. It gives up past `most_rows` paths of a length, or starts."""

    efforts = 1

    def __init__(self, problem: Problem, clock: Clock, most_rows: int) -> None:
        self.problem = problem
        self.clock = clock
        self.most_rows = most_rows
        by_size = list(self._by_size(clock.F))
        padded = [some._replace(stops=_padded(some.stops, len(by_size))) for some in by_size]
        self.trips = Trips(*map(np.concatenate, zip(*padded, strict=True)))
        self.starts = self._starts()

    def total(self, values: ArrayLike) -> Floats:
        """For each trip, the sum of its requests' values."""
        sums: Floats = np.append(values, 0)[self.trips.stops.T].sum(0)  # NO_STOP reads the 0
        return sums

    def price(self, duals: Duals, effort: int) -> Priced:
        """The trips of negative reduced cost, each at its cheapest start.

        A trip with a stop of price 0 is passed over. Without that stop it is charged no more, and
        has fewer requests to share its reduced cost; so the allowance covers it.
        """
        trip, start, end = self.starts
        self.problem.budget.spend(work.TABLE_SCANNED, len(trip))
        paid = self.total(np.where(duals.price > 0, duals.price, -np.inf))
        rows = np.flatnonzero((paid > 0)[trip])
        self.problem.budget.spend(work.TABLE_PRICED, len(rows))
        reduced_cost = duals.charge(start[rows], end[rows]) - paid[trip[rows]]
        lowest = np.zeros(len(paid))
        np.minimum.at(lowest, trip[rows], reduced_cost)
        rows = rows[(reduced_cost < 0) & (reduced_cost == lowest[trip[rows]])]
        rows = rows[firsts(trip[rows])]
        return Priced.from_all(lowest[trip[rows]], self.trips.stops[trip[rows]], start[rows], 0.0)

    def _by_size(self, F: float) -> Iterator[Trips]:
        """The trips with one stop, with two, and so on."""
        problem = self.problem
        release = np.array(problem.release)
        depth = np.array(problem.depth)
        distance = problem.distances(range(problem.size))
        soonest = np.maximum(release[:, None], release) + depth[:, None] + distance
        may_follow = (distance < depth[:, None] + depth) & (soonest <= release + F * (1 + SAFETY))
        successors = np.argsort(~may_follow, axis=1, kind="stable")

        # A row for each path from the depot.
        stops: Ints = np.arange(problem.size, dtype=np.int16)[:, None]  # type: ignore[assignment]
        driven = depth
        lag = depth - release
        ready = release
        while len(stops):
            problem.budget.spend(work.TABLE_SORTED, stops.size)
            load = np.sort(stops)
            last = stops[:, -1]
            length = driven + depth[last]
            best = _undominated(load, length, lag)
            yield Trips(stops[best], ready[best], lag[best], length[best])
            if stops.shape[1] == problem.capacity:
                return
            best = _undominated(np.column_stack([load, last]), driven, lag)
            copied, nth = self._copies(may_follow.sum(1)[last[best]])
            path = best[copied]
            to = successors[last[path], nth]
            driven = driven[path] + distance[last[path], to]
            lag = np.maximum(lag[path], driven - release[to])
            ready = np.maximum(ready[path], release[to])
            fit = (ready <= F - lag) & (stops[path] != to[:, None]).all(1)
            stops = np.column_stack([stops[path[fit]], to[fit].astype(np.int16)])
            driven = driven[fit]
            lag = lag[fit]
            ready = ready[fit]

    def _starts(self) -> Starts:
        """A trip's charge is linear in its start, until its start or its end enters a new cell.

        So the cheapest start is the earliest, the latest, or one at which that happens.
        """
        earliest = self.clock.cell(self.trips.ready)
        latest = self.clock.cell(self.clock.F - self.trips.lag)
        cells_touched = latest.astype(int) - earliest.astype(int) + 1
        trip, nth = self._copies(2 * cells_touched + 1)
        length = self.trips.length[trip] / self.clock.unit
        cells_later, ends_with_cell = np.divmod(nth, 2)
        start = np.floor(earliest)[trip] + cells_later + np.where(ends_with_cell, -length % 1, 0)
        start = np.clip(start, earliest[trip], latest[trip])
        new = (nth == 0) | (start != np.roll(start, 1))
        return Starts(trip[new], start[new], (start + length)[new])

    def _copies(self, counts: Ints) -> tuple[Ints, Ints]:
        """Each index as often as `counts` says, and beside it 0, 1, 2, ... for its copies."""
        if counts.sum() > self.most_rows:
            raise TooManyTrips
        self.problem.budget.spend(work.TABLE_ROWS_MADE, counts.sum())
        index = np.repeat(np.arange(len(counts)), counts)
        first_copy = np.cumsum(counts) - counts
        return index, np.arange(len(index)) - first_copy[index]


def firsts(numbers: Ints) -> Ints:
    """Where each run of equal numbers begins."""
    return np.flatnonzero(np.diff(numbers, prepend=-1))


def _padded(stops: Ints, width: int) -> Ints:
    return np.column_stack([stops, np.full((len(stops), width - stops.shape[1]), NO_STOP)])


def _undominated(group: Ints, length: Floats, lag: Floats) -> Ints:
    """The rows that no other of their group beats in both length and lag."""
    order = np.lexsort((lag, length, *group.T))
    group_number = np.append(0, np.cumsum(np.diff(group[order], axis=0).any(1)))
    # Complex numbers compare as pairs do, so this changes at a new group or a lower lag.
    record = np.maximum.accumulate(group_number - 1j * lag[order])
    return order[np.append(True, record[1:] != record[:-1])]
