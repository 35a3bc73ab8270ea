"""`Schedule.explain` names the right trips and the right times."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fdp
from fdp import Schedule, Trip


def test_a_wait_with_every_cause():
    day = fdp.line([(0, 2), (1, 3), (1, -1), (1, 5)], capacity=2)
    trips = [
        Trip(0, 0, (0, 2, 0), [0]),
        Trip(0, 6, (0, 2, 3, 2, 0), [1]),
        Trip(0, 12, (0, 2, 3, 5, 3, 2, 0), [3]),
        Trip(0, 22, (0, -1, 0), [2]),
    ]
    assert Schedule(day, trips).explain(3).splitlines() == [
        "Request 3, to 5, was released at 1 and delivered at 17. "
        "It waited 16; the longest wait is 22.",
        "It spent 11 at the depot. For 9 of that the vehicle was away, "
        "on trip 0 (0 to 4, with request 0) and trip 1 (6 to 12, with request 1).",
        "For the other 2 a vehicle was free, but not sent.",
        "It was already waiting when trip 1 left without it.",
        "It left at 12 on trip 2, and the drive took 5.",
    ]


def test_a_shared_trip_and_an_idle_vehicle():
    day = fdp.Instance([("o", "s", 1), ("s", "a", 2), ("s", "b", 1)], "o", [(0, "a"), (0, "b")])
    text = Schedule(day, [Trip(0, 3, tuple("osasbso"), [0, 1])]).explain()
    assert "It spent 3 at the depot, though a vehicle was free all that time." in text
    assert "served request 0 first. So the drive took 6, where the direct way takes 2." in text


def test_close_times_are_told_apart_and_long_lists_are_counted():
    chase = fdp.simulate(fdp.line([(0, 100), (0.001, 100)]), fdp.Fifo()).explain()
    assert "released at 0.001" in chase and "trip 0 (0 to 200," in chase
    queue = fdp.simulate(fdp.line([(0, 1)] * 1000, capacity=1), fdp.Fifo()).explain()
    assert "and 995 more trips" in queue and "left full" in queue and len(queue) < 500


@given(
    st.lists(st.tuples(st.integers(0, 9), st.sampled_from([-3, -1, 2, 4])), min_size=1, max_size=5),
    st.integers(1, 3),
    st.sampled_from([fdp.Fifo(), fdp.TakeAll(), fdp.MergedBundles(2)]),
)
def test_the_trips_named_are_those_out_when_no_vehicle_was_free(requests, vehicles, policy):
    schedule = fdp.simulate(fdp.line(requests, vehicles), policy)
    trips = schedule.trip_table()
    for i, row in schedule.request_table().iterrows():
        blockers = set()
        for minute in range(int(row.release), int(row.departure)):
            out = trips.index[(trips.start <= minute) & (minute < trips.end)]
            if len(out) == vehicles:
                blockers.update(out)
        assert set(map(int, re.findall(r"trip (\d+) \(", schedule.explain(i)))) == blockers


def test_odd_requests():
    schedule = fdp.simulate(fdp.line([(0, 0)]), fdp.Fifo())
    assert "depot itself" in schedule.explain()
    assert Schedule(fdp.line([]), []).explain() == "There are no requests."
    assert Schedule(fdp.line([(0, 1)]), []).explain() == "No trip delivers request 0."
    for request in (1, -1, "a", 0.5):
        with pytest.raises(ValueError, match="request"):
            schedule.explain(request)
