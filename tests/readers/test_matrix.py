import networkx as nx
import pandas as pd
import pytest

import fdp
from fdp.comparison import compare

NAMES = ["shop", "a", "b"]
TIMES = pd.DataFrame([[0, 4, 5], [4, 0, 3], [5, 3, 0]], NAMES, NAMES)
ORDERS = pd.DataFrame({"time": 0, "Kunde": ["a", "b"]})


def optimum(matrix, depot="shop", **options):
    return fdp.optimum(fdp.read_orders(ORDERS, depot, matrix=matrix, **options)).upper


def test_a_matrix_in_any_order_and_unit(tmp_path):
    TIMES[::-1].to_csv(tmp_path / "minutes.csv", sep=";")
    (60 * TIMES).rename_axis("seconds").to_excel(tmp_path / "seconds.xlsx")
    assert optimum(TIMES) == optimum(tmp_path / "minutes.csv") == 7
    assert optimum(tmp_path / "seconds.xlsx") == optimum(60 * TIMES, matrix_unit="seconds") == 7
    assert optimum(TIMES, handover=2) == 4 + 2 + 3 + 1
    assert optimum(TIMES.where(TIMES != 3)) == 4 + 4 + 5
    assert fdp.read_orders(ORDERS, "shop", matrix=TIMES).directed is None


@pytest.mark.parametrize(
    ("matrix", "depot", "message"),
    [
        (60 * TIMES, "shop", "may not be in minutes.*matrix_unit=UNIT"),
        (TIMES.rename(index={"b": "c"}), "shop", "On one side only: 'b', 'c'"),
        ("osrm.json", "shop", "is JSON, but a matrix must be a table"),
        (TIMES.replace(3, -1), "shop", "holds '-1', which is no driving time"),
        (TIMES, None, "one of .*'shop'.*, use depot=VERTEX"),
    ],
)
def test_bad_matrices(matrix, depot, message):
    with pytest.raises(ValueError, match=message):
        optimum(matrix, depot)


@pytest.mark.parametrize(
    ("corner", "factor", "options"),
    [
        ("km", 1 / 3, {}),
        ("Distance (miles)", 1 / 3 / 1.609344, {}),
        ("distance_m", 1000 / 3, {}),
        ("distance", 1 / 2, {"matrix_unit": "km", "speed_kmh": 30}),
        ("hours", 1 / 60, {}),
    ],
)
def test_a_matrix_of_distances_is_driven_at_the_speed(corner, factor, options):
    assert optimum((TIMES * factor).rename_axis(corner), **options) == pytest.approx(7)


def test_a_matrix_without_a_unit_is_in_minutes_only_by_a_guess():
    with pytest.raises(ValueError, match='taken to be in minutes.*matrix_unit="minutes"'):
        optimum(TIMES, strict=True, columns={"vertex": "Kunde"})
    with pytest.raises(ValueError, match='seems to hold distances.*matrix_unit="m"'):
        optimum((TIMES * 400).rename_axis("distance"))


def legal_wait(instance):
    return str(compare(instance, [fdp.Fifo()])).splitlines()[1].split("  ")[-1].strip()


def test_driving_the_legal_way():
    ring = nx.cycle_graph(5, nx.DiGraph)
    # Out in 4 and home in 1, so the second trip leaves at 5, not at 2.
    assert legal_wait(fdp.Instance(ring, 0, [(0, 4), (1, 4)])) == "8.00"
    orders = pd.DataFrame({"time": [0, 1], "vertex": 4})
    assert legal_wait(fdp.read_orders(orders, 0, streets=ring, handover=2)) == "11.00"
    assert legal_wait(fdp.Instance(nx.DiGraph([(1, 0)]), 0, [(0, 1)])) == "no way"
    assert "legal" not in str(compare(fdp.Instance(nx.cycle_graph(5).to_directed(), 0, []), []))


def test_a_sweep_calls_the_optimum_a_lower_bound():
    day = fdp.Instance(nx.cycle_graph(3, nx.DiGraph), 0, [(0, 2)])
    assert "only a lower bound" in fdp.sweep(day, [], optimum=fdp.optimum)["note"][0]


def test_an_edited_weight_is_not_passed_over():
    day = fdp.read_orders(ORDERS, "shop", matrix=TIMES)
    with pytest.warns(UserWarning, match="keeps the driving times"):
        day.graph["shop"]["a"]["weight"] = 1
