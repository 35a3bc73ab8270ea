"""A street map or a matrix of driving times or distances, and the orders' places on it."""

import io
from collections.abc import Sequence
from itertools import islice

import networkx as nx
import numpy as np
from scipy.spatial import KDTree

from ..core.metrics import Vertex
from ..core.metrics.edges import edge_lengths, one_way, watch_weights
from ..core.tolerance import Floats
from .cells import read_numbers
from .day import Day
from .doors import Doors
from .layout import KM_IN, MINUTES_IN, Layout
from .load import File, read_file
from .notes import Blank, some
from .places import Points
from .table import SAMPLED, Objects, Rows

MAX_SNAP_KM = 1.0
MAP_DEGREES = 20
"""A map whose coordinates span more than this is not in degrees."""
MOST_STRETCH = 2.5
"""A projected map with more units than this to a metre of street is not in metres."""
WEIGHT_UNITS = {"length": "m", "travel_time": "seconds"}
"""What OSMnx's numbers count. Any others are minutes."""


def read_streets(streets: nx.Graph | File) -> nx.Graph:
    """A graph as it is, or a GraphML file's, with GraphML's default values filled in."""
    if not isinstance(streets, nx.Graph):
        name, data = read_file(streets)
        try:
            streets = nx.read_graphml(io.BytesIO(data.encode() if isinstance(data, str) else data))
        except (SyntaxError, nx.NetworkXError, LookupError, ValueError, TypeError) as error:
            raise ValueError(f"{name} is no readable GraphML file ({error})") from None
    if streets.graph.get("node_default") or streets.graph.get("edge_default"):
        streets = streets.copy()
        for kind, items in ("node_default", streets.nodes), ("edge_default", streets.edges):
            for attributes in items.values():
                attributes.update(streets.graph.get(kind, {}) | attributes)
    return streets


def _positions(graph: nx.Graph, vertices: Objects | nx.Graph) -> Floats:
    cells = [str(graph.nodes[v].get(axis)) for v in vertices for axis in "xy"]
    return read_numbers(cells).reshape(-1, 2)


def unit_of_map(graph: nx.Graph | None) -> str | None:
    """OSMnx keeps degrees, or metres once a map has been projected: the numbers tell which."""
    if not (graph and graph.graph.get("crs")):
        return None
    xy = _positions(graph, graph)
    projected = (abs(xy) > (360, 90)).any() or np.ptp(xy, axis=0).max() > MAP_DEGREES
    return "m" if projected else "degrees"


def _units_to_a_metre(graph: nx.Graph) -> float:
    """The straight line in x and y over a street's `length`, typically; or 1 if none has one."""
    edges = np.array([*islice(graph.edges(data="length"), SAMPLED)], dtype=object).reshape(-1, 3)
    lines = np.hypot(*(_positions(graph, edges[:, 0]) - _positions(graph, edges[:, 1])).T)
    metres = read_numbers(map(str, edges[:, 2]))
    known = (metres > 0) & (lines > 0)
    return float(np.median(lines[known] / metres[known])) if known.any() else 1.0


def nearest_vertices(rows: Rows, points: Points, graph: nx.Graph) -> tuple[Vertex, Objects]:
    """For the depot and for each row, the nearest vertex of the map's largest part."""
    unit = unit_of_map(graph)
    if unit and (unit == "degrees") != (points.unit == "degrees"):
        raise rows.error(f"the map is in {unit}, but the orders are in {points.unit}: convert one")
    parts = nx.connected_components(graph.to_undirected(as_view=True))
    part: set[Vertex] = max(parts, key=len, default=set())
    vertices = np.fromiter((v for v in graph if v in part), dtype=object)
    xy = _positions(graph, vertices)
    if not part or np.isnan(xy).any():
        raise rows.error("to snap orders to a map, each of its vertices needs an x and a y")
    away, nearest = KDTree(Points(xy, points.unit).in_km()).query(points.in_km())
    assumed = ""
    if unit == "m":
        stretch = _units_to_a_metre(graph)
        if stretch > MOST_STRETCH:
            away /= stretch
            text = f"by its streets' lengths, the map has {stretch:.2f} units to a metre"
            rows.note("check", f"{text}, as for feet; the orders' x and y are taken to be in those")
        else:
            assumed = ", taking the map's x and y for metres"
    off = "is off the map: {:,.1f} km from any crossing"
    if away[0] > MAX_SNAP_KM:
        raise rows.error(f"the depot {off.format(away[0])}")
    rows.reject(away[1:] > MAX_SNAP_KM, lambda i: f"the customer {off.format(away[i + 1])}")
    furthest = away[away <= MAX_SNAP_KM].max()
    rows.note("places", f"moved to a crossing, by up to {1000 * furthest:.0f} m{assumed}")
    return vertices[nearest[0]], vertices[nearest[1:]]


def named_vertices(rows: Rows, depot: object, graph: nx.Graph) -> tuple[Vertex, Objects]:
    """The depot's vertex and each row's, be the map's numbers or text."""
    vertices = {str(v): v for v in graph}
    if str(depot) not in vertices:
        given = "is missing" if depot is None else f"{depot!r} is not a vertex of the map"
        advice = {f"for one of {some(vertices)}, use": {"depot": Blank("VERTEX")}}
        raise rows.error(f"the depot {given}", advice)
    home = vertices[str(depot)]
    column = rows["vertex"]
    found = [vertices.get(text, vertices.get(text.removesuffix(".0"))) for text in column.texts]
    rows.reject([v is None for v in found], "which is not a vertex of the map or matrix", column)
    reached = nx.node_connected_component(graph.to_undirected(as_view=True), home)
    rows.reject([v not in reached for v in found], "which no street joins to the depot", column)
    return home, np.fromiter(found, dtype=object)


def weight_of(
    rows: Rows, streets: nx.Graph, layout: Layout, speed_kmh: float
) -> tuple[str, float, str]:
    """Which of the edges' numbers to drive by, how many minutes 1 is, and that in words."""
    values = {name: value for *_, data in streets.edges(data=True) for name, value in data.items()}
    weight = layout.weight or next((name for name in WEIGHT_UNITS if name in values), "weight")
    if weight not in values:
        numeric = [name for name in values if np.isfinite(read_numbers([str(values[name])])[0])]
        if numeric or layout.weight:
            cause = f"no edge of the map has {weight!r}; their numbers are {some(numeric)}"
            raise rows.error(cause, {"choose with": {"weight": Blank("NAME")}})
        return weight, 1, "along the streets, by a minute each"
    if "matrix" in streets.graph:
        unit = layout.matrix_unit or "minutes"
        words = f"by the matrix {streets.graph['matrix']}"
    else:
        unit = WEIGHT_UNITS.get(weight, "minutes")
        words = f"along the streets, by their {weight!r}"
    if unit in KM_IN:
        return weight, 60 * KM_IN[unit] / speed_kmh, f"{words}, in {unit}, at {speed_kmh:g} km/h"
    return weight, MINUTES_IN[unit], f"{words}, in {unit}"


def on_streets(
    streets: nx.Graph,
    depot: Vertex,
    requests: Sequence[tuple[float, Vertex]],
    weight: str,
    scale: float,
    handover: float,
) -> Day:
    """The depot's part of the map, with two-way streets whose `weight` is minutes."""
    lengths = edge_lengths(streets, depot, weight)
    graph = nx.Graph(**streets.graph)
    graph.add_nodes_from((v, streets.nodes[v]) for v in lengths)
    graph.add_weighted_edges_from((u, v, w * scale) for u in lengths for v, w in lengths[u].items())
    directed = one_way(streets.subgraph(lengths), weight, scale)
    if handover:
        releases, stops = zip(*requests, strict=True)
        doors = Doors(graph, depot, list(stops), handover / 2)
        day = Day(graph, depot, zip(releases, doors.crossing, strict=True))
        if not day.is_tree:
            day.metric = doors
        if directed:
            for door, crossing in doors.crossing.items():
                nx.add_cycle(directed, [door, crossing], weight=handover / 2)
    else:
        day = Day(graph, depot, requests)
    day.directed = directed
    watch_weights(graph)
    return day
