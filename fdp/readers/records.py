"""From rows to orders: their ids, and what the table records of their placing and delivery."""

import numpy as np

from ..core.summary import count
from ..core.tolerance import Floats
from .layout import Layout
from .notes import naming
from .table import Flags, Objects, Rows
from .times import minutes_between, read_waits

LONG_WAIT = 360
"""A recorded wait of more minutes than this may be a slip."""
SAME_SHIFT = 720
"""Tills start their numbers afresh, so an id may well come again after so many minutes."""


def ids_of(rows: Rows) -> Objects:
    """Each row's id, or else its number."""
    numbers = "row " + rows.numbers
    return np.where(rows["id"].texts == "", numbers, rows["id"].texts) if "id" in rows else numbers


def merge_items(rows: Rows, minutes: Floats, places: Objects | Floats, layout: Layout) -> Flags:
    """Rows with the same id, time and place are one order. Return flags for those that stand.

    Where they disagree on the delivery, the row with the latest one stands for the order.
    """
    stands = np.ones(len(minutes), dtype=bool)
    if "id" not in rows or len(set(rows["id"].texts)) == len(minutes):
        return stands
    ids = rows["id"].texts
    waits = np.zeros(len(ids))
    if "delivered" in rows:
        waits = np.nan_to_num(read_waits(rows["time"], rows["delivered"], layout), nan=-1)
    orders: dict[tuple[object, ...], list[int]] = {}
    for i in np.flatnonzero(ids != "").tolist():
        orders.setdefault((ids[i], minutes[i], *places[i]), []).append(i)
    disagreeing = {}
    repeats = []
    last_seen: dict[object, float] = {}
    for (name, *_), items in sorted(orders.items(), key=lambda order: minutes[order[1][0]]):
        latest = max(items, key=waits.__getitem__)
        stands[items] = np.equal(items, latest)
        for column in filter(None, map(rows.get, ("delivered", "placed"))):
            if len(set(column.texts[items])) > 1:
                numbers = " and ".join(rows.numbers[items[:3]])
                disagreeing[name] = f"rows {numbers} of order {name!r} disagree on {column}"
                break
        if minutes[latest] - last_seen.get(name, -np.inf) < SAME_SHIFT:
            repeats.append(f"row {rows.numbers[latest]} repeats the id {name!r}")
        last_seen[name] = minutes[latest]

    if not stands.all():
        text = f"{len(ids):,} rows are {count(int(stands.sum()), 'order')}"
        text = f"rows with the same {rows['id']}, time and place are one order, so {text}"
        rows.note("file", text, {"for one order a row, use": naming(id=None)})
    if disagreeing:
        text = f"{next(iter(disagreeing.values()))}; the first with the latest delivery counts"
        rows.note("check", f"{text} ({count(len(disagreeing), 'such order')} in all)")
    if repeats:
        text = f"{repeats[0]} at another time or place, and counts as another order"
        rows.note("check", f"{text} ({count(len(repeats), 'repeat')} in all)")
    return stands


def read_placements(rows: Rows, minutes: Floats, layout: Layout) -> list[float]:
    """The minute at which each order was placed, if a column tells. A gap means no notice."""
    if "placed" not in rows:
        return []
    leads = -minutes_between(rows["time"], rows["placed"], layout)
    return [*map(float, minutes - np.where((leads > 0) & (leads < 7 * 1440), leads, 0))]


def read_record(rows: Rows, layout: Layout) -> tuple[list[float], str]:
    """Each order's recorded wait or NaN, and in words what that is."""
    if "delivered" not in rows:
        return [], ""
    time = rows["time"]
    column = rows["delivered"]
    waits = read_waits(time, column, layout)
    missing = int(np.isnan(waits).sum())
    if missing == len(waits):
        rows.note("what happened", f"not known, as {column} has nothing usable for these orders")
        return [], ""
    meaning = f"the waits from {time} to {column}"
    if layout.delivered_as != "time":
        amounts = "durations" if layout.delivered_as == "duration" else layout.delivered_as
        meaning = f"the {amounts} in {column}, taken to count from {time}"
    gaps = f"; no usable one in {count(missing, 'row')}" if missing else ""
    rows.note("what happened", meaning + gaps)
    longest = int(np.nanargmax(waits))
    if waits[longest] > LONG_WAIT:
        rows.note("check", rows.fault(longest, f"a wait of {waits[longest]:,.0f} minutes", column))
    return waits.tolist(), meaning
