"""Find where a text mentions a statement, a figure, an exercise or a notebook."""

import re
from collections.abc import Iterable, Iterator

from .markup import Place
from .statements import NUMBER, same_number

_KINDS = r"Theorem|Lemma|Corollar(?:y|ie)|Claim|Figure|Exercise|[Nn]otebook"
_MENTION = re.compile(
    rf"\b({_KINDS})(?:\s{NUMBER}|s\s{NUMBER}(?:(?:,|,?\s(?:and|or|to))\s{NUMBER})*)"
)


def mentions(text: str, named: Iterable[str] = ()) -> list[tuple[str, int, int]]:
    """The name of each thing that a text mentions, and where its link starts and ends.

    `named` has the statements that go by a name, such as "Split lemma".
    """
    found = list(_numbered_mentions(text))
    for name in set(named):
        words = r"\s".join(map(re.escape, name.split()))
        found += [(name, *match.span()) for match in re.finditer(rf"\b{words}\b", text, re.I)]
    apart: list[tuple[str, int, int]] = []
    for name, start, end in sorted(found, key=lambda mention: mention[1]):
        if not apart or start >= apart[-1][2]:  # "no-cycle lemma" holds "cycle lemma"
            apart.append((name, start, end))
    return apart


def _numbered_mentions(text: str) -> Iterator[tuple[str, int, int]]:
    for mention in _MENTION.finditer(text):
        kind = mention[1].replace("Corollarie", "Corollary").replace("Notebook", "notebook")
        numbers = re.compile(NUMBER).finditer(text, mention.end(1), mention.end())
        for n, number in enumerate(numbers):
            start = number.start() if n else mention.start()
            yield f"{kind} {number[0].lstrip('0')}", start, number.end()


def target_of(name: str, places: list[Place], page: str) -> Place | None:
    """A chapter's own statement comes first, then another chapter's, and last the ledger's."""

    def rank(place: Place) -> tuple[bool, bool, bool]:
        return not place.page.startswith("book/"), place.page != page, place.name != name

    return min((place for place in places if same_number(place.name, name)), key=rank, default=None)
