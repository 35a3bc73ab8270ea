"""The master problem: how many vehicles does F need, if the known trips may be taken in fractions?

A row for each request says that it is covered. A row for each cell of time says that the vehicles
away, on average over the cell, are no more than the fleet. The columns are the fleet, an extra
vehicle for each cell, and the trips, each with a start.
"""

import math
from collections import Counter
from collections.abc import Sequence
from types import ModuleType
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.tolerance import Floats
from .. import work
from ..budget import Pausing
from ..problem import Candidate, Problem, Timed
from .duals import Clock, Duals

OPTIONS = {
    "output_flag": False,
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_strategy": 4,  # primal, since new columns keep the basis feasible
    "simplex_iteration_limit": 300,  # so that we can read the clock, and hear Ctrl-C
}
MOST_RUNS = 200
"""A solve is cut short after so many runs to the iteration limit."""
VEHICLE_COST = 100
EXTRA_VEHICLE_COST = 1e4
"""The costs of a vehicle, and of an extra one for a single cell."""


class HighsFailed(RuntimeError):
    """HiGHS refused a call, or gave no answer."""


class Solution(NamedTuple):
    """The fleet that is needed; each trip's amount and reduced cost; and the duals."""

    fleet: float
    amount: Floats
    reduced_cost: Floats
    duals: Duals


class Master:
    """The linear programme in HiGHS. `columns` are its trips, in its order."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self.problem = problem
        self.clock = clock
        self.columns: list[Timed] = []
        self._first_trip = 1 + clock.cells
        self._highs = _highspy().Highs()
        for name, value in OPTIONS.items():
            self._call("setOptionValue", name, value)
        lows = [1.0] * problem.size + [-math.inf] * clock.cells
        highs = [math.inf] * problem.size + [0.0] * clock.cells
        self._call("addRows", len(lows), lows, highs, 0, [], [], [])
        cell_rows = range(problem.size, problem.size + clock.cells)
        self._add_column(VEHICLE_COST, dict.fromkeys(cell_rows, -1.0))
        for row in cell_rows:
            self._add_column(EXTRA_VEHICLE_COST, {row: -1.0})

    def add(self, start: float, trip: Candidate) -> None:
        self.problem.budget.spend(work.COLUMN_ADDED)
        entries: dict[int, float] = dict(Counter(trip.requests))
        begin = self.clock.cell(start)
        end = self.clock.cell(start + trip.length)
        for cell in range(int(begin), min(math.ceil(end), self.clock.cells)):
            entries[self.problem.size + cell] = min(end, cell + 1) - max(begin, cell)
        self._add_column(0, entries)
        self.columns.append((start, trip))

    def remove(self, unwanted: NDArray[np.bool_] | Sequence[bool]) -> None:
        numbers = self._first_trip + np.flatnonzero(unwanted)
        self._call("deleteCols", len(numbers), numbers)
        pairs = zip(self.columns, unwanted, strict=True)
        self.columns = [column for column, gone in pairs if not gone]

    def set_extra_vehicle_costs(self, costs: Floats) -> None:
        self._call("changeColsCost", len(costs), 1 + np.arange(len(costs)), costs)

    def solve(self, open_requests: int) -> Pausing[Solution]:
        """The duals are finite and not negative, which is all that a certificate needs of them."""
        for _ in range(MOST_RUNS):
            yield
            self._call("run")
            pivots = max(self._highs.getInfo().simplex_iteration_count, 0)
            self.problem.budget.spend(work.SIMPLEX_RUN, (pivots + 10) * (open_requests + 120))
            if self._highs.getModelStatus().name != "kIterationLimit":
                break
        solution = self._highs.getSolution()
        amount = np.array(solution.col_value)
        dual = np.array(solution.row_dual)
        valid = solution.value_valid and solution.dual_valid
        if not (valid and np.isfinite(amount).all() and np.isfinite(dual).all()):
            raise HighsFailed(f"HiGHS gave no solution ({self._highs.getModelStatus().name})")
        price = np.maximum(dual[: self.problem.size], 0)
        rate = np.maximum(-dual[self.problem.size :], 0)
        trips = slice(self._first_trip, None)
        reduced_cost = np.array(solution.col_dual)[trips]
        return Solution(amount[0], amount[trips], reduced_cost, Duals(price, rate))

    def _add_column(self, cost: float, entries: dict[int, float]) -> None:
        self._call("addCol", cost, 0, math.inf, len(entries), [*entries], [*entries.values()])

    def _call(self, method: str, *arguments: object) -> None:
        """A warning is no failure: HiGHS gives one for a tiny entry, or at its iteration limit."""
        if getattr(self._highs, method)(*arguments).name == "kError":
            raise HighsFailed(f"HiGHS returned an error from {method}")


def _highspy() -> ModuleType:
    try:
        import highspy
    except ImportError as error:
        raise ImportError(
            f"the optimum needs highspy, which failed to load ({error}). Before version 1.16.1 it "
            "clashes with OR-Tools in one process: run `pip install --upgrade highspy`"
        ) from error
    return highspy
