"""What a cell's tags mean, in JupyterLab and in slides."""

import math
from collections.abc import Iterator
from typing import Any

Cell = dict[str, Any]

TAGS = {
    "hide-input": "code that is not part of the lesson, so its source is collapsed",
    "exercise": "code for the reader to complete, which ends in a check",
    "solution": "a folded answer, which slides and copies without solutions leave out",
    "live-only": "text that makes sense only where the notebook runs",
    "slide-style": "the style sheet for the slides, which saving puts into a last, invisible cell",
}

SLIDE_STYLE = """<style>
.reveal {--jp-content-font-size1:17px; --jp-code-font-size:14px}
.reveal :is(h1,h2) {font-size:36px!important}
.reveal blockquote {width:auto; font-style:normal}
.reveal :is(.jp-InputPrompt,.jp-OutputPrompt) {display:none}
.reveal section>section {max-height:100%; overflow-y:auto}
</style>"""
"""With nbconvert's own sizes, long lines of code are cut off, and a tall slide cannot scroll."""

SLIDE_LINES = 24
"""About so many lines of text fit on a slide."""

LINE_LENGTH = 110
PICTURE_LINES = 15


def tags_of(cell: Cell) -> list[str]:
    return list(cell["metadata"].get("tags", []))


def derived_metadata(cells: list[Cell]) -> Iterator[dict[str, Any]]:
    """The whole metadata of each cell of a notebook that has been run."""
    for cell, slide_type in zip(cells, _slide_types(cells), strict=True):
        metadata: dict[str, Any] = {"slideshow": {"slide_type": slide_type}}
        if tags_of(cell):
            metadata["tags"] = tags_of(cell)
        if "hide-input" in tags_of(cell):
            metadata["jupyter"] = {"source_hidden": True}
            metadata["transient"] = {"remove_source": True}  # the same wish, to nbconvert
        yield metadata


def _slide_types(cells: list[Cell]) -> Iterator[str]:
    """A section begins a slide. A cell joins the one before it while there is room."""
    used = 0
    for cell in cells:
        lines = _lines(cell)
        opening = cell["source"] if cell["cell_type"] == "markdown" else ""
        if "slide-style" in tags_of(cell):
            yield "-"
        elif not lines or {"solution", "live-only"} & set(tags_of(cell)):
            yield "skip"
        elif opening.startswith(("# ", "## ")):
            used = lines
            yield "slide"
        elif opening.startswith(("#", "**Exercise")) or used + lines > SLIDE_LINES:
            used = lines
            yield "subslide"
        else:
            used += lines
            yield "-"


def _lines(cell: Cell) -> int:
    """About how many lines a cell takes on a slide."""
    texts = [] if "hide-input" in tags_of(cell) else [cell["source"]]
    pictures = 0
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        if "image/png" in data:
            pictures += 1
        else:
            texts.append("".join(output.get("text") or data.get("text/plain", "")))
    lines = [line for text in texts for line in text.splitlines()]
    return PICTURE_LINES * pictures + sum(math.ceil((len(x) + 1) / LINE_LENGTH) for x in lines)
