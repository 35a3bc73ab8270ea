"""The strongest opponent is perfect but for the guess."""

from statistics import fmean

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fdp
from fdp.adversaries import coin_flips
from fdp.core.checks import Refusal
from fdp_book.shared.guesser import Guesser

KINDS = [fdp.PlanarAdversary, fdp.SpeedingAdversary, fdp.CapacityAdversary]


@given(st.sampled_from(KINDS), st.text("LR", min_size=2, max_size=8))
def test_right_guesses_give_the_witness(kind, sides):
    result = fdp.duel(kind(len(sides), leanings=sides), Guesser(kind(len(sides)), sides))
    assert result.guesses == result.leanings == sides
    assert result.schedule.trips == result.witness.trips
    assert result.schedule.flow_times == result.witness.flow_times


@given(st.sampled_from(KINDS), st.text("LR", min_size=2, max_size=8))
def test_whatever_it_guesses_each_phase_adds_two(kind, guesses):
    adversary = kind(p := len(guesses))
    result = fdp.duel(adversary, Guesser(adversary, guesses))
    assert result.guesses == guesses
    assert all(map(str.__ne__, guesses, result.leanings))
    assert result.phase_waits[0] <= result.witness.max_flow_time + 2
    assert result.phase_waits == [result.phase_waits[0] + 2 * h for h in range(p)]


def test_the_extra_speed_wins_back_too_little():
    waits = []
    for adversary in map(fdp.SpeedingAdversary, (10, 20, 30)):
        result = fdp.duel(adversary, Guesser(adversary), adversary.speed)
        waits.append(result.schedule.max_flow_time)
    assert [waits[1] - waits[0], waits[2] - waits[1]] == pytest.approx([13, 13], abs=0.2)


@pytest.mark.parametrize("kind", [fdp.PlanarAdversary, fdp.CapacityAdversary])
def test_a_coin_against_a_coin_is_wrong_half_the_time(kind):
    p, delays = 12, []
    for seed in range(40):
        leanings, guesses = coin_flips(p, 2 * seed), coin_flips(p, 2 * seed + 1)
        result = fdp.duel(kind(p, leanings=leanings), Guesser(kind(p), guesses))
        delays.append(result.schedule.driving_time - p * result.adversary.period)
        assert delays[-1] == 2 * sum(map(str.__ne__, guesses, leanings))
    assert fmean(delays) == pytest.approx(p, rel=0.15)


@pytest.mark.parametrize("kind", KINDS)
def test_waiting_once_shows_every_later_leaning_and_is_never_made_up(kind):
    adversary = kind(4, leanings="LRRL")
    result = fdp.duel(adversary, Guesser(adversary, "?LLR"))
    reveal = adversary.phase(0).secret["L"].release
    assert result.guesses == "????"
    assert result.phase_waits == [reveal + result.witness.max_flow_time] * 4


def test_it_refuses_what_it_does_not_know():
    guesser = Guesser(fdp.PlanarAdversary(3))
    for other in (fdp.PlanarAdversary(4), fdp.SpeedingAdversary(3), fdp.CapacityAdversary(3)):
        with pytest.raises(Refusal, match="knows only"):
            fdp.duel(other, guesser)
    for p in (2, 4):  # the small tree is the same for every p
        with pytest.raises(Refusal, match="knows only"):
            fdp.duel(fdp.CapacityAdversary(p), Guesser(fdp.CapacityAdversary(3)))
    with pytest.raises(ValueError, match="guesses must be 3 letters"):
        Guesser(fdp.PlanarAdversary(3), "LR")
    with pytest.raises(ValueError, match="takes an adversary first"):
        Guesser("LR")
