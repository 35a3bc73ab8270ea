"""The plain data of a stored file as an instance or a schedule, with every part checked."""

import networkx as nx

from ..core.checks import number
from ..core.metrics import Vertex, point_graph
from ..core.metrics.edges import one_way, watch_weights
from ..core.model import Instance
from ..core.schedule import Schedule, Trip
from ..core.validator import validate
from ..readers.day import Day
from .days import add_orders
from .fields import (
    Fields,
    Json,
    as_flag,
    as_list,
    as_number,
    as_numbers,
    as_rows,
    as_text,
    as_vertex,
    as_whole,
)


def read_instance(data: Json) -> Instance:
    required = ["depot", "vehicles", "capacity", "requests"]
    optional = ["placed", "graph", "points", "one_way", "orders"]
    fields = Fields(data, "the instance", required, optional)
    depot = as_vertex(fields["depot"])
    if ("graph" in fields) == ("points" in fields):
        raise ValueError("the instance must have either a 'graph' or 'points'")
    graph = _graph(fields["graph"]) if "graph" in fields else _points(fields["points"], depot)
    requests = [
        (as_number(release, "a release"), as_vertex(location))
        for release, location in as_rows(fields["requests"], "requests", ["release", "location"])
    ]
    capacity = fields["capacity"]
    kind = Day if "orders" in fields else Instance
    instance = kind(
        graph,
        depot,
        requests,
        vehicles=as_whole(fields["vehicles"], "vehicles"),
        capacity=None if capacity is None else as_whole(capacity, "capacity"),
        placed=as_numbers(fields["placed"], "placed") if "placed" in fields else None,
    )
    if "one_way" in fields:
        streets = nx.DiGraph()
        streets.add_nodes_from(graph)
        _add_edges(streets, fields["one_way"], "one_way")
        instance.directed = one_way(streets, "weight")
    if isinstance(instance, Day):
        add_orders(instance, fields["orders"])
    return instance


def read_schedule(data: Json, instance: Instance) -> Schedule:
    fields = Fields(data, "the schedule", ["speed", "trips"], ["waits"])
    trips = [_trip(trip, f"trip {n}") for n, trip in enumerate(as_list(fields["trips"], "trips"))]
    schedule = Schedule(instance, trips, as_number(fields["speed"], "speed"))
    if "waits" in fields:  # kept to the last digit; the validator holds them against the trips
        schedule.flow_times = as_numbers(fields["waits"], "waits")
    validate(schedule)
    return schedule


def _trip(data: Json, where: str) -> Trip:
    fields = Fields(data, where, ["vehicle", "start", "requests", "walk"])
    load = as_list(fields["requests"], f"the requests of {where}")
    return Trip(
        vehicle=as_whole(fields["vehicle"], f"the vehicle of {where}"),
        start=as_number(fields["start"], f"the start of {where}"),
        walk=tuple(map(as_vertex, as_list(fields["walk"], f"the walk of {where}"))),
        requests=tuple(as_whole(i, f"each request of {where}") for i in load),
    )


def _points(data: Json, depot: Vertex) -> nx.Graph:
    fields = Fields(data, "points", ["speed", "handover", "geographic", "positions"])
    positions = _positions(fields["positions"], "positions")
    if depot not in positions:
        raise ValueError(f"the depot {depot!r:.40} is not among the positions")
    return point_graph(
        positions,
        depot,
        speed=number(as_number(fields["speed"], "speed"), "speed", positive=True),
        handover=number(as_number(fields["handover"], "handover"), "handover"),
        geographic=as_flag(fields["geographic"], "geographic"),
    )


def _graph(data: Json) -> nx.Graph:
    required = ["directed", "vertices", "edges"]
    fields = Fields(data, "the graph", required, ["coordinates", "diagram", "crs"])
    graph = nx.DiGraph() if as_flag(fields["directed"], "directed") else nx.Graph()
    for v in map(as_vertex, as_list(fields["vertices"], "vertices")):
        if v in graph:
            raise ValueError(f"the vertex {v!r:.40} is listed twice")
        graph.add_node(v)
    _add_edges(graph, fields["edges"], "edges")
    for v, (x, y) in _positions(fields.get("coordinates", []), "coordinates").items():
        graph.nodes[_listed(graph, v)].update(x=x, y=y)
    for v, position in _positions(fields.get("diagram", []), "diagram").items():
        graph.nodes[_listed(graph, v)].update(pos=position)
    if "crs" in fields:
        graph.graph["crs"] = as_text(fields["crs"], "crs")
    if not graph.is_directed():
        watch_weights(graph)
    return graph


def _add_edges(graph: nx.Graph, rows: Json, where: str) -> None:
    for tail, head, length in as_rows(rows, where, ["u", "v", "length"]):
        u = _listed(graph, as_vertex(tail))
        v = _listed(graph, as_vertex(head))
        if graph.has_edge(u, v):
            raise ValueError(f"the edge {u!r:.40}-{v!r:.40} is listed twice")
        name = f"the length of edge {u!r:.40}-{v!r:.40}"
        graph.add_edge(u, v, weight=number(as_number(length, name), name))


def _listed(graph: nx.Graph, v: Vertex) -> Vertex:
    if v not in graph:
        raise ValueError(f"{v!r:.40} is not among the vertices")
    return v


def _positions(rows: Json, where: str) -> dict[Vertex, tuple[float, float]]:
    positions = {}
    for name, x, y in as_rows(rows, where, ["vertex", "x", "y"]):
        v = as_vertex(name)
        if v in positions:
            raise ValueError(f"the vertex {v!r:.40} is listed twice in {where}")
        positions[v] = as_number(x, f"an x in {where}"), as_number(y, f"a y in {where}")
    return positions
