"""The incumbent and the lower bound, and the one way by which a method's outcome changes them."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

from ..core.bounds import workload_bound
from . import work
from .budget import Pausing
from .problem import Problem, Timed, TripOrder
from .tolerances import just_below

CLOSE = 1.03
"""Two flows within this factor are not worth a guess between them."""
CLOSE_IF_TINY = 1.3
"""The same for a tiny problem, where a guess that is too large costs little."""
FARTHEST_GUESS = 1.3
"""A guess is at most this many times the last that failed, since trips multiply as F grows."""


@dataclass(frozen=True)
class Refuted:
    """It is proven that no schedule keeps every wait within `F`."""

    F: float


Outcome = TripOrder | Refuted | None
"""What a method found: a plan, a refutation, or nothing."""


class Bounds:
    """Always holds a valid `lower` and `incumbent`, so that the solver can stop at any moment."""

    def __init__(self, problem: Problem, lower: float, incumbent: TripOrder) -> None:
        self.problem = problem
        self.lower = lower
        self.incumbent = incumbent
        self.whole = False
        """Whether the optimum is known to be a whole number."""

        # The rest only guides the methods. No bound depends on it.
        self.warm_start: list[Timed] = []
        """The best columns of the last linear programme, for the next to start from."""
        self.too_many_trips = False
        """Whether a table of all trips has been given up."""
        self.rushes: list[Bounds] = []
        """The parts of the day that were last worked on."""
        self._rounds = Counter[object]()

    @classmethod
    def first(cls, problem: Problem) -> Self:
        """Bounds that take only linear time."""
        requests = [problem.instance.requests[i] for i in problem.ids]
        lower = workload_bound(problem.instance, requests, tours=False)
        return cls(problem, lower, problem.singles())

    @property
    def upper(self) -> float:
        return self.incumbent.flow

    @property
    def cutoff(self) -> float:
        """The largest flow that would beat the incumbent. To refute it is to prove the optimum."""
        if self.whole:
            return self.upper - 1
        return just_below(self.upper, self.problem.release[-1])

    @property
    def closed(self) -> bool:
        """Whether the incumbent is proven optimal."""
        if self.lower >= self.upper:
            return True
        return not self.whole and self.lower >= self.cutoff

    def note_whole_numbers(self) -> None:
        """If all times are whole, so is the optimum: its trips can leave as soon as possible."""
        if self.problem.is_whole(self.upper):
            self.whole = True
            self.lower = float(math.ceil(self.lower))

    def record(self, outcome: Outcome) -> None:
        """Raise the lower bound by a refutation, or keep a plan that is better.

        Of two plans with the same longest wait, the second longest decides, and so on.
        """
        if isinstance(outcome, Refuted):
            bound = float(math.floor(outcome.F) + 1) if self.whole else outcome.F
            self.lower = max(self.lower, bound)
        elif outcome is not None:
            self.problem.budget.spend(work.PLAN_READ, len(outcome.trips))
            if sorted(outcome.waits(), reverse=True) < sorted(self.incumbent.waits(), reverse=True):
                self.incumbent = outcome

    def next_round(self, method: object) -> int:
        """How many rounds `method` has begun on these bounds before this one."""
        self._rounds[method] += 1
        return self._rounds[method] - 1

    def guess(self, F: float) -> float:
        """The nearest value to F that is still open."""
        F = float(min(max(F, self.lower), self.cutoff))
        return float(math.floor(F)) if self.whole else F

    def between(self, low: float, high: float) -> float:
        """The next guess of a bisection."""
        middle = (low + high) / 2
        return self.guess(min(middle, FARTHEST_GUESS * low) if low else middle)

    def bisect(self, decide: Callable[[float], Pausing[Outcome]], F: float) -> Pausing[None]:
        """Record the outcomes of guesses from F on, until `decide` fails to beat the incumbent."""
        close = CLOSE_IF_TINY if self.problem.tiny else CLOSE
        failed = -math.inf
        while not self.closed and failed < self.cutoff:
            self.record((yield from self.while_open(F, decide(F))))
            if self.cutoff >= F:
                failed = F
            low = max(failed + 1 if self.whole else failed, self.lower)
            F = self.between(low, self.cutoff) if self.upper > close * low else self.cutoff

    def while_open(self, F: float, deciding: Pausing[Outcome]) -> Pausing[Outcome]:
        """The outcome of `deciding`, or nothing if another method settles F first."""
        while True:
            try:
                next(deciding)
            except StopIteration as end:
                return end.value
            yield
            if not self.lower <= F <= self.cutoff:
                return None
