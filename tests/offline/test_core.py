import pickle

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fdp
from fdp.generators import town
from tests.offline.brute_force import brute_force
from tests.offline.test_optimum import exact, maps
from tests.strategies import instances


def without_each(instance):
    requests = instance.requests
    for i in range(len(requests)):
        yield instance.replace(requests=requests[:i] + requests[i + 1 :])


@settings(max_examples=40)
@given(instances(maps, max_requests=6), st.sampled_from([1, 0.1]))
def test_by_brute_force_the_core_forces_the_optimum_and_none_is_spare(instance, squeeze):
    instance = instance.replace(requests=[(r * squeeze, v) for r, v in instance.requests])
    core = exact(instance).core(None)
    optimum = brute_force(instance)
    assert core.minimal and core.forces_optimum
    assert core.requests == [instance.requests[i] for i in core.numbers]
    assert brute_force(core) == pytest.approx(optimum, abs=1e-8)
    assert all(brute_force(rest) < optimum for rest in without_each(core))


@pytest.mark.parametrize("work_limit", [0, 0.002])
def test_a_core_that_is_cut_short_still_forces_the_optimum_and_says_so(work_limit):
    best = exact(town(30, vehicles=2))
    core = best.core(None, work_limit=work_limit)
    assert exact(core).upper == pytest.approx(best.upper)
    assert not core.minimal and "some may be spare" in repr(core)
    assert core.numbers == best.core(None, work_limit=work_limit).numbers


def test_the_core_of_an_unproven_optimum_forces_the_lower_bound():
    best = exact(town(30, vehicles=1), work_limit=0.005)
    core = best.core(None)
    assert not best.proven and not core.forces_optimum
    assert "the optimum may be higher" in core.guarantee
    assert core.lower == best.lower <= exact(core).upper + 1e-8
    assert all(exact(rest).upper < best.lower for rest in without_each(core))


@pytest.mark.full
def test_the_core_of_a_day_that_needs_every_method():
    best = exact(town(60))
    core = best.core(None)
    assert core.minimal and len(core.requests) < 30
    assert exact(core).upper == pytest.approx(best.upper)


def test_a_core_is_an_instance_whose_copies_claim_nothing():
    day = fdp.Instance(nx.star_graph(3), 0, [(9, 2), (0, 1), (9, 3)], placed=[7, 0, 8])
    core = pickle.loads(pickle.dumps(exact(day).core()))
    assert (core.numbers, core.placed) == ([0, 2], [7, 8])
    assert fdp.simulate(core, fdp.Fifo()).max_flow_time == 3
    assert "none is spare" in core._repr_html_()
    changed = core.replace(vehicles=2)
    assert type(changed) is fdp.Instance and not hasattr(changed, "lower")


def test_bad_limits_are_refused():
    with pytest.raises(ValueError, match="time_limit"):
        exact(town(3)).core(-1)
