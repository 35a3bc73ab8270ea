"""Re-execute notebooks and save them with their outputs: all, or those named as arguments."""

import os
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from fdp_book.commands import notebooks
from fdp_book.commands.lab import keep_pictures
from fdp_book.shared.running import edition


def save(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    options = {"store_widget_state": False, "record_timing": False, "coalesce_streams": True}
    NotebookClient(notebook, resources={"metadata": {"path": path.parent}}, **options).execute()
    notebook.metadata = {
        "fdp_edition": edition(notebook.cells),
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    }
    for n, cell in enumerate(notebook.cells):
        cell.id = f"cell-{n}"
    keep_pictures({"type": "notebook", "content": notebook})
    nbformat.write(notebook, path)


if __name__ == "__main__":
    os.environ["TQDM_DISABLE"] = "1"  # a progress bar is not worth saving
    for path in map(Path, sys.argv[1:] or notebooks.originals()):
        print(path.name, flush=True)
        save(path)
