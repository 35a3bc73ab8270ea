"""The online policy of Theorem 1.2."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..batches import Job, first_in_first_out
from ..checks import Refusal, number
from ..doubling import Doubling
from ..policy import Decide, Drive, State
from .bundles import Bundler, require_tree
from .split import nearest_side
from .subtrees import deepest_last


@dataclass(frozen=True)
class TreeBundles:
    """Algorithm 1, for vehicles without a capacity on a tree.

    If `F` is at least the optimum, no request waits more than `bound(vehicles)` times F. With too
    small an F everyone is still served, only later. `F=None` guesses F by doubling, which costs
    another factor of 8.
    """

    F: float | None = None

    def __post_init__(self) -> None:
        if self.F is not None:
            object.__setattr__(self, "F", number(self.F, "F", positive=True))

    def __repr__(self) -> str:
        return "TreeBundles()" if self.F is None else f"TreeBundles(F={self.F:g})"

    @staticmethod
    def bound(vehicles: int) -> float:
        """The proven bound on the longest wait, in units of F."""
        return 8.0

    def start(self, state: State) -> Decide:
        tree = require_tree(state.metric)
        if state.capacity is not None:
            raise Refusal(
                "TreeBundles needs vehicles without a capacity. By Theorem 1.3 no online policy "
                "has a constant ratio with one, even on a tree. Lift it with "
                "instance.replace(capacity=None), or use TourBatches with extra speed"
            )
        if self.F is None:
            return Doubling(TreeBundles, self.bound(state.vehicles)).start(state)
        return first_in_first_out(_Rounds(tree, self.F, nearest_side))


class _Rounds(Bundler):
    def jobs(self, state: State) -> Iterator[Job]:
        stops = self.next_bundle().stops
        if stops:
            walk = self.tree.walk(deepest_last(self.tree, stops.values()))
            yield [Drive(list(stops), walk)]
