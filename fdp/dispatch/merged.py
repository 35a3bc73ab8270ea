"""Theorem A of notebook 09: the paper's bundles for any fleet, with no dynamic programme.

This is our addition, not the paper's. The notebook writes F for the G of `merged_groups`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import NamedTuple

from ..core.batches import Job, Stops, first_in_first_out
from ..core.checks import number, whole
from ..core.metrics import Tree, Vertex
from ..core.model import Instance
from ..core.policy import Decide, State
from ..core.tolerance import leq
from ..doubling import only_given_F
from ..trees import TreeBundles, nearest_side
from ..trees.bundles import Bundler, uncapacitated_tree, why_no_tree_bound
from ..trees.costs import upwards
from ..trees.policy import round_trip


class Group(NamedTuple):
    """Requests that share a trip. Groups compare by their size, and then by their age."""

    rounded_size: int
    """In whole billionths of the greatest depth, so that no tie depends on the unit."""
    oldest: int
    size: float
    requests: list[int]


def merged_groups(tree: Tree, stops: Stops, G: float) -> list[Stops]:
    """Break a bundle into groups, oldest first. If no stop is beyond G, no mst exceeds 3G.

    The requests at a vertex start as one group, whose size is their depth. At each vertex but the
    depot, from the leaves up, the two smallest groups merge while a + b + depth is at most 3G.

    >>> import networkx as nx, fdp
    >>> broom = fdp.Instance(nx.star_graph(6), 1, []).metric  # five tips, each 2 from the depot
    >>> [list(group) for group in merged_groups(broom, {v: v for v in range(2, 7)}, G=2)]
    [[2, 3, 6], [4, 5]]
    """
    here: dict[Vertex, list[int]] = {}
    for r, v in stops.items():
        here.setdefault(v, []).append(r)
    unit = max(map(tree.depth.__getitem__, here), default=0) / 1e9 or 1

    def group(oldest: int, size: float, requests: list[int]) -> Group:
        return Group(round(size / unit + 0.1), oldest, size, requests)

    heaps: dict[Vertex, list[Group]] = {}
    for v in upwards(tree, here):
        heap = heaps.pop(v, [])
        depth = tree.depth[v]
        if v in here:
            heappush(heap, group(min(here[v]), depth, here[v]))
        while len(heap) > 1:
            a = heap[0]
            b = min(heap[1:3])  # the second smallest is one of the root's children
            if not leq(a.size + b.size + depth, 3 * G):
                break
            heappop(heap)
            heappop(heap)
            few, many = sorted((a.requests, b.requests), key=len)
            many += few  # moving the fewer keeps a long path quick
            heappush(heap, group(min(a.oldest, b.oldest), a.size + b.size - depth, many))
        shorter, longer = sorted((heap, heaps.get(tree.parent[v], [])), key=len)
        for moved in shorter:
            heappush(longer, moved)
        heaps[tree.parent[v]] = longer
    found = sorted(sorted(final.requests) for final in heaps.get(tree.depot, []))
    return [{r: stops[r] for r in ids} for ids in found]


@dataclass(frozen=True)
class MergedBundles:
    """For vehicles without a capacity on a tree, given an `F` that is at least the optimum.

    It forms the bundles of Algorithm 1 with the `nearest_side` split, and the vehicles take their
    `merged_groups` in order. At any speed from 1, no request waits more than `bound(vehicles)`
    times F. With too small an F everyone is still served, only later. For one vehicle this is
    `TreeBundles(F)`.

    Parameters
    ----------
    F : float
        A bound on the optimum.

    Raises
    ------
    Refusal
        From a run, if the map is no tree or there is a capacity.

    Examples
    --------
    >>> import fdp
    >>> day = fdp.line([(0, 2), (1, -1), (7, 2)])
    >>> fdp.simulate(day.replace(vehicles=2), MergedBundles(F=3)).max_flow_time
    11.0
    """

    F: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "F", number(self.F, "F", positive=True))

    def __repr__(self) -> str:
        return f"MergedBundles(F={self.F:g})"

    @staticmethod
    def bound(vehicles: int) -> float:
        """The proven bound on the longest wait, in units of F, for so many vehicles.

        >>> [MergedBundles.bound(k) for k in (1, 2, 4, 1000)]
        [8.0, 15.0, 18.0, 20.988]
        """
        k = whole(vehicles, "vehicles")
        return 8.0 if k == 1 else 9 + 12 * (k - 1) / k

    def guarantee(self, instance: Instance, speed: float = 1) -> float | str:
        """Why there is no competitive ratio: the bound is a multiple of F, not of the optimum.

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
        bound = self.bound(instance.vehicles)
        return why_no_tree_bound(instance, speed) or only_given_F(bound, self.F)

    def start(self, state: State) -> Decide:
        """The function that answers for this policy in one run, which begins in `state`."""
        tree = uncapacitated_tree(state, "MergedBundles", "TourRelay")
        if state.vehicles == 1:
            return TreeBundles(self.F).start(state)
        return first_in_first_out(_Groups(tree, self.F, nearest_side))


class _Groups(Bundler):
    def jobs(self, state: State) -> Iterator[Job]:
        for group in merged_groups(self.tree, self.next_bundle().stops, self.F):
            yield [round_trip(self.tree, group)]
