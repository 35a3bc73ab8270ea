"""Two pages for looking things up: all statements in the preprint's order, and their code."""

import inspect
import textwrap
from collections.abc import Mapping, Sequence

from ..appendix.ledger import Claim
from ..appendix.results import Results
from .chapters import Outline
from .crosslinks import Code, Crosslinks, code_place, entry_place, line
from .markup import Place, element, folded, paragraphs
from .report import badge
from .statements import Statement, paper_order

STATEMENTS = """# Theorems, figures and exercises

Each statement leads to its proof in the book, to its check in [the appendix](/index.html), to any
correction, and to the code. Tested is not proved: [the ledger](/index.html#ledger) says what each
verdict means."""

CODE = """# The code behind the statements

These are the functions and classes that [the ledger's claims](/index.html#ledger) name, as they
ran for this appendix."""


def statements_page(chapters: Sequence[Outline], results: Results, links: Crosslinks) -> str:
    items: dict[str, str] = {}
    for claims, table in results.ledger, results.ours:
        for claim, verdict in zip(claims, table["verdict"], strict=True):
            items[claim.name] = _claim_item(claim, verdict, links)
    for statement in links.statements:
        if not links.claims_of(statement):
            items.setdefault(statement.lead, _statement_item(statement))
    printed = sorted(filter(paper_order, items), key=paper_order)
    ours = [name for name in items if name not in printed]
    return paragraphs(
        [
            STATEMENTS,
            "## In the preprint's order",
            *(items[name] for name in printed),
            "## Our own, and those without a number",
            *(items[name] for name in ours),
            "## Figures and exercises",
            *map(_chapter_item, chapters),
        ]
    )


def _claim_item(claim: Claim, verdict: str, links: Crosslinks) -> str:
    related = line(
        book=links.book([claim]),
        ledger=links.entries([claim]),
        correction=links.notes([claim]),
        code=links.code([claim]),
    )
    place = links.place_in_book(claim) or entry_place(claim)
    lead = f"**{place.link(claim.name)}** {badge(verdict)}"
    return element("div", {"class": "claim"}, lead, claim.summary, related)


def _statement_item(statement: Statement) -> str:
    related = line(book=[statement.place.link(f"notebook {statement.notebook}")])
    lead = f"**{statement.place.link(statement.lead)}**"
    return element("div", {"class": "claim"}, lead, related)


def _chapter_item(chapter: Outline) -> str:
    exercises = [f"- {place.link()}. {title}" for title, place in chapter.exercises]
    figures = [f"- {place.link()}. {alt}" for alt, place in chapter.figures]
    return paragraphs(
        [
            f"### {chapter.notebook.number}. {chapter.notebook.title}",
            "\n".join(exercises),
            folded(f"{len(figures)} figures", "\n".join(figures)),
        ]
    )


def code_page(links: Crosslinks, reference: Mapping[Code, Place]) -> str:
    named = {code_place(code): code for claim in links.claims for code in claim.code}
    parts = [CODE]
    for place in sorted(named, key=lambda place: place.name.lower()):
        code = named[place]
        described = [reference[code].link()] if code in reference else []
        source = textwrap.dedent(inspect.getsource(code))
        parts += [
            f'<div id="{place.anchor}"></div>',
            f"## `{place.name}`",
            f"In `{code.__module__}`.",
            links.under_code(code, described),
            f"````python\n{source}````",
        ]
    return paragraphs(parts)
