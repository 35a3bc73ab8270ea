"""The shortest tour by trying every order and every way to cut it."""

from itertools import pairwise, permutations

import networkx as nx


def brute_force(instance):
    d, o = dict(nx.all_pairs_dijkstra_path_length(instance.graph)), instance.depot
    places = [v for _, v in instance.requests if v != o]
    room = instance.capacity or len(places)

    def best_cuts(order):
        best = [0]
        for end in range(1, len(order) + 1):
            best.append(
                min(
                    best[start] + sum(d[u][v] for u, v in pairwise([o, *order[start:end], o]))
                    for start in range(max(0, end - room), end)
                )
            )
        return best[-1]

    return min(map(best_cuts, set(permutations(places))))


def by_subsets(matrix, capacity):
    """The same for more points, by dynamic programming over the sets already served."""
    n = len(matrix) - 1
    states = {(0, 0, 0): 0}  # served, where, and how many since the depot
    for _ in range(n):
        after = {}
        for (served, u, load), length in states.items():
            for v in range(1, n + 1):
                if not served >> v & 1:
                    ways = [(1, matrix[u][0] + matrix[0][v]), (load + 1, matrix[u][v])]
                    for count, step in ways[: 1 + (load < capacity)]:
                        key = served | 1 << v, v, count
                        after[key] = min(after.get(key, length + step), length + step)
        states = after
    return min(length + matrix[u][0] for (_, u, _), length in states.items())
