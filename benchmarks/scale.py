"""How the simulator and the single-vehicle algorithm scale.

Days are planted on a random tree of 10,000 vertices, so that one vehicle is always busy and F
bounds the optimum. Time is CPU time for `simulate`, the best of three runs; memory is the peak
that tracemalloc sees in a further run. The SimPy model has one process for each vehicle, takes
orders from a store, is handed its distances ready-made and records only the waits.
"""

import networkx as nx
import simpy

import fdp
from fdp.generators import planted, random_tree

from .common import megabytes, seconds, table, verdict

F = 45


def simpy_fifo(instance: fdp.Instance) -> list[float]:
    world, depth, waits = simpy.Environment(), instance.metric.depth, []
    counter = simpy.Store(world)

    def kitchen():
        for release, location in sorted(instance.requests, key=lambda request: request.release):
            yield world.timeout(max(release - world.now, 0))
            counter.put((release, location))

    def courier():
        while True:
            release, location = yield counter.get()
            waits.append(world.now + depth[location] - release)
            yield world.timeout(2 * depth[location])

    world.process(kitchen())
    for _ in range(instance.vehicles):
        world.process(courier())
    world.run()
    return waits


def growth(days: list[fdp.Instance], policy):
    def cost(day):
        def work():
            return fdp.simulate(day, policy)

        return seconds(work), megabytes(work)

    costs = list(map(cost, days))
    for day, small, large in zip(days[1:], costs, costs[1:], strict=False):
        for name, unit, a, b in zip(("time", "memory"), ("s", "MB"), small, large, strict=True):
            what = f"{policy!r}, {name} for {len(day.requests):,} requests over a tenth as many"
            yield what, "at most 12", f"{b / a:.1f} ({b:.3g} {unit})", verdict(b / a <= 12)


def against_simpy(day: fdp.Instance):
    ours = fdp.simulate(day, fdp.Fifo()).max_flow_time
    assert abs(ours - max(simpy_fifo(day))) < 1e-6
    ratio = seconds(lambda: fdp.simulate(day, fdp.Fifo())) / seconds(lambda: simpy_fifo(day))
    what = f"Fifo over SimPy, {len(day.requests):,} requests, k = {day.vehicles}"
    return what, "at most 1", f"{ratio:.2f}", verdict(ratio <= 1)


def extremes():
    path = nx.path_graph(100_000)
    day = fdp.Instance(path, 0, [(t, v) for t in (0, 1e11) for v in (99_999, 500, 50_000)])
    for policy in fdp.Fifo(), fdp.TakeAll(), fdp.TreeBundles():
        took = seconds(lambda policy=policy: fdp.validate(fdp.simulate(day, policy)), 1)
        yield (
            f"{policy!r}, a path of 100,000 vertices, a silence of 10^11",
            "valid",
            f"{took:.1f} s",
            "met",
        )


def rows():
    full = planted(random_tree(10_000), 0, F, 1_000_000).instance
    days = [full.replace(requests=full.requests[:n]) for n in (10**4, 10**5, 10**6)]
    for policy in fdp.TreeBundles(F), fdp.TreeBundles(), fdp.Fifo():
        yield from growth(days, policy)
    yield against_simpy(days[1])
    yield against_simpy(days[1].replace(vehicles=10))
    yield from extremes()


if __name__ == "__main__":
    table(["Measure", "Target", "Figure", ""], rows())
