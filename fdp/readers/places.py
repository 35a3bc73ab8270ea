"""From cells to coordinates, and from those to distances."""

import re
from dataclasses import dataclass

import numpy as np

from .._moved import on_demand
from ..core.metrics.points import EARTH_RADIUS_KM
from ..core.tolerance import Floats
from .cells import read_numbers
from .layout import KM_IN, Layout
from .notes import Blank, Note, ReadingError
from .table import Column, Rows

__getattr__ = on_demand(__name__)  # released names that are now in streets.py

NEAR_DEGREES = 0.5
"""Coordinates in a doubtful form or order are right if they lie this near to a known place."""
SCALES = (10**6, 10**7, 10**5)
"""What programs multiply degrees by, to store them as whole numbers."""
TWO_NUMBERS = re.compile(
    r"(?:SRID=\d+;)?POINT ?\((\S+) (\S+)\)|[(\[]? ?(-?\d+\.\d+)[,; ] *(-?\d+\.\d+) ?[)\]]?"
)


@dataclass
class Points:
    """The depot, then each customer, as x and y in `unit`. Degrees are longitude and latitude."""

    xy: Floats
    unit: str

    @classmethod
    def around(cls, origin: Floats, others: Floats, layout: Layout) -> "Points":
        """From coordinates in the table's order, where the latitude comes first."""
        both = np.vstack([origin, others])
        if layout.columns.get("lat"):
            return cls(both[:, ::-1], "degrees")
        return cls(both, layout.unit or "km")

    def in_km(self) -> Floats:
        """Coordinates whose straight distances are kilometres; for degrees, through the globe."""
        if self.unit != "degrees":
            return self.xy * KM_IN[self.unit]
        lon, lat = np.radians(self.xy).T
        sphere: Floats = np.c_[np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
        return sphere * EARTH_RADIUS_KM

    def reach(self) -> Floats:
        """How many kilometres each customer is from the depot."""
        km = self.in_km()
        way: Floats = np.linalg.norm(km[1:] - km[0], axis=1)
        if self.unit == "degrees":
            way = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(way / 2 / EARTH_RADIUS_KM, 1))
        return way


def axes_of(layout: Layout) -> tuple[str, str]:
    """The roles of the customers' coordinates."""
    return ("x", "y") if layout.columns.get("x") else ("lat", "lon")


def coordinates(first: Column, second: Column, layout: Layout) -> tuple[Floats, str]:
    """Each row's two numbers or NaN, and in words what was done if they are in an unusual form."""
    if first.name == second.name:
        return _from_one_cell(first, layout)
    # Degrees have no thousands, unless they are stored as whole numbers.
    plain = not layout.columns.get("x") and np.isfinite(read_numbers(first.sample.cells)).any()
    decimal = None if plain else layout.decimal
    xy = np.c_[read_numbers(first.cells, decimal), read_numbers(second.cells, decimal)]
    known = xy[~np.isnan(xy).any(axis=1)]
    if layout.columns.get("x") or not len(known) or (known % 1).any():
        return xy, ""
    middle = np.median(known, axis=0)
    on_globe = [s for s in SCALES if (abs(middle) <= (90 * s, 180 * s)).all()]
    scales = [s for s in on_globe if s / 100 < abs(middle).max()]
    if not scales:
        return xy, ""
    home = layout.home
    scale = min(scales, key=lambda s: 0 if home is None else abs(middle / s - home).sum())
    return xy / scale, f", stored as degrees times {scale:,}"


def _from_one_cell(column: Column, layout: Layout) -> tuple[Floats, str]:
    """The latitude is first, except in WKT and GeoJSON, unless the numbers or the depot tell."""
    matches = [TWO_NUMBERS.fullmatch(text) for text in column.texts]
    halves = [(m[1] or m[3], m[2] or m[4]) if m else ("", "") for m in matches]
    xy = read_numbers(np.array(halves, dtype=object).ravel()).reshape(-1, 2)
    if layout.columns.get("x") or np.isnan(xy).any(axis=1).all():
        return xy, ""
    middle = np.nanmedian(xy, axis=0)
    turned = next(filter(None, matches))[0][0] in "PS[" or abs(middle[0]) > 90
    if layout.home is not None:
        straight, other = (abs(way - layout.home).max() for way in (middle, middle[::-1]))
        if min(straight, other) < NEAR_DEGREES < max(straight, other):
            turned = other < straight
    return (xy[:, ::-1], ", the longitude first") if turned else (xy, "")


def ask_for_depot(layout: Layout) -> Note:
    given = "is missing" if layout.depot is None else f"cannot be {layout.depot!r}"
    place = tuple(Blank(axis.upper()) for axis in axes_of(layout))
    return Note("check", f"the restaurant's place {given}", {"use": {"depot": place}})


def read_points(rows: Rows, layout: Layout) -> Points:
    """The depot and each row's customer. A row whose place is not plausible is a bad one."""
    if layout.home is None:
        raise ReadingError(rows.source, ask_for_depot(layout))
    columns = [rows[axis] for axis in axes_of(layout)]
    xy, form = coordinates(columns[0], columns[1], layout)
    for column, values in zip(columns, xy.T, strict=True):
        rows.reject(np.isnan(values), "which is not a number", column)
    points = Points.around(layout.home, np.nan_to_num(xy), layout)
    if points.unit == "degrees":
        wrong = (abs(points.xy[:, 0]) > 180) | (abs(points.xy[:, 1]) > 90)
        cause = "has a latitude past 90 or a longitude past 180"
        if wrong[0]:
            raise rows.error(f"the depot {cause}")
        rows.reject(wrong[1:], f"the customer {cause}")
    _reject_far(rows, points, layout.max_km)
    reach = points.reach()[rows.ok]
    kind = "latitude and longitude" if "lat" in rows else f"x and y in {points.unit}"
    rows.note("places", f"{kind}{form}, {reach.min():.1f} to {reach.max():.1f} km from the depot")
    return points


def _reject_far(rows: Rows, points: Points, max_km: float) -> None:
    """Customers beyond the limit, each with the likeliest reason."""
    reach = points.reach()
    if_swapped = Points(np.vstack([points.xy[0, ::-1], points.xy[1:]]), points.unit).reach()

    def cause(i: int) -> str:
        text = f"the customer is {reach[i]:,.0f} km from the depot"
        if not points.xy[i + 1].any():
            return f"{text}, at 0,0, which is how a missing place is often saved"
        if if_swapped[i] <= max_km:
            return f"{text}: the two coordinates may be swapped, here or in the depot"
        return f"{text}, and none is near: check the depot" if reach.min() > max_km else text

    rows.reject(reach > max_km, cause, remedy={"if that is right, raise": {"max_km": Blank("KM")}})
