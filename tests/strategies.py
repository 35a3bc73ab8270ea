"""Small random graphs and instances, with zero-length edges and repeated locations."""

import networkx as nx
from hypothesis import strategies as st

import fdp
from fdp.generators import planted

whole_lengths = st.integers(0, 6)
real_lengths = st.one_of(st.just(0.0), st.floats(0.1, 6))


@st.composite
def trees(draw, max_vertices=8, lengths=whole_lengths):
    graph = nx.Graph()
    for v in range(1, draw(st.integers(2, max_vertices))):
        graph.add_edge(draw(st.integers(0, v - 1)), v, weight=draw(lengths))
    return graph


@st.composite
def graphs(draw, max_vertices=8, lengths=whole_lengths):
    graph = draw(trees(max_vertices, lengths))
    vertex = st.integers(0, len(graph) - 1)
    for u, v in draw(st.lists(st.tuples(vertex, vertex), min_size=1, max_size=6)):
        if u != v:
            graph.add_edge(u, v, weight=draw(lengths))
    return graph


@st.composite
def instances(draw, maps=None, max_requests=10, vehicles=(1, 2, 3), capacities=(None, 1, 2, 3)):
    graph = draw(graphs() if maps is None else maps)
    request = st.tuples(st.integers(0, 40), st.integers(0, len(graph) - 1))
    return fdp.Instance(
        graph,
        0,
        draw(st.lists(request, max_size=max_requests)),
        vehicles=draw(st.sampled_from(vehicles)),
        capacity=draw(st.sampled_from(capacities)),
    )


@st.composite
def planted_days(draw, maps=None, requests=60, vehicles=(1,), capacities=(None,)):
    """A bound F, and a busy schedule that keeps it."""
    graph = draw(trees(12) if maps is None else maps)
    farthest = max(nx.single_source_dijkstra_path_length(graph, 0).values())
    F = max(farthest, 1) + draw(st.integers(0, 6))
    fleet = {
        "vehicles": draw(st.sampled_from(vehicles)),
        "capacity": draw(st.sampled_from(capacities)),
    }
    return F, planted(graph, 0, F, requests, draw(st.integers(0, 10**6)), **fleet)


def scaled(instance, factor):
    """The same instance in another unit of time."""
    graph = nx.Graph()
    graph.add_nodes_from(instance.graph)
    edges = instance.graph.edges(data="weight", default=1)
    graph.add_weighted_edges_from((u, v, length * factor) for u, v, length in edges)
    requests = [(release * factor, v) for release, v in instance.requests]
    fleet = {"vehicles": instance.vehicles, "capacity": instance.capacity}
    return fdp.Instance(graph, instance.depot, requests, **fleet)
