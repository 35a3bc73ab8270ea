"""Advance notice: show a policy the requests that are placed but not yet released."""

import math
from bisect import insort
from collections import deque
from operator import attrgetter

from .model import Instance, Request
from .policy import Answer, Decide, State
from .tolerance import leq


class Notice:
    """The requests of one run that are still to be placed."""

    def __init__(self, instance: Instance) -> None:
        pairs = zip(instance.placed or (), instance.requests, strict=True)
        early = [(t, r) for t, r in pairs if t < r.release and r.location != instance.depot]
        self._unplaced = deque(sorted(early, key=_order_of_placement))

    @property
    def next_placement(self) -> float:
        if not self._unplaced:
            return math.inf
        time, _ = self._unplaced[0]
        return time

    def ask(self, decide: Decide, state: State) -> Answer:
        """Bring `state.upcoming` up to date, in place, and ask the policy."""
        upcoming = state.upcoming
        while upcoming and upcoming[0].release <= state.now:
            upcoming.popleft()
        while leq(self.next_placement, state.now):
            _, request = self._unplaced.popleft()
            if request.release > state.now:
                insort(upcoming, request, key=attrgetter("release"))
        return decide(state)


def _order_of_placement(pair: tuple[float, Request]) -> tuple[float, float]:
    """All that was placed before time 0 is known at once, and comes in order of release."""
    placed, request = pair
    return max(placed, 0), request.release
