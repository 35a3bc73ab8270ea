"""One event-driven simulator for every policy, against fixed requests and adversaries alike."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from heapq import heappop, heappush

import numpy as np

from .answers import Route, read_answer
from .checks import PolicyError, number, whole
from .metrics import Vertex
from .model import Instance, Request
from .notice import Notice
from .policy import Policy, State, name_of, start
from .progress import progress_bar
from .schedule import Schedule, Trip
from .tolerance import TOLERANCE

PATIENCE = 1_000_000
"""A policy has stalled after this many answers in a row with no arrival and no delivery."""

REPORT_EVERY = 63
"""So many requests go by between two updates of a progress bar."""

Feed = Iterator[Request | float]
"""Requests in order of release. A bare time t says that no request comes before t, unless a vehicle
is sent. The feed is then read on at t, or as soon as one is sent, unknown to the policy."""


def simulate(
    instance: Instance, policy: Policy, speed: float = 1, *, progress: bool = False, seed: int = 0
) -> Schedule:
    """Run an online policy, showing it each request only from its release, or from its placement.

    Parameters
    ----------
    instance : Instance
        The map, the fleet and the requests.
    policy : policy
        A function of a `State`, or an object whose `start(state)` returns one.
    speed : float, default 1
        How many times as fast as the instance's driving times the vehicles go.
    progress : bool, default False
        Whether a long run shows a progress bar.
    seed : int, default 0
        The seed of `state.rng`, for a randomised policy.

    Returns
    -------
    Schedule
        The trips that the policy made, in order of start.

    Raises
    ------
    Refusal
        If the policy does not apply to this instance.
    ValueError
        If the policy stalls or asks for an illegal trip, or an argument is invalid.

    Examples
    --------
    >>> import networkx as nx, fdp
    >>> simulate(Instance(nx.path_graph(4), 0, [(0, 3), (1, 1)]), fdp.Fifo()).flow_times
    [3.0, 6.0]
    """
    if not isinstance(instance, Instance):
        raise ValueError(f"simulate takes an Instance first, not {type(instance).__name__}")
    requests = instance.requests
    order = sorted(range(len(requests)), key=[r.release for r in requests].__getitem__)
    run = Run(instance, speed, order, seed)
    notice = Notice(instance) if instance.placed else None
    with progress_bar(len(order), name_of(policy), progress, unit=" requests") as bar:
        for released in run.play(policy, map(requests.__getitem__, order), notice):
            bar.update(released - bar.n)
    return run.schedule(instance)


class Run:
    """A simulation under way. `order` turns request ids into indexes of the instance's requests."""

    def __init__(
        self, instance: Instance, speed: float, order: Sequence[int] = range(2**62), seed: int = 0
    ) -> None:
        self.state = State(
            graph=instance.graph,
            metric=instance.metric,
            depot=instance.depot,
            vehicles=instance.vehicles,
            capacity=instance.capacity,
            speed=number(speed, "speed", positive=True),
            back=[0.0] * instance.vehicles,
            rng=np.random.default_rng(whole(seed, "seed", least=0)),
        )
        self.trips: list[Trip] = []
        self._order = order
        self._flows: list[float] = []  # by id
        self._durations: list[float] = []
        self._free = list(range(instance.vehicles))  # a heap
        self._away: list[tuple[float, int]] = []  # a heap of (back, vehicle)
        self._errands: dict[Vertex, tuple[tuple[Vertex, ...], float, float]] = {}

    def play(self, policy: Policy, feed: Feed, notice: Notice | None = None) -> Iterator[int]:
        """Run to the end, now and then yielding how many requests have been released.

        This is the hot path of every simulation, so it is one loop over local names.
        """
        state = self.state
        free = self._free
        away = self._away
        flows = self._flows
        trips = self.trips
        send_one = self._send_one
        waiting = state.waiting
        depot = state.depot
        decide = start(policy, state)
        if notice:
            decide = partial(notice.ask, decide)
        item: Request | float = next(feed, math.inf)
        arrival = item[0] if isinstance(item, tuple) else item
        alarm = math.inf  # when the policy wants to be asked again
        idle = 0  # answers since the last arrival or delivery
        next_report = 0
        while waiting or arrival < math.inf:
            now = arrival
            if waiting and away and away[0][0] < now:
                now = away[0][0]
            if alarm < now:
                now = alarm
            if now == math.inf:
                raise self._error(policy, "it stalls: requests wait, and nothing more will happen")
            if now == arrival and not isinstance(item, tuple):
                item = next(feed, math.inf)
                arrival = item[0] if isinstance(item, tuple) else item
                continue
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
            state.now = now
            alarm = math.inf
            sent = len(trips)
            while free and waiting:
                answer = decide(state)
                state.new = []
                if type(answer) is list and len(answer) == 1 and send_one(answer[0]):
                    idle = 0
                    continue
                try:
                    routes, alarm = read_answer(state, answer)
                except PolicyError as error:
                    raise self._error(policy, str(error)) from None
                idle = 0 if any(route.requests for route in routes) else idle + 1
                if idle > PATIENCE:
                    raise self._error(policy, f"it stalls: {PATIENCE:,} answers served no request")
                if not routes:
                    if notice:
                        alarm = min(alarm, notice.next_placement)
                    break
                self._send(routes)
            if not isinstance(item, tuple) and len(trips) > sent:
                item = next(feed, math.inf)
                arrival = item[0] if isinstance(item, tuple) else item
            if len(flows) > next_report:
                next_report = len(flows) + REPORT_EVERY
                yield len(flows)

    def _send(self, routes: list[Route]) -> None:
        """Send the lowest free vehicle on these trips, back to back."""
        state = self.state
        vehicle = heappop(self._free)
        time = state.now
        speed = state.speed
        for walk, ids, reached, length in routes:
            for i, way in zip(ids, reached, strict=True):
                self._flows[i] = time - state.waiting.pop(i).release + way / speed
            self.trips.append(Trip(vehicle, time, walk, tuple(map(self._order.__getitem__, ids))))
            self._durations.append(length / speed)
            time += length / speed
        state.back[vehicle] = time
        if time > state.now:
            heappush(self._away, (time, vehicle))
        else:
            heappush(self._free, vehicle)

    def _send_one(self, i: object) -> bool:
        """The commonest answer, made quick: one request, on a walk that such trips share."""
        state = self.state
        if type(i) is not int or i not in state.waiting:
            return False
        release, location = state.waiting[i]
        errand = self._errands.get(location)
        if errand is None:
            out = state.metric.path(state.depot, location)
            way = state.metric.length(out) / state.speed
            there_and_back = (*out, *reversed(out[:-1]))
            errand = there_and_back, way, 2 * way
            self._errands[location] = errand
        walk, way, duration = errand
        now = state.now
        if now + duration == now:
            return False
        del state.waiting[i]
        vehicle = heappop(self._free)
        self._flows[i] = now - release + way
        self.trips.append(tuple.__new__(Trip, (vehicle, now, walk, (self._order[i],))))
        self._durations.append(duration)
        back = now + duration
        state.back[vehicle] = back
        heappush(self._away, (back, vehicle))
        return True

    def _error(self, policy: Policy, cause: str) -> PolicyError:
        return PolicyError(f"{name_of(policy)} at time {self.state.now:g}: {cause}")

    def schedule(self, instance: Instance) -> Schedule:
        """The finished run as a schedule for `instance`, with its trips in order of start."""
        trips = self.trips
        rank = sorted(range(len(trips)), key=[trip.start for trip in trips].__getitem__)
        schedule = Schedule(
            instance, map(trips.__getitem__, rank), self.state.speed, self.state.log
        )
        schedule.durations = list(map(self._durations.__getitem__, rank))
        flows = [0.0] * len(self._flows)
        for index, flow in zip(self._order, self._flows, strict=False):
            flows[index] = flow
        schedule.flow_times = flows
        return schedule
