"""The split of an even interval, with the earlier side on the left and the later on the right."""

from collections.abc import Callable, Sequence
from itertools import combinations

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.metrics import Tree
from fdp.core.model import Request
from fdp.plots.style import INK, LEFT, RIGHT, STREET, subplots
from fdp.plots.widgets import Panel, explore, switch
from fdp.trees import cost, mst, span, traversals

from .sketches import NEW, Requests, Sets, Sketch, edges_of, label, labels, places
from .stepper import Stepper, narrate

Split = Callable[[Tree, set[Request], set[Request], set[Request]], tuple[set[Request], ...]]
"""From a tree and three intervals, the middle one's left and right parts."""


def subsets(requests: Requests) -> list[set[Request]]:
    """Every part of some requests that a split could send left, the smallest first."""
    ordered = sorted(requests)
    return [set(some) for size in range(len(ordered) + 1) for some in combinations(ordered, size)]


def side_cost(tree: Tree, part: Requests, own: Requests, F: float | None = None) -> float:
    """mst(own + part), as in §3; or, given F, cost_F(part | own), as in §4."""
    if F is None:
        return mst(tree, places([*own, *part]))
    return cost(tree, places(part), F, places(own))


def _sides(
    axes: Sequence[Axes],
    tree: Tree,
    R: Sets,
    i: int,
    parts: Sequence[Requests],
    F: float | None = None,
) -> list[float]:
    """The earlier side on the left axes and the later on the right; returns each one's cost."""
    costs = []
    for ax, j, part, colour in zip(axes, (i - 1, i + 1), parts, (LEFT, RIGHT), strict=True):
        sketch = Sketch(ax, tree)
        own = edges_of(tree, R[j])
        sketch.edges(own, colour)
        sketch.edges(edges_of(tree, part) - own, colour, **NEW)
        sketch.vertices(dict.fromkeys(places([*R[j], *part]), colour))
        if F is None:
            sketch.on_edges()
        else:
            counts = traversals(tree, places(part), F, places(R[j]))
            used = [e for e in tree.order if e in edges_of(tree, part)]
            sketch.on_edges({e: f"{counts.get(e, 0)}×{tree.above[e]:g}" for e in used})
        for v in set(places(part)):
            sketch.note(v, labels([r for r in part if r.location == v]))
        costs.append(side_cost(tree, part, R[j], F))
        side = "left" if j < i else "right"
        measure = "mst" if F is None else "cost"
        ax.set_title(f"{side}: with $R_{j}$, {measure} {costs[-1]:g}", size=10)
    return costs


def step_through_splits(tree: Tree, R: Sets, split: Split, evens: Sequence[int]) -> Stepper:
    """One step for each request of some even intervals, which walks home and joins a side."""
    steps = [(i, n) for i in evens for n in range(len(R[i]) + 1)]

    def draw(step: int) -> Figure:
        i, n = steps[step]
        done = sorted(R[i])[:n]
        left, right = split(tree, R[i - 1], R[i], R[i + 1])
        figure, axes = subplots(1, 3, (8, 3.3))
        _sides(axes[::2], tree, R, i, (left & set(done), right & set(done)))
        sketch = Sketch(axes[1], tree)
        sketch.edges(edges_of(tree, R[i - 1]), LEFT, 3, aside=-0.5)
        sketch.edges(edges_of(tree, R[i + 1]), RIGHT, 3, aside=0.5)
        sketch.vertices({r.location: INK for r in sorted(R[i])[max(n - 1, 0) :]})
        axes[1].set_title(f"$R_{i}$ = {labels(R[i])}", size=10)
        if not done:
            return narrate(
                figure,
                f"Split interval {i}. The vehicle must drive the subtree of interval {i - 1} "
                f"(left) and that of interval {i + 1} (right) in any case. The middle shows both.",
            )
        request = done[-1]
        spans = [span(tree, places(R[j])) for j in (i - 1, i + 1)]
        way = tree.path(request.location, tree.depot)
        joint = next(v for v in way if v in spans[0] | spans[1])
        sketch.edges(way[: way.index(joint)], INK, 2, ls=(0, (1, 1)))
        sketch.note(request.location, label(request), weight="bold")
        met = "the left subtree" if joint in spans[0] else "the right subtree"
        if joint in spans[0] & spans[1]:
            met = "both subtrees at once"
        side = "left" if request in left else "right"
        text = f"{label(request)} walks towards the depot. At {joint} it meets {met}."
        if joint == request.location:
            text = f"{label(request)} need not walk at all: it lies on {met}."
        return narrate(figure, f"{text} The code above sends it {side}.")

    return Stepper(draw, len(steps), strip=(1, 2, len(steps) - 2))


def flip_sides(tree: Tree, R: Sets, split: Split, i: int, F: float | None = None) -> Panel:
    """A box for each request of R_i, which sends it to the other side; and every split's cost.

    The cost is that of §3, or with an `F` that of §4.
    """
    middle = sorted(R[i])
    chosen, _ = split(tree, R[i - 1], R[i], R[i + 1])
    lefts = subsets(middle)
    costs = [
        side_cost(tree, left, R[i - 1], F) + side_cost(tree, R[i] - left, R[i + 1], F)
        for left in lefts
    ]

    def draw(**flipped: bool) -> Figure:
        left = chosen ^ {r for r in middle if flipped[label(r)]}
        figure, axes = subplots(1, 3, (8, 3.4), width_ratios=[1.6, 1, 1.6])
        one, other = _sides(axes[::2], tree, R, i, (left, R[i] - left), F)
        names = [" ".join(str(r.location) for r in sorted(some)) or "nobody" for some in lefts]
        colours = [INK if some == left else STREET for some in lefts]
        axes[1].bar_label(axes[1].barh(range(len(lefts)), costs, color=colours), padding=2)
        axes[1].set_yticks(range(len(lefts)), names)
        axes[1].set(xlabel="cost of the split", ylabel="sent left", xlim=(0, 1.2 * max(costs)))
        axes[1].invert_yaxis()
        extra = one + other - min(costs)
        verdict = f"That is {extra:g} more than the least." if extra else "No split costs less."
        total = f"{one:g} + {other:g} = {one + other:g}"
        return narrate(figure, f"This split costs {total}. {verdict}")

    return explore(draw, **{label(r): switch(label=f"flip {label(r)}") for r in middle})
