"""What a day that was read from a table knows beyond its instance: ids, its clock, its record."""

import math
from datetime import datetime
from zoneinfo import ZoneInfo

from ..readers.day import Day
from ..readers.notes import Note
from .fields import Fields, Json, as_flag, as_list, as_number, as_numbers, as_rows, as_text

FIELDS = ["ids", "start", "timezone", "day_begins", "actual", "record", "placements", "notes"]


def orders_data(day: Day) -> dict[str, Json]:
    """A note loses its advice, which was for reading the table."""
    return {
        "ids": [str(name) for name in day.ids],
        "start": day.start.isoformat() if day.start else None,
        "timezone": getattr(day.start.tzinfo, "key", None) if day.start else None,
        "day_begins": day.first_minute,
        "actual": [None if math.isnan(wait) else float(wait) for wait in day.actual],
        "record": day.record,
        "placements": [float(minute) for minute in day.placements],
        "notes": [[note.topic, note.text, note.guess] for note in day.notes],
    }


def add_orders(day: Day, data: Json) -> None:
    fields = Fields(data, "orders", FIELDS)
    day.ids = [as_text(name, "an id") for name in as_list(fields["ids"], "ids")]
    day.start = _start(fields["start"], fields["timezone"])
    if fields["day_begins"] is not None:
        day.first_minute = as_number(fields["day_begins"], "day_begins")
    day.actual = [
        math.nan if wait is None else as_number(wait, "a recorded wait")
        for wait in as_list(fields["actual"], "actual")
    ]
    day.record = as_text(fields["record"], "record")
    day.placements = as_numbers(fields["placements"], "placements")
    day.notes = [
        Note(as_text(topic, "a topic"), as_text(text, "a note"), guess=as_flag(guess, "guess"))
        for topic, text, guess in as_rows(fields["notes"], "notes", ["topic", "text", "guess"])
    ]
    day.understood = [str(note) for note in day.notes]
    for name in "ids", "actual", "placements":
        if len(getattr(day, name)) not in (0, len(day.requests)):
            raise ValueError(f"{name} must be empty, or have an entry for each request")


def _start(moment: Json, zone: Json) -> datetime | None:
    if moment is None:
        return None
    start = datetime.fromisoformat(as_text(moment, "start"))
    if zone is None:
        return start
    if start.tzinfo is None:
        raise ValueError("a start with a timezone must state its offset")
    try:
        return start.astimezone(ZoneInfo(as_text(zone, "timezone")))
    except (KeyError, OSError, OverflowError):
        raise ValueError(f"the timezone {zone!r:.40} is unknown") from None
