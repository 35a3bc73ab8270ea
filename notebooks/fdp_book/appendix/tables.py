"""Run claims into a table, and write tables for a page or a paper."""

import inspect
import math
import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

import pandas as pd

from .latex import DIGIT_SPACE, POINT_SPACE, caption_tex, tex
from .ledger import SEED, Claim

FAILED = "FAILED"

MAX_DECIMALS = 3
LINE = 88
"""How many characters are sure to fit across a table in a paper."""
SHORT = 14
"""A column of at most so many characters is never wrapped."""
EM_PER_CHARACTER = 0.55
"""A little more than the width of a digit."""
ONE_PAGE = 25
"""A table of at most so many unwrapped rows is kept on one page."""

_NUMBER = re.compile(r"-?[\d,]*\d(?:\.(\d*))?")


def run_claims(claims: Iterable[Claim], seed: int = SEED) -> pd.DataFrame:
    """One row for each claim. A verdict begins with FAILED if the cases do not bear it out."""
    return pd.DataFrame([_row(claim, seed) for claim in claims])


def _row(claim: Claim, seed: int) -> dict[str, object]:
    try:
        outcome = claim.run(seed)
    except ValueError as error:  # such as a schedule that does not validate
        cases = 0
        failures = 0
        closest = 0.0
        verdict = f"{FAILED}: {error}"
    else:
        cases, failures, closest = outcome
        if claim.verdict == "must fail":
            verdict = "caught" if failures else f"{FAILED} to catch it"
        else:
            verdict = claim.verdict if outcome.held else FAILED
    return {
        "claim": claim.name,
        "statement": claim.statement,
        "code": ", ".join(f"`{code.__name__}`" for code in claim.code),
        "check": _described(claim.check),
        "cases": cases,
        "broken": failures,
        "closest": round(closest, 3),
        "verdict": verdict,
        "note": claim.note,
        "summary": claim.summary,
        "reason": claim.reason,
    }


def _described(check: Callable[..., object]) -> str:
    text = inspect.getdoc(check.func if isinstance(check, partial) else check) or ""
    return " ".join(text.partition("\n\n")[0].split())


def cell_text(value: object) -> str:
    if pd.api.types.is_bool(value):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(map(cell_text, value))
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def facts_table(facts: dict[str, object]) -> pd.DataFrame:
    return pd.DataFrame({"figure": list(facts), "value": list(map(cell_text, facts.values()))})


def on_lines(text: str) -> str:
    """Markdown in which each formula has a line of its own, which can break if it is too long."""
    broken = re.sub(r"\s*\$\$(.+?)\$\$\s*", r"<br>&emsp;$\1$<br>", text)
    return broken.replace("<br><br>", "<br>").removesuffix("<br>")


def to_quotes(table: pd.DataFrame) -> str:
    """A table from `run_claims` as block quotes, for copies of notebook 8's first edition."""
    parts = table[["claim", "verdict", "statement", "note", "reason"]].itertuples(index=False)
    return "\n\n".join(
        f"> **{name}:** *{verdict}.* {on_lines(f'{statement} {note} {reason}'.strip())}\n\n<!-- -->"
        for name, verdict, statement, note, reason in parts
    )


class _Column(NamedTuple):
    texts: list[str]
    """The heading, and then the cells. Numbers are padded so that their points line up."""
    numeric: bool

    @property
    def length(self) -> int:
        return max(len(re.sub(r"\\[a-z]+|[$`*{}_^]", "", text)) for text in self.texts)


def _column(name: object, values: pd.Series) -> _Column:
    if pd.api.types.is_float_dtype(values):
        needed = (d for d in range(MAX_DECIMALS) if values.round(d).equals(values))
        decimals = next(needed, MAX_DECIMALS)
        return _Column([str(name), *(_fixed(value, decimals) for value in values)], True)
    if pd.api.types.is_integer_dtype(values):
        return _Column([str(name), *(f"{value:,}" for value in values)], True)
    texts = list(map(cell_text, values))
    numbers = [_NUMBER.fullmatch(text) for text in texts]
    if 2 * sum(map(bool, numbers)) < max(len(texts), 1):
        return _Column([str(name), *texts], False)
    decimals = max(len(number[1] or "") for number in numbers if number)
    for n, number in enumerate(numbers):
        if number and decimals:
            if not number[1]:
                texts[n] += POINT_SPACE
            texts[n] += DIGIT_SPACE * (decimals - len(number[1] or ""))
    return _Column([str(name), *texts], True)


def _fixed(value: float, decimals: int) -> str:
    return "–" if math.isnan(value) else f"{value:,.{decimals}f}".replace("inf", "∞")


def to_markdown(table: pd.DataFrame) -> str:
    def line(cells: Iterable[str]) -> str:
        texts = (re.sub(r"\$[^$]+\$|[|\u2007\u2008]", _kept, on_lines(cell)) for cell in cells)
        return f"| {' | '.join(texts)} |\n"

    columns = [_column(*item) for item in table.items()]
    header, *rows = map(line, zip(*(column.texts for column in columns), strict=True))
    return header + line("--:" if column.numeric else ":--" for column in columns) + "".join(rows)


def _kept(match: re.Match[str]) -> str:
    """A bar would end a Markdown cell, and a space at the cell's end would be dropped."""
    return match[0].replace("|", r"\vert ") if len(match[0]) > 1 else f"&#{ord(match[0])};"


def _ems(characters: int) -> float:
    return round(EM_PER_CHARACTER * characters, 1)


def _longest_word(column: _Column) -> int:
    return max(len(word) for text in column.texts for word in re.split(r"[\s*]|<br>", text))


def _wrapped(columns: list[_Column]) -> str:
    """The formats of columns that fill the line. Those with the most text get the most room."""
    ems = {n: _ems(c.length) for n, c in enumerate(columns) if c.length <= SHORT}
    if any(c.length > LINE for c in columns):  # beside paragraphs, names get little room
        ems = {
            n: _ems(max(SHORT, _longest_word(c))) for n, c in enumerate(columns) if c.length <= LINE
        } | ems
    needs = {n: math.sqrt(c.length) for n, c in enumerate(columns) if n not in ems}
    rest = rf"\linewidth-{sum(ems.values()):.1f}em-{2 * len(columns) - 2}\tabcolsep"
    formats = []
    for n, column in enumerate(columns):
        if n in ems:
            width = f"{ems[n]}em"
        else:
            width = rf"\dimexpr({rest})*{math.floor(99 * needs[n] / sum(needs.values()))}/100"
        side = "left" if column.numeric else "right"
        formats.append(rf">{{\ragged{side}\arraybackslash}}p{{{width}}}")
    return "".join(formats)


def to_latex(table: pd.DataFrame, caption: str = "", label: str = "") -> str:
    """A longtable that needs the packages amsmath, array, booktabs and longtable."""
    columns = [_column(*item) for item in table.items()]
    if sum(column.length + 3 for column in columns) <= LINE:
        formats = "".join("r" if column.numeric else "l" for column in columns)
        end = r" \\*" if len(table) <= ONE_PAGE else r" \\"
    else:
        formats = _wrapped(columns)
        end = r" \\ \addlinespace" if max(c.length for c in columns) > LINE else r" \\"
    rows = zip(*(column.texts for column in columns), strict=True)
    header, *body = (" & ".join(map(tex, row)) for row in rows)
    head = rf"\toprule {header} \\ \midrule"
    captions = [caption_tex(caption, label) + r" \\"] if caption else []
    lines = [
        r"% \usepackage{amsmath,array,booktabs,longtable}",
        r"{\small\setlength{\LTcapwidth}{\linewidth}\setlength{\tabcolsep}{4pt}",
        rf"\begin{{longtable}}{{@{{}}{formats}@{{}}}}",
        *captions,
        rf"{head} \endfirsthead",
        rf"{head} \endhead",
        r"\bottomrule \endfoot",
        *(row + end for row in body[:-1]),
        *(row + r" \\" for row in body[-1:]),
        r"\end{longtable}}",
    ]
    return "\n".join(lines) + "\n"
