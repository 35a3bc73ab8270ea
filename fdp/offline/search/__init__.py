"""The search over time in plain Python. It suits few waiting requests, or few locations."""

from dataclasses import dataclass

from ..bounds import Bounds
from ..method import Method, Turns
from ..problem import Problem
from ..tolerances import PROOF_GAP
from .labels import LabelSearch


@dataclass(frozen=True)
class Search(Method):
    """Bisect on F with `LabelSearch`, and widen it whenever it cannot beat the incumbent."""

    first_width: int = 6
    """How many labels are kept for each number of requests served, in the first round."""
    widening: int = 8
    """The factor from each round's width to the next."""
    widest: int = 100_000
    head_start: float = 400
    """For each request, it has so many steps to itself."""
    longest_head_start: float = 1e6
    repeats: float = 3
    """With so many requests to a location, no other method suits as well,"""
    share_with_repeats: float = 50
    """and it has this share."""

    def share_of(self, problem: Problem) -> float:
        if problem.size >= self.repeats * problem.places:
            return self.share_with_repeats
        return self.share

    def delay_on(self, problem: Problem) -> float:
        return self.delay - min(self.head_start * problem.size, self.longest_head_start)

    def run(self, day: Bounds) -> Turns:
        search = LabelSearch(day.problem, self.first_width)
        F = day.guess(day.lower * (1 + PROOF_GAP))  # often the first lower bound is the optimum
        while not day.closed:
            yield from day.bisect(search.decide, F)
            search.width = min(self.widening * search.width, self.widest)
            F = day.cutoff
