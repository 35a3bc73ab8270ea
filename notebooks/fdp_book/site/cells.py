"""A saved notebook's cells as HTML."""

import ast
import json
import re
from base64 import b64decode
from collections.abc import Callable, Iterable, Iterator
from html import escape
from io import BytesIO
from pathlib import Path

from PIL import Image

from ..appendix.pages import code_html, image_html, markdown_html, page
from ..shared.running import Cell, cells_of
from .frames import Control, Frames

TITLE = "Online food delivery: keep the longest wait short"

RUN_IT = "<a href='../book.html#Running-the-notebooks'>run this notebook</a>"
NEEDS_PYTHON = f"This panel's buttons need Python. To use them, {RUN_IT}."
CHECKED_IN_PYTHON = f"To have your own answer checked, {RUN_IT}."
ONE_AT_A_TIME = (
    "Here each control works on its own: moving one puts the others back. "
    f"To combine them, {RUN_IT}."
)

Picture = Callable[[bytes, str, bool], str]
"""The HTML for a PNG, given its alt text and whether it is a panel's."""


def cell_html(cell: Cell, picture: Picture) -> str:
    """A cell with its outputs. Code that only imports, or only shows a figure, is folded away."""
    if cell["cell_type"] != "code":
        return markdown_html(cell["source"])
    code, outputs = code_html(cell["source"]), "".join(_outputs(cell["outputs"], picture))
    if "exercise" in cell["metadata"].get("tags", []):
        return f"{code}<p class='note'>{CHECKED_IN_PYTHON}</p>"
    if cell["source"].startswith("show("):
        return _folded("The code for this figure", code) + outputs
    if all(isinstance(n, ast.Import | ast.ImportFrom) for n in ast.parse(cell["source"]).body):
        return _folded("The imports", code)
    return code + outputs


def _folded(summary: str, html: str) -> str:
    return f"<details class='drawing'><summary>{summary}</summary>{html}</details>"


def _outputs(outputs: list[Cell], picture: Picture) -> Iterator[str]:
    shown = [{kind: "".join(text) for kind, text in o.get("data", {}).items()} for o in outputs]
    captions = [output.get("metadata", {}).get("caption") for output in outputs] + [False]
    for n, (output, data) in enumerate(zip(outputs, shown, strict=True)):
        if "image/png" in data:
            alt = output["metadata"].get("image/png", {}).get("alt", "a figure")
            is_panel = "a picture with controls" in data.get("text/plain", "")
            image = picture(b64decode(data["image/png"]), alt, is_panel)
            caption = markdown_html(shown[n + 1]["text/markdown"]) if captions[n + 1] else ""
            yield f"<figure>{image}<figcaption>{caption}</figcaption></figure>"
        elif captions[n]:
            continue
        elif maths := data.get("text/markdown") or data.get("text/latex"):
            yield markdown_html(maths)
        else:
            text = data.get("text/plain") or "".join(output.get("text", ""))
            kind = "output" if "\n" in text.strip() else "output line"  # columns must not wrap
            yield data.get("text/html") or f"<pre class='{kind}'>{escape(text)}</pre>"


def linked_image(png: bytes, file: str, alt: str) -> str:
    """A picture that opens at full size when tapped."""
    width, height = Image.open(BytesIO(png)).size
    size = f'width="{width}" height="{height}" loading="lazy"'
    return f'<a href="pictures/{file}"><img alt="{escape(alt)}" src="pictures/{file}" {size}></a>'


def panel_html(frames: Frames, image: str) -> str:
    """Controls above a picture. The page's script makes them choose among the frames."""
    if not frames.controls:
        return f"{image}<p class='note'>{NEEDS_PYTHON}</p>"
    actions = ["back", "next"] * frames.steps + ["play"] * bool(frames.interval)
    row = [f"<button type='button' name='{name}'>{name}</button>" for name in actions]
    row += map(_control_html, frames.controls)
    note = "" if frames.together else f"<p class='note'>{ONE_AT_A_TIME}</p>"
    data = frames._asdict() | {"controls": [control._asdict() for control in frames.controls]}
    return (
        f'<div class="panel" data-frames="{escape(json.dumps(data))}">'
        f"<div class='controls'>{''.join(row)}</div>{note}{image}</div>"
    )


def _control_html(control: Control) -> str:
    label, start = escape(control.label), control.start
    if control.kind == "box":
        return f"<label><input type='checkbox'{' checked' * start}> {label}</label>"
    if control.kind == "menu":
        options = (
            f"<option{' selected' * (i == start)}>{escape(name)}</option>"
            for i, name in enumerate(control.names)
        )
        return f"<label>{label} <select>{''.join(options)}</select></label>"
    slider = f"<input type='range' max='{len(control.names) - 1}' value='{start}'>"
    return f"<label>{label} {slider} <output>{escape(control.names[start])}</output></label>"


def one_page(notebooks: Iterable[Path]) -> str:
    """The notebooks with their saved outputs, as one page that has no controls."""
    contents, chapters = [], []
    for path in notebooks:
        cells = cells_of(path)
        title = cells[0]["source"].partition("\n")[0].strip("# ")
        contents.append(f'<a href="#{path.stem}">{escape(title)}</a><br>')
        parts = (cell_html(cell, lambda png, alt, _: image_html(png, alt)) for cell in cells)
        chapters += [f'<section id="{path.stem}">', *parts, "</section>"]
    html = page(TITLE, [f"<h1>{TITLE}</h1>", "<nav>", *contents, "</nav>", *chapters])
    html = html.replace(RUN_IT, "run <code>fdp lab</code>")
    return re.sub(r'href="(\d\d_\w+)\.ipynb[^"]*"', r'href="#\1"', html)
