"""A tour, and what is proven about it."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

from ...core.batches import Stops
from ...core.metrics import Metric, Vertex
from ...core.summary import count
from ...core.tolerance import leq

Loads = list[list[int]]
"""Requests in the order of delivery, in one list for each time that the vehicle is loaded."""


@dataclass(frozen=True, repr=False)
class Tour:
    """One vehicle's way from the depot through some requests and back, reloading as it must.

    Attributes
    ----------
    metric : Metric
        The map.
    stops : dict
        The location of each request.
    loads : list of lists
        The requests in order of delivery, in one list for each time that the vehicle is loaded.
    lower : float
        A certified lower bound on the length of the shortest tour.
    """

    metric: Metric
    stops: Stops
    loads: Loads
    lower: float

    @cached_property
    def _corners(self) -> list[int | None]:
        """The requests in order, with None for the depot."""
        return [None, *(i for load in self.loads for i in (*load, None))]

    @cached_property
    def _steps(self) -> list[float]:
        places = (self.metric.depot if i is None else self.stops[i] for i in self._corners)
        return [0.0 if u == v else self.metric.distance(u, v) for u, v in pairwise(places)]

    @cached_property
    def length(self) -> float:
        """The driving time at speed 1."""
        return math.fsum(self._steps)

    @property
    def reached(self) -> dict[int, float]:
        """How far along the tour each request lies, in the order of the tour."""
        along = zip(self._corners[1:], accumulate(self._steps), strict=True)
        return {i: distance for i, distance in along if i is not None}

    @property
    def walk(self) -> list[Vertex]:
        """Every vertex on the way."""
        walks = (self.metric.walk(self.stops[i] for i in load) for load in self.loads)
        return [self.metric.depot, *(v for walk in walks for v in walk[1:])]

    @property
    def proven(self) -> bool:
        """Whether this is known to be a shortest tour."""
        return leq(self.length, self.lower)

    def __repr__(self) -> str:
        size = f"{count(len(self.stops), 'request')} in {count(len(self.loads), 'load')}"
        known = "proven shortest" if self.proven else f"lower bound {self.lower:g}"
        return f"Tour({size}, length {self.length:g}, {known})"
