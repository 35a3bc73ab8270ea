"""Instances typed by hand, seeded runs, and what each policy says that it guarantees."""

import networkx as nx
import numpy as np
import pytest

import fdp


def test_a_line_has_the_distances_of_its_positions():
    day = fdp.line([(0, 3), (1, -2.5), (2, 3.0), (2, 0), (4, 0.5)], 2, 3)
    positions = [-2.5, 0, 0.5, 3]
    assert day.metric.matrix(positions).tolist() == [
        [abs(a - b) for a in positions] for b in positions
    ]
    assert (day.is_tree, day.vehicles, day.capacity, len(day.requests)) == (True, 2, 3, 5)


@pytest.mark.parametrize("requests", [[3], [(0, "far")], [(0, np.nan)], [(-1, 2)], 5, [(0, 1, 2)]])
def test_a_bad_line_is_refused(requests):
    with pytest.raises(ValueError, match="request"):
        fdp.line(requests)


@pytest.mark.parametrize(
    ("edges", "depth"),
    [
        ([("o", "s", 4), ["s", "a", 1]], 5),
        ([("o", "s"), ("s", "a")], 2),
        (iter([("o", "a", {"weight": 3}), ("a", "o", 3)]), 3),
        (nx.path_graph("osa").edges(data=True), 2),
    ],
)
def test_edges_will_do_for_a_graph(edges, depth):
    day = fdp.Instance(edges, "o", [(0, "a")])
    schedule = fdp.simulate(day, fdp.Fifo())
    fdp.validate(schedule)
    assert schedule.flow_times == [depth]


@pytest.mark.parametrize(
    ("edges", "cause"),
    [
        ([(0, 1, 4), (1, 2)], "has no 'weight'"),
        ([(0, 1, -1)], "must not be negative"),
        ([(0, 1, 2, 3)], "edge 0 must be"),
        (["01"], "edge 0 must be"),
        ([([0], 1, 2)], "edge 0 must be"),
        ([[0, 1, 2], [1, 0, 3], [2, 3, 0]], "listed twice"),
        (np.eye(3), "not ndarray"),
        ({0: [1]}, "not dict"),
    ],
)
def test_bad_edges_are_refused(edges, cause):
    with pytest.raises(ValueError, match=cause):
        fdp.Instance(edges, 0, [])


def coin(state):
    return [state.rng.choice(list(state.waiting))]


@pytest.mark.parametrize("policy", [coin, fdp.Guarded(coin, slack=100)])
def test_a_randomised_policy_repeats_with_its_seed(policy):
    day = fdp.line([(0, position) for position in range(1, 9)])
    first, second, other = (fdp.simulate(day, policy, seed=seed).trips for seed in (1, 1, 2))
    assert first == second != other


TREE = fdp.line([(0, 1)])
RING = fdp.Instance(nx.cycle_graph(3), 0, [(0, 1)], vehicles=2)


@pytest.mark.parametrize(
    ("policy", "instance", "speed", "expected"),
    [
        (fdp.TreeBundles(), TREE, 1, 64),
        (fdp.TreeBundles(), TREE.replace(vehicles=2), 1, 200),
        (fdp.TreeBundles(2), TREE, 1, "within 16 only if"),
        (fdp.MergedBundles(2), TREE.replace(vehicles=2), 1, "within 30 only if"),
        (fdp.SlidingBundles(), TREE, 1, 14.5),
        (fdp.SlidingBundles(), TREE, 0.9, "speed of at least 1"),
        (fdp.SlidingBundles(), TREE.replace(capacity=2), 1, "without a capacity"),
        (fdp.SlidingBundles(), RING, 1, "a tree"),
        (fdp.TourRelay(), RING, 2, 20),
        (fdp.TourRelay(), RING, 1.5, "speed above 1.5"),
        (fdp.TourBatches(), RING, 2, 160),
        (fdp.TourBatches(), RING, 1.9, "needs speed 2"),
        (fdp.TourBatches(one_vehicle=True), RING, 2, "does not suit"),
        (fdp.Guarded(fdp.Fifo()), TREE, 1, 38.5),
        (fdp.Guarded(fdp.Fifo()), RING, 1, "speed above 1.5"),
        (fdp.Doubling(fdp.MergedBundles, 8), TREE, 1, 64),
    ],
)
def test_a_guarantee_is_a_ratio_or_a_reason(policy, instance, speed, expected):
    found = policy.guarantee(instance, speed)
    if isinstance(expected, str):
        assert expected in found
    else:
        assert found == expected
