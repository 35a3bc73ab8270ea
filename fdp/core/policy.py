"""What a policy is shown, and what it may answer.

A policy is a function of a `State`. It is asked whenever a vehicle is free and a request waits, and
again after each vehicle that it sends. It answers with one of:

- a list of request ids: one vehicle visits them in this order, by shortest paths;
- a `Drive`, which may name its walk, or a list of them for one vehicle to make back to back;
- `Wait(until)`: ask again at that time, or earlier if a request arrives or a vehicle returns;
- None: ask again when a request arrives or a vehicle returns.

Where the instance gives notice, `state.upcoming` shows the requests that are placed but not yet
released, and a policy that is holding a vehicle back is also asked again when one is placed.

A policy that needs memory is an object whose `start(state)` returns such a function, so that each
run begins afresh. A randomised policy draws from `state.rng`, so that a run can be repeated.

A policy may also have a method `guarantee(instance, speed=1)`. It returns the proven competitive
ratio in that setting, or a clause that says why there is none. Comparisons show it.
"""

from collections import OrderedDict, deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import networkx as nx
import numpy as np

from .checks import PolicyError
from .metrics import Metric, Vertex
from .model import Request


@dataclass(slots=True, repr=False)
class State:
    """All that an online policy may know.

    It is there to be read. A policy only adds to `log`, and draws from `rng`.

    Attributes
    ----------
    graph : networkx.Graph
        The map.
    metric : Metric
        Distances at speed 1: divide by `speed` for driving times.
    depot : vertex
        The restaurant.
    vehicles : int
        The size of the fleet.
    capacity : int or None
        The most requests that one trip may carry.
    speed : float
        The speed of the vehicles.
    back : list of float
        When each vehicle is, or was, back at the depot.
    now : float
        The time.
    waiting : dict
        The requests at the depot by id, oldest first. Ids count up in order of arrival.
    new : list of int
        The ids that have arrived since the policy was last asked.
    log : list
        Records of the policy's steps; they end up in `schedule.log`.
    upcoming : sequence of Request
        The requests that are placed but not yet released, soonest first. They cannot be loaded, and
        get their ids only on release: an earlier id would tell how many unplaced ones come before.
    rng : numpy.random.Generator
        The run's random numbers, from the `seed` of `simulate`.

    Examples
    --------
    >>> import fdp
    >>> def nearest_first(state):
    ...     return [min(state.waiting, key=lambda i: state.metric.depth[state.waiting[i].location])]
    >>> fdp.simulate(fdp.line([(0, 3), (0, -1)]), nearest_first).flow_times
    [5.0, 1.0]
    """

    graph: nx.Graph
    metric: Metric
    depot: Vertex
    vehicles: int
    capacity: int | None
    speed: float
    back: list[float]
    now: float = 0.0
    waiting: OrderedDict[int, Request] = field(default_factory=OrderedDict)
    new: list[int] = field(default_factory=list)
    log: list[Any] = field(default_factory=list)
    upcoming: deque[Request] = field(default_factory=deque)
    rng: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))


@dataclass(frozen=True, slots=True)
class Wait:
    """A policy's answer: send no vehicle now.

    Parameters
    ----------
    until : float
        When to ask again, unless a request arrives or a vehicle returns before. It must be later
        than `state.now`.

    Examples
    --------
    >>> import fdp
    >>> def from_five(state):
    ...     return Wait(5) if state.now < 5 else list(state.waiting)
    >>> fdp.simulate(fdp.line([(0, 2)]), from_five).flow_times
    [7.0]
    """

    until: float


@dataclass(frozen=True, slots=True)
class Drive:
    """A policy's answer: send one vehicle with this load.

    Parameters
    ----------
    requests : sequence of int
        The ids of waiting requests. Without a walk, they are visited in this order, by shortest
        paths.
    walk : sequence of vertices, optional
        Every vertex from depot to depot. A walk that passes the depot becomes several trips, as §2
        asks.

    Examples
    --------
    >>> import fdp
    >>> def round_the_back(state):
    ...     return Drive(list(state.waiting), walk=["o", "b", "a", "o"])
    >>> triangle = fdp.Instance([("o", "a"), ("o", "b"), ("a", "b")], "o", [(0, "a")])
    >>> fdp.simulate(triangle, round_the_back).flow_times
    [2.0]
    """

    requests: Sequence[int]
    walk: Sequence[Vertex] | None = None


Answer = Iterable[int] | Drive | Iterable[Drive] | Wait | None
Decide = Callable[[State], Answer]


class Starts(Protocol):
    def start(self, state: State) -> Decide: ...


Policy = Decide | Starts


def start(policy: Policy, state: State) -> Decide:
    """The function that answers for `policy` in one run."""
    if isinstance(policy, type):
        raise PolicyError(f"{policy.__name__} is a class: pass {policy.__name__}() instead")
    decide = policy.start(state) if hasattr(policy, "start") else policy
    if not callable(decide):
        raise PolicyError(
            f"{policy!r} is no policy: it must be a function of the state, or have a "
            "start(state) method that returns one"
        )
    return decide


def name_of(policy: Policy) -> str:
    """What to call a policy in a table or a message."""
    if type(policy).__repr__ is object.__repr__:
        return type(policy).__name__
    return str(getattr(policy, "__name__", None) or repr(policy).removesuffix("()"))
