"""Notebook 5: its checks on nearly right answers, and the answers to its questions."""

from fractions import Fraction
from itertools import groupby

import networkx as nx
import pytest

import fdp
from fdp.reductions import schedule_to_tour, tour_to_schedule
from fdp_book.chapters.hardness import check_best_copy, check_one_copy, check_speed
from tests.notebook_runs import run_of


def length(schedule, trips):
    return sum(schedule.instance.metric.length(trip.walk) for trip in trips)


def first_copy(schedule):
    return length(schedule, [trip for trip in schedule.trips if trip.walk[1].h == 1])


def neighbours_only(schedule):
    runs = groupby(schedule.trips, lambda trip: trip.walk[1].h)
    return min(length(schedule, trips) for _, trips in runs)


WRONG = [
    (check_speed, 1.2, "on the legs as well"),
    (check_speed, 55 / 56, "above 1"),
    (check_speed, Fraction(11, 10), "take 50.91. That leaves time to spare"),
    (check_speed, Fraction(55, 54), "take 54.98. That leaves time to spare"),
    (check_speed, 57 / 56, "take 55.02. That is longer"),
    (check_speed, 1.02, "a lower speed would do"),
    (check_speed, "56/55", "should be a number"),
    (check_best_copy, lambda s: min(length(s, [t]) for t in s.trips), "shortest single trip"),
    (check_best_copy, lambda s: schedule_to_tour(s)[1] / s.speed, "the time that the tour takes"),
    (check_best_copy, lambda s: round(schedule_to_tour(s)[1], 2), "not 14.928. That is the length"),
    (check_best_copy, lambda s: length(s, s.trips), "the sum over all copies"),
    (check_best_copy, lambda s: length(s, s.trips) / 6, "the average"),
    (check_best_copy, first_copy, "another has a shorter one"),
    (check_best_copy, neighbours_only, "the newest first, you answer"),
    (check_best_copy, lambda s: None, "`return` missing"),
    (check_best_copy, 6, "the function itself"),
    (check_one_copy, lambda state: list(state.waiting)[:5], "30 trips"),
    (check_one_copy, lambda state: [], "the load is empty"),
    (check_one_copy, lambda state: min(state.waiting), "a list of ids"),
    (check_one_copy, lambda state: list(state.waiting.values()), "is no id"),
]


@pytest.mark.parametrize(("check", "answer", "reason"), WRONG, ids=[case[2] for case in WRONG])
def test_a_wrong_answer_is_explained(check, answer, reason):
    feedback = check(answer)
    assert feedback.verdict == "Not yet" and reason in feedback.reason


def test_no_cause_is_named_where_none_is_known():
    assert check_best_copy(lambda schedule: 1).reason.endswith("you answer 1, not 6.")


def test_right_answers_may_take_other_forms():
    assert check_speed(Fraction(56, 55)) and check_speed(1.018) and check_speed(1 + 1 / 55)
    assert check_one_copy(lambda state: state.waiting)


def phase_starts(schedule):
    return [trip.start for trip in schedule.trips if len(trip.requests) > 1]


def test_the_least_speed_that_starts_every_phase_on_time():
    names = run_of("05").names
    on_time = pytest.approx(range(0, 25 * 55, 55))
    for speed, enough in (56 / 55, True), (1.02, True), (57 / 56, False):
        starts = phase_starts(names["follow_tour"](names["without_cycle"], speed))
        assert (starts == on_time) == enough


def test_the_answers_on_more_edges_and_on_poor_tours():
    names = run_of("05").names
    for edge, steps in ("ob", 5), ("bd", 6):
        assert names["shortest_tour"](nx.Graph([*names["without_cycle"].edges, edge]))[0] == steps
    for speed, climbs in (1.2, True), (1.4, False):
        waits = tour_to_schedule(names["copies"], [names["tours"][1.33]], speed).flow_times
        assert (max(waits[-5:]) > max(waits[:5]) + 1e-9) == climbs


@pytest.mark.parametrize("n", [3, 4, 5, 6])
def test_leaving_out_a_leg_in_every_other_phase_stops_the_delay(n):
    """The schedule of Exercise 5.4, on a path. For five vertices it is that of the first answer."""
    day = fdp.hamiltonian_reduction(nx.path_graph(n), 0)
    T = (2 * n + 1) * n

    def policy(state):
        def is_held(request):
            phase = request.release // T + 1
            is_first_leg = request.release % T == n
            return is_first_leg and phase % 2 and phase < n * n and state.now < phase * T + n

        ready = [request for request in state.waiting.values() if not is_held(request)]
        if not ready:
            return None
        inner = [i for i, (_, v) in state.waiting.items() if isinstance(v, int)]
        leg = [i for i, (_, v) in state.waiting.items() if v == ready[0].location]
        return inner if isinstance(ready[0].location, int) else leg

    assert fdp.simulate(day, policy).max_flow_time == T + 2 * n - 2
