"""The policies of notebook 09, each with the construction that is aimed at it."""

from dataclasses import dataclass
from heapq import heapreplace

from fdp.core.policy import Policy
from fdp.core.schedule import Schedule
from fdp.dispatch.merged import MergedBundles
from fdp.dispatch.relay import TourRelay
from fdp.dispatch.sliding import SlidingBundles

from .aim import Aim
from .constructions import Recipe
from .planting import DEPOT, SLACK, TINY, Leaf, Planter
from .sliding import falling_behind

RELAY_SPEED = 1.5
"""α + ε, for exact tours and ε = 0.5."""

FAR = {1: 0.995, 2: 0.98}
"""By fleet, the far customers' depth against `SlidingBundles`. Nearer to 1, the day gets longer."""


def merged_pile_up(plant: Planter, recipe: Recipe) -> None:
    """Against `MergedBundles(1)`: an old request ends a long trip that is last in a long queue.

    The first `bundles` hold groups that take up to `trip`, so work piles up on some vehicles while
    others idle. All come free together, `wait` after the last bundle is formed. Anchors choose the
    bundle of each leaf, and the order of the groups.
    """
    count = round(recipe["bundles"])
    busy = [0.0] * len(plant.free)

    def group(n: int, length: float, depth: float, rank: int) -> float:
        first = 2 * n + 1 + SLACK
        hub = plant.branch(DEPOT, TINY)
        period = first, first + 2, first + 3 - 2 * SLACK
        leaves = plant.fill(hub, min(length, 3 - SLACK), depth, period)
        for leaf in leaves:
            plant.order(period[1] - 2 * SLACK, leaf.vehicle, leaf.foot, period[1] - 2 * SLACK)
        if leaves and n == count:
            release = first - SLACK / 2 + rank * TINY
            plant.order(release, leaves[0].vehicle, leaves[0].foot, release)
        return 2 * sum(leaf.length for leaf in leaves)

    for n in range(count + 1):
        if n == count:
            group(n, 3, recipe["leaf"], rank=len(busy))
        for rank in range(len(busy)):
            sets_out = max(busy[0], 2 * n)  # from the forming of the first bundle on
            left = 2 * count + recipe["wait"] - sets_out
            if left < SLACK or (n < count and min(plant.free) > 2 * n + 3 - 10 * SLACK):
                break
            heapreplace(busy, sets_out + group(n, min(left, recipe["trip"]) / 2, 1, rank))


def _rush(plant: Planter, since: float, length: float, depth: float, lead: float) -> list[Leaf]:
    """As many leaves as the witness can serve. With a `lead`, each customer orders twice."""
    leaves: list[Leaf] = []
    while new := plant.leaf(DEPOT, depth, [since, since + length]):
        leaves += new
        if lead:
            plant.twin(lead)
    return leaves


def two_rushes(plant: Planter, recipe: Recipe) -> None:
    """Against `TourRelay`: let it fall behind, and then send it far away.

    In the `first` rush each customer orders twice. The witness goes there once, and the policy
    twice until its backlog holds both orders. A `second` rush follows at once, and each of its
    leaves has an anchor that is released when the share `anchor` of that rush has gone by.
    """
    _rush(plant, 1, recipe["first"], recipe["leaf"], recipe["lead"])
    since = 1 + recipe["first"]
    early = since + recipe["anchor"] * recipe["second"]
    leaves = _rush(plant, since, recipe["second"], recipe["tip"], recipe["lead"])
    later = [leaf for leaf in leaves if leaf.start >= early]
    for leaf in later:  # the witness serves the anchors just before the first of these leaves
        plant.order(later[0].start - TINY, later[0].vehicle, leaf.foot, later[0].start - TINY)


@dataclass(frozen=True)
class OurTarget(Aim):
    """One of our policies, at its speed. `MergedBundles` is told F = 1."""

    policy: MergedBundles | SlidingBundles | TourRelay

    @property
    def told(self) -> bool:
        return isinstance(self.policy, MergedBundles)

    def policy_for(self, F: float) -> Policy:
        return MergedBundles(F) if self.told else self.policy

    def speed(self, k: int) -> float:
        return RELAY_SPEED if isinstance(self.policy, TourRelay) else 1

    def bound(self, k: int) -> float:
        """The proven bound: in units of F, or for a policy without one of the optimum."""
        if isinstance(self.policy, TourRelay):
            return self.policy.bound(Planter(k).witness().instance, RELAY_SPEED)
        return self.policy.bound(k)

    def first_recipe(self, k: int) -> Recipe:
        """Numbers that work without tuning."""
        if isinstance(self.policy, MergedBundles):
            return {"bundles": 0 if k == 1 else 6, "wait": 5 - 4 / k, "trip": 6, "leaf": 1}
        if isinstance(self.policy, TourRelay):
            return {"first": 12, "leaf": 0.9, "lead": 1, "second": 4, "tip": 1, "anchor": 0}
        return {}

    def witness(self, k: int, recipe: Recipe) -> Schedule:
        plant = Planter(k)
        if isinstance(self.policy, MergedBundles):
            merged_pile_up(plant, recipe)
        elif isinstance(self.policy, TourRelay):
            two_rushes(plant, recipe)
        else:
            falling_behind(plant, FAR.get(k, 0.96))
        return plant.witness()


OURS = {
    "MergedBundles(F)": OurTarget(MergedBundles(1)),
    "SlidingBundles": OurTarget(SlidingBundles()),
    "TourRelay, exact": OurTarget(TourRelay(exact=True)),
}
