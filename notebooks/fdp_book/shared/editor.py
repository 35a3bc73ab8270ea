"""The editor: place and remove orders, and see a policy beside the optimum."""

import textwrap
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from html import escape
from itertools import combinations
from pprint import pformat

import ipywidgets
from matplotlib.figure import Figure

import fdp
from fdp.core.checks import number
from fdp.core.metrics import PointMetric, Vertex
from fdp.core.model import Instance, Request
from fdp.core.schedule import Schedule
from fdp.plots.layout import Positions
from fdp.plots.style import INK
from fdp.plots.timeline import ROWS
from fdp.plots.widgets import choice, slider

from .board import Board, compare

Run = Callable[[Instance, float], Schedule]
"""A policy's schedule for a day, given that day's optimum."""

MAX_ORDERS = ROWS
"""So many orders have a row each in a timeline, and their optimum is found at once."""

SECONDS = 10
"""If the optimum is not proven by then, the picture says so."""


class Editor(Board):
    """Click a vertex to place an order there at the chosen time, or to remove one that is there.

    `instance` is the day to start from. `runs` names one or more functions `(instance, F)` that
    return a schedule; F is the optimum of the day as edited. The day is always in `.instance`, and
    `.code()` writes it out.

    >>> import networkx as nx
    >>> day = Instance(nx.path_graph(3), 0, [(0, 2)])
    >>> editor = Editor(day, {"Fifo": lambda day, F: fdp.simulate(day, fdp.Fifo())})
    >>> editor.time.value = 4
    >>> editor.houses[1].click()
    >>> editor.instance.requests
    [Request(release=0.0, location=2), Request(release=4.0, location=1)]
    """

    def __init__(
        self,
        instance: Instance,
        runs: Mapping[str, Run],
        times: Iterable[float] = range(0, 21, 2),
        at: Positions | None = None,
    ) -> None:
        if not runs:
            raise ValueError("runs must name at least one function (instance, F) -> Schedule")
        if len(instance.requests) > MAX_ORDERS:
            raise ValueError(
                f"the editor takes at most {MAX_ORDERS} orders, not {len(instance.requests)}"
            )
        self.instance, self._first, self._runs = instance, instance, dict(runs)
        self._news = ""
        self._solve = lru_cache(maxsize=1)(self._solved)  # moving the slider only moves a line
        moments = {number(time, "a time") for time in times} | {r for r, _ in instance.requests}
        self.time = slider(sorted(moments or {0.0}), label="time of the order")
        self.time.observe(lambda _: setattr(self, "_news", ""), "value")
        self.policy = choice(list(runs), "policy")
        self.clear = self.button("remove all", lambda: self._restart([]))
        self.reset = self.button("start again", lambda: self._restart(instance.requests))
        self.listing = ipywidgets.HTML()
        menu = [self.policy] if len(runs) > 1 else []
        super().__init__(instance, [self.time, *menu, self.clear, self.reset], at)
        folded = ipywidgets.Accordion([self.listing], layout={"max_width": "100%"})
        folded.set_title(0, "This day as code")
        folded.selected_index = None
        self.box.children = [*self.box.children, folded]

    def code(self) -> str:
        """Python that builds the day as it is now, under the name `day`."""
        return source_of(self.instance)

    def click(self, v: Vertex) -> None:
        order, orders = Request(self.time.value, v), list(self.instance.requests)
        self._news = ""
        if order in orders:
            orders.remove(order)
        elif len(orders) < MAX_ORDERS:
            orders.append(order)
        else:
            self._news = f"No room for an order to {v}: a day here has at most {MAX_ORDERS}."
        self.instance = self.instance.replace(requests=sorted(orders, key=lambda r: r.release))

    def _restart(self, orders: list[Request]) -> None:
        self.instance, self._news = self.instance.replace(requests=orders), ""

    def enable(self) -> None:
        self.clear.disabled = not self.instance.requests
        self.reset.disabled = self.instance.requests == self._first.requests
        style = "line-height: 1.3; white-space: pre-wrap"
        self.listing.value = f"<pre style='{style}'>{escape(self.code())}</pre>"

    def _solved(self, day: Instance, name: str) -> tuple[str, dict[str, Schedule]]:
        """A sentence on the day, and the two schedules to draw, if there are any."""
        best = fdp.optimum(day, time_limit=SECONDS, progress=False)
        if not best.upper:
            return "Nobody has to wait on this day.", {}
        run = self._runs[name](day, best.upper)
        other = "the exact optimum" if best.proven else "the best schedule found"
        verdict = f"The longest wait is {run.max_flow_time / best.upper:.2f} times that of {other}."
        label = "optimum" if best.proven else "best found"
        return verdict, {name + " " * (name == label): run, label: best.schedule}

    def picture(self) -> Figure:
        day, time = self.instance, self.time.value
        verdict, schedules = self._solve(day, self.policy.value)
        hint = f"Click a vertex to place or remove an order at time {time:g} (the dotted line)."
        releases: dict[Vertex, list[str]] = {}
        for release, v in day.requests:
            releases.setdefault(v, []).append(f"{release:g}")
        notes = {v: textwrap.fill("at " + ", ".join(some), 10) for v, some in releases.items()}
        figure, _ = self.sheet(day, f"{self._news or hint} {verdict}", notes)
        for ax in compare(figure, schedules) if schedules else []:
            ax.axvline(time, color=INK, ls=":", lw=1)
            ax.set_xlim(right=max(ax.get_xlim()[1], 1.02 * time))
        return figure


def source_of(day: Instance) -> str:
    """Python that builds an equal instance. Its vertices must be numbers, strings or tuples."""
    metric, nodes = day.metric, day.graph.nodes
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
