"""The checks of "write a split that beats this one", which readers' copies of 0.2.0 still call."""

import pytest

from fdp import trees
from fdp_book.chapters.many_vehicles.legacy import check_fleet_split
from fdp_book.chapters.one_vehicle.legacy import check_split
from fdp_book.shared.sketches import places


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
    "only ties": lambda: check_split(nearest, nearest),
    "where the rival's costs": lambda: check_split(all_left, nearest),
    "exactly one side": lambda: check_split(lambda t, b, middle, a: (middle, middle), nearest),
    "pair of sets": lambda: check_split(lambda t, b, middle, a: middle, nearest),
    "moving one request": lambda: check_fleet_split(nearest, nearest),
}


@pytest.mark.parametrize("reason", WRONG)
def test_a_wrong_answer_is_told_why(reason):
    feedback = WRONG[reason]()
    assert feedback.verdict == "Not yet" and reason in feedback.reason


def test_the_library_s_splits_are_found_cheapest_by_trying_all():
    for feedback in check_split(nearest, all_left), check_fleet_split(cheapest, nearest):
        assert feedback.verdict == "Right" and "cheapest split in 60 of them" in feedback.reason
