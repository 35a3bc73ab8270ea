"""What a reader has to say, as data. Python and the command each put it into their own words."""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

Options = Mapping[str, Any]
"""Keywords of `read_orders`, with their values."""
Advice = Mapping[str, Options]
"""For each lead-in, such as "if it is not, use", the keywords that go with it."""


TOPICS = ["file", "columns", "times", "places", "driving", "what happened", "check"]


class Blank(str):
    """A value in a piece of advice that only the user can fill in, such as NAME."""


def as_keywords(options: Options) -> str:
    """Options as they are typed in Python.

    >>> print(as_keywords({"columns": {"time": "Bestellt", "date": None}, "max_km": Blank("KM")}))
    columns={"time": "Bestellt", "date": None}, max_km=KM
    """

    def typed(value: object) -> str:
        if isinstance(value, Blank):
            return value
        if isinstance(value, Mapping):
            return "{" + ", ".join(f'"{key}": {typed(item)}' for key, item in value.items()) + "}"
        if isinstance(value, tuple):
            return "(" + ", ".join(map(typed, value)) + ")"
        return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else repr(value)

    return ", ".join(f"{name}={typed(value)}" for name, value in options.items())


def naming(**headings: str | None) -> dict[str, Any]:
    """The option that gives these roles to the columns of these names."""
    return {"columns": headings}


def joined(*several: Options) -> dict[str, Any]:
    """Several sets of options as one. The later ones win, role by role."""
    options: dict[str, Any] = {}
    for more in several:
        for name, value in more.items():
            options[name] = {**options.get(name, {}), **value} if name == "columns" else value
    return options


@dataclass(frozen=True)
class Note:
    """One thing that was understood, guessed or doubted about a table.

    Parameters
    ----------
    topic : str
        "file", "columns", "times", "places", "driving" or "what happened" for a fact or an
        assumption, and "check" for what the user should look at.
    text : str
        The matter itself. It names no keyword or flag, and it may quote the user's cells.
    advice : mapping
        For each lead-in, such as "if it is not, use", the keywords that go with it.
    guess : bool
        Whether the day rests on it as a guess. The first piece of advice then confirms it.

    Examples
    --------
    >>> print(Note("check", "'Tag' gives the days", {"if not, use": {"columns": {"date": None}}}))
    check: 'Tag' gives the days; if not, use columns={"date": None}
    """

    topic: str
    text: str
    advice: Advice | None = None
    guess: bool = False

    @property
    def options(self) -> Options:
        """The keywords of the first piece of advice."""
        return next(iter((self.advice or {}).values()), {})

    @property
    def is_complete(self) -> bool:
        """Whether the first piece of advice can be followed with nothing to fill in."""
        values = [*self.options.values(), *self.options.get("columns", {}).values()]
        blank = any(isinstance(v[0] if isinstance(v, tuple) else v, Blank) for v in values)
        return bool(values) and not blank

    def say(self, words: Callable[[Options], str] = as_keywords) -> str:
        """The text and its advice, with the options put into these `words`."""
        text = self.text
        for lead, options in (self.advice or {}).items():
            text += f" or {words(options)}" if lead == "or" else f"; {lead} {words(options)}"
        return text

    def __str__(self) -> str:
        return f"{self.topic}: {self.say()}"


class ReadingError(ValueError):
    """A table cannot be read as it is, or not without an answer from the user.

    Parameters
    ----------
    source : str
        The table's name.
    *notes : Note
        All that is wrong or open.

    Attributes
    ----------
    options : dict
        The keywords to try next, beside the others that were given: the first advice of each note.
    """

    def __init__(self, source: str, *notes: Note) -> None:
        super().__init__(source, *notes)
        self.source = source
        self.notes = notes
        self.options = joined(*(note.options for note in notes))

    def say(self, words: Callable[[Options], str] = as_keywords) -> str:
        """The message, with the options put into these `words`."""
        return f"{self.source}: " + ". Also, ".join(note.say(words) for note in self.notes)

    def __str__(self) -> str:
        if self.options != self.notes[0].options:
            return f"{self.say()}. In all, try {as_keywords(self.options)}"
        return self.say()


def some(texts: Iterable[object], most: int = 12) -> str:
    """The first few distinct texts, for a message."""
    distinct = [repr(text[:40]) for text in dict.fromkeys(map(str, texts)) if text]
    if len(distinct) > most:
        distinct[most:] = ["..."]
    return ", ".join(distinct) or "none"
