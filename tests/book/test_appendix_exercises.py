import networkx as nx
import pytest

from fdp import Instance
from fdp_book.appendix.claims.days import tight_day
from fdp_book.chapters.appendix.exercises import check_overfull, check_sides


def test_adding_where_a_union_is_meant_is_explained():
    feedback = check_sides(lambda a, b, c, d: (a + 2 * b + 2 * c + d, a + b + c + d))
    assert feedback.verdict == "Not yet" and "(0, 0, 1, 1)" in feedback.reason


@pytest.mark.parametrize(
    ("day", "reason"),
    [
        (Instance(nx.cycle_graph(3), 0, [(0, 1)]), "on a tree"),
        (Instance(nx.path_graph(2), 0, [(0, 1)], vehicles=2), "one vehicle"),
        (Instance(nx.path_graph(2), 0, []), "from 1 to 8"),
        (Instance(nx.path_graph(2), 0, [(0, 1), (9, 1)]), "2 bundles"),
        (tight_day(0.1).instance, "takes 4.4F"),
    ],
)
def test_a_day_that_is_not_overfull_is_told_why(day, reason):
    feedback = check_overfull(day)
    assert feedback.verdict == "Not yet" and reason in feedback.reason
