"""A restaurant's own table of orders as an instance."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from ..checks import number
from ..summary import count
from . import places
from .columns import NAMES, order_columns
from .day import Day
from .table import Table, read_table, some
from .times import MINUTES_IN, read_times

SAMPLE = Path(__file__).with_name("sample_orders.csv")
"""A made-up day, from `generators.town`, of a restaurant at `SAMPLE_DEPOT`."""
SAMPLE_DEPOT = (52.52, 13.405)

CHOICES = {
    "date_order": ["dmy", "mdy"],
    "time_unit": [*MINUTES_IN, "clock"],
    "unit": [*places.KM_IN, "degrees"],
    "decimal": [".", ","],
}


def read_orders(
    path: Any,
    depot: Any = None,
    vehicles: int = 1,
    capacity: int | None = None,
    speed_kmh: float = 20,
    *,
    handover: float = 0,
    streets: Any = None,
    weight: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    restaurant: str | None = None,
    max_km: float = 100,
    date_order: str | None = None,
    timezone: str | None = None,
    time_unit: str | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Day:
    """Orders from a CSV, TSV or xlsx file or a DataFrame, as an instance in minutes.

    Each row needs a time and a place: latitude and longitude, x and y, or a vertex of `streets` (a
    graph or a GraphML file). `depot` is the restaurant's place in the same form. Vehicles drive
    straight lines, or along `streets`, and spend `handover` minutes at each door. Requests are
    sorted by time, and minute 0 is the first order unless the times are bare numbers.

    Columns are found by their usual names, or named as in `columns={"time": "Bestellt"}`. The other
    options settle what a file leaves open, and the error that names the row also names the option.
    Print the result to see what was understood. docs/input.md has the details.

    >>> day = read_orders(SAMPLE, SAMPLE_DEPOT, vehicles=3, capacity=4, handover=4)
    >>> len(day.requests), day.ids[0], day.clock(0)
    (60, 'A001', '2025-03-14 11:12:00')
    """
    speed_kmh = number(speed_kmh, "speed_kmh", positive=True)
    handover, max_km = number(handover, "handover"), number(max_km, "max_km", positive=True)
    for (name, known), value in zip(
        CHOICES.items(), (date_order, time_unit, unit, decimal), strict=True
    ):
        if value not in (None, *known):
            raise ValueError(f"{name} must be one of {some(known)}, not {value!r}")
    if columns is not None and not (
        isinstance(columns, Mapping) and columns.keys() <= NAMES.keys()
    ):
        raise ValueError(f"columns can be named for the roles {some(NAMES)}, not as {columns!r}")
    if weight and streets is None:
        raise ValueError("weight names a number on a map's edges, so it needs streets=FILE")
    chosen = {role: None if name is None else str(name) for role, name in (columns or {}).items()}
    table = read_table(path, partial(order_columns, chosen=chosen), encoding, sheet)
    _one_restaurant(table, restaurant)
    minutes, start = read_times(table, date_order, timezone, time_unit, decimal)
    ids = _ids(table)

    roads = None if streets is None else places.read_streets(streets)
    keys: list[Any]
    if "vertex" not in table.cells:
        unit = unit or places.stated_unit(table) or (places.unit_of_map(roads) if roads else None)
        points = places.read_points(table, depot, unit, decimal, max_km)
        keys = points.xy[1:].tolist()
    elif roads is None:
        raise ValueError(f"{table.source} has no coordinates, and its vertices need streets=FILE")
    else:
        keys = table.cells["vertex"]
    order = sorted(range(len(ids)), key=lambda i: (minutes[i], keys[i], ids[i]))  # not by row
    if roads is None:
        graph, depot, stops = places.straight_lines(points, order, speed_kmh, handover)
        table.notes.append(f"driving: straight lines at {speed_kmh:g} km/h")
    else:
        named = "vertex" in table.cells
        depot, *stops = (
            places.named_vertices(table, depot, roads)
            if named
            else places.snap(table, points, roads)
        )
        graph, stops = (
            places.in_minutes(table, roads, depot, weight, speed_kmh),
            [stops[i] for i in order],
        )
        if handover:
            stops = places.add_doors(graph, stops, handover)
    table.notes[-1] += f", {handover:g} minutes for a hand-over"
    if depot in stops:
        table.notes.append(
            f"check: {count(stops.count(depot), 'order')} at the depot, with no wait"
        )

    requests = [(float(minutes[i]), stop) for i, stop in zip(order, stops, strict=True)]
    day = Day(graph, depot, requests, vehicles=vehicles, capacity=capacity)
    day.ids, day.start = [ids[i] for i in order], start
    span = f"times: from {day.clock(min(minutes))} to {day.clock(max(minutes))}"
    day.understood = sorted([span, *table.notes], key=_topic)
    return day


def _topic(note: str) -> int:
    return ["file", "columns", "times", "places", "driving", "check"].index(note.partition(":")[0])


def _one_restaurant(table: Table, restaurant: str | None) -> None:
    names = table.cells.get("restaurant", [])
    if not table.rows:
        raise ValueError(f"{table.source} has a header, but no orders below it")
    if restaurant is not None:
        if not names:
            raise ValueError('no column names the restaurant: use columns={"restaurant": NAME}')
        if "" in names:
            raise table.error(names.index(""), "", "restaurant")
        table.keep("restaurant", str(restaurant))
        if not table.rows:
            raise ValueError(f"{table.source} has no restaurant {restaurant!r}, only {some(names)}")
        table.notes.append(
            f"file: {len(table.rows):,} of {len(names):,} rows are for {restaurant!r}"
        )
    elif len({name.lower() for name in names if name}) > 1:
        raise ValueError(
            f"{table.source} has orders of several restaurants ({some(names)}): choose one with "
            'restaurant=NAME, or take all with columns={"restaurant": None}'
        )


def _ids(table: Table) -> list[str]:
    """Each order's id, or else its row. Tills start their numbers afresh, so an id may repeat."""
    cells = table.cells.get("id") or [""] * len(table.rows)
    ids = [cell or f"row {row}" for cell, row in zip(cells, table.rows, strict=True)]
    first: dict[str, int] = {}
    if repeats := [i for i, name in enumerate(cells) if name and first.setdefault(name, i) != i]:
        table.notes.append(
            f"check: row {table.rows[repeats[0]]} repeats the id {ids[repeats[0]]!r} "
            f"({count(len(repeats), 'repeat')} in all), yet every row counts as an order"
        )
    return ids
