"""Write a table for a spreadsheet, in which users' text stays text."""

import csv
import io
import os
import re
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


def check_target(path: Path, kinds: Collection[str], overwrite: bool, inputs: list[Path]) -> None:
    """Raise now whatever would stop this file from being written later."""
    if path.suffix.lower() not in kinds:
        raise ValueError(f"{path} must end in {' or '.join(kinds)}")
    if path.is_dir():
        raise ValueError(f"{path} is a folder")
    if not path.parent.is_dir():
        raise ValueError(f"cannot write {path}: there is no folder {path.parent}")
    if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
        raise ValueError(f"{path} is an input: save under another name")
    if os.path.lexists(path) and not overwrite:
        raise ValueError(f"{path} exists already: choose another name, or pass --overwrite")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise ValueError(f"cannot write {path}: permission denied")


def write(path: Path, data: bytes, overwrite: bool) -> None:
    with path.open("wb" if overwrite else "xb") as file:
        file.write(data)


def as_csv(table: "pd.DataFrame") -> bytes:
    """UTF-8 that Excel recognises. An apostrophe goes before what a spreadsheet would run."""
    safe = table.map(lambda c: f"'{c}" if isinstance(c, str) and re.match(r"\s*[=+@-]", c) else c)
    text: str = safe.astype(table.dtypes).to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC)
    return text.encode("utf-8-sig")


def as_xlsx(table: "pd.DataFrame") -> bytes:
    """A workbook whose text is stored as text, so that an id such as 007 or =1+1 stays as it is."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    book, buffer = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet("schedule")

    def stored(value: object) -> object:
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", value))
        cell.data_type = "s"
        return cell

    for letter in "ABCDEFGH":
        sheet.column_dimensions[letter].width = 22
    for row in [table.columns, *table.astype(object).where(table.notna(), None).to_numpy()]:
        sheet.append(list(map(stored, row)))
    book.save(buffer)
    return buffer.getvalue()
