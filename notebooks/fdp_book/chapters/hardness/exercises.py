"""The checks for the exercises of notebook 5."""

import math
from collections.abc import Callable, Iterable

from fdp import Drive, Fifo, Instance, Schedule, simulate, tour_reduction
from fdp.core.policy import State
from fdp.reductions import schedule_to_tour, tour_to_schedule

from ...shared.feedback import Feedback, check, given, right, wrong
from .figures import polygon

CORNERS = L = 6
ZIGZAG = (0, 2, 4, 1, 5, 3, 0)
PHASES, WAIT_TO_BEAT = 30, 4 * L


@check
def check_speed(answer: float) -> Feedback:
    """The least speed at which a tour of 6 leaves no delay in a phase of the five-vertex graph."""
    if math.isclose(answer, 56 / 55, abs_tol=5e-4):
        return right("A phase has 56 of driving and lasts 55. Under 2% more speed is enough.")
    if math.isclose(answer, 6 / 5):
        return wrong("That makes the tour alone fit. The vehicle is faster on the legs as well.")
    if answer <= 1:
        return wrong("At speed 1 the delay grows, so the answer is above 1.")
    return wrong(
        f"At speed {answer:g}, a phase's trips take {56 / answer:.2f}. They should take exactly as "
        "long as the phase lasts."
    )


def _schedules() -> dict[str, Schedule]:
    """Schedules whose shortest copy is not the first, has several trips, or is driven fast."""
    copies = tour_reduction(polygon(CORNERS), 0, bound=L)
    poor, good = (tour_to_schedule(copies, [tour], 2) for tour in (ZIGZAG, range(1, CORNERS)))
    mixed = [*poor.trips[:3], good.trips[3]._replace(start=poor.trips[3].start), *poor.trips[4:]]
    return {
        "the zigzag in every copy": tour_to_schedule(copies, [ZIGZAG]),
        "a trip for each request": simulate(copies, Fifo()),
        "the zigzag at speed 2": poor,
        "the outline in copy 4, and the zigzag elsewhere": Schedule(copies, mixed, 2),
    }


@check
def check_best_copy(best_copy: Callable[[Schedule], float]) -> Feedback:
    """The length of the shortest tour that a schedule drives in any copy."""
    for name, schedule in _schedules().items():
        given(answer := best_copy(schedule))
        if not math.isclose(answer, length := schedule_to_tour(schedule)[1]):
            if math.isclose(answer * schedule.speed, length):
                cause = "That is the time it takes. A length does not depend on the speed."
            elif answer < length:
                cause = "A copy's tour is made of all the trips in that copy."
            else:
                cause = "Add up each copy on its own, and take the least of the sums."
            return wrong(f"With {name}, you answer {answer:.4g}, not {length:.4g}. {cause}")
    return right("With this step, any schedule gives a tour.")


@check
def check_one_copy(load: Callable[[State], Iterable[int]]) -> Feedback:
    """Loads that keep the waits short on one copy, though every trip drives the whole zigzag."""

    def yours(state: State) -> Drive:
        given(ids := load(state))
        if not (ids := list(ids)):
            raise ValueError("the load is empty")
        return Drive(ids, ZIGZAG)

    requests = [(h * L, v) for h in range(PHASES) for v in range(1, CORNERS)]
    schedule = simulate(Instance(polygon(CORNERS), 0, requests), yours)
    longest, trips = schedule.max_flow_time, len(schedule.trips)
    if longest > WAIT_TO_BEAT:
        return wrong(
            f"A request waits {longest:.1f}. You make {trips} trips of {schedule.durations[0]:.2f} "
            f"for {PHASES} phases of {L}. How much longer is a trip that serves two phases?"
        )
    return right(f"{trips} trips serve {PHASES} phases, and nobody waits over {longest:.1f}.")
