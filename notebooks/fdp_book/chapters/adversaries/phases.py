"""The frames of notebook 6's steppers: a phase trip by trip, and the proof of Lemma C.2."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.adversaries import CapacityAdversary
from fdp.adversaries.base import OTHER
from fdp.adversaries.ladder import DEPOT, P, Q, vertex
from fdp.plots.maps import dots, plot_map
from fdp.plots.style import INK, LATE, canvas, legend, series, subplots

from ...shared.ladder import (
    BELOW,
    RING,
    SIDES,
    STAR,
    draw_paths,
    draw_walks,
    plot_first_trips,
    plot_ladder,
    plot_pairs,
    positions,
    symbol,
)
from ...shared.stepper import narrate
from ...shared.tours import trace

TREE = {"v4": (0, 1), "o": (0, 0), "v1": (0, -1), "v2": (-0.7, -1.8), "v3": (0.7, -1.8)}


def plot_small_tree(ax: Axes | None = None) -> Figure:
    """The tree of Appendix D, with v2 on the left and v3 on the right."""
    figure, ax = canvas(ax, (3, 2.6))
    plot_map(CapacityAdversary(2).board, ax, at=dict(TREE.items()))
    ax.set(xlim=(-1, 1), ylim=(-2.1, 1.3))
    return figure


def pairing_step(p: int, step: int, guess: str) -> Figure:
    """A phase on the small tree for a guess that the adversary makes wrong, in 2p + 3 steps."""
    leaning = OTHER[guess]
    trips = CapacityAdversary(p).one_phase(guess, leaning).trips
    partner, other = ("$v_3$", "$v_2$") if guess == "L" else ("$v_2$", "$v_3$")
    made, reveal = step - (step >= 2 * p), 8 * p - 4
    now, current = 4 * max(step - 1, 0), trips[max(made - 1, 0) : made]
    if step == 0:
        text = "Time 0. One request waits at each of $v_1$, $v_2$ and $v_3$. Only two fit."
    elif step == 1:
        text = f"Time 0. $v_1$ travels with {partner}. The request at {other} stays behind."
    elif step < 2 * p and step % 2 == 0:
        text = f"Time {now}. Four new requests. The two oldest at {other} go, and one is left over."
    elif step < 2 * p:
        text = f"Time {now}. The two requests at {partner} go."
    elif step == 2 * p:
        current = []
        text = (
            f"Time {now}. The adversary has seen $v_1$ leave with {partner}, so it picks $v^*$ = "
            f"{partner}. Now one request waits at each leaf."
        )
    elif step == 2 * p + 1:
        now = reveal
        text = f"Time {now}. One trip serves both leaves. It takes 6 in place of 4."
    else:
        made, now, current = len(trips), 10 * p + 2, trips[-1:]
        text = (
            f"Time {now}. The {p} trips to $v_4$ have each left 2 late, with no pause in which to "
            f"catch up. The next phase began at {10 * p}."
        )
    figure, (left, right) = subplots(1, 2, (8.6, 3.4), width_ratios=[1, 3.6])
    plot_small_tree(left)
    colour = LATE if step == 2 * p + 1 else series(0)
    trace(left, dict(TREE.items()), [trip.walk for trip in current], color=colour, linewidths=4)
    plot_pairs(p, guess, leaning, right, made=made, now=now)
    legend(
        right,
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        ncols=5,
        columnspacing=0.8,
        handletextpad=0.3,
        handlelength=1.4,
    )
    right.axvline(now, color=INK, lw=0.8, zorder=0)
    right.set_xlim(right=10 * p + 3)
    return narrate(figure, text)


def base_step(p: int, step: int, guess: str, leaning: str) -> Figure:
    """The base instance after `step` of the 2p + 1 trips for a guess."""
    i, now, wrong = step // 2, 7 * (step - 1), guess != leaning
    path = symbol("P", i, guess) if step % 2 else symbol("Q", i, OTHER[guess])
    if step == 0:
        text = "Time 0. Column 0 and both its middle vertices wait. Nothing shows the leaning."
    elif step == 1:
        text = f"Time 0. The vehicle takes {path}, and leaves the other middle vertex for later."
    elif step < 2 * p and step % 2 == 0:
        text = f"Time {now}. Segment {i} begins. {path} picks up the middle vertex left over."
    elif step < 2 * p:
        text = f"Time {now}. The vehicle takes {path}. Again one middle vertex is left over."
    elif step == 2 * p:
        end = "has two middle vertices to serve, and takes 9" if wrong else "goes as planned"
        text = f"Time {now}. The instance turns out {SIDES[leaning]}-leaned. {path} {end}."
    else:
        now += 2 * wrong
        end = "2 late" if wrong else "just in time"
        text = f"Time {now}. The last trip is {path}. The vehicle is home at {now + 7}, {end}."
    figure, ax = subplots(size=(8, 4.4))
    plot_first_trips(p, guess, leaning, step, ax)
    return narrate(figure, text)


def forced_step(p: int, step: int, leaning: str) -> Figure:
    """The edges that a tour of length L is known to use, after `step` of 2p + 2 deductions."""
    figure, ax = subplots(size=(8, 4.4))
    plot_ladder(p, ax)
    at, other = positions(p), OTHER[leaning]
    chain = [(P(i, leaning), i, leaning) for i in range(p, -1, -1)]
    chain += [(Q(i, other), i - 1, other) for i in range(1, p + 1)]
    dots(ax, [at[v] for v in at if v != vertex(p, other, 4)], s=36, color=INK, label="to visit")
    dots(ax, [at[vertex(p, leaning, 4)]], label=symbol("v", p, leaning, 4), **STAR)
    if step == 0:
        text = "A tour of length L visits each black vertex exactly once, and never the white one."
    else:
        ends = [end for path, *_ in chain for end in ([DEPOT, *path[:3]], [*path[4:], DEPOT])]
        draw_walks(ax, p, ends, color=INK, linewidths=2, label="must be used")
        text = (
            "Vertices 2 and 6 of a column have only two edges, so both are used. That leaves "
            "vertices 3 and 5 with room for one more edge each."
        )
    if step >= 2:
        draw_paths(ax, p, [path for path, *_ in chain[: step - 1]])
        path, i, s = chain[step - 2]
        dots(ax, [at[path[3]]], label="this step", **RING | {"s": 330})
        why = (
            "has no other neighbours"
            if step == 2
            else f"finds the column on its {SIDES[leaning]} full"
        )
        text = f"{symbol('v', i, s, 4)} {why}, so it joins the column on its {SIDES[other]}."
    legend(ax, **BELOW)
    return narrate(figure, text)
