"""Invented tables in the shapes of public ones, each with the orders that it truly holds.

`released.json` lists the tables that each release read rightly. To make its entry for a release,
run this file with that release first on PYTHONPATH.
"""

import csv
import io
import json
import math
import random
import sys
import tempfile
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path

from babel.dates import format_date

import fdp

RECORDED = 1000
HOMES = [(48.2, 16.37), (-33.87, 151.2), (40.73, -73.99), (12.97, 77.59), (-23.55, -46.63)]
TIMES = ["ready_time", "Ready At", "order_time", "created_at", "Timestamp", "Time", "Bestellzeit"]
ODD_TIMES = [
    "Eingang",
    "food_ready_ts",
    "Order Placed On",
    "hora_pedido",
    "accept_time",
    "下单时间",
]
DATES = ["date", "Order Date", "Datum", "Delivery Date", "dt", "business_day", "Liefertag"]
STAMPS = [
    lambda t: f"{t:%Y-%m-%d %H:%M:%S}",
    lambda t: f"{t:%Y-%m-%dT%H:%M:%S}Z",
    lambda t: f"{t:%Y-%m-%dT%H:%M:%S}.000+05:30",
    lambda t: f"{t:%d.%m.%Y %H:%M}",
    lambda t: f"{t.month}/{t.day}/{t:%Y %I:%M %p}",
    lambda t: f"{t:%d-%b-%y %H:%M}",
    lambda t: f"{t:%I:%M %p, %B %d %Y}",
    lambda t: f"{t.day}. {format_date(t, 'MMMM', 'de')} {t:%Y %H:%M}",
    lambda t: f"{t:%m-%d %H:%M:%S}",
    lambda t: f"{t.replace(tzinfo=UTC).timestamp():.0f}",
    lambda t: f"{t.replace(tzinfo=UTC).timestamp() * 1000:.0f}",
]
CLOCKS = ["%H:%M", "%H:%M:%S", "%I:%M:%S %p", "%Hh%M"]
DAYS = ["%Y-%m-%d", "%d/%m/%Y", "%Y%m%d", "%d %b %Y", "%A"]
PAIRS = [
    ("lat", "lon"),
    ("Latitude", "Longitude"),
    ("dropoff_lat", "dropoff_lng"),
    ("Destination Lat", "Destination Long"),
    ("Delivery_location_latitude", "Delivery_location_longitude"),
    ("USER_LAT", "USER_LONG"),
    ("custLat", "custLng"),
    ("Nord", "Ost"),
]
KITCHENS = [
    ("pickup_lat", "pickup_lon"),
    ("Store_Latitude", "Store_Longitude"),
    ("poi_lat", "poi_lng"),
]
IDS = ["order_id", "Order No", "ID", "delivery_id", "Ticket", "Pedido", "tracking"]
DELIVERED = ["delivered_at", "actual_delivery_time", "arrive_time", "completed_at", "Dropoff Time"]
DURATIONS = ["Time_taken(min)", "ACTUAL_DELIVERY_MINUTES", "Delivery_Time", "delivery_duration_s"]
CLUTTER = {
    "courier": lambda r, t: r.choice(["Gio", "Dom", "Sam", "Mar"]),
    "driver_id": lambda r, t: r.randrange(100, 110),
    "postcode": lambda r, t: r.randrange(10115, 10120),
    "phone": lambda r, t: 1510000000 + r.randrange(10**7),
    "items_delivered": lambda r, t: r.randint(1, 4),
    "items_ordered": lambda r, t: r.randint(1, 4),
    "delivered": lambda r, t: r.choice([1, 1, 0]),
    "delivery_fee_charged": lambda r, t: r.choice([2.5, 3.9, 4]),
    "delivery_sector": lambda r, t: r.randint(1, 9),
    "service_time_min": lambda r, t: r.randint(2, 6),
    "prep_time": lambda r, t: f"00:{r.randint(5, 25):02}:00",
    "total": lambda r, t: round(r.uniform(8, 70), 2),
    "rating": lambda r, t: r.choice(["4.5", "5", "", "3"]),
    "weather": lambda r, t: r.choice(["Sunny", "Fog", "Stormy"]),
    "address": lambda r, t: f"{r.randint(1, 99)} May Street, flat {r.randint(1, 9)}",
    "note": lambda r, t: r.choice(["", "", 'ring "Rosi"', "leave at door; thanks", "by 18:30"]),
    "signup_date": lambda r, t: f"{t - timedelta(days=r.randrange(900)):%Y-%m-%d}",
    "payment": lambda r, t: r.choice(["cash", "card"]),
    "is_weekend": lambda r, t: int(t.weekday() > 4),
    "order_hour": lambda r, t: t.hour,
    "distance_km": lambda r, t: round(r.uniform(0.3, 6), 1),
    "app_version": lambda r, t: r.choice(["2.1.10", "2.3.11", "3.0.1"]),
}


@dataclass
class Case:
    """A file's text, how to call the reader, and each order's minute, drive and recorded wait."""

    text: str
    depot: tuple
    options: dict = field(default_factory=dict)
    orders: list = field(default_factory=list)


def km(a, b):
    (p, s), (q, t) = map(math.radians, a), map(math.radians, b)
    chord = math.sin((p - q) / 2) ** 2 + math.cos(p) * math.cos(q) * math.sin((s - t) / 2) ** 2
    return 2 * 6371.0088 * math.asin(math.sqrt(chord))


def time_cells(rng, days):
    """The time's heading, a function that writes a time, and one for any column of dates."""
    name = rng.choice(TIMES if rng.random() < 0.7 else ODD_TIMES)
    if rng.random() < 0.55:
        return name, rng.choice(STAMPS), lambda t: {}
    clock, day, date = rng.choice(CLOCKS), rng.choice(DAYS), rng.choice(DATES)
    if days == 1 and rng.random() < 0.7:
        return name, lambda t: t.strftime(clock), lambda t: {}
    return name, lambda t: t.strftime(clock), lambda t: {date: t.strftime(day)}


def place_cells(rng):
    lat, lon = rng.choice(PAIRS)
    return rng.choice(
        [lambda a, b: {lat: a, lon: b}] * 5
        + [
            lambda a, b: {lon: b, lat: a},
            lambda a, b: {"recipient_lng": round(b * 1e6), "recipient_lat": round(a * 1e6)},
            lambda a, b: {"location": f"{a:.5f}, {b:.5f}"},
            lambda a, b: {"geometry": f"POINT ({b} {a})"},
        ]
    )


def case(seed):
    rng = random.Random(seed)
    home, days, size = rng.choice(HOMES), rng.choice([1, 1, 3]), rng.choice([4, 12, 40])
    opening = datetime(2025, rng.randint(1, 12), rng.randint(15, 24), rng.choice([9, 11, 17]))
    opening -= timedelta(days=max(0, opening.weekday() - 4))  # weekdays count from Monday
    name, write, dated = time_cells(rng, days)
    placing = place_cells(rng)
    number, kitchen, end = (
        rng.choice(names) if rng.random() < share else None
        for names, share in ((IDS, 0.7), (KITCHENS, 0.3), (DELIVERED + DURATIONS, 0.5))
    )
    others = [home] + [(home[0] + rng.choice([0.0015, 0.03]), home[1])] * rng.randrange(2)
    itemised = number and rng.random() < 0.2
    promised = rng.choice([None, None, "promised_at", "due", "estimated_delivery_time"])
    clutter = rng.sample(sorted(CLUTTER), rng.randrange(6))

    rows, orders = [], []
    minutes = sorted(1440 * rng.randrange(days) + rng.randrange(360) for _ in range(size))
    for n, minute in enumerate(minutes):
        time, wait = opening + timedelta(minutes=minute), rng.randint(12, 50)
        start = others[n % len(others)] if kitchen else home
        place = tuple(round(degrees + rng.gauss(0, 0.015), 5) for degrees in start)
        row = {number: f"A{n + 100}"} if number else {}
        row |= dated(time) | {name: write(time)} | placing(*place)
        if kitchen:
            row |= dict(zip(kitchen, start, strict=True))
        if end in DELIVERED:
            row[end] = write(time + timedelta(minutes=wait))
        elif end:
            row[end] = 60 * wait if end.endswith("_s") else wait
        if promised:
            row[promised] = write(time + timedelta(minutes=55))
        row |= {heading: CLUTTER[heading](rng, time) for heading in clutter}
        dishes = rng.sample(["Pizza", "Soup", "Cola"], rng.randint(1, 3)) if itemised else []
        rows += [row | {"dish": dish} for dish in dishes] or [row]
        if start == home:
            orders.append((minute, 3 * km(home, place), wait if end else None))
    if rng.random() < 0.3:
        rng.shuffle(rows)

    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), delimiter=rng.choice(",,,;\t"))
    writer.writeheader()
    writer.writerows(rows)
    options = {"columns": {"time": name}} if rng.random() < 0.25 else {}
    first = orders[0][0]
    return Case(text.getvalue(), home, options, sorted((m - first, *rest) for m, *rest in orders))


def how_right(day, case):
    """0 if the orders are wrong, 1 if they are right, and 2 if so are any recorded waits."""
    waits = getattr(day, "actual", None) or [None] * len(day.requests)
    found = sorted(
        (r, day.metric.depth[v], w) for (r, v), w in zip(day.requests, waits, strict=True)
    )
    if len(found) != len(case.orders):
        return 0
    pairs = list(zip(found, case.orders, strict=True))
    if any(abs(a[0] - b[0]) + abs(a[1] - b[1]) > 1e-4 for a, b in pairs):
        return 0
    return 2 if all(a[2] == b[2] or abs((a[2] or 0) - (b[2] or 0)) < 1e-4 for a, b in pairs) else 1


if __name__ == "__main__":
    marks = ""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "orders.csv")
        for table in map(case, range(int(sys.argv[1]) if sys.argv[1:] else RECORDED)):
            path.write_text(table.text, encoding="utf-8", newline="")
            try:
                marks += str(how_right(fdp.read_orders(path, table.depot, **table.options), table))
            except ValueError:
                marks += "0"
    print(json.dumps({fdp.__version__: marks}))
