"""Bounds that take about linear time, for a start and for very large instances."""

import heapq
import math
from bisect import bisect

import numpy as np

from ..metrics import Vertex
from ..rounds import short_round
from .problem import Plan, Problem, Ride

BATCH_STOPS = 400


def workload_bound(problem: Problem) -> float:
    """No wait is shorter than its drive, and no fleet does more than k minutes' work a minute.

    A request takes at least 2 depth / capacity of some vehicle's time. The trips for the requests
    released from a to b lie between a and b + F + the greatest depth.
    """
    release, depth = np.array(problem.release), np.array(problem.depth)
    work = 2 * depth / (problem.capacity * problem.vehicles)
    balance = np.cumsum(work) - (release - release[0])
    backlog = (balance - np.minimum.accumulate(balance - work)).max()
    rounding = 1e-9 * work.sum() + 4 * math.ulp(release[-1])
    return float(max(depth.max(), backlog - depth.max() - rounding))


def batches(problem: Problem) -> Plan:
    """Whenever a vehicle is free, cut a short round through all that wait into rides."""
    rides: list[Ride] = []
    home, first = [0.0] * problem.vehicles, 0
    while first < problem.size:
        now = max(home[0], problem.release[first])
        stops: dict[Vertex, list[int]] = {}
        for i in range(first, bisect(problem.release, now)):
            stops.setdefault(problem.location[i], []).append(i)
            if len(stops) == (10 if problem.searched > 5000 else BATCH_STOPS):
                break
        problem.budget.spend(10 + len(stops) * (20 + problem.searched / 20) * (len(stops) > 1))
        visits = short_round(problem.metric, stops) if len(stops) > 1 else stops
        order = [i for v in visits for i in stops[v]]
        size, first = problem.capacity, first + len(order)
        batch = [problem.ride(order[n : n + size]) for n in range(0, len(order), size)]
        for ride in sorted(batch, key=lambda ride: -ride.lag):
            heapq.heapreplace(home, max(home[0], ride.ready) + ride.length)
            rides.append(ride)
    return Plan(rides, problem.vehicles)
