"""Make an instance smaller and rounder, for as long as it still shows what it is meant to."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from itertools import combinations, islice, pairwise, permutations
from typing import TypeVar

from ..core.metrics import Vertex
from ..core.model import Instance
from ..core.progress import progress_bar
from .outline import Edge, Outline, digits

MOST_EDGES = 5000
"""A map is cut down only if so many edges hold it, or the shortest paths between its customers."""
SCALES = (1, 2, 3, 4, 5, 6, 8, 10, 20, 30, 50, 100, 200, 500, 1000, 10_000)
"""What the longest edge may become in another unit."""
FEW = 8
"""Steps that try pairs of things take only so many of the places or releases."""

Item = TypeVar("Item")
Step = Callable[[Outline], Iterator[Outline]]
"""One way to simplify. It offers candidates, the boldest first."""


def shrink(
    instance: Instance, keep: Callable[[Instance], object], *, progress: bool = True
) -> Instance:
    """A smaller instance with rounder numbers, for which `keep` still holds.

    It removes requests, vertices and edges, changes the unit, and rounds lengths and times, until
    no such step is left. So no single request is spare, though a quite different instance may be
    smaller still. The fleet stays, and so does at least one request away from the depot. A tree, a
    line or a star stays one. A map stays whole if the part in use has over 5,000 edges.

    Parameters
    ----------
    instance : Instance
        Where to start. It is not changed.
    keep : callable
        Takes an instance, and says whether it is still of interest. It is called some hundreds of
        times, and should always give the same answer for the same instance.
    progress : bool
        Whether a run of over two seconds shows how far it is.

    Returns
    -------
    Instance
        The last instance for which `keep` held.

    Raises
    ------
    ValueError
        If `keep(instance)` does not hold to begin with.

    Examples
    --------
    >>> import fdp
    >>> def fifo_loses(day):
    ...     return fdp.simulate(day, fdp.Fifo()).max_flow_time >= 3 * fdp.optimum(day).upper
    >>> shrink(fdp.line([(0.3, 7.5), (0.3, 7.6), (2, -1), (0.3, 7.9)]), fifo_loses).requests
    [Request(release=0.0, location=1), Request(release=0.0, location=1)]
    """
    if not isinstance(instance, Instance):
        raise ValueError(f"shrink takes an Instance first, not {type(instance).__name__}")
    if not callable(keep):
        raise ValueError(f"keep must be a function of an instance, not {keep!r:.60}")
    if not keep(instance):
        raise ValueError("keep(instance) must hold for the instance that is to be shrunk")
    with progress_bar(None, "shrink", progress, unit=" instances") as bar:
        for smallest in attempts(instance, keep):
            bar.set_postfix_str(f"{len(smallest.requests):,} requests left", refresh=False)
            bar.update()
    return smallest


def attempts(
    instance: Instance, keep: Callable[[Instance], object], *, same_map: bool = False
) -> Iterator[Instance]:
    """The smallest instance so far: at the start, and after each call of `keep`."""
    steps: list[Step] = [_fewer_orders]
    if not same_map:
        steps += [_map_in_use, _fewer_vertices, _fewer_edges, _fewer_places]
        steps += [_other_unit, _rounder_lengths]
    steps += [_rounder_times]
    outline = Outline.of(instance)
    before = None
    yield instance
    while outline is not before:
        before = outline
        for step in steps:
            candidates = step(outline)
            refused = 0
            while candidate := next(candidates, None):
                smaller = candidate.instance() if candidate.size < outline.size else None
                if smaller and keep(smaller):
                    outline = candidate
                    instance = smaller
                    candidates = islice(step(outline), refused, None)  # go on where it was
                else:
                    refused += 1
                if smaller:
                    yield instance


def _fewer_orders(outline: Outline) -> Iterator[Outline]:
    for orders in _without_a_run(outline.orders):
        yield replace(outline, orders=orders)


def _map_in_use(outline: Outline) -> Iterator[Outline]:
    """Take the map over from the original: just its shortest paths if they will do, else all."""
    if outline.edges is not None:
        return
    original = outline.original
    metric = original.metric
    places = list(dict.fromkeys([original.depot, *(order.location for order in outline.orders)]))
    ends = ((places[0], v) for v in places) if original.is_tree else combinations(places, 2)
    on_paths = (pair for u, v in ends for pair in pairwise(metric.path(u, v)))
    everywhere = ((u, v) for u, v in original.graph.edges() if u != v and u in metric.depth)
    for pairs in on_paths, everywhere:
        edges: dict[frozenset[Vertex], Edge] = {}
        for u, v in pairs:
            edges.setdefault(frozenset((u, v)), Edge(u, v, metric.edge(u, v)))
            if len(edges) > MOST_EDGES:
                break
        else:
            yield replace(outline, edges=tuple(edges.values()))


def _fewer_vertices(outline: Outline) -> Iterator[Outline]:
    """Merge a vertex into a neighbour. Its other edges keep their lengths, or reach as far."""
    edges = outline.edges or ()
    for u, v, length in edges:
        for gone, stays in (v, u), (u, v):
            if gone == outline.original.depot:
                continue
            moved = _moved(outline, gone, stays)
            for extra in length, 0:
                yield replace(moved, edges=_merged(edges, gone, stays, extra))


def _fewer_places(outline: Outline) -> Iterator[Outline]:
    """Send the requests for one vertex to another, and remove the first."""
    if outline.edges is None:
        return
    places = dict.fromkeys(order.location for order in outline.orders)
    for stays, gone in permutations(islice(places, FEW), 2):
        edges = tuple(edge for edge in outline.edges if gone not in (edge.u, edge.v))
        yield replace(_moved(outline, gone, stays), edges=edges)


def _moved(outline: Outline, gone: Vertex, stays: Vertex) -> Outline:
    orders = tuple(
        order._replace(location=stays) if order.location == gone else order
        for order in outline.orders
    )
    return replace(outline, orders=orders)


def _merged(edges: Sequence[Edge], gone: Vertex, stays: Vertex, extra: float) -> tuple[Edge, ...]:
    shortest: dict[frozenset[Vertex], Edge] = {}
    for edge in edges:
        if gone in (edge.u, edge.v):
            u, v = (stays if end == gone else end for end in (edge.u, edge.v))
            edge = Edge(u, v, _sum(edge.length, extra))
        ends = frozenset((edge.u, edge.v))
        if len(ends) == 2 and (ends not in shortest or edge.length < shortest[ends].length):
            shortest[ends] = edge
    return tuple(shortest.values())


def _fewer_edges(outline: Outline) -> Iterator[Outline]:
    for edges in _without_a_run(outline.edges or ()):
        yield replace(outline, edges=edges)


def _other_unit(outline: Outline) -> Iterator[Outline]:
    """Scale everything to whole numbers. What was above 0 stays so, as it may stand for ε."""
    longest = max((edge.length for edge in outline.edges or ()), default=0)
    if not (outline.edges and longest):
        return
    releases = sorted({0.0, *(order.release for order in outline.orders)})
    for scale in SCALES:
        factor = scale / longest
        edges = tuple(edge._replace(length=_whole(factor * edge.length)) for edge in outline.edges)
        by_gaps = {0.0: 0.0}
        for earlier, later in pairwise(releases):
            by_gaps[later] = by_gaps[earlier] + _whole(factor * (later - earlier))
        nearest = {release: _whole(factor * release) for release in releases}
        upwards = {release: float(math.ceil(factor * release)) for release in releases}
        for scaled in by_gaps, nearest, upwards:
            orders = tuple(
                order._replace(release=scaled[order.release], notice=_whole(factor * order.notice))
                for order in outline.orders
            )
            yield replace(outline, orders=orders, edges=edges)


def _rounder_lengths(outline: Outline) -> Iterator[Outline]:
    """Round an edge, or all that are as long. Later releases may follow the change."""
    edges = outline.edges or ()
    releases = sorted({order.release for order in outline.orders})
    for edge in edges:
        alike = [other for other in edges if other.length == edge.length]
        for length in _rounder(edge.length):
            change = _sum(length, -edge.length)
            choices = [alike, [edge]] if len(alike) > 1 else [alike]
            for some in choices:
                changed = tuple(e._replace(length=length) if e in some else e for e in edges)
                rounded = replace(outline, edges=changed)
                yield rounded
                for since in releases[1:FEW]:
                    yield _delayed(rounded, since, 2 * change)
                    yield _delayed(rounded, since, change)


def _rounder_times(outline: Outline) -> Iterator[Outline]:
    """Round a release together with all later ones, or alone; and round the notice."""
    orders = outline.orders
    for n, order in enumerate(orders):
        previous = max((o.release for o in orders if o.release < order.release), default=0.0)
        for release in previous, previous + 1, *_rounder(order.release):
            yield _delayed(outline, order.release, _sum(release, -order.release))
            changed = order._replace(release=release)
            yield replace(outline, orders=(*orders[:n], changed, *orders[n + 1 :]))
        for notice in 0.0, *_rounder(order.notice):
            changed = order._replace(notice=notice)
            yield replace(outline, orders=(*orders[:n], changed, *orders[n + 1 :]))


def _delayed(outline: Outline, since: float, delay: float) -> Outline:
    orders = tuple(
        order._replace(release=_sum(order.release, delay)) if order.release >= since else order
        for order in outline.orders
    )
    return replace(outline, orders=orders)


def _without_a_run(items: Sequence[Item]) -> Iterator[tuple[Item, ...]]:
    """The items without each half, then without each quarter, and so on down to single items."""
    size = len(items) // 2
    while size:
        for first in range(0, len(items), size):
            yield (*items[:first], *items[first + size :])
        size //= 2


def _rounder(x: float) -> list[float]:
    """The number 1, and those near x that have fewer digits; or if it has one, the next below.

    >>> _rounder(873)
    [1.0, 800.0, 900.0, 870.0, 880.0]
    >>> _rounder(500)
    [1.0, 400.0]
    """
    numbers = [1.0] if x else []
    if digits(x) == 1:
        numbers.append(float(Context(1).next_minus(Decimal(x))))
    for precision in range(1, min(digits(x), 7)):
        for rounding in ROUND_FLOOR, ROUND_CEILING:
            numbers.append(float(Context(precision, rounding).create_decimal(repr(float(x)))))
    return [number for number in dict.fromkeys(numbers) if number != x]


def _whole(x: float) -> float:
    return float(max(round(x), 1)) if x else 0.0


def _sum(a: float, b: float) -> float:
    """In decimals, so that 0.1 + 0.2 is as round as it looks."""
    return float(Decimal(repr(float(a))) + Decimal(repr(float(b))))
