"""A saved notebook as MyST-NB gets it: with anchors and links, and with its figures as HTML."""

import json
import re
from collections.abc import Iterator
from typing import NamedTuple

from ..shared.cells import Cell, tags_of
from .crosslinks import Crosslinks
from .figures import RUN_IT, Pictures, about, figure, figure_place
from .markup import Place, element
from .notebook import Notebook
from .runs import Run
from .statements import Exercise, Marker, Statement

CHECKED_IN_PYTHON = f"To have your own answer checked, {RUN_IT}."

_LEFT_OUT = {"live-only", "slide-style"}
_METADATA = {"language_info": {"name": "python", "pygments_lexer": "python"}}


class Outline(NamedTuple):
    """What in a notebook has a link of its own."""

    notebook: Notebook
    statements: list[Statement]
    exercises: list[Exercise]
    figures: list[tuple[str, Place]]
    """Each with its alt text."""

    @property
    def places(self) -> Iterator[Place]:
        yield self.notebook.place
        yield from (statement.place for statement in self.statements)
        yield from (exercise.place for exercise in self.exercises)
        yield from (place for _, place in self.figures)


def outline(notebook: Notebook) -> Outline:
    page = notebook.place.page
    marker = Marker(notebook.number, page, related=lambda _: "")
    figures = []
    for cell in _published(notebook):
        if cell["cell_type"] == "markdown":
            marker.marked(cell["source"])
        for noted in map(about, cell.get("outputs", [])):
            if noted.get("role") == "caption":
                figures.append((noted["alt"], figure_place(noted["number"], page)))
    return Outline(notebook, marker.statements, marker.exercises, figures)


def chapter_source(run: Run, links: Crosslinks, pictures: Pictures) -> str:
    """The text and the still figures are the saved ones. Of the run, only the frames are used."""
    marker = Marker(run.notebook.number, run.notebook.place.page, links.under_statement)
    cells = []
    for cell in _published(run.notebook):
        if cell["cell_type"] == "markdown":
            cells.append(_text_cell(_with_folds(marker.marked(cell["source"]), cell)))
        elif "exercise" in tags_of(cell):
            cells.append(_code_cell(cell, []))
            cells.append(_text_cell(element("div", {"class": "note-live"}, CHECKED_IN_PYTHON)))
        else:
            cells.append(_code_cell(cell, list(_outputs(cell, run, pictures))))
    return json.dumps({"nbformat": 4, "nbformat_minor": 4, "metadata": _METADATA, "cells": cells})


def _published(notebook: Notebook) -> list[Cell]:
    return [cell for cell in notebook.cells if _LEFT_OUT.isdisjoint(tags_of(cell))]


def _with_folds(text: str, cell: Cell) -> str:
    """The summary of a fold becomes Markdown, and a solution is told from a proof."""
    kind = "solution" if "solution" in tags_of(cell) else "proof"

    def opening(fold: re.Match[str]) -> str:
        return f'<details class="{kind}">\n{element("summary", {}, fold[1].strip())}\n\n'

    return re.sub(r"^<details>\s*<summary>(.*?)</summary>", opening, text, flags=re.S | re.M)


def _outputs(cell: Cell, run: Run, pictures: Pictures) -> Iterator[Cell]:
    """The outputs of each call of `show` become one."""
    shown = []
    for output in cell["outputs"]:
        noted = about(output)
        if not noted:
            yield output
            continue
        shown.append(output)
        if noted["role"] == "caption":
            frames = run.frames.get(noted["number"])
            text = figure(shown, run.notebook.place.page, frames, pictures)
            yield {"output_type": "display_data", "data": {"text/markdown": text}, "metadata": {}}
            shown = []


def _text_cell(text: str) -> Cell:
    return {"cell_type": "markdown", "metadata": {}, "source": text}


def _code_cell(cell: Cell, outputs: list[Cell]) -> Cell:
    return {
        "cell_type": "code",
        "execution_count": None,
        "metadata": {"tags": tags_of(cell)},
        "source": cell["source"],
        "outputs": outputs,
    }
