"""The checks of notebook 4 explain wrong answers. Their solutions run with the notebook."""

import pytest

from fdp_book.chapters.speeding.exercises import check_best_cut, check_gamma, check_promise


def equal_counts(along, k):
    ids, size = list(along), -(-len(along) // k)
    return [ids[n : n + size] for n in range(0, len(ids), size)]


WRONG = [
    (check_promise, (40,), "one window"),
    (check_promise, (4,), "the ratio"),
    (check_promise, (66.7,), "minus α"),
    (check_promise, (5,), "Find α first"),
    (check_gamma, (lambda a, e: (2 * a + 2) / e + 1,), "Speed does not shorten the rest"),
    (check_gamma, (lambda a, e: 99 / e,), "a smaller γ will do"),
    (check_best_cut, (equal_counts,), "that of [[0, 1, 2], [3]] runs only 2"),
    (check_best_cut, (lambda along, k: [[i] for i in along],), "more than there are vehicles"),
    (check_best_cut, (lambda along, k: [[0]],), "each request once"),
]


@pytest.mark.parametrize(("check", "answer", "reason"), WRONG, ids=[case[2] for case in WRONG])
def test_a_wrong_answer_is_explained(check, answer, reason):
    feedback = check(*answer)
    assert feedback.verdict == "Not yet" and reason in feedback.reason
