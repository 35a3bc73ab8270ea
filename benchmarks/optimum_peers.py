"""What a user of CP-SAT or PyVRP would write to minimise the maximum flow time.

Both need whole numbers, so real times are rounded up to hundredths. Each returns a lower bound (for
the rounded instance) and the flow of its best schedule, and counts model building in its time.
"""

import time
import warnings

import numpy as np

import fdp


def _whole(instance):
    """Releases and distances with the depot first, their scale, and Fifo's flow to start from."""
    release = np.array([0, *(r for r, _ in instance.requests)])
    distance = instance.metric.matrix([instance.depot, *(v for _, v in instance.requests)])
    scale = 1 if not (np.any(release % 1) or np.any(distance % 1)) else 100
    release, distance = (np.ceil(x * scale - 1e-9).astype(int) for x in (release, distance))
    flows = (fdp.simulate(instance, rule).max_flow_time for rule in (fdp.Fifo(), fdp.TakeAll()))
    return release, distance, scale, int(min(flows) * scale) + (scale > 1) * len(release)


def cp_sat(instance, time_limit):
    """Trips as a multi-circuit, the fleet as a cumulative resource, on two workers."""
    from ortools.sat.python import cp_model

    began, model = time.perf_counter(), cp_model.CpModel()
    release, d, scale, top = _whole(instance)
    release, d, orders = release.tolist(), d.tolist(), range(1, len(release))
    flow = model.new_int_var(max(d[0]), top, "flow")
    start, arrive, load, arcs, trips = {}, {}, {}, [], []
    for i in orders:
        start[i] = model.new_int_var(release[i], release[i] + top - d[0][i], "")
        arrive[i] = model.new_int_var(release[i] + d[0][i], release[i] + top, "")
        load[i] = model.new_int_var(1, instance.capacity or len(orders), "")
        first, last = model.new_bool_var(""), model.new_bool_var("")
        arcs += [(0, i, first), (i, 0, last)]
        model.add(arrive[i] <= release[i] + flow)
        model.add(arrive[i] >= start[i] + d[0][i])
        model.add(arrive[i] == start[i] + d[0][i]).only_enforce_if(first)
        length = model.new_int_var(2 * d[0][i], top + d[0][i], "")
        end = arrive[i] + d[0][i]
        trips.append(model.new_optional_interval_var(start[i], length, end, last, ""))
    for i in orders:
        for j in orders:
            earliest = max(release[i], release[j]) + d[0][i]
            if i != j and max(earliest - release[i], earliest + d[i][j] - release[j]) <= top:
                arcs.append((i, j, arc := model.new_bool_var("")))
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
    return lower / scale, (solver.objective_value if found else top) / scale


def pyvrp_bisection(instance, time_limit):
    """Bisect on F with release times, deadlines and reloads, each guess warm-started.

    A guess ends at its first feasible solution or after an eighth of the time. Every solution
    within the capacity counts with its true flow, even if it misses the guess. Time that is left
    over goes to guesses just below the best flow.
    """
    import pyvrp
    from pyvrp.stop import FirstFeasible, MaxRuntime, MultipleCriteria

    end = time.perf_counter() + time_limit
    release, d, scale, upper = _whole(instance)
    floor = low = int(d[0].max())
    places, depots = [pyvrp.Location(0, 0) for _ in release], [pyvrp.Depot(0)]
    room = [instance.capacity or len(release)]
    fleet = [pyvrp.VehicleType(instance.vehicles, room, reload_depots=[0])]
    routes, seed = None, 0
    while floor < upper and (left := end - time.perf_counter()) > 0:
        F = min((low + upper) // 2, 2 * low, upper - max(1, upper // 100))
        clients = [
            pyvrp.Client(i, [1], tw_late=int(r) + F, release_time=int(r))
            for i, r in enumerate(release[1:], 1)
        ]
        data = pyvrp.ProblemData(places, clients, depots, fleet, [d], [d])
        warm = routes and pyvrp.Solution(data, [pyvrp.Route(data, route, 0) for route in routes])
        stop = MultipleCriteria([FirstFeasible(), MaxRuntime(min(left, time_limit / 8))])
        watch, seed = _least_late(pyvrp), seed + 1
        params = pyvrp.SolveParams(pyvrp.IteratedLocalSearchParams(callbacks=watch))
        with warnings.catch_warnings(action="ignore"):
            best = pyvrp.solve(data, stop, seed, False, params=params, initial_solution=warm).best
        best = best if best.is_feasible() else watch.best or best
        if not best.has_excess_load():
            routes = [list(route)[1:-1] for route in best.routes()]
            upper = min(upper, max(_flow(route, release, d) for route in routes))
        low = low if best.is_feasible() else F + 1
    return floor / scale, upper / scale


def _least_late(pyvrp):
    class Watch(pyvrp.IteratedLocalSearchCallbacks):
        best = None

        def on_iteration(self, current, candidate, best, cost_evaluator):
            better = self.best is None or candidate.time_warp() < self.best.time_warp()
            if better and not candidate.has_excess_load():
                self.best = candidate

    return Watch()


def _flow(route, release, d):
    trips = [[]]
    for activity in route:
        trips[-1].append(activity.idx + 1) if activity.is_client() else trips.append([])
    now = worst = 0
    for trip in filter(None, trips):
        now, here = max(now, *release[trip]), 0
        for i in trip:
            now, here = now + d[here, i], i
            worst = max(worst, now - release[i])
        now += d[here, 0]
    return int(worst)
