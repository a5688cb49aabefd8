"""The second opinion, against hand calculations on a CPT of blocks."""

import numpy as np
import pytest
from pytest import approx

from paaltoets import core
from paaltoets.core import Given, Opinion, TensionOpinion, koppejan

PILE = core.Pile.of_class("B1", core.Section.square(0.25))  # 1 m around, 0.0625 m²
KNOWN = Given(xi=(1.39,), groundwater_level=0)
LEVEL = -np.arange(0, 2501, 2) / 100


def profile(*blocks, ratio=True, **options):
    """Each block is its bottom, qc and friction ratio."""
    at = np.searchsorted([-bottom for bottom, _, _ in blocks], -LEVEL)
    qc, friction = (np.array([block[part] for block in blocks])[at] for part in (1, 2))
    return core.Profile(core.Cpt(LEVEL, qc, **options), friction if ratio else None)


CLAY_ON_SAND = profile((-10, 0.5, 3), (-25, 10, 1))


def test_the_soil_follows_from_qc_and_the_friction_ratio():
    blocks = (-2, 6, 1), (-4, 1.5, 7), (-6, 0.5, 3), (-8, 2.2, 3), (-25, 10, 1)
    assert [(round(bottom, 1), kind) for _, bottom, kind in profile(*blocks).strata] == [
        (-2, "sand"), (-4, "peat"), (-6, "very_soft"), (-8, "soft"), (-25, "sand"),
    ]  # fmt: skip
    assert [kind for _, _, kind in profile(*blocks, ratio=False).strata] == ["sand", "soft", "very_soft", "sand"]


def test_a_predrilled_top_is_not_very_soft():
    found = core.Profile(core.Cpt([-3, -20], [10, 10]), ground_level=0)
    assert found.strata[0][2] == "unknown" and found.zone("highest", -15) == approx([0])


@pytest.mark.parametrize(("sand", "firm"), [(4, -9.5), (9, -8)])
def test_where_each_zone_ends(sand, firm):
    bands = (-13, 10, 1), (-13.2, 1.5, 3), (-18, 10, 1), (-18.2, 1.5, 3)
    found = profile((-8, 0.5, 3), (-9, sand, 1), (-11, 1.5, 3), *bands, (-25, 10, 1))
    for which, level in {"highest": -8, "firm": firm, "thick": -11, "best": -13.2, "deepest": -18.2}.items():
        assert found.zone(which, [-5, -9, -20]) == approx([-5, -8, level], abs=0.02)


@pytest.mark.parametrize("limit", [None, 2.0])
def test_many_tips_at_once_give_what_each_gives_alone(limit):
    random = np.random.default_rng(5)
    cpt = core.Cpt(-np.cumsum(random.uniform(0.005, 0.06, 600)), np.abs(np.cumsum(random.normal(0, 1, 600))))
    tips = np.append(random.uniform(-16, -4, 30), cpt.level[300])
    alone = [core.trajectories(cpt, tip, 0.33, qc_III_limit=limit) for tip in tips]
    means, bottoms = koppejan.lowest_means(cpt, tips, 0.33, limit)
    assert means == approx([one.qc_mean for one in alone]) and bottoms == approx([one.bottom for one in alone])


def test_compression_by_hand():
    found = Opinion(CLAY_ON_SAND, PILE, -15, KNOWN)
    gross = (437.5 + 500) / 1.668
    # Fnk = 0.25 × ½ × γ′ × 10², with γ′ of 7, 5 and 4, and 10 kPa on the heavy soil.
    expected = 0.95 * gross - 87.5 - 25, gross - 62.5, 1.05 * gross - 50, 1.1 * (937.5 + 150) / 1.668
    assert np.ravel(found.net) == approx(expected, rel=0.005)
    assert [one.name for one in found.assumptions] == ["soil", "zones"]


def test_what_is_printed_comes_before_any_assumption():
    found = Opinion(CLAY_ON_SAND, PILE, [-15, -15], KNOWN, friction_top=[-12, np.nan], Fnk_d=[np.nan, 200])
    assert found.net.best == approx([737.5 / 1.668 - 62.5, 937.5 / 1.668 - 200], rel=0.005)
    unknown = Opinion(CLAY_ON_SAND, PILE, -15)
    assert ("xi", 1.39, 1.28) in unknown.assumptions and ("water_depth", 1, 0.5) in unknown.assumptions


def test_fill_counts_also_in_the_lightest_negative_friction():
    found = Opinion(CLAY_ON_SAND, PILE, -15, Given(groundwater_level=0, fill=2))
    assert found.negative("high") == approx([50 + 0.25 * 34 * 10], rel=0.005)
    assert found.negative("best") == approx([62.5 + 0.25 * 36 * (10 + 1)], rel=0.005)


def test_an_excavation_reduces_qc_in_sand():
    given = Given(xi=(1.39,), groundwater_level=0, excavation_level=-6)
    found = Opinion(CLAY_ON_SAND, PILE, -15, given)
    # σ′ runs from 50 to 100 kPa along the shaft and loses 30: ∫ (1 - 30/σ′) dz = 5 - 3 ln 2.
    friction = found.site.friction(found.site.cone("best", PILE), 0.01, "none")
    assert found.shaft(PILE, friction, found.zones("best")[1]) == approx([100 * (5 - 3 * np.log(2))], rel=0.01)
    assert found.gross.best < 0.68 * 562 and found.gross.high < 0.9 * 562 < 562 < found.gross.ceiling


def test_no_answer_where_the_cpt_is_too_short_and_no_ceiling_off_its_scale():
    found = Opinion(profile((-10, 0.5, 3), (-25, 10, 1), off_scale=[(-19, -21)]), PILE, [-15, -20, -24.5], KNOWN)
    assert np.isnan(found.net.best).tolist() == [False, False, True] and found.lacks[2].reason == "too_short"
    assert np.isnan(found.net.ceiling).tolist() == [False, True, True]


def test_tension_alone_and_in_a_grid():
    alone = TensionOpinion(CLAY_ON_SAND, PILE, -20, Given(xi=(1.39,), gamma_var=1, groundwater_level=0))
    weight = 0.0625 * 20 * (24 / 1.1 - 10)
    assert alone.net.best == approx([700 / 1.39 / 1.35 + weight], rel=0.005)
    grid = TensionOpinion(CLAY_ON_SAND, PILE, -20, Given(xi=(1.39,), gamma_var=1, groundwater_level=0, spacing=1))
    column = (1 - 0.0625) * 10 * (17 / 1.1 - 10 + 21 / 1.1 - 10)
    assert grid.net.high == approx([1.05 * (column + weight)], rel=0.005)
    assert grid.net.low < grid.net.best < grid.net.high < grid.net.ceiling < alone.net.best


TIPS = np.arange(-13, -19, -0.5)
# In even sand, each half metre adds 50 kN. The author's zone and Fnk are his own.
TABLE = (437.5 + 100 * (-11.5 - TIPS)) / 1.668 - 140


def fitted(printed, given=KNOWN):
    return core.fit([Opinion(CLAY_ON_SAND, PILE, TIPS, given)], [np.round(printed)])


def test_the_fit_recovers_the_scale_and_exposes_one_row():
    found = fitted(TABLE * np.where(TIPS == -15, 1.25, 1))
    assert found.scale == approx(1 / 1.668, rel=0.01) and not found.inflated
    assert TIPS[found.too_high[0]].tolist() == [-15]
    assert not fitted(TABLE * np.where(TIPS == -15, 0.7, 1)).too_high[0].any()


@pytest.mark.parametrize(("factor", "inflated"), [(0.8, False), (1.05, False), (1.2, True)])
def test_the_fit_exposes_a_table_that_is_too_high_throughout(factor, inflated):
    assert fitted(TABLE * factor).inflated is inflated


def test_the_fit_sees_that_qc_was_not_reduced():
    assert fitted(TABLE, Given(xi=(1.39,), groundwater_level=0, excavation_level=-8)).unreduced


def test_a_table_that_follows_no_calculation_does_not_fit():
    assert fitted(TABLE * np.tile([1, 1.3, 0.7], 4)) is None
    assert core.fit([Opinion(CLAY_ON_SAND, PILE, TIPS[:5], KNOWN)], [TABLE[:5]]) is None
