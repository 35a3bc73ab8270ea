"""The inner loop of the annealing, compiled.

A plan is one sequence of requests, with the depot at both ends and between trips. Every move
exchanges two blocks of it. One block may be empty, and the other may be reversed on its way.
"""

from typing import NamedTuple

import numpy as np

from ...core.rounds import Ints
from ...core.tolerance import Floats
from ..compiling import compiled, compiled_part

TO_NEIGHBOUR = 0.75
"""The chance that a request moves to one of its nearest, and not just along the sequence."""
RELOCATE = 0.35
SWAP = 0.6
REVERSE = 0.72
SWAP_TAILS = 0.8
MOVE_DEPOT = 0.87
"""The kind of a move is the first of these above a random number. Past them, whole trips move."""
REACH = 12
REACH_PER_VEHICLE = 5
"""A move along the sequence stays within a window of so many places."""
NEITHER, FIRST, SECOND = range(3)
"""Which block is reversed."""
UNPROMISING = 4
"""A move is not tried if it adds so many units more driving than its rise in cost may be."""
HOPELESS = 25
"""Its effect is followed no further once the cost has risen by so many units more than it may."""


class Setting(NamedTuple):
    """The depot has the last number in `distance`. The cost is counted in `unit`s."""

    distance: Floats
    release: Floats
    nearest: Ints
    capacity: int
    target: float
    unit: float


class Sequence(NamedTuple):
    """At each place where a trip begins: when the vehicles are home, its cost, its longest wait."""

    stops: Ints
    home: Floats
    cost: Floats
    wait: Floats

    @staticmethod
    def of(stops: Ints, vehicles: int) -> "Sequence":
        """A copy of `stops`, with room for the rest."""
        size = len(stops)
        return Sequence(stops.copy(), np.zeros((size, vehicles)), np.zeros(size), np.zeros(size))


class Move(NamedTuple):
    """Two blocks of places, in order, and which of them is reversed."""

    first: int
    first_end: int
    second: int
    second_end: int
    flip: int


@compiled
def anneal(
    setting: Setting,
    now: Sequence,
    trial: Sequence,
    place: Ints,
    focus: Ints,
    chances: Floats,
    allowances: Floats,
    best: Ints,
    best_flow: float,
) -> int:
    """Try a move for each row of `chances`, and make it if the cost rises by less than allowed.

    `trial` starts as a copy of `now`, and `place` says where each request is. A sequence whose
    longest wait is below `best_flow` is copied to `best`. Returns how many stops were looked at.
    """
    depot = len(setting.release)
    last = len(now.stops) - 1
    _, end = _follow(setting, now, trial, 0, last, np.inf)
    _copy(trial, now, 0, end)
    too_long = _count_from(now.wait, 0, last, best_flow)
    looked_at = end
    for n in range(len(chances)):
        move = _choose(setting, now, place, focus, chances[n])
        if move.first < 1 or move.first_end > move.second or move.second_end > last:
            continue
        allowed = allowances[n]
        if _added_driving(setting.distance, now.stops, move) > allowed + UNPROMISING * setting.unit:
            continue
        _exchange(now.stops, trial.stops, move)
        begin = move.first - 1
        while now.stops[begin] != depot:
            begin -= 1
        rise, end = _follow(setting, now, trial, begin, move.second_end, allowed)
        looked_at += max(end, move.second_end) - begin
        if rise >= allowed:
            for p in range(move.first, move.second_end):
                trial.stops[p] = now.stops[p]
            continue
        too_long -= _count_from(now.wait, begin, end, best_flow)
        _copy(trial, now, begin, end)
        too_long += _count_from(now.wait, begin, end, best_flow)
        for p in range(move.first, move.second_end):
            place[now.stops[p]] = p
        if too_long == 0:
            best_flow = 0.0
            for p in range(last):
                best[p] = now.stops[p]
                best_flow = max(best_flow, now.wait[p])
            too_long = _count_from(now.wait, 0, last, best_flow)
    return looked_at


@compiled_part
def _choose(setting: Setting, now: Sequence, place: Ints, focus: Ints, chance: Floats) -> Move:
    """A move for a request of `focus`, by five random numbers. It may not be possible."""
    stops = now.stops
    depot = len(setting.release)
    a = place[focus[int(chance[0] * len(focus))]]
    kind = chance[1]
    if chance[2] < TO_NEIGHBOUR and kind < SWAP_TAILS:
        rank = int(chance[3] * chance[3] * setting.nearest.shape[1])
        b = place[setting.nearest[stops[a], rank]]
    else:
        reach = REACH + REACH_PER_VEHICLE * now.home.shape[1]
        b = min(max(a + int((chance[3] - 0.5) * reach), 1), len(stops) - 2)
    dice = int(chance[4] * (2 * 2 * 6 * 3))  # four small choices in one
    side = dice % 2
    flip = dice // 2 % 2 == 1
    size = (1, 1, 1, 1, 2, 3)[dice // 4 % 6]
    shift = dice // 24 - 1

    if kind < RELOCATE:
        a_end = a + size
        b += side
        b_end = b
    elif kind < SWAP:
        a_end = a + size
        b += shift
        b_end = b + (size if side else 1)
    elif kind < REVERSE:
        end = max(a, b) + side
        return Move(min(a, b) + side, end, end, end, FIRST)
    elif kind < SWAP_TAILS:
        a_end = _next_depot(stops, a, depot)
        b += side
        b_end = _next_depot(stops, b, depot)
    elif kind < MOVE_DEPOT:
        a_end = a
        b = _next_depot(stops, b, depot)
        b_end = b + 1
        flip = False
    else:
        while stops[a - 1] != depot:
            a -= 1
        a_end = _next_depot(stops, a, depot) + 1
        b = _next_depot(stops, b, depot) + 1
        b_end = _next_depot(stops, b, depot) + 1 if side and b < len(stops) else b
        flip = False
    if a < b:
        return Move(a, a_end, b, b_end, FIRST if flip else NEITHER)
    return Move(b, b_end, a, a_end, SECOND if flip else NEITHER)


@compiled_part
def _next_depot(stops: Ints, p: int, depot: int) -> int:
    while stops[p] != depot:
        p += 1
    return p


@compiled_part
def _added_driving(distance: Floats, stops: Ints, move: Move) -> float:
    """Only the legs at the blocks' ends change. `old` and `new` are the stops before such a leg."""
    first, first_end, second, second_end, flip = move
    added = 0.0
    old = stops[first - 1]
    new = old
    if first < first_end:
        added -= distance[old, stops[first]]
        old = stops[first_end - 1]
    if second < second_end:
        added += distance[new, stops[second_end - 1 if flip == SECOND else second]]
        new = stops[second if flip == SECOND else second_end - 1]
    if first_end < second:
        added += distance[new, stops[first_end]] - distance[old, stops[first_end]]
        old = stops[second - 1]
        new = old
    if second < second_end:
        added -= distance[old, stops[second]]
        old = stops[second_end - 1]
    if first < first_end:
        added += distance[new, stops[first_end - 1 if flip == FIRST else first]]
        new = stops[first if flip == FIRST else first_end - 1]
    return added + distance[new, stops[second_end]] - distance[old, stops[second_end]]


@compiled_part
def _exchange(old: Ints, new: Ints, move: Move) -> None:
    first, first_end, second, second_end, flip = move
    p = first
    for n in range(second_end - second):
        new[p] = old[second_end - 1 - n if flip == SECOND else second + n]
        p += 1
    for q in range(first_end, second):
        new[p] = old[q]
        p += 1
    for n in range(first_end - first):
        new[p] = old[first_end - 1 - n if flip == FIRST else first + n]
        p += 1


@compiled_part
def _follow(
    setting: Setting, now: Sequence, trial: Sequence, begin: int, changed_end: int, allowed: float
) -> tuple[float, int]:
    """Fill `trial` in from `begin` until a change has faded. Return the rise in cost, and where."""
    distance, release, _, capacity, target, unit = setting
    stops = trial.stops
    home = trial.home
    depot = len(release)
    vehicles = home.shape[1]
    for v in range(vehicles):
        home[begin, v] = now.home[begin, v]
    rise = 0.0
    for p in range(begin, changed_end):
        rise -= now.cost[p]
    p = begin
    while p < len(stops) - 1:
        start = home[p, 0]
        driven = 0.0
        lag = -np.inf
        q = p + 1
        while stops[q] != depot:
            driven += distance[stops[q - 1], stops[q]]
            lag = max(lag, driven - release[stops[q]])
            start = max(start, release[stops[q]])
            trial.cost[q] = 0
            trial.wait[q] = 0
            q += 1
        driven += distance[stops[q - 1], depot]
        late = max(start + lag - target, 0.0) / unit
        trial.wait[p] = start + lag
        trial.cost[p] = driven + unit * late * late * late
        rise += trial.cost[p]
        if p >= changed_end:
            rise -= now.cost[p]
        if q - p - 1 > capacity or rise > allowed + HOPELESS * unit:
            return np.inf, q
        faded = q >= changed_end
        back = start + driven
        for v in range(vehicles):
            later = home[p, v + 1] if v + 1 < vehicles else np.inf
            home[q, v] = min(later, back)
            back = max(later, back)
            faded = faded and home[q, v] == now.home[q, v]
        p = q
        if faded:
            break
    return rise, p


@compiled_part
def _copy(source: Sequence, to: Sequence, begin: int, end: int) -> None:
    for p in range(begin, end):
        to.stops[p] = source.stops[p]
        to.cost[p] = source.cost[p]
        to.wait[p] = source.wait[p]
        if source.stops[p] == source.stops[0]:
            for v in range(source.home.shape[1]):
                to.home[p, v] = source.home[p, v]


@compiled_part
def _count_from(values: Floats, begin: int, end: int, least: float) -> int:
    count = 0
    for p in range(begin, end):
        count += values[p] >= least
    return count
