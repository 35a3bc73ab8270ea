"""The longest wait over the optimum on ordinary tree days, for the policies that apply there.

The days are generated towns of 60 orders with 1 to 4 vehicles, and the 20 real days, each on its
tree of shortest paths and without a capacity. Where the solver proves no optimum within its limit
on work, a ratio lies between the wait over its schedule and the wait over its lower bound, and the
table gives both. A policy that needs F is told the longest wait of that schedule.

    python -m benchmarks.tree_days             # both kinds
    python -m benchmarks.tree_days towns       # needs no outside data
"""

from collections.abc import Callable
from statistics import mean

import fdp
from fdp.core.policy import Policy
from fdp.generators import town

from .common import Rows, run_parts, the_20_days

WORK = 5
POLICIES: dict[str, Callable[[float], Policy]] = {
    "SlidingBundles()": lambda F: fdp.SlidingBundles(),
    "TreeBundles()": lambda F: fdp.TreeBundles(),
    "MergedBundles(F)": fdp.MergedBundles,
    "TreeBundles(F)": fdp.TreeBundles,
    "TakeAll()": lambda F: fdp.TakeAll(),
}


HEADER = ["Mean ratio on", "Optimum proven", *POLICIES]


def towns(tiny: bool) -> Rows:
    yield HEADER
    orders = 8 if tiny else 60
    for k in 1, 2, 3, 4:
        days = [town(orders, 10 * k + n, vehicles=k, capacity=None, streets=9) for n in range(8)]
        yield row(f"towns, k = {k}", days)


def real(tiny: bool) -> Rows:
    yield HEADER
    yield row("real days", [day.replace(capacity=None) for _, day in the_20_days(tiny)])


def row(name: str, days: list[fdp.Instance]) -> list[str]:
    days = [day.spanning_tree() for day in days]
    optima = [fdp.optimum(day, time_limit=None, work_limit=WORK, progress=False) for day in days]
    cells = [name, f"{sum(best.proven for best in optima)} of {len(days)}"]
    for policy_for in POLICIES.values():
        runs = [
            (fdp.simulate(day, policy_for(best.upper)).max_flow_time, best)
            for day, best in zip(days, optima, strict=True)
        ]
        low = mean(max(wait / best.upper, 1) for wait, best in runs)
        high = mean(wait / best.lower for wait, best in runs)
        cells.append(" to ".join(dict.fromkeys([f"{low:.2f}", f"{high:.2f}"])))
    return cells


if __name__ == "__main__":
    run_parts(__doc__, {"towns": towns, "real": real})
