"""Inner loops that Numba compiles, and the rule by which that stays within a time limit.

A module of such loops is imported only when its method first runs, so an easy day loads no Numba.
Loading and compiling count as no work, so a result under `work_limit` does not depend on the cache.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import get_ident
from typing import Any, TypeVar, cast

from .budget import Budget

SECONDS_TO_LOAD = 1
SECONDS_TO_COMPILE = 4
"""Numba is imported, and a loop not in its cache is compiled, only with so much time left."""

OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
"""The loops allocate no arrays, so Numba need not count references to them."""

Function = TypeVar("Function", bound=Callable[..., object])


class NoTimeToCompile(Exception):
    """The method must sit this run out."""


def compiled(function: Function) -> Function:
    """Compile on first call. Where no folder can be written, each process compiles anew."""
    import numba

    try:
        return cast(Function, numba.njit(cache=True, **OPTIONS)(function))
    except RuntimeError:
        return cast(Function, numba.njit(**OPTIONS)(function))


def compiled_part(function: Function) -> Function:
    """For a function that only compiled ones in the same file call. It is cached with them."""
    from numba.extending import register_jitable

    return register_jitable(**OPTIONS)(function)


@contextmanager
def compiling_within(budget: Budget) -> Iterator[None]:
    """Raise `NoTimeToCompile` rather than begin what the time limit has no room for."""
    if "numba" not in sys.modules and budget.left < SECONDS_TO_LOAD:
        raise NoTimeToCompile
    if budget.left >= SECONDS_TO_COMPILE:
        yield
        return
    from numba.core import event

    thread = get_ident()

    class Refusing(event.Listener):
        def on_start(self, begun: event.Event) -> None:
            if get_ident() == thread:  # Numba tells every listener of every thread's work
                raise NoTimeToCompile

        def on_end(self, ended: event.Event) -> None:
            pass

    with event.install_listener("numba:compile", Refusing()):
        yield
