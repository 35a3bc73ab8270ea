"""A panel whose picture has a map on the left, with a button laid over each vertex."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import ipywidgets
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.core.schedule import Schedule
from fdp.plots import plot_map, plot_timeline
from fdp.plots.layout import Positions, layout
from fdp.plots.style import INK, Picture, plain, policy_colour
from fdp.plots.widgets import Panel

from .stepper import narrate

MAX_VERTICES = 30
"""On a larger map the buttons would overlap."""

SIZE = 9, 4.7
"""Of the picture, in inches."""

# Left, bottom, width and height of axes, as shares of the picture. They are fixed, so that the
# vertices stay under their buttons.
MAP = 0.06, 0.1, 0.33, 0.87
UPPER = 0.54, 0.59, 0.44, 0.36
LOWER = 0.54, 0.1, 0.44, 0.36
WHOLE = 0.54, 0.1, 0.44, 0.87

BUTTON = 0.036
"""A button's width, as a share of the picture's."""


class Board(Panel):
    """A subclass draws in `picture`, starting from `sheet`, and answers a click in `click`.

    A click that is made during a redraw arrives after it, even if the button is off by then. So
    every action must be harmless in every state.
    """

    def __init__(self, town: Instance, controls: Iterable[Any], at: Positions | None) -> None:
        if len(town.metric.depth) > MAX_VERTICES:
            raise ValueError(
                f"a map to click has at most {MAX_VERTICES} vertices, not {len(town.metric.depth)}"
            )
        self._given = at
        self.at = at or layout(town)[0]
        figure, ax = self.sheet(town, "", {})
        ax.apply_aspect()
        self.houses = {v: self._house(v, figure, ax) for v in town.metric.depth if v != town.depot}
        self.enable()
        super().__init__(self.picture, controls)
        self.controls = [*self.houses.values(), *self.controls]
        # All share one cell of a grid. A margin in per cent is a share of that cell's width, even
        # at the top, so the buttons keep their places when a narrow window shrinks the picture.
        self.image.layout = {"grid_area": "1 / 1", "width": "100%", "margin": "0"}
        grid = {"grid_template_columns": "100%", "max_width": "100%", "align_items": "flex-start"}
        grid |= {"width": f"{figure.bbox.width:.0f}px"}
        stack = ipywidgets.GridBox([self.image, *self.houses.values()], layout=grid)
        self.box.children = [*self.box.children[:-1], stack]

    def picture(self) -> Figure:
        raise NotImplementedError

    def click(self, v: Vertex) -> None:
        raise NotImplementedError

    def enable(self) -> None:
        """Switch off the buttons that would do nothing now."""

    def refresh(self, _change: object = None) -> None:
        self.enable()
        super().refresh()

    def button(self, name: str, action: Callable[[], None], **looks: Any) -> Any:
        """A button that does something, and then has the picture drawn again."""
        button = ipywidgets.Button(description=name, **{"layout": {"width": "auto"}} | looks)

        def clicked(_: object) -> None:
            action()
            self.refresh()

        button.on_click(clicked)
        return button

    def _house(self, v: Vertex, figure: Figure, ax: Axes) -> Any:
        x, y = ax.transData.transform(self.at[v])
        width, height = figure.bbox.size
        left = x / width - BUTTON / 2
        top = (height - y) / width - BUTTON / 2
        place = {"grid_area": "1 / 1", "margin": f"{top:.2%} 0 0 {left:.2%}", "padding": "0"}
        size = {"width": f"{BUTTON:.2%}", "height": f"{BUTTON * width / height:.2%}"}
        style = {"button_color": "transparent"}
        action = partial(self.click, v)
        return self.button("", action, tooltip=f"vertex {v}", layout=place | size, style=style)

    def sheet(self, day: Instance, text: str, notes: Mapping[Vertex, str]) -> tuple[Figure, Axes]:
        """A figure narrated by `text`, and the map with `notes` beside some vertices."""
        figure = narrate(Picture(figsize=SIZE, dpi=100), plain(text), lines=3)
        ax = add_axes(figure, MAP)
        plot_map(day, ax, at=self._given, labels=True)
        box = {"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none", "alpha": 0.85}
        style: dict[str, Any] = {"textcoords": "offset points", "size": 8.5, "bbox": box}
        for v, note in notes.items():
            if day.is_tree and day.graph.degree[v] > 1:  # its edges are in the way below
                ax.annotate(note, self.at[v], (12, 0), ha="left", va="center", zorder=7, **style)
            else:
                ax.annotate(note, self.at[v], (0, -13), ha="center", va="top", zorder=7, **style)
        return figure, ax


def add_axes(figure: Figure, place: tuple[float, float, float, float]) -> Axes:
    ax = figure.add_axes(place)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def compare(figure: Figure, schedules: Mapping[str, Schedule]) -> list[Axes]:
    """Two schedules by name, one above the other on the right of a sheet, on one time axis."""
    axes = [add_axes(figure, UPPER), add_axes(figure, LOWER)]
    for ax, (name, schedule) in zip(axes, schedules.items(), strict=True):
        plot_timeline(schedule, ax, key=False)
        title = f"{plain(name)}: longest wait {schedule.max_flow_time:.4g}"
        ax.set_title(title, size=10, color=policy_colour(name), weight="bold", loc="left", pad=3)
        ax.tick_params(labelsize=8, labelcolor=INK)
    end = max(ax.get_xlim()[1] for ax in axes)
    for ax in axes:
        ax.set_xlim(-end / 50, end)
    axes[0].set_xlabel("")
    return axes
