import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fdp
from fdp import generators
from tests.strategies import graphs, planted_days, real_lengths, trees


@given(planted_days(st.one_of(graphs(), trees(9, real_lengths)), 30, (1, 3), (None, 2)))
def test_a_planted_schedule_keeps_F_and_never_rests(day):
    F, schedule = day
    fdp.validate(schedule)
    assert len(schedule.flow_times) == 30 and schedule.max_flow_time <= F + 1e-9
    ends = {t.vehicle: t.start + d for t, d in zip(schedule.trips, schedule.durations, strict=True)}
    assert schedule.driving_time == pytest.approx(sum(ends.values()))


@pytest.mark.parametrize(
    "make",
    [
        lambda seed: generators.town(20, seed),
        lambda seed: generators.town(20, seed, streets=5),
        lambda seed: generators.broadcast(4, 20, seed),
        lambda seed: generators.planted(generators.random_tree(9, seed), 0, 9, 20, seed).instance,
    ],
)
def test_the_seed_decides(make):
    first, again, other = (fdp.simulate(make(seed), fdp.Fifo()).flow_times for seed in (1, 1, 2))
    assert first == again != other and len(first) == 20


def test_the_town_has_two_rushes():
    hours = [int(release // 60) for release, _ in generators.town(2000).requests]
    assert min(hours.count(12), hours.count(19)) > 4 * hours.count(15)


def test_shapes():
    assert nx.is_tree(generators.random_tree(50, real=True, reach=3))
    assert generators.broadcast(6, 10).graph.degree["server"] == 6


def test_the_y_family_has_a_schedule_of_flow_8():
    forks = [
        fdp.Trip(
            0,
            6 * g + 6,
            ["o", f"s{g}", f"a{g}", f"s{g}", f"b{g}", f"s{g}", "o"],
            [2 * g, 2 * g + 1],
        )
        for g in range(20)
    ]
    schedule = fdp.Schedule(generators.y_family(20), forks)
    fdp.validate(schedule)
    assert schedule.max_flow_time == 8


def test_planting_needs_a_vertex_in_reach():
    with pytest.raises(ValueError, match="no vertex lies within"):
        generators.planted(nx.path_graph(3), 0, 0.5, 5)
