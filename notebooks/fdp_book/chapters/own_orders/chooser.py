"""A panel to choose a table of orders, and to say what each of its columns means."""

import ast
import json
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from inspect import signature
from pathlib import Path
from typing import TYPE_CHECKING, Any

import ipywidgets
from matplotlib.figure import Figure

from fdp.plots import subplots
from fdp.plots.widgets import Panel
from fdp.readers.day import Day
from fdp.readers.layout import ROLES
from fdp.readers.notes import as_keywords, joined
from fdp.readers.orders import SAMPLE, SAMPLE_DEPOT, SAMPLE_WEEK, preview, read_orders

from .figures import plot_orders
from .folders import keep_upload

if TYPE_CHECKING:
    import pandas as pd

SAMPLES = {SAMPLE_WEEK: "SAMPLE_WEEK", SAMPLE: "SAMPLE"}
"""Each sample, with its name in the notebook."""
TABLES = {".csv", ".tsv", ".txt", ".xlsx"}
ELSEWHERE = {
    "path": "choose it in the first menu",
    "depot": "type its two numbers beside the words 'restaurant at'",
    **dict.fromkeys(["vehicles", "capacity", "speed_kmh", "handover"], "it is part of `fleet`"),
}
"""The keywords that have a place of their own."""

AUTOMATIC = 0
ABSENT = 1
FIRST_HEADING = 2
"""The places in a role's menu."""


class Chooser(Panel):
    """Choose or upload a file, see its first rows, and set each role from a menu.

    The picture shows the busiest day as it is read. Given the `previous` panel of the same cell, a
    new one starts where that was left, so that Run All keeps the reader's choice.
    """

    def __init__(self, previous: "Chooser | None" = None) -> None:
        self.path: Path = SAMPLE_WEEK
        self.columns: dict[str, str | None] = {}
        """The roles that the reader has set. The others are left to `read_orders`."""
        self.first_rows: pd.DataFrame | None = None
        self._headings: list[str] = []
        self._notice = False
        self._filling = False

        label = {"style": {"description_width": "initial"}}
        text = {"continuous_update": False, **label}
        self.file = ipywidgets.Dropdown(description="file", **label)
        self.upload = ipywidgets.FileUpload(description="upload", accept=",".join(sorted(TABLES)))
        self.depot = ipywidgets.Text(
            _typed(SAMPLE_DEPOT),
            description="restaurant at",
            placeholder="latitude, longitude",
            **text,
        )
        self.options = ipywidgets.Text(
            description="more options", placeholder='such as unit="km"', **text
        )
        self.menus = {role: ipywidgets.Dropdown(layout={"width": "14em"}) for role in ROLES}
        self._rows = ipywidgets.HTML(layout={"max_width": "100%", "overflow": "auto"})
        self.status = ipywidgets.HTML(layout={"max_width": "100%"})
        if previous:
            self.path = previous.path
            self.columns = dict(previous.columns)
            self.depot.value = previous.depot.value
            self.options.value = previous.options.value
        self._list_files()

        self.file.observe(self._on_file, "value")  # before the panel's own observer, which redraws
        super().__init__(self._read_and_draw, [self.file])
        self.upload.observe(self._on_upload, "value")
        self.depot.observe(self.refresh, "value")
        self.options.observe(self.refresh, "value")
        for menu in self.menus.values():
            menu.observe(self._on_role, "index")
        self._lay_out()

    def _lay_out(self) -> None:
        def wrapping(*widgets: Any) -> Any:
            return ipywidgets.HBox(widgets, layout={"flex_flow": "row wrap"})

        roles = []
        for role, menu in self.menus.items():
            meaning = f"<div style='line-height:1.2'><b>{role}</b>: {escape(ROLES[role])}</div>"
            parts = [ipywidgets.HTML(meaning, layout={"width": "14em"}), menu]
            roles.append(ipywidgets.VBox(parts, layout={"justify_content": "flex-end"}))
        hide_still, _, *picture = self.box.children
        sources = wrapping(self.file, self.upload, self.depot, self.options)
        parts = [hide_still, sources, self._rows, wrapping(*roles), self.status]
        self.box.children = [*parts, *picture]

    def read(self, **fleet: Any) -> Day:
        """The orders as the panel is set, with more keywords for `read_orders`."""
        return read_orders(self.path, self._depot(), **joined(fleet, self._keywords()))

    @property
    def call(self) -> str:
        """The line of code that reads the same orders without the panel."""
        source = SAMPLES.get(self.path) or json.dumps(str(self.path), ensure_ascii=False)
        arguments = [source, repr(self._depot()), "**fleet", as_keywords(self._keywords())]
        return f"orders = fdp.read_orders({', '.join(filter(None, arguments))})"

    def _depot(self) -> tuple[float, float] | str | None:
        try:
            first, second = map(float, self.depot.value.strip("() ").split(","))
        except ValueError:
            return self.depot.value.strip() or None
        return first, second

    def _keywords(self) -> dict[str, Any]:
        return joined(
            {"notice": True} if self._notice else {},
            _parsed(self.options.value),
            {"columns": self.columns} if self.columns else {},
        )

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """Within the block, a change of a control is the panel's doing and not the reader's."""
        self._filling = True
        try:
            yield
        finally:
            self._filling = False

    def _list_files(self) -> None:
        found = sorted(path for path in Path().iterdir() if path.suffix.lower() in TABLES)
        names = {SAMPLE_WEEK: "a made-up week", SAMPLE: "a made-up day"}
        paths = dict.fromkeys([*SAMPLES, *found, self.path])
        with self._quietly():
            self.file.options = [(names.get(path, path.name), path) for path in paths]
            self.file.value = self.path

    def _on_file(self, _change: object) -> None:
        if not self._filling:
            self._switch_to(self.file.value)

    def _switch_to(self, path: Path) -> None:
        """Another table has other columns, and the sample's restaurant is nobody else's."""
        with self._quietly():
            if path in SAMPLES:
                self.depot.value = _typed(SAMPLE_DEPOT)
            elif self.path in SAMPLES and self._depot() == SAMPLE_DEPOT:
                self.depot.value = ""
            self.options.value = ""
        self.path = path
        self.columns = {}

    def _on_upload(self, _change: object) -> None:
        files = self.upload.value
        if isinstance(files, dict):  # ipywidgets 7
            files = [{"name": name, **file} for name, file in files.items()]
        if not files:
            return
        try:
            path = keep_upload(files[-1]["name"], bytes(files[-1]["content"]))
        except (OSError, ValueError) as error:
            self.status.value = _html(f"<b>The upload failed.</b> {escape(str(error))}")
            return
        self._switch_to(path)
        self._list_files()
        self.refresh()

    def _on_role(self, _change: object) -> None:
        if self._filling:
            return
        self.columns = {}
        for role, menu in self.menus.items():
            if menu.index == ABSENT:
                self.columns[role] = None
            elif menu.index != AUTOMATIC:
                self.columns[role] = self._headings[menu.index - FIRST_HEADING]
        self.refresh()

    def refresh(self, _change: object = None) -> None:
        if not self._filling:
            super().refresh()

    def _read_and_draw(self) -> Figure:
        self._notice = False
        try:
            self._show_table()
            orders = self.read()
        except Exception as error:  # whatever was typed, the panel must come up to take it back
            self.status.value = _html(f"<b>Not read yet.</b> {escape(str(error))}")
            figure, ax = subplots(size=(9, 0.6))
            ax.text(0, 0.5, "The map appears once the table can be read.")
            ax.set_axis_off()
            return figure
        self._notice = bool(orders.placements)
        checks = "".join(f"<p>{escape(str(n))}</p>" for n in orders.notes if n.topic == "check")
        self.status.value = _html(
            f"<p><b>{len(orders.requests):,} orders read.</b> Run all cells to use them. "
            f"The call is:</p><pre style='white-space:pre-wrap'>{escape(self.call)}</pre>{checks}"
        )
        return plot_orders(max(orders.days().values(), key=lambda day: len(day.requests)))

    def _show_table(self) -> None:
        """Show the first rows, and fill the menus. A wrong option may leave the old ones."""
        keywords = self._keywords()
        layout = {
            name: keywords[name] for name in ("columns", "sheet", "encoding") if name in keywords
        }
        try:
            seen = preview(self.path, self._depot(), rows=3, **layout)
        except (OSError, ValueError):
            if not self.columns:  # else the reader needs the menus, to take a choice back
                self.first_rows = None
                self._rows.value = ""
                self._fill_menus([], {})
            raise
        self.first_rows = seen.rows.rename_axis(columns="row")
        self._rows.value = _html(self.first_rows.to_html(border=0, max_cols=40, classes="table"))
        self._fill_menus(seen.headings, seen.columns)

    def _fill_menus(self, headings: list[str], found: dict[str, str | None]) -> None:
        self._headings = headings
        with self._quietly():
            for role, menu in self.menus.items():
                automatic = (
                    "automatic"
                    if role in self.columns
                    else f"automatic: {found.get(role) or 'none'}"
                )
                labels = [automatic, "no such column", *headings]
                menu.options = [(text, place) for place, text in enumerate(labels)]
                if role not in self.columns:
                    menu.index = AUTOMATIC
                elif self.columns[role] in headings:
                    menu.index = FIRST_HEADING + headings.index(str(self.columns[role]))
                else:
                    menu.index = ABSENT


def _typed(place: tuple[float, float]) -> str:
    return f"{place[0]}, {place[1]}"


def _html(content: str) -> str:
    cells = "<style>.fdp-chooser :is(td, th) {padding: 0 0.6em; white-space: nowrap}</style>"
    classes = "fdp-chooser tex2jax_ignore mathjax_ignore"
    return f"{cells}<div class='{classes}' style='line-height:1.5'>{content}</div>"


def _parsed(options: str) -> dict[str, Any]:
    """Keywords as they are typed in a call. Only plain values are taken, and nothing is run.

    >>> _parsed('unit="km", skip_bad_rows=True')
    {'unit': 'km', 'skip_bad_rows': True}
    """
    try:
        call = ast.parse(f"call({options})", mode="eval").body
        if not isinstance(call, ast.Call) or call.args:
            raise ValueError
        keywords = {str(word.arg): ast.literal_eval(word.value) for word in call.keywords}
    except (SyntaxError, ValueError):
        example = 'unit="km", skip_bad_rows=True'
        raise ValueError(f"Write more options as in a call, such as {example}") from None
    for name, value in keywords.items():
        if name in ELSEWHERE:
            raise ValueError(f"{name} does not go under more options: {ELSEWHERE[name]}")
        if name not in signature(read_orders).parameters:
            raise ValueError(f"read_orders has no option {name!r}")
        if name == "columns" and not isinstance(value, dict):
            raise ValueError("Set the columns from the menus")
    return keywords
