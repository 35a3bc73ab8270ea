"""Theorem C of notebook 09: bundles on a tree without F, and without idling.

This is our addition, not the paper's. The notebook writes F for the guess G, and t for β.
"""

import math
from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

from ..core.batches import Stops
from ..core.checks import whole
from ..core.metrics import Tree
from ..core.model import Instance
from ..core.policy import Decide, Drive, State
from ..core.tolerance import leq
from ..trees import mst, nearest_side
from ..trees.bundles import uncapacitated_tree, why_no_tree_bound
from ..trees.policy import round_trip
from .merged import merged_groups

GROWTH = 1.05
"""The factor between two trials of G. The search ends by 1.05 * 10/7 = 1.5 times the optimum."""


class Slide(NamedTuple):
    """At `time`, the step with this β, λ and G queued `groups` of ids, and left `A`."""

    time: float
    beta: float
    width: float
    G: float
    A: float
    groups: list[Stops]


@dataclass(frozen=True)
class SlidingBundles:
    """For vehicles without a capacity on a tree. It needs no F, and never idles while one waits.

    When a vehicle is free and no trip is queued, it forms one bundle from the oldest requests and
    queues its `merged_groups`. It uses the least G, in steps of 5%, with which the fleet keeps up.
    No request waits more than `bound(vehicles)` times the optimum. Each step leaves a `Slide` in
    the schedule's log.

    Raises
    ------
    Refusal
        From a run, if the map is no tree or there is a capacity.

    Examples
    --------
    >>> import fdp
    >>> day = fdp.generators.y_family(300)
    >>> [fdp.simulate(day, p).max_flow_time < 50 for p in (fdp.Fifo(), SlidingBundles())]
    [False, True]
    """

    @staticmethod
    def bound(vehicles: int) -> float:
        """The proven competitive ratio for so many vehicles, at any speed from 1.

        >>> [SlidingBundles.bound(k) for k in (1, 2, 4, 1000)]
        [14.5, 23.5, 28.0, 32.482]
        """
        k = whole(vehicles, "vehicles")
        return 14.5 + 18 * (k - 1) / k

    def guarantee(self, instance: Instance, speed: float = 1) -> float | str:
        """The proven competitive ratio in this setting, or why there is none.

        Parameters
        ----------
        instance : Instance
            The setting: its map, fleet and capacity.
        speed : float, default 1
            The speed of the vehicles.

        Returns
        -------
        float or str
        """
        return why_no_tree_bound(instance, speed) or self.bound(instance.vehicles)

    def start(self, state: State) -> Decide:
        """The function that answers for this policy in one run, which begins in `state`."""
        return _Slides(uncapacitated_tree(state, "SlidingBundles", "TourRelay")).decide


class _Slides:
    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.beta = 0.0
        self.carried: Stops = {}
        self.queue: deque[Drive] = deque()

    def decide(self, state: State) -> Drive:
        # Requests of depth 0 go first. They take no time, so the steps never see them.
        self.queue.extendleft(
            Drive([i]) for i in state.new if self.tree.depth[state.waiting[i].location] == 0
        )
        while not self.queue:  # after an empty bundle, everything is carried into the next
            self._step(state)
        return self.queue.popleft()

    def _step(self, state: State) -> None:
        tree = self.tree
        now = state.now
        k = state.vehicles
        beta = self.beta if self.carried else next(iter(state.waiting.values())).release
        free = math.fsum(max(back, now) for back in state.back) / k
        sigma = 8 + 9 * (k - 1) / k
        G = max(tree.depth[v] for _, v in state.waiting.values())
        while not leq(free, beta + sigma * G):  # these trials would fail whatever their bundle
            G *= GROWTH
        while True:
            width = min(G, max(now - beta, 0) / 2)
            bundle, carried = self._split(state, beta + width, beta + 2 * width)
            groups = merged_groups(tree, bundle, G)
            A = free + sum(2 * mst(tree, group.values()) for group in groups) / (k * state.speed)
            if leq(A, beta + sigma * G):
                break
            G *= GROWTH
        state.log.append(Slide(now, beta, width, G, A, groups))
        self.beta = beta + 2 * width
        self.carried = carried
        self.queue.extend(round_trip(tree, group) for group in groups)

    def _split(self, state: State, m: float, end: float) -> tuple[Stops, Stops]:
        """The bundle and what is carried: M, released by m, is split between O and Y."""
        middle: Stops = {}
        young: Stops = {}
        for i, (release, v) in state.waiting.items():
            if not leq(release, end):
                break
            if i in self.carried:
                continue
            if leq(release, m):
                middle[i] = v
            else:
                young[i] = v
        left = nearest_side(self.tree, self.carried.values(), middle.values(), young.values())
        bundle = self.carried | {i: v for i, v in middle.items() if v in left}
        right = {i: v for i, v in middle.items() if v not in left}
        return bundle, right | young
