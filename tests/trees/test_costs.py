"""The inequalities of §4.1 and §4.2, edge by edge."""

from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdp.trees import cost, traversals
from fdp.trees.costs import ROUNDED_SIZE, charge
from tests.trees.oracles import Paper, fork, metric, small_trees, subsets


@st.composite
def four_sets(draw):
    graph = draw(small_trees)
    sets = [draw(subsets(graph, max_size=4)) for _ in range(4)]
    return graph, draw(st.integers(2, 40)) / 4, sets


def c(graph, F, e, X, given=()):
    return traversals(metric(graph), X, F, given).get(e, 0)


@given(four_sets())
def test_traversals_and_cost_follow_the_definitions(case):
    graph, F, (X, other, *_) = case
    paper = Paper(graph)
    for known in set(), other:
        assert all(c(graph, F, e, X, known) == paper.c(X, e, F, known) for e in paper.length)
        assert cost(metric(graph), X, F, known) == paper.cost(X, F, known)
    assert cost(metric(graph), X - other, F, other) == paper.cost(X, F, other)


@given(four_sets())
def test_lemma_4_3_on_each_edge(case):
    graph, F, (X1, X2, X3, X4) = case
    for e in graph:
        n, inner = partial(c, graph, F, e), X2 | X3
        assert n(X1 | X2, X3) <= n(X1) + n(X2, X3)
        assert n(inner) + n(X1, inner) + n(X4, inner) <= n(X1 | X2) + n(X3 | X4)


@given(four_sets())
def test_the_three_parts_of_a_bundle_pay_for_its_cost_3F(case):
    graph, F, (early, own, late, _) = case
    for e in (e for e in graph if metric(graph).depth[e] > 0):
        n = partial(c, graph, F, e)
        assert c(graph, 3 * F, e, early | own | late) <= n(own) + n(early, own) + n(late, own)


@given(four_sets())
def test_the_charges_pay_for_a_rounded_bundle(case):
    graph, F, (early, own, late, _) = case
    tree = metric(graph)
    charges = [charge(tree, part, F, own) for part in (early, late)]
    assert cost(tree, early | own | late, ROUNDED_SIZE * F) <= cost(tree, own, F) + sum(charges)
    assert 0 <= charges[0] <= cost(tree, early, F, own)


@pytest.mark.parametrize(("below", "groups"), [(0, 0), (5, 0), (5.5, 1), (19, 1), (19.5, 2)])
def test_the_charge_steps_up_after_the_spare_length_and_then_every_3_5F(below, groups):
    leaves = [0.5] * int(2 * below)
    tree, stops = metric(fork(leaves)), range(2, 2 + len(leaves))
    assert charge(tree, stops, 4, [1]) == 2 * (below + groups)


def test_a_length_that_is_F_but_for_rounding_counts_as_F():
    assert traversals(metric(fork([0.2], stem=0.1)), [2], 0.3) == {1: 1, 2: 1}
    assert traversals(metric(fork([0.7, 0.1], stem=0.1)), [2, 3], 0.8, [1])[1] == 1


@pytest.mark.parametrize("F", [0, -1, float("nan"), None])
def test_F_must_be_positive(F):
    with pytest.raises(ValueError, match="F must"):
        cost(metric(fork([1])), [2], F)
