"""The rows of a workbook or a DataFrame. Numbers, times and spans keep their type."""

import io
import re
import warnings
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import islice
from typing import Any
from zipfile import ZipFile

from .table import Cell

Line = tuple[object, list[Cell]]
"""A row's number, as an editor or a spreadsheet shows it, and its cells."""

BATCH = 100
UNCOMPUTED = "a formula with no stored value (save in a spreadsheet)"
_FORMULA = re.compile(
    rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f\b[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v>(0?)</v>)?</c>'
)


@contextmanager
def _readable(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            yield
    except Exception as error:  # a damaged workbook can fail in any of openpyxl's parsers
        raise ValueError(f"{name} is no readable xlsx workbook ({error})") from None


def unpacked_size(name: str, data: bytes) -> int:
    with _readable(name):
        return sum(part.file_size for part in ZipFile(io.BytesIO(data)).infolist())


def sheet_lines(name: str, data: bytes, sheet: str | None) -> dict[str, Iterator[Line]]:
    """Each sheet's rows. A cell that is merged over several rows is in each of them."""
    from openpyxl import load_workbook

    def rows(page: Any) -> Iterator[Line]:
        page.reset_dimensions()  # some programs state them wrongly
        with _readable(name):
            merged, uncomputed = _special_cells(page._get_source().read(), never_computed)
        numbered = enumerate(page.values, 1)
        above: dict[int, Cell] = {}
        while True:
            with _readable(name):
                batch = list(islice(numbered, BATCH))
            if not batch:
                return
            for number, values in batch:
                cells = dict(enumerate(map(_cell, values))) | uncomputed.get(number, {})
                if any(cell != "" for cell in cells.values()):
                    cells |= {c: above.get(c, "") for c in merged.get(number, ())}
                    above = cells
                yield number, [cells.get(c, "") for c in range(max(cells, default=-1) + 1)]

    with _readable(name):
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        never_computed = b'fullCalcOnLoad="1"' in ZipFile(io.BytesIO(data)).read("xl/workbook.xml")
    if sheet not in (None, *book.sheetnames):
        raise ValueError(f"{name} has no sheet {sheet!r}, only {str(book.sheetnames)[1:-1]}")
    return {f"sheet {p.title!r}": rows(p) for p in book.worksheets if sheet in (None, p.title)}


def _special_cells(
    xml: bytes, never_computed: bool
) -> tuple[dict[int, list[int]], dict[int, dict[int, Cell]]]:
    """By row, the cells that continue the one above, and the formulas that were never worked out.

    openpyxl tells of neither when it streams a sheet. For a formula it stores no value, whereas
    XlsxWriter stores 0 and asks for the workbook to be computed when it is opened.
    """
    from openpyxl.utils import coordinate_to_tuple, range_boundaries

    merged = defaultdict(list)
    for cells in re.findall(rb'mergeCell ref="([A-Z]+\d{1,7}:[A-Z]+\d{1,7})"', xml):
        column, top, _, bottom = range_boundaries(cells.decode())
        for row in range(top + 1, bottom + 1):
            merged[row].append(column - 1)
    uncomputed: dict[int, dict[int, Cell]] = defaultdict(dict)
    for cell, zero in _FORMULA.findall(xml):
        if never_computed or not zero:
            row, column = coordinate_to_tuple(cell.decode())
            uncomputed[row][column - 1] = UNCOMPUTED
    return merged, uncomputed


def frame_lines(frame: Any) -> Iterator[Line]:
    """A DataFrame's names and rows. An index that has a name counts as a column."""
    labels = frame.index
    if any(labels.names) and not set(labels.names) & set(frame.columns):
        frame = frame.reset_index()
    yield "of names", [*map(_cell, frame.columns)]
    values = frame.astype(object).where(frame.notna(), None).itertuples(index=False, name=None)
    for label, row in zip(labels, values, strict=True):
        yield label, [*map(_cell, row)]


def _cell(value: object) -> Cell:
    if isinstance(value, float | datetime | time | timedelta):
        return value
    if type(value) is int and abs(value) < 10**18:
        return value
    if isinstance(value, date):
        return datetime.combine(value, time())
    if isinstance(value, Decimal):
        return float(value)
    return "" if value is None else str(value).strip()
