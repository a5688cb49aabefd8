from dataclasses import replace

import pytest
from pytest import approx

from paaltoets.model import Pile
from tests.core import by_hand
from tests.cpt.drawing import synthetic
from tests.rules.from_cpt.worked import HEADER, TOP, row, trace_of
from tests.rules.norm.building import PRECAST, Report

SOUNDING, OTHER = synthetic(1, "S1"), synthetic(4, "S2", ground=0.8, peak=13)
FILE, PLOT = trace_of(SOUNDING), trace_of(SOUNDING, "plot")
TIPS = (-12.5, -13.0, -18.0, -18.5, -19.0)
CONES = ("qc_I", "qc_II", "qc_III")


def report(header=HEADER, tips=TIPS, sounding=SOUNDING, stated=None, options=None, **slips):
    printed = {"alpha_p": "0.70", "alpha_s": "0.010", "xi3": "1.39", "gamma_t": "1.20"}
    printed |= {"ground_level": "0.45", "friction_top": f"{TOP:.2f}"} | (stated or {})
    rows = (row(sounding, tip, **slips) for tip in tips)
    lines = (" ".join(numbers[name] for name in header.split()) for numbers in rows)
    made = Report(**options or {}).state(**{name: text for name, text in printed.items() if text})
    return made.table("capacity", header, *lines)


def mine(result):
    return [(finding.rule, finding.severity) for finding in result.findings if finding.rule.startswith("cpt-")]


def first(result, rule):
    return next(finding for finding in result.findings if finding.rule == rule)


def statuses(result, *quantities):
    return {value.status for value in result.values if value.quantity in quantities}


def gaps(result):
    return " ".join(gap.reason.en for gap in result.gaps if gap.kind == "cpt" and not gap.blocking)


@pytest.mark.parametrize("trace", [FILE, PLOT])
def test_sound_numbers_stop_being_inputs(trace):
    result = report().check(traces=[trace])
    assert mine(result) == [] and gaps(result) == ""
    assert statuses(result, *CONES, "Rs_cal", "ground_level") == {"verified"}
    working = next(value.working for value in result.values if value.quantity == "qc_I")
    assert "accepted readings" in working.latitude.en and ("plot was read" in working.latitude.en) == (trace is PLOT)
    (use,) = result.cpts
    assert (use.cpt, [zone.tip_level for zone in use.zones], use.zones[0].friction_top) == ("S1", list(TIPS), TOP)
    assert use.zones[0].trajectory_top == approx(-12.5 + 8 * 1.13 * 0.29, abs=0.001)


def test_without_a_cpt_the_result_says_so():
    result = report().check()
    assert statuses(result, *CONES) == {"input"} and "--cpt" in gaps(result)


@pytest.mark.parametrize("trace", [FILE, PLOT])
def test_inflated_trajectories_are_blamed_where_they_enter(trace):
    result = report(cones=1.15).check(traces=[trace])
    assert mine(result) == [("cpt-trajectory", "error")] * len(TIPS)
    assert statuses(result, *CONES, "qb_max", "Rb_cal", "Rc_net_d") == {"discrepant"}
    assert statuses(result, "Rs_cal", "tip_level", "Fnk_d").isdisjoint({"discrepant"})
    finding = next(finding for finding in result.findings if "qc_I#3" in finding.blamed)
    assert set(finding.blamed) == {"qc_I#3", "qc_II#3", "qc_III#3"} and "Rc_net_d#3" in finding.related
    gain = float(row(SOUNDING, -18.5, cones=1.15)["Rc_net_d"]) - float(row(SOUNDING, -18.5)["Rc_net_d"])
    assert (finding.effect.side, finding.effect.kn) == ("unsafe", approx(gain, abs=5))
    assert "1.15 times" in finding.cause.en and len({f.group for f in result.findings if f.severity == "error"}) == 1


def test_one_wrong_trajectory_among_sound_rows():
    made = report()
    made.table("capacity", HEADER, " ".join(list(row(SOUNDING, -17.5, cones=(1.4, 1, 1)).values())[:10]))
    result = made.check(traces=[PLOT])
    assert mine(result) == [("cpt-trajectory", "error")] and first(result, "cpt-trajectory").blamed == ("qc_I#5",)


def test_a_lone_deviation_from_a_plot_is_a_question_and_from_a_named_file_an_error():
    made = report(tips=[-18.5], cones=(1.5, 1.1, 1))
    assert mine(made.check(traces=[PLOT])) == [("cpt-trajectory", "warning")]
    assert mine(made.check(traces=[FILE])) == [("cpt-trajectory", "error")]
    assert mine(report(tips=[-18.5], cones=1.15).check(traces=[PLOT])) == [("cpt-trajectory", "error")]


@pytest.mark.parametrize(
    ("made", "trace", "why"),
    [
        (lambda: report(cones=1.045), FILE, "by eye"),
        (lambda: report(cones=1.15, options={"ocr": True}), FILE, "scan"),
        (lambda: report(cones=1.15), replace(PLOT, scanned=True), "read off a scan"),
        (lambda: report(cones=1.15), replace(FILE, ground_level=1.2), "ground level"),
        (
            lambda: report(
                "tip_level qc_I qc_II qc_III", cones=1.15, options={"pile": Pile("Vibropaal", "square", 0.29)}
            ),
            FILE,
            "foot",
        ),
        (lambda: report("tip_level Rb_cal", alpha_p=1.3), FILE, "another pile"),
        (lambda: report(cones=2.0), PLOT, "scale"),
        (lambda: report(), trace_of(OTHER, name="S1", ground_level=None), "nothing confirms"),
    ],
)
def test_doubt_makes_a_warning(made, trace, why):
    result = made().check(traces=[trace])
    assert "error" not in {severity for _, severity in mine(result)}
    assert why in first(result, "cpt-trajectory").message.en


def test_lower_numbers_are_one_note_unless_an_excavation_explains_them():
    result = report(cones=0.8).check(traces=[FILE])
    assert mine(result) == [("cpt-trajectory", "note")] and first(result, "cpt-trajectory").effect.side == "safe"
    assert statuses(result, *CONES) == {"input"}
    assert mine(report(cones=0.8, shaft=0.8, stated={"excavation_level": "-3.00"}).check(traces=[FILE])) == []


def test_a_deep_excavation_without_a_reduction():
    result = report(stated={"excavation_level": "-4.00"}).check(traces=[FILE])
    assert ("cpt-trajectory", "warning") in mine(result) and statuses(result, *CONES) == {"input"}


def test_a_fixed_depth_is_named_as_the_cause():
    result = report(tips=(-12.0, -13.0, -13.5, -19.0), turn=0.7).check(traces=[PLOT])
    assert "lowest qb;max" in first(result, "cpt-trajectory").cause.en


def test_the_numbers_of_another_cpt_are_recognised():
    made = report(options={"cpt": "S2"}, stated={"ground_level": "0.80"})
    made.sheet(cpt="S1").state(ground_level="0.45")
    assert "CPT S1" in first(made.check(traces=[FILE, trace_of(OTHER)]), "cpt-trajectory").cause.en


def test_the_auger_rule():
    options = {"options": {"pile": Pile("Avegaarpaal", "square", 0.29)}, "stated": {"alpha_p": "0.56"}, "alpha_p": 0.56}
    assert statuses(report(start=2, **options).check(traces=[FILE]), *CONES) == {"verified"}
    assert set(mine(report(start=2, cones=1.15, **options).check(traces=[FILE]))) == {("cpt-trajectory", "error")}
    # Where trajectory III is printed, the rule of the norm says so.
    assert mine(report(**options).check(traces=[FILE])) == []
    result = report("tip_level Rb_cal", **options).check(traces=[FILE])
    assert mine(result) == [("cpt-trajectory", "warning")] and "2 MPa" in first(result, "cpt-trajectory").message.en


@pytest.mark.parametrize("quantity", ["qb_max", "Rb_cal", "Rb_d"])
def test_the_first_printed_number_of_the_tip_is_checked(quantity):
    header = f"tip_level {quantity}"
    assert statuses(report(header).check(traces=[FILE]), quantity) == {"verified"}
    result = report(header, cones=1.15).check(traces=[FILE])
    # From -13.0, trajectory I ends on the edge of a clay lens: one sample more or less changes it by over 15 %.
    assert mine(result) == [("cpt-trajectory", "error")] * 4
    assert [
        value.scope.tip_level for value in result.values if value.id[:-2] == quantity and value.status != "discrepant"
    ] == [-13.0]


def test_two_outcomes_for_one_case_are_a_misread_heading_and_no_mistake():
    lines = [f"{tip} {row(SOUNDING, tip, alpha_p=alpha)['Rb_cal']}" for tip in TIPS[2:] for alpha in (0.7, 0.9)]
    made = Report().state(alpha_p="0.70", ground_level="0.45").table("capacity", "tip_level Rb_cal", *lines)
    result = made.check(traces=[FILE])
    assert mine(result) == [] and "several values" in gaps(result)


def test_one_table_that_misses_throughout_may_be_another_pile():
    made = report("tip_level Rb_cal").sheet(pile=replace(PRECAST, shaft=0.25))
    made.table("capacity", "tip_level Rb_cal", *(f"{tip} {row(SOUNDING, tip)['Rb_cal']}" for tip in TIPS[2:]))
    result = made.check(traces=[FILE])
    assert (
        mine(result) == [("cpt-trajectory", "warning")]
        and "only this pile" in first(result, "cpt-trajectory").message.en
    )


def test_shaft_friction_above_the_stated_zone_is_a_question():
    result = report(tips=TIPS[:2], stated={"friction_top": "-14.00"}).check(traces=[FILE])
    assert mine(result) == [("cpt-shaft", "warning")]


def test_one_gross_number_in_a_column_that_fits_is_an_error():
    lines = [f"{tip} {row(SOUNDING, tip)['Rb_cal']}{'0' * (tip == -18)}" for tip in TIPS]
    result = Report().state(alpha_p="0.70").table("capacity", "tip_level Rb_cal", *lines).check(traces=[PLOT])
    assert mine(result) == [("cpt-trajectory", "error")] and first(result, "cpt-trajectory").blamed == ("Rb_cal#2",)


def test_a_factor_from_the_table_never_gives_an_error():
    result = report("tip_level Rb_cal", stated={"alpha_p": None}, alpha_p=1.0).check(traces=[FILE])
    assert mine(result) == [("cpt-trajectory", "warning")] and "αp" in first(result, "cpt-trajectory").message.en


def test_too_much_shaft_friction_is_an_error_only_in_proven_sand():
    made = report(tips=(-12.5, -13.0, -13.5), shaft=1.3, top=-11.7, stated={"friction_top": "-11.70"})
    assert set(mine(made.check(traces=[FILE]))) == {("cpt-shaft", "error")}
    assert mine(made.check(traces=[trace_of(SOUNDING, ratio=False)])) == [("cpt-shaft", "warning")]


def test_without_the_top_of_the_friction_zone_only_the_growth_is_checked():
    result = report(stated={"friction_top": None}).check(traces=[FILE])
    assert (
        mine(result) == [] and statuses(result, "Rs_cal") == {"unchecked"} and "shaft friction starts" in gaps(result)
    )
    assert mine(report(stated={"friction_top": None}, shaft=1.4).check(traces=[FILE])) == [("cpt-shaft", "warning")]


def test_a_mean_cone_resistance_is_blamed_instead_of_its_force():
    result = report(
        "tip_level qc_shaft Rs_cal", tips=(-12.5, -13.0), shaft=1.4, top=-11.7, stated={"friction_top": "-11.70"}
    ).check(traces=[FILE])
    assert [finding.blamed[0][:8] for finding in result.findings if finding.rule == "cpt-shaft"] == ["qc_shaft"] * 2


@pytest.mark.parametrize(("factor", "found"), [(1, []), (1.3, [("cpt-shaft", "error")])])
def test_a_table_of_layers(factor, found):
    spans = ((-12, -13), (-13, -14), (-17, -18.5))
    lines = (f"{a} {b} {factor * by_hand.shaft_mean(SOUNDING.level, SOUNDING.qc, a, b):.1f}" for a, b in spans)
    made = Report(tip=-18.5).state(ground_level="0.45").table("shaft_layers", "layer_top layer_bottom qc_shaft", *lines)
    result = made.check(traces=[FILE])
    assert mine(result) == found and statuses(result, "qc_shaft") == {"discrepant" if found else "verified"}


def test_net_capacities_without_their_parts():
    header = "tip_level Fnk_d Rc_net_d"
    assert statuses(report(header, tips=TIPS[:2]).check(traces=[FILE]), "Rc_net_d") == {"verified"}
    result = report(header, cones=1.3, shaft=1.3).check(traces=[FILE])
    assert {rule for rule, _ in mine(result)} == {"cpt-capacity"} and "verified" not in statuses(result, "Rc_net_d")


@pytest.mark.parametrize(
    ("trace", "words"),
    [
        (trace_of(synthetic(1, "S1", depth=19.5)), "the CPT ends at NAP -19.05 m"),
        (replace(FILE, gaps=((-18.6, -18.9),)), "no readings from NAP -18.60 m"),
    ],
)
def test_a_short_cpt_or_a_gap_leaves_an_input_with_the_reason(trace, words):
    result = report(tips=[-18.5]).check(traces=[trace])
    cones = [value for value in result.values if value.quantity in CONES]
    assert {value.status for value in cones} == {"input"} and all(words in value.reason.en for value in cones)
    assert words in gaps(result)


def test_a_single_void_reading_is_bridged_aloud():
    result = report(tips=[-18.5]).check(traces=[replace(FILE, gaps=((-18.61, -18.65),))])
    assert "bridged" in next(value.working.latitude.en for value in result.values if value.quantity == "qc_I")


def test_a_plot_off_its_scale_neither_accuses_nor_verifies():
    clipped = replace(PLOT, qc=tuple(min(qc, 12.0) for qc in PLOT.qc), off_scale=((-16.3, -23.5),))
    result = report(tips=TIPS[2:]).check(traces=[clipped])
    assert mine(result) == [] and statuses(result, "qc_I", "qc_II") == {"input"}


@pytest.mark.parametrize(
    ("name", "traces", "used", "said"),
    [
        ("DKM-01", [replace(FILE, name="dkm 1")], 0, ""),
        ("S1", [PLOT, FILE], 1, ""),
        ("S1", [FILE, replace(FILE, origin="xml", source="S1.xml")], 0, ""),
        ("S1", [replace(FILE, name="CPT000000217393", source="C:\\site\\S01.gef")], 0, ""),
        ("S1", [trace_of(OTHER, name="S1"), replace(FILE, assigned=True)], 1, ""),
        ("01", [replace(FILE, name="DKM1", source="a.gef")], 0, "only the number"),
        ("S1", [replace(FILE, name="CPT217393", source="a.gef"), trace_of(OTHER)], 0, "ground level is the same"),
        ("S1", [replace(PLOT, name="naamloos", ground_level=None)], 0, "the only CPT"),
        (None, [FILE], 0, "the only CPT"),
    ],
)
def test_matching(name, traces, used, said):
    result = report(tips=TIPS[:2], options={"cpt": name}).check(traces=traces)
    assert [use.trace for use in result.cpts if use.cpt] == [traces[used]]
    assumed = " ".join(text.en for text in result.assumptions if "was used as" in text.en)
    assert (said in assumed and bool(said) == bool(assumed)) and statuses(result, *CONES) == {"verified"}


def test_what_stays_unmatched_is_listed_on_both_sides():
    result = report().check(traces=[trace_of(OTHER)])
    assert "found for CPT S1" in gaps(result) and "S2 (S2.gef)" in gaps(result)
    assert [use.cpt for use in result.cpts] == [None] and statuses(result, *CONES) == {"input"}


@pytest.mark.parametrize("name", ["01", "DKM1", "S1"])
def test_one_cpt_under_two_names(name):
    made = report(options={"cpt": "01"}).sheet(cpt="DKM1").state(ground_level="0.45")
    result = made.check(traces=[replace(PLOT, name=name)])
    assert gaps(result) == "" and len(result.cpts) == 1 and statuses(result, *CONES) == {"verified"}


def test_a_trace_that_the_tips_contradict_verifies_nothing_else():
    result = report(tips=[-18.5], cones=(1.5, 1.1, 1)).check(traces=[PLOT])
    assert statuses(result, "Rs_cal") == {"unchecked"}


def test_two_candidates_are_not_guessed_between():
    traces = [
        trace_of(one, name=name, ground_level=None, source=name) for one, name in ((SOUNDING, "A1"), (OTHER, "B1"))
    ]
    result = report(options={"cpt": "1"}).check(traces=traces)
    assert "may be A1 or B1" in gaps(result) and statuses(result, *CONES) == {"input"}


def test_another_ground_level_is_a_note_when_the_numbers_fit():
    assert mine(report(stated={"ground_level": "0.90"}).check(traces=[FILE])) == [("cpt-match", "note")]


def test_a_pile_without_a_size_is_not_guessed():
    result = report(options={"pile": replace(PRECAST, shaft=None)}).check(traces=[FILE])
    assert statuses(result, *CONES) == {"input"} and "size is not known" in gaps(result)
