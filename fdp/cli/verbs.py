"""The command's verbs. Each is a module with `add_arguments(parser)` and `run(args)`."""

import argparse
import re
import sys
from collections.abc import Sequence
from typing import NoReturn

from fdp_book.commands import appendix, lab

from .. import __version__
from . import compare

VERBS = {"lab": lab, "compare": compare, "appendix": appendix}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def run(argv: Sequence[str]) -> int:
    parser = _Parser(prog="fdp", description="Online food delivery: keep the longest wait short.")
    parser.add_argument("--version", action="version", version=f"fdp {__version__}")
    verbs = parser.add_subparsers(dest="verb", required=True, metavar="{lab,compare,appendix}")
    for name, verb in VERBS.items():
        summary = (verb.__doc__ or "").partition("\n")[0]
        verb.add_arguments(verbs.add_parser(name, help=summary, description=summary))
    args, extra = parser.parse_known_args(_with_negative_values_attached(argv))
    if extra and args.verb != "lab":
        parser.error(f"unrecognised arguments: {' '.join(extra)}")
    args.extra = extra
    args.argv = list(argv)
    try:
        return int(VERBS[args.verb].run(args))
    except BrokenPipeError:
        raise
    except (ValueError, OSError) as error:
        print(f"fdp {args.verb}:", *str(error).splitlines(), file=sys.stderr)
        return 2


def _with_negative_values_attached(argv: Sequence[str]) -> list[str]:
    """argparse would take a value such as -33.9,151.2 for an unknown option.

    >>> _with_negative_values_attached(["--depot", "-33.9,151.2", "--unit", "km"])
    ['--depot=-33.9,151.2', '--unit', 'km']
    """
    words: list[str] = []
    for word in argv:
        if words and re.fullmatch(r"--\w[\w-]*", words[-1]) and re.match(r"-\.?\d", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words
