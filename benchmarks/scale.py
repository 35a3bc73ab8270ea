"""How the simulator and the policies with a guarantee scale.

    python -m benchmarks.scale                 # all four parts
    python -m benchmarks.scale time simpy      # or some of: time, memory, simpy, extremes

Requests are planted on a random tree of 10,000 vertices, so that every vehicle is always
busy and F bounds the optimum. Time is the CPU time of one run of `simulate`, set against the mean
of one run on each tenth of the same day. Memory is the peak that tracemalloc sees, set against the
first tenth. The SimPy model has one process for each vehicle, takes orders from a store, is handed
its distances ready-made and records only the waits.
"""

from collections.abc import Generator, Iterator
from functools import cache, partial

import networkx as nx
import simpy

import fdp
from fdp.core.policy import Policy
from fdp.generators import planted, random_tree

from .common import Rows, megabytes, race, run_parts, seconds

F = 45
RUNS: list[tuple[Policy, int, float]] = [
    (fdp.Fifo(), 1, 1),
    (fdp.TreeBundles(F), 1, 1),
    (fdp.TreeBundles(), 1, 1),
    (fdp.MergedBundles(F), 4, 1),
    (fdp.SlidingBundles(), 4, 1),
    (fdp.TourRelay(), 4, 2),
]
"""Each policy with its fleet and its speed."""


@cache
def whole_day(vehicles: int, tiny: bool) -> fdp.Instance:
    graph = random_tree(100 if tiny else 10_000)
    requests = 300 if tiny else 1_000_000
    return planted(graph, 0, F, requests, vehicles=vehicles).instance


def tenths(day: fdp.Instance) -> Iterator[fdp.Instance]:
    step = len(day.requests) // 10
    return (day.replace(requests=day.requests[n * step : (n + 1) * step]) for n in range(10))


def simpy_fifo(instance: fdp.Instance) -> list[float]:
    world = simpy.Environment()
    depth = instance.metric.depth
    waits: list[float] = []
    counter = simpy.Store(world)

    def kitchen() -> Generator[simpy.Event, None, None]:
        for release, location in sorted(instance.requests, key=lambda request: request.release):
            yield world.timeout(max(release - world.now, 0))
            counter.put((release, location))

    def courier() -> Generator[simpy.Event, fdp.Request, None]:
        while True:
            release, location = yield counter.get()
            waits.append(world.now + depth[location] - release)
            yield world.timeout(2 * depth[location])

    world.process(kitchen())
    for _ in range(instance.vehicles):
        world.process(courier())
    world.run()
    return waits


def time(tiny: bool) -> Rows:
    yield "Policy", "Vehicles", "Requests", "Seconds", "Over those for a tenth as many"
    for policy, k, speed in RUNS:
        run = partial(fdp.simulate, policy=policy, speed=speed)
        day = whole_day(k, tiny)
        large = seconds(partial(run, day), 1)
        small = sum(seconds(partial(run, tenth), 1) for tenth in tenths(day)) / 10
        yield policy, k, f"{len(day.requests):,}", large, large / small


def memory(tiny: bool) -> Rows:
    yield "Policy", "Vehicles", "Requests", "MB", "Over those for a tenth as many"
    for policy, k, speed in RUNS:
        run = partial(fdp.simulate, policy=policy, speed=speed)
        day = whole_day(k, tiny)
        large = megabytes(partial(run, day))
        small = megabytes(partial(run, next(tenths(day))))
        yield policy, k, f"{len(day.requests):,}", f"{large:.0f}", large / small


def against_simpy(tiny: bool) -> Rows:
    yield "Requests", "Vehicles", "Time of Fifo over SimPy's"
    for k in 1, 10:
        day = next(tenths(whole_day(1, tiny))).replace(vehicles=k)
        ours = partial(fdp.simulate, day, fdp.Fifo())
        theirs = partial(simpy_fifo, day)
        assert abs(ours().max_flow_time - max(theirs())) < 1e-6
        fast, slow = race(ours, theirs, repeat=3)
        yield f"{len(day.requests):,}", k, fast / slow


def run_and_validate(day: fdp.Instance, policy: Policy) -> None:
    fdp.validate(fdp.simulate(day, policy))


def extremes(tiny: bool) -> Rows:
    size = 1_000 if tiny else 100_000
    yield f"Policy, on a path of {size:,} vertices with a silence of 10^11", "Seconds, validated"
    places = size - 1, 500, size // 2
    day = fdp.Instance(nx.path_graph(size), 0, [(t, v) for t in (0, 1e11) for v in places])
    for policy in fdp.Fifo(), fdp.TakeAll(), fdp.TreeBundles(), fdp.SlidingBundles():
        yield policy, seconds(partial(run_and_validate, day, policy), 1)


PARTS = {"time": time, "memory": memory, "simpy": against_simpy, "extremes": extremes}

if __name__ == "__main__":
    run_parts(__doc__, PARTS)
