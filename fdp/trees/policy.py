"""The online policy of Theorem 1.2."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..core.batches import Job, Stops, first_in_first_out
from ..core.checks import number, whole
from ..core.metrics import Tree
from ..core.model import Instance
from ..core.policy import Decide, Drive, State
from ..doubling import DOUBLING_FACTOR, Doubling, only_given_F
from .bundles import Bundler, uncapacitated_tree, why_no_tree_bound
from .groups import groups
from .split import nearest_side
from .subtrees import deepest_last


class Rounded(NamedTuple):
    """In a schedule's log: a bundle stems from a rounded split.

    Attributes
    ----------
    time : float
        When it was formed.
    F : float
        The F in use.
    i : int
        Its index, as in R'_i.
    """

    time: float
    F: float
    i: int


@dataclass(frozen=True)
class TreeBundles:
    """Algorithm 1, for vehicles without a capacity on a tree.

    If `F` is at least the optimum, no request waits more than `bound(vehicles)` times F. With too
    small an F everyone is still served, only later. `F=None` guesses F by doubling, which costs
    another factor of 8.

    One vehicle serves each bundle in one round (§3). For several, intervals are divided by
    `cheapest_split` and bundles are broken into `groups`, which the vehicles take in order (§4).
    Each bundle that stems from a rounded split leaves a `Rounded` in the schedule's log.

    Parameters
    ----------
    F : float, optional
        A bound on the optimum. By default it is guessed by doubling.

    Raises
    ------
    Refusal
        From a run, if the map is no tree or there is a capacity.

    Examples
    --------
    >>> import fdp
    >>> day = fdp.line([(0, 2), (1, -1), (7, 2)])
    >>> fdp.simulate(day, TreeBundles(F=3)).max_flow_time
    13.0
    """

    F: float | None = None

    def __post_init__(self) -> None:
        if self.F is not None:
            object.__setattr__(self, "F", number(self.F, "F", positive=True))

    def __repr__(self) -> str:
        return "TreeBundles()" if self.F is None else f"TreeBundles(F={self.F:g})"

    @staticmethod
    def bound(vehicles: int) -> float:
        """The proven bound on the longest wait, in units of F, for so many vehicles.

        A request waits up to 4F for its bundle. Then Lemma 4.6 applies, with a backlog of 5kF and
        jobs of at most 16F. The preprint's 24 takes these to be 4kF and 8F. The bound holds with
        or without rounding, except in a run in which `cheapest_split` warns of its limit.

        >>> [TreeBundles.bound(k) for k in (1, 2, 4, 1000)]
        [8.0, 25.0, 33.0, 40.968]
        """
        k = whole(vehicles, "vehicles")
        return 8.0 if k == 1 else 9 + 32 * (k - 1) / k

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
        reason = why_no_tree_bound(instance, speed)
        if reason:
            return reason
        bound = self.bound(instance.vehicles)
        return only_given_F(bound, self.F) if self.F else DOUBLING_FACTOR * bound

    def start(self, state: State) -> Decide:
        """The function that answers for this policy in one run, which begins in `state`."""
        tree = uncapacitated_tree(state, "TreeBundles", "TourBatches")
        if self.F is None:
            return Doubling(TreeBundles, self.bound(state.vehicles)).start(state)
        split = nearest_side if state.vehicles == 1 else None
        return first_in_first_out(_Rounds(tree, self.F, split))


class _Rounds(Bundler):
    def jobs(self, state: State) -> Iterator[Job]:
        bundle = self.next_bundle()
        loads = [bundle.stops]
        if state.vehicles > 1:
            loads = groups(self.tree, bundle.stops, self.F, bundle.rounded)
        if bundle.rounded and loads:
            state.log.append(Rounded(state.now, self.F, bundle.i))
        for stops in filter(None, loads):
            yield [round_trip(self.tree, stops)]


def round_trip(tree: Tree, stops: Stops) -> Drive:
    """One depth-first round through the stops, which ends at the deepest."""
    return Drive(list(stops), tree.walk(deepest_last(tree, stops.values())))
