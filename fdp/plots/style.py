"""The one palette, and figures that show themselves without pyplot.

The colours are from the colour-blind-safe sets of Okabe and Ito, and of Paul Tol.
"""

from collections.abc import Callable, Iterable
from functools import cached_property, partial
from io import BytesIO
from typing import Any, cast

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend

INK = "#222222"
"""The depot, customers, text, and (dashed) every proven bound."""
STREET = "#CCCCCC"
"""Edges, grids and other background."""
WAITING = "#999999"
"""A request that is still at the depot."""
LATE = "#D55E00"
"""The longest wait, and whatever goes wrong."""
OPTIMUM = "#009E73"
"""The optimum, and any other schedule made with hindsight."""
PAPER = "#0072B2"
"""The paper's algorithms."""
OURS = "#8C510A"
"""Our algorithms with a guarantee, which go beyond the paper."""
ACTUAL = "#555555"
"""What really happened, by a table's own record."""
LEFT = "#332288"
RIGHT = "#DDAA33"
"""The two sides of a split or of a choice."""

POLICIES = {
    "Guarded": "#882255",
    "Fifo": "#E69F00",
    "TakeAll": "#CC79A7",
    "Replan": "#56B4E9",
    "TreeBundles": PAPER,
    "TourBatches": PAPER,
    "MergedBundles": OURS,
    "SlidingBundles": OURS,
    "TourRelay": OURS,
    "what happened": ACTUAL,
    "optimum": OPTIMUM,
    "best found": OPTIMUM,
    "witness": OPTIMUM,
    "offline schedule": OPTIMUM,
}

SERIES = ("#AA4499", "#999933", "#225555", "#CC6677", "#33BBEE", "#663333")
"""Vehicles, by number. A trip has its vehicle's colour."""

SETS = ("#BBCCEE", "#FFCCCC", "#CCDDAA", "#EEEEBB", "#CCEEFF", "#E5CCEE")
"""Pale fills, always with a label, behind sets of requests: bundles, groups, a tour's pieces."""

NARROW = 4.5
"""A figure of fewer inches, such as one column of a journal, is laid out more tightly."""
SMALL = 8
"""The size of its letters, in points."""


def series(n: int) -> str:
    return SERIES[n % len(SERIES)]


def tint(n: int) -> str:
    return SETS[n % len(SETS)]


def policy_colour(name: str) -> str:
    """The colour of the policy that `name` begins with; ink for one of your own."""
    found = (c for policy, c in POLICIES.items() if name.lower().startswith(policy.lower()))
    return next(found, INK)


def markers(name: str, n: int, size: float) -> dict[str, Any]:
    """The style of the nth policy in a picture. Those of your own differ in their markers alone."""
    colour = policy_colour(name)
    fill = "white" if n and colour == INK else colour
    return {"color": colour, "marker": "os^vDP"[n % 6], "mfc": fill, "ms": size}


def plain(text: object) -> str:
    """Text that Matplotlib prints as it is, not as maths."""
    return str(text).replace("$", r"\$")


def png(figure: Figure) -> bytes:
    buffer = BytesIO()
    figure.savefig(buffer, format="png", metadata={"Software": None})
    return buffer.getvalue()


class Picture(Figure):
    """A figure that shows itself in a notebook, and rearranges itself when it is made narrow."""

    @cached_property
    def _if_narrow(self) -> dict[tuple[Axes, str], Callable[[], object]]:
        return {}

    def set_size_inches(self, w: Any, h: float | None = None, forward: bool = True) -> None:
        super().set_size_inches(w, h, forward)
        if self.get_figwidth() < NARROW:
            for key in list(self._if_narrow):
                self._if_narrow.pop(key)()

    def __getstate__(self) -> dict[str, Any]:
        return cast(dict[str, Any], super().__getstate__()) | {"_if_narrow": {}}

    def _repr_png_(self) -> bytes:
        return png(self)


def if_narrow(ax: Axes, part: str, rearrange: Callable[[], object]) -> None:
    """Rearrange a part of the axes now if their figure is narrow, or else once it is made so."""
    figure = cast(Figure, ax.get_figure(root=True))
    if figure.get_figwidth() < NARROW:
        rearrange()
    elif isinstance(figure, Picture):
        figure._if_narrow[ax, part] = rearrange


def restyle(artists: Iterable[Artist], **style: object) -> None:
    for artist in artists:
        artist.set(**style)


def subplots(
    rows: int = 1, columns: int = 1, size: tuple[float, float] = (8, 3.6), **options: Any
) -> tuple[Figure, Any]:
    """Like pyplot's, in the project's style.

    Parameters
    ----------
    rows, columns : int
        The grid of axes.
    size : (float, float)
        Width and height in inches. Below a width of 4.5, letters are smaller and legends on top.
    **options
        Passed to Matplotlib's `Figure.subplots`.

    Returns
    -------
    figure, axes
        One axes, or an array of them.

    Examples
    --------
    >>> figure, ax = subplots(size=(3.3, 2.4))
    >>> float(figure.get_figwidth())
    3.3
    """
    figure = Picture(figsize=size, dpi=100, layout="constrained")
    axes = figure.subplots(rows, columns, **options)
    for ax in figure.axes:
        ax.spines[["top", "right"]].set_visible(False)
        ax.set_prop_cycle(color=SERIES)
        _prepare_for_print(ax)
    return figure, axes


def canvas(ax: Axes | None, size: tuple[float, float] = (8, 3.6)) -> tuple[Figure, Axes]:
    """`ax` with its figure, or new ones."""
    if ax is None:
        return subplots(size=size)
    _prepare_for_print(ax)
    return cast(Figure, ax.figure), ax


def _prepare_for_print(ax: Axes) -> None:
    # Publishers refuse Type 3 fonts. Matplotlib has only a global setting, read while it saves.
    matplotlib.rcParams.update({"pdf.fonttype": 42, "ps.fonttype": 42})
    if_narrow(ax, "letters", partial(_small_letters, ax))


def _small_letters(ax: Axes) -> None:
    for axis in ax.xaxis, ax.yaxis:
        size = min(SMALL, float(axis.label.get_fontsize()))
        axis.label.set_fontsize(size)
        axis.get_offset_text().set_fontsize(size)
        axis.set_tick_params(labelsize=size)


def legend(ax: Axes, *args: Any, **options: Any) -> None:
    """A legend where it hides nothing: beside the axes, or in a narrow figure above them."""
    beside = {"loc": "upper left", "bbox_to_anchor": (1.01, 1), "frameon": False, "fontsize": 9}
    drawn = _legend(ax, args, beside | options)

    def move_above() -> None:
        if ax.get_legend() is not drawn:  # the user has removed or replaced it
            return
        above = {"loc": "lower right", "bbox_to_anchor": (1, 1), "fontsize": SMALL - 1}
        tight = {"borderaxespad": 0.1, "borderpad": 0.2, "columnspacing": 1, "handletextpad": 0.4}
        for columns in 3, 2, 1:
            moved = _legend(ax, args, beside | options | above | tight | {"ncols": columns})
            if moved.get_window_extent().width <= 0.9 * ax.figure.bbox.width:
                return

    if_narrow(ax, "legend", move_above)


def _legend(ax: Axes, args: tuple[Any, ...], options: dict[str, Any]) -> Legend:
    drawn = ax.legend(*args, **options)
    for line in drawn.get_lines():
        line.set_linewidth(max(line.get_linewidth(), 1.5))  # hairlines show no colour
    return drawn
