"""The reader dispatches a short day, and is then shown the optimum."""

from functools import cached_property, partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

import fdp
from fdp.core.answers import lay_out
from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.core.schedule import Schedule, Trip
from fdp.core.tolerance import leq
from fdp.offline import Optimum
from fdp.plots.layout import Positions
from fdp.plots.style import INK, WAITING, legend, plain, series

from ...shared.board import WHOLE, Board, add_axes, compare
from ...shared.editor import MAX_ORDERS
from ...shared.tours import trace

AHEAD = 30
"""The timeline shows at least so many minutes from now, whenever the day ends."""


class Dispatcher(Board):
    """Click the houses to fill a bag, in the order of delivery; then send a vehicle, or wait.

    Only the requests released by `now` are shown. The clock runs on by itself while there is
    nothing to decide. Once all have left, `schedule` is the day as the reader drove it.
    """

    def __init__(self, day: Instance, at: Positions | None = None) -> None:
        if not 0 < len(day.requests) <= MAX_ORDERS or any(v == day.depot for _, v in day.requests):
            raise ValueError(f"a day to dispatch has 1 to {MAX_ORDERS} orders, none to the depot")
        self.day = day
        self._begin()
        self.send = [
            self.button(f"send vehicle {n}", partial(self._send, n)) for n in range(day.vehicles)
        ]
        self.wait = self.button("wait a minute", self._wait)
        self.unpack = self.button("empty the bag", lambda: self.bag.clear())
        self.again = self.button("start again", self._begin)
        super().__init__(day, [*self.send, self.wait, self.unpack, self.again], at)

    @property
    def schedule(self) -> Schedule:
        return Schedule(self.day, sorted(self.trips, key=lambda trip: trip.start))

    @cached_property
    def best(self) -> Optimum:
        return fdp.optimum(self.day, time_limit=None, progress=False)

    def _begin(self) -> None:
        self.now, self.back = 0.0, [0.0] * self.day.vehicles
        self.left = sorted(range(len(self.day.requests)), key=lambda i: self.day.requests[i][0])
        self.bag: list[int] = []
        self.trips: list[Trip] = []
        self._run_on()
        self._opening = self.now

    def _run_on(self) -> None:
        """Move the clock to the first moment at which a vehicle and a request are at the depot."""
        if self.left:
            self.now = max(self.now, min(self.back), self.day.requests[self.left[0]].release)

    def _wait(self) -> None:
        self.now += 1

    def _send(self, vehicle: int) -> None:
        stops = {i: self.day.requests[i].location for i in self.bag}
        time = self.now
        for route in lay_out(self.day.metric, self.day.metric.walk(stops.values()), stops):
            self.trips.append(Trip(vehicle, time, route.walk, route.requests))
            time += route.length
        self.back[vehicle], self.left = time, [i for i in self.left if i not in stops]
        self.bag = []
        self._run_on()

    def _ready(self, v: Vertex) -> list[int]:
        """The requests for `v` that stand at the depot, oldest first."""
        requests = self.day.requests
        return [i for i in self.left if requests[i].location == v and requests[i][0] <= self.now]

    def click(self, v: Vertex) -> None:
        self.bag.append(next(i for i in self._ready(v) if i not in self.bag))

    def enable(self) -> None:
        full = len(self.bag) == self.day.capacity
        for v, button in self.houses.items():
            button.disabled = full or set(self._ready(v)) <= set(self.bag)
        for back, button in zip(self.back, self.send, strict=True):
            button.disabled = not (self.bag and leq(back, self.now))
        self.wait.disabled, self.unpack.disabled = not self.left, not self.bag
        self.again.disabled = not (self.trips or self.bag or self.now > self._opening)

    def picture(self) -> Figure:
        return self._under_way() if self.left else self._result()

    def _result(self) -> Figure:
        ratio = self.schedule.max_flow_time / self.best.upper
        verdict = (
            "Nobody could have done better, even with hindsight."
            if leq(ratio, 1)
            else f"Your longest wait is {ratio:.2f} times the exact optimum, which needs hindsight."
        )
        figure, _ = self.sheet(self.day, f"The last order has left. {verdict}", {})
        compare(figure, {"you": self.schedule, "optimum": self.best.schedule})
        return figure

    def _under_way(self) -> Figure:
        day, requests = self.day, self.day.requests
        ready = {v: some for v in day.metric.depth if (some := self._ready(v))}
        notes = {
            v: "\n".join("loaded" if i in self.bag else f"since {requests[i][0]:g}" for i in ids)
            for v, ids in ready.items()
        }
        stops = [requests[i].location for i in self.bag]
        room = f" It holds {day.capacity} orders at most." if day.capacity else ""
        bag = "goes to " + ", then ".join(map(str, stops)) if stops else "is empty"
        text = (
            f"Time {self.now:g}. The bag {bag}.{room} Click the black houses in the order of "
            "delivery and send a vehicle, or wait: more orders may come."
        )
        waiting = day.replace(requests=[requests[i] for ids in ready.values() for i in ids])
        figure, ax = self.sheet(waiting, text, notes)
        trace(ax, self.at, [day.metric.walk(stops)], color=INK, linestyles=":", lw=2.5)
        self._timeline(add_axes(figure, WHOLE))
        return figure

    def _timeline(self, ax: Axes) -> None:
        """The trips so far, and a row for each request that is known by now."""
        schedule, requests, k = self.schedule, self.day.requests, self.day.vehicles
        known = sorted((r, i) for i, (r, _) in enumerate(requests) if r <= self.now)
        row = {i: k + 0.5 + n for n, (_, i) in enumerate(known)}
        leaves = {i: trip.start for trip in self.trips for i in trip.requests}
        for release, i in known:
            ax.plot([release, leaves.get(i, self.now)], [row[i]] * 2, "o-", color=WAITING, lw=5)
        for trip, duration in zip(schedule.trips, schedule.durations, strict=True):
            colour = series(trip.vehicle)
            ax.barh(trip.vehicle, duration, 0.7, trip.start, color=colour, ec="white")
            for i in trip.requests:
                wait = schedule.flow_times[i]
                ax.hlines(row[i], trip.start, requests[i][0] + wait, colour, lw=5, zorder=3)
                ax.text(requests[i][0] + wait, row[i], f" waits {wait:g}", va="center", size=8)
        ax.axvline(self.now, color=INK, lw=1, label="now")
        names = [f"request {i} to {plain(requests[i].location)}" for i in row]
        ax.set_yticks([*range(k), *row.values()], [*(f"vehicle {n}" for n in range(k)), *names])
        end = max(self.now + AHEAD, *self.back)
        ax.set(xlabel="time", xlim=(-end / 40, 1.1 * end), ylim=(k + max(len(row), 8) + 0.2, -0.7))
        ax.tick_params(labelsize=8)
        legend(ax, loc="lower right", bbox_to_anchor=(1, 0))
