import csv
import random
from collections import Counter
from itertools import combinations_with_replacement

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fdp
from fdp.doubling import Stage
from fdp.generators import planted, random_tree
from fdp.trees import Rounded, bundles, cost, groups, intervals, mst, traversals
from fdp.trees.costs import ROUNDED_SIZE
from fdp_book.shared.analysis import analysis_sets
from tests.strategies import instances, planted_days, real_lengths, scaled, trees
from tests.trees.oracles import fork

pytestmark = pytest.mark.filterwarnings("error")

busy_days = planted_days(
    st.one_of(trees(25), trees(25, real_lengths)), requests=120, vehicles=(2, 3, 5, 12)
)


def run(instance, F=None):
    schedule = fdp.simulate(instance, fdp.TreeBundles(F))
    fdp.validate(schedule)
    return schedule


@pytest.fixture(scope="module")
def rounded_day():
    """A day so busy, on real lengths, that some of its splits are rounded."""
    return 80, planted(random_tree(1500, 1, real=True), 0, 80, 2500, 1, vehicles=25).instance


@given(busy_days)
def test_waits_stay_within_the_bound_with_F_and_by_doubling(day):
    F, witness = day
    bound = fdp.TreeBundles.bound(witness.instance.vehicles)
    assert run(witness.instance, F).max_flow_time <= bound * F
    guessing = run(witness.instance)
    assert guessing.max_flow_time <= 8 * bound * witness.max_flow_time
    assert all(record.F < 2 * F for record in guessing.log if isinstance(record, Stage))


@pytest.mark.parametrize(("k", "real"), [(2, False), (7, True), (40, False), (40, True)])
def test_a_fleet_that_never_rests_does_not_fall_behind(k, real):
    witness = planted(random_tree(1000, k, real=real), 0, 16, 150 * k + 1500, k, vehicles=k)
    assert witness.driving_time > 0.9 * k * witness.trips[-1].start
    assert run(witness.instance, 16).max_flow_time <= fdp.TreeBundles.bound(k) * 16


@settings(max_examples=30)
@given(busy_days)
def test_the_chain_of_inequalities_behind_theorem_4_1(day):
    F, witness = day
    tree, k = witness.instance.metric, witness.instance.vehicles
    R, S = intervals(witness.instance, F), analysis_sets(witness, F)
    found = {bundle.i: bundle for bundle in bundles(witness.instance, F)}
    assert not any(bundle.rounded for bundle in found.values())

    def price(stops, given=None, scale=1):
        return cost(tree, stops.values(), scale * F, (given or {}).values())

    def both(s, r):
        return {i: v for i, v in S.get(s, {}).items() if i in R.get(r, {})}

    for i, own in R.items():  # Corollary 4.4
        glued = price(own) + price(both(i - 1, i - 1), own) + price(both(i, i + 1), own)
        assert glued <= price(S.get(i - 1, {})) + price(S.get(i, {})) + 1e-9
    whole = {i: price(b.stops, scale=3) for i, b in found.items()}
    parts = {
        i: price(b.own) + price(b.early, b.own) + price(b.late, b.own) for i, b in found.items()
    }
    theirs = {i: price(stops) for i, stops in S.items()}
    for a, b in combinations_with_replacement(found, 2):
        ours = [sum(costs[i] for i in found if a <= i <= b) for costs in (whole, parts)]
        ends = price(both(a - 2, a - 1)) + price(both(b + 1, b + 1))
        optimal = ends + sum(theirs.get(i, 0) for i in range(a - 1, b + 1))
        assert ours[0] <= ours[1] + 1e-9 <= optimal + 2e-9 <= k * (b - a + 5) * F + 3e-9


@settings(max_examples=30)
@given(busy_days)
def test_analysis_sets_and_claim_4_2(day):
    F, witness = day
    R, S = intervals(witness.instance, F), analysis_sets(witness, F)
    assert sorted(r for s in S.values() for r in s) == sorted(r for s in R.values() for r in s)
    for i, stops in S.items():
        assert stops.keys() <= (R[i] | R.get(i + 1, {})).keys()
        trips = [trip for trip in witness.trips if stops.keys() & set(trip.requests)]
        assert all(set(trip.requests) <= stops.keys() for trip in trips)
        used = Counter(v for trip in trips for v in set(trip.walk))
        needed = traversals(witness.instance.metric, stops.values(), F)
        assert all(used[e] >= n for e, n in needed.items())


def assert_runs_the_groups_in_order(instance, F):
    """Each group is driven back to back by one vehicle, as early as a queue of k servers allows."""
    schedule, tree, back = run(instance, F), instance.metric, [0.0] * instance.vehicles
    trip_of = {r: trip for trip in schedule.trips for r in trip.requests}
    for bundle in bundles(instance, F):
        for group in groups(tree, bundle.stops, F, bundle.rounded):
            trips, start = [trip_of[r] for r in group], max(min(back), bundle.release)
            assert {r for trip in trips for r in trip.requests} == group.keys()
            assert len({trip.vehicle for trip in trips}) == 1
            assert min(trip.start for trip in trips) == pytest.approx(start)
            back[back.index(min(back))] = start + 2 * mst(tree, group.values())
    return schedule


@given(instances(trees(12), 30, vehicles=(2, 3), capacities=(None,)), st.integers(1, 12))
def test_the_policy_runs_the_very_bundles_and_groups_whatever_F_is(instance, F):
    assert_runs_the_groups_in_order(instance, F)


def test_rounded_splits_show_in_the_log_and_keep_every_bound(rounded_day):
    F, day = rounded_day
    schedule, found = assert_runs_the_groups_in_order(day, F), bundles(day, F)
    assert all(isinstance(record, Rounded) and record.F == F for record in schedule.log)
    assert [record.i for record in schedule.log] == [b.i for b in found if b.rounded] != []
    assert schedule.max_flow_time <= fdp.TreeBundles.bound(day.vehicles) * F
    for bundle in found:
        parts = groups(day.metric, bundle.stops, F, bundle.rounded)
        sizes = [mst(day.metric, part.values()) for part in parts]
        size = ROUNDED_SIZE if bundle.rounded else 3
        assert max(sizes) <= 8 * F
        assert 2 * sum(sizes) <= cost(day.metric, bundle.stops.values(), size * F) + 1e-6


def loads(schedule):
    return [(trip.vehicle, trip.walk, trip.requests) for trip in schedule.trips]


@settings(max_examples=30)
@given(busy_days, st.sampled_from([0.1, 60]), st.sampled_from([1, 0.25]))
def test_the_unit_of_time_does_not_matter(day, factor, share):
    F, instance = day[0] * share, day[1].instance
    assert loads(run(instance, F)) == loads(run(scaled(instance, factor), F * factor))


@pytest.mark.parametrize("factor", [0.1, 60])
def test_nor_does_it_matter_to_rounded_splits(rounded_day, factor):
    F, day = rounded_day
    assert loads(run(scaled(day, 1), F)) == loads(run(scaled(day, factor), F * factor))


@pytest.mark.parametrize("F", [1e-6, 0.3, 4])
def test_too_small_an_F_still_serves_a_huge_bundle(F):
    rng = random.Random(1)
    requests = [(F * rng.uniform(0, 3), rng.randrange(1000)) for _ in range(1500)]
    day = fdp.Instance(random_tree(1000, real=True), 0, requests, vehicles=3)
    assert sum(len(trip.requests) for trip in run(day, F).trips) == sum(v != 0 for _, v in requests)


def test_a_path_of_100_000_vertices():
    n = 100_000
    requests = [(n, n - 1), *((1.5 * n, v) for v in range(1, n, 997)), (2.5 * n, n // 2)]
    schedule = run(fdp.Instance(nx.path_graph(n), 0, requests, vehicles=3), n)
    assert len(schedule.trips) <= 2


def test_a_star_with_thousands_of_leaves_keeps_thousands_of_vehicles_in_bound():
    day = fdp.Instance(fork([1] * 3000), 0, [(v % 6, v) for v in range(2, 3002)], vehicles=2000)
    assert run(day, 2).max_flow_time <= fdp.TreeBundles.bound(2000) * 2


def test_the_bound():
    bounds = [fdp.TreeBundles.bound(k) for k in (1, 2, 3, 10, 10**6)]
    assert bounds[:2] == [8, 25]
    assert bounds == sorted(bounds)
    assert bounds[-1] < 41
    with pytest.raises(ValueError, match="vehicles"):
        fdp.TreeBundles.bound(0)


def check_against_a_known_schedule(day):
    F, bound = fdp.simulate(day, fdp.TakeAll()).max_flow_time, fdp.TreeBundles.bound(day.vehicles)
    assert day.vehicles > 1
    assert run(day, F).max_flow_time <= bound * F
    assert run(day).max_flow_time <= 8 * bound * F


def test_the_restaurant_days_on_spanning_trees(data):
    with open(data / "grubhub" / "optima.csv", encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    assert len(rows) == 20
    for row in rows:
        folder = data / "grubhub" / row["day"]
        day = fdp.read_grubhub(folder, row["restaurant"], vehicles=int(row["vehicles"]))
        check_against_a_known_schedule(day.spanning_tree())


@pytest.mark.parametrize("k", [2, 10])
def test_helsinki_on_a_spanning_tree(data, k):
    streets = nx.read_graphml(data / "helsinki.graphml")
    depot = min(max(nx.weakly_connected_components(streets), key=len))
    town = fdp.Instance(streets, depot, [], weight="travel_time").spanning_tree()
    F = max(town.metric.depth.values())
    day = planted(town.graph, depot, F, 1000, vehicles=k).instance
    assert run(day, F).max_flow_time <= fdp.TreeBundles.bound(k) * F
    check_against_a_known_schedule(day)
