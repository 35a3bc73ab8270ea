"""The model has one depot, so a table of many kitchens is narrowed to one."""

from collections import Counter

import numpy as np

from ..core.summary import count
from ..core.tolerance import Floats
from .layout import Layout
from .notes import Blank, Options, naming, some
from .places import Points, axes_of, coordinates
from .table import Column, Flags, Rows

SAME_METRES = 10.0
"""By default, pickups this close together are at one kitchen."""
NEAR_METRES = 250.0
"""The depot must be this close to its kitchen. A phone's positions scatter about as far."""
OWN_AREA_KM = 1.0
"""Kitchens serve one area unless the centres of their customers differ by more than this."""
LISTED = 5


def is_named(column: Column, name: object) -> Flags:
    return np.array([text.lower() == str(name).lower() for text in column.texts], dtype=bool)


def busiest(column: Column) -> str:
    return some(name for name, _ in Counter(column.texts).most_common())


def pickups_in(first: Column, second: Column, layout: Layout) -> Floats:
    """Each row's place of pickup, or NaN. In degrees, 0,0 means that it is missing."""
    xy, _ = coordinates(first, second, layout)
    missing = np.isnan(xy).any(axis=1)
    if layout.columns.get("lat"):
        missing |= ~xy.any(axis=1)
    xy[missing] = np.nan
    return xy


def metres_from(origin: Floats, xy: Floats, layout: Layout) -> Floats:
    """How far away each place is; infinitely far if it is not known."""
    return np.nan_to_num(1000 * Points.around(origin, xy, layout).reach(), nan=np.inf)


def commonest(xy: Floats) -> Floats:
    known = xy[~np.isnan(xy[:, 0])]
    return np.array(Counter(map(tuple, known.tolist())).most_common(1)[0][0])


def customers_by_name(rows: Rows, names: Column, layout: Layout) -> dict[str, Floats]:
    """For each name in a column, its customers' distinct places in km, with the depot at 0."""
    first, second = axes_of(layout)
    if layout.home is None or first not in rows:
        return {}
    xy, _ = coordinates(rows[first].sample, rows[second].sample, layout)
    km = Points.around(layout.home, xy, layout).in_km()
    known = ~np.isnan(xy).any(axis=1)
    homes = km[1:][known] - km[0]
    texts = names.sample.texts[known]
    return {name: np.unique(homes[texts == name], axis=0) for name in dict.fromkeys(texts) if name}


def nearest_names(groups: dict[str, Floats], margin_km: float) -> list[str]:
    """The names whose customers' centre is nearest the depot, but for chance or this margin."""
    away = {name: np.linalg.norm(np.median(homes, axis=0)) for name, homes in groups.items()}
    errors = [np.linalg.norm(homes.std(axis=0)) / len(homes) ** 0.5 for homes in groups.values()]
    chance = 3 * float(max(errors, default=0))  # how far a centre may be off for no reason
    return [name for name in away if away[name] <= min(away.values()) + max(chance, margin_km)]


def name_at_depot(groups: dict[str, Floats]) -> str:
    """Which name to advise. If kitchens serve one area, only the user knows."""
    names = nearest_names(groups, OWN_AREA_KM)
    return names[0] if len(names) == 1 else Blank("NAME")


def one_kitchen(rows: Rows, layout: Layout) -> Layout:
    """Narrow the rows by name and by pickup. The depot may be found on the way."""
    if layout.restaurant is not None:
        column = rows["restaurant"]
        chosen = is_named(column, layout.restaurant)
        if not chosen.any():
            raise rows.error(f"no restaurant {layout.restaurant!r}, only {busiest(column)}")
        rows.reject(column.texts == "", "", column)
        rows.keep(chosen)
        rows.note("file", f"{chosen.sum():,} of {len(chosen):,} rows are for {layout.restaurant!r}")
    if "pickup_lat" in rows:
        layout = _by_pickup(rows, layout)
    if "restaurant" in rows and len({*map(str.lower, rows["restaurant"].texts)} - {""}) > 1:
        nearest = name_at_depot(customers_by_name(rows, rows["restaurant"], layout))
        advice: dict[str, Options] = {"choose the one at the depot, as in": {"restaurant": nearest}}
        if "pickup_lat" in rows:
            advice["as they share a kitchen, take all with"] = naming(restaurant=None)
        raise rows.error(f"there are several restaurants ({busiest(rows['restaurant'])})", advice)
    return layout


def _by_pickup(rows: Rows, layout: Layout) -> Layout:
    xy = pickups_in(rows["pickup_lat"], rows["pickup_lon"], layout)
    known = ~np.isnan(xy[:, 0])
    if not known.any() or (layout.home is None and layout.depot is not None):
        return layout
    radius = SAME_METRES if layout.kitchen_radius is None else layout.kitchen_radius
    kitchens = _busiest_kitchens(xy, radius, layout)
    home = np.array(next(iter(kitchens))) if layout.home is None else layout.home
    from_home = metres_from(home, xy, layout)
    at_depot = from_home.min() <= max(radius, NEAR_METRES)
    if len(kitchens) == 1:
        text = f"every pickup is within {radius:g} m of {next(iter(kitchens))}"
        if at_depot:
            rows.note("places", text)
        else:
            rows.note("check", f"the depot is elsewhere, but {text}")
        return layout.but({"depot": tuple(home)})
    if layout.home is None or not at_depot:
        cause = "there are several kitchens" + ("" if at_depot else ", none at the depot")
        advice = {
            f"for {count(n, 'row')} at {at}, use": {"depot": at} for at, n in kitchens.items()
        }
        raise rows.error(f"{cause}, going by {rows['pickup_lat']}", advice)

    kitchen = xy[from_home.argmin()]
    away = metres_from(kitchen, xy, layout)
    here = away <= radius
    text = f"{here.sum():,} of {len(xy):,} rows are picked up at the depot, within {radius:g} m"
    neighbours = int((~here & (away <= NEAR_METRES)).sum())
    if neighbours:
        text += f"; {neighbours:,} more within {NEAR_METRES:g} m belong to other kitchens"
    rows.note("file", text, {"for another radius, use": {"kitchen_radius": Blank("METRES")}})
    if from_home.min() > max(radius, NEAR_METRES / 5):
        text = f"the nearest kitchen, at {tuple(kitchen.tolist())}, is taken for the depot's"
        rows.note("check", f"{text}, though it is {from_home.min():.0f} m away")
    rows.reject(~known, "which does not say where the pickup is", rows["pickup_lat"])
    rows.keep(here)
    return layout


def _busiest_kitchens(xy: Floats, radius: float, layout: Layout) -> dict[tuple[float, ...], int]:
    """A few kitchens' places, with their numbers of rows."""
    kitchens = Counter[tuple[float, ...]]()
    left = xy[~np.isnan(xy[:, 0])]
    while len(left) and len(kitchens) < LISTED:
        place = commonest(left)
        here = metres_from(place, left, layout) <= radius
        kitchens[tuple(place.tolist())] = int(here.sum())
        left = left[~here]
    return dict(kitchens.most_common())
