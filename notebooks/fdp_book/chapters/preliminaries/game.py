"""The state and the rules of the dispatcher's game. It has no buttons and draws nothing."""

from fdp.core.answers import lay_out
from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.core.schedule import Schedule, Trip
from fdp.core.tolerance import leq
from fdp.core.validator import validate


class IllegalMove(ValueError):
    """The move is against the rules, for this reason. The game is as it was."""


class Game:
    """A day that is being dispatched. The clock runs on while there is nothing to decide."""

    def __init__(self, day: Instance) -> None:
        self.day = day
        self.now = 0.0
        self.back = [0.0] * day.vehicles
        self.left = sorted(range(len(day.requests)), key=lambda i: day.requests[i].release)
        self.bag: list[int] = []
        self.trips: list[Trip] = []
        self._run_on()

    @property
    def over(self) -> bool:
        return not self.left

    @property
    def schedule(self) -> Schedule:
        """The trips so far. Those of a finished game have passed the validator."""
        schedule = Schedule(self.day, sorted(self.trips, key=lambda trip: trip.start))
        if self.over:
            validate(schedule)
        return schedule

    def at_depot(self) -> list[int]:
        """The requests that are released and have not left, oldest first. The bag's count too."""
        return [i for i in self.left if self.day.requests[i].release <= self.now]

    def _loadable(self, v: Vertex) -> list[int]:
        requests = self.day.requests
        return [i for i in self.at_depot() if requests[i].location == v and i not in self.bag]

    def why_not_load(self, v: Vertex) -> str:
        """The rule that `load` would break, or nothing."""
        if not self._loadable(v):
            return f"No order for {v} is waiting to be loaded."
        if len(self.bag) == self.day.capacity:
            return "The bag is full."
        return ""

    def why_not_send(self, vehicle: int) -> str:
        """The rule that `send` would break, or nothing."""
        if not leq(self.back[vehicle], self.now):
            return f"Vehicle {vehicle} is away until time {self.back[vehicle]:g}."
        if not self.bag:
            return "A vehicle cannot leave with an empty bag."
        return ""

    def load(self, v: Vertex) -> None:
        """Put the oldest order for `v` into the bag."""
        _refuse(self.why_not_load(v))
        self.bag.append(self._loadable(v)[0])

    def unpack(self) -> None:
        self.bag = []

    def wait(self) -> None:
        if not self.over:
            self.now += 1

    def round(self) -> list[Vertex]:
        """The walk for the bag, in the order of loading. A house on the way is served at once."""
        metric = self.day.metric
        stops = [self.day.depot]
        passed: set[Vertex] = set()
        for i in self.bag:
            v = self.day.requests[i].location
            if v not in passed:
                passed.update(metric.path(stops[-1], v))
                stops.append(v)
        return metric.walk(stops[1:])

    def send(self, vehicle: int) -> None:
        _refuse(self.why_not_send(vehicle))
        stops = {i: self.day.requests[i].location for i in self.bag}
        time = self.now
        for route in lay_out(self.day.metric, self.round(), stops):
            self.trips.append(Trip(vehicle, time, route.walk, route.requests))
            time += route.length
        self.back[vehicle] = time
        self.left = [i for i in self.left if i not in stops]
        self.bag = []
        self._run_on()

    def _run_on(self) -> None:
        """Move the clock to the first moment at which a vehicle and a request are at the depot."""
        if self.left:
            self.now = max(self.now, min(self.back), self.day.requests[self.left[0]].release)


def _refuse(reason: str) -> None:
    if reason:
        raise IllegalMove(reason)
