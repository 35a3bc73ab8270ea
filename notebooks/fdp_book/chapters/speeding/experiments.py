"""The library's tours and its Algorithm 2, on days in a town."""

import math
from collections.abc import Callable, Mapping
from functools import cache

import networkx as nx
from matplotlib.figure import Figure

from fdp import generators
from fdp.core.metrics import Metric
from fdp.core.model import Instance, Request
from fdp.core.policy import Decide
from fdp.core.simulator import simulate
from fdp.plots.layout import layout
from fdp.plots.style import INK, PAPER, subplots, tint
from fdp.speeding import TourBatches
from fdp.speeding.tours import shortest_tour, tour_through
from fdp.speeding.tours.guaranteed import CVRP_FACTOR, TSP_FACTOR

from ...shared.tours import plot_run, plot_tour, trace

F = 20
"""In minutes: no planted day here has a larger optimum."""

CASES = {
    "(a) exact tours, α = 1": (None, True),
    "(b) no capacity, α = 1.5": (None, False),
    "(c) capacity 3, α = 2.5": (3, False),
}
"""Those of Theorem 1.4: the capacity, and whether tours are exact."""


def find_tour(
    metric: Metric, requests: Mapping[int, Request], capacity: int | None, alpha: float
) -> list[list[int]]:
    """The loads of a tour that is at most `alpha` times as long as the shortest."""
    exact = alpha < (TSP_FACTOR if capacity is None else CVRP_FACTOR)
    locations = {i: request.location for i, request in requests.items()}
    tour = tour_through(metric, locations, capacity, exact, iterations=20)
    return [list(load) for load in tour.loads]


def lunch() -> Instance:
    """Few enough customers to follow a tour by eye."""
    return generators.town(orders=16, seed=7, capacity=None)


@cache
def _town() -> nx.Graph:
    return generators.town(orders=300, seed=1).graph


def busy_day(k: int, capacity: int | None, minutes: int, seed: int = 1) -> Instance:
    """A planted day, which keeps k vehicles busy for so many minutes."""
    orders = k * minutes // 5
    plan = generators.planted(_town(), "depot", F, orders, seed, vehicles=k, capacity=capacity)
    day = plan.instance
    return day.replace(requests=[r for r in day.requests if r.release < minutes])


def compare_with_library(algorithm: Callable[[float, float, float], Decide]) -> str:
    """Whether `algorithm(F, epsilon, alpha)` gives each request the wait that the library does."""
    epsilon = 2
    agreements = []
    for k, capacity, alpha in (3, None, 1), (6, None, TSP_FACTOR), (5, 2, CVRP_FACTOR):
        for seed in range(3):
            day = busy_day(k, capacity, 150, seed)
            ours = simulate(day, algorithm(F, epsilon, alpha), alpha + epsilon)
            theirs = simulate(day, TourBatches(F, epsilon, exact=alpha == 1), alpha + epsilon)
            agreements.append(all(map(math.isclose, ours.flow_times, theirs.flow_times)))
    days = f"{len(agreements)} planted days"
    if all(agreements):
        return f"Every wait agrees on {days}, three for each kind of tour."
    return f"On {agreements.count(False)} of {days}, this page's code is not the library's."


def plot_loads(day: Instance) -> Figure:
    """The tour with the guarantee, beside what a local search makes of it."""
    figure, axes = subplots(1, 2, (9, 3.8), sharex=True, sharey=True)
    at, _ = layout(day)
    searches = {"Christofides' tour with breaks": 0, "after a local search": 200}
    for ax, (name, iterations) in zip(axes, searches.items(), strict=True):
        tour = shortest_tour(day, iterations=iterations)
        plot_tour(day, tour, ax)
        for n, load in enumerate(tour.loads):
            walk = day.metric.walk(tour.stops[i] for i in load)
            trace(ax, at, [walk], color=tint(n), lw=9, zorder=1, capstyle="round")
        ax.set_title(f"{name}: {tour.length:.0f}", size=10)
    axes[1].set_ylabel("")
    return figure


def plot_speeds() -> Figure:
    """For each case of Theorem 1.4, the longest wait seen and its bound, against the speed."""
    figure, axes = subplots(1, len(CASES), (8, 3.2), sharey=True)
    for ax, (name, (capacity, exact)) in zip(axes, CASES.items(), strict=True):
        day = busy_day(2, capacity, minutes=900)
        policies = [TourBatches(F, epsilon, exact) for epsilon in (0.3, 0.5, 1, 2)]
        speeds = [policy.required_speed(day) for policy in policies]
        bounds = [policy.bound(day) for policy in policies]
        seen = [simulate(day, p, p.required_speed(day)).max_flow_time / F for p in policies]
        ax.plot(speeds, bounds, "--", color=INK, lw=1)
        ax.plot(speeds, seen, "o-", color=PAPER, ms=4)
        ax.annotate("proven bound", (speeds[1], bounds[1]), (6, 3), textcoords="offset points")
        below = {"textcoords": "offset points", "ha": "right", "va": "top", "color": PAPER}
        ax.annotate("seen", (speeds[2], seen[2]), (-6, -2), **below)
        ax.set(xlabel="speed, α + ε", xlim=(policies[0].alpha(day), None))
        ax.set_title(name, size=10)
    axes[0].set(ylabel="longest wait / F", ylim=(0, None))
    return figure


def plot_batches(epsilon: float, k: int, capacity: int | None, share_of_speed: float) -> Figure:
    """Algorithm 2 on a planted day: its longest tour, and its timeline."""
    day = busy_day(k, capacity, minutes=200)
    policy = TourBatches(F, epsilon)
    schedule = simulate(day, policy, share_of_speed * policy.required_speed(day))
    return plot_run(schedule, policy.bound(day) * F)
