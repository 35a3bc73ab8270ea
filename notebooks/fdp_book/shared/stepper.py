"""A picture of an algorithm at work, one step at a time."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import ipywidgets
from matplotlib.figure import Figure

from fdp.plots.widgets import Explorer, narrate, narration_of, slider

__all__ = ["Stepper", "narrate", "narration_of"]


class Stepper(Explorer):
    """Back and next through `draw(step)`, for the steps 0 to `steps` - 1.

    Further `controls` are passed to `draw` by name, as `explore` does. `start` is the step that a
    reader sees first. `strip` has the steps that the saved page shows: by default the first, the
    middle and the last. A reader's edit may shorten the run, so a step past the end means the last.
    """

    def __init__(
        self,
        draw: Callable[..., Figure],
        steps: int,
        *,
        start: int = 0,
        strip: Iterable[int] | None = None,
        **controls: Any,
    ) -> None:
        last = steps - 1
        chosen = (0, last // 2, last) if strip is None else strip
        self.strip = tuple(sorted({min(step, last) for step in chosen}))
        self.step = slider(range(steps), min(start, last), "step")
        self.back = ipywidgets.Button(description="back", layout={"width": "5em"})
        self.next = ipywidgets.Button(description="next", layout={"width": "5em"})
        self.back.on_click(lambda _: self._move(-1))
        self.next.on_click(lambda _: self._move(1))
        self.step.observe(self._mark_ends, "index")
        self._mark_ends()
        super().__init__(
            lambda step, **values: draw(step, **values),
            {"step": self.step, **controls},
            [self.back, self.next],
        )

    def saved_pictures(self) -> Iterator[Figure]:
        """The strip, with each step's number before its narration."""
        for step in self.strip:
            figure = self.picture_at(step=step)
            yield narrate(figure, f"Step {step}. {narration_of(figure)}".strip())

    def _move(self, by: int) -> None:
        self.step.index = min(max(self.step.index + by, 0), len(self.step.options) - 1)

    def _mark_ends(self, _change: object = None) -> None:
        self.back.disabled = self.step.index == 0
        self.next.disabled = self.step.index == len(self.step.options) - 1
