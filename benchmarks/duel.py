"""What a duel at p = 100 costs, against a plain simulation of the instance that it played.

Run `python -m benchmarks.duel`, or name some of planar, speeding, capacity and tree.

Each time is the least of three runs, and both sides start with the graph built; the time to build
it, once for each adversary, is shown apart. The witness is built and validated when first asked
for, so the ratio is given without and with it. Fifo and Guesser think least, which makes the ratio
largest. Memory is the peak that Python allocates for graph, duel and witness together.
"""

import sys
from collections.abc import Iterator

import fdp
from benchmarks.common import megabytes, race, seconds, table
from fdp.adversaries import Adversary
from fdp.core.policy import Policy
from fdp_book.shared.guesser import Guesser

P = 100
KINDS = {
    "planar": fdp.PlanarAdversary,
    "speeding": fdp.SpeedingAdversary,
    "capacity": fdp.CapacityAdversary,
    "tree": fdp.TreeAdversary,
}


def costs(adversary: Adversary, policy: Policy) -> list[object]:
    speed = getattr(adversary, "speed", 1)
    instance = fdp.duel(adversary, policy, speed).instance
    plain, bare, full = race(
        lambda: fdp.simulate(instance, policy, speed),
        lambda: fdp.duel(adversary, policy, speed),
        lambda: fdp.duel(adversary, policy, speed).witness,
        repeat=3,
    )
    return [f"{len(instance.requests):,}", plain, bare / plain, full / plain]


def rows(name: str) -> Iterator[list[object]]:
    kind = KINDS[name]
    setup = seconds(lambda: kind(P).board, repeat=1)
    peak = megabytes(lambda: fdp.duel(kind(P), fdp.Fifo()).witness)
    adversary = kind(P)
    for policy in [fdp.Fifo()] if name == "tree" else [Guesser(adversary), fdp.Fifo()]:
        memory = f"{peak:.0f}" if policy == fdp.Fifo() else ""
        yield [name, type(policy).__name__, *costs(adversary, policy), setup, memory]


if __name__ == "__main__":
    names = sys.argv[1:] or list(KINDS)
    if not set(names) <= set(KINDS):
        raise SystemExit(f"Choose from: {', '.join(KINDS)}")
    header = ["adversary", "policy", "requests", "simulation (s)", "duel / simulation"]
    header += ["with the witness", "graph (s)", "MB"]
    table(header, (row for name in names for row in rows(name)))
