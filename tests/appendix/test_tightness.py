"""The worst cases seen stay as bad as they were, and within the proven bounds."""

import random
from functools import cache

import networkx as nx
import pytest

import fdp
from fdp.core.tolerance import leq
from fdp.doubling import Stage
from fdp_book.appendix import tightness as package
from fdp_book.appendix.tightness import ALGORITHMS, FLEETS, saved, tightness, worst_case
from fdp_book.appendix.tightness.ours import OURS
from fdp_book.appendix.tightness.saved import FOLDER, path_of, searched_case
from fdp_book.appendix.tightness.search import RANGES, climb, kept
from fdp_book.appendix.tightness.targets import TARGETS
from fdp_book.chapters.appendix.tightness import plot_tightness

SEEN = {
    "TreeBundles(F)": (7.9, 14.9, 21.3, 23.7, 24.8, 26, 26.9),
    "TourBatches(F), exact": (14.6, 15.3, 15.3, 15.3, 15.3, 15.3, 15.3),
    "TourBatches(F), TSP": (15.9, 19.4, 19.4, 19.4, 19.4, 19.4, 19.4),
    "TourBatches(F), CVRP": (19.3, 24.6, 27.6, 27.6, 27.6, 27.6, 27.6),
    "TreeBundles, doubling": (61, 160, 213, 235, 247, 254, 256),
    "TourBatches, exact, doubling": (61, 92, 92, 97, 109, 110, 110),
    "TourBatches, TSP, doubling": (39, 77, 77, 108, 116, 116, 116),
    "TourBatches, CVRP, doubling": (30, 71, 108, 108, 108, 108, 108),
    "MergedBundles(F)": (7.9, 11.7, 14.4, 15.6, 15.8, 15.8, 15.8),
    "SlidingBundles": (13.9, 17.8, 19.4, 20.5, 21, 21.3, 21.4),
    "TourRelay, exact": (3.1, 6.6, 8.4, 9.7, 9.7, 9.7, 9.7),
}
"""If a policy's choices change and a case gets milder, run tools/search_bad_instances.py."""


SMALL = FLEETS[:2]


@cache
def known(fleets=SMALL):
    return tightness(seed=0, steps=0, fleets=fleets)


@pytest.mark.parametrize("fleets", [SMALL, pytest.param(FLEETS, marks=pytest.mark.full)], ids=len)
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_kept_cases_are_as_bad_as_ever_and_within_the_bound(algorithm, fleets):
    rows = known(fleets)[known(fleets)["algorithm"] == algorithm]
    assert tuple(rows["vehicles"]) == fleets
    assert (rows["worst seen"] >= list(SEEN[algorithm][: len(fleets)])).all()
    assert (rows["worst seen"] <= rows["proven bound"]).all()
    assert set(rows["in units of"]) == {"F" if "(F)" in algorithm else "the optimum"}
    assert set(rows["source"]) <= {"saved case", "kept case", "construction"}


@pytest.mark.parametrize("seed", range(5))
def test_one_vehicle_comes_within_five_percent_of_8F_however_the_tree_is_listed(seed):
    F, witness, _ = worst_case("TreeBundles(F)", 1)
    rng, day = random.Random(seed), witness.instance
    edges = rng.sample(list(day.graph.edges(data=True)), day.graph.number_of_edges())
    shuffled = fdp.Instance(nx.Graph(edges), day.depot, rng.sample(day.requests, len(day.requests)))
    assert 0.95 * 8 * F <= fdp.simulate(shuffled, fdp.TreeBundles(F)).max_flow_time <= 8 * F


def test_sixteen_vehicles_exceed_the_printed_24F_with_exact_splits():
    F, _, schedule = worst_case("TreeBundles(F)", 16)
    assert schedule.max_flow_time > 24 * F and not schedule.log


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_worst_case_is_one_instance_served_twice(algorithm):
    F, witness, schedule = worst_case(algorithm, 2)
    assert schedule.instance is witness.instance and witness.instance.vehicles == 2
    deepest = max(witness.instance.metric.depth[v] for _, v in witness.instance.requests)
    assert witness.speed == 1 and witness.max_flow_time > 0.8 * F and leq(witness.max_flow_time, F)
    assert deepest > 0.8 * F or algorithm in OURS  # there near customers do the most harm
    speeds = {"exact": 1.5, "TSP": 2, "CVRP": 3}
    assert schedule.speed == next((s for form, s in speeds.items() if form in algorithm), 1)
    assert any(isinstance(record, Stage) for record in schedule.log) == ("doubling" in algorithm)


@pytest.mark.parametrize("algorithm", [name for name in ALGORITHMS if "TourBatches(F)" not in name])
def test_any_recipe_gives_a_legal_witness_and_a_wait_within_the_bound(algorithm):
    target, rng, played = TARGETS[algorithm], random.Random(algorithm), 0
    for k in (1, 2, 3, 5):
        recipe = {name: rng.uniform(*RANGES[name]) for name in target.first_recipe(k)}
        witness = target.witness(k, recipe)
        fdp.validate(witness)
        case = target.play(k, recipe)
        assert (case is not None) == leq(witness.max_flow_time, 1)
        if case:
            played += 1
            assert leq(case.ratio, target.bound(k))
    assert played


@pytest.mark.full
def test_the_search_finds_worse_cases_and_repeats_itself():
    target = TARGETS["TreeBundles(F)"]
    first = target.first_recipe(4)
    case = target.play(4, first)
    runs = [climb(target, 4, first, case, 60, random.Random(1)) for _ in range(2)]
    assert runs[0][0] == runs[1][0] and runs[0][1].ratio > case.ratio


@pytest.mark.full
def test_a_fresh_find_is_reported_as_one(monkeypatch):
    monkeypatch.setattr(package, "FLEETS", (1,))
    monkeypatch.setattr(package, "kept", dict)
    before, after = tightness(0, steps=0), tightness(0)
    better = after["worst seen"] > before["worst seen"]
    assert better.any() and (better == (after["source"] == "fresh search")).all()


def test_every_saved_day_is_used_and_has_no_recipe_beside_it():
    used = [(a, k) for a in ALGORITHMS for k in FLEETS if path_of(a, k).exists()]
    assert {path_of(a, k) for a, k in used} == set(FOLDER.iterdir())
    assert {(a, k) for a in OURS for k in SMALL} <= set(used)
    assert not any(str(k) in kept().get(a, {}) for a, k in used)


def test_the_saved_day_against_sliding_bundles_is_the_construction():
    built = TARGETS["SlidingBundles"].play(1, {})
    assert (
        worst_case("SlidingBundles", 1).witness.instance.requests == built.witness.instance.requests
    )


@pytest.mark.parametrize("algorithm", ["MergedBundles(F)", "TourRelay, exact"])
def test_a_searched_day_replays_from_its_file(algorithm, tmp_path, monkeypatch):
    monkeypatch.setattr(saved, "FOLDER", tmp_path)
    found = searched_case(algorithm, 2, requests=3, seconds=0.1, seed=0)
    fdp.save(found.witness, path_of(algorithm, 2))
    assert worst_case(algorithm, 2).ratio == pytest.approx(found.ratio)


def test_every_kept_recipe_is_used():
    assert all(a in ALGORITHMS and int(k) in FLEETS for a, ks in kept().items() for k in ks)


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: worst_case("Fifo", 1), "algorithm must be one of"),
        (lambda: worst_case("TreeBundles(F)", 3), "vehicles must be one of"),
        (lambda: tightness(0, steps=-1), "steps"),
        (lambda: plot_tightness(known()[:0]), "no rows"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize("panels", [1, 11])
def test_the_figure_shows_the_table(panels):
    table = known()[: panels * len(SMALL)]
    axes = plot_tightness(table).axes
    assert [ax.get_title() for ax in axes] == list(ALGORITHMS[:panels])
    for line, column in enumerate(["proven bound", "worst seen"]):
        assert [y for ax in axes for y in ax.lines[line].get_ydata()] == list(table[column])


@pytest.mark.parametrize("algorithm", ["TreeBundles(F)", "TreeBundles, doubling", *OURS])
def test_our_policies_keep_their_bounds_on_the_others_worst_days(algorithm):
    F, witness, _ = worst_case(algorithm, 2)
    for target in OURS.values():
        schedule = fdp.simulate(witness.instance, target.policy_for(F), target.speed(2))
        assert leq(schedule.max_flow_time, target.bound(2) * F)


@pytest.mark.full
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_our_policies_keep_their_bounds_on_every_worst_day(algorithm):
    for k in FLEETS:
        F, witness, _ = worst_case(algorithm, k)
        day, relay = witness.instance, fdp.TourRelay()
        speed = relay.alpha(day) + 0.5
        runs = [(aim.policy_for(F), aim.speed(k), aim.bound(k)) for aim in OURS.values()]
        if day.capacity:
            runs = [(relay, speed, relay.bound(day, speed))]
        for policy, pace, bound in runs:
            assert leq(fdp.simulate(day, policy, pace).max_flow_time, bound * F)
