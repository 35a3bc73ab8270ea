"""The frames of notebook 6's steppers: a phase trip by trip, and the proof of Lemma C.2."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.adversaries import CapacityAdversary, PlanarAdversary
from fdp.adversaries.base import OTHER
from fdp.adversaries.ladder import DEPOT, P, Q, vertex
from fdp.plots.maps import dots, plot_map
from fdp.plots.style import INK, LATE, OPTIMUM, STREET, canvas, legend, series, subplots

from ...shared.ladder import (
    BELOW,
    BOX,
    RING,
    SIDES,
    STAR,
    draw_paths,
    draw_walks,
    plot_first_trips,
    plot_ladder,
    plot_pairs,
    plot_releases,
    positions,
)
from ...shared.stepper import narrate
from ...shared.tours import trace

TREE = {"v4": (0, 1), "o": (0, 0), "v1": (0, -1), "v2": (-0.7, -1.8), "v3": (0.7, -1.8)}


def plot_small_tree(ax: Axes | None = None) -> Figure:
    """The tree of Appendix D, with v2 on the left and v3 on the right."""
    figure, ax = canvas(ax, (4.6, 2.8))
    plot_map(CapacityAdversary(2).board, ax, at=dict(TREE.items()))
    ax.set(xlim=(-1, 1), ylim=(-2.1, 1.3))
    return figure


def pairing_step(p: int, step: int, guess: str) -> Figure:
    """A phase on the small tree for a guess that the adversary makes wrong, in 2p + 3 steps."""
    leaning = OTHER[guess]
    trips = CapacityAdversary(p).one_phase(guess, leaning).trips
    partner, other = ("$v_3$", "$v_2$") if guess == "L" else ("$v_2$", "$v_3$")
    made = step - 1 if step >= 2 * p else step  # in step 2p the adversary moves
    now = 4 * max(step - 1, 0)
    current = trips[max(made - 1, 0) : made]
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
        now = 8 * p - 4
        text = f"Time {now}. One trip serves both leaves. It takes 6 in place of 4."
    else:
        made = len(trips)
        now = 10 * p + 2
        current = trips[-1:]
        text = (
            f"Time {now}. The {p} trips to $v_4$ have each left 2 late, with no pause in which to "
            f"catch up. The next phase began at {10 * p}."
        )
    figure, (left, right) = subplots(1, 2, (8.6, 2.9), width_ratios=[1, 3.6])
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
    figure, ax = subplots(size=(8, 3.6))
    plot_first_trips(p, guess, leaning, step, ax)
    return narrate(figure, _base_story(p, step, guess, leaning))


def _base_story(p: int, step: int, guess: str, leaning: str) -> str:
    now = 7 * (step - 1)
    side = guess if step % 2 else OTHER[guess]
    trip = f"The trip down {side}{step // 2}"
    if step == 0:
        return "Time 0. Column 0 and both its middle vertices wait. Nothing shows the leaning."
    if step == 1:
        return f"Time 0. The trip down column 0 bends {SIDES[guess]}, and leaves {OTHER[guess]}0.4."
    if step < 2 * p and step % 2 == 0:
        return f"Time {now}. {trip} serves the middle vertex that was left behind."
    if step < 2 * p:
        return f"Time {now}. {trip} has left. Now {OTHER[guess]}{step // 2}.4 is left behind."
    if step == 2 * p:
        end = "goes as planned" if guess == leaning else "must serve two middle vertices: 9, not 7"
        return f"Time {now}. The instance turns out {SIDES[leaning]}-leaned. {trip} {end}."
    if guess == leaning:
        return f"Time {now}. {trip} is the last. The vehicle is home at {now + 7}, just in time."
    return f"Time {now + 2}. {trip} is the last. The vehicle is home at {now + 9}, 2 late."


def forced_step(p: int, step: int, leaning: str) -> Figure:
    """The edges that a tour of length T is known to use, after `step` of 2p + 2 deductions."""
    figure, ax = subplots(size=(8, 3.6))
    plot_ladder(p, ax)
    at = positions(p)
    other = OTHER[leaning]
    chain = [P(i, leaning) for i in range(p, -1, -1)] + [Q(i, other) for i in range(1, p + 1)]
    last = vertex(p, leaning, 4)
    dots(ax, [at[v] for v in at if v != vertex(p, other, 4)], s=36, color=INK, label="to visit")
    dots(ax, [at[last]], label=last, **STAR)
    text = "A tour of length T visits each black vertex exactly once, and never the white one."
    if step >= 1:
        ends = [end for path in chain for end in ([DEPOT, *path[:3]], [*path[4:], DEPOT])]
        draw_walks(ax, p, ends, color=INK, linewidths=2, label="must be used")
        text = (
            "Vertices 2 and 6 of a column have only two edges, so both are used. That leaves "
            "vertices 3 and 5 with room for one more edge each."
        )
    if step >= 2:
        draw_paths(ax, p, chain[: step - 1])
        middle = chain[step - 2][3]
        dots(ax, [at[middle]], label="this step", **RING | {"s": 330})
        why = f"finds the column on its {SIDES[leaning]} full"
        if middle == last:
            why = "has no other neighbours"
        text = f"{middle} {why}, so it joins the column on its {SIDES[other]}."
    legend(ax, **BELOW)
    return narrate(figure, text)


def plot_phase_with_legs(p: int) -> Figure:
    """A left-leaned phase of Theorem 1.1b: its releases on the graph, and its offline trips."""
    figure, (top, bottom) = subplots(2, 1, (8, 4.6), height_ratios=[4, 1])
    offline = PlanarAdversary(p).one_phase("L", "L")
    requests = offline.instance.requests
    plot_releases(p, [(release, str(v)) for release, v in requests], top)
    legs = requests[-p:]
    for j, (release, _) in enumerate(legs, start=1):
        y = 4 * (0.5 - j / (p + 1))
        top.plot([p + 1, p + 1.5], [y, y], color=STREET, lw=1.5, zorder=1)
        top.text(p + 1.5, y, f"{release:g}", ha="center", va="center", size=9, bbox=BOX)
        top.text(p + 1.7, y, f"$u_{j}$", va="center")
    top.set_xlim(right=p + 2)
    for trip, duration in zip(offline.trips, offline.durations, strict=True):
        column = str(trip.walk[1]).partition(".")[0]
        name = f"column {column}" if duration > 1 else f"$u_{{{column[1:]}}}$"
        bottom.barh(0, duration, left=trip.start, color=OPTIMUM, ec="white")
        bottom.text(trip.start + duration / 2, 0, name, ha="center", va="center", color="white")
    bottom.set(xlabel="time in the phase", ylabel="trips", yticks=[])
    bottom.margins(x=0.01)
    return figure
