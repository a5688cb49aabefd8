"""The whole job on the outside reports, where they are there."""

import json
from functools import cache

import pytest

import paaltoets
from fixtures.scoring import Score, score
from paaltoets import render
from paaltoets.model import InputError
from tests.pdf.making import edited
from tests.typed import errors

REPORTS = ("A", "B", "C", "A-wrong-1", "B-wrong-1", "C-wrong-1", "E", "E-wrong", "G", "G-wrong", "A-scan")

verify = cache(paaltoets.verify)


def scored(path):
    truth = json.loads(path.with_suffix(".truth.json").read_text(encoding="utf-8"))
    return score(truth, json.loads(render.result_json(verify(path), "nl")))


def blamed(result, *severities):
    """The printed texts that each finding blames, by quantity."""
    by_id = {value.id: (value.quantity, value.text) for value in result.values}
    return [{by_id[key] for key in finding.blamed} for finding in result.findings if finding.severity in severities]


@pytest.mark.parametrize("name", REPORTS)
def test_a_report_is_read_and_recomputed_and_its_errors_are_caught(shared, name):
    outcome = scored(shared / "reports" / f"{name}.pdf")
    assert outcome.reaches(0.98), (str(outcome), outcome.misses)
    assert outcome.share("caught") == 1, outcome.misses


def test_a_is_sound(shared):
    assert verify(shared / "reports" / "A.pdf").verdict == "consistent"


def test_b_has_its_perimeters_units_and_feet_reported(shared):
    result = verify(shared / "reports" / "B.pdf")
    reported = blamed(result, "error", "warning")
    assert result.verdict == "discrepancies"
    for wrong in ("O_b", "0,6883"), ("O_b", "0,8577"), ("qs", "360,2"):
        assert {wrong} in blamed(result, "error")
    assert {("base_size", "290,0"), ("base_size", "283,0")} in reported
    assert {("base_size", "235,0"), ("base_size", "229,0")} in reported
    assert {("beta", "0,90"), ("beta", "0,88")} in reported
    assert {quantity for note in blamed(result, "note") for quantity, _ in note} >= {"gamma_dry", "gamma_sat", "qs"}


def test_in_b_only_the_feet_could_change_the_advice(shared):
    assert {e.rule for e in errors(verify(shared / "reports" / "B.pdf")) if e.effect.side != "none"} == {"agree-pile"}


def test_bs_tension_holds_but_one_sheet_repeats_the_others_cone_weights(shared):
    values = verify(shared / "reports" / "B.pdf").values
    assert {v.status for v in values if v.quantity in ("gamma_var", "pile_weight")} == {"verified"}
    cones = [v for v in values if v.quantity == "Rt_cone"]
    assert {(v.scope.pile.shaft, v.status) for v in cones} == {(0.219, "unchecked"), (0.273, "verified")}
    assert [round(v.working.low, 1) for v in cones if not v.table] == [15655.3, 15752.3]


def test_c_contradicts_itself_once_on_the_safe_side(shared):
    result = verify(shared / "reports" / "C.pdf")
    assert blamed(result, "error") == [{("beta", "1,0"), ("beta", "0.87")}]
    assert errors(result)[0].effect.side == "safe"


def test_cs_project_number_and_edition_differ(shared):
    notes = [f.message.en for f in verify(shared / "reports" / "C.pdf").findings if f.rule == "agree-reference"]
    assert any("project number" in note for note in notes)
    assert any("2011" in note for note in notes)


def test_cs_capacities_without_a_working_are_not_vouched_for(shared):
    values = verify(shared / "reports" / "C.pdf").values
    net = {(v.value, v.status) for v in values if v.quantity == "Rc_net_d"}
    assert net == {(43, "unchecked"), (50, "unchecked"), (110, "verified"), (136, "unchecked"), (197, "unchecked")}
    assert [v.status for v in values if v.quantity == "Rt_d"] == ["unchecked"] * 5


def test_the_values_of_a_scan_say_so(shared):
    assert {value.ocr for value in verify(shared / "reports" / "A-scan.pdf").values} == {True}


def test_no_hazard_costs_a_number(shared):
    outcome = sum(map(scored, sorted((shared / "hazards").glob("*.pdf"))), Score())
    assert outcome.counts["values"]
    assert outcome.reaches(1), (str(outcome), outcome.misses)


def test_a_covered_number_is_warned_of(shared):
    findings = verify(shared / "hazards" / "covered-value.pdf").findings
    assert {finding.severity for finding in findings if finding.rule == "read-covered"} == {"warning"}


def test_pdfs_on_other_subjects_are_incomplete_without_a_finding(shared):
    paths = sorted((shared / "pdf-samples").glob("*.pdf"))
    assert paths
    for path in paths:
        if "password" in path.name or "protected" in path.name:
            with pytest.raises(InputError, match="password"):
                paaltoets.verify(path)
        else:
            result = paaltoets.verify(path)
            assert (result.verdict, result.findings) == ("incomplete", ()), path.name


def test_a_foreign_document_is_not_accused_and_leaves_a_report_its_result(shared, tmp_path):
    field = shared / "field"
    appendix = field / "real" / "bhrgt-catalogus-p44-45.pdf"
    assert (verify(appendix).verdict, blamed(verify(appendix), "error", "warning")) == ("incomplete", [])
    (tmp_path / "both.pdf").write_bytes(edited((field / "plain.pdf").read_bytes(), lambda pdf: pdf.append(appendix)))
    assert blamed(verify(tmp_path / "both.pdf"), "error", "warning") == [{("Rc_net_d", "1074")}]
