"""Plans for the waiting orders and for those that are placed but not yet released."""

from heapq import heapreplace
from operator import itemgetter

from .plans import Load, Plan, Planner

PLANNED = 12
"""A plan with notice has at most this many orders: those that wait, and the soonest others."""
HORIZON = 2.5
"""How far ahead a plan looks, as a multiple of the drive to its farthest customer."""
RECORD_PRICE = 2.0
"""What a wait costs on top, once it passes the longest wait so far."""
RETURN_PRICE = 0.175
"""What a vehicle's later return costs, for each order that falls to a vehicle."""
WAITING_PRICE = 0.04
"""What the sum of the waits costs, beside the longest wait."""


class Foresight(Planner):
    """A planner whose orders, still oldest first, may have negative ages: they are not yet ready.

    Here a vehicle is held for a neighbour's order, since the next one is not back for long:

    >>> import numpy as np
    >>> way = np.array([[0, 1, 9], [1, 0, 9], [9, 9, 0]])
    >>> [Foresight(way, [0, -2], [0, back], 4).leaving(record=0) for back in (20, 0)]
    [[], [(0,)]]
    """

    def leaving(self, record: float) -> list[Load]:
        """The trips of the best plan that start now, the most urgent first.

        `record` is the longest wait of the orders sent so far.
        """
        beam: list[Plan] = [()]
        for i in self._by_urgency():
            distinct = {}  # plans with the same cost and the same trips count as one
            for parent in beam:
                for plan in self._insertions(parent, i, free=0):
                    cost, _ = self.outcome(plan, record)
                    distinct[cost, frozenset(plan)] = plan
            cheapest = sorted(distinct, key=itemgetter(0))[: self._width]
            beam = [distinct[key] for key in cheapest]
        _, starting_now = self.outcome(beam[0], record)
        return sorted(starting_now, key=self.route, reverse=True)

    def outcome(self, plan: Plan, record: float) -> tuple[float, list[Load]]:
        """A plan's cost, and its trips that start now. Each waits until its last order is ready.

        A wait costs more once it passes the record. So does a late return, the more orders there
        are to a vehicle: it is time, driven or held, that orders not yet placed cannot use.
        """
        back = self.back[:]
        worst = 0.0
        waiting = 0.0
        now = []
        for stops in plan:
            longest, duration, total = self._routes.get(stops) or self.route(stops)
            start = max(back[0], -self.ages[max(stops)])
            heapreplace(back, start + duration)
            waiting += total + start * len(stops)
            if start + longest > worst:
                worst = start + longest
            if start == 0:
                now.append(stops)
        returns = RETURN_PRICE * len(self.ages) / len(back) * sum(back)
        cost = worst + RECORD_PRICE * max(worst, record) + returns + WAITING_PRICE * waiting
        return cost, now
