"""The two obvious rules. They apply everywhere, and guarantee nothing."""

from dataclasses import dataclass
from itertools import islice

from ..core.metrics import Tree
from ..core.policy import State
from ..core.rounds import short_round
from ..core.tolerance import leq


@dataclass(frozen=True)
class Fifo:
    """The oldest request goes first, on a trip of its own.

    Examples
    --------
    >>> import fdp
    >>> fdp.simulate(fdp.line([(0, 1), (0, 3)]), Fifo()).flow_times
    [1.0, 5.0]
    """

    def __call__(self, state: State) -> list[int]:
        return [next(iter(state.waiting))]


@dataclass(frozen=True)
class TakeAll:
    """The oldest requests that fit go in one short round.

    On a tree it takes the oldest branch first. Elsewhere it goes whichever way round makes the
    longest wait shorter.

    Examples
    --------
    >>> import fdp
    >>> fdp.simulate(fdp.line([(0, 1), (0, 3)]), TakeAll()).flow_times
    [1.0, 3.0]
    """

    def __call__(self, state: State) -> list[int]:
        load = {i: r.location for i, r in islice(state.waiting.items(), state.capacity)}
        rank = {v: n for n, v in enumerate(short_round(state.metric, load.values()))}
        order = sorted(load, key=lambda i: rank[load[i]])
        if len(rank) == 1 or isinstance(state.metric, Tree):
            return order
        ahead, back = (state.now + _longest_wait(state, way) for way in (order, order[::-1]))
        return order if leq(ahead, back) else order[::-1]


def _longest_wait(state: State, order: list[int]) -> float:
    driven = 0.0
    at = state.depot
    longest = 0.0
    for release, location in map(state.waiting.__getitem__, order):
        driven = driven + state.metric.distance(at, location)
        at = location
        longest = max(longest, state.now - release + driven / state.speed)
    return longest
