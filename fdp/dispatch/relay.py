"""Theorem D of notebook 09: Algorithm 2 without F, ε or windows.

This is our addition, not the paper's.
"""

import math
import warnings
from collections import deque
from dataclasses import dataclass

from ..core.batches import Job
from ..core.checks import number
from ..core.model import Instance
from ..core.policy import Answer, Decide, State
from ..core.tolerance import leq
from ..speeding.policy import ITERATIONS, TourBatches, cut, drives_of
from ..speeding.tours import tour_through


@dataclass(frozen=True)
class TourRelay:
    """For any graph, fleet and capacity: one round after another.

    Once all vehicles are home, it finds a tour through all that waits, within a factor α of the
    shortest, and cuts it into a piece for each vehicle. At a speed above α, no request waits more
    than `bound(instance, speed)` times the optimum at speed 1. With less, everyone is still served.

    The limits of `shortest_tour` hold for each round. Past them `exact` refuses; otherwise the
    policy goes on, and warns if it cannot certify a tour's factor.

    Parameters
    ----------
    exact : bool, default False
        Whether each tour is proven shortest, which makes α = 1.

    Examples
    --------
    >>> import fdp, networkx as nx
    >>> ring = fdp.Instance(nx.cycle_graph(6), 0, [(0, 2), (1, 3), (2, 4)], vehicles=2)
    >>> TourRelay().bound(ring, speed=2), fdp.simulate(ring, TourRelay(), speed=2).max_flow_time
    (20.0, 2.5)
    """

    exact: bool = False

    def __post_init__(self) -> None:
        TourBatches(exact=self.exact)  # checks the argument

    def __repr__(self) -> str:
        return "TourRelay(exact=True)" if self.exact else "TourRelay()"

    def alpha(self, instance: Instance | State) -> float:
        """α: the factor of the tours on this instance, and so the speed to exceed."""
        return TourBatches(exact=self.exact).alpha(instance)

    def bound(self, instance: Instance | State, speed: float) -> float:
        """The proven ratio on this instance at speed α + ε, or infinity at a speed up to α.

        It is (4α + 4)/ε, or 4α/ε for one vehicle.
        """
        alpha = self.alpha(instance)
        speed = number(speed, "speed", positive=True)
        ends = 4 if instance.vehicles > 1 else 0  # the ways to a piece and back from it
        return math.inf if leq(speed, alpha) else (4 * alpha + ends) / (speed - alpha)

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
        ratio = self.bound(instance, speed)
        if math.isinf(ratio):
            return f"that needs a speed above {self.alpha(instance):g}"
        return ratio

    def start(self, state: State) -> Decide:
        """The function that answers for this policy in one run, which begins in `state`."""
        queue: deque[Job] = deque()

        def decide(state: State) -> Answer:
            if not queue and leq(max(state.back), state.now):
                queue.extend(self._round(state))
            return queue.popleft() if queue else None

        return decide

    def _round(self, state: State) -> list[Job]:
        stops = {i: v for i, (_, v) in state.waiting.items()}
        tour = tour_through(state.metric, stops, state.capacity, self.exact, ITERATIONS)
        alpha = self.alpha(state)
        if not (leq(state.speed, alpha) or leq(tour.length, alpha * tour.lower)):
            warnings.warn(
                f"TourRelay cannot certify its tour through {len(stops):,} requests of one round: "
                "all are served, but the bound on the wait may not hold",
                stacklevel=1,
            )
        return drives_of(tour, cut(tour.reached, tour.length / state.vehicles))
