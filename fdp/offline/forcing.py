"""Which requests force the optimum? Leave some out, and see whether the rest still need as long.

Leaving requests out never raises the optimum. So a request that is needed once, because the others
can do better without it, is needed in every smaller set too, and is not tried again.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from ..core.model import Instance
from ..core.summary import count
from . import work
from .bounds import Bounds
from .budget import Budget, Exhausted
from .problem import Problem
from .solver import close_gap
from .tolerances import just_below

FIRST_EFFORT = 100_000
"""The steps that one trial may take at first."""
EFFORT_GROWTH = 1.5
"""After a trial that was left open, the later ones may take so many times the steps."""


class Core(Instance):
    """Some requests of an instance, with its map and fleet. `Optimum.core` makes one.

    Parameters
    ----------
    instance : Instance
        The original. The other parameters are kept as attributes.
    numbers : list of int
        For each request here, its index in the original instance's `requests`. They ascend.
    lower : float
        Proven: these requests alone have no schedule with a smaller maximum flow time.
    forces_optimum : bool
        Whether `lower` is the original's proven optimum, and not just a bound on it.
    minimal : bool
        Whether it is proven that without any one of the requests a schedule beats `lower`.
    """

    def __init__(
        self,
        instance: Instance,
        numbers: Sequence[int],
        lower: float,
        forces_optimum: bool,
        minimal: bool,
    ) -> None:
        requests = [instance.requests[i] for i in numbers]
        placed = [instance.placed[i] for i in numbers] if instance.placed else None
        vars(self).update(vars(instance.replace(requests=requests, placed=placed)))
        self.numbers = list(numbers)
        self.lower = lower
        self.forces_optimum = forces_optimum
        self.minimal = minimal

    @property
    def guarantee(self) -> str:
        """What is proven about these requests, as a sentence."""
        verb = "forces" if len(self.requests) == 1 else "force"
        if self.forces_optimum:
            claim = f"the optimum of {self.lower:g}"
        else:
            claim = f"a wait of at least {self.lower:g}, though the optimum may be higher"
        spare = "none is spare" if self.minimal else "the limit came first, so some may be spare"
        return f"{count(len(self.requests), 'request')} {verb} {claim}; {spare}."

    def replace(self, **changes: Any) -> Instance:
        """A copy with `changes`. It is a plain `Instance`, as nothing is proven about it."""
        plain = Instance.__new__(Instance)
        vars(plain).update(vars(self))
        for name in "numbers", "lower", "forces_optimum", "minimal":
            delattr(plain, name)
        return plain.replace(**changes)

    def _facts(self) -> dict[str, object]:
        return super()._facts() | {"guarantee": self.guarantee}

    def __repr__(self) -> str:
        return f"Core({self.guarantee.removesuffix('.')})"


def forcing_requests(
    instance: Instance, lower: float, budget: Budget, report: Callable[[int], None]
) -> tuple[list[int], bool]:
    """Few requests whose optimum is at least `lower`, and whether each is proven to be needed.

    `lower` must hold for the whole instance. `report` hears how many requests are left.
    """
    kept = Problem(instance, budget).ids
    needed: set[int] = set()
    effort: float = FIRST_EFFORT
    with suppress(Exhausted):
        while len(needed) < len(kept):
            for size in _halvings(len(kept)):
                open_requests = [i for i in kept if i not in needed]
                for first in range(0, len(open_requests), size):
                    left_out = set(open_requests[first : first + size])
                    rest = [i for i in kept if i not in left_out]
                    forced = _forces(instance, rest, lower, budget, effort)
                    if forced is None:
                        effort *= EFFORT_GROWTH
                    elif forced:
                        kept = rest
                    elif len(left_out) == 1:
                        needed |= left_out
                    report(len(kept))
    return sorted(kept), len(needed) == len(kept)


def _halvings(size: int) -> Iterator[int]:
    """Half of `size`, a quarter, and so on down to 1."""
    while size > 2:
        size = math.ceil(size / 2)
        yield size
    yield 1


def _forces(
    instance: Instance, ids: list[int], lower: float, budget: Budget, effort: float
) -> bool | None:
    """Whether the optimum of these requests is at least `lower`; None if `effort` does not tell."""
    if not ids:
        return lower <= 0
    budget.spend(work.NEW_PROBLEM, len(ids))
    problem = Problem(instance, budget.part(effort), ids)
    trial = _Trial.first(problem)
    trial.bar = just_below(lower, problem.release[-1])
    with suppress(Exhausted):
        close_gap(trial)
    budget.spent += problem.budget.spent
    return trial.upper > trial.bar if trial.closed else None


class _Trial(Bounds):
    """Bounds that ask just one question: does any schedule keep to `bar`?"""

    bar: float

    @property
    def cutoff(self) -> float:
        return float(math.floor(self.bar)) if self.whole else self.bar

    @property
    def closed(self) -> bool:
        return self.upper <= self.bar or self.lower >= self.bar

    def guess(self, F: float) -> float:
        return self.cutoff
