"""Export the figures that the notebooks show, by running each notebook in a process of its own."""

import io
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

from matplotlib.figure import Figure

from fdp.plots.widgets import Panel

from ..commands.notebooks import originals
from ..shared import captions
from ..shared.running import cells_of
from .printing import save_pdf

NOT_TEACHING = "07", "08"
"""The first is about the reader's own orders, and the second shows the appendix's own figures."""

AS_IT_OPENS = " (Interactive in the notebook.)"


class Exported(NamedTuple):
    name: str
    """The notebook's number and the figure's, such as "02-03" for the book's Figure 2.3."""
    caption: str
    width: float
    """In inches."""


def teaching_notebooks() -> list[Path]:
    return [path for path in originals() if path.name[:2] not in NOT_TEACHING]


def title_of(notebook: Path) -> str:
    """A notebook's first heading, without its number."""
    return str(cells_of(notebook)[0]["source"].partition("\n")[0].lstrip("# .0123456789"))


def export(notebook: Path, folder: Path) -> list[Exported]:
    """Write a PDF into `folder` for each call of `show`. Raises RuntimeError if a cell fails."""
    with tempfile.TemporaryDirectory() as scratch:  # a notebook may write files of its own
        listing = Path(scratch, "exported.json")
        places = (str(path.resolve()) for path in (notebook, folder, listing))
        folders = os.pathsep.join(map(os.path.abspath, sys.path))
        done = subprocess.run(
            [sys.executable, "-m", __name__, *places],
            cwd=scratch,
            env=os.environ | {"PYTHONPATH": folders, "PYTHONHASHSEED": "0"},  # sets keep an order
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
        if done.returncode:
            raise RuntimeError(done.stderr.strip().rpartition("\n")[2] or "it was stopped")
        return [Exported(*row) for row in json.loads(listing.read_text(encoding="utf-8"))]


def _run(notebook: Path, folder: Path, listing: Path) -> None:
    exported: list[Exported] = []
    behind: dict[bytes, Figure] = {}
    savefig = Figure.savefig

    def remember(figure: Figure, file: Any, **options: Any) -> None:
        """A panel keeps only a PNG, so note which figure each PNG was made from."""
        savefig(figure, file, **options)
        if isinstance(file, io.BytesIO):
            behind[file.getvalue()] = figure

    def save(picture: Figure | Panel, caption: str, alt: str) -> None:
        if isinstance(picture, Panel):
            picture, caption = behind[bytes(picture.image.value)], caption + AS_IT_OPENS
        name = f"{notebook.name[:2]}-{len(exported) + 1:02}"
        exported.append(Exported(name, caption, save_pdf(picture, folder / f"{name}.pdf")))

    names = {"__name__": "__main__"}
    with (
        mock.patch.object(captions, "_display", save),
        mock.patch.object(Figure, "savefig", remember),
    ):
        for cell in cells_of(notebook):
            if cell["cell_type"] == "code":
                exec(cell["source"], names)
    listing.write_text(json.dumps(exported), encoding="utf-8")


if __name__ == "__main__":
    _run(*map(Path, sys.argv[1:]))
