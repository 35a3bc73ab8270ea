"""The bound for long trips, against all true trips, brute force and known optima."""

import csv
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fdp
from fdp.generators import town
from fdp.offline.columns import LongTripBound, PricedSearch
from fdp.offline.columns.duals import Clock, Duals
from fdp.offline.columns.generation import Relaxation
from fdp.offline.columns.ng_routes import LongTrips
from fdp.offline.heuristics import Anneal
from tests.offline.brute_force import brute_force
from tests.offline.test_methods import SEEDS, busy, crowded, finish, fresh
from tests.offline.test_optimum import check, exact, only

EXACT = LongTrips.efforts - 1


def pricer_for(instance, F, cells, neighbours):
    problem = fresh(instance).problem
    whole = problem.is_whole(F)
    return LongTrips(problem, Clock.of(problem, F, F / cells, whole), neighbours, whole)


def refutes(*arguments):
    return finish(Relaxation(pricer_for(*arguments), []).generate(converge=True)).refutes


@pytest.mark.parametrize("seed", SEEDS)
def test_no_true_trip_is_paid_more_than_the_allowance_deducts(seed):
    """For any duals. The prices are scaled so that the best true trip just about pays."""
    rng = np.random.default_rng(seed)
    day = busy(seed)
    day = day.replace(requests=day.requests[:6], capacity=[2, 3, None][seed % 3])
    pricer = pricer_for(day, 25.0, cells=[3, 8, 20][seed // 3 % 3], neighbours=seed % 5)
    problem, clock = pricer.problem, pricer.clock
    duals = Duals(rng.uniform(0, 1, problem.size), rng.uniform(0.1, 1, clock.cells))
    least_ratio = np.full(problem.size, np.inf)  # of charge to pay, on a trip with each request
    for size in range(1, problem.capacity + 1):
        for order in map(list, permutations(range(problem.size), size)):
            trip = problem.trip(order)
            starts = np.arange(trip.ready, clock.F - trip.lag + 1e-9, 1 if seed % 2 else 0.05)
            charges = duals.charge(clock.cell(starts), clock.cell(starts + trip.length))
            ratio = charges.min(initial=np.inf) / duals.price[order].sum()
            least_ratio[order] = np.minimum(least_ratio[order], ratio)
    scale = 1.01 * least_ratio.min() + 0.01
    priced = pricer.price(Duals(scale * duals.price, duals.rate), EXACT)
    needed = np.maximum(1 - least_ratio / scale, 0) @ (scale * duals.price)
    assert priced.unpriced == 0 and priced.allowance >= needed - 1e-9 > 0


@settings(max_examples=30)
@given(crowded(6, brute_force), st.sampled_from([3, 24]), st.sampled_from([3, 5]))
def test_it_never_refutes_the_optimum_of_brute_force(case, cells, neighbours):
    instance, optimum = case
    assert not refutes(instance, optimum + 1e-9, cells, neighbours)


@pytest.mark.parametrize("seed", SEEDS)
def test_it_refutes_half_the_optimum_and_not_the_optimum(seed):
    day = busy(seed)
    optimum = exact(day).upper
    assert not refutes(day, optimum, 24, 1 + seed % 6)
    if optimum / 2 > max(day.metric.depth.values()) and day.capacity != 1:
        assert refutes(day, optimum / 2, 24, 6)


def without_a_table(day, work_limit):
    methods = PricedSearch(most_rows=0), Anneal(share=5), LongTripBound(fewest_stops=1)
    best = only(day, *methods, work_limit=work_limit)
    check(best)
    return best


@pytest.mark.full
@pytest.mark.parametrize("capacity", [4, 6, None])
def test_it_comes_close_to_a_proven_optimum(capacity):
    day = town(30, 1, vehicles=1, capacity=capacity)
    optimum = exact(day).upper
    assert 0.85 * optimum < without_a_table(day, 1).lower <= optimum + 1e-8


@pytest.mark.full
def test_it_refutes_no_optimum_of_the_table_of_real_days(data):
    with (data / "grubhub" / "optima.csv").open(encoding="utf-8") as table:
        for row in csv.DictReader(table):
            folder = data / "grubhub" / row["day"]
            day = fdp.read_grubhub(folder, row["restaurant"], int(row["vehicles"]), 4)
            assert not refutes(day, float(row["optimum"]), 24, 5), row


@pytest.mark.full
def test_a_real_day_with_one_vehicle_and_no_capacity_gets_close_bounds(data):
    day = fdp.read_grubhub(data / "grubhub" / "0o100t100s1p100", "r1", rounded=False)
    best = exact(day, work_limit=4)
    assert best.upper < 1.02 * 105.96  # found by an independent annealer; the benchmark runs longer
    assert best.upper / 1.2 < best.lower < 105.96
