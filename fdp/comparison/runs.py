"""Policies side by side on one instance, each validated and set against the optimum."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from ..core.files import StrPath
from ..core.model import Instance
from ..core.policy import Policy
from ..core.progress import progress_bar
from ..core.schedule import Schedule
from ..core.tolerance import Floats, leq
from ..offline import Optimum
from ..readers.day import Day
from . import render
from .attempts import (
    FIGURES,
    RATIOS,
    Bounds,
    OptimumSource,
    Policies,
    Row,
    attempt,
    bounds_of,
    by_name,
    ratios,
)
from .directions import legal_waits
from .saving import save_schedule

if TYPE_CHECKING:
    import pandas as pd

ACTUAL = "what happened"

Kind = Literal["record", "optimum", "policy"]
Days = dict[str, tuple[list[int], Optimum | Bounds | None]]


@dataclass(frozen=True, eq=False)
class Outcome:
    """Each request's wait: as recorded (NaN where it is not), with hindsight, or under a policy."""

    name: str
    kind: Kind
    waits: Floats
    schedule: Schedule | None = None
    notice: bool = False
    note: str = ""
    legal_waits: Floats | None = None
    """Where directions matter, the waits when the schedule's trips obey them."""

    def figures(self) -> dict[str, float]:
        """The columns `FIGURES`. A record does not tell the driving time."""
        if self.schedule:
            return self.schedule.summary()
        return {
            "max wait": float(np.nanmax(self.waits)),
            "95th percentile": float(np.nanpercentile(self.waits, 95)),
            "mean wait": float(np.nanmean(self.waits)),
        }


@dataclass(repr=False)
class Comparison:
    """The result of `compare` or `compare_days`. It prints as a table.

    Parameters
    ----------
    rows : list of Row
        How each policy did.
    best : Bounds, optional
        The optimum at speed 1.
    instance : Instance, optional
        What was run. If it records what happened, that comes first in every table.
    days : dict, optional
        For each of several dates, the numbers of its requests, and its optimum alone or None.

    Examples
    --------
    >>> import fdp
    >>> result = compare(fdp.generators.y_family(10), [fdp.Fifo()], optimum=fdp.optimum)
    >>> result.table()[["policy", "max wait", "ratio"]]
        policy  max wait  ratio
    0  optimum       8.0   1.00
    1     Fifo      22.0   2.75
    """

    rows: list[Row]
    best: Bounds | None = None
    instance: Instance | None = None
    days: Days = field(default_factory=dict)

    def outcomes(self) -> list[Outcome]:
        """The waits of the record, the optimum and every policy that applies.

        Returns
        -------
        list of Outcome
            Each has a `name`, a `kind`, `notice`, `waits` and, but for the record, a `schedule`.
        """
        found = []
        if isinstance(self.instance, Day) and np.isfinite(self.instance.actual).any():
            waits = np.array(self.instance.actual, dtype=float)
            found.append(Outcome(ACTUAL, "record", waits, note=self.instance.record))
        if self.best:
            name = "optimum" if self.best.proven else "best found"
            note = "proven" if self.best.proven else "not proven"
            found.append(self._outcome("optimum", Row(name, self.best.schedule, note)))
        found += [self._outcome("policy", row) for row in self.rows if row.schedule]
        return found

    def _outcome(self, kind: Kind, row: Row) -> Outcome:
        assert row.schedule
        return Outcome(
            row.name,
            kind,
            waits=np.array(row.schedule.flow_times or [0.0]),
            schedule=row.schedule,
            notice=kind == "policy" and row.notice,
            note=row.note,
            legal_waits=self._drive(row.schedule) if self._drive else None,
        )

    @cached_property
    def _drive(self) -> Callable[[Schedule], Floats] | None:
        return legal_waits(self.instance) if self.instance else None

    def schedules(self) -> dict[str, Schedule]:
        """Every schedule by name.

        Returns
        -------
        dict
            The optimum's comes first, as "optimum" or, where that is not proven, "best found".
        """
        return {one.name: one.schedule for one in self.outcomes() if one.schedule}

    def waits(self) -> dict[str, Floats]:
        """Each request's wait, as recorded and in every schedule.

        Returns
        -------
        dict
            For each name, an array in the order of the requests. A missing record is NaN.
        """
        return {one.name: one.waits for one in self.outcomes()}

    def table(self) -> "pd.DataFrame":
        """The figures, with the columns of `sweep`.

        Returns
        -------
        pandas.DataFrame
            A row for the record, the optimum and each policy, told apart by the column "kind".
            A policy that does not apply has NaN for its figures. Where directions matter, "driven
            legally" is the longest wait when the same trips obey them.
        """
        import pandas as pd

        records = [self._record(outcome) for outcome in self.outcomes()]
        for row in self.rows:
            if not row.schedule:
                labels = {"policy": row.name, "kind": "policy", "notice": False}
                records.append(labels | {"note": row.note})
        columns = ["policy", "kind", "notice", *FIGURES]
        if self.best:
            columns += ["lower bound", *RATIOS]
        if self._drive:
            columns.append("driven legally")
        return pd.DataFrame(records, columns=[*columns, "note"])

    def _record(self, outcome: Outcome) -> dict[str, object]:
        figures = outcome.figures()
        if self.best:
            figures |= ratios(figures["max wait"], self.best.lower, self.best.upper)
            if outcome.kind == "optimum":
                figures["lower bound"] = self.best.lower
        if outcome.legal_waits is not None:
            figures["driven legally"] = float(outcome.legal_waits.max())
        labels = {"policy": outcome.name, "kind": outcome.kind, "notice": outcome.notice}
        return {**labels, **figures, "note": outcome.note}

    def daily_waits(self) -> list[tuple[Outcome, list[float]]]:
        """Each outcome with its longest wait on each day.

        Returns
        -------
        list of (Outcome, list of float)
            The optimum is that of each day alone, and is left out if the days were not solved.
        """
        days = self._days().values()
        found = []
        for outcome in self.outcomes():
            if outcome.kind != "optimum":
                waits = [np.fmax.reduce(outcome.waits[own]) if own else 0.0 for own, _ in days]
                found.append((outcome, waits))
            elif all(best for _, best in days):
                found.append((outcome, [best.upper for _, best in days if best]))
        return found

    def _days(self) -> Days:
        if self.days or not self.instance:
            return self.days
        numbers = working_days(self.instance)
        best = self.best if len(numbers) == 1 else None
        return {date: (own, best) for date, own in numbers.items()}

    def by_day(self) -> "pd.DataFrame":
        """Each day's number of orders and longest waits.

        Returns
        -------
        pandas.DataFrame
            A row for each day. If some day's optimum is not proven, its column is called "best
            found", and "lower bound" is added.
        """
        import pandas as pd

        days = self._days()
        optima = [best for _, best in days.values() if best]
        proven = all(best.proven for best in optima)
        table = pd.DataFrame({"orders": [len(own) for own, _ in days.values()]}, index=list(days))
        for outcome, waits in self.daily_waits():
            name = outcome.name
            if outcome.kind == "optimum":
                name = "optimum" if proven else "best found"
            table.insert(len(table.columns), name, waits, allow_duplicates=True)
        if not proven:
            table["lower bound"] = [best.lower for best in optima]
        return table.rename_axis("day")

    def ratio(self, schedule: Schedule) -> str:
        """A schedule's longest wait over the optimum, as the table prints it.

        Parameters
        ----------
        schedule : Schedule
            A schedule for the same instance.

        Returns
        -------
        str
            A number, or a range that is rounded outwards where the optimum is not proven.
        """
        if not self.best:
            return "-"
        low, high = ratios(schedule.max_flow_time, self.best.lower, self.best.upper).values()
        return render.ratio(low, high, self.best.proven)

    def pick(self, policy: str | None = None) -> Outcome:
        """The outcome of one policy, or of the optimum.

        Parameters
        ----------
        policy : str, optional
            A name from the table, or "optimum". By default, whichever has the least longest wait.

        Returns
        -------
        Outcome
            It has a `name` and a `schedule`.

        Raises
        ------
        ValueError
            If there is no such schedule.
        """
        driven = [one for one in self.outcomes() if one.schedule]
        if policy is None and driven:
            return min(driven, key=lambda one: round(one.waits.max(), 6))
        for one in driven:
            if policy == one.name or policy == one.kind == "optimum":
                return one
        for row in self.rows:
            if policy in (row.name, None):
                raise ValueError(f"there is no schedule: {row.name} {row.note}")
        names = ", ".join(repr(one.name) for one in driven) or "none"
        raise ValueError(f"there is no schedule of {policy!r}. The schedules are: {names}")

    def save(self, path: StrPath, policy: str | None = None, *, overwrite: bool = False) -> None:
        """Write a schedule for a spreadsheet, a row for each order. It appears whole or not at all.

        Parameters
        ----------
        path : str or path
            A name that ends in .csv or .xlsx.
        policy : str, optional
            Whose schedule, as for `pick`.
        overwrite : bool
            Whether to replace a file that exists.

        Raises
        ------
        ValueError
            If there is no such schedule, or the file exists or is of another kind.
        OSError
            If writing fails.
        """
        outcome = self.pick(policy)
        assert outcome.schedule
        save_schedule(outcome.schedule, outcome.name, path, overwrite)

    def __repr__(self) -> str:
        return render.as_text(render.comparison(self))

    def _repr_html_(self) -> str:
        return render.as_html(render.comparison(self))


def working_days(instance: Instance) -> dict[str, list[int]]:
    """The numbers of each day's requests, by date. Without dates, all are of one day."""
    days = instance.working_days() if isinstance(instance, Day) else {}
    if len(days) > 1:
        return days
    return {next(iter(days), "") or "day 1": list(range(len(instance.requests)))}


def compare(
    instance: Instance,
    policies: Policies,
    best: OptimumSource | None = None,
    speed: float = 1,
    *,
    optimum: OptimumSource | None = None,
    progress: bool = False,
) -> Comparison:
    """Run and validate each policy on one instance, and set it against the optimum.

    If the instance gives advance notice, every policy runs without it and with it. Where the waits
    differ, the second run gets a row of its own, "with notice".

    Parameters
    ----------
    instance : Instance
        The requests, the map and the fleet.
    policies : list or dict
        The policies; a dict gives them names of your own. One that has a method
        `guarantee(instance, speed)` gets the answer as its note.
    best : optional
        Another name for `optimum`.
    speed : float
        The speed of the policies. The optimum keeps speed 1.
    optimum : function or Optimum, optional
        `fdp.optimum`, a `functools.partial` of it, or its result for this instance.
    progress : bool
        Whether a long run shows a progress bar.

    Returns
    -------
    Comparison
        It prints as a table, and its `table()` is a DataFrame.

    Raises
    ------
    ValueError
        If the optimum is that of another instance, or a policy answers illegally.

    Examples
    --------
    >>> import fdp
    >>> print(compare(fdp.generators.y_family(10), [fdp.Fifo()]))
    policy  max wait  95th percentile  mean wait  driving time
    Fifo       22.00            20.10      11.90         80.00
    """
    if not isinstance(instance, Instance):
        raise ValueError(f"compare takes an Instance first, not {type(instance).__name__}")
    if best is not None and optimum is not None:
        raise ValueError("best is another name for optimum: give one of the two")
    named = by_name(policies)
    source = optimum or best
    known = bounds_of(instance, source) if source else None
    rows = []
    for name, policy in progress_bar(None, "policies", progress, iterable=named.items()):
        rows += _without_and_with_notice(instance, name, policy, speed, progress)
    for _, schedule, _ in rows:  # a policy may beat what the solver found in its time
        if known and schedule and speed == 1 and not leq(known.upper, schedule.max_flow_time):
            wait = schedule.max_flow_time
            known = Bounds(known.lower, wait, leq(wait, known.lower), schedule)
    return Comparison(rows, known, instance)


def _without_and_with_notice(
    instance: Instance, name: str, policy: Policy, speed: float, progress: bool
) -> list[Row]:
    if not instance.placed:
        return [attempt(instance, name, policy, speed, progress)]
    without = attempt(instance.replace(placed=None), name, policy, speed, progress)
    told = attempt(instance, f"{name} with notice", policy, speed, progress)
    first, second = (row.schedule and row.schedule.flow_times for row in (without, told))
    return [without] if first == second else [without, told]
