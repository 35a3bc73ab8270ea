"""Notebook 7: its checks on near misses, its panel, and other tables run through it."""

import math
from datetime import datetime
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import fdp
from fdp.readers.orders import SAMPLE, SAMPLE_DEPOT, SAMPLE_WEEK
from fdp_book.chapters.own_orders import (
    Chooser,
    check_holding_rule,
    check_most_orders,
    check_promise,
    model_fit,
    new_folder,
)
from fdp_book.chapters.own_orders.exercises import check_couriers, check_holding, longest_waits
from fdp_book.chapters.own_orders.folders import keep_upload
from tests.limits import file_size_limit
from tests.notebook_runs import edited, run_of

LANE = nx.Graph()
LANE.add_weighted_edges_from([("o", "a", 10), ("o", "b", 10), ("a", "b", 1), ("o", "z", 5)])


@pytest.mark.parametrize(
    ("minutes", "reason"),
    [
        (2, "even if a courier leaves at once"),
        (2.5, "whole number"),
        (4, "a shorter promise"),
        ("3", "should be a number"),
        (math.inf, "finite"),
    ],
)
def test_a_wrong_promise(minutes, reason):
    day = fdp.line([(0, 2.5)])
    assert reason in check_promise(day, minutes).reason
    assert check_promise(day, np.int64(3)) and check_promise(day, 3.0)


def ranked(index, rounding=math.ceil, order=sorted):
    return lambda waits, percent: rounding(order(waits)[index(len(waits) * percent / 100)])


def exact(share):
    return math.ceil(share) - 1


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        (ranked(exact, round), "is kept for only"),
        (ranked(exact, float), "whole number"),
        (ranked(exact, lambda wait: int(wait) + 1), "is shorter"),
        (ranked(exact, order=list), "But"),
        (ranked(lambda share: round(share) - 1), "But"),
        (ranked(lambda share: max(int(share) - 1, 0)), "is kept for only"),
        (lambda waits, percent: math.ceil(np.percentile(waits, percent)), "But"),
        (lambda waits, percent: math.ceil(max(waits)), "is shorter"),
        (lambda waits, percent: None, "`return` missing"),
    ],
)
def test_a_nearly_right_promise_for_most(answer, reason):
    feedback = check_most_orders(answer)
    assert not feedback and reason in feedback.reason


def test_another_right_way_to_a_promise_for_most():
    def emptying(waits, percent):
        needed = len(waits) * percent
        waits.sort(reverse=True)
        while needed > 100:
            waits.pop()
            needed -= 100
        return np.ceil(waits[-1])

    assert check_most_orders(emptying)


def holds_below(b, z):
    return lambda release, location: release < {"b": b, "z": z}[location]


@pytest.mark.parametrize(
    ("rule", "reason"),
    [
        (holds_below(0, 0), "for b is ready at minute 0.5, you leave at once"),
        (holds_below(10, 0), "for z is ready at minute 0.5, you leave at once"),
        (holds_below(9.99, 2.5), "minute 9.9999, you leave"),
        (holds_below(10.01, 2.5), "minute 10.0001, you hold"),
        (holds_below(10, 2.51), "minute 2.5001, you hold"),
        (lambda release, location: 10 - release, "True or False"),
        (lambda release, location: None, "`return` missing"),
    ],
)
def test_a_nearly_right_rule_for_holding(rule, reason):
    feedback = check_holding_rule(LANE, rule)
    assert not feedback and reason in feedback.reason


def test_a_tie_may_go_either_way_and_the_better_choice_is_the_optimum():
    assert check_holding_rule(LANE, lambda release, v: release <= {"b": 10, "z": 2.5}[v])
    for location in "bz":
        for release in 0.5, 2, 3, 9, 11, 19, 30:
            day = fdp.Instance(LANE, "o", [(0, "a"), (release, location)])
            assert min(longest_waits(LANE, release, location)) == fdp.optimum(day).upper


def test_the_checks_of_older_copies_still_judge():
    assert "then somebody waits" in check_couriers(lambda *_: 1).reason
    old_lane = nx.relabel_nodes(LANE, {"z": "c"})
    assert "leaves at once" in check_holding(old_lane, lambda state: list(state.waiting)).reason


@pytest.mark.parametrize(
    ("speed_kmh", "handover", "finding"),
    [(20, 4, "The model fits"), (10, 4, "Raise speed_kmh"), (80, 0, "lower speed_kmh")],
)
def test_the_record_judges_the_speed(speed_kmh, handover, finding):
    week = fdp.read_orders(SAMPLE_WEEK, SAMPLE_DEPOT, speed_kmh=speed_kmh, handover=handover)
    assert finding in " ".join(model_fit(week).split())


QUIET = pd.DataFrame(
    {
        "Ticket": [f"<b>{n}" for n in range(20)],
        "Fertig": pd.date_range("11:00", periods=20, freq="30min").strftime("%H:%M"),
        "Frist": pd.date_range("12:00", periods=20, freq="30min").strftime("%H:%M"),
        "Breite": [(60171 + n % 5) / 1000 for n in range(20)],
        "Länge": [(24941 + n % 7) / 1000 for n in range(20)],
    }
).to_csv(index=False)
"""An order every half hour, close by. It has deadlines, but no deliveries or placements."""


@pytest.fixture(scope="module")
def shipped():
    """The shared run, made before a test moves to a folder of its own."""
    return run_of("07")


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def upload(chooser, name, text):
    content = memoryview(text.encode())
    about = {"name": name, "type": "", "size": len(content), "last_modified": datetime(2025, 1, 1)}
    if isinstance(chooser.upload.value, dict):  # ipywidgets 7, whose front end sends it like this
        chooser.upload.set_state({"metadata": [{"name": name}], "data": [content]})
        chooser.upload.set_state({"_counter": chooser.upload._counter + 1})
    else:
        chooser.upload.value = (about | {"content": content},)


def choose(chooser, role, heading):
    chooser.menus[role].label = heading


def set_to_the_quiet_day():
    chooser = Chooser()
    upload(chooser, "mine.csv", QUIET)
    assert "Not read yet" in chooser.status.value and chooser.depot.value == ""
    assert chooser.first_rows.iloc[0, 0] == "<b>0"
    chooser.depot.value = "60.17, 24.94"
    choose(chooser, "time", "Fertig")
    choose(chooser, "id", "Ticket")
    choose(chooser, "delivered", "no such column")
    return chooser


def test_the_panel_gives_the_call_that_reads_what_it_reads(home):
    chooser = set_to_the_quiet_day()
    assert "20 orders read" in chooser.status.value
    assert all("<b>0" not in getattr(part, "value", "") for part in chooser.box.children[:5])
    names = {"fdp": fdp, "fleet": {"vehicles": 2}}
    exec(chooser.call, names)
    for orders in names["orders"], chooser.read(vehicles=2), Chooser(chooser).read(vehicles=2):
        assert (orders.vehicles, orders.ids[0], orders.clock(0)) == (2, "<b>0", "11:00:00")
    chooser.file.value = SAMPLE
    assert len(chooser.read().requests) == 60 and chooser.columns == {}


@pytest.mark.full
def test_the_panel_recovers_from_each_slip(home):
    chooser = set_to_the_quiet_day()
    for options in (
        "unit=km",
        "print(1)",
        "colour=1",
        "vehicles=2",
        "columns=3",
        "timezone=5",
        "**a",
    ):
        chooser.options.value = options
        assert "Not read yet" in chooser.status.value, options
    chooser.options.value = "max_km=50"
    choose(chooser, "time", "Ticket")
    assert "Not read yet" in chooser.status.value
    choose(chooser, "time", "Fertig")
    assert "max_km=50" in chooser.status.value and chooser.message.value == ""
    upload(chooser, "broken.xlsx", "no workbook")
    assert "Not read yet" in chooser.status.value and chooser.first_rows is None


def test_nothing_of_the_readers_is_overwritten(home):
    Path("mine.csv").write_text("mine", encoding="utf-8")
    assert (
        keep_upload("../mine.csv", b"new") == keep_upload("mine.csv", b"new") == Path("mine-2.csv")
    )
    with file_size_limit(2048), pytest.raises(OSError, match="large.csv"):
        keep_upload("large.csv", bytes(5000))
    assert sorted(path.name for path in home.iterdir()) == ["mine-2.csv", "mine.csv"]
    assert Path("mine.csv").read_text(encoding="utf-8") == "mine"
    day = fdp.read_orders(SAMPLE, SAMPLE_DEPOT)
    assert [new_folder("out", day) for _ in range(2)] == [Path("out"), Path("out-2")]


def said(run):
    """All that the cells printed or showed, on one line."""
    texts = []
    for outcome in run.outcomes.values():
        texts += [outcome.printed, *(one.caption + one.alt for one in outcome.shown)]
        texts.append("" if outcome.value is None else str(outcome.value))
    return " ".join(" ".join(texts).split())


@pytest.mark.full
def test_a_quiet_day_without_a_record_runs_through_the_notebook(shipped, home):
    by_hand = "from tests.book.test_orders import set_to_the_quiet_day as by_hand\n"
    panel = "chooser = Chooser(", f"{by_hand}chooser = by_hand()\nchooser = Chooser("
    run = edited("07", panel, ("promise = 25", "promise = 12.5"))
    text = said(run)
    assert "1 courier would have delivered every order within 12.5 minutes" in text
    assert "records no deliveries" in text and "does not say when orders were placed" in text
    for phrase in "model fits", "recorded wait", "2025-03", "W0", "with notice 0":
        assert phrase not in text
    assert "7.2" not in [shown.number for shown in run.shown]
    assert run.figure("7.7").settings["promise"].value == 12.5
    assert "1 courier would have" in Path("results/report.html").read_text(encoding="utf-8")
    assert len(pd.read_excel("results/schedule.xlsx")) == 20


@pytest.mark.full
@pytest.mark.parametrize(
    "table",
    [
        "time,x,y\n5,1,1\n",
        "time,x,y,placed_at,delivered_at\n"
        + "".join(
            f"2025-05-{d} 12:1{n},{n},1,2025-05-{d} 12:00,\n" for d in (19, 20) for n in (1, 2)
        ),
    ],
    ids=["one order", "two days"],
)
def test_a_pasted_call_and_another_fleet_run_through_the_notebook(shipped, home, table):
    Path("mine.csv").write_text(table, encoding="utf-8")
    Path("results").mkdir()
    unit = ', time_unit="minutes"' if table.count("\n") == 2 else ""
    call = f'fdp.read_orders("mine.csv", (0, 0), **fleet, unit="km"{unit})'
    fleet = '"vehicles": 3, "capacity": 4', '"vehicles": 30, "capacity": None'
    run = edited("07", ("chooser.read(**fleet)", call), fleet)
    assert "27 couriers would have delivered" in said(run) and "fewer were not tried" in said(run)
    assert not any(Path("results").iterdir()) and Path("results-2/report.html").exists()


@pytest.mark.full
def test_the_answers_to_the_questions_hold_on_the_sample():
    names = run_of("07").names

    def longest(policy, couriers, capacity=4, speed=1):
        day = names["days"][names["hardest"]].replace(vehicles=couriers, capacity=capacity)
        return fdp.simulate(day, policy, speed).max_flow_time

    first = names["runs"]["2025-03-10"]
    assert first[0].max_flow_time - first[2].max_flow_time > 2
    assert (
        names["runs"]["2025-03-12"][5].max_flow_time > names["runs"]["2025-03-12"][2].max_flow_time
    )

    table = names["report"].table().dropna(subset="vehicles")
    needed = table[table["max wait"] <= 30].groupby("policy")["vehicles"].min()
    assert needed["Replan"] == needed["Replan with notice"] == 3
    assert 15 < table["max wait"].min() < 17

    assert longest(fdp.TakeAll(), 4, 1) < longest(fdp.TakeAll(), 4, 4)
    assert longest(fdp.TakeAll(), 1, 8) < longest(fdp.TakeAll(), 1, 1)
    with_three = longest(fdp.Replan(), 3)
    assert longest(fdp.Replan(), 2, speed=1.5) <= with_three < longest(fdp.Replan(), 2, speed=1.25)
    assert min(names["terms"], key=lambda plan: sum(names["terms"][plan].values())) == "[[0, 1]]"
    assert list(names["terms"]["[[0, 1]]"].values())[:2] == [12, 24]
    assert "on 30 of 30 rushes" in run_of("07").outcome("agree = 0").printed
