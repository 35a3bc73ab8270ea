"""Bad days as files, for small fleets. Each holds a witness; `fdp.load` opens it."""

import re
from pathlib import Path

import fdp

from .planting import WorstCase
from .targets import TARGETS

FOLDER = Path(__file__).with_name("days")
"""tools/search_bad_instances.py renews what is here."""


def path_of(algorithm: str, k: int) -> Path:
    name = "-".join(re.findall(r"\w+", algorithm))
    return FOLDER / f"{name}-{k}.json"


def saved_case(algorithm: str, k: int) -> WorstCase | None:
    """The policy run afresh on its saved day, if it has one.

    A day that was built has F = 1. One that was searched for has whole numbers, and F = optimum.
    """
    path = path_of(algorithm, k)
    if not path.exists():
        return None
    witness = fdp.load(path)
    assert isinstance(witness, fdp.Schedule)
    return TARGETS[algorithm].replay(witness, max(1.0, witness.max_flow_time))


def searched_case(algorithm: str, k: int, requests: int, seconds: float, seed: int) -> WorstCase:
    """The worst day that `fdp.worst_case` finds. Its witness is the optimum."""
    target = TARGETS[algorithm]
    bad = fdp.worst_case(
        target.policy_for if target.told else target.policy_for(1),
        requests=requests,
        vehicles=k,
        capacity=target.capacity,
        speed=target.speed(k),
        told=target.told,
        seed=seed,
        time_limit=seconds,
    )
    return WorstCase(bad.best.upper, bad.best.schedule, bad.schedule)
