"""Recompute the appendix: the ledger of claims, the corrections, and how tight the bounds are."""

import os
import sys
from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from . import notebooks


def add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = "The exit status is 1 if a check fails."
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        help="a new or empty folder (default: fdp-appendix, -2, ...)",
    )
    parser.add_argument(
        "--book", action="store_true", help="add the book, the manual and the reference: book.html"
    )
    parser.add_argument("--seed", type=int, help="draw other cases")


def run(args: Namespace) -> int:
    from ..appendix.ledger import SEED
    from ..publish.build import write_site
    from ..publish.processes import collect_garbage_rarely

    collect_garbage_rarely()
    folder = args.folder or _free_name()
    seed = SEED if args.seed is None else args.seed
    say = partial(print, flush=True)
    failures = write_site(folder, notebooks.originals(), seed, args.book, progress=True, say=say)
    say(f"Wrote {folder / 'index.html'} and appendix.tex, with figures and tables")
    if args.book:
        say(f"Wrote {folder / 'book.html'}, which opens the book")
    if failures:
        print("These checks failed:", *failures, sep="\n  ", file=sys.stderr)
    return 1 if failures else 0


def _free_name() -> Path:
    folder = Path("fdp-appendix")
    number = 1
    while os.path.lexists(folder):
        number += 1
        folder = Path(f"fdp-appendix-{number}")
    return folder
