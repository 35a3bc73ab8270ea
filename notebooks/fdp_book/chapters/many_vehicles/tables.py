"""The dynamic programme of §4, as its tables fill from the leaves."""

import random
from collections.abc import Callable, Iterator
from functools import reduce
from itertools import product
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.metrics import Tree, Vertex
from fdp.core.model import Instance, Request
from fdp.generators import random_tree
from fdp.plots.style import INK, LEFT, PAPER, RIGHT, STREET, WAITING, subplots
from fdp.trees import traversals
from fdp.trees.bundles import require_tree

from ...shared.sketches import Requests, Sketch, edges_of, places
from ...shared.splits import subsets
from ...shared.stepper import Stepper, narrate

State = float | None
Table = dict[tuple[State, State], tuple[float, set[Request]]]
"""For the two sides' states, the least cost so far and the requests that it sends left."""

Intervals = tuple[Requests, Requests, Requests]
"""An even interval between its two neighbours."""

CASES = 30
HEADINGS = "sent left", "left state", "right state", "cost so far"
_COLUMNS = 0.1, 0.34, 0.58, 0.85
_ROWS = 8

_RULES = {
    (True, True): "Both neighbours use it, so a side pays only for each full F of its state.",
    (True, False): "Only the left neighbour uses it. For the right side it is new.",
    (False, True): "Only the right neighbour uses it. For the left side it is new.",
    (False, False): "No neighbour uses it, so a side that comes here pays, and its state grows.",
}
"""By whether the left and the right neighbour use the edge that is climbed."""


class Row(NamedTuple):
    cells: list[str]
    dropped: bool = False
    chosen: bool = False


class Step(NamedTuple):
    v: Vertex
    climbs: bool
    text: str
    rows: list[Row]


def table_by_definition(tree: Tree, v: Vertex, sets: Intervals, F: float) -> Table:
    """The table of v, found by trying every split of the requests at and below it."""
    before, middle, after = sets
    here = {r for r in middle if tree.is_below(r.location, v)}
    under = {e for e in tree.parent if e != v and tree.is_below(e, v)}

    def side(part: Requests, neighbour: Requests) -> tuple[State, float]:
        if not part:
            return None, 0
        new = (edges_of(tree, part) & under) - edges_of(tree, neighbour)
        counts = traversals(tree, places(part), F, places(neighbour))
        paid = sum(2 * counts.get(e, 0) * tree.above[e] for e in under)
        return sum(tree.above[e] for e in new), paid

    table: Table = {}
    for left in subsets(here):
        x, left_paid = side(left, before)
        y, right_paid = side(here - left, after)
        if (x, y) not in table or left_paid + right_paid < table[x, y][0]:
            table[x, y] = left_paid + right_paid, left
    return table


def compare_with_every_split(table: Callable[..., Table]) -> str:
    """Whether the notebook's `table` has the right states and costs, on some seeded cases."""
    F = 6
    for seed in range(CASES):
        rng = random.Random(seed)
        tree = require_tree(Instance(random_tree(12, seed, reach=3), 0, []).metric)
        before, middle, after = (
            {Request(0, rng.randrange(1, 12)) for _ in range(size)} for size in (2, 6, 2)
        )
        ours = table(tree, tree.depot, before, middle, after, F)
        true = table_by_definition(tree, tree.depot, (before, middle, after), F)
        if _costs(ours) != _costs(true):
            return "On some random tree, trying every split gives another table than `table` does."
    return f"On {CASES} random trees, trying every split gives the same table at the depot."


def _costs(table: Table) -> dict[tuple[State, State], float]:
    return {states: cost for states, (cost, _) in table.items()}


def _state(n: State) -> str:
    return "none" if n is None else f"{n:g}"


def _cells(one: Table) -> list[str]:
    ((states, (cost, left)),) = one.items()
    names = " ".join(sorted(str(r.location) for r in left)) or "nobody"
    return [names, *map(_state, states), f"{cost:g}"]


def _each_row(table: Table) -> list[Table]:
    return [{states: entry} for states, entry in table.items()]


def _climbed(old: Table, new: Table) -> Row:
    pairs = zip(_cells(old), _cells(new), strict=True)
    return Row([was if was == now else f"{was} → {now}" for was, now in pairs])


def _plot_rows(ax: Axes, title: str, rows: list[Row]) -> None:
    ax.set(xlim=(0, 1), ylim=(max(len(rows), _ROWS) + 0.6, -0.6))
    ax.set_axis_off()
    ax.set_title(title, size=10)
    ax.axhline(0.5, color=INK, lw=1)
    for y, row in enumerate([Row(list(HEADINGS)), *rows]):
        colour = WAITING if row.dropped else INK
        weight = "bold" if row.chosen else "normal"
        for x, cell in zip(_COLUMNS, row.cells, strict=True):
            ax.text(x, y, cell, ha="center", va="center", c=colour, weight=weight, in_layout=False)
        if row.dropped:
            ax.axhline(y, color=WAITING, lw=0.7)


def _plot_step(tree: Tree, sets: Intervals, step: Step) -> Figure:
    before, middle, after = sets
    v = step.v
    figure, (left, right) = subplots(1, 2, (8, 2.9), width_ratios=[1, 1.7])
    sketch = Sketch(left, tree)
    paid = {e for e in edges_of(tree, middle) if tree.is_below(e, v)}
    sketch.edges(paid if step.climbs else paid - {v}, STREET, 14, zorder=0, capstyle="round")
    sketch.edges(edges_of(tree, before), LEFT, 3, aside=-0.5)
    sketch.edges(edges_of(tree, after), RIGHT, 3, aside=0.5)
    sketch.vertices(dict.fromkeys(places(middle), INK))
    sketch.on_edges()
    sketch.ring(v, PAPER)
    where = f"from {v} up to {tree.parent[v]}" if step.climbs else f"at {v}"
    _plot_rows(right, f"the table {where}", step.rows)
    return narrate(figure, step.text)


def plot_table(tree: Tree, v: Vertex, sets: Intervals, F: float) -> Figure:
    """The table of one vertex, beside the tree."""
    rows = [Row(_cells(one)) for one in _each_row(table_by_definition(tree, v, sets, F))]
    return _plot_step(tree, sets, Step(v, False, "", rows))


def step_through_tables(
    tree: Tree,
    sets: Intervals,
    table: Callable[[Vertex], Table],
    climb: Callable[[Vertex, Table], Table],
    join: Callable[[Table, Table], Table],
) -> Stepper:
    """A step for each table that the notebook's `table`, `climb` and `join` make.

    The middle one of the three `sets` must lie at leaves, one request at each.
    """
    before, middle, after = sets
    used = edges_of(tree, middle)

    def steps_at(v: Vertex) -> Iterator[Step]:
        children = [u for u in tree.order if u in used and tree.parent[u] == v]
        here = table(v)
        for u in children:
            yield from steps_at(u)
        if not children:
            text = f"The request at {v} goes left or right. Nothing lies below it, so its side's"
            yield Step(v, False, f"{text} state is 0.", [Row(_cells(t)) for t in _each_row(here)])
        elif len(children) > 1:
            tables = (_each_row(climb(u, table(u))) for u in children)
            found = [reduce(join, parts) for parts in product(*tables)]
            rows = [Row(_cells(t), dropped=t not in _each_row(here)) for t in found]
            text = f"Join at {v}: take a row from each branch, and add the states and the costs."
            if any(row.dropped for row in rows):
                text += " Of two rows with the same states, only the cheaper is kept."
            yield Step(v, False, text, rows)
        if v == tree.depot:
            least = min(cost for cost, _ in here.values())
            rows = [Row(_cells({k: e}), chosen=e[0] == least) for k, e in here.items()]
            text = f"At the depot every edge is paid for. The least cost is {least:g}."
            yield Step(v, False, text, rows)
            return
        rule = _RULES[v in edges_of(tree, before), v in edges_of(tree, after)]
        text = f"Climb the edge above {v}, of length {tree.above[v]:g}. {rule}"
        yield Step(v, True, text, [_climbed(t, climb(v, t)) for t in _each_row(here)])

    steps = list(steps_at(tree.depot))
    climbs = [n for n, step in enumerate(steps) if step.climbs]
    return Stepper(lambda n: _plot_step(tree, sets, steps[n]), len(steps), strip=climbs[-3:])
