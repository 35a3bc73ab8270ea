"""Close the gap between the best plan and the best lower bound, with ever more effort."""

import math

from .problem import Plan, Problem, Ride
from .search import Search


class Solver:
    """Holds both bounds, so that it can be stopped at any moment."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.plan = problem, problem.singles()
        self.lower = max(problem.depth, default=0.0)
        self.whole = False
        self.blocks: dict[int, tuple[float, list[Ride], int]] = {}

    @property
    def slack(self) -> float:
        """The difference between two waits that rounding errors could explain."""
        end = max(self.plan.starts[-1:], default=0.0)
        return 1e-10 * self.plan.flow + 16 * math.ulp(end)

    @property
    def proven(self) -> bool:
        return self.lower >= self.plan.flow - 2 * self.slack

    def solve(self) -> None:
        width = 8
        while not self.proven:
            self._bisect(width)
            width = min(4 * width, 32768)

    def _bisect(self, width: int) -> None:
        low, guess, close = self.lower, self.lower + self.slack, False
        while not self.proven:
            top = self.plan.flow - 2 * self.slack
            guess = min(guess, top)
            if not self._decide(guess, width):
                low = guess
                if guess == top:
                    return
            close = not close and self.plan.flow < 1.1 * low
            guess = math.inf if close else min((low + self.plan.flow) / 2, 1.3 * low or math.inf)

    def _decide(self, F: float, width: int) -> bool:
        problem, rides, first = self.problem, [], 0
        search = Search(problem, F, width)
        while first < problem.size:
            if self.blocks.get(first, (math.inf,))[0] > F:
                found, reached, complete = search.run(first, problem.size, width)
                if found is None:
                    if complete or self._refute(search, first, reached, width):
                        self.lower = max(self.lower, F)
                    return False
                self.blocks[first] = Plan(found, problem.vehicles).flow, found, reached
            _, found, first = self.blocks[first]
            rides += found
        self.plan = Plan(rides, problem.vehicles)
        return True

    def _refute(self, search: Search, first: int, last: int, width: int) -> bool:
        size = 4
        while True:
            start = max(first, last - size)
            found, _, complete = search.run(start, last, width)
            if found is None:
                return complete
            if start == first:
                return False
            size += size // 3
