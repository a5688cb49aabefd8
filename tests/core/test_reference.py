"""The core against D-Foundations and PileCore."""

import numpy as np
import pytest

from benchmarks import reference, reference_opinion
from benchmarks.reference_cases import band_rows, rows


@pytest.fixture(scope="module")
def cases(shared):
    return reference.load(shared / "reference")


@pytest.fixture(scope="module")
def under_own_settings(cases):
    return {case: list(rows(case, own_settings=True)) for case in cases}


def of_the_forces(found):
    return {
        key: spread
        for key, spread in reference.spreads(found).items()
        if key[0][:4] in ("Rb_c", "Rs_c", "Fnk_", "Rt_d")
    }


def test_real_cpts_under_each_programs_settings(under_own_settings):
    spreads = of_the_forces([row for case, found in under_own_settings.items() if case.real for row in found])
    assert len(spreads) == 11
    assert {key: spread for key, spread in spreads.items() if spread.median > 0.5 or spread.p95 > 3} == {}


def test_real_cpts_under_the_default_settings(cases):
    found = [row for case in cases if case.real for row in rows(case, own_settings=False)]
    pooled = [
        reference.Row(row.quantity[:4], "", "", row.expected, row.got, row.rounding)
        for row in found
        if row.quantity != "Rs_cal" or row.expected > 50
    ]
    spreads = of_the_forces(pooled)
    assert len(spreads) == 4
    assert {key: spread for key, spread in spreads.items() if spread.median > 0.5 or spread.p95 > 3} == {}


def test_the_one_rule_cases(under_own_settings):
    found = [
        row for case, own in under_own_settings.items() if case.data["reproduced"] and not case.real for row in own
    ]
    assert len(found) > 1500
    assert reference.misses(found) == []


def test_no_result_lies_outside_the_band(cases):
    found = [row for case in cases for row in band_rows(case)]
    assert len(found) > 3000
    assert [row for row in found if not row.inside] == []


@pytest.mark.parametrize("options", reference_opinion.VARIANTS.values(), ids=str)
def test_the_second_opinion_leaves_sound_results_alone(cases, options):
    sound, ours = reference_opinion.pooled(list(reference_opinion.columns(cases, **options)))
    assert len(sound) > 90 and not (sound > ours.ceiling).any()
    assert np.mean(sound > ours.high) <= 0.02
    assert options.get("tension") or np.mean(1.5 * sound > ours.high) >= 0.6


def test_the_fit_accuses_no_sound_table(cases):
    fits = [
        reference_opinion.fitted(table) for table in reference_opinion.tables(list(reference_opinion.columns(cases)))
    ]
    fits = [fit for fit in fits if fit]
    assert [fit.scale / fit.lawful_scale for fit in fits] == pytest.approx([1, 1], abs=0.02)
    assert not any(fit.inflated or np.concatenate(fit.too_high).any() for fit in fits)
