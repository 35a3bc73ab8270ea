"""Dates in other languages, put into English with the names of months and days that Babel has."""

import re
from functools import cache, partial

import numpy as np
from babel import Locale

from .cells import MONTHS, WEEKDAYS
from .table import Column

LANGUAGES = (
    "de fr es it pt nl pl cs sk hu ro hr sl sr bg ru uk el tr sv da nb fi et lt lv ca "
    "ar hi vi id ms zh ja ko"
)
"""Where two fit a column equally well, the earlier one is suggested."""


@cache
def _names(code: str) -> tuple[re.Pattern[str], dict[str, str], dict[str, str]]:
    """A pattern for the words in a language's dates, and the English for its months and days."""
    locale = Locale(code)
    months, days = (
        {
            name.lower().rstrip("."): english.split("|")[number - first]
            for widths in forms.values()
            for width in ("abbreviated", "wide")
            for number, name in widths[width].items()
        }
        for forms, english, first in ((locale.months, MONTHS, 1), (locale.days, WEEKDAYS, 0))
    )
    joining = re.findall(r"'(\w+)\.?'", locale.date_formats["full"].pattern)  # "14 de marzo"
    words = "|".join(map(re.escape, sorted([*months, *days, *joining], key=len, reverse=True)))
    return re.compile(rf"(?<!\w)({words})(?![^\W\d])\.?", re.IGNORECASE), months, days


def in_english(cell: str, code: str) -> str:
    """A date with its month in English, or a weekday that stands alone.

    >>> in_english("mar, 11 de mar de 2025", "es"), in_english("Dienstag", "de")
    ('11 mar 2025', 'tue')
    """
    pattern, months, days = _names(code)
    if not re.search(r"\d", cell):  # MO and MI are likelier to be codes than German weekdays
        return cell if re.fullmatch("[A-Z]{2}", cell) else days.get(cell.lower().rstrip("."), cell)

    def month(word: re.Match[str]) -> str:
        name = word[1].lower()
        return "" if word.start() == 0 and name in days else months.get(name, "")

    return " ".join(pattern.sub(month, cell).strip(" ,").split())


def translated(column: Column, code: str | None) -> Column:
    """A column of dates or times, in English."""
    if code in (None, "en"):
        return column
    english = cache(partial(in_english, code=code))
    cells = [english(cell) if isinstance(cell, str) else cell for cell in column.cells]
    return Column(column.name, np.array(cells, dtype=object))
