"""Tours (§5): their quality, the exact solver, and `TourBatches` on real and on huge days.

    python -m benchmarks.tours [published] [exact] [days] [scale]

published: three TSPLIB instances (Reinelt, 1991) and two of CVRPLIB with unit demands (Uchoa et
al., 2017), with distances rounded to whole numbers as published. `shortest_tour` runs with its
defaults. It drives shortest paths, and rounding can break the triangle inequality, so it may end a
unit below the published value. NetworkX's Christofides knows no capacity.
exact: proofs for two of those, and for 25 requests of a generated town at each capacity.
days: the 20 Grubhub restaurant days and 300 random orders on the streets of Helsinki, each run
validated at the required speed. F is the proven optimum, or for Helsinki the wait under `TakeAll`.
scale: generated days that throw tens of thousands of requests into one window; not run by default.
Times are CPU seconds of one run.
"""

import random
import time
from collections.abc import Callable, Iterator
from typing import TypeVar

import networkx as nx
import numpy as np
import vrplib

import fdp
from fdp.generators import town

from .common import Rows, data_folder, run_parts, the_20_days

T = TypeVar("T")

PUBLISHED = {
    "berlin52.tsp": 7542,
    "kroA100.tsp": 21282,
    "ch150.tsp": 6528,
    "X-n120-k6.vrp": 13332,
    "X-n157-k13.vrp": 16876,
}


def read(name: str) -> fdp.Instance:
    data = vrplib.read_instance(data_folder() / "tours" / name)
    graph = nx.from_numpy_array(np.floor(data["edge_weight"] + 0.5))
    return fdp.Instance(graph, 0, [(0, v) for v in graph], capacity=data.get("capacity"))


def timed(function: Callable[..., T], *arguments: object) -> tuple[T, float]:
    start = time.process_time()
    result = function(*arguments)
    return result, time.process_time() - start


def published(tiny: bool) -> Rows:
    yield ("Instance", "Published", "NetworkX's Christofides", "shortest_tour", "Seconds")
    names = ["berlin52.tsp"] if tiny else list(PUBLISHED)
    for name in names:
        best = PUBLISHED[name]
        instance = read(name)
        theirs = "-"
        if instance.capacity is None:
            cycle = nx.approximation.christofides(instance.graph)
            theirs = f"{nx.path_weight(instance.graph, cycle, 'weight') / best - 1:+.2%}"
        tour, seconds = timed(fdp.shortest_tour, instance)
        gap = tour.length / best - 1
        yield name[:-4], best, theirs, f"{gap:+.2%}", seconds


def exact(tiny: bool) -> Rows:
    yield "Exact tour", "Length", "Seconds", "Proven"
    names = ["berlin52.tsp"] if tiny else ["berlin52.tsp", "kroA100.tsp"]
    for name in names:
        tour, seconds = timed(fdp.shortest_tour, read(name), True)
        yield name[:-4], f"{tour.length:g}", seconds, tour.proven
    n = 5 if tiny else 25
    runs = [timed(fdp.shortest_tour, town(n, c, capacity=c), True) for c in range(1, n + 1)]
    proven = all(tour.proven for tour, _ in runs)
    yield (f"{n} requests, slowest of capacities 1 to {n}", "-", max(s for _, s in runs), proven)


def real_days(tiny: bool) -> Iterator[tuple[str, fdp.Instance, float]]:
    for _, day in the_20_days(tiny):
        yield "20 restaurant days", day, fdp.optimum(day).upper
    graph = nx.read_graphml(data_folder() / "helsinki.graphml")
    rng = random.Random(0)
    streets = sorted(max(nx.weakly_connected_components(graph), key=len))
    requests = [(rng.uniform(0, 14_400), rng.choice(streets)) for _ in range(10 if tiny else 300)]
    day = fdp.Instance(graph, streets[0], requests, vehicles=4, weight="travel_time")
    yield "Helsinki", day, fdp.simulate(day, fdp.TakeAll()).max_flow_time


def days(tiny: bool) -> Rows:
    yield "Days", "Policy", "Speed", "Worst wait / F seen", "Proven bound"
    worst: dict[tuple[str, str, float, float], float] = {}
    for name, day, F in real_days(tiny):
        policies = {
            "F known": fdp.TourBatches(F),
            "F known, exact, ε = 1": fdp.TourBatches(F, 1, exact=True),
            "doubling": fdp.TourBatches(),
        }
        for label, policy in policies.items():
            speed = policy.required_speed(day)
            bound = policy.bound(day) * (1 if policy.F else 8)
            schedule = fdp.simulate(day, policy, speed)
            fdp.validate(schedule)
            key = name, label, speed, bound
            worst[key] = max(worst.get(key, 0), schedule.max_flow_time / F)
    for (name, label, speed, bound), ratio in worst.items():
        yield name, label, speed, ratio, bound


def scale(tiny: bool) -> Rows:
    yield "Orders", "Vehicles", "Capacity", "Largest window", "Worst certified factor", "Seconds"
    orders = 100 if tiny else 100_000
    for vehicles, capacity in (5000, 4), (5000, None), (3, 4):
        day = town(orders, vehicles=vehicles, capacity=capacity)
        policy = fdp.TourBatches()
        schedule, seconds = timed(fdp.simulate, day, policy, policy.required_speed(day))
        fdp.validate(schedule)
        tours = [record.tour for record in schedule.log if hasattr(record, "tour")]
        largest = max(len(t.stops) for t in tours)
        factor = max(t.length / t.lower for t in tours)
        yield f"{orders:,}", vehicles, capacity, f"{largest:,}", factor, seconds


if __name__ == "__main__":
    parts = {"published": published, "exact": exact, "days": days, "scale": scale}
    run_parts(__doc__, parts, optional=["scale"])
