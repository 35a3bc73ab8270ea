"""Where an editor's day lives when the editor is gone: in the kernel, in a file, or as code."""

import hashlib
from itertools import combinations
from pathlib import Path
from pprint import pformat

import fdp
from fdp.core.metrics import PointMetric
from fdp.core.model import Instance

_REMEMBERED: dict[str, Instance] = {}
"""The reader's days by their shelves' names. This outlives a cell, and so a Run All."""


class Shelf:
    """The days that a reader has made from one starting day.

    The name comes from that day. So editors never get each other's days, and a reader who changes
    the starting day in the code sees that change.
    """

    def __init__(self, first: Instance) -> None:
        self.name = f"my-day-{hashlib.sha256(source_of(first).encode()).hexdigest()[:4]}"

    def remember(self, day: Instance) -> None:
        _REMEMBERED[self.name] = day

    def remembered(self) -> Instance | None:
        return _REMEMBERED.get(self.name)

    def keep(self, day: Instance) -> Path:
        """Write the day to a new file in the working folder, with the next number."""
        path = Path(f"{self.name}-{max(self._files(), default=0) + 1}.json")
        fdp.save(day, path)
        return path

    def last_file(self) -> Path | None:
        files = self._files()
        return files[max(files)] if files else None

    def _files(self) -> dict[int, Path]:
        paths = Path().glob(f"{self.name}-*.json")
        endings = {path.stem.removeprefix(f"{self.name}-"): path for path in paths}
        return {int(ending): path for ending, path in endings.items() if ending.isdecimal()}


def source_of(day: Instance) -> str:
    """Python that builds an equal instance. Its vertices must be numbers, strings or tuples."""
    metric = day.metric
    nodes = day.graph.nodes
    pairs = combinations(metric.depth, 2) if isinstance(metric, PointMetric) else day.graph.edges()
    edges = [(u, v, _short(metric.edge(u, v))) for u, v in pairs if u != v and u in metric.depth]
    places = {v: {k: nodes[v][k] for k in ("x", "y", "pos") if k in nodes[v]} for v in metric.depth}
    vertices = list(places.items()) if any(places.values()) else list(places)
    orders = [(_short(release), v) for release, v in day.requests]
    fleet = f"vehicles={day.vehicles}, capacity={day.capacity}"
    lists = {"vertices": vertices, "edges": edges, "orders": orders}
    return "\n".join(
        [
            "import networkx as nx\nimport fdp\n",
            *(f"{name} = {pformat(items, compact=True)}" for name, items in lists.items()),
            "graph = nx.Graph()",
            "graph.add_nodes_from(vertices)",
            "graph.add_weighted_edges_from(edges)",
            f"day = fdp.Instance(graph, {day.depot!r}, orders, {fleet})",
        ]
    )


def _short(x: float) -> float:
    return int(x) if x == int(x) else float(x)
