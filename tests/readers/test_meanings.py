"""Tables whose headings invite a wrong meaning, each with the day that it really records."""

from itertools import permutations

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import fdp
from fdp.cli import main
from fdp.readers.notes import ReadingError

DEPOT = 48.2, 16.37
RELEASES = [0, 17, 41, 95, 1450, 1493]
WAITS = [29, 37, 26, 33, 40, 30]
ORDERED = pd.Timestamp("2025-03-14 11:40") + pd.to_timedelta(RELEASES, unit="min")
LAT = [48.211, 48.192, 48.217, 48.204, 48.185, 48.209]
LON = [16.376, 16.389, 16.358, 16.349, 16.378, 16.384]


def after(minutes):
    return ORDERED + pd.to_timedelta(minutes, unit="min")


def table(**columns):
    return pd.DataFrame({"lat": LAT, "lon": LON, **columns})


def read(frame, **options):
    return fdp.read_orders(frame, DEPOT, **options)


def releases(day):
    return [request.release for request in day.requests]


def refusal(frame, **options):
    with pytest.raises(ReadingError) as caught:
        read(frame, **options)
    return caught.value


@pytest.mark.parametrize("form", ["%d/%m/%Y %H:%M", "%m/%d/%Y %H:%M", "%m-%d %H:%M"])
def test_the_layout_keeps_the_order_of_day_and_month_for_a_later_file(form):
    layout = read(table(time=ORDERED.strftime(form))).layout
    april = table(time=after(21 * 1440).strftime(form))
    assert releases(read(april, strict=True, **layout)) == RELEASES


@pytest.mark.parametrize("promise", ["delivery_time", "completeBefore"])
def test_a_promise_is_not_what_happened(promise):
    day = read(table(order_time=ORDERED, completed_at=after(WAITS), **{promise: after(60)}))
    assert day.actual == WAITS


def test_a_fixed_time_after_the_order_is_only_guessed_to_be_the_delivery():
    (guess,) = read(table(order_time=ORDERED, delivery_time=after(60))).guesses
    assert "'delivery_time'" in guess.text


@pytest.mark.parametrize(
    "columns", [{"taken": 1}, {"arrived_at": after([9, 5, 7, 8, 6, 4]), "picked_up_at": after(12)}]
)
def test_neither_a_flag_nor_an_arrival_at_the_kitchen_is_a_delivery(columns):
    assert not read(table(created_at=ORDERED, **columns)).actual


def test_a_guessed_duration_says_where_it_starts():
    (guess,) = read(table(order_time=ORDERED, delivery_duration_min=WAITS)).guesses
    assert "in minutes from 'order_time'" in guess.text


def test_the_actual_time_beside_a_promised_one_is_not_when_an_order_is_ready():
    error = refusal(table(promised_time=after(45), actual_time=after(WAITS)))
    assert error.options == {"columns": {"time": "NAME"}}


def test_the_time_of_ordering_is_advised_before_that_of_a_record():
    frame = table(created_at=after(-90_000 * np.arange(6)), ordered_at=ORDERED)
    assert releases(read(frame, **refusal(frame).options)) == RELEASES


def test_times_in_utc_and_local_times_need_the_zone():
    frame = table(created_at_utc=ORDERED, delivered_at_local=after(np.add(WAITS, 60)))
    day = read(frame)
    assert not day.actual
    (note,) = [note for note in day.notes if note.topic == "what happened"]
    assert refusal(frame, **note.options).options["timezone"] == "NAME"
    assert read(frame, timezone="Europe/Vienna", **note.options).actual == WAITS


def test_one_heading_in_utc_makes_the_other_zone_a_guess():
    (guess,) = read(table(created_at=ORDERED, delivered_at_utc=after(WAITS))).guesses
    assert "in the zone of 'created_at'" in guess.text


def test_an_unknown_zone_that_all_rows_share_can_be_ignored():
    frame = table(time=ORDERED, time_zone="Eastern Time (US & Canada)")
    assert releases(read(frame, **refusal(frame).options)) == RELEASES
    assert not refusal(frame.assign(time_zone=["Vienna", "London"] * 3)).options


def test_items_with_ids_of_their_own_are_joined_by_their_ticket():
    items = table(created_at=ORDERED, ticket=range(701, 707)).loc[[0, 0, 1, 2, 2, 2, 3, 4, 5]]
    day = read(items.assign(id=range(9)))
    assert releases(day) == RELEASES
    assert len(day.guesses) == 1
    assert len(read(items.drop(columns="ticket").assign(id=range(9))).requests) == 9


def test_among_kitchens_that_serve_one_area_none_is_advised():
    names = ["A", "B"] * 3
    assert refusal(table(time=ORDERED, store=names)).options == {"restaurant": "NAME"}
    assert "'loja' ('A', 'B') may be kitchens" in str(read(table(time=ORDERED, loja=names)))


def test_a_time_past_midnight_is_doubted_only_if_it_stays_on_its_date():
    ready = ["23:02", "23:16", "23:46", "23:52", "00:03", "00:28"]
    frame = table(order_date="2025-03-14", ready_time=ready)
    assert "row 4 follows late orders of its date" in str(read(frame))
    day = read(frame.assign(order_time=["22:50", "23:07", "23:31", "23:45", "23:52", "23:59"]))
    assert releases(day) == [0, 14, 44, 50, 61, 86]
    assert "follows late orders" not in str(day)


@pytest.mark.parametrize("name", ["strict", "notice", "skip_bad_rows"])
def test_a_switch_is_true_or_false(name):
    with pytest.raises(ValueError, match=f"{name} must be True or False"):
        read(table(time=ORDERED), **{name: "no"})


def test_a_map_in_feet_is_snapped_in_feet():
    streets = nx.Graph(crs="EPSG:2263")
    streets.add_nodes_from((n, {"x": 980_000 + n * 1000 / 0.3048, "y": 200_000}) for n in range(3))
    nx.add_path(streets, range(3), length=1000)
    orders = pd.DataFrame({"time": ["12:00"], "x": [streets.nodes[2]["x"]], "y": [202_000]})
    day = fdp.read_orders(orders, (980_000, 200_000), streets=streets)
    assert day.metric.depth[day.requests[0].location] == pytest.approx(6)
    assert "by up to 610 m" in str(day)
    assert "3.28 units to a metre" in str(day)


def test_the_command_names_all_fleets_in_its_first_line(capsys):
    main(["compare", "--sample", "--policies", "Fifo", "--vehicles", "2-4"])
    assert "3 fleets of 2 to 4 vehicles" in capsys.readouterr().out.splitlines()[0]


def test_of_two_times_of_delivery_the_actual_one_counts_or_else_it_is_a_guess():
    frame = table(order_time=ORDERED, delivery_time=after([33, 34, 32, 41, 44, 38]))
    day = read(frame.assign(actual_delivery_time=after(WAITS)), strict=True)
    assert day.actual == WAITS
    (guess,) = read(frame.assign(completed_at=after(WAITS))).guesses
    assert "rather than 'completed_at'" in guess.text


@pytest.mark.parametrize("name", ["Time (delivered)", "Time [promised]"])
def test_a_word_in_brackets_can_say_that_a_time_is_a_later_one(name):
    assert refusal(table(**{name: after(WAITS)})).options == {"columns": {"time": "NAME"}}


@pytest.mark.parametrize(("whose", "lat"), [("courier", LAT[::-1]), ("store", 48.2)])
def test_a_word_in_brackets_can_say_that_a_place_is_not_the_customers(whose, lat):
    others = {f"Lat ({whose})": lat, f"Lon ({whose})": 16.37}
    day = read(pd.DataFrame({"time": ORDERED, **others, "cust_lat": LAT, "cust_lon": LON}))
    assert day.metric.depth == read(table(time=ORDERED)).metric.depth


@pytest.mark.parametrize("names", [*permutations(["hora_limite", "hora_pedido", "hora_entrega"])])
def test_of_times_with_unknown_names_the_earliest_is_advised(names):
    times = {"hora_limite": after(45), "hora_pedido": ORDERED, "hora_entrega": after(WAITS)}
    frame = table(**{name: times[name] for name in names}, alta=after(-90_000))
    assert refusal(frame).options == {"columns": {"time": "hora_pedido"}}


def test_a_guessed_time_on_full_hours_may_be_a_deadline():
    assert "may be deadlines" in str(read(table(Lieferfrist=ORDERED.ceil("h"))))
    assert "may be deadlines" not in str(read(table(Bestellt=ORDERED)))


def test_a_log_of_events_is_pointed_out():
    ready = table(parcel=range(6), state="ready", timestamp=ORDERED)
    log = pd.concat([ready, ready.assign(state="done", timestamp=after(WAITS))], ignore_index=True)
    assert "each 'parcel' has a row for each 'state' ('ready', 'done')" in str(read(log))
    assert "check" not in str(read(log.assign(parcel=range(12))))
    assert "check" not in str(read(log.rename(columns={"parcel": "customer"})))


@pytest.mark.parametrize(
    "days", [[30, 30, 31, 1, 1, 2], ["Sat", "Sat", "Sun", "Sun", "Mon", "Mon"]]
)
def test_days_that_start_afresh_are_pointed_out(days):
    frame = table(day=days, time=["12:00", "12:30"] * 3)
    assert "a new week or month may have begun" in str(read(frame))
    assert "check" not in str(read(frame.assign(day=[1, 1, 2, 2, 30, 30])))


def test_hours_and_minutes_apart_are_named_under_any_heading():
    error = refusal(table(order_hour=ORDERED.hour, order_minute=ORDERED.minute))
    assert "hours and minutes apart" in str(error)


def test_waits_that_are_shorter_than_the_drive_are_doubted():
    frame = table(ready_time=ORDERED, delivered_at=after([2, 1, 3, 2, 1, 2]))
    (note,) = [note for note in read(frame).notes if note.topic == "check"]
    assert "shorter than the drive" in note.text
    assert not read(frame, **note.options).actual
    assert "check" not in str(read(frame, speed_kmh=200))


def test_a_matrix_that_is_named_for_miles_is_not_advised_as_km(tmp_path):
    matrix = tmp_path / "miles.csv"
    matrix.write_text(",shop,a\nshop,0,2\na,2,0\n", encoding="utf-8")
    orders = pd.DataFrame({"time": ["12:00"], "location": ["a"]})
    with pytest.raises(ReadingError) as caught:
        fdp.read_orders(orders, "shop", matrix=matrix)
    assert caught.value.options == {"matrix_unit": "mi"}


def test_a_sheet_of_what_is_no_workbook_is_pointed_out(tmp_path):
    frame = table(time=ORDERED)
    frame.to_csv(tmp_path / "orders.csv", index=False)
    for source in frame, tmp_path / "orders.csv":
        assert "no workbook, so the sheet 'Friday' is ignored" in str(read(source, sheet="Friday"))


def test_minutes_and_seconds_are_not_blamed_on_a_zone():
    frame = table(time=ORDERED, time_taken=[f"{wait - 20}:10" for wait in WAITS])
    named = {"delivered": "time_taken"}
    assert "as 00:22:10" in str(refusal(frame, columns=named))
    mended = frame.assign(time_taken="00:" + frame["time_taken"].str.zfill(5))
    assert read(mended, columns=named).actual[0] == pytest.approx(9 + 10 / 60)
