"""`Replan` against the optimum on real days, with and without notice, and its cost on long days.

    python -m benchmarks.replan [days] [fleets] [scale] [tuning]

days    The 20 restaurant days. A ratio is a validated schedule's longest wait over the exact
        optimum. A decision is one answer of the policy, timed in CPU time.
fleets  What notice is worth on generated days, for fleets of 1 to 60 vehicles.
scale   The three duels at p = 30, and generated days of 10,000 and 100,000 orders: with a fleet
        that copes, and with one so small that the queue holds most of the day.
tuning  Not run by default: 300 ordinary and 300 busy days of the kind on which the constants
        were chosen. None uses a restaurant of the 20 days, or their rule for the fleet.
        Figures are relative to `Fifo` (a geometric mean for the longest wait), so that no optimum
        is needed.
"""

import csv
import math
import random
import time
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, islice, product
from statistics import fmean, geometric_mean, median, stdev

import networkx as nx

import fdp
from fdp.core.policy import Answer, Decide, Policy, State, start
from fdp.generators import town

from .common import DAYS, Rows, grubhub_folder, restaurants, run_parts, the_20_days

PLAIN = fdp.Replan(samples=0)
DEFAULT = fdp.Replan()
RECORDED = "as recorded"

Notice = float | str
"""So many minutes for every order, or `RECORDED`."""

Order = tuple[float, float, float, float]
"""Its ready time, x, y and notice, all in minutes."""


class Timed:
    """A policy that notes the CPU milliseconds of each decision of another."""

    def __init__(self, policy: Policy) -> None:
        self.policy = policy
        self.times: list[float] = []

    def start(self, state: State) -> Decide:
        decide = start(self.policy, state)

        def timed(state: State) -> Answer:
            began = time.process_time()
            answer = decide(state)
            self.times.append(1000 * (time.process_time() - began))
            return answer

        return timed


def _served(instance: fdp.Instance, policy: Policy, notice: Notice = 0) -> fdp.Schedule:
    """A validated run with the instance's own notice, or so many minutes for every order."""
    if not isinstance(notice, str):
        placed = [release - notice for release, _ in instance.requests]
        instance = instance.replace(placed=placed if notice else None)
    schedule = fdp.simulate(instance, policy)
    fdp.validate(schedule)
    return schedule


def days(tiny: bool) -> Rows:
    closeness = ["mean ratio ± standard error", "worst ratio", "days at the optimum"]
    costs = ["mean wait, min", "median decision, ms", "slowest, ms"]
    yield ["policy", "notice, min", *closeness, *costs]
    instances = [day for _, day in the_20_days(tiny, notice=True)]
    optima = [fdp.optimum(day, time_limit=None, progress=False) for day in instances]
    if not all(best.proven for best in optima):
        raise SystemExit("An optimum is unproven.")
    rules: list[tuple[Policy, Notice]] = [(fdp.Fifo(), 0), (fdp.TakeAll(), 0), (PLAIN, 0)]
    notices: list[Notice] = [0, RECORDED, 5, 10, 15, 30]
    rules += [(DEFAULT, notice) for notice in notices]
    for policy, notice in rules:
        timed = Timed(policy)
        runs = [_served(day, timed, notice) for day in instances]
        ratios = [run.max_flow_time / best.upper for run, best in zip(runs, optima, strict=True)]
        mean = f"{fmean(ratios):.3f} ± {stdev(ratios) / math.sqrt(len(ratios)):.3f}"
        quality = mean, max(ratios), ratios.count(1), fmean(run.mean_flow_time for run in runs)
        yield [policy, notice, *quality, median(timed.times), max(timed.times)]


def fleets(tiny: bool) -> Rows:
    yield ["orders", "vehicles", "days", "mean longest wait, min: no notice", "5 min", "15 min"]
    sizes = [(20, 1, 40), (60, 3, 20), (200, 8, 8), (500, 20, 4), (1500, 60, 3)]
    if tiny:
        sizes = [(10, 2, 2)]
    for orders, vehicles, count in sizes:
        towns = [town(orders, seed, vehicles=vehicles) for seed in range(100, 100 + count)]
        waits = (fmean(_served(d, DEFAULT, n).max_flow_time for d in towns) for n in (0, 5, 15))
        yield [orders, vehicles, count, *waits]


def scale(tiny: bool) -> Rows:
    yield ["instance", "orders", "notice, min", "all decisions, s", "mean decision, ms"]
    p = 2 if tiny else 30
    sizes = [40] if tiny else [10_000, 100_000]
    for adversary in fdp.PlanarAdversary, fdp.SpeedingAdversary, fdp.CapacityAdversary:
        timed = Timed(DEFAULT)
        orders = len(fdp.duel(adversary(p), timed).instance.requests)
        name = f"{adversary.__name__}({p})"
        yield [name, f"{orders:,}", 0, sum(timed.times) / 1000, fmean(timed.times)]
    for name, orders_per_vehicle in ("a fleet that copes", 20), ("an overloaded fleet", 2000):
        for orders, notice in product(sizes, (0, 15)):
            timed = Timed(DEFAULT)
            _served(town(orders, vehicles=max(1, orders // orders_per_vehicle)), timed, notice)
            cost = sum(timed.times) / 1000, fmean(timed.times)
            yield [f"town, {name}", f"{orders:,}", notice, *cost]


def _rows(day: str, name: str) -> list[dict[str, str]]:
    with open(grubhub_folder() / day / f"{name}.txt", encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def _other_restaurants() -> Iterator[list[Order]]:
    """The orders of each other restaurant with 15 or more."""
    for day in DAYS:
        others = {name for name, size in restaurants(day)[4:] if size >= 15}
        homes = {r["restaurant"]: r for r in _rows(day, "restaurants")}
        pace = float(_rows(day, "instance_parameters")[0]["meters_per_minute"])
        orders = defaultdict(list)
        for r in _rows(day, "orders"):
            x, y = ((float(r[c]) - float(homes[r["restaurant"]][c])) / pace for c in "xy")
            ready = float(r["ready_time"])
            orders[r["restaurant"]].append((ready, x, y, ready - float(r["placement_time"])))
        yield from (found for name, found in orders.items() if name in others)


def tuning_days(busy: bool) -> Iterator[fdp.Instance]:
    """One or two restaurants' orders, with the clock stretched to set the load on the fleet."""
    rng = random.Random(0)
    kitchens = list(_other_restaurants())
    load, least_stretch = ((18, 30), 0.25) if busy else ((11, 21), 0.4)
    while True:
        orders = sorted(sum(rng.sample(kitchens, rng.choice([1, 1, 2])), []))
        n = len(orders)
        k = rng.choice([2, 2, 3, 3, 4])
        stretch = n / k / rng.uniform(*load)
        if n >= 22 and k != max(2, math.ceil(n / 20)) and least_stretch < stretch < 1.6:
            points = [(0, 0), *(order[1:3] for order in orders)]
            graph = nx.Graph()
            for u, v in combinations(range(n + 1), 2):
                driving = math.ceil(math.dist(points[u], points[v]))
                graph.add_edge(u, v, weight=driving + (4.0 if u else 2.0))
            requests = [(round(order[0] * stretch), v) for v, order in enumerate(orders, 1)]
            placed = [round(ready * stretch) - notice for ready, _, _, notice in orders]
            yield fdp.Instance(graph, 0, requests, vehicles=k, capacity=4, placed=placed)


def tuning(tiny: bool) -> Rows:
    yield ["days", "policy", "notice, min", "longest wait / Fifo's", "mean wait / Fifo's"]
    count = 1 if tiny else 300
    rules: list[tuple[Policy, Notice]] = [(PLAIN, 0), (DEFAULT, 0), (DEFAULT, 1), (DEFAULT, 5)]
    rules.append((DEFAULT, RECORDED))
    for kind in "ordinary", "busy":
        instances = list(islice(tuning_days(busy=kind == "busy"), count))
        baselines = [fdp.simulate(day, fdp.Fifo()) for day in instances]
        for policy, notice in rules:
            runs = [_served(day, policy, notice) for day in instances]
            pairs = list(zip(runs, baselines, strict=True))
            longest = geometric_mean(run.max_flow_time / fifo.max_flow_time for run, fifo in pairs)
            mean = fmean(run.mean_flow_time / fifo.mean_flow_time for run, fifo in pairs)
            yield [f"{count} {kind}", policy, notice, longest, mean]


if __name__ == "__main__":
    parts = {"days": days, "fleets": fleets, "scale": scale, "tuning": tuning}
    run_parts(__doc__, parts, optional=["tuning"])
