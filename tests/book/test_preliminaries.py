"""Notebook 1: its checks on nearly right answers, the edits that it invites, and its answers."""

import math
import re
from fractions import Fraction

import networkx as nx
import pytest

import fdp
from fdp_book.chapters.preliminaries import (
    check_bad_day,
    check_growth,
    check_one_house,
    check_trips,
    step_through_stages,
    surprise_day,
)
from fdp_book.chapters.preliminaries.exercises import best_for_two
from fdp_book.shared.stepper import narration_of
from tests.notebook_runs import edited, run_of

ROAD = fdp.Instance(nx.path_graph(3), 0, [(0, 2), (1, 2)])
WALK = [0, 1, 2, 1, 0]
BEST = fdp.Trip(0, 1, WALK, [0, 1])


def waits_until(time):
    return lambda state: fdp.Wait(time) if state.now < time else list(state.waiting)


def dawdles_with_a_late_order(state):
    due = 0.73 if state.now < 50 else 102
    return waits_until(due)(state)


def second_order_at(time):
    return fdp.Instance(nx.path_graph(2), 0, [(0, 1), (time, 1)])


WRONG = [
    (check_trips, (ROAD, [BEST._replace(start=0)]), "before the release of request 1"),
    (check_trips, (ROAD, [BEST._replace(start=1.00001)]), "waits 3.00001, of which 1.00001"),
    (check_trips, (ROAD, [(0, 0, WALK, [0]), (0, 4, WALK, [1])]), "waits 5, of which 3"),
    (check_trips, (ROAD, BEST), "in square brackets"),
    (check_trips, (ROAD, [(1, WALK, [0, 1])]), "Write each trip as fdp.Trip"),
    (check_trips, (ROAD, [BEST._replace(requests=0)]), "both lists"),
    (check_trips, (ROAD, [BEST._replace(start="1")]), "start should be a number"),
    (check_trips, (ROAD, [BEST._replace(walk=[0, "x", 0])]), "no edge joins"),
    (check_trips, (ROAD, [BEST._replace(requests=[0, 2])]), "does not have"),
    (check_trips, (ROAD, [BEST, ...]), "still the dots"),
    (check_trips, (ROAD, []), "never served"),
    (check_bad_day, (ROAD,), "TakeAll waits 5 and the optimum 3"),
    (check_bad_day, (second_order_at(0.1429),), "a ratio of 2.4999"),
    (check_bad_day, (ROAD.replace(requests=[]),), "Place some orders"),
    (check_bad_day, ([(0, "b")],), "editor.instance"),
    (check_one_house, (fdp.TakeAll(),), "a moment after 0, your vehicle leaves at 0 and at 2"),
    (check_one_house, (waits_until(0.7),), "a ratio of 1.7647"),
    (check_one_house, (waits_until(0.7501),), "leaves at 0.7501 and the ratio is 1.7501"),
    (check_one_house, (dawdles_with_a_late_order,), "second order at 100"),
    (check_one_house, (lambda state: None,), "`return` missing"),
    (check_one_house, (lambda state: [7],), "your policy at time 0"),
    (check_one_house, (0.73,), "0.73 is no policy"),
    (check_growth, (2,), "in all 8.00. A slightly larger g"),
    (check_growth, (4,), "A slightly smaller g"),
    (check_growth, (math.e,), "That is close"),
    (check_growth, (2.74,), "two decimals. A slightly smaller"),
    (check_growth, (1,), "above 1"),
    (check_growth, ("2.73",), "should be a number"),
]


@pytest.mark.parametrize(("check", "answer", "reason"), WRONG, ids=[case[2] for case in WRONG])
def test_a_wrong_answer_is_explained(check, answer, reason):
    feedback = check(*answer)
    assert feedback.verdict == "Not yet" and reason in feedback.reason


def test_right_answers_may_take_other_forms():
    assert check_trips(ROAD, [tuple(BEST)]) and check_trips(ROAD, fdp.Schedule(ROAD, [BEST]))
    assert check_bad_day(second_order_at(1 / 7))
    assert check_growth(2.73) and check_growth(2.732) and check_growth(Fraction(273, 100))


@pytest.mark.parametrize("time", [0.7142, 0.7143, 0.72, math.sqrt(3) - 1, 0.75, 0.7501])
def test_the_check_at_one_house_finds_the_exact_ratio_of_a_patient_policy(time):
    exact = max(1 + time, 3 / (1 + time))
    feedback = check_one_house(waits_until(time))
    stated = re.search(r"ratio (?:seen is|is|of) (\d\.\d+)", feedback.reason)[1]
    assert bool(feedback) == (exact <= 1.75) and float(stated) == pytest.approx(exact, abs=5e-5)


@pytest.mark.parametrize("gap", [0, 0.4, 1, 1.3, 2, 3.5])
def test_the_formula_for_the_optimum_at_one_house(gap):
    assert fdp.optimum(second_order_at(gap), None).upper == pytest.approx(best_for_two(gap))


@pytest.mark.full
def test_visiting_a_first_lowers_the_longest_wait():
    old = '"s", "b", "s", "a", "s", "o"], requests=[0, 1]'
    run = edited("01", (old, '"s", "a", "s", "b", "s", "o"], requests=[0, 1]'))
    assert run.names["ours"].max_flow_time == run.names["best"].upper == 8


UPDATES = ["D += 3 * beta * F", "F = max(2 * F, farthest)"]
NEXT_LINE = "\n" + 12 * " "


@pytest.mark.full
def test_the_delay_with_the_new_guess_is_more_than_twice_as_large():
    run = edited("01", (NEXT_LINE.join(UPDATES), NEXT_LINE.join(reversed(UPDATES))))
    assert [stage.delay for stage in run.names["original"].log] == [0, 18, 54]
    assert [stage.delay for stage in run.names["guessing"].log] == [18, 54, 126]
    assert "in 0 of 30 seeded runs" in run.outcome("def random_day").printed


@pytest.mark.full
def test_without_the_delay_the_longest_wait_is_much_shorter():
    names = edited("01", ("3 * beta * F", "0")).names
    assert names["guessing"].max_flow_time < names["original"].max_flow_time / 3
    stepper = step_through_stages(names["guessing"], names["patient"], beta=2)
    assert narration_of(stepper.picture_at(step=2)).endswith("D grows by 0.")


def test_the_answers_on_the_editor():
    names = run_of("01").names
    day = names["editor"].instance
    ratios = names["ratios"]
    together = ratios(day.replace(requests=[(0, v) for v in "abcd"]))
    assert together["TakeAll"] < 1.3 and together["Fifo"] > 1.7
    alone = {v: ratios(day.replace(requests=[(0, v)]))["patient(2)"] for v in "stabcde"}
    assert max(alone, key=alone.get) == "s" and alone["s"] == 5 / 3
    assert "no ratio" in ratios(day.replace(requests=[]))


def test_the_answer_on_the_game():
    """Hindsight opens as the answer says, and so does better than the 25 of the hasty opening."""
    day = surprise_day(run_of("01").names["suburb"])
    best = fdp.optimum(day, None)
    loads = [
        sorted(day.requests[i].location for i in trip.requests) for trip in best.schedule.trips
    ]
    assert best.upper < 25 and ["c", "d"] in loads and ["a", "b"] in loads


def waits_on_the_busy_day(policy, vehicles, capacity=3, speed=1):
    """The longest wait, and the mean times at the depot and on the way."""
    day = fdp.generators.town(60, vehicles=vehicles, capacity=capacity)
    schedule = fdp.simulate(day, policy, speed)
    grey = sum(t.start - day.requests[i].release for t in schedule.trips for i in t.requests)
    return schedule.max_flow_time, grey / 60, (sum(schedule.flow_times) - grey) / 60


def test_the_answers_on_the_busy_day():
    slow, fast = (waits_on_the_busy_day(fdp.Fifo(), 2, speed=speed) for speed in (1, 1.25))
    assert fast[0] < 0.65 * slow[0]
    small, large = (waits_on_the_busy_day(fdp.TakeAll(), 1, capacity) for capacity in (1, 8))
    assert large[1] < small[1] / 2 and large[2] > 2 * small[2]
    six, fast = (waits_on_the_busy_day(fdp.TakeAll(), 6, speed=speed) for speed in (1, 2))
    assert six[1] < six[2] / 10 and fast[0] / six[0] == pytest.approx(0.5, abs=0.07)
    assert waits_on_the_busy_day(fdp.TakeAll(), 60)[0] > 0.85 * six[0]
