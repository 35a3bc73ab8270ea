"""What only the proofs need: the sets S_i of §3 and §4, and the ladder's path decomposition."""

from itertools import pairwise

from fdp.adversaries.ladder import DEPOT, P, Q, vertex
from fdp.core.batches import Stops, interval_of
from fdp.core.checks import number
from fdp.core.schedule import Schedule


def analysis_sets(schedule: Schedule, F: float) -> dict[int, Stops]:
    """Each S_i that is not empty: the loads of the trips whose oldest request is in R_i.

    If no request of the schedule waits more than F, then S_i lies within R_i and R_(i+1).

    >>> import networkx as nx, fdp
    >>> day = fdp.Instance(nx.path_graph(3), 0, [(4, 1), (6, 2)])
    >>> analysis_sets(fdp.Schedule(day, [fdp.Trip(0, 6, [0, 1, 2, 1, 0], [0, 1])]), F=5)
    {1: {0: 1, 1: 2}}
    """
    F = number(F, "F", positive=True)
    requests = schedule.instance.requests
    found: dict[int, Stops] = {}
    for trip in schedule.trips:
        load = [r for r in trip.requests if requests[r].location != schedule.instance.depot]
        if load:
            i = interval_of(min(requests[r].release for r in load), F)
            found.setdefault(i, {}).update((r, requests[r].location) for r in load)
    return dict(sorted(found.items()))


def path_decomposition(p: int) -> list[set[str]]:
    """Bags of four vertices that sweep the ladder from left to right: a width of 3."""
    sweep = [(P(i, "L"), vertex(i - 1, "L", 4)) for i in range(p, 0, -1)]
    sweep += [(P(0, "L"), vertex(0, "R", 4))]
    sweep += [(Q(i, "R"), vertex(i, "R", 4)) for i in range(1, p + 1)]
    bags = []
    for (v1, v2, v3, left, v5, v6, v7), right in sweep:
        bags += [{DEPOT, left, *edge} for edge in pairwise([v1, v2, v3, v5])]
        bags += [{DEPOT, right, *edge} for edge in pairwise([v3, v5, v6, v7])]
    return bags
