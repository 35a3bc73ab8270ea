"""The checks of notebooks 1 and 4 explain wrong answers. Their solutions run with the notebooks."""

import networkx as nx
import pytest

import fdp
from fdp_book.chapters.preliminaries.exercises import (
    best_for_two,
    check_bad_day,
    check_growth,
    check_one_house,
    check_trips,
)
from fdp_book.chapters.speeding.exercises import check_best_cut, check_gamma, check_promise

ROAD = fdp.Instance(nx.path_graph(3), 0, [(0, 2), (1, 2)])
WALK = [0, 1, 2, 1, 0]


def waits_until(time):
    return lambda state: fdp.Wait(time) if state.now < time else list(state.waiting)


def equal_counts(along, k):
    ids, size = list(along), -(-len(along) // k)
    return [ids[n : n + size] for n in range(0, len(ids), size)]


WRONG = [
    (check_trips, (ROAD, [fdp.Trip(0, 0, WALK, [0, 1])]), "not a schedule"),
    (
        check_trips,
        (ROAD, [fdp.Trip(0, 0, WALK, [0]), fdp.Trip(0, 4, WALK, [1])]),
        "request 1 to 2 waits 5, of which 3 at the depot. The optimum is 3",
    ),
    (check_bad_day, (ROAD,), "TakeAll waits 5 and the optimum 3"),
    (check_bad_day, (ROAD.replace(requests=[]),), "Place some orders"),
    (check_bad_day, ([(0, "b")],), "editor.instance"),
    (check_one_house, (fdp.TakeAll(),), "With orders at 0 and 0.01"),
    (check_one_house, (waits_until(1),), "With one order and no other, the ratio is 2.00"),
    (check_one_house, (lambda state: None,), "stalls"),
    (check_growth, (2,), "in all 8.00. A larger g"),
    (check_growth, (4,), "A smaller g"),
    (check_growth, (1,), "above 1"),
    (check_promise, (40,), "one window"),
    (check_promise, (4,), "the ratio"),
    (check_promise, (66.7,), "minus α"),
    (check_promise, (5,), "Find α first"),
    (check_gamma, (lambda a, e: (2 * a + 2) / e + 1,), "Speed does not shorten the rest"),
    (check_gamma, (lambda a, e: 99 / e,), "a smaller γ will do"),
    (check_best_cut, (equal_counts,), "that of [[0, 1, 2], [3]] runs only 2"),
    (check_best_cut, (lambda along, k: [[i] for i in along],), "more than there are vehicles"),
    (check_best_cut, (lambda along, k: [[0]],), "each request once"),
]


@pytest.mark.parametrize(("check", "answer", "reason"), WRONG, ids=[case[2] for case in WRONG])
def test_a_wrong_answer_is_explained(check, answer, reason):
    feedback = check(*answer)
    assert feedback.verdict == "Not yet" and reason in feedback.reason


@pytest.mark.parametrize("gap", [0, 0.4, 1, 1.3, 2, 3.5])
def test_the_formula_for_the_optimum_at_one_house(gap):
    day = fdp.Instance(nx.path_graph(2), 0, [(0, 1), (gap, 1)])
    assert fdp.optimum(day, None).upper == pytest.approx(best_for_two(gap))
