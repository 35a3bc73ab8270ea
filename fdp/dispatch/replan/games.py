"""Play many plans out against many futures, all at once in NumPy."""

import math
from functools import cache

import numpy as np

from ...core.rounds import Ints
from ...core.tolerance import Floats

DRIVING_PRICE = 0.1

# A trip is five numbers: its longest wait if it left at time 0, its duration, its free room, and
# its first and last stop. Arrays of trips have the axes (these five, trips of a plan, games).
LONGEST, DURATION, ROOM, FIRST, LAST = range(5)
NO_TRIP = (-math.inf, 0, 0, 0, 0)


def play(
    trips: Floats, back: Floats, times: Floats, places: Ints, way: Floats, capacity: int
) -> tuple[Floats, Floats]:
    """The longest wait and the driving time of each game: a plan, and the orders that come next.

    `back` says when the vehicles are free, in order. Trips leave as soon as they can, and each new
    order takes the cheapest place among those that have not left: no game sees its own future.
    """
    games = np.arange(trips.shape[2])
    trips = trips.copy()
    worst = np.zeros(len(games))
    driven = np.zeros(len(games))
    for time, place in zip(times, places, strict=True):
        for trip in trips.swapaxes(0, 1):
            gone = back[0] < time
            worst = np.maximum(worst, np.where(gone, back[0] + trip[LONGEST], 0))
            away = np.where(gone, trip[DURATION], 0)
            driven = driven + away
            back = _send(back, away)
            trip[:, gone] = np.array(NO_TRIP)[:, None]
        trips = trips[:, (trips[LONGEST] > -math.inf).any(axis=1)]
        back = np.maximum(back, time)
        choices = _with_order(trips, time, place, way, capacity)
        plans = _plans(trips.shape[1])
        longest = worst
        driving = driven
        later = back[:, None]
        for slot in plans.T:
            duration = choices[DURATION, slot]
            longest = np.maximum(longest, later[0] + choices[LONGEST, slot])
            driving = driving + duration
            later = _send(later, duration)
        best = (longest + DRIVING_PRICE * driving).argmin(axis=0)
        trips = choices[:, plans[best].T, games]
    return longest[best, games], driving[best, games]


def _send(back: Floats, duration: Floats) -> Floats:
    """The times at which vehicles are free, still in order, once the first has made a trip."""
    later: Floats = np.maximum(back, back[0] + duration)
    np.minimum(later[:-1], back[1:], out=later[:-1])
    return later


def _with_order(trips: Floats, time: Floats, place: Ints, way: Floats, capacity: int) -> Floats:
    """The trips; each with a new order in front; each with it behind; it alone; and no trip."""
    n = trips.shape[1]
    depth = way[-1]
    first = trips[FIRST].astype(int)
    last = trips[LAST].astype(int)
    full = np.where(trips[ROOM] > 0, 0, math.inf)
    choices = np.empty((5, 3 * n + 2, len(time)))
    front = choices[:, n : 2 * n]
    behind = choices[:, 2 * n : 3 * n]
    alone = choices[:, -2]
    choices[:, :n] = trips
    front[:] = trips
    behind[:] = trips
    choices[:, -1] = np.array(NO_TRIP)[:, None]

    alone[LONGEST] = depth[place] - time
    alone[DURATION] = 2 * depth[place]
    alone[ROOM] = capacity - 1
    alone[FIRST] = place
    alone[LAST] = place

    front[FIRST] = place
    front[ROOM] = trips[ROOM] - 1
    detour = depth[place] + way[place, first] - depth[first]
    front[LONGEST] = np.maximum(trips[LONGEST] + detour, alone[LONGEST]) + full
    front[DURATION] += detour

    behind[LAST] = place
    behind[ROOM] = trips[ROOM] - 1
    reached = trips[DURATION] - depth[last] + way[last, place]
    behind[LONGEST] = np.maximum(trips[LONGEST], reached - time) + full
    behind[DURATION] = reached + depth[place]
    return choices


@cache
def _plans(n: int) -> Ints:
    """Each way to add an order to n trips, as a row of indexes into what `_with_order` returns."""
    old = list(range(n))
    alone = 3 * n
    none = 3 * n + 1
    apart = [[*old[:t], alone, *old[t:]] for t in range(n, -1, -1)]
    joined = [[*old[:t], t + end, *old[t + 1 :], none] for t in old for end in (n, 2 * n)]
    return np.array(apart + joined)
