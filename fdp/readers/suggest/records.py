"""Which columns say what else is known of an order: its number, its placing and its delivery."""

import re
from collections import Counter

import numpy as np

from ..cells import read_numbers, read_stamp
from ..layout import MINUTES_IN
from ..notes import Blank, naming
from ..table import Column
from ..times import read_waits, utc_and_local
from .contents import TIMES
from .draft import Draft
from .times import SAME_VISIT, gaps_to, longest_span, on_quarter_hours, typical_gap
from .words import DEADLINE, DURATION, ELSEWHERE, ENDED, NOT_ID, ORDER_ID, PLACED, STARTED, WAIT

LONGEST_TYPICAL = 360
"""A column is not the delivery if its median is more minutes than this after the order's time."""
MOST_STAGES = 12
"""A column with more distinct words than this is no order's status."""


def suggest_id(draft: Draft) -> None:
    """By a usual name; or, where rows share their time and place, by codes that go with those."""
    if not draft.is_open("id"):
        return
    usual = draft.usual("id")
    roles = "time", "date", "lat", "lon", "x", "y", "vertex"
    keys = [draft[role].texts for role in roles if role in draft]
    if not usual or "" in usual[0].texts or _may_number_items(usual[0]):
        visits = [*zip(*keys, strict=True)]
        if len(set(visits)) < len(visits) and _guess_id(draft, visits):
            return
    if len(usual) > 1:
        draft.guess_role("id", usual[0])
    draft.settle_by_name("id")
    if not usual:
        _look_for_events(draft)


def _look_for_events(draft: Draft) -> None:
    """In a log of events a code recurs at one place, and never twice at the same stage."""
    spare = [column for column in draft.spare() if not draft.holds(column)]
    few = [column for column in spare if 1 < len({*column.sample.texts}) <= MOST_STAGES]
    stages = [c for c in few if all(text[:1].isalpha() for text in c.sample.texts)]
    places = [draft[role].texts for role in ("lat", "lon", "x", "y", "vertex") if role in draft]
    for stage in stages:
        commonest = max(Counter(stage.texts).values())
        for code in spare:
            if code.says(NOT_ID) or not 2 < len({*code.texts}) == commonest:
                continue
            once_a_stage = len({*zip(code.texts, stage.texts, strict=True)}) == len(code.texts)
            at_one_place = len({*zip(code.texts, *places, strict=True)}) == commonest
            if once_a_stage and at_one_place:
                cause = f"each {code} has a row for each {stage.shown()}"
                draft.doubt(f"every row counts as an order, but {cause}: keep one row an order")
                return


def _may_number_items(column: Column) -> bool:
    return not column.says(ORDER_ID) and len({*column.texts}) == len(column.texts)


def _guess_id(draft: Draft, visits: list[tuple[str, ...]]) -> bool:
    spare = [column for column in draft.spare() if not column.says(NOT_ID)]
    codes = [c for c in spare if all(re.fullmatch(r"[^\s.,:]+", t) for t in c.sample.texts)]
    one_to_a_row = [column for column in codes if len({*column.texts}) == len(visits)]
    for column in codes:
        numbered = all(re.search(r"\d", text) for text in column.sample.texts)
        named = column.says(ORDER_ID) or column.texts[0].startswith("#")
        if named and column in one_to_a_row:
            return False
        one_to_a_visit = len({*column.texts}) == len({*zip(column.texts, visits, strict=True)})
        unrivalled = named or not one_to_a_row
        if numbered and one_to_a_visit and unrivalled:
            draft.guess_role("id", column, ", so rows that share it are one order's items")
            return True
    if spare and not draft.usual("id"):
        advice = {"if they are one order's items, name its number, as in": naming(id=Blank("NAME"))}
        draft.doubt("some rows share their time and place, and count as several orders", advice)
    return False


def suggest_placed(draft: Draft) -> None:
    """An earlier time whose name speaks of ordering."""

    def comes_first(column: Column) -> bool:
        leads = -gaps_to(draft, column)
        return bool(((leads > 0) & (leads < LONGEST_TYPICAL)).sum() > (leads < 0).sum())

    if "placed" in draft and not comes_first(draft["placed"]):
        raise draft.question(f"{draft['placed']} does not come before {draft['time']}")
    if not draft.is_open("placed"):
        return
    usual = draft.usual("placed")
    named = [c for c in draft.spare() if c.says(PLACED) and (draft.holds(c) or c.says("time|at"))]
    column = next(filter(comes_first, usual + named), None)
    if column in usual:
        draft.settle(naming(placed=column.name))
    elif column:
        draft.guess_role("placed", column)


def suggest_delivered(draft: Draft) -> None:
    """A later time whose name speaks of delivery, or else a duration that is named as a wait."""
    if "delivered" in draft:
        column = draft["delivered"]
        form = draft.given.delivered_as or _form_of(draft, column)
        if not _gives_waits(draft, column, form):
            cause = f"{column} holds neither durations nor times after {draft['time']}"
            if form == "duration":
                raise draft.question(f"{cause}: write 22 minutes and 10 seconds as 00:22:10")
            advice = {"if only one of the two states a zone, use": {"timezone": Blank("NAME")}}
            raise draft.question(cause, advice)
        if form in MINUTES_IN and form not in (column.unit, draft.given.delivered_as):
            draft.guess(f"{column.shown()} is taken to count {form}", {"delivered_as": form})
        draft.settle({"delivered_as": form})
    if draft.is_open("delivered"):
        _find_delivered(draft)


def _find_delivered(draft: Draft) -> None:
    usual = draft.usual("delivered")
    spare = [c for c in draft.spare() if not c.says(f"{DEADLINE}|{STARTED}|{ELSEWHERE}")]
    named = [column for column in spare if column.says(f"{ENDED}|{DURATION}")]
    forms = {column: draft.given.delivered_as or _form_of(draft, column) for column in named}

    def rank(column: Column) -> tuple[bool, bool, bool, float]:
        """Times go before durations. Of a delivery's stages the last, unless a name tells."""
        untold = not column.says("delivered|actual" if column in usual else "delivered")
        last = -typical_gap(draft, column)
        return forms[column] != "time", _may_be_promised(draft, column), untold, last

    for column in sorted(named, key=rank):
        form = forms[column]
        is_span = form == "duration" or column.says(rf"{DURATION}|\w*time")
        is_wait = is_span and all(re.fullmatch(WAIT, word) for word in column.words)
        is_end = form == "time" and (draft.holds(column) or column in usual or column.says("at"))
        is_flag = {*column.sample.texts} <= {"0", "1", ""}
        if not (is_wait or is_end) or is_flag or not _gives_waits(draft, column, form):
            continue
        if is_end and column not in usual and _precedes_pickup(draft, column):
            continue
        why = _assumed(draft, column, form, [c for c in named if forms[c] == "time"])
        if column in usual and not why and not _may_be_promised(draft, column):
            draft.settle(naming(delivered=column.name) | {"delivered_as": form})
        else:
            draft.guess_role("delivered", column, why, delivered_as=form)
        return
    moments = [column for column in spare if draft.holds(column) in TIMES]
    unclear = [c for c in moments if c in named and np.isnan(gaps_to(draft, c)).all()]
    later = [column for column in moments if typical_gap(draft, column) > 0] + unclear
    if later:
        advice = {f"if {c} is the delivery, use": naming(delivered=c.name) for c in later}
        draft.doubt("not known", advice, topic="what happened")


def _assumed(draft: Draft, column: Column, form: str, ends: list[Column]) -> str:
    """What else it takes for a column to be the delivery, as the end of a sentence; or nothing."""
    time = draft["time"]
    if form != "time":
        return f", in {form} from {time}" if form in MINUTES_IN else f", counted from {time}"
    if (time.unit == "utc") != (column.unit == "utc") and not utc_and_local(time, column):
        return f", in the zone of {time} if it states none"
    gaps = gaps_to(draft, column)
    rivals = [c for c in ends if draft.holds(c) in TIMES and typical_gap(draft, c) > 0]
    rivals = [c for c in rivals if (abs(gaps_to(draft, c) - gaps) > 0).any()]
    if rivals and not column.says("delivered|actual"):
        return f", rather than {rivals[0]}"
    return ""


def _precedes_pickup(draft: Draft, column: Column) -> bool:
    """An arrival before the order has left is the courier's at the kitchen."""
    leaving = [c for c in draft.spare() if c.says(r"pick\w*|left|depart\w*") and draft.holds(c)]
    gap = typical_gap(draft, column)
    return any(gap < typical_gap(draft, c) for c in leaving if not c.says(DEADLINE))


def _may_be_promised(draft: Draft, column: Column) -> bool:
    """Promises lie a fixed time after the orders, or on quarters of an hour, unlike the orders."""
    if column.says("delivered|actual"):
        return False
    gaps = gaps_to(draft, column)
    known = gaps[~np.isnan(gaps)]
    if len(known) > 2 and np.ptp(known) < 1:
        return True
    return on_quarter_hours(column) and not on_quarter_hours(draft["time"])


def _form_of(draft: Draft, column: Column) -> str:
    """Whether a column has times, durations such as 00:25:00, or numbers of some unit."""
    gaps = gaps_to(draft, column)
    if draft.holds(column) == "clock":
        soon_after = ((gaps >= 0) & (gaps < SAME_VISIT)).mean() >= 0.5
        spans = any(read_stamp(cell).elapsed for cell in column.sample.cells)
        brief = longest_span(column) < SAME_VISIT and (spans or not soon_after)
        return "duration" if brief or column.says(DURATION) else "time"
    later = (gaps >= 0).sum() > 9 * (gaps < 0).sum()
    if draft.holds(column) or (later and not column.says("taken|duration|elapsed")):
        return "time"
    if column.unit in MINUTES_IN:
        return column.unit
    large = read_numbers(column.sample.cells) >= LONGEST_TYPICAL
    return "seconds" if large.mean() >= 0.5 else "minutes"


def _gives_waits(draft: Draft, column: Column, form: str) -> bool:
    layout = draft.layout.but({"delivered_as": form})
    waits = read_waits(draft["time"].sample, column.sample, layout)
    usable = waits[~np.isnan(waits)]
    negative = (gaps_to(draft, column) < 0).sum() if form == "time" else 0
    return bool(len(usable) > negative and 0 < np.median(usable) < LONGEST_TYPICAL)
