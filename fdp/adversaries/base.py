"""What the three lower bounds share: p phases, each of which leans left or right.

A phase keeps a vehicle that knows its leaning exactly busy. The trip that serves an early request,
the *telling* one, suits only one leaning; a late request, the *secret* one, shows the other.
"""

import random
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar, NamedTuple

from ..core.checks import number, whole
from ..core.metrics import Vertex
from ..core.model import Instance, Request
from ..core.schedule import Schedule, Trip
from .game import Game

MAX_P = 200
"""The largest p: about 600,000 requests."""

OTHER = {"L": "R", "R": "L"}

UNSEEN = "?"
"""In place of a guess: the telling request had not left the depot when the secret one came."""


class Phase(NamedTuple):
    """The requests of a phase in order of release. Only one depends on the leaning."""

    before: list[Request]
    secret: dict[str, Request]
    after: list[Request]

    def requests(self, leaning: str) -> list[Request]:
        return [*self.before, self.secret[leaning], *self.after]


class Step(NamedTuple):
    """A planned trip. Its requests count from the first of their phase."""

    walk: Sequence[Vertex]
    requests: Sequence[int]


@dataclass(frozen=True)
class Adversary(ABC):
    """An opponent with p phases, which count from 0.

    This is the shape of Appendices C and D. An adversary of another shape needs no class: see
    `duel`.

    Parameters
    ----------
    p : int
        The number of phases, from 2 to 200.
    leanings : str or None
        A letter L or R for each phase, to be played whatever the policy does. By default each
        phase leans against the policy's guess.
    """

    p: int
    leanings: str | None = field(default=None, kw_only=True)

    penalty: ClassVar[int]
    """The least extra driving that the preprint proves for a wrong guess."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "p", whole(self.p, "p", least=2, most=MAX_P))
        if self.leanings is not None:
            object.__setattr__(self, "leanings", letters(self.leanings, "leanings", "LR", self.p))

    @property
    def phases(self) -> int:
        """How many phases there are."""
        return self.p

    @cached_property
    def board(self) -> Instance:
        """The graph and the vehicle, without requests. All duels of this adversary share it."""
        return self._board()

    @abstractmethod
    def _board(self) -> Instance:
        """Build it."""

    @property
    @abstractmethod
    def period(self) -> int:
        """How long a phase lasts, and how long a vehicle that knows the leaning drives in it."""

    @property
    @abstractmethod
    def gap(self) -> float:
        """The least time between two requests of different phases that could share a trip."""

    @abstractmethod
    def phase(self, h: int) -> Phase:
        """The requests of phase h. The first of them is the telling one."""

    @abstractmethod
    def secret(self, h: int, leaning: str) -> Vertex:
        """Where the secret request of phase h goes, for this `leaning`."""

    @abstractmethod
    def read_guess(self, h: int, walk: Sequence[Vertex], stops: Sequence[Vertex]) -> str:
        """The only leaning of phase h that may suit the telling trip's `walk` and `stops`."""

    @abstractmethod
    def opening(self, h: int, guess: str) -> list[Step]:
        """The offline trips of phase h before the secret request, were the leaning `guess`."""

    @abstractmethod
    def ending(self, h: int, guess: str, leaning: str) -> list[Step]:
        """The shortest way to finish phase h with this `leaning`, after the opening for `guess`."""

    def __call__(self, game: Game) -> Iterator[float]:
        """Play `game`: release each phase up to its secret request, look, and release the rest."""
        for h in range(self.p):
            before, secret, after = self.phase(h)
            telling = len(game.requests)
            earlier_trips = len(game.trips)
            for release, location in before:
                game.release(release, location)
            yield secret["L"].release
            guess = UNSEEN
            for trip in game.trips[earlier_trips:]:
                if telling in trip.requests:
                    stops = [game.requests[i].location for i in trip.requests]
                    guess = self.read_guess(h, trip.walk, stops)
            leaning = self.leanings[h] if self.leanings else OTHER.get(guess, "R")
            game.guesses += guess
            game.leanings += leaning
            for release, location in secret[leaning], *after:
                game.release(release, location)

    def plan(self, requests: Sequence[Request], leanings: str) -> Iterator[Step]:
        """The offline trips for a day with these leanings. Their requests count through the day."""
        for h, s in enumerate(leanings):
            first = h * len(requests) // self.p
            for walk, load in self.opening(h, s) + self.ending(h, s, s):
                yield Step(walk, [first + i for i in load])

    def one_phase(self, guess: str, leaning: str) -> Schedule:
        """The first phase with this `leaning`: the opening for `guess`, and the best ending."""
        instance = self.board.replace(requests=self.phase(0).requests(leaning))
        trips = []
        now = 0.0
        for walk, requests in self.opening(0, guess) + self.ending(0, guess, leaning):
            trips.append(Trip(0, now, walk, tuple(requests)))
            now += instance.metric.length(walk)
        return Schedule(instance, trips)

    def forced_flow(self, speed: float = 1) -> float:
        """A proven bound: against adaptive leanings, every policy at this `speed` waits so long.

        Either a telling request is still at the depot when the secret one comes, or a trip joins
        two phases, or every phase costs its penalty and the last delivery is late by their sum.
        """
        if self.leanings is not None:
            raise ValueError("fixed leanings force nothing: a policy may guess them all")
        speed = number(speed, "speed", positive=True)
        depth = self.board.metric.depth
        last = self.phase(self.p - 1)
        work = self.p * (self.period + self.penalty)
        reveal = last.secret["L"].release - last.before[0].release
        late = min((work - depth[v]) / speed - release for release, v in last.requests("L"))
        return max(0.0, min(reveal, self.gap, late))


def coin_flips(p: int, seed: int) -> str:
    """A fair coin's L or R for each of p phases: leanings, or guesses.

    Parameters
    ----------
    p : int
        The number of phases.
    seed : int
        The seed of the coin.

    Returns
    -------
    str
        A letter for each phase.

    Examples
    --------
    >>> coin_flips(8, seed=1)
    'LRRLLLRR'
    """
    coin = random.Random(whole(seed, "seed", least=0))
    return "".join(coin.choices("LR", k=whole(p, "p", most=MAX_P)))


def letters(value: Sequence[str], name: str, allowed: str, p: int) -> str:
    """`value` as a string with one of the allowed letters for each phase."""
    choices = list(allowed)
    if not (isinstance(value, Sequence) and len(value) == p and all(x in choices for x in value)):
        raise ValueError(
            f"{name} must be {p} letters, one for each phase, from {allowed!r}; not {value!r}"
        )
    return "".join(value)
