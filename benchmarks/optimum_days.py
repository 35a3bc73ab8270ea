"""The days and settings on which the optimum is measured, in two halves that share no order.

Restaurants are taken as `common.restaurants` lists them, and go to the two halves in turn. A half
has the 21 days of its restaurants with at least 25 orders, and 10 busier days of 90 to 150 orders.
A busier day merges the half's restaurants of one date around one depot: each order keeps its time
and its place relative to its own restaurant.
"""

import csv
import math
import shutil
import tempfile
from collections.abc import Iterator
from functools import cache
from itertools import islice, product
from pathlib import Path
from typing import NamedTuple

import fdp
from benchmarks.common import DAYS, grubhub_folder, restaurants

DEVELOPMENT = 0
HELD_OUT = 1
LEAST_ORDERS = 25
BUSIER_SIZES = [(90, 143), (97, 150), (103, 137), (110, 130), (117, 123)]
"""For each date, the orders of its two busier days."""
CAPACITIES = 2, 4, 6, None
FEWER = 0, 1, 2
"""How many vehicles are taken from the rule's fleet."""


class Source(NamedTuple):
    """One restaurant's orders, or the `merged` range of the orders of a half's restaurants."""

    date: str
    restaurant: str
    orders: int
    merged: tuple[int, range] | None = None

    @property
    def name(self) -> str:
        return f"{self.date[0]}, {self.restaurant}"

    @property
    def rule(self) -> int:
        """The rule's fleet."""
        return max(2, math.ceil(self.orders / 20))


class Case(NamedTuple):
    source: Source
    vehicles: int
    capacity: int | None
    rounded: bool

    def instance(self) -> fdp.Instance:
        day = _read(self.source, self.rounded)
        return day.replace(vehicles=self.vehicles, capacity=self.capacity)


def sources(half: int) -> list[Source]:
    """The half's restaurant days, and then its busier days."""
    days = [
        Source(date, name, orders)
        for date in DAYS
        for name, orders in _restaurants(date, half)
        if orders >= LEAST_ORDERS
    ]
    for date, (one, two) in zip(DAYS, BUSIER_SIZES, strict=True):
        days.append(Source(date, f"merged {one}", one, (half, range(one))))
        days.append(Source(date, f"merged {two}", two, (half, range(one, one + two))))
    return days


def design(half: int) -> Iterator[Case]:
    """A balanced quarter of the cross of days, capacities, fleets and rounding.

    Of the twelve pairs of a capacity and a fleet, a day takes six, like the squares of one colour
    on a chessboard, and the next day takes the other six. Rounding alternates likewise, with every
    second day. A setting that would leave no vehicle is skipped.
    """
    for n, source in enumerate(sources(half)):
        for (c, capacity), fewer in product(enumerate(CAPACITIES), FEWER):
            if (n + c + fewer) % 2 == 0 and fewer < source.rule:
                rounded = (n // 2 + c // 2 + fewer) % 2 == 0
                yield Case(source, source.rule - fewer, capacity, rounded)


def _restaurants(date: str, half: int) -> list[tuple[str, int]]:
    earlier = (orders for day in DAYS[: DAYS.index(date)] for _, orders in restaurants(day))
    turn = sum(orders >= LEAST_ORDERS for orders in earlier)
    return restaurants(date)[(half + turn) % 2 :: 2]


@cache
def _read(source: Source, rounded: bool) -> fdp.Instance:
    folder = grubhub_folder() / source.date
    if source.merged is None:
        return fdp.read_grubhub(folder, source.restaurant, rounded=rounded)
    half, numbers = source.merged
    orders = islice(_centred_orders(source.date, half), numbers.start, numbers.stop)
    with tempfile.TemporaryDirectory() as draft:
        shutil.copy(folder / "instance_parameters.txt", draft)
        _write(Path(draft, "restaurants.txt"), [{"restaurant": "depot", "x": 0, "y": 0}])
        _write(Path(draft, "orders.txt"), list(orders))
        day = fdp.read_grubhub(draft, "depot", rounded=rounded)
    assert len(day.requests) == source.orders
    return day


def _centred_orders(date: str, half: int) -> Iterator[dict[str, object]]:
    """The orders of a half's restaurants, as if each restaurant stood at (0, 0)."""
    folder = grubhub_folder() / date
    homes = {row["restaurant"]: row for row in _rows(folder / "restaurants.txt")}
    orders = _rows(folder / "orders.txt")
    for name, _ in _restaurants(date, half):
        for order in orders:
            if order["restaurant"] == name:
                place = {axis: float(order[axis]) - float(homes[name][axis]) for axis in "xy"}
                yield {**order, **place, "restaurant": "depot"}


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def _write(path: Path, rows: list[dict[str, object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), delimiter="\t")
        writer.writeheader()
        writer.writerows(rows)
