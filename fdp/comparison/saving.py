"""Write a schedule for a spreadsheet, in which users' text stays text."""

import csv
import io
import re
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.files import StrPath, writing
from ..core.schedule import Schedule
from ..readers.day import Day

if TYPE_CHECKING:
    import pandas as pd

FORMULA = re.compile(r"\s*[=+@-]")
"""How a cell begins that a spreadsheet would run."""


def save_schedule(schedule: Schedule, name: str, path: StrPath, overwrite: bool) -> None:
    """A row for each order, with its own id and clock times if a reader has kept those."""
    form = FORMS.get(Path(path).suffix.lower())
    if form is None:
        raise ValueError(f"{path} must end in {' or '.join(FORMS)}")
    if isinstance(schedule.instance, Day):
        table = schedule.instance.table(schedule)
    else:
        table = schedule.request_table().reset_index()
        table["location"] = table["location"].map(str)
    with writing(path, overwrite=overwrite) as draft:
        draft.write_bytes(form(table.assign(policy=name)))


def as_csv(table: "pd.DataFrame") -> bytes:
    """UTF-8 that Excel recognises. An apostrophe goes before what a spreadsheet would run."""

    def harmless(cell: object) -> object:
        return f"'{cell}" if isinstance(cell, str) and FORMULA.match(cell) else cell

    safe = table.map(harmless).astype(table.dtypes)
    text: str = safe.to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC)
    return text.encode("utf-8-sig")


def as_xlsx(table: "pd.DataFrame") -> bytes:
    """A workbook whose text is stored as text, so that an id such as 007 or =1+1 stays as it is."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("schedule")

    def stored(value: object) -> object:
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", value))
        cell.data_type = "s"
        return cell

    for letter in "ABCDEFGH":
        sheet.column_dimensions[letter].width = 22
    rows = table.astype(object).where(table.notna(), None).to_numpy()
    buffer = io.BytesIO()
    try:
        for row in [table.columns, *rows]:
            sheet.append(list(map(stored, row)))
        book.save(buffer)
    except BaseException:  # left open, openpyxl's own draft would fail again at exit, and loudly
        with suppress(Exception):
            sheet.close()
        raise
    return buffer.getvalue()


FORMS = {".csv": as_csv, ".xlsx": as_xlsx}
