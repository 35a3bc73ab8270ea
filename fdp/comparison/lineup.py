"""What runs on a restaurant's orders when policies are chosen by name, or not chosen at all."""

from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from ..core.model import Instance
from ..core.policy import Policy
from ..dispatch.everyday import Fifo, TakeAll
from ..dispatch.guard import Guarded
from ..dispatch.merged import MergedBundles
from ..dispatch.relay import TourRelay
from ..dispatch.replan import Replan
from ..dispatch.sliding import SlidingBundles
from ..doubling import Doubling
from ..offline import optimum
from ..speeding import TourBatches
from ..trees import TreeBundles
from .attempts import OptimumSource, Row
from .days import compare_days
from .runs import Comparison, compare, working_days


class Offer(NamedTuple):
    """A policy that can be asked for by name."""

    label: str
    """What a table calls it."""
    policy: Policy
    usual: bool = False
    """It runs when no policies are named."""
    slow: bool = False
    """On more than `LARGE` orders it runs only when it is named."""
    for_trees: bool = False
    """Where it does not apply, it gets a second problem on which it does."""


OFFERS = {
    "Fifo": Offer("Fifo", Fifo(), usual=True),
    "TakeAll": Offer("TakeAll", TakeAll(), usual=True),
    "Replan": Offer("Replan", Replan(), usual=True, slow=True),
    "Guarded": Offer("Guarded(Replan)", Guarded(Replan())),
    "TreeBundles": Offer("TreeBundles", TreeBundles(), for_trees=True),
    # 21 is its bound for any fleet.
    "MergedBundles": Offer("MergedBundles", Doubling(MergedBundles, beta=21), for_trees=True),
    "SlidingBundles": Offer("SlidingBundles", SlidingBundles(), for_trees=True),
    "TourBatches": Offer("TourBatches", TourBatches()),
    "TourRelay": Offer("TourRelay", TourRelay()),
}
OPTIMUM = "optimum"
"""The one name that asks for no policy."""

LARGE = 2_000
HUGE = 200_000
"""On more orders than this, no second problem is set up."""
SECONDS = 10
"""By default, the most time for one day's optimum."""
SECONDS_IN_ALL = 60
"""By default, the most time for the optima of all days and all fleets together."""


def chosen(text: str) -> list[str]:
    """The names in a list that a user typed.

    >>> chosen("fifo, Guarded(Replan) optimum")
    ['Fifo', 'Guarded', 'optimum']
    """
    known = {"all": [*OFFERS, OPTIMUM], OPTIMUM: [OPTIMUM]}
    for name, offer in OFFERS.items():
        known[name.lower()] = [name]
        known[offer.label.lower()] = [name]
    names = []
    for word in text.replace(",", " ").split() or [text]:
        if word.lower() not in known:
            raise ValueError(f"no policy {word!r}: choose from {', '.join(known['all'])}")
        names += known[word.lower()]
    return names


@dataclass(frozen=True)
class Lineup:
    """The policies to run, and the optimum to set them against."""

    policies: dict[str, Policy]
    optimum: OptimumSource | None
    left_out: list[str] = field(default_factory=list)
    for_trees: list[str] = field(default_factory=list)

    def run(self, orders: Instance, speed: float = 1, progress: bool = False) -> Comparison:
        result = compare_days(
            orders, self.policies, speed=speed, optimum=self.optimum, progress=progress
        )
        why = f"is left out above {LARGE:,} orders, unless it is asked for by name"
        result.rows += [Row(name, None, why) for name in self.left_out]
        return result

    def has_second_problem(self, orders: Instance) -> bool:
        return bool(self.for_trees and (orders.capacity or not orders.is_tree))

    def run_second_problem(
        self, orders: Instance, speed: float = 1, progress: bool = False
    ) -> Comparison:
        """The policies for trees, on the orders' tree of shortest paths and with no capacity."""
        if len(orders.requests) > HUGE:
            why = f"is left out above {HUGE:,} orders: split the table, say by day"
            return Comparison([Row(name, None, why) for name in self.for_trees])
        tree = orders.spanning_tree().replace(capacity=None)
        policies = {name: self.policies[name] for name in self.for_trees}
        return compare(tree, policies, speed=speed, optimum=self.optimum, progress=progress)


def line_up(
    orders: Instance,
    names: list[str] | None = None,
    *,
    needed: str | None = None,
    fleets: int = 1,
    time_limit: float | None = None,
) -> Lineup:
    """The named policies, or else the usual ones and the optimum; and `needed` in any case."""
    left_out = []
    if names is None:
        names = [*(name for name, offer in OFFERS.items() if offer.usual), OPTIMUM]
        if len(orders.requests) > LARGE:
            slow = [name for name, offer in OFFERS.items() if offer.slow]
            left_out = [name for name in slow if name in names and name != needed]
    running = [name for name in dict.fromkeys([*names, needed]) if name not in left_out]
    offers = [OFFERS[name] for name in running if name in OFFERS]
    if time_limit is None:
        time_limit = min(SECONDS, SECONDS_IN_ALL / (fleets * len(working_days(orders))))
    return Lineup(
        policies={offer.label: offer.policy for offer in offers},
        optimum=partial(optimum, time_limit=time_limit) if OPTIMUM in running else None,
        left_out=left_out,
        for_trees=[offer.label for offer in offers if offer.for_trees],
    )
