"""The checks of notebooks 2 and 3 say what is wrong with a wrong answer."""

import networkx as nx
import pytest

import fdp
from fdp import trees
from fdp_book.chapters.many_vehicles.legacy import check_fleet_split
from fdp_book.chapters.one_vehicle.exercises import check_long_wait, check_round, check_split
from fdp_book.shared.sketches import places


def roads(*edges):
    return nx.Graph([(u, v, {"weight": length}) for u, v, length in edges])


def day(*requests, **fleet):
    town = roads(("o", "s", 1), ("s", "x", 7), ("s", "y", 6), ("o", "z", 7))
    return fdp.Instance(town, "o", requests, **fleet)


def nearest(tree, before, middle, after, *_):
    stops = trees.nearest_side(tree, places(before), places(middle), places(after))
    left = {r for r in middle if r.location in stops}
    return left, middle - left


def cheapest(tree, before, middle, after, F):
    stops = trees.cheapest_split(tree, places(before), places(middle), places(after), F).left
    left = {r for r in middle if r.location in stops}
    return left, middle - left


def all_left(tree, before, middle, after, *_):
    return middle, set()


WRONG = {
    "That is the mst": lambda: check_round(10),
    "six orders": lambda: check_round(7),
    "only ties": lambda: check_split(nearest, nearest),
    "where the rival's costs": lambda: check_split(all_left, nearest),
    "exactly one side": lambda: check_split(lambda t, b, middle, a: (middle, middle), nearest),
    "pair of sets": lambda: check_split(lambda t, b, middle, a: middle, nearest),
    "ZeroDivisionError": lambda: check_split(lambda *_: 1 / 0, nearest),
    "must be an fdp.Instance": lambda: check_long_wait([(10, "x")], 10),
    "one vehicle": lambda: check_long_wait(day((10, "x"), vehicles=2), 10),
    "Three are enough": lambda: check_long_wait(day(*[(10, "x")] * 13), 10),
    "more than F": lambda: check_long_wait(day((10, "x"), (10, "z")), 10),
    "does not wait": lambda: check_long_wait(day((10, "o")), 10),
    "goes right": lambda: check_long_wait(day((10, "x")), 10),
    "round longer": lambda: check_long_wait(day((10, "x"), (26, "y")), 10),
    "moving one request": lambda: check_fleet_split(nearest, nearest),
}


@pytest.mark.parametrize("reason", WRONG)
def test_a_wrong_answer_is_told_why(reason):
    feedback = WRONG[reason]()
    assert feedback.verdict == "Not yet" and reason in feedback.reason


def test_the_library_s_splits_are_found_cheapest_by_trying_all():
    for feedback in check_split(nearest, all_left), check_fleet_split(cheapest, nearest):
        assert feedback.verdict == "Right" and "cheapest split in 60 of them" in feedback.reason
