"""What the guard buys on the Y family, and what it costs on ordinary tree days.

Ordinary days are generated towns and real restaurant days on their trees of shortest paths, without
a capacity, and planted days on random trees, half to fully loaded.
"""

from collections.abc import Iterator

import fdp
from fdp.dispatch.guard import Takeover
from fdp.generators import planted, random_tree, town, y_family

from .common import Rows, run_parts, the_20_days


def ordinary_days(tiny: bool) -> Iterator[tuple[str, list[fdp.Instance]]]:
    seeds = range(1 if tiny else 20)
    yield "real days", [day.replace(capacity=None).spanning_tree() for _, day in the_20_days(tiny)]
    towns = [town(60, seed, vehicles=1 + seed % 4, capacity=None, streets=9) for seed in seeds]
    yield "towns", [day.spanning_tree() for day in towns]
    plans = [
        planted(random_tree(50, n), 0, 20, 80, n, vehicles=1 + n % 4, load=[0.5, 0.8, 1][n % 3])
        for n in seeds
    ]
    yield "planted days", [plan.instance for plan in plans]


def forks(tiny: bool) -> Rows:
    yield "Forks", "Longest wait of Guarded(Fifo)", "of Fifo"
    sizes = [100] if tiny else [100, 1_000, 10_000]
    for size in sizes:
        guarded = fdp.simulate(y_family(size), fdp.Guarded(fdp.Fifo()))
        plain = fdp.simulate(y_family(size), fdp.Fifo())
        yield f"{size:,}", f"{guarded.max_flow_time:,g}", f"{plain.max_flow_time:,g}"


def ordinary(tiny: bool) -> Rows:
    yield "Days", "Guarded(Replan) over Replan, at worst", "Hand-overs"
    for name, days in ordinary_days(tiny):
        worst = 0.0
        handovers = 0
        for day in days:
            guarded = fdp.simulate(day, fdp.Guarded(fdp.Replan()))
            plain = fdp.simulate(day, fdp.Replan())
            worst = max(worst, guarded.max_flow_time / plain.max_flow_time)
            handovers += sum(isinstance(record, Takeover) for record in guarded.log)
        yield f"{len(days)} {name}", f"{worst:.3f}", handovers


if __name__ == "__main__":
    run_parts(__doc__, {"forks": forks, "ordinary": ordinary})
