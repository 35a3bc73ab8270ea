"""An instance that remembers the table it came from, to give schedules back in its terms."""

from collections.abc import Sequence
from copy import copy
from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from ..core.model import Instance
from ..core.schedule import Schedule
from ..core.summary import html_summary
from .cells import FIRST_YEAR, NO_DATE, NO_YEAR
from .notes import Note, Options

if TYPE_CHECKING:
    import pandas as pd

DAWN = 300
"""The minute past midnight at which a working day begins, unless orders come near it."""


class Day(Instance):
    """An `Instance` in minutes, as the readers return it. Print it to see what was understood.

    Parameters
    ----------
    graph, depot, requests, vehicles, capacity, weight, placed
        As for `Instance`.
    """

    ids: Sequence[str] = ()
    """Each request's order id, or else its row in the table."""
    start: datetime | None = None
    """The moment of minute 0, unless the table has bare numbers for times."""
    first_minute: float | None = None
    """The minute past midnight at which a working day begins, if the layout says."""
    notes: Sequence[Note] = ()
    """How the table was read: what was understood, assumed, guessed and doubted."""
    understood: Sequence[str] = ()
    """The same as lines of text."""
    layout: Options = {}
    """The keywords that read the table in the same way with no guess."""
    actual: Sequence[float] = ()
    """Each request's recorded wait, or NaN, if the table says what happened."""
    record: str = ""
    """Which columns those waits come from, and so from which moment they count."""
    placements: Sequence[float] = ()
    """The minute when each request was placed, if the table says. With notice it is `placed`."""

    @property
    def guesses(self) -> list[Note]:
        """The notes on what was guessed."""
        return [note for note in self.notes if note.guess]

    def replace(self, **changes: Any) -> Instance:
        """A copy with these `changes`, as for `Instance`. Other requests lose the table's facts."""
        other = super().replace(**changes)
        if "requests" in changes:
            vars(other).update(ids=(), understood=(), notes=(), actual=(), placements=())
        return other

    def _moment(self, minute: float) -> datetime:
        start = cast(datetime, self.start)
        later = timedelta(seconds=round(60 * minute))
        zone = start.tzinfo
        return (start.astimezone(UTC) + later).astimezone(zone) if zone else start + later

    def clock(self, minute: float) -> str | float:
        """A `minute` as the table would have it: a date and time, a time, or the number."""
        if self.start is None:
            return round(minute, 3)
        time = self._moment(minute).isoformat(" ", "seconds")[11:]
        return time if self.start.date() == NO_DATE.date() else f"{self.date(minute)} {time}"

    def date(self, minute: float) -> str:
        """The date of a `minute`, or as much of it as the table has."""
        return _date_of(self._moment(minute))

    def working_days(self) -> dict[str, list[int]]:
        """The numbers of each day's requests, by date. A night belongs to the evening before."""
        releases = np.array([release for release, _ in self.requests])
        if self.start is None or not len(releases):
            return {self.date(0) if self.start else "": [*range(len(releases))]}
        undated = self.start.year == NO_DATE.year
        if self.first_minute is not None and not undated:
            days: dict[str, list[int]] = {}
            for n, release in enumerate(releases):
                moment = self._moment(release) - timedelta(minutes=self.first_minute)
                days.setdefault(_date_of(moment), []).append(n)
            return days
        if np.ptp(releases) < (1440 if undated else 720):
            return {self.date(releases.min()): [*range(len(releases))]}
        minutes = releases + 60 * self.start.hour + self.start.minute
        clocks = np.unique(minutes % 1440)
        silences = np.diff(clocks, append=clocks[0] + 1440)
        cut = float(DAWN)
        quiet = 0.0
        if (abs(clocks - DAWN) < 60).any():  # then in the middle of the longest silence
            quiet = silences.max() / 2
            cut = clocks[silences.argmax()] + quiet
        numbers = (minutes - cut) // 1440
        opening = releases - (minutes - cut) % 1440 + quiet
        groups = (np.flatnonzero(numbers == n) for n in np.unique(numbers))
        return {self.date(opening[group[0]]): group.tolist() for group in groups}

    def days(self) -> dict[str, "Day"]:
        """Each working day as an instance of its own, on the same graph and the same clock."""
        days = {}
        lists = "requests", "placed", "ids", "actual", "placements"
        for date, numbers in self.working_days().items():
            day = copy(self)
            day.understood = ()  # its notes stay, since a guess about the table bears on each day
            for name in filter(vars(self).get, lists):
                setattr(day, name, [getattr(self, name)[i] for i in numbers])
            days[date] = day
        return days

    def table(self, schedule: Schedule) -> "pd.DataFrame":
        """A row for each order of a `schedule`, with its id and clock times."""
        if schedule.instance.requests != self.requests:
            raise ValueError("this schedule is for other orders")
        rows = schedule.request_table()
        return rows[[]].assign(
            order=list(self.ids) or rows.index,
            vehicle=rows["vehicle"],
            trip=rows["trip"],
            ready=rows["release"].map(self.clock),
            leaves=rows["departure"].map(self.clock),
            delivered=rows["delivery"].map(self.clock),
            wait_minutes=rows["flow_time"].round(3),
        )

    def __repr__(self) -> str:
        return "\n  ".join([super().__repr__(), *self.understood])

    def _repr_html_(self) -> str:
        facts = self._facts()
        for note in self.notes:
            before = f"{facts[note.topic]}. " if note.topic in facts else ""
            facts[note.topic] = before + note.say()
        return html_summary("Orders, as understood", facts)


def _date_of(moment: datetime) -> str:
    if moment.year < NO_YEAR:
        return f"day {(moment.date() - NO_DATE.date()).days}"
    return f"{moment:%Y-%m-%d}" if moment.year >= FIRST_YEAR else f"{moment:%b %d}"
