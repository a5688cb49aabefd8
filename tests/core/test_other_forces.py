"""Negative skin friction, tension and settlement."""

import math

import numpy as np
import pytest
from pytest import approx

from paaltoets import core
from paaltoets.core import Ground, Layer, Pile, Section, settlement
from paaltoets.core.downdrag import group_area
from paaltoets.core.interval import Interval
from tests.core.test_compression import blocks

GRID = [(x, y) for x in (0, 2, 4) for y in (0, 2, 4)]
PRECAST = Pile.of_class("B1", Section.square(0.4))
SAND = Ground([Layer(0, -30, gamma_sat=22)], 0)  # its design weight under water is 10


def test_negative_friction_as_d_foundations_has_it():
    layers = [Layer(0, -5, "clay", 17, 17, 27.5), Layer(-5, -6.9, "clay", 19, 19, 27.5)]
    ground = Ground(layers, -5, surcharge=40, ocr=4)
    assert core.negative_friction(ground, PRECAST, -6.9) == approx(431.9, abs=0.1)
    assert core.negative_friction(ground, PRECAST, -6.9, area=11.4) == approx(370.1, abs=0.1)


def test_a_layer_is_split_at_the_water_table():
    ground = Ground([Layer(0, -4, "clay", 15, 15, 17.5)], -1.1)
    stress_area = 1.1 * 16.5 / 2 + 2.9 * (16.5 + 31) / 2
    assert core.negative_friction(ground, PRECAST, -4) == approx(1.6 * 0.25 * stress_area)


def test_a_slip_coat_and_the_tip_limit_negative_friction():
    ground = Ground([Layer(0, -20, "clay", 20, 20, 17.5)], 0)
    assert core.negative_friction(ground, Pile(Section.square(0.4), slip_adhesion=10), -20) == approx(1.6 * 20 * 10)
    assert core.negative_friction(ground, PRECAST, -20, tip=-10) == approx(1.6 * 0.25 * 500)
    assert core.negative_friction(ground, PRECAST, 1) == 0


def test_only_an_enclosed_pile_near_others_is_shielded():
    assert group_area(core.cell(GRID, 4), PRECAST, 8) == approx(4, rel=1e-3)
    assert [group_area(core.cell(GRID, index), PRECAST, 8) for index in (0, 1)] == [None, None]
    assert group_area(core.cell(np.multiply(GRID, 4), 4), PRECAST, 8) is None


def test_tension_as_in_a_published_report():
    cpt = blocks((-17, 1), (-17.5, 9), (-18, 13), (-18.5, 15), (-25, 16))
    pile = Pile(Section.round(0.219), alpha_t=0.007)
    found = core.tension(cpt, pile, -19.25, -17, SAND, xi=1.39, gamma_var=1.5)
    assert found.Rt_friction[0] == approx(50.9, abs=0.05)


def test_cone_and_pile_weight_of_a_single_pile():
    found = core.tension(blocks((-30, 10)), Pile(Section.round(0.4), alpha_t=0.007), [-3, -10], 0, SAND, xi=1.39)
    top = 0.2 + 3 * math.tan(math.radians(30))
    cone = 10 * math.pi * (3 * (top**2 + top * 0.2 + 0.04) / 3 - 3 * 0.04)
    weight = math.pi * 0.04 * (24 / 1.1 - 10)
    assert (found.Rt_cone[0], found.Rt_d[0]) == approx((cone, cone))
    assert found.Rt_d[1] == approx(math.pi * 0.4 * 10 * 70 / 1.39 / 1.35 + 10 * weight)


def test_cone_weights_as_in_a_published_report():
    edges = (-0.65, -2.5, -4.5, -6.5, -11, -12, -17.5, -19.75)
    weights = (17, 15, 13, 14, 17, 15, 20)
    ground = Ground([Layer(edges[at], edges[at + 1], "sand", w, w) for at, w in enumerate(weights)], -2.5)
    wide, narrow = (Pile(Section.round(size)) for size in (0.273, 0.219))
    assert core.cone_weight(ground, wide, -19.75) == approx(15752.3, abs=0.1)
    assert core.cone_weight(ground, narrow, -19.75) == approx(15655.3, abs=0.1)
    # Its running column holds the pile's weight too: 2 and 5 kN.
    assert [core.cone_weight(ground, wide, tip) for tip in (-2.5, -6.5)] == approx([50 - 2, 898 - 5], abs=1)


def test_clay_counts_for_half_once_there_is_sand():
    ground = Ground([Layer(0, -10, "clay"), Layer(-10, -30)], 0)
    found = core.tension(blocks((-10, 1), (-30, 10)), PRECAST, [-10, -11], 0, ground, xi=1)
    assert found.Rt_friction * 1.35 / 1.6 == approx([200, 100 + 70], rel=1e-4)


def test_a_group_lifts_no_more_than_the_soil_between_its_piles():
    alone, inner, compacted = (
        core.tension(blocks((-30, 12)), PRECAST, -15, 0, SAND, xi=1, **options).Rt_friction[0]
        for options in ({}, {"cell": core.cell(GRID, 4)}, {"cell": core.cell(GRID, 4), "compaction": True})
    )
    assert inner < compacted < (4 - 0.16) * 150 < alone


def test_settlement_as_d_foundations_has_it():
    found = core.tip_settlement([775.12, 1300, 0], 513.38, 749.11, 0.4, curve=2)
    assert found.s_b == approx([8.76, np.nan, 0], abs=0.05, nan_ok=True)
    s_el = core.elastic_shortening(775.12, found.base_force[0], 12.9, 8.4, 20e6 * math.pi * 0.04)
    assert s_el == approx(5.63, abs=0.01)
    assert core.group_settlement(4 * 1800, 2.2, 2.2, 0.55, 1e5) == approx(8.71, rel=0.015)
    assert core.spring_stiffness(600, 8, 4, [0, 3]) == approx([50, 40])


def test_settlements_as_in_a_published_report():
    """An auger pile of 300 mm with Rb;cal + Rs;cal = 316 + 76 kN, in the ultimate limit state."""
    loads = [Interval.around(load, 0.5) for load in (235, 217, 199, 181, 163, 145, 127, 110, 92, 74)]
    s_b = (58.0, 36.8, 26.2, 20.1, 15.4, 11.5, 8.4, 6.2, 4.6, 3.5)
    Rb, Rs = (Interval.around(force, 0.5) / 1.668 for force in (316, 76))
    for load, printed in zip(loads, s_b, strict=True):
        band = settlement.tip_settlement_band(load, Rb, Rs, 0.3, 2)
        assert printed / 1.5 < band.low <= printed <= band.high < printed * 1.5
    assert settlement.tip_settlement_band(Interval.of(240), Rb, Rs, 0.3, 2) is None

    s_2 = [Interval.around(mm, 0.05) for mm in (1.3, 1.2, 1.1, 1.0, 0.9, 0.8, 0.7, 0.6, 0.5, 4.0)]
    ratios = [mm / load for mm, load in zip(s_2, loads, strict=True)]
    common = settlement.common_value(ratios)
    assert common.mid == approx(0.0056, abs=0.0001)
    assert [common.meets(ratio) for ratio in ratios] == [True] * 9 + [False]


def test_the_length_behind_a_shortening():
    # (8 m × 500 kN + 2 m × 400 kN) / 1.2 GN = 4 mm
    found = settlement.length_from_shortening(Interval.of(4), Interval.of(500), Interval.of(200), 2, 1.2e6)
    assert found.mid == approx(10)


def test_an_unknown_curve_is_refused():
    with pytest.raises(ValueError, match="curve 4"):
        core.tip_settlement(100, 200, 200, 0.3, 4)
