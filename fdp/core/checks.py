"""Argument checks, and the errors that the package raises. All are `ValueError`s."""

import math
from typing import Any

import numpy as np


class Refusal(ValueError):
    """A policy does not apply to this kind of instance.

    Raise it in a policy of your own, and a comparison notes the reason and goes on.

    Parameters
    ----------
    reason : str
        Why the policy does not apply, without a full stop.
    advice : str, optional
        What a programmer can do instead. Tables leave it out.

    Examples
    --------
    >>> Refusal("my rule needs a tree", "Use instance.spanning_tree()").reason
    'my rule needs a tree'
    """

    def __init__(self, reason: str = "", advice: str = "") -> None:
        super().__init__(f"{reason}. {advice}" if advice else reason)
        self.reason = reason
        self.advice = advice


class PolicyError(ValueError):
    """A policy stalled, or asked for an illegal trip."""


class InvalidSchedule(ValueError):
    """A schedule breaks a rule of §2."""


def number(value: Any, name: str, *, positive: bool = False, signed: bool = False) -> float:
    """`value` as a finite float that is at least 0; above 0 if `positive`; any if `signed`."""
    if isinstance(value, bool | np.bool_):
        raise ValueError(f"{name} must be a finite number, not {value!r}")
    try:
        result = float(value)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be a number, not {value!r}") from None
    if result < 0 and not signed:
        raise ValueError(f"{name} must not be negative, but is {value!r}")
    if result == 0 and positive:
        raise ValueError(f"{name} must be positive, but is {value!r}")
    if math.isnan(result):
        raise ValueError(f"{name} must be a finite number, not {value!r} (NaN)")
    if math.isinf(result):
        raise ValueError(f"{name} must be a finite number, not {value!r}")
    return result


def whole(value: Any, name: str, *, least: int = 1, most: float = math.inf) -> int:
    """`value` as an int from `least` to `most`."""
    try:
        valid = not isinstance(value, bool | str) and value == int(value) and value >= least
    except (TypeError, ValueError, OverflowError):
        valid = False
    if not valid:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}")
    if value > most:
        raise ValueError(f"{name} is {int(value):,}, past the limit of {most:,}")
    return int(value)


def check_executor(executor: object) -> None:
    """A Dask client looks like an executor, but its futures are of another kind."""
    if not hasattr(executor, "submit") or hasattr(executor, "get_executor"):
        raise ValueError("executor must be of concurrent.futures; for Dask, client.get_executor()")
