"""The ratios that `worst_case` finds in its default 20 seconds.

Each search gets 20 seconds of CPU time, with six requests on a tree and one vehicle unless the row
says otherwise. The first part holds policies on which the search was tuned; the second, others.
"""

import time
from collections.abc import Callable
from functools import partial
from unittest.mock import patch

import fdp
from benchmarks.common import Rows, run_parts
from fdp.generators import town
from fdp.workbench import WorstCase

SECONDS = 20
SEEDS = 3


def nearest(state: fdp.State) -> list[int]:
    """The oldest request, and those that are nearer to it than to the depot."""
    oldest = next(iter(state.waiting.values())).location
    metric = state.metric
    away = {i: metric.distance(oldest, v) for i, (_, v) in state.waiting.items()}
    near = [i for i in away if away[i] < metric.depth[state.waiting[i].location]]
    return sorted(near, key=away.__getitem__)[: state.capacity]


def shuffled(state: fdp.State) -> list[int]:
    """What fits, in random order."""
    ids: list[int] = state.rng.permutation(list(state.waiting)).tolist()
    return ids[: state.capacity]


Searches = dict[str, Callable[..., WorstCase]]
TUNED: Searches = {
    "Fifo": partial(fdp.worst_case, fdp.Fifo()),
    "TakeAll": partial(fdp.worst_case, fdp.TakeAll()),
    "Replan": partial(fdp.worst_case, fdp.Replan()),
    "SlidingBundles": partial(fdp.worst_case, fdp.SlidingBundles()),
    "TreeBundles, told": partial(fdp.worst_case, fdp.TreeBundles, told=True),
}
OTHERS: Searches = {
    "nearest, a line": partial(fdp.worst_case, nearest, "line"),
    "shuffled, 2 vehicles of 2": partial(fdp.worst_case, shuffled, vehicles=2, capacity=2),
    "TourRelay, a town, speed 2": partial(fdp.worst_case, fdp.TourRelay(), town(12), speed=2),
    "TreeBundles, doubling": partial(fdp.worst_case, fdp.TreeBundles()),
}


def rows(searches: Searches, tiny: bool) -> Rows:
    yield ["policy", "worst ratio seen, by seed", "requests", "instances a second"]
    seconds = 0.2 if tiny else SECONDS
    for name, search in searches.items():
        with patch("time.time", time.process_time):  # so that a busy machine does not count
            found = [search(seed=seed, time_limit=seconds) for seed in range(1 if tiny else SEEDS)]
        ratios = ", ".join(f"{bad.ratio:.2f}" for bad in found)
        sizes = ", ".join(str(len(bad.instance.requests)) for bad in found)
        yield [name, ratios, sizes, round(sum(bad.tried for bad in found) / len(found) / seconds)]


if __name__ == "__main__":
    run_parts(__doc__, {"tuned": partial(rows, TUNED), "others": partial(rows, OTHERS)})
