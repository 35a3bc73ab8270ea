"""Split an even interval between its two neighbours: for one vehicle (§3) and for more (§4)."""

import warnings
from collections.abc import Iterable
from typing import NamedTuple

from ..core.checks import number, whole
from ..core.metrics import Tree, Vertex
from ..core.tolerance import leq
from .costs import charge, cost
from .subtrees import joints, span
from .table import solve

WIDTH = 64
"""A split is exact if no table needs more rows than this."""

MAX_WIDTH = 1024
"""Tables never grow past this, so that joining two takes about 200 MB at most."""


def nearest_side(
    tree: Tree, before: Iterable[Vertex], middle: Iterable[Vertex], after: Iterable[Vertex]
) -> set[Vertex]:
    """The locations of `middle` that go left, to `before`; the others go right, to `after`.

    Each joins the side whose subtree it meets first on its way home, the left one on a tie. This
    minimises mst(before + left) + mst(right + after).

    Parameters
    ----------
    tree : Tree
        The map, as `instance.metric`.
    before, middle, after : iterable of vertices
        The locations of R_(i-1), R_i and R_(i+1).

    Returns
    -------
    set of vertices

    Examples
    --------
    >>> import fdp
    >>> y = fdp.Instance([("o", "s", 1), ("s", "a", 1), ("s", "b", 2)], "o", []).metric
    >>> nearest_side(y, before=["a"], middle=["s", "b"], after=["b"])
    {'s'}
    """
    left = span(tree, before)
    stops = set(middle)
    joint = joints(tree, stops, left | span(tree, after))
    return {v for v in stops if joint[v] in left}


class Division(NamedTuple):
    """A split of R_i, and what is known of its cost.

    Attributes
    ----------
    left : set of vertices
        The locations that go left.
    cost : float
        cost(left | R_(i-1)) + cost(right | R_(i+1)).
    lower : float
        No split costs less.
    """

    left: set[Vertex]
    cost: float
    lower: float

    @property
    def rounded(self) -> bool:
        """Whether rounding may have hidden a cheaper split."""
        return self.lower < self.cost


def cheapest_split(
    tree: Tree,
    before: Iterable[Vertex],
    middle: Iterable[Vertex],
    after: Iterable[Vertex],
    F: float,
    width: int = WIDTH,
) -> Division:
    """The split of `middle` that minimises cost(left | before) + cost(right | after).

    It is exact if no table of the dynamic programme needs more than `width` rows. Otherwise lengths
    are rounded down to fit, and the width grows until the split's `charge` is at most the least
    cost of any split, which is all that the bound on waits needs. For m stops a width of O(m^2)
    always does, so the time is polynomial. If even `MAX_WIDTH` does not, a warning says so. A stop
    beyond F shows that F is too small for any bound to hold, and then the first answer stands.

    Parameters
    ----------
    tree : Tree
        The map, as `instance.metric`.
    before, middle, after : iterable of vertices
        The locations of R_(i-1), R_i and R_(i+1).
    F : float
        A bound on the optimum.
    width : int, default 64
        The most rows of a table at first, from 4 to 1,024.

    Returns
    -------
    Division

    Examples
    --------
    >>> import networkx as nx, fdp
    >>> y = fdp.Instance(nx.Graph(["os", "sa", "sb"]), "o", []).metric
    >>> cheapest_split(y, "s", "ab", "s", F=2)
    Division(left={'b'}, cost=4.0, lower=4.0)
    """
    F = number(F, "F", positive=True)
    width = whole(width, "width", least=4, most=MAX_WIDTH)
    before = set(before)
    middle = set(middle)
    after = set(after)
    while True:
        left, lower, rounded = solve(tree, before, middle, after, F, width)
        if not rounded:
            return Division(left, lower, lower)
        sides = (left, before), (middle - left, after)
        paid = sum(cost(tree, part, F, given) for part, given in sides)
        if leq(paid, lower):
            return Division(left, paid, paid)
        if leq(sum(charge(tree, part, F, given) for part, given in sides), lower):
            break
        if not leq(max(tree.depth[v] for v in middle), F):
            break
        if width == MAX_WIDTH:
            warnings.warn(
                f"the split of {len(middle):,} locations needs tables of over {MAX_WIDTH:,} rows; "
                "every request is still served, but the bound on waits is not proven for this run",
                RuntimeWarning,
                stacklevel=2,
            )
            break
        width = min(4 * width, MAX_WIDTH)
    return Division(left, paid, lower)
