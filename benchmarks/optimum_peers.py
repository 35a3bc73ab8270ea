"""What a user of CP-SAT or PyVRP would write to minimise the maximum flow time.

Both need whole numbers, so real times are rounded up to hundredths. Each returns a lower bound (for
the rounded instance) and the flow of its best schedule, and counts model building in its time.
"""

import time
import warnings
from itertools import groupby, permutations
from typing import NamedTuple

import numpy as np
import pyvrp
from pyvrp.stop import FirstFeasible, MaxRuntime, MultipleCriteria

import fdp
from fdp.core.rounds import Ints


class Rounded(NamedTuple):
    """Releases and distances with the depot first, their scale, and a flow that is within reach."""

    release: Ints
    distance: Ints
    scale: int
    upper: int


def _rounded(instance: fdp.Instance) -> Rounded:
    release = np.array([0, *(r for r, _ in instance.requests)])
    distance = instance.metric.matrix([instance.depot, *(v for _, v in instance.requests)])
    flow = min(fdp.simulate(instance, rule).max_flow_time for rule in (fdp.Fifo(), fdp.TakeAll()))
    if not (np.any(release % 1) or np.any(distance % 1)):
        return Rounded(release.astype(int), distance.astype(int), 1, int(flow))
    releases, distances = (np.ceil(100 * times - 1e-9).astype(int) for times in (release, distance))
    return Rounded(releases, distances, 100, int(100 * flow) + len(release))


def cp_sat_bounds(instance: fdp.Instance, time_limit: float) -> tuple[float, float]:
    """Trips as a multi-circuit, the fleet as a cumulative resource, on two workers."""
    from ortools.sat.python import cp_model

    began = time.perf_counter()
    rounded = _rounded(instance)
    release = rounded.release.tolist()
    d = rounded.distance.tolist()
    top = rounded.upper
    orders = range(1, len(release))
    model = cp_model.CpModel()
    flow = model.new_int_var(max(d[0]), top, "flow")
    start = {i: model.new_int_var(release[i], release[i] + top - d[0][i], "") for i in orders}
    arrive = {i: model.new_int_var(release[i] + d[0][i], release[i] + top, "") for i in orders}
    load = {i: model.new_int_var(1, instance.capacity or len(orders), "") for i in orders}
    arcs = []
    trips = []
    for i in orders:
        first = model.new_bool_var("")
        last = model.new_bool_var("")
        arcs += [(0, i, first), (i, 0, last)]
        model.add(arrive[i] <= release[i] + flow)
        model.add(arrive[i] >= start[i] + d[0][i])
        model.add(arrive[i] == start[i] + d[0][i]).only_enforce_if(first)
        length = model.new_int_var(2 * d[0][i], top + d[0][i], "")
        end = arrive[i] + d[0][i]
        trips.append(model.new_optional_interval_var(start[i], length, end, last, ""))
    for i, j in permutations(orders, 2):
        earliest = max(release[i], release[j]) + d[0][i]
        if max(earliest - release[i], earliest + d[i][j] - release[j]) <= top:
            arc = model.new_bool_var("")
            arcs.append((i, j, arc))
            model.add(start[j] == start[i]).only_enforce_if(arc)
            model.add(arrive[j] == arrive[i] + d[i][j]).only_enforce_if(arc)
            if instance.capacity:
                model.add(load[j] >= load[i] + 1).only_enforce_if(arc)
    model.add_multiple_circuit(arcs)
    model.add_cumulative(trips, [1] * len(trips), instance.vehicles)
    model.minimize(flow)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 2
    solver.parameters.max_time_in_seconds = max(time_limit - (time.perf_counter() - began), 0.01)
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    lower = max(solver.best_objective_bound, max(d[0]))
    upper = solver.objective_value if found else top
    return lower / rounded.scale, upper / rounded.scale


class _LeastLate(pyvrp.IteratedLocalSearchCallbacks):
    best: pyvrp.Solution | None = None

    def on_iteration(
        self,
        current: pyvrp.Solution,
        candidate: pyvrp.Solution,
        best: pyvrp.Solution,
        cost_evaluator: pyvrp.CostEvaluator,
    ) -> None:
        better = self.best is None or candidate.time_warp() < self.best.time_warp()
        if better and not candidate.has_excess_load():
            self.best = candidate


def pyvrp_bisection(instance: fdp.Instance, time_limit: float) -> tuple[float, float]:
    """Bisect on F with release times, deadlines and reloads, each guess warm-started.

    A guess ends at its first feasible solution or after an eighth of the time. Every solution
    within the capacity counts with its true flow, even if it misses the guess. Time that is left
    over goes to guesses just below the best flow.
    """
    end = time.perf_counter() + time_limit
    release, d, scale, upper = _rounded(instance)
    farthest = int(d[0].max())
    low = farthest
    places = [pyvrp.Location(0, 0) for _ in release]
    room = [instance.capacity or len(release)]
    fleet = [pyvrp.VehicleType(instance.vehicles, room, reload_depots=[0])]
    routes: list[list[pyvrp.ScheduledActivity]] = []
    seed = 0
    while farthest < upper and (left := end - time.perf_counter()) > 0:
        F = min((low + upper) // 2, 2 * low, upper - max(1, upper // 100))
        clients = [
            pyvrp.Client(i, [1], tw_late=int(r) + F, release_time=int(r))
            for i, r in enumerate(release[1:], 1)
        ]
        data = pyvrp.ProblemData(places, clients, [pyvrp.Depot(0)], fleet, [d], [d])  # type: ignore[list-item]
        warm = None
        if routes:
            warm = pyvrp.Solution(data, [pyvrp.Route(data, list(route), 0) for route in routes])
        stop = MultipleCriteria([FirstFeasible(), MaxRuntime(min(left, time_limit / 8))])
        watch = _LeastLate()
        params = pyvrp.SolveParams(pyvrp.IteratedLocalSearchParams(callbacks=watch))
        seed += 1
        with warnings.catch_warnings(action="ignore"):
            best = pyvrp.solve(
                data, stop, seed=seed, collect_stats=False, params=params, initial_solution=warm
            ).best
        if not best.is_feasible():
            best = watch.best or best
        if not best.has_excess_load():
            routes = [list(route)[1:-1] for route in best.routes()]
            upper = min(upper, max(_flow(route, release, d) for route in routes))
        if not best.is_feasible():
            low = F + 1
    return farthest / scale, upper / scale


def _flow(route: list[pyvrp.ScheduledActivity], release: Ints, d: Ints) -> int:
    runs = groupby(route, lambda visit: visit.is_client())
    trips = [[visit.idx + 1 for visit in run] for is_client, run in runs if is_client]
    now = 0
    worst = 0
    for trip in trips:
        now = max(now, *release[trip])
        here = 0
        for i in trip:
            now += d[here, i]
            worst = max(worst, now - release[i])
            here = i
        now += d[here, 0]
    return int(worst)
