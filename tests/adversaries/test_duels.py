"""Whatever a legal policy does, the adversary forces its bound, and the duel can be replayed."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fdp
from fdp.core.checks import PolicyError, Refusal
from fdp_book.shared.guesser import Guesser
from tests.adversaries.policies import Erratic, Merger, Stubborn, Thrifty, Wanderer

KINDS = [fdp.PlanarAdversary, fdp.SpeedingAdversary, fdp.CapacityAdversary]


def forced(adversary, policy, speed=None):
    """A duel, checked for all that holds of every duel."""
    speed = speed or getattr(adversary, "speed", 1)
    result = fdp.duel(adversary, policy, speed)
    fdp.validate(result.schedule)
    fdp.validate(result.witness)
    assert result.witness.instance is result.schedule.instance is result.instance
    assert result.witness.speed == 1
    assert result.witness.max_flow_time == (10 if result.instance.capacity else 17.5)
    assert result.schedule.max_flow_time >= adversary.forced_flow(speed)
    again = fdp.simulate(result.instance, policy, speed)
    assert again.trips == result.schedule.trips
    assert again.flow_times == result.schedule.flow_times
    return result


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "policy", [fdp.Fifo(), fdp.TakeAll(), fdp.Replan(), fdp.TourBatches()], ids=repr
)
def test_built_in_policies_are_forced(kind, policy):
    for p in (2, 10):
        forced(kind(p), policy)


@pytest.mark.parametrize("policy", [fdp.TakeAll(), fdp.Replan()], ids=repr)
def test_the_planar_bound_bites_once_p_passes_the_witness(policy):
    result = forced(fdp.PlanarAdversary(18), policy)
    assert result.adversary.forced_flow() > result.witness.max_flow_time


@pytest.mark.parametrize("kind", KINDS)
def test_policies_with_a_guarantee_refuse_where_the_theorems_rule_it_out(kind):
    for policy in (fdp.TreeBundles(), fdp.Guarded(fdp.Fifo())):
        with pytest.raises(Refusal, match="Theorem"):
            fdp.duel(kind(3), policy)


@pytest.mark.parametrize("kind", KINDS)
def test_a_guarded_policy_plays_once_it_has_the_speed(kind):
    forced(kind(3), fdp.Guarded(fdp.TakeAll()), speed=3)


@given(
    st.sampled_from(KINDS), st.integers(2, 5), st.integers(0, 10**6), st.none() | st.floats(0.5, 4)
)
def test_random_legal_policies_are_forced(kind, p, seed, speed):
    forced(kind(p), Erratic(seed), speed)


@given(st.sampled_from(KINDS), st.integers(2, 8), st.integers(0, 10**6))
def test_every_phase_with_a_guess_costs_a_wanderer_its_penalty(kind, p, seed):
    adversary = kind(p)
    result = forced(adversary, Wanderer(adversary, seed), speed=1)
    schedule = result.schedule
    size, driving = len(schedule.instance.requests) // p, [0.0] * p
    for trip, duration in zip(schedule.trips, schedule.durations, strict=True):
        if trip.requests:
            driving[trip.requests[0] // size] += duration
    guessed = [driving[h] for h in range(p) if result.guesses[h] != "?"]
    assert min(guessed) >= adversary.period + adversary.penalty


CLEVER = {
    "guesses": Guesser,
    "waits for the secret": lambda adversary: Guesser(adversary, "?" * adversary.p),
    "sits on the telling request": lambda adversary: Stubborn(adversary.period),
    "merges phases": lambda adversary: Merger(2 * adversary.period),
    "wanders": lambda adversary: Wanderer(adversary, 1),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("style", CLEVER)
def test_clever_policies_wait_longer_in_proportion_to_p(kind, style):
    small, large = (forced(a, CLEVER[style](a)).schedule.max_flow_time for a in (kind(4), kind(14)))
    assert large - small >= 10


@pytest.mark.parametrize("p", [10, 20, 40])
def test_joining_phases_saves_driving_but_not_waiting(p):
    result = forced(fdp.CapacityAdversary(p), Thrifty(end=10 * p * p))
    phases = ({i // (6 * p) for i in trip.requests} for trip in result.schedule.trips)
    assert any(len(joined) == 2 for joined in phases)
    assert result.schedule.driving_time < p * (10 * p + 2)
    assert 2 * p + 4 <= result.schedule.max_flow_time <= 3 * p + 20


@pytest.mark.parametrize(
    "entry, leaning", [("0.3", "R"), ("0.5", "R"), ("L1.3", "L"), ("L1.5", "L")]
)
def test_the_way_into_the_telling_vertex_decides(entry, leaning):
    def policy(state):
        if state.now > 0:
            return fdp.TakeAll()(state)
        decoy = fdp.Drive([], state.metric.walk(["L1.3", "L0.4", "0.5"]))  # carries nothing
        return [decoy, fdp.Drive([0], state.metric.walk([entry, "L0.4", "L1.3", "L0.4", "0.3"]))]

    assert forced(fdp.PlanarAdversary(3), policy).leanings[0] == leaning


@pytest.mark.parametrize("load, secret", [([0, 1], "v2"), ([0, 2], "v3"), ([0], "v3")])
def test_the_partner_of_the_telling_request_decides(load, secret):
    def policy(state):
        return load if state.now == 0 else fdp.TakeAll()(state)

    assert forced(fdp.CapacityAdversary(3), policy).instance.requests[11] == (20, secret)


@pytest.mark.parametrize("laps, guess", [(5, "R"), (6, "?"), (7, "?")])
def test_only_trips_that_have_started_are_seen(laps, guess):
    """The secret comes at 12, and each lap takes 2."""

    def policy(state):
        if state.now > 0:
            return fdp.TakeAll()(state)
        return [fdp.Drive([], ["o", "v4", "o"])] * laps + [fdp.Drive([0, 1])]

    assert forced(fdp.CapacityAdversary(2), policy).guesses[0] == guess


@pytest.mark.parametrize("kind", KINDS)
def test_an_adversary_serves_for_many_duels(kind):
    adversary = kind(3)
    first = fdp.duel(adversary, Guesser(adversary, "LRL"))
    assert fdp.duel(adversary, Guesser(adversary, "RRL")).leanings == "LLR"
    again = fdp.duel(adversary, Guesser(adversary, "LRL"))
    assert first.leanings == again.leanings == "RLR"
    assert first.instance.requests == again.instance.requests
    assert first.witness.trips == again.witness.trips
    assert adversary.board.requests == []


def test_a_duel_reports_its_phases():
    adversary = fdp.PlanarAdversary(3)
    result = fdp.duel(adversary, Guesser(adversary, "LRR"))
    assert (result.guesses, result.leanings) == ("LRR", "RLL")
    assert result.phase_waits == [17.5, 19.5, 21.5]
    assert "0 of 3" in result._repr_html_() and "21.5" in repr(result)


def test_mistakes_are_named():
    adversary = fdp.PlanarAdversary(2)
    for wrong in (fdp.PlanarAdversary, fdp.Fifo(), 3):
        with pytest.raises(ValueError, match="takes an adversary first"):
            fdp.duel(wrong, fdp.Fifo())
    with pytest.raises(ValueError, match="speed must be positive"):
        fdp.duel(adversary, fdp.Fifo(), speed=0)
    with pytest.raises(PolicyError, match="stalls"):
        fdp.duel(adversary, lambda state: None)
    with pytest.raises(PolicyError, match="over the capacity"):
        fdp.duel(fdp.CapacityAdversary(2), lambda state: list(state.waiting))
