"""The ledger, the smaller corrections and the worst cases seen, as notebook 8 shows them."""

import difflib
from functools import cache

import pandas as pd
from IPython.display import Markdown
from matplotlib.figure import Figure

from fdp import TreeBundles

from ...appendix import findings
from ...appendix.claims import CLAIMS, CONTROLS, beyond
from ...appendix.corrections import CORRECTIONS
from ...appendix.ledger import Claim, Correction
from ...appendix.tables import on_lines, run_claims, to_markdown
from ...appendix.tightness import worst_case
from ...commands.notebooks import originals
from ...shared.stepper import narrate

ON_THE_PAGE = "drive-home", "order-of-a-round", "long-jobs", "rounding-the-split"
"""The corrections that the notebook's own text explains."""

_SMALLER = [note for note in CORRECTIONS if note.key not in ON_THE_PAGE]
_SMALLER.sort(key=lambda note: note.key != "cut-at-requests")  # the one that the saved page shows
SMALLER_POINTS = {note.title: note for note in _SMALLER}

PARTS = {
    "The preprint": CLAIMS,
    "Our own results": beyond.CLAIMS,
    "False on purpose": CONTROLS,
}

TOUR_BOUND = 16
"""(4α + 4)/ε for the worst days with extra speed, which have α = 1 and ε = 0.5."""


def smaller_points() -> Markdown:
    return Markdown("\n".join(f"- {note.summary}" for note in _SMALLER))


def plot_point(point: Correction) -> Figure:
    """A correction's example, with what to see in it as the narration."""
    return narrate(point.evidence().figure, point.caption)


@cache
def _outcome(claim: Claim) -> pd.Series:
    return run_claims([claim]).iloc[0]


def _row(claim: Claim) -> list[str]:
    outcome = _outcome(claim)
    words = claim.summary
    if claim.reason:
        words += f" *Reason:* {claim.reason}"
    share = f"{outcome['closest']:.3f}" if outcome["closest"] else "–"
    cases = f"{outcome['cases']:,}"
    link = f"[{claim.notebook}]({originals()[claim.notebook - 1].name})"
    return [claim.name, words, outcome["verdict"], cases, share, link]


def ledger_table() -> Markdown:
    """Run every claim and control, and give each a row."""
    lines = [
        "| Claim | In words | Verdict | Cases | Largest share | Notebook |",
        "|:--|:--|:--|--:|--:|--:|",
    ]
    for part, claims in PARTS.items():
        lines.append(f"| **{part}** ||||||")
        lines += [f"| {' | '.join(_row(claim))} |" for claim in claims]
    return Markdown("\n".join(lines))


def look_up(name: str, notation: bool = False) -> Markdown:
    """The entries whose names begin with `name`, and with `notation` the meaning of all symbols."""
    every = [claim for claims in PARTS.values() for claim in claims]
    wanted = str(name).strip().lower()
    found = [claim for claim in every if claim.name.lower() == wanted]
    found = found or [claim for claim in every if claim.name.lower().startswith(wanted)]
    if not found:
        nearest = difflib.get_close_matches(str(name), [claim.name for claim in every], cutoff=0)
        raise ValueError(f"the ledger has no claim {name!r}; the nearest are {nearest}")
    entries = [_entry(claim) for claim in found]
    if notation:
        entries.append(findings.NOTATION)
    return Markdown("\n\n".join(entries))


def _entry(claim: Claim) -> str:
    outcome = _outcome(claim)
    statement = on_lines(f"{claim.statement} {claim.note} {claim.reason}".strip())
    corrections = "".join(
        f"\n\n<details><summary>{note.title}</summary>\n\n{note.printed}\n\n"
        f"**The repair.** {note.repair}\n\n</details>"
        for note in CORRECTIONS
        if claim.name in note.claims
    )
    return (
        f"**{claim.name}:** *{outcome['verdict']}.* {statement}\n\n"
        f"*The cases.* {outcome['check']} *The code that they test:* {outcome['code']}."
        f"{corrections}"
    )


def gaps_table() -> Markdown:
    """The worst ratio seen beside the proven one, for a few of the paper's algorithms."""
    settings = [
        ("1. Trees, $F$ known", "TreeBundles(F)", 1, TreeBundles.bound(1)),
        ("2. Trees, $F$ known", "TreeBundles(F)", 64, TreeBundles.bound(64)),
        ("3. Any graph at speed 1.5, $F$ known", "TourBatches(F), exact", 16, TOUR_BOUND),
        ("4. Trees, with doubling", "TreeBundles, doubling", 1, 8 * TreeBundles.bound(1)),
    ]
    rows = [
        (setting, k, round(worst_case(algorithm, k).ratio, 2), bound)
        for setting, algorithm, k, bound in settings
    ]
    columns = ["Setting", "Vehicles", "Worst ratio seen", "Proven bound"]
    return Markdown(to_markdown(pd.DataFrame(rows, columns=columns)))
