"""What releases 0.1.0 and 0.2.0 offered for building pages. Nothing here uses it."""

import shutil
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import nbformat
from nbconvert import HTMLExporter

from fdp.core.files import writing

from ..appendix.ledger import SEED
from ..commands.notebooks import originals
from .build import write_site


def write_appendix(folder: Path, seed: int = SEED, progress: bool = False) -> list[str]:
    """Add the appendix to `folder`, which must have none yet. Returns the checks that failed."""
    for name in "index.html", "appendix.tex", "figures", "tables":
        if (folder / name).exists():
            raise FileExistsError(f"{folder / name} exists already: name a new folder")
    with tempfile.TemporaryDirectory() as site:
        failures = write_site(Path(site), originals(), seed, book=False, progress=progress)
        _add_missing_files(Path(site), folder)
    return failures


def write_book(
    folder: Path, notebooks: Sequence[Path], report: Callable[[str], object] = lambda _: None
) -> None:
    """Add the whole site to `folder`, and `report` each step. A file that is there stays."""
    with tempfile.TemporaryDirectory() as site:
        for failure in write_site(Path(site), notebooks, SEED, book=True, say=report):
            report(failure)
        _add_missing_files(Path(site), folder)


def _add_missing_files(site: Path, folder: Path) -> None:
    for path in site.rglob("*"):
        target = folder / path.relative_to(site)
        if path.is_file() and not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            with writing(target) as draft:
                shutil.copyfile(path, draft)


def book(notebooks: Iterable[Path]) -> str:
    """The notebooks with their saved outputs, as the one page that nbconvert makes of them."""
    cells = [cell for path in notebooks for cell in nbformat.read(path, as_version=4).cells]
    for n, cell in enumerate(cells):
        cell.id = f"cell-{n}"
    page, _ = HTMLExporter().from_notebook_node(nbformat.v4.new_notebook(cells=cells))
    return str(page)


one_page = book
