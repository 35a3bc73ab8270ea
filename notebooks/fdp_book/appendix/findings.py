"""What the appendix found, the weightiest first. Its page opens with this."""

from collections.abc import Iterable

from .ledger import Correction, Kind

SUMMARY = (
    "**Every asymptotic theorem of the preprint stands.** Some of its constants change, and some "
    "of its procedures need more care than it spells out. The authors say that they do not try to "
    "optimise constants, and most of these points surface only when someone writes the program."
)

HEADINGS: dict[Kind, str] = {
    "constant": "Constants that change",
    "procedure": "Procedures that need care",
    "slip": "Slips that change nothing",
    "reading": "Right as printed, but easy to misread",
}

ADDED = "What we add"

ADDITIONS = {
    "On a tree with $F$ known, `MergedBundles` keeps every wait within $9F + 12F(k-1)/k < 21F$, "
    "and needs no dynamic programme.": "beyond",
    "With $F$ unknown, `SlidingBundles` has a ratio of $14.5 + 18(k-1)/k < 32.5$. Doubling gives "
    "the preprint's algorithm 64 for one vehicle, and 200 or more for several.": "beyond",
    r"On any graph, `TourRelay` has the ratio $(4\alpha + 4)/\varepsilon$ of Algorithm 2 without "
    r"knowing $F$ or $\varepsilon$, and so saves the factor 8 of doubling.": "beyond",
    "No deterministic policy has a ratio below 3 on all trees.": "beyond",
    "The bound of $8F$ for one vehicle is tight: on a day with four requests, a wait comes as "
    "close to it as one likes.": "tightness",
}
"""Each with the anchor of the section that has the details."""

NOT_REVIEWED = (
    "These results are this project's own, and their proofs have not been peer-reviewed. We make "
    "no claim that they are new."
)

NOTATION = (
    r"There are $k$ vehicles of capacity $c$, on a graph with $n$ vertices and edge lengths "
    r"$\ell(e)$. We write $\mathrm{wait}$ for a schedule's maximum flow time, and $F^*$ "
    "for the least that is possible offline at speed 1. A vehicle's speed is $s$. The rest is the "
    "preprint's. $R_i$ holds the requests released in the $i$-th interval of length $F$. For an "
    r"odd $i$, the bundle $R'_i$ joins $R_i$ with $R_{i-1}^{\mathrm{right}}$ and "
    r"$R_{i+1}^{\mathrm{left}}$. $S_i$ holds the requests of the optimum's trips whose oldest "
    r"request is in $R_i$. $\mathrm{mst}(X)$ is the length of the subtree that joins $X$ to the "
    r"depot, and $\mathrm{mst}_e(X)$ is that for the part of $X$ below $e$. The count "
    r"$\mathrm{count}(X, e) = \lceil \mathrm{mst}_e(X)/F \rceil$ gives $\mathrm{cost}(X) = 2 "
    r"\sum_e \mathrm{count}(X, e) \ell(e)$; $\mathrm{cost}_{3F}$ has $3F$ for $F$, and "
    r"$\mathrm{cost}(X \mid Y)$ is what $X$ adds to $Y$, as §4.1 defines it. $X_{12}$ is short for "
    r"$X_1 \cup X_2$, and so on."
)


def by_kind(corrections: Iterable[Correction]) -> dict[Kind, list[Correction]]:
    """The corrections of each kind that has any, in the order of `HEADINGS`."""
    notes = list(corrections)
    kinds = {kind: [note for note in notes if note.kind == kind] for kind in HEADINGS}
    return {kind: some for kind, some in kinds.items() if some}


def findings_markdown(corrections: Iterable[Correction]) -> str:
    """The ranked lists, for copies of notebook 8's first edition."""
    lists = {
        f"**{HEADINGS[kind]}**": [note.summary for note in notes]
        for kind, notes in by_kind(corrections).items()
    }
    lists[f"**{ADDED}.** {NOT_REVIEWED}"] = list(ADDITIONS)
    return "\n\n".join(f"{head}\n\n- " + "\n- ".join(texts) for head, texts in lists.items())
