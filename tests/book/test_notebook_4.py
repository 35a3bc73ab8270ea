"""Notebook 4: what it says of its days and panels, and its checks."""

import math
from fractions import Fraction

import pytest

import fdp
from fdp.speeding import Window
from fdp_book.chapters.speeding import (
    check_best_cut,
    check_gamma,
    check_promise,
    compare_with_library,
)
from fdp_book.chapters.speeding.experiments import F, busy_day
from fdp_book.shared.stepper import narration_of
from tests.notebook_runs import edited, run_of


def page():
    return run_of("04").names


@pytest.mark.full
def test_the_schedule_that_stands_for_the_optimum_is_optimal():
    assert page()["best"].max_flow_time == page()["F"]


def test_the_answers_on_shorter_pieces():
    stepper = run_of("04").figure("4.3")
    F = page()["F"]
    assert "4 pieces, and 4 vehicles are enough" in narration_of(
        stepper.picture_at(step=7, limit=2 * F)
    )
    assert "8 pieces, and 4 vehicles are too few" in narration_of(
        stepper.picture_at(step=7, limit=F)
    )


def test_the_waits_seen_climb_as_the_speed_falls_and_keep_their_bounds():
    for ax in run_of("04").figure("4.4").axes:
        bounds, seen = (list(line.get_ydata()) for line in ax.lines)
        assert seen == sorted(seen, reverse=True) and seen[0] > 4 * seen[-1]
        assert all(wait <= bound for wait, bound in zip(seen, bounds, strict=True))


def batches(epsilon=2, k=8, share_of_speed=1):
    """A run of the panel, and by how much each piece leaves late."""
    day = busy_day(k, None, minutes=200)
    policy = fdp.TourBatches(F, epsilon)
    schedule = fdp.simulate(day, policy, share_of_speed * policy.required_speed(day))
    starts = {n: trip.start for trip in schedule.trips for n in trip.requests}
    windows = [record for record in schedule.log if isinstance(record, Window)]
    return schedule, [starts[piece[0]] - end for _, end, _, pieces in windows for piece in pieces]


def vehicles_used(schedule):
    return len({trip.vehicle for trip in schedule.trips})


def test_the_answers_on_too_little_speed():
    first, _ = batches()
    assert vehicles_used(first) <= 4
    wider, _ = batches(epsilon=1)
    assert wider.max_flow_time / first.max_flow_time == pytest.approx(2, rel=0.15)
    slow, delays = batches(share_of_speed=0.5)
    assert not any(delays) and vehicles_used(slow) > vehicles_used(first)
    _, delays = batches(k=2, share_of_speed=0.1)
    assert delays[0] == 0 and delays[-1] > F


def test_the_answers_on_a_single_order():
    day = page()["start"].replace(vehicles=2, requests=[(0, "E")])
    optimum = day.metric.depth["E"]
    ratios = [run(day, optimum).max_flow_time / optimum for run in page()["contestants"].values()]
    assert ratios == pytest.approx([7 / 3, 1 / 3])


@pytest.mark.full
def test_the_comparison_with_the_library_can_fail():
    def with_wider_windows(F, epsilon, alpha):
        return page()["tour_batches"](2 * F, epsilon, alpha)

    assert "On 9 of 9" in compare_with_library(with_wider_windows)


@pytest.mark.full
def test_with_other_settings_the_page_runs_on_and_keeps_its_bound():
    run = edited("04", ("alpha = 1\nepsilon = 2", "alpha = 1.5\nepsilon = 0.5"))
    assert run.names["run"].max_flow_time <= 2 * run.names["gamma"] * run.names["F"]


def test_the_promise_is_the_library_s_bound():
    day = busy_day(2, None, minutes=20)
    policy = fdp.TourBatches(F, epsilon=2.5)
    assert policy.required_speed(day) == 4
    promise = policy.bound(day) * F
    assert check_promise(promise) and check_promise(Fraction(promise))
    assert not any(check_promise(promise + slip) for slip in (-0.5, -0.001, 0.001, 0.5))


def equal_counts(along, k):
    ids = list(along)
    size = math.ceil(len(along) / k)
    return [ids[n : n + size] for n in range(0, len(ids), size)]


def least_limit(limits_of):
    """A cut that tries only some limits."""

    def best_cut(along, k):
        cuts = (page()["cut"](along, limit) for limit in limits_of(along))
        return next(pieces for pieces in cuts if len(pieces) <= k)

    return best_cut


def from_the_first(along):
    return [distance - min(along.values()) for distance in along.values()]


def a_kth_of_the_tour(along, k):
    return page()["cut"](along, (max(along.values()) - min(along.values())) / k)


WRONG = [
    (check_promise, 40, "one window"),
    (check_promise, 4, "the ratio"),
    (check_promise, 48, "for one vehicle"),
    (check_promise, 66.7, "minus α"),
    (check_promise, 40.3, "Find α first"),
    (check_promise, "80", "should be a number"),
    (check_gamma, lambda a, e: (2 * a + 2) / e, "no time for a rest"),
    (check_gamma, lambda a, e: (2 * a + 2) / e + 1, "also has a larger limit"),
    (check_gamma, lambda a, e: (2 * a + 3) / e, "Speed does not shorten the rest"),
    (check_gamma, lambda a, e: (3 * a + 2) / e, "solve for γ"),
    (check_gamma, lambda a, e: (3 * a + 2 + e) / e + 1e-4, "a smaller γ will do"),
    (check_gamma, lambda a, e: round((3 * a + 2 + e) / e, 2), "α = 1.37"),
    (check_gamma, lambda a, e: None, "`return` missing"),
    (check_best_cut, equal_counts, "that of [[0, 1, 2], [3]] runs only 2"),
    (check_best_cut, a_kth_of_the_tour, "runs only"),
    (check_best_cut, least_limit(lambda along: range(200)), "runs only"),
    (check_best_cut, least_limit(from_the_first), "runs only"),
    (check_best_cut, lambda along, k: [[i] for i in along], "more than there are vehicles"),
    (check_best_cut, lambda along, k: [[0]], "each request once"),
    (check_best_cut, lambda along, k: list(along), "a list of pieces"),
    (check_best_cut, lambda along, k: 2.0, "a list of pieces"),
]


@pytest.mark.parametrize(("check", "answer", "reason"), WRONG, ids=[case[2] for case in WRONG])
def test_a_wrong_answer_is_told_why(check, answer, reason):
    feedback = check(answer)
    assert feedback.verdict == "Not yet" and reason in feedback.reason, feedback
