"""The days in the suburb that the reader dispatches and edits."""

from collections.abc import Mapping

import networkx as nx

import fdp
from fdp.core.policy import Policy

from ...shared.editor import Editor, Run


def surprise_day(suburb: nx.Graph) -> fdp.Instance:
    """The day that the reader dispatches. It is kept here, so that the page gives nothing away."""
    orders = [(0, "b"), (0, "c"), (2, "d"), (3, "a"), (14, "e"), (20, "c"), (24, "e")]
    return fdp.Instance(suburb, "o", orders, vehicles=2, capacity=3)


def example_day(suburb: nx.Graph) -> fdp.Instance:
    """The day of the game that the saved page shows."""
    orders = [(0, "d"), (1, "b"), (3, "c"), (6, "e")]
    return surprise_day(suburb).replace(requests=orders)


def edit_day(day: fdp.Instance, policies: Mapping[str, Policy]) -> Editor:
    """An editor for policies that are not told the optimum."""

    def run_of(policy: Policy) -> Run:
        return lambda day, F: fdp.simulate(day, policy)

    runs = {name: run_of(policy) for name, policy in policies.items()}
    return Editor(day, runs, times=range(21))
