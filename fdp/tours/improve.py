"""Shorten a tour with PyVRP's iterated local search."""

import numpy as np

from ..rounds import Ints
from .tour import Loads


def cost(matrix: Ints, loads: Loads) -> int:
    """The length of a tour through the points of a matrix whose depot is point 0."""
    return sum(int(matrix[[0, *load], [*load, 0]].sum()) for load in loads)


def improve(matrix: Ints, loads: Loads, capacity: int, iterations: int) -> Loads:
    """A tour that is no longer. The search is seeded, and counts iterations, not seconds."""
    import pyvrp
    from pyvrp.stop import MaxIterations

    n = len(matrix) - 1
    # Two loads that fit into one are no better apart, so all but one are over half full.
    vehicles = 1 if capacity >= n else min(n, 2 * n // capacity + 1)
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0)] * (n + 1),
        [pyvrp.Client(i, delivery=[1]) for i in range(1, n + 1)],
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(vehicles, capacity=[capacity])],
        [matrix],
        [np.zeros_like(matrix)],
    )
    # One request too many costs more than a trip of its own, once the penalty is at its highest.
    penalty = pyvrp.PenaltyParams(20, max_penalty=2.0 * matrix[0].max() + 1e6)
    history = pyvrp.IteratedLocalSearchParams(history_length=1 + iterations // 50)
    best = pyvrp.solve(
        data,
        MaxIterations(iterations),
        collect_stats=False,
        params=pyvrp.SolveParams(history, penalty),
        initial_solution=pyvrp.Solution(data, [[i - 1 for i in load] for load in loads]),
    ).best
    found = [[stop.idx + 1 for stop in route if stop.is_client()] for route in best.routes()]
    return found if best.is_feasible() and cost(matrix, found) < cost(matrix, loads) else loads
