"""A day on which `SlidingBundles` comes close to its bound. It follows the proof of Theorem C.

The optimum is at most 1, and c is the proof's 8 + 9κ. Each of the witness's vehicles has a branch
of its own, and all get the same requests, so the policy's fleet moves as one vehicle would.

1. While G is below 1, the two ends of a step's middle set M are less than 1 apart. A customer who
   orders just before M and just after it costs the witness one trip, and the policy two. The policy
   falls behind until G reaches 1, when it is c behind.
2. Then a far customer orders shortly after β + 1. The witness may take 2 for that, so the policy is
   about c + 3 behind β, and G has to grow.
3. That happens twice in a row. A request from the very start of the first of those steps is carried
   into the second, where it is served last: it waits about c + 3 + 2G.
"""

from collections.abc import Iterator
from itertools import count

from fdp.dispatch.sliding import GROWTH

from .planting import DEPOT, SLACK, TINY, Planter

NEAR = GROWTH**-23
"""A near customer's depth, as a share of a far one's: about 1/3, and on the same scale of G."""


def falling_behind(plant: Planter, far: float) -> None:
    """Add the day, where `far`, a little under 1, is the depth of a far customer."""
    k = len(plant.free)
    for vehicle in range(k):
        branch = _Branch(plant, vehicle, far, c=8 + 9 * (k - 1) / k)
        while branch.small_step() > 0:
            pass
        for _ in range(3):  # G starts at the deepest waiting request, so it must get there first
            branch.small_step()
        branch.hold_back()
        branch.large_step()
        branch.large_step()


class _Branch:
    """One vehicle's requests, step by step, with the policy's state as it will be at each step."""

    def __init__(self, plant: Planter, vehicle: int, far: float, c: float) -> None:
        self.plant = plant
        self.vehicle = vehicle
        self.far = far
        self.near = NEAR * far
        self.c = c
        self.hub = plant.branch(DEPOT, TINY)
        # The first customer orders again as the policy leaves, which puts it one trip behind.
        plant.order(SLACK, vehicle, plant.branch(self.hub, self.near), 0, SLACK)
        self.beta = 2 * self.near
        self.now = 4 * self.near
        self.free = self.beta + SLACK
        """When the witness's vehicle is home."""
        self.carried = 0.0
        """The driving that the carried set takes."""
        self.held: list[int] = []

    def small_step(self) -> float:
        """A step whose bundle is just the carried set. Returns what it adds to the delay."""
        beta = self.beta
        twice = next(self._twice(G) for G in self._trials() if self._passes(G, 2 * self._twice(G)))
        G = next(G for G in self._trials() if self._passes(G, 2 * twice))
        width = self._width(G)
        self.now += self.carried + 2 * twice
        m = beta + width
        self.beta = m + width
        began = self.free

        middle = self.plant.branch(self.hub, TINY)
        self._keep_busy(middle, until=m + SLACK, latest=m - SLACK)
        self._order(middle, m + SLACK)  # this is in Y, and draws all of M after it
        if twice:
            self._order(self.plant.branch(self.hub, twice), beta - SLACK, m + SLACK)
        self._keep_busy(self.hub, until=self.beta + SLACK, latest=self.beta - SLACK)
        self.carried = self.free - began
        return 2 * twice

    def hold_back(self) -> None:
        """Two requests at the start of the next step. The older puts the branch first in line."""
        self.held = [self.plant.branch(self.hub, TINY), self.plant.branch(DEPOT, TINY)]
        self._order(self.held[0], self.beta + SLACK / 2)
        self._order(self.held[1], self.beta + SLACK)

    def large_step(self) -> None:
        """A step whose far customer orders as late as can be, if no earlier trial is to pass."""
        beta = self.beta
        began = self.free
        leeway = 1 - self.far - 2 * SLACK
        seen = next(
            G for G in self._trials() if self._passes(G, beta + GROWTH * G + leeway - began)
        )
        self._keep_busy(self.hub, until=beta + seen + leeway, latest=beta + 0.8)
        self._order(self.plant.branch(self.hub, self.far), beta + seen - SLACK)
        G = next(G for G in self._trials() if self._passes(G, self.free - began))
        self.now += self.carried + self.free - began
        self.carried = 0.0
        self.beta += 2 * G
        for vertex in self.held:  # in Y, so that the requests held back are carried
            self._order(vertex, self.beta - SLACK)

    def _trials(self) -> Iterator[float]:
        return (self.near * GROWTH**n for n in count())

    def _passes(self, G: float, more: float) -> bool:
        """The policy's test, for a bundle with so much `more` driving than the carried set."""
        return self.now + self.carried + more <= self.beta + self.c * G

    def _width(self, G: float) -> float:
        return min(G, (self.now - self.beta) / 2)

    def _twice(self, G: float) -> float:
        """The depth of a customer who can order on both sides of M, and still be served once."""
        return max(0.0, min(self.near, 1 - self._width(G) - 3 * SLACK))

    def _order(self, vertex: int, *releases: float) -> None:
        """Requests that the witness serves next."""
        start = max(self.free, *releases)
        self.plant.order(start, self.vehicle, vertex, *releases)
        self.free = start + 2 * self.plant.depth[vertex]

    def _keep_busy(self, parent: int, until: float, latest: float) -> None:
        """Near customers for the witness, who order as it leaves for them, or at the `latest`."""
        while self.free < until - 100 * TINY:
            leaf = self.plant.branch(parent, min(self.near, (until - self.free) / 2))
            self._order(leaf, min(self.free, latest))
