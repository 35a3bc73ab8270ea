"""Where to draw each vertex."""

from typing import Literal

import networkx as nx

from ..core.metrics import Tree, Vertex
from ..core.model import Instance

Positions = dict[Vertex, tuple[float, float]]
Kind = Literal["globe", "plane", "tree", "diagram"]


def layout(instance: Instance) -> tuple[Positions, Kind]:
    """The vertices' own `x` and `y` (or `pos`) if all have them; else a layout of ours."""
    nodes = instance.graph.nodes
    metric = instance.metric
    try:
        at = {v: (float(nodes[v]["x"]), float(nodes[v]["y"])) for v in metric.depth}
        return at, "globe" if "4326" in str(instance.graph.graph.get("crs")) else "plane"
    except (KeyError, TypeError, ValueError):
        pass
    if all("pos" in nodes[v] for v in metric.depth):
        return {v: tuple(nodes[v]["pos"]) for v in metric.depth}, "diagram"
    if isinstance(metric, Tree):
        return tree_layout(metric), "tree"
    graph = nx.empty_graph(metric.depth)
    graph.add_edges_from((u, v) for u, v in instance.graph.edges() if u in graph)
    found = nx.kamada_kawai_layout(graph) if len(graph) <= 300 else nx.spectral_layout(graph)
    return {v: (float(x), float(y)) for v, (x, y) in found.items()}, "diagram"


def tree_layout(tree: Tree) -> Positions:
    """Leaves evenly spaced, each parent above the middle of its children; y is the true depth."""
    inner = set(tree.parent.values())
    leaves = (v for v in tree.order if v not in inner)
    below: dict[Vertex, list[float]] = {v: [x] for x, v in enumerate(leaves)}
    at = {}
    for v in reversed(tree.order):
        at[v] = (min(below[v]) + max(below[v])) / 2, tree.depth[v]
        if v != tree.depot:
            below.setdefault(tree.parent[v], []).append(at[v][0])
    return at
