"""The game and the exercises of notebook 09."""

from itertools import product

import pytest

import fdp
from fdp.adversaries.tree import ROWS
from fdp_book.chapters.beyond.exercises import check_faster, check_hasty, check_sizes
from fdp_book.chapters.beyond.game import Player, TreeGame, driving, hindsight, phase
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


@pytest.mark.parametrize(
    ("check", "answer", "reason"),
    [
        (check_sizes, [6, 9], "add up to 11"),
        (check_sizes, [3, 4, 4], "Go on: 3 + 4 + 2"),
        (check_sizes, [3, 6], "the two smallest"),
        (check_hasty, [(0, "far")], "exactly two"),
        (check_hasty, [(0, "far"), (0, "far")], "leave together"),
        (check_hasty, [(0, "far"), (30, "far")], "just after"),
        (check_hasty, [(0, "far"), (1, "near")], "not a vertex"),
        (check_faster, fdp.Fifo(), "a phase more than hindsight"),
        (check_faster, Player("HHHAH"), "held too long"),
    ],
)
def test_a_wrong_answer_gets_a_reason(check, answer, reason):
    feedback = check(answer)
    assert feedback.verdict == "Not yet" and reason in feedback.reason
