"""What `shrink` returns holds the condition, has nothing to spare, and is of the same kind."""

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fdp
from fdp.generators import random_tree, town, y_family


def wait(instance):
    return fdp.simulate(instance, fdp.Fifo()).max_flow_time


def farthest(instance):
    return max(instance.metric.depth[v] for _, v in instance.requests)


def queues(instance):
    return wait(instance) >= 2.5 * farthest(instance)


def lengths(instance):
    return sorted(length for *_, length in instance.graph.edges(data="weight"))


@settings(max_examples=15)
@given(st.integers(0, 10**6), st.lists(st.floats(0, 9), min_size=3, max_size=8))
def test_no_request_is_spare_and_the_numbers_are_whole(seed, releases):
    graph = random_tree(9, seed, lengths=(1, 9), real=True)
    day = fdp.Instance(graph, 0, [(t, 1 + n) for n, t in enumerate(releases)])
    if queues(day):
        small = fdp.shrink(day, queues)
        assert queues(small) and small.is_tree
        for n in range(len(small.requests)):
            assert not queues(small.replace(requests=small.requests[:n] + small.requests[n + 1 :]))
        assert all(length == int(length) for length in lengths(small))


@pytest.mark.parametrize("day", [town(200, vehicles=1), y_family(30)], ids=["town", "tree"])
def test_a_long_day_comes_down_to_two_requests_at_one_house(day):
    before = list(day.requests), len(day.graph)
    small = fdp.shrink(day, queues)
    assert lengths(small) == [1] and [release for release, _ in small.requests] == [0, 0]
    assert (small.vehicles, small.capacity) == (day.vehicles, day.capacity)
    assert (day.requests, len(day.graph)) == before


def test_a_line_keeps_its_vertices_at_their_positions():
    def both_sides(day):
        positions = [position for _, position in day.requests]
        return min(positions) <= -2 and max(positions) > 30

    small = fdp.shrink(fdp.line([(0.7, 37.25), (3.1, 12), (5.9, -2.75), (6, -1)]), both_sides)
    assert small.requests == [(0, 40), (0, -2)]
    assert dict(small.graph.nodes(data="pos")) == {v: (v, 0) for v in (-2, 0, 40)}
    assert lengths(small) == [2, 40]


def test_a_cycle_stays_if_it_is_needed():
    grid = fdp.Instance(nx.grid_2d_graph(4, 4), (0, 0), [(1.5, (3, 3)), (2.5, (1, 2))])
    assert lengths(fdp.shrink(grid, lambda day: not day.is_tree)) == [1, 1, 1]


def test_notice_stays_only_if_it_is_needed():
    day = fdp.line([(10.5, 3), (20.25, 4)], placed=[8, 13.1])

    def early(day):
        return day.placed and day.requests[-1].release - day.placed[-1] > 6

    small = fdp.shrink(day, early)
    assert small.requests[0].release - small.placed[0] == 7
    assert fdp.shrink(day, lambda day: True).placed is None


def test_decimals_are_rounded_where_the_unit_matters():
    day = fdp.Instance([("o", "a", 0.123456)], "o", [(0.987654, "a")])
    small = fdp.shrink(day, lambda day: 0.11 < wait(day) < 0.127 and day.requests[0][0] > 0.9)
    assert (lengths(small), small.requests) == ([0.12], [(1, "a")])


def test_what_cannot_shrink_comes_back():
    for day in town(5), fdp.line([]), fdp.line([(3, 0)]):
        assert fdp.shrink(day, lambda other, day=day: other is day) is day


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ((queues, y_family(2)), "an Instance first"),
        ((y_family(2), True), "keep must be a function"),
        ((y_family(2), lambda day: None), "must hold"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        fdp.shrink(*arguments)
