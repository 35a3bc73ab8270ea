"""Steppers, captions and the feedback of exercises."""

from base64 import b64encode
from fractions import Fraction
from types import SimpleNamespace

import pytest

from fdp.plots import subplots, widgets
from fdp.plots.widgets import Panel, choice, switch
from fdp_book.shared import captions
from fdp_book.shared.captions import positions_of, show, watching
from fdp_book.shared.feedback import a_number, check, check_parts, right, told_apart, wrong
from fdp_book.shared.stepper import Stepper, narrate, narration_of
from tests.pictures import pixels


def test_a_stepper_stops_at_its_ends_and_passes_its_controls_on():
    drawn = []

    def draw(step, flip):
        drawn.append((step, flip))
        return narrate(subplots()[0], f"step {step}")

    stepper = Stepper(draw, 3, flip=switch())
    assert stepper.back.disabled
    for _ in range(4):
        stepper.next.click()
    assert stepper.next.disabled and not stepper.back.disabled
    stepper.controls[-1].value = True
    stepper.back.click()
    assert drawn == [(0, False), (1, False), (2, False), (2, True), (1, True)]


@pytest.fixture
def outputs(monkeypatch):
    """The data and the metadata of what `show` displays."""
    found = []
    monkeypatch.setattr(captions, "display", lambda data, **rest: found.append((data, rest)))
    return found


def numbered(step, flip=False):
    return narrate(subplots(size=(1, 1 + step))[0], f"<{step}>")


def test_a_saved_stepper_is_a_strip_with_its_narration_as_text(outputs):
    show(Stepper(numbered, 5, start=1, strip=(0, 3, 9)), "What to see.", "Axes", number="2.3")
    about = [rest["metadata"]["fdp"] for _, rest in outputs]
    assert [one["role"] for one in about] == ["narration", "picture"] * 3 + ["caption"]
    assert {one["number"] for one in about} == {"2.3"}
    assert [one["narration"] for one in about[1::2]] == [f"Step {n}. <{n}>" for n in (0, 3, 4)]
    assert [len(pixels(data["image/png"])) for data, _ in outputs[1::2]] == [100, 400, 500]
    assert "&lt;0&gt;" in outputs[0][0]["text/html"]
    assert outputs[-1][0]["text/markdown"] == "**Figure 2.3.** What to see."


def test_a_reader_gets_the_live_panel_and_a_still_that_follows_it(monkeypatch, outputs):
    live = []

    def display(data, **_):
        live.append(data)
        return SimpleNamespace(update=lambda data, **_: live.append(data))

    monkeypatch.setattr(captions, "has_reader", lambda: True)
    monkeypatch.setattr(widgets, "display", display)
    stepper = Stepper(numbered, 3)
    show(stepper, "What to see.", "It's <b>")
    stepper.next.click()
    view, first, last = live
    assert view[widgets.WIDGET]["model_id"] == stepper.box.model_id and len(outputs) == 1
    assert "step = 0" in first["text/html"] and "step = 1" in last["text/html"]
    assert b64encode(stepper.image.value).decode() in last["text/html"]
    assert "&lt;1&gt;" in last["text/html"] and "<b>" not in last["text/html"]


def test_a_game_is_saved_as_it_says(outputs):
    class Game(Panel):
        def saved_pictures(self):
            return [numbered(2)]

    show(Game(lambda: numbered(0), []), "A game.", "Axes")
    assert outputs[0][0]["text/plain"] == "<2>"


def test_a_watcher_can_draw_any_setting_without_moving_a_control(outputs):
    seen = []
    with watching(seen.append):
        show(Stepper(numbered, 3, flip=switch()), "", "", what_if=[{"step": 2, "flip": True}])
    ((panel, *_, (setting,)),) = seen
    assert outputs == [] and positions_of(panel, setting) == {"step": 2, "flip": 1}
    assert narration_of(panel.picture_at(**setting)) == "<2>"
    assert panel.step.value == 0 and "&lt;0&gt;" in panel.narration.value
    for setting in {"step": 3}, {"flop": True}:
        with pytest.raises(ValueError, match="has no"):
            positions_of(panel, setting)


def test_a_menu_keeps_pairs_whole_unless_they_are_named_values():
    assert choice([(0, 1), (2, 3)]).value == (0, 1)
    assert choice([("slow", 1), ("fast", 2)]).value == 1
    assert choice({(0, 1): "edge"}).value == "edge"


@check
def doubles(function):
    answer = a_number(function(2))
    return right("It doubles.") if answer == 4 else wrong(f"2 gave <{answer}>.")


def readers(body):
    """A function of x, as a reader would define it in a notebook."""
    names = {"__name__": "__main__"}
    exec(f"def mine(x):\n    {body}", names)
    return names["mine"]


def test_only_a_right_answer_counts_as_true():
    assert doubles(lambda x: Fraction(2 * x))
    assert not doubles(lambda x: 3) and not doubles(...)
    assert doubles(...).verdict == doubles(lambda x: ...).verdict == "Not tried yet"
    assert "&lt;3.0&gt;" in doubles(lambda x: 3)._repr_html_()


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("2 * x", "`return` missing"),
        ("return x, ...", "still the dots"),
        ("return x * ...", "still the dots"),
        ("return '4'", "should be a number"),
        ("return float('nan')", "finite"),
        ("return x / 0", "line 2 of its cell, `mine` divides by zero"),
        ("return 2 * y", "not defined"),
        ("return {}[x]", "key that is not there"),
    ],
)
def test_a_slip_is_told_in_plain_words(body, words):
    feedback = doubles(readers(body))
    assert feedback.verdict == "Not yet" and words in feedback.reason


def test_half_an_answer_has_been_tried():
    both = check_parts(lambda first, second: right("Both."))
    assert both(..., ...).verdict == "Not tried yet"
    assert "still the dots" in both(1, ...).reason


def test_numbers_that_differ_are_printed_differently():
    assert told_apart(10.93, 10.92857) == ("10.93", "10.929")
