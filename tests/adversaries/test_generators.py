"""Adversaries of the reader's own: what they see, what they may do, and their slips."""

import pickle
import random
from dataclasses import dataclass
from functools import partial

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fdp
from fdp.adversaries import game as rules
from tests.adversaries.policies import Erratic

STREET = fdp.Instance(nx.path_graph(["o", "near", "far"]), "o", [])


def chase(game):
    game.release(0, "near")
    trip = yield game.next_trip()
    game.release(trip.start + 0.25, "near")


def hold(state):
    due = next(iter(state.waiting.values())).release + 2
    return list(state.waiting) if state.now >= due else fdp.Wait(due)


def test_it_reacts_to_the_moment_of_departure():
    result = fdp.duel(chase, hold, board=STREET)
    assert result.instance.requests == [(0, "near"), (2.25, "near")]
    assert (result.schedule.flow_times, result.witness.max_flow_time) == ([3, 3], 1)
    assert result.ratio == 3 and result.phase_waits == [3]
    assert "Duel with chase" in result._repr_html_()
    assert pickle.loads(pickle.dumps(result)).ratio == 3


def test_without_a_plan_the_witness_is_the_optimum():
    result = fdp.duel(chase, fdp.Fifo(), board=STREET)
    assert result.witness.max_flow_time == 1.25 and result.schedule.max_flow_time == 2.75


def test_a_returned_plan_is_the_witness():
    def planned(game):
        late, early, other = (game.release(*r) for r in [(1, "far"), (0, "near"), (0, "far")])
        yield 1
        return [[early, late], [other]]

    for vehicles, waits in (1, [2, 2, 7]), (2, [2, 2, 2]):
        board = STREET.replace(vehicles=vehicles)
        assert fdp.duel(planned, fdp.Fifo(), board=board).witness.flow_times == waits


def test_a_function_that_never_looks_will_do():
    result = fdp.duel(lambda game: [[game.release(3, "far")]], fdp.Fifo(), board=STREET)
    assert result.ratio == 1


def test_trips_that_are_only_planned_stay_hidden():
    seen = []

    def watch(game):
        for _ in range(3):
            game.release(0, "near")
        for time in 0, 1, 2, 2.5:
            yield time
            seen.append(([trip.start for trip in game.trips], game.unsent))
        trip = yield game.next_trip()
        seen.append((trip.start, game.now, game.unsent))

    fdp.duel(watch, lambda state: [fdp.Drive([i]) for i in state.waiting], board=STREET)
    assert seen == [([], [0, 1, 2]), ([0], [1, 2]), ([0], [1, 2]), ([0, 2], [2]), (4, 4, [])]


def test_the_policy_does_not_notice_a_look():
    asked = []

    def watch(game):
        game.release(0, "near")
        yield from (0.5, 1, 1.5)

    fdp.duel(watch, lambda state: asked.append(state.now) or hold(state), board=STREET)
    assert asked == [0, 2]


def restless(seed, log, game):
    """Looks and releases at random, often at the very times of other events."""
    rng = random.Random(seed)
    for _ in range(12):
        if game.unsent and rng.random() < 0.5:
            trip = yield game.next_trip()
            assert trip.start == game.now and trip == game.trips[-1]
            soonest = game.now + 0.5
        else:
            yield (soonest := game.now + rng.choice([0.5, 1, 2, 7]))
        log.append((game.now, list(game.trips)))
        for _ in range(rng.randint(0 if game.requests else 1, 2)):
            game.release(soonest + rng.choice([0, 0, 1, 5]), rng.randrange(5))


@given(st.integers(0, 10**6), st.integers(1, 3), st.sampled_from([None, 1, 2]), st.booleans())
def test_any_duel_replays_and_shows_just_the_trips_that_have_started(seed, k, capacity, erratic):
    board, log = fdp.Instance(nx.cycle_graph(5), 0, [], vehicles=k, capacity=capacity), []
    policy = Erratic(seed) if erratic else fdp.TakeAll()
    result = fdp.duel(partial(restless, seed, log), policy, board=board)
    fdp.validate(result.schedule)
    trips = fdp.simulate(result.instance, policy).trips
    assert trips == result.schedule.trips
    for now, seen in log:
        assert seen == trips[: len(seen)]
        assert all(trip.start <= now for trip in seen)
        assert all(trip.start >= now for trip in trips[len(seen) :])


def test_the_seed_reaches_the_policy():
    def coin(state):
        return fdp.Wait(state.now + state.rng.random()) if state.now == 0 else list(state.waiting)

    first, again, other = (fdp.duel(chase, coin, board=STREET, seed=s) for s in (1, 1, 2))
    assert first.instance.requests == again.instance.requests != other.instance.requests
    assert fdp.simulate(first.instance, coin, seed=1).trips == first.schedule.trips


def test_a_subclass_of_a_released_adversary_still_plays():
    @dataclass(frozen=True)
    class Blind(fdp.CapacityAdversary):
        def read_guess(self, h, walk, stops):
            return "R"

    result = fdp.duel(Blind(3), fdp.TakeAll())
    assert (result.leanings[:2], result.witness.max_flow_time) == ("LL", 10)


def slip(*steps):
    """An adversary that releases one request, and then yields what each step gives."""

    def adversary(game):
        game.release(0, "near")
        for step in steps:
            yield step(game)

    return adversary


def wait_for_a_trip(game):
    return game.next_trip()


def endless(game):
    while True:
        game.release(game.now + 1, "near")
        yield game.next_trip()


def forgets_to_yield(game):
    game.release(0, "near")
    game.next_trip()


@pytest.mark.parametrize(
    "adversary, cause",
    [
        (slip(lambda game: 5, lambda game: game.release(4, "near")), "into the past, at 4"),
        (slip(wait_for_a_trip, lambda game: game.release(0, "near")), "a little later"),
        (slip(lambda game: 5, lambda game: 1), "not how long to wait"),
        (slip(wait_for_a_trip, wait_for_a_trip), "no request is left to send"),
        (slip(lambda game: game.release(1, "nowhere")), "'nowhere' is no vertex"),
        (slip(lambda game: game.release(1, ["near"])), "is no vertex"),
        (slip(lambda game: game.release("near", 1)), "must be a number"),
        (slip(lambda game: game.release(float("nan"), "near")), "finite"),
        (slip(lambda game: (1, "near")), "yields a time or"),
        (slip(lambda game: None), "yields a time or"),
        (slip(lambda game: float("inf")), "yields a time or"),
        (slip(lambda game: game.next_trip), "yields a time or"),
        (slip(lambda game: game.next_trip().start), "must be yielded"),
        (forgets_to_yield, "must be yielded"),
        (endless, "does not end"),
        (slip(*[lambda game: game.now] * 200), "does not end"),
        (lambda game: None, "released nothing"),
        (lambda game: [game.release(0, "near")], "a list of loads"),
        (lambda game: [[game.release(0, "near"), 7]], "a list of loads"),
        (lambda game: [[game.release(0, "near")]] * 2, "plan is no schedule.*twice"),
        (chase(None), "not yet called"),
        (fdp.Fifo(), "takes an adversary first.*no 'waiting'"),
        (fdp.PlanarAdversary, "is a class"),
    ],
)
def test_slips_are_named(adversary, cause, monkeypatch):
    monkeypatch.setattr(rules, "MAX_REQUESTS", 50)
    monkeypatch.setattr(rules, "MAX_TURNS", 100)
    with pytest.raises(ValueError, match=cause):
        repr(fdp.duel(adversary, fdp.Fifo(), board=STREET))


@pytest.mark.parametrize("board, cause", [(None, "board="), (STREET.graph, "must be an Instance")])
def test_the_board_is_asked_for(board, cause):
    with pytest.raises(ValueError, match=cause):
        fdp.duel(chase, fdp.Fifo(), board=board)
