"""The exercises, the sentences and the invited edits of notebook 06."""

import pytest

import fdp
from fdp_book.chapters.adversaries import Guesser, check_many_phases, check_without_pause
from fdp_book.chapters.adversaries.legacy import check_lean
from tests.notebook_runs import edited, run_of

NEAREST = """where = {i: request.location for i, request in state.waiting.items()}
    load = [next(iter(where))]
    depth = state.metric.depth
    while len(where) > 1 and len(load) != state.capacity:
        here = where.pop(load[-1])
        way, nearest = min((state.metric.distance(here, v), i) for i, v in where.items())
        if way >= depth[here] + depth[where[nearest]]:
            break
        load.append(nearest)
    return load"""


def entry(walk):
    return walk[walk.index("L0.4") - 1]


def patient(state):
    """Wastes no driving on the way, but leaves only every 30 units of time."""
    oldest = next(iter(state.waiting.values()))
    if state.now < oldest.release + 30:
        return fdp.Wait(oldest.release + 30)
    pairs = (
        [i for i, r in state.waiting.items() if r.location in ("v1", leaf)][:2]
        for leaf in ("v2", "v3")
    )
    return min(pairs, key=lambda pair: (len(pair) != 2, not pair, pair))


@pytest.mark.parametrize(
    ("check", "answer", "reason"),
    [
        (check_many_phases, 201, "case 3"),
        (check_many_phases, 76, "case 1"),
        (check_many_phases, 21, "for 10 phases"),
        (check_many_phases, 24.001, "each of the three cases"),
        (check_many_phases, [76, 24, 201], "should be a number"),
        (check_many_phases, "24", "should be a number"),
        (check_many_phases, 5, "each of the three cases"),
        (check_lean, lambda walk: "left", 'Return "L" or "R"'),
        (check_lean, lambda walk: "L" if entry(walk)[0] == "0" else "R", "the other leaning"),
        (check_lean, lambda walk: "R" if entry(walk) == "0.3" else "L", "from 0.5"),
        (check_lean, lambda walk: "R" if walk[1][0] == "0" else "L", "first enters"),
        (check_lean, lambda walk: "R" if "0.3" in walk else "L", "in column 1L"),
        (check_without_pause, fdp.Fifo(), "longer than 2 for each request"),
        (check_without_pause, patient, "when they leave"),
        (check_without_pause, lambda state: None, "stalls"),
        (check_without_pause, lambda state: list(state.waiting), "capacity"),
        (check_without_pause, lambda state: list(state.waiting.values())[:2], "cannot be used"),
        (check_without_pause, fdp.Fifo, "is a class"),
    ],
)
def test_a_wrong_answer_is_explained(check, answer, reason):
    feedback = check(answer)
    assert feedback.verdict == "Not yet" and reason in feedback.reason


def test_an_unwritten_function_is_not_called_wrong():
    for check in check_lean, check_without_pause:
        assert check(lambda _: ...).verdict == "Not tried yet"


def test_no_policy_of_the_page_solves_the_exercise():
    names = run_of("06").names
    for policy in names["mine"], names["erratic"], names["guesser"](3, "L" * 40):
        assert check_without_pause(policy).verdict == "Not yet"


def test_the_page_agrees_with_the_library_and_with_its_proof():
    run = run_of("06")
    printed = "".join(outcome.printed for outcome in run.outcomes.values())
    assert printed.count("In all ") == 3 and "In only" not in printed
    assert "waits 13, and 2p + 1 = 13" in printed
    assert run.names["schedule"].max_flow_time == 8 + 2 + 2 * 5
    assert run.names["told"].trips == run.names["result"].witness.trips
    assert run.names["again"].trips == run.names["result"].schedule.trips


@pytest.mark.parametrize(
    ("p", "percent", "grows"), [(12, 1, True), (12, 1.2, False), (4, 1, True), (16, 1, False)]
)
def test_the_answers_on_speed_are_true(p, percent, grows):
    adversary = fdp.SpeedingAdversary(p)
    waits = fdp.duel(adversary, Guesser(adversary), 1 + percent / 100).phase_waits
    assert (waits[-1] > waits[1] + 1e-6) == grows


def test_with_room_for_one_a_search_finds_fifo_within_2():
    bad = fdp.worst_case(fdp.Fifo(), capacity=1, time_limit=None, work_limit=0.5)
    assert 1.5 < bad.ratio <= 2


@pytest.mark.full
def test_the_invited_edits_run_to_the_end():
    run = edited(
        "06",
        ("Game(fdp.CapacityAdversary(6))", "Game(fdp.PlanarAdversary(18))"),
        ("return list(state.waiting)[:2]", NEAREST),
    )
    table = run.outcome("opponents = ").value
    before = run_of("06").outcome("opponents = ").value
    assert all(table.loc["proven lower bound"] <= table.loc["mine"])
    assert all(table.loc["mine"] < before.loc["mine"])
