"""Steppers, captions and the feedback of exercises."""

from fdp.plots import subplots
from fdp.plots.widgets import WIDGET, switch
from fdp_book.shared import captions
from fdp_book.shared.feedback import check, given, right, wrong
from fdp_book.shared.stepper import Stepper, narrate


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


def test_a_panel_is_shown_live_and_as_a_picture_with_its_caption(monkeypatch):
    shown = []
    monkeypatch.setattr(captions, "display", lambda data, **rest: shown.append((data, rest)))
    captions.show(Stepper(lambda step: subplots()[0], 2), "What to see.", alt="Empty axes")
    (picture, options), (caption, _) = shown
    assert {WIDGET, "image/png"} <= picture.keys()
    assert options["metadata"]["image/png"]["alt"] == "Empty axes"
    assert caption["text/markdown"].endswith("What to see.")


def test_a_check_never_raises():
    @check
    def doubles(function):
        given(answer := function(2))
        return right("It doubles.") if answer == 4 else wrong(f"2 gave <{answer}>.")

    assert doubles(...).verdict == doubles(lambda x: ...).verdict == "Not tried yet"
    assert "ZeroDivisionError" in doubles(lambda x: x / 0).reason
    assert "&lt;3&gt;" in doubles(lambda x: 3)._repr_html_()
    assert doubles(lambda x: 2 * x).verdict == "Right"
