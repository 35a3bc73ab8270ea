"""The appendix's text: the findings, the corrections, the ledger and the worst cases."""

import platform
import re
from collections.abc import Sequence
from html import escape
from importlib.metadata import version
from pathlib import Path

import pandas as pd

from fdp import __version__

from ..appendix import findings
from ..appendix.claims.days import tight_day
from ..appendix.ledger import MEANINGS, Claim, Correction, Evidence
from ..appendix.results import Checked, Results
from ..appendix.tables import FAILED, facts_table
from ..chapters.appendix.cases import TIGHT_DAY_ALT, TIGHT_DAY_CAPTION, plot_tight_day
from ..chapters.appendix.tightness import plot_tightness
from .crosslinks import Crosslinks, entry_place
from .document import Document
from .markup import element
from .runs import Run

TITLE = "A reproducible appendix"

INTRODUCTION = """This appendix tests the preprint *Online Food Delivery to Minimize Maximum Flow
Time* by Guo, Li, Luo and Zhang (arXiv:2110.15772). It was computed by fdp, a project independent of
the authors. There are $k$ vehicles, $F$ is a bound on the optimum, and a *wait* is a flow time."""

COURTESY = """These notes concern the preprint only. We have not seen the published versions (ISAAC
2022 and Algorithmica), which may correct these points already."""

WITH_THE_BOOK = """[The book](/book.html) explains and proves the statements that are checked here,
and [one page](/statements.html) lists them all."""

LEDGER = """Each claim is an inequality, and a *case* is one instance of it: a value and its bound.
*Closest* is the largest share of its bound that any case reached, so 1 means that the bound was
met. For a lower bound the value is what the claim promises, and the bound is what the policy
suffered.

Most checks need days on which $F$ is known to be at least the optimum. Some are solved exactly.
Others are *planted*: made to fit a schedule that was drawn first. The *overfull bundle* is [the
example that breaks Lemma 3.4 as printed](#drive-home). The *day with long jobs* is [the one that
exceeds $24F$](#long-jobs)."""

CHECKS_CAN_FAIL = """These variants are false, and the same checks must catch each of them. Besides,
the project's tests put a wrong version in the place of each function that a claim names, and
require that claim to fail."""

TIGHTNESS = """Each instance behind these figures comes with a validated schedule whose waits are at
most $F$. A *worst case seen* is therefore a floor under the true worst case, and the proven bound a
ceiling."""

TEACHING = """These are the figures of the project's notebooks, with their captions. Each is a PDF
in `figures/teaching`, named for its notebook and its place there."""

LIBRARIES = "highspy", "matplotlib", "networkx", "numpy", "pandas", "pyvrp", "scipy"

DELTA = 0.02
"""For the picture of `tight_day`."""


def write_report(folder: Path, results: Results, runs: Sequence[Run], links: Crosslinks) -> str:
    """Write appendix.tex, figures/ and tables/ into `folder`, and return the page's Markdown."""
    document = Document(folder, TITLE)
    document.text(INTRODUCTION)
    if links.chapters:
        document.page.append(WITH_THE_BOOK)
    _findings(document, results, results.failures + [run.failure for run in runs if run.failure])
    document.latex.append(r"{\setlength{\parskip}{0pt}\tableofcontents}")
    _corrections(document, results.evidence, links)
    _ledger(document, results, links)
    document.heading(2, "Our own results", "beyond")
    document.text(f"{findings.NOT_REVIEWED} The project's notebook 9 has the proofs.")
    _claims(document, "beyond", results.ours, "Our own results. They are not peer-reviewed.", links)
    _tightness(document, results.worst)
    _versions(document, results.seed)
    _teaching(document, runs)
    return document.save()


def _findings(document: Document, results: Results, failures: list[str]) -> None:
    document.heading(2, "Findings", "findings")
    if failures:
        named = re.sub(r"[^\w\s.,:;()§'=/-]", " ", "; ".join(failures))  # no markup
        document.text(f"**{FAILED}:** {named}. This run does not bear out what follows.")
    document.text(f"{findings.SUMMARY} {COURTESY}")
    for kind, notes in findings.by_kind(results.evidence).items():
        document.heading(3, findings.HEADINGS[kind], f"findings-{kind}", numbered=False)
        document.pointers({note.summary: note.key for note in notes})
    document.heading(3, findings.ADDED, "findings-added", numbered=False)
    document.text(findings.NOT_REVIEWED)
    document.pointers(findings.ADDITIONS)
    ledger = results.ledger.table
    counts = ledger["verdict"].value_counts()
    tally = ", ".join(f"{counts[verdict]} {verdict}" for verdict in MEANINGS if verdict in counts)
    document.text(
        f"[The ledger](#ledger) checks {len(ledger)} claims of the preprint on "
        f"{ledger['cases'].sum():,} cases: {tally or 'none held'}."
    )


def _corrections(
    document: Document, evidence: dict[Correction, Evidence], links: Crosslinks
) -> None:
    for kind, notes in findings.by_kind(evidence).items():
        document.heading(2, findings.HEADINGS[kind], f"{kind}s")
        for note in notes:
            document.heading(3, note.title, note.key)
            document.page.append(links.under_correction(note))
            document.text(note.printed)
            if kind in ("constant", "procedure"):
                _example(document, note, evidence[note])
            else:
                with document.folded("The example"):
                    _example(document, note, evidence[note])
            lead = "In a program" if kind == "reading" else "The repair"
            document.text(f"**{lead}.** {note.repair}")


def _example(document: Document, note: Correction, evidence: Evidence) -> None:
    facts = facts_table(evidence.facts)
    document.figure(note.key, evidence.figure, note.caption, note.alt)
    shown = facts.set_axis(["Quantity", "Value"], axis="columns")
    document.table(note.key, facts, f"{note.title}: the example in numbers.", shown)


def _ledger(document: Document, results: Results, links: Crosslinks) -> None:
    document.heading(2, "The ledger of claims", "ledger")
    document.text(LEDGER)
    meanings = [f"- **{verdict.capitalize()}.** {text}" for verdict, text in MEANINGS.items()]
    document.text("\n".join(meanings))
    document.heading(3, "Notation", "notation")
    document.text(findings.NOTATION)
    document.heading(3, "The preprint's claims", "claims")
    caption = "The claims of the preprint, and their checks."
    _claims(document, "ledger", results.ledger, caption, links)
    document.heading(3, "The checks can fail", "controls")
    document.text(CHECKS_CAN_FAIL)
    caption = "False variants, and how many cases broke each."
    _claims(document, "controls", results.controls, caption, links, ("cases", "broken"))


def _claims(
    document: Document,
    name: str,
    checked: Checked,
    caption: str,
    links: Crosslinks,
    numbers: tuple[str, str] = ("cases", "closest"),
) -> None:
    """On paper, one table. On the page, a narrow table that leads to an entry for each claim."""
    overview = []
    printed = []
    entries = []
    for claim, row in zip(checked.claims, checked.table.to_dict("records"), strict=True):
        counts = {column.capitalize(): row[column] for column in numbers}
        link = entry_place(claim).link(claim.name)
        overview.append({"Claim": link, "Verdict": row["verdict"]} | counts)
        check = f"*Check:* {row['check']} {claim.reason} *Code:* {row['code']}."
        text = "<br>".join(filter(None, [row["statement"], row["note"], check]))
        printed.append(
            {"Claim": f"**{claim.name}**<br>{row['verdict']}", "Statement": text} | counts
        )
        entries.append(_entry(claim, row, links))
    document.table(name, checked.table, caption, pd.DataFrame(overview), pd.DataFrame(printed))
    document.page += entries


def _entry(claim: Claim, row: dict[str, object], links: Crosslinks) -> str:
    place = entry_place(claim)
    cases = f"*Cases:* {row['cases']:,}, of which {row['broken']:,} broke it."
    seen = f"*Check:* {row['check']} {claim.reason} {cases}"
    return element(
        "div",
        {"class": "claim", "id": place.anchor},
        f"**{place.link(claim.name)}** {badge(str(row['verdict']))}",
        claim.summary,
        claim.statement,
        claim.note,
        element("div", {"class": "small"}, seen),
        links.under_entry(claim),
    )


def badge(verdict: str) -> str:
    """A verdict, with the class that gives it its colour."""
    styles = re.findall("failed|verified|corrected|illustrated", verdict.lower())
    return f'<span class="{" ".join(["verdict", *styles[:1]])}">{escape(verdict)}</span>'


def by_fleet(worst: pd.DataFrame) -> pd.DataFrame:
    """A table from `tightness`, with a column for each number of vehicles."""
    rows = []
    for algorithm, part in worst.groupby("algorithm", sort=False):
        fleets = list(map(str, part["vehicles"]))
        seen = dict(zip(fleets, part["worst seen"], strict=True))
        proven = dict(zip(fleets, part["proven bound"], strict=True))
        rows.append({"Algorithm": algorithm, "Kind": "seen"} | seen)
        rows.append({"Algorithm": "", "Kind": "proven"} | proven)
    return pd.DataFrame(rows).round(2)


def _tightness(document: Document, worst: pd.DataFrame) -> None:
    document.heading(2, "How tight are the bounds?", "tightness")
    document.text(TIGHTNESS)
    day = plot_tight_day(tight_day(DELTA))
    caption = rf"{TIGHT_DAY_CAPTION} Here $\delta = {DELTA}$."
    document.figure("tight-day", day, caption, TIGHT_DAY_ALT)
    caption = "The worst cases seen, beside the proven bounds."
    alt = "A panel for each algorithm, with its longest wait against the number of vehicles."
    document.figure("tightness", plot_tightness(worst), caption, alt)
    caption = (
        "The longest waits seen and the proven bounds, with a column for each number of vehicles. "
        "They are in units of $F$ for an algorithm that is told $F$, and otherwise of the optimum."
    )
    document.table("tightness", worst, caption, by_fleet(worst))


def _versions(document: Document, seed: int) -> None:
    document.heading(2, "Versions and seeds", "versions")
    document.text(
        f"Each check draws its cases from the seed and its own name. With these versions, "
        f"`fdp appendix --seed {seed}` gives the same numbers again."
    )
    used = {"seed": seed, "fdp": __version__, "Python": platform.python_version()}
    used |= {library: version(library) for library in LIBRARIES}
    table = pd.DataFrame(used.items(), columns=["name", "value"])
    document.table("versions", table, "The seed and the software.", table.rename(columns=str.title))


def _teaching(document: Document, runs: Sequence[Run]) -> None:
    document.latex.append(r"\clearpage")
    document.heading(2, "The teaching figures", "teaching")
    document.text(TEACHING)
    for run in runs:
        if not run.exported:
            continue
        number = f"{run.notebook.number:02}"
        document.heading(3, f"Notebook {number}: {run.notebook.title}", f"notebook-{number}")
        with document.folded(f"{len(run.exported)} figures"):
            for position, (figure, caption) in enumerate(run.exported, 1):
                name = f"{number}-{position:02}"
                words = re.sub(r"\[([^][]+)\]\((?!https?:)[^()\s]+\)", r"\1", caption)
                listed = f"[{name}.pdf](/figures/teaching/{name}.pdf) {words}"
                document.page.append(element("div", {"class": "small"}, listed))
                document.printed_figure(f"teaching/{name}", figure, words)
