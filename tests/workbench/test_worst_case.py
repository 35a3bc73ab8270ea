"""The search finds what is known to be there, and what it reports can be checked."""

import math
import random
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import networkx as nx
import pytest

import fdp
from fdp.core import simulator
from fdp.core.checks import PolicyError, Refusal
from fdp.workbench import annealing, hindsight

search = partial(fdp.worst_case, time_limit=None, work_limit=0.3)


def youngest(state):
    return [next(reversed(state.waiting))]


def coin(state):
    return state.rng.permutation(list(state.waiting))[: state.capacity].tolist()


def facts(bad):
    return bad.ratio, bad.tried, bad.instance.requests, list(bad.instance.graph.edges(data=True))


def check(bad, policy, speed=1, seed=0):
    again = fdp.simulate(bad.instance, policy, speed, seed=seed)
    best = fdp.optimum(bad.instance, time_limit=None)
    assert again.trips == bad.schedule.trips and bad.best.proven and bad.error is None
    assert bad.ratio == pytest.approx(again.max_flow_time / best.upper)


@pytest.mark.parametrize("n", [1, 2, 4])
def test_fifo_meets_its_exact_worst_case(n):
    """Each of n trips takes at most twice the optimum, and the last needs only its way out."""
    bad = search(fdp.Fifo(), requests=n, work_limit=0.5)
    assert bad.ratio == 2 * n - 1
    assert bad.instance.requests == [(0, "v1")] * n
    assert "worst ratio seen" in repr(bad) and "instances tried" in bad._repr_html_()


@pytest.mark.parametrize("policy", [youngest, coin])
@pytest.mark.parametrize("on", ["tree", "line", "star"])
def test_the_result_is_of_the_kind_asked_for(policy, on):
    bad = search(policy, on, requests=5, vehicles=2, capacity=2, speed=1.25, seed=3)
    check(bad, policy, 1.25, seed=3)
    day = bad.instance
    assert day.is_tree and (day.vehicles, day.capacity) == (2, 2) and len(day.requests) <= 5
    assert bad.ratio > 2
    assert all(release == int(release) for release, _ in day.requests)
    if on == "line":
        assert all(day.metric.depth[v] == abs(v) for v in day.graph)
    if on == "star":
        assert day.graph.degree[day.depot] == len(day.graph) - 1


@pytest.mark.parametrize("unit", [1e-4, 1, 3600])
def test_a_given_map_is_kept_whatever_its_unit(unit):
    ring = nx.cycle_graph(7)
    nx.set_edge_attributes(ring, 0.7 * unit, "minutes")
    bad = search(fdp.TakeAll(), fdp.Instance(ring, 0, [(0, 1)], weight="minutes"))
    check(bad, fdp.TakeAll())
    assert bad.instance.graph is ring and bad.ratio > 2.9


def test_a_told_policy_gets_the_optimum():
    bad = search(fdp.TreeBundles, told=True, work_limit=0.5)
    check(bad, fdp.TreeBundles(bad.best.upper))
    assert 5 < bad.ratio <= 8


def crashes(state):
    return [[*state.waiting, 0][len(state.waiting) // 3 * 9]]


def overloads(state):
    return list(state.waiting)


def dithers(state):
    return fdp.Wait(state.now + 1) if len(state.waiting) > 1 else list(state.waiting)


def gives_up(state):
    return None if len(state.waiting) > 1 else list(state.waiting)


@pytest.mark.parametrize(
    "policy, error, requests",
    [
        (crashes, IndexError, 3),
        (overloads, PolicyError, 4),
        (dithers, PolicyError, 2),
        (gives_up, PolicyError, 2),
    ],
)
def test_a_failure_comes_back_with_its_smallest_instance(policy, error, requests, monkeypatch):
    monkeypatch.setattr(simulator, "PATIENCE", 5000)
    bad = search(policy, capacity=3)
    assert bad.ratio == math.inf and type(bad.error) is error
    assert bad.instance.requests == [(0, "v1")] * requests
    assert error.__name__ in repr(bad) and bad.best.proven
    with pytest.raises(error):
        fdp.simulate(bad.instance, policy)
    with pytest.raises(error):
        _ = bad.schedule


def test_a_policy_with_coins_of_its_own_is_pointed_out():
    coins = random.Random(0)

    def hesitant(state):
        return list(state.waiting) if coins.random() < 0.5 else fdp.Wait(state.now + coins.random())

    with pytest.warns(UserWarning, match="state.rng"):
        bad = search(hesitant)
    assert bad.ratio == bad.schedule.max_flow_time / bad.best.upper


def test_a_seed_repeats_and_another_differs():
    first, again, other = (facts(search(fdp.TakeAll(), seed=seed)) for seed in (1, 1, 2))
    assert first == again != other and first[1] == 300


def test_an_optimum_that_was_only_just_proven_is_not_needed_again(monkeypatch):
    """With a limit to prune by, a proof may fit into steps that are too few without one."""
    monkeypatch.setattr(hindsight, "STEPS_EACH", 2)
    monkeypatch.setattr(annealing, "CHAINS", 1)
    check(search(fdp.TakeAll(), work_limit=0.5), fdp.TakeAll())


def test_threads_give_the_same():
    with ThreadPoolExecutor(2) as pool:
        assert facts(search(coin, executor=pool)) == facts(search(coin))


@pytest.mark.full
def test_processes_and_dask_give_the_same():
    distributed = pytest.importorskip("distributed")
    on_a_town = partial(search, coin, fdp.generators.town(6), work_limit=2.5)
    here = facts(on_a_town())
    with ProcessPoolExecutor(2) as pool:
        assert facts(on_a_town(executor=pool)) == here
        assert type(search(crashes, executor=pool).error) is IndexError
    with distributed.Client(processes=False, dashboard_address=None) as client:
        assert facts(on_a_town(executor=client.get_executor())) == here
        with pytest.raises(ValueError, match="get_executor"):
            on_a_town(executor=client)


def test_the_clock_ends_a_search(monkeypatch):
    ticks = iter(range(10**6))
    monkeypatch.setattr(time, "time", lambda: next(ticks) / 10)
    assert 50 < fdp.worst_case(fdp.Fifo(), time_limit=10).tried < 110
    assert fdp.worst_case(fdp.Fifo(), time_limit=0).ratio == 1


@pytest.mark.full
@pytest.mark.parametrize(
    "policy, told, least",
    [(fdp.TakeAll(), False, 5.5), (fdp.SlidingBundles(), False, 5.5), (fdp.TreeBundles, True, 7.5)],
)
def test_it_finds_deep_cases(policy, told, least):
    assert search(policy, told=told, work_limit=8).ratio > least


def test_a_refusal_is_no_failure():
    with pytest.raises(Refusal, match="without a capacity"):
        search(fdp.SlidingBundles(), capacity=2)


@pytest.mark.parametrize(
    "policy, options, cause",
    [
        (fdp.Fifo, {}, r"pass Fifo\(\)"),
        (fdp.TreeBundles(), {"told": True}, "takes the optimum F"),
        (youngest, {"told": True}, "takes the optimum F"),
        (fdp.line([(0, 1)]), {}, "a policy first"),
        (youngest, {"on": "ring"}, "on must be"),
        (youngest, {"on": nx.path_graph(3)}, "on must be"),
        (youngest, {"on": fdp.line([])}, "no vertex away"),
        (youngest, {"requests": 0}, "requests"),
        (youngest, {"requests": 1000}, "past the limit"),
        (youngest, {"vehicles": 0}, "vehicles"),
        (youngest, {"capacity": 1.5}, "capacity"),
        (youngest, {"speed": 0}, "speed"),
        (youngest, {"seed": -1}, "seed"),
        (youngest, {"work_limit": None}, "never ends"),
        (youngest, {"executor": 4}, "executor"),
    ],
)
def test_bad_arguments_are_named(policy, options, cause):
    with pytest.raises(ValueError, match=cause):
        search(policy, **options)
