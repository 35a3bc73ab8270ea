import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fdp.generators import random_tree
from fdp.trees import cheapest_split, nearest_side, split
from fdp.trees.costs import charge
from fdp.trees.table import solve
from tests.trees.oracles import Paper, fork, metric, small_trees, subsets


def crowded(seed, stops):
    """Many small fractions below a stem that both neighbours use: the table's hard case."""
    rng, graph = random.Random(seed), fork([], stem=0.5)
    for v in range(2, stops + 5):
        graph.add_edge(rng.randint(1, min(v - 1, 4)), v, weight=rng.randint(1, 300) / 1024)
    before, after = ({rng.randint(1, 4)} for _ in range(2))
    return graph, (before, set(range(5, stops + 5)), after)


def charged(tree, sets, left, F):
    before, middle, after = sets
    return charge(tree, left, F, before) + charge(tree, middle - left, F, after)


@settings(max_examples=200)
@given(small_trees, st.integers(2, 48), st.data())
def test_the_split_equals_brute_force(graph, quarters, data):
    before, middle, after = (data.draw(subsets(graph, max_size=n)) for n in (3, 6, 3))
    paper, F = Paper(graph), quarters / 4
    found = cheapest_split(metric(graph), before, middle, after, F)
    least = paper.least_cost(before, middle, after, F)
    assert not found.rounded
    assert found.left <= middle
    assert paper.split_cost(before, found.left, middle, after, F) == least
    assert found.cost == pytest.approx(float(least))


@pytest.mark.parametrize("seed", range(12))
def test_hard_splits_are_exact_with_room_and_keep_the_guarantee_without(seed):
    graph, sets = crowded(seed, 8)
    tree, paper = metric(graph), Paper(graph)
    F = max(1, *tree.depth.values())
    least = float(paper.least_cost(*sets, F))
    exact = cheapest_split(tree, *sets, F, width=256)
    assert not exact.rounded
    assert exact.cost == pytest.approx(least)
    for width in 4, 8, 16:
        found = cheapest_split(tree, *sets, F, width)
        assert found.cost == pytest.approx(
            float(paper.split_cost(sets[0], found.left, *sets[1:], F))
        )
        assert charged(tree, sets, found.left, F) - 1e-9 <= found.lower <= least + 1e-9
        assert found.rounded or found.cost == pytest.approx(least)


def test_rounded_tables_give_lower_bounds_and_some_are_loose():
    gaps = []
    for seed in range(30):
        graph, sets = crowded(seed, 14)
        _, least, rounded = solve(metric(graph), *sets, 1, 1024)
        if not rounded:
            gaps += [least - solve(metric(graph), *sets, 1, width)[1] for width in (4, 8, 32)]
    assert len(gaps) > 30
    assert min(gaps) > -1e-9
    assert max(gaps) > 0.1


def test_whole_lengths_need_no_more_rows_than_remainders():
    graph = random_tree(400, 3, lengths=(0, 1))
    stops, F = set(range(20, 400)), 6
    assert not solve(metric(graph), {5, 7}, stops, {5, 11}, F, (F + 1) ** 2)[2]


def test_nearest_side_is_not_cheapest_on_a_y():
    graph, sets = fork([1, 1]), ([1], [2, 3], [1])
    nearest = nearest_side(metric(graph), *sets)
    assert Paper(graph).split_cost([1], nearest, *sets[1:], 2) == 6
    assert cheapest_split(metric(graph), *sets, 2).cost == 4


@pytest.mark.parametrize("total", [1.9, 20])
def test_thousands_of_real_valued_leaves(total):
    rng = random.Random(1)
    lengths = [rng.random() * total / 1000 for _ in range(2000)]
    tree, sets = metric(fork(lengths, stem=0.5)), ({1}, set(range(2, 2002)), {1})
    found = cheapest_split(tree, *sets, 1)
    assert charged(tree, sets, found.left, 1) <= found.lower + 1e-9
    assert found.cost <= 2 * sum(lengths) + int(sum(lengths)) + 1e-9


def caterpillar(legs, total):
    rng, graph = random.Random(1), nx.Graph([(0, 1, {"weight": 0.4})])
    for v in range(1, legs + 1):
        graph.add_edge(v, v + 1, weight=0.1 / legs)
        graph.add_edge(v + 1, -v, weight=rng.random() * 2 * total / legs)
    return metric(graph), ({legs + 1}, set(range(-legs, 0)), {legs + 1})


def test_tables_widen_until_the_guarantee_holds():
    tree, sets = caterpillar(100, 1.9)
    left, lower, _ = solve(tree, *sets, 1, 4)
    assert charged(tree, sets, left, 1) > lower
    found = cheapest_split(tree, *sets, 1, width=4)
    assert charged(tree, sets, found.left, 1) <= found.lower + 1e-9


def test_the_limit_on_tables_is_not_reached_silently(monkeypatch):
    monkeypatch.setattr(split, "MAX_WIDTH", 8)
    tree, sets = caterpillar(100, 1.9)
    with pytest.warns(RuntimeWarning, match="100 locations.*8 rows.*not proven"):
        assert cheapest_split(tree, *sets, 1, width=4).rounded


@pytest.mark.parametrize("width", [3, 10**6, 4.5])
def test_a_bad_width_is_refused(width):
    with pytest.raises(ValueError, match="width"):
        cheapest_split(metric(fork([1])), [], [2], [], 2, width)
