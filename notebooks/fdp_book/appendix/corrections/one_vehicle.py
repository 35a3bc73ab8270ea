"""§2, §3 and Appendix A."""

import math
from collections.abc import Callable
from functools import partial

import networkx as nx

from fdp.core.checks import InvalidSchedule, PolicyError
from fdp.core.model import Instance
from fdp.core.policy import Answer, Decide, Drive, State, Wait
from fdp.core.schedule import Schedule, Trip
from fdp.core.simulator import simulate
from fdp.core.validator import validate
from fdp.doubling import Doubling
from fdp.offline import optimum
from fdp.plots import plot_map, plot_routes, plot_timeline, subplots
from fdp.plots.style import INK, LATE, PAPER, legend
from fdp.trees import TreeBundles, bundles, mst
from fdp.trees.bundles import require_tree

from ..ledger import Correction, Evidence


def overfull_bundle() -> Schedule:
    """An optimal schedule for three requests that all land in R'_3, and fill more than 4F."""
    graph = nx.Graph()
    graph.add_weighted_edges_from([("o", "s", 1), ("s", "x", 4), ("s", "y", 9), ("o", "z", 9)])
    instance = Instance(graph, "o", [(10, "x"), (20, "y"), (39, "z")])
    return optimum(instance, time_limit=None).schedule


def in_printed_order() -> Schedule:
    """That bundle, in the depth-first order that reaches its oldest request last."""
    best = overfull_bundle()
    (bundle,) = bundles(best.instance, best.max_flow_time)

    def newest_first(state: State) -> Answer:
        return Wait(bundle.release) if state.now < bundle.release else sorted(state.waiting)[::-1]

    return simulate(best.instance, newest_first)


def drive_home() -> Evidence:
    best = overfull_bundle()
    day = best.instance
    F = best.max_flow_time
    (bundle,) = bundles(day, F)
    work = 2 * mst(require_tree(day.metric), bundle.stops.values())
    figure, (left, right) = subplots(1, 2, (8, 3), width_ratios=[2, 3])
    plot_map(day, left)
    plot_timeline(best, right)
    right.axvline(5 * F, color=INK, ls=":")
    right.set_xlabel("time, in the optimal schedule (dotted: 5F)")
    facts: dict[str, object] = {
        "$F$ (exact optimum)": F,
        "length of the bundle's round": work,
        "printed bound, $4F$": 4 * F,
        "proven bound, $5F$": 5 * F,
    }
    return Evidence(facts, 4 * F < work <= 5 * F, figure)


def order_of_a_round() -> Evidence:
    printed = in_printed_order()
    F = overfull_bundle().max_flow_time
    mended = simulate(printed.instance, TreeBundles(F))
    figure, axes = subplots(2, 1, (8, 4.2), sharex=True)
    for ax, schedule, order in zip(axes, (printed, mended), ("oldest", "deepest"), strict=True):
        validate(schedule)
        plot_timeline(schedule, ax)
        ax.set_ylabel(f"{order} last")
    facts: dict[str, object] = {
        "$8F$, with $F$ the exact optimum": 8 * F,
        "longest wait, oldest request last": printed.max_flow_time,
        "longest wait, deepest request last": mended.max_flow_time,
    }
    return Evidence(facts, mended.max_flow_time <= 8 * F < printed.max_flow_time, figure)


def patient_star(leaves: int) -> Instance:
    """One request for each leaf of a star, all at time 0. The optimum is 2 leaves - 1."""
    return Instance(nx.star_graph(leaves), 0, [(0, v + 1) for v in range(leaves)])


def stubborn(best: float, F: float) -> Decide:
    """On such a star, with optimum `best`, this keeps waits within F, and only just (β = 1)."""

    def decide(state: State) -> Answer:
        latest = next(iter(state.waiting.values())).release + F - best
        return Wait(latest) if state.now < latest else list(state.waiting)

    return decide


def order_of_doubling() -> Evidence:
    day = patient_star(3)
    best = optimum(day, time_limit=None).upper
    schedule = simulate(day, Doubling(partial(stubborn, best), beta=1))
    guesses = [stage.F for stage in schedule.log]
    mended = [stage.delay + stage.F for stage in schedule.log]
    printed = [3 * sum(guesses[1 : n + 1]) + F for n, F in enumerate(guesses)]
    figure, ax = subplots(size=(7, 3))
    ax.plot(guesses, printed, "s-", color=LATE, label="misread: with the doubled F")
    ax.plot(guesses, mended, "o-", color=PAPER, label="as meant: with the F that failed")
    ax.axhline(8 * best, color=INK, ls="--", lw=1, label="8β × the optimum")
    ax.set(xlabel="the guess F, stage by stage", ylabel="delay + βF", xticks=guesses)
    legend(ax)
    facts: dict[str, object] = {
        "exact optimum": best,
        r"proven bound, $8\beta$ times that": 8 * best,
        "longest wait if the delay grows by the doubled $F$": printed[-1],
        "longest wait if it grows by the $F$ that failed": schedule.max_flow_time,
    }
    return Evidence(facts, schedule.max_flow_time == mended[-1] <= 8 * best < printed[-1], figure)


def _one_request() -> Instance:
    """The path o, a, z, with one request at a. The optimum is 1."""
    return Instance(nx.path_graph("oaz"), "o", [(0, "a")])


def sightseeing(F: float) -> Decide:
    """On that path this delivers at once (β = 1), and then shuttles from a to z for over 2F."""
    walk = ["o", "a", *["z", "a"] * math.ceil(F), "o"]
    return lambda state: Drive(list(state.waiting), walk)


def doubling_serves(policy_for: Callable[[float], Decide]) -> bool:
    """Whether doubling around a policy with β = 1 ever serves the request on that path."""
    try:
        simulate(_one_request(), Doubling(policy_for, beta=1))
    except PolicyError:
        return False
    return True


def back_in_time() -> Evidence:
    told = simulate(_one_request(), sightseeing(1))
    served = doubling_serves(sightseeing)
    served_if_home = doubling_serves(lambda F: sightseeing(0))
    figure, ax = subplots(size=(7, 2))
    plot_timeline(told, ax)
    ax.axvline(2, color=INK, ls=":")
    ax.set_xlabel("time (dotted: 2βF)")
    facts: dict[str, object] = {
        "the wait, when the policy is told $F = 1$": told.max_flow_time,
        "time that its vehicle is away": told.driving_time,
        "doubling serves the request": served,
        "doubling serves it if the vehicle goes straight home": served_if_home,
    }
    return Evidence(facts, told.max_flow_time == 1 and served_if_home and not served, figure)


def rounds_and_trips() -> Evidence:
    day = patient_star(2)
    schedule = simulate(day, TreeBundles(3))
    try:
        validate(Schedule(day, [Trip(0, 9, [0, 1, 0, 2, 0], [0, 1])]))
        objection = ""
    except InvalidSchedule as error:
        objection = str(error)
    facts: dict[str, object] = {
        "bundles": len(bundles(day, 3)),
        "trips": len(schedule.trips),
        "the validator refuses the round as one trip": bool(objection),
    }
    figure, ax = subplots(size=(5, 2.4))
    plot_routes(schedule, ax)
    return Evidence(facts, len(schedule.trips) == 2 and bool(objection), figure)


CORRECTIONS = [
    Correction(
        "rounds-and-trips",
        "A round may be several trips (§2 and §3)",
        "The preprint treats a bundle as one job, and by its definitions a trip never passes the "
        "depot. It says that this loses no generality, and it is right. But a program must allow "
        "for it: a bundle with requests in two branches of the depot is not one trip.",
        "Cut the round wherever it passes the depot, and give each request to the first piece that "
        "reaches its vertex. The same vehicle drives the pieces back to back, so no delivery time "
        "changes.",
        rounds_and_trips,
        "reading",
        "A round that passes the depot counts as several trips. No delivery time changes.",
        "One bundle with a request on each side of the depot is served by two trips.",
        "A depot with two leaves, each reached by a trip of its own colour.",
        claims=("Theorem 1.2 (one vehicle)",),
    ),
    Correction(
        "drive-home",
        "The optimum's last way home (Lemma 3.4 and Theorem 4.1)",
        "Lemma 3.4 bounds the rounds of the bundles $R'_a$ to $R'_b$ by $(b-a+4)F$. Its proof says "
        "that the optimum's trips for them cannot end after $(b+2)F$. Their last *delivery* "
        "cannot, but the vehicle has still to come home, as the preprint itself allows in Lemma "
        "5.1. In the example $a = b = 3$. No example has fewer requests, since each adds at most "
        "$2F$ to a round.",
        "Let each of those trips go straight home after its last delivery. That customer was "
        "reached within $F$, so the way home takes at most $F$, and the trips lie between $(a-2)F$ "
        "and $(b+3)F$. The rest of the proof is unchanged and gives $(b-a+5)F$. The same step, for "
        "each of $k$ vehicles, turns Theorem 4.1 into $k(b-a+5)F$.",
        drive_home,
        "constant",
        "The bound on the work of a run of bundles forgets that the optimum's vehicle has to "
        "come home. So Lemma 3.4 and Theorem 4.1 need a 5 in place of a 4. Three requests break "
        "the printed bound.",
        "Three requests that all land in the bundle $R'_3$, and their optimal schedule. Its last "
        "delivery comes by $5F$, the dotted line, but its last trip ends later.",
        "A tree with customers x, y and z, beside a timeline whose last trip runs past a dotted "
        "line.",
        claims=("Lemma 3.4", "Theorem 4.1", "Lemma 3.4 as printed", "Theorem 4.1 as printed"),
    ),
    Correction(
        "order-of-a-round",
        "The order within a round (§3)",
        "The preprint does not say in which order a round visits its requests. With the backlog of "
        "$5F$ from the corrected Lemma 3.4, its argument gives $9F$ for any depth-first order, and "
        "the order does matter. On the three requests that break that lemma as printed, a round "
        "that reaches the oldest one last exceeds $8F$.",
        "End each round at its deepest request, and the printed $8F$ holds. Let the vehicle be "
        "busy from the release of $R'_a$, at $(a+2)F$, to the end of $R'_b$, whose deepest request "
        "is at depth $d$. Delete from the optimum every request of a later bundle; the proof of "
        "Lemma 3.4 needs none of them. If the optimum's last delivery is now in $R'_b$, it comes "
        "by $(b+2)F$ at depth at most $d$; if it is in an earlier bundle, it comes by $bF$. Either "
        "way the optimum is home by $(b+2)F + d$, so the rounds take at most $(b-a+4)F + d$. Our "
        "last delivery comes $d$ before our round ends, hence by $(b+6)F$, and no request of "
        "$R'_b$ was released before $(b-2)F$.",
        order_of_a_round,
        "procedure",
        "The bound of $8F$ for one vehicle holds if each round ends at its deepest request. In "
        "another depth-first order a wait can exceed $8F$, though not $9F$.",
        "The same bundle in two depth-first orders, with $F = 10$. Above, the oldest request comes "
        "last and waits more than $8F$. Below, the deepest comes last.",
        "Two timelines of three requests. The longest wait is 81 in the upper, and less in the "
        "lower.",
        claims=("Theorem 1.2 (one vehicle)", "8F in any order"),
    ),
    Correction(
        "back-in-time",
        "Doubling needs the vehicles back (Appendix A)",
        r"The preprint takes a trip longer than $2\beta F$ as proof that the guess $F$ is too "
        "small. But it assumes only that the policy's waits are short. Take the path $o, a, z$ "
        "with one request at $a$, and a policy that delivers at once and then shuttles between "
        r"$a$ and $z$ for more than $2\beta F$. Every guess fails, and the request is never "
        "served.",
        r"Assume also that each vehicle is back within $2\beta F$ of leaving. Any policy that "
        "drives straight home after a trip's last delivery does that, since the way home is no "
        "longer than the way out. The preprint's own algorithms meet the hypothesis, so no "
        "theorem changes.",
        back_in_time,
        "procedure",
        "Doubling needs a hypothesis that is not stated: the policy must bring its vehicles back "
        "in good time. Otherwise every guess can fail. The preprint's own algorithms do bring "
        "them back.",
        r"The policy, told $F = 1$. It delivers after 1, but is not back by $2\beta F = 2$.",
        "A timeline with one short wait, and a trip that runs on past a dotted line.",
        claims=("Appendix A", "Appendix A as printed"),
    ),
    Correction(
        "order-of-doubling",
        "The two updates of doubling (Appendix A)",
        r"The preprint lists the updates $F \leftarrow 2F$ and $D \leftarrow D + 3\beta F$ side by "
        r"side. Its own sum for $D$ uses the $F$ from before the update, and its ratio of $8\beta$ "
        "is right. But a program that makes the two updates in the order listed doubles the delay, "
        r"and is sure only of $14\beta$. The example is a star with three requests at time 0, and "
        r"a policy with $\beta = 1$ that leaves as late as its promise allows.",
        r"Add $3\beta F$ with the guess that has just failed. That suffices: when it fails, no "
        r"waiting request is older than $\beta F$, and every trip ends within another $2\beta F$. "
        r"The failed guesses are each below the optimum $F^*$ and add up to less than $2F^*$, so "
        r"the delay is below $6\beta F^*$. The last guess is below $2F^*$ and adds $2\beta F^*$.",
        order_of_doubling,
        "reading",
        "When a guess of doubling fails, the delay grows by a multiple of that guess, as in the "
        "preprint's sum, and not of the doubled one.",
        "The longest wait that each stage allows, under the two readings. Only the one that the "
        "preprint's sum uses stays below the bound.",
        "Two rising lines. The upper one crosses the dashed bound, and the lower one does not.",
        claims=("Appendix A",),
    ),
]
