"""Recompute the appendix, and write it to a folder."""

import os
import platform
import re
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple, TypeVar

import pandas as pd

from fdp import __version__
from fdp.core.progress import progress_bar
from fdp.core.tolerance import TOLERANCE

from ..chapters.appendix.cases import TIGHT_DAY_ALT, TIGHT_DAY_CAPTION, plot_tight_day
from ..chapters.appendix.tightness import plot_tightness
from . import findings
from .claims import CLAIMS, CONTROLS, beyond
from .claims.days import tight_day
from .corrections import CORRECTIONS
from .document import Document, inline_html
from .ledger import MEANINGS, SEED, Correction, Evidence
from .tables import FAILED, facts_table, run_claims
from .teaching import Exported, export, teaching_notebooks, title_of
from .tightness import tightness

Item = TypeVar("Item")

TITLE = "A reproducible appendix"

INTRODUCTION = """This appendix tests the preprint *Online Food Delivery to Minimize Maximum Flow
Time* by Guo, Li, Luo and Zhang (arXiv:2110.15772). It was computed by fdp, a project independent of
the authors. There are $k$ vehicles, $F$ is a bound on the optimum, and a *wait* is a flow time."""

COURTESY = """These notes concern the preprint only. We have not seen the published versions (ISAAC
2022 and Algorithmica), which may correct these points already."""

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

MAX_WORKERS = 4
DELTA = 0.02
"""For the picture of `tight_day`."""


class _Results(NamedTuple):
    seed: int
    ledger: pd.DataFrame
    controls: pd.DataFrame
    ours: pd.DataFrame
    evidence: dict[Correction, Evidence]
    worst: pd.DataFrame
    teaching: dict[Path, list[Exported] | str]
    """Each notebook's figures, or why it could not be run."""

    @property
    def failures(self) -> list[str]:
        rows = pd.concat([self.ledger, self.controls, self.ours])
        over = self.worst["worst seen"] > self.worst["proven bound"] * (1 + TOLERANCE)
        return [
            *rows["claim"][rows["verdict"].str.startswith(FAILED)],
            *(note.title for note, found in self.evidence.items() if not found.confirmed),
            *(f"the bound of {name}" for name in self.worst["algorithm"][over].unique()),
            *(
                f"{path.name} ({why})"
                for path, why in self.teaching.items()
                if isinstance(why, str)
            ),
        ]


def write_appendix(folder: Path, seed: int = SEED, progress: bool = False) -> list[str]:
    """Write index.html, appendix.tex, figures/ and tables/ into `folder`, which must have none yet.

    Returns the checks that failed.
    """
    for name in "index.html", "appendix.tex", "figures", "tables":
        if (folder / name).exists():
            raise FileExistsError(f"{folder / name} exists already: name a new folder")
    document = Document(folder, TITLE)
    results = _compute(folder / "figures" / "teaching", seed, progress)
    _write(document, results)
    return results.failures


def _compute(teaching: Path, seed: int, progress: bool) -> _Results:
    """The checks run here, while other processes run the notebooks."""

    def figures_of(notebook: Path) -> list[Exported] | str:
        try:
            return export(notebook, teaching)
        except RuntimeError as error:
            return str(error)

    teaching.mkdir()
    notebooks, pool = (
        teaching_notebooks(),
        ThreadPoolExecutor(min(os.cpu_count() or 1, MAX_WORKERS)),
    )
    try:
        running = [pool.submit(figures_of, path) for path in notebooks]
        ledger = run_claims(_watched(CLAIMS, "claims", progress), seed)
        caught = run_claims(_watched(CONTROLS, "controls", progress), seed)
        ours = run_claims(_watched(beyond.CLAIMS, "our own claims", progress), seed)
        evidence = {c: c.evidence() for c in _watched(CORRECTIONS, "corrections", progress)}
        worst = tightness(seed, progress=progress)
        exported = [job.result() for job in _watched(running, "notebooks", progress)]
    finally:
        pool.shutdown(cancel_futures=True)
    figures = dict(zip(notebooks, exported, strict=True))
    return _Results(seed, ledger, caught, ours, evidence, worst, figures)


def _watched(items: list[Item], label: str, show: bool) -> Iterable[Item]:
    bar: Iterable[Item] = progress_bar(len(items), label, show, iterable=items, delay=0)
    return bar


def _write(document: Document, results: _Results) -> None:
    document.text(INTRODUCTION)
    _findings(document, results)
    document.contents()
    _corrections(document, results.evidence)
    _ledger(document, results)
    document.heading(2, "Our own results", "beyond")
    document.text(f"{findings.NOT_REVIEWED} The project's notebook 09 has the proofs.")
    _claims(document, "beyond", results.ours, "Our own results. They are not peer-reviewed.")
    _tightness(document, results.worst)
    _versions(document, results.seed)
    _teaching(document, results.teaching)
    document.save()


def _findings(document: Document, results: _Results) -> None:
    document.heading(2, "Findings", "findings")
    if results.failures:
        failures = re.sub(r"[^\w\s.,:;()§'=/-]", " ", "; ".join(results.failures))  # no markup
        document.text(f"**{FAILED}:** {failures}. This run does not bear out what follows.")
    document.text(f"{findings.SUMMARY} {COURTESY}")
    for kind, notes in findings.by_kind(results.evidence).items():
        document.heading(3, findings.HEADINGS[kind], f"findings-{kind}", listed=False)
        document.items({note.summary: note.key for note in notes})
    document.heading(3, findings.ADDED, "findings-added", listed=False)
    document.text(findings.NOT_REVIEWED)
    document.items(findings.ADDITIONS)
    counts = results.ledger["verdict"].value_counts()
    tally = ", ".join(f"{counts[verdict]} {verdict}" for verdict in MEANINGS if verdict in counts)
    document.text(
        f"[The ledger](#ledger) checks {len(results.ledger)} claims of the preprint on "
        f"{results.ledger['cases'].sum():,} cases: {tally or 'none held'}."
    )


def _corrections(document: Document, evidence: dict[Correction, Evidence]) -> None:
    for kind, notes in findings.by_kind(evidence).items():
        document.heading(2, findings.HEADINGS[kind], f"{kind}s")
        for note in notes:
            document.heading(3, note.title, note.key)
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


def _ledger(document: Document, results: _Results) -> None:
    document.heading(2, "The ledger of claims", "ledger")
    document.text(LEDGER)
    document.items(f"**{verdict.capitalize()}.** {text}" for verdict, text in MEANINGS.items())
    document.heading(3, "Notation", "notation")
    document.text(findings.NOTATION)
    document.heading(3, "The preprint's claims", "claims")
    _claims(document, "ledger", results.ledger, "The claims of the preprint, and their checks.")
    document.heading(3, "The checks can fail", "controls")
    document.text(CHECKS_CAN_FAIL)
    caption = "False variants, and how many cases broke each."
    _claims(document, "controls", results.controls, caption, ("cases", "broken"))


def _claims(
    document: Document,
    name: str,
    table: pd.DataFrame,
    caption: str,
    numbers: tuple[str, str] = ("cases", "closest"),
) -> None:
    """On paper, one table. On the page, a narrow table that leads to an entry for each claim."""
    overview, printed, entries = [], [], []
    for row in table.to_dict("records"):
        claim, verdict, note = row["claim"], row["verdict"], row["note"]
        anchor = re.sub(r"[^\w.]+", "-", claim.lower()).strip("-")
        counts = {column.capitalize(): row[column] for column in numbers}
        check = f"*Check:* {row['check']} *Code:* {row['code']}."
        text = "<br>".join(filter(None, [row["statement"], note, check]))
        overview.append({"Claim": f"[{claim}](#{anchor})", "Verdict": verdict} | counts)
        printed.append({"Claim": f"**{claim}**<br>{verdict}", "Statement": text} | counts)
        style = re.search("failed|verified|corrected|illustrated|$", verdict.lower())
        seen = f"*Cases:* {row['cases']:,}, of which {row['broken']:,} broke it."
        entries.append(
            f"<section class='claim'><h4 id=\"{anchor}\">{inline_html(claim)} "
            f"<span class='verdict {style and style[0]}'>{inline_html(verdict)}</span></h4>"
            + "".join(f"<p>{inline_html(part)}</p>" for part in (row["statement"], note) if part)
            + f"<p class='small'>{inline_html(f'{check} {seen}')}</p></section>"
        )
    document.table(name, table, caption, pd.DataFrame(overview), pd.DataFrame(printed))
    document.html += entries


def by_fleet(worst: pd.DataFrame) -> pd.DataFrame:
    """A table from `tightness`, with a column for each number of vehicles."""
    rows = []
    for algorithm, part in worst.groupby("algorithm", sort=False):
        for name, kind, column in (algorithm, "seen", "worst seen"), ("", "proven", "proven bound"):
            values = dict(zip(map(str, part["vehicles"]), part[column], strict=True))
            rows.append({"Algorithm": name, "Kind": kind} | values)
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


def _teaching(document: Document, teaching: dict[Path, list[Exported] | str]) -> None:
    document.latex.append(r"\clearpage")
    document.heading(2, "The teaching figures", "teaching")
    document.text(TEACHING)
    for path, figures in teaching.items():
        if isinstance(figures, str) or not figures:
            continue
        number = path.name[:2]
        document.heading(3, f"Notebook {number}: {title_of(path)}", f"notebook-{number}")
        with document.folded(f"{len(figures)} figures"):
            for name, caption, width in figures:
                words = re.sub(r"\[([^][]+)\]\((?!https?:)[^()\s]+\)", r"\1", caption)
                link = f"[{name}.pdf](figures/teaching/{name}.pdf)"
                document.html.append(f"<p class='small'>{inline_html(f'{link} {words}')}</p>")
                document.saved_figure(f"teaching/{name}", width, caption)
