"""Simulated annealing over instances, with the ratio as the height to climb."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from random import Random
from typing import NamedTuple, cast

from ..core.checks import PolicyError, Refusal
from ..core.model import Instance
from ..core.policy import Answer, Decide, Policy, State, name_of, start
from ..core.schedule import Schedule
from ..core.simulator import simulate
from .hindsight import MARGIN, optimum_below
from .moves import Mover, Seen
from .spaces import Draft, Space

CHAINS = 8
"""So many chains make a generation. They can run side by side."""
FIRST_STEPS = 250
"""The length of a chain in the first generation."""
GROWTH = 1.5
"""From one generation to the next, chains grow by this factor."""
STEPS_EACH = 400
"""A chain has at most so many steps for each request."""
HOT = 0.05
"""A fresh chain's first temperature: the share of its ratio that a step may well lose."""
HEIRS = (0.003, HOT, 0.015, HOT)
"""The first temperatures of the chains that go on from the best drafts so far, best first."""
COOLING = 0.02
"""A chain ends at this share of its first temperature."""


class Trial(NamedTuple):
    """How a policy did on one instance. If it failed, the ratio is infinite."""

    ratio: float
    outcome: Schedule | Exception
    optimum: float
    """NaN if the policy failed before it was needed."""


@dataclass(frozen=True)
class Judge:
    """Runs a policy against the optimum. If `told`, `policy` makes one from the optimum."""

    policy: Policy | Callable[[float], Policy]
    told: bool
    speed: float
    seed: int
    patience: int | None = None
    """If given, a policy that gives more answers than this has failed."""

    @property
    def name(self) -> str:
        return name_of(cast("Policy", self.policy))

    def _policy_for(self, optimum: float) -> Policy:
        if self.told:
            policy = cast("Callable[[float], Policy]", self.policy)(optimum)
        else:
            policy = cast("Policy", self.policy)
        return _Hurried(policy, self.patience) if self.patience else policy

    def trial(self, instance: Instance, least: float = 0.0) -> Trial | None:
        """The trial, unless its ratio is below `least` or the optimum is hard to prove."""
        optimum = optimum_below(instance) if self.told else math.nan
        if optimum is None:
            return None
        trial = self.run(instance, optimum)
        if isinstance(trial.outcome, Schedule) and not self.told:
            wait = trial.outcome.max_flow_time
            optimum = optimum_below(instance, wait / least * (1 + MARGIN) if least else math.inf)
            if optimum is None:
                return None
            trial = Trial(wait / optimum, trial.outcome, optimum)
        return trial if trial.ratio >= least else None

    def run(self, instance: Instance, optimum: float) -> Trial:
        """The trial on an instance whose optimum is known."""
        try:
            schedule = simulate(instance, self._policy_for(optimum), self.speed, seed=self.seed)
        except Refusal:
            raise
        except Exception as error:
            return Trial(math.inf, error, optimum)
        return Trial(schedule.max_flow_time / optimum, schedule, optimum)


@dataclass(frozen=True)
class _Hurried:
    """A policy that may answer only so often. The simulator takes seconds to call a stall."""

    policy: Policy
    patience: int

    def start(self, state: State) -> Decide:
        decide = start(self.policy, state)
        answers = count()

        def hurried(state: State) -> Answer:
            if next(answers) > self.patience:
                raise PolicyError("it seems to stall")
            return decide(state)

        return hurried


class Find(NamedTuple):
    """The best draft of a chain, and how many instances the chain tried."""

    ratio: float
    draft: Draft
    optimum: float
    tried: int


class Chain(NamedTuple):
    """One task for an executor. Its result depends on the clock only if the `deadline` comes."""

    judge: Judge
    space: Space
    requests: int
    seed: str
    deadline: float
    steps: int = FIRST_STEPS
    start: Find | None = None
    temperature: float = HOT


def anneal(chain: Chain) -> Find:
    """Run a chain. It ends at once if the policy fails."""
    judge = chain.judge
    space = chain.space
    rng = Random(chain.seed)
    first = chain.start or _one_request(space, rng)
    draft = first.draft
    trial = judge.run(space.instance(draft), first.optimum)
    best = first._replace(ratio=trial.ratio)
    tried = 1
    move = rng.random()
    while tried < chain.steps and time.time() < chain.deadline:
        if isinstance(trial.outcome, Exception):
            break
        temperature = chain.temperature * COOLING ** (tried / chain.steps)
        least = trial.ratio * (1 - rng.random()) ** temperature
        seen = Seen.of(trial.outcome, trial.optimum, space.tick)
        moved = Mover(space, draft, seen, Random(move)).moved(chain.requests)
        accepted = judge.trial(space.instance(moved), least) if moved != draft else None
        tried += 1
        if not accepted or accepted.ratio <= trial.ratio:  # a move that helped is made again
            move = rng.random()
        if accepted:
            draft = moved
            trial = accepted
            if trial.ratio > best.ratio:
                best = Find(trial.ratio, draft, trial.optimum, tried)
    return best._replace(tried=tried)


def search(
    first: Chain, run: Callable[[list[Chain]], Iterator[Find]], instances: float
) -> Iterator[Find]:
    """Run generations of chains like `first` until they have tried so many `instances`."""
    elite: list[Find] = []
    steps = first.steps
    for generation in count():
        chains = []
        for n in range(CHAINS):
            chain = first._replace(seed=f"{first.seed} {generation} {n}")
            if n < len(elite):
                chain = chain._replace(start=elite[n], temperature=HEIRS[n])
            if instances > 0:
                chains.append(chain._replace(steps=int(min(steps, instances))))
                instances -= steps
        finds = []
        for find in run(chains):
            yield find
            finds.append(find)
        if instances <= 0 or time.time() >= first.deadline:
            return
        elite = sorted(finds, key=lambda find: -find.ratio)[: len(HEIRS)]
        steps = min(round(GROWTH * steps), STEPS_EACH * first.requests)


def _one_request(space: Space, rng: Random) -> Find:
    draft = Draft()
    draft.locations.append(space.new_location(draft, rng.choice([100, 200, 500, 1000]), rng))
    draft.releases.append(0)
    instance = space.instance(draft)
    return Find(math.nan, draft, instance.metric.depth[instance.requests[0].location], 0)
