"""The generator's own calculation, against published check values and hand calculations."""

import math

import numpy as np
import pytest

from fixtures.generator.calc import mechanics
from fixtures.generator.calc.piles import KINDS, Pile

# The worked example of NEN 6743-1 annex A: qc from 15.2 m depth, every 0.1 m.
ANNEX_A = """0.5 0.5 0.5 0.5 0.5 1.2 2.0 3.0 4.0 4.6 5.6 6.2 8.0 8.8 9.5 9.4 2.8 6.0 13.0 14.0 13.3 11.6 8.2 6.1 6.4 8.0
10.0 12.9 12.2 10.3 10.4 9.4 12.0 14.7 17.3 15.4 15.4 13.0 10.8 9.0 8.6 8.0 8.6 10.9 10.5 12.6 11.4 10.4 10.2 8.6"""


def test_koppejan_gives_the_example_of_the_norm():
    qc = np.array(ANNEX_A.split(), float)
    means = mechanics.trajectories(-15.2 - 0.1 * np.arange(len(qc)), qc, -18.5, 0.4)
    assert means == pytest.approx((11.48, 8.29, 4.71), rel=0.005)
    assert mechanics.tip_resistance(1, 1, 1, *means) == pytest.approx(7.3, abs=0.05)


def test_an_auger_pile_starts_trajectory_three_at_2_mpa():
    levels = np.linspace(0, -20, 201)
    assert mechanics.trajectories(levels, np.full(201, 14.0), -10, 0.4, auger=True) == pytest.approx((14, 14, 2))


def test_tip_resistance_of_an_auger_pile_and_its_cap():
    pile = Pile(KINDS["auger"], 0.3, 0.3)
    qb = mechanics.tip_resistance(0.56, pile.beta, pile.s, 15.1, 13.9, 1.4)
    assert qb == pytest.approx(4.45, abs=0.005)
    assert 1000 * qb * pile.base_area(0.3, 0.3) == pytest.approx(315, abs=0.5)
    assert mechanics.tip_resistance(1, 1, 1, 30, 30, 20) == 15


def test_a_tube_with_a_foot_plate():
    pile = Pile(KINDS["tube"], 0.273, 0.29)
    assert pile.beta == pytest.approx(0.88, abs=0.011)
    qb = mechanics.tip_resistance(0.7, 0.88, 1, 18.0, 15.6, 6.0)
    assert 1000 * qb * pile.base_area(0.273, 0.29) == pytest.approx(463.8, abs=0.05)
    assert pile.perimeter(0.273, 0.29) * 3.0 * 0.01 * 14_000 == pytest.approx(360.2, abs=0.05)


def test_shape_factors():
    assert mechanics.section_factor(0.3, 0.5) == 0.84
    assert mechanics.foot_factor(1, math.sqrt(1.64)) == pytest.approx(0.77, abs=0.011)


@pytest.mark.parametrize(("metres", "allowed"), [(0.6, 12), (1.6, 15)])
def test_only_a_thick_peak_counts_above_12_mpa(metres, allowed):
    qc = np.concatenate([np.full(100, 8.0), np.full(round(metres / 0.02), 20.0), np.full(100, 8.0)])
    assert set(mechanics.cut_off(qc, 0.02)) == {8, allowed}


def test_negative_friction_as_d_foundations_gives_it():
    factor = mechanics.friction_factor(27.5, cast_in_situ=False, ocr=4)
    drag = mechanics.layer_drag(5.0, factor, 40, 125) + mechanics.layer_drag(1.9, factor, 125, 125 + 1.9 * 9.19)
    assert 1.6 * drag == pytest.approx(431.9, rel=0.001)


@pytest.mark.parametrize(("phi", "factor"), [(17.5, 0.25), (22.5, 0.256), (30, 0.289), (32.5, 0.295)])
def test_friction_factor_of_a_cast_pile(phi, factor):
    assert mechanics.friction_factor(phi, cast_in_situ=True) == pytest.approx(factor, abs=0.0005)


def test_tension_factors_and_pile_weight():
    assert mechanics.load_variation_factor(20, -250) == 1.5
    assert mechanics.load_variation_factor(100, 20) == pytest.approx(1.2)
    weight = mechanics.pile_weight(math.pi / 4 * 0.219**2, -0.65, -19.75, -2.5, 24, 1 / 0.9)
    assert weight == pytest.approx(9.0, abs=0.05)
    assert mechanics.relief_factor(30, 15, 25, 0) == pytest.approx(0.5)  # (-30 + 50) / 40
    assert mechanics.compaction_factor(10, 100, [6, 8]) == 1


def test_settlement_of_an_auger_pile_as_a_real_report_gives_it():
    s_b, on_base = mechanics.tip_settlement(194, 316 / 1.39, 76 / 1.39, 0.3, curve=2)
    assert s_b == pytest.approx(14.8, abs=0.7)
    assert mechanics.shortening(194, on_base, 6.6, 1.5, 0.0707) == pytest.approx(1.1, abs=0.06)


def test_alpha_p_by_edition():
    assert [KINDS["auger"].factors(edition).alpha_p for edition in ("2012", "2017", "2025")] == [0.8, 0.56, 0.3]
