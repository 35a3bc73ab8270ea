"""What the solver asks of a method."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

from .bounds import Bounds
from .problem import Problem

Turns = Iterator[float | None]
"""Work that pauses every few milliseconds, and ends if it has no more to offer. To stay out for
longer, it yields steps, which count against it as if it had spent them."""


@dataclass(frozen=True)
class Method(ABC):
    """A way to close the gap, with its parameters. It works in rounds of growing effort."""

    share: float = 1
    """Its part of the work is in proportion to this."""
    delay: float = 0
    """It has its first turn when a method with a share of 1 would have spent so many steps."""

    def share_of(self, problem: Problem) -> float:
        return self.share

    def delay_on(self, problem: Problem) -> float:
        return self.delay

    @abstractmethod
    def run(self, day: Bounds) -> Turns:
        """Pass every plan and every refutation to `record`, of the day or of a rush."""
