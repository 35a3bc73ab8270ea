"""Draw a panel's pictures beforehand, for the settings that a reader can choose."""

import math
from collections.abc import Iterable, Sequence
from io import BytesIO
from itertools import product
from typing import NamedTuple

import ipywidgets
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from fdp.plots.widgets import Explorer, Film, narration_of

from ..shared.captions import Setting, choices_of, positions_of
from ..shared.stepper import Stepper

MAX_SETTINGS = 40
"""Up to so many, every combination of a panel's controls is drawn."""

Positions = tuple[int, ...]
"""Where each control of a panel stands."""


class Control(NamedTuple):
    """A slider, a menu or a box to tick, with what each of its positions is called."""

    kind: str
    label: str
    names: list[str]


class Drawn(NamedTuple):
    webp: bytes
    narration: str


class Frames(NamedTuple):
    """A panel without Python."""

    controls: list[Control]
    start: Positions
    what_if: list[Positions]
    drawn: dict[Positions, Drawn]
    steps: bool
    """Whether back and next move the first control."""
    interval: int
    """If the first control can be played, the milliseconds from one frame to the next."""

    @property
    def are_complete(self) -> bool:
        return len(self.drawn) == math.prod(len(control.names) for control in self.controls)


def draw_frames(panel: Explorer, what_if: Iterable[Setting] = ()) -> Frames:
    controls = [_control(widget) for widget in panel.settings.values()]
    start = tuple(positions_of(panel, {}).values())
    asked = [tuple(positions_of(panel, setting).values()) for setting in what_if]
    steps = isinstance(panel, Stepper)
    sizes = [len(control.names) for control in controls]
    drawn = {
        positions: _draw(panel, positions) for positions in to_draw(sizes, start, asked, steps)
    }
    interval = panel.interval if isinstance(panel, Film) else 0
    return Frames(controls, start, list(dict.fromkeys(asked)), drawn, steps, interval)


def to_draw(
    sizes: Sequence[int], start: Positions, asked: Sequence[Positions], steps: bool
) -> list[Positions]:
    """All settings, if they are few. Otherwise those that are likely to be wanted.

    These are each control's moves from the start, and each setting that a question names, with the
    way there if the controls move one after another. A stepper has all its steps in such a setting.
    """
    if math.prod(sizes) <= MAX_SETTINGS:
        return list(product(*map(range, sizes)))
    chosen = set()
    for control, size in enumerate(sizes):
        chosen |= _moves(start, control, size)
    for positions in asked:
        chosen.update(product(*zip(start, positions, strict=True)))
        if steps:
            chosen |= _moves(positions, 0, sizes[0])
    return sorted(chosen)


def _moves(positions: Positions, control: int, size: int) -> set[Positions]:
    return {(*positions[:control], to, *positions[control + 1 :]) for to in range(size)}


def _control(widget: ipywidgets.ValueWidget) -> Control:
    if isinstance(widget, ipywidgets.Checkbox):
        kind = "box"
    elif isinstance(widget, ipywidgets.SelectionSlider):
        kind = "slider"
    else:
        kind = "menu"
    return Control(kind, widget.description, [name for name, _ in choices_of(widget)])


def _draw(panel: Explorer, positions: Positions) -> Drawn:
    values = {
        keyword: choices_of(widget)[position][1]
        for (keyword, widget), position in zip(panel.settings.items(), positions, strict=True)
    }
    figure = panel.picture_at(**values)
    return Drawn(_webp(figure), narration_of(figure))


def _webp(figure: Figure) -> bytes:
    """Lossless, and half the size of a PNG. `savefig` would draw the figure twice."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    buffer = BytesIO()
    picture.save(buffer, "webp", lossless=True, method=1, quality=25)
    return buffer.getvalue()
