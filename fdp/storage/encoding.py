"""Instances and schedules as the plain data of a stored file."""

import math
from collections.abc import Hashable
from numbers import Integral

import networkx as nx
import numpy as np

from ..core.metrics import PointMetric, Vertex
from ..core.model import Instance
from ..core.schedule import Schedule
from ..readers.day import Day
from .days import orders_data
from .fields import Json


def instance_data(instance: Instance) -> dict[str, Json]:
    data: dict[str, Json] = {
        "depot": _vertex(instance.depot),
        "vehicles": instance.vehicles,
        "capacity": instance.capacity,
        "requests": [[release, _vertex(location)] for release, location in instance.requests],
    }
    if instance.placed is not None:
        data["placed"] = instance.placed
    if isinstance(instance.metric, PointMetric):
        data["points"] = _points(instance.metric)
    else:
        data["graph"] = _graph(instance)
    if instance.directed is not None and not instance.graph.is_directed():
        data["one_way"] = _edge_rows(_shortest_edges(instance.directed, "weight"))
    if isinstance(instance, Day):
        data["orders"] = orders_data(instance)
    return data


def schedule_data(schedule: Schedule) -> dict[str, Json]:
    trips: list[Json] = [
        {
            "vehicle": int(trip.vehicle),
            "start": float(trip.start),
            "requests": [int(i) for i in trip.requests],
            "walk": [_vertex(v) for v in trip.walk],
        }
        for trip in schedule.trips
    ]
    waits = [float(wait) for wait in schedule.flow_times]
    return {"speed": schedule.speed, "trips": trips, "waits": waits}


def _points(metric: PointMetric) -> dict[str, Json]:
    """The rule that gives the driving times, in place of all the pairs."""
    return {
        "speed": float(metric.speed),
        "handover": float(metric.handover),
        "geographic": bool(metric.geographic),
        "positions": [[_vertex(v), float(x), float(y)] for v, (x, y) in metric.positions.items()],
    }


def _graph(instance: Instance) -> dict[str, Json]:
    """Vertices and edges keep their order, since a policy may break ties by it."""
    graph = instance.graph
    edges = _shortest_edges(graph, instance.weight)
    _check_unedited(instance, edges)
    data: dict[str, Json] = {
        "directed": graph.is_directed(),
        "vertices": [_vertex(v) for v in graph],
        "edges": _edge_rows(edges),
    }
    coordinates: list[Json] = []
    diagram: list[Json] = []
    for v, attributes in graph.nodes(data=True):
        coordinates += _position_row(v, (attributes.get("x"), attributes.get("y")))
        diagram += _position_row(v, attributes.get("pos"))
    if coordinates:
        data["coordinates"] = coordinates
    if diagram:
        data["diagram"] = diagram
    if graph.graph.get("crs") is not None:
        data["crs"] = str(graph.graph["crs"])
    return data


def _shortest_edges(graph: nx.Graph, weight: Hashable) -> dict[tuple[Vertex, Vertex], float]:
    """Of parallel edges only the shortest counts."""
    edges: dict[tuple[Vertex, Vertex], float] = {}
    for u, v, attributes in graph.edges(data=True):
        length = float(attributes.get(weight, 1))
        edges[u, v] = min(length, edges.get((u, v), length))
    return edges


def _edge_rows(edges: dict[tuple[Vertex, Vertex], float]) -> list[Json]:
    return [[_vertex(u), _vertex(v), length] for (u, v), length in edges.items()]


def _check_unedited(instance: Instance, edges: dict[tuple[Vertex, Vertex], float]) -> None:
    """An instance keeps the driving times that it was made with, even if its graph changes."""
    metric = instance.metric
    reached = nx.Graph()
    reached.add_node(instance.depot)
    for (u, v), length in edges.items():
        if u != v and (u in metric.depth or v in metric.depth):
            reached.add_edge(u, v, weight=min(length, edges.get((v, u), length)))
    try:
        agree = all(metric.edge(u, v) == length for u, v, length in reached.edges(data="weight"))
    except KeyError:
        agree = False
    if not agree or len(reached) != len(metric.depth):
        raise ValueError(
            "the graph was edited after the instance was made, so the two disagree: "
            "make a new Instance from the graph, and save that"
        )


def _position_row(v: Vertex, position: object) -> list[Json]:
    """A row [vertex, x, y], if the position is a pair of numbers that a picture could use."""
    try:
        x, y = np.asarray(position, dtype=float).tolist()
        is_usable = math.isfinite(x) and math.isfinite(y)
    except (TypeError, ValueError):
        return []
    return [[_vertex(v), x, y]] if is_usable else []


def _vertex(v: Vertex) -> Json:
    if isinstance(v, tuple):
        return [None if part is None else _vertex(part) for part in v]
    if isinstance(v, str | bool):
        return v
    if isinstance(v, Integral):
        return int(v)
    if isinstance(v, float | np.floating) and math.isfinite(v):
        return float(v)
    raise ValueError(
        f"the vertex {v!r:.60} cannot be stored: vertices must be strings, finite numbers or "
        "tuples of them. Rename them with networkx.relabel_nodes"
    )
