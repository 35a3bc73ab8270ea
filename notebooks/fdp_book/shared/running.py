"""Run a notebook's code in this process, to get hold of its names and its panels."""

import ast
import contextlib
import hashlib
import io
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest import mock

from fdp.plots.widgets import Panel

from . import captions

Cell = dict[str, Any]


def cells_of(path: Path) -> list[Cell]:
    """A notebook's cells as they are saved, with each one's source as a string."""
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [cell | {"source": "".join(cell["source"])} for cell in cells]


def edition(cells: list[Cell]) -> str:
    """A name for a notebook's text and code, by which `fdp lab` knows an outdated copy."""
    return hashlib.sha256("\0".join(cell["source"] for cell in cells).encode()).hexdigest()[:12]


def run_cell(source: str, namespace: dict[str, Any]) -> tuple[Any, list[Panel]]:
    """The value of a cell's last line, and the panels that it shows. Nothing is printed."""
    tree, panels = ast.parse(source), []
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None

    def collect(picture: object, *_: object) -> None:
        panels.extend([picture] if isinstance(picture, Panel) else [])

    with (
        mock.patch.object(captions, "_display", collect),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        exec(compile(tree, "<cell>", "exec"), namespace)
        if not isinstance(last, ast.Expr):
            return None, panels
        value = eval(compile(ast.Expression(last.value), "<cell>", "eval"), namespace)
    collect(value)
    return value, panels


def run_notebook(path: Path) -> Iterator[tuple[int, dict[str, Any], Any, list[Panel]]]:
    """After each code cell: its number, the notebook's names, its value and its panels."""
    namespace: dict[str, Any] = {"__name__": "__main__"}
    for n, cell in enumerate(cells_of(path)):
        if cell["cell_type"] == "code":
            yield n, namespace, *run_cell(cell["source"], namespace)
