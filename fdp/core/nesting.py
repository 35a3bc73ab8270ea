"""Run one policy inside another, as doubling and the guard do."""

import dataclasses
import math
from collections import OrderedDict, deque
from collections.abc import Iterable, Sequence
from typing import Any

from .answers import Route, read_answer
from .model import Request
from .policy import Drive, Policy, State, start
from .tolerance import leq


class Nested:
    """A policy that sees only the requests passed on to it, each `delay` after its release.

    It shares the clock, the vehicles and the request ids with the policy around it. Once a proposal
    has been turned down, the policy is out of step and must be dropped. Where the instance gives
    notice, it gets that too, and a request stays upcoming for as long as the delay hides it.
    """

    def __init__(self, policy: Policy, outer: State, delay: float = 0.0) -> None:
        self.outer = outer
        self.delay = delay
        self.state = dataclasses.replace(outer, waiting=OrderedDict(), new=[])
        self._hidden: deque[tuple[int, Request]] = deque()
        if delay:
            self.state.upcoming = deque()
        self._decide = start(policy, self.state)

    def add(self, ids: Iterable[int]) -> None:
        """Pass waiting requests on, oldest first."""
        for i in ids:
            release, location = self.outer.waiting[i]
            self._hidden.append((i, Request(release + self.delay, location)))

    def propose(self) -> tuple[list[Route], float]:
        """The trips that the policy wants one vehicle to make; or none, and when to ask again."""
        state = self.state
        hidden = self._hidden
        state.now = self.outer.now
        if self.delay and self.outer.upcoming:
            state.upcoming = _Delayed(self)  # type: ignore[assignment]
        while leq(self._next_release(), state.now):
            i, request = hidden.popleft()
            state.waiting[i] = request
            state.new.append(i)
        routes, alarm = read_answer(state, self._decide(state) if state.waiting else None)
        state.new = []
        return routes, min(alarm, self._next_release())

    def _next_release(self) -> float:
        """When the delay ends for the oldest request that it still hides."""
        if not self._hidden:
            return math.inf
        _, request = self._hidden[0]
        return request.release

    def keeps(self, routes: list[Route], limit: float, oldest: float) -> bool:
        """Whether a proposal is within `limit`, given the release of the oldest waiting request.

        No wait, counted from the delayed release, may pass the limit or be about to, and the
        vehicle must be back within twice the limit.
        """
        now = self.state.now
        speed = self.state.speed
        waiting = self.state.waiting
        time = now
        deadline = oldest + self.delay + limit
        if not routes:
            return not leq(deadline, now)
        for route in routes:
            for i, reached in zip(route.requests, route.reached, strict=True):
                if not leq(time + reached / speed, waiting[i].release + limit):
                    return False
            time += route.length / speed
        return leq(now, deadline) and leq(time, now + 2 * limit)

    def accept(self, routes: list[Route]) -> list[Drive]:
        """The proposal as an answer for the outer policy to give."""
        for route in routes:
            for i in route.requests:
                del self.state.waiting[i]
        return [Drive(route.requests, route.walk) for route in routes]


class _Delayed(Sequence[Request]):
    """What is upcoming for a nested policy, at its delayed releases. Nothing is copied."""

    def __init__(self, nested: Nested) -> None:
        self.hidden = nested._hidden
        self.later = nested.outer.upcoming
        self.delay = nested.delay

    def __len__(self) -> int:
        return len(self.hidden) + len(self.later)

    def __getitem__(self, n: Any) -> Any:
        n = range(len(self))[n]  # this counts a negative index from the end, and checks the range
        if n < len(self.hidden):
            _, request = self.hidden[n]
            return request
        release, location = self.later[n - len(self.hidden)]
        return Request(release + self.delay, location)
