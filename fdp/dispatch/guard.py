"""Follow any policy while it does well, and one with a guarantee when it does not.

This is our addition, not the paper's. Notebook 09 proves its guarantee.
"""

from bisect import bisect_left
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

from ..core.answers import Route
from ..core.bounds import workload_bound
from ..core.checks import Refusal, number
from ..core.metrics import Tree
from ..core.model import Instance, Request
from ..core.nesting import Nested
from ..core.policy import Answer, Decide, Policy, State, Wait, name_of
from ..core.tolerance import leq
from .relay import TourRelay
from .sliding import SlidingBundles

DITHERING = 10_000
"""A policy that gives this many answers in a row without serving anyone is relieved."""


class Takeover(NamedTuple):
    """At `time` control passed `to` a policy, which sees each request `delay` after its release."""

    time: float
    to: str
    lower_bound: float
    delay: float


@dataclass(frozen=True)
class Guarded:
    """Follow `policy` while no wait passes `slack` times a certified lower bound on the optimum.

    Before one would, hand over to `SlidingBundles` on a tree without a capacity, and otherwise to
    `TourRelay` (with `exact` tours if asked), which needs extra speed. Hand back, to a fresh start
    of `policy`, once nothing waits and every vehicle is home. Whatever `policy` does, no wait
    exceeds `bound(instance, speed)` times the optimum. Each change leaves a `Takeover` in the
    schedule's log.

    Parameters
    ----------
    policy : policy
        The policy to follow.
    slack : float, default 8
        How many times the lower bound a wait may reach under `policy`.
    exact : bool, default False
        Whether `TourRelay` uses exact tours, so that any speed above 1 will do.

    Raises
    ------
    Refusal
        From a run, if no policy with a guarantee applies in its setting.

    Examples
    --------
    >>> import fdp, fdp.generators
    >>> day = fdp.generators.y_family(300)
    >>> [fdp.simulate(day, p).max_flow_time < 300 for p in (fdp.Fifo(), Guarded(fdp.Fifo()))]
    [False, True]
    """

    policy: Policy
    _: KW_ONLY
    slack: float = 8
    exact: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "slack", number(self.slack, "slack", positive=True))

    def __repr__(self) -> str:
        arguments = [name_of(self.policy)]
        if self.slack != 8:
            arguments.append(f"slack={self.slack:g}")
        if self.exact:
            arguments.append("exact=True")
        return f"Guarded({', '.join(arguments)})"

    def bound(self, instance: Instance, speed: float = 1) -> float:
        """The proven ratio for this instance and speed: 3 slack, plus that of the fallback."""
        _, ratio = self._fallback(instance, speed)
        return 3 * self.slack + ratio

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
        try:
            return self.bound(instance, speed)
        except Refusal as refusal:
            return refusal.reason

    def _fallback(self, setting: Instance | State, speed: float) -> tuple[Policy, float]:
        """The policy with a guarantee in this setting, and its ratio."""
        on_tree = isinstance(setting.metric, Tree)
        if on_tree and setting.capacity is None:
            if not leq(1, speed):
                raise Refusal(f"Guarded has no guarantee below speed 1, and the speed is {speed:g}")
            return SlidingBundles(), SlidingBundles.bound(setting.vehicles)
        relay = TourRelay(self.exact)
        if leq(speed, relay.alpha(setting)):
            cause = "with a capacity (Theorem 1.3)" if on_tree else "beyond trees (Theorem 1.1)"
            if_exact = "" if self.exact else " (above 1 with exact=True)"
            raise Refusal(
                f"Guarded needs a speed above {relay.alpha(setting):g} here{if_exact}: "
                f"at normal speed no policy has a constant ratio {cause}"
            )
        return relay, relay.bound(setting, speed)

    def start(self, state: State) -> Decide:
        """The function that answers for this policy in one run, which begins in `state`."""
        fallback, _ = self._fallback(state, state.speed)
        return _Guard(self, fallback, state).decide


class _Guard:
    def __init__(self, guarded: Guarded, fallback: Policy, state: State) -> None:
        self.policy = guarded.policy
        self.slack = guarded.slack
        self.fallback = fallback
        self.inner = Nested(self.policy, state)
        self.following = True
        self.seen: list[Request] = []
        self.lower = 0.0
        self.dithered = 0

    def decide(self, state: State) -> Answer:
        for i in state.new:
            self.seen.append(state.waiting[i])
            self.lower = max(self.lower, state.metric.depth[state.waiting[i].location])
        oldest = next(iter(state.waiting.values())).release
        all_new = len(state.new) == len(state.waiting)
        if not self.following and all_new and leq(max(state.back), oldest):
            self._hand_to(self.policy, state, 0.0)
        else:
            self.inner.add(state.new)
        routes, alarm = self.inner.propose()
        if self.following:
            self.dithered = 0 if any(route.requests for route in routes) else self.dithered + 1
            if not self._acceptable(routes, oldest):  # only now is a better bound worth its cost
                since = oldest - self.slack * self.lower
                first = bisect_left(self.seen, True, key=lambda r: leq(since, r.release))
                self.lower = max(self.lower, workload_bound(state, self.seen[first:]))
            if self._acceptable(routes, oldest):
                alarm = min(alarm, oldest + self.slack * self.lower)
            else:
                self._hand_to(self.fallback, state, max(state.now, *state.back) - oldest)
                routes, alarm = self.inner.propose()
        return self.inner.accept(routes) if routes else Wait(alarm)

    def _acceptable(self, routes: list[Route], oldest: float) -> bool:
        limit = self.slack * self.lower
        return self.dithered < DITHERING and self.inner.keeps(routes, limit, oldest)

    def _hand_to(self, policy: Policy, state: State, delay: float) -> None:
        state.log.append(Takeover(state.now, name_of(policy), self.lower, delay))
        self.following = not self.following
        self.dithered = 0
        self.inner = Nested(policy, state, delay)
        self.inner.add(state.waiting)
