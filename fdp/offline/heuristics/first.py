"""Plans that take about linear time, for a start and for very large instances."""

import math
from bisect import bisect, insort
from dataclasses import dataclass

from ...core.metrics import Vertex
from ...core.policy import Answer, Decide, Policy, State, start
from ...core.rounds import short_round
from ...core.simulator import simulate
from ...dispatch.everyday import TakeAll
from ...dispatch.replan import Replan
from .. import work
from ..bounds import Bounds
from ..method import Method, Turns
from ..problem import Candidate, Problem, TripOrder

BATCH_STOPS = 1000
"""A batch has at most so many stops."""
LARGE_GRAPH = 5000
LARGE_GRAPH_STOPS = 10
"""On a graph of so many vertices distances are dear, and a batch has only so many stops."""


@dataclass(frozen=True)
class Dispatch(Method):
    """Run the everyday policies, so that `upper` is no worse than their result."""

    share: float = 50
    delay: float = 70_000
    policies: tuple[tuple[Policy, float], ...] = ((TakeAll(), 100), (Replan(), 2000))
    """Each with the steps that one of its decisions takes."""

    def run(self, day: Bounds) -> Turns:
        for policy, steps in self.policies:
            yield steps * day.problem.size  # a simulation cannot pause, so it waits beforehand
            day.record(dispatched(day.problem, policy, steps))


def batches(problem: Problem) -> TripOrder:
    """Whenever vehicles are free, cut a short round through all that wait into trips for them."""
    most_stops = LARGE_GRAPH_STOPS if problem.searched > LARGE_GRAPH else BATCH_STOPS
    trips: list[Candidate] = []
    home = [0.0] * problem.vehicles
    first = 0
    while first < problem.size:
        now = max(home[0], problem.release[first])
        stops: dict[Vertex, list[int]] = {}
        for i in range(first, bisect(problem.release, now)):
            stops.setdefault(problem.location[i], []).append(i)
            if len(stops) == most_stops:
                break
        order = _in_order_of_visits(problem, stops)
        free_vehicles = min(bisect(home, now), len(stops))
        size = min(problem.capacity, math.ceil(len(order) / free_vehicles))
        batch = [problem.trip(order[n : n + size]) for n in range(0, len(order), size)]
        for trip in sorted(batch, key=lambda trip: -trip.lag):
            insort(home, max(home.pop(0), trip.ready) + trip.length)
            trips.append(trip)
        first += len(order)
    return TripOrder(trips, problem.vehicles)


def _in_order_of_visits(problem: Problem, stops: dict[Vertex, list[int]]) -> list[int]:
    if len(stops) == 1:
        problem.budget.spend(work.ROUND_FOUND)
        visits = list(stops)
    else:
        problem.budget.spend(work.ROUND_FOUND, len(stops) * (problem.searched + 400))
        visits = short_round(problem.metric, stops)
    return [i for v in visits for i in stops[v]]


def dispatched(problem: Problem, policy: Policy, steps: float) -> TripOrder:
    """The trips of an online policy, which takes about `steps` for each decision."""

    class Counted:
        def start(self, state: State) -> Decide:
            decide = start(policy, state)

            def counted(state: State) -> Answer:
                problem.budget.spend(work.STEPS, steps)
                return decide(state)

            return counted

    instance = problem.instance
    requests = [instance.requests[i] for i in problem.ids]
    placed = [instance.placed[i] for i in problem.ids] if instance.placed else None
    trips = simulate(instance.replace(requests=requests, placed=placed), Counted()).trips
    loads = (trip.requests for trip in trips if trip.requests)
    return TripOrder(map(problem.trip, loads), problem.vehicles)
