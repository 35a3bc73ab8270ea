"""A picture of an algorithm at work, one step at a time."""

import textwrap
from collections.abc import Callable
from typing import Any

import ipywidgets
from matplotlib.figure import Figure

from fdp.plots.widgets import Panel, slider


class Stepper(Panel):
    """Back and next through `draw(step)`, for the steps 0 to `steps` - 1.

    Further `controls` are passed to `draw` by name, as `explore` does. The picture depends on the
    controls' values alone, so the book can draw every step beforehand. `start` is the step that a
    saved notebook shows.
    """

    def __init__(
        self, draw: Callable[..., Figure], steps: int, *, start: int = 0, **controls: Any
    ) -> None:
        self.step = slider(range(steps), start, "step")
        self.back, self.next = (
            ipywidgets.Button(description=name, layout={"width": "5em"})
            for name in ("back", "next")
        )
        self.back.on_click(lambda _: self._move(-1))
        self.next.on_click(lambda _: self._move(1))
        self.step.observe(self._mark_ends, "index")
        self._mark_ends()
        for name, control in controls.items():
            control.description = control.description or name.replace("_", " ")
        super().__init__(
            lambda: draw(self.step.value, **{name: c.value for name, c in controls.items()}),
            [self.back, self.next, self.step, *controls.values()],
        )

    def _move(self, by: int) -> None:
        self.step.index = min(max(self.step.index + by, 0), len(self.step.options) - 1)

    def _mark_ends(self, _change: object = None) -> None:
        self.back.disabled = self.step.index == 0
        self.next.disabled = self.step.index == len(self.step.options) - 1


def narrate(figure: Figure, text: str, lines: int = 2) -> Figure:
    """Say above a figure what this step does, in a space of so many lines, so nothing jumps."""
    wrapped = textwrap.wrap(text, int(12.5 * figure.get_figwidth()))
    wrapped += [" "] * (lines - len(wrapped))
    figure.suptitle("\n".join(wrapped), x=0.01, ha="left", size=10.5)
    return figure
