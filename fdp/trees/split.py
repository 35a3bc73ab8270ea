"""Split an even interval between its two neighbours, for one vehicle (§3)."""

from collections.abc import Iterable

from ..metrics import Tree, Vertex
from .subtrees import joints, span


def nearest_side(
    tree: Tree, before: Iterable[Vertex], middle: Iterable[Vertex], after: Iterable[Vertex]
) -> set[Vertex]:
    """The locations of `middle` that go left, to `before`; the others go right, to `after`.

    Each joins the side whose subtree it meets first on its way home, the left one on a tie. This
    minimises mst(before + left) + mst(right + after).
    """
    left, stops = span(tree, before), set(middle)
    joint = joints(tree, stops, left | span(tree, after))
    return {v for v in stops if joint[v] in left}
