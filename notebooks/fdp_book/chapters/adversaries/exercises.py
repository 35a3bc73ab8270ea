"""The checks for the exercises of notebook 6."""

from fdp import CapacityAdversary, Instance, simulate
from fdp.adversaries import coin_flips
from fdp.core.policy import Policy
from fdp.core.schedule import Schedule
from fdp.core.tolerance import leq

from ...shared.feedback import Feedback, a_number, check, right, told_apart, wrong
from ...shared.written import Written

P_WITHOUT_PAUSE = 3
PHASES_WITHOUT_PAUSE = 40
WAIT_TO_BEAT = 25


@check
def check_many_phases(answer: float) -> Feedback:
    """The wait that the proof of Theorem 1.3 forces with p = 10 and 100 phases."""
    answer = a_number(answer)
    if answer == 24:
        return right(
            "The three cases give 76, 24 and 201, and the policy picks the least. Phases beyond "
            "about p add requests, but no longer raise the bound."
        )
    reasons: dict[float, str] = {
        201: "That is case 3. The policy need not stay in it: which case is cheapest now?",
        76: "That is case 1, waiting to see v*. Another case costs the policy less.",
        21: "That is the bound for 10 phases. With 100 phases, case 3 gives more.",
    }
    hint = "Work out the bound of each of the three cases. Only one depends on the phases' number."
    return wrong(reasons.get(answer, hint))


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


def _leanings() -> dict[str, str]:
    phases = PHASES_WITHOUT_PAUSE
    lists = {
        "every phase left-leaned": "L" * phases,
        "every phase right-leaned": "R" * phases,
        "leanings that alternate": "LR" * (phases // 2),
    }
    return lists | {f"the random leanings {n}": coin_flips(phases, seed=n) for n in range(1, 6)}


@check
def check_without_pause(policy: Policy) -> Feedback:
    """A policy whose waits stay short once the phases follow each other without a pause."""
    longest = 0.0
    for name, leanings in _leanings().items():
        schedule = simulate(without_pause(leanings), Written(policy))
        longest = max(longest, schedule.max_flow_time)
        if not leq(longest, WAIT_TO_BEAT):
            wait, _ = told_apart(longest, WAIT_TO_BEAT)
            return wrong(f"With {name}, a request waits {wait}. {_cause(schedule)}")
    return right(f"With all eight lists of leanings, no request waits more than {longest:g}.")


def _cause(schedule: Schedule) -> str:
    trips = zip(schedule.trips, schedule.durations, strict=True)
    wasteful = sum(length > 2 * len(trip.requests) for trip, length in trips)
    if wasteful <= 2:  # the last request at each leaf may have to go alone
        return "Your trips waste little, so look at when they leave and whom they pass over."
    return (
        f"{wasteful} of your trips are longer than 2 for each request that they carry: see the "
        "table in the pairing lemma's proof."
    )
