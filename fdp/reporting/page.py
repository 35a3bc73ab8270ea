"""Fill the report's template. Jinja escapes every value, so that users' text stays text."""

import datetime
import inspect
import re
from base64 import b64encode
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

import jinja2
import numpy as np
from matplotlib.figure import Figure

from .. import __version__
from ..comparison.fleets import DIGITS, FleetStudy, Series, count_late
from ..comparison.render import Grid
from ..comparison.runs import working_days
from ..core.model import Instance
from ..core.policy import Policy
from ..core.summary import count
from ..readers.day import Day
from . import words
from .rush import MOST_NAMED, Rush, hardest_rush, plot_rush, plot_rush_map

TEMPLATE = Path(__file__).with_name("page.html")
CONTROLS = re.compile("[\x00-\x08\x0e-\x1f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
"""Characters that are no text, or that would turn the rest of a sentence round."""
MOST_DAYS = 31
"""Of more days than this, the page lists those with the longest waits."""


class _Tile(NamedTuple):
    """One of the large figures at the top."""

    value: str
    label: str


def page_of(study: FleetStudy) -> str:
    orders = study.orders
    rush = hardest_rush(study)
    bounds = filter(None, map(study.hindsight, study.fleets))
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    page = environment.from_string(TEMPLATE.read_text(encoding="utf-8")).render(
        study=study,
        words=words,
        count=count,
        inf=np.inf,
        version=__version__,
        title=_title(orders),
        days=len(working_days(orders)),
        tiles=_tiles(study),
        rules=_rules(study),
        day_table=_days(study),
        rush=rush,
        ranges=any(upper - lower > 10**-DIGITS for lower, upper in bounds),
        rush_span=rush and _span(rush),
        rush_table=rush and _rush_orders(rush),
        rush_picture=rush and _embedded(plot_rush(rush, study.promise)),
        rush_map=rush and _embedded(plot_rush_map(rush)),
        rush_is_late=rush and count_late(rush.core.lower, study.promise),
        notes=orders.notes if isinstance(orders, Day) else [],
    )
    return CONTROLS.sub("\ufffd", page)


def _title(orders: Instance) -> str:
    if not (isinstance(orders, Day) and orders.start):
        return "Deliveries"
    first, *later = orders.working_days()
    if later:
        return f"Deliveries, {first} to {later[-1]}"
    has_date = str(orders.clock(orders.requests[0].release)).startswith(first)
    return f"Deliveries, {first}" if has_date else "Deliveries of one day"


def _tiles(study: FleetStudy) -> list[_Tile]:
    tiles = []
    if study.recorded is not None:
        if study.promise is None:
            longest = words.minutes(np.nanmax(study.recorded))
            tiles.append(_Tile(f"{longest} minutes", "the longest recorded wait"))
        else:
            late = count_late(study.recorded, study.promise)
            tiles.append(_Tile(f"{late:,}", "late, as recorded"))
    if not study.best:
        return tiles
    best = study.best
    fewer = [k for k in best.waits if k < study.chosen_fleet]
    fleet = fewer[-1] if fewer and best.smallest_fleet else study.chosen_fleet
    setting = f"under {best.name} with {words.couriers(fleet)}"
    if study.promise is not None:
        tiles.append(_Tile(f"{best.late(fleet):,}", f"late {setting}"))
    if best.smallest_fleet and len(study.fleets) > 1:
        enough = words.couriers(best.smallest_fleet)
        tiles.append(_Tile(enough, "the smallest fleet tried with no order late"))
    elif np.isfinite(best.longest(fleet)):
        longest = words.minutes(best.longest(fleet))
        tiles.append(_Tile(f"{longest} minutes", f"the longest wait {setting}"))
    return tiles


def _rules(study: FleetStudy) -> dict[str, str]:
    """What each policy does, and what the comparison notes of it."""
    rows = study.comparisons[study.chosen_fleet].rows
    rules = {}
    for row in rows:
        if not row.notice:
            sentences = [_description(study.lineup.policies.get(row.name))]
            if row.note:
                sentences.append(f"It {row.note}.")
            rules[row.name] = " ".join(filter(None, sentences))
    return rules


def _description(policy: Policy | None) -> str:
    """The first paragraph of a docstring that someone wrote for this policy."""
    if policy is None or isinstance(policy, partial):
        return ""
    first = inspect.cleandoc(policy.__doc__ or "").partition("\n\n")[0]
    is_generated = first.startswith(f"{type(policy).__name__}(")  # a dataclass's own
    return "" if is_generated else " ".join(first.split())


def _days(study: FleetStudy) -> Grid:
    """A row for each of several days: the record, and what the best policy would have done."""
    days = working_days(study.orders)
    best = study.best
    waits = study.recorded
    if waits is None and best:
        waits = best.waits[study.chosen_fleet]
    if len(days) < 2 or waits is None:
        return []
    longest = {date: np.nan_to_num(waits[own]).max() for date, own in days.items()}
    listed = sorted(days, key=longest.__getitem__, reverse=True)[:MOST_DAYS]
    rows = []
    for date, own in days.items():
        if date in listed:
            cells = {"Day": _with_weekday(date), "Orders": f"{len(own):,}"} | _recorded_cells(
                study, own
            )
            if best:
                cells |= _policy_cells(study, best.on(own))
            rows.append(cells)
    return [list(rows[0]), *(list(cells.values()) for cells in rows)]


def _with_weekday(date: str) -> str:
    """A date without a year, or a day's mere number, stays as it is."""
    try:
        return f"{datetime.date.fromisoformat(date):%a} {date}"
    except ValueError:
        return date


def _recorded_cells(study: FleetStudy, own: list[int]) -> dict[str, str]:
    if study.recorded is None:
        return {}
    waits = study.recorded[own]
    known = np.isfinite(waits).any()
    cells = {}
    if study.promise is not None:
        cells["Late, as recorded"] = f"{count_late(waits, study.promise):,}" if known else "-"
    cells["Longest recorded wait"] = words.tenths(np.fmax.reduce(waits))
    return cells


def _policy_cells(study: FleetStudy, day: Series) -> dict[str, str]:
    fleet = study.chosen_fleet
    if study.promise is not None and len(study.fleets) > 1:
        needed = day.smallest_fleet or f"over {max(day.waits)}"
        return {"Smallest fleet": str(needed)}
    setting = f"under {day.name} with {words.couriers(fleet)}"
    cells = {}
    if study.promise is not None:
        cells[f"Late {setting}"] = f"{day.late(fleet):,}"
    cells[f"Longest wait {setting}"] = words.tenths(day.longest(fleet))
    return cells


def _clock(day: Instance, minute: float) -> str:
    if isinstance(day, Day) and day.start:
        return str(day.clock(minute)).split()[-1][:5]
    return f"minute {minute:,.0f}"


def _span(rush: Rush) -> str:
    """When the rush's orders were ready."""
    releases = [request.release for request in rush.core.requests]
    first = _clock(rush.day, min(releases))
    last = _clock(rush.day, max(releases))
    span = f"at {first}" if first == last else f"between {first} and {last}"
    if isinstance(rush.day, Day) and rush.day.start:
        date = str(rush.day.clock(min(releases))).rpartition(" ")[0]
        return f"{span} on {_with_weekday(date)}" if date else span
    return span


def _rush_orders(rush: Rush) -> Grid:
    day = rush.day
    ids = day.ids if isinstance(day, Day) else ()
    recorded = day.actual if isinstance(day, Day) else ()
    rows = []
    for n, i in enumerate(rush.by_time[:MOST_NAMED], 1):
        number = rush.core.numbers[i]
        release, location = day.requests[number]
        cells = {
            "Order": str(n),
            "Your id": ids[number] if ids else str(number),
            "Ready": _clock(day, release),
            "Direct ride": words.tenths(day.metric.depth[location]),
            "Wait in this plan": words.tenths(rush.plan.flow_times[i]),
        }
        if len(recorded):
            cells["Recorded wait"] = words.tenths(recorded[number])
        rows.append(cells)
    return [list(rows[0]), *(list(cells.values()) for cells in rows)]


def _embedded(figure: Figure | None) -> str:
    if figure is None:
        return ""
    picture = BytesIO()
    figure.savefig(picture, format="png", dpi=240, metadata={"Software": None})
    return "data:image/png;base64," + b64encode(picture.getvalue()).decode()
