"""The two obvious rules. They apply everywhere, and guarantee nothing."""

from dataclasses import dataclass
from itertools import islice

from .policy import State
from .rounds import short_round


@dataclass(frozen=True)
class Fifo:
    """The oldest request goes first, on a trip of its own."""

    def __call__(self, state: State) -> list[int]:
        return [next(iter(state.waiting))]


@dataclass(frozen=True)
class TakeAll:
    """The oldest requests that fit go in one short round; on a tree, the oldest branch first."""

    def __call__(self, state: State) -> list[int]:
        load = {i: r.location for i, r in islice(state.waiting.items(), state.capacity)}
        rank = {v: n for n, v in enumerate(short_round(state.metric, load.values()))}
        return sorted(load, key=lambda i: rank[load[i]])
