"""Re-execute notebooks and save them with their outputs: all, or those named as arguments.

A cell's metadata is its tags, and what follows from them and from the headings: whether its source
is collapsed, and its place in the slides.
"""

import os
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from fdp.core.files import write_file
from fdp_book.commands import notebooks
from fdp_book.shared.cells import SLIDE_STYLE, derived_metadata, tags_of
from fdp_book.shared.running import edition


def save(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        resources={"metadata": {"path": path.parent}},
        store_widget_state=False,
        record_timing=False,
        coalesce_streams=True,
    ).execute()
    notebook.cells = [cell for cell in notebook.cells if "slide-style" not in tags_of(cell)]
    style = nbformat.v4.new_markdown_cell(SLIDE_STYLE, metadata={"tags": ["slide-style"]})
    notebook.cells.append(style)
    notebook.metadata = {
        "fdp_edition": edition(notebook.cells),
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    }
    notebook.nbformat_minor = 5  # the first with cell ids
    for n, metadata in enumerate(derived_metadata(notebook.cells)):
        notebook.cells[n].id = f"cell-{n}"
        notebook.cells[n].metadata = metadata
    write_file(path, nbformat.writes(notebook) + "\n", overwrite=True)


if __name__ == "__main__":
    os.environ["TQDM_DISABLE"] = "1"  # a progress bar is not worth saving
    for path in map(Path, sys.argv[1:] or notebooks.originals()):
        print(path.name, flush=True)
        save(path)
