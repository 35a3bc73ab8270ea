"""What a column holds, going by a sample of its cells."""

import re
from collections import Counter
from functools import cache
from math import isnan

from ..cells import FIRST_YEAR, read_date, read_stamp
from ..languages import in_english
from ..table import Cell, Column, text_of

TIMES = "clock", "timestamp", "unix"
MISSING = "", "-", "nan", "nat", "na", "n/a", "null", "none"
DAY = r"date|(week)?day|dow|dt|ds|(wochen|liefer)?tag|datum|jour|d[ií]a|fecha|giorno|dag"
"""Words in a name that let a bare number or a short word be a day."""


def holds(column: Column) -> str:
    """One of `TIMES`, or "date", if most of a column's cells are that; or else nothing."""
    dated = column.says(DAY) and not column.says("is|due")  # is_weekday, or Solomon's DUE DATE
    filled = [cell for cell in column.sample.cells if text_of(cell).lower() not in MISSING]
    kinds = Counter(kind_of(cell, dated) for cell in filled)
    if "timestamp" in kinds:  # then the others are at midnight
        kinds["timestamp"] += kinds.pop("date", 0)
    return next((kind for kind, n in kinds.items() if 2 * n > kinds.total()), "")


def kind_of(cell: Cell, dated: bool = False) -> str:
    """What `holds` says, for one cell. If `dated`, a bare number may be a day's."""
    text = text_of(cell)
    if re.fullmatch(r"1\d{9}(\d{3})?(\.\d+)?", text):
        return "unix"
    stamp = read_stamp("" if re.fullmatch(r"[\d.,]+", text) else cell)
    if not (stamp.date or isnan(stamp.clock)):
        return "clock"
    text = stamp.date or text[:80]
    day = read_date(text, "dmy") or read_date(text, "mdy")
    if not day:
        return ""
    if stamp.clock > 0:
        return "timestamp"
    whole = day.year >= FIRST_YEAR and not re.fullmatch(r"\d{5}|\d\.\d+\.\d\d?", text)
    likely = whole or re.search("[a-z]", text) or (dated and not re.fullmatch(r"\d+\.\d+", text))
    return "date" if likely else ""


def languages_of(column: Column, codes: list[str], dated: bool) -> list[str]:
    """The languages in which most of a column is dates, if they fit it better than English.

    Unless it is `dated`, a few short words are no weekdays: Gio and Dom may be couriers.
    """
    texts = Counter(cell[:80] for cell in column.sample.cells if cell and isinstance(cell, str))
    wordy = [text for text in texts if re.search("[a-zA-Z]{2}", text) or not text.isascii()]
    is_date = cache(kind_of)

    def are_most(some: list[str]) -> bool:
        return 2 * sum(texts[text] for text in some) > texts.total()

    def dates_in(code: str, among: list[str]) -> list[str]:
        return [text for text in among if is_date(in_english(text, code))]

    if not are_most(wordy) or all(map(is_date, wordy)):
        return []
    dates = {code: dates_in(code, wordy) for code in codes if dates_in(code, wordy[:5])}
    found = max(dates.values(), key=len, default=[])
    needed = 3 if all(len(text) <= 4 for text in found) else 2
    too_few = len(found) < needed and all(text.isalpha() for text in found) and not dated
    if not are_most(found) or too_few or all(map(is_date, found)):
        return []
    return [code for code in dates if len(dates[code]) == len(found)]
