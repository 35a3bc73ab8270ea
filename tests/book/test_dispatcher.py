"""The dispatcher's game: no sequence of clicks gets past its rules."""

import contextlib
import random

import networkx as nx
import pytest

import fdp
from fdp.generators import random_tree
from fdp_book.chapters.preliminaries.dispatcher import Dispatcher
from fdp_book.chapters.preliminaries.game import Game, IllegalMove
from fdp_book.shared.stepper import narration_of
from tests.panels import press, skip_pixels

DAY = fdp.Instance(nx.star_graph(2), 0, [(9, 1), (0, 1), (1, 2), (1, 2)], capacity=2)


def random_day(rng):
    orders = [(rng.randrange(15), rng.randrange(1, 5)) for _ in range(rng.randint(1, 6))]
    graph = rng.choice([random_tree(5, rng.randrange(99), real=True), nx.cycle_graph(5)])
    fleet = {"vehicles": rng.randint(1, 3), "capacity": rng.choice([None, 1, 2])}
    return fdp.Instance(graph, 0, orders, **fleet)


def test_random_moves_end_in_a_valid_schedule_that_never_beats_the_optimum():
    rng = random.Random(0)
    for _ in range(60):
        game = Game(random_day(rng))
        moves = [(game.load, v) for v in range(5)] + [(game.wait,), (game.unpack,)]
        moves += [(game.send, vehicle) for vehicle in range(game.day.vehicles)]
        for _ in range(1000):  # most come after the end
            move, *arguments = rng.choice(moves)
            with contextlib.suppress(IllegalMove):
                move(*arguments)
        assert game.over and all(trip.requests for trip in game.trips)
        fdp.validate(game.schedule)
        assert game.schedule.max_flow_time >= fdp.optimum(game.day, None).upper - 1e-9


def test_random_clicks_on_buttons_that_may_be_off_break_nothing():
    rng = random.Random(1)
    panel = Dispatcher(DAY.replace(vehicles=2))
    blank = bytes(panel.image.value)
    panel.draw = lambda: blank  # drawing would take all the time
    buttons = [button for button in panel.controls if button is not panel.again]
    for _ in range(10):
        for _ in range(300):
            press(rng.choice(buttons))
        assert panel.game.over and panel.schedule.max_flow_time >= 1
        press(panel.again)


def test_a_game_that_breaks_a_rule_gets_no_score():
    game = Game(DAY.replace(requests=[(0, 1)] * 3))
    game.bag = [0, 1, 2]
    game.send(0)
    with pytest.raises(ValueError, match="over the capacity"):
        _ = game.schedule


def test_a_dispatched_day_ends_beside_the_optimum_and_illegal_clicks_are_explained(monkeypatch):
    skip_pixels(monkeypatch)
    panel = Dispatcher(DAY)
    assert panel.houses[2].disabled and panel.send[0].disabled
    press(panel.wait)
    for v in 2, 1, 2:
        press(panel.houses[v])
    assert panel.houses[2].disabled and "The bag is full." in panel.narration.value
    for _ in range(2):
        press(panel.send[0])
    assert "empty bag" in panel.narration.value
    assert panel.game.now == 5, "the clock runs on until the vehicle is back from both trips"
    for v in 2, 1:
        press(panel.houses[v])
        press(panel.send[0])
    assert panel.schedule.flow_times == [1, 4, 1, 5] and panel.wait.disabled
    assert "2.50 times the optimum" in panel.narration.value
    press(panel.again)
    assert (panel.game.now, panel.game.trips, panel.again.disabled) == (0, [], True)


def test_the_saved_page_has_a_game_played_on_another_day():
    panel = Dispatcher(DAY, example=DAY.replace(requests=[(3, 2)]))
    during, after = map(narration_of, panel.saved_pictures())
    assert during.startswith("Time 3. The bag goes to 2.") and "Nobody could have" in after
    assert panel.game.trips == []


def test_the_dispatcher_is_not_shown_the_future():
    days = [DAY.replace(requests=[(0, 2), *later]) for later in ([], [(1, 1), (90, 2)])]
    assert len({(bytes(p.image.value), p.narration.value) for p in map(Dispatcher, days)}) == 1
