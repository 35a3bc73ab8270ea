"""How tight are the bounds? The worst cases seen for each of the paper's algorithms, and for ours.

Each instance comes with a validated witness, a schedule at speed 1 with no wait above F. So the
optimum is at most F, and a ratio to F is at most the ratio to the optimum. Worse cases may exist.
"""

import random
from collections.abc import Sequence
from itertools import product
from typing import TYPE_CHECKING

from fdp.core.checks import whole
from fdp.core.progress import progress_bar
from fdp.core.validator import validate

from .constructions import Recipe
from .saved import saved_case
from .search import climb, kept
from .targets import TARGETS, WorstCase

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["ALGORITHMS", "FLEETS", "WorstCase", "tightness", "worst_case"]

ALGORITHMS = tuple(TARGETS)
FLEETS = (1, 2, 4, 8, 16, 32, 64)


def _known(algorithm: str, k: int) -> tuple[Recipe, WorstCase, str]:
    """The saved day, the kept recipe or the bare construction, with both schedules validated."""
    saved = saved_case(algorithm, k)
    if saved:
        return {}, _validated(saved), "saved case"
    target = TARGETS[algorithm]
    recipe = kept().get(algorithm, {}).get(str(k))
    source = "kept case" if recipe else "construction"
    recipe = recipe or target.first_recipe(k)
    case = target.play(k, recipe)
    if case is None:
        raise RuntimeError(f"the witness for {algorithm} with {k} vehicles has a wait above F")
    return recipe, _validated(case), source


def _validated(case: WorstCase) -> WorstCase:
    validate(case.witness)
    validate(case.schedule)
    return case


def worst_case(algorithm: str, vehicles: int) -> WorstCase:
    """F, the witness and the policy's schedule, for one of `ALGORITHMS` and one of `FLEETS`.

    >>> F, witness, schedule = worst_case("TreeBundles(F)", 1)
    >>> F, round(witness.max_flow_time, 2), round(schedule.max_flow_time, 2)
    (1.0, 1.0, 7.99)
    """
    if algorithm not in ALGORITHMS:
        raise ValueError(f"algorithm must be one of {ALGORITHMS}, not {algorithm!r}")
    if whole(vehicles, "vehicles") not in FLEETS:
        raise ValueError(f"vehicles must be one of {FLEETS}, not {vehicles!r}")
    return _known(algorithm, int(vehicles))[1]


def tightness(
    seed: int, steps: int = 25, progress: bool = False, fleets: Sequence[int] | None = None
) -> "pd.DataFrame":
    """The worst ratio seen beside the proven one, for each algorithm and each of `fleets`.

    The fleets are `FLEETS` unless given. Each known case is loaded or built, and then run and
    validated afresh. From one that is built, a search goes on for at most `steps`. `TourBatches`
    runs at its required speed, with ε = 0.5, and capacity 2 for the CVRP. `TourRelay` has exact
    tours and the same ε.
    """
    import pandas as pd

    steps = whole(steps, "steps", least=0)
    rows = []
    fleets = [whole(k, "a fleet") for k in fleets or FLEETS]
    with progress_bar(len(ALGORITHMS) * len(fleets), "bad instances", progress) as bar:
        for (algorithm, target), k in product(TARGETS.items(), fleets):
            recipe, known, source = _known(algorithm, k)
            rng = random.Random(f"{seed} {algorithm} {k}")
            _, case = climb(target, k, recipe, known, steps, rng)
            if case is not known:
                case = _validated(case)
                source = "fresh search"
            unit = "F" if target.told else "the optimum"
            rows.append((algorithm, k, case.ratio, target.bound(k), unit, source))
            bar.update()
    columns = ["algorithm", "vehicles", "worst seen", "proven bound", "in units of", "source"]
    return pd.DataFrame(rows, columns=columns)
