"""Find the theorems, lemmas and exercises in a notebook's text, and give each a link of its own."""

import re
from collections.abc import Callable
from typing import NamedTuple

from docutils.nodes import make_id

from .markup import Place, element

NUMBER = r"(?:[A-D]\.\d+|\d+(?:\.\d+)?[a-c]?|[A-Z])\b(?!\.\d)"
"""As in Lemma C.1, Theorem 1.4b, Lemma 2 and Theorem A."""

_NUMBERED = rf"(?:Theorem|Lemma|Corollary|Claim) {NUMBER}"
_SHORT_NAME = re.compile(rf"({_NUMBERED}|[\w' -]+ (?:theorem|lemma))")
_NEXT_IN_QUOTE = re.compile(rf"\n>\n(?=> \*\*{_NUMBERED})")
_KIND = re.compile(r"\b(?:theorem|lemma|corollary|claim|proposition|fact)\b", re.I)
_QUOTE = re.compile(r"(?:\A|(?<=\n\n))> \*\*(?P<lead>.+?)\*\*(?P<rest>.*?)(?=\n\n|\Z)", re.S)
_EXERCISE = re.compile(r"^\*\*(?P<name>Exercise \d+\.\d+)\.(?P<title>.*?)\*\*", re.S | re.M)


class Statement(NamedTuple):
    lead: str
    """The bold words that open it, such as "Theorem 1.2, for one vehicle"."""
    notebook: int
    place: Place
    """Named as it is mentioned: "Theorem 1.2", or "Split lemma"."""


class Exercise(NamedTuple):
    title: str
    place: Place


def same_number(one: str, other: str) -> bool:
    """Whether two names are equal, or one is a part of the other, as 1.4b is of Theorem 1.4."""
    shorter, longer = sorted([one, other], key=len)
    return longer in (shorter, f"{shorter}a", f"{shorter}b", f"{shorter}c")


def paper_order(name: str) -> tuple[str | int, ...]:
    """Where a name such as "Lemma C.2" or "Section 5" stands in the preprint, or () if nowhere."""
    part = re.match(r"(?:Section|Appendix) (\w)(?:\.(\d+))?()", name)
    found = part or re.match(r"\w+ (\w)\.(\d+)([a-c]?)", name)
    if not found:
        return ()
    section, number, letter = found.groups()
    return section, int(number or 0), part is None, letter


class Marker:
    """Marks up the Markdown cells of one notebook, given in order, and notes what they hold."""

    def __init__(self, notebook: int, page: str, related: Callable[[Statement], str]) -> None:
        self.notebook = notebook
        self.page = page
        self.related = related
        self.statements: list[Statement] = []
        self.exercises: list[Exercise] = []

    def marked(self, text: str) -> str:
        text = _NEXT_IN_QUOTE.sub("\n\n", text)  # one quote may hold two statements
        return _EXERCISE.sub(self._exercise, _QUOTE.sub(self._quote, text))

    def _quote(self, quote: re.Match[str]) -> str:
        lead = " ".join(quote["lead"].replace("\n>", " ").split()).rstrip(".:")
        if not _KIND.search(lead):
            return element("div", {"class": "remark"}, quote[0])
        short = _SHORT_NAME.match(lead)
        name = short[1].removeprefix("The ") if short else lead
        name = name[0].upper() + name[1:]
        place = Place(name, self.page, self._free_anchor(name))
        statement = Statement(lead, self.notebook, place)
        self.statements.append(statement)
        text = f"> **{place.link(quote['lead'])}**{quote['rest']}"
        attributes: dict[str, object] = {"class": "statement", "id": place.anchor}
        return element("div", attributes, text, self.related(statement))

    def _free_anchor(self, name: str) -> str:
        """A theorem may be stated twice: at the start, and where it is proved."""
        earlier = sum(statement.place.name == name for statement in self.statements)
        anchor = f"statement-{make_id(name)}"
        return f"{anchor}--{earlier + 1}" if earlier else anchor

    def _exercise(self, lead: re.Match[str]) -> str:
        place = Place(lead["name"], self.page, make_id(lead["name"]))
        self.exercises.append(Exercise(" ".join(lead["title"].split()), place))
        return f'<span id="{place.anchor}"></span>**{place.link()}.{lead["title"]}**'
