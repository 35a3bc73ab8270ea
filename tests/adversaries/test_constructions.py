"""Sizes and shapes. The lemmas, the pathwidth and the pairing costs are in the ledger of claims."""

import pickle
from collections import Counter

import networkx as nx
import pytest

import fdp
from fdp.adversaries import coin_flips
from fdp.adversaries.base import MAX_P
from fdp_book.shared.guesser import Guesser

KINDS = [fdp.PlanarAdversary, fdp.SpeedingAdversary, fdp.CapacityAdversary]


def sizes(instance):
    return len(instance.graph), len(instance.graph.edges), len(instance.requests)


@pytest.mark.parametrize("p", [2, 3, 5, 8])
def test_sizes_and_planarity(p):
    edges, requests = 20 * p + 10, 14 * p + 7
    expected = [
        (15 * p + 9, edges + p, p * (requests + p)),
        (p * (14 * p + 8) + 1, p * edges, p * requests),
        (5, 4, 6 * p * p),
    ]
    for kind, counts in zip(KINDS, expected, strict=True):
        instance = fdp.duel(kind(p), Guesser(kind(p))).instance
        assert sizes(instance) == counts
        assert nx.is_planar(instance.graph)
        assert (instance.vehicles, instance.capacity) == (1, 2 if instance.is_tree else None)


def test_release_times_are_the_preprints():
    planar = fdp.PlanarAdversary(3).phase(1).requests("L")
    times = {52: 8, 59: 14, 73: 14, 87: 13, 101: 1, 102: 1, 103: 1}
    assert Counter(release for release, _ in planar) == times
    assert (87, "L3.4") in planar and (87, "R3.4") not in planar
    tree = fdp.CapacityAdversary(2).phase(1).requests("R")
    assert [release for release, _ in tree] == [20] * 3 + [24] * 4 + [32, 36, 36, 38, 38]
    assert "".join(v[1] for _, v in tree) == "123223334444"


@pytest.mark.parametrize("leaning", "LR")
def test_the_exact_tour_solver_agrees_on_the_base_instance(leaning):
    base = fdp.SpeedingAdversary(2).one_phase(leaning, leaning).instance
    assert fdp.shortest_tour(base, exact=True).length == 35


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("guess, leaning", ["LL", "LR", "RL", "RR"])
def test_a_right_guess_fills_the_phase_and_a_wrong_one_adds_two(kind, guess, leaning):
    schedule = kind(4).one_phase(guess, leaning)
    fdp.validate(schedule)
    assert schedule.driving_time == kind(4).period + 2 * (guess != leaning)


@pytest.mark.parametrize("kind", KINDS)
def test_the_gap_between_phases_is_the_true_one(kind):
    adversary = kind(3)
    graph = adversary.board.graph
    parts = nx.connected_components(graph.subgraph(set(graph) - {"o"}))
    branch = {v: n for n, part in enumerate(parts) for v in part}
    first, second = (adversary.phase(h).requests("L") for h in (0, 1))
    gaps = (t - s for s, u in first for t, v in second if branch[u] == branch[v])
    assert min(gaps, default=float("inf")) == adversary.gap


@pytest.mark.parametrize("p", [2, 7, MAX_P])
def test_the_bounds_have_their_closed_forms(p):
    assert fdp.PlanarAdversary(p).forced_flow() == p + 0.5
    assert fdp.CapacityAdversary(p).forced_flow() == 2 * p + 1
    assert fdp.PlanarAdversary(p).forced_flow(speed=2) == 0


def test_the_speed_and_its_bound_are_the_preprints():
    adversary = fdp.SpeedingAdversary(10)
    assert adversary.speed == pytest.approx(10 / (10 - 0.05))
    tail = 14 - 3.5 / adversary.speed
    assert adversary.forced_flow(adversary.speed) == pytest.approx(0.3 * 10 - 0.4 + tail)


@pytest.mark.parametrize("kind", KINDS)
def test_bad_arguments_are_named(kind):
    for p in (1, 0, -3, 2.5, "3", None, True, float("nan")):
        with pytest.raises(ValueError, match="p must be a whole number of at least 2"):
            kind(p)
    for p in (MAX_P + 1, 10**12):
        with pytest.raises(ValueError, match="past the limit of 200"):
            kind(p)
    for leanings in ("LR", "LRX", "LR?", "", 3, ["LR", "L", "R"]):
        with pytest.raises(ValueError, match="leanings must be 3 letters"):
            kind(3, leanings=leanings)
    with pytest.raises(ValueError, match="fixed leanings force nothing"):
        kind(2, leanings="LR").forced_flow()


@pytest.mark.parametrize("kind", KINDS)
def test_an_adversary_is_a_plain_value(kind):
    adversary = kind(3.0, leanings=list("LRL"))
    fdp.duel(adversary, fdp.Fifo())
    assert pickle.loads(pickle.dumps(adversary)) == kind(3, leanings="LRL")


def test_the_coin_is_seeded_and_fair():
    assert coin_flips(50, 1) == coin_flips(50, 1) != coin_flips(50, 2)
    assert 900 < "".join(coin_flips(100, seed) for seed in range(20)).count("L") < 1100
