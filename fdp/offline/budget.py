"""What a run may spend: seconds, and steps of work that do not depend on the clock."""

import math
import time
from collections.abc import Callable, Generator
from typing import TypeVar

from .work import Cost

STEPS_BETWEEN_LOOKS = 200
"""The clock is read once in so many steps."""

Result = TypeVar("Result")
Pausing = Generator[None, None, Result]
"""A computation that yields every few milliseconds, to let others run, and returns its result."""


class Exhausted(Exception):
    """The time or the work is used up."""


class Budget:
    """Counts work. A step is very roughly a microsecond, and the same on every machine."""

    def __init__(
        self,
        seconds: float = math.inf,
        steps: float = math.inf,
        clock: Callable[[], float] = time.perf_counter,
    ) -> None:
        self.seconds = seconds
        self.steps = steps
        self.spent = 0.0
        self.reserve = 0.0
        """Seconds kept back for laying out and validating the schedule."""
        self.report: Callable[[], None] = lambda: None
        """Called whenever the clock is read, to show progress."""
        self.clock = clock
        self._began = clock()
        self._next_look = 0.0

    @property
    def left(self) -> float:
        return self.seconds - self.elapsed

    @property
    def elapsed(self) -> float:
        return self.clock() - self._began

    def spend(self, cost: Cost, items: float = 0) -> None:
        """Count an operation on so many items, and raise `Exhausted` if there is no room for it."""
        self.spent += cost.fixed + cost.each * items
        if self.spent >= self._next_look:
            if self.spent > self.steps or self.left < self.reserve:
                raise Exhausted
            self._next_look = self.spent + STEPS_BETWEEN_LOOKS
            self.report()

    def part(self, steps: float) -> "Budget":
        """At most so many of the steps that are left. The caller adds what it spends to `spent`."""
        part = Budget(self.left, min(steps, self.steps - self.spent), self.clock)
        part.report = self.report
        return part
