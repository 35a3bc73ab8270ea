"""What a duel at p = 100 costs, against a plain simulation of the instance that it played.

Run `python -m benchmarks.duel`, or name some of planar, speeding, capacity and tree.

Each time is the least of three runs, and both sides start with the graph built; the time to build
it, once for each adversary, is shown apart. The witness is built and validated when first asked
for, so the ratio is given without and with it. Fifo and Guesser think least, which makes the ratio
largest. Memory is the peak that Python allocates for graph, duel and witness together.
"""

from collections.abc import Callable
from functools import partial

import fdp
from benchmarks.common import Rows, megabytes, race, run_parts, seconds
from fdp.adversaries import Adversary
from fdp.core.policy import Policy
from fdp_book.shared.guesser import Guesser

P = 100
Ours = Adversary | fdp.TreeAdversary
KINDS: dict[str, Callable[[int], Ours]] = {
    "planar": fdp.PlanarAdversary,
    "speeding": fdp.SpeedingAdversary,
    "capacity": fdp.CapacityAdversary,
    "tree": fdp.TreeAdversary,
}


def costs(adversary: Ours, policy: Policy) -> list[object]:
    speed = getattr(adversary, "speed", 1)
    instance = fdp.duel(adversary, policy, speed).instance
    plain, bare, full = race(
        lambda: fdp.simulate(instance, policy, speed),
        lambda: fdp.duel(adversary, policy, speed),
        lambda: fdp.duel(adversary, policy, speed).witness,
        repeat=3,
    )
    return [f"{len(instance.requests):,}", plain, bare / plain, full / plain]


def rows(name: str, tiny: bool) -> Rows:
    times = ["simulation (s)", "duel / simulation", "with the witness", "graph (s)"]
    yield ["adversary", "policy", "requests", *times, "MB"]
    make = partial(KINDS[name], 3 if tiny else P)
    setup = seconds(lambda: make().board, repeat=1)
    adversary = make()
    if isinstance(adversary, Adversary):
        yield [name, "Guesser", *costs(adversary, Guesser(adversary)), setup, ""]
    peak = megabytes(lambda: fdp.duel(make(), fdp.Fifo()).witness)
    yield [name, "Fifo", *costs(adversary, fdp.Fifo()), setup, f"{peak:.0f}"]


if __name__ == "__main__":
    run_parts(__doc__, {name: partial(rows, name) for name in KINDS})
