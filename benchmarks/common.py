"""Timing, memory and tables for the benchmark scripts."""

import gc
import os
import platform
import time
import tracemalloc
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path


def data_folder() -> Path:
    """Other people's data: FDP_DATA, or shared/data beside the checkout."""
    folder = Path(os.environ.get("FDP_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not folder.is_dir():
        raise SystemExit("No outside data: set FDP_DATA as docs/benchmarks.md describes.")
    return folder


def seconds(work: Callable[[], object], repeat: int = 3) -> float:
    """The least CPU time of some runs."""
    times = []
    for _ in range(repeat):
        gc.collect()
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
        del result
    return min(times)


def race(*works: Callable[[], object], repeat: int = 5) -> list[float]:
    """The least CPU time of each. They take turns, so that a slow spell of the machine hits all."""
    rounds = [[seconds(work, 1) for work in works] for _ in range(repeat)]
    return [min(times) for times in zip(*rounds, strict=True)]


def megabytes(work: Callable[[], object]) -> float:
    """The peak of what Python and NumPy allocate during one run."""
    gc.collect()
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, row by row as they come."""
    print(f"\nPython {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("|", " | ".join(header), "|\n" + "|---" * len(header) + "|")
    for row in rows:
        cells = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in row)
        print("|", " | ".join(cells), "|", flush=True)
