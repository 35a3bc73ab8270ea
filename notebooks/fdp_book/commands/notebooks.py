"""Find the notebooks, and hand a reader copies of them."""

import json
from pathlib import Path

from fdp.core.files import write_file

from ..shared.cells import tags_of

_PACKAGED = Path(__file__).parents[1] / "_notebooks"


def in_checkout() -> bool:
    """Whether this is a clone of the repository, not an installed wheel."""
    return not _PACKAGED.is_dir()


def folder() -> Path:
    return Path(__file__).parents[2] if in_checkout() else _PACKAGED


def originals() -> list[Path]:
    """The notebooks, in reading order."""
    found = sorted(folder().glob("[0-9][0-9]_*.ipynb"))
    if not found:
        raise FileNotFoundError(f"no notebooks in {folder()}: reinstall fdp")
    return found


def copy_to(target: Path, solutions: bool = True) -> list[Path]:
    """Copy in the notebooks that `target` lacks, each whole or not at all.

    Returns those that are there already and differ. They are left untouched.
    """
    if target.exists() and not target.is_dir():
        raise NotADirectoryError(f"{target} is a file, not a folder")
    target.mkdir(parents=True, exist_ok=True)
    kept = []
    for original in originals():
        copy = target / original.name
        content = original.read_bytes() if solutions else _without_solutions(original)
        if not (copy.exists() or copy.is_symlink()):
            write_file(copy, content)
        elif not copy.is_file() or copy.read_bytes() != content:
            kept.append(copy)
    return kept


def _without_solutions(original: Path) -> bytes:
    notebook = json.loads(original.read_text(encoding="utf-8"))
    notebook["cells"] = [cell for cell in notebook["cells"] if "solution" not in tags_of(cell)]
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()


def is_outdated(copy: Path) -> bool:
    """Whether a reader's copy was made from another edition than the one that is installed.

    A notebook's metadata names its edition, and keeps it through a reader's edits. The notebooks
    of version 0.1.0 name none.
    """
    try:
        theirs, ours = (
            json.loads(path.read_text(encoding="utf-8"))["metadata"].get("fdp_edition")
            for path in (copy, folder() / copy.name)
        )
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return False  # it is no notebook
    return bool(theirs != ours)
