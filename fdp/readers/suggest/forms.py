"""How the chosen columns' cells are meant: units, marks, language, and when the day starts."""

import re
from contextlib import suppress

import networkx as nx
import numpy as np
from babel import Locale

from ..cells import MINUTE, NO_DATE, is_grouped, read_numbers, read_stamp, tidy_number
from ..kitchens import NEAR_METRES, SAME_METRES, commonest, metres_from, one_kitchen, pickups_in
from ..languages import translated
from ..layout import CHOICES, MINUTES_IN
from ..notes import Blank, Note, ReadingError, naming, some
from ..places import coordinates
from ..streets import unit_of_map
from ..table import Column, Rows, Table, heading_key
from ..times import are_numbers, epoch_of
from .draft import Draft

DAWN = 5 * 60
LONGEST_MINUTES = 90
"""Without a stated unit, a matrix whose numbers are mostly above this is not taken for minutes."""


def decimal_mark(table: Table | Rows, columns: list[Column], metres: bool = False) -> str | None:
    """The decimal mark, if texts such as 1,234 make it matter. Together the cells often tell."""
    texts = [tidy_number(cell) for c in columns for cell in c.cells if isinstance(cell, str)]
    for mark, other in (",", "."), (".", ","):
        marked = [text for text in texts if mark in text]
        if not marked or not all(is_grouped(text, mark) for text in marked):
            continue
        if metres or any(other in text or text.count(mark) > 1 for text in marked):
            return other
        hundreds = any(re.fullmatch(r"-?\d{3}", text) for text in texts)
        if not hundreds and mark == ("," if table.separator == ";" else "."):
            return mark
        column, i = next((c, i) for c in columns for i, t in enumerate(c.texts) if mark in t)
        cause = f"row {table.numbers[i]}: the {mark!r} in {column} ({marked[0]}) may mark decimals"
        advice = {"for thousands, use": {"decimal": other}, "for decimals, use": {"decimal": mark}}
        raise ReadingError(table.source, Note("check", f"{cause} or thousands", advice))
    return None


def suggest_language(draft: Draft) -> None:
    """The language of the dates. It is a guess where two fit but give other days."""
    names = [draft[role].name for role in ("time", "date", "placed", "delivered") if role in draft]
    name = next((name for name in names if draft.languages[name]), None)
    if name is None:
        return
    column = draft.table.column(name).sample
    codes = draft.languages[name]
    dotted = bool(re.search(r"\d\. ", column.texts[0]))
    code = min(codes, key=lambda c: ("d. " in Locale(c).date_formats["long"].pattern) != dotted)
    text = f"is read as {Locale(code).english_name}"
    words = {c: re.findall("[a-z]{3}", " ".join(translated(column, c).texts)) for c in codes}
    rivals = [c for c in codes if words[c] != words[code]]
    if rivals:
        advice = {f"for {Locale(c).english_name}, use": {"language": c} for c in rivals}
        draft.guess(f"{column.shown()} {text}", {"language": code}, advice)
        return
    draft.settle({"language": code})
    draft.doubt(f"{column} {text}", topic="times")


def suggest_time_unit(draft: Draft) -> None:
    """Bare numbers are minutes, unless their name or their size says otherwise."""
    time = draft["time"]
    date = draft.get("date")
    unit = draft.given.time_unit or (time.unit if time.unit in MINUTES_IN else None)
    if unit == "clock" or not are_numbers(time):
        return
    texts = [text for text in time.texts if text]
    dotted = all(re.fullmatch(r"([01]?\d|2[0-4])\.[0-5]\d(\.[0-5]\d)?", text) for text in texts)
    if dotted and date and not unit:
        draft.settle({"time_unit": "clock"})
        return
    draft.settle({"decimal": draft.layout.decimal or decimal_mark(draft.table, [time])})
    values = read_numbers(time.cells, draft.layout.decimal)
    epoch = epoch_of(values, unit)
    if epoch or unit:
        draft.settle({"time_unit": epoch[0] if epoch else unit})
        return
    known = values[values >= 0]
    military = all(re.fullmatch(r"([01]?\d|2[0-3])[0-5]\d", text) for text in texts)
    likely = None
    if dotted or (military and (len({*texts}) >= 12 or any(text[0] == "0" for text in texts))):
        likely = "clock"
    elif len(known) and 0 < known.min() < known.max() < 1:
        likely = "days"
    elif len(known) and (known.min() > 20_000 or known.max() > 1e8):
        likely = "seconds" if known.max() < 1e6 else Blank("UNIT")
    if date and draft.holds(date) == "timestamp" and len({*date.texts}) > 1:
        cause = f"{time.shown()} has bare numbers, beside the dates and times in {date}"
        raise draft.question(cause, {"for those, use": naming(time=date.name, date=None)})
    if likely or (date and len({*date.texts}) > 1):
        cause = f"{time.shown()} may not be minutes, but seconds, hours, days or 1830 for 18:30"
        raise draft.question(cause, {"say which, as in": {"time_unit": likely or Blank("UNIT")}})
    draft.settle({"time_unit": "minutes"})


def suggest_day_start(draft: Draft) -> None:
    """Clock times without dates are one day, which starts at midnight or after a long silence."""
    layout = draft.layout
    if layout.day_starts or "date" in draft or layout.time_unit in MINUTES_IN:
        return
    if draft.holds(draft["time"]) == "timestamp":
        return
    rows = Rows(draft.table, layout.columns)
    with suppress(ReadingError):  # which the next step will raise again
        one_kitchen(rows, layout)
    stamps = [read_stamp(cell, layout.time_unit == "clock") for cell in rows["time"].cells]
    clocks = np.array([stamp.clock for stamp in stamps if stamp.clock >= 0 and not stamp.date])
    if len(clocks) < 2 or clocks.max() >= 25 * 60 or any(stamp.elapsed for stamp in stamps):
        return
    ordered = np.sort(clocks)
    night = ordered[0] + 1440 - ordered[-1]
    silence, start = max(zip(np.diff(ordered), ordered[1:], strict=True))
    falls = clocks[1:][np.diff(clocks) < 0]
    in_order = len(falls) == 1 and clocks[-1] <= clocks[0]
    if max(silence, night) < 120:  # open round the clock: only the order of the rows can tell
        start = clocks[0] if in_order else ordered[0]
    elif silence <= (night if start - silence < DAWN <= start else 2 * night):
        return
    if not ordered[0] < start < 1440:
        return
    last = ordered[ordered < start][-1]
    roundest = next(m for m in (DAWN, start // 60 * 60, start // 1, start) if last < m <= start)
    clock = f"{NO_DATE + float(roundest) * MINUTE:%H:%M:%S}".removesuffix(":00")
    if in_order and clocks[0] == start:
        draft.settle({"day_starts": clock})
    else:
        text = f"{draft['time'].shown()} has no dates, so times before {clock} are put at the end"
        otherwise = {"for a calendar day, use": {"day_starts": "00:00"}}
        draft.guess(text, {"day_starts": clock}, otherwise)


def suggest_unit(draft: Draft, roads: nx.Graph | None) -> None:
    """x and y are in the unit of their name or of the map; or else in km, unless they are large."""
    if "x" not in draft or "y" not in draft:
        return
    x = draft["x"]
    y = draft["y"]
    unit = draft.given.unit or (x.unit if x.unit in CHOICES["unit"] else unit_of_map(roads))
    draft.settle({"unit": unit})
    if unit != "degrees" and not draft.layout.decimal:
        mark = decimal_mark(draft.table, [x, y], metres=unit == "m")
        draft.settle({"decimal": mark})
        if mark and not any(mark in text for text in [*x.texts, *y.texts]):
            draft.guess(f"{x.shown()} is taken to have marks for thousands", {"decimal": mark})
    if unit:
        return
    for lat, lon in (x, y), (y, x):
        if lat.says("lat(itude)?"):
            advice = {"use": naming(lat=lat.name, lon=lon.name, x=None, y=None)}
            raise draft.question(f"{x} and {y} are no x and y", advice)
    home = draft.layout.home
    if home is None and "pickup_lat" in draft:
        home, _ = coordinates(draft["pickup_lat"], draft["pickup_lon"], draft.layout)
    if home is None:
        return
    ways = np.hypot(*(coordinates(x, y, draft.layout)[0] - home).T)
    ways = np.sort(ways[ways > 0]) if (ways > 0).any() else np.ones(1)
    if np.median(ways) < 0.2 and 1 < np.nanmax(abs(home)) <= 180:
        advice = {"if x is the longitude, use": {"unit": "degrees"}, "for km, use": {"unit": "km"}}
        raise draft.question(f"{x} and {y} look like degrees", advice)
    if ways[len(ways) // 4] > 100:  # by the nearer customers: a stray far one must not decide
        draft.guess(f"{x.shown()} and {y} are large, so taken for metres", {"unit": "m"})
        return
    draft.settle({"unit": "km"})


def suggest_radius(draft: Draft) -> None:
    """Pickups that hardly ever repeat are a phone's positions, scattered around their kitchen."""
    if "pickup_lat" not in draft or draft.given.kitchen_radius is not None:
        return
    draft.settle({"kitchen_radius": SAME_METRES})
    layout = draft.layout
    column = draft["pickup_lat"]
    xy = pickups_in(column, draft["pickup_lon"], layout)
    xy = xy[~np.isnan(xy[:, 0])]
    if 2 * len(np.unique(xy, axis=0)) <= len(xy):
        return
    from_home = metres_from(commonest(xy) if layout.home is None else layout.home, xy, layout)
    away = metres_from(xy[from_home.argmin()], xy, layout)
    _, repeats = np.unique(xy[away <= NEAR_METRES], axis=0, return_counts=True)
    near = repeats.sum()
    # A pickup right at the depot is a kitchen's address, unless it is one of many that never recur.
    exact = layout.home is not None and from_home.min() < 1 and ((away == 0).sum() > 1 or near < 8)
    if near > (away <= SAME_METRES).sum() and not exact and (repeats == 1).sum() > near / 2:
        text = f"{column.shown()} scatters, so pickups within {NEAR_METRES:g} m are one kitchen's"
        draft.guess(text, {"kitchen_radius": NEAR_METRES})


def suggest_matrix_unit(draft: Draft, roads: nx.Graph | None) -> None:
    """The corner may state the unit. Small numbers are minutes, unless called distances."""
    if roads is None or "matrix" not in roads.graph or draft.given.matrix_unit:
        return
    corner = roads.graph["corner"].lower()
    _, unit = heading_key(f"corner {corner}")
    if unit in CHOICES["matrix_unit"] and not (unit == "m" and re.search("time|dura", corner)):
        draft.settle({"matrix_unit": unit})
        return
    values = np.array([value for *_, value in roads.edges(data="weight")])
    large = 2 * (values > LONGEST_MINUTES).sum() > len(values)
    text = f"the matrix ({some((f'{value:g}' for value in values[:20]), 3)}) states no unit"
    names = f"{corner} {roads.graph['matrix'].lower()}"
    if re.search(r"dist|km|kilomet|\bmet|_met|mile", names):
        likely = "m" if large else "km"
        advice = {"say km, m or mi, as in": {"matrix_unit": "mi" if "mile" in names else likely}}
        raise draft.question(f"{text}, and seems to hold distances", advice)
    if large:
        advice = {"say seconds, m or minutes, with": {"matrix_unit": Blank("UNIT")}}
        raise draft.question(f"{text}, and may not be in minutes", advice)
    otherwise = {"for km, use": {"matrix_unit": "km"}}
    draft.guess(f"{text}, and is taken to be in minutes", {"matrix_unit": "minutes"}, otherwise)
