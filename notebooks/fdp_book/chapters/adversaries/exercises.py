"""The checks for the exercises of notebook 6."""

from collections.abc import Callable, Sequence

from fdp import CapacityAdversary, Instance, simulate
from fdp.adversaries import coin_flips
from fdp.adversaries.ladder import DEPOT, P, Q, vertex
from fdp.core.policy import Answer, Decide, State

from ...shared.feedback import Feedback, Untried, check, given, right, wrong
from ...shared.ladder import SIDES

P_WITHOUT_PAUSE, PHASES_WITHOUT_PAUSE, WAIT_TO_BEAT = 3, 40, 25


@check
def check_many_phases(answer: float) -> Feedback:
    """The wait that the proof of Theorem 1.3 forces with p = 10 and 100 phases."""
    if answer == 24:
        return right(
            "The three cases give 76, 24 and 201, and the policy picks the least. Phases beyond "
            "about p add requests, but no longer raise the bound."
        )
    reasons = {
        201: "That is case 3. The policy need not stay in it: which case is cheapest now?",
        76: "That is case 1, waiting to see v*. Another case costs the policy less.",
        21: "That is the bound for 10 phases. With 100 phases, case 3 gives more.",
    }
    hint = "Work out the bound of each of the three cases. Only one depends on the phases' number."
    return wrong(reasons.get(answer, hint))  # type: ignore[call-overload]


def _walks() -> list[tuple[list[str], str]]:
    """Walks that serve v^{0L}_4, each with the column from which it first enters that vertex."""
    both = ["0.1", "0.2", "0.3", "R0.4", "0.5", "L0.4", "0.5", "0.6", "0.7"]
    across = P(0, "L")[:4] + Q(1, "L")[4:]
    twice = [*Q(1, "L")[:4], "0.3", *P(0, "L")[3:]]
    some = [(P(0, "L"), "0"), (Q(1, "L"), "1L"), (both, "0"), (across, "0"), (twice, "1L")]
    around = [*Q(1, "R")[:4], "0.5", *Q(1, "L")[3:]]
    some += [(around, "0"), (P(0, "L")[::-1], "0"), (Q(1, "L")[::-1], "1L"), (across[::-1], "1L")]
    return [([DEPOT, *path, DEPOT], column) for path, column in some]


@check
def check_lean(lean: Callable[[Sequence[str]], str]) -> Feedback:
    """The decision of the adversary of Lemma C.4."""
    for walk, column in _walks():
        given(answer := lean(list(walk)))
        if answer not in tuple(SIDES):
            return wrong(f'Return "L" or "R", not {answer!r}.')
        if answer == ("L" if column == "0" else "R"):
            entry = walk[walk.index(vertex(0, "L", 4)) - 1]
            return wrong(
                f"The walk {' '.join(walk)} first enters L0.4 from {entry}, in column {column}. "
                f"The shortest tour of a {SIDES[answer]}-leaned phase does so too, and you "
                f'answer "{answer}". The adversary must choose the other leaning.'
            )
    return right("Each of these walks now enters L0.4 by an edge that the shortest tour avoids.")


def without_pause(leanings: str) -> Instance:
    """The instance of Theorem 1.3 without its requests at v4, and with phases of length 8p."""
    adversary = CapacityAdversary(P_WITHOUT_PAUSE)
    phase = adversary.phase(0)
    requests = [
        (8 * adversary.p * h + release, v)
        for h, leaning in enumerate(leanings)
        for release, v in phase.requests(leaning)
        if v != "v4"
    ]
    return adversary.board.replace(requests=requests)


@check
def check_without_pause(policy: Decide) -> Feedback:
    """A policy whose waits stay short once the phases follow each other without a pause."""

    def yours(state: State) -> Answer:
        if (answer := policy(state)) is ...:
            raise Untried
        return answer

    phases, longest = PHASES_WITHOUT_PAUSE, 0.0
    days = {"every phase left-leaned": "L" * phases, "every phase right-leaned": "R" * phases}
    for name, leanings in (days | {"random leanings": coin_flips(phases, seed=1)}).items():
        schedule = simulate(without_pause(leanings), yours)
        longest = max(longest, schedule.max_flow_time)
        if longest > WAIT_TO_BEAT:
            trips = list(zip(schedule.trips, schedule.durations, strict=True))
            wasteful = sum(length > 2 * len(trip.requests) for trip, length in trips)
            cause = (
                f"{wasteful} of your trips are longer than 2 for each request that they carry: see "
                "the table in the pairing lemma's proof."
                if wasteful > 2  # the last request at each leaf may have to go alone
                else "Your trips waste little, so look at when they leave and whom they pass over."
            )
            return wrong(f"With {name}, a request waits {longest:g}. {cause}")
    return right(f"Over {phases} phases, no request waits more than {longest:g}.")
