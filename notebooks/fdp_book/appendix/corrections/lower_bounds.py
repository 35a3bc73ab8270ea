"""Slips in the constructions of Appendices C and D. None of them touches a theorem."""

from collections import Counter

import numpy as np

from fdp.adversaries import CapacityAdversary, SpeedingAdversary, duel
from fdp.adversaries.ladder import P, releases, vertex
from fdp.core.tolerance import floor
from fdp.plots.style import INK, PAPER, legend, subplots

from ...shared.guesser import Guesser
from ...shared.ladder import plot_phase, plot_releases
from ..claims.lower_bounds import pairing_cost, shortest_cover
from ..ledger import Correction, Evidence


def _ladder_requests(p: int = 2) -> Evidence:
    rows = {(7 * (2 * i - 1), v) for i in range(1, p + 1) for s in "LR" for v in P(i, s)}
    secret = {s: {(7 * (2 * p - 1), vertex(p, s, 4))} for s in "LR"}
    printed = {s: rows | secret[s] for s in "LR"}
    mended = {s: set(releases(p)) | secret[s] for s in "LR"}
    figure, axes = subplots(1, 2, (8, 3.4))
    sizes = {}
    for ax, name, requests in zip(axes, ("printed", "corrected"), (printed, mended), strict=True):
        plot_releases(p, sorted(requests["L"]), ax)
        ax.set_title(f"release times as {name}, leaning left", size=10)
        at = Counter(release for release, _ in requests["L"])
        sizes[name] = [at[max(0, 7 * (2 * i - 1))] for i in range(p + 1)]
    length, _ = shortest_cover(p, "L")
    flow = SpeedingAdversary(p).one_phase("L", "L").max_flow_time
    alike = printed["L"] == printed["R"]
    facts: dict[str, object] = {
        "$p$": p,
        "requests in each segment, as printed": sizes["printed"],
        "requests in each segment, as corrected": sizes["corrected"],
        "the two leanings are the same instance, as printed": alike,
        "shortest tour as corrected (exact optimum)": length,
        "longest wait of the offline schedule (bound on the optimum)": flow,
    }
    mends = sizes["corrected"] == [8, 14, 13] and mended["L"] != mended["R"]
    return Evidence(facts, alike and mends and (length, flow) == (35, 17.5), figure)


def _speeding_size(p: int = 2, inverse: int = 50) -> Evidence:
    adversary = SpeedingAdversary(p)
    n = len(adversary.board.graph)
    printed = p * (14 * p + 8) - 1
    forced = [adversary.forced_flow(speed) for speed in (adversary.speed, 1 + 1 / inverse)]
    figure, ax = subplots(size=(7, 3))
    inverses = np.linspace(39, 125, 500)
    ax.plot(inverses, (inverses + 1) / 20, color=INK, lw=1, label="as printed")
    ax.plot(inverses, [floor((x + 1) / 20) for x in inverses], color=PAPER, label="rounded down")
    ax.plot([20 * q - 1 for q in range(2, 7)], range(2, 7), "o", color=INK, label="1/ε = 20p − 1")
    ax.set(xlabel="1/ε", ylabel="p")
    legend(ax)
    facts: dict[str, object] = {
        f"vertices for $p = {p}$, as printed": printed,
        f"vertices for $p = {p}$, counted": n,
        rf"$p$ for $\varepsilon = 1/{inverse}$, as printed": (inverse + 1) / 20,
        rf"forced wait at $\varepsilon = 1/{20 * p - 1}$ (proven bound)": round(forced[0], 2),
        rf"forced wait at $\varepsilon = 1/{inverse}$, with $p = {p}$ (proven bound)": round(
            forced[1], 2
        ),
    }
    return Evidence(facts, n == printed + 2 and forced[1] >= forced[0], figure)


def _offline_pairing(p: int = 2) -> Evidence:
    adversary = CapacityAdversary(p)
    result = duel(adversary, Guesser(adversary))
    costs = [pairing_cost(p, "v2", partner) for partner in ("v3", "v2", None)]
    waits = result.witness.max_flow_time, result.schedule.max_flow_time
    figure, axes = subplots(2, 1, (8, 4.6))
    for ax, guess in zip(axes, "LR", strict=True):
        plot_phase(adversary, guess, "L", ax)
    facts: dict[str, object] = {
        "$p$": p,
        "requests": len(result.instance.requests),
        "time to serve the fork, with $v_1$ and $v_3$ together (exact optimum)": costs[0],
        "the same, with $v_1$ and $v_2$ together (exact optimum)": costs[1],
        "the same, with $v_1$ alone (exact optimum)": costs[2],
        "longest wait of the schedule, offline (bound on the optimum)": waits[0],
        "longest wait of the same rule online, having to guess $v^*$ (seen)": waits[1],
    }
    confirmed = costs == [8 * p, 8 * p + 2, 8 * p + 2] and waits[0] == 10 < waits[1]
    return Evidence(facts, confirmed, figure)


CORRECTIONS = [
    Correction(
        "ladder-requests",
        "The requests of the base instance (Appendix C.1)",
        "The preprint sets $b_i = 7(2h-1)$ and asks for $v^{hs}_j$, where no $h$ is in scope, and "
        "it lets the first set of requests run over $i$ from 1 to $p$. Even with $h$ read as $i$, "
        "segment 0 then has no request, and segment $p$ asks for both of its middle vertices, so "
        "that the left-leaned and the right-leaned instance are one and the same. The text that "
        "follows counts 8, 14 and 13 requests in the segments, which shows what was meant.",
        "Read $b_i = 7(2i-1)$ and $v^{is}_j$, and let $i$ run from 0 to $p-1$ in the first set. "
        "The second set then gives segment $p$ all but its two middle vertices, and the leaning "
        "adds one of them. "
        "That makes $8 + 14(p-1) + 13 = 7(2p+1)$ requests, one for each unit of the best tour, and "
        "Lemmas C.1 to C.4 hold with their proofs unchanged. The offline schedule's longest wait "
        "is 17.5: a middle vertex waits one segment of 14, and lies 3.5 into the next trip.",
        _ladder_requests,
        "slip",
        "The formula for the requests of Appendix C.1 has a wrong letter and a wrong range. Its "
        "text says what is meant.",
        "When each vertex of the base instance orders, for $p = 2$: by the printed formula, and as "
        "the text describes it.",
        "The base instance twice, with release times. As printed, its central path never orders.",
        claims=("Lemma C.1",),
    ),
    Correction(
        "speeding-size",
        "The size of the instance against speed (Appendix C.3)",
        "The preprint joins $p$ base graphs at the depot and counts $p(14p+8) - 1$ vertices. "
        r"It also takes $p = 1/(20\varepsilon) + 0.05$ to be whole once $\varepsilon$ is small, "
        r"which is so only for $\varepsilon = 1/(20p-1)$.",
        "Each copy has $14p+8$ vertices beside the shared depot, so $n = p(14p+8) + 1$. For any "
        r"other $\varepsilon \leq 1/39$, round $p$ down. Then $\varepsilon \leq 1/(20p-1)$, so the "
        "vehicle needs at least as long for the $p(L+1)$ of driving as the proof assumes, and the "
        r"forced wait is still $0.3p - O(1) = \Omega(1/\varepsilon)$.",
        _speeding_size,
        "slip",
        "Appendix C.3 counts two vertices too few, and its number of phases needs rounding.",
        r"The printed $p$ is whole only at the dots. Between them it can be rounded down.",
        "A rising line with a staircase below it, which touches it at five dots.",
        claims=("Theorem 1.5a",),
    ),
    Correction(
        "offline-pairing",
        "Who follows the good schedule (Appendix D)",
        "Where the preprint describes the schedule with constant flow time, it twice says that "
        '"the online algorithm" makes the trips. The first of those trips depends on $v^*$, which '
        "is revealed $8p - 4$ later, so no online algorithm can be sure to make it.",
        'Read "the offline algorithm". Its longest wait is 10, within the 16 that the preprint '
        "states: the odd request at $v^*$ waits 8 for a partner, and is 2 on its way. The case "
        "analysis that the preprint leaves out is short. Without the request at $v_1$, $4p - 1$ "
        "requests go to the leaves, on at least $2p$ trips of length 4 or more. A total of $8p$ "
        "leaves no room for a trip to $v_1$ alone, or for one to both leaves (length 6), so $v_1$ "
        "must go with the leaf that has an odd count. Every trip has even length, so anything "
        "else costs at least $8p + 2$.",
        _offline_pairing,
        "slip",
        'In Appendix D, "the online algorithm" that keeps waits constant is the offline one.',
        "One phase with $p = 2$ and $v^* = v_2$. Above, the first trip suits $v^*$. Below, it does "
        "not, and the phase takes 2 longer.",
        "The requests of one phase twice, joined in pairs. Below, one pair spans both leaves.",
        claims=("Appendix D",),
    ),
]
