"""A table as it was loaded, and the rows and columns of it that are being read."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from functools import cached_property
from itertools import zip_longest
from unicodedata import normalize

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .notes import Advice, Note, Options, ReadingError, some

Cell = str | float | datetime | time | timedelta
"""Text, or what a DataFrame or a workbook has stored. An empty cell is empty text."""
Objects = NDArray[np.object_]
Flags = NDArray[np.bool_]

SAMPLED = 500
"""What a column holds is judged by about this many of its cells, spread over the table."""
NAMED_ROWS = 3
"""How many bad rows a message names."""
_UNITS = {
    "ms": "ms|millis|milliseconds", "seconds": "s|secs?|seconds?", "minutes": "mins?|minutes?",
    "hours": "h|hrs?|hours", "km": "km|kilomet(re|er)s", "m": "m|met(re|er)s", "mi": "mi|miles",
    "degrees": "deg|degrees|°", "utc": "utc|gmt",
}  # fmt: skip


def text_of(cell: object) -> str:
    return str(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


def heading_key(name: str) -> tuple[str, str | None]:
    """A column's name without decoration, and the unit that it states.

    >>> heading_key("Ready Time (min)"), heading_key("x_km")
    (('readytime', 'minutes'), ('x', 'km'))
    """
    name = normalize("NFKC", name).casefold()
    words = re.findall(r"[^\W_]+|°", name)
    for unit, pattern in _UNITS.items():
        if len(words) > 1 and re.fullmatch(pattern, words[-1]):
            return "".join(words[:-1]), unit
    return "".join(re.findall(r"[^\W_]+", re.sub(r"[(\[].*", "", name))), None


class Column:
    """A name and its cells. The name's `key` and `unit` are as `heading_key` gives them."""

    def __init__(self, name: str, cells: Objects) -> None:
        self.name = name
        self.cells = cells
        self.key, self.unit = heading_key(name)
        self.words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold())

    def __str__(self) -> str:
        return repr(self.name[:60])

    @cached_property
    def texts(self) -> Objects:
        return np.array([*map(text_of, self.cells)], dtype=object)

    @cached_property
    def sample(self) -> "Column":
        """Cells from all over the column, of the same rows for every column."""
        step = len(self.cells) // SAMPLED | 1  # odd, in case that two kinds of row take turns
        return Column(self.name, self.cells[::step])

    def says(self, pattern: str) -> bool:
        """Whether a whole word of the name, in lower case, matches this pattern."""
        return any(re.fullmatch(pattern, word) for word in self.words)

    def shown(self) -> str:
        """The name and three of the values."""
        return f"{self} ({some(self.sample.texts, 3)})"


@dataclass(frozen=True)
class Table:
    """Every column under the header, each with a name of its own. No step changes it."""

    source: str
    columns: list[Column]
    numbers: Objects
    """Each row's number, as an editor or a spreadsheet shows it, or its label in a DataFrame."""
    overlong: Flags
    """The rows that have more cells than the header."""
    separator: str
    notes: list[Note]

    def column(self, name: object) -> Column:
        """The one column of this name, to the letter or else but for case and punctuation."""
        matches = [column for column in self.columns if column.name == str(name).strip()]
        matches = matches or [c for c in self.columns if (c.key, c.unit) == heading_key(str(name))]
        if len(matches) != 1:
            names = some((column.name for column in matches or self.columns), 30)
            cause = f"{len(matches) or 'no'} columns named {name!r} among {names}"
            raise ReadingError(self.source, Note("check", cause))
        return matches[0]


class Rows(dict[str, Column]):
    """The column for each role that has one, which is all that the steps after `suggest` see.

    They mark the bad rows here, and leave notes for the user.
    """

    def __init__(self, table: Table, headings: Mapping[str, str | None]) -> None:
        super().__init__({role: table.column(name) for role, name in headings.items() if name})
        self.source = table.source
        self.separator = table.separator
        self.numbers = table.numbers
        self.ok = np.ones(len(table.numbers), dtype=bool)
        self.bad = 0
        self.faults: list[list[str]] = []  # the first few rows of each cause
        self.remedies: dict[str, Options] = {}
        self.notes: list[Note] = []
        self.date_order: str | None = None  # once the dates have shown it
        cause = f"more cells than the header: quote those with a {table.separator!r}"
        self.reject(table.overlong, cause)

    def note(self, topic: str, text: str, advice: Advice | None = None) -> None:
        self.notes.append(Note(topic, text, advice))

    def error(self, text: str, advice: Advice | None = None) -> ReadingError:
        return ReadingError(self.source, Note("check", text, advice))

    def fault(self, i: int, cause: str, column: Column | None = None) -> str:
        """Name the i-th row and, given a column, its cell there."""
        if column:
            cell = text_of(column.cells[i])
            cause = f"{column} holds {cell[:60]!r}, {cause}" if cell else f"{column} is empty"
        return f"row {self.numbers[i]}: {cause}"

    def reject(
        self,
        flags: ArrayLike,
        cause: str | Callable[[int], str],
        column: Column | None = None,
        remedy: Advice | None = None,
    ) -> None:
        """Mark rows as bad. The `cause` may be a function of the row's index."""
        bad = np.flatnonzero(np.array(flags, dtype=bool) & self.ok).tolist()
        if not bad:
            return
        first = bad[:NAMED_ROWS]
        faults = [self.fault(i, cause(i) if callable(cause) else cause, column) for i in first]
        self.faults.append(faults)
        self.remedies.update(remedy or {})
        self.bad += len(bad)
        self.ok[bad] = False
        if not self.ok.any():
            raise self.error(f"{faults[0]}; no other row is any better", remedy)

    def keep(self, chosen: Flags | NDArray[np.intp]) -> None:
        """Narrow or reorder the rows, by flags or by indexes."""
        self.numbers = self.numbers[chosen]
        self.ok = self.ok[chosen]
        self.update({role: Column(old.name, old.cells[chosen]) for role, old in self.items()})

    def named_faults(self) -> str:
        """Three bad rows, of different causes if there are several."""
        named = [fault for turn in zip_longest(*self.faults) for fault in turn if fault]
        return "; ".join(named[:NAMED_ROWS]) + ("; and more" if self.bad > NAMED_ROWS else "")

    def refuse_faults(self) -> None:
        if self.bad:
            raise self.error(self.faults[0][0])
