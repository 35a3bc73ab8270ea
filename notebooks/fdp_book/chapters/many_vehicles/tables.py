"""The dynamic programme of §4, as its tables fill from the leaves."""

from collections.abc import Callable, Iterator
from functools import reduce
from itertools import product
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.metrics import Tree, Vertex
from fdp.core.model import Request
from fdp.plots.style import INK, LEFT, PAPER, RIGHT, STREET, WAITING, subplots

from ...shared.sketches import Requests, Sketch, edges_of, places
from ...shared.stepper import Stepper, narrate

State = float | None
Table = dict[tuple[State, State], tuple[float, set[Request]]]
"""For the two sides' states, the least cost so far and the requests that it sends left."""

HEADINGS = "sent left", "left state", "right state", "cost so far"
_COLUMNS = 0.1, 0.34, 0.58, 0.85
_ROWS = 8


class Row(NamedTuple):
    cells: list[str]
    dropped: bool = False
    chosen: bool = False


class Step(NamedTuple):
    v: Vertex
    climbs: bool
    text: str
    rows: list[Row]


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


def step_through_tables(
    tree: Tree,
    sets: tuple[Requests, Requests, Requests],
    table: Callable[[Vertex], Table],
    climb: Callable[[Vertex, Table], Table],
    join: Callable[[Table, Table], Table],
) -> Stepper:
    """A step for each table that the notebook's `table`, `climb` and `join` make.

    The middle one of the three `sets` must lie at leaves, one request at each.
    """
    before, middle, after = sets
    used, shared = edges_of(tree, middle), edges_of(tree, before) | edges_of(tree, after)

    def steps_at(v: Vertex) -> Iterator[Step]:
        children, here = [u for u in tree.order if u in used and tree.parent[u] == v], table(v)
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
            text = f"At the depot every edge is paid for. The cheapest rows cost {least:g}."
            yield Step(v, False, text, rows)
            return
        rule = (
            "The neighbours use it, so a side pays only for each full F of its state."
            if v in shared
            else "No neighbour uses it, so a side that comes here pays, and its state grows."
        )
        text = f"Climb the edge above {v}, of length {tree.above[v]:g}. {rule}"
        yield Step(v, True, text, [_climbed(t, climb(v, t)) for t in _each_row(here)])

    steps = list(steps_at(tree.depot))

    def draw(step: int) -> Figure:
        v, climbs, text, rows = steps[step]
        figure, (left, right) = subplots(1, 2, (8, 3.9), width_ratios=[1, 1.7])
        sketch = Sketch(left, tree)
        done = [e for e in used if tree.is_below(e, v) and (climbs or e != v)]
        sketch.edges(done, STREET, 14, zorder=0, capstyle="round")
        sketch.edges(edges_of(tree, before), LEFT, 3, aside=-0.5)
        sketch.edges(edges_of(tree, after), RIGHT, 3, aside=0.5)
        sketch.vertices(dict.fromkeys(places(middle), INK))
        sketch.on_edges()
        left.plot(*sketch.at[v], "o", ms=24, mfc="none", mec=PAPER, mew=2.5, zorder=7)
        where = f"from {v} up to {tree.parent[v]}" if climbs else f"at {v}"
        _plot_rows(right, f"the table {where}", rows)
        return narrate(figure, text)

    drops = (n for n, step in enumerate(steps) if any(row.dropped for row in step.rows))
    return Stepper(draw, len(steps), start=next(drops, 0))
