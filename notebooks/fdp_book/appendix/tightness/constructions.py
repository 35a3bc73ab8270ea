"""Bad instances with a few numbers to tune. The optimum is at most 1; the algorithm takes it for F.

An *anchor* is a request next to the depot. It costs the witness nothing, yet it settles which
bundle a leaf joins, or where in the tour it comes.
"""

import math
from collections.abc import Mapping
from heapq import heapreplace

from .planting import DEPOT, SLACK, TINY, Leaf, Planter

Recipe = Mapping[str, float]


def _length(leaves: list[Leaf]) -> float:
    return sum(leaf.length for leaf in leaves)


def pile_up(plant: Planter, start: float, F: float, recipe: Recipe) -> None:
    """Against `TreeBundles`: an old request ends a long round that is last in a long queue.

    `start` is a multiple of 2F. The first `bundles` hold groups that take up to `size` times F, so
    work piles up on some vehicles while others idle. All come free together, `wait` times F after
    the last bundle is formed. Its last group is two forks, each a `stem` with many a `leaf`.
    """
    count = round(recipe["bundles"])
    busy = [0.0] * len(plant.free)
    for n in range(count + 1):
        first = start + (2 * n + 1) * F + SLACK
        period = first, first + 2 * F, first + 3 * F - 2 * SLACK
        hubs = [plant.branch(DEPOT, TINY / 10) for _ in range(len(busy) + 2)]  # served backwards
        if n == count:
            depth = min(recipe["stem"] + recipe["leaf"], 1 - SLACK)
            _group(plant, hubs[0], 6 * F, F, period, depth, recipe["stem"])
        while len(hubs) > 1 and (n == count or min(plant.free) < period[1] - 10 * SLACK):
            sets_out = max(busy[0], 2 * n)  # in units of F, from the first bundle on
            left = 2 * count + recipe["wait"] - sets_out
            if left < 0.05:
                break
            size = max(left if left <= 12 else min(recipe["size"], left - 6), 6 + 4 * SLACK) * F
            spare = sum(max(period[2] - max(free, first), 0) for free in plant.free)
            depth = 0.51 if spare < size < spare + 1.1 * len(busy) else 1  # share out the overtime
            length = _group(plant, hubs.pop(), size / 2, F, period, 1 if n == count else depth)
            heapreplace(busy, sets_out + 2 * length / F)


def _group(
    plant: Planter,
    hub: int,
    length: float,
    F: float,
    period: tuple[float, float, float],
    depth: float,
    stem: float = 0,
) -> float:
    """Two forks of under 3F, which make one group of a bundle. The first leaf is the deepest."""
    release, total = period[1] - 2 * SLACK, 0.0  # the end of the bundle's own, odd, interval
    for side in range(2):
        fork = plant.branch(hub, stem + TINY / 10)
        wanted = min(length - total, (3 - SLACK) * F)
        leaves = [] if side else plant.leaf(fork, depth, period)
        leaves += plant.fill(fork, wanted - _length(leaves), depth * (1 - 2 * SLACK), period)
        total += _length(leaves)
        for leaf in leaves[: 1 if stem else None]:
            if not period[0] + F <= leaf.start <= release:
                plant.order(release, leaf.vehicle, leaf.foot, release)
                plant.free[leaf.vehicle] += 2 * stem
    return total


def overload(plant: Planter, start: float, F: float, rounds: int) -> None:
    """Against `TreeBundles` with an F below 1: a queue that grows with each of `rounds` bundles.

    A customer orders twice, just over F apart. The witness goes there once, and never rests; the
    algorithm finds the orders in two bundles, and goes twice.
    """
    near = min((1 - F) * (1 - SLACK) - 2 * SLACK * F, F)
    for vehicle in range(len(plant.free)):
        twice = plant.branch(DEPOT, near), plant.branch(DEPOT, near)
        other = plant.branch(DEPOT, F - near) if near < F else None
        for n in range(1, rounds + 1):
            time = start + (2 * n + SLACK) * F
            plant.order(time, vehicle, twice[n % 2], time - (1 + 2 * SLACK) * F, time)
            if other:
                plant.order(time + F, vehicle, other, time)
        plant.free[vehicle] = start + (2 * rounds + 2 + SLACK) * F


def long_pieces(
    plant: Planter, start: float, width: float, limit: float, depth: float, recipe: Recipe
) -> None:
    """Against `TourBatches`: an old request ends a piece that is as long as its `limit` allows.

    `start` is a multiple of the windows' `width`, and no leaf lies beyond `depth`. A recipe makes
    the piece wait for a vehicle. Then some `windows` come first, whose pieces begin and end far
    out and keep the share `long` of the fleet. Short pieces in the last window take the rest.
    """
    windows = round(recipe.get("windows", 0))
    long = round(recipe.get("long", 1) * len(plant.free))
    for n in range(windows):
        for length in [depth, limit / 2 - depth * (1 + SLACK), depth] * long:
            plant.fill(DEPOT, length, depth, [start + n * width + SLACK, math.inf])
    period = start + (windows + SLACK / 8) * width, start + (windows + 1 - SLACK / 8) * width
    helper = plant.free.index(min(plant.free))
    short = len(plant.free) - long
    lengths = [limit + SLACK] * (short - 1)
    if short > 0:
        lengths.append(limit - 0.9 * depth)
    leaves = [leaf for length in lengths for leaf in plant.fill(DEPOT, length / 2, depth, period)]
    first = plant.leaf(DEPOT, depth, period)  # the way there does not count towards the limit
    rest = plant.fill(DEPOT, (limit - _length(first) - 4 * SLACK * depth) / 2, depth, period)
    anchors = [leaf.foot for leaf in (leaves + first if leaves else []) + rest]
    for anchor in [*anchors, plant.branch(DEPOT, TINY)]:
        plant.order(period[0] - TINY, helper, anchor, period[0] + TINY)


def after(plant: Planter, pause: float, delay: float, step: float) -> float:
    """A time, at least `pause` after all trips, that `delay` makes a multiple of `step`."""
    return math.ceil((max(plant.free) + pause + delay) / step) * step - delay
