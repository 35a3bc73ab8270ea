"""Why a request waited as long as it did, in words. It reads the trips, not the policy's mind."""

import math
import textwrap
from collections.abc import Sequence
from itertools import pairwise

from .checks import whole
from .schedule import Schedule
from .summary import count
from .tolerance import leq

NAMED = 4
"""A sentence names so many trips or requests, and counts the rest."""


class Sentences(str):
    """Text that a notebook shows as it would be printed."""

    def __repr__(self) -> str:
        return "\n".join(textwrap.fill(sentence, 100) for sentence in self.splitlines())


def explain(schedule: Schedule, request: int | None) -> Sentences:
    """The sentences of `Schedule.explain`, one to a line."""
    waits = schedule.flow_times
    if request is None and not waits:
        return Sentences("There are no requests.")
    if request is None:
        request = waits.index(max(waits))
    request = whole(request, "request", least=0)
    if request >= len(waits):
        raise ValueError(
            f"there is no request {request}: the instance has {count(len(waits), 'request')}, "
            "numbered from 0"
        )
    if schedule.instance.requests[request].location == schedule.instance.depot:
        return Sentences(f"Request {request} is for the depot itself, so it does not wait.")
    carriers = [n for n, trip in enumerate(schedule.trips) if request in trip.requests]
    if not carriers or math.isinf(waits[request]):
        return Sentences(f"No trip delivers request {request}.")
    story = _Story(schedule, request, carriers[0])
    return Sentences("\n".join([story.wait(), *story.at_the_depot(), story.on_the_road()]))


class _Story:
    def __init__(self, schedule: Schedule, request: int, carrier: int) -> None:
        self.schedule = schedule
        self.request = request
        self.carrier = carrier
        self.release, self.location = schedule.instance.requests[request]
        self.flow = schedule.flow_times[request]
        self.departure = schedule.trips[carrier].start
        self.away = self._trips_meanwhile()
        times = [time for period in self.away.values() for time in period]
        self.decimals = _decimals(self.flow, [self.release, self.departure, *times])

    def _trips_meanwhile(self) -> dict[int, tuple[float, float]]:
        """The start and the end of each trip that was under way while the request waited."""
        periods = {}
        for n, trip in enumerate(self.schedule.trips):
            end = trip.start + self.schedule.durations[n]
            if not leq(end, self.release) and not leq(self.departure, trip.start):
                periods[n] = trip.start, end
        return dict(sorted(periods.items(), key=lambda item: item[1]))

    def _figure(self, time: float) -> str:
        text = f"{max(time, 0):.{self.decimals}f}"
        return text.rstrip("0").removesuffix(".")

    def wait(self) -> str:
        longest = self.schedule.max_flow_time
        wait = f"Its wait of {self._figure(self.flow)} is the longest."
        if not leq(self.release + longest, self.release + self.flow):
            wait = f"It waited {self._figure(self.flow)}; the longest wait is {longest:.4g}."
        return (
            f"Request {self.request}, to {self.location!r}, was released at "
            f"{self._figure(self.release)} and delivered at "
            f"{self._figure(self.release + self.flow)}. {wait}"
        )

    def at_the_depot(self) -> list[str]:
        if leq(self.departure, self.release):
            return []
        stay = self.departure - self.release
        blocked, blockers = self._without_a_vehicle()
        spent = f"It spent {self._figure(stay)} at the depot"
        who = "the vehicle" if self.schedule.instance.vehicles == 1 else "every vehicle"
        trips = _listed([self._trip(n) for n in blockers[:NAMED]], len(blockers), "more trip")
        if not blockers:
            sentences = [f"{spent}, though a vehicle was free all that time."]
        elif leq(self.departure, self.release + blocked):
            sentences = [f"{spent}, while {who} was away on {trips}."]
        else:
            sentences = [
                f"{spent}. For {self._figure(blocked)} of that {who} was away, on {trips}.",
                f"For the other {self._figure(stay - blocked)} a vehicle was free, but not sent.",
            ]
        return sentences + self._left_behind()

    def _without_a_vehicle(self) -> tuple[float, list[int]]:
        """For how long the request waited with every vehicle away, and on which trips they were."""
        events = [(max(start, self.release), True, n) for n, (start, _) in self.away.items()]
        events += [(min(end, self.departure), False, n) for n, (_, end) in self.away.items()]
        under_way: set[int] = set()
        unblamed: set[int] = set()
        blockers: set[int] = set()
        blocked = 0.0
        ordered = sorted(events, key=lambda event: (event[0], not event[1]))
        for (time, leaves, n), (until, _, _) in pairwise(ordered):
            if leaves:
                under_way.add(n)
                unblamed.add(n)
            else:
                under_way.remove(n)
                unblamed.discard(n)
            if len(under_way) >= self.schedule.instance.vehicles and not leq(until, time):
                blocked += until - time
                blockers |= unblamed
                unblamed.clear()
        return blocked, [n for n in self.away if n in blockers]

    def _trip(self, n: int) -> str:
        start, end = self.away[n]
        load = _numbered("request", self.schedule.trips[n].requests) or "nothing"
        return f"trip {n} ({self._figure(start)} to {self._figure(end)}, with {load})"

    def _left_behind(self) -> list[str]:
        later = [n for n, (start, _) in self.away.items() if leq(self.release, start)]
        if not later:
            return []
        capacity = self.schedule.instance.capacity
        all_full = all(len(self.schedule.trips[n].requests) == capacity for n in later)
        how = "full, and without it" if all_full else "without it"
        return [f"It was already waiting when {_numbered('trip', later)} left {how}."]

    def on_the_road(self) -> str:
        schedule = self.schedule
        delivery = self.release + self.flow
        left = f"It left at {self._figure(self.departure)} on trip {self.carrier}"
        drive = self._figure(delivery - self.departure)
        direct = schedule.instance.metric.depth[self.location] / schedule.speed
        if leq(delivery, self.departure + direct):
            return f"{left}, and the drive took {drive}."
        deliveries = {
            i: schedule.instance.requests[i].release + schedule.flow_times[i]
            for i in schedule.trips[self.carrier].requests
        }
        before = [i for i, time in deliveries.items() if not leq(delivery, time)]
        before.sort(key=deliveries.__getitem__)
        detour = f"served {_numbered('request', before)} first" if before else "made a detour"
        return (
            f"{left}, which {detour}. So the drive took {drive}, "
            f"where the direct way takes {self._figure(direct)}."
        )


def _decimals(wait: float, times: list[float]) -> int:
    """Enough for four digits of the wait, and for different times to look different."""
    decimals = max(1, 3 - math.floor(math.log10(wait))) if wait > 0 else 1
    neighbours = [(a, b) for a, b in pairwise(sorted(times[: 2 + 2 * NAMED])) if not leq(b, a)]
    while any(round(a, decimals) == round(b, decimals) for a, b in neighbours):
        decimals += 1
    return decimals


def _numbered(noun: str, numbers: Sequence[int]) -> str:
    """For instance "request 3", or "requests 3, 4 and 7"."""
    if not len(numbers):
        return ""
    names = _listed([str(n) for n in numbers[:NAMED]], len(numbers), "other")
    return f"{noun} {names}" if len(numbers) == 1 else f"{noun}s {names}"


def _listed(names: list[str], total: int, noun: str) -> str:
    """The first few of `total` things, and a count of the rest."""
    if total > len(names):
        names = [*names, count(total - len(names), noun)]
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} and {names[-1]}"
