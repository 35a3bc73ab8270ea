"""Can every wait be kept within F? A search over time that rounds nothing.

Trips are chosen in order of their starts, each for the vehicle that is home first, and leave as
soon as they can. Any schedule can be put in that form without making a wait longer. A label holds
the times at which the vehicles are home after some requests are served. It is dominated if another
for the same requests has each vehicle home as early.

A sweep that runs out of labels refutes F, if it dropped only dominated labels and tried every
candidate trip. To be quick, it keeps the best `width` labels for each number of requests served;
once it has dropped any other, it can still find a plan, but proves nothing.
"""

import math
from bisect import bisect
from operator import itemgetter, le
from typing import NamedTuple

from .. import work
from ..bounds import Outcome, Refuted
from ..budget import Pausing
from ..problem import Candidate, Problem, TripOrder
from .bits import has, lowest_missing, members, missing_up_to
from .candidates import Listing, candidates

MEMORY = 500_000_000
"""About how many bytes of labels may wait for their turn."""
MOST_LISTINGS = 10_000
MOST_OUTLOOKS = 100_000
"""The caches are emptied at these sizes."""
PATHS_PER_LABEL = 8
"""A listing of candidates extends so many times the width in paths."""
NARROW = 12
"""A sweep over a few requests is tried at this width first."""

Served = tuple[int, int]
"""The oldest request not served, and as bits from there on those that are."""
Trail = tuple[Candidate, "Trail"] | None
"""The last trip, and the trail before it."""
Label = tuple[tuple[float, ...], Trail]
"""When the vehicles are home, in ascending order, and the trips that led there."""
Layer = dict[Served, list[Label]]
"""The labels that have served the same number of requests."""


class Block(NamedTuple):
    """Trips for the requests before `end`, after which the fleet rests, and their longest wait.

    The fleet rests if all are home when `end` is released, and no later request has been served.
    No label can be better than that, so what follows is a problem of its own.
    """

    trips: list[Candidate]
    end: int
    flow: float


class Stuck(NamedTuple):
    """A sweep ran out of labels. It had looked at the requests before `end`."""

    proof: Refuted | None
    end: int


class LabelSearch:
    """Decides one guess after another, and remembers what can serve again."""

    def __init__(self, problem: Problem, width: int) -> None:
        self.problem = problem
        self.width = width
        self._blocks: dict[int, Block] = {}
        """The best block so far from each request on."""
        self._listings: dict[tuple[int, int], tuple[float, int, Listing]] = {}
        """For some waiting requests, the F and the width of their last listing, and that."""

    def decide(self, F: float) -> Pausing[Outcome]:
        """A plan that keeps to F, a refutation, or nothing if the search is too narrow to tell."""
        trips: list[Candidate] = []
        first = 0
        while first < self.problem.size:
            if first not in self._blocks or self._blocks[first].flow > F:
                result = yield from Sweep(self, F, first, self.problem.size).run(self.width)
                if isinstance(result, Stuck):
                    return result.proof or (yield from self._refute_end(F, first, result.end))
                self._blocks[first] = result
            trips += self._blocks[first].trips
            first = self._blocks[first].end
        return TripOrder(trips, self.problem.vehicles)

    def _refute_end(self, F: float, first: int, end: int) -> Pausing[Refuted | None]:
        """Try the last few requests before `end`, where a sweep got stuck, on their own."""
        size = 4
        while size < 0.8 * (end - first):
            result = yield from Sweep(self, F, end - size, end).run(min(NARROW, self.width))
            if isinstance(result, Stuck) and not result.proof and self.width > NARROW:
                result = yield from Sweep(self, F, end - size, end).run(self.width)
            if isinstance(result, Stuck):
                return result.proof
            size += size // 3
        return None

    def listing(self, F: float, oldest: int, waiting: int) -> Listing:
        """The candidates for some waiting requests. All those for a larger F will do as well."""
        known = self._listings.get((oldest, waiting))
        if known:
            known_F, width, listing = known
            if (listing.complete and known_F >= F) or (known_F, width) == (F, self.width):
                return listing
        if len(self._listings) >= MOST_LISTINGS:
            self._listings.clear()
        listing = candidates(self.problem, F, PATHS_PER_LABEL * self.width, oldest, waiting)
        self._listings[oldest, waiting] = F, self.width, listing
        return listing


class Sweep:
    """One pass over the requests from `first` to before `end`, with the whole fleet at home."""

    def __init__(self, search: LabelSearch, F: float, first: int, end: int) -> None:
        self.search = search
        self.problem = search.problem
        self.F = F
        self.first = first
        self.end = end
        self.seen = first
        """The requests before this one have been looked at."""
        self.layers: dict[int, Layer] = {}
        self.room = MEMORY // (600 + 16 * self.problem.vehicles)
        """How many more labels may wait in `layers`."""
        self._outlooks: dict[Served, tuple[Served, float, float]] = {}

    def run(self, width: int) -> Pausing[Block | Stuck]:
        """Trips until the fleet can rest, or until all are served."""
        count = self.first
        at_home = (self.problem.release[count],) * self.problem.vehicles
        layer: Layer = {(count, 0): [(at_home, None)]}
        exhaustive = True
        while True:
            for served, labels in layer.items():
                tried_all = yield from self._extend(served, labels, count)
                exhaustive = exhaustive and tried_all
            if not self.layers:
                return Stuck(Refuted(self.F) if exhaustive else None, self.seen)
            count = min(self.layers)
            layer = self.layers.pop(count)
            self.room += sum(map(len, layer.values()))
            block = self._block(layer, count)
            if block:
                return block
            layer, kept_all = self._select(layer, width)
            exhaustive = exhaustive and kept_all

    def _block(self, layer: Layer, count: int) -> Block | None:
        """A block that ends in this layer, if there is one."""
        for home, trail in layer.get((count, 0), ()):
            if count == self.end or home[-1] <= self.problem.release[count]:
                trips = []
                while trail:
                    trip, trail = trail
                    trips.append(trip)
                plan = TripOrder(reversed(trips), min(self.problem.vehicles, len(trips)))
                return Block(plan.trips, count, plan.flow)
        return None

    def _select(self, layer: Layer, width: int) -> tuple[Layer, bool]:
        """The best `width` undominated labels, and whether those are all."""
        spend = self.problem.budget.spend
        ranked = []
        for served, labels in layer.items():
            spend(work.LABELS_RANKED, len(labels))
            backlog = self._backlog(*served)
            ranked += [(sum(home) + backlog, served, home, trail) for home, trail in labels]
        ranked.sort(key=itemgetter(0))
        kept: Layer = {}
        for _, served, home, trail in ranked:
            rivals = kept.get(served, ())
            spend(work.LABEL_COMPARED, len(rivals))
            if any(all(map(le, rival, home)) for rival, _ in rivals):
                continue
            if width == 0:
                return kept, False
            kept.setdefault(served, []).append((home, trail))
            width -= 1
        return kept, True

    def _backlog(self, oldest: int, bits: int) -> float:
        """How much more urgency is left than if as many had been served oldest first."""
        urgency = self.problem.urgency
        in_order = sum(urgency[oldest : oldest + bits.bit_count()])
        return in_order - sum([urgency[oldest + n] for n in members(bits)])

    def _outlook(self, oldest: int, bits: int) -> tuple[Served, float, float]:
        """The set in its normal form, and the earliest and the latest start of the next trip."""
        known = self._outlooks.get((oldest, bits))
        if known:
            return known
        release = self.problem.release
        depth = self.problem.depth
        skipped = lowest_missing(bits)
        first_waiting = oldest + skipped
        latest = math.inf
        i = first_waiting
        while i < self.end and release[i] <= latest:
            if not has(bits, i - oldest):
                latest = min(latest, release[i] + self.F - depth[i])
            i += 1
        self.seen = max(self.seen, i)
        self.problem.budget.spend(work.DEADLINE_FOUND, i - first_waiting)
        earliest = release[first_waiting] if first_waiting < self.end else 0.0
        if len(self._outlooks) >= MOST_OUTLOOKS:
            self._outlooks.clear()
        outlook = (first_waiting, bits >> skipped), earliest, latest
        self._outlooks[oldest, bits] = outlook
        return outlook

    def _extend(self, served: Served, labels: list[Label], count: int) -> Pausing[bool]:
        """Add a label for each trip that could be next. Return whether every one was tried."""
        problem = self.problem
        (oldest, bits), _, latest = self._outlook(*served)
        idle_from = max([home[0] for home, _ in labels])
        tried_all = True
        for newest in range(oldest, self.end):
            ready = problem.release[newest]
            if ready > latest:
                break
            if has(bits, newest - oldest):
                continue
            # No vehicle stands idle for so long that it could have served this request meanwhile.
            latest = min(latest, max(idle_from, ready) + 2 * problem.depth[newest])
            listing = self.search.listing(self.F, oldest, missing_up_to(bits, newest - oldest))
            yield
            if self.room <= 0:
                return False
            tried_all = tried_all and listing.complete
            for label in labels:
                self._send(served, label, count, ready, listing)
        return tried_all

    def _send(self, served: Served, label: Label, count: int, ready: float, trips: Listing) -> None:
        """Send the vehicle that is home first on each of the trips, if it is in time."""
        oldest, bits = served
        home, trail = label
        start, *others = [time if time > ready else ready for time in home]
        tried = 0
        for load, trip in trips.trips:
            if start > self.F - trip.lag:
                break
            tried += 1
            after, earliest, latest = self._outlook(oldest, bits | load)
            back = start + trip.length
            at = bisect(others, back)
            home = (*others[:at], back, *others[at:])
            if home[0] < earliest:
                home = tuple([time if time > earliest else earliest for time in home])
            if home[0] <= latest:
                layer = self.layers.setdefault(count + len(trip.requests), {})
                layer.setdefault(after, []).append((home, (trip, trail)))
                self.room -= 1
        self.problem.budget.spend(work.LABEL_EXTENDED, tried * (len(home) + 8))
