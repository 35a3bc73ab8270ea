"""An answer to the problem (§2): which vehicle takes which requests, when, and by which way."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .checks import number
from .metrics import Metric, Vertex
from .model import Instance
from .summary import count, html_summary
from .tolerance import running_sums

if TYPE_CHECKING:
    import pandas as pd


class Trip(NamedTuple):
    """One vehicle's way from the depot and back.

    Parameters
    ----------
    vehicle : int
        Counted from 0.
    start : float
        When it leaves.
    walk : sequence of vertices
        Every vertex from depot to depot. The depot is not among the others.
    requests : sequence of int
        Its load, as indexes into `instance.requests`. Each is delivered at the first visit of its
        location.

    Examples
    --------
    >>> Trip(vehicle=0, start=2.5, walk=["o", "a", "o"], requests=[0]).start
    2.5
    """

    vehicle: int
    start: float
    walk: Sequence[Vertex]
    requests: Sequence[int]


def first_visits(metric: Metric, walk: Sequence[Vertex]) -> tuple[dict[Vertex, float], float]:
    """How far along `walk` each of its vertices is first reached, and the walk's length."""
    edges = list(map(metric.edge, walk, walk[1:]))
    visits: dict[Vertex, float] = {}
    for v, way in zip(walk, running_sums(edges), strict=True):
        if v not in visits:
            visits[v] = way
    return visits, math.fsum(edges)


class Schedule:
    """Trips that serve an instance at some speed. `fdp.validate` checks that they do.

    A request at the depot is handed over at once: it waits 0 and needs no trip.

    Parameters
    ----------
    instance : Instance
        What is served.
    trips : iterable of Trip
        The trips of all vehicles.
    speed : float, default 1
        The speed of the vehicles.
    log : iterable, optional
        The records that a policy left of its steps, such as stages of doubling.

    Examples
    --------
    >>> import fdp
    >>> Schedule(fdp.line([(1, 2)]), [Trip(0, 4, [0, 2, 0], [0])])
    Schedule(1 request in 1 trip, max flow time 5)
    """

    def __init__(
        self, instance: Instance, trips: Iterable[Trip], speed: float = 1, log: Iterable[Any] = ()
    ) -> None:
        self.instance = instance
        self.trips = list(trips)
        self.log = list(log)
        self.speed = number(speed, "speed", positive=True)

    @cached_property
    def flow_times(self) -> list[float]:
        """Each request's wait from release to delivery, in the order of `instance.requests`."""
        requests = self.instance.requests
        depot = self.instance.depot
        flows = [0.0 if location == depot else math.inf for _, location in requests]
        for trip in self.trips:
            visits, _ = first_visits(self.instance.metric, trip.walk)
            for i in trip.requests:
                release, location = requests[i]
                if location != depot:
                    flows[i] = trip.start - release + visits.get(location, math.inf) / self.speed
        return flows

    @cached_property
    def durations(self) -> list[float]:
        """How long each trip takes, in the order of `trips`."""
        return [self.instance.metric.length(trip.walk) / self.speed for trip in self.trips]

    @property
    def max_flow_time(self) -> float:
        """The longest wait: what the paper minimises."""
        return max(self.flow_times, default=0.0)

    @property
    def mean_flow_time(self) -> float:
        """The mean wait."""
        return math.fsum(self.flow_times) / max(len(self.flow_times), 1)

    @property
    def driving_time(self) -> float:
        """The time that all vehicles together spend away from the depot."""
        return math.fsum(self.durations)

    def summary(self) -> dict[str, float]:
        """The figures that comparisons show. The percentile interpolates between two waits."""
        return {
            "max wait": self.max_flow_time,
            "95th percentile": float(np.percentile(self.flow_times or [0.0], 95)),
            "mean wait": self.mean_flow_time,
            "driving time": self.driving_time,
        }

    def trip_table(self) -> "pd.DataFrame":
        """One row for each trip."""
        import pandas as pd

        rows = [
            (trip.vehicle, trip.start, trip.start + duration, list(trip.requests), list(trip.walk))
            for trip, duration in zip(self.trips, self.durations, strict=True)
        ]
        columns = ["vehicle", "start", "end", "requests", "walk"]
        return pd.DataFrame(rows, columns=columns).rename_axis("trip")

    def request_table(self) -> "pd.DataFrame":
        """One row for each request; one at the depot has no trip."""
        import pandas as pd

        taken = {
            i: (t, trip.vehicle, trip.start)
            for t, trip in enumerate(self.trips)
            for i in trip.requests
        }
        waits = zip(self.instance.requests, self.flow_times, strict=True)
        rows = [
            (location, release, *taken.get(i, (None, None, release)), release + flow, flow)
            for i, ((release, location), flow) in enumerate(waits)
        ]
        columns = ["location", "release", "trip", "vehicle", "departure", "delivery", "flow_time"]
        table = pd.DataFrame(rows, columns=columns).rename_axis("request")
        return table.astype({"trip": "Int64", "vehicle": "Int64"})

    def explain(self, request: int | None = None) -> str:
        """Say in a few sentences what held a request up.

        Parameters
        ----------
        request : int, optional
            An index into `instance.requests`. By default, the request that waited longest.

        Returns
        -------
        str

        Raises
        ------
        ValueError
            If there is no such request.

        Examples
        --------
        >>> import fdp
        >>> fdp.simulate(fdp.line([(0, 3), (1, -1)]), fdp.Fifo()).explain()
        Request 1, to -1, was released at 1 and delivered at 7. Its wait of 6 is the longest.
        It spent 5 at the depot, while the vehicle was away on trip 0 (0 to 6, with request 0).
        It left at 6 on trip 1, and the drive took 1.
        """
        from .explanation import explain

        return explain(self, request)

    def _size(self) -> str:
        requests = count(len(self.instance.requests), "request")
        speed = "" if self.speed == 1 else f" at speed {self.speed:g}"
        return f"{requests} in {count(len(self.trips), 'trip')}{speed}"

    def __repr__(self) -> str:
        return f"Schedule({self._size()}, max flow time {self.max_flow_time:g})"

    def _repr_html_(self) -> str:
        figures = {name: f"{value:g}" for name, value in self.summary().items()}
        return html_summary("Schedule", {"served": self._size(), **figures})
