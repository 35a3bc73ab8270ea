"""A duel: the simulator runs a policy while an adversary makes up the requests."""

import math
import operator
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from heapq import heapreplace
from typing import Generic, TypeVar

from ..core.answers import lay_out
from ..core.checks import InvalidSchedule
from ..core.model import Instance
from ..core.policy import Policy, name_of
from ..core.progress import progress_bar
from ..core.schedule import Schedule, Trip
from ..core.simulator import Run
from ..core.summary import html_summary
from ..core.validator import validate
from ..offline import optimum
from .base import UNSEEN as UNSEEN
from .base import Step
from .game import Opponent, Play

WITNESS_WORK = 10
"""The `work_limit` of the optimum, where it is the witness."""

Kind = TypeVar("Kind", bound=Opponent)


@dataclass(frozen=True, repr=False)
class Duel(Generic[Kind]):
    """How a duel went.

    Attributes
    ----------
    adversary : adversary
        Who made up the requests.
    instance : Instance
        The requests as they were played, in the order of the adversary's calls.
    schedule : Schedule
        What the policy did.
    guesses, leanings : str
        A letter for each phase, if the adversary noted them. Against a `TreeAdversary` there are
        no guesses, and a leaning is the phase's row, from 1 to 4.
    loads : list or None
        The offline plan that the adversary returned, if any.
    """

    adversary: Kind
    instance: Instance
    schedule: Schedule
    guesses: str
    leanings: str
    loads: list[list[int]] | None = None

    @cached_property
    def witness(self) -> Schedule:
        """An offline schedule at speed 1, validated: an upper bound on the optimum.

        It follows the adversary's plan, where each trip leaves as soon as it can. Without a plan it
        is the optimum, or the best schedule that `fdp.optimum` finds in ten units of work. It is
        built when first asked for.
        """
        instance = self.instance
        if self.loads is not None:
            trips = _loaded(instance, self.loads)
        elif hasattr(self.adversary, "plan"):
            trips = _walked(instance, self.adversary.plan(instance.requests, self.leanings))
        else:
            return optimum(instance, time_limit=None, work_limit=WITNESS_WORK).schedule
        witness = Schedule(instance, trips)
        try:
            validate(witness)
        except InvalidSchedule as error:
            raise InvalidSchedule(f"the adversary's plan is no schedule: {error}") from None
        return witness

    @property
    def ratio(self) -> float:
        """The policy's longest wait over the witness's: at most its ratio to the optimum."""
        if not self.witness.max_flow_time:
            return math.inf if self.schedule.max_flow_time else 1.0
        return self.schedule.max_flow_time / self.witness.max_flow_time

    @property
    def phase_waits(self) -> list[float]:
        """The policy's longest wait in each phase. Without a `period`, an adversary has one."""
        period = getattr(self.adversary, "period", math.inf)
        longest: dict[float, float] = {}
        for request, wait in zip(self.instance.requests, self.schedule.flow_times, strict=True):
            phase = request.release // period
            longest[phase] = max(longest.get(phase, 0.0), wait)
        return [longest[phase] for phase in sorted(longest)]

    def _facts(self) -> dict[str, object]:
        facts: dict[str, object] = {}
        if self.guesses:
            right = sum(map(str.__eq__, self.guesses, self.leanings))
            facts["correct guesses"] = f"{right} of {len(self.guesses)}"
        facts["policy's max wait"] = f"{self.schedule.max_flow_time:g}"
        facts["witness's max wait"] = f"{self.witness.max_flow_time:g}"
        return facts

    def __repr__(self) -> str:
        return f"Duel({', '.join(f'{name} {value}' for name, value in self._facts().items())})"

    def _repr_html_(self) -> str:
        name = getattr(self.adversary, "__name__", type(self.adversary).__name__)
        if hasattr(self.adversary, "p"):
            name += f"({self.adversary.p})"
        size = {"requests": f"{len(self.instance.requests):,}"}
        return html_summary(f"Duel with {name}", size | self._facts())


def duel(
    adversary: Kind,
    policy: Policy,
    speed: float = 1,
    *,
    board: Instance | None = None,
    seed: int = 0,
    progress: bool = False,
) -> Duel[Kind]:
    """Play a policy against an adversary that watches the trips which it has started.

    Simulating the policy on the result's instance, with the same seed, gives the same schedule.

    Parameters
    ----------
    adversary : adversary
        A generator function of a `Game`, or an object that can be called like one, such as
        `PlanarAdversary(10)`. It calls `game.release(time, location)`, and waits by yielding a
        time or `game.next_trip()`. It may return an offline plan: a list of loads in order of
        start, each a list of what `game.release` returned, in order of delivery.
    policy : policy
        As for `simulate`.
    speed : float
        The policy's speed. The witness drives at speed 1.
    board : Instance or None
        The map and the fleet; its requests are not used. By default, `adversary.board`.
    seed : int
        The seed of the policy's `state.rng`.
    progress : bool
        Whether a long duel shows a progress bar.

    Returns
    -------
    Duel
        With the `instance` as played, the policy's `schedule`, an offline `witness`, and the
        `ratio` of their longest waits.

    Raises
    ------
    ValueError
        If the adversary releases into the past, waits for a trip that cannot come, releases
        nothing or never ends; or if the policy stalls or answers illegally.

    Examples
    --------
    >>> import fdp
    >>> def chase(game):
    ...     game.release(0, "house")
    ...     trip = yield game.next_trip()
    ...     game.release(trip.start + 0.001, "house")
    >>> duel(chase, fdp.Fifo(), board=fdp.Instance([("o", "house", 1)], "o", []))
    Duel(policy's max wait 2.999, witness's max wait 1.001)
    >>> duel(fdp.CapacityAdversary(20), fdp.TakeAll()).witness.max_flow_time
    10.0
    """
    board = _board_of(adversary, board)
    play = Play(adversary, board)
    run = Run(board, speed, play.order, seed)
    with progress_bar(None, name_of(policy), progress, unit=" requests") as bar:
        for released in run.play(policy, play.feed(run.trips)):
            bar.update(released - bar.n)
    game = play.game
    if not play.finished:
        raise ValueError(
            f"at time {game.now:g} the adversary waits for a trip, but no request is left to send: "
            "release one first, or wait only while game.unsent is not empty"
        )
    if not game.requests:
        raise ValueError("the adversary released nothing: call game.release(time, location)")
    instance = board.replace(requests=game.requests, placed=None)
    loads = _checked_loads(play.plan, len(game.requests))
    return Duel(adversary, instance, run.schedule(instance), game.guesses, game.leanings, loads)


def _board_of(adversary: object, board: object) -> Instance:
    if isinstance(adversary, type):
        name = adversary.__name__
        raise ValueError(f"duel takes an adversary first, and {name} is a class: pass {name}(...)")
    if not callable(adversary):
        raise ValueError(
            "duel takes an adversary first: a generator function that is not yet called, or one "
            f"such as PlanarAdversary(10); not {adversary!r:.60}"
        )
    if board is None:
        board = getattr(adversary, "board", None)
    if board is None:
        raise ValueError(
            f"duel takes an adversary first, and {name_of(adversary)} has no board: "
            "if it is one, give its map and fleet as board=Instance(graph, depot, [])"
        )
    if not isinstance(board, Instance):
        raise ValueError(f"board must be an Instance, not {type(board).__name__}")
    return board


def _checked_loads(plan: object, requests: int) -> list[list[int]] | None:
    if plan is None:
        return None
    try:
        loads = [[operator.index(i) for i in load] for load in plan]  # type: ignore[attr-defined]
    except TypeError:
        loads = [[]]
    if not all(load and 0 <= min(load) <= max(load) < requests for load in loads):
        raise ValueError(
            "an adversary returns nothing, or a plan: a list of loads, each a list of what "
            f"game.release returned; not {plan!r:.60}"
        )
    return loads


def _loaded(instance: Instance, loads: list[list[int]]) -> list[Trip]:
    """Each load by shortest paths. Where they pass the depot, it makes several trips."""
    steps = []
    for load in loads:
        stops = {i: instance.requests[i].location for i in load}
        for route in lay_out(instance.metric, instance.metric.walk(stops.values()), stops):
            if route.requests:
                steps.append(Step(route.walk, route.requests))
    return _walked(instance, steps)


def _walked(instance: Instance, steps: Iterable[Step]) -> list[Trip]:
    """Each step as soon as it can leave, on the vehicle that is home first."""
    trips = []
    home = [(0.0, vehicle) for vehicle in range(instance.vehicles)]
    release = [release for release, _ in instance.requests]
    for walk, load in steps:
        back, vehicle = home[0]
        start = max(back, *map(release.__getitem__, load))
        trips.append(Trip(vehicle, start, walk, tuple(load)))
        heapreplace(home, (start + instance.metric.length(walk), vehicle))
    return trips
