"""Notebook 3: what it says of its day, its code on other days, its edits and its checks."""

import math
from fractions import Fraction
from itertools import combinations_with_replacement, product

import networkx as nx
import pytest

import fdp
from fdp import Request, generators
from fdp_book.chapters.many_vehicles import (
    check_broom,
    check_large_group,
    check_table,
    compare_with_every_split,
)
from fdp_book.chapters.many_vehicles.queue import planted_fleet, rounds_of
from fdp_book.chapters.many_vehicles.tables import table_by_definition
from fdp_book.shared.stepper import narration_of
from tests.notebook_runs import edited, run_of

F = 10


def page():
    return run_of("03").names


def rounds_on(day):
    """The rounds of the page's policy, when it is told the optimum, which must be F."""
    assert fdp.optimum(day, time_limit=None).upper == F
    schedule = fdp.simulate(day, page()["algorithm_k"](F))
    fdp.validate(schedule)
    bundles = {i: page()["bundle"](day.metric, day.requests, F, i) for i in range(1, 9, 2)}
    return rounds_of(schedule, F, bundles)


def without(release, location):
    day = page()["day"]
    return day.replace(requests=[r for r in day.requests if r != (release, location)])


def test_on_the_day_a_bundle_is_cut_and_a_group_waits():
    rounds = rounds_on(page()["day"])
    assert [each.bundle for each in rounds] == [1, 1, 3, 5, 7]
    assert [each.start - each.formed for each in rounds] == [0, 0, 0, 0, 4]


def test_one_trip_for_each_order_is_optimal_on_the_day():
    assert fdp.simulate(page()["day"], fdp.Fifo()).max_flow_time == F


def test_the_answers_on_the_editor():
    rounds = rounds_on(without(0, "q1"))
    assert [each.bundle for each in rounds] == [1, 3, 3, 5, 7]
    *_, fifth, seventh = rounds_on(without(52, "q2"))
    assert fifth.size == 20 and seventh.start == seventh.formed == 90


def test_the_flip_is_the_cheapest_split():
    figure = run_of("03").figure("3.4").picture_at(**{"p2@19": True})
    assert "No split costs less" in narration_of(figure)


def test_the_answers_on_the_fleet():
    def rounds(k, F):
        day = planted_fleet(k)
        found = {b.i: {day.requests[n] for n in b.stops} for b in fdp.trees.bundles(day, F)}
        return rounds_of(fdp.simulate(day, fdp.TreeBundles(F)), F, found)

    fleets = [rounds(k, F) for k in (2, 4, 8, 16)]
    assert all(any(each.start > each.formed for each in some) for some in fleets)
    counts = [len(some) for some in fleets]
    sizes = [max(each.size for each in some) for some in fleets]
    assert counts[0] == len({each.bundle for each in fleets[0]}) and sizes[0] < sizes[1]
    assert counts[3] > 4 * counts[1] and max(sizes) == sizes[1]
    assert len({each.vehicle for each in rounds(16, 40)}) <= 8


@pytest.mark.full
def test_without_the_binary_tree_the_stepper_narrates_one_group():
    run = edited("03", ("tree_to_cut = binary(tree)", "tree_to_cut = tree"))
    assert "|" not in run.outcome("tree_to_cut = tree").printed
    stepper = run.figure("3.7")
    told = " ".join(narration_of(stepper.picture_at(step=n)) for n in stepper.strip)
    assert "group 1, whose mst is 34" in told and "group 2" not in told and "Extra" not in told
    star = fdp.Instance([("o", n, F) for n in range(9)], "o", [(0, n) for n in range(9)])
    assert len(run.names["groups"](star.metric, star.requests, F)) == 1


@pytest.mark.full
@pytest.mark.parametrize("seed", range(6))
def test_the_page_s_code_keeps_its_lemmas_on_trees_that_are_not_binary(seed):
    code = page()
    k = 4
    town = generators.random_tree(60, seed, lengths=(1, 4))
    nx.add_star(town, [1, *range(100, 130)], weight=6)
    day = generators.planted(town, 0, F, 36, seed, vehicles=k).instance
    tree = day.metric
    costs = {}
    for i in range(1, math.ceil(max(day.requests).release / F) + 3, 2):
        bundle = code["bundle"](tree, day.requests, F, i)
        sizes = [code["mst"](tree, Q) for Q in code["groups"](code["binary"](tree), bundle, F)]
        costs[i] = code["cost"](tree, bundle, 3 * F)
        assert max(sizes, default=0) <= 8 * F and 2 * sum(sizes) <= costs[i]
    for a, b in combinations_with_replacement(costs, 2):
        assert sum(costs[i] for i in range(a, b + 1, 2)) <= k * (b - a + 5) * F
    schedule = fdp.simulate(day, code["algorithm_k"](F))
    fdp.validate(schedule)
    assert schedule.max_flow_time <= fdp.TreeBundles.bound(k) * F


def test_the_tables_are_compared_with_every_split():
    table = page()["table"]

    def forgets_a_neighbour(tree, v, before, middle, after, F):
        return table(tree, v, before, middle, set(), F)

    assert "the same table" in compare_with_every_split(table)
    assert "another table" in compare_with_every_split(forgets_a_neighbour)


def test_the_broom_s_answer_is_exact():
    roads = [("o", "s", 4), *(("s", n, 2) for n in range(12))]
    day = fdp.Instance(roads, "o", [(0, n) for n in range(12)], vehicles=11)
    count = page()["count"](day.metric, day.requests, "s", 6)
    cost = page()["cost"](day.metric, day.requests, 6)
    assert fdp.optimum(day, time_limit=None).upper > 6
    for slips in product((-1, 0, 0.001, 1), repeat=3):
        answer = [right + slip for right, slip in zip((count, cost, 12), slips, strict=True)]
        assert bool(check_broom(*answer)) == (not any(slips))
    assert check_broom(Fraction(5), 88.0, 12)


def test_the_table_s_answer_is_exact():
    tree = fdp.Instance([("o", "s", 1), ("s", 0, 3), ("s", 1, 3), ("s", 2, 6)], "o", []).metric
    sets = {Request(0, "s")}, {Request(10, n) for n in range(3)}, {Request(20, "s")}
    costs = [cost for cost, _ in table_by_definition(tree, "o", sets, F).values()]
    exact = len(costs), min(costs), max(costs)
    for slips in product((-1, 0, 0.001, 1), repeat=3):
        answer = [right + slip for right, slip in zip(exact, slips, strict=True)]
        assert bool(check_table(*answer)) == (not any(slips))


def two_brooms(stem, tips):
    roads = [("o", end, stem) for end in "uv"]
    return roads + [(end, f"{end}{n}", 1) for end in "uv" for n in range(tips)]


def large_group(roads):
    return check_large_group(roads, F, binary=page()["binary"], groups=page()["groups"])


WRONG = {
    "also hold the stem": lambda: check_broom(4, 88, 12),
    "round up": lambda: check_broom(28 / 6, 88, 12),
    "factor of 2": lambda: check_broom(5, 44, 12),
    "one round": lambda: check_broom(5, 56, 12),
    "only a lower bound": lambda: check_broom(5, 88, 5),
    "should be a number": lambda: check_broom("5", 88, 12),
    "still the dots": lambda: check_broom(5, ..., ...),
    "share a row": lambda: check_table(8, 24, 26),
    "state none": lambda: check_table(4, 24, 26),
    "takes all three": lambda: check_table(5, 24, 24),
    "has a cycle": lambda: large_group(nx.cycle_graph("oab")),
    "depth 10.0001": lambda: large_group([("o", "a", 10.0001)]),
    "not joined": lambda: large_group([("o", "a", 1), ("b", "c", 1)]),
    "depot": lambda: large_group([("s", "a", 1)]),
    "list of edges": lambda: large_group(7),
    "at most 300": lambda: large_group(two_brooms(9, 200)),
    "mst of 7 F": lambda: large_group(two_brooms(6, 29)),
    "mst of 3.9 F": lambda: large_group(two_brooms(9, 30)),
}


@pytest.mark.parametrize("reason", WRONG)
def test_a_wrong_answer_is_told_why(reason):
    feedback = WRONG[reason]()
    assert feedback.verdict == "Not yet" and reason in feedback.reason, feedback


def test_a_group_just_above_7f_is_enough():
    assert large_group(two_brooms(6.01, 29))
