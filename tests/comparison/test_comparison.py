import csv
from functools import partial

import networkx as nx
import pandas as pd
import pytest

import fdp
from fdp.comparison import Bounds, attempts, compare, compare_days
from fdp.generators import town, y_family
from fdp.plots.day import clock_axis, plot_comparison
from fdp.plots.style import subplots
from fdp.readers.orders import SAMPLE_DEPOT, SAMPLE_WEEK
from fdp.reporting import report
from tests.limits import file_size_limit


def test_an_unproven_optimum_gives_ranges_rounded_outwards():
    day = y_family(10)
    known = fdp.simulate(day, fdp.TakeAll())
    result = compare(day, [fdp.Fifo()], Bounds(7, known.max_flow_time, False, known))
    assert (known.max_flow_time, result.rows[0].schedule.max_flow_time) == (16, 22)
    assert "1.37 to 3.15" in str(result) and "between 7.00 and 16.00 (not proven)" in str(result)
    assert list(result.schedules()) == ["best found", "Fifo"]


def test_a_policy_that_beats_the_solver_tightens_the_bound():
    day = y_family(10)
    poor = Bounds(7, 22, False, fdp.simulate(day, fdp.Fifo()))
    assert compare(day, [fdp.TakeAll()], poor).best.upper == 16
    assert compare(day, [fdp.TakeAll()], poor, speed=2).best.upper == 22


def test_no_requests():
    day = y_family(0)
    result = compare(day, [fdp.Fifo()], fdp.optimum(day))
    assert result.ratio(result.rows[0].schedule) == "1.00"


class Promising:
    def __init__(self, answer):
        self.answer = answer

    def __call__(self, state):
        return [next(iter(state.waiting))]

    def guarantee(self, instance, speed):
        return self.answer


@pytest.mark.parametrize(
    ("policy", "speed", "note"),
    [
        (fdp.TourBatches(), 2.9, "has no proven ratio here: that needs speed 3"),
        (fdp.TourBatches(), 3, "is proven to stay within 224 times the optimum"),  # 8 (4α + 4)/ε
        (Promising(7), 1, "is proven to stay within 7 times the optimum"),
        (Promising("it rains"), 1, "has no proven ratio here: it rains"),
        (Promising(float("inf")), 1, "has no proven ratio here"),
        (fdp.Fifo(), 1, ""),
    ],
)
def test_any_policy_can_state_its_guarantee(policy, speed, note):
    (row,) = compare(town(5), [policy], speed=speed).rows
    assert row.note == note


def test_a_refusal_gives_its_whole_reason_and_no_advice():
    def picky(state):
        raise fdp.Refusal("One. Two. Three", "Call me")

    name, schedule, note = compare(town(3), [picky]).rows[0]
    assert (name, schedule, note) == ("picky", None, "does not apply: One. Two. Three")


def test_the_optimum_is_taken_in_every_spelling():
    day = y_family(10)
    best = fdp.optimum(day)
    for source in best, fdp.optimum, compare(day, [], best).best:
        for result in (
            compare(day, [], source),
            compare(day, [], best=source),
            compare(day, [], optimum=source),
            compare_days(day, [], source),
            compare_days(day, [], solve=source),
            compare_days(day, [], optimum=source),
        ):
            assert result.best.upper == 8
        assert fdp.sweep(day, [], optimum=source)["max wait"][0] == 8
    assert compare_days(day, [], None).best is compare_days(day, [], optimum=None).best is None
    with pytest.raises(ValueError, match="one of the two"):
        compare(day, [], best, optimum=best)
    with pytest.raises(ValueError, match="one of the two"):
        compare_days(day, [], best, optimum=None)
    with pytest.raises(ValueError, match="a function such as"):
        compare(day, [], optimum=8)


def triangle(ab=1, depot="o", **fleet):
    edges = [("o", "a", 2), ("o", "b", 2), ("a", "b", ab)]
    return fdp.Instance(edges, depot, [(0, "a"), (0, "b")], **fleet)


@pytest.mark.parametrize("run", [compare, compare_days, fdp.sweep, partial(report, promise=3)])
@pytest.mark.parametrize(
    ("other", "difference"),
    [
        (triangle(vehicles=2), "vehicles=2 and not 1"),
        (triangle(capacity=1), "capacity=1 and not None"),
        (triangle(ab=3), "other driving times"),
        (triangle(depot="a"), "another depot"),
        (town(5), "other requests"),
    ],
)
def test_the_optimum_of_another_instance_is_refused(run, other, difference):
    for source in fdp.optimum(other), lambda _: fdp.optimum(other):
        with pytest.raises(ValueError, match=f"another instance, with {difference}"):
            run(triangle(), policies=[fdp.Fifo()], optimum=source)


def test_an_equal_instance_is_not_another():
    best = fdp.optimum(triangle())
    assert compare(triangle().replace(placed=[0, 0]), [], best).best.upper == 3


def test_notice_is_treated_alike_for_all_policies():
    class Mine:
        start = fdp.Replan().start

    edges = [("o", "a", 10), ("o", "b", 10), ("a", "b", 1)]
    day = fdp.Instance(edges, "o", [(0, "a"), (2, "b")], placed=[0, 0])
    policies = {"Replan": fdp.Replan(), "Mine": Mine(), "no notice": fdp.Fifo()}
    table = compare(day, policies).table()
    assert table[["policy", "notice", "max wait"]].to_numpy().tolist() == [
        ["Replan", False, 28],
        ["Replan with notice", True, 12],
        ["Mine", False, 28],
        ["Mine with notice", True, 12],
        ["no notice", False, 28],
    ]
    swept = fdp.sweep([day, day.replace(placed=None)], [fdp.Replan(), Mine()])
    assert swept["notice"].tolist() == [True, True, False, False]
    assert swept["max wait"].tolist() == [12, 12, 28, 28]


def test_a_name_is_only_a_name():
    result = compare(
        y_family(10), {"optimum": fdp.Fifo(), "what happened": fdp.TakeAll()}, fdp.optimum
    )
    table = result.table()
    assert table["kind"].tolist() == ["optimum", "policy", "policy"]
    assert table["ratio"].tolist() == [1, 2.75, 2]
    assert result.by_day().to_numpy().tolist() == [[20, 8, 22, 16]]
    assert "20.10" in str(result) and "What happened:" not in str(result)


def test_the_table_has_the_columns_of_a_sweep():
    day = town(6)
    policies = [fdp.Fifo(), fdp.TreeBundles()]
    table = compare(day, policies, fdp.optimum).table().set_index("policy")
    swept = fdp.sweep(day, policies, optimum=fdp.optimum).set_index("policy")
    shared = swept.columns.drop(["instance", "vehicles"])
    pd.testing.assert_frame_equal(table.loc[swept.index, shared], swept[shared])


@pytest.mark.parametrize("day", [town(5), y_family(0), fdp.Instance(nx.path_graph(2), 0, [(0, 0)])])
def test_any_instance_is_one_day(day):
    result = compare_days(day, [fdp.Fifo()])
    longest = fdp.simulate(day, fdp.Fifo()).max_flow_time
    assert result.by_day().to_numpy().tolist() == [[len(day.requests), result.best.upper, longest]]
    assert "by day" not in str(result)


@pytest.mark.parametrize("name", ["week.csv", "week.xlsx"])
def test_a_schedule_is_saved_whole_or_not_at_all(tmp_path, name):
    result = compare(fdp.read_orders(SAMPLE_WEEK, SAMPLE_DEPOT, 3), [fdp.Fifo()])
    path = tmp_path / name
    with file_size_limit(2048), pytest.raises(OSError, match=name):
        result.save(path)
    assert list(tmp_path.iterdir()) == []
    result.save(path)
    before = path.read_bytes()
    with pytest.raises(ValueError, match="exists already"):
        result.save(path)
    with file_size_limit(2048), pytest.raises(OSError, match=name):
        result.save(path, overwrite=True)
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == before


def test_any_schedule_can_be_saved_by_its_name(tmp_path):
    day = fdp.Instance(
        [("o", "=a", 1), ("o", (1, 2), 2)], "o", [(0, "=a"), (0, (1, 2))], capacity=1
    )
    result = compare(day, [fdp.Fifo(), fdp.TreeBundles()])
    result.save(tmp_path / "a.csv", "Fifo")
    rows = csv.DictReader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines())
    assert [(row["location"], row["flow_time"]) for row in rows] == [
        ("'=a", "1.0"),
        ("(1, 2)", "4.0"),
    ]
    for name, policy, message in [
        ("b.csv", "TreeBundles", "TreeBundles does not apply"),
        ("b.csv", "optimum", "The schedules are: 'Fifo'"),
        ("b.txt", None, "must end in .csv or .xlsx"),
    ]:
        with pytest.raises(ValueError, match=message):
            result.save(tmp_path / name, policy)


def on_a_line(times, kilometres, **columns):
    return fdp.read_orders(
        pd.DataFrame({"ready": times, "x": kilometres, "y": 0} | columns), (0, 0)
    )


def test_days_have_their_own_lines_and_together_the_optimum_of_the_whole():
    times = pd.to_datetime([f"2025-05-{day} 12:0{n}" for day in (19, 20) for n in (0, 1)])
    later, earlier = (times + pd.Timedelta(minutes=m) for m in (30, -10))
    orders = on_a_line(times, [1, 2, 3, -1], delivered=later, placed=earlier)
    result = compare_days(orders.replace(placed=orders.placements), [fdp.Fifo(), fdp.Replan()])
    days = result.by_day()
    assert list(days)[:3] == ["orders", "what happened", "optimum"]
    assert list(days)[3:5] == ["Fifo", "Replan"]
    assert days.loc["2025-05-19"][:4].tolist() == pytest.approx([2, 30, 6, 11])
    assert days.loc["2025-05-20"][:4].tolist() == pytest.approx([2, 30, 16, 20])
    assert result.best.proven and result.best.upper == pytest.approx(fdp.optimum(orders).upper)
    assert "from 'ready' to 'delivered'. The other rows assume the fleet" in str(result)


def test_a_vehicle_that_is_still_out_is_not_sent_twice():
    times = ["2025-05-19 12:00", "2025-05-20 12:00"]
    orders = fdp.read_orders(pd.DataFrame({"t": times, "x": 15, "y": 0}), (0, 0), speed_kmh=1)
    best = compare_days(orders, []).best
    assert best.lower <= fdp.optimum(orders).upper <= best.upper == pytest.approx(900 + 360)
    assert best.proven == (best.lower == pytest.approx(best.upper))


def test_a_notebook_gets_a_real_table_in_which_text_stays_text():
    html = compare(y_family(2), {"<b>$x$": fdp.Fifo()})._repr_html_()
    assert html.count("<tr>") == 2 and "&lt;b&gt;$x$" in html and "<b>" not in html


def test_pictures_have_dates_and_break_a_very_long_bar():
    orders = on_a_line(["2025-05-19 12:00", "2025-05-22 12:00"], 1, minutes_taken=[20, 90])
    _, ax = subplots()
    ax.set_xlim(0, 3 * 1440)
    clock_axis(ax, orders)
    assert [label.get_text()[-2:] for label in ax.get_xticklabels()] == ["20", "21", "22"]
    (ax,) = plot_comparison(compare(orders, [fdp.Fifo()])).axes
    assert [bar.get_width() for bar in ax.patches] == pytest.approx([15, 3])
    assert [text.get_text() for text in ax.texts] == ["90.0", "3.0"] and len(ax.lines) == 3


def test_an_invalid_schedule_is_never_shown(monkeypatch):
    monkeypatch.setattr(attempts, "simulate", lambda day, *_, **__: fdp.Schedule(day, []))
    with pytest.raises(ValueError, match="never served"):
        compare(y_family(1), [fdp.Fifo()])
