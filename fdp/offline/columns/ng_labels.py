"""The inner loop of `ng_routes`, compiled. Its argument is there. Times are measured in cells."""

from typing import NamedTuple

import numpy as np

from ...core.rounds import Ints
from ...core.tolerance import Floats
from ..compiling import compiled, compiled_part

NONE = -1
MOST_EXTENSIONS = 10_000_000
"""A call gives up after so many, so that the clock is read and Ctrl-C is heard."""


class Network(NamedTuple):
    """The requests that a trip may visit. The depot is the last row of `successors` and `legs`.

    `successors[u]` ends with NONE if it has room. `bit[u, v]` is the bit by which a label at v
    remembers u, or 0 if it forgets it. `deadline` counts from the start of the trip.
    """

    successors: Ints
    legs: Floats
    bit: Ints
    neighbours: Ints
    price: Floats
    deadline: Floats
    depth: Floats


class Labels(NamedTuple):
    """Room for labels. Those that wait are chained by `following`, in buckets by length."""

    driven: Floats
    paid: Floats
    stop: Ints
    memory: Ints
    load: Ints
    parent: Ints
    following: Ints
    buckets: Ints


@compiled
def cheapest_trip(
    network: Network,
    labels: Labels,
    most_paid: Floats,
    meter: Floats,
    earliest: float,
    latest: float,
    margin: float,
) -> tuple[int, float, float, float, int]:
    """Extend labels in order of length, for the trips that start from `earliest` to `latest`.

    `most_paid[v, load, memory]` starts at 0. It becomes the most that a shorter label at v has been
    paid, with no more load and no more in its memory. If it has just one load, loads are ignored.
    A label is dominated unless it beats that by over `margin`; only 0 is exact.

    Returns the last label of the trip of lowest reduced cost, or NONE; that cost; its start; the
    largest part of a trip's pay by which it exceeds its charge, or infinity if it ran out of room
    or gave up; and the number of extensions.
    """
    depot = len(network.price)
    _, loads, memories = most_paid.shape
    per_length = (len(labels.buckets) - 2) / max(_largest(network.deadline), 1e-300)
    best = NONE
    best_cost = 0.0
    best_start = earliest
    excess = 0.0
    extensions = 0
    used = 1  # label 0 is at the depot
    spare = NONE  # a chain of labels that were dominated
    labels.stop[0] = depot
    labels.following[0] = NONE
    labels.buckets[0] = 0
    for bucket in range(len(labels.buckets)):
        undominated = NONE
        while labels.buckets[bucket] != NONE:
            label = labels.buckets[bucket]
            labels.buckets[bucket] = labels.following[label]
            u = labels.stop[label]
            driven = labels.driven[label]
            paid = labels.paid[label]
            memory = labels.memory[label]
            load = labels.load[label]
            if u != depot:
                if paid <= most_paid[u, min(load, loads) - 1, memory] + margin:
                    labels.following[label] = spare
                    spare = label
                    continue
                labels.following[label] = undominated
                undominated = label
                charge, start = _least_charge(meter, earliest, latest, driven + network.depth[u])
                excess = max(excess, 1 - charge / paid)
                if charge - paid < best_cost:
                    best = label
                    best_cost = charge - paid
                    best_start = start
            if loads > 1 and load == loads:
                continue
            if extensions > MOST_EXTENSIONS:
                return best, best_cost, best_start, np.inf, extensions
            for n in range(network.successors.shape[1]):
                v = network.successors[u, n]
                if v == NONE:
                    break
                extensions += 1
                arrival = driven + network.legs[u, n]
                if arrival > network.deadline[v] or network.bit[v, u] & memory:
                    continue
                remembered = _remembered(network, u, memory, v)
                new_paid = paid + network.price[v]
                if new_paid <= most_paid[v, min(load, loads - 1), remembered] + margin:
                    continue
                if spare != NONE:
                    new = spare
                    spare = labels.following[new]
                elif used < len(labels.driven):
                    new = used
                    used += 1
                else:
                    return best, best_cost, best_start, np.inf, extensions
                labels.driven[new] = arrival
                labels.paid[new] = new_paid
                labels.stop[new] = v
                labels.memory[new] = remembered
                labels.load[new] = load + 1
                labels.parent[new] = label
                later = int(arrival * per_length)
                labels.following[new] = labels.buckets[later]
                labels.buckets[later] = new
        # A bucket is not sorted, so its labels dominate only those of later buckets.
        while undominated != NONE:
            _dominate(labels, undominated, most_paid)
            undominated = labels.following[undominated]
    return best, best_cost, best_start, excess, extensions


@compiled_part
def _largest(values: Floats) -> float:
    largest = 0.0
    for n in range(len(values)):
        largest = max(largest, values[n])
    return largest


@compiled_part
def _remembered(network: Network, u: int, memory: int, v: int) -> int:
    """The memory of a label that goes on from u to v."""
    remembered = network.bit[u, v]
    n = 0
    while memory:
        if memory & 1:
            remembered |= network.bit[network.neighbours[u, n], v]
        memory >>= 1
        n += 1
    return remembered


@compiled_part
def _dominate(labels: Labels, label: int, most_paid: Floats) -> None:
    """Note the label's pay for every larger load, and for every memory that includes its own."""
    _, loads, memories = most_paid.shape
    v = labels.stop[label]
    paid = labels.paid[label]
    memory = labels.memory[label]
    for load in range(min(labels.load[label], loads) - 1, loads):
        superset = memory
        while superset < memories:
            most_paid[v, load, superset] = max(most_paid[v, load, superset], paid)
            superset = (superset + 1) | memory


@compiled_part
def _least_charge(
    meter: Floats, earliest: float, latest: float, length: float
) -> tuple[float, float]:
    """The least charge for a trip of this length, and its start, which stays within one cell."""
    ends_with_cell = min(np.ceil(earliest + length) - length, latest)
    least = np.inf
    best_start = earliest
    for start in (earliest, ends_with_cell, latest):  # the charge is linear between these
        charge = _reading(meter, start + length) - _reading(meter, start)
        if charge < least:
            least = charge
            best_start = start
    return least, best_start


@compiled_part
def _reading(meter: Floats, time: float) -> float:
    cell = int(time)
    if cell >= len(meter) - 1:
        return meter[len(meter) - 1]
    return meter[cell] + (time - cell) * (meter[cell + 1] - meter[cell])
