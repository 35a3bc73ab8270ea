"""The methods that close the gap, and the rule by which they share the time.

A method is a generator that pauses every few milliseconds, and ends if it has no more to offer.
It works in rounds, each with more effort than the last.
"""

import math
from collections.abc import Callable
from functools import partial

from ..core.policy import Policy
from ..dispatch.everyday import TakeAll
from ..dispatch.replan import Replan
from .annealing import annealed
from .budget import Steps
from .first import batches, dispatched
from .gap import CLOSE, Gap
from .priced import PricedSearch
from .pricing import MOST_STOPS, Clock, Pricing
from .relaxation import Relaxation
from .routing import rerouted, spanning_bound
from .search import Search
from .table import TooManyTrips, TripTable

TINY = 16
"""Up to this many requests, the first plan sends them one by one."""
SEARCH_WIDTH, PRICED_WIDTH, WIDER, WIDEST = 6, 100, 8, 100_000
"""The widths of the first round, their growth from round to round, and its end."""
CELLS, DIVE_CELLS = (12, 24, 36), (8, 16, 24)
"""In the first rounds, and then for good, a relaxation cuts a time of F into so many cells."""
POLICIES: dict[Policy, int] = {TakeAll(): 100, Replan(): 2000}
"""Each with the steps that one of its decisions takes."""
PRECISION, BOLDNESS = 1.015, 4
"""Before a dive, the relaxation's bound is found to within this factor. A guess of F grows by this
power of the factor by which the fleet was too small for the last."""
DIVE_ROOM, DIVE_SHARE, DIVE_LOSS = 1.04, 0.15, 1.07
"""A dive's F over that bound; the part that a step settles at first; the flow it hopes for."""
LONG_TRIP = 9
"""A trip to so many locations is one for PyVRP."""
CROWDED_PAUSE = 10
"""After too large a table, the priced search pauses for so many times all the work so far."""
REPEATS, FAVOUR = 3, 50
"""With so many requests to a location the search suits best, and has so many times its share."""
HEAD_START, LONGEST_HEAD_START = 400, 1e6
"""The steps that the search has to itself for each request, and at most."""
MOVES = 100
"""The first annealing makes so many moves for each request, and each later one twice as many."""


def search(day: Gap) -> Steps:
    """The search in plain Python. It suits few waiting requests, or few locations."""
    searching, F = Search(day, SEARCH_WIDTH), day.guess(day.lower * (1 + 1e-10))
    while not day.proven:
        yield from day.close_in(searching.decide, F)
        searching.width, F = min(WIDER * searching.width, WIDEST), day.top


def priced_search(day: Gap) -> Steps:
    """List all trips of the rush, price them by the relaxation, and search with those prices."""

    def decide(rush: Gap, effort: int, F: float) -> Steps:
        if not (prices := [old for old in known if F <= old.clock.F <= CLOSE * F]):
            prices = [Relaxation(TripTable(rush.problem, _clock(rush, F, effort, CELLS)), rush)]
            if (yield from prices[0].refutes(settle=True)):
                return rush.refute(F)
        known[:] = prices
        width = min(PRICED_WIDTH * WIDER**effort, WIDEST)
        yield from PricedSearch(prices[0], F, width).decide(rush)

    while True:
        rush, known = day.rush(), list[Relaxation]()
        deciding = partial(decide, rush, next(rush.rounds[priced_search]))
        try:
            yield from rush.close_in(deciding, rush.between(rush.lower, rush.top))
        except TooManyTrips:
            day.crowded = True
        yield day.crowded * CROWDED_PAUSE * day.problem.budget.spent  # a smaller F may fit


def dispatch(day: Gap) -> Steps:
    """Run the everyday policies. A run cannot pause, so its work goes on the account first."""
    for policy, steps in POLICIES.items():
        yield steps * day.problem.size
        day.offer(dispatched(day.problem, policy, steps))


def reroute(day: Gap) -> Steps:
    """PyVRP's local search, while the plan has trips to many locations."""
    while True:
        if max(len({day.problem.place[i] for i in t.requests}) for t in day.plan.trips) < LONG_TRIP:
            yield day.problem.budget.spent
            continue
        day.lower = max(day.lower, spanning_bound((rush := day.rush()).problem))
        yield from rerouted(rush, next(rush.rounds[reroute]))


def anneal(day: Gap) -> Steps:
    """Anneal the best plan, for as long as its trips are short."""
    while max(len(trip.requests) for trip in day.plan.trips) <= 2 * MOST_STOPS:
        rush = day.rush()
        yield from annealed(rush, rush.plan, math.inf, MOVES * 2 ** next(rush.rounds[anneal]))


def dive(day: Gap) -> Steps:
    """For a rush too crowded for a table: the relaxation's bound, then a plan from its trips."""

    def relaxed(rush: Gap, effort: int, F: float) -> Relaxation:
        return Relaxation(Pricing(rush.problem, _clock(rush, F, effort, DIVE_CELLS)), rush)

    while rush := day.rush():
        if not day.crowded or rush.problem.most_stops(rush.lower) > MOST_STOPS:
            yield day.problem.budget.spent
            continue
        effort, high, F = next(rush.rounds[dive]), rush.top, 0.0
        while (F := rush.guess(max(F, PRECISION * rush.lower + rush.whole / 2))) < high:
            if rush.proven or rush.problem.most_stops(F) > MOST_STOPS:
                break
            relaxation = relaxed(rush, effort, F)
            if (yield from relaxation.refutes()):
                rush.refute(F)
            else:
                high = F
            lacking = relaxation.fleet / day.problem.vehicles
            F = min(F * lacking**BOLDNESS, rush.between(rush.lower, high))
        F = min(DIVE_ROOM * high, (high + rush.plan.flow) / 2)
        plan = yield from relaxed(rush, effort, F).dive(DIVE_SHARE / (1 + 2 * effort))
        yield from annealed(rush, plan, DIVE_LOSS * F, MOVES * 2 ** (1 + effort))


METHODS: dict[Callable[[Gap], Steps], tuple[float, float]] = {
    search: (1, 0),
    priced_search: (12, 20_000),
    dispatch: (50, 40_000),
    reroute: (12, 20_000),
    anneal: (1, 150_000),
    dive: (24, 150_000),
}
"""Each with its share, and the steps on its account at the start: easy days end before its turn."""


def close_gap(day: Gap, enough: Callable[[], bool] = lambda: False) -> None:
    """The method with the lowest account goes next. Its work, over its share, is added to that."""
    problem, budget = day.problem, day.problem.budget
    if not day.proven and problem.size > TINY:
        day.offer(batches(problem))
    if not day.proven and problem.is_whole(day.plan.flow):
        day.whole, day.lower = True, float(math.ceil(day.lower))
    running = {method: method(day) for method in METHODS}
    account = {method: steps for method, (_, steps) in METHODS.items()}
    share = {method: share for method, (share, _) in METHODS.items()}
    if search in METHODS:
        account[search] -= min(HEAD_START * problem.size, LONGEST_HEAD_START)
        share[search] *= FAVOUR if problem.size >= REPEATS * len(set(problem.place)) else 1
    while not (day.proven or enough()):
        method, before = min(account, key=account.__getitem__), budget.spent
        budget.spend(1)
        pause = next(running[method], math.inf) or 0
        account[method] += (budget.spent - before + pause) / share[method]


def _clock(rush: Gap, F: float, effort: int, cells: tuple[int, ...]) -> Clock:
    return Clock.of(rush.problem, F, F / cells[min(effort, len(cells) - 1)], rush.whole)
