"""The first step: from a CSV, TSV or xlsx file or a DataFrame to a table of cells."""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, TypeAlias, TypeGuard

import numpy as np

from ..core.progress import progress_bar
from .notes import Blank, Note, ReadingError
from .table import Column, Table, text_of
from .workbooks import Line, frame_lines, sheet_lines, unpacked_size

if TYPE_CHECKING:
    from pandas import DataFrame

File: TypeAlias = str | PathLike[str] | IO[str] | IO[bytes]
Source: TypeAlias = "File | DataFrame"

MAX_ROWS = 1_000_000
MAX_BYTES = 200_000_000
"""For a file, and for a workbook once unpacked."""
HEADER_WITHIN = 1_000
OTHER_FORMATS = {
    r'\s*(\[\s*)?\{\s*"': "JSON or GeoJSON: save its rows as CSV. For GeoJSON, those are the "
    'DataFrame pandas.json_normalize(json.load(file)["features"])',
    r"(?s).{0,2000}\n(NODE_COORD|EDGE_WEIGHT)_SECTION": "a VRPLIB or TSPLIB file: read it with "
    "the vrplib package, and make an fdp.Instance of its graph and release times",
}


def load_table(
    source: Source,
    is_header: Callable[[list[str]], bool],
    encoding: str | None = None,
    sheet: str | None = None,
) -> Table:
    """Every column under the header. Empty rows are passed over."""
    notes: list[Note] = []
    if is_frame(source):
        name = "the DataFrame"
        _within(name, len(source), MAX_ROWS, "rows")
        ways = {"": frame_lines(source)}
    else:
        name, data = read_file(source)
        if isinstance(data, bytes) and data.startswith(b"PK\x03\x04"):
            _within(name, unpacked_size(name, data), MAX_BYTES, "bytes when unpacked")
            ways = sheet_lines(name, data, sheet)
        else:
            text, notes = (data, []) if isinstance(data, str) else _decode(name, data, encoding)
            ways = _separators(name, text.replace("\ufeff", ""))
    way, header, lines = _find_header(name, ways, is_header)
    separator = way if len(way) == 1 else ""
    if way != separator:
        notes = [Note("file", way)]
    elif sheet is not None:
        notes.append(Note("check", f"{name} is no workbook, so the sheet {sheet!r} is ignored"))

    width = len(header)
    rows = []
    for number, cells in progress_bar(None, "reading", iterable=lines, unit=" rows"):
        if cells.count("") < len(cells) and cells != header:  # joined files repeat their header
            overlong = bool(separator) and any(cells[width:])
            rows.append((*cells[:width], *[""] * (width - len(cells)), overlong, str(number)))
    if not rows:
        raise ValueError(f"{name} has a header, but no orders below it")
    _within(name, len(rows), MAX_ROWS, "rows")
    *cells, too_long, numbers = np.array(rows, dtype=object).T
    columns = [*map(Column, _distinct(header), cells)]
    return Table(name, columns, numbers, too_long.astype(bool), separator, notes)


def is_frame(source: Source) -> "TypeGuard[DataFrame]":
    """Whether it is a DataFrame, told without importing pandas."""
    return hasattr(source, "itertuples")


def read_file(file: File) -> tuple[str, str | bytes]:
    """A file's name and content. An open file is read from its start, if it can go back."""
    if isinstance(file, str | PathLike):
        try:
            with Path(file).expanduser().open("rb") as opened:
                return read_file(opened)
        except OSError as error:
            raise ValueError(f"cannot read {file}: {error.strerror}") from None
    if not hasattr(file, "read"):
        raise ValueError(f"expected a path, an open file or a DataFrame, not {type(file).__name__}")
    name = Path(str(getattr(file, "name", "the file"))).name
    if file.seekable():
        file.seek(0)
    nothing: Any = file.read(0)  # text or bytes
    blocks = iter(lambda: file.read(100_000), nothing)  # a pipe has no size to look at first
    data = nothing.join(islice(blocks, MAX_BYTES // 100_000 + 1))
    _within(name, len(data), MAX_BYTES, "bytes")
    return name, data


def _within(name: str, size: int, limit: int, what: str) -> None:
    if size > limit:
        raise ValueError(f"{name} is past the limit of {limit:,} {what}: split it, say by day")


def _distinct(header: list[str]) -> list[str]:
    """The names, with its position added to each that is empty or repeated."""
    uses = Counter(header)
    return [
        name if name and uses[name] == 1 else f"{name} (column {position})".strip()
        for position, name in enumerate(header, 1)
    ]


def _find_header(
    name: str, ways: dict[str, Iterator[Line]], is_header: Callable[[list[str]], bool]
) -> tuple[str, list[str], Iterator[Line]]:
    """Try each separator or sheet. If no row is known for a header, take the most wordy one."""
    known = []
    others = []
    for way, lines in ways.items():
        head = list(islice(lines, HEADER_WITHIN))
        for n, (_, cells) in enumerate(head):
            names = [*map(text_of, cells)]
            found = way, names, chain(islice(head, n + 1, None), lines)
            if is_header(names):
                known.append(found)
                break
            if any(names):
                others.append(found)
        if known and len(way) == 1:  # a file has one separator, but may have many sheets
            break
    if len(known) > 1:
        cause = "there are orders in " + " and ".join(way for way, _, _ in known)
        raise ReadingError(name, Note("check", cause, {"choose with": {"sheet": Blank("NAME")}}))
    if not known and not others:
        raise ValueError(f"{name} is empty")
    return max(known or others, key=lambda found: _wordiness(found[1]))


def _wordiness(names: list[str]) -> float:
    """Names that begin with a letter count for a header, and numbers count against it."""
    words = sum(name[:1].isalpha() for name in names)
    return words / (1 + sum(name[:1].isdigit() for name in names) / 2)


def _decode(name: str, data: bytes, encoding: str | None) -> tuple[str, list[Note]]:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif not encoding and data[:4].count(0) == 2:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8"), []
    except (UnicodeError, LookupError) as error:
        if encoding:
            raise ValueError(f"{name} cannot be read as {encoding}: {error}") from None
    advice = {"for another encoding, use": {"encoding": Blank("NAME")}}
    note = Note("file", "not UTF-8, so read as Windows-1252", advice)
    return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace"), [note]


def _separators(name: str, text: str) -> dict[str, Iterator[Line]]:
    """The rows as each separator would split them."""
    if re.match(r"[^\r\n]*\0|(?s:.{0,100})\0\0\0", text):
        raise ValueError(f"{name} is neither text nor an xlsx workbook: save it as CSV or xlsx")
    for pattern, advice in OTHER_FORMATS.items():
        if re.match(pattern, text):
            raise ValueError(f"{name} is no table, but {advice}")
    filled = islice(re.finditer(r"\w[^\r\n]*", text), MAX_ROWS + 2)
    _within(name, sum(1 for _ in filled) - 1, MAX_ROWS, "rows")
    lines = re.findall(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text)
    return {separator: _split(lines, separator) for separator in ",;\t|"}


def _split(lines: list[str], separator: str) -> Iterator[Line]:
    """Rows by the rules of CSV. In a line that breaks them, quotation marks are plain text."""
    strip = lru_cache(2**16)(str.strip)  # equal cells share their memory
    done = 0
    while done < len(lines):
        start = done
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        with suppress(csv.Error):
            for cells in reader:
                end = start + reader.line_num
                tabs = lines[done].count("\t"), lines[end - 1].count("\t")
                if separator == "\t" and end > done + 1 and min(tabs) >= len(cells) - 1:
                    break  # TSV needs no quoting, and two stray marks have joined whole rows
                yield done + 1, [*map(strip, cells)]
                done = end
        if done < len(lines):
            yield done + 1, [*map(strip, lines[done].split(separator))]
            done += 1
