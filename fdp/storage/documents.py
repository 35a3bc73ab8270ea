"""A stored file as a whole: its header, its size, and its text."""

import json
import os
from pathlib import Path
from typing import NoReturn

from ..core.files import StrPath, write_file
from ..core.model import Instance
from ..core.schedule import Schedule
from ..core.validator import validate
from .decoding import read_instance, read_schedule
from .encoding import instance_data, schedule_data
from .fields import Fields, Json

FORMAT = "fdp"
VERSION = 1
MAX_BYTES = 100_000_000


def save(thing: Instance | Schedule, path: StrPath, overwrite: bool = False) -> None:
    """Write an instance, or a schedule with its instance, to a JSON file that `load` reads.

    Every time and length is kept exactly. Of the graph's attributes, the file keeps the driving
    times and the coordinates. A schedule's `log` is not kept.

    Parameters
    ----------
    thing : Instance or Schedule
        Its vertices must be strings, numbers, or tuples of them. A schedule must be valid.
    path : str or path
        The file, which appears whole or not at all.
    overwrite : bool, default False
        Whether to replace a file that is there already.

    Raises
    ------
    ValueError
        If the file exists already, `thing` cannot be stored, or it would take over 100 MB.
    OSError
        If the file cannot be written.

    Examples
    --------
    >>> import fdp, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(fdp.line([(0, 3), (1, -2.5)]), f"{folder}/two.json")
    ...     load(f"{folder}/two.json").requests
    [Request(release=0.0, location=3), Request(release=1.0, location=-2.5)]
    """
    document: dict[str, Json] = {"format": FORMAT, "version": VERSION}
    if isinstance(thing, Instance):
        document["instance"] = instance_data(thing)
    elif isinstance(thing, Schedule):
        validate(thing)
        document["instance"] = instance_data(thing.instance)
        document["schedule"] = schedule_data(thing)
    else:
        hint = "; save its .schedule" if hasattr(thing, "schedule") else ""
        raise ValueError(
            f"save takes an Instance or a Schedule first, not {type(thing).__name__}{hint}"
        )
    # Half of a surrogate pair has no UTF-8. Its escape is valid JSON, and reads back the same.
    content = f"{_laid_out(document)}\n".encode("utf-8", "backslashreplace")
    if len(content) > MAX_BYTES:
        raise ValueError(f"{path} would have {len(content):,} bytes; the limit is {MAX_BYTES:,}")
    write_file(_checked_path(path), content, overwrite)


def load(path: StrPath) -> Instance | Schedule:
    """Read a file that `save` wrote, with this release or an earlier one.

    Everything is checked, and a schedule is validated. Nothing in the file is run as code.

    Parameters
    ----------
    path : str or path
        A file of at most 100 MB.

    Returns
    -------
    Instance or Schedule
        Whichever was saved.

    Raises
    ------
    ValueError
        If the file is missing, cut short, too large, not ours, of a newer format, or invalid.

    Examples
    --------
    >>> load("no such file.json")
    Traceback (most recent call last):
    ValueError: cannot load no such file.json: No such file or directory
    """
    file = _checked_path(path)
    try:
        return _read_document(_parsed(_content_of(file)))
    except OSError as error:
        raise ValueError(f"cannot load {path}: {error.strerror}") from error
    except RecursionError:
        raise ValueError(f"cannot load {path}: its lists are nested too deeply") from None
    except ValueError as error:
        raise ValueError(f"cannot load {path}: {error}") from None


def _checked_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must name a file, and not be of type {type(path).__name__}")
    return Path(path)


def _laid_out(value: Json, indent: str = "") -> str:
    """JSON with a line for each field of an object, and for each row of a list."""
    inner = indent + "  "
    if isinstance(value, dict):
        lines = [f'{inner}"{name}": {_laid_out(part, inner)}' for name, part in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], list | dict):
        lines = [inner + _one_line(row) for row in value]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    return _one_line(value)


_one_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def _content_of(file: Path) -> bytes:
    with file.open("rb") as stream:
        is_too_large = os.fstat(stream.fileno()).st_size > MAX_BYTES
        content = b"" if is_too_large else stream.read(MAX_BYTES + 1)  # a pipe states no size
    if is_too_large or len(content) > MAX_BYTES:
        raise ValueError(f"it is larger than the limit of {MAX_BYTES:,} bytes")
    if not content.strip():
        raise ValueError("it is empty")
    return content


def _parsed(content: bytes) -> Json:
    try:
        document: Json = json.loads(
            content, parse_constant=_refuse_constant, object_pairs_hook=_without_repeats
        )
    except (json.JSONDecodeError, UnicodeDecodeError) as error:
        if b'"format"' not in content[:100] and not b'{\n  "format"'.startswith(content):
            raise ValueError(
                "it is not JSON, so fdp.save did not write it. For a table, use fdp.read_orders"
            ) from None
        raise ValueError(f"it is cut short or damaged ({error})") from None
    return document


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(f"it holds {name}, which is no finite number")


def _without_repeats(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
    fields = {}
    for name, value in pairs:
        if name in fields:
            raise ValueError(f"it gives the field {name!r:.40} twice")
        fields[name] = value
    return fields


def _read_document(document: Json) -> Instance | Schedule:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ValueError(f'it is JSON, but fdp.save did not write it: "format" is not "{FORMAT}"')
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise ValueError(f'its "version" must be a whole number from 1, not {version!r:.40}')
    if version > VERSION:
        raise ValueError(
            f"it has format version {version}, which is newer than the {VERSION} that this "
            "release reads: upgrade fdp"
        )
    fields = Fields(document, "the file", ["format", "version", "instance"], ["schedule"])
    instance = read_instance(fields["instance"])
    return read_schedule(fields["schedule"], instance) if "schedule" in fields else instance
