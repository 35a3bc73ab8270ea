"""Small trees and short days, drawn large enough to read every name and length."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import FancyBboxPatch
from matplotlib.transforms import ScaledTranslation

from fdp.core.metrics import Tree, Vertex
from fdp.core.model import Request
from fdp.plots.layout import Positions, tree_layout
from fdp.plots.style import INK, LEFT, STREET, plain
from fdp.trees import span

Requests = Collection[Request]

Sets = Mapping[int, set[Request]]
"""R_i, R'_i or S_i, by i."""

NEW: dict[str, Any] = {"ls": (0, (2, 0.6)), "width": 3}
"""The style of the edges that a set adds to a subtree."""

_SHORTEST = 1 / 6
"""An edge that is shorter than this share of the tree's height has no room for its label."""

_LIFT = 0.06
"""In inches: by how much a subtree is moved aside where two are drawn on one tree."""


def label(request: Request) -> str:
    """A request as the notebooks write it.

    >>> label(Request(12.0, "x"))
    'x@12'
    """
    return f"{request.location}@{request.release:g}"


def labels(requests: Requests) -> str:
    return " ".join(map(label, sorted(requests))) or "nothing"


def places(requests: Requests) -> list[Vertex]:
    return [request.location for request in requests]


def edges_of(tree: Tree, requests: Requests) -> set[Vertex]:
    """The edges that join the requests to the depot, each named by its lower end."""
    return span(tree, places(requests)) - {tree.depot}


def levels(tree: Tree) -> Positions:
    """One row for each number of edges from the depot, so that even the shortest edges show."""
    return {v: (x, len(tree.path(tree.depot, v))) for v, (x, _) in tree_layout(tree).items()}


def _readable_layout(tree: Tree) -> Positions:
    """Each vertex at its depth, unless that leaves some edge too short to read."""
    shortest = min((tree.above[e] for e in tree.parent), default=0)
    if shortest < _SHORTEST * max(tree.depth.values()):
        return levels(tree)
    return tree_layout(tree)


def disc(
    ax: Axes, point: tuple[float, float], name: object, fill: str, square: bool = False
) -> None:
    """A name in a circle, in white if the fill is dark."""
    shape = "circle" if len(str(name)) < 3 else "round"
    if square:
        shape = "square"
    box = {"boxstyle": f"{shape},pad=0.2", "fc": fill, "ec": INK, "lw": 0.7}
    colour = "white" if fill in (INK, LEFT) else INK
    text = dict[str, Any](ha="center", va="center", size=9, family="monospace", zorder=6)
    ax.text(*point, plain(name), color=colour, bbox=box, in_layout=False, **text)


class Sketch:
    """A tree on some axes, hanging from its depot."""

    def __init__(self, ax: Axes, tree: Tree, at: Positions | None = None) -> None:
        self.ax = ax
        self.tree = tree
        self.at = at or _readable_layout(tree)
        self.edges(tree.parent, STREET, width=1.5, zorder=1)
        points = list(self.at.values())
        left, top = np.min(points, axis=0)
        right, bottom = np.max(points, axis=0)
        margin = 0.09 * (bottom - top)
        ax.set(xlim=(left - 0.5, right + 0.5), ylim=(bottom + 1.6 * margin, top - margin))
        ax.set_axis_off()

    def edges(
        self, some: Iterable[Vertex], colour: str, width: float = 4, aside: float = 0, **style: Any
    ) -> None:
        """Draw edges, each named by its lower end; `aside` moves them left or right."""
        chosen = set(some)
        lines = [[self.at[v], self.at[u]] for v, u in self.tree.parent.items() if v in chosen]
        moved = ScaledTranslation(aside * _LIFT, 0, self.ax.figure.dpi_scale_trans)
        style = dict[str, Any](zorder=2, transform=self.ax.transData + moved) | style
        self.ax.add_collection(LineCollection(lines, colors=colour, lw=width, **style), False)

    def vertices(self, fills: Mapping[Vertex, str], others: bool = True) -> None:
        """Name the vertices that have a fill, and in white the `others`."""
        for v, point in self.at.items():
            if v == self.tree.depot:
                disc(self.ax, point, v, INK, square=True)
            elif v in fills or others:
                disc(self.ax, point, v, fills.get(v, "white"))

    def on_edges(self, texts: Mapping[Vertex, str] | None = None, **style: Any) -> None:
        """Write on the middle of some edges; by default, the lengths of all."""
        if texts is None:
            texts = {v: f"{self.tree.above[v]:g}" for v in self.tree.parent}
        box = {"boxstyle": "round,pad=0.2", "fc": "white", "ec": "none"}
        across = dict[str, Any](ha="center", va="center", size=8, bbox=box, zorder=5) | style
        beside = across | {"ha": "left", "bbox": None}
        for v, text in texts.items():
            parent = self.tree.parent[v]
            x, y = np.add(self.at[v], self.at[parent]) / 2
            is_stem = parent == self.tree.depot and self.at[v][0] == self.at[parent][0]
            offset, looks = ((9, 0), beside) if is_stem else ((0, 0), across)
            self.ax.annotate(
                text, (x, y), offset, textcoords="offset points", in_layout=False, **looks
            )

    def ring(self, v: Vertex, colour: str) -> None:
        self.ax.plot(*self.at[v], "o", ms=23, mfc="none", mec=colour, mew=2.5, zorder=7)

    def note(self, v: Vertex, text: str, **style: Any) -> None:
        """Write under a leaf, or beside another vertex on the side away from its parent."""
        side = -1 if self.at[v][0] < self.at[self.tree.parent.get(v, v)][0] else 1
        place: dict[str, Any] = {"xytext": (0, -10), "ha": "center", "va": "top"}
        if v in self.tree.parent.values():
            place = {"xytext": (13 * side, 3), "ha": "left" if side > 0 else "right"}
        style = dict[str, Any](size=9, zorder=7, in_layout=False, va="center") | place | style
        self.ax.annotate(text, self.at[v], textcoords="offset points", **style)


def time_axis(ax: Axes, F: float, end: float, rows: Mapping[float, str]) -> None:
    """Time from left to right with a line at each multiple of F, and named rows from the top."""
    marks = range(int(end / F) + 1)
    ax.set_xticks([i * F for i in marks], [{0: "0", 1: "F"}.get(i, f"{i}F") for i in marks])
    ax.set_yticks(list(rows), list(rows.values()), size=9)
    ax.tick_params(left=False)
    ax.set(xlim=(0, end), ylim=(max(rows) + 0.9, -0.9), xlabel=f"time (F = {F:g})", axisbelow=True)
    ax.grid(axis="x", color=STREET)


def plot_set(ax: Axes, y: float, name: str, requests: Requests, fill: str, pad: float) -> None:
    """Requests at their release times on a band, which is named at its left end."""
    first = min(requests).release - pad
    last = max(requests).release + pad
    ax.add_patch(
        FancyBboxPatch((first, y - 0.3), last - first, 0.6, "round,pad=0.02", fc=fill, ec="none")
    )
    ax.text(first - pad / 4, y, name, ha="right", va="center", in_layout=False)
    for release, location in requests:
        disc(ax, (release, y), location, "white")
