"""100,000 orders from a file: reading them, and the whole of `fdp compare`.

The file is a generated town's orders over ten days, as latitude and longitude. Reading is timed in
CPU seconds (the best of three) and its peak memory traced in a run of its own. The command runs
once, in a child process with its default policies and time limit, for 400 vehicles of capacity 4,
and saves a schedule and a picture. A matrix of all pairs would take 80 GB.
"""

import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from fdp.readers.load import MAX_ROWS
from fdp.readers.orders import SAMPLE_DEPOT, read_orders
from tests.readers.tables import town_csv

from .common import megabytes, seconds, table


def rows(folder: Path) -> Iterator[tuple[object, ...]]:
    small, large, huge = (folder / f"{name}.csv" for name in ("small", "large", "huge"))
    small.write_text(town_csv(10_000, days=10), encoding="utf-8")
    large.write_text(text := town_csv(100_000, days=10), encoding="utf-8")

    options = "--depot {},{} --vehicles 400 --capacity 4 --handover 4".format(*SAMPLE_DEPOT)
    saving = ["--save", folder / "schedule.csv", "--plot", folder / "day.png"]
    start = time.perf_counter()
    command = [sys.executable, "-m", "fdp", "compare", large, *options.split(), *saving]
    subprocess.run(command, check=True, stdout=sys.stderr)
    took, child = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    peak = child.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)
    figure = f"{took:.0f} s ({child.ru_utime + child.ru_stime:.0f} s of CPU)"
    yield "`fdp compare`, 100,000 orders: time", figure
    yield "the same: peak memory", f"{peak:.2f} GB"

    reads = [partial(read_orders, path, SAMPLE_DEPOT) for path in (small, large)]
    for name, measure, unit in ("time", seconds, "s"), ("memory", megabytes, "MB"):
        few, many = map(measure, reads)
        figure = f"{many / few:.1f} times ({many:.3g} {unit})"
        what = f"reading 100,000 orders against 10,000: {name}"
        yield what, figure

    def refuse() -> None:
        with suppress(ValueError):
            read_orders(huge, SAMPLE_DEPOT)
            raise AssertionError("a file past the limit was read")

    huge.write_text(text * (MAX_ROWS // 100_000 + 1), encoding="utf-8")
    took = seconds(refuse)
    yield "refusing 1,100,000 rows", f"{took:.2f} s"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        table(["Measure", "Figure"], rows(Path(scratch)))
