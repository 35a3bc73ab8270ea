"""Lemma 4.5: break a bundle into groups, each of which one vehicle can serve in good time."""

from collections.abc import Callable
from typing import TypeVar

from ..core.batches import Stops
from ..core.checks import number
from ..core.metrics import Tree, Vertex
from ..core.tolerance import leq
from .costs import ROUNDED_SIZE, upwards

T = TypeVar("T")

Pile = tuple[float, list[int]]
"""Requests below a vertex that are in no group yet, after mst' of them: the length below it."""


def in_pairs(items: list[T], join: Callable[[T, T], T]) -> T:
    """Join what hangs from one vertex along a balanced binary tree of zero-length edges.

    >>> in_pairs(list("abcde"), lambda x, y: f"({x}{y})")
    '(((ab)(cd))e)'
    """
    while len(items) > 1:
        odd = items[-1:] if len(items) % 2 else []
        items = [*map(join, items[::2], items[1::2]), *odd]
    return items[0]


def groups(tree: Tree, stops: Stops, F: float, rounded: bool = False) -> list[Stops]:
    """Cut off a group at each lowest vertex of the binary tree with 3F or more below it.

    If no stop is farther than F, each group has an mst of at most 8F, and twice their sum is at
    most cost_3F(stops). For a `rounded` bundle the cut is at 3.5F, and may also be at the top of an
    edge. A group then has two piles of under 3.5F and one way home: 8F again, and cost_3.5F.

    Parameters
    ----------
    tree : Tree
        The map, as `instance.metric`.
    stops : dict
        The bundle: each request's location, by its id.
    F : float
        A bound on the optimum.
    rounded : bool, default False
        Whether the bundle stems from a rounded split.

    Returns
    -------
    list of dicts
        The groups, each in the form of `stops`.

    Examples
    --------
    >>> import networkx as nx, fdp
    >>> star = fdp.Instance(nx.star_graph(7), 0, []).metric
    >>> [sorted(group) for group in groups(star, {v: v for v in range(1, 8)}, F=1)]
    [[5, 6, 7], [1, 2, 3, 4]]
    """
    size = (ROUNDED_SIZE if rounded else 3) * number(F, "F", positive=True)
    found: list[list[int]] = []
    here: dict[Vertex, list[int]] = {}
    for r, v in stops.items():
        here.setdefault(v, []).append(r)

    def cut(pile: Pile) -> Pile:
        if not leq(size, pile[0]):
            return pile
        found.append(pile[1])
        return 0.0, []

    def join(one: Pile, other: Pile) -> Pile:
        return cut(_heap(one, other))

    piles: dict[Vertex, list[Pile]] = {}
    for v in (*upwards(tree, here), tree.depot):
        below = piles.pop(v, [])
        if len(below) > 2:
            half = len(below) // 2
            below = [in_pairs(below[:half], join), in_pairs(below[half:], join)]
        length, ids = cut(_heap((0.0, here.get(v, [])), *below))
        if ids and v == tree.depot:
            found.append(ids)
        elif ids:
            pile = length + tree.above[v], ids
            piles.setdefault(tree.parent[v], []).append(cut(pile) if rounded else pile)
    return [{r: stops[r] for r in sorted(ids)} for ids in found]


def _heap(first: Pile, *others: Pile) -> Pile:
    """The piles as one. The longer list takes in the shorter, so a long path takes linear time."""
    total, ids = first
    for length, more in others:
        if len(more) > len(ids):
            ids, more = more, ids
        ids += more
        total += length
    return total, ids
