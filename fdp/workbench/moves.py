"""Small random changes to a draft. They know nothing of a policy but when it left and returned."""

from collections.abc import Callable
from itertools import pairwise
from random import Random
from typing import NamedTuple

from ..core.schedule import Schedule
from .spaces import LONGEST, Draft, Space

LONGEST_SILENCE = 8
"""The longest time between two releases, in units of the optimum."""


class Seen(NamedTuple):
    """What a run on a draft has shown, in the draft's unit of time."""

    events: list[int]
    """When each of the policy's trips starts and ends."""
    focus: float
    """When the request with the longest wait is released."""
    optimum: float

    @classmethod
    def of(cls, schedule: Schedule, optimum: float, tick: float) -> "Seen":
        events = []
        for trip, duration in zip(schedule.trips, schedule.durations, strict=True):
            events += [int(trip.start / tick), int((trip.start + duration) / tick)]
        worst = schedule.flow_times.index(schedule.max_flow_time)
        return cls(events, schedule.instance.requests[worst].release / tick, optimum / tick)


class Mover:
    """Changes a copy of a draft by one move or a few.

    The moves share one `step`, since a bad instance usually stays bad only if several of its
    numbers change by the same amount. They prefer what is close in time to the longest wait.
    """

    def __init__(self, space: Space, draft: Draft, seen: Seen, rng: Random) -> None:
        self.space = space
        self.draft = draft.copy()
        self.events, self.focus, self.optimum = seen
        self.rng = rng
        self.added = 0
        self.step = rng.choice([-1, 1]) * self._round_number(self.optimum ** rng.random())

    def moved(self, most_requests: int) -> Draft:
        draft = self.draft
        rng = self.rng
        moves: dict[Callable[[], None], float] = {
            self.shift_one: 2,
            self.shift_later: 2,
            self.release_at_event: 2,
            self.relocate: 2,
            self.replace_request: 1.5,
            self.repeat: 4,
        }
        if len(draft.releases) < most_requests:
            moves[self.add_request] = 4
        if draft.parent:
            moves |= {self.stretch: 4, self.slide: 1.5, self.set_length: 1, self.rescale: 0.3}
        for move in rng.choices([*moves], [*moves.values()], k=rng.choice([1, 1, 1, 2, 2, 3])):
            move()
        while len(draft.releases) > most_requests:
            self._remove_request()
        draft.prune()
        self._close_silences()
        draft.length = {v: min(max(length, 1), LONGEST) for v, length in draft.length.items()}
        return draft

    def shift_one(self) -> None:
        self.draft.releases[self._request()] += self.step * self.rng.choice([1, 2])

    def shift_later(self) -> None:
        self._delay(self.rng.choice(self.draft.releases), self.step * self.rng.choice([1, 2]))

    def release_at_event(self) -> None:
        """Move a request, and perhaps all later ones, to a telling moment."""
        i = self._request()
        release = self.draft.releases[i]
        moments = [self._moment() for _ in range(3)]
        nearest = min(moments, key=lambda moment: abs(moment - release))
        if self.rng.random() < 0.3:
            self._delay(release, nearest - release)
        else:
            self.draft.releases[i] = nearest

    def relocate(self) -> None:
        self.draft.locations[self._request()] = self._location()

    def add_request(self) -> None:
        """A new request, for which the later ones may make room."""
        release = self._moment()
        location = self._location()
        if self.draft.parent and self.rng.random() < 0.3:
            self._delay(release, 2 * self.draft.depth(location))
        self.draft.releases.append(release)
        self.draft.locations.append(location)
        self.added += 1

    def repeat(self) -> None:
        """Copy a few requests of about one time to another moment, and perhaps to new places."""
        draft = self.draft
        rng = self.rng
        around = self.focus if rng.random() < 0.5 else rng.choice(draft.releases)
        requests = zip(draft.releases, draft.locations, strict=True)
        size = rng.choice([1, 2, 2, 3, len(draft.releases) // 2 + 1])
        run = sorted(requests, key=lambda request: abs(request[0] - around))[:size]
        delay = self._moment() - rng.choice(run)[0]
        places = {v: v for _, v in run}
        if rng.random() < 0.7:
            places = self.space.twins(draft, list(places), rng)
        self.added += len(run)
        for release, v in run:
            draft.releases.append(release + delay)
            draft.locations.append(places[v])

    def replace_request(self) -> None:
        self.add_request()
        self._remove_request()

    def stretch(self) -> None:
        """Lengthen an edge or all that are as long, and perhaps delay what comes after a drive."""
        length = self.draft.length
        v = self.rng.choice([*length])
        alike = [u for u in length if length[u] == length[v]] if self.rng.random() < 0.3 else [v]
        change = self._resize(v, length[v] + self.step)
        for u in alike:
            length[u] = length[v]
        self._follow(change)

    def set_length(self) -> None:
        v = self.rng.choice([*self.draft.length])
        self._follow(self._resize(v, self._length()))

    def slide(self) -> None:
        """Move a vertex up or down, and keep the depths below it."""
        length = self.draft.length
        v = self.rng.choice([*length])
        children = self.draft.children(v)
        step = min([self.step, *(length[child] - 1 for child in children)])
        change = self._resize(v, length[v] + step)
        for child in children:
            length[child] -= change

    def rescale(self) -> None:
        """Change the unit. Lengths of 1 stay, as they stand for next to nothing."""
        draft = self.draft
        factor = self.rng.choice([0.1, 0.5, 2, LONGEST / max(draft.length.values())])
        draft.releases = [round(factor * release) for release in draft.releases]
        for v, length in draft.length.items():
            if length > 1:
                self._resize(v, round(factor * length))

    def _close_silences(self) -> None:
        """Let no release be negative, nor drift so far off that it bears on nothing."""
        longest = round(LONGEST_SILENCE * self.optimum)
        releases = self.draft.releases
        moved = {min(0, *releases): 0}
        for earlier, later in pairwise(sorted({*moved, *releases})):
            moved[later] = moved[earlier] + min(later - earlier, longest)
        self.draft.releases = [moved[release] for release in releases]

    def _request(self) -> int:
        return min(self.rng.choices(range(len(self.draft.releases)), k=2), key=self._remoteness)

    def _remoteness(self, i: int) -> float:
        return abs(self.draft.releases[i] - self.focus)

    def _remove_request(self) -> None:
        """Remove one that has not just been added."""
        older = range(max(1, len(self.draft.releases) - self.added))
        i = max(self.rng.choices(older, k=3), key=self._remoteness)
        del self.draft.releases[i], self.draft.locations[i]

    def _delay(self, since: int, delay: int) -> None:
        self.draft.releases = [t + delay if t >= since else t for t in self.draft.releases]

    def _follow(self, change: int) -> None:
        """An edge has grown by `change`, so perhaps later requests should come later still."""
        for _ in range(self.rng.choice([0, 1, 1, 2])):
            self._delay(self.rng.choice(self.draft.releases), change * self.rng.choice([1, 2, 2]))

    def _resize(self, v: int, length: int) -> int:
        """Set the length of the edge above v as nearly as allowed, and return the change."""
        change = min(max(length, 1), LONGEST) - self.draft.length[v]
        self.draft.length[v] += change
        return change

    def _moment(self) -> int:
        """Just after one of the policy's events, or around a release."""
        if self.rng.random() < 0.5:
            event = min(self.rng.choices(self.events, k=2), key=lambda t: abs(t - self.focus))
            return event + self.rng.choice([1, 1, 1, 0, -1])
        optimum = round(self.optimum)
        offsets = [0, 1, -1, self.step, optimum, -optimum, 2 * self._length()]
        return self.draft.releases[self._request()] + self.rng.choice(offsets)

    def _location(self) -> int:
        if self.rng.random() < 0.35:
            return self.rng.choice(self.draft.locations)
        return self.space.new_location(self.draft, self._length(), self.rng)

    def _length(self) -> int:
        """Next to nothing, or that of another edge, or any up to the optimum."""
        lengths = [1, round(self.optimum), self._round_number(self.rng.uniform(1, self.optimum))]
        if self.draft.length:
            lengths.append(self.rng.choice([*self.draft.length.values()]))
        return max(1, self.rng.choice(lengths))

    @staticmethod
    def _round_number(x: float) -> int:
        return max(1, round(float(f"{x:.1g}")))
