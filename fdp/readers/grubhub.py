"""A restaurant's day from the Meal Delivery Routing Problem data of Grubhub and Georgia Tech."""

import math
from itertools import combinations
from pathlib import Path

import networkx as nx

from ..core.checks import number, whole
from ..core.metrics.edges import watch_weights
from ..core.tolerance import ceil
from .cells import read_numbers
from .day import Day
from .kitchens import busiest, is_named
from .load import load_table
from .notes import Blank, Note, ReadingError
from .suggest.forms import decimal_mark
from .table import Rows, heading_key

MAX_ORDERS = 1_000
"""For one restaurant. Rounded driving times are stored for every pair of orders."""


def read_grubhub(
    folder: str | Path,
    restaurant: str,
    vehicles: int = 1,
    capacity: int | None = None,
    *,
    rounded: bool = True,
    notice: bool = False,
) -> Day:
    r"""One restaurant's orders, in minutes, from a folder of github.com/grubhub/mdrplib.

    The restaurant is the depot, and each order is a vertex of its own, released at its
    `ready_time`. Driving takes the straight distance over `meters_per_minute`, rounded up as in
    the data set's evaluator unless `rounded` is False. Half of `dropoff service minutes` is spent
    before the hand-over and half after it. Couriers' shifts and the pickup time are left out.

    Parameters
    ----------
    folder : str or path
        One of the data set's `public_instances`.
    restaurant : str
        Whose orders to take, as in "r1".
    vehicles : int
        The number of couriers.
    capacity : int, optional
        The most orders on one trip. By default there is no limit.
    rounded : bool
        Whether driving times are rounded up to whole minutes.
    notice : bool
        Whether policies know of each order from its `placement_time`.

    Returns
    -------
    Day

    Raises
    ------
    ValueError
        If a file is missing or has a bad row, or if there is no such restaurant.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> files = {
    ...     "instance_parameters": "meters_per_minute,dropoff service minutes\n320,4",
    ...     "restaurants": "restaurant,x,y\nr1,0,0",
    ...     "orders": "order,x,y,restaurant,ready_time\no1,640,0,r1,30",
    ... }
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     for name, text in files.items():
    ...         _ = pathlib.Path(folder, f"{name}.txt").write_text(text, encoding="utf-8")
    ...     read_grubhub(folder, "r1").metric.depth["o1"]
    4.0
    """
    if not (isinstance(folder, str | Path) and Path(folder).expanduser().is_dir()):
        raise ValueError(f"{folder} is not a folder, such as mdrplib's 0o100t100s1p100")
    times = ["ready_time", "placement_time"] if notice else ["ready_time"]
    orders = _rows(folder, "orders", "restaurant", "order", "x", "y", *times)
    homes = _rows(folder, "restaurants", "restaurant", "x", "y")
    pace, handover = _parameters(folder)
    orders.reject(orders["restaurant"].texts == "", "", orders["restaurant"])
    if not is_named(homes["restaurant"], restaurant).any():
        asked = "choose a restaurant" if restaurant is None else f"no restaurant {restaurant!r}"
        cause = f"{asked} here; the busiest are {busiest(orders['restaurant'])}"
        raise ReadingError(
            str(folder), Note("check", cause, {"use": {"restaurant": Blank("NAME")}})
        )
    places: dict[str, tuple[float, float]] = {}
    for rows, role in (homes, "restaurant"), (orders, "order"):
        rows.keep(is_named(rows["restaurant"], restaurant))
        whole(len(rows.ok), "the number of orders", least=0, most=MAX_ORDERS)
        for i, (name, x, y) in enumerate(
            zip(rows[role].texts, *_numbers(rows, "x", "y"), strict=True)
        ):
            if not name or name in places:
                raise rows.error(rows.fault(i, "a name that is taken already", rows[role]))
            places[name] = x, y
    depot = homes["restaurant"].texts[0]
    graph = nx.Graph()
    graph.add_nodes_from((v, {"x": x, "y": y}) for v, (x, y) in places.items())
    for u, v in combinations(places, 2):
        driving = math.dist(places[u], places[v]) / pace
        service = handover / 2 if u == depot else handover
        graph.add_edge(u, v, weight=(ceil(driving) if rounded else driving) + service)
    watch_weights(graph)

    minutes = _numbers(orders, *times)
    orders.reject([m < 0 for m in minutes[0]], "which is negative", orders["ready_time"])
    orders.refuse_faults()
    ids = orders["order"].texts.tolist()
    requests = zip(minutes[0], ids, strict=True)
    placed = [*map(min, *minutes)] if notice else None
    day = Day(graph, depot, requests, vehicles=vehicles, capacity=capacity, placed=placed)
    day.ids = ids
    speed = f"{pace:g} m a minute, rounded up" if rounded else f"{pace:g} m a minute"
    day.notes = [
        Note("file", f"the orders of restaurant {depot!r}, each from its 'ready_time' in minutes"),
        Note("driving", f"straight lines at {speed}, {handover:g} minutes for a hand-over"),
    ]
    day.understood = [*map(str, day.notes)]
    return day


def _rows(folder: str | Path, file: str, *names: str) -> Rows:
    keys = {heading_key(name) for name in names}
    table = load_table(Path(folder, f"{file}.txt"), lambda row: keys <= {*map(heading_key, row)})
    return Rows(table, {name: name for name in names})


def _numbers(rows: Rows, *names: str) -> list[list[float]]:
    columns = [rows[name] for name in names]
    decimal = decimal_mark(rows, columns, metres="x" in names)
    values = [read_numbers(column.cells, decimal).tolist() for column in columns]
    for column, numbers in zip(columns, values, strict=True):
        rows.reject([*map(math.isnan, numbers)], "which is not a number", column)
    rows.refuse_faults()
    return values


def _parameters(folder: str | Path) -> tuple[float, float]:
    names = "meters_per_minute", "dropoff service minutes"
    rows = _rows(folder, "instance_parameters", *names)
    if len(rows.ok) != 1:
        raise rows.error(f"there must be one row of values, not {len(rows.ok)}")
    (pace,), (handover,) = _numbers(rows, *names)
    return number(pace, names[0], positive=True), number(handover, names[1])
