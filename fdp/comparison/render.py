"""Tables and notes, as text for a terminal and as HTML for a notebook."""

import math
from html import escape
from typing import TYPE_CHECKING, NamedTuple

from ..core.tolerance import ceil, floor
from .attempts import FIGURES, Bounds

if TYPE_CHECKING:
    import pandas as pd

    from .runs import Comparison

Grid = list[list[str]]
"""The cells of a table. The first row and the first column are its headings."""


class Display(NamedTuple):
    grids: list[Grid]
    notes: list[str]


def comparison(result: "Comparison") -> Display:
    """A line for each of several days, the summary, and what is to be said of its rows."""
    table = result.table()
    grids = [_days(result.by_day())] if result.days else []
    if table["max wait"].notna().any():
        grids.append(_summary(result, table))
    return Display(grids, _notes(result, table))


def _days(days: "pd.DataFrame") -> Grid:
    grid = [["max wait by day", *map(str, days.columns)]]
    for date, orders, *waits in days.itertuples():
        grid.append([date, f"{orders:,}", *map(_figure, waits)])
    return [*grid, ["mean", *map(_figure, days.mean())]]


def _summary(result: "Comparison", table: "pd.DataFrame") -> Grid:
    directed = "driven legally" in table
    head = ["policy", *FIGURES]
    if result.best:
        head.append("ratio to bound" if directed else "ratio to optimum")
    if directed:
        head.append("driven legally")
    grid = [head]
    for row in table.dropna(subset="max wait").to_dict("records"):
        cells = [str(row["policy"]), *(_figure(row[column]) for column in FIGURES)]
        if row["kind"] == "optimum":  # its other figures are an accident of the search
            cells[2:] = ["-"] * len(cells[2:])
        if result.best:
            cells.append(ratio(row["ratio"], row["ratio at most"], result.best.proven))
        if directed:
            cells.append(_figure(row["driven legally"]))
        grid.append(cells)
    return grid


def _notes(result: "Comparison", table: "pd.DataFrame") -> list[str]:
    notes = []
    directed = "driven legally" in table
    if result.best:
        notes.append(f"The optimum, with hindsight, is {_known(result.best, directed)}.")
    if directed:
        notes.append("Driven legally: the max wait when the same trips obey the directions.")
    for row in table.itertuples():
        if row.kind == "record":
            assumed = "The other rows assume the fleet and the speed given."
            notes.append(f"What happened: {row.note}. {assumed}")
        if row.notice:
            notes.append(f"{row.policy} knows each exact ready time once the order is placed.")
        if row.kind == "policy" and row.note:
            notes.append(f"{row.policy} {row.note}.")
    return notes


def _known(best: Bounds, directed: bool) -> str:
    low = floor(100 * best.lower) / 100
    high = ceil(100 * best.upper) / 100
    if directed:
        return f"at least {low:.2f}: a lower bound, as it ignores directions"
    if best.proven:
        return f"{best.upper:.2f} (proven)"
    return f"between {low:.2f} and {high:.2f} (not proven)"


def ratio(low: float, high: float, proven: bool) -> str:
    """A ratio to the optimum. Where that is not proven, it is a range, rounded outwards."""
    if math.isinf(low):
        return "-"
    if proven:
        return f"{low:.2f}"
    low = floor(100 * low) / 100
    if math.isinf(high):
        return f"at least {low:.2f}"
    return f"{low:.2f} to {ceil(100 * high) / 100:.2f}"


def _figure(value: float) -> str:
    if math.isnan(value):
        return "-"
    return "no way" if math.isinf(value) else f"{value:.2f}"


def as_text(display: Display) -> str:
    tables = "\n\n".join(map(_text_table, display.grids))
    return "\n".join([tables, *display.notes]).lstrip("\n")


def _text_table(grid: Grid) -> str:
    first, *widths = (max(map(len, column)) for column in zip(*grid, strict=True))
    lines = []
    for name, *cells in grid:
        lines.append("  ".join([name.ljust(first), *map(str.rjust, cells, widths)]))
    return "\n".join(lines)


def as_html(display: Display) -> str:
    """Whatever the cells and notes hold stays text."""
    tables = "".join(map(_html_table, display.grids))
    notes = "".join(f"<p>{escape(note)}</p>" for note in display.notes)
    return f"<div class='tex2jax_ignore mathjax_ignore'>{tables}{notes}</div>"


def _html_table(grid: Grid) -> str:
    def row(cells: list[str], tag: str = "td") -> str:
        rest = "".join(f"<{tag} style='text-align:right'>{escape(c)}</{tag}>" for c in cells[1:])
        return f"<tr><th style='text-align:left'>{escape(cells[0])}</th>{rest}</tr>"

    body = "".join(map(row, grid[1:]))
    return f"<table><thead>{row(grid[0], 'th')}</thead><tbody>{body}</tbody></table>"
