import random

import pytest

import fdp
from fdp.plots.widgets import narration_of
from fdp_book.chapters.adversaries.game import MOVES, Game, story
from fdp_book.shared.guesser import Guesser
from tests import panels


def press(game, *names):
    for name in names:
        next(button for button in game.controls if button.description == name).click()
    assert game.message.value == ""
    return bytes(game.image.value)


@pytest.mark.parametrize("adversary", [fdp.PlanarAdversary(2), fdp.CapacityAdversary(2)], ids=repr)
def test_each_move_has_a_picture_of_its_own_and_can_be_undone(adversary):
    game = Game(adversary)
    pictures = [press(game)]
    for move in MOVES:
        pictures.append(press(game, move))
        assert press(game, "undo") == pictures[0]
    assert len(set(pictures)) == 4


def test_the_adversary_answers_each_guess_until_the_game_is_over():
    game = Game(fdp.PlanarAdversary(2))
    start = press(game, "undo")
    end = press(game, "bet right", "bet left")
    assert (game.result.leanings, game.result.phase_waits) == ("LR", [17.5, 19.5])
    assert press(game, "bet right") == end
    assert press(game, "reset") == start


@pytest.mark.parametrize("adversary", [fdp.PlanarAdversary(2), fdp.CapacityAdversary(3)], ids=repr)
def test_random_clicks_keep_the_rules_even_on_disabled_buttons(adversary, monkeypatch):
    game = Game(adversary)
    monkeypatch.setattr(game, "refresh", lambda: None)
    finished = 0
    for button in random.Random(0).choices(game.controls, [4, 4, 2, 2, 1], k=150):
        before, was_disabled = game.moves, button.disabled
        panels.press(button)
        assert (game.moves == before) == was_disabled and len(game.moves) <= adversary.p
        over = len(game.moves) == adversary.p
        assert [control.disabled for control in game.controls[:3]] == [over] * 3
        if over and game.moves != before:
            finished += 1
            fdp.validate(game.result.schedule)
            assert game.result.schedule.max_flow_time >= adversary.forced_flow()
    assert finished > 10


def test_saving_shows_a_finished_game_and_leaves_the_readers_alone():
    game = Game(fdp.CapacityAdversary(7))
    press(game, "wait and see")
    (figure,) = game.saved_pictures()
    assert "Game over" in narration_of(figure) and game.moves == "?"


def test_a_game_too_large_to_draw_is_refused():
    with pytest.raises(ValueError, match="past the limit of 20"):
        Game(fdp.PlanarAdversary(21))


@pytest.mark.parametrize(
    ("moves", "leanings", "said", "unsaid"),
    [
        ("L", None, "guessed left-leaned, but the phase is right-leaned", "Game over"),
        ("LR", None, "2 of extra driving, which delays the next phase", "Game over"),
        ("LRL", None, "Game over: your longest wait is 14, the offline schedule's 10", "next"),
        ("?", None, "You waited", "guessed"),
        ("?L", None, "so far behind", "guessed"),
        ("LL?", None, "You waited", "next"),
        ("R", "RLL", "guessed correctly that the phase is right-leaned", "extra"),
    ],
)
def test_the_story_is_true_after_each_kind_of_move(moves, leanings, said, unsaid):
    adversary = fdp.CapacityAdversary(3, leanings=leanings)
    text = story(fdp.duel(adversary, Guesser(adversary, moves.ljust(3, "L"))), moves)
    assert said in text and unsaid not in text
