import networkx as nx
import pandas as pd
import pytest

import fdp


@pytest.fixture
def streets(tmp_path):
    """As OSMnx saves a map: one-way streets 1 -> 2 <- 3, and a stray vertex beside 3."""
    graph = nx.MultiDiGraph(crs="epsg:4326")
    for v, x in {1: 24.94, 2: 24.95, 3: 24.96, 9: 24.9601}.items():
        graph.add_node(v, x=str(x), y="60.17")
    graph.add_edge(1, 2, length="1000", travel_time="120")
    graph.add_edge(3, 2, length="2000", travel_time="60")
    nx.write_graphml(graph, tmp_path / "map.graphml")
    return tmp_path / "map.graphml"


def waits(orders, depot, **options):
    day = fdp.read_orders(pd.DataFrame({"time": 0} | orders), depot, **options)
    schedule = fdp.simulate(day, fdp.TakeAll())
    fdp.validate(schedule)
    return schedule.flow_times


def test_snapping_and_naming_vertices_agree(streets):
    near = {"lat": [60.1701, 60.17], "lon": [24.951, 24.9601]}
    for orders, depot in (near, (60.17, 24.939)), ({"node": [2.0, 3.0]}, 1):
        assert waits(orders, depot, streets=streets) == pytest.approx([3, 9])
        assert waits(orders, depot, streets=streets, speed_kmh=60) == pytest.approx([1, 3])
        assert waits(orders, depot, streets=streets, weight="travel_time") == pytest.approx([2, 3])
        assert waits(orders, depot, streets=streets, handover=4) == pytest.approx([5, 15])


def test_a_graph_of_ones_own_is_left_as_it_was():
    graph = nx.Graph([(0, 1, {"weight": 7})])
    assert waits({"vertex": [1]}, "0", streets=graph, handover=2) == [8]
    assert list(graph.edges(data="weight")) == [(0, 1, 7)]


@pytest.mark.parametrize(
    ("orders", "depot", "message"),
    [
        ({"node": [2, 5]}, 1, "row 1: 'node' holds '5', which is not a vertex"),
        ({"node": [9]}, 1, "row 0: .* no street joins"),
        ({"node": [2]}, 7, "depot 7 is not a vertex"),
        ({"lat": [60.2], "lon": [24.95]}, (60.17, 24.94), "row 0: the customer is off the map"),
        ({"lat": [60.17], "lon": [24.95]}, (60.2, 24.94), "the depot is off the map"),
        ({"x_km": [1], "y_km": [1]}, (0, 0), "map is in degrees"),
    ],
)
def test_places_that_the_map_lacks(streets, orders, depot, message):
    with pytest.raises(ValueError, match=message):
        waits(orders, depot, streets=streets)


@pytest.mark.parametrize("crs", ["EPSG:4258", "EPSG:4269", "OGC:CRS84"])
def test_any_map_in_degrees_will_do(streets, crs):
    graph = nx.read_graphml(streets)
    graph.graph["crs"] = crs
    assert waits({"lat": [60.17], "lon": [24.95]}, (60.17, 24.94), streets=graph) == [3]


def test_bad_maps(streets):
    orders = {"lat": [60.17], "lon": [24.95]}
    streets.write_text("<graphml", encoding="utf-8")
    for bad, message in (streets, "no readable GraphML"), (nx.path_graph(2), "an x and a y"):
        with pytest.raises(ValueError, match=message):
            waits(orders, (60.17, 24.94), streets=bad)


def test_graphml_defaults_fill_the_gaps(tmp_path):
    graph = nx.path_graph(3)
    graph.graph.update(edge_default={"length": 1000.0}, node_default={"y": 0.0})
    graph.edges[0, 1]["length"] = 2000.0
    graph.nodes[0]["y"] = 0.0
    nx.set_node_attributes(graph, {0: 0.0, 1: 2.0, 2: 3.0}, "x")
    nx.write_graphml(graph, tmp_path / "map.graphml")
    assert "<default>1000.0</default>" in (tmp_path / "map.graphml").read_text(encoding="utf-8")
    assert waits({"node": [2]}, 0, streets=tmp_path / "map.graphml") == pytest.approx([9])
    assert waits({"x": [3], "y": [0.1]}, (0, 0), streets=graph) == pytest.approx([9])
    assert "length" not in graph.edges[1, 2]


def test_helsinki_agrees_with_networkx(data):
    graph = nx.read_graphml(data / "helsinki.graphml")
    both_ways = nx.MultiGraph()
    both_ways.add_weighted_edges_from((u, v, float(m)) for u, v, m in graph.edges(data="length"))
    metres = nx.single_source_dijkstra_path_length(both_ways, "25413719")
    depot, *homes = ((float(graph.nodes[v]["y"]), float(graph.nodes[v]["x"])) for v in metres)
    orders = pd.DataFrame(homes, columns=["lat", "lon"]).assign(minute=range(len(homes)))
    day = fdp.read_orders(orders, depot, streets=data / "helsinki.graphml")
    depths = [day.metric.depth[v] for _, v in day.requests]
    assert depths == pytest.approx([m * 0.003 for m in metres.values()][1:])


def test_doors_give_the_distances_of_their_graph():
    ring = nx.cycle_graph(5)
    orders = pd.DataFrame({"time": range(5), "vertex": [2, 2, 0, 4, 3]})
    day = fdp.read_orders(orders, 0, streets=ring, handover=3)
    vertices, metric = list(day.graph), day.metric
    expected = nx.floyd_warshall_numpy(day.graph, vertices)
    assert metric.matrix(vertices) == pytest.approx(expected)
    lengths = [[metric.length(metric.path(u, v)) for v in vertices] for u in vertices]
    assert lengths == expected.tolist() and metric.matrix([], vertices).shape == (0, 10)
    assert lengths == [[metric.distance(u, v) for v in vertices] for u in vertices]
    plain = fdp.Instance(day.graph, 0, day.requests)
    assert fdp.optimum(day).upper == fdp.optimum(plain).upper
    assert day.spanning_tree().metric.depth == plain.metric.depth == metric.depth
