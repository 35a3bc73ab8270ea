"""`TreeBundles` for 20 vehicles against the algorithm for one (§3), and against `MergedBundles`.

Each day is planted on a tree of 2,000 vertices, with F its depth rounded up, and keeps all vehicles
busy. The baseline is the faster of two single-vehicle runs on 100,000 requests: the very same ones,
and a day planted for one vehicle. Times are the least CPU time of three runs of `simulate`. Memory
is the peak that it allocates. The tenfold step is from the tenths of the same day: their mean time,
since one short run is too noisy, and the memory of the first.

    python -m benchmarks.fleet_on_trees          # a bushy tree
    python -m benchmarks.fleet_on_trees deep     # a deep one, where more splits are rounded
"""

import math
from functools import partial

import fdp
from benchmarks.common import Rows, megabytes, race, run_parts
from fdp.generators import planted, random_tree
from fdp.trees import bundles

REQUESTS = 100_000
VERTICES = 2_000
VEHICLES = 20
REACH = {"bushy": None, "deep": 100}


def rows(shape: str, tiny: bool) -> Rows:
    yield "tree, lengths", "measure", "figure"
    size = (200, 30) if tiny else (REQUESTS, VERTICES)
    for real in (False, True):
        yield from figures(shape, real, *size)


def figures(shape: str, real: bool, requests: int, vertices: int) -> Rows:
    graph = random_tree(vertices, seed=1, real=real, reach=REACH[shape])
    F = math.ceil(max(fdp.Instance(graph, 0, []).metric.depth.values()))
    day = planted(graph, 0, F, requests, seed=1, vehicles=VEHICLES).instance
    step = requests // 10
    tenths = [day.replace(requests=day.requests[n : n + step]) for n in range(0, requests, step)]
    tenth = tenths[0]
    alone = day.replace(vehicles=1), planted(graph, 0, F, requests, seed=1).instance
    run = partial(fdp.simulate, policy=fdp.TreeBundles(F))
    name = f"{shape}, {'real' if real else 'whole'}"

    merged = partial(fdp.simulate, day, fdp.MergedBundles(F))
    works = [partial(run, instance) for instance in (day, *alone)]
    fleet, *singles, pieces, ours = race(*works, lambda: list(map(run, tenths)), merged, repeat=3)
    single = min(singles)
    yield name, "seconds, for 20 vehicles and for one", f"{fleet:.2f} and {single:.2f}"
    yield name, "time against one vehicle", fleet / single
    yield name, "time against MergedBundles", fleet / ours
    yield name, "time for ten times the requests", fleet / (pieces / 10)
    memory = megabytes(partial(run, day))
    yield name, "memory, MB", memory
    yield name, "memory for ten times the requests", memory / megabytes(partial(run, tenth))
    schedule = run(tenth)
    fdp.validate(schedule)
    share = f"{len(schedule.log)} of {len(bundles(tenth, F))}"
    yield name, "rounded bundles in the first tenth", share
    yield name, "longest wait seen in the first tenth, in F", schedule.max_flow_time / F


if __name__ == "__main__":
    run_parts(__doc__, {shape: partial(rows, shape) for shape in REACH}, optional=["deep"])
