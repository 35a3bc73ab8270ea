"""One cell as a number, a time of day, a date or a time zone. Only text is parsed."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache
from math import isnan, nan
from typing import NamedTuple
from unicodedata import normalize
from zoneinfo import ZoneInfo

import numpy as np
from dateutil import parser

from ..core.tolerance import Floats
from .table import Cell, text_of

NO_DATE = datetime(1900, 1, 1)
"""The day of clock times that come without one. Numbered days and weekdays count from it."""
NO_YEAR = 1972
"""The year of dates that come without one: a leap year, so that each of them exists."""
FIRST_YEAR = 1990
DAY = timedelta(days=1)
MINUTE = timedelta(minutes=1)

_BARE_CLOCKS = ("1899-12-30", "1899-12-31", "1900-01-01")
"""The dates on which programs store a time that has none."""
_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?!\.)|\d{8}T\d{4}")
_STAMP = re.compile(
    r"(?:(?P<date>.*?[^\s,])(?:T|,?\s+(?:at\s+|-\s+)?))??"
    r"(?P<h>\d\d?)(?:[:h.](?P<m>[0-5]\d)(?:[:.](?P<s>[0-5]\d(?:[.,]\d+)?))?|(?=\s*[ap]\.?\s?m))"
    r"\s*(?:(?P<half>[ap])\.?\s?m\b\.?|uhr|h\b)?\s*(?P<zone>[a-z+-][\w/:+-]*)?"
    r"(?P<year> \d{4})?(?: \(.*\)|(?<=[+-]\d{4}) [a-z]{3,4})?",
    re.IGNORECASE,
)
_DATE_LAST = re.compile(r"^(\d\d?:[\d:]{2,5}(?: ?[apAP][mM])?),? ((?:\d|\w+,? )[\w ,./-]{3,30}\d)$")
_OFFSETS = {
    "Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "EET": 2,
    "EEST": 3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8,
    "PDT": -7, "JST": 9, "AEST": 10, "AEDT": 11,
}  # fmt: skip
REGIONS = ("CET", "EET", "WET")
"""Names of an offset, and also of a region that changes to summer time."""
WEEKDAYS = "mon|tue|wed|thu|fri|sat|sun"
MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"


def tidy_number(text: str) -> str:
    """Without spaces between thousands, typographic signs, or a hemisphere's letter."""
    if text[-1:].isdigit() and text.isascii() and " " not in text and "'" not in text:
        return text
    text = re.sub(r"(?<=\d)[ '’](?=\d{3}\b)", "", normalize("NFKC", text).replace("−", "-"))
    match = re.fullmatch(r"([\d.,]+)\s*°?\s*([NESW])", text.upper())
    if match:
        return f"-{match[1]}" if match[2] in "SW" else match[1]
    return text.removesuffix("°")


def is_grouped(text: str, mark: str) -> bool:
    """Whether this mark stands where a separator of thousands would."""
    return bool(re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+((?!\{mark})[.,]\d*)?", text))


def read_numbers(cells: Iterable[Cell], decimal: str | None = None) -> Floats:
    """Each cell's number, or NaN. Unless `decimal` says which, a point or a comma is the mark."""
    thousands = {".": ",", ",": "."}.get(decimal or "")

    def read(cell: Cell) -> float:
        if not isinstance(cell, str):
            return cell if isinstance(cell, int | float) else nan
        text = tidy_number(cell)
        if thousands and thousands in text:
            text = text.replace(thousands, "") if is_grouped(text, thousands) else ""
        try:
            return nan if "_" in text else float(text.replace(",", "."))
        except ValueError:
            return nan

    values = np.array([*map(read, cells)], dtype=float)
    return np.where(np.isfinite(values), values, nan)


class Stamp(NamedTuple):
    """A time of day, with the date and the zone as far as the cell has them."""

    date: str = ""
    clock: float = nan
    """Minutes since midnight, or NaN if the cell is no time."""
    zone: str | tzinfo = ""
    twelve_hour: bool = False
    elapsed: bool = False
    """Whether it is a span such as "0 days 20:00:00", which never wraps at midnight."""


def read_stamp(cell: Cell, bare: bool = False) -> Stamp:
    """A time of day with any date and zone around it. If `bare`, 1830 will do for 18:30."""
    if isinstance(cell, str) and _ISO.match(cell):
        with suppress(ValueError):
            cell = datetime.fromisoformat(cell)
    if isinstance(cell, timedelta):
        return Stamp(clock=round(cell.total_seconds(), 3) / 60, elapsed=True)
    if isinstance(cell, datetime | time):
        date = cell.date().isoformat() if isinstance(cell, datetime) else ""
        clock = 60 * cell.hour + cell.minute + (cell.second + cell.microsecond / 1e6) / 60
        offset = cell.utcoffset()
        zone = "" if offset is None else timezone(offset)
        return Stamp("" if date in _BARE_CLOCKS else date, clock, zone)
    return _parse_stamp(text_of(cell), bare)


@lru_cache(maxsize=2**16)
def _parse_stamp(text: str, bare: bool) -> Stamp:
    if re.fullmatch(r"0\.(\d{3,}|[6-9]\d|5)", text):  # a spreadsheet's 0.75, but 0.25 is a clock
        return Stamp(clock=round(float(text) * 86_400) / 60)
    text = _DATE_LAST.sub(r"\2 \1", normalize("NFKC", text))
    if bare:
        text = re.sub(r"^(\d\d?)(\d\d)$", r"\1:\2", text.zfill(3) if text.isdigit() else text)
    match = _STAMP.fullmatch(text) if len(text) < 80 else None
    if not match or not (1 <= int(match["h"]) <= 12 if match["half"] else int(match["h"]) < 48):
        return Stamp()
    hour = int(match["h"])
    date = (match["date"] or "") + (match["year"] or "")
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] in "pP" else 0)
    span = re.fullmatch(r"(\d{1,4}) days?", date)
    if span:
        hour += 24 * int(span[1])
    if span or date[:10] in _BARE_CLOCKS:
        date = ""
    clock = 60 * hour + int(match["m"] or 0) + float((match["s"] or "0").replace(",", ".")) / 60
    return Stamp(date, clock, match["zone"] or "", bool(match["half"]), bool(span))


def date_in(cell: Cell) -> str:
    """A date without the time of day and the zone that a program has stored with it."""
    text = text_of(cell)
    if ":" not in text:
        return text
    return read_stamp(cell).date or text


@lru_cache(maxsize=1000)
def read_zone(name: str | tzinfo, region: bool = False) -> tzinfo | None:
    """With `region`, CET and its like change to summer time."""
    if isinstance(name, tzinfo):
        return name
    if name.upper() in _OFFSETS and not (region and name.upper() in REGIONS):
        return timezone(timedelta(hours=_OFFSETS[name.upper()]))
    match = re.fullmatch(r"(?:UTC|GMT)?([+-])([01]?\d):?([0-5]\d)?", name.upper())
    if match:
        offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        return timezone(offset if match[1] == "+" else -offset)
    with suppress(KeyError, ValueError, OSError):
        return ZoneInfo(name.upper() if name.upper() in REGIONS else name)
    return None


@lru_cache(maxsize=2**16)
def read_date(text: str, order: str) -> datetime | None:
    """Year first, a month's English name, or day and month in this order; or a day's number."""
    text = normalize("NFKC", text).lower()
    if re.fullmatch(rf"({WEEKDAYS})(s|rs|s?day|nesday|rsday|urday)?\.?", text):
        return NO_DATE + (WEEKDAYS.split("|").index(text[:3]) + 1) * DAY
    if re.search(r"\d\D*[\u0370-\u0e7f]\D*\d", text):  # a month in Greek, Cyrillic, ... or Thai
        return None
    text = re.sub(rf"^({WEEKDAYS})[a-z]*|^day\b|(?<=\d)(st|nd|rd|th)\b", "", text)
    text = " ".join(re.findall(r"[a-z]+|\d+", text))
    if re.fullmatch(r"[34]\d{4}|\d{1,4}", text):  # as a spreadsheet counts, or from any start
        return (datetime(1899, 12, 30) if len(text) == 5 else NO_DATE) + int(text) * DAY
    found = []
    if re.fullmatch(rf"(\d+ )*({MONTHS})[a-z]*( \d+)*", text):
        with suppress(ValueError, OverflowError):  # twice, to see whether it makes up a day
            a, b = (parser.parse(text, default=datetime(NO_YEAR, 1, day)) for day in (1, 2))
            found = [a] if a == b else []
    yearless = len(text.split()) == 2
    numeric = "%d %m" if order == "dmy" else "%m %d"
    year_first = "%Y%m%d" if re.fullmatch(r"\d{8}", text) else "%Y %m %d"
    for form in year_first, f"{numeric} %Y", f"{numeric} %y":
        with suppress(ValueError):
            found.append(datetime.strptime(f"{text} {NO_YEAR}" if yearless else text, form))
    years = [NO_YEAR] if yearless else range(FIRST_YEAR, 2100)
    return next((day for day in found if day.year in years), None)


def minutes_from(a: Stamp, b: Stamp, home: tzinfo | None) -> float:
    """From a to b: the fewest minutes that their dates allow, or their lack of dates."""
    here, there = (read_zone(stamp.zone) if stamp.zone else home for stamp in (a, b))
    if isnan(a.clock + b.clock) or bool(here) != bool(there):
        return nan
    dated = a.date and b.date
    if here == there and not isinstance(here, ZoneInfo) and (a.date == b.date or not dated):
        gap = b.clock - a.clock  # the commonest cases, made quick
        return gap if dated else (gap + 720) % 1440 - 720
    gaps = []
    for order in "dmy", "mdy":
        first, second = (read_date(stamp.date, order) if dated else NO_DATE for stamp in (a, b))
        if first and second:
            start = (first + a.clock * MINUTE).replace(tzinfo=here or UTC).astimezone(UTC)
            gaps.append(((second + b.clock * MINUTE).replace(tzinfo=there or UTC) - start) / MINUTE)
    gap = min(gaps, key=abs, default=nan)
    return gap if dated else (gap + 720) % 1440 - 720
