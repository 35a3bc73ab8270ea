"""Wrong answers to the exercises of notebook 5 get a reason that helps."""

import pytest

from fdp.reductions import schedule_to_tour
from fdp_book.chapters.hardness.exercises import check_best_copy, check_one_copy, check_speed


def first_copy(schedule):
    length = schedule.instance.metric.length
    return sum(length(trip.walk) for trip in schedule.trips if trip.walk[1].h == 1)


@pytest.mark.parametrize(
    ("check", "answer", "reason"),
    [
        (check_speed, 1.2, "on the legs as well"),
        (check_speed, 55 / 56, "above 1"),
        (check_speed, 1.1, "take 50.91"),
        (check_best_copy, lambda s: min(s.durations), "all the trips in that copy"),
        (check_best_copy, lambda s: schedule_to_tour(s)[1] / s.speed, "the time it takes"),
        (check_best_copy, first_copy, "the least of the sums"),
        (check_one_copy, lambda state: list(state.waiting)[:5], "30 trips"),
        (check_one_copy, lambda state: [], "the load is empty"),
    ],
)
def test_a_wrong_answer_is_explained(check, answer, reason):
    feedback = check(answer)
    assert feedback.verdict == "Not yet" and reason in feedback.reason


def test_an_unwritten_function_is_not_called_wrong():
    for check in check_best_copy, check_one_copy:
        assert check(lambda _: ...).verdict == "Not tried yet"
