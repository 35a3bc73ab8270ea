"""Take a notebook's panels to their extremes."""

from functools import partial
from itertools import product

import ipywidgets


def _extremes(control):
    if isinstance(control, ipywidgets.Checkbox):
        return "value", [False, True]
    if isinstance(control, ipywidgets.SelectionSlider):
        return "index", [0, len(control.options) - 1]
    if hasattr(control, "options"):
        return "index", range(len(control.options))
    return "value", [control.min, control.max]


def moves(panel):
    """Actions that take each control alone to its extremes, then all of them to each end."""
    buttons = [c for c in panel.controls if isinstance(c, ipywidgets.Button)]
    dials = [(c, *_extremes(c)) for c in panel.controls if c not in buttons]

    def setting(control, trait, value):
        if getattr(control, trait) != value:
            yield f"{control.description} = {value}", lambda: setattr(control, trait, value)

    for control, trait, values in dials:
        for value in [*values, getattr(control, trait)]:
            yield from setting(control, trait, value)
    for end, (control, trait, values) in product([0, -1], dials):
        yield from setting(control, trait, values[end])
    for button in buttons:
        # A vertex of a map is clicked once; a button with a name, until it has had enough.
        for _ in range(15 if button.description else 1):
            if not button.disabled:
                yield button.description or button.tooltip, partial(press, button)


def press(button):
    """`Button.click` would swallow an exception, so call the handlers themselves."""
    for handler in button._click_handlers.callbacks:
        handler(button)


def skip_pixels(monkeypatch):
    """Panels make their figures but no PNG of them, which would take most of the time."""
    monkeypatch.setattr("fdp.plots.widgets.png", lambda figure: b"")
