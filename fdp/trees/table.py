"""The dynamic programme that splits an interval for several vehicles (the end of §4).

A table belongs to a vertex, and has a row for each useful way to split the stops below it: for each
side the new length strictly below the vertex, for each side whether it has any stop there, and the
least cost so far. A further F of length means one more traversal of every edge above, so that is
paid for at once and only the remainder is kept. All lengths are in units of F.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.metrics import Tree, Vertex
from ..core.tolerance import TOLERANCE, Floats, snap
from .costs import upwards
from .groups import in_pairs
from .subtrees import joints, span

# The columns of a table. The first two pairs have a column for the left side and one for the right.
NEW = slice(0, 2)
ANY = slice(2, 4)
COST = 4

_ONE_STOP = np.array([[0.0, 0, 1, 0, 0], [0, 0, 0, 1, 0]])
"""The table of one stop, which goes left or right."""
_FEW = 8
"""So few rows are quicker to carry than to prune."""
_BLOCK = 32
"""Pruning holds so many rows at once against all later ones."""
_EARLIER = np.triu(np.ones((_BLOCK, _BLOCK), dtype=bool), 1)

Indexes = NDArray[np.intp]


class Joined(NamedTuple):
    """Where the rows of a table came from: for each of two tables, its origin and its rows."""

    parts: tuple[tuple["Joined | Vertex", Indexes], ...]


class CostTable(NamedTuple):
    rows: Floats
    depth: float
    joint: Floats
    """For each side, the depth at which the way home meets that neighbour's subtree."""
    origin: Joined | Vertex
    rounded: bool = False


def solve(
    tree: Tree, before: set[Vertex], middle: set[Vertex], after: set[Vertex], F: float, width: int
) -> tuple[set[Vertex], float, bool]:
    """The stops that go left, their table's cost, and whether a table outgrew `width` rows.

    If one did, lengths were rounded down, and the cost is only a lower bound on the least.
    """
    sides = span(tree, before), span(tree, after)
    left = middle & sides[0]
    stops = middle - sides[0] - sides[1]  # the others ride for nothing
    meets = [joints(tree, stops, side) for side in sides]
    tables: dict[Vertex, list[CostTable]] = {}
    for v in upwards(tree, stops):
        below = tables.pop(v, [])
        depth = tree.depth[v] / F
        if v in stops:
            joint = np.array([tree.depth[meet[v]] / F for meet in meets])
            below.append(CostTable(_ONE_STOP, depth, joint, v))
        if len(below) > 1:
            climbed = [_climb(table, depth) for table in below]
            below = [in_pairs(climbed, partial(_join, width=width))]
        tables.setdefault(tree.parent[v], []).extend(below)
    total = 0.0
    rounded = False
    for table in tables.get(tree.depot, []):  # the depot's subtrees share no edge
        costs = _climb(table, 0.0).rows[:, COST]
        best = int(snap(costs).argmin())
        left.update(_going_left(table.origin, best))
        total = total + float(costs[best])
        rounded = rounded or table.rounded
    return left, total * F, rounded


def _floor(x: Floats) -> Floats:
    return np.floor(x + TOLERANCE * np.maximum(1.0, np.abs(x)))


def _ceil(x: Floats) -> Floats:
    return -_floor(-x)


def _sides_used(rows: Floats) -> NDArray[np.int8]:
    """For each row a set of two bits: 1 if the left side has a stop, 2 if the right has."""
    left, right = rows[:, ANY].T
    return (left + 2 * right).astype(np.int8)


def _is_subset(sides: NDArray[np.int8], others: NDArray[np.int8]) -> NDArray[np.bool_]:
    within: NDArray[np.bool_] = (sides & ~others) == 0
    return within


def _climb(table: CostTable, depth: float) -> CostTable:
    """The table higher up a stretch with no fork, on which each side has just two values of c."""
    if depth == table.depth:
        return table
    rows = table.rows.copy()
    meets = np.maximum(table.joint, depth)
    alone = rows[:, ANY] * (table.depth - meets)
    paid = alone * _ceil(table.depth + rows[:, NEW])
    rows[:, NEW] += alone
    paid += (meets - depth) * _floor(rows[:, NEW])
    rows[:, COST] += 2 * (paid[:, 0] + paid[:, 1])
    return CostTable(rows, depth, np.minimum(table.joint, depth), table.origin, table.rounded)


def _join(one: CostTable, other: CostTable, width: int) -> CostTable:
    """Two tables of the same vertex as one, of at most `width` rows."""
    rows = (one.rows[:, None] + other.rows).reshape(-1, 5)
    rows[:, ANY] = (rows[:, ANY] > 0) & (one.joint < one.depth)  # else the neighbour comes anyway
    whole = _floor(rows[:, NEW])
    rows[:, NEW] -= whole
    rows[:, COST] += 2 * one.depth * (whole[:, 0] + whole[:, 1])
    few = len(rows) <= min(_FEW, width)
    kept = np.arange(len(rows)) if few else _undominated(rows, one.depth, width)
    rows = rows[kept]
    rounded = len(kept) > width
    if rounded:
        rows, cheapest = _round_down(rows, width)
        kept = kept[cheapest]
    first, second = np.divmod(kept, len(other.rows))
    origin = Joined(((one.origin, first), (other.origin, second)))
    return CostTable(rows, one.depth, one.joint, origin, rounded or one.rounded or other.rounded)


def _undominated(rows: Floats, depth: float, width: int) -> Indexes:
    """The rows that no other is sure to match, cheapest first. A long table keeps others too.

    The longer of two remainders costs at most one more traversal of the edges above, 2 * depth.
    """
    top = float(rows[:, COST].max()) + 2 * depth or 1.0
    cost = snap(rows[:, COST], top)
    stake = round(2e9 * depth / top + 0.1)
    a, b = snap(rows[:, NEW], 1.0).T
    sides = _sides_used(rows)
    kept = np.lexsort((sides, a, b, cost))
    done = 0
    while done < min(len(kept), width + 1, 256):  # further rounds would cost more than they save
        block = min(_BLOCK, 2**22 // len(kept))
        i = kept[done : done + block, None]
        j = kept[done:]
        longer = (a[i] > a[j]).view(np.int8) + (b[i] > b[j])
        beats = (longer * np.int64(stake) <= cost[j] - cost[i]) & _is_subset(sides[i], sides[j])
        beats[:, :block] &= _EARLIER[: len(i), : len(i)]
        alive = ~beats.any(axis=0)
        kept = np.concatenate([kept[:done], j[alive]])
        done += int(alive[:block].sum())
    return kept


def _round_down(rows: Floats, width: int) -> tuple[Floats, Indexes]:
    """Lay a grid over the lengths. Each cell keeps its cheapest row, with the cell's least lengths.

    The grid is the finest, by halves, that leaves at most `width` rows: about 4 / sqrt(width) at
    worst. That is the most by which one join can lower a length.
    """
    lengths = snap(rows[:, NEW], 1.0)
    lengths -= lengths.min(axis=0)
    sides = _sides_used(rows).astype(np.int64)
    shift = (int(lengths.max()) // width).bit_length()
    while True:
        a, b = (lengths >> shift).T
        cell_keys = (a << 33) + (b << 2) + sides  # b is below 2^31, and the sides below 2^2
        _, first, cell = np.unique(cell_keys, return_index=True, return_inverse=True)
        if len(first) <= width:
            break
        shift += 1
    cheapest = rows[first]
    for side in range(2):
        np.minimum.at(cheapest[:, side], cell, rows[:, side])
    return cheapest, first


def _going_left(origin: Joined | Vertex, row: int) -> Iterator[Vertex]:
    """Trace a row back to the stops that it sends left."""
    stack = [(origin, row)]
    while stack:
        origin, row = stack.pop()
        if isinstance(origin, Joined):
            stack += [(part, rows[row]) for part, rows in origin.parts]
        elif row == 0:
            yield origin
