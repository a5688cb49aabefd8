"""paaltoets on the samples and on generated reports. benchmarks/generated.py --misses shows more of a failure."""

import json
from pathlib import Path

import pytest

from fixtures.generator import compose, unrelated_pages
from fixtures.generator.text.unrelated import TOPICS
from fixtures.scoring import Score, score, verified

FIXTURES = Path(__file__).parents[2] / "fixtures"
SEEDS = range(30)


def scored(seed):
    pdf, truth = compose(seed)
    return score(truth, verified(pdf, ocr="never"))


@pytest.mark.parametrize(("name", "verdict"), [("sound", "consistent"), ("mistakes", "discrepancies")])
def test_a_sample_is_checked_in_full(name, verdict):
    result = verified(FIXTURES / f"{name}.pdf")
    outcome = score(json.loads((FIXTURES / f"{name}.truth.json").read_text(encoding="utf-8")), result)
    assert outcome.reaches(1.0), outcome.misses[:10]
    assert result["verdict"] == verdict


def test_generated_reports_are_read_recomputed_and_judged_fairly():
    scores = {seed: scored(seed) for seed in SEEDS}
    assert {seed: one.misses[:3] for seed, one in scores.items() if not one.harmless} == {}
    total = sum(scores.values(), Score())
    assert total.reaches(0.98), str(total)


@pytest.mark.parametrize("seed", range(2))
def test_a_document_of_the_field_without_a_pile_calculation_gets_no_finding(seed):
    result = verified(unrelated_pages(seed, TOPICS), ocr="never")
    assert (result["verdict"], result["findings"]) == ("incomplete", [])
