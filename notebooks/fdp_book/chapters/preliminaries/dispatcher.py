"""The reader dispatches a short day, and is then shown the optimum."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial

from ipywidgets import Button
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import fdp
from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.core.schedule import Schedule
from fdp.core.tolerance import leq
from fdp.offline import Optimum
from fdp.plots.layout import Positions
from fdp.plots.style import INK, WAITING, legend, plain, series

from ...shared.board import WHOLE, Board, add_axes, compare
from ...shared.editor import MAX_ORDERS
from ...shared.tours import trace
from .game import Game, IllegalMove

AHEAD = 30
"""The timeline shows at least so many minutes from now, whenever the day ends."""

ADVICE = (
    "Click the black houses in the order of delivery and send a vehicle, or wait: more orders may "
    "come."
)


class Dispatcher(Board):
    """Click the houses to fill a bag, in the order of delivery; then send a vehicle, or wait.

    Only the requests released so far are shown. The saved page shows a game on `example`, another
    day on the same map, so that it does not give away the orders to come.
    """

    def __init__(
        self, day: Instance, at: Positions | None = None, example: Instance | None = None
    ) -> None:
        if not 0 < len(day.requests) <= MAX_ORDERS or any(v == day.depot for _, v in day.requests):
            raise ValueError(f"a day to dispatch has 1 to {MAX_ORDERS} orders, none to the depot")
        self.day = day
        self.game = Game(day)
        self._example = day if example is None else example
        self._refusal = ""
        self.send = [
            self._move(f"send vehicle {n}", partial(Game.send, vehicle=n))
            for n in range(day.vehicles)
        ]
        self.wait = self._move("wait a minute", Game.wait)
        self.unpack = self._move("empty the bag", Game.unpack)
        self.again = self.button("start again", self._begin)
        super().__init__(day, [*self.send, self.wait, self.unpack, self.again], at)

    @property
    def schedule(self) -> Schedule:
        """The day as the reader has driven it."""
        return self.game.schedule

    @property
    def best(self) -> Optimum:
        return _optimum(self.day)

    def _begin(self) -> None:
        self.game = Game(self.day)
        self._refusal = ""

    def _move(self, name: str, move: Callable[[Game], None]) -> Button:
        return self.button(name, partial(self._play, move))

    def _play(self, move: Callable[[Game], None]) -> None:
        try:
            move(self.game)
            self._refusal = ""
        except IllegalMove as refusal:
            self._refusal = str(refusal)

    def click(self, v: Vertex) -> None:
        self._play(partial(Game.load, v=v))

    def enable(self) -> None:
        game = self.game
        for v, button in self.houses.items():
            button.disabled = bool(game.why_not_load(v))
        for vehicle, button in enumerate(self.send):
            button.disabled = bool(game.why_not_send(vehicle))
        self.wait.disabled = game.over
        self.unpack.disabled = not game.bag
        self.again.disabled = not (game.trips or game.bag or game.now > Game(self.day).now)

    def picture(self) -> Figure:
        if self.game.over:
            return self._result(self.game, "you")
        return self._under_way(self.game, self._refusal or ADVICE)

    def saved_pictures(self) -> Iterator[Figure]:
        """A game in which all that waits leaves at once: before its last move, and at its end."""
        game = Game(self._example)
        while not game.over:
            for i in game.at_depot()[: game.day.capacity]:
                game.load(game.day.requests[i].location)
            if len(game.bag) == len(game.left):
                yield self._under_way(game, "This player has never waited, and does not now.")
            game.send(game.back.index(min(game.back)))
        yield self._result(game, "the player")

    def _result(self, game: Game, player: str) -> Figure:
        best = _optimum(game.day).schedule
        ratio = game.schedule.max_flow_time / best.max_flow_time
        if leq(ratio, 1):
            verdict = "Nobody could have done better, even with hindsight."
        else:
            verdict = f"The longest wait is {ratio:.2f} times the optimum, which needs hindsight."
        figure, _ = self.sheet(game.day, f"The last order has left. {verdict}", {})
        compare(figure, {player: game.schedule, "optimum": best})
        return figure

    def _under_way(self, game: Game, advice: str) -> Figure:
        day = game.day
        notes: dict[Vertex, str] = {}
        for i in game.at_depot():
            release, v = day.requests[i]
            note = "loaded" if i in game.bag else f"since {release:g}"
            notes[v] = f"{notes[v]}\n{note}" if v in notes else note
        stops = [day.requests[i].location for i in game.bag]
        room = f" It holds {day.capacity} orders at most." if day.capacity else ""
        bag = "goes to " + ", then ".join(map(str, stops)) if stops else "is empty"
        text = f"Time {game.now:g}. The bag {bag}.{room} {advice}"
        waiting = day.replace(requests=[day.requests[i] for i in game.at_depot()])
        figure, ax = self.sheet(waiting, text, notes)
        trace(ax, self.at, [game.round()], color=INK, linestyles=":", lw=2.5)
        _timeline(game, add_axes(figure, WHOLE))
        return figure


@lru_cache(maxsize=2)
def _optimum(day: Instance) -> Optimum:
    return fdp.optimum(day, time_limit=None, progress=False)


def _timeline(game: Game, ax: Axes) -> None:
    """The trips so far, and a row for each request that is known by now."""
    schedule = game.schedule
    requests = game.day.requests
    k = game.day.vehicles
    known = sorted((r, i) for i, (r, _) in enumerate(requests) if r <= game.now)
    row = {i: k + 0.5 + n for n, (_, i) in enumerate(known)}
    leaves = {i: trip.start for trip in game.trips for i in trip.requests}
    for release, i in known:
        ax.plot([release, leaves.get(i, game.now)], [row[i]] * 2, "o-", color=WAITING, lw=5)
    for trip, duration in zip(schedule.trips, schedule.durations, strict=True):
        colour = series(trip.vehicle)
        ax.barh(trip.vehicle, duration, 0.7, trip.start, color=colour, ec="white")
        for i in trip.requests:
            wait = schedule.flow_times[i]
            ax.hlines(row[i], trip.start, requests[i][0] + wait, colour, lw=5, zorder=3)
            ax.text(requests[i][0] + wait, row[i], f" waits {wait:g}", va="center", size=8)
    ax.axvline(game.now, color=INK, lw=1, label="now")
    names = [f"request {i} to {plain(requests[i].location)}" for i in row]
    ax.set_yticks([*range(k), *row.values()], [*(f"vehicle {n}" for n in range(k)), *names])
    end = max(game.now + AHEAD, *game.back)
    ax.set(xlabel="time", xlim=(-end / 40, 1.1 * end), ylim=(k + max(len(row), 8) + 0.2, -0.7))
    ax.tick_params(labelsize=8)
    legend(ax, loc="lower right", bbox_to_anchor=(1, 0))
