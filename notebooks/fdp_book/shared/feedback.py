"""What an exercise's check answers.

In a notebook, an exercise is a code cell with the tag `exercise` that ends in a check. The next
cell folds away a solution, whose last Python block can take that code cell's place.
"""

from collections.abc import Callable
from functools import wraps
from html import escape
from typing import Literal, NamedTuple, ParamSpec

P = ParamSpec("P")


class Feedback(NamedTuple):
    verdict: Literal["Not tried yet", "Not yet", "Right"]
    reason: str

    def __repr__(self) -> str:
        return f"{self.verdict}. {self.reason}"

    def _repr_html_(self) -> str:
        text = f"<b>{self.verdict}.</b> {escape(self.reason)}"
        return f"<p class='fdp-feedback tex2jax_ignore mathjax_ignore'>{text}</p>"


class Untried(Exception):
    """The reader has not written an answer yet."""


def right(reason: str) -> Feedback:
    return Feedback("Right", reason)


def wrong(reason: str) -> Feedback:
    """`reason` shows a case that the answer gets wrong, and points to the cause."""
    return Feedback("Not yet", reason)


def given(answer: object) -> None:
    """End a check kindly if this answer, or what the reader's function returned, is still `...`."""
    if answer is None or answer is ...:
        raise Untried


def check(judge: Callable[P, Feedback]) -> Callable[P, Feedback]:
    """Make a check that never stops the notebook, whatever the reader's code does."""

    @wraps(judge)
    def checked(*answers: P.args, **named: P.kwargs) -> Feedback:
        try:
            for answer in (*answers, *named.values()):
                given(answer)
            return judge(*answers, **named)
        except Untried:
            return Feedback("Not tried yet", "Put your answer in place of the dots, and run again.")
        except Exception as error:
            return wrong(f"Trying your answer raised {type(error).__name__}: {error}")

    return checked
