"""Choose among good plans by how they fare if the next orders resemble the latest ones."""

import math
import random
from functools import lru_cache

import numpy as np

from ...core.tolerance import Floats
from .games import DRIVING_PRICE, NO_TRIP, play
from .plans import SHORT_QUEUE, Plan, Planner

CANDIDATES = 8
"""How many of the best plans are tried on the futures."""
ARRIVALS = 3
"""How many orders a sampled future has."""
LEAST_SEEN = 4
"""How many orders it takes to anticipate."""
RATE_MEMORY = 16
"""So many of the latest orders give the rate of arrivals."""
PLACE_MEMORY = 48
"""So many of the latest orders give the places of a sampled future."""
WAITING_PRICE = 0.1
"""What the sum of the waits costs, beside the longest wait."""
EXCESS_PRICE = 3.0
"""What the square of a wait's excess over `LONG_WAIT` costs."""

# These are in reaches. A reach is the mean driving time from the depot to the latest customers.
QUIET = 4.0
"""Time without orders that is added to what was seen, lest a few quick ones look like a rush."""
LONG_WAIT = 1.5
"""Past this, and past the record so far, a wait costs more than in proportion."""
STAKE = 0.2
"""How far an option may add, for certain, to the longest wait, for a gain that is only likely."""
HOLD = 0.6
"""How long a vehicle is held back at a time."""
HOLD_UNTIL = 2.0
"""The oldest order's age from which no vehicle is held back."""

Choice = tuple[Plan, float]
"""A plan, and how long it is held back unless an order comes."""


def is_open(planner: Planner, plans: list[Plan]) -> bool:
    """Whether there is a choice to make, and one that the next few orders bear on."""
    has_choice = len(plans) > 1 or planner.free == 1
    spare = planner.free - len(plans[0])
    return has_choice and spare < ARRIVALS and len(planner.ages) <= SHORT_QUEUE


def anticipate(
    planner: Planner, plans: list[Plan], way: Floats, ago: Floats, record: float, samples: int
) -> Choice:
    """The option that costs least on average.

    The latest orders were released `ago`, oldest first. `way` holds the driving times between the
    waiting orders, the latest orders and the depot, in that order. `record` is the longest wait of
    the orders sent so far.
    """
    waiting = len(planner.ages)
    depths = way[-1, waiting:-1]
    reach = max(depths.mean(), 1.0)
    recent = ago[-RATE_MEMORY:]
    options = [(plan, 0.0) for plan in plans[:CANDIDATES]]
    if planner.free == 1 and planner.ages[0] < HOLD_UNTIL * reach:
        options.append((plans[0], math.floor(HOLD * reach)))
    limit = max(planner.measure(plans[0]).longest, record) + STAKE * reach
    options = [option for option in options if planner.measure(*option).longest <= limit]
    if len(options) == 1:
        return options[0]
    gaps, shares = (np.tile(draw, len(options)) for draw in _draws(samples))
    times = np.ceil(gaps * ((recent[0] + QUIET * reach) / len(recent)))
    places = waiting + np.argsort(depths, kind="stable")[(shares * len(depths)).astype(int)]
    trips = _trips(planner, options).repeat(samples, axis=2)
    held = np.minimum(np.repeat([hold for _, hold in options], samples), times[0])
    back = np.maximum(np.array(planner.back[: trips.shape[1] + ARRIVALS])[:, None], held)
    longest, driving = play(trips, back, times, places, way, planner.capacity)
    before = max(record - LONG_WAIT * reach, 0)
    after = np.maximum(longest - LONG_WAIT * reach, before)
    excess = (after - before) * (after + before) / reach  # how much its square grows
    costs = np.rint(longest + EXCESS_PRICE * excess + DRIVING_PRICE * driving)
    waits = np.array([planner.measure(*option).waiting for option in options])
    mean_costs = costs.reshape(-1, samples).mean(axis=1) + WAITING_PRICE * waits
    return options[mean_costs.argmin()]


@lru_cache(maxsize=8)
def _draws(samples: int) -> tuple[Floats, Floats]:
    """Arrival times at rate 1, and numbers in (0, 1) to pick places: (arrivals, samples) of each.

    They are evenly spread quantiles in a seeded order (a Latin hypercube), and the same for every
    option and decision, so that few samples tell options apart.
    """
    rng = random.Random(0)
    shares = [(s + 0.5) / samples for s in range(samples)]
    gaps = [round(-math.log(share), 9) for share in shares]
    times = np.cumsum([rng.sample(gaps, samples) for _ in range(ARRIVALS)], axis=0)
    return times, np.array([rng.sample(shares, samples) for _ in range(ARRIVALS)])


def _trips(planner: Planner, options: list[Choice]) -> Floats:
    """The options' plans as `play` takes them."""
    slots = max(len(plan) for plan, _ in options)
    rows = []
    for plan, _ in options:
        trips: list[tuple[float, ...]] = []
        for stops in plan:
            longest, duration, _ = planner.route(stops)
            room = planner.capacity - len(stops)
            trips.append((longest, duration, room, stops[0], stops[-1]))
        rows.append(trips + [NO_TRIP] * (slots - len(plan)))
    return np.array(rows, dtype=float).T
