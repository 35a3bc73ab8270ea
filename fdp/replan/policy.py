"""Plan the waiting orders over the whole fleet, and send the first trip."""

from dataclasses import dataclass
from heapq import nsmallest
from itertools import islice

from ..checks import whole
from ..policy import Decide, State
from ..tolerance import snap

ORDERS = 12


@dataclass(frozen=True)
class Replan:
    """Whenever a vehicle is free, plan the waiting orders over the fleet and send the first trip."""

    samples: int = 0

    def __post_init__(self) -> None:
        whole(self.samples, "samples", least=0)

    def __repr__(self) -> str:
        return "Replan()"

    def start(self, state: State) -> Decide:
        return _decide


def _decide(state: State) -> list[int]:
    ids, orders = zip(*islice(state.waiting.items(), ORDERS), strict=True)
    times = state.metric.matrix([*(r.location for r in orders), state.depot]) / state.speed
    top = times.max() + state.now - orders[0].release
    way = snap(times, top).tolist()
    age = [round((state.now - r.release) / (top or 1) * 1e9) for r in orders]
    free = [round(max(b - state.now, 0) / (top or 1) * 1e9) for b in nsmallest(ORDERS, state.back)]

    def cost(plan: list[list[int]]) -> int:
        back, worst = list(free), 0
        for trip in plan:
            v, at = back.index(min(back)), -1
            for i in trip:
                back[v], at = back[v] + way[at][i], i
                worst = max(worst, back[v] + age[i])
            back[v] += way[at][-1]
        return 10 * worst + 3 * sum(back)

    plan: list[list[int]] = []
    for i in range(len(ids)):
        options = [[*plan[:t], [i], *plan[t:]] for t in range(len(plan), -1, -1)]
        for t, trip in enumerate(plan):
            if len(trip) != state.capacity:
                for p in range(len(trip) + 1):
                    options.append([*plan[:t], [*trip[:p], i, *trip[p:]], *plan[t + 1 :]])
        plan = min(options, key=cost)
    return [ids[i] for i in plan[0]]
