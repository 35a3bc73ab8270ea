"""Compiled loops: who loads them, when they are compiled, and that the cache changes nothing."""

import os
import subprocess
import sys

import numba
import pytest

from fdp.generators import town
from fdp.offline.budget import Budget
from fdp.offline.compiling import NoTimeToCompile, compiled, compiling_within
from tests.offline.test_optimum import exact


def output_of(program, **environment):
    command = [sys.executable, "-c", f"import sys, fdp\n{program}"]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_an_easy_day_loads_no_solver_and_a_short_limit_no_compiler():
    program = """
assert fdp.optimum(fdp.generators.town(40, vehicles=2)).proven
print(sys.modules.keys() & {"numba", "highspy", "pyvrp"})
fdp.optimum(fdp.generators.town(80, vehicles=1), 0.9)
print("numba" in sys.modules)
"""
    assert output_of(program).split() == ["set()", "False"]


def test_a_loop_is_compiled_only_if_there_is_time_and_even_if_it_cannot_be_cached():
    namespace = {"__name__": "scratch"}
    exec("def double(x): return 2 * x", namespace)  # with no file, Numba has no place for a cache
    with pytest.raises(RuntimeError, match="cannot cache"):
        numba.njit(cache=True)(namespace["double"])
    double = compiled(namespace["double"])
    with pytest.raises(NoTimeToCompile), compiling_within(Budget(2)):
        double(1)
    with compiling_within(Budget()):
        assert double(2) == 4
    with compiling_within(Budget(2)):
        assert double(3) == 6


@pytest.mark.full
def test_a_work_limit_gives_the_same_result_with_an_empty_cache(tmp_path):
    """The loops check no index, so Numba is asked to check them here."""
    program = """
day = fdp.generators.town(70, vehicles=1, capacity=None)
best = fdp.optimum(day, None, work_limit=1.5)
print(best.lower, best.upper, "fdp.offline.columns.ng_labels" in sys.modules)
"""
    best = exact(town(70, vehicles=1, capacity=None), work_limit=1.5)
    output = output_of(program, NUMBA_CACHE_DIR=str(tmp_path), NUMBA_BOUNDSCHECK="1")
    assert output == f"{best.lower} {best.upper} True"
