import csv
import math
import pickle
import random
from itertools import count, pairwise

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fdp
from fdp.core.metrics import point_graph
from fdp.core.rounds import short_round
from fdp.generators import broadcast, planted, random_tree, town, y_family
from fdp.offline import result
from fdp.offline.bounds import Refuted
from fdp.offline.budget import Budget
from fdp.offline.heuristics import Dispatch
from fdp.offline.search import Search
from tests.offline.brute_force import brute_force
from tests.strategies import graphs, instances, real_lengths, scaled, trees

maps = st.one_of(trees(), graphs(), trees(lengths=real_lengths), graphs(lengths=real_lengths))


def exact(instance, work_limit=None):
    return fdp.optimum(instance, None, work_limit=work_limit, progress=False)


def only(instance, *methods, work_limit=math.inf):
    return result.solve(instance, Budget(steps=1e6 * work_limit), methods)


def check(best):
    fdp.validate(best.schedule)
    assert best.lower <= best.upper == best.schedule.max_flow_time
    assert best.proven == (best.lower == best.upper)


@settings(max_examples=150)
@given(instances(maps, max_requests=6), st.sampled_from([1, 0.37, 0.1, 0]))
def test_it_equals_brute_force(instance, squeeze):
    instance = instance.replace(requests=[(r * squeeze, v) for r, v in instance.requests])
    best = exact(instance)
    check(best)
    assert best.proven
    assert best.upper == pytest.approx(brute_force(instance), abs=1e-8)


@given(instances(maps, max_requests=9), st.floats(0, 0.01))
def test_bounds_hold_wherever_it_is_stopped(instance, work_limit):
    best, optimum = exact(instance, work_limit), exact(instance).upper
    check(best)
    assert best.lower - 1e-8 <= optimum <= best.upper + 1e-8


@given(instances(maps, max_requests=8), st.sampled_from([0.1, 60]))
def test_the_optimum_scales_with_the_instance(instance, factor):
    assert exact(scaled(instance, factor)).upper == pytest.approx(exact(instance).upper * factor)


def test_requests_at_the_depot_wait_nothing():
    for requests in ([], [(3, 0), (1, 0)]):
        best = exact(fdp.Instance(nx.path_graph(2), 0, requests))
        assert (best.lower, best.upper, best.proven, best.schedule.trips) == (0, 0, True, [])


def test_a_load_by_way_of_the_depot_becomes_several_trips():
    star = fdp.Instance(nx.star_graph(30), 0, [(0, v) for v in range(1, 31)])
    best = exact(star, work_limit=0.05)
    check(best)
    assert (best.upper, len(best.schedule.trips)) == (59, 30)


def test_a_long_silence_changes_nothing():
    day = town(20, vehicles=1, streets=5)
    twice = day.replace(requests=day.requests + [(r + 1e11, v) for r, v in day.requests])
    best = exact(twice)
    assert best.proven and best.upper == pytest.approx(exact(day).upper, abs=1e-3)


def test_the_y_family():
    best = exact(y_family(300))
    check(best)
    assert (best.lower, best.upper) == (8, 8)


def test_many_requests_for_few_locations():
    witness = planted(random_tree(8), 0, 9, 150, vehicles=2)
    assert exact(witness.instance).upper <= witness.max_flow_time
    assert exact(broadcast(4, 100)).proven


def burst(orders, vehicles, capacity=None):
    rng = random.Random(orders)
    points = {i: (rng.uniform(-10, 10), rng.uniform(-10, 10)) for i in range(1, orders + 1)}
    graph = point_graph(points | {0: (0, 0)}, 0)
    return fdp.Instance(graph, 0, [(0, v) for v in points], vehicles=vehicles, capacity=capacity)


def test_a_burst_is_served_better_than_by_one_round_cut_into_pieces():
    day = burst(150, 5)
    order = short_round(day.metric, range(1, 151))
    ways = ([0, *order[n : n + 30]] for n in range(0, 150, 30))
    best = exact(day, work_limit=1)
    check(best)
    assert 0.65 * best.upper < best.lower < best.upper < 0.9 * max(map(day.metric.length, ways))


@pytest.mark.parametrize("day", [town(200, vehicles=3, capacity=None), burst(60, 2, 15)])
def test_it_is_no_worse_than_the_everyday_policies(day):
    best = only(day, Dispatch(), Search(delay=1e5), work_limit=0.6)
    check(best)
    for policy in fdp.Fifo(), fdp.TakeAll(), fdp.Replan():
        assert best.upper <= fdp.simulate(day, policy).max_flow_time + 1e-9


@pytest.mark.parametrize("day", [town(150, vehicles=2), burst(200, 5)], ids=["town", "burst"])
def test_the_time_limit_is_kept_and_the_clock_is_never_long_out_of_sight(day):
    """The clock shows the work done, a million steps to the second."""
    readings = []

    def clock():
        readings.append(budget.spent / 1e6 if readings else 0)
        return readings[-1]

    budget = Budget(0.5, clock=clock)
    assert not result.solve(day, budget).proven
    assert 0.4 < budget.elapsed < 0.55
    assert max(later - earlier for earlier, later in pairwise(readings)) < 0.1


def test_a_lower_bound_above_a_schedule_is_never_passed_off_as_a_proof():
    class Wrong(Search):
        def run(self, day):
            day.record(Refuted(2 * day.upper))
            yield

    with pytest.raises(AssertionError, match="beats its bound"):
        only(town(10, vehicles=1), Wrong())


def test_it_says_when_directions_are_ignored():
    graph = nx.DiGraph([(0, 1, {"weight": 1}), (1, 0, {"weight": 5})])
    best = exact(fdp.Instance(graph, 0, [(0, 1)]))
    assert "directions are ignored" in repr(best) and "directions" in best._repr_html_()


def test_advance_notice_changes_nothing():
    day = town(20, vehicles=1)
    assert exact(day.replace(placed=[r - 10 for r, _ in day.requests])).upper == exact(day).upper


def test_a_work_limit_gives_the_same_result_every_time():
    day = town(80, vehicles=1)
    one, two = exact(day, work_limit=1), exact(day, work_limit=1)
    check(one)
    assert one.proven is False
    assert (one.lower, one.upper, one.schedule.trips) == (two.lower, two.upper, two.schedule.trips)


def test_no_time_at_all_still_gives_bounds():
    best = fdp.optimum(town(300, vehicles=2), time_limit=0)
    assert 0 < best.lower < best.upper
    assert best.schedule.max_flow_time == pytest.approx(best.upper)
    assert "not proven" in repr(best) and "lower bound" in best._repr_html_()


def test_a_schedule_too_large_for_the_limits_is_built_on_first_use(monkeypatch):
    monkeypatch.setattr(result, "MAX_WALKED", 10)
    best = pickle.loads(pickle.dumps(exact(y_family(100))))
    assert best._schedule is None
    check(best)


def test_a_large_instance_gets_a_bound_from_its_workload():
    rng = random.Random(0)
    requests = [(t, rng.randrange(1, 50)) for t in range(5000)]
    best = exact(fdp.Instance(nx.star_graph(49), 0, requests, capacity=1), work_limit=0.2)
    assert best.lower == best.upper == 5000


def test_ctrl_c_is_not_swallowed(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Budget, "spend", interrupt)
    with pytest.raises(KeyboardInterrupt):
        fdp.optimum(town(60, vehicles=1))


@pytest.mark.parametrize("time_limit", [None, 1e6])
@pytest.mark.parametrize("progress", [True, False])
def test_a_long_run_shows_its_bounds_unless_silenced(
    monkeypatch, capsys, terminal, time_limit, progress
):
    monkeypatch.setattr(Budget, "elapsed", property(lambda self: self.spent / 1000))
    monkeypatch.setattr("tqdm.std.time", lambda ticks=count(): next(ticks))  # noqa: B008
    fdp.optimum(town(60, vehicles=1), time_limit, work_limit=0.02, progress=progress)
    assert ("between" in capsys.readouterr().err) == progress


@pytest.mark.parametrize("name", ["time_limit", "work_limit"])
@pytest.mark.parametrize("value", [-1, math.nan, "soon"])
def test_bad_limits_are_refused(name, value):
    with pytest.raises(ValueError, match=name):
        fdp.optimum(y_family(1), **{name: value})


@pytest.mark.full
def test_a_real_day_with_too_few_vehicles_is_proven(data):
    best = exact(fdp.read_grubhub(data / "grubhub" / "8o100t100s1p100", "r5", 3, 4), 20)
    assert best.lower == best.upper == 41


@pytest.mark.full
def test_the_real_days_are_proven_equal_to_the_table(data):
    with (data / "grubhub" / "optima.csv").open(encoding="utf-8") as table:
        for row in csv.DictReader(table):
            folder, fleet = data / "grubhub" / row["day"], int(row["vehicles"])
            best = exact(fdp.read_grubhub(folder, row["restaurant"], fleet, 4), work_limit=30)
            assert best.lower == best.upper == int(row["optimum"]), row
