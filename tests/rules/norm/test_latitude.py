"""Settlements and cone weights. The numbers are those of two real reports, unless a sum stands beside them."""

from dataclasses import replace

import pytest

from tests.rules.norm.building import AUGER, PRECAST, TUBE, Report

STEPS = [
    "194 14.8 1.1 1.1",
    "180 12.2 1.0 1.0",
    "166 10.2 0.9 0.9",
    "152 8.3 0.9 0.9",
    "139 6.9 0.8 0.8",
    "125 5.7 0.7 0.7",
    "111 4.7 0.6 0.6",
    "97 3.9 0.5 0.5",
]
LAYERS = ["-0.65 -2.50 17.0 50", "-2.50 -4.50 15.0 324", "-4.50 -6.50 13.0 898", "-6.50 -11.00 14.0 3494"]


def auger():
    report = Report(AUGER, tip=-8).state(xi3="1.39", gamma_t="1.20", Rb_cal="316", Rs_cal="76")
    return report.state(ground_level="0.63", tip_level="-8.00", friction_top="-6.50")


def stepped(rows):
    return auger().table("settlement", "F_total s_b s_el s_2", *rows, limit_state="sls").check()


def of(result, quantity):
    return [value for value in result.values if value.quantity == quantity]


def unchecked(result, quantity):
    return [value.text for value in of(result, quantity) if value.status != "verified"]


@pytest.mark.parametrize(("quantity", "words"), [("s_b", "20 %"), ("s_el", "inferred"), ("s_2", "only the proportion")])
def test_load_steps_are_verified_with_their_latitude(quantity, words):
    values = of(stepped(STEPS), quantity)
    assert [(value.status, words in value.working.latitude.en) for value in values] == [("verified", True)] * 8


def test_a_number_off_its_curve_or_constant_is_left_unchecked_with_the_right_one():
    result = stepped(["194 22.0 1.6 1.5", *STEPS[1:]])
    assert [unchecked(result, quantity) for quantity in ("s_b", "s_el", "s_2")] == [["22.0"], ["1.6"], ["1.5"]]
    assert "1.1 mm" in of(result, "s_2")[0].reason.en
    assert not [finding for finding in result.findings if finding.severity == "error"]


def test_a_constant_that_no_pile_has_verifies_nothing():
    doubled = [f"{load} {s_b} {2 * float(s_el):.1f} {s_2}" for load, s_b, s_el, s_2 in map(str.split, STEPS)]
    assert all("no plausible constant" in value.reason.en for value in of(stepped(doubled), "s_el"))


def test_a_short_table_has_no_constant():
    result = stepped(STEPS[:3])
    assert (len(unchecked(result, "s_el")), len(unchecked(result, "s_2")), unchecked(result, "s_b")) == (3, 3, [])


def test_a_row_that_fits_among_rows_that_miss_is_no_proof():
    result = stepped([STEPS[0], "180 24.4 1.0 1.0", "166 20.4 0.9 0.9"])
    assert "by chance" in of(result, "s_b")[0].reason.en


def test_a_number_of_one_digit_says_too_little():
    (value,) = of(auger().table("settlement", "F_total s_b", "70 3", limit_state="sls").check(), "s_b")
    assert value.status == "unchecked" and "clearly wrong" in value.reason.en


def test_a_capacity_table_with_its_load_stated_outside():
    report = Report(AUGER).state(xi3="1.39", F_net="137")
    rows = ("-8.00 316 76 56 14.8", "-8.50 316 76 2 6.9")
    assert (
        unchecked(
            report.table("capacity", "tip_level Rb_cal Rs_cal Fnk_d s_b", *rows, limit_state="sls").check(), "s_b"
        )
        == []
    )


@pytest.mark.parametrize(("s_el", "status"), [("4.76", "verified"), ("5.23", "unchecked")])
def test_a_worked_example_with_its_operands(s_el, status):
    # (600 · 15 − ½ · 400 · 5) / (20e6 · 0.29²) = 4.756 mm
    report = Report(PRECAST, tip=-16).state(head_level="-1.00", tip_level="-16.00", friction_top="-11.00")
    result = report.state(modulus="20000000", F_total="600", F_base="200", F_shaft="400", s_el=s_el).check()
    assert (of(result, "s_el")[0].status, of(result, "F_shaft")[0].status) == (status, "verified")


def test_the_force_on_the_tip():
    # At full load the tip carries all that it can: 316 / 1.39 = 227 of (316 + 76) / 1.39 = 282 kN.
    rows = ("282 227", "282 227", "282 227", "282 170")
    assert unchecked(auger().table("settlement", "F_total F_base", *rows, limit_state="sls").check(), "F_base") == [
        "170"
    ]


def tension_sheet(report, shaft, rows=LAYERS):
    report.sheet(pile=replace(TUBE, shaft=shaft), tip_level=-11.0)
    report.state(head_level="-0.65", groundwater_level="-2.50", gamma_pile="24.00", gamma_weight="0.90")
    return report.table("tension_layers", "layer_top layer_bottom gamma_dry Rt_cone", *rows)


def test_cone_weights_that_repeat_another_piles():
    result = tension_sheet(tension_sheet(Report(), 0.219), 0.273).check()
    assert [value.status for value in of(result, "Rt_cone")] == ["unchecked"] * 4 + ["verified"] * 4
    (finding,) = [finding for finding in result.findings if finding.rule == "norm-cone-weight"]
    assert finding.severity == "warning" and "219 mm pile equal those of the 273 mm pile" in finding.message.en
    assert "46 kN" in of(result, "Rt_cone")[0].reason.en


def test_cone_weights_that_merely_miss_are_no_finding():
    report = tension_sheet(Report(), 0.219)
    assert len(unchecked(report.check(), "Rt_cone")) == 4 and report.findings("norm-cone-weight") == []
