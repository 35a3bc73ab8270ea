"""How long the notebooks and their widgets take.

Each notebook's code runs in this process. Then every control goes to its extremes, alone and with
the others, and each redraw is timed on the clock, from the new value to the finished PNG.
"""

import contextlib
import statistics
import tempfile
import time
from itertools import islice

from fdp_book.commands import notebooks
from fdp_book.shared.running import run_notebook
from tests.panels import moves

from .common import Rows, run_parts


def redraws(tiny: bool) -> Rows:
    """The time to run each notebook, and to redraw its panels."""
    yield "Notebook", "Run, s", "Redraws", "Median, s", "Slowest, s"
    for path in notebooks.originals()[: 1 if tiny else None]:
        began = time.perf_counter()
        panels = (panel for *_, shown in run_notebook(path) for panel in shown)
        chosen = list(islice(panels, 1 if tiny else None))
        run = time.perf_counter() - began
        times = []
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):  # for kept days
            for _, move in (move for panel in chosen for move in moves(panel)):
                began = time.perf_counter()
                move()
                times.append(time.perf_counter() - began)
        if times:
            yield path.stem, round(run), len(times), statistics.median(times), max(times)


if __name__ == "__main__":
    run_parts(__doc__, {"redraws": redraws})
