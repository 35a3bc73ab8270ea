"""For long trips, as in a burst of orders: PyVRP's local search, and bounds from trees."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING, Any

import numpy as np

from ...core.bounds import workload_bound
from ...core.rounds import minimum_spanning_tree
from ...core.tolerance import Floats
from .. import work
from ..bounds import Bounds, Refuted
from ..budget import Pausing
from ..method import Method, Turns
from ..problem import Problem, Timed, TripOrder
from ..rush import worst_rush
from ..tolerances import SAFETY, just_below

if TYPE_CHECKING:
    import pyvrp

TICKS = 100_000
"""PyVRP needs whole numbers: the target is so many of its units of time."""
LARGEST_TREE = 10_000
"""On a tree of more vertices, `subtree_bound` would keep the clock waiting."""
DEPOTS = 2
"""Place 0 is the depot. Place 1 is where a vehicle's day ends, at no distance from anywhere."""


@dataclass(frozen=True)
class Reroute(Method):
    """Shake a few stops loose and search on, again and again, for less driving and lateness."""

    share: float = 12
    delay: float = 20_000
    few_requests: int = 90
    share_if_few: float = 1
    """For so few requests annealing does as well, and it has this share."""
    long_trip: int = 9
    """It works only while the incumbent has a trip to so many locations."""
    target: float = 0.96
    """A request is late beyond this part of the incumbent's flow."""
    near_target: float = 1.01
    """A round ends when the incumbent is within this factor of the target,"""
    moves: int = 150
    """or after so many moves,"""
    more_moves: int = 10
    """and so many more for each round before."""
    lateness_cost: int = 5
    """The cost of being late, against that of driving for as long."""
    neighbours: int = 20
    """How many stops a stop may move next to."""

    def share_of(self, problem: Problem) -> float:
        return self.share_if_few if problem.size <= self.few_requests else self.share

    def run(self, day: Bounds) -> Turns:
        place = day.problem.place
        while True:
            stops = max(len({place[i] for i in trip.requests}) for trip in day.incumbent.trips)
            if stops < self.long_trip:
                yield day.problem.budget.spent
                continue
            rush = worst_rush(day)
            effort = rush.next_round(self)
            if effort == 0:
                rush.record(spanning_bound(rush.problem))
                rush.record(subtree_bound(rush.problem))
            yield from self.improve(rush, effort)

    def improve(self, bounds: Bounds, effort: int) -> Pausing[None]:
        """One round, from the incumbent."""
        import pyvrp
        from pyvrp import search

        problem = bounds.problem
        target = self.target * bounds.upper
        data = _model(problem, target)
        problem.budget.spend(work.ROUTING_PREPARED, problem.size**2)
        parameters = search.NeighbourhoodParams(num_neighbours=self.neighbours)
        neighbours = search.compute_neighbours(data, parameters)
        local_search = search.LocalSearch(data, pyvrp.RandomNumberGenerator(effort), neighbours)
        for operator in search.OPERATORS:
            if operator.supports(data):
                local_search.add_operator(operator(data))
        costs = pyvrp.CostEvaluator(
            load_penalties=[self.lateness_cost * TICKS * problem.size],
            tw_penalty=self.lateness_cost,
            dist_penalty=0,
        )
        best = _solution(data, bounds.incumbent)
        for move in range(self.moves + self.more_moves * effort):
            problem.budget.spend(work.ROUTING_MOVE, problem.size)
            found = local_search(best, costs, exhaustive=move == 0)
            cheaper = costs.penalised_cost(found) < costs.penalised_cost(best)
            if cheaper and not found.has_excess_load():
                best = found
                bounds.record(_plan(problem, best))
            yield
            if bounds.upper < self.near_target * target:
                return


def spanning_bound(problem: Problem) -> Refuted:
    """A bound from a minimum spanning tree of the depot and all stops.

    Between the first release and the last delivery, the vehicles' ways join the depot to every
    stop, so together they are no shorter than the tree. That time is at most the span of the
    releases plus the flow. So any flow below tree / vehicles - span is too small.
    """
    matrix = _matrix(problem, depots=1)
    tree = matrix[np.arange(len(matrix)), minimum_spanning_tree(matrix)].sum()
    span = problem.release[-1] - problem.release[0]
    return Refuted(float(tree * (1 - SAFETY) / problem.vehicles - span))


def subtree_bound(problem: Problem) -> Refuted | None:
    """On a tree, `workload_bound` with the subtrees that the requests of a window of time span."""
    instance = problem.instance
    vertices = len(problem.metric.depth)
    if not instance.is_tree or vertices > LARGEST_TREE:
        return None
    problem.budget.spend(work.SUBTREES_SPANNED, vertices + problem.size)
    bound = workload_bound(instance, [instance.requests[i] for i in problem.ids])
    return Refuted(just_below(bound, problem.release[-1]))


def _model(problem: Problem, target: float) -> "pyvrp.ProblemData":
    import pyvrp

    # PyVRP's annotation of a matrix fits no array.
    matrix: Any = np.rint(_matrix(problem, DEPOTS) * TICKS / target).astype(np.int64)
    clients = []
    for place, release in enumerate(problem.release, DEPOTS):
        tick = round((release - problem.release[0]) / target * TICKS)
        clients.append(pyvrp.Client(place, delivery=[1], tw_late=tick + TICKS, release_time=tick))
    fleet = pyvrp.VehicleType(
        num_available=problem.vehicles,
        capacity=[problem.capacity],
        start_depot=0,
        end_depot=1,
        reload_depots=[0],
    )
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0)] * len(matrix),
        clients=clients,
        depots=[pyvrp.Depot(place) for place in range(DEPOTS)],
        vehicle_types=[fleet],
        distance_matrices=[matrix],
        duration_matrices=[matrix],
    )


def _solution(data: "pyvrp.ProblemData", plan: TripOrder) -> "pyvrp.Solution":
    import pyvrp

    visits: dict[int, list[str]] = defaultdict(list)
    for driver, trip in zip(plan.drivers, plan.trips, strict=True):
        if visits[driver]:
            visits[driver].append("D0")  # back to the depot, to reload
        visits[driver] += [f"C{i}" for i in trip.requests]
    routes = [pyvrp.Route(data, list(map(pyvrp.Activity, day)), 0) for day in visits.values()]
    return pyvrp.Solution(data, routes)


def _plan(problem: Problem, solution: "pyvrp.Solution") -> TripOrder:
    timed: list[Timed] = []
    for route in solution.routes():
        runs = groupby(route, lambda visit: visit.is_client())
        loads = [[visit.idx for visit in run] for is_client, run in runs if is_client]
        timed += TripOrder(map(problem.trip, loads), vehicles=1).timed()
    return problem.plan(timed)


def _matrix(problem: Problem, depots: int) -> Floats:
    """Distances, with the depot as place 0 and the requests from place `depots` on."""
    matrix = np.pad(problem.distances(range(problem.size)), (depots, 0))
    matrix[0, depots:] = problem.depth
    matrix[depots:, 0] = problem.depth
    return matrix
