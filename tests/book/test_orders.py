"""Notebook 7: wrong answers get a reason, and other tables than the sample run through it."""

from pathlib import Path

import networkx as nx
import pytest

import fdp
from fdp.readers.orders import SAMPLE, SAMPLE_DEPOT, SAMPLE_WEEK
from fdp_book.chapters.own_orders.exercises import check_couriers, check_holding, check_promise
from fdp_book.chapters.own_orders.notice import plot_record
from fdp_book.commands import notebooks
from fdp_book.shared.running import cells_of, run_cell


@pytest.mark.parametrize(
    "minutes, reason",
    [(2, "even if a courier leaves at once"), (2.5, "whole number"), (4, "a shorter promise")],
)
def test_a_wrong_promise(minutes, reason):
    day = fdp.Instance(nx.Graph([(0, 1, {"weight": 2.5})]), 0, [(0, 1)])
    assert reason in check_promise(day, minutes).reason
    assert check_promise(day, 3).verdict == "Right"


def fleet_finder(keeps, otherwise):
    def needed(day, policy, promise):
        waits = (fdp.simulate(day.replace(vehicles=k), policy).max_flow_time for k in range(1, 9))
        return next((k for k, wait in enumerate(waits, 1) if keeps(wait, promise)), otherwise)

    return needed


@pytest.mark.parametrize(
    "needed, reason",
    [
        (lambda *_: 1, "then somebody waits"),
        (lambda *_: 8, "the smallest fleet that keeps it"),
        (fleet_finder(float.__lt__, 0), "has 1 courier, with a longest wait of 3"),
        (fleet_finder(float.__le__, 8), "the answer is then 0"),
    ],
)
def test_a_wrong_fleet(needed, reason):
    assert reason in check_couriers(needed).reason


def holding(rule):
    return lambda s: None if s.upcoming and rule(*s.upcoming[0]) else list(s.waiting)


@pytest.mark.parametrize(
    "rule, reason",
    [
        (lambda release, v: False, "leaves at once"),
        (lambda release, v: v == "b", "holds the courier until minute 15"),
        (lambda release, v: release < 10, "for c, on the other side"),
    ],
)
def test_a_wrong_rule_for_holding(rule, reason):
    lane = nx.Graph()
    lane.add_weighted_edges_from([("o", "a", 10), ("o", "b", 10), ("a", "b", 1), ("o", "c", 5)])
    assert reason in check_holding(lane, holding(rule)).reason


@pytest.mark.parametrize("speed_kmh, marked", [(20, False), (10, True)])
def test_the_record_shows_a_speed_that_is_too_low(speed_kmh, marked):
    week = fdp.read_orders(SAMPLE_WEEK, SAMPLE_DEPOT, speed_kmh=speed_kmh, handover=4)
    _, too_fast, _ = plot_record(week).axes[0].lines
    assert (len(too_fast.get_xdata()) > 0) == marked


@pytest.mark.full
def test_a_quiet_day_without_a_record_runs_through_the_notebook(tmp_path):
    lines = Path(SAMPLE).read_text(encoding="utf-8").splitlines()
    (mine := tmp_path / "mine.csv").write_text("\n".join(lines[::4]), encoding="utf-8")
    (path,) = (path for path in notebooks.originals() if path.name.startswith("07"))
    names = {}
    for source in (cell["source"] for cell in cells_of(path) if cell["cell_type"] == "code"):
        if source.startswith("week = "):
            names["week"] = fdp.read_orders(mine, SAMPLE_DEPOT, 3, 4, handover=4)
        else:
            run_cell(source, names)
    assert len(names["day"].requests) == 15 and names["too_few"].empty
