"""Take values out of parsed JSON, and say where one is not what it should be."""

import math
from collections.abc import Sequence
from typing import TypeAlias

from ..core.checks import number
from ..core.metrics import Vertex

Json: TypeAlias = "dict[str, Json] | Sequence[Json] | str | float | None"


class Fields(dict[str, Json]):
    """A JSON object with all the `required` fields, and no unknown one that would go unread."""

    def __init__(
        self, value: Json, where: str, required: Sequence[str], optional: Sequence[str] = ()
    ) -> None:
        if not isinstance(value, dict):
            raise ValueError(f"{where} must be an object with fields, not {value!r:.40}")
        for name in value:
            if name not in required and name not in optional:
                raise ValueError(f"{where} has the unknown field {name!r:.40}")
        for name in required:
            if name not in value:
                raise ValueError(f"{where} lacks the field {name!r}")
        super().__init__(value)


def as_list(value: Json, where: str) -> list[Json]:
    if not isinstance(value, list):
        raise ValueError(f"{where} must be a list, not {value!r:.40}")
    return value


def as_rows(value: Json, where: str, columns: Sequence[str]) -> list[list[Json]]:
    """A list of lists, each with a value for each of the `columns`."""
    rows = []
    for n, row in enumerate(as_list(value, where)):
        if not isinstance(row, list) or len(row) != len(columns):
            raise ValueError(f"row {n} of {where} must be [{', '.join(columns)}], not {row!r:.40}")
        rows.append(row)
    return rows


def as_number(value: Json, where: str) -> float:
    if type(value) not in (int, float):
        raise ValueError(f"{where} must be a number, not {value!r:.40}")
    return number(value, where, signed=True)


def as_numbers(value: Json, where: str) -> list[float]:
    return [as_number(item, f"each of {where}") for item in as_list(value, where)]


def as_whole(value: Json, where: str) -> int:
    if type(value) is not int:
        raise ValueError(f"{where} must be a whole number, not {value!r:.40}")
    return value


def as_flag(value: Json, where: str) -> bool:
    if not isinstance(value, bool):
        raise ValueError(f"{where} must be true or false, not {value!r:.40}")
    return value


def as_text(value: Json, where: str) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{where} must be text, not {value!r:.40}")
    return value


def as_vertex(value: Json) -> Vertex:
    """A list stands for a tuple."""
    if isinstance(value, list):
        return tuple(None if part is None else as_vertex(part) for part in value)
    if isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    raise ValueError(f"a vertex must be text, a number or a list of them, not {value!r:.40}")
