from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import get_context

import pytest
from pandas.testing import assert_frame_equal

import fdp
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
    assert table.loc["forks", 3, "TreeBundles"].to_dict() == alone.summary() | {"note": ""}
    refused = table.loc["sample", 1, "TreeBundles"]
    assert "needs a tree" in refused["note"] and refused.drop("note").isna().all()
    assert fdp.sweep([], POLICIES).empty


def test_the_optimum_gets_a_row():
    table = fdp.sweep(town(8), {"mine": fdp.Fifo()}, optimum=partial(fdp.optimum, time_limit=None))
    mine, best = table.to_dict("records")
    assert (mine["policy"], best["policy"], best["note"]) == ("mine", "optimum", "proven")
    assert best["lower bound"] == best["max wait"] <= mine["max wait"]


def test_a_process_pool_gives_the_same_table():
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert_frame_equal(study(pool), study())


def test_a_dask_cluster_gives_the_same_table():
    from distributed import Client, LocalCluster

    options = {"n_workers": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        assert_frame_equal(study(client.get_executor()), study())
        with pytest.raises(ValueError, match="get_executor"):
            study(client)


def test_mistakes_are_raised():
    with ThreadPoolExecutor(1) as pool, pytest.raises(ValueError, match="stalls"):
        fdp.sweep([y_family(2)] * 3, [lambda state: None], executor=pool)
    with pytest.raises(ValueError, match="same name"):
        fdp.sweep(y_family(2), [fdp.Fifo(), fdp.Fifo()])
    with pytest.raises(ValueError, match="instances first"):
        fdp.sweep(POLICIES, y_family(2))
