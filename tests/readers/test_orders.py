"""Files as people save them give the same day as a clean one, or a message that says why not."""

import io
import math
import pickle
import random
from datetime import datetime, time

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fdp
from fdp.readers import load
from fdp.readers.orders import SAMPLE, SAMPLE_DEPOT, SAMPLE_WEEK
from tests.readers.tables import town_csv, week_csv

DEPOT = (-33.87, 151.2)
CLEAN = """id,time,lat,lon
Zoë,2025-03-14 23:12,-33.862,151.217
B,2025-03-14 23:43,-33.883,151.204
C,2025-03-15 00:34,-33.879,151.192
"""
PLACES = [line.split(",", 2)[2] for line in CLEAN.splitlines()[1:]]


@pytest.fixture
def read(tmp_path):
    def read(content, depot=DEPOT, **options):
        path = tmp_path / "orders.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return fdp.read_orders(path, depot, **options)

    return read


def essence(day):
    return [(i, r, day.metric.depth[v]) for i, (r, v) in zip(day.ids, day.requests, strict=True)]


def releases(day):
    return [release for release, _ in day.requests]


def timed(times, header="time"):
    """A table with these times, separated by semicolons."""
    rows = (f"{t};{PLACES[n % 3].replace(',', ';')}" for n, t in enumerate(times.split("|")))
    return "\n".join([f"{header};lat;lon", *rows])


def test_driving_times_follow_the_great_circle(read):
    def km(a, b):
        (p, s), (q, t) = map(math.radians, a), map(math.radians, b)
        cosine = math.sin(p) * math.sin(q) + math.cos(p) * math.cos(q) * math.cos(s - t)
        return 6371.0088 * math.acos(cosine)

    day = read(CLEAN, speed_kmh=15, handover=3, vehicles=2, capacity=4)
    a, b = (-33.862, 151.217), (-33.883, 151.204)
    assert essence(day)[0] == ("Zoë", 0, pytest.approx(4 * km(DEPOT, a) + 1.5))
    assert day.metric.distance(0, 1) == pytest.approx(4 * km(a, b) + 3)
    assert (releases(day), day.vehicles, day.capacity) == ([0, 31, 82], 2, 4)
    assert "time = 'time'" in repr(day) and "15 km/h" in day._repr_html_()


SAME = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": '"'
    + CLEAN.replace(",", '","').replace(".", ",").replace("\n", '"\n"')[:-1],
    "bars and spaces": CLEAN.replace(",", " | "),
    "titles": "sep=,\nOrders, by time; March\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\nB", "\n\n,,,\n  \nB") + ",,,\n",
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "joined files": CLEAN.replace("\nB", "\nid,time,lat,lon\nB"),
    "other names": CLEAN.replace(
        "id,time,lat,lon", "Order No.,READY AT,dropoffLat,Drop-off Lng (°)"
    ),
    "typographic minus": CLEAN.replace("-33", "−33"),
    "hemispheres": CLEAN.replace("-33", "33").replace(",151", "° S,151"),
}


@pytest.mark.parametrize("form", SAME)
def test_saved_forms_give_the_same_day(read, form):
    assert essence(read(SAME[form])) == essence(read(CLEAN))


@pytest.mark.parametrize(
    "times",
    [
        "23:12|23:43|0:34",
        "23:12:00|23:43:00|24:34:00",
        "11:12 PM|11:43pm|12:34 a.m.",
        "23h12|23h43|00h34",
        "23.12 Uhr|23.43 Uhr|0.34 Uhr",
        "14/03/2025 23:12|14/03/2025 23:43|15/03/2025 00:34",
        "3/14/25, 11:12 PM|3/14/25, 11:43 PM|3/15/25, 12:34 AM",
        "3.4.2025 23.12|3.4.2025 23.43|4.4.2025 0.34",
        "03/04/2025 10:00|03/04/2025 10:31|03/04/2025 11:22",
        "Fri, 14 Mar 2025 23:12 GMT|March 14th, 2025 at 11:43 pm UTC|15-Mar-25 00:34Z",
        "2025-03-14T23:12:00.000Z|2025-03-15T05:13+05:30|2025-03-14 19:34 -0500",
        "2025-10-26 02:40 CEST|2025-10-26 02:11 CET|2025-10-26 04:02 Europe/Helsinki",
        "1741993920|1741995780|1741998840",
        "1741993920000|1741995780000|1.74199884E+12",
        "45730,966667|45730,988194|45731,023611",
        "0|31|82",
    ],
)
def test_ways_to_write_a_time(read, times):
    assert releases(read(timed(times))) == pytest.approx([0, 31, 82])


@pytest.mark.parametrize(
    ("header", "times", "options"),
    [
        ("Date;Time", "14.03.2025;23:12|14.03.2025;23:43|15.03.2025;00:34", {}),
        ("Datum;Uhrzeit", "14.03.2025;23.12|14.03.2025;23.43|15.03.2025;00.34", {}),
        ("time;tz", "10:00;+01:00|11:31;+02:00|10:22;UTC", {}),
        ("Order Date", "2025-03-14 10:00|2025-03-14 10:31|2025-03-14 11:22", {}),
        ("placed;ready", "9:00;10:00|9:01;10:31|9:02;11:22", {}),
        ("ready;Bestellt", "9:00;10:00|9:01;10:31|9:02;11:22", {"columns": {"time": "bestellt"}}),
        ("time (s)", "0|1860|4920", {}),
        ("time", "2312|2343|34", {"time_unit": "clock"}),
        ("time", "3/4/25 23:12|3/4/25 23:43|4/4/25 0:34", {"date_order": "dmy"}),
        ("time", "3/4/25 23:12|3/4/25 23:43|3/5/25 0:34", {"date_order": "mdy"}),
        ("time", "2025-03-30 01:00|2025-03-30 01:31|2025-03-30 03:22", {"timezone": "Europe/Oslo"}),
    ],
)
def test_columns_and_options_for_times(read, header, times, options):
    assert releases(read(timed(times, header), **options)) == pytest.approx([0, 31, 82])


@pytest.mark.parametrize(
    ("times", "first"),
    [
        ("08:00|22:00", "08:00"),
        ("01:30|11:00|18:00", "11:00"),
        ("06:30|02:00|22:00", "22:00"),
        ("04:00|08:00|12:00", "04:00"),
        ("|".join(f"{(6 + h) % 24}:00" for h in range(24)), "06:00"),
    ],
)
def test_where_a_day_of_clock_times_begins(read, times, first):
    assert read(timed(times)).clock(0) == f"{first}:00"


@given(st.randoms())
def test_row_order_does_not_matter(rng: random.Random):
    frame = pd.read_csv(SAMPLE).assign(ready_time=lambda t: t["ready_time"].str[11:14] + "00")
    shuffled = frame.sample(frac=1, random_state=rng.randrange(1000))
    days = [fdp.read_orders(rows, SAMPLE_DEPOT) for rows in (frame, shuffled)]
    assert essence(days[0]) == essence(days[1])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("time,lat,lon\n", "no orders"),
        (b"\xd0\xcf\x11\xe0\0\0\0\0", "neither text nor an xlsx"),
        (b"PK\x03\x04 cut short", "no readable xlsx"),
        ("My orders\nwhenever,lat,lon\n1,2,3", "no column for the time among 'whenever'"),
        ("time,address\n1,2", "no coordinates among 'time', 'address'"),
        ("time,location\n1,High Street", "Addresses need coordinates first"),
        ("time,location\n1,n17", "need streets=FILE or matrix=FILE"),
        ("time,lat,Latitude,lon\n1,2,3,4", "'lat' and 'Latitude' could each be"),
        (CLEAN.replace("-33.883", ""), "row 3: 'lat' is empty"),
        (CLEAN.replace("-33.883", "NaN"), "row 3: 'lat' holds 'NaN'"),
        (CLEAN.replace("-33.883", "-33,883"), "row 3: more cells than the header"),
        (CLEAN.replace(",-33.883", ',"-33.883'), "row 3: 'lat' holds '\"-33.883'"),
        (CLEAN.replace("-33.883,151.204", "0,0"), "row 3: .* at 0,0"),
        (CLEAN.replace("-33.883", "-36.883"), "row 3: the customer is 335 km from the depot"),
        (CLEAN.replace("-33.883,151.204", "151.204,-33.883"), "row 3: .* latitude past 90"),
        (CLEAN + "Total,,-101.6,453.6", "row 5: 'time' is empty"),
        (timed("3/4/25 23:12|4/4/25 0:34"), "row 2: '3/4/25' may have the day or the month"),
        (timed("13/4/25 9:00|14/4/25 9:00|4/15/25 9:00"), "row 4: .* order of the other rows"),
        (timed("2025-03-14 9:00|1970-01-01 0:00"), "row 3: '1970-01-01' is not a date"),
        (timed("2025-02-30 9:00"), "row 2: '2025-02-30' is not a date"),
        (timed("2025-03-14 9:00|9:30"), "row 3: .* without a date"),
        (timed("2025-03-14 0:00|2025-03-15 0:00"), "without a time of day"),
        (timed("9:00Z|9:30"), "row 3: .* without a time zone"),
        (timed("9:00 XYZ"), "row 2: 'XYZ' is no time zone"),
        (timed("2025-10-26 02:30 Europe/Oslo"), "row 2: .* when the clocks change"),
        (timed("6:00 pm|7:30"), "row 3: .* without am or pm"),
        (timed("11:30|12:15|1:05"), "row 4: .* may be am or pm"),
        (timed("13:00 pm"), "row 2: .* not a time"),
        (timed("18:30|18:61"), "row 3: .* not a time"),
        (timed("18.30|19.45"), "may not be minutes"),
        (timed("0930|1845"), "may not be minutes"),
        (timed("43200|45000"), "may not be minutes"),
        (timed("5|-1"), "row 3: .* negative"),
        (timed("720|1.310"), "row 3: .* decimals or thousands"),
        (timed("a;1|b;2", "restaurant;time"), "several restaurants"),
    ],
)
def test_what_is_unclear_or_implausible_is_refused(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        (CLEAN.replace("C,", "B,"), "row 4 repeats the id 'B'"),
        (CLEAN.replace("2025-03-15", "2026-03-15"), "30 days .* rows 3 and 4"),
        (CLEAN.replace("03-15", "03-14"), "row 4 follows late orders"),
        (CLEAN.replace("-33.883,151.204", "-33.87,151.2"), "1 order at the depot"),
        (CLEAN.encode("cp1252"), "Windows-1252"),
    ],
)
def test_doubts_are_said_and_no_row_is_dropped(read, content, doubt):
    day = read(content)
    assert len(day.requests) == 3 and pd.Series(day.understood).str.contains(doubt).any()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"depot": None}, "place is missing"),
        ({"depot": (1, 2, 3)}, "place cannot be"),
        ({"depot": (151.2, -33.87)}, "depot has a latitude past 90"),
        ({"depot": (10, 10)}, "check the depot"),
        ({"speed_kmh": 0}, "speed_kmh must be positive"),
        ({"handover": -1}, "handover must not be negative"),
        ({"columns": {"when": "time"}}, "for the roles"),
        ({"columns": {"time": "Zeit"}}, "no columns named 'Zeit'"),
        ({"unit": "feet"}, "unit must be one of"),
        ({"encoding": "ascii"}, "cannot be read as ascii"),
        ({"timezone": "Mars"}, "no time zone"),
        ({"day_starts": "dawn"}, "a day starts at a time such as"),
        ({"kitchen_radius": -1}, "kitchen_radius must not be negative"),
        ({"timezone": 5}, "timezone must be text"),
        ({"language": "xx"}, "language must be one of"),
        ({"weight": "length"}, "needs streets"),
        ({"restaurant": "a"}, "no column names the restaurant"),
    ],
)
def test_bad_options(read, options, message):
    with pytest.raises(ValueError, match=message):
        read(CLEAN, **options)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("t,x,y\n0,3,4", {}),
        ("t,x,y\n0,3000,4000", {}),
        ("t;x;y\n0;3,000;4,000", {}),
        ("t;x;y\n0;3.000,0;4 000", {}),
        ('t,x,y\n0,"3,000","4,000"', {"decimal": "."}),
        ("t\tx_m\ty_m\n0\t3.000\t4.000", {}),
        ("t,x,y\n0,0,3.10685596", {"unit": "mi"}),
        ("store,t,x,y\nA,0,3,4\nB,,,", {"restaurant": "a"}),
    ],
)
def test_five_kilometres_in_x_and_y(read, content, options):
    assert essence(read(content, (0, 0), **options)) == [("row 2", 0, pytest.approx(15))]


def test_x_and_y_are_not_misread(read):
    degrees = CLEAN.replace("lat,lon", "y,x")
    with pytest.raises(ValueError, match="look like degrees"):
        read(degrees, DEPOT[::-1])
    assert essence(read(degrees, DEPOT[::-1], unit="degrees")) == essence(read(CLEAN))
    with pytest.raises(ValueError, match="row 3: the customer is 500 km"):
        read("t,x,y\n0,3,4\n1,300,400", (0, 0))
    with pytest.raises(ValueError, match="swapped"):
        read("t,lat,lon\n0,60.1,24.9", (24.9, 60.1))


def test_workbooks_and_frames(read, tmp_path):
    frame = pd.read_csv(io.StringIO(CLEAN), parse_dates=["time"])
    expected, path = essence(read(CLEAN)), tmp_path / "orders.xlsx"
    zoned = frame.assign(time=frame["time"].dt.tz_localize("Asia/Tokyo")).set_index("time")
    spans = frame.assign(time=frame["time"] - datetime(2025, 3, 14))
    for form in frame, zoned, spans:
        assert essence(fdp.read_orders(form, DEPOT)) == expected
    with pytest.raises(ValueError, match="row 1: 'lat' is empty"):
        fdp.read_orders(frame.assign(lat=[-33.8, None, -33.8]), DEPOT)

    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    page = book.create_sheet("Friday")
    for row in ["Orders"], [], [None, "ID", "Date", "Time", "Lat", "Lon"]:
        page.append(row)
    for i, t, lat, lon in frame.itertuples(index=False):
        page.append([None, i, t.date(), time(t.hour, t.minute), lat, lon])
    book.save(path)
    assert essence(fdp.read_orders(path, DEPOT)) == expected
    book.copy_worksheet(page)
    book.save(path)
    with pytest.raises(ValueError, match="choose with sheet="):
        fdp.read_orders(path, DEPOT)
    assert essence(fdp.read_orders(path, DEPOT, sheet="Friday")) == expected


def test_limits(read, monkeypatch, tmp_path):
    with pytest.raises(ValueError, match="limit of 1,000,000 rows"):
        read("t,x,y\n" + "1,2,3\n" * 1_000_001)
    pd.DataFrame({"t": [1] * 2000, "x": 1, "y": 1}).to_excel(path := tmp_path / "big.xlsx")
    monkeypatch.setattr(load, "MAX_BYTES", 100_000)
    with pytest.raises(ValueError, match="100,000 bytes when unpacked"):
        fdp.read_orders(path, (0, 0))
    with pytest.raises(ValueError, match="100,000 bytes"):
        read(" " * 100_001)


def test_schedules_come_back_in_the_tables_terms(read):
    day = read("id,time,x,y\n007,2025-03-30 01:50,0,5\n", (0, 0), timezone="Europe/Oslo")
    day = pickle.loads(pickle.dumps(day.replace(vehicles=2)))
    (row,) = day.table(fdp.simulate(day, fdp.Fifo())).to_dict("records")
    assert (row["order"], row["wait_minutes"]) == ("007", 15)
    assert (row["ready"], row["delivered"]) == (
        "2025-03-30 01:50:00+01:00",
        "2025-03-30 03:05:00+02:00",
    )
    assert not day.replace(requests=[]).ids
    with pytest.raises(ValueError, match="other orders"):
        day.table(fdp.simulate(day.replace(requests=[]), fdp.Fifo()))


def test_the_sample_is_the_generated_town():
    assert SAMPLE.read_text(encoding="utf-8") == town_csv(60)
    assert SAMPLE_WEEK.read_text(encoding="utf-8") == week_csv()
