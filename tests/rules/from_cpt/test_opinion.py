"""Advices that print little more than capacities, worked out by hand on a CPT of blocks."""

import json
from dataclasses import replace

import numpy as np
import pytest
from lxml import etree
from pytest import approx

from paaltoets import render
from paaltoets.model import Pile, Trace
from paaltoets.render import checklist
from paaltoets.render.report import cpt_plot
from paaltoets.render.report.page import cpt_picture
from tests.rules.norm.building import Report

PILE = Pile("Prefab betonpaal", "square", 0.25)  # 1 m around, 0.0625 m²
TIPS = np.arange(-13, -19, -0.5)
LEVEL = -np.arange(0, 2501, 2) / 100
# Clay down to -4, peat to -6, clay to -10, and then sand.
SOIL = np.searchsorted([4, 6, 10], -LEVEL)
CPT = Trace(
    "S1",
    "gef",
    "S1.gef",
    tuple(LEVEL.tolist()),
    tuple(np.array([0.5, 0.3, 0.5, 10])[SOIL].tolist()),
    tuple(np.array([3.0, 8, 3, 1])[SOIL].tolist()),
    ground_level=0.0,
)
DESIGN = (437.5 + 100 * (-10 - TIPS)) / 1.668
FNK = 0.25 * (20 / 2 * 4 + 21 * 2 + 32 * 4)  # γ′ is 5 in the clay and 1 in the peat
NET = DESIGN - FNK
PULL = 70 * (-10 - TIPS) / 1.39 / 1.35
FACTORS = {"alpha_p": "0.70", "alpha_s": "0.010", "xi3": "1.39", "gamma_t": "1.20"}


def advice(stated=FACTORS, pile=PILE, cpt="S1", **columns):
    made = Report(pile, cpt=cpt).state(ground_level="0.00", groundwater_level="0.00", **stated)
    forces = np.broadcast_arrays(*columns.values())
    lines = (" ".join([f"{tip:.2f}", *(f"{kn:.0f}" for kn in row)]) for tip, *row in zip(TIPS, *forces, strict=True))
    return made.table("capacity", " ".join(["tip_level", *columns]), *lines)


def mine(result):
    return [finding for finding in result.findings if finding.rule.startswith("cpt-")]


def only(report, rule, severity="warning", trace=CPT):
    (finding,) = mine(report.check(traces=[trace]))
    assert (finding.rule, finding.severity, finding.effect.side) == (rule, severity, "unsafe")
    return finding


def test_a_sound_table_gets_opinions_and_stays_unverified():
    result = advice(Rc_net_d=NET).check(traces=[CPT])
    nets = [value for value in result.values if value.quantity == "Rc_net_d"]
    assert mine(result) == [] and {value.status for value in nets} == {"unchecked"}
    assert [value.second_opinion.best for value in nets] == approx(NET, rel=0.01)
    assert [value.second_opinion.fitted for value in nets] == approx(NET, abs=1)
    assert checklist.questions(result)[2].answer == "partly"
    written = json.loads(render.result_json(result))["values"][-1]["second_opinion"]
    assert written["low"] < written["best"] < written["high"] < written["ceiling"]
    assert render.load_result(render.result_json(result)).values == result.values


def test_each_assumption_is_listed():
    result = advice({}, Rc_net_d=NET).check(traces=[CPT])
    listed = " ".join(text.en for text in result.assumptions)
    assert mine(result) == [] and all(part in listed for part in ("ξ is 1.39", "αp = 0.7 from table", "soft layer"))


def test_a_low_table_is_never_questioned():
    assert mine(advice(Rc_net_d=NET / 3).check(traces=[CPT])) == []


def test_a_capacity_that_the_norms_factor_gives_is_never_questioned():
    assert mine(advice(FACTORS | {"gamma_t": "1.50"}, Rc_net_d=NET).check(traces=[CPT])) == []


def test_above_the_range_is_a_warning_that_names_the_scale():
    finding = only(advice(Rc_net_d=1.25 * NET), "cpt-range")
    assert "1.25 times" in finding.cause.en and len(finding.related) == len(TIPS) - 1
    assert finding.effect.percent_of_right == approx(25, abs=2)


def test_above_the_ceiling_is_an_error():
    result = advice(Rc_net_d=3 * NET).check(traces=[CPT])
    assert [(finding.rule, finding.severity) for finding in mine(result)] == [("cpt-range", "error")]
    assert {value.status for value in result.values if value.quantity == "Rc_net_d"} == {"discrepant"}


@pytest.mark.parametrize(
    ("report", "trace", "doubt"),
    [
        (advice(Rc_net_d=3 * NET).says("load_tests"), CPT, "load tests"),
        (advice(Rc_net_d=3 * NET), replace(CPT, origin="plot", page=2), "read off a plot"),
        (advice({}, Rc_net_d=2.2 * NET), CPT, "not all factors"),
        (advice(pile=replace(PILE, type="Vibropaal"), Rc_net_d=3 * NET), CPT, "may be wider"),
        (advice(Rc_net_d=NET * np.tile([3, 5, 4], 4)), replace(CPT, ground_level=None), "that this CPT was used"),
    ],
)
def test_a_way_out_leaves_a_warning(report, trace, doubt):
    assert doubt in only(report, "cpt-range", trace=trace).message.en


@pytest.mark.parametrize(("scanned", "severity"), [(False, "error"), (True, "warning")])
def test_one_row_above_the_ceiling_fails_a_report_on_a_plot_but_not_on_a_scan(scanned, severity):
    report = advice(Rc_net_d=NET * np.where(TIPS == -15, 3, 1))
    result = report.check(traces=[replace(CPT, origin="plot", page=2, scanned=scanned)])
    assert [(finding.rule, finding.severity) for finding in mine(result)] == [("cpt-range", severity)]


def test_one_row_that_is_too_high_within_the_range():
    low = DESIGN - 150
    finding = only(advice(Rc_net_d=low * np.where(TIPS == -15, 1.25, 1)), "cpt-fit")
    assert (finding.blamed, finding.effect.kn) == (("Rc_net_d#4",), approx(0.25 * low[4], abs=2))


def test_a_table_that_is_too_high_within_the_range():
    assert "1.20 times" in only(advice(Rc_net_d=1.2 * (DESIGN - 200)), "cpt-fit").cause.en


def test_negative_friction_cut_to_a_third():
    assert mine(advice(Rc_d=DESIGN, Fnk_d=FNK, Rc_net_d=NET).check(traces=[CPT])) == []
    finding = only(advice(Rc_d=DESIGN, Fnk_d=17, Rc_net_d=DESIGN - 17), "cpt-negative-friction")
    assert finding.blamed == ("Fnk_d#0",) and finding.effect.kn == approx(FNK - 17, abs=1)


@pytest.mark.parametrize(("between", "counted", "asked"), [(3, 0, True), (3, 60, False), (10, 0, False)])
def test_negative_friction_must_reach_the_deep_clay_that_shaft_friction_leaves_out(between, counted, asked):
    """Clay down to -4, sand to -6 and clay to -10. Fnk;d is that down to -4."""
    soil = np.searchsorted([4, 6, 10], -LEVEL)
    qc, ratio = (tuple(np.array(values)[soil].tolist()) for values in ([0.5, between, 1.2, 10], [3.0, 1, 3, 1]))
    design, drag = DESIGN + counted / 1.668, 0.25 * 20 / 2 * 4
    result = advice(Rc_d=design, Fnk_d=round(drag), Rc_net_d=design - round(drag)).check(
        traces=[replace(CPT, qc=qc, friction_ratio=ratio)]
    )
    assert [finding.rule for finding in mine(result)] == ["cpt-negative-friction"] * asked


def test_an_excavation_given_as_a_depth():
    assert (
        "to NAP -7.00"
        in only(advice(FACTORS | {"excavation_depth": "7.0"}, Rc_net_d=DESIGN), "cpt-excavation").message.en
    )


@pytest.mark.parametrize("fill", [{"fill_height": "2.0"}, {"future_ground_level": "2.00"}])
def test_fill_that_was_left_out(fill):
    finding = only(advice(FACTORS | fill, Rc_d=DESIGN, Fnk_d=FNK, Rc_net_d=NET), "cpt-negative-friction")
    assert "without the fill" in finding.cause.en and finding.effect.kn == approx(0.25 * 36 * 11, abs=1.5)


@pytest.mark.parametrize(("top", "blamed"), [("-10.00", "nsf_bottom#0"), ("-2.00", "friction_top#0")])
def test_zones_that_end_too_high(top, blamed):
    finding = only(advice(FACTORS | {"nsf_bottom": "-2.00", "friction_top": top}, Rc_net_d=DESIGN - 2.5), "cpt-zone")
    assert finding.blamed == (blamed,) and "8.0 m more of very soft soil, 2.0 m of it peat" in finding.message.en
    assert finding.effect.kn == approx(FNK - 2.5, abs=1)


def test_of_two_variants_of_the_load_the_lighter_counts():
    report = advice(FACTORS | {"surcharge": "0"}, Rc_d=DESIGN, Fnk_d=FNK, Rc_net_d=NET).state(surcharge="36")
    assert mine(report.check(traces=[CPT])) == []


def test_depths_below_ground_are_not_taken_for_levels():
    report = advice(Rc_net_d=3 * NET)
    report.about = replace(report.about, below_ground=True)
    result = report.check(traces=[CPT])
    assert mine(result) == [] and any("depths below ground" in gap.reason.en for gap in result.gaps)


def test_an_excavation_without_a_reduction():
    assert (
        "dug 7.0 m"
        in only(advice(FACTORS | {"excavation_level": "-7.00"}, Rc_net_d=DESIGN), "cpt-excavation").message.en
    )
    assert mine(advice(FACTORS | {"excavation_level": "-0.60"}, Rc_net_d=NET).check(traces=[CPT])) == []


def test_a_single_piles_tension_in_a_tight_grid():
    stated = {"alpha_t": "0.007", "xi3": "1.39", "gamma_st": "1.35", "gamma_var": "1.00"}
    assert mine(advice(stated, Rt_d=PULL).check(traces=[CPT])) == []
    assert "fits a single pile" in only(advice(stated | {"spacing": "0.80"}, Rt_d=PULL), "cpt-range").cause.en


def test_a_capacity_for_two_cpts_spans_both():
    strong = replace(CPT, name="S2", source="S2.gef", qc=tuple(1.2 * qc for qc in CPT.qc))
    report = advice(cpt="S1 en S2", Rc_net_d=1.2 * NET)
    for name in ("S1", "S2"):
        report.sheet(cpt=name).state(ground_level="0.00")
    result = report.check(traces=[CPT, strong])
    opinion = next(value.second_opinion for value in result.values if value.quantity == "Rc_net_d")
    assert mine(result) == [] and opinion.best == approx(NET[0], rel=0.01) and opinion.high > 1.2 * NET[0]


def test_what_gets_no_opinion_is_listed():
    short = replace(CPT, level=CPT.level[:900], qc=CPT.qc[:900], friction_ratio=())
    for report, trace, words in [
        (advice(Rc_net_d=NET), short, "the CPT ends at NAP -17.98 m"),
        (advice({}, pile=replace(PILE, type=None), Rc_net_d=NET), CPT, "the pile type and its factors are not known"),
    ]:
        gaps = report.check(traces=[trace]).gaps
        assert any(gap.reason.en.startswith(f"No estimate from the CPT: {words}") for gap in gaps)


def test_the_picture_shows_why_values_within_the_range_are_questioned():
    (plot,) = cpt_plot.plots(advice(Rc_d=DESIGN, Fnk_d=17, Rc_net_d=DESIGN - 17).check(traces=[CPT]))
    assert [row.mended for _, row in plot.panels[0].dots] == approx(NET, abs=1.5)
    assert plot.verdict[1].nl == "12 van 12 waarden ter beoordeling: weinig negatieve kleef"
    (plot,) = cpt_plot.plots(advice(FACTORS | {"excavation_level": "-7.00"}, Rc_net_d=DESIGN).check(traces=[CPT]))
    assert (plot.dug, plot.own.negative[0]) == ((plot.y(0), plot.y(-7)), plot.y(-7))


def test_the_picture_shows_the_soil_and_the_row_to_be_judged():
    result = advice(cpt="S1", Rc_net_d=(DESIGN - 150) * np.where(TIPS == -15, 1.25, 1)).check(traces=[CPT])
    (plot,) = cpt_plot.plots(result)
    assert [kind for kind, _ in plot.soil] == ["very_soft", "peat", "very_soft", "sand"]
    assert plot.own.friction == approx((plot.y(-10), plot.y(-18.5)), abs=0.5)
    assert [row.tip for _, row in plot.panels[0].dots if row.mark == "warning"] == [-15]
    assert "1 van 12 waarden ter beoordeling" in render.report_html(result)
    assert etree.fromstring(cpt_picture(result, "S1", "en")).tag.endswith("svg")
