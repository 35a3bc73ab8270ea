"""The checks for the exercises of notebook 5."""

import math
import reprlib
from collections import defaultdict
from collections.abc import Callable, Iterable
from statistics import fmean

from fdp import Drive, Instance, Schedule, simulate, tour_reduction
from fdp.core.policy import State
from fdp.reductions import Copy, schedule_to_tour, tour_to_schedule

from ...shared.feedback import (
    Feedback,
    Mistake,
    a_number,
    check,
    given,
    is_decimal_for,
    right,
    told_apart,
    wrong,
)
from .figures import polygon

CORNERS = 6
L = 6
ZIGZAG = (0, 2, 4, 1, 5, 3, 0)
PHASES = 30
WAIT_TO_BEAT = 4 * L

# Of a phase of the first reduction, on the five vertices without a Hamiltonian cycle.
PHASE = 55
DRIVING = 56


@check
def check_speed(answer: float) -> Feedback:
    """The least speed at which a tour of 6 leaves no delay in a phase of the five-vertex graph."""
    speed = a_number(answer, "The speed")
    if is_decimal_for(speed, DRIVING / PHASE, places=3):
        return right(f"A phase has {DRIVING} of driving and lasts {PHASE}: under 2% more speed.")
    if math.isclose(speed, 6 / 5):
        return wrong("That makes the tour alone fit. The vehicle is faster on the legs as well.")
    if speed <= 1:
        return wrong("At speed 1 the delay grows, so the answer is above 1.")
    taken, _ = told_apart(DRIVING / speed, PHASE)
    if DRIVING / speed > PHASE:
        verdict = "That is longer than the phase lasts, so the delay still grows."
    else:
        verdict = "That leaves time to spare, so a lower speed would do."
    return wrong(f"At speed {speed:g}, a phase's trips take {taken}. {verdict}")


def _schedules() -> dict[str, Schedule]:
    """Schedules whose shortest copy is not the first, has scattered trips, or is driven fast."""
    copies = tour_reduction(polygon(CORNERS), 0, bound=L)
    poor = tour_to_schedule(copies, [ZIGZAG], 2)
    good = tour_to_schedule(copies, [range(1, CORNERS)], 2)
    mixed = [*poor.trips[:3], good.trips[3]._replace(start=poor.trips[3].start), *poor.trips[4:]]
    newest_first = simulate(copies, lambda state: [max(state.waiting)])
    return {
        "the outline in copy 4 and the zigzag elsewhere, at speed 2": Schedule(copies, mixed, 2),
        "a trip for each request, the newest first": newest_first,
    }


def _slips(schedule: Schedule) -> dict[str, float]:
    """What some likely mistakes answer, under the words for each."""
    trips = [schedule.instance.metric.length(trip.walk) for trip in schedule.trips]
    tours: dict[int, float] = defaultdict(float)
    for trip, length in zip(schedule.trips, trips, strict=True):
        vertex = trip.walk[1]
        assert isinstance(vertex, Copy)
        tours[vertex.h] += length
    return {
        "That is the time that the tour takes, not its length.": min(tours.values())
        / schedule.speed,
        "That is the shortest single trip. A copy's tour is made of all its trips.": min(trips),
        "That is the average over the copies. Take the least.": fmean(tours.values()),
        "That is the sum over all copies. Add up each on its own.": sum(trips),
        "That is the length in some copy, but another has a shorter one.": max(tours.values()),
    }


@check
def check_best_copy(best_copy: Callable[[Schedule], float]) -> Feedback:
    """The length of the shortest tour that a schedule drives in any copy."""
    if not callable(best_copy):
        return wrong("Hand in the function itself, without calling it: check_best_copy(best_copy).")
    for name, schedule in _schedules().items():
        answer = a_number(best_copy(schedule), "What the function returns")
        length = schedule_to_tour(schedule)[1]
        if not math.isclose(answer, length):
            causes = [why for why, slip in _slips(schedule).items() if math.isclose(answer, slip)]
            if is_decimal_for(answer, length, places=0):
                causes = ["That is the length rounded. Return it as it is."]
            yours, true = told_apart(answer, length)
            return wrong(" ".join([f"With {name}, you answer {yours}, not {true}.", *causes[:1]]))
    return right("With this step, any schedule gives a tour.")


@check
def check_one_copy(load: Callable[[State], Iterable[int]]) -> Feedback:
    """Loads that keep the waits short on one copy, though every trip drives the whole zigzag."""
    if not callable(load):
        return wrong("Hand in the function itself, without calling it: check_one_copy(load).")

    def your_function(state: State) -> Drive:
        answer = load(state)
        given(answer)
        if not isinstance(answer, Iterable):
            raise Mistake(f"A load is a list of ids, not {reprlib.repr(answer)}.")
        ids = list(answer)
        if not ids:
            raise Mistake(f"At time {state.now:.3g} the load is empty. Take at least one request.")
        for i in ids:
            if i not in list(state.waiting):
                raise Mistake(f"{reprlib.repr(i)} is no id: the ids are the keys of state.waiting.")
        return Drive(ids, ZIGZAG)

    requests = [(h * L, v) for h in range(PHASES) for v in range(1, CORNERS)]
    schedule = simulate(Instance(polygon(CORNERS), 0, requests), your_function)
    longest = schedule.max_flow_time
    trips = len(schedule.trips)
    if longest > WAIT_TO_BEAT:
        return wrong(
            f"A request waits {longest:.1f}. You make {trips} trips of {schedule.durations[0]:.2f} "
            f"for {PHASES} phases of {L}. Does a trip get any longer if it takes more requests?"
        )
    return right(f"{trips} trips serve {PHASES} phases, and nobody waits over {longest:.1f}.")
