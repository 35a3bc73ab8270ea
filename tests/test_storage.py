"""`save` and `load`: what goes in comes out, and a bad file is named as such.

The files in `stored/` were written by the release that brought their format. Never rewrite them.
"""

import json
import math
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fdp
from fdp.readers.orders import SAMPLE_WEEK
from fdp.storage import documents
from tests.limits import file_size_limit

STORED = Path(__file__).with_name("stored")
ORDERS = Path(__file__).parent / "readers" / "orders"


def again(thing, folder):
    fdp.save(thing, folder / "thing.json", overwrite=True)
    return fdp.load(folder / "thing.json")


def assert_same(one, other):
    assert (one.depot, one.vehicles, one.capacity) == (other.depot, other.vehicles, other.capacity)
    assert one.requests == other.requests and one.placed == other.placed
    assert list(one.metric.depth.items()) == list(other.metric.depth.items())
    vertices = list(one.metric.depth)[:50]
    assert (one.metric.matrix(vertices) == other.metric.matrix(vertices)).all()


names = st.recursive(
    st.text(st.characters(exclude_categories=[]), max_size=1)
    | st.integers()
    | st.floats(allow_nan=False, allow_infinity=False),
    lambda parts: st.lists(parts, max_size=3).map(tuple),
    max_leaves=4,
)


@st.composite
def instances(draw):
    vertices = draw(st.lists(names, min_size=2, max_size=7, unique=True))
    vertex = st.sampled_from(vertices)
    length = st.floats(0.01, 100)
    graph = draw(st.sampled_from([nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]))()
    edges = [(draw(st.sampled_from(vertices[:n])), v) for n, v in enumerate(vertices) if n]
    edges += draw(st.lists(st.tuples(vertex, vertex), max_size=3))
    for u, v in draw(st.permutations(edges)):
        graph.add_edge(u, v, minutes=draw(length))
    requests = draw(st.lists(st.tuples(st.floats(0, 100), vertex), max_size=6))
    notice = draw(st.none() | st.floats(0, 9))
    return fdp.Instance(
        graph,
        vertices[0],
        requests,
        vehicles=draw(st.integers(1, 3)),
        capacity=draw(st.none() | st.integers(1, 3)),
        weight="minutes",
        placed=None if notice is None else [release - notice for release, _ in requests],
    )


@given(instances())
def test_a_schedule_and_its_instance_come_back_exactly(tmp_path_factory, instance):
    schedule = fdp.simulate(instance, fdp.TakeAll(), speed=1.3)
    loaded = again(schedule, tmp_path_factory.mktemp("stored"))
    assert_same(instance, loaded.instance)
    assert (loaded.trips, loaded.flow_times) == (schedule.trips, schedule.flow_times)
    assert fdp.simulate(loaded.instance, fdp.TakeAll(), speed=1.3).trips == schedule.trips
    assert (loaded.instance.directed is None) == (instance.directed is None)


def test_a_town_does_not_store_all_pairs(tmp_path):
    town = fdp.generators.town(1000)
    assert_same(town, again(town, tmp_path))
    assert (tmp_path / "thing.json").stat().st_size < 100_000


@pytest.mark.parametrize(
    "instance",
    [
        fdp.generators.town(0),
        fdp.generators.town(1),
        fdp.generators.town(5, streets=4),
        fdp.line([]),
        fdp.Instance(nx.path_graph(np.arange(3)), 0, [(np.float32(1.5), np.int64(2))]),
        fdp.duel(fdp.PlanarAdversary(2), fdp.Fifo()).instance,
    ],
)
def test_other_sources_of_instances(instance, tmp_path):
    loaded = again(instance, tmp_path)
    assert_same(instance, loaded)
    for name in ("x", "y", "pos"):
        assert nx.get_node_attributes(loaded.graph, name) == nx.get_node_attributes(
            instance.graph, name
        )


def days_from_tables():
    yield fdp.read_orders(SAMPLE_WEEK, (52.52, 13.405), vehicles=3, capacity=4, notice=True)
    across_a_change_of_clocks = pd.DataFrame(
        {"time": ["2025-03-29 18:00", "2025-03-30 18:00"], "x": [1, 2], "y": [0, 1]}
    )
    yield fdp.read_orders(across_a_change_of_clocks, (0, 0), unit="km", timezone="Europe/Berlin")
    matrix = ORDERS / "asymmetric_matrix.csv"
    yield fdp.read_orders(ORDERS / "asymmetric_orders.csv", "depot", matrix=matrix)


def test_a_day_from_a_table_keeps_its_ids_its_clock_its_record_and_its_directions(tmp_path):
    for day in days_from_tables():
        schedule = fdp.simulate(day, fdp.Fifo())
        loaded = again(schedule, tmp_path)
        assert_same(day, loaded.instance)
        assert loaded.instance.table(loaded).equals(day.table(schedule))
        assert loaded.instance.working_days() == day.working_days()
        assert len(loaded.instance.guesses) == len(day.guesses)
        before, after = (fdp.compare(one, [fdp.Fifo()]) for one in (day, loaded.instance))
        assert str(before) == str(after)
    assert "driven legally" in str(after)


def test_what_cannot_be_stored_is_refused_and_no_file_appears(tmp_path):
    odd = fdp.Instance([("o", frozenset("a"), 1)], "o", [])
    edited = fdp.Instance(nx.path_graph(3), 0, [])
    edited.graph.add_edge(0, 2)
    day = fdp.line([(0, 1)])
    for thing, cause in [
        (odd, "frozenset.* cannot be stored"),
        (edited, "the graph was edited"),
        (fdp.Schedule(day, []), "never served"),
        (fdp.optimum(day), "save its .schedule"),
    ]:
        with pytest.raises(ValueError, match=cause):
            fdp.save(thing, tmp_path / "a.json")
    assert list(tmp_path.iterdir()) == []


def test_an_old_file_is_kept_unasked_and_on_a_full_disk(tmp_path):
    path = tmp_path / "a.json"
    fdp.save(fdp.line([(0, 1)]), path)
    with pytest.raises(ValueError, match="exists already"):
        fdp.save(fdp.line([(0, 2)]), path)
    with file_size_limit(2048), pytest.raises(OSError, match="a.json"):
        fdp.save(fdp.generators.town(), path, overwrite=True)
    assert fdp.load(path).requests == [(0, 1)]


def test_a_file_cut_at_any_byte_is_refused_as_such(tmp_path):
    whole = (STORED / "1" / "schedule.json").read_bytes().rstrip()
    for size in range(1, len(whole)):
        (tmp_path / "cut.json").write_bytes(whole[:size])
        with pytest.raises(ValueError, match="cannot load .*cut.json: it is cut short"):
            fdp.load(tmp_path / "cut.json")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "it is empty"),
        (b"time,lat,lon\n", "not JSON.*read_orders"),
        (b"\x80\x04\x95cos\nsystem\n", "not JSON"),
        (b'{"type": "FeatureCollection"}', "fdp.save did not write it"),
        (b"[1, 2]", "fdp.save did not write it"),
        (b'{"format": "fdp", "version": 2, "new": 1}', "version 2, which is newer.*upgrade"),
        (b'{"format": "fdp", "version": true}', "whole number"),
        (b'{"format": "fdp", "version": 1, "version": 1}', "'version' twice"),
        (b'{"format": "fdp", "version": 1, "instance": NaN}', "NaN"),
        (b"[" * 100_000, "nested too deeply"),
    ],
    ids=range(10),
)
def test_a_foreign_file_is_refused(content, cause, tmp_path):
    (tmp_path / "a.json").write_bytes(content)
    with pytest.raises(ValueError, match=cause):
        fdp.load(tmp_path / "a.json")


def test_the_limit_on_size_holds_both_ways(tmp_path, monkeypatch):
    monkeypatch.setattr(documents, "MAX_BYTES", 100)
    with pytest.raises(ValueError, match="larger than the limit of 100 bytes"):
        fdp.load(STORED / "1" / "schedule.json")
    with pytest.raises(ValueError, match="the limit is 100"):
        fdp.save(fdp.line([]), tmp_path / "a.json")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"capacity"', '"capcity"', "unknown field 'capcity'"),
        ('"start": 0.1,', '"start": 0.0,', "before the release"),
        ('"speed": 1.5', '"speed": 3', "as stated"),
        ('"vehicles": 2', '"vehicles": 1e99', "whole number"),
    ],
)
def test_an_edit_that_breaks_a_file_is_named(old, new, cause, tmp_path):
    text = (STORED / "1" / "schedule.json").read_text(encoding="utf-8")
    (tmp_path / "a.json").write_text(text.replace(old, new, 1), encoding="utf-8-sig")
    with pytest.raises(ValueError, match=cause):
        fdp.load(tmp_path / "a.json")


def slots(value):
    """Every (container, key) within a JSON value."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from slots(value[key])


@pytest.mark.parametrize("path", sorted(STORED.glob("*/*.json")), ids=lambda path: path.stem)
def test_any_value_of_a_wrong_kind_ends_in_a_value_error_or_a_usable_result(path, tmp_path):
    document = json.loads(path.read_text(encoding="utf-8"))
    refused = 0
    for container, key in list(slots(document)):
        kept = container[key]
        for container[key] in [None, "x", -1, 10**400, [], {}, True]:
            (tmp_path / "a.json").write_text(json.dumps(document), encoding="utf-8")
            try:
                thing = fdp.load(tmp_path / "a.json")
            except ValueError:
                refused += 1
            else:
                fdp.validate(fdp.simulate(getattr(thing, "instance", thing), fdp.Fifo()))
        container[key] = kept
    assert refused > 50


def test_the_files_of_version_1_open_whole():
    schedule = fdp.load(STORED / "1" / "schedule.json")
    assert schedule.instance.requests == [(0.1, ("a", 1)), (0.1 + 0.2, "Łódź"), (7, 2.5)]
    assert schedule.instance.placed == [-1, 0.25, 7]
    assert (schedule.instance.vehicles, schedule.instance.capacity, schedule.speed) == (2, 3, 1.5)
    assert schedule.trips[0] == (0, 0.1, ("o", 2.5, ("a", 1), 2.5, "o"), (0,))
    assert schedule.flow_times == pytest.approx([5 / 1.5, 1 / 3 / 1.5, 4 / 1.5])

    points = fdp.load(STORED / "1" / "points.json")
    assert points.metric.depth == {"o": 0, "a": 5 / 0.5 + 2, "b": 13 / 0.5 + 2}

    streets = fdp.load(STORED / "1" / "streets.json")
    assert set(streets.directed.edges(data="weight")) == {(1, 2, 3), (2, 3, 1), (3, 1, 1)}
    assert streets.graph.nodes[2] == {"x": 24.9, "y": 60.2}
    assert streets.graph.graph["crs"] == "epsg:4326"

    day = fdp.load(STORED / "1" / "day.json")
    assert day.ids == ["A7", "B9"]
    assert day.clock(day.requests[1].release) == "2025-03-30 18:00:00+02:00"
    assert day.actual == pytest.approx([20, math.nan], nan_ok=True)
