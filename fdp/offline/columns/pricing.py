"""Pricing for short trips that are too many to list: paths grow from the depot, stop by stop.

A path is dropped if a completion bound shows that no trip which begins with it has a negative
reduced cost. The bound is relaxed in three ways, each of which can only lower it: lengths are
rounded down, a time is known only to within two cells, and a stop may be visited again.

All times in this file are measured in cells.
"""

from collections.abc import Iterator

import numpy as np

from ...core.rounds import Ints
from ...core.tolerance import Floats
from .. import work
from ..problem import Problem
from ..tolerances import NEGLIGIBLE, SAFETY
from .duals import NO_STOP, Clock, Duals, Priced

TICKS = 32
"""The table of charges has this many lengths for each cell."""
MOST_STOPS = 12
"""Longer trips are left unpriced."""
PATHS = 100, 800, 6400, 50_000
"""For each effort, how many paths of one length are kept from each cell."""
MOST_PAIRS = 2_000_000
"""Fewer are kept if they and the next stops would make more pairs."""


class ShortTrips:
    """A `Pricer` for trips of up to `MOST_STOPS` stops."""

    efforts = len(PATHS)

    def __init__(self, problem: Problem, clock: Clock, paths: tuple[int, ...] = PATHS) -> None:
        self.problem = problem
        self.clock = clock
        self.paths = paths
        self.F = clock.F / clock.unit + SAFETY
        self.release = clock.cell(np.array(problem.release))
        self.depth = np.array(problem.depth) / clock.unit
        self.distance = problem.distances(range(problem.size)) / clock.unit
        self.most_stops = problem.most_stops(clock.F)

    def price(self, duals: Duals, effort: int) -> Priced:
        """Requests of a negligible price are passed over, as in `TripTable.price`."""
        pricing = _Round(self, duals)
        batches = [(np.zeros(0), np.zeros((0, pricing.stops), dtype=int), np.zeros(0))]
        for cell in range(len(duals.rate)):
            batches += pricing.trips(cell, self.paths[effort])
        reduced_cost, stops, start = map(np.concatenate, zip(*batches, strict=True))
        # Disjoint trips have different first stops, so each stop's worst dropped path counts once.
        unpriced = -pricing.lowest_dropped.sum() if self.most_stops <= MOST_STOPS else np.inf
        return Priced.from_all(reduced_cost, stops, start, unpriced)


class _Round:
    """The tables for one set of duals."""

    def __init__(self, pricer: ShortTrips, duals: Duals) -> None:
        self.pricer = pricer
        self.duals = duals
        self.stops = min(pricer.most_stops, MOST_STOPS)
        self.paying = np.flatnonzero(duals.price > NEGLIGIBLE)
        self.least_charge = self._least_charges()
        self.completion = self._completion_bounds()
        self.lowest_dropped = np.zeros(len(duals.price))
        """For each first stop, the lowest bound of a path that was dropped for lack of room."""

    def _least_charges(self) -> Floats:
        """Entry [c, t]: the least charge for driving t ticks, from any start within cell c."""
        cell = np.arange(len(self.duals.rate), dtype=np.float64)[:, None]
        length = np.arange(int(2 * self.pricer.F * TICKS) + 2) / TICKS
        starts = cell, cell + 1, cell + (-length % 1)  # the charge is linear between these
        least: Floats = np.min([self.duals.charge(s, s + length) for s in starts], axis=0)
        return least

    def _ticks(self, length: Floats) -> Ints:
        return np.minimum(length * TICKS, self.least_charge.shape[1] - 1).astype(np.int64)

    def _completion_bounds(self) -> list[Floats]:
        """Entry [h][c, i] bounds the reduced cost of the way home from i, by up to h more stops.

        It holds if the vehicle is at i in cell c or the next.
        """
        pricer = self.pricer
        release = pricer.release
        size = len(release)
        cells = len(self.least_charge)
        straight_home = np.zeros((cells + int(2 * pricer.F) + 3, size))
        straight_home[:cells] = self.least_charge[:, self._ticks(pricer.depth)]
        moves = []
        for cell in range(cells):
            to = self.paying[release[self.paying] <= cell + 1]
            to = to[release[to] + pricer.F >= cell]
            at = to[release[to] + pricer.depth[to] <= cell + 1]
            if not len(at):
                continue
            pairs = len(at) * len(to)
            pricer.problem.budget.spend(work.COMPLETIONS_FOUND, pairs * (self.stops + 6))
            leg = pricer.distance[at][:, to]
            ticks = self._ticks(leg)
            cost = self.least_charge[cell][ticks] - self.duals.price[to]
            too_late = cell + leg > release[to] + pricer.F
            not_on_board = release[to] + pricer.depth[at, None] > cell + 1
            cost[too_late | not_on_board | (at[:, None] == to)] = np.inf
            arrival = (cell + ticks // TICKS) * size + to  # an index into a flattened table
            moves.append((cell, at, cost, arrival))
        bounds = [_in_cell_or_next(straight_home)]
        for _ in range(self.stops - 1):
            table = straight_home.copy()
            for cell, at, cost, arrival in moves:
                onward = (cost + bounds[-1].take(arrival)).min(1)
                table[cell, at] = np.minimum(table[cell, at], onward)
            bounds.append(_in_cell_or_next(table))
        return bounds

    def trips(self, cell: int, keep: int) -> Iterator[tuple[Floats, Ints, Floats]]:
        """The negative reduced costs of trips that start in `cell`, with their stops and starts."""
        pricer = self.pricer
        release = pricer.release
        near = self.paying[release[self.paying] <= cell + 1]
        near = near[release[near] + pricer.F - pricer.depth[near] >= cell]
        if not len(near):
            return
        legs = np.vstack([pricer.distance[near][:, near], pricer.depth[near]])
        price = self.duals.price[near]
        keep = min(keep, MOST_PAIRS // len(near))
        horizon = slice(cell, cell + int(2 * pricer.F) + 2)

        # A row for each path. `last` is its row in `legs`, and it can start in [earliest, latest].
        paths = np.zeros((1, 0), dtype=np.int64)
        last = np.array([len(near)])
        driven = np.zeros(1)
        paid = np.zeros(1)
        earliest = np.array([float(cell)])
        latest = earliest + 1
        for stops_left in reversed(range(self.stops)):
            pricer.problem.budget.spend(work.PATHS_PRICED, len(paths) * len(near))
            completion = self.completion[stops_left][horizon][:, near] - price
            reach = driven[:, None] + legs[last]
            ticks = self._ticks(reach)
            arrival = ticks // TICKS * len(near) + np.arange(len(near))
            cost = self.least_charge[cell][ticks] + completion.take(arrival)
            parent, last = np.nonzero(cost < paid[:, None] - NEGLIGIBLE)
            bound = cost[parent, last] - paid[parent]
            to = near[last]
            driven = reach[parent, last]
            earliest = np.maximum(earliest[parent], release[to])
            latest = np.minimum(latest[parent], release[to] + pricer.F - driven)
            is_new = (paths[parent] != to[:, None]).all(1)
            paths = np.column_stack([paths[parent], to])
            kept = np.flatnonzero(is_new & (earliest <= latest))
            if len(kept) > keep:
                kept, dropped = np.split(kept[np.argsort(bound[kept], kind="stable")], [keep])
                np.minimum.at(self.lowest_dropped, paths[dropped, 0], bound[dropped])
            if not len(kept):
                return
            paths = paths[kept]
            last = last[kept]
            driven = driven[kept]
            earliest = earliest[kept]
            latest = latest[kept]
            paid = paid[parent[kept]] + price[last]

            length = driven + pricer.depth[paths[:, -1]]
            ends_with_cell = np.clip(cell + (-length % 1), earliest, latest)
            starts = np.array([earliest, latest, ends_with_cell])  # the charge is linear between
            charges = self.duals.charge(starts, starts + length)
            reduced_cost = charges.min(0) - paid
            good = np.flatnonzero(reduced_cost < -NEGLIGIBLE)
            stops = np.column_stack([paths[good], np.full((len(good), stops_left), NO_STOP)])
            yield reduced_cost[good], stops, starts[charges.argmin(0)[good], good]


def _in_cell_or_next(table: Floats) -> Floats:
    return np.minimum(table[:-1], table[1:])
