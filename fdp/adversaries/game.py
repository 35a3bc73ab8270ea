"""What an adversary is shown, and what it may do.

An adversary is a generator function of a `Game`. It calls `game.release` to add requests, and
yields to let time pass: either a time, or `game.next_trip()`, for which it gets the trip back.
"""

import math
from bisect import bisect_left, insort
from collections import deque
from collections.abc import Callable, Generator, Iterator
from numbers import Real
from operator import attrgetter
from typing import NoReturn

from ..core.checks import number
from ..core.metrics import Vertex
from ..core.model import Instance, Request
from ..core.schedule import Trip
from ..core.simulator import Feed
from ..core.tolerance import TOLERANCE, leq

MAX_REQUESTS = 2_000_000
MAX_TURNS = 1_000_000
"""An adversary is taken never to end if it goes past either."""

_start = attrgetter("start")


class NextTrip:
    """What `Game.next_trip` returns, for the adversary to yield."""

    def __getattr__(self, name: str) -> NoReturn:
        if name in Trip._fields:
            raise ValueError(_NOT_YIELDED)
        raise AttributeError(name)


_NOT_YIELDED = "game.next_trip() must be yielded, as in: trip = yield game.next_trip()"

Turns = Generator[float | NextTrip, Trip | None, object]
"""An adversary under way."""
Opponent = Callable[["Game"], object]


class Game:
    """An adversary's side of one duel. It shows what the policy has done, never what it plans.

    Attributes
    ----------
    board : Instance
        The map and the fleet.
    now : float
        The time up to which the adversary has waited.
    requests : list of Request
        All that it has released, in the order of its calls. Trips name them by their index here.
    trips : list of Trip
        The trips that started before `now`, and those that `next_trip` has given, earliest first.
    guesses, leanings : str
        Notes that an adversary with phases may add to, a letter for each. The `Duel` keeps them.
    """

    def __init__(self, board: Instance) -> None:
        self.board = board
        self.now = 0.0
        self.requests: list[Request] = []
        self.trips: list[Trip] = []
        self.guesses = ""
        self.leanings = ""
        self._places = board.metric.depth
        self._earliest = 0.0  # the first time for which the policy has not yet answered
        self._pending: deque[int] = deque()  # the requests still to come, by release
        self._latest = 0.0
        self._asked = False
        self._unsent: dict[int, None] = {}
        self._counted = 0, 0  # the requests and trips that `_unsent` takes into account

    def release(self, time: float, location: Vertex) -> int:
        """Add a request for the vertex `location`, at a `time` from now on, and return its index.

        After `next_trip`, the time must be later than that trip's start, as the policy has
        already answered for that moment.
        """
        if type(time) is not float or not self._earliest <= time < math.inf:
            time = self._checked(time)
        try:
            self._places[location]
        except (KeyError, TypeError):
            raise ValueError(
                f"{location!r:.60} is no vertex that the board's depot can reach; "
                "call game.release(time, location)"
            ) from None
        requests = self.requests
        index = len(requests)
        if index >= MAX_REQUESTS:
            raise ValueError(f"the adversary does not end: it has released {index:,} requests")
        requests.append(tuple.__new__(Request, (time, location)))  # twice as quick as Request()
        if time >= self._latest:
            self._latest = time
            self._pending.append(index)
        else:
            insort(self._pending, index, key=lambda i: requests[i].release)
        return index

    def next_trip(self) -> NextTrip:
        """Yield this to wait until a vehicle leaves. The value of the `yield` is its `Trip`."""
        if self._asked:
            raise ValueError(_NOT_YIELDED)
        self._asked = True
        return NextTrip()

    @property
    def unsent(self) -> list[int]:
        """The requests that are on none of `trips` and need one, even if they are yet to come."""
        requests, trips = self._counted
        for i in range(requests, len(self.requests)):
            if self.requests[i].location != self.board.depot:
                self._unsent[i] = None
        for trip in self.trips[trips:]:
            for i in trip.requests:
                del self._unsent[i]
        self._counted = len(self.requests), len(self.trips)
        return list(self._unsent)

    def _checked(self, time: float) -> float:
        time = number(time, "the time in game.release(time, location)")
        if time >= self._earliest:
            return time
        if not leq(self.now, time):
            raise ValueError(
                f"it is {self.now:g}, and an adversary cannot release into the past, at {time:g}"
            )
        if self._earliest > self.now:
            raise ValueError(
                f"the policy has already answered for the time {self.now:g}: "
                "release a little later, such as at trip.start + 0.001"
            )
        return self.now


class Play:
    """Runs an adversary, and feeds its requests to the simulator as their times come."""

    def __init__(self, adversary: Opponent, board: Instance) -> None:
        self.adversary = adversary
        self.game = Game(board)
        self.order: list[int] = []
        """For each of the simulator's request ids, the index in `game.requests`."""
        self.plan: object = None
        """What the adversary returned."""
        self.finished = False
        self._hidden: list[Trip] = []  # sent, but not yet shown; earliest first
        self._known = 0

    def feed(self, sent: list[Trip]) -> Feed:
        """The requests. `sent` grows as the policy commits to trips, which may start later."""
        game = self.game
        turns = self._turns()
        trip = None
        for _ in range(MAX_TURNS):
            try:
                wish = turns.send(trip)
            except StopIteration as stop:
                wish = None
                self.plan = stop.value
                self.finished = True
            except AttributeError as error:
                if error.obj is not game:
                    raise
                raise ValueError(
                    f"duel takes an adversary first, and its game has no {error.name!r}: it has "
                    "release, next_trip, now, trips, requests, unsent and board"
                ) from error
            if isinstance(wish, NextTrip):
                game._asked = False
                trip = yield from self._until_a_trip(sent)
            elif game._asked:
                raise ValueError(_NOT_YIELDED)
            elif self.finished:
                yield from self._due(math.inf)
                return
            else:
                trip = None
                yield from self._until(self._time(wish), sent)
        raise ValueError(f"the adversary does not end: it has yielded {MAX_TURNS:,} times")

    def _turns(self) -> Turns:
        """A function that never yields is an adversary too: one that does not look."""
        turns = self.adversary(self.game)
        if isinstance(turns, Generator):
            return (yield from turns)
        return turns

    def _time(self, wish: object) -> float:
        if isinstance(wish, bool) or not isinstance(wish, Real) or not math.isfinite(wish):
            raise ValueError(
                f"an adversary yields a time or game.next_trip(), not {wish!r:.60}; "
                "to add a request, it calls game.release(time, location)"
            )
        if not leq(self.game.now, float(wish)):
            raise ValueError(
                f"it is {self.game.now:g}, and an adversary cannot wait until {float(wish):g}: "
                "it yields the time at which to go on, not how long to wait"
            )
        return max(float(wish), self.game.now)

    def _due(self, time: float) -> Iterator[Request]:
        """The requests that are released by `time`, and not yet fed."""
        requests = self.game.requests
        pending = self.game._pending
        order = self.order
        while pending and requests[pending[0]][0] <= time:
            order.append(pending.popleft())
            yield requests[order[-1]]

    def _until(self, time: float, sent: list[Trip]) -> Feed:
        game = self.game
        if time > game.now:
            yield from self._due(time)
            while not (yield from self._reach(time, sent)):
                pass
            started = bisect_left(self._hidden, time, key=_start)
            game.trips += self._hidden[:started]
            del self._hidden[:started]
            game.now = time
            game._earliest = max(game._earliest, time)

    def _until_a_trip(self, sent: list[Trip]) -> Generator[Request | float, None, Trip]:
        game = self.game
        hidden = self._hidden
        while True:
            start = hidden[0].start if hidden else math.inf
            release = game.requests[game._pending[0]].release if game._pending else math.inf
            if (yield from self._reach(min(start, release), sent)):
                if start < release:
                    break
                yield from self._due(release)
        trip = hidden.pop(0)
        game.trips.append(trip)
        game.now = max(game.now, trip.start)
        game._earliest = math.nextafter(game.now * (1 + 2 * TOLERANCE), math.inf)
        return trip

    def _reach(self, time: float, sent: list[Trip]) -> Generator[float, None, bool]:
        """Let the simulator run. Whether `time` has come, or else a vehicle was sent before."""
        before = len(sent)
        yield time
        self._hidden += sent[self._known :]
        self._hidden.sort(key=_start)
        self._known = len(sent)
        return len(sent) == before
