"""`fdp.optimum` on real days, and beside CP-SAT: python -m benchmarks.optimum [PART ...] [--tiny]

held_out     154 settings of the held-out days, 10 s each (about 12 minutes)
annealed     seven days with few vehicles and no capacity, beside an annealer's values (1 minute)
cp_sat       the held-out days with capacity 4 and the rule's fleet, beside CP-SAT (2 minutes)
small        the mean time for 6 to 12 requests (seconds)

Only if named:
development  the same as held_out for the other half, on which the solver is tuned
bursts       100 to 1,000 orders at time 0, 10 s each (1 minute)
large        1,000 orders and 20 vehicles, a minute each, three seeds (3 minutes)
pyvrp        the same three days for PyVRP (3 minutes)
huge         100,000 requests on four kinds of map, and long days without a capacity (2 minutes)

`optimum_days` describes the halves. Tune nothing on the held-out one.

The limits are in CPU time, so that a busy machine does not change the result. Only beside CP-SAT,
which has two workers, both go by the wall clock. Times include model building, but not the first
import of a library, nor compiling.
"""

import math
import random
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from importlib import import_module
from statistics import mean, median
from typing import NamedTuple

import networkx as nx

import fdp
from benchmarks.common import Rows, run_parts
from benchmarks.optimum_days import DEVELOPMENT, HELD_OUT, Case, design, sources
from benchmarks.optimum_peers import cp_sat_bounds, pyvrp_bisection
from fdp.core.metrics import point_graph
from fdp.core.rounds import short_round
from fdp.generators import planted, random_tree, town, y_family
from fdp.offline.budget import Budget
from fdp.offline.result import solve

SECONDS = 10
TINY_SECONDS = 0.2
ANNEALED = {
    "0, r1": (1, 105.96),
    "4, r20": (1, 112.77),
    "4, r9": (1, 100.62),
    "6, r23": (1, 119.64),
    "8, r29": (1, 155.04),
    "8, r16": (1, 130.01),
    "8, r5": (2, 75.28),
}
"""Vehicles, and the flow that a separate simulated annealing in C++ reached, on unrounded times."""
BURSTS = [(100, 5), (300, 5), (1000, 5), (200, 2), (500, 20)]
"""Orders and vehicles."""


class Run(NamedTuple):
    lower: float
    upper: float
    seconds: float

    @property
    def ratio(self) -> float:
        return self.upper / self.lower

    @property
    def bounds(self) -> str:
        return f"{self.lower:.2f} to {self.upper:.2f}"


@cache
def load_libraries() -> None:
    """Solve a day that is hard enough for every method."""
    fdp.optimum(town(70, vehicles=1, capacity=None), None, work_limit=2, progress=False)


def ours(
    instance: fdp.Instance,
    tiny: bool,
    seconds: float = SECONDS,
    clock: Callable[[], float] = time.process_time,
) -> Run:
    if not tiny:
        load_libraries()
    budget = Budget(TINY_SECONDS if tiny else seconds, clock=clock)
    best = solve(instance, budget)
    return Run(best.lower, best.upper, budget.elapsed)


def summary(runs: list[Run]) -> tuple[object, ...]:
    proven = sum(run.lower == run.upper for run in runs)
    ratios = [run.ratio for run in runs]
    seconds = median(run.seconds for run in runs)
    return len(runs), proven, f"{mean(ratios):.3f}", f"{max(ratios):.3f}", seconds


def wide(half: int, tiny: bool) -> Rows:
    """A row for each run, and then one for each group of settings."""
    yield "days or setting", "runs", "proven", "mean upper / lower", "largest", "median seconds"
    groups: dict[str, list[Run]] = defaultdict(list)
    for case in list(design(half))[: 2 if tiny else None]:
        run = ours(case.instance(), tiny)
        names = (
            f"capacity {case.capacity}",
            f"fleet: the rule's less {case.source.rule - case.vehicles}",
            "times rounded" if case.rounded else "times unrounded",
        )
        yield f"{case.source.name}, {', '.join(names)}: {run.bounds}", *summary([run])
        for name in *names, "days: merged" if case.source.merged else "days: real", "whole half":
            groups[name].append(run)
    for name in sorted(groups):
        yield name, *summary(groups[name])


def held_out(tiny: bool) -> Rows:
    return wide(HELD_OUT, tiny)


def development(tiny: bool) -> Rows:
    return wide(DEVELOPMENT, tiny)


def annealed(tiny: bool) -> Rows:
    yield "day", "half", "bounds", "upper / lower", "upper / annealed"
    for half, name in (DEVELOPMENT, "development"), (HELD_OUT, "held out"):
        for source in sources(half):
            if source.name in ANNEALED:
                vehicles, flow = ANNEALED[source.name]
                run = ours(Case(source, vehicles, None, rounded=False).instance(), tiny)
                yield source.name, name, run.bounds, f"{run.ratio:.3f}", f"{run.upper / flow:.3f}"


def cp_sat(tiny: bool) -> Rows:
    yield (
        "held-out days",
        "solver",
        "runs",
        "proven",
        "seconds",
        "bounds that contradict the other's",
    )
    import_module("ortools.sat.python.cp_model")
    for name, merged in ("real", False), ("merged", True):
        pairs = []
        chosen = [source for source in sources(HELD_OUT) if bool(source.merged) == merged]
        for source in chosen[: 1 if tiny else None]:
            day = Case(source, source.rule, 4, rounded=True).instance()
            mine = ours(day, tiny, clock=time.perf_counter)
            began = time.perf_counter()
            lower, upper = cp_sat_bounds(day, TINY_SECONDS if tiny else SECONDS)
            pairs.append((mine, Run(lower, upper, time.perf_counter() - began)))
        clashes = sum(one.lower > two.upper or two.lower > one.upper for one, two in pairs)
        for solver, runs in zip(("fdp.optimum", "CP-SAT"), zip(*pairs, strict=True), strict=True):
            proven = sum(run.lower == run.upper for run in runs)
            yield name, solver, len(runs), proven, sum(run.seconds for run in runs), clashes


def small(tiny: bool) -> Rows:
    """Random trees on which most requests wait at once, as in a search for worst cases."""
    yield "requests", "mean milliseconds"
    for size in 6, 9, 12:
        days = [small_tree(size, seed) for seed in range(1000, 1002 if tiny else 1060)]
        began = time.process_time()
        for day in days:
            fdp.optimum(day, None, progress=False)
        yield size, 1000 * (time.process_time() - began) / len(days)


def small_tree(size: int, seed: int) -> fdp.Instance:
    rng = random.Random(seed)
    tree = nx.Graph()
    for v in range(1, size + 1):
        tree.add_edge(rng.randrange(v), v, weight=rng.randint(1, 200))
    requests = [(rng.randint(0, 150 * size), rng.randint(1, size)) for _ in range(size)]
    return fdp.Instance(
        tree, 0, requests, vehicles=1 + seed % 2, capacity=(None, None, 2)[seed % 3]
    )


def bursts(tiny: bool) -> Rows:
    """Customers spread evenly over a square around the depot, and no capacity."""
    yield "orders", "vehicles", "bounds", "one round cut into pieces", "upper is below it by"
    for orders, vehicles in BURSTS[: 1 if tiny else None]:
        rng = random.Random(orders + vehicles)
        homes = {i: (rng.uniform(-10, 10), rng.uniform(-10, 10)) for i in range(1, orders + 1)}
        graph = point_graph(homes | {0: (0, 0)}, 0)
        day = fdp.Instance(graph, 0, [(0, v) for v in homes], vehicles=vehicles)
        run = ours(day, tiny)
        cut = cut_round(day)
        yield orders, vehicles, run.bounds, f"{cut:.1f}", f"{1 - run.upper / cut:.0%}"


def cut_round(day: fdp.Instance) -> float:
    """The longest wait if one short round is cut into a piece of equal load for each vehicle."""
    order = short_round(day.metric, [location for _, location in day.requests])
    size = math.ceil(len(order) / day.vehicles)
    ways = ([day.depot, *order[n : n + size]] for n in range(0, len(order), size))
    return max(map(day.metric.length, ways))


def large_towns(tiny: bool) -> list[fdp.Instance]:
    if tiny:
        return [town(50, vehicles=2)]
    return [town(1000, seed, vehicles=20) for seed in range(3)]


def large(tiny: bool) -> Rows:
    yield "seed", "bounds", "gap"
    for seed, day in enumerate(large_towns(tiny)):
        run = ours(day, tiny, seconds=60)
        yield seed, run.bounds, f"{run.ratio - 1:.1%}"


def pyvrp(tiny: bool) -> Rows:
    yield "seed", "PyVRP's schedule"
    for seed, day in enumerate(large_towns(tiny)):
        _, upper = pyvrp_bisection(day, TINY_SECONDS if tiny else 60)
        yield seed, upper


def huge(tiny: bool) -> Rows:
    yield "instance", "requests", "bounds", "seconds"
    for name, instance in huge_instances(1000 if tiny else 100_000):
        run = ours(instance, tiny)
        yield name, len(instance.requests), run.bounds, run.seconds


def huge_instances(size: int) -> Iterator[tuple[str, fdp.Instance]]:
    yield "points", town(size, vehicles=size // 50)
    rng = random.Random(0)
    side = math.isqrt(size)
    requests = [(rng.uniform(0, 10 * size), rng.randrange(side**2)) for _ in range(size)]
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    for name, graph in ("tree", random_tree(size)), ("path", nx.path_graph(size)), ("grid", grid):
        yield name, fdp.Instance(graph, 0, requests, vehicles=20, capacity=4)
    yield "Y family", y_family(size // 100)
    yield "planted tree", planted(random_tree(50), 0, 20, size // 100, vehicles=2).instance


if __name__ == "__main__":
    usual = [held_out, annealed, cp_sat, small]
    optional = [development, bursts, large, pyvrp, huge]
    parts = {part.__name__: part for part in usual + optional}
    run_parts(__doc__, parts, [part.__name__ for part in optional])
