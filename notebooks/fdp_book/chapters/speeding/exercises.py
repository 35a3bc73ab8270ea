"""The checks of notebook 4."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, combinations, pairwise

from fdp.core.tolerance import leq

from ...shared.feedback import Feedback, a_number, check, given, right, told_apart, wrong

Along = dict[int, float]


@check
def check_promise(minutes: float) -> Feedback:
    """The wait that Algorithm 2 promises at speed 4, with Christofides' tours and F = 20."""
    minutes = a_number(minutes, "The wait")
    F = 20
    alpha = 1.5
    epsilon = 2.5
    gamma = (2 * alpha + 2) / epsilon
    hints = {
        gamma * F: "That is one window. A request may wait for one to end, and for the next too.",
        2 * gamma: "That is the ratio 2γ. The wait is 2γF.",
        (4 * alpha + 4) * F / 4: "ε is not the speed, but what is left of it after α.",
        (4 * alpha + 4) * F / 3: "ε is the speed minus α, not the speed minus 1.",
        4 * alpha * F / epsilon: "That is for one vehicle. A fleet needs wider windows.",
        (4 * 1 + 4) * F / 3: "That needs exact tours. Christofides' have α = 1.5.",
        (4 * 2.5 + 4) * F / 1.5: "α = 2.5 is for a capacity, and this fleet has none.",
    }
    if math.isclose(minutes, 2 * gamma * F):
        return right(f"ε = 4 - 1.5, so γ = 5/2.5, and 2γF = {2 * gamma * F:.0f} minutes.")
    found = (hint for slip, hint in hints.items() if abs(minutes - slip) < 0.05)
    return wrong(next(found, "Find α first, then ε from the speed α + ε, then γ, and last 2γF."))


@check
def check_gamma(gamma_for: Callable[[float, float], float]) -> Feedback:
    """Whether this is the least γ for couriers who rest for F after each piece."""
    for alpha, epsilon in (1.5, 0.5), (1, 1), (2.5, 0.1), (1, 4), (1.37, 0.83):
        gamma = a_number(gamma_for(alpha, epsilon), "γ")
        busy = (alpha * (gamma + 2) + 2) / (alpha + epsilon) + 1
        if math.isclose(busy, gamma):
            continue
        width, needed = told_apart(gamma, busy)
        case = f"For α = {alpha:g} and ε = {epsilon:g}, your windows last {width}F"
        need = f"the longest piece and the rest take {needed}F"
        if busy < gamma:
            return wrong(f"{case}, and {need}. That is safe, but a smaller γ will do.")
        return wrong(f"{case}, but {need}. {_why_too_narrow(gamma, alpha, epsilon)}")
    return right("The longest piece and the rest fill a window exactly.")


def _why_too_narrow(gamma: float, alpha: float, epsilon: float) -> str:
    without_rest = (2 * alpha + 2) / epsilon
    slips = {
        without_rest: "That is the γ of Algorithm 2, which leaves no time for a rest.",
        without_rest + 1: "You added the rest. But a wider window also has a larger limit.",
        without_rest + 1 / epsilon: "Speed does not shorten the rest.",
    }
    found = (hint for slip, hint in slips.items() if math.isclose(gamma, slip))
    return next(found, "Write down that the drive and the rest fit in a window, and solve for γ.")


def _cases() -> Iterator[tuple[Along, int]]:
    """Small tours, the plainest first."""
    yield {0: 1, 1: 2, 2: 3, 3: 20}, 2
    rng = random.Random(0)
    for size in range(1, 9):
        for k in range(1, 5):
            yield dict(enumerate(accumulate(rng.randint(0, 12) for _ in range(size)))), k
    for k in [2, 3, 4] * 10:  # as on a real tour: any order of ids, and lengths that are not whole
        distances = sorted(round(rng.uniform(0, 3), 2) for _ in range(9))
        yield dict(zip(rng.sample(range(20), 9), distances, strict=True)), k


def _is_piece(piece: object) -> bool:
    return isinstance(piece, list | tuple | range)


def _longest(along: Along, pieces: Sequence[Sequence[int]]) -> float:
    return max(along[piece[-1]] - along[piece[0]] for piece in pieces)


@check
def check_best_cut(best_cut: Callable[[Along, int], Sequence[Sequence[int]]]) -> Feedback:
    """Whether a tour is cut into at most k pieces, of which the longest is as short as can be."""
    for along, k in _cases():
        answer = best_cut(dict(along), k)
        given(answer)
        if not isinstance(answer, list | tuple) or not all(map(_is_piece, answer)):
            return wrong("Return a list of pieces, each a list of ids, such as [[0, 1], [2]].")
        pieces = [list(piece) for piece in answer if piece]
        ids = list(along)
        case = f"For along = {along} and k = {k} you return {pieces}"
        if [i for piece in pieces for i in piece] != ids:
            return wrong(f"{case}. The pieces must hold each request once, in the tour's order.")
        if len(pieces) > k:
            return wrong(f"{case}: {len(pieces)} pieces, which is more than there are vehicles.")
        cuts = combinations(range(1, len(ids)), min(k, len(ids)) - 1)
        ways = ([ids[a:b] for a, b in pairwise([0, *some, len(ids)])] for some in cuts)
        best = min(ways, key=lambda way: _longest(along, way))
        if not leq(_longest(along, pieces), _longest(along, best)):
            return wrong(
                f"{case}, whose longest piece runs {_longest(along, pieces):g}. But that of {best} "
                f"runs only {_longest(along, best):g}."
            )
    return right("On every tour tried, no other cut has a shorter longest piece.")
