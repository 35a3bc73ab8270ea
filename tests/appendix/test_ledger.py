"""The very checks that `fdp appendix` runs, and that they fail when the code is wrong."""

import random
import re

import pytest

from fdp import TreeBundles, simulate
from fdp.trees import bundles
from fdp_book.appendix.claims import CLAIMS, CONTROLS, beyond, hardness, many_vehicles
from fdp_book.appendix.claims.days import tight_day
from fdp_book.appendix.corrections import CORRECTIONS
from tests.appendix import faults_beyond
from tests.appendix.breaking import broken, fails
from tests.appendix.faults import FAULTS

NUMBERED = """Theorem 1.1a, Theorem 1.1b, Theorem 1.2, Theorem 1.3, Theorem 1.4a, Theorem 1.4b,
Theorem 1.4c, Theorem 1.5a, Theorem 1.5b, Theorem 1.5c, Lemma 3.1, Corollary 3.2, Corollary 3.3,
Lemma 3.4, Theorem 4.1, Claim 4.2, Lemma 4.3, Corollary 4.4, Lemma 4.5, Lemma 4.6, Lemma 5.1,
Lemma 5.2, Lemma C.1, Lemma C.2, Lemma C.3, Lemma C.4, Appendix A, Appendix B.1, Appendix B.2,
Appendix D"""

ROWS = [(claim, FAULTS) for claim in CLAIMS]
ROWS += [(claim, FAULTS | faults_beyond.FAULTS) for claim in beyond.CLAIMS]
NAMED = {claim.name: claim for claim, _ in ROWS}
each_claim = pytest.mark.parametrize("claim", NAMED.values(), ids=NAMED)


def test_every_numbered_statement_has_a_row():
    assert {claim.name.partition(" (")[0] for claim in CLAIMS} >= set(re.split(r",\s", NUMBERED))


@each_claim
def test_claim(claim):
    assert claim.run().held and claim.verdict != "must fail"


def test_each_statement_has_hypotheses_and_a_formula_and_says_no_more_than_is_checked():
    for claim in NAMED.values():
        assert re.match(r"[^$]{3,}.*\$\$.+\$\$", claim.statement) and claim.code, claim.name
        assert claim.note or claim.verdict != "held as corrected", claim.name
        if re.search("every deterministic|no polynomial|NP-hard", claim.statement):
            assert claim.verdict == "illustrated only", claim.name


def test_the_bound_of_8F_is_tried_on_a_day_that_all_but_meets_it():
    case = next(iter(NAMED["Theorem 1.2 (one vehicle)"].cases()))
    assert 0.998 < case.value / case.bound <= 1


@pytest.mark.parametrize("delta", [1e-6, 0.05, 0.49])
def test_the_tight_day_has_the_optimum_1_and_a_wait_of_almost_8(delta):
    best = tight_day(delta)
    assert best.max_flow_time == pytest.approx(max(best.instance.metric.depth.values())) == 1
    wait = simulate(best.instance, TreeBundles(1)).max_flow_time
    assert wait == pytest.approx(8 - 6 * delta, abs=1e-9)


def test_the_days_that_are_meant_to_be_rounded_are():
    ((_, F, witness),) = many_vehicles._rounded_days(random.Random(0), count=1)
    assert witness.max_flow_time <= F
    assert any(bundle.rounded for bundle in bundles(witness.instance, F))


@pytest.mark.full
@pytest.mark.parametrize(
    ("claim", "code", "faults"),
    [
        pytest.param(claim, code, faults, id=f"{claim.name}-{code.__name__}")
        for claim, faults in ROWS
        for code in claim.code
    ],
)
def test_a_row_fails_when_a_function_that_it_names_is_wrong(claim, code, faults, monkeypatch):
    monkeypatch.setattr(hardness, "_solved", hardness._solved.__wrapped__)  # past the cache
    with broken(code, faults[code]):
        assert fails(claim)


def test_breaking_a_function_reaches_its_importers_and_is_undone():
    claim = NAMED["Lemma 4.6"]
    with broken(claim.code[0], FAULTS[claim.code[0]]):
        assert fails(claim)
    assert not fails(claim)


@pytest.mark.parametrize("control", CONTROLS, ids=lambda control: control.name)
def test_a_wrong_variant_is_caught(control):
    assert not all(case.holds for case in control.cases()) and control.verdict == "must fail"


@pytest.mark.parametrize("correction", CORRECTIONS, ids=lambda correction: correction.key)
def test_correction(correction):
    facts, confirmed, figure = correction.evidence()
    assert confirmed and figure.axes, facts
    assert correction.summary and correction.caption and correction.alt


def test_each_row_has_plain_words_and_a_reason_if_it_is_verified_in_all_cases():
    for claim in *NAMED.values(), *CONTROLS:
        assert claim.summary and 1 <= claim.notebook <= 9, claim.name
        assert bool(claim.reason) == (claim.verdict == "verified in all cases"), claim.name


def test_each_corrected_claim_has_a_correction_and_each_correction_names_real_claims():
    named = {name for correction in CORRECTIONS for name in correction.claims}
    corrected = {name for name, claim in NAMED.items() if claim.verdict == "held as corrected"}
    assert corrected <= named <= {*NAMED, *(control.name for control in CONTROLS)}
