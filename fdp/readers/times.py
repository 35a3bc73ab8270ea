"""From times as people write them to moments, as the layout says."""

import re
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import numpy as np

from ..core.progress import progress_bar
from ..core.tolerance import Floats
from . import cells
from .cells import FIRST_YEAR, MINUTE, NO_DATE, NO_YEAR, read_numbers, read_stamp, read_zone
from .layout import MINUTES_IN, NO_ZONE, Layout
from .notes import Blank, naming
from .table import Column, Flags, Objects, Rows

WHOLE_DATES = {"add a column of whole dates, and use": naming(date=Blank("NAME"))}
RESTART_MINUTES = 180
ROWS_A_DAY = 6
"""Times that jump back by `RESTART_MINUTES`, at most once in so many rows, suggest several days."""
_NUMBER = re.compile(r"[-+]?[\d\s]+([.,]\d+){0,2}([eE][-+]?\d+)?")


def are_numbers(column: Column) -> bool:
    """Whether most cells that are filled are bare numbers."""
    filled = [text for text in column.sample.texts if text]
    return 2 * sum(bool(_NUMBER.fullmatch(text)) for text in filled) > len(filled)


def epoch_of(values: Floats, unit: str | None) -> tuple[str, datetime, Flags] | None:
    """For Unix time or a spreadsheet's day count: the unit, the zero, and which values fit."""
    known = values[values >= 0]
    low = known.min(initial=np.inf)
    high = known.max(initial=0)
    is_count = 36_000 < low <= high < min(low + 1000, 73_000) and (known % 1).any()
    for name, zero, fits in (
        ("seconds", datetime(1970, 1, 1, tzinfo=UTC), (values > 9e8) & (values < 4e9)),
        ("ms", datetime(1970, 1, 1, tzinfo=UTC), (values > 9e11) & (values < 4e12)),
        ("days", datetime(1899, 12, 30), (values > 0) & is_count),
    ):
        if 2 * fits.sum() >= len(known) > 0 and unit in (None, name):
            return name, zero, fits
    return None


def read_times(rows: Rows, layout: Layout) -> Objects | Floats:
    """Each row's moment, or its minute if the times are bare numbers."""
    if layout.time_unit in MINUTES_IN and are_numbers(rows["time"]):
        return _read_counts(rows, layout, layout.time_unit)
    return _read_clocks(rows, layout)


def count_minutes(
    times: Objects | Floats, column: Column, layout: Layout
) -> tuple[Floats, datetime | None]:
    """The minutes after the first moment, and that moment. Bare numbers stay as they are."""
    if times.dtype != object:
        return times.astype(float), None
    instants = np.array([moment.astimezone(UTC) if moment.tzinfo else moment for moment in times])
    start = times[instants.argmin()]
    home = layout.zone or getattr(column.cells[0], "tzinfo", None)  # typed cells keep theirs
    if home and start.year >= FIRST_YEAR:
        start = start.astimezone(home)
    return ((instants - instants.min()) / MINUTE).astype(float), start


def minutes_between(time: Column, other: Column, layout: Layout) -> Floats:
    """For each row, how long after its time another column's time is; NaN if that is unclear."""
    if layout.time_unit in MINUTES_IN and are_numbers(time):
        start, end = (read_numbers(column.cells, layout.decimal) for column in (time, other))
        return (end - start) * MINUTES_IN[layout.time_unit]
    bare = layout.time_unit == "clock"
    pairs = zip(time.cells, other.cells, strict=True)
    stamps = ((read_stamp(a, bare), read_stamp(b, bare)) for a, b in pairs)
    if utc_and_local(time, other):
        first, second = ("UTC" if column.unit == "utc" else "" for column in (time, other))
        stamps = (
            (a._replace(zone=a.zone or first), b._replace(zone=b.zone or second)) for a, b in stamps
        )
    return np.array([cells.minutes_from(a, b, layout.zone) for a, b in stamps])


def utc_and_local(*columns: Column) -> bool:
    """Whether the headings say that these times are in different zones."""
    return any(c.unit == "utc" for c in columns) and any(c.says("local") for c in columns)


def read_waits(time: Column, delivered: Column, layout: Layout) -> Floats:
    """Each row's recorded wait in minutes, or NaN where it is missing, negative or over a week."""
    if layout.delivered_as in MINUTES_IN:
        amounts = [re.sub(r"\(?min(ute)?s?\)?", "", text).strip() for text in delivered.texts]
        waits = read_numbers(amounts) * MINUTES_IN[layout.delivered_as]
    elif layout.delivered_as == "duration":
        waits = np.array([read_stamp(cell).clock for cell in delivered.cells])
    else:
        waits = minutes_between(time, delivered, layout)
    return np.where((waits >= 0) & (waits < 7 * 1440), waits, np.nan)


def _read_counts(rows: Rows, layout: Layout, unit: str) -> Objects | Floats:
    """Unix time, a spreadsheet's day count, or a count from any start or from each midnight."""
    time = rows["time"]
    values = read_numbers(time.cells, layout.decimal)
    rows.reject(np.isnan(values), "which is not a number", time)
    rows.reject(values < 0, "which is negative", time)
    minutes = np.where(rows.ok, values * MINUTES_IN[unit], 0)
    epoch = epoch_of(values, unit)
    if epoch:
        _, zero, fits = epoch
        rows.reject(~fits, "which is no Unix time, unlike the others", time)
        rows.note("times", f"{unit} since {zero:%Y-%m-%d}")
        zero = zero.replace(tzinfo=zero.tzinfo or layout.zone)
        seconds = np.round(60 * minutes * rows.ok, 0 if unit == "days" else 3)
        return np.array([zero + timedelta(seconds=s) for s in seconds])
    advice = {"if they are not, use": {"time_unit": Blank("UNIT")}}
    rows.note("times", f"numbers of {unit}", None if time.unit else advice)
    if "date" not in rows or len(set(rows["date"].texts)) == 1:
        return minutes
    if minutes.max() > 2 * 1440:
        advice = {"if it runs on from day to day, use": naming(date=None)}
        raise rows.error(f"{time} has numbers beside dates, too large for times of day", advice)
    dates = np.array([*map(cells.date_in, rows["date"].cells)], dtype=object)
    return _midnights(rows, dates, layout) + minutes.astype(object) * MINUTE


def _read_clocks(rows: Rows, layout: Layout) -> Objects:
    time = rows["time"]
    bare = layout.time_unit == "clock"
    bar = progress_bar(len(rows.ok), "reading times", iterable=iter(time.cells), unit=" rows")
    stamps = np.array([read_stamp(cell, bare) for cell in bar], dtype=object)
    dates, clocks, zones, twelve_hour, elapsed = stamps.T
    clocks = clocks.astype(float)
    rows.reject(~(clocks >= 0), "which is not a time such as 18:30 or 2025-03-14 6:30 pm", time)
    clocks[~rows.ok] = 0
    _check_am_and_pm(rows, clocks, twelve_hour.astype(bool), bare)
    if "date" in rows:
        dates = np.where(dates == "", np.array([*map(cells.date_in, rows["date"].cells)]), dates)
    if "zone" in rows:
        zones = np.where(zones == "", rows["zone"].texts, zones)

    if any(dates[rows.ok]):
        rows.reject(dates == "", "without a date, unlike other rows", time)
        if rows.ok.sum() > 1 and not clocks[rows.ok].any():
            cause = "a date without a time of day, like the others"
            raise rows.error(rows.fault(int(rows.ok.argmax()), cause, time))
        midnights = _midnights(rows, dates, layout)
    else:
        midnights = np.full(len(clocks), NO_DATE)
        if not elapsed[rows.ok].all():
            clocks = _one_day(rows, clocks, layout)
    if "date_of" in rows:
        clocks += 1440 * days_later(time, rows["date_of"], layout)
    if any(dates[rows.ok]):
        _doubt_nights(rows, dates, clocks)
    local = midnights + clocks.astype(object) * MINUTE
    return _in_zones(rows, local, zones, layout)


def days_later(time: Column, owner: Column, layout: Layout) -> Floats:
    """Where a row's date is that of another of its times, midnight may lie between the two."""
    clocks = np.array([read_stamp(cell, layout.time_unit == "clock").clock for cell in time.cells])
    owners_clocks = clocks + np.nan_to_num(minutes_between(time, owner, layout))
    return np.where(clocks < 1440, -(owners_clocks // 1440), 0)


def _check_am_and_pm(rows: Rows, clocks: Floats, twelve_hour: Flags, bare: bool) -> None:
    time = rows["time"]
    clear = twelve_hour | (clocks < 60) | (clocks >= 13 * 60)
    if twelve_hour.any():
        rows.reject(~clear, "without am or pm, unlike other rows", time)
    elif not bare and not clear[rows.ok].any() and clocks.max() >= 10 * 60:
        early = [i for i, text in enumerate(time.texts) if re.search(r"(^|\s)[1-4]:", text)]
        if early:
            cause = rows.fault(early[0], "which may be am or pm: add that", time)
            raise rows.error(cause, {"if it is at night, use": {"time_unit": "clock"}})


def _one_day(rows: Rows, clocks: Floats, layout: Layout) -> Floats:
    """Clock times without dates: those before the day starts belong to the night after it."""
    early = clocks < layout.first_minute
    falls = np.diff(clocks[rows.ok]) < 0
    if not early[rows.ok].all():
        clocks = np.where(early, clocks + 1440, clocks)
    rows.note("times", f"no dates, so one day that starts at {layout.day_starts or 'midnight'}")
    restarts = rows.numbers[rows.ok][1:][falls & (np.diff(clocks[rows.ok]) < -RESTART_MINUTES)]
    if len(restarts) and falls.sum() <= rows.ok.sum() // ROWS_A_DAY:
        text = f"all rows count as one day, but the times start again in row {restarts[0]}"
        rows.note("check", f"{text}; if another day begins there, add a column of dates")
    return clocks


def _doubt_nights(rows: Rows, dates: Objects, clocks: Floats) -> None:
    """Some tills book the hours past midnight to the day before."""
    drops = np.where((dates[1:] == dates[:-1]) & rows.ok[1:], -np.diff(clocks), 0)
    if drops.max(initial=0) > 0 and drops[drops > 0].min() > 18 * 60:
        row = rows.numbers[drops.argmax() + 1]
        text = f"row {row} follows late orders of its date, but counts as that date's early morning"
        rows.note("check", f"{text}; if it is of the night after, give it the next date")


def _in_zones(rows: Rows, local: Objects, names: Objects, layout: Layout) -> Objects:
    time = rows["time"]
    home = UTC if time.unit == "utc" else layout.zone
    distinct = set(names[rows.ok])
    if distinct == {""} and not home:
        return local
    # A column that says CET all year names the region. Without a date, CET is just its offset.
    region = len(distinct) == 1 and "zone" in rows
    zones = {name: read_zone(name, region) if name else home for name in distinct}
    cause = "without a time zone, unlike other rows"
    if not home:
        rows.reject(names == "", cause, time, {"to give one, use": {"timezone": Blank("NAME")}})
    unknown = [not zones.get(name) for name in names]
    remedy = {"as all rows have the same, ignore it with": naming(zone=None)} if region else None
    rows.reject(unknown, lambda i: f"{names[i]!r} {NO_ZONE}", remedy=remedy)
    for name, zone in zones.items():
        if isinstance(zone, ZoneInfo) and local[rows.ok][0].year < FIRST_YEAR:
            zones[name] = read_zone(zone.key)
            if isinstance(zones[name], ZoneInfo):
                raise rows.error(f"a time in {zone} needs a clear date; or give an offset")
    moments = [m.replace(tzinfo=zones.get(name)) for m, name in zip(local, names, strict=True)]
    changing = [moment.utcoffset() != moment.replace(fold=1).utcoffset() for moment in moments]
    rows.reject(changing, "when the clocks change: add its offset, such as +02:00", time)
    return np.array(moments)


def _check_order_of_days(rows: Rows, days: list[datetime]) -> None:
    """Weekdays and days of the month start afresh, and the table does not say when."""
    column = rows.get("date", rows["time"])
    steps = [(after - before).days for before, after in pairwise(days) if after != before]
    if len(steps) >= len(set(days)):
        cause = f"in {column} the days have names but no dates, and one comes up again"
        raise rows.error(f"{cause}, perhaps in another week or month", WHOLE_DATES)
    falls = sum(step < 0 for step in steps)
    if falls == 1 and days[-1] < days[0]:
        text = f"the days in {column.shown()} are put in rising order, unlike the rows"
        rows.note("check", f"{text}, though a new week or month may have begun", WHOLE_DATES)


def _midnights(rows: Rows, dates: Objects, layout: Layout) -> Objects:
    """The midnight of each row's date. One order of day and month must fit the whole file."""
    distinct = dict.fromkeys(dates[rows.ok])
    tried = {}
    orders = [layout.date_order] if layout.date_order else ["dmy", "mdy"]
    for order in orders:
        days = {date: cells.read_date(date, order) for date in distinct}
        tried[order] = {date: day for date, day in days.items() if day}
    latest = max((day.year for days in tried.values() for day in days.values()), default=0)
    least = next(year for year in (FIRST_YEAR, NO_YEAR, 0) if year <= latest)  # the fullest form
    fitting = {o: {d: day for d, day in tried[o].items() if day.year >= least} for o in tried}
    best = max(fitting.values(), key=len)
    cause = "is not a date of 1990 to 2099, in the form and order of the other rows"
    remedy = None if best or "date" not in rows else {"to ignore the dates, use": naming(date=None)}
    unknown = [date not in best for date in dates]
    rows.reject(unknown, lambda i: f"{dates[i][:60]!r} {cause}", remedy=remedy)
    if not least:
        _check_order_of_days(rows, [best[date] for date in dates[rows.ok]])

    rivals = {order: days for order, days in fitting.items() if len(days) == len(best)}
    if len(rivals) == 1:
        (rows.date_order,) = rivals
    unclear = [
        date for date in best if any(days.get(date) != best[date] for days in rivals.values())
    ]
    if not all(re.search(r"\d\.\s?\d", date) for date in unclear):  # 3.4. is 3 April
        cause = f"{unclear[0]!r} may have the day or the month first"
        by_span = sorted(rivals, key=lambda o: max(rivals[o].values()) - min(rivals[o].values()))
        examples = {order: rivals[order].get(unclear[0], NO_DATE) for order in by_span}
        advice = {f"for {d.day} {d:%B}, use": {"date_order": o} for o, d in examples.items()}
        if len(best) > 1 or layout.timezone:
            raise rows.error(rows.fault(list(dates).index(unclear[0]), cause), advice)
        rows.note("times", f"all on one day, so no wait depends on it, but {cause}", advice)
        best = {}
    return np.array([best.get(date, NO_DATE) for date in dates])
