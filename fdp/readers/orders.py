"""A restaurant's own table of orders as an instance: load, suggest, select, parse and build."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, cast

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from ..core.checks import number
from ..core.metrics import Vertex, point_graph
from ..core.summary import count
from ..core.tolerance import Floats
from . import records, streets, times
from .day import Day
from .kitchens import one_kitchen
from .languages import translated
from .layout import KM_IN, Layout
from .load import File, Source, load_table
from .matrix import read_matrix
from .notes import TOPICS, Blank, Note, ReadingError, joined, naming, some
from .places import Points, read_points
from .streets import read_streets
from .suggest import suggest
from .table import Objects, Rows, Table

if TYPE_CHECKING:
    import pandas as pd

SAMPLE = Path(__file__).with_name("sample_orders.csv")
"""A made-up day, from `generators.town`, of a restaurant at `SAMPLE_DEPOT`."""
SAMPLE_WEEK = Path(__file__).with_name("sample_week.csv")
"""A made-up week there, with placement and delivery times: 3 couriers of capacity 4 drove it."""
SAMPLE_DEPOT = (52.52, 13.405)


def read_orders(
    path: Source,
    depot: Sequence[float] | Vertex = None,
    vehicles: int = 1,
    capacity: int | None = None,
    speed_kmh: float = 20,
    *,
    handover: float = 0,
    streets: nx.Graph | File | None = None,
    weight: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    restaurant: str | None = None,
    max_km: float = 100,
    date_order: str | None = None,
    timezone: str | None = None,
    time_unit: str | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    notice: bool = False,
    skip_bad_rows: bool = False,
    matrix: "Source | None" = None,
    matrix_unit: str | None = None,
    strict: bool = False,
    kitchen_radius: float | None = None,
    day_starts: str | None = None,
    delivered_as: str | None = None,
    language: str | None = None,
) -> Day:
    """Orders from a CSV, TSV or xlsx file or a DataFrame, as an instance in minutes.

    Each row needs a time and a place. A column's role is given in `columns`, or found by a usual
    name, or guessed. Print the result to see what was understood: each guess has a line that
    begins with "check:". `day.layout` has the keywords that give the same day with no guess.

    Parameters
    ----------
    path : str, path, open file or DataFrame
        The table, with a row for each order or for each of its items.
    depot : pair of numbers, or vertex, optional
        The restaurant in the table's terms: (lat, lon), (x, y), a vertex of `streets` or a name in
        `matrix`. Where rows have places of pickup, it picks that kitchen's rows, and it may be
        left out if there is only one.
    vehicles : int
        The number of couriers.
    capacity : int, optional
        The most orders on one trip. By default there is no limit.
    speed_kmh : float
        The driving speed, wherever distances are turned into times.
    handover : float
        Minutes at the door for each order. The wait ends halfway through them.
    streets : graph, or GraphML file, optional
        A map to drive on, in place of straight lines.
    weight : str, optional
        Which of the map's numbers to drive by: "length" (metres; the default), "travel_time"
        (seconds) or any other (minutes).
    columns : mapping, optional
        A heading for some roles, or None for a role that no column plays. The roles are time,
        date, zone, lat, lon, x, y, vertex, id, restaurant, placed, delivered, date_of, pickup_lat
        and pickup_lon. For two coordinates in one cell, give both roles that heading.
    restaurant : str, optional
        Whose rows to take, if the table names several restaurants.
    max_km : float
        A customer farther from the depot is taken for a mistake.
    date_order : {"dmy", "mdy"}, optional
        Whether 03/04/2025 has the day or the month first.
    timezone : str, optional
        The zone of times that state none, and of the times given back, as in "Europe/Helsinki".
    time_unit : {"ms", "seconds", "minutes", "hours", "days", "clock"}, optional
        What bare numbers count. With "clock", 1830 and 18.30 are 18:30.
    unit : {"km", "m", "mi", "degrees"}, optional
        The unit of x and y.
    decimal : {".", ","}, optional
        The decimal mark, where 1,234 is unclear.
    encoding : str, optional
        For text that is not UTF-8, UTF-16, UTF-32 or Windows-1252.
    sheet : str, optional
        The workbook's sheet.
    notice : bool
        Whether policies know of each order from when it was placed.
    skip_bad_rows : bool
        Whether to go on without the rows whose time or place cannot be used, and say so.
    matrix : str, path, open file or DataFrame, optional
        Driving times or distances, with a row for each origin and a column for each destination.
    matrix_unit : {"minutes", "seconds", "hours", "km", "m", "mi"}, optional
        What the matrix counts, unless its corner says so.
    strict : bool
        Whether to refuse the table rather than guess.
    kitchen_radius : float, optional
        Pickups within so many metres are at one kitchen. It is 10, or by a guess 250.
    day_starts : str, optional
        When a working day begins, as in "05:00". Earlier times belong to the night before.
    delivered_as : {"time", "duration", "seconds", "minutes", "hours"}, optional
        What the column of deliveries holds: times, durations such as 00:25:00, or numbers.
    language : str, optional
        The language of the names of months and weekdays, as in "de".

    Returns
    -------
    Day
        The requests, sorted by time. Minute 0 is the first order, unless times are bare numbers.

    Raises
    ------
    ValueError
        If an option or the file is no good. Where keywords can settle the matter, it is a
        `ReadingError`, which asks for all of them at once and has them as its `options`.

    Examples
    --------
    >>> day = read_orders(SAMPLE, SAMPLE_DEPOT, vehicles=3, capacity=4, handover=4)
    >>> len(day.requests), day.ids[0], day.clock(0)
    (60, 'A001', '2025-03-14 11:12:00')
    >>> read_orders(SAMPLE, SAMPLE_DEPOT, strict=True, **day.layout).ids == day.ids
    True
    """
    if kitchen_radius is not None:
        kitchen_radius = number(kitchen_radius, "kitchen_radius")
    given = Layout(
        columns or {},
        depot=depot,
        restaurant=restaurant,
        kitchen_radius=kitchen_radius,
        max_km=number(max_km, "max_km", positive=True),
        skip_bad_rows=skip_bad_rows,
        date_order=date_order,
        timezone=timezone,
        time_unit=time_unit,
        day_starts=day_starts,
        language=language,
        delivered_as=delivered_as,
        unit=unit,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
        weight=weight,
        matrix_unit=matrix_unit,
    )
    speed_kmh = number(speed_kmh, "speed_kmh", positive=True)
    handover = number(handover, "handover")
    for name, value in ("strict", strict), ("notice", notice), ("skip_bad_rows", skip_bad_rows):
        if value not in (True, False, None):
            raise ValueError(f"{name} must be True or False, not {value!r}")
    roads = _roads(streets, matrix, given)
    table = load_table(path, given.is_header, encoding, sheet)

    def attempt(given: Layout) -> Day:
        layout, notes, questions = suggest(table, given, roads)
        if strict:
            questions += [note for note in notes if note.guess]
        if notice and not questions and not layout.columns["placed"]:
            advice = {"use": naming(placed=Blank("NAME"))}
            questions.append(Note("check", "notice needs the time of ordering", advice))
        if questions:
            raise ReadingError(table.source, *questions)
        rows = Rows(table, layout.columns)
        day = _read(rows, layout, roads, speed_kmh, handover)
        day.layout = layout.but({"date_order": layout.date_order or rows.date_order}).keywords()
        notes = [*table.notes, _columns_used(table, layout), *notes, *rows.notes]
        day.notes = sorted(notes, key=lambda note: (TOPICS.index(note.topic), not note.guess))
        day.understood = [*map(str, day.notes)]
        return day

    day = _ask_at_once(attempt, given)
    placed = day.placements if notice else None
    return cast(Day, day.replace(vehicles=vehicles, capacity=capacity, placed=placed))


def _roads(
    streets: nx.Graph | File | None, matrix: "Source | None", given: Layout
) -> nx.Graph | None:
    if streets is not None and matrix is not None:
        raise ValueError("give either streets or a matrix, not both")
    if streets is not None:
        return read_streets(streets)
    if given.weight:
        raise ValueError("weight names a number on a map's edges, so it needs streets")
    return None if matrix is None else read_matrix(matrix, given.decimal)


def _ask_at_once(attempt: Callable[[Layout], Day], given: Layout) -> Day:
    """Read the table. If that takes answers, try the likeliest ones to find what else it takes."""
    asked: list[Note] = []
    layout = given
    while True:
        try:
            day = attempt(layout)
        except ReadingError as error:
            source = error.source
            fresh = [note for note in error.notes if note not in asked]
        else:
            if not asked:
                return day
            break
        asked += fresh
        answers = [note.options for note in fresh if note.is_complete]
        if not answers:
            break
        layout = layout.but(joined(*answers))
    refusal = ReadingError(source, *asked)
    if "columns" in refusal.options:  # which would replace the user's own
        refusal.options = joined({"columns": given.columns}, refusal.options)
    raise refusal


def _read(
    rows: Rows, layout: Layout, roads: nx.Graph | None, speed_kmh: float, handover: float
) -> Day:
    """Select one kitchen's rows, parse them, and build the day. Nothing is guessed here."""
    layout = one_kitchen(rows, layout)
    for role in rows.keys() & {"time", "date", "placed", "delivered", "date_of"}:
        rows[role] = translated(rows[role], layout.language)

    moments = times.read_times(rows, layout)
    places: Objects | Floats
    if roads is not None and "vertex" in rows:
        home, stops = streets.named_vertices(rows, layout.depot, roads)
        places = rows["vertex"].texts[:, None]
    else:
        points = read_points(rows, layout)
        places = points.xy[1:]
        if roads is not None:
            home, stops = streets.nearest_vertices(rows, points, roads)
    _report_bad_rows(rows, layout)

    good = np.flatnonzero(rows.ok)
    rows.keep(good)
    minutes, start = times.count_minutes(moments[good], rows["time"], layout)
    # By time, then by place and id, and so never by the order of the rows.
    order = np.lexsort((records.ids_of(rows), *places[good].T[::-1], minutes))
    order = order[records.merge_items(rows, minutes, places[good], layout)[order]]
    rows.keep(order)
    minutes = minutes[order]
    chosen = good[order]

    if roads is None:
        day = _on_straight_lines(minutes, points, chosen, speed_kmh, handover)
        driving = f"straight lines at {speed_kmh:g} km/h"
    else:
        weight, scale, driving = streets.weight_of(rows, roads, layout, speed_kmh)
        requests = [*zip(minutes.tolist(), stops[chosen], strict=True)]
        day = streets.on_streets(roads, home, requests, weight, scale, handover)
    rows.note("driving", f"{driving}, {handover:g} minutes for a hand-over")
    day.ids = records.ids_of(rows).tolist()
    day.start = start
    if layout.day_starts:
        day.first_minute = layout.first_minute
    day.placements = records.read_placements(rows, minutes, layout)
    day.actual, day.record = records.read_record(rows, layout)
    _describe(rows, day, minutes)
    return day


def _report_bad_rows(rows: Rows, layout: Layout) -> None:
    good = int(rows.ok.sum())
    bad = count(rows.bad, "bad row")
    if rows.bad and not layout.skip_bad_rows:
        advice = rows.remedies
        if good >= rows.bad:  # or else the fault is likelier to be in how the table is read
            skip = f"mend the table, or go on with the other {good:,} by"
            advice = {skip: {"skip_bad_rows": True}, **advice}
        raise rows.error(f"{bad}: {rows.named_faults()}", advice)
    if rows.bad:
        rows.note("check", f"{bad} left out, and {good:,} kept: {rows.named_faults()}")


def _on_straight_lines(
    minutes: Floats, points: Points, chosen: NDArray[np.intp], speed_kmh: float, handover: float
) -> Day:
    """The vertex "depot", and a vertex for each order that is elsewhere, numbered by time."""
    home = tuple(points.xy[0].tolist())
    homes = [*map(tuple, points.xy[1:][chosen].tolist())]
    stops: list[Vertex] = ["depot" if place == home else n for n, place in enumerate(homes)]
    places = {"depot": home} | dict(zip(stops, homes, strict=True))
    speed = speed_kmh / 60 / KM_IN.get(points.unit, 1)
    geographic = points.unit == "degrees"
    graph = point_graph(places, "depot", speed=speed, handover=handover, geographic=geographic)
    return Day(graph, "depot", zip(minutes.tolist(), stops, strict=True))


def _columns_used(table: Table, layout: Layout) -> Note:
    used = ", ".join(f"{role} = {name!r}" for role, name in layout.columns.items() if name)
    spare = [column.name for column in table.columns if column.name not in layout.columns.values()]
    return Note("columns", f"{used}; not used: {some(spare)}" if spare else used)


def _describe(rows: Rows, day: Day, minutes: Floats) -> None:
    """Note the day's span, and what is odd about it."""
    rows.note("times", f"from {day.clock(minutes[0])} to {day.clock(minutes[-1])}")
    if len(minutes) > 1 and minutes[0] == minutes[-1]:
        rows.note("check", f"all orders have the same time in {rows['time']}")
    for i in np.flatnonzero(np.diff(minutes) > 30 * 1440):
        if i in (0, len(minutes) - 2):  # one order that is far from all others may have a typo
            between = " and ".join(rows.numbers[i : i + 2])
            rows.note("check", f"over 30 days pass with no order between rows {between}")
    at_home = sum(location == day.depot for _, location in day.requests)
    if at_home:
        rows.note("check", f"{count(at_home, 'order')} at the depot, with no wait")
    _doubt_quick_deliveries(rows, day)
    if day.directed:
        text = f"the direction matters between {day.directed.graph['differing']} pairs of places"
        rows.note(
            "driving", f"{text}. The shorter way counts, so the optimum is only a lower bound"
        )


def _doubt_quick_deliveries(rows: Rows, day: Day) -> None:
    """No order waits less than its drive, so such a record is of something else, or of haste."""
    waits = np.array(day.actual)
    known = np.flatnonzero(~np.isnan(waits))
    if not len(known):
        return
    drives = [day.metric.depth[day.requests[i].location] for i in known]
    if (waits[known] < drives).mean() > 0.5:
        text = f"most waits by {rows['delivered'].shown()} are shorter than the drive alone"
        advice = {
            "if they are not whole waits, use": naming(delivered=None),
            "if couriers are faster, use": {"speed_kmh": Blank("KMH")},
        }
        rows.note("check", text, advice)


class Preview(NamedTuple):
    """A first look at a table.

    Attributes
    ----------
    rows : DataFrame
        Its first rows.
    headings : list of str
        Its columns' names.
    columns : dict
        For each role, the heading that is suggested, or None.
    notes : list of Note
        The open questions, and then the guesses and doubts.
    """

    rows: "pd.DataFrame"
    headings: list[str]
    columns: dict[str, str | None]
    notes: list[Note]


def preview(
    source: Source, depot: Sequence[float] | Vertex = None, rows: int = 5, **layout: object
) -> Preview:
    """A table's first rows and the suggested roles, even if `read_orders` would refuse it.

    Parameters
    ----------
    source : str, path, open file or DataFrame
        The table.
    depot : pair of numbers, optional
        The restaurant, which helps to find coordinates with unusual names.
    rows : int
        How many rows to show.
    **layout
        Any of the keywords that a day's `layout` can have.

    Returns
    -------
    Preview

    Examples
    --------
    >>> preview(SAMPLE).columns["time"]
    'ready_time'
    """
    import pandas as pd

    given = Layout({}, depot).but(layout)
    table = load_table(source, given.is_header, given.encoding, given.sheet)
    suggested, notes, questions = suggest(table, given, None)
    head = {column.name: column.cells[:rows] for column in table.columns}
    frame = pd.DataFrame(head, index=table.numbers[:rows])
    return Preview(frame, [*head], dict(suggested.columns), questions + notes)
