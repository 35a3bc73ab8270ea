"""`fdp.optimum` beside CP-SAT and PyVRP: python -m benchmarks.optimum [PART ...]

days      the 20 days of optima.csv, 10 s each for all three solvers (about 3 minutes)
variants  those days unrounded and without a capacity; other restaurants and fleets; towns
large     1,000 orders and 20 vehicles, a minute each for us and PyVRP, three seeds (6 minutes)
huge      100,000 requests on four kinds of map, and long days without a capacity

The default is variants and huge. Times are by the wall clock and include model building, but not
the first import of a library. CP-SAT has two workers, the others one thread. OR-Tools and highspy
may clash in one process, so every solver runs in a fresh one, whose peak memory is reported.
"""

import csv
import math
import random
import resource
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from multiprocessing import get_context

import networkx as nx

import fdp
from benchmarks.common import data_folder, table, verdict
from benchmarks.optimum_peers import cp_sat, pyvrp_bisection
from fdp.generators import planted, random_tree, town, y_family

HEADER = ["measure", "target", "figure", "verdict"]


def ours(instance, time_limit):
    best = fdp.optimum(instance, time_limit, progress=False)
    return best.lower, best.upper


LIBRARIES = {ours: "highspy", cp_sat: "ortools.sat.python.cp_model", pyvrp_bisection: "pyvrp"}


def _solve_all(solver, make, cases, time_limit):
    import_module(LIBRARIES[solver])
    results = []
    for case in cases:
        instance, began = make(*case), time.perf_counter()
        results.append((*solver(instance, time_limit), time.perf_counter() - began))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return results, peak / (1e9 if sys.platform == "darwin" else 1e6)


def run(solver, make, cases, time_limit=10):
    """(lower, upper, seconds) for each case, and the peak memory in GB."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_solve_all, solver, make, cases, time_limit).result()


def day(folder, restaurant, vehicles, capacity=4, rounded=True):
    folder = data_folder() / "grubhub" / folder
    return fdp.read_grubhub(folder, restaurant, int(vehicles), capacity, rounded=rounded)


def town_day(orders, seed, vehicles):
    return town(orders, seed, vehicles=vehicles)


def listed():
    with (data_folder() / "grubhub" / "optima.csv").open() as file:
        rows = list(csv.DictReader(file))
    cases = [(row["day"], row["restaurant"], int(row["vehicles"])) for row in rows]
    return cases, [int(row["optimum"]) for row in rows]


def summary(results):
    """How many are proven, the widest gap, and both in words."""
    proven = sum(lower == upper for lower, upper, _ in results)
    gap = max(upper / lower - 1 for lower, upper, _ in results)
    time_taken = sum(seconds for *_, seconds in results)
    return (
        proven,
        gap,
        f"{proven} of {len(results)} proven, widest gap {gap:.1%}, {time_taken:.1f} s",
    )


def days():
    (cases, optima), totals = listed(), {}
    for solver, name in (ours, "fdp.optimum"), (cp_sat, "CP-SAT"), (pyvrp_bisection, "PyVRP"):
        results, _ = run(solver, day, cases)
        proven, _, words = summary(results)
        equal = sum(result[1] == optimum for result, optimum in zip(results, optima, strict=True))
        totals[solver] = sum(seconds for *_, seconds in results)
        target, met = ("all 20", verdict(proven == equal == 20)) if solver is ours else ("", "")
        yield f"20 days, {name}", target, f"{equal} equal to the table, {words}", met
    ratio = totals[ours] / totals[cp_sat]
    yield "time against CP-SAT", "at most 1/3", ratio, verdict(ratio <= 1 / 3)
    yield "time against CP-SAT", "aim: 1/10", ratio, verdict(ratio <= 1 / 10)


def other_restaurants():
    """Each day's fifth to eighth busiest restaurants, with one, two and three vehicles."""
    for folder in sorted({case[0] for case in listed()[0]}):
        with (data_folder() / "grubhub" / folder / "orders.txt").open() as file:
            orders = Counter(row["restaurant"] for row in csv.DictReader(file, delimiter="\t"))
        yield from ((folder, name, k) for name, _ in orders.most_common(8)[4:] for k in (1, 2, 3))


def variants():
    cases, _ = listed()
    for name, options in ("unrounded", (4, False)), ("no capacity", (None, True)):
        proven, gap, words = summary(run(ours, day, [(*case, *options) for case in cases])[0])
        met = verdict(proven >= 18 and gap <= 0.05)
        yield f"20 days, {name}", "18 proven, the rest within 5%", words, met
    for name, step in ("more", 1), ("fewer", -1):
        results, _ = run(ours, day, [(*case[:2], case[2] + step) for case in cases])
        yield f"20 days, one vehicle {name}", "", summary(results)[2], ""
    results, _ = run(ours, day, list(other_restaurants()))
    yield "20 other restaurants, 1 to 3 vehicles", "", summary(results)[2], ""
    results, _ = run(ours, town_day, [(n, 0, k) for n in (40, 100) for k in range(1, 9)])
    decided = sum(lower > 30 or upper <= 30 for lower, upper, _ in results)
    words = f"{summary(results)[2]}; {decided} settle whether 30 minutes can be kept"
    yield "towns of 40 and 100 orders, 1 to 8 vehicles", "", words, ""


def large():
    for seed in range(3):
        [(lower, upper, seconds)], _ = run(ours, town_day, [(1000, seed, 20)], 60)
        [(_, peer, _)], _ = run(pyvrp_bisection, town_day, [(1000, seed, 20)], 60)
        name, gap = f"1,000 orders, seed {seed}", upper / lower - 1
        words = f"{lower:.2f} to {upper:.2f}: {gap:.1%} in {seconds:.0f} s"
        yield name, "within 10%", words, verdict(gap <= 0.1)
        yield name, "no worse than PyVRP", f"{upper:.2f} against {peer:.2f}", verdict(upper <= peer)


def huge_instance(name):
    rng = random.Random(0)
    if name == "points":
        return town(100_000, vehicles=2000)
    if name == "Y family":
        return y_family(1000)
    if name == "planted tree":
        return planted(random_tree(50), 0, 20, 1000, vehicles=2).instance
    maps = {"tree": random_tree, "path": nx.path_graph, "grid": _grid}
    requests = [(rng.uniform(0, 1e6), rng.randrange(99_000)) for _ in range(100_000)]
    return fdp.Instance(maps[name](100_000), 0, requests, vehicles=20, capacity=4)


def _grid(vertices):
    side = math.isqrt(vertices)
    return nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))


def huge():
    for name in "points", "tree", "path", "grid", "Y family", "planted tree":
        [(lower, upper, seconds)], peak = run(ours, huge_instance, [(name,)])
        size = "" if " " in name else "100,000 requests, "
        words = f"{lower:.4g} to {upper:.4g} in {seconds:.1f} s and {peak:.2f} GB"
        met = verdict(0 < lower <= upper and seconds <= 10 and peak <= 2)
        yield size + name, "bounds within 10 s and 2 GB", words, met


if __name__ == "__main__":
    parts = {part.__name__: part for part in (days, variants, large, huge)}
    chosen = sys.argv[1:] or ["variants", "huge"]
    if not parts.keys() >= set(chosen):
        raise SystemExit(__doc__)
    table(HEADER, (row for name in chosen for row in parts[name]()))
