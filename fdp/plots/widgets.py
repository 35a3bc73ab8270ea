"""Sliders that redraw a picture, and leave the last one behind when the notebook is saved."""

from base64 import b64encode
from collections.abc import Callable, Iterable, Mapping, Sequence
from html import escape
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import ipywidgets
from IPython import get_ipython
from IPython.display import DisplayHandle, display
from matplotlib.figure import Figure

from .style import png

__all__ = ["Panel", "choice", "explore", "film", "slider", "switch"]

WIDGET = "application/vnd.jupyter.widget-view+json"

UNRUN = "<a picture with controls: run the notebook to move them>"

_LABEL = {"style": {"description_width": "initial"}}

# Without its kernel, JupyterLab puts "model not found" where the widget above a still picture was.
_HIDE_DEAD_WIDGET = (
    ".jp-OutputArea-child:has(> .jupyter-widgets):not(:has(.fdp-panel))"
    ":has(+ .jp-OutputArea-child .fdp-still) {display: none}"
)


class Narration(NamedTuple):
    """Plain text that goes with a picture, and the lines to keep free for it."""

    text: str = ""
    lines: int = 0

    def html(self) -> str:
        if not self.text:
            return ""
        style = f"line-height: 1.4; min-height: {1.4 * self.lines:.1f}em; max-width: 60em"
        return f"<p class='fdp-narration' style='{style}'>{escape(self.text, quote=False)}</p>"


_NARRATIONS: WeakKeyDictionary[Figure, Narration] = WeakKeyDictionary()


def narrate(figure: Figure, text: str, lines: int = 2) -> Figure:
    """Give a figure some text to stand above it. So many lines are kept free, so nothing jumps."""
    _NARRATIONS[figure] = Narration(text, lines)
    return figure


def narration_of(figure: Figure) -> str:
    """The text that `narrate` gave a figure, or none."""
    return _NARRATIONS.get(figure, Narration()).text


class Frame(NamedTuple):
    """A picture that has been drawn."""

    png: bytes
    narration: Narration = Narration()

    @classmethod
    def of(cls, picture: "Figure | Frame | bytes") -> "Frame":
        if isinstance(picture, Frame):
            return picture
        if isinstance(picture, bytes):
            return cls(picture)
        return cls(png(picture), _NARRATIONS.get(picture, Narration()))


def has_reader() -> bool:
    """Whether a person runs this cell. nbval, nbclient and nbconvert say that nobody can type."""
    shell = get_ipython()
    request = shell.get_parent() if hasattr(shell, "get_parent") else {}
    return bool(request.get("content", {}).get("allow_stdin"))


class Panel:
    """Controls above a picture, which is drawn again whenever one of them changes.

    In a notebook a panel shows as a live widget, which hides a still copy of its picture. The copy
    follows the controls and is saved with the notebook, so it appears wherever no kernel runs.

    Parameters
    ----------
    draw
        A function without arguments that returns a Matplotlib figure, or a PNG as bytes.
    controls
        Widgets. A button has no value to watch, so its handler must call `refresh`.

    Examples
    --------
    >>> from fdp.plots import subplots
    >>> height = slider([1, 2, 3], label="height")
    >>> panel = Panel(lambda: subplots(size=(2, height.value))[0], [height])
    >>> before = panel.image.value
    >>> height.value = 3
    >>> panel.image.value == before
    False
    """

    def __init__(self, draw: Callable[[], Figure | Frame | bytes], controls: Iterable[Any]) -> None:
        self.draw = draw
        self.controls = list(controls)
        self._frame = Frame.of(draw())
        self._stills: list[tuple[DisplayHandle, str]] = []
        self.image = ipywidgets.Image(value=self._frame.png, layout={"max_width": "100%"})
        self.narration = ipywidgets.HTMLMath(self._frame.narration.html())
        self.message = ipywidgets.HTML()
        self._watched = [
            control
            for control in self.controls
            if control.has_trait("value") and not isinstance(control, ipywidgets.Play)
        ]
        for control in self._watched:
            control.observe(self.refresh, "value")
        row = ipywidgets.HBox(self.controls, layout={"flex_flow": "row wrap"})
        self._still_class = f"fdp-still-{self.image.model_id}"
        style = f"<style>.{self._still_class} {{display: none}}</style>"
        hide_still = ipywidgets.HTML(style, layout={"display": "none"})
        parts = [hide_still, row, self.message, self.narration, self.image]
        self.box = ipywidgets.VBox(parts, layout={"align_items": "flex-start"})
        self.box.add_class("fdp-panel")

    def refresh(self, _change: object = None) -> None:
        """Draw the picture again.

        Parameters
        ----------
        _change
            Ignored. It lets a widget call this method as an observer.
        """
        try:
            self._frame = Frame.of(self.draw())
        except Exception as error:  # JupyterLab would only log it, out of the reader's sight
            self.message.value = f"<b class='fdp-error'>{escape(repr(error))}</b>"
            raise
        self.message.value = ""
        self.narration.value = self._frame.narration.html()
        self.image.value = self._frame.png
        for handle, alt in self._stills:
            handle.update(self._still(alt), raw=True)

    def _still(self, alt: str) -> dict[str, str]:
        """The picture as it is now, with the values of the controls, as an output's data."""
        values = [
            f"{control.description} = {getattr(control, 'label', '') or control.value}"
            for control in self._watched
        ]
        source = f"data:image/png;base64,{b64encode(self._frame.png).decode()}"
        parts = [
            f"<style>{_HIDE_DEAD_WIDGET}</style><div class='fdp-still {self._still_class}'>",
            f"<p><i>{escape('; '.join([*values, 'run the cell to get the controls']))}</i></p>",
            self._frame.narration.html(),
            f"<img src='{source}' alt='{escape(alt)}' style='max-width: 100%'></div>",
        ]
        return {"text/html": "".join(parts), "text/plain": alt}

    def _show_live(self, alt: str) -> None:
        # Two outputs, since an update of the widget's own would take the focus from its controls.
        # The view is spelled out, since the widgets of ipywidgets 7 have no method to ask for it.
        view = {"version_major": 2, "version_minor": 0, "model_id": self.box.model_id}
        display({WIDGET: view, "text/plain": repr(self)}, raw=True)
        self._stills.append((display(self._still(alt), raw=True, display_id=True), alt))

    def _ipython_display_(self) -> None:
        if has_reader():
            self._show_live("a picture")
        else:
            display({"image/png": self._frame.png, "text/plain": repr(self)}, raw=True)

    def __repr__(self) -> str:
        return UNRUN


class Explorer(Panel):
    """A panel whose picture depends on the values of its `settings` alone.

    So any setting can be drawn beforehand. `buttons` stand before the settings, and only move them.
    """

    def __init__(
        self, draw: Callable[..., Figure], settings: Mapping[str, Any], buttons: Iterable[Any] = ()
    ) -> None:
        self._draw_with = draw
        self.settings = dict(settings)
        for name, control in settings.items():
            control.description = control.description or name.replace("_", " ")
        super().__init__(self._draw_now, [*buttons, *settings.values()])

    def _draw_now(self) -> Figure | Frame:
        return self.picture_at()

    def picture_at(self, **values: object) -> Figure:
        """The figure for these values, and the controls' own for the rest. No control moves."""
        now = {name: control.value for name, control in self.settings.items()}
        return self._draw_with(**now | values)


class Film(Explorer):
    """What `film` returns. `interval` is the time from one frame to the next, in milliseconds."""

    interval = 250

    def __init__(self, draw: Callable[[float], Figure], times: Sequence[float], start: int) -> None:
        self._drawn: dict[int, Frame] = {}
        clock = slider(times, times[start], "time")
        last = len(times) - 1
        play = ipywidgets.Play(value=start, max=last, interval=self.interval, show_repeat=False)
        ipywidgets.link((play, "value"), (clock, "index"))
        super().__init__(lambda time: draw(time), {"time": clock}, [play])

    def _draw_now(self) -> Frame:
        index = self.settings["time"].index
        if index not in self._drawn:
            self._drawn[index] = Frame.of(self.picture_at())
        return self._drawn[index]


def _labelled(values: Iterable[object]) -> list[tuple[str, object]]:
    """Labels and values. Left to itself, ipywidgets would take a value that is a pair for both."""
    options = [(f"{v:g}" if isinstance(v, float) else str(v), v) for v in values]
    if not options:
        raise ValueError("a control needs at least one value")
    return options


def slider(values: Iterable[object], default: object = None, label: str = "") -> Any:
    """A slider over some values, which redraws when it is let go.

    Parameters
    ----------
    values
        The values, from left to right.
    default
        The value to start at. Without it, the first.
    label
        What stands before the slider. Without it, `explore` uses the slider's keyword.

    Returns
    -------
    ipywidgets.SelectionSlider

    Raises
    ------
    ValueError
        If there are no values, or `default` is not among them.

    Examples
    --------
    >>> slider([1, 2, 4], 2).value
    2
    """
    options = _labelled(values)
    value = options[0][1] if default is None else default
    if value not in (v for _, v in options):
        raise ValueError(f"a slider cannot start at {value!r}, which is not among its values")
    return ipywidgets.SelectionSlider(
        options=options, value=value, description=label, continuous_update=False, **_LABEL
    )


def choice(options: Iterable[object] | Mapping[Any, object], label: str = "") -> Any:
    """A menu, in which the first entry is chosen.

    Parameters
    ----------
    options
        The values, or a dict of the values by the names to show. A list of pairs (name, value)
        whose names are all strings is read like such a dict. Other pairs are values.
    label
        What stands before the menu. Without it, `explore` uses the menu's keyword.

    Returns
    -------
    ipywidgets.Dropdown

    Raises
    ------
    ValueError
        If there are no options.

    Examples
    --------
    >>> choice([(0, 1), (2, 3)]).value
    (0, 1)
    >>> choice({"slow": 1, "fast": 2}).value
    1
    """
    entries: list[Any] = list(options.items() if isinstance(options, Mapping) else options)
    if entries and (isinstance(options, Mapping) or all(map(_is_named, entries))):
        labelled = [(str(name), value) for name, value in entries]
    else:
        labelled = _labelled(entries)
    return ipywidgets.Dropdown(options=labelled, description=label, **_LABEL)


def _is_named(entry: object) -> bool:
    return isinstance(entry, tuple | list) and len(entry) == 2 and isinstance(entry[0], str)


def switch(default: bool = False, label: str = "") -> Any:
    """A box to tick.

    Parameters
    ----------
    default
        Whether it starts ticked.
    label
        What stands beside the box. Without it, `explore` uses the box's keyword.

    Returns
    -------
    ipywidgets.Checkbox

    Examples
    --------
    >>> switch(True).value
    True
    """
    return ipywidgets.Checkbox(default, description=label, indent=False, layout={"width": "auto"})


def explore(draw: Callable[..., Figure], **controls: Any) -> Panel:
    """A panel that draws a picture from the values of some controls.

    Parameters
    ----------
    draw
        A function that returns a Matplotlib figure.
    **controls
        Widgets, as from `slider`, `choice` and `switch`. Each one's value is passed to `draw` under
        the keyword that names it.

    Returns
    -------
    Panel

    Examples
    --------
    >>> from fdp.plots import subplots
    >>> explore(lambda width: subplots(size=(width, 2))[0], width=slider([2, 4]))
    <a picture with controls: run the notebook to move them>
    """
    return Explorer(draw, controls)


def film(draw: Callable[[float], Figure], times: Sequence[float], start: int = 0) -> Panel:
    """A panel with a time slider and a play button. Each frame is drawn only once.

    The browser sends the next time only when the last frame has come, so a slow kernel skips
    frames and never falls behind.

    Parameters
    ----------
    draw
        A function from a time to a Matplotlib figure.
    times
        The time of each frame.
    start
        The position in `times` of the frame to show first.

    Returns
    -------
    Panel

    Examples
    --------
    >>> from fdp.plots import subplots
    >>> film(lambda time: subplots(size=(2, 1))[0], [0, 0.5, 1])
    <a picture with controls: run the notebook to move them>
    """
    return Film(draw, times, start)
