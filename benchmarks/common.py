"""Real days, timing, memory and tables for the benchmark scripts."""

import argparse
import csv
import gc
import math
import os
import platform
import time
import tracemalloc
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path

import fdp

Rows = Iterator[Sequence[object]]
"""A table: its header, and then its rows."""

Part = Callable[[bool], Rows]
"""A part of a benchmark. It is told whether to run at a tiny size."""

DAYS = [f"{n}o100t100s1p100" for n in (0, 2, 4, 6, 8)]
"""Five of the days in github.com/grubhub/mdrplib."""


def data_folder() -> Path:
    """Other people's data: FDP_DATA, or shared/data beside the checkout."""
    folder = Path(os.environ.get("FDP_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not folder.is_dir():
        raise SystemExit("No outside data: set FDP_DATA as docs/benchmarks.md describes.")
    return folder


def grubhub_folder() -> Path:
    """Where the days are: FDP_DATA may be a clone of mdrplib, or hold one."""
    for inside in "public_instances", "mdrplib/public_instances", "grubhub":
        if all((data_folder() / inside / day).is_dir() for day in DAYS):
            return data_folder() / inside
    raise SystemExit("No Grubhub days: set FDP_DATA to a clone of github.com/grubhub/mdrplib.")


def restaurants(day: str) -> list[tuple[str, int]]:
    """A day's restaurants with their numbers of orders, busiest first, and ties by number."""
    with open(grubhub_folder() / day / "orders.txt", encoding="utf-8") as file:
        sizes = Counter(row["restaurant"] for row in csv.DictReader(file, delimiter="\t"))
    return sorted(sizes.items(), key=lambda item: (-item[1], int(item[0][1:])))


def restaurant_days(
    ranks: slice = slice(None), least: int = 1, **options: bool
) -> Iterator[tuple[str, fdp.Instance]]:
    """Restaurants of these `ranks` with at least so many orders, each named "day/restaurant".

    The fleet is max(2, ⌈orders / 20⌉) vehicles of capacity 4. `options` go to `read_grubhub`.
    """
    for day in DAYS:
        for name, orders in restaurants(day)[ranks]:
            if orders >= least:
                fleet = max(2, math.ceil(orders / 20)), 4
                folder = grubhub_folder() / day
                yield f"{day}/{name}", fdp.read_grubhub(folder, name, *fleet, **options)


def the_20_days(tiny: bool = False, **options: bool) -> Iterator[tuple[str, fdp.Instance]]:
    """The four busiest restaurants of each day; or if `tiny`, two small ones."""
    if tiny:
        return islice(restaurant_days(slice(20, 21), 1, **options), 2)
    return restaurant_days(slice(4), 1, **options)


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


def table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, row by row as they come."""
    print(f"\nPython {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("|", " | ".join(map(str, header)), "|\n" + "|---" * len(header) + "|")
    for row in rows:
        cells = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in row)
        print("|", " | ".join(cells), "|", flush=True)


def run_parts(usage: str | None, parts: Mapping[str, Part], optional: Sequence[str] = ()) -> None:
    """Print the table of each part that the command names, or of all but the `optional` ones."""
    parser = argparse.ArgumentParser(usage=usage)
    parser.add_argument("parts", nargs="*", help=f"some of: {', '.join(parts)}")
    parser.add_argument("--tiny", action="store_true", help="only show that every part runs")
    arguments = parser.parse_args()
    for name in arguments.parts:
        if name not in parts:
            parser.error(f"there is no part {name!r}: choose from {', '.join(parts)}")
    by_default = [name for name in parts if arguments.tiny or name not in optional]
    for name in arguments.parts or by_default:
        rows = parts[name](arguments.tiny)
        table(next(rows), rows)
