"""The methods that close the gap, and the rule by which they share the work."""

import math
import warnings
from collections.abc import Sequence

from . import work
from .bounds import Bounds
from .columns import Dive, LongTripBound, PricedSearch
from .columns.master import HighsFailed
from .compiling import NoTimeToCompile
from .heuristics import Anneal, Dispatch, Reroute
from .heuristics.first import batches
from .method import Method
from .search import Search

METHODS = Search(), PricedSearch(), Dispatch(), Reroute(), Anneal(), Dive(), LongTripBound()


def close_gap(day: Bounds, methods: Sequence[Method] = METHODS) -> None:
    """Run until the bounds meet, no method has more to offer, or the budget raises `Exhausted`.

    Each method has an account, which starts at its delay. The one with the lowest account takes a
    turn, and the turn's work, divided by the method's share, is added to its account.
    """
    problem = day.problem
    if not day.closed and not problem.tiny:
        day.record(batches(problem))
    if not day.closed:
        day.note_whole_numbers()
    turns = [method.run(day) for method in methods]
    shares = [method.share_of(problem) for method in methods]
    accounts = [method.delay_on(problem) for method in methods]
    while not day.closed and min(accounts) < math.inf:
        n = accounts.index(min(accounts))
        before = problem.budget.spent
        problem.budget.spend(work.STEPS, 1)
        try:
            pause = next(turns[n], math.inf) or 0
        except NoTimeToCompile:
            pause = math.inf
        except HighsFailed as error:
            warnings.warn(f"{error}; the bounds hold, but may be wider than usual", stacklevel=2)
            pause = math.inf
        accounts[n] += (problem.budget.spent - before + pause) / shares[n]
