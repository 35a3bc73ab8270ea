"""The optimum by trying everything. It shares no code with the package."""

import math
from functools import cache
from itertools import permutations

import networkx as nx


def brute_force(instance):
    """Give any vehicle any sequence of the remaining requests, again and again."""
    distance = dict(nx.all_pairs_dijkstra_path_length(instance.graph))
    depot = instance.depot
    requests = [(release, v) for release, v in instance.requests if v != depot]

    @cache
    def best(left, home):
        if not left:
            return 0
        least = math.inf
        for size in range(1, min(instance.capacity or len(left), len(left)) + 1):
            for order in permutations(left, size):
                for free in set(home):
                    now, here, worst = max(free, *(requests[i][0] for i in order)), depot, 0
                    for release, v in (requests[i] for i in order):
                        now, here = now + distance[here][v], v
                        worst = max(worst, now - release)
                    if worst < least:
                        fleet = [*home, now + distance[here][depot]]
                        fleet.remove(free)
                        rest = best(left.difference(order), tuple(sorted(fleet)))
                        least = min(least, max(worst, rest))
        return least

    return best(frozenset(range(len(requests))), (0,) * instance.vehicles)
