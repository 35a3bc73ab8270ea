"""Wrong answers to the exercises of notebook 6 get a reason that helps."""

import pytest

import fdp
from fdp_book.chapters.adversaries.exercises import (
    check_lean,
    check_many_phases,
    check_without_pause,
)


def entry(walk):
    return walk[walk.index("L0.4") - 1]


def patient(state):
    """Wastes no driving on the way, but leaves only every 30 units of time."""
    oldest = next(iter(state.waiting.values()))
    if state.now < oldest.release + 30:
        return fdp.Wait(oldest.release + 30)
    pairs = (
        [i for i, r in state.waiting.items() if r.location in ("v1", leaf)][:2]
        for leaf in ("v2", "v3")
    )
    return min(pairs, key=lambda pair: (len(pair) != 2, not pair, pair))


@pytest.mark.parametrize(
    ("check", "answer", "reason"),
    [
        (check_many_phases, 201, "case 3"),
        (check_many_phases, 76, "case 1"),
        (check_many_phases, 5, "each of the three cases"),
        (check_lean, lambda walk: "left", 'Return "L" or "R"'),
        (check_lean, lambda walk: "L" if entry(walk)[0] == "0" else "R", "the other leaning"),
        (check_lean, lambda walk: "R" if entry(walk) == "0.3" else "L", "from 0.5"),
        (check_lean, lambda walk: "R" if walk[1][0] == "0" else "L", "first enters"),
        (check_lean, lambda walk: "R" if "0.3" in walk else "L", "in column 1L"),
        (check_without_pause, fdp.Fifo(), "longer than 2 for each request"),
        (check_without_pause, patient, "when they leave"),
        (check_without_pause, lambda state: None, "stalls"),
    ],
)
def test_a_wrong_answer_is_explained(check, answer, reason):
    feedback = check(answer)
    assert feedback.verdict == "Not yet" and reason in feedback.reason


def test_an_unwritten_function_is_not_called_wrong():
    for check in check_lean, check_without_pause:
        assert check(lambda _: ...).verdict == "Not tried yet"
