"""Show a figure or a panel with its number, its caption and its alt text.

A reader gets a panel's live controls. A program that runs a notebook, to save it or to test it,
gets still pictures. Each of those outputs has `metadata["fdp"]`, with the figure's `number` and the
output's `role`: "narration" (if there is any) and "picture" for each frame, and then "caption".
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

import ipywidgets
from IPython.display import display
from matplotlib.figure import Figure
from traitlets import Unicode

from fdp.plots.widgets import Explorer, Frame, Narration, Panel, has_reader

Setting = Mapping[str, object]
"""Values for some of a panel's controls, by their keywords. A menu's entry may go by its name."""


class Shown(NamedTuple):
    """The arguments of one call of `show`."""

    picture: Figure | Panel
    caption: str
    alt: str
    number: str = ""
    what_if: tuple[Setting, ...] = ()


_WATCHER: ContextVar[Callable[[Shown], object] | None] = ContextVar("watcher", default=None)


def show(
    picture: Figure | Panel,
    caption: str,
    alt: str,
    *,
    number: str = "",
    what_if: Iterable[Setting] = (),
) -> None:
    """Display a picture, and under it a caption in Markdown that says what to see in it.

    `alt` describes the picture, in plain text, for someone who cannot see it. `what_if` lists the
    settings that the questions under a panel name, so that a page without Python can offer them.
    """
    shown = Shown(picture, caption, alt, number, tuple(what_if))
    watcher = _WATCHER.get() or _display
    watcher(shown)


@contextmanager
def watching(watcher: Callable[[Shown], object]) -> Iterator[None]:
    """Within the block, `show` hands its arguments to `watcher` and displays nothing."""
    token = _WATCHER.set(watcher)
    try:
        yield
    finally:
        _WATCHER.reset(token)


def saved_pictures(picture: Figure | Panel) -> Iterable[Figure]:
    """What the saved page shows. Use each figure before asking for the next: they may be one.

    A panel can say so itself, with a method of this name. So a stepper leaves its strip, and a game
    leaves a game that has been played.
    """
    if hasattr(picture, "saved_pictures"):
        return picture.saved_pictures()
    if isinstance(picture, Explorer):
        return [picture.picture_at()]
    figure = picture.draw() if isinstance(picture, Panel) else picture
    if not isinstance(figure, Figure):
        raise ValueError("a panel that is shown with a caption must draw a Matplotlib figure")
    return [figure]


def choices_of(control: Any) -> list[tuple[str, object]]:
    """The name and the value at each position of a slider, a menu or a box to tick."""
    if isinstance(control, ipywidgets.Checkbox):
        return [("no", False), ("yes", True)]
    return list(control.options)


def positions_of(panel: Explorer, setting: Setting) -> dict[str, int]:
    """Where a setting puts each control. Those that it does not name stay where they are."""
    unknown = sorted(setting.keys() - panel.settings.keys())
    if unknown:
        raise ValueError(f"the panel has no control {unknown[0]!r}, only {list(panel.settings)}")
    return {
        name: _position(control, setting.get(name, control.value))
        for name, control in panel.settings.items()
    }


def _position(control: Any, wanted: object) -> int:
    choices = choices_of(control)
    for position, (name, value) in enumerate(choices):
        if wanted is value or wanted in (name, value):
            return position
    names = ", ".join(name for name, _ in choices)
    raise ValueError(f"{control.description!r} has no value {wanted!r}, only {names}")


def _display(shown: Shown) -> None:
    picture, caption, alt, number, _ = shown
    if isinstance(picture, Panel) and has_reader():
        # A tooltip stands in for the alt text. JupyterLab draws none without a description.
        picture.image.add_traits(description=Unicode().tag(sync=True))
        picture.image.tooltip = alt
        picture._show_live(alt)
    else:
        for figure in saved_pictures(picture):
            _display_frame(Frame.of(figure), shown)
    label = f"Figure {number}".strip()
    data = {"text/markdown": f"**{label}.** {caption}", "text/plain": caption}
    about = {"number": number, "role": "caption", "caption": caption, "alt": alt}
    about_panel = {"panel": isinstance(picture, Panel)}
    display(data, metadata={"fdp": about | about_panel}, raw=True)


def _display_frame(frame: Frame, shown: Shown) -> None:
    text = frame.narration.text
    if text:
        data = {"text/html": Narration(text).html(), "text/plain": text}
        display(data, metadata={"fdp": {"number": shown.number, "role": "narration"}}, raw=True)
    about = {"number": shown.number, "role": "picture", "narration": text}
    metadata = {"fdp": about, "image/png": {"alt": shown.alt}}
    display({"image/png": frame.png, "text/plain": shown.alt}, metadata=metadata, raw=True)
