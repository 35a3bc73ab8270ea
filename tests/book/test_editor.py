"""The editor, worked by its own buttons."""

import networkx as nx
import pytest

import fdp
from fdp.generators import random_tree, town
from fdp_book.shared import editor as editor_module
from fdp_book.shared import kept_days
from fdp_book.shared.editor import MAX_ORDERS, Editor, source_of
from tests.limits import file_size_limit
from tests.panels import press, skip_pixels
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


def test_an_order_can_be_moved_past_another_and_to_another_vertex_and_removed(monkeypatch):
    skip_pixels(monkeypatch)
    editor = Editor(DAY.replace(requests=[(0, 2), (2, 1)]), FIFO, times=[0, 2, 4])
    editor.order.value = 1
    assert editor.time.value == 2 and editor.instance.requests == [(0, 2), (2, 1)]
    editor.order.value = 0
    editor.time.value = 4
    assert editor.instance.requests == [(2, 1), (4, 2)]
    assert editor.order.label == "request 1 to 2, at 4"
    press(editor.houses[1])
    assert editor.instance.requests == [(2, 1), (4, 1)]
    for _ in range(2):  # a double click
        press(editor.remove)
    assert editor.instance.requests == [(2, 1)] and editor.order.label == "a new one"


@pytest.fixture
def restart(monkeypatch, tmp_path):
    """A reader sits at a kernel in an empty folder. The function restarts that kernel."""
    skip_pixels(monkeypatch)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(editor_module, "has_reader", lambda: True)
    monkeypatch.setattr(kept_days, "_REMEMBERED", {})
    return kept_days._REMEMBERED.clear


def test_a_readers_day_survives_run_all_unless_the_code_starts_from_another(restart, tmp_path):
    press(Editor(DAY, FIFO, times=[0]).houses[1])
    again = Editor(DAY.replace(), FIFO)
    assert again.instance.requests == [(0, 1), (0.5, 2)]
    assert "as you left it" in again.narration.value
    assert Editor(DAY.replace(vehicles=2), FIFO).instance.requests == DAY.requests
    restart()
    assert Editor(DAY, FIFO).instance.requests == DAY.requests and not any(tmp_path.iterdir())


def test_a_kept_day_survives_a_restart_and_no_file_is_overwritten(restart, tmp_path):
    editor = Editor(DAY, FIFO)
    for button in editor.houses[1], editor.keep, editor.keep, editor.houses[2], editor.keep:
        press(button)
    first, second = sorted(tmp_path.iterdir())
    assert len(fdp.load(first).requests) == 2 and second.name in editor.narration.value
    restart()
    assert Editor(DAY, FIFO).instance.requests == [(0, 1), (0, 2), (0.5, 2)]
    second.write_text("my notes", encoding="utf-8")
    editor = Editor(DAY, FIFO)
    assert editor.instance.requests == DAY.requests and "cannot be used" in editor.narration.value
    press(editor.clear)
    press(editor.keep)
    assert second.read_text(encoding="utf-8") == "my notes" and len(list(tmp_path.iterdir())) == 3


def test_on_a_full_disk_the_editor_says_that_the_day_is_not_kept(restart, tmp_path):
    editor = Editor(DAY, FIFO)
    press(editor.houses[1])
    with file_size_limit(64):
        press(editor.keep)
    assert "was not kept" in editor.narration.value and not editor.keep.disabled
    assert not any(tmp_path.iterdir())


def test_a_full_day_says_so():
    editor = Editor(DAY.replace(requests=[(0, 2)] * MAX_ORDERS), FIFO)
    press(editor.houses[1])
    assert len(editor.instance.requests) == MAX_ORDERS
    assert "No room" in editor.narration.value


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
