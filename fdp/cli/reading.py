"""How the command reads orders: the flags, the call of the reader, and its advice as flags."""

import re
import shlex
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..core.checks import number
from ..core.summary import count
from ..readers.day import Day
from ..readers.grubhub import read_grubhub
from ..readers.layout import CHOICES, ROLES
from ..readers.notes import Options, ReadingError, joined
from ..readers.orders import SAMPLE, SAMPLE_DEPOT, SAMPLE_WEEK, read_orders
from ..readers.table import text_of

SAMPLES = {"day": SAMPLE, "week": SAMPLE_WEEK}

SWITCHES = {
    "no_other_columns": "give a role only to the columns that --column names",
    "strict": "refuse the table rather than guess",
    "skip_bad_rows": "go on without them, and say so",
}
TABLE_OPTIONS = {
    "depot": ("PLACE", "the restaurant, in the table's terms: LAT,LON or X,Y or a vertex"),
    "speed_kmh": ("KMH", "driving speed (default: 20)"),
    "handover": ("MINUTES", "time spent at each door (default: 0)"),
    "streets": ("FILE", "drive along this GraphML map, not in straight lines"),
    "weight": ("NAME", "the map's length (metres; the default), travel_time (seconds), or minutes"),
    "matrix": ("FILE", "driving times or distances, with the places' names along two sides"),
    "matrix_unit": (None, "what the matrix counts, unless its corner says so"),
    "kitchen_radius": ("METRES", "pickups this close are at one kitchen (default: 10)"),
    "max_km": ("KM", "refuse customers farther away than this (default: 100)"),
    "date_order": (None, "whether 03/04/2025 has the day or the month first"),
    "timezone": ("NAME", "the zone of times that state none, such as Europe/Helsinki"),
    "day_starts": ("HH:MM", "when a working day begins; earlier times are of the night before"),
    "time_unit": (None, "what bare numbers count; clock reads 1830 and 18.30 as 18:30"),
    "delivered_as": (None, "what the column of deliveries holds; a duration is as in 00:25:00"),
    "language": ("CODE", "of the names of months and weekdays, as in de"),
    "unit": (None, "the unit of x and y"),
    "decimal": ("MARK", "the decimal mark, a point or a comma, where 1,234 is unclear"),
    "encoding": ("NAME", "for text that is not UTF-8, UTF-16 or Windows-1252"),
    "sheet": ("NAME", "the workbook's sheet"),
}
IS_POSITIVE = {"speed_kmh": True, "max_km": True, "handover": False, "kitchen_radius": False}
"""The options that are numbers, and whether each must be above 0."""


def add_reading_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("orders", nargs="?", type=Path, help="a CSV, TSV or xlsx file, or a Grubhub folder")
    add("--sample", nargs="?", const="day", choices=SAMPLES, help="made-up orders that fdp has")
    add("--restaurant", metavar="NAME", help="whose orders, if there are several restaurants")
    add = parser.add_argument_group("how to read a table").add_argument
    roles = f"as in time=Bestellt, or date= for none; the roles are {', '.join(ROLES)}"
    add("--column", action="append", metavar="ROLE=NAME", help=roles)
    for name, text in SWITCHES.items():
        add(_flag(name), action="store_true", default=None, help=text)
    for name, (metavar, text) in TABLE_OPTIONS.items():
        add(_flag(name), metavar=metavar, choices=CHOICES.get(name), help=text)


def input_files(args: Namespace) -> list[Path]:
    """The files that may be read, and so must not be written."""
    paths = [args.orders, args.streets, args.matrix, *SAMPLES.values()]
    return [Path(path) for path in paths if path]


def read(args: Namespace) -> Day:
    """The orders that the arguments name, for one vehicle with no limit on its load."""
    if bool(args.sample) == bool(args.orders):
        raise ValueError("give a file or folder of orders, or else --sample")
    names = "column", *SWITCHES, *TABLE_OPTIONS
    given = {name: getattr(args, name) for name in names if getattr(args, name) is not None}
    try:
        if args.sample:
            given.setdefault("depot", SAMPLE_DEPOT)
        elif args.orders.is_dir():
            return _read_folder(args, given)
        path = args.orders or SAMPLES[args.sample]
        return read_orders(path, restaurant=args.restaurant, **_as_keywords(given))
    except ReadingError as error:
        message = error.say(as_flags)
        more = joined(*(note.options for note in error.notes))
        if more:
            message += f". Try: fdp {shlex.join(args.argv)} {as_flags(more)}"
        raise ValueError(message) from None


def _read_folder(args: Namespace, given: dict[str, Any]) -> Day:
    unused = given.keys() - {"strict"}
    if unused:
        flag = _flag(min(unused))
        raise ValueError(f"{flag} is for a table of orders, but {args.orders} is a folder")
    with suppress(ValueError):  # the placement times are optional
        return read_grubhub(args.orders, args.restaurant, notice=True)
    return read_grubhub(args.orders, args.restaurant)


def _as_keywords(given: dict[str, Any]) -> dict[str, Any]:
    options = dict(given)
    columns: dict[str, str | None] = {}
    if options.pop("no_other_columns", False):
        columns = dict.fromkeys(ROLES)
    for text in options.pop("column", []):
        role, equals, name = text.partition("=")
        if not equals:
            raise ValueError(f"--column takes ROLE=NAME, as in time=Bestellt, not {text!r}")
        columns[role.strip().lower()] = name or None
    for name in options.keys() & IS_POSITIVE.keys():
        options[name] = number(options[name], _flag(name), positive=IS_POSITIVE[name])
    return options | {"columns": columns}


def describe(day: Day, fleets: Sequence[int] = ()) -> str:
    """What was understood, with the advice and the layout as flags, and the fleets to be tried."""
    summary = repr(day).partition("\n")[0]
    if len(fleets) > 1:
        sizes = f"{len(fleets)} fleets of {min(fleets)} to {max(fleets)} vehicles"
        summary = summary.replace(count(day.vehicles, "vehicle"), sizes)
    lines = [summary]
    lines += [f"{note.topic}: {note.say(as_flags)}" for note in day.notes]
    if day.layout:
        lines.append(f"layout: {as_flags(day.layout)}")
    return "\n  ".join(lines)


def reminder(day: Day) -> str:
    """A line for under the answer if it rests on a guess, or else nothing."""
    if not day.guesses:
        return ""
    guesses = "a guess" if len(day.guesses) == 1 else f"{len(day.guesses)} guesses"
    return f"This answer rests on {guesses} about the table: see the check lines above."


def as_flags(options: Options) -> str:
    """Keywords of `read_orders` as they are typed in a shell.

    >>> as_flags({"columns": {"time": "Order time", "id": None}, "depot": (52.5, 13.4)})
    "--column 'time=Order time' --column id= --depot 52.5,13.4"
    """
    words = []
    for name, value in options.items():
        if name == "columns":
            whole = value.keys() == ROLES.keys()
            for role, heading in value.items():
                if heading or not whole:
                    words += ["--column", shlex.quote(f"{role}={heading or ''}")]
            if whole:
                words.append("--no-other-columns")
        elif value is True:
            words.append(_flag(name))
        else:
            text = ",".join(map(text_of, value)) if isinstance(value, tuple) else text_of(value)
            joint = "=" if re.match(r"-\D", text) else " "  # or it would pass for a flag
            words.append(_flag(name) + joint + shlex.quote(text))
    return " ".join(words)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
