"""One policy or the solver on one instance: what `compare` and `sweep` have in common."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from ..core.checks import Refusal
from ..core.model import Instance
from ..core.policy import Policy, name_of
from ..core.schedule import Schedule
from ..core.simulator import simulate
from ..core.validator import validate
from ..offline import Optimum

FIGURES = ["max wait", "95th percentile", "mean wait", "driving time"]
"""The columns that describe a schedule."""
RATIOS = ["ratio", "ratio at most"]
"""The columns between which the longest wait over the optimum lies."""
ROWS_COMPARED = 200
"""Two maps count as one if they agree on all distances from so many of the requests' places."""


class Row(NamedTuple):
    """How one policy did.

    Parameters
    ----------
    name : str
        What a table calls the policy.
    schedule : Schedule or None
        Its validated schedule, or None if the policy does not apply.
    note : str
        Its guarantee, or why it does not apply.

    Examples
    --------
    >>> import fdp
    >>> (row,) = fdp.comparison.compare(fdp.generators.y_family(10), [fdp.Fifo()]).rows
    >>> row.name, row.schedule.max_flow_time, row.notice
    ('Fifo', 22.0, False)
    """

    name: str
    schedule: Schedule | None
    note: str = ""

    @property
    def notice(self) -> bool:
        """Whether the policy was told of each request when it was placed."""
        return bool(self.schedule and self.schedule.instance.placed)


class Bounds(NamedTuple):
    """What is known of the optimum at speed 1, from the solver and the policies together.

    Parameters
    ----------
    lower : float
        No schedule has a shorter longest wait.
    upper : float
        The longest wait of `schedule`.
    proven : bool
        Whether the two meet.
    schedule : Schedule
        The best schedule known.

    Examples
    --------
    >>> import fdp
    >>> fdp.comparison.compare(fdp.generators.y_family(10), [], fdp.optimum).best[:3]
    (8.0, 8.0, True)
    """

    lower: float
    upper: float
    proven: bool
    schedule: Schedule


Policies = Iterable[Policy] | Mapping[str, Policy]
Solver = Callable[[Instance], Optimum]
OptimumSource = Solver | Optimum | Bounds
"""What `optimum=` takes: a function that finds the optimum, or its result."""


def by_name(policies: Policies) -> dict[str, Policy]:
    """The policies under the names that a table gives them."""
    if isinstance(policies, Mapping):
        return dict(policies)
    listed = list(policies) if isinstance(policies, Iterable) else [policies]
    named = {name_of(policy): policy for policy in listed}
    if len(named) < len(listed):
        raise ValueError("two policies have the same name: pass a dict from names to policies")
    return named


def attempt(
    instance: Instance,
    name: str,
    policy: Policy,
    speed: float = 1,
    progress: bool = False,
    seed: int = 0,
) -> Row:
    """Simulate and validate. A refusal becomes a note; every other error is raised."""
    try:
        schedule = simulate(instance, policy, speed, seed=seed, progress=progress)
    except Refusal as refusal:
        return Row(name, None, f"does not apply: {refusal.reason}")
    validate(schedule)
    return Row(name, schedule, _guarantee(policy, instance, speed))


def _guarantee(policy: Policy, instance: Instance, speed: float) -> str:
    """What the policy says that it guarantees here, if it says anything."""
    if not hasattr(policy, "guarantee"):
        return ""
    ratio = policy.guarantee(instance, speed)
    if isinstance(ratio, str):
        return f"has no proven ratio here: {ratio}"
    if ratio is None or math.isinf(ratio):
        return "has no proven ratio here"
    return f"is proven to stay within {float(ratio):.4g} times the optimum"


def bounds_of(instance: Instance, optimum: OptimumSource) -> Bounds:
    """Find the optimum or take it as given, and check that it is that of this instance."""
    best = optimum(instance) if callable(optimum) else optimum
    if not isinstance(best, Optimum | Bounds):
        raise ValueError(
            f"optimum takes a function such as fdp.optimum, or its result, not {best!r:.60}"
        )
    difference = _difference(best.schedule.instance, instance)
    if difference:
        raise ValueError(
            f"this optimum is that of another instance, with {difference}. "
            "Pass optimum=fdp.optimum to find the right one"
        )
    validate(best.schedule)
    return Bounds(best.lower, best.upper, best.proven, best.schedule)


def _difference(other: Instance, instance: Instance) -> str:
    """What makes `other` another problem. Notice does not, as the optimum ignores it."""
    if other.requests != instance.requests:
        return "other requests"
    if other.vehicles != instance.vehicles:
        return f"vehicles={other.vehicles} and not {instance.vehicles}"
    if other.capacity != instance.capacity:
        return f"capacity={other.capacity} and not {instance.capacity}"
    if other.depot != instance.depot:
        return "another depot"
    if other.metric is instance.metric:
        return ""
    places = list(dict.fromkeys([instance.depot, *(v for _, v in instance.requests)]))
    for place in places[:: math.ceil(len(places) / ROWS_COMPARED)]:
        theirs = other.metric.matrix([place], places)
        ours = instance.metric.matrix([place], places)
        if not np.allclose(theirs, ours, rtol=1e-9, atol=0):
            return "other driving times"
    return ""


def ratios(wait: float, lower: float, upper: float) -> dict[str, float]:
    """The columns `RATIOS`, for a longest wait and two bounds on the optimum."""

    def over(optimum: float) -> float:
        if optimum or math.isnan(wait):
            return wait / (optimum or 1)
        return math.inf if wait else 1.0

    return {"ratio": over(upper), "ratio at most": over(lower)}
