"""Plan the waiting orders over the whole fleet, look at likely futures, and send one trip."""

from collections import defaultdict, deque
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np
from numpy.typing import ArrayLike

from ...core.checks import whole
from ...core.metrics import Vertex
from ...core.model import Request
from ...core.policy import Answer, Decide, Drive, State, Wait
from ...core.tolerance import Floats, leq, snap
from .anticipation import LEAST_SEEN, PLACE_MEMORY, anticipate, is_open
from .foresight import HORIZON, PLANNED, Foresight
from .plans import SHORT_QUEUE, Planner

SAMPLES = 128
MAX_SAMPLES = 4096
WINDOW = 48
"""One decision plans at most this many orders: the oldest."""


@dataclass(frozen=True)
class Replan:
    """Whenever a vehicle is free, plan the waiting orders over the fleet and send the first trip.

    The best few plans, and holding the last vehicle back, are tried on `samples` futures that
    resemble the latest orders. `samples=0` anticipates nothing, and is several times as fast.
    Where the instance gives notice, it plans with the orders that are placed instead of sampling,
    and holds a vehicle for one of them when that pays.

    This is our heuristic, not the paper's. It applies to any graph, fleet, capacity and speed, does
    well on ordinary days, and guarantees nothing: `Guarded` adds a guarantee where one can exist.

    Parameters
    ----------
    samples : int, default 128
        How many futures a decision tries, at most 4,096.

    Examples
    --------
    >>> import networkx as nx, fdp
    >>> street = fdp.Instance(nx.path_graph(6), 0, [(0, 5), (0, 4), (1, 1)], vehicles=2)
    >>> fdp.simulate(street, Replan()).flow_times, fdp.simulate(street, fdp.Fifo()).flow_times
    ([5.0, 4.0, 1.0], [5.0, 4.0, 8.0])
    """

    samples: int = SAMPLES

    def __post_init__(self) -> None:
        samples = whole(self.samples, "samples", least=0, most=MAX_SAMPLES)
        object.__setattr__(self, "samples", samples)

    def __repr__(self) -> str:
        return "Replan()" if self.samples == SAMPLES else f"Replan(samples={self.samples})"

    def start(self, state: State) -> Decide:
        """The function that answers for this policy in one run, which begins in `state`."""
        return _Dispatcher(self.samples).decide


class _Dispatcher:
    def __init__(self, samples: int) -> None:
        self.samples = samples
        self.seen: deque[Request] = deque(maxlen=PLACE_MEMORY if samples else 0)
        self.overflow: defaultdict[Vertex, deque[int]] = defaultdict(deque)
        """The orders that arrived to a queue longer than the window, by location."""
        self.ahead: list[list[int]] = []
        """The next loads of a long queue's plan, last first. They stand until an order arrives."""
        self.last_planned = -1
        self.record = 0.0
        self.has_notice = False

    def decide(self, state: State) -> Answer:
        for i in state.new:
            self.seen.append(state.waiting[i])
            if len(state.waiting) > WINDOW:
                self.overflow[state.waiting[i].location].append(i)
        if state.upcoming:
            self.has_notice = True
        if self.ahead and not state.new and all(i in state.waiting for i in self.ahead[-1]):
            return self._drive(state, self.ahead.pop())
        self.ahead = []
        return self._replan(state)

    def _replan(self, state: State) -> Answer:
        ids = list(islice(state.waiting, WINDOW))
        foresee = self.has_notice and len(ids) <= SHORT_QUEUE
        orders = _in_sight(state) if foresee else [state.waiting[i] for i in ids]
        places = [r.location for r in orders]
        ages = [state.now - r.release for r in orders]
        known = [*places, *(location for _, location in self.seen)]
        back = _fleet(state)
        farthest = max(map(state.metric.depth.__getitem__, known)) / state.speed
        tick = (max(farthest, ages[0], back[-1]) or 1.0) / 1e6

        def ticks(times: ArrayLike) -> Floats:  # whole numbers, the same in any unit of time
            return snap(np.minimum(times, tick * 1e12), tick * 1e9).astype(float)

        def way(stops: list[Vertex]) -> Floats:
            return ticks(state.metric.matrix([*stops, state.depot]) / state.speed)

        capacity = min(state.capacity or WINDOW, WINDOW)
        kind = Foresight if foresee else Planner
        planner = kind(way(places), ticks(ages).tolist(), ticks(back).tolist(), capacity)
        record = float(ticks(self.record))
        if isinstance(planner, Foresight):
            # An order may seem ready only because its release is less than a tick away.
            trips = tuple(stops for stops in planner.leaving(record) if max(stops) < len(ids))
            if not trips:
                return Wait(state.upcoming[0].release)
        else:
            plans = planner.plans()
            plan = plans[0]
            hold = 0.0
            if len(self.seen) >= LEAST_SEEN and is_open(planner, plans):
                ago = ticks([state.now - r.release for r in self.seen])
                plan, hold = anticipate(planner, plans, way(known), ago, record, self.samples)
            if not leq(state.now + hold * tick, state.now):
                return Wait(state.now + hold * tick)
            trips = planner.opening(plan)
        self.ahead = [[ids[i] for i in stops] for stops in reversed(trips)]
        self.last_planned = ids[-1]
        self.record = max(self.record, planner.measure(trips).longest * tick)
        return self._drive(state, self.ahead.pop())

    def _drive(self, state: State, load: list[int]) -> Drive:
        """The trip for `load`. Orders beyond the window ride too, if it passes with room."""
        walk = state.metric.walk(state.waiting[i].location for i in load)
        if len(state.waiting) <= WINDOW:
            return Drive(load, walk)
        for stop in walk:
            riders = self.overflow.get(stop)
            while riders and len(load) != state.capacity:
                i = riders.popleft()
                if i > self.last_planned and i in state.waiting:
                    load.append(i)
        return Drive(load, walk)


def _in_sight(state: State) -> list[Request]:
    """The waiting orders, and the placed ones that are released soon enough to bear on them."""
    orders = list(islice(chain(state.waiting.values(), state.upcoming), PLANNED))
    farthest = max(state.metric.depth[r.location] for r in orders) / state.speed
    return [r for r in orders if leq(r.release, state.now + HORIZON * farthest)]


def _fleet(state: State) -> Floats:
    """In how long the vehicles are free, in order. Of a long queue, the window gets its share."""
    ranks = np.arange(WINDOW) * max(len(state.waiting), WINDOW) // WINDOW
    back: Floats = np.sort(state.back)[ranks[ranks < state.vehicles]]
    return np.maximum(back - state.now, 0)
