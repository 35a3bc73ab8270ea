import csv
import pickle
import random
from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fdp
from fdp.core.checks import Refusal
from fdp.core.tolerance import leq
from fdp.generators import planted, town
from fdp.speeding import cut
from fdp.speeding.tours import guaranteed
from tests.strategies import graphs, instances, planted_days, real_lengths, scaled

epsilons = st.sampled_from([0.25, 0.5, 1, 3])
policies = st.builds(fdp.TourBatches, st.sampled_from([None, 0.3, 4, 50]), epsilons, st.booleans())
busy_days = planted_days(
    st.one_of(graphs(12), graphs(12, real_lengths)), 36, (1, 2, 5), (None, 1, 2, 4)
)


def run(instance, policy, speed=None):
    schedule = fdp.simulate(instance, policy, speed or policy.required_speed(instance))
    fdp.validate(schedule)
    return schedule


@pytest.mark.parametrize(
    "exact, capacity, alpha", [(True, None, 1), (True, 4, 1), (False, None, 1.5), (False, 4, 2.5)]
)
def test_the_three_forms(exact, capacity, alpha):
    policy, day = fdp.TourBatches(epsilon=0.25, exact=exact), town(0, capacity=capacity)
    assert policy.required_speed(day) == alpha + 0.25
    assert policy.bound(day) == 2 * (2 * alpha + 2) / 0.25


@given(st.lists(st.integers(0, 9), min_size=1), st.integers(1, 12))
def test_pieces_are_as_long_as_allowed(steps, limit):
    reached = {i: sum(steps[: i + 1]) for i in range(len(steps))}
    pieces = cut(reached, limit)
    assert sum(pieces, []) == list(reached)
    assert all(reached[piece[-1]] - reached[piece[0]] <= limit for piece in pieces)
    assert all(reached[piece[-1] + 1] - reached[piece[0]] > limit for piece in pieces[:-1])


@given(busy_days, epsilons, st.booleans())
def test_each_window_is_served_during_the_next(day, epsilon, exact):
    F, plan = day
    instance, policy = plan.instance, fdp.TourBatches(F, epsilon, exact)
    schedule, width = run(instance, policy), policy.bound(instance) / 2 * F
    assert leq(schedule.max_flow_time, 2 * width)
    for trip, duration in zip(schedule.trips, schedule.durations, strict=True):
        for i in trip.requests:
            end = (instance.requests[i].release / width + 1e-9) // 1 * width + width
            assert leq(end, trip.start) and leq(trip.start + duration, end + width)


@given(busy_days, epsilons)
def test_doubling_keeps_its_bound(day, epsilon):
    plan, policy = day[1], fdp.TourBatches(epsilon=epsilon)
    bound = 8 * policy.bound(plan.instance) * plan.max_flow_time
    assert leq(run(plan.instance, policy).max_flow_time, bound)


@given(instances(), policies, st.sampled_from([0.2, 1, 3]))
def test_any_speed_and_any_F_serve_everyone_in_any_unit(instance, policy, speed):
    trips = run(instance, policy, speed).trips
    assert run(instance, pickle.loads(pickle.dumps(policy)), speed).trips == trips
    for factor in 0.1, 60:
        other = run(
            scaled(instance, factor), replace(policy, F=policy.F and policy.F * factor), speed
        )
        assert [trip.start / factor for trip in other.trips] == pytest.approx([t[1] for t in trips])
        assert [(t.vehicle, *t[2:]) for t in other.trips] == [(t.vehicle, *t[2:]) for t in trips]


@given(instances(), policies, st.integers(0, 40))
def test_no_look_ahead(instance, policy, now):
    whole = instance.replace(requests=sorted(instance.requests))
    past = whole.replace(requests=[r for r in whole.requests if r.release <= now])
    started = [[trip for trip in run(x, policy).trips if trip.start <= now] for x in (whole, past)]
    assert started[0] == started[1]


def test_a_busy_fleet_shares_a_tour():
    graph = town(0, streets=9).graph
    day = planted(graph, (4, 4), 25, 400, vehicles=8, capacity=2).instance
    schedule = run(day, fdp.TourBatches(25, 1))
    assert 1 < max(len(window.pieces) for window in schedule.log) <= 8
    assert sum(len(piece) for window in schedule.log for piece in window.pieces) == 400


def test_a_long_silence():
    with pytest.warns(UserWarning, match="count as equal"):
        day = fdp.Instance(nx.cycle_graph(5), 0, [(0, 2), (1e11, 3)])
    assert len(run(day, fdp.TourBatches(2)).log) == 2


def test_exact_refuses_a_window_past_its_size():
    with pytest.raises(Refusal, match="exact=False"):
        run(town(60), fdp.TourBatches(1000, exact=True))


def test_a_tour_that_is_not_certified_is_driven_with_a_warning(monkeypatch):
    monkeypatch.setattr(guaranteed, "CHRISTOFIDES_STOPS", 0)
    monkeypatch.setattr(guaranteed, "one_tree_bound", lambda *_: 0.0)
    day = town(100, vehicles=1, capacity=None)
    day = day.replace(requests=[(0, v) for _, v in day.requests])
    with pytest.warns(UserWarning, match="cannot certify"):
        run(day, fdp.TourBatches(20))


@pytest.mark.filterwarnings("error")
def test_too_small_an_F_alone_gives_no_warning():
    assert max(len(w.pieces) for w in run(town(300), fdp.TourBatches(0.5)).log) > 3


@pytest.mark.parametrize(
    "options",
    [
        {"F": 0},
        {"F": "x"},
        {"F": 1e-320},
        {"epsilon": 0},
        {"epsilon": float("nan")},
        {"exact": "no"},
    ],
)
def test_bad_arguments(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        fdp.TourBatches(**options)


def test_repr():
    assert repr(fdp.TourBatches()) == "TourBatches()"
    assert repr(fdp.TourBatches(3, 1, True)) == "TourBatches(F=3, epsilon=1, exact=True)"


@pytest.mark.full
def test_the_real_days(data):
    with open(data / "grubhub" / "optima.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 20
    for row in rows:
        folder, F = data / "grubhub" / row["day"], float(row["optimum"])
        day = fdp.read_grubhub(folder, row["restaurant"], int(row["vehicles"]), 4)
        for policy in fdp.TourBatches(F), fdp.TourBatches(F, 1, exact=True), fdp.TourBatches():
            assert run(day, policy).max_flow_time <= policy.bound(day) * F * (1 if policy.F else 8)


@pytest.mark.parametrize("capacity", [None, 3])
def test_the_streets_of_helsinki(data, capacity):
    graph, rng = nx.read_graphml(data / "helsinki.graphml"), random.Random(0)
    streets = sorted(max(nx.weakly_connected_components(graph), key=len))
    requests = [(rng.uniform(0, 7200), rng.choice(streets)) for _ in range(150)]
    day = fdp.Instance(
        graph, streets[0], requests, vehicles=4, capacity=capacity, weight="travel_time"
    )
    F = fdp.simulate(day, fdp.TakeAll()).max_flow_time
    assert run(day, fdp.TourBatches(F)).max_flow_time <= fdp.TourBatches().bound(day) * F
    assert run(day, fdp.TourBatches(), speed=1).max_flow_time > 0
