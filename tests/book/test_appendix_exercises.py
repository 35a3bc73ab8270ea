"""The exercises, the sentences and the invited edits of notebook 08."""

import re
from fractions import Fraction

import networkx as nx
import pytest

from fdp import Instance
from fdp.plots.widgets import narration_of
from fdp_book.appendix.claims import CLAIMS, CONTROLS, beyond
from fdp_book.appendix.claims.days import tight_day
from fdp_book.chapters.appendix import (
    SMALLER_POINTS,
    check_coarser,
    check_overfull,
    check_sides,
    look_up,
    plot_point,
)
from tests.notebook_runs import edited, run_of


def three_requests(F):
    """The day of the first correction at another scale. Its round takes 5F - 4."""
    edges = [("o", "w", 1), ("w", "x", F / 2 - 1), ("w", "y", F - 1), ("o", "z", F - 1)]
    return Instance(edges, "o", [(F, "x"), (2 * F, "y"), (4 * F - 1, "z")])


@pytest.mark.parametrize(
    ("sides", "reason"),
    [
        (lambda a, b, c, d: (a + 2 * b + 2 * c + d, a + b + c + d), "(0, 0, 1, 1)"),
        (
            lambda a, b, c, d: (max(a, b, c) + max(b, c, d), max(a, b) + max(b, c) + max(c, d)),
            "two terms",
        ),
        (lambda a, b, c, d: max(a, b, c) + max(b, c, d) <= max(a, b) + max(c, d), "a pair"),
        (lambda a, b, c, d: None, "`return` missing"),
        (lambda a, b, c, d: (0, ...), "still the dots"),
    ],
)
def test_wrong_counts_are_explained(sides, reason):
    feedback = check_sides(sides)
    assert feedback.verdict == "Not yet" and reason in feedback.reason


@pytest.mark.parametrize(
    ("day", "reason"),
    [
        (Instance(nx.cycle_graph(3), 0, [(0, 1)]), "on a tree"),
        ([(0, "x")], "an Instance"),
        (Instance(nx.path_graph(2), 0, [(0, 1)], vehicles=2), "one vehicle"),
        (Instance(nx.path_graph(2), 0, []), "from 1 to 3"),
        (Instance([("o", "x", 0)], "o", [(0, "x")]), "away from the depot"),
        (tight_day(0.01).instance, "from 1 to 3"),
        (Instance(nx.path_graph(2), 0, [(0, 1), (9, 1)]), "2 bundles"),
        (three_requests(10), "takes 4.6F"),
        (three_requests(19.999), "takes 4.79999F"),
        (three_requests(20), "exactly 4.8F"),
    ],
)
def test_a_day_that_is_not_overfull_is_told_why(day, reason):
    feedback = check_overfull(day, most=3)
    assert feedback.verdict == "Not yet" and reason in feedback.reason


def test_a_day_that_is_just_overfull_is_not_shown_as_the_target():
    feedback = check_overfull(three_requests(20.001), most=3)
    assert feedback and "takes 4.80001F" in feedback.reason


@pytest.mark.parametrize(
    ("cut", "bound", "reason"),
    [
        (3.5, 41, "too small"),
        (3.999, 45, "too small"),
        (4.5, 49, "also with a smaller"),
        (4, 41, "the bound is not"),
        (4, 44.99, "the bound is not"),
        ("4F", 45, "should be a number"),
        (4, ..., "still the dots"),
    ],
)
def test_a_wrong_coarser_grid_is_explained(cut, bound, reason):
    feedback = check_coarser(cut=cut, bound=bound)
    assert feedback.verdict == "Not yet" and reason in feedback.reason


def test_the_right_coarser_grid_may_have_any_type():
    assert check_coarser(cut=Fraction(4), bound=45.0)


def test_a_claim_is_looked_up_in_any_case_and_a_wrong_name_gets_the_nearest():
    assert "16 ways" in look_up(" lemma 3.1").data
    assert "flow time" in look_up("Lemma 3.1", notation=True).data
    with pytest.raises(ValueError, match=r"nearest are .*Lemma 3\.4"):
        look_up("Lema 3.4")


@pytest.mark.full
def test_the_counterexamples_break_what_the_text_says():
    run = run_of("08")
    assert "bound is 40" in run.outcome("three = ").printed
    assert "takes 46" in run.outcome("three = ").printed
    assert re.findall(r"([\d.]+)F", run.outcome("def in_order").printed) == ["8.1", "6.6"]
    names = run.names
    assert names["alone"].max_flow_time == 1000 and names["run"].max_flow_time > 24_000
    assert len(names["run"].trips) == 78 + 1
    assert names["charged"] < names["split"].lower < names["split"].cost
    assert "is 18. After rounding it seems to be 12" in run.outcome("def split_cost").printed
    broken = re.findall(r"(\d+) of", run.outcome("def my_claim").printed)
    assert broken == ["0", "0", "2"]


@pytest.mark.full
def test_the_ledger_has_a_row_for_each_claim_and_none_failed():
    table = run_of("08").outcome("ledger_table()").value.data
    assert "FAILED" not in table
    for claim in *CLAIMS, *beyond.CLAIMS, *CONTROLS:
        assert f"| {claim.name} |" in table and claim.reason in table


@pytest.mark.full
def test_each_smaller_point_is_drawn_and_its_repair_can_be_looked_up():
    for point in SMALLER_POINTS.values():
        assert point.caption in narration_of(plot_point(point))
        assert point.repair in look_up(point.claims[0]).data


@pytest.mark.full
@pytest.mark.parametrize(("bound", "broken"), [(6, True), (8, False)])
def test_the_invited_edits_run_to_the_end(bound, broken):
    edits = [
        ("epsilon = 0.003", "epsilon = 0.00003"),
        ("fdp.TakeAll()).max_flow_time, 6", f"fdp.TreeBundles(F)).max_flow_time, {bound}"),
        ('look_up("Appendix A")', 'look_up("Theorem 1.2", notation=True)'),
    ]
    if not broken:
        edits.append(('(39, "z")', '(40, "z")'))
    run = edited("08", *edits)
    assert "is 18. After rounding it seems to be 12" in run.outcome("def split_cost").printed
    planted, built, forks = re.findall(r"(\d+) of", run.outcome("def my_claim").printed)
    assert [planted, built, forks] == (["1", "2", "0"] if broken else ["0", "0", "0"])
    rounds = re.findall(r"takes (\d+)", run.outcome("three = ").printed)
    assert rounds == (["46"] if broken else ["28", "18"])
