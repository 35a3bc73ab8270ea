"""Tune a construction's numbers by seeded local search, with the policy itself as the judge."""

import json
import random
from pathlib import Path

from .aim import Aim
from .constructions import Recipe
from .planting import WorstCase

KEPT = Path(__file__).with_name("kept.json")
"""The best recipes so far, by algorithm and fleet. tools/search_bad_instances.py renews them."""

RANGES = {
    "guess": (0.05, 0.99),
    "bundles": (0, 14),
    "wait": (0, 12),
    "size": (6, 12),
    "leaf": (0.1, 1),
    "stem": (0, 0.85),
    "windows": (0, 6),
    "long": (0, 1),
    "trip": (0.5, 9),
    "lead": (0, 1),
    "anchor": (0, 1),
    "tip": (0.1, 1),
    "first": (0, 30),
    "second": (0, 12),
}

SMALL = 500
"""An instance with more requests than this gets proportionally fewer steps."""


def kept() -> dict[str, dict[str, Recipe]]:
    return dict(json.loads(KEPT.read_text(encoding="utf-8")))


def _nudged(recipe: Recipe, rng: random.Random) -> Recipe:
    """The recipe with up to three of its numbers moved, each by a step of random magnitude."""
    moved = dict(recipe)
    for name in rng.choices(sorted(recipe), k=rng.randint(1, 3)):
        low, high = RANGES[name]
        counts = name in ("bundles", "windows")
        step = rng.uniform(-1, 1) * (3 if counts else (high - low) * 200 ** -rng.random())
        moved[name] = round(min(max(moved[name] + step, low), high), None if counts else 3)
    return moved


def climb(
    target: Aim,
    k: int,
    recipe: Recipe,
    case: WorstCase,
    steps: int,
    rng: random.Random,
) -> tuple[Recipe, WorstCase]:
    """The worst case near `recipe`, whose own is `case`. The search also walks along plateaus."""
    here = recipe
    budget = steps * SMALL if recipe else 0
    while budget >= len(case.witness.instance.requests):
        tried = _nudged(here, rng)
        found = target.play(k, tried) if tried != here else None
        budget -= max(len((found or case).witness.instance.requests), SMALL)
        if found and found.ratio > case.ratio * (1 - 1e-4):
            here = tried
            if found.ratio > case.ratio * (1 + 1e-3):
                recipe = tried
                case = found
    return recipe, case
