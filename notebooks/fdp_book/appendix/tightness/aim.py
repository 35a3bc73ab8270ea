"""What the search for bad instances needs to know of an algorithm."""

from abc import ABC, abstractmethod

from fdp.core.policy import Policy
from fdp.core.schedule import Schedule
from fdp.core.simulator import simulate
from fdp.core.tolerance import leq

from .constructions import Recipe
from .planting import WorstCase


class Aim(ABC):
    """A policy with its proven bound, and the construction that is aimed at it."""

    capacity: int | None = None

    @property
    @abstractmethod
    def told(self) -> bool:
        """Whether the policy is given an F."""

    @abstractmethod
    def policy_for(self, F: float) -> Policy:
        """The policy for a day whose optimum is at most F."""

    @abstractmethod
    def speed(self, k: int) -> float:
        """The speed at which its bound holds."""

    @abstractmethod
    def bound(self, k: int) -> float:
        """The proven bound: in units of F if the policy is told one, or else of the optimum."""

    @abstractmethod
    def first_recipe(self, k: int) -> Recipe:
        """Numbers that work without tuning."""

    @abstractmethod
    def witness(self, k: int, recipe: Recipe) -> Schedule:
        """The construction's day, with a schedule that is meant to keep every wait within 1."""

    def replay(self, witness: Schedule, F: float) -> WorstCase:
        """Run the policy on the day of a witness that has no wait above F."""
        day = witness.instance
        return WorstCase(F, witness, simulate(day, self.policy_for(F), self.speed(day.vehicles)))

    def play(self, k: int, recipe: Recipe) -> WorstCase | None:
        """Run the policy on the recipe's day, unless its witness has a wait over 1."""
        witness = self.witness(k, recipe)
        return self.replay(witness, 1.0) if leq(witness.max_flow_time, 1) else None
