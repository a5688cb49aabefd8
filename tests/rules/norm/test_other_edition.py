import pytest

from paaltoets.model import Pile
from tests.rules.norm.building import AUGER, TUBE, Report, with_capacity


def converted(report, edition="2025"):
    return {item.value: item for item in report.check(edition=edition).under_edition}


def test_nothing_is_converted_unasked():
    assert with_capacity(Report()).check().under_edition == ()


def test_a_precast_pile_keeps_its_capacity():
    (item,) = converted(with_capacity(Report().state(alpha_p="0.7", alpha_s="0.010"))).values()
    assert (item.value, item.capacity, item.remark) == ("Rc_net_d#0", 600, None)


def test_a_closed_tube_loses_a_fifth_of_its_shaft_resistance():
    (item,) = converted(with_capacity(Report(TUBE).state(alpha_p="0.7", alpha_s="0.010"))).values()
    assert item.capacity == pytest.approx((800 + 0.8 * 368) / 1.668 - 100, abs=0.5)
    assert item.remark is None


def test_an_auger_pile_gets_a_lower_bound_in_the_summary_too():
    report = with_capacity(Report(AUGER)).sheet().table("capacity", "tip_level Rc_net_d", "-18.0 600", "-19.0 650")
    detail, summary, without_detail = converted(report).values()
    assert [detail.capacity, summary.capacity] == pytest.approx([(800 * 0.30 / 0.56 + 368) / 1.668 - 100] * 2, abs=0.5)
    assert "trajectory III" in summary.remark.en
    assert without_detail.capacity is None and "not printed apart" in without_detail.remark.en


def test_a_capped_tip_is_a_lower_bound_unless_its_trajectories_are_printed():
    def report(**cones):
        forces = {"Rb_cal": "1262", "Rs_cal": "406", "xi3": "1.39", "gamma_t": "1.2", "Rc_d": "1000"}
        return Report(edition="2012", tip=-18).state(alpha_p="1.0", **cones, **forces)

    (item,) = converted(report(), "2017").values()
    assert item.capacity == pytest.approx((0.7 * 1262 + 406) / 1.668, abs=0.5) and "capped" in item.remark.en
    (item,) = converted(report(qc_I="20.0", qc_II="20.0", qc_III="20.0"), "2017").values()
    assert item.capacity == pytest.approx((14 * 84.1 + 406) / 1.668, abs=0.5) and item.remark is None


def test_an_older_edition_keeps_the_cap():
    report = Report(tip=-18).state(alpha_p="0.7", Rb_cal="1009", Rs_cal="659", xi3="1.39", Rc_d="1000")
    assert converted(report, "2012")["Rc_d#0"].capacity == pytest.approx((1261.5 + 659) / 1.668, abs=0.5)


def test_from_nen_6743():
    report = Report(edition="1991", tip=-9).state(alpha_p="1.00", alpha_s="0.010", xi_6743="0.75", gamma_t="1.25")
    (item,) = converted(report.state(Rb_cal="404", Rs_cal="187", Rc_d="355", Fnk_d="51", Rc_net_d="304")).values()
    assert item.capacity == pytest.approx((0.7 * 404 + 187) / 1.668 - 51, abs=0.6)
    assert "one CPT" in item.remark.en


def test_tension_keeps_the_weight_of_the_pile():
    report = Report(TUBE, tip=-19.75).state(alpha_t="0.007", Rt_friction="50.9", pile_weight="9.0", Rt_d="60")
    assert converted(report)["Rt_d#0"].capacity == pytest.approx(50.9 * 6 / 7 + 9, abs=0.2)


def test_an_unknown_type_goes_by_its_factors_and_says_so():
    report = with_capacity(Report(Pile("sobu", "round", 0.3)).state(alpha_p="0.7", alpha_s="0.010"))
    (item,) = converted(report).values()
    assert item.capacity == pytest.approx((800 + 0.8 * 368) / 1.668 - 100, abs=0.5)
    assert "not certain" in item.remark.en


@pytest.mark.parametrize(
    ("pile", "edition", "words"),
    [(Pile(None, "round", 0.3), "2025", "pile type is not known"), (Pile("MV-paal"), "2025", "αp of NEN 9997-1:2025"),
     (AUGER, "1991", "αp of NEN 6743:1991")],
)  # fmt: skip
def test_what_cannot_be_known_has_a_reason_and_no_number(pile, edition, words):
    (item,) = converted(with_capacity(Report(pile)), edition).values()
    assert item.capacity is None and words in item.remark.en
