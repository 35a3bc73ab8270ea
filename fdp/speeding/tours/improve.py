"""Shorten a tour with PyVRP's iterated local search."""

from typing import Any
from warnings import catch_warnings, simplefilter

import numpy as np

from ...core.progress import progress_bar
from ...core.rounds import Ints
from .tour import Loads


def improve(matrix: Ints, loads: Loads, capacity: int, iterations: int) -> Loads:
    """A tour that is no longer, through the points of a matrix whose depot is point 0.

    The search is seeded, and counts iterations, not seconds. One search soon settles in a valley,
    so many iterations are shared among several.
    """
    import pyvrp
    from pyvrp.exceptions import PenaltyBoundWarning
    from pyvrp.stop import MaxIterations

    n = len(matrix) - 1
    # Two loads that fit into one are no better apart, so all but one are over half full.
    vehicles = 1 if capacity >= n else min(n, 2 * n // capacity + 1)
    lengths: Any = matrix
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0)] * (n + 1),
        clients=[pyvrp.Client(i, delivery=[1]) for i in range(1, n + 1)],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(vehicles, capacity=[capacity])],
        distance_matrices=[lengths],
        duration_matrices=[np.zeros_like(lengths)],
    )
    searches = max(1, iterations // (10 * n))
    each = iterations // searches
    params = pyvrp.SolveParams(
        pyvrp.IteratedLocalSearchParams(history_length=1 + each // 20),
        # At its highest, the penalty for one request too many exceeds a trip of its own.
        pyvrp.PenaltyParams(solutions_between_updates=20, max_penalty=3.0 * np.max(matrix) + 1),
    )
    first = pyvrp.Solution(data, [[i - 1 for i in load] for load in loads])
    best = first
    with (
        progress_bar(searches * (each + 1), "shortening a tour", delay=20) as bar,
        catch_warnings(),
    ):
        simplefilter("ignore", PenaltyBoundWarning)  # it fears for a feasible tour; we have one

        def enough(best_cost: int) -> bool:
            bar.update()
            return limit(best_cost)

        for seed in range(searches):
            limit = MaxIterations(each)
            found = pyvrp.solve(
                data,
                stop=enough,
                seed=seed,
                collect_stats=False,
                display=False,
                params=params,
                initial_solution=first,
            ).best
            if found.is_feasible() and found.distance() < best.distance():
                best = found
    return [[stop.idx + 1 for stop in route if stop.is_client()] for route in best.routes()]
