import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fdp.trees import groups
from tests.trees.oracles import Paper, fork, metric


@st.composite
def bushy_bundles(draw):
    """A tree with few forks and many leaves, requests with repeats, and F as its depth."""
    forks, graph = draw(st.integers(1, 6)), nx.Graph()
    for v in range(1, draw(st.integers(20, 70))):
        length = draw(st.integers(0, 4 if v <= forks else 16)) / 4
        graph.add_edge(draw(st.integers(0, min(v - 1, forks))), v, weight=length)
    extra = draw(st.lists(st.sampled_from(list(graph)), max_size=8))
    stops = dict(enumerate([*list(graph)[forks + 1 :], *extra]))
    return graph, stops, max(0.25, *metric(graph).depth.values())


@pytest.mark.parametrize(("rounded", "size"), [(False, 3), (True, 3.5)])
@settings(max_examples=40)
@given(bushy_bundles())
def test_lemma_4_5(rounded, size, bundle):
    graph, stops, F = bundle
    paper, parts = Paper(graph), groups(metric(graph), stops, F, rounded)
    assert all(parts)
    assert sorted(item for part in parts for item in part.items()) == sorted(stops.items())
    sizes = [paper.mst(part.values()) for part in parts]
    assert max(sizes) <= 8 * F
    assert (
        2 * sum(sizes) <= paper.cost(stops.values(), size * F) <= paper.cost(stops.values(), 3 * F)
    )
    assert sum(length < size * F for length in sizes) <= 1
    depth = metric(graph).depth
    for e in paper.length:
        using = sum(any(e in paper.way[v] for v in part.values()) for part in parts)
        assert using <= max(paper.mst(stops.values(), e) - depth[e], 0) // (size * F) + 1


def two_full_forks(below):
    """Two stems of 63/64, each with `below` less 1/64 in leaves of 1/64; F is 1."""
    graph = nx.Graph()
    for stem in 1, 2:
        graph.add_edge(0, stem, weight=63 / 64)
        graph.add_edges_from(((stem, (stem, n)) for n in range(int(64 * below) - 1)), weight=1 / 64)
    return graph, dict(enumerate(v for v in graph if isinstance(v, tuple)))


def test_a_group_can_come_close_to_8F():
    graph, stops = two_full_forks(3)
    (group,) = groups(metric(graph), stops, 1)
    assert Paper(graph).mst(group.values()) == 8 - 4 / 64


def test_a_rounded_bundle_is_also_cut_at_the_top_of_an_edge():
    graph, stops = two_full_forks(3.5)
    assert Paper(graph).mst(stops.values()) > 8
    assert len(groups(metric(graph), stops, 1, rounded=True)) == 2


def test_a_star_with_thousands_of_leaves():
    parts = groups(metric(fork([1] * 5000, stem=0)), {v: v for v in range(2, 5002)}, 1)
    assert sum(map(len, parts)) == 5000
    assert max(map(len, parts)) <= 4


def test_no_stops_no_groups():
    assert groups(metric(fork([1])), {}, 1) == []
