"""The links among a statement in the book, its entry in the ledger, its correction and its code."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from ..appendix.ledger import Claim, Correction
from .markup import Place, element
from .statements import Statement, same_number

APPENDIX = "index"
CODE = "code"

Code = Callable[..., object]


def number_of(claim: Claim) -> str:
    """The claim's name without its parenthesis, such as "Theorem 1.2"."""
    return claim.name.partition(" (")[0]


def entry_place(claim: Claim) -> Place:
    anchor = re.sub(r"[^\w.]+", "-", claim.name.lower()).strip("-")
    return Place(number_of(claim), APPENDIX, anchor)


def code_place(code: Code) -> Place:
    return Place(code.__qualname__, CODE, f"{code.__module__}.{code.__qualname__}")


def states(statement: Statement, claim: Claim) -> bool:
    """Whether the ledger checks this statement of the book under that claim."""
    if statement.notebook != claim.notebook:
        return False
    if number_of(claim).startswith(("Section", "Appendix")):
        return number_of(claim).replace("Section ", "§") in statement.lead
    return same_number(statement.place.name, number_of(claim))


@dataclass(frozen=True)
class Crosslinks:
    """Each method gives the line of links that stands under one thing."""

    claims: Sequence[Claim]
    corrections: Sequence[Correction]
    statements: Sequence[Statement] = ()
    chapters: Sequence[Place] = ()
    """Named "notebook 2" and so on. With no book on the site, there are none."""

    def __post_init__(self) -> None:
        names = {claim.name for claim in self.claims}
        for note in self.corrections:
            unknown = sorted(set(note.claims) - names)
            if unknown:
                raise ValueError(f"the correction {note.key} names no claim with {unknown[0]!r}")

    def claims_of(self, statement: Statement) -> list[Claim]:
        """Another notebook may repeat a statement, which then has the same entries."""
        claims = [claim for claim in self.claims if claim.verdict != "must fail"]
        own = [claim for claim in claims if states(statement, claim)]
        return own or [claim for claim in claims if number_of(claim) == statement.place.name]

    def proved_places(self) -> list[Place]:
        """The statements in the notebooks that the ledger names for them."""
        return [
            statement.place
            for statement in self.statements
            if any(states(statement, claim) for claim in self.claims)
        ]

    def under_statement(self, statement: Statement) -> str:
        claims = self.claims_of(statement)
        return line(
            ledger=self.entries(claims), correction=self.notes(claims), code=self.code(claims)
        )

    def under_entry(self, claim: Claim) -> str:
        return line(
            book=self.book([claim]), correction=self.notes([claim]), code=self.code([claim])
        )

    def under_correction(self, note: Correction) -> str:
        claims = [claim for claim in self.claims if claim.name in note.claims]
        return line(book=self.book(claims), ledger=self.entries(claims), code=self.code(claims))

    def under_code(self, code: Code, reference: Sequence[str]) -> str:
        claims = [claim for claim in self.claims if code in claim.code]
        return line(
            book=self.book(claims),
            ledger=self.entries(claims),
            correction=self.notes(claims),
            reference=reference,
        )

    def place_in_book(self, claim: Claim) -> Place | None:
        """The claim's statement, or else the chapter that deals with it."""
        chapter = f"notebook {claim.notebook}"
        for statement in self.statements:
            if states(statement, claim):
                return statement.place._replace(name=f"{statement.place.name} in {chapter}")
        return next((place for place in self.chapters if place.name == chapter), None)

    def book(self, claims: Sequence[Claim]) -> list[str]:
        return [place.link() for place in map(self.place_in_book, claims) if place]

    def entries(self, claims: Sequence[Claim]) -> list[str]:
        return [entry_place(claim).link(claim.name) for claim in claims]

    def notes(self, claims: Sequence[Claim]) -> list[str]:
        names = {claim.name for claim in claims}
        notes = [note for note in self.corrections if names.intersection(note.claims)]
        return [Place(note.title.partition(" (")[0], APPENDIX, note.key).link() for note in notes]

    def code(self, claims: Sequence[Claim]) -> list[str]:
        places = [code_place(code) for claim in claims for code in claim.code]
        return [place.link(f"`{place.name}`") for place in places]


def line(**links: Iterable[str]) -> str:
    """Links under their labels, each once. A label with none is left out."""
    listed = {label: ", ".join(dict.fromkeys(some)) for label, some in links.items()}
    parts = [f"*{label.capitalize()}:* {text}." for label, text in listed.items() if text]
    return element("div", {"class": "related"}, " ".join(parts)) if parts else ""
