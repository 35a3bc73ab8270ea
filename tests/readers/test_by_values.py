"""Columns with names that nobody listed are known by what they hold."""

import json
import math
import random
import re
from datetime import datetime, time, timedelta
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import fdp

HOME = (60.17, 24.94)


def orders(n=60, days=3, seed=0, kitchen=HOME):
    """Plain orders, from which each test makes an awkward table."""
    rng, first = random.Random(seed), datetime(2025, 5, 19, 11)
    minutes = sorted(1440 * rng.randrange(days) + rng.randrange(600) for _ in range(n))
    return pd.DataFrame(
        {
            "time": [first + timedelta(minutes=m) for m in minutes],
            "lat": [round(kitchen[0] + rng.gauss(0, 0.012), 5) for _ in minutes],
            "lon": [round(kitchen[1] + rng.gauss(0, 0.024), 5) for _ in minutes],
        }
    )


def essence(day):
    return [(r, pytest.approx(day.metric.depth[v])) for r, v in day.requests]


def read(table, depot=HOME, **options):
    return fdp.read_orders(pd.DataFrame(table), depot, **options)


def clock(times, later=0):
    return (times + timedelta(minutes=later)).dt.strftime("%H:%M")


P = orders()
PLAIN, N = read(P), len(P)
TIME, DATE, PLACE = clock(P.time), P.time.dt.date, {"lat": P.lat, "lon": P.lon}
CLUTTER = {
    "Betrag": [round(12 + n % 17 * 1.3, 2) for n in range(N)],
    "PLZ": [40210 + n % 5 for n in range(N)],
    "Telefon": [1510000000 + 7919 * n for n in range(N)],
    "App": [f"2.{n % 4 + 1}.1{n % 3}" for n in range(N)],
    "Sterne": [f"{n % 5 + 1}/5" for n in range(N)],
    "Zahlung": ["bar", "Karte", "online"] * (N // 3),
    "is_holiday": [0, 1] * (N // 2),
}
SAME = {
    "German": {
        "Liefertag": P.time.dt.strftime("%d.%m.%Y"),
        "Eingang": TIME,
        "Nord": P.lat,
        "Ost": P.lon,
    },
    "Chinese": {"下单时间": P.time, "经度": P.lon, "纬度": P.lat},
    "a stem": {"stamp": P.time, "custLng": P.lon, "x": "", "custLat": P.lat},
    "one cell": {"t": P.time, "gps": [f"({a}, {b})" for a, b in zip(P.lat, P.lon, strict=True)]},
    "one cell, turned": {"t": P.time, "p": P.lon.astype(str) + " " + P.lat.astype(str)},
    "WKT": {"t": P.time, "geometry": "POINT (" + P.lon.astype(str) + " " + P.lat.astype(str) + ")"},
    "E7": {"t": P.time, "latE7": (P.lat * 1e7).round(), "lngE7": (P.lon * 1e7).round()},
    "a compact date": {"time": TIME, "bizdt": P.time.dt.strftime("%Y%m%d"), **PLACE},
    "weekdays": {"time": TIME, "Wochentag": P.time.dt.day_name(), **PLACE},
    "days of the month": {"time": TIME, "Day of Month": P.time.dt.day, **PLACE},
    "the date of another time": {"time": TIME, "paid": P.time - timedelta(minutes=9), **PLACE},
    "a zoned date": {"time": TIME, "date": P.time.dt.normalize().dt.tz_localize("CET"), **PLACE},
    "a birthday too": {"time": TIME, "Birth date": "1994-02-03", "Tag": DATE, **PLACE},
    "the minute of an hour": {"created_minute": P.time.dt.minute, "moment": P.time, **PLACE},
    "minutes of cooking": {"ready_min": [12, 75, None, 9, 20] * 12, "created": P.time, **PLACE},
    "cooking as a clock": {"received_ts": P.time, "Preparation Time": "00:12:00", **PLACE},
    "the date last": {"time": P.time.dt.strftime("%I:%M %p, %B %d %Y"), **PLACE},
    "the date last, in digits": {"time": P.time.dt.strftime("%X %d/%m/%y"), **PLACE},
    "a zone that ends like a date": {"time": TIME + " GMT-0500", "date": DATE, **PLACE},
    "spans": {"time": P.time - datetime(2025, 5, 19), **PLACE},
    "ctime": {"time": P.time.map(datetime.ctime), **PLACE},
    "JavaScript": {"time": P.time.dt.strftime("%a %b %d %Y %X GMT+0300 (Finnish Time)"), **PLACE},
    "no year": {"time": P.time.dt.strftime("%b %d, %I:%M %p"), **PLACE},
    "couriers": {"time": P.time, **PLACE, "rider_lat": P.lat[::-1].values, "rider_lon": P.lon},
}


@pytest.mark.parametrize("form", SAME)
def test_unfamiliar_tables_give_the_same_orders(form):
    assert essence(read(CLUTTER | SAME[form])) == essence(PLAIN)


def test_columns_that_only_look_alike_change_nothing_on_a_single_day():
    one = orders(days=1)
    districts = [
        f"{'NS'[a < HOME[0]]}{'EW'[b < HOME[1]]}" for a, b in zip(one.lat, one.lon, strict=True)
    ]
    since = pd.date_range("2021-01-01", periods=N, freq="9D")
    table = one.assign(time=clock(one.time), **CLUTTER, area=districts, member_since=since)
    day = read(table)
    assert essence(day) == essence(read(one))
    assert "check:" not in str(day)
    day = read(table.rename(columns={"member_since": "Stichtag"}))
    assert essence(day) == essence(read(one)) and "one day, but 'Stichtag'" in str(day)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"time": TIME, "day": ["Mon", "Tue"] * 30}, "comes up again, perhaps in another week"),
        (
            {"time": TIME, "booked": P.time.where(P.index > 2, P.time - timedelta(hours=30))},
            "not always",
        ),
        ({"time": TIME, "A": "2025-05-19", "B": DATE}, "'A', 'B' may hold them"),
        ({"hour": P.time.dt.hour, "minute": P.time.dt.minute}, "hours and minutes apart"),
        ({"time": 75, "Eingang": P.time}, 'bare numbers, beside the dates.*{"time": "Eingang"'),
        ({"time": TIME, "day": P.time.dt.day, "month": [5] * 30 + [6] * 30}, "'month' varies"),
        ({"time": TIME, "week": [1, 2] * 30}, "'week' varies"),
        ({"delivered_at": P.time}, "say when an order is ready"),
        ({"delivered": P.time, "A": P.time, "B": P.time}, '"time": "A"'),
        ({"Preparation Time": "00:12:00"}, "say when an order is ready"),
    ],
)
def test_times_that_could_mislead_are_asked_about(columns, message):
    with pytest.raises(ValueError, match=message):
        read(columns | PLACE)


def test_the_advice_for_geojson_works():
    text = (Path(__file__).with_name("orders") / "orders.geojson").read_text(encoding="utf-8")
    day = read(pd.json_normalize(json.loads(text)["features"]), (50, 8))
    assert fdp.optimum(day).upper == pytest.approx(6, abs=0.01)


def chain(other, names=("von_n", "von_o"), jitter=0):
    """Our kitchen's orders, mixed with half as many of another."""
    rng, parts = random.Random(1), []
    for table, at in (P, HOME), (orders(30, seed=1, kitchen=other), other):
        noise = [[x + rng.gauss(0, jitter) for _ in table.index] for x in at]
        parts.append(table.assign(**dict(zip(names, noise, strict=True)), Filiale=str(at[0])))
    return pd.concat(parts).sort_values("time")


@pytest.mark.parametrize(
    "table",
    [
        chain((60.1705, 24.94)),  # next door
        chain((48.1, 11.6)),
        chain((60.2, 24.9), ("pickup_lat", "pickup_lng"), jitter=0.0003),
        chain((60.2, 24.9), ("Latitude", "Longitude")).rename(
            columns={"lat": "to_lat", "lon": "to_lon"}
        ),
    ],
)
def test_the_depot_picks_its_kitchen(table):
    day = read(table)
    assert essence(day) == essence(PLAIN) and "60 of 90 rows" in str(day)
    with pytest.raises(ValueError, match=r"60 rows at \(60.1.*, use depot=\(60.1.* 30 rows at"):
        read(table, None)


def test_a_single_kitchen_is_found_by_itself():
    table = P.assign(store_lat=HOME[0], store_lon=[None] + [HOME[1]] * (N - 1))
    assert essence(read(table, None)) == essence(PLAIN)
    assert "the depot is elsewhere" in str(read(table, (60.2, 24.94)))


def test_plain_names_may_be_the_kitchens():
    table = P.rename(columns={"lat": "k_lat", "lon": "k_lon"}).assign(lat=HOME[0], lon=HOME[1])
    with pytest.raises(ValueError, match='as in columns={"lat": "k_lat", "lon": "k_lon"}'):
        read(table)
    assert essence(read(table, None, columns={"lat": "k_lat", "lon": "k_lon"})) == essence(PLAIN)


@pytest.mark.parametrize(
    ("other", "name"),
    [((60.3, 24.94), "Filiale"), ((48.1, 11.6), "Filiale"), ((60.19, 24.94), "Outlet")],
)
def test_names_that_go_with_far_apart_places(other, name):
    table = chain(other).drop(columns=["von_n", "von_o"]).rename(columns={"Filiale": name})
    with pytest.raises(ValueError, match=f'{{"restaurant": "{name}"}}, restaurant="60.17"'):
        read(table, max_km=2000)
    assert essence(read(table, restaurant="60.17")) == essence(PLAIN)
    assert len(read(table, columns={"restaurant": None}, max_km=2000).requests) == 90


def test_items_are_joined_and_orders_are_not():
    twice = P.assign(Bon=[f"B{n}" for n in range(N)]).loc[[0, 1, *P.index]]
    assert essence(read(twice)) == essence(PLAIN)
    assert len(read(twice, columns={"id": None}).requests) == N + 2
    assert len(read(twice.assign(order_id=range(N + 2))).requests) == N + 2
    assert "some rows share their time and place" in str(read(twice.assign(Bon="Pizza")))


def test_bad_rows_of_every_kind_are_counted():
    table = P.astype(str)
    table.loc[[3, 4], "time"], table.loc[5, "time"] = "soon", "2025-05-32 12:00"
    table.loc[6, "lat"], table.loc[7, ["lat", "lon"]] = "", "0"
    with pytest.raises(ValueError, match="5 bad rows: row 3: .*row 5: .*row 6: .*other 55"):
        read(table)
    day = read(table, skip_bad_rows=True)
    assert essence(day) == essence(read(P.drop(index=range(3, 8))))
    assert "5 bad rows left out, and 55 kept" in str(day)
    with pytest.raises(ValueError, match="no other row is any better$"):
        read(table.assign(lat="north"), skip_bad_rows=True)
    unix = P.assign(time=[0, *range(1_747_656_000, 1_747_656_000 + N - 1)])
    assert len(read(unix, skip_bad_rows=True).requests) == N - 1


def test_a_table_without_a_header_loses_no_row(tmp_path):
    P.to_csv(tmp_path / "bare.csv", header=False, index=False)
    with pytest.raises(ValueError, match="is no header"):
        fdp.read_orders(tmp_path / "bare.csv", HOME)


@pytest.mark.parametrize(
    ("columns", "minutes"),
    [
        ({"time": ["14 Sept 2025 23:50", "15 Sept 2025 0:10"]}, [0, 20]),
        ({"time": pd.to_timedelta([0, 1, 20, 21], unit="h")}, [0, 60, 1200, 1260]),
        ({"time": ["2025-03-30 01:50", "2025-03-30 03:10"], "tz": "CET"}, [0, 20]),
        ({"date": "2025-05-19", "placed": ["23:40", "23:50"], "ready": ["23:55", "0:05"]}, [0, 10]),
        (
            {
                "Delivery Date": ["2025-05-19", "2025-05-20"],
                "Order Time": ["23:20", "23:50"],
                "Delivery Time": ["23:50", "00:20"],
            },
            [0, 30],
        ),
    ],
)
def test_times_across_midnight_and_summer_time(columns, minutes):
    assert [r for r, _ in read(columns | {"lat": 60.18, "lon": 24.94}).requests] == minutes


@pytest.mark.parametrize(("zone", "hour"), [("WET", 0), ("CET", 1), ("eet", 2)])
def test_european_zones_keep_summer_time(zone, hour):
    times = [f"2025-03-30 0{hour}:50", f"2025-03-30 0{hour + 2}:10"]
    assert read(P[:2].assign(time=times), timezone=zone).requests[1].release == 20
    assert read(P[:2].assign(time=["12:00", "12:30"]), timezone=zone).requests[1].release == 30


def test_merged_dates_and_formulas_without_values(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "orders.xlsx"
    page = book.active
    page.append(["Date", "Time", "Lat", "Lon"])
    for date, hour in (19, 12), (None, 13), (20, 12), (None, 14):
        page.append([date and datetime(2025, 5, date), time(hour), 60.18, 24.94])
    page.merge_cells("A2:A3")
    page.merge_cells("A4:A5")
    book.save(path)
    assert [r for r, _ in fdp.read_orders(path, HOME).requests] == [0, 60, 1440, 1560]
    page.append(["=A4", "=B5", "=C5", "=D5"])
    book.save(path)
    with pytest.raises(ValueError, match="1 bad row: row 6: .*a formula with no stored value"):
        fdp.read_orders(path, HOME)


LATER = P.time + timedelta(minutes=25)
UNIX = (P.time - datetime(1970, 1, 1)).dt.total_seconds()


@pytest.mark.parametrize(
    "columns",
    [
        {"Estimated delivery": LATER + timedelta(minutes=9), "Delivered": LATER},
        {"dropoff_time": clock(LATER), "delivery_fee": 3.5},
        {"Time_taken(min)": "(min) 25"},
        {"Delivery_Time": 25},
        {"duration_s": 1500},
        {"moment_delivering": P.time + timedelta(minutes=5), "moment_delivered": LATER},
        {"delivery_time": "00:25:00"},
        {"Delivery duration": "00:25:00"},
        {"delivery_accepted_at": P.time + timedelta(minutes=5), "delivery_ended_at": LATER},
        {"delivery": pd.Timedelta(minutes=25)},
        {"time": UNIX, "arrive_time": UNIX + 1500},
        {"time": range(N), "delivered_min": range(25, 25 + N)},
    ],
)
def test_what_happened(columns):
    day = read(P.assign(**columns))
    assert day.actual == pytest.approx([25] * N) and "'time'" in str(day).split("happened")[1]


def test_what_is_not_known_to_have_happened():
    assert not read(P.assign(delivery_fee=3.5, promised_delivery=LATER, delivered=True)).actual
    table = P.assign(Zugestellt=LATER.where(P.index > 1))
    assert 'use columns={"delivered": "Zugestellt"}' in str(read(table))
    day = read(table, columns={"delivered": "Zugestellt"})
    assert sum(map(math.isnan, day.actual)) == 2 and "no usable one in 2 rows" in str(day)
    with pytest.raises(ValueError, match="'lat' holds neither durations nor times"):
        read(P.assign(lat=-P.lat), (-60.17, 24.94), columns={"delivered": "lat", "lat": "lat"})


def test_a_ready_time_that_is_passed_over_is_pointed_out():
    day = read(P.assign(readyForPickupAt=LATER))
    assert 'if they should not, use columns={"time": "readyForPickupAt"}' in str(day)


def test_times_that_start_again_are_pointed_out():
    assert "the times start again in row" in str(read({"time": TIME, **PLACE}))


def test_bare_releases_keep_their_role_beside_another_time():
    day = read({"release": range(N), "promised": LATER.dt.strftime("2025-05-19 %X"), **PLACE})
    assert [r for r, _ in day.requests] == [*range(N)]
    table = {"release": range(N)[::-1], "created": TIME, **PLACE}
    assert 'if they should not, use columns={"time": "created"}' in str(read(table))


def test_a_doubtful_record_is_pointed_out():
    assert "check:" not in str(read(P.assign(delivered=LATER)))
    assert not read(P.assign(kpt_duration=12)).actual
    kitchen = P.assign(duration=12)
    assert 'if no column is, use columns={"delivered": None}' in str(read(kitchen))
    assert not read(kitchen, columns={"delivered": None}).actual
    slip = P.assign(delivered=LATER.where(P.index != 7, LATER + timedelta(days=1)))
    assert re.search("check: row 7: .* a wait of 1,465 minutes", str(read(slip)))


def test_the_advice_for_deliveries_without_a_zone_works():
    table = P.assign(time=P.time.dt.tz_localize("UTC"), end=LATER + timedelta(hours=3))
    with pytest.raises(ValueError, match="use timezone="):
        read(table, columns={"delivered": "end"})
    assert read(table, columns={"delivered": "end"}, timezone="EET").actual == [25] * N


def test_shares_of_a_day_among_clock_times():
    times = ["10:55", "0.458333333", "0.5", "17:55", "0.75", "20:55", "23:10"]
    day = read({"time": times, "lat": P.lat[:7], "lon": P.lon[:7]})
    assert [r for r, _ in day.requests] == [0, 5, 65, 420, 425, 600, 735]


def test_a_depot_that_is_given_is_not_asked_for():
    with pytest.raises(ValueError, match="if the customers have any, name them"):
        read({"time": P.time, "address": "High Street"})


def test_notice():
    table = P.rename(columns={"time": "ready"}).assign(
        created=clock(P.time, -15).where(P.index > 0)
    )
    day = read(table, notice=True)
    assert day.requests == PLAIN.requests and read(table).placed is None
    assert [r - t for (r, _), t in zip(day.requests, day.placed, strict=True)] == [0] + [15] * 59
    with pytest.raises(ValueError, match="notice needs the time of ordering"):
        read(P, notice=True)


@pytest.mark.parametrize(
    ("times", "sizes"),
    [
        (["19 12:00", "19 23:50", "20 01:30", "20 12:00"], {"19": 3, "20": 1}),
        (["19 22:00", "20 05:10", "20 22:00", "21 04:50"], {"19": 2, "20": 2}),
        (["19 05:00", "19 11:00", "20 04:30", "20 10:00"], {"19": 2, "20": 2}),
        (["19 08:00", "19 21:00", "21 08:00", "21 21:00"], {"19": 2, "21": 2}),
    ],
)
def test_a_night_belongs_to_its_evening(times, sizes):
    days = read(P[:4].assign(time=[f"2025-05-{time}" for time in times])).days()
    assert {date: len(day.ids) for date, day in days.items()} == {
        f"2025-05-{date}": n for date, n in sizes.items()
    }
