"""Prove a tour shortest, with an integer programme that HiGHS solves.

The programme says how often each edge is driven: two edge ends meet at every customer, and a set S
of customers, which needs ⌈|S|/c⌉ loads, holds at most |S| - ⌈|S|/c⌉ edges. Those sets are too many
to list, so each is added when a solution breaks its rule.
"""

import math
import time
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import permutations
from threading import Event
from typing import TYPE_CHECKING

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from ...core.checks import Refusal
from ...core.progress import progress_bar
from ...core.rounds import Ints
from ...core.tolerance import Floats
from .tour import Loads

if TYPE_CHECKING:
    from highspy import Highs

DEPOT = 0

Flags = NDArray[np.bool_]

SECONDS = 300
"""When to give up. Most proofs take under a second, but size alone does not tell which."""


def prove(matrix: Ints, loads: Loads, capacity: int) -> Loads:
    """A shortest tour, distances being read to nine digits. `loads` is the tour to beat."""
    import highspy

    # Against a trip for each customer alone, an edge between two of them saves a fixed amount.
    costs, margin = _coarsest(matrix - matrix[0] - matrix[:, :1])
    target = sum(costs[load[:-1], load[1:]].sum() for load in loads) - margin
    model = _Programme(highspy.Highs(), costs, capacity)
    stop = Event()
    for method in "Simplex", "Ipm", "Mip":
        hook = getattr(model.highs, f"cb{method}Interrupt")
        hook.subscribe(lambda event: event.interrupt(stop.is_set()))
    bar = progress_bar(None, "proving a tour", delay=10, bar_format="{desc}: {elapsed}")
    worker = ThreadPoolExecutor(1)  # this thread stays free to hear Ctrl-C
    try:
        proof = worker.submit(_beat, model, target, stop)
        while wait([proof], timeout=0.25).not_done:
            bar.update()
        return proof.result() or loads
    finally:
        stop.set()
        worker.shutdown(wait=False)  # within a branch, HiGHS may not ask for some seconds
        bar.close()


def _beat(model: "_Programme", target: float, stop: Event) -> Loads | None:
    """The shortest tour, if it reaches the target: tighten the relaxation until it is one."""
    deadline = time.monotonic() + SECONDS
    counted = model.capacity >= model.n - 1
    while not stop.is_set():
        used = model.solve(target, deadline)
        if used is None:
            break
        crowded = _crowded(used, model.capacity)
        if len(crowded):
            model.forbid(crowded)
        elif not counted:
            model.count_deliveries()
            counted = True
        elif not model.whole:
            model.make_whole(target)
        else:
            graph = nx.from_numpy_array(np.rint(used[1:, 1:]), nodelist=range(1, model.n))
            ends = (min(sorted(load), key=graph.degree) for load in nx.connected_components(graph))
            return [list(nx.dfs_preorder_nodes(graph, end)) for end in ends]
    return None


def _coarsest(costs: Ints) -> tuple[Floats, float]:
    """The costs in a unit that keeps them whole if any does, and the least gain that counts.

    Among many equal tours, a proof ends much sooner if a better one must be better by 1.
    """
    ratios = costs / max(1, np.abs(costs).max())
    units = np.arange(1, 10_001)
    for ratio in np.unique(ratios):
        units = units[np.abs(units * ratio - np.rint(units * ratio)) < 5e-9 * units]
    if len(units):
        return np.rint(ratios * units[0]), 0.5
    return ratios * 1e4, 1e-5


class _Programme:
    def __init__(self, highs: "Highs", costs: Floats, capacity: int) -> None:
        self.highs = highs
        self.n = len(costs)
        self.capacity = capacity
        self.whole = False
        u, v = np.triu_indices(self.n, 1)  # the ends of each edge
        self.u = u
        self.v = v
        highs.silent()
        highs.setOptionValue("threads", 1)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.addVars(len(u), np.zeros(len(u)), np.where(u == 0, 2.0, 1.0))
        highs.changeColsCost(len(u), np.arange(len(u)), costs[u, v])
        for customer in range(1, self.n):
            self._require((u == customer) | (v == customer), 2, 2)
        self.forbid(np.arange(self.n)[None] > 0)

    def _require(self, chosen: Flags, least: float, most: float) -> None:
        self.highs.addRow(least, most, chosen.sum(), np.flatnonzero(chosen), np.ones(chosen.sum()))

    def forbid(self, crowded: Flags) -> None:
        for inside in crowded:
            self._require(inside[self.u] & inside[self.v], 0, _room(inside.sum(), self.capacity))

    def count_deliveries(self) -> None:
        """Split each edge by direction and by the deliveries made so far: a much tighter bound.

        A vehicle that reaches a customer after q deliveries leaves after q + 1.
        """
        highs = self.highs
        c = self.capacity
        edge = np.zeros((self.n, self.n), dtype=int)
        edge[self.u, self.v] = highs.getNumRow() + np.arange(len(self.u))  # each edge's new row
        edge += edge.T
        for e in range(len(self.u)):
            highs.addRow(0, 0, 1, [e], [-1])
        state = highs.getNumRow() + np.arange(-c, (self.n - 1) * c).reshape(-1, c)
        for _ in state[1:].flat:
            highs.addRow(0, 0, 0, [], [])
        for i, j in permutations(range(self.n), 2):
            for q in _deliveries_so_far(i, j, c):
                column = {edge[i, j]: 1}
                if j != DEPOT:
                    column[state[j, q]] = 1
                if i != DEPOT:
                    column[state[i, q - 1]] = -1
                highs.addCol(0, 0, 1, len(column), list(column), list(column.values()))

    def make_whole(self, target: float) -> None:
        """Ask for whole numbers, without the variables that the relaxation shows to be too dear."""
        highs = self.highs
        size = self.highs.getNumCol()
        spare = target - highs.getObjectiveValue()
        dear = np.flatnonzero(np.array(highs.getSolution().col_dual) > spare + 1e-5)
        highs.changeColsBounds(len(dear), dear, np.zeros(len(dear)), np.zeros(len(dear)))
        highs.changeColsIntegrality(size, np.arange(size), np.ones(size, dtype=np.uint8))
        highs.setOptionValue("objective_bound", target)
        self.whole = True

    def solve(self, target: float, deadline: float) -> Floats | None:
        """How much each edge is driven; None if no solution reaches the target."""
        highs = self.highs
        used = np.zeros((self.n, self.n))
        # HiGHS times an integer programme from its start, but a linear one from the first solve.
        spent = 0.0 if self.whole else highs.getRunTime()
        highs.setOptionValue("time_limit", spent + max(deadline - time.monotonic(), 0.0))
        highs.run()
        status = highs.getModelStatus().name
        if status in ("kInfeasible", "kObjectiveBound"):
            return None
        if status != "kOptimal":
            cause = f"{SECONDS} seconds ran out" if status == "kTimeLimit" else status
            raise Refusal(
                f"no tour was proven shortest ({cause})", "exact=False gives one within a factor"
            )
        if highs.getObjectiveValue() > target:
            return None
        used[self.u, self.v] = highs.getSolution().col_value[: len(self.u)]
        return used + used.T


def _deliveries_so_far(i: int, j: int, capacity: int) -> range:
    """How many deliveries a vehicle may have made when it drives from point i to point j."""
    if i == DEPOT:
        return range(1)
    if j == DEPOT:
        return range(1, capacity + 1)
    return range(1, capacity)


def _room(customers: int, capacity: int) -> int:
    """The most edges that a set of so many customers may hold."""
    return customers - math.ceil(customers / capacity)


def _crowded(used: Floats, capacity: int) -> Flags:
    """Sets of customers that hold too many edges, as rows of booleans.

    From each customer a set grows by whoever is tied to it most. In a solution of whole numbers it
    thus takes in that customer's load or subtour first, and no breach is missed.
    """
    n = len(used) - 1
    rows = np.arange(n)
    inside = np.eye(n + 1, dtype=bool)[1:]
    ties = used[1:].copy()
    ties[:, 0] = -np.inf
    edges = np.zeros(n)
    worst = np.full(n, 1e-3)
    found = np.zeros_like(inside)
    for size in range(2, n + 1):
        closest = np.where(inside, -np.inf, ties).argmax(axis=1)
        edges += ties[rows, closest]
        inside[rows, closest] = True
        ties += used[closest]
        excess = edges - _room(size, capacity)
        worse = excess > worst + 1e-6
        found[worse] = inside[worse]
        worst[worse] = excess[worse]
    return np.unique(found[found.any(axis=1)], axis=0)
