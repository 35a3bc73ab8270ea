"""A figure on a chapter's page: its pictures or its panel, and its caption."""

import hashlib
import json
import re
from base64 import b64decode
from collections.abc import Sequence
from html import escape

from docutils.nodes import make_id

from ..shared.cells import Cell
from .frames import Control, Frames, Positions
from .markup import Place, element, image, size_of, tag

RUN_IT = "[run this notebook](/book.html#running-the-notebooks)"
NEEDS_PYTHON = f"This is an example. To try your own, {RUN_IT}."
NOT_ALL_DRAWN = (
    "Not every combination is drawn here, so moving one control may put another back. "
    f"For all of them, {RUN_IT}."
)


class Pictures(dict[str, bytes]):
    """The files of the folder book/pictures, each named by its content."""

    def add(self, picture: bytes, suffix: str) -> str:
        url = f"pictures/{hashlib.sha256(picture).hexdigest()[:16]}.{suffix}"
        self[url] = picture
        return url


def about(output: Cell) -> Cell:
    """What `show` noted of an output. It is empty for any other."""
    return dict(output.get("metadata", {}).get("fdp", {}))


def figure_place(number: str, page: str) -> Place:
    return Place(f"Figure {number}", page, make_id(f"Figure {number}"))


def figure(outputs: Sequence[Cell], page: str, frames: Frames | None, pictures: Pictures) -> str:
    """From the saved outputs of one call of `show`, of which the caption is the last."""
    last = about(outputs[-1])
    place = figure_place(last["number"], page)
    saved = [output for output in outputs if about(output)["role"] == "picture"]
    stills = "".join(_still(output, last["alt"], pictures) for output in saved)
    if frames is None:
        parts = [f"<div>{stills}</div>"]
        note = NEEDS_PYTHON if last["panel"] else ""
    else:
        parts = [_panel(frames, last["alt"], pictures)]
        if frames.steps:
            parts.append(f'<div class="strip">{stills}</div>')
        note = "" if frames.are_complete else NOT_ALL_DRAWN
    parts.append(element("figcaption", {}, f"**{place.link()}.** {last['caption']}"))
    if note:
        parts.append(element("div", {"class": "note-live"}, note))
    return element("figure", {"id": place.anchor}, *parts)


def _still(output: Cell, alt: str, pictures: Pictures) -> str:
    png = b64decode("".join(output["data"]["image/png"]))
    text = about(output)["narration"]
    narration = f'<p class="narration">{_with_maths(text)}</p>' if text else ""
    return f'<div class="still">{narration}{image(pictures.add(png, "png"), png, alt)}</div>'


def _with_maths(text: str) -> str:
    """Plain text with formulas between dollar signs, as one line of HTML."""
    html = escape(" ".join(text.split()))
    return re.sub(r"\$([^$]+)\$", r'<span class="math">\\(\1\\)</span>', html)


def _panel(frames: Frames, alt: str, pictures: Pictures) -> str:
    """The page's script makes the controls choose among the frames."""
    texts = list(dict.fromkeys(drawn.narration for drawn in frames.drawn.values()))
    listed = [
        {
            "at": at,
            "src": pictures.add(webp, "webp"),
            "size": size_of(webp),
            "narration": texts.index(narration),
        }
        for at, (webp, narration) in frames.drawn.items()
    ]
    controls = [control._asdict() for control in frames.controls]
    data = {"controls": controls, "start": frames.start, "interval": frames.interval}
    first = frames.drawn[frames.start]
    parts = [
        tag("div", {"class": "panel", "data-panel": json.dumps(data | {"frames": listed})}),
        f'<div class="controls">{_buttons(frames)}',
        *map(_control, frames.controls, frames.start),
        "</div>",
        _questions(frames),
        _narrations(texts, first.narration),
        image(pictures.add(first.webp, "webp"), first.webp, alt),
        "</div>",
    ]
    return "".join(parts)


def _buttons(frames: Frames) -> str:
    names = []
    if frames.steps:
        names += ["back", "next"]
    if frames.interval:
        names.append("play")
    return "".join(f'<button type="button" name="{name}">{name}</button>' for name in names)


def _control(control: Control, start: int) -> str:
    label = _with_maths(control.label)
    if control.kind == "box":
        return f'<label><input type="checkbox"> {label}</label>'
    if control.kind == "menu":
        options = "".join(f"<option>{escape(name)}</option>" for name in control.names)
        return f"<label>{label} <select>{options}</select></label>"
    slider = tag("input", {"type": "range", "max": len(control.names) - 1, "value": start})
    return f"<label>{label} {slider} <output>{escape(control.names[start])}</output></label>"


def _questions(frames: Frames) -> str:
    """A button for each setting that a question names."""
    asked = [positions for positions in frames.what_if if positions != frames.start]
    if not asked:
        return ""
    buttons = [_jump(positions, _changes(frames, positions)) for positions in asked]
    buttons.append(_jump(frames.start, "as at first"))
    return f'<div class="what-if">What if: {"".join(buttons)}</div>'


def _jump(positions: Positions, text: str) -> str:
    button = tag("button", {"type": "button", "data-at": json.dumps(positions)})
    return f"{button}{_with_maths(text)}</button>"


def _changes(frames: Frames, positions: Positions) -> str:
    moves = zip(frames.controls, frames.start, positions, strict=True)
    return ", ".join(
        f"{control.label}: {control.names[to]}" for control, start, to in moves if to != start
    )


def _narrations(texts: list[str], shown: str) -> str:
    """All lie on top of each other, so the picture stays in its place from step to step."""
    if not any(texts):
        return ""
    parts = ['<div class="narrations" aria-live="polite">']
    for text in texts:
        classes = "narration shown" if text == shown else "narration"
        parts.append(f'<p class="{classes}">{_with_maths(text)}</p>')
    return "".join([*parts, "</div>"])
