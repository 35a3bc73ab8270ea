"""The steps that notebooks 2 and 3 prove in their own way, tried on planted and random days."""

import random
from collections import Counter
from itertools import chain, combinations_with_replacement, pairwise

import pytest

import fdp
from fdp import generators, trees
from fdp_book.chapters.one_vehicle.figures import markers

F = 6


def planted(seed, vehicles):
    town = generators.random_tree(8 + 4 * vehicles, seed, reach=6)
    return generators.planted(town, 0, F, 30 * vehicles, seed, vehicles=vehicles).instance


@pytest.mark.parametrize("seed", range(20))
def test_lemma_3_4_sharpened(seed):
    day = planted(seed, 1)
    tree = day.metric
    found = trees.bundles(day, F)
    rounds = {bundle.i: 2 * trees.mst(tree, bundle.stops.values()) for bundle in found}
    for first, last in combinations_with_replacement(found, 2):
        driving = sum(length for i, length in rounds.items() if first.i <= i <= last.i)
        deepest = max(tree.depth[v] for v in last.stops.values())
        assert driving <= (last.i - first.i + 4) * F + deepest


@pytest.mark.parametrize("seed", range(5))
def test_a_bundle_has_at_most_3f_below_an_edge_for_each_trip_that_its_parts_count(seed):
    day = planted(seed, 8)
    for bundle in trees.bundles(day, F):
        own = bundle.own.values()
        stops = bundle.stops.values()
        counts = [trees.traversals(day.metric, own, F)]
        counts += [
            trees.traversals(day.metric, part.values(), F, own)
            for part in (bundle.early, bundle.late)
        ]
        for e in trees.span(day.metric, stops) - {0}:
            N = sum(count.get(e, 0) for count in counts)
            assert trees.mst_e(day.metric, stops, e) < (N + 2) * F <= 3 * N * F


def small_day(seed):
    """A day that was not made to fit any schedule, and an optimal schedule for it."""
    rng = random.Random(seed)
    town = generators.random_tree(8, seed, lengths=(1, 2))
    orders = [(rng.randrange(90), rng.randrange(1, 8)) for _ in range(9)]
    return fdp.optimum(fdp.Instance(town, 0, orders), time_limit=None).schedule


def edges_driven_too_often(best, split):
    """The edges that more bundles use than the optimum has trips on them."""
    day = best.instance
    found = trees.bundles(day, best.max_flow_time, split)
    ours = Counter(e for bundle in found for e in trees.span(day.metric, bundle.stops.values()))
    loads = ([day.requests[n].location for n in trip.requests] for trip in best.trips)
    theirs = Counter(e for load in loads for e in trees.span(day.metric, load))
    return set(ours - theirs) - {day.depot}


@pytest.mark.parametrize("seeds", [range(20), pytest.param(range(20, 400), marks=pytest.mark.full)])
def test_the_marker_lemma_against_optimal_schedules(seeds):
    careless = 0
    for seed in seeds:
        best = small_day(seed)
        day = best.instance
        optimum = best.max_flow_time
        found = {b.i: {day.requests[n] for n in b.stops} for b in trees.bundles(day, optimum)}
        for e in day.metric.parent:
            chosen = markers(day.metric, optimum, found, e)
            assert all(b.release - a.release > optimum for a, b in pairwise(sorted(chosen)))
            for trip in best.trips:
                assert len({day.requests[n] for n in trip.requests} & set(chosen)) <= 1
        assert not edges_driven_too_often(best, trees.nearest_side)
        careless += bool(edges_driven_too_often(best, lambda _, before, middle, after: set(middle)))
    assert careless


@pytest.mark.parametrize("seed", range(10))
def test_a_generous_f_costs_only_7f_and_the_optimum(seed):
    day = planted(seed, 1)
    for told in F, 1.2 * F, 3 * F:
        assert fdp.simulate(day, fdp.TreeBundles(told)).max_flow_time <= 7 * told + F


@pytest.mark.parametrize("seed", range(5))
def test_the_sharper_count_of_trips(seed):
    town = generators.random_tree(30, seed, reach=6)
    plan = generators.planted(town, 0, F, 60, seed, vehicles=6)
    tree = plan.instance.metric
    loads = [[plan.instance.requests[n].location for n in trip.requests] for trip in plan.trips]
    for v in trees.span(tree, chain(*loads)) - {0}:
        trips = sum(v in trees.span(tree, load) for load in loads)
        below = trees.mst_e(tree, list(chain(*loads)), v) - tree.depth[v]
        assert trips * (F - tree.depth[v]) >= below
