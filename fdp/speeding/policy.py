"""Algorithm 2 (§5): on any graph, faster vehicles keep every wait within O(1/ε) of the optimum."""

import math
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from ..core.batches import Intervals, Job, first_in_first_out
from ..core.checks import Refusal, number
from ..core.metrics import Vertex
from ..core.model import Instance
from ..core.policy import Decide, Drive, State
from ..core.tolerance import leq
from ..doubling import DOUBLING_FACTOR, Doubling, only_given_F
from .tours import Tour, tour_through
from .tours.guaranteed import CVRP_FACTOR, TSP_FACTOR

ITERATIONS = 20
"""How long PyVRP works on each window's tour."""

_FLAGS = "exact", "one_vehicle"


class Window(NamedTuple):
    """One window of Algorithm 2, in a schedule's log.

    Attributes
    ----------
    start, end : float
        It holds the requests released from `start` until before `end`, when it is sent.
    tour : Tour
        The tour through them.
    pieces : list of lists
        The ids of each vehicle's requests. Ids count the requests in order of release.
    """

    start: float
    end: float
    tour: Tour
    pieces: list[list[int]]


def cut(reached: Mapping[int, float], limit: float) -> list[list[int]]:
    """Cut a tour into the longest pieces that run at most `limit` from first stop to last.

    The pieces start more than `limit` apart, so a tour no longer than k times `limit` has at
    most k.

    Parameters
    ----------
    reached : mapping
        How far along the tour each stop lies, in the tour's order.
    limit : float
        The longest that a piece may be.

    Returns
    -------
    list of lists
        The stops of each piece.

    Examples
    --------
    >>> cut({0: 2, 1: 5, 2: 7, 3: 8, 4: 12}, limit=5)
    [[0, 1, 2], [3, 4]]
    """
    pieces: list[list[int]] = []
    for i, distance in reached.items():
        if not (pieces and leq(distance, reached[pieces[-1][0]] + limit)):
            pieces.append([])
        pieces[-1].append(i)
    return pieces


def drives_of(tour: Tour, pieces: list[list[int]]) -> list[Job]:
    """A job for each piece, which reloads at the depot wherever the tour does."""
    load_of = {i: n for n, load in enumerate(tour.loads) for i in load}
    return [[Drive(list(load)) for _, load in groupby(piece, load_of.get)] for piece in pieces]


@dataclass(frozen=True)
class TourBatches:
    """Algorithm 2, for any graph, fleet and capacity (Theorem 1.4).

    It collects requests for γF time units, finds one tour through them within a factor α of the
    shortest, and cuts it into a piece for each vehicle. If `F` is at least the optimum at speed 1,
    and the vehicles have the `required_speed`, no request waits more than 2γF. With less speed or
    too small an F everyone is still served, only later. `F=None` guesses F by doubling, which costs
    another factor of 8. Each window leaves a `Window` in the schedule's log.

    γ is (2α + 2)/ε. A single vehicle drives the tour uncut, so γ = 2α/ε is enough for it: this is
    the 2/ε that opens §5, and `one_vehicle=True` asks for it.

    The limits of `shortest_tour` hold for each window. Past them `exact` refuses; otherwise the
    policy goes on, and warns if the bound on the wait is in doubt.

    Parameters
    ----------
    F : float, optional
        A bound on the optimum at speed 1. By default it is guessed by doubling.
    epsilon : float, default 0.5
        The speed that the vehicles have beyond α.
    exact : bool, default False
        Whether each tour is proven shortest, which makes α = 1.
    one_vehicle : bool, default False
        Whether to use the shorter windows that are enough for one vehicle.

    Examples
    --------
    >>> import fdp, networkx as nx
    >>> ring = fdp.Instance(nx.cycle_graph(6), 0, [(0, 2), (1, 3), (2, 4)])
    >>> policy = TourBatches(F=3, epsilon=1)
    >>> policy.required_speed(ring), policy.bound(ring)
    (2.5, 10.0)
    >>> round(fdp.simulate(ring, policy, speed=2.5).max_flow_time, 1)
    15.8
    """

    F: float | None = None
    epsilon: float = 0.5
    exact: bool = False
    one_vehicle: bool = False

    def __post_init__(self) -> None:
        if self.F is not None:
            object.__setattr__(self, "F", number(self.F, "F", positive=True))
        object.__setattr__(self, "epsilon", number(self.epsilon, "epsilon", positive=True))
        for name in _FLAGS:
            if getattr(self, name) not in (True, False):
                raise ValueError(f"{name} must be True or False, not {getattr(self, name)!r}")
        if not 1e-100 < (self.F or 1) / self.epsilon < 1e100:
            raise ValueError("F / epsilon sets the windows' width: keep it from 1e-100 to 1e100")

    def __repr__(self) -> str:
        options = [f"F={self.F:g}"] if self.F else []
        if self.epsilon != 0.5:
            options.append(f"epsilon={self.epsilon:g}")
        options += [f"{name}=True" for name in _FLAGS if getattr(self, name)]
        return f"TourBatches({', '.join(options)})"

    def alpha(self, instance: Instance | State) -> float:
        """α: the factor that a tour on this instance is proven to be within."""
        return 1.0 if self.exact else TSP_FACTOR if instance.capacity is None else CVRP_FACTOR

    def required_speed(self, instance: Instance | State) -> float:
        """α + ε: the speed from which `bound` holds on this instance."""
        return self.alpha(instance) + self.epsilon

    def bound(self, instance: Instance | State) -> float:
        """2γ: the proven bound on this instance's waits, in units of F.

        It is (4α + 4)/ε, or 4α/ε with `one_vehicle`.
        """
        if self.one_vehicle and instance.vehicles > 1:
            raise Refusal(f"one_vehicle=True does not suit a fleet of {instance.vehicles}")
        return (4 * self.alpha(instance) + (0 if self.one_vehicle else 4)) / self.epsilon

    def guarantee(self, instance: Instance, speed: float = 1) -> float | str:
        """The proven competitive ratio in this setting, or why there is none.

        Parameters
        ----------
        instance : Instance
            The setting: its map, fleet and capacity.
        speed : float, default 1
            The speed of the vehicles.

        Returns
        -------
        float or str
        """
        needed = self.required_speed(instance)
        if not leq(needed, number(speed, "speed", positive=True)):
            return f"that needs speed {needed:g}"
        try:
            bound = self.bound(instance)
        except Refusal as refusal:
            return refusal.reason
        return only_given_F(bound, self.F) if self.F else DOUBLING_FACTOR * bound

    def start(self, state: State) -> Decide:
        """The function that answers for this policy in one run, which begins in `state`."""

        @lru_cache(maxsize=1)  # one stage of doubling after another may ask for the same tour
        def find(*stops: tuple[int, Vertex]) -> Tour:
            return tour_through(state.metric, dict(stops), state.capacity, self.exact, ITERATIONS)

        def knowing(F: float) -> Decide:
            return first_in_first_out(_Windows(self, state, F, find))

        return knowing(self.F) if self.F else Doubling(knowing, self.bound(state)).start(state)


class _Windows:
    def __init__(
        self, policy: TourBatches, state: State, F: float, find: Callable[..., Tour]
    ) -> None:
        gamma = policy.bound(state) / 2
        self.alpha = policy.alpha(state)
        self.intervals = Intervals(gamma * F)
        self.find = find
        self.limit = self.alpha * (gamma + 2) * F
        self.fast = leq(policy.required_speed(state), state.speed)

    def due(self) -> float:
        return next(iter(self.intervals.open), math.inf) * self.intervals.width

    def jobs(self, state: State) -> list[Job]:
        index = next(iter(self.intervals.open))
        width = self.intervals.width
        tour = self.find(*self.intervals.close(index).items())
        pieces = cut(tour.reached, self.limit)
        state.log.append(Window((index - 1) * width, index * width, tour, pieces))
        # Too many pieces prove F too small, unless the tour is not known to be within its factor.
        k = state.vehicles
        if self.fast and len(pieces) > k and leq(self.alpha * tour.lower, k * self.limit):
            warnings.warn(
                f"TourBatches cannot certify its tour through {len(tour.stops):,} requests of one "
                "window: all are served, but the bound on the wait may not hold",
                stacklevel=1,
            )
        return drives_of(tour, pieces)
