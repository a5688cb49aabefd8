import pytest

from paaltoets.rules.policy import Limits, Policy
from tests.rules.norm.building import AUGER, Report, with_capacity

ALMERE = Policy("Almere", limits=Limits(max_qb_mpa=12, max_shaft_percent_of_base=75, driven_displacement_only=True))


def capacities(*rows):
    return Report().state(xi3="1.39", gamma_t="1.2").table("capacity", "tip_level Rb_cal Rs_cal Rc_d", *rows)


def test_without_a_policy_the_local_rules_are_silent():
    findings = capacities("-18 1200 1302 1500").check().findings
    assert not [finding for finding in findings if finding.rule.startswith("local")]


def test_the_local_limit_on_the_tip():
    (finding,) = capacities("-17 1000 668 1000", "-18 1200 468 1000").findings("local-qb-limit", policy=ALMERE)
    assert finding.blamed == ("Rb_cal#1",)
    assert finding.effect.kn == pytest.approx((1200 - 12 * 84.1) / 1.668, abs=0.2)


def test_the_local_limit_on_the_shaft():
    (finding,) = capacities("-17 1000 668 1000", "-18 834 834 1000").findings("local-shaft-share", policy=ALMERE)
    assert finding.effect.kn == pytest.approx(834 / 4 / 1.668, abs=0.2)


def test_the_local_pile_type():
    assert with_capacity(Report(AUGER)).severities("local-pile-type", policy=ALMERE) == ["warning"]
    assert with_capacity(Report()).findings("local-pile-type", policy=ALMERE) == []
    assert with_capacity(Report(None)).unchecked("policy's requirement", policy=ALMERE)


def test_local_limits_on_the_investigation():
    report = Report(cpt=None).table("other", "cpt x y cpt_end_level", "S1 100.0 400.0 -25", "S2 122.0 400.0 -25")
    report.table("capacity", "cpt tip_level Rc_d", "S1 -18 1000", "S2 -18 1000")
    strict = Policy(limits=Limits(min_cpts=3, max_cpt_spacing_m=20, min_cpt_depth_below_tip_m=10))
    codes = {"norm-cpt-count", "norm-cpt-spacing", "norm-cpt-depth"}
    assert codes <= {finding.rule for finding in report.check(policy=strict).findings}
    assert not codes & {finding.rule for finding in report.check().findings}


def test_a_policy_switches_off_and_raises_and_says_so():
    report = with_capacity(Report().state(alpha_s="0.012"))
    result = report.check(policy=Policy(off=("norm-cpt-count",), severities=(("norm-alpha-s", "error"),)))
    assert [(finding.rule, finding.severity) for finding in result.findings] == [("norm-alpha-s", "error")]
    assert result.verdict == "discrepancies"
    assert "Policy: rule norm-cpt-count is switched off." in [text.en for text in result.assumptions]
