"""Which columns hold places, and whose: the customers' or the kitchens'."""

import re
from itertools import pairwise

import networkx as nx
import numpy as np

from ...core.tolerance import Floats
from ..cells import read_numbers
from ..kitchens import (
    NEAR_METRES,
    OWN_AREA_KM,
    customers_by_name,
    is_named,
    metres_from,
    name_at_depot,
    nearest_names,
    pickups_in,
)
from ..layout import PLACES
from ..notes import Blank, Options, naming, some
from ..places import NEAR_DEGREES, TWO_NUMBERS, axes_of, coordinates
from ..table import Column, Rows
from .draft import Draft
from .words import BRANCH, COURIER, CUSTOMER, PICKUP

Pair = tuple[Column, Column]
"""Two columns of coordinates, or twice the column that has both in one cell."""

APART_KM = 4
"""A group of customers that is this much farther off than another may have its own kitchen."""
MOST_NAMES = 100
_AXES = {("lat", "lon"): ("lat(itude)?", "long(itude)?|lon|lng"), ("x", "y"): ("x", "y")}


def suggest_places(draft: Draft, roads: nx.Graph | None) -> None:
    """The customers' coordinates and any pickups', or else the customers' vertices."""
    kinds = [kind for kind in PLACES if any(role in draft for role in kind)] or PLACES
    on_matrix = roads is not None and "matrix" in roads.graph
    pairs = {axes: _pairs(draft, axes) for axes in _AXES if axes in kinds and not on_matrix}
    for axes in pairs:
        if _by_name(draft, axes, pairs[axes]):
            _find_pickups(draft, pairs[axes])
            return
    labels = set(map(str, roads or ()))
    usual = [c for c in draft.usual("vertex") if not _has_both(c) or labels & {*c.sample.texts}]
    if roads is None or not usual:
        for axes in sorted(pairs, key=lambda axes: not _named_pairs(draft, axes)):
            if all(map(draft.is_open, axes)) and _guess_customers(draft, axes, pairs[axes]):
                _find_pickups(draft, pairs[axes])
                return
    if roads is None:
        raise _no_coordinates(draft)
    draft.settle_by_name("vertex")
    if "vertex" not in draft:
        found = [column for column in draft.spare() if labels >= {*column.sample.texts}]
        found = [column for column in found if column not in draft.usual("id")] or found
        if len(found) != 1 or not draft.is_open("vertex"):
            cause = f"the place may be any of {some(c.name for c in found or draft.spare())}"
            name = found[0].name if found else Blank("NAME")
            raise draft.question(cause, {"name it, as in": naming(vertex=name)})
        draft.guess_role("vertex", found[0])


def _no_coordinates(draft: Draft) -> ValueError:
    cause = f"no coordinates among {some(draft.columns)}"
    names = naming(lat=Blank("NAME"), lon=Blank("NAME"))
    grid = [c.name for c in draft.spare() if re.fullmatch("8[0-9a-f]{14}", c.sample.texts[0])]
    if grid:
        cause += f". {some(grid)}: these are H3 cells, which the h3 package turns into coordinates"
        return draft.question(cause, {"add columns by h3.cell_to_latlng(cell), and use": names})
    vertices = [draft["vertex"]] if "vertex" in draft else draft.usual("vertex")
    for column in vertices:
        if any(text and " " not in text for text in column.sample.texts):
            advice = {"they need": {"streets": Blank("FILE")}, "or": {"matrix": Blank("FILE")}}
            return draft.question(f"the places in {column} are no coordinates", advice)
    cause += ". Addresses need coordinates first, from a geocoder"
    cause += ", and codes such as geohashes from a package that decodes them"
    return draft.question(cause, {"if the customers have any, name them, as in": names})


def _has_both(column: Column) -> bool:
    filled = [text for text in column.sample.texts if text]
    return 2 * sum(bool(TWO_NUMBERS.fullmatch(text)) for text in filled) > len(filled)


def _variety(pair: Pair) -> int:
    return len(set(zip(pair[0].sample.texts, pair[1].sample.texts, strict=True)))


def _named_pairs(draft: Draft, axes: tuple[str, str]) -> list[Pair]:
    """Columns of numbers whose names differ only in the axis, as rx and ry do."""

    def by_stem(axis: str) -> dict[tuple[str, str], Column]:
        found = ((c, m) for c in draft.columns.values() for m in re.finditer(axis, c.name.lower()))
        return {(m.string[: m.start()], m.string[m.end() :]): column for column, m in found}

    firsts, seconds = map(by_stem, _AXES[axes])
    pairs = [(firsts[stem], seconds[stem]) for stem in firsts if stem in seconds]
    return [p for p in pairs if all(np.isfinite(read_numbers(c.sample.cells)).any() for c in p)]


def _pairs(draft: Draft, axes: tuple[str, str]) -> list[Pair]:
    """All that may be places: by like names, in one cell, or side by side near a known place."""
    pairs = _named_pairs(draft, axes)
    if axes[0] == "x":
        return pairs
    pairs += [(column, column) for column in draft.columns.values() if _has_both(column)]
    home = draft.given.home
    if home is None and pairs:
        home = coordinates(pairs[0][0].sample, pairs[0][1].sample, draft.layout)[0]
    for a, b in pairwise(draft.spare()):
        if home is not None and not any(a in pair or b in pair for pair in pairs):
            xy = np.c_[read_numbers(a.sample.cells), read_numbers(b.sample.cells)]
            away = [abs(way - home).max(axis=1) for way in (xy, xy[:, ::-1])]
            straight, turned = np.quantile(np.nan_to_num(away, nan=360), 0.25, axis=1)
            if min(straight, turned) < NEAR_DEGREES and (xy % 1 > 0).any():
                pairs.append((a, b) if straight <= turned else (b, a))
    return pairs


def _roles(roles: tuple[str, str], pair: Pair) -> Options:
    return naming(**{roles[0]: pair[0].name, roles[1]: pair[1].name})


def _shown(pair: Pair) -> str:
    return " with ".join(column.shown() for column in dict.fromkeys(pair))


def _complete(draft: Draft, roles: tuple[str, str], pairs: list[Pair]) -> None:
    """If the user has named one column of a pair, the other goes with it."""
    for pair in pairs:
        named = [draft.get(role) == column for role, column in zip(roles, pair, strict=True)]
        if any(named) and any(map(draft.is_open, roles)):
            draft.settle(_roles(roles, pair))


def _by_name(draft: Draft, axes: tuple[str, str], pairs: list[Pair]) -> bool:
    """Settle coordinates that are given or have usual names, unless they look like kitchens'."""
    given = any(axis in draft for axis in axes)
    _complete(draft, axes, pairs)
    if not all(axis in draft or (draft.is_open(axis) and draft.usual(axis)) for axis in axes):
        return False
    draft.settle_by_name(*axes)
    usual = draft[axes[0]], draft[axes[1]]
    for pair in pairs:
        rival = not given and not pair[0].says(f"{PICKUP}|{COURIER}|gps")
        if rival and _variety(pair) >= 2 * _variety(usual) and not usual[0].says(CUSTOMER):
            cause = f"{_shown(usual)} has too few places beside {_shown(pair)}"
            raise draft.question(cause, {"name the customers', as in": _roles(axes, pair)})
    return True


def _guess_customers(draft: Draft, axes: tuple[str, str], pairs: list[Pair]) -> bool:
    """Customers live in many more places than kitchens do."""
    pairs = [pair for pair in pairs if not pair[0].says(f"{PICKUP}|{COURIER}")]
    pairs = [pair for pair in pairs if not pair[0].says("gps")] or pairs
    pairs = [pair for pair in pairs if pair[0].says(CUSTOMER)] or pairs
    likely = [pair for pair in pairs if 2 * _variety(pair) > max(map(_variety, pairs))]
    if len(likely) > 1:
        advice = {f"for {_shown(pair)}, use": _roles(axes, pair) for pair in likely}
        raise draft.question("several columns may have the customers' places", advice)
    if likely:
        text = f"{_shown(likely[0])} is taken for the customers' place"
        draft.guess(text, _roles(axes, likely[0]))
    return bool(likely)


def _find_pickups(draft: Draft, pairs: list[Pair]) -> None:
    """Of the other pairs: one that is named so, or that has few places, and one at the depot."""
    roles = "pickup_lat", "pickup_lon"
    first, second = (draft[axis] for axis in axes_of(draft.layout))
    pairs = [pair for pair in pairs if pair[0] != first and not pair[0].says(COURIER)]
    _complete(draft, roles, pairs)
    if (roles[0] in draft) != (roles[1] in draft):
        raise ValueError("pickup_lat and pickup_lon go together: name a column for each")
    if not all(map(draft.is_open, roles)):
        return
    layout = draft.layout

    def may_be_kitchens(pair: Pair) -> bool:
        few = 2 * _variety(pair) <= _variety((first, second))
        if layout.home is None or not few:
            return few
        return bool(
            metres_from(layout.home, pickups_in(*pair, layout), layout).min() <= NEAR_METRES
        )

    likely = [p for p in pairs if p[0].says(PICKUP)] or [*filter(may_be_kitchens, pairs)]
    pair = min(likely, key=_variety, default=None)
    if pair and pair[0] in draft.usual("pickup_lat"):
        draft.settle(_roles(roles, pair))
    elif pair:
        otherwise = {"if it is not, use": naming(pickup_lat=None, pickup_lon=None)}
        draft.guess(f"{_shown(pair)} is taken for the kitchen", _roles(roles, pair), otherwise)
    elif "lat" in draft:
        spare = [c for c in draft.spare() if not c.says(f"{COURIER}|gps") and not draft.holds(c)]
        others = [column for column in spare if _has_degrees(column, first)]
        if others:
            names = naming(pickup_lat=Blank("NAME"), pickup_lon=Blank("NAME"))
            advice = {"if they are kitchens, name two columns of numbers, as in": names}
            draft.doubt(f"there are other places in {others[0].shown()}", advice)


def _has_degrees(column: Column, lat: Column) -> bool:
    """Whether a column varies, and mostly has the customers' degrees of latitude, in any form."""
    known = [abs(degrees) for degrees in read_numbers(lat.sample.cells) if abs(degrees) <= 90]
    if not known:
        return False
    whole = f"{int(np.median(known) - 0.2)}|{int(np.median(known) + 0.2)}"
    pattern = re.compile(rf"(?<![\d.])({whole})([.,]\d\d|° ?\d|\d{{6,7}}\b)")
    texts = column.sample.texts
    return len({*texts}) > 1 and sum(bool(pattern.search(t)) for t in texts) > 0.6 * len(texts)


def suggest_restaurant(draft: Draft) -> None:
    """The column that holds the name that was given, or a warning of names that may be kitchens."""
    name = draft.given.restaurant
    if name is not None and "restaurant" not in draft:
        holding = [column for column in draft.spare() if is_named(column, name).any()]
        if len(holding) != 1 or not draft.is_open("restaurant"):
            example = naming(restaurant=holding[0].name if holding else Blank("NAME"))
            raise draft.question("no column names the restaurant", {"use": example})
        draft.guess_role("restaurant", holding[0])
    if not draft.is_open("restaurant") or "pickup_lat" in draft:
        return
    rows = Rows(draft.table, draft.layout.columns)
    for column in draft.spare():
        names = len({*column.sample.texts})
        if 1 < names <= min(MOST_NAMES, len(column.sample.cells) / 2) and not draft.holds(column):
            _look_for_branches(draft, column, customers_by_name(rows, column, draft.layout))


def _look_for_branches(draft: Draft, column: Column, groups: dict[str, Floats]) -> None:
    """Districts lie around the depot, whereas another kitchen's customers lie off to one side."""
    # A regular customer's name goes with one place, and a kitchen's with many.
    spread = {name: homes for name, homes in groups.items() if len(homes) > 1}
    if len(spread) < max(2, len(groups) / 2):
        return
    named = column.says(BRANCH) or column.key.startswith(("pickupaddress", "pickuplocation"))
    cause = f"the names in {column.shown()} may be kitchens"
    nearest = name_at_depot(spread)
    advice = {"if so, choose one, as in": naming(restaurant=column.name) | {"restaurant": nearest}}
    if named and len(nearest_names(spread, OWN_AREA_KM)) < len(spread):
        raise draft.question(f"{cause} (or else leave the role 'restaurant' empty)", advice)
    if named or len(nearest_names(spread, APART_KM)) < len(spread):
        draft.doubt(cause, advice)
