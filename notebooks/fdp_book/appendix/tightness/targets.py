"""The paper's algorithms, each with its proven bound and the construction that is aimed at it."""

import math
from dataclasses import dataclass, replace

from fdp.core.model import Instance
from fdp.core.policy import Policy
from fdp.core.schedule import Schedule
from fdp.speeding import TourBatches
from fdp.trees import TreeBundles

from .aim import Aim
from .constructions import Recipe, after, long_pieces, overload, pile_up
from .ours import OURS
from .planting import DEPOT, SLACK, Planter
from .planting import WorstCase as WorstCase

STAGES = 6
"""How many guesses are made to fail. Smaller ones before them could add only 1/63 to the delay."""

ROUNDS = 120
"""The length of the last `overload`. A longer one defeats a guess closer to the optimum."""


@dataclass(frozen=True)
class Target(Aim):
    """A policy that is told F = 1, or guesses it, for a fleet with this capacity."""

    policy: TreeBundles | TourBatches
    capacity: int | None = None

    @property
    def told(self) -> bool:
        return self.policy.F is not None

    def policy_for(self, F: float) -> Policy:
        return replace(self.policy, F=F) if self.told else self.policy

    def speed(self, k: int) -> float:
        if isinstance(self.policy, TourBatches):
            return self.policy.required_speed(self._empty(k))
        return 1

    def _beta(self, k: int) -> float:
        policy = self.policy
        return policy.bound(k) if isinstance(policy, TreeBundles) else policy.bound(self._empty(k))

    def _empty(self, k: int) -> Instance:
        return Planter(k, self.capacity).witness().instance

    def bound(self, k: int) -> float:
        """The proven bound: in units of F, or with doubling of the optimum."""
        return self._beta(k) * (1 if self.policy.F else 8)

    def first_recipe(self, k: int) -> Recipe:
        """Numbers that work without tuning."""
        if isinstance(self.policy, TourBatches):
            if self.policy.F:
                return {}
            gamma = self._beta(k) / 2
            # Below half a leaf's depth, and small enough for one window's work to fill a piece.
            guess = round(0.98 * 2 * k / max(4 * k, (self.speed(k) - k) * gamma), 3)
            return {"guess": guess, "windows": 0, "long": 1}
        recipe = {"bundles": 4 * k - 4, "wait": 2 * k - 2, "size": 12, "leaf": 1, "stem": 0.0}
        if k > 2:  # a stem lengthens the last round, but only a large witness can afford it
            stem, leaf = (0.7, 0.5) if k >= 32 else (0, 0.1)
            recipe |= {"bundles": 9, "wait": 9 - 20 / k, "leaf": leaf, "stem": stem}
        guess = round(2 * ROUNDS / (2 * ROUNDS + self._beta(k) - 3), 3)
        return recipe if self.policy.F else recipe | {"guess": guess}

    def _attack(self, plant: Planter, F: float, delay: float, reach: float, recipe: Recipe) -> None:
        """Add an episode against the guess F, after a pause in which all earlier ones die down."""
        k = len(plant.free)
        beta = self._beta(k)
        pause = 0 if self.policy.F else 5 * beta * F
        if isinstance(self.policy, TourBatches):
            width = beta / 2 * F
            limit = self.policy.alpha(self._empty(k)) * (width + 2 * F)
            long_pieces(plant, after(plant, pause, delay, width), width, limit, reach, recipe)
        elif F >= 1:
            pile_up(plant, after(plant, pause, delay, 2 * F), F, recipe)
        else:
            rounds = ROUNDS if recipe else math.ceil(beta / 2)
            overload(plant, after(plant, pause, delay, 2 * F), F, rounds)

    def witness(self, k: int, recipe: Recipe) -> Schedule:
        """Against doubling, `STAGES` episodes end the guesses up to `guess`; one more follows."""
        plant = Planter(k, self.capacity)
        F = 1.0
        delay = 0.0
        if not self.policy.F:
            # A piece is late only if it begins beyond 2F, and that distance is the next guess.
            growth = 2 if isinstance(self.policy, TreeBundles) else 2.02
            F = recipe["guess"] / growth ** (STAGES - 1)
            plant.order(0, 0, plant.branch(DEPOT, F), 0)  # the first guess is the first distance
            for _ in range(STAGES - 1):
                self._attack(plant, F, delay, growth * F, {})
                delay += 3 * self._beta(k) * F
                F = max(2 * F, *plant.depth)
            self._attack(plant, F, delay, 1 - SLACK, recipe)
            delay += 3 * self._beta(k) * F
            F = max(2 * F, *plant.depth)
        last = {**recipe, "long": 1, "windows": 0}
        self._attack(plant, F, delay, 1 - SLACK, last)
        return plant.witness()


_KNOWING = {
    "TreeBundles(F)": Target(TreeBundles(1)),
    "TourBatches(F), exact": Target(TourBatches(1, exact=True)),
    "TourBatches(F), TSP": Target(TourBatches(1)),
    "TourBatches(F), CVRP": Target(TourBatches(1), capacity=2),
}

_GUESSING = {
    name.replace("(F)", "") + ", doubling": replace(target, policy=replace(target.policy, F=None))
    for name, target in _KNOWING.items()
}

TARGETS: dict[str, Aim] = {**_KNOWING, **_GUESSING, **OURS}
