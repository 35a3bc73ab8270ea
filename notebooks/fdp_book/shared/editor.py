"""The editor: place, move and remove orders, and see a policy beside the optimum."""

import textwrap
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from html import escape
from pathlib import Path

import ipywidgets
from matplotlib.figure import Figure

import fdp
from fdp.core.checks import number
from fdp.core.metrics import Vertex
from fdp.core.model import Instance, Request
from fdp.core.schedule import Schedule
from fdp.plots.layout import Positions
from fdp.plots.style import INK
from fdp.plots.timeline import ROWS
from fdp.plots.widgets import choice, has_reader, slider

from .board import Board, compare
from .kept_days import Shelf, source_of

Run = Callable[[Instance, float], Schedule]
"""A policy's schedule for a day, given that day's optimum."""

MAX_ORDERS = ROWS
"""So many orders have a row each in a timeline, and their optimum is found at once."""

SECONDS = 10
"""If the optimum is not proven by then, the picture says so."""

NEW = -1
"""In the menu of orders, the entry for placing new ones."""

_WAY_BACK = 'The button "start again" brings back the day of the notebook.'


class Editor(Board):
    """Click a vertex to place an order there at the chosen time, or to remove one that is there.

    With an order chosen in the menu, the slider and the clicks move that order instead.

    `instance` is the day to start from. `runs` names one or more functions `(instance, F)` that
    return a schedule; F is the optimum of the day as edited. The day is always in `.instance`, and
    `.code()` writes it out. When a reader runs the cell again, the editor has the day as they left
    it. After a restart it has the day that they last kept.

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
        self.instance = _small(instance)
        self._first = instance
        self._runs = dict(runs)
        self._news = ""
        self._kept = instance.requests
        self._chosen = NEW
        self._setting_controls = False
        self._solve = lru_cache(maxsize=1)(self._solved)  # the slider often moves only a line
        self._shelf = Shelf(instance)
        if has_reader():
            self._take_up_the_readers_day()

        moments = {number(time, "a time") for time in times}
        moments |= {release for release, _ in [*instance.requests, *self.instance.requests]}
        self.time = slider(sorted(moments or {0.0}), label="time of the order")
        self.time.observe(self._time_moved, "value")
        self.order = choice({"a new one": NEW}, "order")
        self.order.observe(self._order_chosen, "value")
        self.policy = choice(list(runs), "policy")
        self.remove = self.button("remove it", self._remove)
        self.clear = self.button("remove all", lambda: self._change([]))
        self.reset = self.button("start again", lambda: self._change(instance.requests))
        self.keep = self.button("keep this day", self._keep)
        self.listing = ipywidgets.HTML()
        menus = [self.order, self.policy] if len(runs) > 1 else [self.order]
        buttons = [self.remove, self.clear, self.reset, self.keep]
        super().__init__(instance, [self.time, *menus, *buttons], at)
        folded = ipywidgets.Accordion([self.listing], layout={"max_width": "100%"})
        folded.set_title(0, "This day as code")
        folded.selected_index = None
        self.box.children = [*self.box.children, folded]

    def code(self) -> str:
        """Python that builds the day as it is now, under the name `day`."""
        return source_of(self.instance)

    def _take_up_the_readers_day(self) -> None:
        remembered = self._shelf.remembered()
        path = self._shelf.last_file()
        if remembered is not None:
            self.instance = self._first.replace(requests=remembered.requests)
            if remembered.requests != self._first.requests:
                self._news = f"This is the day as you left it. {_WAY_BACK}"
        elif path:
            try:
                self.instance = self._day_in(path)
            except (OSError, ValueError) as error:
                self._news = f"Your day in {path.name} cannot be used: {error}."
            else:
                self._kept = self.instance.requests
                self._news = f"This is the day that you kept in {path.name}. {_WAY_BACK}"

    def _day_in(self, path: Path) -> Instance:
        kept = fdp.load(path)
        if not isinstance(kept, Instance):
            raise ValueError("the file holds a schedule")
        return _small(self._first.replace(requests=kept.requests))

    def _keep(self) -> None:
        if self.instance.requests == self._kept:
            return
        try:
            path = self._shelf.keep(self.instance)
        except (OSError, ValueError) as error:
            self._news = f"The day was not kept: {error}."
        else:
            self._kept = self.instance.requests
            self._news = f'Kept for the next start. fdp.load("{path.name}") reads it anywhere.'

    def _change(self, orders: list[Request], chosen: Request | None = None) -> None:
        orders = sorted(orders, key=lambda order: order.release)
        self.instance = self.instance.replace(requests=orders)
        self._chosen = NEW if chosen is None else orders.index(chosen)
        self._news = ""
        self._shelf.remember(self.instance)

    def _others(self) -> list[Request]:
        return [order for i, order in enumerate(self.instance.requests) if i != self._chosen]

    def _remove(self) -> None:
        self._change(self._others())

    def click(self, v: Vertex) -> None:
        order = Request(self.time.value, v)
        orders = self._others()
        if self._chosen != NEW:
            self._change([*orders, order], chosen=order)
        elif order in orders:
            orders.remove(order)
            self._change(orders)
        elif len(orders) < MAX_ORDERS:
            self._change([*orders, order])
        else:
            self._news = f"No room for an order to {v}: a day here has at most {MAX_ORDERS}."

    def _time_moved(self, _change: object) -> None:
        self._news = ""
        if self._chosen != NEW and not self._setting_controls:
            self.click(self.instance.requests[self._chosen].location)

    def _order_chosen(self, _change: object) -> None:
        if not self._setting_controls:
            self._chosen = self.order.value
            self._news = ""

    def refresh(self, _change: object = None) -> None:
        if not self._setting_controls:
            super().refresh()

    def enable(self) -> None:
        orders = self.instance.requests
        names = [(f"request {i} to {v}, at {r:g}", i) for i, (r, v) in enumerate(orders)]
        options = (("a new one", NEW), *names)
        self._setting_controls = True
        try:
            if options != self.order.options:
                self.order.options = options
            self.order.value = self._chosen
            if self._chosen != NEW:
                self.time.value = orders[self._chosen].release
        finally:
            self._setting_controls = False
        self.remove.disabled = self._chosen == NEW
        self.clear.disabled = not orders
        self.reset.disabled = orders == self._first.requests
        self.keep.disabled = orders == self._kept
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
        if name == label:
            name = f"your {name}"
        return verdict, {name: run, label: best.schedule}

    def picture(self) -> Figure:
        time = self.time.value
        if self._chosen == NEW:
            hint = f"Click a vertex to place or remove an order at time {time:g} (the dotted line)."
            hint += " To move an order, choose it in the menu."
        else:
            hint = f"The slider moves request {self._chosen} in time, and a click moves it to that"
            hint += " vertex."
        figure = self._figure(self._news or hint)
        for ax in figure.axes[1:]:  # the timelines
            ax.axvline(time, color=INK, ls=":", lw=1)
            ax.set_xlim(right=max(ax.get_xlim()[1], 1.02 * time))
        return figure

    def saved_pictures(self) -> list[Figure]:
        """The day, without advice on controls that a saved page does not have."""
        return [self._figure("")]

    def _figure(self, advice: str) -> Figure:
        verdict, schedules = self._solve(self.instance, self.policy.value)
        releases: dict[Vertex, list[str]] = {}
        for release, v in self.instance.requests:
            releases.setdefault(v, []).append(f"{release:g}")
        notes = {v: textwrap.fill("at " + ", ".join(some), 10) for v, some in releases.items()}
        figure, _ = self.sheet(self.instance, f"{verdict} {advice}".strip(), notes)
        if schedules:
            compare(figure, schedules)
        return figure


def _small(day: Instance) -> Instance:
    if len(day.requests) > MAX_ORDERS:
        raise ValueError(f"the editor takes at most {MAX_ORDERS} orders, not {len(day.requests)}")
    return day
