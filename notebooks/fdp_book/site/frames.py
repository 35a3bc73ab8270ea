"""Draw a panel's pictures beforehand, for the settings that a reader can choose."""

import hashlib
import math
from io import BytesIO
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import ipywidgets
from PIL import Image

from fdp.plots.widgets import Panel

from ..shared.running import run_notebook
from ..shared.stepper import Stepper

MAX_SETTINGS = 40
"""Up to so many, every combination of a panel's controls is drawn. Past it, each moves alone."""

MAX_VALUES = 200
"""For one control."""


class Control(NamedTuple):
    """A slider, a menu or a box to tick, with what each of its positions is called."""

    kind: str
    label: str
    names: list[str]
    start: int


class Frames(NamedTuple):
    """A panel without Python. It has no controls if its buttons need Python."""

    controls: list[Control]
    files: dict[str, str]
    """Each setting's picture. A setting lists the controls' positions, as in "3,0"."""
    together: bool = True
    steps: bool = False
    """Whether back and next move the first slider."""
    interval: int = 0
    """If the first slider can be played, the milliseconds from one frame to the next."""


def store(png: bytes, folder: Path) -> str:
    """Write a picture as lossless WebP, about half the size, and return its name."""
    path = folder / f"{hashlib.sha256(png).hexdigest()[:16]}.webp"
    if not path.exists():
        Image.open(BytesIO(png)).convert("RGB").save(path, lossless=True, method=2, quality=50)
    return path.name


def _read(widget: Any) -> tuple[Control, str, list[Any]]:
    """A widget as a control, with the trait to set and its value at each position."""
    if isinstance(widget, ipywidgets.Checkbox):
        control = Control("box", widget.description, ["no", "yes"], int(widget.value))
        return control, "value", [False, True]
    if not hasattr(widget, "options") or len(widget.options) > MAX_VALUES:
        raise ValueError(f"the book cannot draw the control {widget.description!r} beforehand")
    kind = "slider" if isinstance(widget, ipywidgets.SelectionSlider) else "menu"
    names = [str(option[0] if isinstance(option, tuple) else option) for option in widget.options]
    return Control(kind, widget.description, names, widget.index), "index", list(range(len(names)))


def settings(controls: list[Control]) -> tuple[list[tuple[int, ...]], bool]:
    """The settings to draw, and whether they are all that there are."""
    positions = [range(len(control.names)) for control in controls]
    if len(controls) == 1 or math.prod(map(len, positions)) <= MAX_SETTINGS:
        return list(product(*positions)), True
    start = [control.start for control in controls]
    alone = [(*start[:n], i, *start[n + 1 :]) for n, some in enumerate(positions) for i in some]
    return list(dict.fromkeys(alone)), False


def draw_frames(panel: Panel, folder: Path) -> Frames:
    """Set the panel's controls in turn, and keep each picture in `folder`."""
    steps = isinstance(panel, Stepper)
    players = [c for c in panel.controls if isinstance(c, ipywidgets.Play)]
    buttons = [c for c in panel.controls if isinstance(c, ipywidgets.Button)]
    widgets = [c for c in panel.controls if c not in players + buttons]
    if not widgets or (buttons and not steps):
        return Frames([], {})
    controls, traits, values = map(list, zip(*map(_read, widgets), strict=True))
    chosen, together = settings(controls)
    files = {}
    for widget in widgets:  # one redraw for a setting, not one for each control that changes
        widget.unobserve(panel.refresh, "value")
    for setting in [*chosen, tuple(control.start for control in controls)]:  # later cells may look
        for widget, trait, some, position in zip(widgets, traits, values, setting, strict=True):
            setattr(widget, trait, some[position])
        if (key := ",".join(map(str, setting))) not in files:
            panel.refresh()
            files[key] = store(bytes(panel.image.value), folder)
    return Frames(controls, files, together, steps, players[0].interval if players else 0)


def draw_notebook(path: Path, folder: Path) -> dict[int, list[Frames]]:
    """Run a notebook, and draw the frames of the panels that each cell shows."""
    return {
        n: [draw_frames(panel, folder) for panel in panels]
        for n, _, _, panels in run_notebook(path)
    }
