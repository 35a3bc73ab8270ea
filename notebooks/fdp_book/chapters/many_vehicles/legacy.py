"""What only the released editions of notebook 3 use."""

from collections.abc import Collection

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.metrics import Vertex
from fdp.core.model import Instance
from fdp.plots.layout import layout
from fdp.plots.maps import dots, plot_map
from fdp.plots.style import INK, PAPER, canvas
from fdp.trees import cost, traversals
from fdp.trees.bundles import require_tree

from ...shared.feedback import Feedback, check
from ...shared.split_exercises import Rule, compare_splits
from .groups import draw_edges
from .queue import plot_queue

__all__ = ["check_fleet_split", "plot_queue", "plot_traversals"]

SPLIT_F = 5
"""The F of the cases on which a split is tried."""


@check
def check_fleet_split(mine: Rule, rival: Rule) -> Feedback:
    """Does `mine` beat `rival` on cost_F(left | before) + cost_F(right | after)?"""
    hint = "Start from the rival's split, and see whether moving one request lowers the cost."
    return compare_splits(lambda *case: mine(*case, SPLIT_F), rival, SPLIT_F, hint)


def plot_traversals(
    instance: Instance, locations: Collection[Vertex], F: float, ax: Axes | None = None
) -> Figure:
    """c(X, e) as each edge's width, and as a number where it is above 1."""
    figure, ax = canvas(ax)
    tree = require_tree(instance.metric)
    (at, _) = layout(instance)
    plot_map(instance, ax, labels=False, customers=False)
    counts = traversals(tree, locations, F)
    unit = min(2, 14 / max([1, *counts.values()]))
    draw_edges(ax, instance, at, {e: unit * n for e, n in counts.items()}, PAPER)
    dots(ax, [at[v] for v in locations], color=INK, s=18)
    box = {"boxstyle": "circle,pad=0.15", "fc": "white", "ec": PAPER}
    for e, n in counts.items():
        if n > 1:
            (x, y) = at[e]
            (up_x, up_y) = at[tree.parent[e]]
            ax.text((x + up_x) / 2, (y + up_y) / 2, str(n), ha="center", va="center", bbox=box)
    ax.set_title(f"a traversal for every {F:g} below: cost {cost(tree, locations, F):g}", size=10)
    return figure
