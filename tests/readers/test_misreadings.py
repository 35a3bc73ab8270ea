"""Tables that invite a wrong reading, each with the right one."""

import io
from datetime import time, timedelta
from decimal import Decimal

import networkx as nx
import pandas as pd
import pytest

import fdp
from tests.readers.test_orders import releases

DEPOT = (52.52, 13.405)
ORDERS = pd.DataFrame(
    {
        "ready_time": ["18:00", "18:05", "18:10", "18:15"],
        "lat": [52.53, 52.51, 52.54, 52.50],
        "lon": [13.41, 13.39, 13.42, 13.40],
    }
)
NAMED = {"time": "ready_time", "lat": "lat", "lon": "lon"}
MINUTES = [0, 5, 10, 15]


def read(table=ORDERS, depot=DEPOT, **options):
    return fdp.read_orders(table, depot, **options)


@pytest.mark.parametrize(
    "name",
    [
        "items_delivered",
        "delivered",
        "delivery_fee_charged",
        "delivery_speed",
        "delivery_sector",
        "delivery_service_time_min",
        "dropoff_wait_minutes",
        "delivery_distance_m",
        "minutes_late",
    ],
)
def test_other_numbers_are_not_what_happened(name):
    table = ORDERS.assign(**{name: [1, 2, 3, 1]})
    assert not read(table).actual
    assert not read(table.assign(ready_time=[0, 1, 2, 1])).actual or name == "delivered"
    assert read(table.assign(delivery_time=["18:20", "18:25", "18:30", "18:35"])).actual == [20] * 4


def test_times_win_over_durations_and_a_named_duration_over_both():
    table = ORDERS.assign(delivery_minutes=9, arrival=["18:20", "18:25", "18:30", "18:35"])
    assert read(table).actual == [20] * 4
    assert read(table, columns={"delivered": "delivery_minutes"}, strict=True).actual == [9] * 4
    day = read(ORDERS.assign(w=0.5), columns={"delivered": "w"}, delivered_as="hours", strict=True)
    assert day.actual == [30] * 4


@pytest.mark.parametrize(
    "name", ["due_at", "Deadline", "promised_time", "ETA", "order_due", "deliver_by", "SLA time"]
)
def test_a_deadline_is_not_the_ready_time(name):
    with pytest.raises(ValueError, match=f"'{name}' looks like a deadline.*\"time\": NAME"):
        read(ORDERS.rename(columns={"ready_time": name}))


@pytest.mark.parametrize(
    "extra",
    [
        {"ready": ["yes", "no"] * 2},
        {"ready": [0, 0, 1, 1]},
        {"prepared": ["00:12:00", "00:09:00"] * 2},
        {"ready_minute": [0, 7, 9, 30]},
    ],
)
def test_a_usual_name_with_no_times_gives_way_by_a_guess(extra):
    day = read(ORDERS.rename(columns={"ready_time": "order_time"}).assign(**extra))
    assert releases(day) == MINUTES and day.guesses[0].options["columns"] == {"time": "order_time"}


def test_times_just_after_midnight_are_no_durations():
    table = ORDERS[:2].assign(ready_time=["00:03", "00:36"], order_time=["23:48", "00:10"])
    assert releases(read(table, strict=True)) == [0, 33]


@pytest.mark.parametrize("name", ["rider_pickup_time", "scheduled_pickup", "first_scan"])
def test_the_only_time_is_guessed(name):
    assert releases(read(ORDERS.rename(columns={"ready_time": name}))) == MINUTES


def test_usual_names_that_may_mean_something_else_are_pointed_out():
    day = read(ORDERS.assign(delivery_time=["18:30", "18:30", "18:45", "19:00"]))
    assert day.guesses[0].options["columns"] == {"delivered": "delivery_time"}
    times = "2025-03-14 " + ORDERS["ready_time"]
    table = ORDERS[["lat", "lon"]].assign(created_at="2025-04-01 03:00", pickup=times)
    assert 'if they should not, use columns={"time": "pickup"}' in str(read(table))


def test_solomons_due_date_is_no_date():
    text = "CUST NO.,XCOORD.,YCOORD.,READY TIME,DUE DATE\n1,45,68,912,967\n2,42,66,65,146"
    day = read(io.StringIO(text), (40, 50), strict=True)
    assert releases(day) == [65, 912] and "check:" not in str(day)


@pytest.mark.parametrize(
    "extra",
    [
        {"courier": ["Gio", "Dom"] * 2},
        {"who": ["Gio", "Gio", "Dom", "Dom"]},
        {"driver": ["Sun", "Sun", "Mon", "Mon"]},
        {"district": list("NNSS"), "lat": [52.56, 52.561, 52.48, 52.481]},
        {"hub": list("NNSS"), "lat": [52.56, 52.561, 52.48, 52.481]},
        {"zone_lat": [52.56, 52.48] * 2, "zone_lon": 13.4},
        {"birth_year": [1980, 1990] * 2, "items_ordered": 2, "date": ""},
        {
            "booked": [
                "2025-03-14 17:40",
                "2025-03-11 09:00",
                "2025-03-14 17:55",
                "2025-03-14 18:00",
            ]
        },
    ],
)
def test_unused_columns_neither_change_nor_stop_the_reading(extra):
    day = read(ORDERS.assign(**extra), columns=NAMED)
    assert releases(day) == MINUTES


@pytest.mark.parametrize("extra", [{"postcode": 1}, {"area": 1, "ticket": 0}, {"zip": 1, "n": 0}])
def test_a_postcode_is_no_order_number(extra):
    cells = list("ABCD"), ["10115", "10115", "10117", "10119"]
    twice = ORDERS.iloc[[0, 0, 2, 3]].assign(**{name: cells[n] for name, n in extra.items()})
    assert releases(read(twice, columns=NAMED)) == [0, 0, 10, 15]


@pytest.mark.parametrize("columns", [{"vertex": "location"}, {}])
def test_vertices_may_look_like_coordinates(columns):
    places = ["52.52,13.405", "52.53,13.41"]
    table = pd.DataFrame({"time": ["18:00"], "location": places[1:]})
    matrix = pd.DataFrame([[0, 1], [1, 0]], places, places)
    for roads in {"streets": nx.path_graph(places)}, {"matrix": matrix}:
        assert read(table, places[0], columns=columns, **roads).requests == [(0, places[1])]


def test_the_halves_of_one_cell_keep_their_old_names():
    table = pd.DataFrame(
        {"time": "18:00", "p": ORDERS.lat.astype(str) + ", " + ORDERS.lon.astype(str)}
    )
    day = read(table, columns={"lat": "p lat", "lon": "p lon"})
    assert day.layout == read(table).layout


def test_repeated_and_empty_headings_can_be_named():
    text = "time,time,,\n18:00,19:00,52.53,13.41\n18:05,19:30,52.51,13.39\n"
    with pytest.raises(ValueError, match=r'{"time": "time \(column 2\)"}'):
        read(io.StringIO(text))
    assert releases(read(io.StringIO(text), columns={"time": "time (column 2)"})) == [0, 30]


def test_rows_of_one_order_that_disagree():
    table = ORDERS.iloc[[0, 1, 1, 1]].assign(id=[1, 2, 2, 2])
    for ends in ["", "18:30", "18:55"], ["18:55", "", "18:30"]:
        day = read(table.assign(delivered_at=["18:10", *ends]))
        assert day.actual == [10, 50] and "of order '2' disagree on 'delivered_at'" in str(day)
    assert "disagree on 'placed_at'" in str(read(table.assign(placed_at=["17:50", "17:51"] * 2)))
    assert "check:" not in str(read(table.assign(delivered_at="18:30")))


def test_ids_that_start_afresh_each_day_are_in_order():
    days = ["2025-03-14"] * 2 + ["2025-03-15"] * 2
    assert "check:" not in str(read(ORDERS.assign(date=days, id=[1, 2, 1, 2])))


@pytest.mark.parametrize(("radius", "orders"), [(None, 2), (0, 1), (150, 3), (400, 4)])
def test_kitchens_match_within_the_radius(radius, orders):
    north = [52.52, 52.52005, 52.521, 52.523, 52.6]  # 0, 6, 111 and 334 m away, and far
    table = ORDERS.iloc[[0, 1, 2, 3, 3]].assign(pickup_lat=north, pickup_lon=13.405)
    day = read(table, kitchen_radius=radius)
    assert len(day.requests) == orders
    assert f"within {10 if radius is None else radius} m" in str(day)


def test_a_day_starts_when_the_user_says():
    table = ORDERS.assign(ready_time=["00:30", "03:00", "18:00", "23:00"])
    assert releases(read(table)) == [0, 300, 390, 540]
    assert releases(read(table, day_starts="00:00")) == [0, 150, 1050, 1350]
    assert releases(read(table, day_starts="2:00")) == [0, 900, 1200, 1290]
    dated = table.assign(date="2025-03-30")  # when the clocks go forward
    for start, first in ("00:00", 0), ("03:00", 1), ("04:00", 2):
        days = read(dated, day_starts=start, timezone="Europe/Berlin").working_days()
        assert days["2025-03-30"] == [*range(first, 4)]


def test_typed_numbers_have_no_thousands():
    for kind in float, Decimal:
        table = pd.DataFrame({"time": ["18:00"], "x": [kind("3.125")], "y": [kind("4.125")]})
        assert read(table, (0.125, 0.125), unit="m").metric.depth[0] == pytest.approx(0.015)
    table = ORDERS[:3].assign(ready_time=[1.125, 20.375, 100.0])
    assert releases(read(table, time_unit="minutes", decimal=",")) == [1.125, 20.375, 100]


def test_thousands_in_metres_are_a_guess():
    text = "time,x_m,y_m\n18:00,3.125,4.125\n"
    assert 'use decimal=","' in str(read(io.StringIO(text), (125, 125)).guesses[0])
    day = read(io.StringIO(text), (0.125, 0.125), decimal=".")
    assert day.metric.depth[0] == pytest.approx(0.015)


def test_typed_times_keep_their_type():
    spans = pd.to_timedelta([0.75, 0.7569444444], unit="D")
    assert releases(read(ORDERS[:2].assign(ready_time=spans))) == [0, 10]
    zoned = pd.to_datetime(["2025-03-29 18:00", "2025-03-30 18:00"]).tz_localize("Europe/Berlin")
    day = read(ORDERS[:2].assign(ready_time=zoned))
    assert releases(day) == [0, 1380] and day.clock(1380) == "2025-03-30 18:00:00+02:00"
    twice = pd.Timestamp("2025-10-26 00:30Z") + pd.to_timedelta([0, 1], unit="h")
    assert releases(read(ORDERS[:2].assign(ready_time=twice.tz_convert("Europe/Berlin")))) == [
        0,
        60,
    ]
    assert read(ORDERS.assign(time_taken=timedelta(minutes=25))).actual == [25] * 4


@pytest.mark.parametrize("stored", [False, True])
def test_formulas_from_xlsxwriter(stored):
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        clock = book.add_format({"num_format": "hh:mm"})
        sheet.write_row(0, 0, ["ordered", "ready_time", "lat", "lon"])
        for i in 1, 2, 3:
            sheet.write_datetime(i, 0, time(18, 10 * i), clock)
            value = (18 * 60 + 10 * i + 15) / 1440 if stored else 0
            sheet.write_formula(i, 1, f"=A{i + 1}+TIME(0,15,0)", clock, value)
            sheet.write_row(i, 2, [52.53, 13.41])
    if stored:
        assert releases(read(file)) == [0, 10, 20]
    else:
        with pytest.raises(ValueError, match="row 2: .*a formula with no stored value"):
            read(file)


def test_one_time_for_all_orders_is_pointed_out():
    assert "check: all orders have the same time" in str(read(ORDERS.assign(ready_time="00:00")))


def test_an_offset_followed_by_its_name():
    times = ["2025-03-14 18:00:00 +0000 UTC", "2025-03-14 19:20:00 +0100 CET"]
    assert releases(read(ORDERS[:2].assign(ready_time=times))) == [0, 20]


def test_iso_8601_in_its_basic_form():
    day = read(ORDERS[:2].assign(ready_time=["20250314T181000Z", "20250314T1930+0100"]))
    assert releases(day) == [0, 20] and day.clock(0) == "2025-03-14 18:10:00+00:00"


def test_languages_that_disagree():
    croatian = ORDERS.assign(date="14. listopada 2025.")
    polish = ORDERS.assign(date="14 listopada 2025")
    assert (read(croatian).date(0), read(polish).date(0)) == ("2025-10-14", "2025-11-14")
    with pytest.raises(ValueError, match='as Croatian.*language="hr".*Polish, use language="pl"'):
        read(croatian, strict=True)
    assert read(croatian, language="pl", strict=True).date(0) == "2025-11-14"


@pytest.mark.parametrize("separator", "\t,;")
@pytest.mark.parametrize(
    "notes",
    [['"Rosi" on the bell', "", "", ""], ['"Rosi', "", "", ""], ["a\0b", "", '12" pie', ""]],
)
def test_stray_marks_in_an_unused_column(separator, notes):
    rows = [["note", *ORDERS], *zip(notes, *ORDERS.astype(str).T.values, strict=True)]
    text = "\n".join(separator.join(row) for row in rows)
    assert releases(read(io.StringIO(text))) == MINUTES


def test_two_stray_quotation_marks_in_a_tsv_swallow_no_row():
    rows = zip(*ORDERS.astype(str).T.values, ['"Rosi', "", 'pie 12"', ""], strict=True)
    text = "\n".join("\t".join(row) for row in [[*ORDERS, "note"], *rows])
    assert releases(read(io.StringIO(text))) == MINUTES


def test_many_rows_above_the_header():
    text = ORDERS.to_csv(index=False)
    assert releases(read(io.StringIO("a remark, and more\n" * 500 + text))) == MINUTES
    with pytest.raises(ValueError, match="header must be in the first 1,000 rows"):
        read(io.StringIO("a remark, and more\n" * 1000 + text))


def test_open_files_can_be_read_again_and_again(tmp_path):
    ORDERS.to_csv(tmp_path / "orders.csv")
    ORDERS.to_excel(tmp_path / "orders.xlsx")
    for name, mode in ("orders.csv", "r"), ("orders.csv", "rb"), ("orders.xlsx", "rb"):
        with open(tmp_path / name, mode, encoding=None if "b" in mode else "utf-8") as file:
            assert releases(read(file)) == releases(read(file)) == MINUTES
    with pytest.raises(ValueError, match="a path, an open file or a DataFrame, not int"):
        read(3)
