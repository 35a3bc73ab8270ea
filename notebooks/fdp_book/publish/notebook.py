"""A saved notebook, as the site sees it."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..shared.cells import Cell
from ..shared.running import cells_of
from .markup import Place


@dataclass(frozen=True)
class Notebook:
    path: Path

    @cached_property
    def cells(self) -> list[Cell]:
        return cells_of(self.path)

    @property
    def number(self) -> int:
        return int(self.path.name[:2])

    @property
    def title(self) -> str:
        """The first heading, without its number."""
        heading: str = self.cells[0]["source"].partition("\n")[0]
        return heading.lstrip("# .0123456789")

    @property
    def place(self) -> Place:
        return Place(f"notebook {self.number}", f"book/{self.path.stem}")
