"""The front page's moving picture: a lunch hour, from a schedule that is computed here."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise

import fdp
from fdp.core.metrics import Vertex
from fdp.core.schedule import Schedule
from fdp.plots.style import LATE, WAITING, series

from .markup import element, tag

SECONDS = 24
"""How long the film runs before it starts again."""

SIZE = 320
"""The width and height of either picture."""

MARGIN = 28
REST = 15
"""The minutes for which the finished picture stays."""

CAPTION = (
    "Two couriers, the small squares, take the oldest orders first. A dot swells while its "
    "customer waits. The longest wait is {wait:.0f} minutes. Had we known all orders "
    "beforehand, it could have been {best:.0f}."
)


def lunch_hour() -> fdp.Instance:
    town = fdp.generators.town(70, seed=2, streets=7, vehicles=2)
    orders = [(time, place) for time, place in town.requests if 720 <= time < 800]
    opening = orders[0][0] - 1
    return town.replace(requests=[(time - opening, place) for time, place in orders])


def film() -> str:
    day = lunch_hour()
    schedule = fdp.simulate(day, fdp.Fifo())
    best = fdp.optimum(day, time_limit=None, progress=False).upper
    drawing = _Drawing(schedule)
    town = _svg("A street map on which two couriers drive out from a restaurant.", drawing.town())
    waits = _svg("A bar for each order, which grows until it is delivered.", drawing.waits())
    caption = CAPTION.format(wait=schedule.max_flow_time, best=best)
    pause = '<button type="button" name="pause">pause</button>'
    shown = f'<div class="screens">{town}{waits}</div>'
    below = element("figcaption", {}, f"{caption} {pause}")
    return element("figure", {"class": "film", "data-still": 0.6 * SECONDS}, shown, below)


def _svg(alt: str, shapes: Iterable[str]) -> str:
    opening = tag("svg", {"viewBox": f"0 0 {SIZE} {SIZE}", "role": "img", "aria-label": alt})
    return f"{opening}{''.join(shapes)}</svg>"


def _shape(name: str, *inner: str, **attributes: object) -> str:
    """In a keyword, an underscore stands for SVG's hyphen."""
    spelled = {
        key.replace("_", "-"): round(value, 1) if isinstance(value, float) else value
        for key, value in attributes.items()
    }
    return f"{tag(name, spelled)}{''.join(inner)}</{name}>"


class _Drawing:
    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.day = schedule.instance
        trips = zip(schedule.trips, schedule.durations, strict=True)
        self.end = max(trip.start + duration for trip, duration in trips) + REST

    def town(self) -> Iterator[str]:
        for u, v in self.day.graph.edges:
            yield self._line(self._at(u), self._at(v), opacity="0.25")
        x, y = self._at(self.day.depot)
        yield _shape("rect", x=x - 10, y=y - 10, width=20, height=20)
        yield _shape("text", "restaurant", x=x, y=y - 15, text_anchor="middle")
        for release, place, wait, colour in self._orders():
            x, y = self._at(place)
            radii = [
                (release, 0),
                (release, 4),
                (release + wait, 4 + wait / 4),
                (release + wait, 0),
            ]
            yield _shape("circle", self._change("r", radii), cx=x, cy=y, fill=colour, opacity="0.8")
        for vehicle in range(self.day.vehicles):
            way = list(self._way(vehicle))
            across = self._change("x", [(time, self._at(v)[0]) for time, v in way])
            down = self._change("y", [(time, self._at(v)[1]) for time, v in way])
            box = {"width": 14, "height": 14, "transform": "translate(-7 -7)"}
            yield _shape("rect", across, down, rx=3, fill=series(vehicle), stroke="white", **box)

    def waits(self) -> Iterator[str]:
        left = MARGIN
        floor = SIZE - MARGIN
        scale = (floor - 2 * MARGIN) / self.schedule.max_flow_time
        width = (SIZE - 2 * MARGIN) / len(self.day.requests)
        for minutes in range(0, int(self.schedule.max_flow_time) + 1, 10):
            y = floor - scale * minutes
            yield self._line((left, y), (SIZE - MARGIN, y), opacity="0.25")
            yield _shape("text", str(minutes), x=left - 6, y=y + 4, text_anchor="end")
        yield _shape("text", "wait in minutes", x=4, y=MARGIN)
        yield _shape("text", "orders, as they come", x=SIZE / 2, y=SIZE - 8, text_anchor="middle")
        for n, (release, _, wait, colour) in enumerate(self._orders()):
            x = left + (n + 0.5) * width
            growth = self._change("y2", [(release, floor), (release + wait, floor - scale * wait)])
            bar = {"stroke": colour, "stroke_width": 0.7 * width}
            yield _shape("line", growth, x1=x, x2=x, y1=floor, y2=floor, **bar)

    def _orders(self) -> Iterator[tuple[float, Vertex, float, str]]:
        """Each order's release, place, wait and colour."""
        for (release, place), wait in zip(self.day.requests, self.schedule.flow_times, strict=True):
            yield release, place, wait, LATE if wait == self.schedule.max_flow_time else WAITING

    def _way(self, vehicle: int) -> Iterator[tuple[float, Vertex]]:
        """When the vehicle passes each crossing."""
        for trip in self.schedule.trips:
            if trip.vehicle == vehicle:
                drives = [self.day.metric.edge(u, v) for u, v in pairwise(trip.walk)]
                yield from zip(accumulate(drives, initial=trip.start), trip.walk, strict=True)

    def _at(self, crossing: Vertex) -> tuple[float, float]:
        """The town reaches a little over 4 km each way."""
        node = self.day.graph.nodes[crossing]
        return SIZE / 2 * (1 + node["x"] / 4.6), SIZE / 2 * (1 - node["y"] / 4.6)

    def _line(self, start: tuple[float, float], end: tuple[float, float], opacity: str) -> str:
        ends = {"x1": start[0], "y1": start[1], "x2": end[0], "y2": end[1]}
        return _shape("line", **ends, stroke="currentColor", opacity=opacity)

    def _change(self, attribute: str, values: Sequence[tuple[float, float]]) -> str:
        """An attribute that moves evenly from value to value, each reached at its time."""
        held = [(0, values[0][1]), *values, (self.end, values[-1][1])]
        return _shape(
            "animate",
            attributeName=attribute,
            keyTimes=";".join(f"{time / self.end:.4f}" for time, _ in held),
            values=";".join(f"{value:.1f}" for _, value in held),
            dur=f"{SECONDS}s",
            repeatCount="indefinite",
        )
