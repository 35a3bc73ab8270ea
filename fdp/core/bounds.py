"""A lower bound on the optimum, from the driving that some requests need."""

import math
from collections.abc import Sequence

import numpy as np

from .metrics import Metric, Tree, Vertex
from .metrics.tree import span
from .model import Instance, Request
from .policy import State
from .rounds import MATRIX_STOPS, minimum_spanning_tree


def workload_bound(
    setting: Instance | State, requests: Sequence[Request], *, tours: bool = True
) -> float:
    """A lower bound on the optimum of any instance that holds these requests, oldest first.

    Requests released in [a, b], at most D from the depot, are all driven for within
    [a, b + optimum + D] by k vehicles (as in Lemma 5.1). So the optimum is at least
    driving / k - (b - a) - D, and at least D.

    Each request takes at least 2 depth / capacity of driving, which is tried for every a and b in
    linear time. With `tours`, a tree that joins the locations is tried too, for a few dozen.
    """
    if not requests:
        return 0.0
    metric = setting.metric
    k = setting.vehicles
    release = np.array([request.release for request in requests])
    depth = np.array([metric.depth[request.location] for request in requests])
    work = 2 * depth / (min(setting.capacity or math.inf, len(requests)) * k)
    balance = np.cumsum(work) - (release - release[0])
    backlog = (balance - np.minimum.accumulate(balance - work)).max() - depth.max()
    halved = {len(requests) // 2**halvings for halvings in range(5)}
    sizes = halved - {0} if tours else set()
    for size in sizes:
        for end in range(len(requests), size - 1, -max(size // 2, 1)):
            first = end - size
            driving = _tour_bound(metric, [location for _, location in requests[first:end]])
            window = release[end - 1] - release[first] + depth[first:end].max()
            backlog = max(backlog, driving / k - window)
    rounding = 1e-9 * work.sum() + 4 * math.ulp(release[-1])
    return float(max(depth.max(), backlog - rounding))


def _tour_bound(metric: Metric, stops: list[Vertex]) -> float:
    """No way from the depot through all the stops and back is shorter than this."""
    if isinstance(metric, Tree):
        return 2 * math.fsum(metric.above[v] for v in span(metric, stops))
    distinct = list(dict.fromkeys(stops))
    matrix = metric.matrix([metric.depot, *distinct[:: len(distinct) // MATRIX_STOPS + 1]])
    return float(matrix[np.arange(len(matrix)), minimum_spanning_tree(matrix)].sum())
