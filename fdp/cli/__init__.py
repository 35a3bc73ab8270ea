"""The `fdp` command. This module is light, so that a Ctrl-C is caught from the start."""

import io
import os
import signal
import sys
from collections.abc import Sequence

from .._moved import on_demand

__getattr__ = on_demand(__name__)  # released names that are now in verbs.py


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command. A user's mistake ends in one line and status 2, not in a traceback."""
    # A Ctrl-C within an import may come out as any error. Nothing is lost by leaving at once.
    is_own_process = argv is None and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if is_own_process:
        signal.signal(signal.SIGINT, _leave)
    try:
        from . import verbs
    finally:
        if is_own_process:
            signal.signal(signal.SIGINT, signal.default_int_handler)

    if isinstance(sys.stdout, io.TextIOWrapper):  # a Windows pipe cannot take every letter
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            return verbs.run(sys.argv[1:] if argv is None else argv)
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        print("fdp: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:  # whoever was reading, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _leave(*_: object) -> None:
    os.write(2, b"fdp: interrupted\n")
    os._exit(130)
