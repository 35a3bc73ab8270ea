import networkx as nx

import fdp
from fdp.doubling import Doubling, Stage


def idle_below(least):
    """Serves at once if told an F of at least `least`, and otherwise never."""
    return lambda F: fdp.Fifo() if least <= F else lambda state: None


def test_a_failed_stage_adds_three_beta_times_its_own_F():
    schedule = fdp.simulate(
        fdp.Instance(nx.path_graph(2), 0, [(10, 1)]), Doubling(idle_below(4), 2)
    )
    assert schedule.log == [Stage(10, 1, 0), Stage(12, 2, 6), Stage(20, 4, 18)]
    assert schedule.flow_times == [19]


def test_a_trip_that_is_too_long_is_not_started():
    def detour(F):
        return lambda state: fdp.Drive([0], [0, 1, 2, 3, 2, 1, 0])

    schedule = fdp.simulate(fdp.Instance(nx.path_graph(4), 0, [(0, 1)]), Doubling(detour, 1))
    assert [stage.F for stage in schedule.log] == [1, 2, 4]


def test_an_optimum_of_zero_needs_no_guess():
    instance = fdp.Instance(nx.Graph([(0, 1, {"weight": 0})]), 0, [(0, 1), (3, 1), (3, 0)])
    schedule = fdp.simulate(instance, fdp.TreeBundles())
    assert (schedule.max_flow_time, schedule.log) == (0, [])
