"""A layout in the making, with a note for each guess and each doubt."""

import re
from functools import cache

from ..languages import LANGUAGES, translated
from ..layout import NAMES, ROLES, Layout
from ..notes import Advice, Note, Options, ReadingError, naming
from ..table import Column, Table
from .contents import DAY, holds, languages_of
from .words import AGAINST


class Draft(dict[str, Column]):
    """The column for each role that has one so far. Dates in other languages appear in English.

    `layout` has all that is settled, and `given` only what the user has said.
    """

    def __init__(self, table: Table, given: Layout) -> None:
        super().__init__()
        self.table = table
        self.given = given
        self.layout = given
        self.notes: list[Note] = []
        self.holds = cache(holds)
        self.languages: dict[str, list[str]] = {}
        self.columns: dict[str, Column] = {}
        codes = [given.language] if given.language else LANGUAGES.split()
        for column in table.columns:
            dated = column.says(DAY) or column.name == given.columns.get("date")
            fitting = languages_of(column, codes, dated)
            self.languages[column.name] = fitting
            self.columns[column.name] = translated(column, fitting[0]) if fitting else column
        named = {role: name for role, name in given.columns.items() if name is not None}
        self.settle(naming(**{role: self._heading(str(name)) for role, name in named.items()}))

    def _heading(self, name: str) -> str:
        whole = re.sub(" (lat|lon)$", "", name)  # "NAME lat" is one half of the cells in NAME
        is_half = name not in self.columns and whole in self.columns
        return whole if is_half else self.table.column(name).name

    def settle(self, options: Options) -> None:
        self.layout = self.layout.but(options)
        self.clear()
        self.update(
            {role: self.columns[name] for role, name in self.layout.columns.items() if name}
        )

    def is_open(self, role: str) -> bool:
        return role not in self.layout.columns

    def spare(self) -> list[Column]:
        """The columns that play no role. The one that the date belongs to may play another."""
        taken = [column for role, column in self.items() if role != "date_of"]
        return [column for column in self.columns.values() if column not in taken]

    def usual(self, role: str) -> list[Column]:
        """The spare columns that have the likeliest of a role's usual names."""
        spare = self.spare()
        if role in AGAINST:
            spare = [column for column in spare if not column.says(AGAINST[role])]
        tiers = ([c for c in spare if re.fullmatch(name, c.key)] for name in NAMES[role])
        return next(filter(None, tiers), [])

    def settle_by_name(self, *roles: str) -> None:
        for role in filter(self.is_open, roles):
            matches = self.usual(role)
            if len(matches) > 1:
                matches.sort(key=lambda c: c.says(r"creat\w*"))  # perhaps a record, not an order
                both = " and ".join(map(str, matches))
                advice = {f"for {column}, use": naming(**{role: column.name}) for column in matches}
                raise self.question(f"{both} could each be the {role}", advice)
            if matches:
                self.settle(naming(**{role: matches[0].name}))

    def guess(self, text: str, options: Options, otherwise: Advice | None = None) -> None:
        self.settle(options)
        advice = {"to confirm or change that, use": options, **(otherwise or {})}
        self.notes.append(Note("check", text, advice, guess=True))

    def guess_role(self, role: str, column: Column, why: str = "", **more: str) -> None:
        """Give a column a role on other grounds than its name. `more` keywords go with it."""
        text = f"{self.table.column(column.name).shown()} is taken for {ROLES[role]}{why}"
        optional = role not in ("time", "vertex", "date", "restaurant")
        otherwise = {"if no column is, use": naming(**{role: None})} if optional else None
        self.guess(text, naming(**{role: column.name}) | more, otherwise)

    def doubt(self, text: str, advice: Advice | None = None, topic: str = "check") -> None:
        self.notes.append(Note(topic, text, advice))

    def question(self, text: str, advice: Advice | None = None) -> ReadingError:
        return ReadingError(self.table.source, Note("check", text, advice))
