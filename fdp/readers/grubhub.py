"""A restaurant's day from the Meal Delivery Routing Problem data of Grubhub and Georgia Tech."""

import math
from itertools import combinations
from pathlib import Path

import networkx as nx

from ..model import Instance


def _table(path: Path) -> list[dict[str, str]]:
    header, *rows = (line.split("\t") for line in path.read_text().splitlines())
    return [dict(zip(header, row, strict=True)) for row in rows]


def read_grubhub(
    folder: str | Path,
    restaurant: str,
    vehicles: int = 1,
    capacity: int | None = None,
    *,
    rounded: bool = True,
) -> Instance:
    """A restaurant day, in minutes."""
    folder = Path(folder)
    (parameters,) = _table(folder / "instance_parameters.txt")
    pace, handover = (
        float(parameters[n]) for n in ("meters_per_minute", "dropoff service minutes")
    )
    (home,) = (row for row in _table(folder / "restaurants.txt") if row["restaurant"] == restaurant)
    orders = [row for row in _table(folder / "orders.txt") if row["restaurant"] == restaurant]
    places = {restaurant: (float(home["x"]), float(home["y"]))}
    places |= {row["order"]: (float(row["x"]), float(row["y"])) for row in orders}
    graph = nx.Graph()
    graph.add_nodes_from((v, {"x": x, "y": y}) for v, (x, y) in places.items())
    for u, v in combinations(places, 2):
        driving = math.dist(places[u], places[v]) / pace
        service = handover / 2 if u == restaurant else handover
        graph.add_edge(u, v, weight=(math.ceil(driving) if rounded else driving) + service)
    requests = [(float(row["ready_time"]), row["order"]) for row in orders]
    return Instance(graph, restaurant, requests, vehicles=vehicles, capacity=capacity)
