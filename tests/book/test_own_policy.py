"""Notebook 10: its checks turn down near misses, and what its prose says of its numbers holds."""

import numpy as np
import pytest

from fdp_book.chapters.own_policy import check_one_house, check_side, check_three_orders
from tests.notebook_runs import run_of


@pytest.fixture(scope="module")
def names():
    return run_of("10").names


@pytest.mark.parametrize(
    "orders, hint",
    [
        ([(0, 100), (0.1, 100)], "optimum is 100.1"),
        ([(0, 1)] * 4, "Three are enough"),
        ([(0, 0)], "away from the depot"),
        ([0, 100], "must be a pair"),
    ],
)
def test_mild_or_malformed_orders_get_a_hint(names, orders, hint):
    feedback = check_three_orders(orders, names["oldest_side"])
    assert not feedback and hint in feedback.reason


def test_an_adversary_that_does_not_look_or_is_too_quick_is_turned_down():
    def blind(game):
        game.release(0, "house")
        game.release(0.001, "house")

    def hasty(game):
        game.release(0, "house")
        trip = yield game.next_trip()
        game.release(trip.start, "house")

    assert "holds each first order for 0.25" in check_one_house(blind).reason
    assert "a little later" in check_one_house(hasty).reason


@pytest.mark.full
@pytest.mark.parametrize(
    "first_side, hint",
    [
        (lambda state, left, right: left, "The ratio is"),
        (lambda state, left, right: min(left, right, key=min), "The ratio is"),
        (lambda state, left, right: "left", "Return the list"),
        (lambda state, left, right: None, "`return` missing"),
    ],
)
def test_a_poor_choice_of_side_is_turned_down(names, first_side, hint):
    feedback = check_side(first_side, names["sides"])
    assert not feedback and hint in feedback.reason


def test_the_prose_fits_the_numbers(names):
    assert 4.5 < names["still_bad"].ratio <= 5 < names["bad"].ratio
    assert len(names["small"].requests) == 3
    assert names["forced"]["busier side"] == [(20 * n + 1) / 12 for n in names["sizes"]]
    estimates = names["estimates"]
    assert estimates["busier side"][1] < estimates["oldest side"][2]
    assert estimates["busier minus oldest"][1] > 0


def test_the_what_if_answers_hold(names):
    def gain(noise, margin):
        return np.mean(names["table"]["oldest side"] - names["ratios_with"](noise, margin))

    assert gain(0.1, 0) < 0 < gain(0, 0) / 2 < gain(0.1, 0.25)
    assert gain(0, 1) < gain(0, 0) / 2
