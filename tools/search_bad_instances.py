"""Search at length for bad instances, and keep the worst in the book's appendix/tightness.

For each algorithm and fleet it tunes the construction: from its first recipe, the kept one, and
that of the next smaller fleet. For small fleets it also runs `fdp.worst_case`. A day from there, or
against one of our own policies, is saved in days/; of any other, kept.json has the recipe. Run it
after a change to a policy or a construction:

    python tools/search_bad_instances.py --steps 400 --seconds 60 --only TreeBundles
"""

import argparse
import json
import random

import fdp
from fdp.core.files import write_file
from fdp.core.tolerance import leq
from fdp_book.appendix.tightness import FLEETS, WorstCase
from fdp_book.appendix.tightness.constructions import Recipe
from fdp_book.appendix.tightness.ours import OURS
from fdp_book.appendix.tightness.saved import path_of, saved_case, searched_case
from fdp_book.appendix.tightness.search import KEPT, climb, kept
from fdp_book.appendix.tightness.targets import TARGETS

REQUESTS = {1: 8, 2: 12}
"""The small fleets, and how many requests `fdp.worst_case` may use for each."""


def tuned(
    algorithm: str, k: int, known: dict[str, Recipe], steps: int, seed: int
) -> tuple[Recipe, WorstCase]:
    """The construction's worst recipe, and its case."""
    target = TARGETS[algorithm]
    rng = random.Random(f"{seed} {algorithm} {k}")
    found = []
    for recipe in target.first_recipe(k), *(known[str(n)] for n in (k, k // 2) if str(n) in known):
        case = target.play(k, recipe)
        if case:
            found.append(climb(target, k, recipe, case, steps, rng))
    return max(found, key=lambda pair: pair[1].ratio)


def renew(algorithm: str, k: int, known: dict[str, Recipe], options: argparse.Namespace) -> None:
    """Keep the worst day as a file, or as a recipe in `known` unless it needs no tuning."""
    target = TARGETS[algorithm]
    recipe, built = tuned(algorithm, k, known, options.steps, options.seed)
    cases = {"saved": saved_case(algorithm, k), "built": built}
    if k in REQUESTS and options.seconds:
        cases["searched"] = searched_case(algorithm, k, REQUESTS[k], options.seconds, options.seed)
    found = {source: case for source, case in cases.items() if case}
    ratios = ", ".join(f"{source} {case.ratio:.3f}" for source, case in found.items())
    print(f"{algorithm}, k = {k}, bound {target.bound(k):g}: {ratios}", flush=True)

    worst = max(found.values(), key=lambda case: case.ratio)
    fdp.validate(worst.witness)
    fdp.validate(worst.schedule)
    known.pop(str(k), None)
    if worst is not built or (algorithm in OURS and k in REQUESTS):
        fdp.save(worst.witness, path_of(algorithm, k), overwrite=True)
    else:
        path_of(algorithm, k).unlink(missing_ok=True)
        if recipe != target.first_recipe(k):
            known[str(k)] = recipe
    if not leq(worst.ratio, target.bound(k)):
        raise SystemExit(f"a proven bound is broken: see {path_of(algorithm, k)}, or else {recipe}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--steps", type=int, default=400, help="steps of each climb")
    parser.add_argument("--seconds", type=float, default=60, help="for each run of worst_case")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="", help="a part of the algorithms' names")
    parser.add_argument("--fleets", type=int, nargs="+", default=FLEETS, choices=FLEETS)
    options = parser.parse_args()
    recipes = kept()
    for algorithm in (name for name in TARGETS if options.only in name):
        for k in options.fleets:
            renew(algorithm, k, recipes.setdefault(algorithm, {}), options)
            text = json.dumps({name: known for name, known in recipes.items() if known}, indent=1)
            write_file(KEPT, text + "\n", overwrite=True)


if __name__ == "__main__":
    main()
