"""Prove a tour shortest, with an integer programme on the edges that HiGHS solves."""

import networkx as nx
import numpy as np

from ..rounds import Ints
from ..tolerance import Floats
from .improve import cost
from .tour import Loads

GAP = 1e-8


def prove(matrix: Ints, loads: Loads, capacity: int) -> Loads:
    import highspy

    n, known = len(matrix), cost(matrix, loads)
    u, v = np.triu_indices(n, 1)
    edges = np.arange(len(u), dtype=np.int32)
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", GAP)
    model.addVars(len(u), np.zeros(len(u)), np.where(u == 0, 2.0, 1.0))
    model.changeColsCost(len(u), edges, matrix[u, v] * (1e4 / known))

    def require(chosen, least, most):
        model.addRow(least, most, chosen.sum(), edges[chosen], np.ones(chosen.sum()))

    require(u == 0, 2 * -((1 - n) // capacity), 2 if capacity >= n - 1 else np.inf)
    for point in range(1, n):
        require((u == point) | (v == point), 2, 2)
    whole = False
    while True:
        model.run()
        if model.getObjectiveValue() >= 1e4 * (1 - GAP):
            return loads
        solution, used = model.getSolution(), np.zeros((n, n))
        used[u, v] = used[v, u] = solution.col_value
        crowded = _crowded(used, capacity)
        for inside in crowded:
            require(inside[u] & inside[v], 0, inside.sum() + (-inside.sum() // capacity))
        if len(crowded):
            continue
        if whole:
            graph = nx.from_numpy_array(np.rint(used[1:, 1:]), nodelist=range(1, n))
            return [
                list(nx.dfs_preorder_nodes(graph, min(load, key=graph.degree)))
                for load in map(sorted, nx.connected_components(graph))
            ]
        useless = edges[np.array(solution.col_dual) > 1e4 - model.getObjectiveValue() + 1e-5]
        model.changeColsBounds(
            len(useless), useless, np.zeros(len(useless)), np.zeros(len(useless))
        )
        model.changeColsIntegrality(len(u), edges, np.ones(len(u), dtype=np.uint8))
        whole = True


def _crowded(used: Floats, capacity: int):
    n = len(used) - 1
    inside, pull = np.eye(n + 1, dtype=bool)[1:], used[1:].copy()
    pull[:, 0] = -np.inf
    within, worst, found = np.zeros(n), np.full(n, 1e-3), np.zeros_like(inside)
    for size in range(2, n + 1):
        nearest = np.where(inside, -np.inf, pull).argmax(axis=1)
        within += pull[np.arange(n), nearest]
        inside[np.arange(n), nearest] = True
        pull += used[nearest]
        excess = within - (size + (-size // capacity))
        worse = excess > worst + 1e-6
        found[worse], worst[worse] = inside[worse], excess[worse]
    return np.unique(found[found.any(axis=1)], axis=0)
