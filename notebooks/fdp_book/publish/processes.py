"""Run a module in a process of its own, which gives the same result every time."""

import gc
import os
import subprocess
import sys
from pathlib import Path


def run_module(
    module: str, *arguments: object, folder: Path | None = None
) -> "subprocess.CompletedProcess[bytes]":
    """The process sees this one's packages, and its sets keep an order."""
    packages = os.pathsep.join(map(os.path.abspath, sys.path))
    return subprocess.run(
        [sys.executable, "-P", "-m", module, *map(str, arguments)],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": packages, "PYTHONHASHSEED": "0", "PYTHONUTF8": "1"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
    )


def collect_garbage_rarely() -> None:
    """Figures and pages are large cyclic structures, which are slow to scan."""
    gc.set_threshold(200_000)


def last_line(done: "subprocess.CompletedProcess[bytes]") -> str:
    """Why a process failed: the end of its traceback."""
    return done.stderr.decode(errors="replace").strip().rpartition("\n")[2] or "it was stopped"
