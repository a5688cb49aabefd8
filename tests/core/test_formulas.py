import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paaltoets.core import formulas as f
from paaltoets.core.formula import Formula
from paaltoets.core.interval import Interval

ALL = [item for item in vars(f).values() if isinstance(item, Formula)]

BY_HAND = [
    (f.AREA_ROUND, {"size": 0.3}, 0.070686),
    (f.AREA_RECTANGULAR, {"size": 0.25, "long_side": 0.4}, 0.1),
    (f.PERIMETER_ROUND, {"size": 0.29}, 0.91106),
    (f.PERIMETER_RECTANGULAR, {"size": 0.25, "long_side": 0.4}, 1.3),
    (f.D_EQ, {"A_b": 0.16}, 0.45135),
    (f.D_EQ_SIDES, {"A_b": 0.16}, 0.452),
    (f.QC_MEAN, {"qc_I": 15.1, "qc_II": 13.9, "qc_III": 1.4}, 7.95),
    (f.QB_MAX, {"alpha_p": 0.7, "beta": 0.9, "s_shape": 0.8, "qc_mean": 10, "qb_limit": 15}, 5.04),
    (f.QB_MAX, {"alpha_p": 0.7, "beta": 1, "s_shape": 1, "qc_mean": 24, "qb_limit": 15}, 15),
    (f.RC_K_6743, {"xi_6743": 0.75, "Rc_cal": 800}, 600),
    (f.RC_K_GROUP, {"Rc_mean": 640, "Rc_min": 618, "xi3": 1.28, "xi4": 1.03}, 500),
    (f.RC_K_GROUP, {"Rc_mean": 640, "Rc_min": 412, "xi3": 1.28, "xi4": 1.03}, 400),
    (f.UNITY_GROSS, {"F_d": 240, "Fnk_d": 60, "Rc_d": 400}, 0.75),
    (f.DRY, {"layer_top": 0, "groundwater_level": -1, "thickness": 3}, 1),
    (f.DRY, {"layer_top": -2, "groundwater_level": -1, "thickness": 3}, 0),
    (f.DRY, {"layer_top": 4, "groundwater_level": -1, "thickness": 3}, 3),
    (
        f.SIGMA_BOTTOM,
        {"sigma_top": 5, "gamma_dry": 16, "gamma_sat": 18, "gamma_water": 10, "dry": 1, "thickness": 3},
        37,
    ),
    (f.SIGMA_MEAN_SPLIT, {"sigma_top": 5, "sigma_bottom": 37, "gamma_dry": 16, "dry": 1, "thickness": 3}, 71 / 3),
    (f.K0, {"phi": 30}, 0.5),
    (f.K0_OVERCONSOLIDATED, {"phi": 30, "ocr": 4}, 1),
    (f.K_NK, {"K0": 0.5, "delta": 30}, 0.288675),
    (f.K_NK, {"K0": 0.5, "delta": 22.5}, 0.25),
    (f.GAMMA_VAR, {"Ft_ratio": 0.2}, 1.2),
    (f.GAMMA_VAR, {"Ft_ratio": -3}, 1.5),
    # (-30 + √(30² + 200² - 2 · 200 · 60)) / 200
    (f.F2, {"m": 30, "stresses": 200, "taken": 60}, 0.5),
    (f.WET, {"head_level": -1.65, "groundwater_level": -3.5, "tip_level": -20.75}, 17.25),
    (f.WET, {"head_level": -4, "groundwater_level": -1, "tip_level": -20}, 16),
    (f.RT_D_CONE, {"Rt_friction": 120, "Rt_cone": 100, "pile_weight": 14}, 114),
    (f.K_V, {"load": 160, "s_1": 3.2}, 50),
]


@pytest.mark.parametrize(("formula", "operands", "outcome"), BY_HAND, ids=[case[0].code for case in BY_HAND])
def test_a_formula_gives_one_outcome_on_numbers_and_on_intervals(formula, operands, outcome):
    interval = formula.interval({name: Interval.of(number) for name, number in operands.items()})
    assert (formula(**operands), interval.low, interval.high) == pytest.approx((outcome,) * 3, rel=2e-5)


def test_a_published_tube_in_compression():
    qb = f.QB_MAX(alpha_p=0.7, beta=0.88, s_shape=1, qc_mean=f.QC_MEAN(qc_I=18, qc_II=15.6, qc_III=6), qb_limit=15)
    base = f.RB_CAL(A_b=f.AREA_ROUND(size=0.29), qb_max=qb)
    shaft = f.RS_CAL(O_s=f.PERIMETER_ROUND(size=0.273), delta_L=3, qs=f.QS(alpha_s=0.01, qc_cut=14))
    design = f.RC_D(Rc_k=f.RC_K(Rc_cal=f.RC_CAL(Rb_cal=base, Rs_cal=shaft), xi=1.39), gamma_t=1.2)
    assert (base, shaft, design) == pytest.approx((463.8, 360.2, 494.0), abs=0.05)


def test_a_published_tube_in_tension():
    qc = f.QC_D(qc_cut=f.QC_CUT(qc=np.array([9, 13, 15, 16]), qc_limit=15), xi=1.39, gamma_st=1.35, gamma_var=1.5)
    layers = f.RT_LAYER(
        O_s=f.PERIMETER_ROUND(size=0.219),
        thickness=np.array([0.5, 0.5, 0.5, 0.75]),
        qs_d=f.QS_D_SINGLE(alpha_t=0.007, qc_d=qc),
        counted=1,
    )
    assert layers.sum() == pytest.approx(50.9, abs=0.05)


@given(st.lists(st.tuples(st.floats(0.5, 40), st.floats(-1, 1)), min_size=8, max_size=8))
def test_the_interval_of_each_formula_holds_its_outcome_for_any_unrounded_operands(draws):
    for formula in ALL:
        drawn = dict(zip(formula.operands, draws, strict=False))
        with np.errstate(invalid="ignore"):
            outcome = formula(**{name: middle + 0.05 * shift for name, (middle, shift) in drawn.items()})
        interval = formula.interval({name: Interval.around(middle, 0.05) for name, (middle, _) in drawn.items()})
        assert np.isnan(outcome) or interval.meets(Interval.of(float(outcome))), formula


def test_each_formula_has_a_code_of_its_own():
    assert len({formula.code for formula in ALL}) == len(ALL)


def test_the_worked_line_is_the_formula_with_its_numbers():
    assert f.RC_NET_D.line({"Rc_d": "235", "Fnk_d": "56"}) == "235 − 56"
    assert f.AREA_ROUND.line({"size": "0,3"}) == "π / 4 · 0,3²"
    assert f.K_NK.line({"K0": "0,5", "delta": "30"}).startswith("max(0,5 · tan(30); ")
