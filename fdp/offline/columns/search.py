"""The search over time of `search.labels`, in arrays, on a table of trips, and pruned by duals.

The argument of `duals` holds for what is left of a schedule, too. A state's slack is the charge for
the time that its vehicles have left, less the prices of the requests that it has left, plus the
allowance. Sending a trip lowers it by the trip's reduced cost, and by the charge for idle time. It
can never fall below 0 on the way to a schedule that keeps to F. So a state is dropped if its slack
does not cover the least that its remaining requests will take.

A sweep that runs out of states refutes F, if it dropped states only for that reason or for being
dominated. Once it has dropped one for lack of room, it proves nothing.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.rounds import Ints
from ...core.tolerance import Floats
from .. import work
from ..bounds import Outcome, Refuted
from ..budget import Pausing
from ..problem import TripOrder
from .duals import NO_STOP, Certificate
from .enumeration import TripTable, firsts

PAIRS = 300_000
"""About so many pairs of a state and a trip are looked at in one go."""
RIVALS = 12
"""A state is compared with at most so many others that have served the same requests."""
QUEUE = 8
"""Of the states that wait for their turn, so many times the width are kept."""
SLACK_WEIGHT = 10
"""In ranking states, slack worth a minute at the highest rate counts as so many of driving."""
NO_PARENT = -1

Flags = NDArray[np.bool_]
Bits = NDArray[np.uint64]
"""Sets of requests, each a row of 64-bit words."""


class States(NamedTuple):
    """A row for each state. It was reached from the state numbered `parent` by sending `trip`."""

    served: Bits
    home: Floats
    slack: Floats
    backlog: Floats
    parent: Ints
    trip: Ints

    def only(self, rows: Ints | Flags | slice) -> "States":
        return States._make(column[rows] for column in self)


class TableSearch:
    """The search for one F, with a table and its certificate for that F or a larger one."""

    def __init__(self, table: TripTable, certificate: Certificate, F: float, width: int) -> None:
        self.table = table
        self.certificate = certificate
        self.F = F
        self.width = width
        self.problem = table.problem
        self.clock = table.clock
        self.duals = certificate.duals
        self.release = np.array(self.problem.release)
        self.depth = np.array(self.problem.depth)
        self.problem.budget.spend(work.TABLE_PREPARED, len(table.starts.trip))

        # For each trip:
        self.size = (table.trips.stops != NO_STOP).sum(1)
        self.paid = table.total(self.duals.price)
        self.urgency = table.total(self.problem.urgency)
        self.latest = F - table.trips.lag
        alone = _bits(np.eye(self.problem.size + 1, self.problem.size, dtype=bool))
        self.load = np.bitwise_or.reduce(alone[table.trips.stops.T])  # NO_STOP reads the empty row

        # A loss is a reduced cost, or 0 if that is negative: the allowance covers the difference.
        trip, start, end = table.starts
        loss = np.maximum(self.duals.charge(start, end) - self.paid[trip], 0)
        self.least_loss = np.minimum.reduceat(loss, firsts(trip))
        shares = np.full((self.clock.cells + 1, self.problem.size + 1), np.inf)
        where = start.astype(int)[:, None], table.trips.stops[trip]
        np.minimum.at(shares, where, (loss / self.size[trip])[:, None])
        self.least_share = np.minimum.accumulate(shares[::-1, :NO_STOP])[::-1]
        """For a cell and a request: its least share of the loss of a trip that starts no sooner."""

    def decide(self) -> Pausing[Outcome]:
        """The requests that have a price often refute F by themselves, so they are tried first."""
        outcome = yield from self._sweep(self.duals.price > 0)
        if isinstance(outcome, TripOrder):
            outcome = yield from self._sweep(np.ones(self.problem.size, dtype=bool))
        return outcome

    def _sweep(self, wanted: Flags) -> Pausing[Outcome]:
        """Serve the `wanted` requests, which include all that have a price."""
        root = States(
            served=_bits(~wanted[None]),
            home=np.full((1, self.problem.vehicles), self.clock.origin),
            slack=np.array([self.certificate.slack]),
            backlog=np.zeros(1),
            parent=np.array([NO_PARENT]),
            trip=np.array([0]),
        )
        in_time = self.table.trips.ready <= self.latest
        trips = np.flatnonzero(in_time & ~(self.load & root.served).any(1))
        trips = trips[np.argsort(self.least_loss[trips], kind="stable")]
        layers = defaultdict(list, {int(wanted.sum()): [root]})  # by the number of requests left
        history: list[tuple[int, int]] = []  # the parent and the trip of each numbered state
        exhaustive = True
        while layers:
            left = max(layers)
            states, kept_all = self._thinned(layers.pop(left))
            exhaustive = exhaustive and kept_all
            if not len(states.slack):
                continue
            if left == 0:
                return self._plan(states, history)
            states = self._undominated(states)
            resting = self._resting(states, oldest=np.flatnonzero(wanted)[-left])
            if resting.any():
                # The rest is a problem of its own, so what was dropped before is of no account.
                states = states.only(resting)
                layers.clear()
                exhaustive = True
            states, deadline, kept_all = self._select(states)
            exhaustive = exhaustive and kept_all
            step = 1 + PAIRS // (1 + len(trips))
            for n in range(0, len(deadline), step):
                yield
                some = slice(n, n + step)
                children = self._extend(states.only(some), deadline[some], trips, len(history) + n)
                kept_all = self._enqueue(children, layers, left)
                exhaustive = exhaustive and kept_all
            history += zip(states.parent.tolist(), states.trip.tolist(), strict=True)
        return Refuted(self.F) if exhaustive else None

    def _plan(self, finished: States, history: list[tuple[int, int]]) -> TripOrder:
        parent = finished.parent[0]
        trip = finished.trip[0]
        trips = []
        while parent != NO_PARENT:
            stops = self.table.trips.stops[trip]
            trips.append(self.problem.trip(stops[stops != NO_STOP].tolist()))
            parent, trip = history[parent]
        return TripOrder(reversed(trips), self.problem.vehicles)

    def _enqueue(self, children: States, layers: dict[int, list[States]], left: int) -> bool:
        """Put states into their layers, and return whether all found room."""
        all_fit = True
        sizes = self.size[children.trip]
        for size in set(sizes.tolist()):
            layer = layers[left - size]
            layer.append(children.only(sizes == size))
            if sum(len(part.slack) for part in layer) > 2 * QUEUE * self.width + PAIRS:
                states, kept_all = self._thinned(layer)
                layer[:] = [states]
                all_fit = all_fit and kept_all
        return all_fit

    def _thinned(self, parts: list[States]) -> tuple[States, bool]:
        """The best states of a layer, and whether those are all."""
        states = States._make(map(np.concatenate, zip(*parts, strict=True)))
        self.problem.budget.spend(work.STATES_THINNED, len(states.slack))
        rows, kept_all = self._best(states, states.slack, QUEUE * self.width)
        return states.only(rows), kept_all

    def _best(self, states: States, slack: Floats, most: int) -> tuple[Ints, bool]:
        """The rows of the best states whose slack is not negative, and whether those are all."""
        minutes = slack * self.clock.unit / (self.duals.rate.max() or 1)
        rank = states.backlog + states.home.sum(1) - SLACK_WEIGHT * minutes
        alive = np.flatnonzero(slack >= 0)
        return alive[np.argsort(rank[alive], kind="stable")[:most]], len(alive) <= most

    def _undominated(self, states: States) -> States:
        """Again and again, the earliest state for each set of requests drops those it dominates."""
        self.problem.budget.spend(
            work.STATES_SELECTED, len(states.slack) * (self.problem.size + 50)
        )
        rest = np.lexsort((states.home.sum(1), *states.served.T))
        kept: list[Ints] = []
        while len(rest) and len(kept) < RIVALS:
            leads = np.append(True, np.diff(states.served[rest], axis=0).any(1))
            leaders = rest[leads]
            kept.append(leaders)
            own_leader = leaders[leads.cumsum() - 1]
            rest = rest[(states.home[rest] < states.home[own_leader]).any(1)]
        return states.only(np.concatenate([*kept, rest]))

    def _waiting(self, states: States) -> Flags:
        return np.unpackbits(~states.served.view(np.uint8), axis=1, count=self.problem.size) > 0

    def _resting(self, states: States, oldest: int) -> Flags:
        """Which have served just the requests before `oldest`, and are home by its release."""
        resting = states.home[:, -1] <= self.release[oldest]
        resting[resting] = self._waiting(states.only(resting)).argmax(1) == oldest
        return resting

    def _select(self, states: States) -> tuple[States, Floats, bool]:
        """The best states; by when each must send its next trip; and whether those are all."""
        waiting = self._waiting(states)
        now = states.home[:, 0]
        cell = np.minimum(self.clock.cell(now), self.clock.cells).astype(int)
        slack = states.slack - np.where(waiting, self.least_share[cell], 0).sum(1)
        due = self.F - (self.depth - self.release)
        # No vehicle stands idle for so long that it could have served a request meanwhile.
        idle = np.maximum(now[:, None], self.release) + 2 * self.depth
        deadline = np.where(waiting, np.minimum(due, idle), np.inf).min(1)
        rows, kept_all = self._best(states, np.where(now <= deadline, slack, -np.inf), self.width)
        rows = rows[np.argsort(states.slack[rows], kind="stable")]
        return states.only(rows), deadline[rows], kept_all

    def _extend(self, states: States, deadline: Floats, trips: Ints, number: int) -> States:
        """Send the vehicle that is home first on each trip that it could make next.

        The given states are numbered from `number` on.
        """
        ready = self.table.trips.ready
        now = states.home[:, :1]
        trips = trips[self.least_loss[trips] <= states.slack.max()]
        trips = trips[(ready[trips] <= deadline.max()) & (self.latest[trips] >= now.min())]
        fit = (ready[trips] <= deadline[:, None]) & (self.latest[trips] >= now)
        for served, load in zip(states.served.T, self.load[trips].T, strict=True):
            fit &= (served[:, None] & load) == 0
        row, column = np.nonzero(fit)
        self.problem.budget.spend(work.STATES_MATCHED, fit.size)
        self.problem.budget.spend(work.STATES_MADE, len(row) * (self.problem.vehicles + 2))
        trip = trips[column]
        before = states.home[row]
        home = np.maximum(before, ready[trip, None])
        home[:, 0] += self.table.trips.length[trip]
        charge = self.duals.charge(self.clock.cell(before), self.clock.cell(home)).sum(1)
        children = States(
            served=states.served[row] | self.load[trip],
            home=np.sort(home),
            slack=states.slack[row] + self.paid[trip] - charge,
            backlog=states.backlog[row] - self.urgency[trip],
            parent=number + row,
            trip=trip,
        )
        return children.only(children.slack >= 0)


def _bits(rows: Flags) -> Bits:
    whole_words = np.pad(rows, ((0, 0), (0, -rows.shape[1] % 64)))
    return np.packbits(whole_words, axis=1).view(np.uint64)
