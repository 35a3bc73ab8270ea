"""The game, the exercises and the sentences of notebook 09."""

import random
from fractions import Fraction
from itertools import pairwise, product

import pytest

import fdp
from fdp.adversaries.tree import ROWS
from fdp.plots.widgets import narration_of
from fdp_book.chapters.beyond import check_faster, check_hasty, check_lengths
from fdp_book.chapters.beyond.game import Player, TreeGame, driving, hindsight, phase
from fdp_book.chapters.beyond.legacy import check_sizes
from fdp_book.chapters.beyond.relay import departures
from tests.notebook_runs import edited, run_of
from tests.panels import press

PLANS = {str(phase(moves)[1]): moves for moves in map("".join, product("HOA", repeat=5))}
"""One string of moves for each way in which a phase can go."""


def test_every_way_to_play_drives_more_than_hindsight_or_holds_a_request_for_3():
    for moves in PLANS.values():
        released, trips = phase(moves)
        assert sorted("".join(load for _, load in trips)) == sorted(released)
        held = max(time - released[load[0]] for time, load in trips)
        assert driving(trips) > driving(hindsight(released)) or held >= 3


@pytest.mark.full
def test_the_picture_of_a_phase_agrees_with_the_duel_and_the_best_score_is_just_above_3():
    adversary, scores = fdp.TreeAdversary(10), {}
    for moves in PLANS.values():
        result = fdp.duel(adversary, Player(moves))
        assert set(result.leanings) == {ROWS["".join(phase(moves)[0])][0]}
        scores[moves] = result.schedule.max_flow_time
    best, prompt = (scores[PLANS[str(phase(moves)[1])]] for moves in ("HHHAH", "HAHHO"))
    assert 3 < min(scores.values()) == best < 3.1 and prompt < 4


def test_a_game_is_played_undone_and_begun_anew():
    game = TreeGame(5)
    hold, oldest, everything, undo, new = game.buttons
    assert undo.disabled and new.disabled
    for button in hold, everything, oldest:  # after that nothing waits, so the phase plays out
        press(button)
    assert game.moves == "HAOHH" and hold.disabled and set(game.scores["HAOHH"].leanings) == {"2"}
    press(undo)
    assert game.moves == "HA" and not hold.disabled
    press(new)
    assert game.moves == ""


def test_random_clicks_keep_the_rules_even_on_disabled_buttons(monkeypatch):
    game = TreeGame(5)
    monkeypatch.setattr(game, "refresh", lambda: None)
    dice = random.Random(0)
    finished = set()
    for button in dice.choices(game.buttons, [4, 4, 4, 2, 1], k=2000):
        before = game.moves
        press(button)
        released, trips = phase(game.moves)
        sent = [name for _, load in trips for name in load]
        assert len(game.moves) <= 5 and len(sent) == len(set(sent))
        assert all(released[name] <= time for time, load in trips for name in load)
        if len(before) == 5 and button in game.buttons[:3]:
            assert game.moves == before
        if len(game.moves) == 5:
            assert sorted(sent) == sorted(released)
            finished.add(game.moves)
    assert len(finished) > 30
    for moves in sorted(finished)[::15]:
        game._picture(moves)
        fdp.validate(game.scores[moves].schedule)
        assert game.scores[moves].schedule.max_flow_time >= 3


def test_saving_shows_a_finished_game_and_leaves_the_readers_alone():
    game = TreeGame(5)
    press(game.buttons[2])
    *_, last = game.saved_pictures()
    assert "You drove 5u" in narration_of(last) and game.moves == "A"


def path_first(state):
    path = [i for i, (_, (_, j)) in state.waiting.items() if j <= 4]
    return path or list(state.waiting)[:1]


@pytest.mark.parametrize(
    ("check", "answer", "reason"),
    [
        (check_sizes, [6, 9], "add up to 11"),
        (check_lengths, [4, 4, 5], "add up to 13"),
        (check_lengths, [], "add up to 0"),
        (check_lengths, [1, 2, 2, 2], "Go on: 1 + 2"),
        (check_lengths, [3, 4], "longer than the limit"),
        (check_lengths, [1, 3, 3], "cannot end there"),
        (check_lengths, [2, 2.001, 2.999], "cannot end there"),
        (check_lengths, 3, "Give a list"),
        (check_lengths, "223", "Give a list"),
        (check_lengths, [2, 2, "3"], "should be a number"),
        (check_lengths, [2, ...], "still the dots"),
        (check_hasty, [(0, "far")], "exactly two"),
        (check_hasty, [(0, "far"), (0, "far")], "leave together"),
        (check_hasty, [(0, "far"), (30, "far")], "sooner"),
        (check_hasty, [(0, "far"), (1 / 3.9 + 1e-5, "far")], "a ratio of 2.89999"),
        (check_hasty, [(0, "far"), (0.1, "o")], "at the depot"),
        (check_hasty, [("far", 0), ("far", 0.1)], "cannot be used"),
        (check_hasty, [(0, "far"), (1, "near")], "not a vertex"),
        (check_faster, fdp.Fifo(), "a phase more than hindsight"),
        (check_faster, Player("HHHAH"), "how long you hold"),
        (check_faster, path_first, "4u a phase more than hindsight"),
        (check_faster, lambda state: None, "stalls"),
        (check_faster, fdp.Fifo, "is a class"),
    ],
)
def test_a_wrong_answer_gets_a_reason(check, answer, reason):
    feedback = check(answer)
    assert feedback.verdict == "Not yet" and reason in feedback.reason


def test_right_answers_may_come_in_any_order_and_type():
    assert check_lengths((3, 2.0, Fraction(2)))
    assert check_hasty([(5.1, "far"), (5, "far")])
    assert check_hasty([(0, "far"), (1 / 3.9 - 1e-5, "far")])  # (30 - x) / (10 + x) = 2.9


def test_the_page_agrees_with_the_library():
    printed = "".join(outcome.printed for outcome in run_of("09").outcomes.values())
    assert "differs" not in printed and printed.count("the library's") == 5


def test_the_captions_of_the_first_sitting_are_true():
    names = run_of("09").names
    assert len(names["busy"].requests) == 60 and names["OPT"].max_flow_time == pytest.approx(4)
    assert all(
        n <= sum(v in trip.walk for trip in names["OPT"].trips) for v, n in names["ours"].items()
    )
    steps = [trials[-1] for trials in names["rush_steps"]]
    assert all(step.end == step.now < step.t + 2 * step.F for step in steps[:3])
    assert steps[4].end == steps[4].t + 2 * steps[4].F and not steps[1].bundle
    assert fdp.optimum(names["twice"], None, progress=False).upper == 4
    assert len(names["twice_steps"][12]) > 5
    assert 1 < max(trials[-1].F for trials in names["twice_steps"]) < 4


@pytest.mark.parametrize(("speed", "grows"), [(1, True), (1.25, False)])
def test_the_windows_level_off_only_with_extra_speed(speed, grows):
    names = run_of("09").names
    schedule = fdp.simulate(names["star"], names["relay"](names["star"]), speed)
    first, *windows = (end - start for start, end in pairwise(departures(schedule)))
    half = len(windows) // 2
    assert first < max(windows)
    assert (max(windows[half:]) > max(windows[:half]) + 1e-9) == grows


def test_the_answers_on_the_guard_are_true():
    names = run_of("09").names

    def wait(policy, forks, C):
        schedule = fdp.simulate(fdp.generators.y_family(forks), names["guarded"](names[policy], C))
        fdp.validate(schedule)
        assert schedule.max_flow_time <= (3 * C + 14.5) * 8
        return schedule.max_flow_time

    assert wait("fifo", 30, 8) > 2 * 30 + 2
    assert wait("fifo", 300, 32) > 2 * wait("fifo", 300, 8)
    assert wait("never", 100, 8) < 2 * 100 + 2


@pytest.mark.full
@pytest.mark.parametrize("vehicles", [1, 2])
def test_a_search_finds_no_day_on_which_the_pages_guard_breaks_its_theorem(vehicles):
    names = run_of("09").names

    class Guard:
        def start(self, state):
            return names["guarded"](names["never"], 1)

    bad = fdp.worst_case(Guard(), vehicles=vehicles, time_limit=None, work_limit=0.5)
    assert 1 < bad.ratio <= 3 + fdp.SlidingBundles.bound(vehicles)


@pytest.mark.full
def test_after_an_edit_the_steppers_and_comparisons_follow_the_code():
    run = edited("09", ("a + b > 3 * (F", "a + b > 0 * (F"), ("F *= 1.05", "F *= 2"))
    assert "are 1, 1, 1. The two shortest" in narration_of(run.figure("9.2").picture_at(step=0))
    assert "differs from the library's MergedBundles" in run.outcome("def planted_day").printed
    assert "differs from the library's Sliding" in run.outcome("[*days, rush, twice]").printed
