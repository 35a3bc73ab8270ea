import csv
import math
import pickle
import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fdp
from fdp.generators import broadcast, planted, random_tree, town, y_family
from fdp.offline import result
from fdp.offline.budget import Budget
from tests.offline.brute_force import brute_force
from tests.strategies import graphs, instances, real_lengths, scaled, trees

maps = st.one_of(trees(), graphs(), trees(lengths=real_lengths), graphs(lengths=real_lengths))


def exact(instance, work_limit=None):
    return fdp.optimum(instance, None, work_limit=work_limit, progress=False)


def check(best):
    fdp.validate(best.schedule)
    assert best.lower <= best.upper == best.schedule.max_flow_time
    assert best.proven == (best.lower == best.upper)


@settings(max_examples=200)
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


def test_a_ride_by_way_of_the_depot_becomes_several_trips():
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


def test_a_work_limit_gives_the_same_result_every_time():
    day = town(80, vehicles=1)
    one, two = exact(day, work_limit=2.5), exact(day, work_limit=2.5)
    check(one)
    assert one.proven is False and one.upper < 1.5 * one.lower
    assert (one.lower, one.upper, one.schedule.trips) == (two.lower, two.upper, two.schedule.trips)


def test_no_time_at_all_still_gives_bounds():
    best = fdp.optimum(town(300, vehicles=2), time_limit=0)
    assert 0 < best.lower < best.upper
    assert best.schedule.max_flow_time == pytest.approx(best.upper)
    assert "not proven" in repr(best) and "lower bound" in best._repr_html_()


def test_a_schedule_too_large_for_the_limits_is_built_on_first_use(monkeypatch):
    monkeypatch.setattr(result, "MAX_WALKED", 10)
    best = pickle.loads(pickle.dumps(exact(y_family(10))))
    assert best._schedule is None
    check(best)


def test_a_large_instance_gets_a_bound_from_its_workload():
    rng = random.Random(0)
    requests = [(t, rng.randrange(1, 50)) for t in range(5000)]
    best = exact(fdp.Instance(nx.star_graph(49), 0, requests, capacity=1), work_limit=0.2)
    assert best.lower == best.upper == 5000


def test_ctrl_c_is_not_swallowed(monkeypatch):
    def interrupt(self, steps):
        raise KeyboardInterrupt

    monkeypatch.setattr(Budget, "spend", interrupt)
    with pytest.raises(KeyboardInterrupt):
        fdp.optimum(town(60, vehicles=1))


@pytest.mark.parametrize("time_limit", [None, 1e6])
@pytest.mark.parametrize("progress", [True, False])
def test_a_long_run_shows_its_bounds_unless_silenced(monkeypatch, capsys, time_limit, progress):
    monkeypatch.setattr(Budget, "elapsed", property(lambda self: self.spent / 1000))
    fdp.optimum(town(60, vehicles=1), time_limit, work_limit=0.02, progress=progress)
    assert ("between" in capsys.readouterr().err) == progress


@pytest.mark.parametrize("name", ["time_limit", "work_limit"])
@pytest.mark.parametrize("value", [-1, math.nan, "soon"])
def test_bad_limits_are_refused(name, value):
    with pytest.raises(ValueError, match=name):
        fdp.optimum(y_family(1), **{name: value})


def test_the_real_days_are_proven_equal_to_the_table(data):
    with (data / "grubhub" / "optima.csv").open() as table:
        for row in csv.DictReader(table):
            folder, fleet = data / "grubhub" / row["day"], int(row["vehicles"])
            best = exact(fdp.read_grubhub(folder, row["restaurant"], fleet, 4), work_limit=30)
            assert best.lower == best.upper == int(row["optimum"]), row
