"""Compare dispatch policies, and the optimum, on a restaurant's orders."""

import io
import re
import sys
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path
from typing import cast

from .._moved import on_demand
from ..comparison import Comparison, lineup, render
from ..comparison.fleets import fleet_sizes, study_fleets
from ..comparison.saving import FORMS
from ..core.checks import number
from ..core.files import write_file
from ..core.model import Instance
from ..core.summary import count
from ..readers.day import Day
from ..reporting import words
from ..reporting.document import PAGES, Report
from . import reading
from .saving import check_target

__getattr__ = on_demand(__name__)  # released names that have moved

PICTURES = [".png", ".pdf", ".svg"]


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--vehicles", default="1", metavar="K", help="couriers, as in 3 or 2-6 or 2,4 (default: 1)")
    add("--capacity", type=int, metavar="C", help="orders on one trip (default: no limit)")
    add("--promise", type=float, metavar="MINUTES", help="count the orders that wait longer")

    add = parser.add_argument_group("what to run").add_argument
    names = ", ".join(lineup.OFFERS)
    add("--policies", metavar="A,B", help=f"some of {names} and optimum; or all")
    add("--speed", type=float, default=1, metavar="S", help="of the policies, not the optimum")
    add("--time-limit", type=float, metavar="SECONDS", help="for a day's optimum (default: 10)")

    add = parser.add_argument_group("what to save").add_argument
    add("--report", type=Path, metavar="FILE", help="the answer as one page to hand on: .html")
    add("--save", type=Path, metavar="FILE", help="a schedule, one row an order: .csv or .xlsx")
    add("--plot", type=Path, metavar="FILE", help="its picture: .png, .pdf or .svg")
    add("--save-policy", metavar="NAME", help="whose schedule (default: the least max wait)")
    add("--overwrite", action="store_true", help="replace files that exist")

    reading.add_reading_arguments(parser)


def run(args: Namespace) -> int:
    with suppress(MemoryError):  # leaving this block frees the memory
        _compare(args)
        return 0
    raise ValueError("out of memory: split the table, say by day, or choose fewer --policies")


def _compare(args: Namespace) -> None:
    fleets = _fleets(args.vehicles)
    speed = number(args.speed, "--speed", positive=True)
    limit = None if args.time_limit is None else number(args.time_limit, "--time-limit")
    promise = None if args.promise is None else number(args.promise, "--promise", positive=True)
    names = lineup.chosen(args.policies) if args.policies else None
    wants_answer = bool(promise or args.report or len(fleets) > 1)
    if wants_answer and speed != 1:
        raise ValueError(
            "--speed gives the policies faster vehicles than the optimum, which does not suit "
            "--promise, --report or several fleets: change --speed-kmh instead"
        )
    _check_targets(args)
    saved = _whose_schedule(args)

    day = cast(Day, reading.read(args).replace(vehicles=fleets[0], capacity=args.capacity))
    print(reading.describe(day, fleets), flush=True)
    _announce(day, "bounding the optimum, then running and validating the policies")
    runs = lineup.line_up(day, names, needed=saved, fleets=len(fleets), time_limit=limit)
    study = study_fleets(day, runs, fleets, promise, speed=speed, progress=True)
    result = study.comparisons[study.chosen_fleet]

    heading = "In minutes; every schedule is validated."
    if len(fleets) > 1:
        heading = f"With {count(study.chosen_fleet, 'courier')}. {heading}"
    if speed != 1:
        heading += f" Policies drive at speed {speed:g}, the optimum at speed 1."
    print(f"\n{heading}\n{result}", flush=True)
    if wants_answer:
        findings = render.Display(words.fleet_grids(study), words.answer(study))
        print(f"\n{render.as_text(findings)}", flush=True)
    if reading.reminder(day):
        print(reading.reminder(day), flush=True)

    if args.report:
        Report(study).save(args.report, overwrite=args.overwrite)
        print(f"\nSaved the report as {args.report}.", flush=True)
    if args.save or args.plot:
        _announce(day, "saving")
        _save(args, result, saved)
    if runs.has_second_problem(day):
        print("\nAnother problem: the same orders on a spanning tree, with no capacity.")
        print(runs.run_second_problem(result.instance or day, speed, progress=True))


def _fleets(text: str) -> list[int]:
    span = re.fullmatch(r"\s*(\d+)\s*[-–]\s*(\d+)\s*", text)
    if span:
        smallest, largest = sorted(map(int, span.groups()))
        return fleet_sizes(range(smallest, largest + 1))
    try:
        sizes = [int(size) for size in text.split(",")]
    except ValueError:
        raise ValueError(f"--vehicles takes 3, or 2-6, or 2,4,8, not {text!r}") from None
    return fleet_sizes(sizes)


def _check_targets(args: Namespace) -> None:
    for path, kinds in (args.report, PAGES), (args.save, FORMS), (args.plot, PICTURES):
        if path:
            check_target(path, kinds, args.overwrite, reading.input_files(args))


def _whose_schedule(args: Namespace) -> str | None:
    if not args.save_policy:
        return None
    name, *others = lineup.chosen(args.save_policy)
    if others or not (args.save or args.plot):
        raise ValueError("--save-policy names one policy, and goes with --save or --plot")
    return name


def _announce(day: Instance, step: str) -> None:
    if len(day.requests) > lineup.LARGE:
        print(f"{step} ...", file=sys.stderr)


def _save(args: Namespace, result: Comparison, asked: str | None) -> None:
    name = result.pick(lineup.OFFERS[asked].label if asked in lineup.OFFERS else asked).name
    print()
    if args.save:
        result.save(args.save, name, overwrite=args.overwrite)
        print(f"Saved the schedule of {name!r} as {args.save}.", flush=True)
    if args.plot:
        from ..plots.day import plot_day

        picture = io.BytesIO()  # on a full disk, Matplotlib's PDF writer hides the cause
        plot_day(result, name).savefig(picture, format=args.plot.suffix[1:].lower(), dpi=150)
        write_file(args.plot, picture.getvalue(), args.overwrite)
        print(f"Saved the picture of {name!r} as {args.plot}.", flush=True)
