import random
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import fdp
from fdp.comparison import Bounds
from fdp.generators import town, y_family
from fdp.readers.orders import SAMPLE, SAMPLE_DEPOT

POLICIES = [fdp.Fifo(), fdp.TreeBundles()]


def study(executor=None):
    days = {"forks": y_family(5), "sample": fdp.read_orders(SAMPLE, SAMPLE_DEPOT)}
    return fdp.sweep(days, POLICIES, vehicles=iter([1, 3]), executor=executor)


def test_a_row_for_each_run():
    table = study().set_index(["instance", "vehicles", "policy"])
    assert len(table) == 8 and table.index.is_monotonic_increasing
    alone = fdp.simulate(y_family(5).replace(vehicles=3), fdp.TreeBundles())
    note = f"is proven to stay within {8 * fdp.TreeBundles.bound(3):.4g} times the optimum"
    assert table.loc["forks", 3, "TreeBundles"].to_dict() == alone.summary() | {"note": note}
    refused = table.loc["sample", 1, "TreeBundles"]
    assert "needs a tree" in refused["note"] and refused.drop("note").isna().all()
    assert fdp.sweep([], POLICIES).empty


def test_the_optimum_gets_a_row():
    table = fdp.sweep(town(8), {"mine": fdp.Fifo()}, optimum=partial(fdp.optimum, time_limit=None))
    mine, best = table.to_dict("records")
    assert (mine["policy"], best["policy"], best["note"]) == ("mine", "optimum", "proven")
    assert best["lower bound"] == best["max wait"] <= mine["max wait"]


def test_the_ratio_is_a_number_and_says_what_is_known():
    day = y_family(10)
    policies = [fdp.Fifo(), fdp.TakeAll()]  # they wait 22 and 16, and the optimum is 8
    table = fdp.sweep([day, y_family(0)], policies, optimum=fdp.optimum)
    assert table["ratio"].tolist() == table["ratio at most"].tolist() == [2.75, 2, 1, 1, 1, 1]
    poor = Bounds(4, 22, False, fdp.simulate(day, fdp.Fifo()))
    table = fdp.sweep(day, policies, optimum=poor)
    assert table["ratio"].tolist() == [22 / 16, 1, 22 / 16]
    assert table["ratio at most"].tolist() == [5.5, 4, 5.5]
    fast = fdp.sweep(day, [fdp.Fifo()], speed=10, optimum=fdp.optimum)
    assert fast["ratio"].tolist() == [fast["max wait"][0] / 8, 1] and fast["ratio"][0] < 1
    assert fdp.sweep([], policies, optimum=fdp.optimum, seeds=2).empty


def coin(state):
    return state.rng.permutation(list(state.waiting))[: state.capacity].tolist()


def unseeded_coin(state):
    return random.sample(list(state.waiting), 1)


class Unpicklable(Exception):
    def __init__(self, first, second):
        super().__init__(first + second)


def crash(state):
    raise Unpicklable("oh ", "no")


def class_run(executor=None):
    policies = [coin, crash, fdp.Fifo()]
    day = town(9, vehicles=1)
    exact = partial(fdp.optimum, time_limit=None)
    return fdp.sweep(day, policies, seeds=3, errors="note", optimum=exact, executor=executor)


def test_each_seed_gets_a_row_that_can_be_repeated():
    day = town(30, vehicles=1)
    table = fdp.sweep(day, [coin], seeds=[7, 0, 2])
    assert table["seed"].tolist() == [7, 0, 2] and table["max wait"].nunique() == 3
    assert table["max wait"][0] == fdp.simulate(day, coin, seed=7).max_flow_time
    assert table["max wait"][1] == fdp.sweep(day, [coin])["max wait"][0]
    assert fdp.sweep(day, [coin], seeds=np.int64(3))["max wait"][2] == table["max wait"][2]
    assert class_run()["seed"].tolist()[:9] == [0, 1, 2] * 3 and len(class_run()) == 10


def test_a_bad_policy_fails_only_its_own_rows():
    def leaves(state):
        raise SystemExit(1)

    policies = {"illegal": lambda state: [99], "stalls": lambda state: None, "leaves": leaves}
    policies |= {"a class": fdp.Fifo, "crash": crash, "good": fdp.Fifo()}
    table = fdp.sweep(y_family(10), policies, errors="note", optimum=fdp.optimum)
    failed = table[:5]
    assert failed["note"].str.startswith("failed: ").all() and failed["ratio"].isna().all()
    assert (table["note"][4], table["ratio"][5]) == ("failed: Unpicklable: oh no", 2.75)


def test_a_ctrl_c_is_no_failure_of_a_policy():
    def interrupted(state):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fdp.sweep(y_family(1), [interrupted], errors="note")


def test_a_process_pool_gives_the_same_table():
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert_frame_equal(study(pool), study())
        assert_frame_equal(class_run(pool), class_run())
        table = fdp.sweep(y_family(1), [lambda state: [0]], errors="note", executor=pool)
        assert table["note"][0].startswith("failed: ")


def test_a_dask_cluster_gives_the_same_table():
    from distributed import Client, LocalCluster

    options = {"n_workers": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        assert_frame_equal(study(client.get_executor()), study())
        assert_frame_equal(class_run(client.get_executor()), class_run())
        days = [town(30, vehicles=1)] * 4
        repeats = fdp.sweep(days, [unseeded_coin], executor=client.get_executor())
        assert repeats["mean wait"].nunique() == 4
        with pytest.raises(ValueError, match="get_executor"):
            study(client)


@pytest.mark.parametrize("option", [{"seeds": 0}, {"seeds": []}, {"seeds": [-1]}, {"errors": "no"}])
def test_a_bad_option_is_named(option):
    with pytest.raises(ValueError, match=min(option)[:4]):
        fdp.sweep(y_family(1), POLICIES, **option)


def test_mistakes_are_raised():
    with ThreadPoolExecutor(1) as pool, pytest.raises(ValueError, match="stalls"):
        fdp.sweep([y_family(2)] * 3, [lambda state: None], executor=pool)
    with pytest.raises(ValueError, match="same name"):
        fdp.sweep(y_family(2), [fdp.Fifo(), fdp.Fifo()])
    with pytest.raises(ValueError, match="instances first"):
        fdp.sweep(POLICIES, y_family(2))
