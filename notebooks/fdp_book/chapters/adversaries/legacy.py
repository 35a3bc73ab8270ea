"""What only readers' copies of the first edition of notebook 6 use."""

from collections.abc import Callable, Sequence

from fdp.adversaries.ladder import DEPOT, P, Q, vertex

from ...shared.feedback import Feedback, check, given, right, wrong
from ...shared.ladder import SIDES


def _walks() -> list[tuple[list[str], str]]:
    """Walks that serve v^{0L}_4, each with the column from which it first enters that vertex."""
    both = ["0.1", "0.2", "0.3", "R0.4", "0.5", "L0.4", "0.5", "0.6", "0.7"]
    across = P(0, "L")[:4] + Q(1, "L")[4:]
    twice = [*Q(1, "L")[:4], "0.3", *P(0, "L")[3:]]
    some = [(P(0, "L"), "0"), (Q(1, "L"), "1L"), (both, "0"), (across, "0"), (twice, "1L")]
    around = [*Q(1, "R")[:4], "0.5", *Q(1, "L")[3:]]
    some += [(around, "0"), (P(0, "L")[::-1], "0"), (Q(1, "L")[::-1], "1L"), (across[::-1], "1L")]
    return [([DEPOT, *path, DEPOT], column) for path, column in some]


@check
def check_lean(lean: Callable[[Sequence[str]], str]) -> Feedback:
    """The decision of the adversary of Lemma C.4."""
    for walk, column in _walks():
        answer = lean(list(walk))
        given(answer)
        if answer not in tuple(SIDES):
            return wrong(f'Return "L" or "R", not {answer!r}.')
        if answer == ("L" if column == "0" else "R"):
            entry = walk[walk.index(vertex(0, "L", 4)) - 1]
            return wrong(
                f"The walk {' '.join(walk)} first enters L0.4 from {entry}, in column {column}. "
                f"The shortest tour of a {SIDES[answer]}-leaned phase does so too, and you "
                f'answer "{answer}". The adversary must choose the other leaning.'
            )
    return right("Each of these walks now enters L0.4 by an edge that the shortest tour avoids.")
