"""A promise to the customers, held against each policy and each size of the fleet."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from ..core.checks import number, whole
from ..core.model import MAX_VEHICLES, Instance
from ..core.progress import progress_bar
from ..core.tolerance import Floats
from ..offline import Optimum
from ..readers.day import Day
from .attempts import Solver
from .lineup import Lineup
from .runs import Comparison, Outcome

if TYPE_CHECKING:
    import pandas as pd

MAX_FLEETS = 20
"""One study tries at most so many sizes."""
DIGITS = 6
"""A wait is rounded to so many decimals before it is held against the promise."""


def fleet_sizes(vehicles: int | Iterable[int]) -> list[int]:
    """The distinct sizes, in rising order."""
    if isinstance(vehicles, str) or not isinstance(vehicles, Iterable):
        vehicles = [whole(vehicles, "vehicles")]
    given = list(islice(vehicles, MAX_FLEETS + 1))
    if not 0 < len(given) <= MAX_FLEETS:
        raise ValueError(f"vehicles must name from 1 to {MAX_FLEETS} sizes of the fleet")
    return sorted({whole(size, "vehicles", most=MAX_VEHICLES) for size in given})


def count_late(waits: Floats | float, promise: float | None) -> int:
    """How many waits break the promise. One that is not recorded does not."""
    return 0 if promise is None else int(np.sum(np.round(waits, DIGITS) > promise))


def real_waits(outcome: Outcome) -> Floats:
    """The waits that customers would see: where directions matter, with those obeyed."""
    return outcome.waits if outcome.legal_waits is None else outcome.legal_waits


@dataclass(frozen=True)
class Series:
    """One policy's waits with each fleet to which it applies."""

    name: str
    notice: bool
    promise: float | None
    waits: dict[int, Floats]

    def longest(self, vehicles: int) -> float:
        return float(self.waits[vehicles].max())

    def late(self, vehicles: int) -> int:
        return count_late(self.waits[vehicles], self.promise)

    @property
    def smallest_fleet(self) -> int | None:
        """The smallest of the fleets with which no order is late."""
        if self.promise is None:
            return None
        return min((k for k in self.waits if not self.late(k)), default=None)

    def on(self, requests: list[int]) -> "Series":
        """The same for some of the requests only, such as those of one day."""
        return replace(self, waits={k: waits[requests] for k, waits in self.waits.items()})


@dataclass(frozen=True, repr=False)
class FleetStudy:
    """A comparison for each size of the fleet, in rising order, and what follows from them."""

    orders: Instance
    promise: float | None
    lineup: Lineup
    comparisons: dict[int, Comparison]
    optima: dict[int, list[Optimum]]
    """For each fleet, the optimum of each day."""

    @property
    def fleets(self) -> list[int]:
        return list(self.comparisons)

    @cached_property
    def recorded(self) -> Floats | None:
        """Each request's recorded wait or NaN, if the table has any."""
        outcomes = self.comparisons[self.fleets[0]].outcomes()
        return next((one.waits for one in outcomes if one.kind == "record"), None)

    @cached_property
    def series(self) -> list[Series]:
        """Each policy, followed by the same with notice if that matters for some fleet."""
        without: dict[str, Series] = {}
        told: dict[str, Series] = {}
        for k, comparison in self.comparisons.items():
            waits = {o.name: real_waits(o) for o in comparison.outcomes() if o.kind == "policy"}
            policy = ""
            for row in comparison.rows:  # a row with notice follows the same policy's without
                if not row.notice:
                    policy = row.name
                if row.schedule:
                    found = told if row.notice else without
                    empty = Series(row.name, row.notice, self.promise, {})
                    found.setdefault(policy, empty).waits[k] = waits[row.name]
        series = []
        for policy in self.lineup.policies:
            plain = without.get(policy)
            if plain:
                series.append(plain)
            if policy in told:
                unchanged = plain.waits if plain else {}
                series.append(replace(told[policy], waits=unchanged | told[policy].waits))
        return series

    @cached_property
    def best(self) -> Series | None:
        """The policy that needs the fewest vehicles; then has the fewest late orders, and so on.

        It is one without notice, since notice assumes that the kitchen is never late.
        """

        def badness(series: Series) -> tuple[float, ...]:
            return (
                series.smallest_fleet or math.inf,
                -len(series.waits),
                series.late(max(series.waits)),
                sum(map(series.late, series.waits)),
                sum(map(series.longest, series.waits)),
            )

        return min((one for one in self.series if not one.notice), key=badness, default=None)

    @property
    def chosen_fleet(self) -> int:
        """The smallest with which the best policy keeps the promise, or else the largest."""
        if not self.best:
            return self.fleets[-1]
        return self.best.smallest_fleet or max(self.best.waits)

    def hindsight(self, vehicles: int) -> tuple[float, float] | None:
        """Two bounds on the least longest wait. Another vehicle never makes that longer."""
        lowers = []
        uppers = []
        for k, comparison in self.comparisons.items():
            if comparison.best and k >= vehicles:
                lowers.append(comparison.best.lower)
            if k <= vehicles:
                uppers.append(self._least_longest[k])
        return (min(max(lowers), min(uppers)), min(uppers)) if lowers else None

    @cached_property
    def _least_longest(self) -> dict[int, float]:
        least = {}
        for k, comparison in self.comparisons.items():
            waits = [real_waits(one).max() for one in comparison.outcomes() if one.schedule]
            least[k] = float(min(waits, default=math.inf))
        return least

    def can_keep(self, vehicles: int) -> bool | None:
        """Whether any schedule at all keeps the promise, or None if that is not known."""
        bounds = self.hindsight(vehicles)
        if bounds is None or self.promise is None:
            return None
        lower, upper = bounds
        if count_late(lower, self.promise):
            return False
        return None if count_late(upper, self.promise) else True

    @property
    def too_few(self) -> int | None:
        """The largest of the fleets that is proven too small for any dispatcher."""
        return max((k for k in self.fleets if self.can_keep(k) is False), default=None)

    @property
    def enough(self) -> int | None:
        """The smallest of the fleets for which a schedule is known that keeps the promise."""
        return min((k for k in self.fleets if self.can_keep(k)), default=None)

    @cached_property
    def direct_drives(self) -> Floats:
        """For each request, a wait that no fleet can beat."""
        return np.array([self.orders.metric.depth[v] for _, v in self.orders.requests])

    def table(self) -> "pd.DataFrame":
        """The comparisons' tables in one. The record belongs to no fleet, and stands once."""
        import pandas as pd

        records = []
        for k, comparison in self.comparisons.items():
            outcomes = {(one.kind, one.name): one for one in comparison.outcomes()}
            table = comparison.table()
            for row in table.to_dict("records"):
                outcome = outcomes.get((row["kind"], row["policy"]))
                if outcome and self.promise is not None:
                    row |= self._verdict(outcome, k)
                if row["kind"] != "record":
                    records.append(row | {"vehicles": k})
                elif k == self.fleets[0]:
                    records.append(row | {"ratio": None, "ratio at most": None})
        types = {"vehicles": "Int64"}
        columns = ["vehicles", *table.columns.drop("note")]
        if self.promise is not None:
            types |= {"late orders": "Int64", "keeps promise": "boolean"}
            columns += ["late orders", "keeps promise"]
        return pd.DataFrame(records, columns=[*columns, "note"]).astype(types)

    def _verdict(self, outcome: Outcome, vehicles: int) -> dict[str, object]:
        if outcome.kind == "optimum":  # it makes the longest wait short, not late orders few
            keeps = self.can_keep(vehicles)
            return {"late orders": 0 if keeps else None, "keeps promise": keeps}
        late = count_late(real_waits(outcome), self.promise)
        return {"late orders": late, "keeps promise": not late}


def study_fleets(
    orders: Instance,
    lineup: Lineup,
    fleets: list[int],
    promise: float | None = None,
    *,
    speed: float = 1,
    progress: bool = False,
) -> FleetStudy:
    """Run the lineup with each fleet. Where a table tells when orders were placed, that is used."""
    if promise is not None:
        promise = number(promise, "promise", positive=True)
    if isinstance(orders, Day) and orders.placements:
        orders = orders.replace(placed=orders.placements)
    comparisons = {}
    optima: dict[int, list[Optimum]] = {k: [] for k in fleets}
    for k in progress_bar(None, "fleets", progress and len(fleets) > 1, iterable=fleets):
        source = lineup.optimum
        if isinstance(source, Optimum):
            optima[k].append(source)
        elif callable(source):
            source = partial(_solve_and_keep, source, optima[k])
        with_fleet = orders.replace(vehicles=k)
        comparisons[k] = replace(lineup, optimum=source).run(with_fleet, speed, progress)
    return FleetStudy(orders, promise, lineup, comparisons, optima)


def _solve_and_keep(solve: Solver, kept: list[Optimum], day: Instance) -> Optimum:
    kept.append(solve(day))
    return kept[-1]
