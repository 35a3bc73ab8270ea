"""How the command reads orders: the flags, the call of the reader, and its advice as flags."""

import re
import shlex
from argparse import ArgumentParser, Namespace
from ast import literal_eval
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..readers.day import Day
from ..readers.grubhub import read_grubhub
from ..readers.orders import CHOICES, SAMPLE, SAMPLE_DEPOT, SAMPLE_WEEK, read_orders

SAMPLES = {"day": SAMPLE, "week": SAMPLE_WEEK}

TABLE_OPTIONS = {
    "depot": ("PLACE", "the restaurant, in the table's terms: LAT,LON or X,Y or a vertex"),
    "speed_kmh": ("KMH", "driving speed (default: 20)"),
    "handover": ("MINUTES", "time spent at each door (default: 0)"),
    "streets": ("FILE", "drive along this GraphML map, not in straight lines"),
    "weight": ("NAME", "the map's length (metres; the default), travel_time (seconds), or minutes"),
    "matrix": ("FILE", "a table of driving times, with the places' names along two sides"),
    "matrix_unit": (None, "what the matrix counts (default: minutes)"),
    "max_km": ("KM", "refuse customers farther away than this (default: 100)"),
    "date_order": (None, "whether 03/04/2025 has the day or the month first"),
    "timezone": ("NAME", "the zone of times that state none, such as Europe/Helsinki"),
    "time_unit": (None, "what bare numbers count; clock reads 1830 and 18.30 as 18:30"),
    "unit": (None, "the unit of x and y"),
    "decimal": ("MARK", "the decimal mark, a point or a comma, where 1,234 is unclear"),
    "encoding": ("NAME", "for text that is not UTF-8, UTF-16 or Windows-1252"),
    "sheet": ("NAME", "the workbook's sheet"),
}
_TEXT = r'"(?:[^"\\\r\n]|\\["\\nrt])*"'
_ADVICE = re.compile(
    rf"(?<!column )(?<![\w'])({'|'.join(TABLE_OPTIONS)}|restaurant|skip_bad_rows|columns)="
    rf'(True|{_TEXT}|\{{(?:"\w+": (?:None|{_TEXT})(?:, |(?=\}})))+\}})?'
)


def add_reading_arguments(parser: ArgumentParser) -> None:
    # argparse would take the value in "--depot -33.9,151.2" for an unknown option.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    add = parser.add_argument
    add("orders", nargs="?", type=Path, help="a CSV, TSV or xlsx file, or a Grubhub folder")
    add("--sample", nargs="?", const="day", choices=SAMPLES, help="made-up orders that fdp has")
    add("--restaurant", metavar="NAME", help="whose orders, if there are several restaurants")
    add = parser.add_argument_group("how to read a table").add_argument
    add("--column", action="append", default=[], metavar="ROLE=NAME", help="as in time=Bestellt")
    add("--skip-bad-rows", action="store_true", default=None, help="go on without them, and say so")
    for name, (metavar, text) in TABLE_OPTIONS.items():
        add(_flag(name), metavar=metavar, choices=CHOICES.get(name), help=text)


def input_files(args: Namespace) -> list[Path]:
    """The files that may be read, and so must not be written."""
    paths = [args.orders, args.streets, args.matrix, *SAMPLES.values()]
    return [Path(path) for path in paths if path]


def describe(day: Day) -> str:
    """What was understood, with the advice as flags."""
    return _in_flags(str(day))


def reminder(day: Day) -> str:
    """A line for under the answer if it rests on a guess, or else nothing."""
    return "This answer rests on a guess: see the check: lines above." if day.guesses else ""


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def read(args: Namespace) -> Day:
    """The orders that the arguments name, for one vehicle with no limit on its load."""
    names = *TABLE_OPTIONS, "skip_bad_rows"
    options: dict[str, Any] = {n: v for n in names if (v := getattr(args, n)) is not None}
    if bool(args.sample) == bool(args.orders):
        raise ValueError("give a file or folder of orders, or else --sample")
    if args.sample:
        options.setdefault("depot", SAMPLE_DEPOT)
    if wrong := [text for text in args.column if "=" not in text]:
        raise ValueError(f"--column takes ROLE=NAME, as in time=Bestellt, not {wrong[0]!r}")
    if pairs := [text.split("=", 1) for text in args.column]:
        options["columns"] = {role.strip().lower(): name or None for role, name in pairs}
    fleet = {"restaurant": args.restaurant}
    try:
        if args.sample or not args.orders.is_dir():
            return read_orders(args.orders or SAMPLES[args.sample], **fleet, **options)
        if options:
            flag = _flag(min(options)).replace("columns", "column")
            raise ValueError(f"{flag} is for a table of orders, but {args.orders} is a folder")
        with suppress(ValueError):  # the placement times are optional
            return read_grubhub(args.orders, **fleet, notice=True)
        return read_grubhub(args.orders, **fleet)
    except ValueError as error:
        raise ValueError(_in_flags(str(error))) from None


def _in_flags(message: str) -> str:
    """A reader's advice, which names keywords, in the words of the command line.

    >>> _in_flags('use time_unit="clock", depot=(LAT, LON) or columns={"id": None}')
    'use --time-unit clock, --depot LAT,LON or --column id='
    """

    def option(match: re.Match[str]) -> str:
        name, value = match[1], literal_eval(match[2]) if match[2] else ""
        if isinstance(value, dict):
            pairs = (f"{role}={column or ''}" for role, column in value.items())
            return " ".join(f"--column {shlex.quote(pair)}" for pair in pairs)
        return _flag(name) + ("" if value is True else f" {value and shlex.quote(value)}")

    message = re.sub(r", or weight=None.*", "", message)  # only for programmers
    message = re.sub(r"^(speed_kmh|max_km|handover)\b", lambda match: _flag(match[1]), message)
    message = re.sub(r"depot=\((\S+), (\S+?)\)", r"--depot \1,\2", message)
    return _ADVICE.sub(option, message).replace(", --restaurant", " --restaurant")
