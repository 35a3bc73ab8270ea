"""Where Algorithm 2 may cut its tour, and the arithmetic of Appendix B.2."""

from itertools import accumulate, pairwise

import networkx as nx

from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.core.schedule import Schedule
from fdp.offline import optimum
from fdp.plots import plot_map, subplots
from fdp.plots.style import LATE, PAPER
from fdp.reductions import schedule_to_tour, tour_reduction, tour_to_schedule
from fdp.speeding import TourBatches, cut
from fdp.speeding.tours import shortest_tour

from ...chapters.hardness.figures import plot_reduction, polygon
from ...shared.tours import trace
from ..ledger import Correction, Evidence

RIM = TourBatches(F=3, epsilon=4, exact=True)


def rim() -> Instance:
    """Three customers F from the depot. The way from b to c passes m, which lies farther out."""
    graph = nx.Graph()
    graph.add_weighted_edges_from(("o", v, 3) for v in "abc")
    graph.add_weighted_edges_from([("a", "b", 5), ("b", "m", 4), ("m", "c", 1)])
    return Instance(graph, "o", [(0, v) for v in "abc"], vehicles=3)


def first_round(at_any_vertex: bool) -> list[Vertex]:
    """The first vehicle's walk on the `rim`, if the shortest tour o, a, b, m, c, o is cut so."""
    metric = rim().metric
    walk = metric.walk("abc")[1:-1]
    along = enumerate(accumulate((metric.edge(*step) for step in pairwise(walk)), initial=0.0))
    reached = {j: distance for j, distance in along if at_any_vertex or walk[j] != "m"}
    gamma = RIM.bound(rim()) / 2
    return metric.walk(walk[j] for j in cut(reached, (gamma + 2) * 3)[0])


def _cuts() -> Evidence:
    instance = rim()
    walks = [first_round(True), first_round(False)]
    metric = instance.metric
    speed = RIM.required_speed(instance)
    best = optimum(instance, time_limit=None).upper
    tour = shortest_tour(instance, exact=True)
    window = RIM.bound(instance) / 2 * best
    printed, mended = (metric.length(walk) / speed for walk in walks)
    at: dict[Vertex, tuple[float, float]] = {"o": (0, 0), "a": (-3, 0), "b": (-0.6, 3)}
    at |= {"m": (3, 2.4), "c": (3, 0)}
    figure, axes = subplots(1, 2, (8, 3))
    titles = f"cut at m: away for {printed:g}", f"cut at b: away for {mended:g}"
    for ax, walk, colour, title in zip(axes, walks, (LATE, PAPER), titles, strict=True):
        plot_map(instance, ax, at=at)
        trace(ax, at, [walk], color=colour, lw=3.5)
        ax.set_title(f"{title}, in a window of {window:g}", size=10)
    facts: dict[str, object] = {
        "$F$ (exact optimum)": best,
        "the shortest tour (exact optimum)": tour.length,
        "distance of $m$ from the depot": metric.depth["m"],
        "width of a window": window,
        "time that the first vehicle is away, cutting at any vertex": printed,
        "the same, cutting at requests only": mended,
    }
    shortest = tour.length == metric.length(metric.walk("abc"))
    return Evidence(facts, shortest and best == RIM.F and mended <= window < printed, figure)


ALPHA = 2
TARGET = 2.4
CORNERS = 8


def star_tours() -> Schedule:
    """At speed α, drive a star in place of the outline in every copy of an octagon."""
    instance = tour_reduction(polygon(CORNERS), 0, bound=CORNERS)
    return tour_to_schedule(instance, [[3 * v % CORNERS for v in range(1, CORNERS)]], ALPHA)


def _approximation() -> Evidence:
    schedule = star_tours()
    n = CORNERS
    best = optimum(schedule.instance, time_limit=None)
    f = schedule.max_flow_time / best.lower
    length = schedule_to_tour(schedule)[1]
    printed = (TARGET - ALPHA) * n
    mended = (TARGET / ALPHA - 1) * n
    marks = {
        "allowed,\nas corrected": mended * best.lower,
        "allowed,\nas printed": printed * best.lower,
    }
    facts: dict[str, object] = {
        "$L$, the shortest tour (exact optimum)": n,
        "longest wait at speed 1 (exact optimum)": round(best.upper, 2),
        "$f$, the stars' longest wait over that optimum": round(f, 2),
        "largest $f$ allowed, as printed": round(printed, 2),
        "largest $f$ allowed, as corrected": round(mended, 2),
        "best tour that the schedule drives": round(length, 2),
        r"the length promised, $\alpha L$": round(TARGET * n, 2),
    }
    confirmed = best.proven and mended < f <= printed and length > TARGET * n
    return Evidence(facts, confirmed, plot_reduction(schedule, marks))


CORRECTIONS = [
    Correction(
        "cut-at-requests",
        "Where the tour may be cut (Algorithm 2 and Lemma 5.2)",
        "By §2, a CVRP tour is a cycle in the graph, so it lists every vertex that it passes. "
        "Algorithm 2 ends a piece at the last vertex that fits, and Lemma 5.2 takes that vertex to "
        "be within $F$ of the depot. That is true of a request, but a vertex that is only passed "
        r"may lie farther out. In the example, $k = 3$, $F = 3$, $\alpha = 1$ and $\varepsilon = "
        r"4$, so $\gamma = 1$ and a piece may be 9 long. The first piece of the shortest tour runs "
        "from $a$ to $m$, and its vehicle is not back when the next window ends.",
        "Let the tour list only requests and the depot, joined by shortest paths, and cut it "
        "there. This may well be what the authors mean, since they also speak of the graph as a "
        "metric. The optimum reaches every request within $F$, so both ends of a piece are within "
        r"$F$ of the depot, and a vehicle drives at most $\alpha(\gamma+2)F + 2F$, which at speed "
        r"$\alpha + \varepsilon$ takes $\gamma F$. Successive pieces still start more than "
        r"$\alpha(\gamma+2)F$ apart along the tour, so there are at most $k$. Lemma 5.2 and "
        "Theorem 1.4 then hold with their printed constants.",
        _cuts,
        "procedure",
        "Algorithm 2 must cut its tour at requests. A vertex that the tour only passes may lie "
        "too far out for the vehicle to be back in time.",
        "The first vehicle's piece of the tour $o, a, b, m, c, o$. Nobody orders at $m$, which is "
        "farther than $F$ from the depot. Cut there, the piece outlasts its window.",
        "A graph twice. On the left a route runs out to m; on the right it turns home at b.",
        claims=("Lemma 5.2", "Lemma 5.2, cutting at any vertex"),
    ),
    Correction(
        "tour-reduction",
        "The factor in the reduction from tours (Appendix B.2)",
        r"We write $s$ for the speed, and $\alpha$ for the factor wanted for the tour; the "
        r"preprint has $\alpha$ and $\alpha'$. It writes $s(\bar{n}L + fL)/\bar{n}$ as $sL + "
        r"fL/\bar{n}$, which drops a factor $s$, and so allows $f \leq (\alpha - s)\bar{n}$. Take "
        r"a regular octagon with sides of 1, $s = 2$ and $\alpha = 2.4$. A schedule that drives "
        "an eight-pointed star in every copy is within that factor of the optimum, yet none of "
        r"its tours is as short as $\alpha L$. There are two typos as well. $L$ is called a lower "
        "bound on the shortest tour, and then used as an upper one; and $n'$ twice stands for "
        r"$\bar{n}$.",
        "Let $L$ be an upper bound on the shortest tour, so that the optimum is at most $L$. The "
        r"last requests arrive at $(\bar{n}-1)L$ and are served within $fL$, and the way home is "
        r"at most $L/2$. So at speed $s$ all trips together are at most $s(\bar{n} + f)L$ long, "
        r"and in some copy at most $s(1 + f/\bar{n})L$. That is at most $\alpha L$ for $f \leq "
        r"(\alpha/s - 1)\bar{n}$, which is still $\Omega(\sqrt{n})$. Theorems 1.5b and 1.5c "
        "stand.",
        _approximation,
        "constant",
        "The reduction from tours in Appendix B.2 drops a factor, the speed. With it, the "
        "approximation that is shown to be hard changes by a constant factor only.",
        "A schedule that drives a star in each copy of an octagon. Its waits stay within what the "
        "preprint allows, and exceed what the corrected bound allows.",
        "An octagon with a star-shaped tour, and waits that rise from phase to phase until they "
        "lie between two marked limits.",
        claims=("Appendix B.2", "Appendix B.2, with the printed bound on f"),
    ),
]
