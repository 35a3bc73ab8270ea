"""A claim, the seeded cases that test it, and what came of them. Tested is not proved."""

import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

from fdp.core.tolerance import leq

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SEED = 2110_15772

Verdict = Literal[
    "verified in all cases", "held as printed", "held as corrected", "held", "illustrated only"
]

MEANINGS: dict[Verdict, str] = {
    "verified in all cases": "The claim comes down to finitely many cases, for the reason that its "
    "entry gives, and every one of them was run. This is stronger than a test.",
    "held as printed": "No seeded case broke the claim as the preprint has it. Tested is not "
    "proved.",
    "held as corrected": "No seeded case broke the claim once corrected. Its entry says what the "
    "preprint has.",
    "held": "No seeded case broke this result of our own. Its proof has not been peer-reviewed.",
    "illustrated only": "The claim speaks of all policies or all algorithms, which no run can "
    "cover. A few were tried, and they behaved as it says.",
}


class Case(NamedTuple):
    """One instance of the inequality `value <= bound`, between two numbers that are not negative.

    Anything else that a case must satisfy (an equality, a yes or no) goes in `also`.
    """

    value: float
    bound: float
    also: bool = True

    @property
    def holds(self) -> bool:
        return bool(self.also and leq(self.value, self.bound))


class Outcome(NamedTuple):
    cases: int
    failures: int
    closest: float
    """The largest value / bound seen: 1 means that some case met the bound."""

    @property
    def held(self) -> bool:
        return self.cases > 0 and self.failures == 0


@dataclass(frozen=True)
class Claim:
    name: str
    """As the preprint numbers it, such as "Lemma 3.4"."""
    statement: str
    """The hypotheses and then the formulas, in one paragraph of Markdown.

    Each formula stands between double dollar signs. It is set on a line of its own, which breaks
    where the page is narrow, so it is plain TeX with no environment.
    """
    code: tuple[Callable[..., object], ...]
    """The functions and classes that implement it. If one is wrong, the check must fail."""
    check: Callable[[random.Random], Iterable[Case]]
    """Makes the cases; the first paragraph of its docstring says what they are."""
    verdict: Verdict | Literal["must fail"]
    """What to say if every case holds. A control that is wrong on purpose "must fail"."""
    note: str = ""
    """What the preprint has instead, or what the check covers if that is not the statement."""
    summary: str = ""
    """The statement in a few plain words."""
    reason: str = ""
    """Why finitely many cases are all there are, if it is "verified in all cases"."""
    notebook: int = 0
    """The notebook that states it."""

    def cases(self, seed: int = SEED) -> Iterable[Case]:
        return self.check(random.Random(f"{seed} {self.name}"))

    def run(self, seed: int = SEED) -> Outcome:
        cases = list(self.cases(seed))
        failures = sum(not case.holds for case in cases)
        closest = max((case.value / case.bound for case in cases if case.bound > 0), default=0.0)
        return Outcome(len(cases), failures, closest)


class Evidence(NamedTuple):
    """A small example, computed afresh."""

    facts: dict[str, object]
    """Its numbers, each under a label that says what kind of figure it is."""
    confirmed: bool
    """Whether the numbers show what the correction says."""
    figure: "Figure"


Kind = Literal["constant", "procedure", "slip", "reading"]


@dataclass(frozen=True)
class Correction:
    """A place where the preprint needs mending, or care. The texts are Markdown, with maths."""

    key: str
    """A short name for files and anchors, such as "drive-home"."""
    title: str
    printed: str
    """What the preprint says and why that fails; it introduces the evidence."""
    repair: str
    """What holds instead, and the argument for it."""
    evidence: Callable[[], Evidence]
    kind: Kind = "slip"
    """Whether a constant changes, a procedure needs care, it is only a slip of the pen, or the
    preprint is right and only easy to misread."""
    summary: str = ""
    """The finding in a sentence or two."""
    caption: str = ""
    """What to see in the evidence's figure."""
    alt: str = ""
    """That figure in plain text, for someone who cannot see it."""
    claims: tuple[str, ...] = ()
    """The names of the claims and controls that it corrects or explains."""
