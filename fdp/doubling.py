"""Appendix A: run a policy that needs a bound F on the optimum without knowing one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from .core.checks import PolicyError, number
from .core.model import Instance
from .core.nesting import Nested
from .core.policy import Answer, Decide, Policy, State, Wait
from .core.tolerance import TOLERANCE

__all__ = ["Doubling", "Stage"]

DOUBLING_FACTOR = 8
"""What it costs not to know F: a bound of βF becomes one of 8β times the optimum."""

HOPELESS = 1000
"""Doubling gives up once F and beta * F are so many times what is sure to be enough: the time that
one vehicle needs to serve each request so far on a trip of its own."""


class Stage(NamedTuple):
    """One stage of doubling, in a schedule's log.

    Attributes
    ----------
    time : float
        When it began.
    F : float
        Its guess.
    delay : float
        Every request is treated as released so much later.
    """

    time: float
    F: float
    delay: float


@dataclass(frozen=True)
class Doubling:
    """Guess F, and double the guess whenever it is proved too small.

    Suppose that, whenever F is at least the optimum, `policy_for(F)` keeps every wait within
    beta * F, and each vehicle that it sends is back within 2 * beta * F. Then this keeps every wait
    within 8 * beta * optimum. A policy that breaks either promise can fail in every stage; that
    ends in a `PolicyError`.

    A failed stage adds 3 * beta * F to the delay, with the F that failed, as in the preprint's sum.
    Each stage leaves a `Stage` in the schedule's log.

    Parameters
    ----------
    policy_for : callable
        Makes a policy from a guess F, as the class `TreeBundles` does.
    beta : float
        The factor β that such a policy promises.

    Examples
    --------
    >>> import fdp
    >>> day = fdp.line([(0, 2), (1, -1), (7, 2)])
    >>> schedule = fdp.simulate(day, Doubling(fdp.TreeBundles, beta=8))
    >>> schedule.log
    [Stage(time=0.0, F=2.0, delay=0.0)]
    """

    policy_for: Callable[[float], Policy]
    beta: float

    def guarantee(self, instance: Instance, speed: float = 1) -> float | str:
        """8β: the competitive ratio, if the inner policy keeps the two promises that β stands for.

        Parameters
        ----------
        instance : Instance
            The setting: its map, fleet and capacity.
        speed : float, default 1
            The speed of the vehicles.

        Returns
        -------
        float
        """
        return DOUBLING_FACTOR * number(self.beta, "beta", positive=True)

    def start(self, state: State) -> Decide:
        """The function that answers for this policy in one run, which begins in `state`."""
        return _Stages(self).decide


def only_given_F(bound: float, F: float) -> str:
    """Why a policy that is told F has no competitive ratio, and what it has instead."""
    return (
        f"it is told F = {F:g}, and keeps every wait within {bound * F:.4g} "
        "only if that F is at least the optimum"
    )


class _Stages:
    def __init__(self, doubling: Doubling) -> None:
        self.policy_for = doubling.policy_for
        self.beta = number(doubling.beta, "beta", positive=True)
        self.F = 0.0
        self.delay = 0.0
        self.farthest = 0.0
        self.work = 0.0
        self.inner: Nested | None = None

    def decide(self, state: State) -> Answer:
        for i in state.new:  # no schedule delivers faster than the drive, so this is <= optimum
            depth = state.metric.depth[state.waiting[i].location]
            self.farthest = max(self.farthest, depth)
            self.work = self.work + 2 * depth
        if self.farthest == 0:
            return [next(iter(state.waiting))]  # these trips take no time
        if self.inner:
            self.inner.add(state.new)
        oldest = next(iter(state.waiting.values())).release
        while True:
            if self.inner:
                limit = self.beta * self.F
                routes, alarm = self.inner.propose()
                if self.inner.keeps(routes, limit, oldest):
                    deadline = oldest + self.delay + limit
                    return self.inner.accept(routes) if routes else Wait(min(alarm, deadline))
            enough = self.work / min(state.speed, 1) + TOLERANCE * state.now
            if min(self.beta, 1) * self.F > HOPELESS * enough:
                raise PolicyError(
                    f"Doubling at time {state.now:g}: every stage fails, even F = {self.F:g}, far "
                    "above the optimum. The inner policy must keep each wait within beta * F, and "
                    "bring each vehicle back within 2 * beta * F of leaving"
                )
            self.delay += 3 * self.beta * self.F
            self.F = max(2 * self.F, self.farthest)
            state.log.append(Stage(state.now, self.F, self.delay))
            self.inner = Nested(self.policy_for(self.F), state, self.delay)
            self.inner.add(state.waiting)
