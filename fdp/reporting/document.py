"""A report: how it is asked for, and the forms in which it comes."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from .. import offline
from ..comparison import Comparison, render
from ..comparison.attempts import OptimumSource, Policies, by_name
from ..comparison.fleets import FleetStudy, fleet_sizes, study_fleets
from ..comparison.lineup import line_up
from ..core.files import StrPath, write_file
from ..core.model import Instance
from ..readers.day import Day
from . import words

if TYPE_CHECKING:
    import pandas as pd

PAGES = [".html", ".htm"]


class Report:
    """What `report` returns. It prints as its answer, and a notebook shows its main table too.

    Parameters
    ----------
    study : FleetStudy
        The runs that it rests on.

    Attributes
    ----------
    answer : str
        The findings in two sentences.
    comparisons : dict
        For each size of the fleet, its `Comparison`, which has the schedules.

    Examples
    --------
    >>> import fdp
    >>> week = report(fdp.generators.y_family(10), promise=10, vehicles=[1, 2])
    >>> week.comparisons[2].pick("Fifo").schedule.max_flow_time
    2.0
    """

    def __init__(self, study: FleetStudy) -> None:
        self._study = study
        self.answer = " ".join(words.answer(study))
        self.comparisons: dict[int, Comparison] = study.comparisons

    def table(self) -> "pd.DataFrame":
        """The figures: a row for the record, and one for each fleet and policy or optimum.

        The columns are those of `Comparison.table`, with "vehicles" and, given a promise, "late
        orders" and "keeps promise". What is not known is missing.
        """
        return self._study.table()

    def html(self) -> str:
        """The page. It needs no other file, and runs no script."""
        return self._page

    @cached_property
    def _page(self) -> str:
        from .page import page_of  # it loads Matplotlib

        return page_of(self._study)

    def save(self, path: StrPath, *, overwrite: bool = False) -> None:
        """Write the page to `path`, whole or not at all. Only `overwrite` replaces a file."""
        if Path(path).suffix.lower() not in PAGES:
            raise ValueError(f"{path} must end in .html")
        write_file(path, self.html(), overwrite)

    def _display(self) -> render.Display:
        notes = words.answer(self._study)
        if isinstance(self._study.orders, Day) and self._study.orders.guesses:
            notes.append("This answer rests on a guess: print the orders to see which.")
        return render.Display(words.fleet_grids(self._study), notes)

    def __repr__(self) -> str:
        return render.as_text(self._display())

    def _repr_html_(self) -> str:
        return render.as_html(self._display())


def report(
    orders: Instance,
    promise: float | None = None,
    vehicles: int | Iterable[int] | None = None,
    *,
    policies: Policies | None = None,
    optimum: OptimumSource | None = offline.optimum,
    progress: bool = True,
) -> Report:
    """Hold a promise against what happened, against each policy and fleet, and against hindsight.

    Parameters
    ----------
    orders : Instance
        What a reader returns, or any instance in minutes.
    promise : float, optional
        An order is late if it waits longer than this. Without it, the longest waits are compared.
    vehicles : int or list of int, optional
        Up to 20 sizes of the fleet. By default, that of `orders`.
    policies : list or dict, optional
        As for `compare`. By default `Fifo`, `TakeAll` and, up to 2,000 orders, `Replan`.
    optimum : function, Optimum or None
        As for `compare_days`. By default all days and fleets share about a minute.
    progress : bool
        Whether a long run shows a progress bar.

    Returns
    -------
    Report
        Its `save` writes the page of `fdp compare --report`, and its `table` is a DataFrame.

    Raises
    ------
    ValueError
        If there are no orders, or the promise or a fleet is not a positive number.

    Examples
    --------
    >>> import fdp
    >>> forks = fdp.generators.y_family(10)
    >>> table = report(forks, 10, [1, 2], policies=[fdp.Fifo()], optimum=None).table()
    >>> table[["vehicles", "max wait", "keeps promise"]]
       vehicles  max wait  keeps promise
    0         1      22.0          False
    1         2       2.0           True
    """
    if not isinstance(orders, Instance):
        raise ValueError(f"report takes what read_orders returns, not {type(orders).__name__}")
    if not orders.requests:
        raise ValueError("there are no orders to report on")
    fleets = fleet_sizes(orders.vehicles if vehicles is None else vehicles)
    lineup = line_up(orders, fleets=len(fleets))
    if policies is not None:
        lineup = replace(lineup, policies=by_name(policies), left_out=[])
    if optimum is not offline.optimum:
        lineup = replace(lineup, optimum=optimum)
    return Report(study_fleets(orders, lineup, fleets, promise, progress=progress))
