"""Notebook 2: what it says of its days, a careless edit, and its checks."""

from itertools import product

import pytest

import fdp
from fdp import Request, generators, trees
from fdp_book.chapters.one_vehicle import check_dearer, check_long_wait, check_round
from fdp_book.chapters.one_vehicle.bundles import planted_day, plot_backlog
from fdp_book.chapters.one_vehicle.forks import GOOD_WAIT, twins, twins_together
from fdp_book.shared.stepper import narration_of
from tests.notebook_runs import edited, run_of

ROADS = [("o", "s", 1), ("s", "x", 7), ("s", "y", 6)]
THREE = [(10, "x"), (26, "y"), (39, "z")]


def page():
    return run_of("02").names


def test_the_good_schedule_on_the_forks():
    schedule = twins_together(generators.y_family(30))
    fdp.validate(schedule)
    assert schedule.max_flow_time == GOOD_WAIT


def test_take_all_makes_about_the_root_of_6n_loads():
    schedule = fdp.simulate(generators.y_family(600), fdp.TakeAll())
    assert schedule.max_flow_time == pytest.approx(2 * 60, rel=0.1)


def test_nearest_side_keeps_twins_together():
    forks = generators.y_family(50)
    found = trees.bundles(forks, GOOD_WAIT)
    assert all(any({*pair} <= each.stops.keys() for each in found) for pair in twins(forks))


def test_the_schedule_that_stands_for_the_optimum_is_optimal():
    best = page()["best"]
    assert best.max_flow_time == fdp.optimum(best.instance, time_limit=None).upper


def test_the_answers_on_flips_and_markers():
    run = run_of("02")
    flips = run.figure("2.6")
    assert "1 more than" in narration_of(flips.picture_at(**{"w@36": True}))
    assert "No split costs less" in narration_of(flips.picture_at(**{"w@36": True, "x@39": True}))
    assert "z@18 z@48. Each is on" in narration_of(run.figure("2.12").picture_at(edge="z"))


def test_the_answers_on_a_wrong_f():
    def backlog(F, requests=100):
        return max(plot_backlog(planted_day(1, requests), F).axes[0].lines[0].get_ydata())

    def wait(F):
        return fdp.simulate(planted_day(0.25, 100), fdp.TreeBundles(F)).max_flow_time

    assert backlog(48) < backlog(12) < 5
    assert 10 < backlog(2) < backlog(2, 400)
    assert wait(2) < wait(12)


@pytest.mark.full
def test_with_a_careless_split_the_page_runs_on_and_says_what_happened():
    run = edited("02", ("return v in earlier\n", "return True\n"))
    assert "the right subtree. The code above sends it left" in narration_of(
        run.figure("2.5").picture_at(step=2)
    )
    assert "is not the library's" in run.outcome("print(compare_with_library").printed
    assert "Two of them share a trip" in narration_of(run.figure("2.12").picture_at(edge="q"))


def test_the_round_s_answer_is_exact():
    forks = generators.y_family(20)
    orders = [r.location for r in forks.requests if 36 <= r.release < 54]
    length = 2 * trees.mst(forks.metric, orders)
    assert check_round(length)
    assert not any(check_round(length + slip) for slip in (-1, -0.001, 0.001, 1))


def dearer(*intervals):
    return check_dearer(list(intervals), page()["nearest_customer"], page()["tree"])


def test_the_rule_is_called_dearer_just_when_nearest_side_beats_it():
    code = page()
    tree = code["tree"]
    verdicts = set()
    for places in product(tree.parent, repeat=3):
        before, middle, after = ({Request(0, v)} for v in places)
        splits = (code[rule] for rule in ("nearest_side", "nearest_customer"))
        least, paid = (
            code["mst"](tree, before | left) + code["mst"](tree, right | after)
            for left, right in (split(tree, before, middle, after) for split in splits)
        )
        assert bool(dearer(*([v] for v in places))) == (paid > least)
        verdicts.add(paid > least)
    assert verdicts == {True, False}


def long_wait(*orders, z=7):
    return check_long_wait(list(orders), 10, [*ROADS, ("o", "z", z)])


WRONG = {
    "That is the mst": lambda: check_round(10),
    "six orders": lambda: check_round(7),
    "should be a number": lambda: check_round("20"),
    "No split costs less": lambda: dearer(["w"], ["x"], ["y"]),
    "`middle` has 'k'": lambda: dearer(["w"], ["k"], ["y"]),
    "`after` should be a list of one or more": lambda: dearer(["w"], ["x"], []),
    "still the dots": lambda: dearer(["w"], ..., ...),
    "list of pairs": lambda: check_long_wait(10, 10, ROADS),
    "'k'": lambda: long_wait((10, "k")),
    "one vehicle": lambda: check_long_wait(fdp.Instance(ROADS, "o", [], vehicles=2), 10),
    "Three are enough": lambda: long_wait(*[(10, "x")] * 13),
    "is 10.0001, which is more": lambda: check_long_wait([(0, "x")], 10, [("o", "x", 10.0001)]),
    "does not wait": lambda: long_wait((10, "o")),
    "goes right": lambda: long_wait((10, "x")),
    "round longer": lambda: long_wait((10, "x"), (26, "y")),
    "longest wait is 7 F": lambda: long_wait(*THREE, z=5),
}


@pytest.mark.parametrize("reason", WRONG)
def test_a_wrong_answer_is_told_why(reason):
    feedback = WRONG[reason]()
    assert feedback.verdict == "Not yet" and reason in feedback.reason, feedback


def test_a_wait_just_above_7f_is_enough():
    assert long_wait(*THREE, z=5.001)
