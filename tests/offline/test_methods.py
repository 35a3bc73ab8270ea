"""Each method on its own, since the search alone settles the instances that brute force can."""

import sys
from itertools import islice, permutations

import highspy
import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import fdp
from fdp.core.bounds import workload_bound
from fdp.core.metrics import point_graph
from fdp.generators import town
from fdp.offline import rush
from fdp.offline.bounds import Bounds, Refuted
from fdp.offline.budget import Budget
from fdp.offline.columns import Dive, PricedSearch
from fdp.offline.columns.duals import Certificate, Clock, Duals
from fdp.offline.columns.enumeration import TripTable
from fdp.offline.columns.generation import Relaxation
from fdp.offline.columns.pricing import ShortTrips
from fdp.offline.columns.search import TableSearch
from fdp.offline.heuristics import Anneal, Reroute
from fdp.offline.heuristics.first import batches, dispatched
from fdp.offline.heuristics.routing import spanning_bound, subtree_bound
from fdp.offline.problem import Problem
from fdp.offline.search import Search
from fdp.offline.search.labels import LabelSearch
from tests.offline.brute_force import brute_force
from tests.offline.test_optimum import check, exact, maps, only
from tests.strategies import instances


def finish(steps):
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def fresh(instance):
    problem = Problem(instance, Budget())
    return Bounds(problem, 0.0, problem.singles())


def table_of(problem, clock):
    return TripTable(problem, clock, most_rows=10**6)


@st.composite
def crowded(draw, most=9, solve=lambda instance: exact(instance).upper):
    instance = draw(instances(maps, max_requests=most))
    squeeze = draw(st.sampled_from([1, 3, 1e9]))
    instance = instance.replace(requests=[(r / squeeze, v) for r, v in instance.requests])
    optimum = solve(instance)
    assume(optimum > 0)
    return instance, optimum


def busy(seed):
    """A day on which the order of trips matters, in real numbers or in whole ones."""
    rng = np.random.default_rng(seed)
    size = 6 + seed % 5
    points = dict(enumerate(rng.uniform(-5, 5, (size + 1, 2)).tolist()))
    graph = point_graph(points, 0, handover=1)
    releases = rng.uniform(0, 20, size)
    if seed % 2:
        edges = [(u, v, max(int(w) - 1, 0)) for u, v, w in graph.edges(data="weight")]
        graph = nx.Graph()
        graph.add_weighted_edges_from(edges)
        releases = releases.round()
    requests = zip(releases.tolist(), range(1, size + 1), strict=True)
    capacity = [1, 2, 4, None][rng.integers(4)]
    return fdp.Instance(graph, 0, requests, vehicles=1 + seed % 3, capacity=capacity)


def serves_all(problem, plan):
    loads = [trip.requests for trip in plan.trips]
    return (
        sorted(sum(loads, ())) == list(range(problem.size))
        and max(map(len, loads)) <= problem.capacity
        and plan.trips == [problem.trip(load) for load in loads]
    )


@given(crowded(6, brute_force))
def test_the_priced_search_alone_equals_brute_force(case):
    instance, optimum = case
    best = only(instance, PricedSearch(), work_limit=20)
    check(best)
    assert best.proven and best.upper == pytest.approx(optimum, abs=1e-8)


SEEDS = [*range(12), *(pytest.param(seed, marks=pytest.mark.full) for seed in range(12, 100))]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_two_searches_agree(seed):
    width = 1 if seed % 4 < 2 else 100
    priced = only(busy(seed), PricedSearch(first_width=width), work_limit=20)
    plain = only(busy(seed), Search(first_width=width))
    assert priced.proven and priced.upper == pytest.approx(plain.upper, abs=1e-8)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_priced_search_is_sound_with_any_duals(seed):
    """So nothing rests on HiGHS: here its answer is spoilt before the trips are priced."""
    problem = fresh(busy(seed)).problem
    F = exact(busy(seed)).upper + 1e-9
    table = table_of(problem, Clock.of(problem, F, F / 8, False))
    certificate = finish(Relaxation(table, []).generate(converge=True)).certificate
    assert not certificate.refutes
    rng = np.random.default_rng(seed)
    duals = Duals(*(dual * rng.uniform(0.97, 1.03, len(dual)) for dual in certificate.duals))
    spoilt = Certificate.of(table, duals, table.price(duals, 0).allowance)
    assert finish(TableSearch(table, spoilt, F, 10_000).decide()).flow <= F


@settings(max_examples=40)
@given(crowded(), st.sampled_from([3, 8, 20]))
def test_no_bound_passes_the_optimum(case, cells):
    instance, optimum = case
    problem = fresh(instance).problem
    F = optimum + 1e-9
    assert workload_bound(instance, sorted(instance.requests)) <= F
    for bound in spanning_bound(problem), subtree_bound(problem):
        assert bound is None or optimum > bound.F
    pricer = ShortTrips(problem, Clock.of(problem, F, F / cells, False))
    certificate = finish(Relaxation(pricer, []).generate(converge=True)).certificate
    assert not certificate.refutes
    assert not isinstance(finish(LabelSearch(problem, 1).decide(F)), Refuted)


@settings(max_examples=30)
@given(crowded())
def test_every_heuristic_serves_everyone(case):
    instance, optimum = case
    bounds = fresh(instance)
    problem = bounds.problem
    clock = Clock.of(problem, optimum, optimum / 8, False)
    plans = [batches(problem), dispatched(problem, fdp.TakeAll(), 1)]
    plans.append(finish(Relaxation(ShortTrips(problem, clock), []).dive(0.2)))
    bounds.record = plans.append
    finish(Anneal(first_moves=200).improve(bounds, bounds.incumbent, 0))
    list(islice(Reroute().improve(bounds, 0), 10))
    for plan in plans:
        assert serves_all(problem, plan)
        assert plan.flow >= optimum - 1e-9


@pytest.mark.full
@pytest.mark.parametrize("seed", range(2))
def test_the_dive_comes_close_on_a_day_too_crowded_for_a_table(seed):
    day = town(25, seed, vehicles=1)
    optimum = exact(day).upper
    best = only(day, PricedSearch(most_rows=0), Dive(), work_limit=3)
    check(best)
    assert 0.8 * optimum < best.lower <= optimum <= best.upper < 1.2 * optimum


@pytest.mark.parametrize("seed", [1, 2])
def test_rush_by_rush_gives_the_optimum_of_the_day(monkeypatch, seed):
    day = town(40, seed, vehicles=3)
    optimum = exact(day).upper
    outcomes = []
    record = rush.Rush.record
    monkeypatch.setattr(rush, "WHOLE_DAY", 0)
    monkeypatch.setattr(rush, "MARGIN", 4)
    monkeypatch.setattr(
        rush.Rush, "record", lambda r, what: outcomes.append(what) or record(r, what)
    )
    best = only(day, PricedSearch(delay=0), Anneal(delay=0), work_limit=0.4)
    check(best)
    assert any(isinstance(outcome, Refuted) for outcome in outcomes)
    assert 0.9 * optimum < best.lower <= optimum + 1e-8 < best.upper + 2e-8


PRICERS = {
    "one path": lambda problem, clock: ShortTrips(problem, clock, paths=(1,)),
    "all paths": lambda problem, clock: ShortTrips(problem, clock, paths=(1000,)),
    "table": table_of,
}


@pytest.mark.parametrize("pricer", PRICERS)
@pytest.mark.parametrize("seed", range(8))
def test_pricing_misses_no_trip(seed, pricer):
    rng = np.random.default_rng(seed)
    F = 5.0
    points = np.r_[[[0, 0]], rng.uniform(-1.2, 1.2, (6, 2))]
    d = np.linalg.norm(points[:, None] - points, axis=2)
    release = np.sort(rng.uniform(0, 4, 6))
    duals = Duals(rng.uniform(0, 2, 6), rng.uniform(0, 2, 16))
    requests = zip(release, range(1, 7), strict=True)
    instance = fdp.Instance(point_graph(dict(enumerate(points)), 0), 0, requests, capacity=3)
    priced = PRICERS[pricer](Problem(instance, Budget()), Clock(F, 0.0, 1.0, 16)).price(duals, 0)
    share = np.zeros(6)
    meter = np.r_[0, duals.rate.cumsum()]
    for order in (list(p) for size in (1, 2, 3) for p in permutations(range(6), size)):
        walk = [0, *(i + 1 for i in order), 0]
        driven = d[walk[:-1], walk[1:]].cumsum()
        earliest = release[order].max()
        latest = (release[order] + F - driven[:-1]).min()
        if earliest <= latest:
            starts = np.linspace(earliest, latest, 2000)
            before, after = (np.interp(starts + x, range(17), meter) for x in (0, driven[-1]))
            profit = duals.price[order].sum() - (after - before).min()
            assert profit <= priced.allowance + priced.unpriced + 1e-9
            share[order] = np.maximum(share[order], profit / len(order))
    if pricer != "one path":
        assert priced.unpriced == 0
        assert priced.allowance == pytest.approx(share.sum(), abs=0.01)


def test_on_an_overloaded_tree_the_lower_bound_feels_the_load():
    """The 60 leaves take 120 to drive to, and are all released by time 30."""
    tree = nx.star_graph(60)
    tree.add_edge("depot", 0)
    day = fdp.Instance(tree, "depot", [(v // 2, v) for v in range(1, 61)])
    assert only(day, Reroute(), work_limit=0.05).lower == 90


def test_the_optimum_never_rises_with_the_fleet():
    flows = [exact(town(30, vehicles=k)).upper for k in range(1, 6)]
    assert flows == sorted(flows, reverse=True)
    assert flows[0] < fdp.simulate(town(30, vehicles=1), fdp.TakeAll()).max_flow_time


@pytest.mark.parametrize("call", ["addCol", "run"])
def test_an_error_of_highs_is_reported_and_the_other_methods_go_on(monkeypatch, call):
    optimum = exact(busy(0)).upper
    monkeypatch.setattr(highspy.Highs, call, lambda *_: highspy.HighsStatus.kError)
    with pytest.warns(UserWarning, match=f"HiGHS returned an error from {call}"):
        best = only(busy(0), PricedSearch(delay=0), Search(delay=1e6))
    assert best.proven and best.upper == pytest.approx(optimum)


def test_a_highspy_that_does_not_load_is_explained(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    with pytest.raises(ImportError, match="pip install --upgrade highspy"):
        only(busy(0), PricedSearch())
