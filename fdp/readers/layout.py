"""The layout of a table of orders: which column plays which role, and how its cells are meant."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from datetime import tzinfo
from functools import cached_property
from typing import Any

import numpy as np

from ..core.tolerance import Floats
from .cells import read_stamp, read_zone
from .languages import LANGUAGES
from .notes import Options, joined, some
from .table import heading_key

ROLES = {
    "time": "the time when an order is ready",
    "date": "the order's date",
    "zone": "the order's time zone",
    "lat": "the customer's latitude",
    "lon": "the customer's longitude",
    "x": "the customer's x",
    "y": "the customer's y",
    "vertex": "the customer's place in a map or matrix",
    "id": "the order's number",
    "restaurant": "the restaurant's name",
    "placed": "the time when an order was placed",
    "delivered": "the delivery's time or duration",
    "date_of": "the time that the date belongs to",
    "pickup_lat": "the kitchen's latitude or x",
    "pickup_lon": "the kitchen's longitude or y",
}
"""What a column can be for."""
PLACES = [("lat", "lon"), ("x", "y"), ("vertex",)]

_AT = "(at|on|time|timestamp|datetime|dateandtime)"
_PLACED = f"(order|time)?(ordered|placed|placement|created|received){_AT}?|order{_AT}|timeoforder"
_TO = "(customer|client|delivery|deliverylocation|dropoff|drop|dest|destination|shipping|to)"
_FROM = "(pickup|restaurant|store|venue|shop|kitchen|merchant|vendor|sender|origin)(location)?"
_LAT = "lat|latitude?|breitengrad|breite"
_LON = "lon|lng|long|longitude?|längengrad|länge"


def _coordinate(axis: str) -> list[str]:
    plain = f"(order|location|geo|gps|pos|coord)?({axis})(coord)?"
    return [f"{_TO}({axis})|({axis}){_TO}", plain, f"(user|recipient|receiver|consumer)({axis})"]


NAMES = {
    "time": [
        f"(order|food|time)?(ready|released?|prepared){_AT}?",
        _PLACED,
        "(local|clock)?(time|timestamp|datetime)|dateandtime|timeofday|clock|t|when|minutes?"
        "|(uhr|bestell)?zeit|heure|hora",
    ],
    "date": ["(ready|release)date", "(order)?date|datum|fecha", "day"],
    "zone": ["timezone|tz|utcoffset"],
    "lat": _coordinate(_LAT),
    "lon": _coordinate(_LON),
    "x": _coordinate("x|easting"),
    "y": _coordinate("y|northing"),
    "vertex": [f"{_TO}?(vertex|node|osmnode|osm)(id)?", "location|destination"],
    "id": ["order(id|no|nr|number|ref)", "order", "id|ref|reference", "deliveryid", "(job|task)id"],
    "restaurant": ["(restaurant|store)(id)?", "(restaurant|store)name"],
    "placed": [_PLACED],
    "delivered": [
        f"(order|time)?delivered{_AT}?",
        f"actual(delivery|dropoff){_AT}",
        f"(delivery|dropoff){_AT}",
    ],
    "pickup_lat": [f"{_FROM}({_LAT}|x)"],
}
"""Each role's usual names, likeliest first, without case, spaces, punctuation or units."""

MINUTES_IN = {"ms": 1 / 60_000, "seconds": 1 / 60, "minutes": 1, "hours": 60, "days": 1440}
KM_IN = {"km": 1.0, "m": 0.001, "mi": 1.609344}
CHOICES = {
    "date_order": ["dmy", "mdy"],
    "time_unit": [*MINUTES_IN, "clock"],
    "delivered_as": ["time", "duration", *MINUTES_IN],
    "language": ["en", *LANGUAGES.split()],
    "unit": [*KM_IN, "degrees"],
    "decimal": [".", ","],
    "matrix_unit": [*MINUTES_IN, *KM_IN],
}
NO_ZONE = "is no time zone such as +02:00 or Europe/Helsinki"


@dataclass(frozen=True)
class Layout:
    """The keywords of `read_orders` that say how to read the table. None leaves one open.

    In `columns`, a role that is absent is open, and one that is None has no column.
    """

    columns: Mapping[str, str | None]
    depot: Any = None
    restaurant: str | None = None
    kitchen_radius: float | None = None
    max_km: float = 100
    skip_bad_rows: bool = False
    date_order: str | None = None
    timezone: str | None = None
    time_unit: str | None = None
    day_starts: str | None = None
    language: str | None = None
    delivered_as: str | None = None
    unit: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    weight: str | None = None
    matrix_unit: str | None = None

    def __post_init__(self) -> None:
        if not (isinstance(self.columns, Mapping) and self.columns.keys() <= ROLES.keys()):
            roles = ", ".join(ROLES)
            raise ValueError(f"columns can be named for the roles {roles}, not {self.columns!r}")
        for name, choices in CHOICES.items():
            value = getattr(self, name)
            if value not in (None, *choices):
                raise ValueError(f"{name} must be one of {some(choices, 40)}, not {value!r}")
        for name in "timezone", "encoding", "sheet", "weight":
            if not isinstance(getattr(self, name), str | None):
                raise ValueError(f"{name} must be text, not {getattr(self, name)!r}")
        if self.timezone and not self.zone:
            raise ValueError(f"{self.timezone!r} {NO_ZONE}")
        if self.day_starts is not None and not 0 <= self.first_minute < 1440:
            raise ValueError(f"a day starts at a time such as 05:00, not {self.day_starts!r}")

    @property
    def first_minute(self) -> float:
        """`day_starts` as minutes past midnight."""
        return read_stamp(str(self.day_starts or "0:00")).clock

    @cached_property
    def zone(self) -> tzinfo | None:
        """`timezone` as a zone."""
        return read_zone(self.timezone, region=True) if self.timezone else None

    @property
    def home(self) -> Floats | None:
        """The depot's two coordinates, if that is what it is."""
        try:
            a, b = map(float, self.depot.split(",") if isinstance(self.depot, str) else self.depot)
        except (TypeError, ValueError):
            return None
        return np.array([a, b]) if np.isfinite(a + b) else None

    def but(self, options: Options) -> "Layout":
        """The layout with these keywords on top."""
        return replace(self, **joined({"columns": self.columns}, options))

    def keywords(self) -> dict[str, Any]:
        """All that differs from the defaults, but for the depot."""
        values = {f.name: getattr(self, f.name) for f in fields(self) if f.name != "depot"}
        return {name: v for name, v in values.items() if v != getattr(Layout, name, None)}

    def is_header(self, names: list[str]) -> bool:
        """Whether these names include one for a time and those for a place."""
        if len(names) < 2 or not any(name[:1].isalpha() for name in names):
            return False
        keys = [heading_key(name)[0] for name in names]

        def has(role: str) -> bool:
            if self.columns.get(role) is not None:
                return heading_key(str(self.columns[role]))[0] in keys
            return any(re.fullmatch("|".join(NAMES[role]), key) for key in keys)

        return (has("time") or has("date")) and any(all(map(has, place)) for place in PLACES)
