"""One event-driven simulator for every policy, against fixed requests and adversaries alike."""

import math
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import Any

from .answers import Leg, read_answer
from .checks import PolicyError, number
from .metrics import Vertex
from .model import Instance, Request
from .policy import Policy, State, name_of, start
from .progress import progress_bar
from .schedule import Schedule, Trip
from .tolerance import TOLERANCE

PATIENCE = 1_000_000
"""A policy has stalled after this many answers in a row with no arrival and no delivery."""

Feed = Iterator[Request | float]
"""Requests in order of release. A bare time t says that the next request comes at t but is not yet
chosen: the feed is read on only at t, when it can see every trip that started before."""


def simulate(
    instance: Instance, policy: Policy, speed: float = 1, *, progress: bool = False
) -> Schedule:
    """Run an online policy, showing it each request only from its release.

    >>> import networkx as nx, fdp
    >>> simulate(Instance(nx.path_graph(4), 0, [(0, 3), (1, 1)]), fdp.Fifo()).flow_times
    [3.0, 6.0]
    """
    if not isinstance(instance, Instance):
        raise ValueError(f"simulate takes an Instance first, not {type(instance).__name__}")
    requests = instance.requests
    order = sorted(range(len(requests)), key=[r.release for r in requests].__getitem__)
    run = Run(instance, speed, order)
    with progress_bar(len(order), name_of(policy), progress, unit=" requests") as bar:
        for released in run.play(policy, map(requests.__getitem__, order)):
            bar.update(released - bar.n)
    return run.schedule(instance)


class Run:
    """A simulation under way. `order` turns request ids into indexes of the instance's requests."""

    def __init__(
        self, instance: Instance, speed: float, order: Sequence[int] = range(2**62)
    ) -> None:
        speed, k = number(speed, "speed", positive=True), instance.vehicles
        self.state = State(
            instance.graph, instance.metric, instance.depot, k, instance.capacity, speed, [0.0] * k
        )
        self.trips: list[Trip] = []
        self._order = order
        self._flows: list[float] = []  # by id
        self._durations: list[float] = []
        self._free = list(range(k))
        self._away: list[tuple[float, int]] = []
        self._single: dict[Vertex, list[Leg]] = {}

    def play(self, policy: Policy, feed: Feed) -> Iterator[int]:
        """Run to the end, now and then yielding how many requests have been released."""
        state, free, away, flows = self.state, self._free, self._away, self._flows
        waiting, depot, decide = state.waiting, state.depot, start(policy, state)
        item: Request | float = next(feed, math.inf)
        arrival = item[0] if isinstance(item, tuple) else item
        alarm, idle, report = math.inf, 0, 0
        while waiting or arrival < math.inf:
            now = away[0][0] if waiting and away and away[0][0] < arrival else arrival
            if alarm < now:
                now = alarm
            if now == math.inf:
                raise self._error(policy, "it stalls: requests wait, and nothing more will happen")
            # Events that only rounding keeps apart happen together, at the latest of their times.
            horizon = now + now * TOLERANCE
            if now < alarm <= horizon:
                now = alarm
            while away and away[0][0] <= horizon:
                back, vehicle = heappop(away)
                heappush(free, vehicle)
                if back > now:
                    now = back
            while arrival <= horizon:
                if isinstance(item, tuple):
                    if item[1] != depot:
                        waiting[len(flows)] = item
                        state.new.append(len(flows))
                    flows.append(0.0)
                    idle = 0
                    if arrival > now:
                        now = arrival
                item = next(feed, math.inf)
                arrival = item[0] if isinstance(item, tuple) else item
            state.now, alarm = now, math.inf
            while free and waiting and alarm == math.inf:
                before = len(waiting)
                answer = decide(state)
                state.new = []
                try:
                    sent, alarm = self._obey(answer)
                except PolicyError as error:
                    raise self._error(policy, str(error)) from None
                idle = idle + 1 if len(waiting) == before else 0
                if idle > PATIENCE:
                    raise self._error(policy, f"it stalls: {PATIENCE:,} answers served no request")
                if not sent:
                    break
            if len(flows) > report:
                report = len(flows) + 63
                yield len(flows)

    def _obey(self, answer: Any) -> tuple[bool, float]:
        """Send the lowest free vehicle if the answer says so. Returns whether, and when to ask."""
        state = self.state
        waiting, speed, now = state.waiting, state.speed, state.now
        single = type(answer) is list and len(answer) == 1 and type(answer[0]) is int
        only = waiting.get(answer[0]) if single else None
        if only is None:
            legs, alarm = read_answer(state, answer)
            if not legs:
                return False, alarm
        elif only[1] in self._single:  # trips to one stop share their walk
            legs = self._single[only[1]]
        else:
            legs = self._single[only[1]] = read_answer(state, answer)[0]
        vehicle = heappop(self._free)
        for walk, ids, reached, length in legs:
            indexes = []
            for n, i in enumerate(ids if only is None else answer):
                self._flows[i] = now - waiting.pop(i)[0] + reached[n] / speed
                indexes.append(self._order[i])
            self.trips.append(Trip(vehicle, now, walk, tuple(indexes)))
            self._durations.append(length / speed)
            now += length / speed
        state.back[vehicle] = now
        if now > state.now:
            heappush(self._away, (now, vehicle))
        else:
            heappush(self._free, vehicle)
        return True, math.inf

    def _error(self, policy: Policy, cause: str) -> PolicyError:
        return PolicyError(f"{name_of(policy)} at time {self.state.now:g}: {cause}")

    def schedule(self, instance: Instance) -> Schedule:
        """The finished run as a schedule for `instance`, with its trips in order of start."""
        trips = self.trips
        rank = sorted(range(len(trips)), key=[trip[1] for trip in trips].__getitem__)
        schedule = Schedule(
            instance, map(trips.__getitem__, rank), self.state.speed, self.state.log
        )
        schedule.durations = list(map(self._durations.__getitem__, rank))
        schedule.flow_times = flows = [0.0] * len(self._flows)
        for index, flow in zip(self._order, self._flows, strict=False):
            flows[index] = flow
        return schedule
