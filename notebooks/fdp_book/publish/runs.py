"""Run a notebook once, in a process of its own, for its figures as PDFs and its panels' frames."""

import ast
import os
import pickle
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from fdp.plots.widgets import Explorer, Panel, narration_of

from ..appendix.printing import Pdf, pdf
from ..shared.captions import Shown, saved_pictures
from ..shared.cells import Cell
from ..shared.running import execute
from .frames import Frames, draw_frames
from .notebook import Notebook
from .processes import collect_garbage_rarely, last_line, run_module

NOT_TEACHING = 7, 8
"""The first is about the reader's own orders, and the second shows the appendix's own figures."""

INTERACTIVE = "(Interactive in the notebook.)"


class Run(NamedTuple):
    notebook: Notebook
    exported: Sequence[tuple[Pdf, str]] = ()
    """Each teaching figure, with its caption."""
    frames: dict[str, Frames] = {}
    """By the number of the figure."""
    failure: str = ""


def run(notebook: Notebook, with_frames: bool) -> Run:
    if notebook.number in NOT_TEACHING and not with_frames:
        return Run(notebook)
    with tempfile.TemporaryDirectory() as scratch:  # a notebook may write files of its own
        done = run_module(__name__, notebook.path.resolve(), with_frames, folder=Path(scratch))
    if done.returncode:
        return Run(notebook, failure=f"{notebook.path.name} ({last_line(done)})")
    return Run(notebook, *pickle.loads(done.stdout))


def _run_here(
    notebook: Notebook, with_frames: bool
) -> tuple[list[tuple[Pdf, str]], dict[str, Frames]]:
    exported = []
    frames = {}

    def keep(shown: Shown) -> None:
        if with_frames and isinstance(shown.picture, Explorer):
            frames[shown.number] = draw_frames(shown.picture, shown.what_if)
        if notebook.number not in NOT_TEACHING:
            exported.append(_export(shown))

    names: dict[str, object] = {"__name__": "__main__"}
    for cell in _up_to_the_last_figure(notebook):
        if not _only_displays(cell):
            execute(cell["source"], names, keep)
    return exported, frames


def _up_to_the_last_figure(notebook: Notebook) -> list[Cell]:
    code = [cell for cell in notebook.cells if cell["cell_type"] == "code"]
    showing = [n for n, cell in enumerate(code) if "show(" in cell["source"]]
    return code[: max(showing, default=len(code)) + 1]


def _only_displays(cell: Cell) -> bool:
    """Whether the cell is a single expression for a value, such as a table, which it has saved."""
    statements = ast.parse(cell["source"]).body
    has_value = any(output["output_type"] == "execute_result" for output in cell["outputs"])
    return has_value and len(statements) == 1


def _export(shown: Shown) -> tuple[Pdf, str]:
    """The last picture that the saved page shows. Its narration joins the caption."""
    *_, figure = saved_pictures(shown.picture)
    sentences = [shown.caption, narration_of(figure)]
    if isinstance(shown.picture, Panel):
        sentences.append(INTERACTIVE)
    return pdf(figure), " ".join(filter(None, sentences))


if __name__ == "__main__":
    collect_garbage_rarely()
    with os.fdopen(os.dup(1), "wb") as answer:
        os.dup2(2, 1)  # what a solver's compiled code prints must stay out of the answer
        pickle.dump(_run_here(Notebook(Path(sys.argv[1])), sys.argv[2] == "True"), answer)
