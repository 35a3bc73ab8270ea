"""100,000 orders from a file: reading them, and the whole of `fdp compare`.

The file is a generated town's orders over ten days, as latitude and longitude. Reading is timed in
CPU seconds (the best of three) and its peak memory traced in a run of its own. The command runs
once, in a child process with its default policies and time limit, for 400 vehicles of capacity 4,
and saves a schedule and a picture. A matrix of all pairs would take 80 GB.
"""

import io
import resource
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

from fdp.readers.load import MAX_ROWS
from fdp.readers.orders import SAMPLE_DEPOT, read_orders
from tests.readers.tables import town_csv

from .common import Rows, megabytes, run_parts, seconds


def _file(orders: int) -> io.BytesIO:
    return io.BytesIO(town_csv(orders, days=10).encode())


def reading(tiny: bool) -> Rows:
    yield "Measure", "Figure", "Against a tenth of the orders"
    orders = 200 if tiny else 100_000
    reads = [partial(read_orders, _file(n), SAMPLE_DEPOT) for n in (orders // 10, orders)]
    for name, measure in ("CPU seconds", seconds), ("MB", megabytes):
        few, many = map(measure, reads)
        yield f"{name} for {orders:,} orders", many, many / few
    huge = io.BytesIO(b"time,x,y\n" + b"1,2,3\n" * (MAX_ROWS + 1))

    def refuse() -> None:
        with suppress(ValueError):
            read_orders(huge, (0, 0))
            raise AssertionError("a file past the limit was read")

    yield "CPU seconds to refuse a file past the limit on rows", seconds(refuse, repeat=1), ""


def command(tiny: bool) -> Rows:
    yield "Orders", "Seconds", "CPU seconds", "Peak memory (GB)"
    orders = 20 if tiny else 100_000
    options = "--depot {},{} --vehicles 400 --capacity 4 --handover 4".format(*SAMPLE_DEPOT)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "orders.csv")
        path.write_bytes(_file(orders).read())
        saving = ["--save", f"{folder}/schedule.csv", "--plot", f"{folder}/day.png"]
        words = [sys.executable, "-m", "fdp", "compare", str(path), *options.split(), *saving]
        start = time.perf_counter()
        subprocess.run(words, check=True, stdout=sys.stderr)
        took = time.perf_counter() - start
    child = resource.getrusage(resource.RUSAGE_CHILDREN)
    peak = child.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)
    yield f"{orders:,}", took, child.ru_utime + child.ru_stime, peak


if __name__ == "__main__":
    run_parts(__doc__, {"reading": reading, "command": command})
