"""Run a notebook's code in this process, to get hold of its names and of what it shows."""

import ast
import contextlib
import hashlib
import io
import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from fdp.plots.widgets import Panel

from .captions import Shown, watching
from .cells import Cell

Watcher = Callable[[Shown], object]
"""Is called inside each call of `show`, before any later line can change what is shown."""


class Outcome(NamedTuple):
    """What a cell did: the value of its last line, what it printed, and what it showed."""

    value: Any
    printed: str
    shown: list[Shown]

    @property
    def panels(self) -> list[Panel]:
        pictures = [*(shown.picture for shown in self.shown), self.value]
        return [picture for picture in pictures if isinstance(picture, Panel)]


def cells_of(path: Path) -> list[Cell]:
    """A notebook's cells as they are saved, with each one's source as a string."""
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [cell | {"source": "".join(cell["source"])} for cell in cells]


def edition(cells: list[Cell]) -> str:
    """A name for a notebook's text and code, by which `fdp lab` knows an outdated copy."""
    return hashlib.sha256("\0".join(cell["source"] for cell in cells).encode()).hexdigest()[:12]


def execute(source: str, namespace: dict[str, Any], watcher: Watcher | None = None) -> Outcome:
    """Run one cell. Nothing is printed or displayed."""
    tree = ast.parse(source)
    last = tree.body[-1] if tree.body else None
    if isinstance(last, ast.Expr):
        tree.body.pop()
    shown = []

    def collect(one: Shown) -> None:
        shown.append(one)
        if watcher:
            watcher(one)

    value = None
    with watching(collect), contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(compile(tree, "<cell>", "exec"), namespace)
        if isinstance(last, ast.Expr):
            value = eval(compile(ast.Expression(last.value), "<cell>", "eval"), namespace)
    return Outcome(value, printed.getvalue(), shown)


def run_cell(source: str, namespace: dict[str, Any]) -> tuple[Any, list[Panel]]:
    """The value of a cell's last line, and the panels that it shows."""
    outcome = execute(source, namespace)
    return outcome.value, outcome.panels


def run_notebook(
    path: Path, watcher: Watcher | None = None
) -> Iterator[tuple[int, dict[str, Any], Any, list[Panel]]]:
    """After each code cell: its number, the notebook's names, its value and its panels."""
    namespace: dict[str, Any] = {"__name__": "__main__"}
    for n, cell in enumerate(cells_of(path)):
        if cell["cell_type"] == "code":
            outcome = execute(cell["source"], namespace, watcher)
            yield n, namespace, outcome.value, outcome.panels
