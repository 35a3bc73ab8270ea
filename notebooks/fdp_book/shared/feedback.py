"""What an exercise's check answers.

In a notebook, an exercise is a code cell with the tag `exercise` that ends in a check. Dots (`...`)
stand for the answer, and a function to complete says `return ...`. The next cell, with the tag
`solution`, folds away a solution whose last Python block can take that code cell's place.
"""

import math
import numbers
import reprlib
import traceback
from collections.abc import Callable, Mapping
from functools import wraps
from html import escape
from typing import Literal, NamedTuple, ParamSpec

P = ParamSpec("P")

_DOTS_LEFT = "Part of your answer is still the dots (...). Fill in the rest, and run again."

_SLIPS: dict[type[Exception], str] = {
    NameError: "uses a name that is not defined. Is it misspelt, or has an earlier cell not run?",
    KeyError: "looks up a key that is not there.",
    IndexError: "asks a list for an item that it does not have.",
    StopIteration: "asks for a next item where none is left.",
    ZeroDivisionError: "divides by zero.",
    RecursionError: "calls itself without end.",
    AttributeError: "asks a value for something that it does not have.",
    TypeError: "uses a value of the wrong kind.",
}


class Feedback(NamedTuple):
    """A verdict and its reason. It counts as true only if the answer is right."""

    verdict: Literal["Not tried yet", "Not yet", "Right"]
    reason: str

    def __bool__(self) -> bool:
        return self.verdict == "Right"

    def __repr__(self) -> str:
        return f"{self.verdict}. {self.reason}"

    def _repr_html_(self) -> str:
        text = f"<b>{self.verdict}.</b> {escape(self.reason)}"
        return f"<p class='fdp-feedback tex2jax_ignore mathjax_ignore'>{text}</p>"


class Untried(Exception):
    """The reader has not written an answer yet."""


class Mistake(Exception):
    """Ends a check from any depth with "Not yet", and this reason."""


def right(reason: str) -> Feedback:
    return Feedback("Right", reason)


def wrong(reason: str) -> Feedback:
    """`reason` shows a case that the answer gets wrong, and points to the cause."""
    return Feedback("Not yet", reason)


def given(answer: object) -> None:
    """End a check kindly if an answer, or what the reader's function returned, is not all there."""
    if answer is None:
        raise Mistake("The answer is None. If it comes from a function, is a `return` missing?")
    parts = _parts(answer)
    dots = sum(part is ... for part in parts)
    if dots and dots == len(parts):
        raise Untried
    if dots:
        raise Mistake(_DOTS_LEFT)


def _parts(answer: object) -> list[object]:
    if isinstance(answer, Mapping):
        answer = list(answer.values())
    if isinstance(answer, list | tuple | set | frozenset):
        return [part for item in answer for part in _parts(item)]
    return [answer]


def a_number(answer: object, what: str = "The answer") -> float:
    """The answer as a float, if it is a finite number of any type, such as a `Fraction`."""
    given(answer)
    if isinstance(answer, bool) or not isinstance(answer, numbers.Real):
        raise Mistake(f"{what} should be a number, not {reprlib.repr(answer)}.")
    if not math.isfinite(answer):
        raise Mistake(f"{what} should be a finite number, not {answer}.")
    return float(answer)


def is_decimal_for(answer: float, exact: float, places: int) -> bool:
    """Whether the answer is `exact`, or `exact` rounded or cut off after so many places or more."""
    forms = [exact]
    for n in range(places, 10):
        forms += [round(exact, n), math.trunc(exact * 10**n) / 10**n]
    return any(math.isclose(answer, form) for form in forms)


def told_apart(first: float, second: float, digits: int = 4) -> tuple[str, str]:
    """Two numbers in print, with as many significant digits as it takes to see that they differ."""
    while digits < 17 and first != second and f"{first:.{digits}g}" == f"{second:.{digits}g}":
        digits += 1
    return f"{first:.{digits}g}", f"{second:.{digits}g}"


def check(judge: Callable[P, Feedback]) -> Callable[P, Feedback]:
    """Make a check that never stops the notebook, whatever the reader's code does.

    Each argument must be `given`. Some may be data that the page supplies.
    """
    return _guarded(judge, together=False)


def check_parts(judge: Callable[P, Feedback]) -> Callable[P, Feedback]:
    """Like `check`, where every argument is the reader's: one without another is half an answer."""
    return _guarded(judge, together=True)


def _guarded(judge: Callable[P, Feedback], together: bool) -> Callable[P, Feedback]:
    @wraps(judge)
    def checked(*answers: P.args, **named: P.kwargs) -> Feedback:
        arguments = [*answers, *named.values()]
        try:
            if together:
                given(arguments)
            for argument in arguments:
                given(argument)
            return judge(*answers, **named)
        except Untried:
            return Feedback("Not tried yet", "Put your answer in place of the dots, and run again.")
        except Mistake as mistake:
            return wrong(str(mistake))
        except Exception as error:
            return wrong(_in_plain_words(error))

    return checked


def _in_plain_words(error: Exception) -> str:
    """What went wrong, and where, if it was in a function that the reader wrote."""
    if "ellipsis" in str(error).lower():
        return _DOTS_LEFT
    details = f"({type(error).__name__}: {error})"
    readers = [
        (frame, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if frame.f_globals.get("__name__") == "__main__"
    ]
    if readers:
        frame, line = readers[-1]
        slips = (words for kind, words in _SLIPS.items() if isinstance(error, kind))
        slip = next(slips, "stops with an error.")
        return f"In line {line} of its cell, `{frame.f_code.co_name}` {slip} {details}"
    if isinstance(error, ValueError):
        return f"That cannot be used: {error}"
    return f"The check cannot use this answer. Has it the form that is asked for? {details}"
