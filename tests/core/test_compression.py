import pickle
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from paaltoets import core
from paaltoets.core import Cpt, Excavation, Ground, Layer, NotComputable, Pile, Section
from tests.core import by_hand
from tests.cpt.drawing import synthetic

# The example of NEN 6743-1, annex A: from 15.2 m depth in steps of 0.1 m.
ANNEX_A = """0.5 0.5 0.5 0.5 0.5 1.2 2.0 3.0 4.0 4.6 5.6 6.2 8.0 8.8 9.5 9.4 2.8 6.0 13.0 14.0 13.3 11.6 8.2 6.1 6.4
8.0 10.0 12.9 12.2 10.3 10.4 9.4 12.0 14.7 17.3 15.4 15.4 13.0 10.8 9.0 8.6 8.0 8.6 10.9 10.5 12.6 11.4 10.4 10.2 8.6"""
SQUARE = Pile(Section.square(0.25), alpha_p=0.7, alpha_s=0.01)


def blocks(*layers, **options):
    """A CPT from NAP 0 down, of (bottom, qc) pairs."""
    tops = [0, *(bottom for bottom, _ in layers)]
    level = [z for top, (bottom, _) in zip(tops, layers, strict=False) for z in (top, bottom)]
    return Cpt(level, [qc for _, qc in layers for _ in range(2)], **options)


def test_the_example_of_the_norm():
    qc = [float(word) for word in ANNEX_A.split()]
    cpt = Cpt(-15.2 - 0.1 * np.arange(len(qc)), qc)
    found = core.compression(cpt, Pile(Section.round(0.4), alpha_p=1.0, alpha_s=0.01), -18.5, -18.5, edition="2006")
    assert found.qb_max[0] == approx(7.3, abs=0.05)
    assert [found.qc_I[0], found.qc_II[0], found.qc_III[0]] == approx([11.48, 8.29, 4.71], abs=0.03)


def test_a_soft_layer_under_the_tip_draws_trajectory_I_down():
    found = core.trajectories(blocks((-11, 10), (-20, 2)), -10, 0.4)
    assert (found.qc_I, found.qc_II, found.qc_III, found.bottom) == approx(((10 + 0.6 * 2) / 1.6, 2, 2, -11.6))


def test_the_depth_is_that_of_the_lowest_tip_resistance_and_not_of_the_lowest_qc_I():
    found = core.trajectories(blocks((-10.3, 8), (-11.4, 20), (-11.45, 1), (-20, 20)), -10, 0.4)
    assert found.qc_I == approx((0.3 * 8 + 1.1 * 20 + 0.05 * 1) / 1.45)
    assert (found.qc_II, found.qc_III) == approx((1, 1), abs=1e-3)


@pytest.mark.parametrize(("edition", "qc_III"), [("2012", 2), ("2017", 2), ("2025", 10)])
def test_the_auger_rule_ends_with_the_2017_edition(edition, qc_III):
    pile = Pile.of_class("B7", Section.round(0.3), edition)
    assert core.compression(blocks((-20, 10)), pile, -10, -9, edition=edition).qc_III[0] == approx(qc_III)


def test_the_tip_is_capped_at_15_MPa():
    assert core.compression(blocks((-20, 40)), SQUARE, -10, -10).Rb_cal[0] == approx(0.0625 * 15000)


@pytest.mark.parametrize(
    ("peak", "kept"),
    [(((-5.9, 20),), 12), (((-6.1, 20),), 15), (((-7, 13.5),), 13.5), (((-5.5, 20), (-6.5, 13)), 13)],
)
def test_a_peak_keeps_what_holds_over_a_metre(peak, kept):
    assert core.cut_off(blocks((-5, 5), *peak, (-10, 5))).at(-5.3) == approx(kept)


def test_a_gap_does_not_make_a_peak_thick():
    assert core.cut_off(blocks((-5, 5), (-7, 20), (-10, 5), gaps=[(-5.6, -6.4)])).at(-5.3) == approx(12)


def test_each_soil_has_its_own_shaft_factor():
    layers = [Layer(0, -2, "peat"), Layer(-2, -4, "clay"), Layer(-4, -5, "loam"), Layer(-5, -20)]
    cpt = blocks((-2, 0.5), (-4, 2.25), (-5, 3), (-20, 10))
    found = core.compression(cpt, SQUARE, [-4, -7, -3], [0, 0, -6], Ground(layers, 0))
    assert found.Rs_cal == approx([2 * 0.025 * 2250, 2 * 0.025 * 2250 + 0.025 * 3000 + 2 * 100, 0], abs=0.01)


def test_a_precast_foot_has_friction_on_itself_only():
    pile = Pile.of_class("B1", Section.square(0.25), base=Section.square(0.35), base_height=1.0)
    assert core.compression(blocks((-20, 10)), pile, -10, -5).Rs_cal[0] == approx(1.4 * 1.0 * 100)


@pytest.mark.parametrize(
    ("ground", "low_vibration", "qc"),
    [
        ({"ocr": 4}, False, 5),
        ({"ocr": 4}, True, 10),
        ({"excavation": Excavation(-6.4)}, False, 3.6),
        ({"excavation": Excavation(-6.4)}, True, 6),
        ({"excavation": Excavation(-6.4, piles_first=True)}, False, 6),
        ({"excavation": Excavation(-6.4, before_cpt=True)}, False, 10),
    ],
)
def test_reductions_in_sand(ground, low_vibration, qc):
    assert core.reduced(blocks((-20, 10)), Ground([Layer(0, -20)], 0, **ground), low_vibration).at(-10) == approx(qc)


def test_clay_is_not_reduced():
    assert core.reduced(blocks((-20, 2)), Ground([Layer(0, -20, "clay")], 0, ocr=4)).at(-10) == approx(2)


def test_an_oblong_section():
    section = Section.rectangle(0.5, 0.3)
    assert (section.s, section.D_eq, Section.square(0.3).D_eq) == approx((0.8435, 0.3, 0.339), abs=1e-4)


@pytest.mark.parametrize(
    ("cpt", "reason"),
    [
        (blocks((-11, 10)), "too_short"),
        (Cpt([-9, -20], [10, 10]), "starts_too_deep"),
        (blocks((-20, 10), gaps=[(-10.5, -10.7)]), "gap"),
        (blocks((-20, 10), gaps=[(-5.5, -5.7)]), "gap"),
    ],
)
def test_what_was_not_measured_gives_a_reason(cpt, reason):
    for calculate in (
        lambda: core.compression(cpt, SQUARE, -10, -5),
        lambda: core.Bands(cpt).capacity(SQUARE, -10, -5),
    ):
        with pytest.raises(NotComputable) as raised:
            calculate()
        assert pickle.loads(pickle.dumps(raised.value)).reason == reason


@pytest.mark.parametrize(("level", "qc"), [([0], [1]), ([0, 1], [1, 1]), ([0, -1], [1, np.nan]), ([0, -1], [1])])
def test_a_broken_cpt_is_refused(level, qc):
    with pytest.raises(ValueError, match=r"level|qc"):
        Cpt(level, qc)


def test_statistics_over_cpts():
    found = core.characteristic([[1000, 1000], [1050, 1000], [1100, 1000], [950, 600]])
    assert found.Rc_k == approx([1025 / 1.28, 600 / 1.39])
    assert found.variation == approx([64.55 / 1025, 200 / 900], rel=1e-3)
    assert core.characteristic([1000, 900], stiff=True).Rc_k == approx(950 / 1.2)


@given(st.integers(0, 5), st.floats(-20, -11), st.floats(0.15, 0.6), st.sampled_from([0.01, 0.02, 0.05]))
def test_a_spreadsheet_lies_within_the_band(seed, tip, diameter, step):
    sounding = synthetic(seed, step=step)
    bands = core.Bands(Cpt(sounding.level, sounding.qc))
    qc_I, qc_II, qc_III = by_hand.trajectories(sounding.level, sounding.qc, tip, diameter)
    band = bands.tip(tip, Section.round(diameter)).qc_mean
    assert band.low <= (qc_I + qc_II) / 4 + qc_III / 2 <= band.high
    band = bands.mean_qc(-10, tip)
    assert band.low <= by_hand.shaft_mean(sounding.level, sounding.qc, -10, tip) <= band.high


def test_the_band_of_an_even_cpt_is_narrow_and_grows_by_the_reading_error():
    exact, read = (core.Bands(blocks((-20, 10), qc_error=e)).tip(-10, Section.round(0.3)).qc_mean for e in (0, 0.2))
    assert (exact.low, exact.high, read.low, read.high) == approx((9.9, 10.1, 9.7, 10.3))


def test_a_stretch_off_the_scale_is_a_lower_bound():
    bands = core.Bands(blocks((-5, 5), (-20, 20), off_scale=[(-5, -20)]))
    tip = bands.tip(-10, Section.round(0.3))
    assert tip.off_scale and tip.qc_mean.low == approx(19.8) and tip.qc_mean.high >= 100
    assert bands.mean_qc(-6, -10).high == approx(15 * 1.01)


def test_intervals_load_without_numpy():
    code = "import sys, paaltoets.core.interval, paaltoets.core.tables; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
