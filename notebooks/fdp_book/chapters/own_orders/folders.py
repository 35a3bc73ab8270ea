"""Where notebook 7 puts files. It never takes a name that is in use."""

import atexit
import itertools
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from fdp.core.files import write_file
from fdp.plots.widgets import has_reader
from fdp.readers.day import Day
from fdp.readers.orders import SAMPLE_DEPOT, SAMPLE_WEEK, read_orders


def _names(path: Path) -> Iterator[Path]:
    """The path itself, and then the same with -2, -3 and so on."""
    yield path
    for n in itertools.count(2):
        yield path.with_stem(f"{path.stem}-{n}")


def new_folder(name: str, orders: Day) -> Path:
    """A folder that did not exist before, for the results on these orders.

    A program that runs the notebook on the sample, to test or publish it, gets a temporary one.
    """
    parent = Path()
    if not has_reader() and orders.ids == read_orders(SAMPLE_WEEK, SAMPLE_DEPOT).ids:
        parent = Path(tempfile.mkdtemp())
        atexit.register(shutil.rmtree, parent, ignore_errors=True)
    folder = next(
        path for path in _names(parent / name) if not (path.exists() or path.is_symlink())
    )
    folder.mkdir(parents=True)
    return folder


def keep_upload(name: str, content: bytes) -> Path:
    """Put an uploaded file beside the notebook, unless the very same is there already."""
    for path in _names(Path(Path(name).name)):
        if not (path.exists() or path.is_symlink()):
            write_file(path, content)
        if path.is_file() and path.read_bytes() == content:
            break
    return path
