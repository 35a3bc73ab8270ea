"""Algorithm 1: gather the requests of an odd interval and parts of its neighbours into a bundle."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..core.batches import Intervals, Stops
from ..core.checks import Refusal, number
from ..core.metrics import Metric, Tree, Vertex
from ..core.model import Instance
from ..core.policy import State
from ..core.tolerance import leq
from .split import cheapest_split, nearest_side

Split = Callable[[Tree, Iterable[Vertex], Iterable[Vertex], Iterable[Vertex]], set[Vertex]]
"""From the locations of R_(i-1), R_i and R_(i+1), those of R_i that go left."""


class Bundle(NamedTuple):
    """The bundle R'_i. Each of its three parts maps requests to their locations.

    Attributes
    ----------
    i : int
        An odd number.
    release : float
        (i + 2) F: only then is R_(i+2) known, on which the split of R_(i+1) depends.
    early : dict
        The right part of R_(i-1).
    own : dict
        R_i.
    late : dict
        The left part of R_(i+1).
    rounded : bool
        Whether R_(i-1) or R_(i+1) was split by rounding; `groups` needs to know.
    """

    i: int
    release: float
    early: Stops
    own: Stops
    late: Stops
    rounded: bool = False

    @property
    def stops(self) -> Stops:
        """The three parts together."""
        return self.early | self.own | self.late


class Bundler:
    """Forms the bundles one by one, from what has been released by then.

    With no `split` given, each is the `cheapest_split`.
    """

    def __init__(self, tree: Tree, F: float, split: Split | None) -> None:
        self.tree = tree
        self.F = F
        self.split = split
        self.intervals = Intervals(F)
        self._early: Stops = {}
        self._early_rounded = False
        self._last = -1

    def __bool__(self) -> bool:
        return bool(self._early or self.intervals.open)

    def _next_index(self) -> int:
        if self._early:
            return self._last + 2
        first = next(iter(self.intervals.open))
        return first if first % 2 else first - 1

    def due(self) -> float:
        return (self._next_index() + 2) * self.F

    def next_bundle(self) -> Bundle:
        i = self._next_index()
        release = self.due()
        own = self.intervals.close(i)
        middle = self.intervals.close(i + 1)
        after = self.intervals.open.get(i + 2, {})
        left, rounded = self._divide(own, middle, after) if middle else (set(), False)
        late = {r: v for r, v in middle.items() if v in left}
        bundle = Bundle(i, release, self._early, own, late, rounded or self._early_rounded)
        self._early = {r: v for r, v in middle.items() if v not in left}
        self._last = i
        self._early_rounded = rounded and bool(self._early)
        return bundle

    def _divide(self, before: Stops, middle: Stops, after: Stops) -> tuple[set[Vertex], bool]:
        parts = before.values(), middle.values(), after.values()
        if self.split:
            return self.split(self.tree, *parts), False
        division = cheapest_split(self.tree, *parts, self.F)
        return division.left, division.rounded


def require_tree(metric: Metric, policy: str = "TreeBundles", other: str = "TourBatches") -> Tree:
    """The metric, if it is a tree's. Otherwise `policy` refuses, and points to the `other`."""
    if not isinstance(metric, Tree):
        raise Refusal(
            f"{policy} needs a tree, and this graph has a cycle. By Theorem 1.1 no online policy "
            "has a constant ratio on all graphs",
            "Restrict the instance to a tree with instance.spanning_tree(), "
            f"or use {other} with extra speed",
        )
    return metric


def uncapacitated_tree(state: State, policy: str, other: str) -> Tree:
    """As `require_tree`, for a policy that also refuses a capacity."""
    tree = require_tree(state.metric, policy, other)
    if state.capacity is not None:
        raise Refusal(
            f"{policy} needs vehicles without a capacity. By Theorem 1.3 no online policy "
            "has a constant ratio with one, even on a tree",
            f"Lift it with instance.replace(capacity=None), or use {other} with extra speed",
        )
    return tree


def why_no_tree_bound(instance: Instance, speed: float) -> str | None:
    """Why the bounds for trees do not hold in this setting; None if they do."""
    if not instance.is_tree:
        return "that needs a map that is a tree"
    if instance.capacity is not None:
        return "that needs vehicles without a capacity"
    if not leq(1, number(speed, "speed", positive=True)):
        return "that needs a speed of at least 1"
    return None


def intervals(instance: Instance, F: float) -> dict[int, Stops]:
    """Each R_i that is not empty: the requests released in [(i - 1) F, i F), by index.

    Parameters
    ----------
    instance : Instance
        The requests.
    F : float
        A bound on the optimum.

    Returns
    -------
    dict
        For each i, the locations of the requests of R_i.

    Examples
    --------
    >>> import fdp
    >>> day = fdp.line([(0, 2), (1, -1), (7, 2)])
    >>> intervals(day, F=3)
    {1: {0: 2, 1: -1}, 3: {2: 2}}
    """
    found = Intervals(number(F, "F", positive=True))
    found.add_all(instance)
    return dict(found.open)


def bundles(instance: Instance, F: float, split: Split | None = None) -> list[Bundle]:
    """The bundles that are not empty, as `TreeBundles(F)` forms them for this fleet.

    Parameters
    ----------
    instance : Instance
        Requests on a tree.
    F : float
        A bound on the optimum.
    split : callable, optional
        Another rule than the paper's, with the parameters of `nearest_side`.

    Returns
    -------
    list of Bundle

    Raises
    ------
    Refusal
        If the map is no tree.

    Examples
    --------
    >>> import fdp
    >>> day = fdp.line([(0, 2), (1, -1), (7, 2)])
    >>> [(bundle.release, bundle.stops) for bundle in bundles(day, F=3)]
    [(9.0, {0: 2, 1: -1}), (15.0, {2: 2})]
    """
    split = split or (nearest_side if instance.vehicles == 1 else None)
    bundler = Bundler(require_tree(instance.metric), number(F, "F", positive=True), split)
    bundler.intervals.add_all(instance)
    found = []
    while bundler:
        found.append(bundler.next_bundle())
    return [bundle for bundle in found if bundle.stops]
