"""The search's own optimum, against `fdp.optimum`."""

import random

import networkx as nx
import pytest

import fdp
from fdp.workbench.hindsight import optimum_below


def random_instance(seed):
    """Few places and short times, so that ties and shared places are common."""
    rng = random.Random(seed)
    graph = nx.Graph()
    for v in range(1, 6):
        graph.add_edge(rng.randrange(v), v, weight=rng.choice([1, 1, 2, 5, 0.3]))
    if seed % 2:
        graph.add_edge(*rng.sample(range(6), 2), weight=rng.randint(1, 4))
    requests = [(rng.randint(0, 8), rng.randint(1, 5)) for _ in range(rng.randint(1, 7))]
    fleet = {"vehicles": rng.choice([1, 1, 2, 3]), "capacity": rng.choice([None, None, 1, 2, 3])}
    return fdp.Instance(graph, 0, requests, **fleet)


@pytest.mark.parametrize(
    "seeds", [range(150), pytest.param(range(150, 2500), marks=pytest.mark.full)]
)
def test_it_agrees_with_the_optimum(seeds):
    given_up = 0
    for instance in map(random_instance, seeds):
        best = fdp.optimum(instance, time_limit=None).upper
        assert optimum_below(instance, best * 0.999) is None
        found = optimum_below(instance)
        if found is None:
            given_up += 1
        else:
            assert found == pytest.approx(best)
            assert optimum_below(instance, best * 1.001) == pytest.approx(best)
    assert given_up <= len(seeds) / 50


def test_it_gives_up_on_a_hard_instance():
    town = fdp.generators.town(20)
    at_once = [(0, location) for _, location in town.requests]
    assert optimum_below(town.replace(requests=at_once)) is None
