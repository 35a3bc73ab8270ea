"""The editor and the dispatcher, worked by their own buttons."""

import networkx as nx
import pytest

import fdp
from fdp.generators import random_tree, town
from fdp_book.chapters.preliminaries.dispatcher import Dispatcher
from fdp_book.shared.editor import MAX_ORDERS, Editor, source_of
from tests.panels import press
from tests.pictures import is_drawn

DAY = fdp.Instance(nx.path_graph(3), 0, [(0.5, 2)])
FIFO = {"Fifo": lambda day, F: fdp.simulate(day, fdp.Fifo())}


def test_a_click_places_an_order_and_the_policy_is_told_the_new_optimum():
    told = []

    def run(day, F):
        told.append(F)
        return fdp.simulate(day, fdp.TreeBundles(F))

    editor = Editor(DAY, {"TreeBundles": run}, times=[1])
    editor.time.value = 1
    press(editor.houses[2])
    assert editor.instance.requests == [(0.5, 2), (1, 2)]
    assert told == [2, 2.5] and "(1, 2)" in editor.listing.value
    editor.time.value = 0.5  # the slider reaches the orders that the day began with
    press(editor.houses[2])
    assert editor.instance.requests == [(1, 2)]
    press(editor.clear)
    assert editor.clear.disabled and len(told) == 3 and is_drawn(editor.image.value)
    press(editor.reset)
    assert editor.instance.requests == DAY.requests == [(0.5, 2)] and editor.reset.disabled


def test_a_full_day_says_so():
    editor = Editor(DAY.replace(requests=[(0, 2)] * MAX_ORDERS), FIFO)
    press(editor.houses[1])
    assert len(editor.instance.requests) == MAX_ORDERS
    assert "No room" in editor.picture().get_suptitle()


@pytest.mark.parametrize(
    ("day", "runs", "cause"),
    [
        (DAY, {}, "at least one"),
        (DAY.replace(requests=[(0, 1)] * 13), FIFO, "at most 12 orders"),
        (fdp.Instance(nx.path_graph(99), 0, []), FIFO, "at most 30 vertices"),
    ],
)
def test_what_cannot_be_edited_is_refused(day, runs, cause):
    with pytest.raises(ValueError, match=cause):
        Editor(day, runs)


@pytest.mark.parametrize(
    "day",
    [
        fdp.Instance(random_tree(9, real=True), 0, [(0.1, 8), (2, 3)], vehicles=2),
        fdp.Instance(nx.Graph([("o", "it's <b>")]), "o", [(1, "it's <b>")], capacity=1),
        town(5),
        town(5, streets=3),
    ],
)
def test_the_code_rebuilds_the_day(day):
    exec(source_of(day), names := {})
    again, places = names["day"], list(day.metric.depth)
    assert (again.requests, again.depot) == (day.requests, day.depot)
    assert (again.vehicles, again.capacity) == (day.vehicles, day.capacity)
    assert again.metric.matrix(places) == pytest.approx(day.metric.matrix(places))


def test_a_dispatched_day_is_a_valid_schedule_and_ends_beside_the_optimum():
    day = fdp.Instance(nx.star_graph(2), 0, [(9, 1), (0, 1), (1, 2), (1, 2)], capacity=2)
    game = Dispatcher(day)
    assert game.houses[2].disabled and game.send[0].disabled
    press(game.wait)
    for v in 2, 1:
        press(game.houses[v])
    assert game.houses[2].disabled, "the bag is full"
    press(game.send[0])
    assert game.now == 5, "the clock runs on until the vehicle is back from both trips"
    for v in 2, 1:
        press(game.houses[v])
        press(game.send[0])
    fdp.validate(game.schedule)
    assert game.schedule.flow_times == [1, 4, 1, 5] and game.wait.disabled
    assert "2.50 times the exact optimum" in game.picture().get_suptitle()
    press(game.again)
    assert (game.now, game.trips, game.again.disabled) == (0, [], True)


def test_the_dispatcher_is_not_shown_the_future():
    days = [DAY.replace(requests=[(0, 2), *later]) for later in ([], [(1, 1), (90, 2)])]
    assert len({bytes(Dispatcher(day).image.value) for day in days}) == 1
