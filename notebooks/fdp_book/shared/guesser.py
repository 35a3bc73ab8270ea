"""A policy that knows an adversary's construction, and only has to guess the leanings."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from fdp.adversaries.base import Adversary, Step, letters
from fdp.core.checks import Refusal
from fdp.core.policy import Answer, Decide, Drive, State


@dataclass(frozen=True)
class Guesser:
    """Follow the offline schedule for a guessed leaning, and mend it once the truth is out.

    `guesses` has a letter for each phase: L, R, or ? to stay at home until the leaning shows. The
    default is L throughout. A correct guess gives the offline schedule's trips, and a wrong one
    adds 2 to the driving. Of `adversary` it uses the construction, never the leanings.

    >>> from fdp.adversaries import PlanarAdversary, duel
    >>> guesser = Guesser(PlanarAdversary(3), "LRL")
    >>> duel(PlanarAdversary(3, leanings="LRL"), guesser).phase_waits
    [17.5, 17.5, 17.5]
    >>> duel(PlanarAdversary(3), guesser).phase_waits
    [17.5, 19.5, 21.5]
    """

    adversary: Adversary
    guesses: str | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.adversary, Adversary):
            raise ValueError(f"Guesser takes an adversary first, not {self.adversary!r}")
        if self.guesses is not None:
            guesses = letters(self.guesses, "guesses", "LR?", self.adversary.p)
            object.__setattr__(self, "guesses", guesses)

    def start(self, state: State) -> Decide:
        board = self.adversary.board
        answers = self._answers(state)
        if state.metric.depth != board.metric.depth or state.capacity != board.capacity:
            raise self._refusal()
        phase = self.adversary.phase(0)
        known = list(zip(phase.requests("L"), phase.requests("R"), strict=True))

        def decide(state: State) -> Answer:
            if any(i < len(known) and state.waiting[i] not in known[i] for i in state.new):
                raise self._refusal()  # the small tree looks the same for every p
            return next(answers)

        return decide

    def _refusal(self) -> Refusal:
        return Refusal(f"this Guesser knows only the instances of {self.adversary}")

    def _answers(self, state: State) -> Iterator[Answer]:
        adversary = self.adversary
        waiting = state.waiting
        before, _, after = adversary.phase(0)
        for h, guess in enumerate(self.guesses or "L" * adversary.p):
            first = h * (len(before) + 1 + len(after))
            secret = first + len(before)
            bets = guess != "?" and secret not in waiting  # a vehicle far behind need not guess
            if bets:
                yield from _drives(state, first, adversary.opening(h, guess))
            while secret not in waiting:
                yield None
            leaning = "L" if waiting[secret].location == adversary.secret(h, "L") else "R"
            if not bets:
                guess = leaning
                yield from _drives(state, first, adversary.opening(h, guess))
            yield from _drives(state, first, adversary.ending(h, guess, leaning))
        raise self._refusal()


def _drives(state: State, first: int, steps: Iterable[Step]) -> Iterator[Answer]:
    """Make each trip as soon as its requests are all there."""
    for walk, requests in steps:
        ids = [first + n for n in requests]
        while max(ids) not in state.waiting:
            yield None
        yield Drive(ids, walk)
