"""Everything that the appendix computes: the ledger, the examples and the worst cases."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

import pandas as pd

from fdp.core.progress import progress_bar
from fdp.core.tolerance import TOLERANCE

from .claims import CLAIMS, CONTROLS, beyond
from .corrections import CORRECTIONS
from .ledger import Claim, Correction, Evidence
from .tables import FAILED, run_claims
from .tightness import tightness

Item = TypeVar("Item")


class Checked(NamedTuple):
    """Some claims, and the table with a row for each."""

    claims: Sequence[Claim]
    table: pd.DataFrame


class Results(NamedTuple):
    seed: int
    ledger: Checked
    controls: Checked
    ours: Checked
    evidence: dict[Correction, Evidence]
    worst: pd.DataFrame

    @property
    def claims(self) -> list[Claim]:
        return [*self.ledger.claims, *self.ours.claims, *self.controls.claims]

    @property
    def failures(self) -> list[str]:
        rows = pd.concat([self.ledger.table, self.controls.table, self.ours.table])
        over = self.worst["worst seen"] > self.worst["proven bound"] * (1 + TOLERANCE)
        return [
            *rows["claim"][rows["verdict"].str.startswith(FAILED)],
            *(note.title for note, found in self.evidence.items() if not found.confirmed),
            *(f"the bound of {name}" for name in self.worst["algorithm"][over].unique()),
        ]


def compute(seed: int, progress: bool = False) -> Results:
    def checked(claims: Sequence[Claim], label: str) -> Checked:
        return Checked(claims, run_claims(watched(claims, label, progress), seed))

    return Results(
        seed,
        ledger=checked(CLAIMS, "claims"),
        controls=checked(CONTROLS, "controls"),
        ours=checked(beyond.CLAIMS, "our own claims"),
        evidence={note: note.evidence() for note in watched(CORRECTIONS, "corrections", progress)},
        worst=tightness(seed, progress=progress),
    )


def watched(items: Sequence[Item], label: str, progress: bool) -> Iterable[Item]:
    """The items, with a progress bar if one is wanted."""
    bar: Iterable[Item] = progress_bar(len(items), label, progress, iterable=items, delay=0)
    return bar
