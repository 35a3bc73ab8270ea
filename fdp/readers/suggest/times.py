"""Which column says when an order is ready, and which on what day."""

import re

import numpy as np

from ...core.summary import count
from ...core.tolerance import Floats
from ..cells import FIRST_YEAR, NO_YEAR, date_in, read_date, read_numbers, read_stamp
from ..notes import Blank, naming, some
from ..table import Column
from ..times import WHOLE_DATES, days_later, minutes_between
from .contents import TIMES, kind_of
from .draft import Draft
from .words import DEADLINE, DUE, DURATION, ENDED, PERSONAL, PLACED, READY, STARTED

SAME_VISIT = 180
"""Times of one row belong to one order if they are within so many minutes."""
MONTH = 31
"""More dates than this, with fewer than two orders to each, may not be the orders' dates."""
_PERIOD = r"(order|delivery)?(week|month|year)(no|number)?"
_DATE_WITHIN = re.compile(r"(?<!\d)20\d\d\D?[01]\d\D?[0-3]\d")
_DATE_LIKE = re.compile(r"\d{6}|\d{8}|4[3-9]\d{3}|\d\d[-/]\w{2,}|\d{2,4}[-/. ]\S+[-/. ].*")


def gaps_to(draft: Draft, column: Column) -> Floats:
    """For a sample of the rows, how long after the order's time a column's time is."""
    return minutes_between(draft["time"].sample, column.sample, draft.layout)


def typical_gap(draft: Draft, column: Column) -> float:
    return float(np.nanmedian([0, *gaps_to(draft, column)]))


def longest_span(column: Column) -> float:
    return float(np.nanmax([0, *(read_stamp(cell).clock for cell in column.sample.cells)]))


def on_quarter_hours(column: Column) -> bool:
    """Whether no time lies between the quarters of an hour, as with slots and promises."""
    return not any(read_stamp(cell).clock % 15 > 0 for cell in column.sample.cells)


def _holds_moments(draft: Draft, column: Column) -> bool:
    """Unix times look like telephone numbers, and 00:12 of cooking like a time after midnight.

    So the first need a telling name, or another such column within a few hours (1 in 100,000).
    """
    if draft.holds(column) == "clock":
        says_span = column.says(rf"{DURATION}|(prep|cook|wait)\w*")
        return longest_span(column) >= (SAME_VISIT if says_span else 60)
    if draft.holds(column) == "unix":
        values = read_numbers(column.sample.cells)
        others = [c for c in draft.spare() if c != column and draft.holds(c) == "unix"]
        near = [(abs(read_numbers(c.sample.cells) / values - 1) < 1e-5).mean() for c in others]
        return column.says(r"\w*(time|stamp|date)\w*|at|ts") or max(near, default=0) > 0.5
    return draft.holds(column) == "timestamp"


def _may_be_ready(column: Column) -> bool:
    if column.says(READY):
        return True
    if column.says("actual") and not column.says(f"{PLACED}|{STARTED}"):
        return False  # as opposed to the promised time of delivery
    later = DUE if column.says(STARTED) else DEADLINE  # a planned pickup will do
    return not column.says(f"{later}|{ENDED}|{DURATION}|ends?|ended")


def suggest_time(draft: Draft) -> None:
    """By a usual name; or the only column of times; or the only one that speaks of being ready."""
    if "time" in draft:
        return
    moments = [column for column in draft.spare() if _holds_moments(draft, column)]
    early = [*filter(_may_be_ready, moments)]
    rivals = [column for column in early if not column.says(PERSONAL)]
    early = rivals or early
    if not rivals and not draft.given.time_unit and _has_hours_apart(draft, moments):
        raise draft.question("there are hours and minutes apart: join them, as in 18:30")
    if draft.is_open("time") and not _is_misnamed(draft, rivals):
        draft.settle_by_name("time")
    if "time" in draft:
        time = draft["time"]
        words = READY if draft.holds(time) else f"{READY}|{PLACED}"
        for rival in rivals:
            # A record may have been created long after its order.
            before = time.says(r"creat\w*") and typical_gap(draft, rival) < -SAME_VISIT
            if rival != time and (rival.says(words) or before):
                advice = {"if they should not, use": naming(time=rival.name)}
                draft.doubt(f"waits count from {time}", advice)
        return
    date = draft.get("date")
    if date and draft.holds(date) != "date" and draft.is_open("time"):
        draft.settle(naming(time=date.name, date=None))
        return
    for words in READY, PLACED:
        early = [column for column in early if column.says(words)] or early
    if any(kind_of(name) in TIMES for name in draft.columns):
        raise draft.question("there is no header: add a row with the columns' names")
    if len(early) == 1 and draft.is_open("time"):
        slots = draft.holds(early[0]) != "unix" and on_quarter_hours(early[0])
        why = ", though such round times may be deadlines" if slots else ""
        draft.guess_role("time", early[0], why)
        return

    starts = early or [c for c in moments if c.says(STARTED) and not c.says(DEADLINE)]
    cause = f"no column for the time among {some(draft.columns)}"
    if moments:
        cause = f"the columns of times are {', '.join(column.shown() for column in moments)}"
    for column in moments:
        if column.says(f"{DEADLINE}|window") and not starts:
            cause += f", and {column} looks like a deadline"
    example = naming(time=_earliest(draft, starts).name if starts else Blank("NAME"))
    raise draft.question(cause, {"say when an order is ready, as in": example})


def _earliest(draft: Draft, columns: list[Column]) -> Column:
    """In any language, an order comes before its deadline and its delivery, but not by days."""
    gaps = {}
    for column in columns:
        minutes = minutes_between(columns[0].sample, column.sample, draft.layout)
        known = minutes[abs(minutes) < 1440]
        gaps[column] = float(np.median(known)) if 2 * len(known) > len(minutes) else 0
    return min(columns, key=gaps.__getitem__)


def _mostly_below_sixty(column: Column) -> bool:
    return bool(np.isin(read_numbers(column.sample.cells), range(60)).mean() > 0.5)


def _has_hours_apart(draft: Draft, moments: list[Column]) -> bool:
    """Whether all that could be the time is the minute of an hour that has its own column."""
    candidates = draft.usual("time") or ([] if moments else draft.spare())
    minutes = [c for c in candidates if c.says("minutes?") and _mostly_below_sixty(c)]
    return bool(minutes) and any(column.says("hours?") for column in draft.spare())


def _is_misnamed(draft: Draft, rivals: list[Column]) -> bool:
    """Whether, beside real times, a usual name has a flag, a duration or the minute of an hour."""
    usual = draft.usual("time")
    if not usual or usual[0] in rivals or draft.given.time_unit:
        return False
    column = usual[0].sample
    values = read_numbers(column.cells)
    in_order = {*np.sign(np.diff(values))} - {0} in ({1}, {-1}) and values.max() > 1
    small = _mostly_below_sixty(column) and (column.says("minute") or not in_order)
    flags = all(re.fullmatch(r"\D{0,12}", text) for text in column.texts)
    gaps = [abs(minutes_between(rival.sample, column, draft.layout)) for rival in rivals]
    after_midnight = any((gap <= SAME_VISIT).mean() > 0.5 for gap in gaps)
    brief = draft.holds(usual[0]) == "clock" and longest_span(column) < 60 and not after_midnight
    return bool(rivals) and (small or flags or brief)


def suggest_date(draft: Draft) -> None:
    """Times of day need their dates, or else several days would be folded into one."""
    time = draft["time"]
    if "date" in draft and not any(draft["date"].texts):
        draft.settle(naming(date=None))
    if draft.holds(time) in TIMES[1:] or (read_numbers(time.sample.cells) > 2400).any():
        return
    if draft.is_open("date"):
        _guess_date(draft)
    if draft.holds(time) and ("date" in draft or draft.is_open("date")):
        _look_for_other_weeks(draft)
    if draft.is_open("date"):
        suspects = [column for column in draft.columns.values() if _may_be_days(draft, column)]
        if suspects:
            text = f"all rows count as one day, but {suspects[0].shown()} may tell days apart"
            usable = kind_of(suspects[0].cells[0], dated=True)
            advice = {"if it does, use": naming(date=suspects[0].name)} if usable else WHOLE_DATES
            draft.doubt(text, {**advice, "if it does not, use": naming(date=None)})
    elif "date" in draft and draft.is_open("date_of") and draft.holds(time):
        _guess_owner(draft, draft["date"])


def _guess_date(draft: Draft) -> None:
    """The column with most days, if the others agree with it. A single date changes no wait."""
    days = {}
    for column in draft.spare():
        kind = draft.holds(column)
        if kind == "unix" and _holds_moments(draft, column) and np.ptp(read_numbers(column.cells)):
            if not column.says(f"{PERSONAL}|{ENDED}|{DEADLINE}"):
                cause = f"the times have no dates, but {column} has both"
                raise draft.question(cause, {"use": naming(time=column.name)})
        elif kind in ("date", "timestamp") and not column.says(PERSONAL):
            days[column] = _days_in(draft, column)
    whole = {column: n for column, n in days.items() if n and _year_of(column) >= FIRST_YEAR}
    if max(whole.values(), default=0) > 1:
        days = whole
    if max(days.values(), default=0) < 2:
        return
    date = max(days, key=lambda column: (days[column], column.says(f"{READY}|{PLACED}")))
    if whole and min(days.values()) < days[date] - 1 and min(days.values()):
        cause = f"the times have no dates, but {some(c.name for c in days)} may hold them"
        raise draft.question(cause, {"name the orders' own, as in": naming(date=date.name)})
    draft.guess_role("date", date)


def _days_in(draft: Draft, column: Column) -> int:
    """How many days a column has, or 0 if they do not seem to be the orders'."""
    dates = np.array([*map(date_in, column.cells)], dtype=object)
    apart = np.zeros(len(dates), dtype=bool)
    if draft.holds(column) == "timestamp":
        apart = abs(minutes_between(draft["time"], column, draft.layout)) > SAME_VISIT
    days = sum(bool(kind_of(date, dated=True)) for date in set(dates[~apart]))
    if days > max(MONTH, len(dates) / 2) or apart.mean() > 0.5:
        return 0
    if days > 1 and apart.any():
        cause = f"the times have no dates, and {column} has several, but not always the order's"
        raise draft.question(cause, WHOLE_DATES)
    return days


def _year_of(column: Column) -> int:
    days = (read_date(date_in(cell), "dmy") for cell in column.sample.cells)
    return max((day.year for day in days if day), default=0)


def _look_for_other_weeks(draft: Draft) -> None:
    """What counts as one day, for lack of whole dates, cannot have two months or two weekdays."""
    date = draft.get("date")
    if date and _year_of(date) >= NO_YEAR:
        return
    days = date.texts if date else [""] * len(draft.table.numbers)
    pattern = f"{_PERIOD}|.*(weekday|dayofweek|dow)" if date else _PERIOD
    for column in draft.spare():
        if re.fullmatch(pattern, column.key):
            pairs = {pair for pair in zip(days, column.texts, strict=True) if pair[1]}
            if len(pairs) > len(set(days)):
                within = f" within one {date}" if date else ""
                cause = f"the times have no whole dates, and {column} varies{within}"
                if not draft.is_open("date_of"):  # the user has settled all about dates
                    draft.doubt(cause, WHOLE_DATES)
                    return
                raise draft.question(cause, WHOLE_DATES)


def _may_be_days(draft: Draft, column: Column) -> bool:
    """Whether there are several dates within the cells, or a few recurring codes like dates."""
    texts = column.sample.texts
    if column.says(PERSONAL) or draft.holds(column) == "clock":
        return False
    if len({date for text in texts for date in _DATE_WITHIN.findall(text)}) > 1:
        return True
    if len({*texts}) < 2 or column not in draft.spare():
        return False
    numbers = np.unique(read_numbers(texts))
    counts_days = 6 < numbers[0] <= 366 and (np.diff(numbers) == 1).all()
    counts_days &= not column.says("hours?|hr|age|id")
    like_dates = counts_days or 2 * sum(bool(_DATE_LIKE.fullmatch(t)) for t in texts) > len(texts)
    recurring = len({*texts}) <= len(texts) / 2
    return draft.holds(column) in ("date", "timestamp") or (like_dates and recurring)


def _guess_owner(draft: Draft, date: Column) -> None:
    """The date goes with its own time, or with the time of like name, or with the earliest."""

    def stem(column: Column) -> str:
        return re.sub(r"[\W_]|date|day|time|ed\b", "", column.name.casefold())

    owner = date
    if draft.holds(date) != "timestamp" or abs(typical_gap(draft, date)) > SAME_VISIT:
        clocks = [draft["time"], *(c for c in draft.spare() if draft.holds(c) == "clock")]
        clocks = [c for c in clocks if c == draft["time"] or _holds_moments(draft, c)]
        gaps = {column: typical_gap(draft, column) for column in clocks}
        near = [column for column in gaps if abs(gaps[column]) <= SAME_VISIT]
        owner = min(near, key=lambda column: (stem(column) != stem(date), gaps[column]))
    if owner != draft["time"]:
        moved = int(np.count_nonzero(days_later(draft["time"], owner, draft.layout)))
        if moved:
            why = f", which moves {count(moved, 'order')} across midnight"
            draft.guess_role("date_of", owner, why)
