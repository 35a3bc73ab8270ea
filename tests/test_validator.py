import math

import networkx as nx
import pytest

import fdp
from fdp import Trip

PATH = fdp.Instance(nx.path_graph(3), 0, [(0, 2), (1, 1), (1, 1), (2, 0)], vehicles=2, capacity=2)
FIRST, SECOND = Trip(0, 0, [0, 1, 2, 1, 0], [0]), Trip(0, 4, [0, 1, 0], [1, 2])


def test_a_schedule_made_by_hand_passes_in_any_order():
    schedule = fdp.Schedule(PATH, [SECOND, FIRST])
    fdp.validate(schedule)
    assert schedule.flow_times == [2, 4, 4, 0]


def test_a_request_is_served_at_the_first_visit_and_speed_shortens_trips():
    trips = [Trip(0, 1, [0, 1, 2, 1, 0], [0, 1]), Trip(0, 3, [0, 1, 0], [2])]
    schedule = fdp.Schedule(PATH, trips, speed=2)
    fdp.validate(schedule)
    assert schedule.flow_times == [2, 0.5, 2.5, 0]


@pytest.mark.parametrize(
    ("breach", "rule"),
    [
        ({"vehicle": 2}, "vehicles are 0 to 1"),
        ({"vehicle": -1}, "vehicles are 0 to 1"),
        ({"start": -1}, "negative"),
        ({"start": math.nan}, "no finite time"),
        ({"start": 3.999}, "overlaps trip 0"),
        ({"vehicle": 1, "start": 0.5}, "before the release of request 1"),
        ({"walk": [1, 0]}, "leave from the depot"),
        ({"walk": [0, 1, 2]}, "end there"),
        ({"walk": []}, "leave from the depot"),
        ({"walk": [0, 1, 0, 1, 0]}, "passes through the depot"),
        ({"walk": [0, 1, 2, 0]}, "no edge"),
        ({"walk": [0, 1, 9, 1, 0]}, "no edge"),
        ({"requests": [0]}, "never visits 2"),
        ({"requests": [1, 2, 3]}, "over the capacity"),
        ({"requests": [1, 1]}, "request 1 twice"),
        ({"requests": [1, -1]}, "does not have"),
        ({"walk": FIRST.walk, "requests": [0, 1]}, "request 0 twice"),
    ],
)
def test_each_breach_is_named_with_its_trip(breach, rule):
    with pytest.raises(ValueError, match=f"^trip 1 .*{rule}"):
        fdp.validate(fdp.Schedule(PATH, [FIRST, SECOND._replace(**breach)]))


def test_a_forgotten_request_is_named():
    with pytest.raises(ValueError, match="request 2 is never served"):
        fdp.validate(fdp.Schedule(PATH, [FIRST, SECOND._replace(requests=[1])]))


def test_stated_flow_times_are_checked_too():
    schedule = fdp.simulate(PATH, fdp.Fifo())
    schedule.flow_times[0] -= 0.001
    with pytest.raises(ValueError, match="trip 0 gives request 0 the flow time 2"):
        fdp.validate(schedule)
