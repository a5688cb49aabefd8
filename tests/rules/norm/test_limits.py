import pytest

from paaltoets.core import tables
from paaltoets.model import Pile, Trace
from tests.rules.norm.building import AUGER, TUBE, Report, with_capacity

FOOTED = Pile("Inwendig geheide stalen buispaal", "round", 0.114, 0.14)


def uncapped(**options):
    """0.29² m² at 18 MPa is 1514 kN; at 15 MPa it is 1261.5."""
    report = Report(**options).state(xi3="1.39", gamma_t="1.20")
    return report.table("capacity", "tip_level qb_max Rb_cal Rs_cal Rc_d", "-18 18.0 1514 154 1000")


def test_an_ignored_cap_is_an_error_that_carries_through():
    result = uncapped().check()
    (finding,) = [finding for finding in result.findings if finding.severity == "error"]
    assert (finding.rule, finding.blamed) == ("norm-qb-limit", ("qb_max#0",))
    assert finding.effect.kn == pytest.approx(252.3 / 1.668, abs=0.2)
    assert {v.quantity for v in result.values if v.status == "discrepant"} == {"qb_max", "Rb_cal", "Rc_d"}


def test_a_scan_or_load_tests_make_it_a_warning():
    assert uncapped(ocr=True).severities("norm-qb-limit") == ["warning"]
    assert uncapped().says("load_tests").severities("norm-qb-limit") == ["warning"]


def test_what_the_arithmetic_blames_is_not_blamed_again():
    report = Report(tip=-18).state(
        alpha_p="0.7", qc_I="30.0", qc_II="30.0", qc_III="20.0", qb_max="17.5", Rb_cal="1472"
    )
    assert [finding.rule for finding in report.check().findings if "qb_max#0" in finding.blamed] == ["calc-mismatch"]


@pytest.mark.parametrize(
    ("pile", "force", "expected"),
    [
        (Pile("Prefab betonpaal", "square", 0.29), "1262", []),
        (Pile("Prefab betonpaal", "square", 0.29), "1400", ["warning"]),
        (Pile("Prefab betonpaal", None, 0.29), "1262", []),
        (Pile("Vibropaal", "round", 0.356), "1885", ["warning"]),
        (Pile("Vibropaal", "round", 0.356, 0.4), "1885", []),
    ],
)
def test_the_cap_as_implied_by_the_base_resistance(pile, force, expected):
    report = Report(pile).table("capacity", "tip_level Rb_cal", f"-18 {force}")
    assert report.severities("norm-qb-limit") == expected


@pytest.mark.parametrize(
    ("pile", "edition", "cone", "expected"),
    [(AUGER, "2017", "2.0", []), (AUGER, "2017", "5.4", ["warning"]), (AUGER, "2025", "5.4", []),
     (TUBE, "2017", "5.4", []), (Pile("Schroefpaal", "round", 0.3), "2017", "5.4", [])],
)  # fmt: skip
def test_trajectory_three_of_an_auger_pile(pile, edition, cone, expected):
    assert Report(pile, edition).state(qc_III=cone).severities("norm-auger-trajectory") == expected


def test_trajectory_three_that_is_not_printed_is_a_gap():
    assert with_capacity(Report(AUGER)).unchecked("trajectory III")
    assert not with_capacity(Report()).unchecked("trajectory III")


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["9.0 8.0 4.0", "9.5 9.5 5.0", "12.0 10.0 6.0"], []),
        (["9.0 8.0 4.0", "9.5 9.6 5.0", "12.0 10.0 6.0"], []),
        (["9.0 8.0 4.0", "9.5 11.5 5.0", "12.0 10.0 6.0"], ["error"]),
        (["8.0 9.0 4.0", "9.5 11.5 5.0", "10.0 12.0 6.0"], ["warning"]),
        (["8.0 9.0 4.0"], ["warning"]),
        (["9.0 8.0 8.6"], ["warning"]),
    ],
)
def test_the_order_of_the_trajectories(rows, expected):
    cones = [[float(cell) for cell in row.split()] for row in rows]
    lines = (f"-{10 + n} {rows[n]} {0.35 * ((a + b) / 2 + c):.2f}" for n, (a, b, c) in enumerate(cones))
    report = Report().state(alpha_p="0.7").table("capacity", "tip_level qc_I qc_II qc_III qb_max", *lines)
    assert report.severities("norm-trajectory-order") == expected


def test_trajectories_that_no_sum_confirms_may_be_misread():
    rows = ("-10 9.0 8.0", "-11 9.5 11.5", "-12 12.0 10.0")
    assert Report().table("capacity", "tip_level qc_I qc_II", *rows).severities("norm-trajectory-order") == ["warning"]


@pytest.mark.parametrize(("second", "expected"), [("191", []), ("230", ["warning"])])
def test_the_growth_of_the_shaft_resistance(second, expected):
    # 1.16 m · 0.010 · 15 MPa · 0.5 m = 87 kN
    report = Report().state(alpha_s="0.010").table("capacity", "tip_level Rs_cal", "-18.5 104", f"-19.0 {second}")
    assert report.severities("norm-shaft-limit") == expected


def test_the_shaft_resistance_of_a_whole_zone():
    report = Report(tip=-20).state(alpha_s="0.010", friction_top="-18.0", Rs_cal="464")
    (finding,) = report.findings("norm-shaft-limit")
    assert "20.0 MPa" in finding.message.en


def test_the_shaft_factor_of_another_pile_type_is_not_borrowed():
    report = Report(AUGER).state(alpha_s="0.006").sheet(pile=Pile("Vibropaal", "round", 0.457))
    assert report.table("capacity", "tip_level Rs_cal", "-10.5 1280", "-11.0 1430").findings("norm-shaft-limit") == []


def test_an_open_tube_has_friction_inside_too():
    report = Report(Pile("Open stalen buispaal", "round", 0.5), tip=-20).state(friction_top="-18.0", Rs_cal="500")
    assert report.findings("norm-shaft-limit") == []


def test_friction_inside_the_negative_zone():
    def report(top, drag="100", **options):
        return Report(**options).table("other", "friction_top nsf_bottom Fnk_d", f"{top} -12.00 {drag}")

    assert report("-10.00").severities("norm-friction-overlap") == ["error"]
    assert report("-10.00", ocr=True).severities("norm-friction-overlap") == ["warning"]
    assert report("-12.00").findings("norm-friction-overlap") == []
    assert report("-10.00", "0").findings("norm-friction-overlap") == []


def test_the_negative_zone_of_another_cpt_does_not_count():
    report = Report().state(nsf_bottom="-12.00").sheet(cpt="S2").state(friction_top="-10.00")
    assert report.findings("norm-friction-overlap") == []


def test_the_zones_as_layer_tables_give_them():
    report = Report().table("nsf_layers", "layer_top layer_bottom Fnk_layer", "0 -8 40", "-8 -12 50", "-12 -20 0")
    assert report.sheet().state(friction_top="-12.0").findings("norm-friction-overlap") == []
    assert report.sheet().state(friction_top="-11.0").severities("norm-friction-overlap") == ["warning"]


def test_friction_above_a_protruding_foot():
    report = Report(FOOTED, tip=-18).state(alpha_s="0.010", Rb_cal="126", Rs_cal="184", Rc_d="186", xi3="1.39")
    report.table("shaft_layers", "O_s thickness Rs_layer", "0.36 6.00 178.1", "0.44 0.10 6.3")
    (finding,) = report.findings("norm-foot-friction")
    assert "13 mm" in finding.message.en and "178 kN" in finding.message.en
    assert finding.effect.kn == pytest.approx(178.1 / 1.668, abs=0.2)


@pytest.mark.parametrize(
    ("pile", "expected"),
    [(FOOTED, ["warning"]), (TUBE, []), (Pile("Vibropaal", "round", 0.356, 0.4), []),
     (Pile(FOOTED.type, "round", 0.22, 0.24), [])],
)  # fmt: skip
def test_which_feet_protrude(pile, expected):
    assert Report(pile, tip=-18).state(base_height="0.02", Rs_cal="300").severities("norm-foot-friction") == expected


@pytest.mark.parametrize(
    ("kind", "row", "expected"),
    [
        ("nsf_layers", "Klei,_zwak_zandig 15.0 22.5", []),
        ("nsf_layers", "Zand 14.0 30.0", ["warning"]),
        ("nsf_layers", "Zand 16.5 30.0", ["note"]),
        ("nsf_layers", "Zand 10.0 30.0", []),
        ("nsf_layers", "Veen 17.0 15.0", ["note"]),
        ("tension_layers", "V 17.0 15.0", ["warning"]),
        ("nsf_layers", "Laag_1 14.0 17.5", []),
    ],
)
def test_soils(kind, row, expected):
    assert Report().table(kind, "soil gamma_dry phi", row).severities("norm-soil") == expected


def test_the_soil_table_of_2025_is_not_known():
    assert Report(edition="2025").table("nsf_layers", "soil gamma_dry", "Zand 14.0").unchecked("soil table")


@pytest.mark.parametrize(
    ("factor", "force", "expected"),
    [("0.25", "58.0", []), ("0.30", "69.6", []), ("0.32", "74.2", ["note"]), ("0.20", "46.4", ["error"]),
     ("0.20", "-", ["warning"])],
)  # fmt: skip
def test_the_negative_friction_factor(factor, force, expected):
    report = Report().table("nsf_layers", "thickness sigma_mean k_nk Fnk_layer", f"4.00 50.0 {factor} {force}")
    assert report.severities("norm-nsf-factor") == expected


def test_overconsolidation_allows_a_higher_factor():
    assert Report().state(ocr="2").table("nsf_layers", "k_nk", "0.36").findings("norm-nsf-factor") == []


@pytest.mark.parametrize(
    ("soil", "drag", "expected"),
    [("VEEN", "0", ["warning"]), ("Klei,_slap", "0", ["warning"]), ("Klei,_vast", "0", []), ("VEEN", "80", []),
     ("Zand,_kleiig", "0", [])],
)  # fmt: skip
def test_negative_friction_left_out(soil, drag, expected):
    report = Report().table("soil_profile", "layer_top soil", "0.5 Zand", f"-2.0 {soil}", "-9.0 Zand")
    report.sheet().table("capacity", "tip_level Rc_d Fnk_d", f"-18 700 {drag}")
    assert report.severities("norm-nsf-omitted") == expected


def test_soft_soil_shows_in_the_cpt_and_without_one_it_is_a_gap():
    trace = Trace("S1", "csv", "s1.csv", (0, -1, -6, -7, -30), (5, 0.4, 0.5, 12, 15))
    report = Report().table("capacity", "tip_level Rc_d", "-18 700")
    assert "5.0 m" in report.findings("norm-nsf-omitted", traces=[trace])[0].message.en
    assert report.unchecked("No negative skin friction")


@pytest.mark.parametrize(
    ("names", "expected"), [(["01"], ["warning"]), (["01", "DKM1+Hb1"], ["warning"]), (["S1", "S2"], [])]
)
def test_one_cpt(names, expected):
    report = with_capacity(Report(cpt=names[0])).sheet(cpt=names[-1]).state(ground_level="0.43")
    assert report.severities("norm-cpt-count") == expected


@pytest.mark.parametrize(("end", "expected"), [("-24.8", []), ("-22.0", ["note"]), ("-19.5", ["warning"])])
def test_the_depth_of_the_cpt(end, expected):
    report = Report().state(cpt_end_level=end).table("capacity", "tip_level Rc_d", "-15.0 300", "-19.0 500")
    assert report.severities("norm-cpt-depth") == expected


@pytest.mark.parametrize(
    ("x", "second", "expected"),
    [("122.0", "1100", []), ("140.0", "1100", ["warning"]), ("122.0", "1450", ["warning"]), ("114.0", "1450", [])],
)
def test_the_spacing_of_the_cpts(x, second, expected):
    report = Report(cpt=None).table("other", "cpt x y", "S1 100.0 400.0", f"S2 {x} 400.0")
    report.table("capacity", "cpt tip_level Rc_cal", "S1 -18 1000", f"S2 -18 {second}")
    assert report.severities("norm-cpt-spacing") == expected


def settling(*rows):
    report = Report(AUGER, tip=-8).state(xi3="1.39", gamma_t="1.20", Rb_cal="316", Rs_cal="76")
    return report.table("settlement", "F_total s_b", *rows, limit_state="sls")


def test_settlements_of_a_real_auger_pile_fit():
    result = settling("194 14.8", "139 6.9", "70 2.6").check()
    assert not [finding for finding in result.findings if finding.rule == "norm-settlement"]
    assert {value.status for value in result.values if value.quantity == "s_b"} == {"verified"}


def test_settlements_of_the_curve_of_a_driven_pile_stand_out():
    # Curve 1 at 3 and 6 mm: 227.3 · 0.43 + 54.7 · 0.70 and 227.3 · 0.585 + 54.7 · 0.87
    (finding,) = settling("136 3.0", "181 6.0").findings("norm-settlement")
    assert (finding.severity, finding.cause.en) == ("warning", "The settlements fit curve 1.")


def test_settlements_without_a_capacity_are_a_gap():
    assert Report(AUGER).table("settlement", "F_total s_b", "194 14.8").unchecked("load-settlement curve")


def test_a_load_above_its_capacity():
    (finding,) = Report(tip=-18).state(Rc_d="550", Fnk_d="100", Rc_net_d="450", F_d="500").findings("norm-load")
    assert (finding.severity, finding.effect.kn) == ("error", 50)
    assert Report(tip=-18).state(Rc_net_d="450", F_d="450").findings("norm-load") == []
    assert Report(tip=-18).state(Rc_net_d="450", F_d="500", unity="1.11").severities("norm-load") == ["warning"]
    # This load may hold the negative friction already.
    assert Report(tip=-18).state(Rc_d="550", Fnk_d="100", F_d="500").severities("norm-load") == ["warning"]
    assert Report(tip=-18).state(Rt_d="60", Ft_d="75").severities("norm-load") == ["warning"]


@pytest.mark.parametrize(("load", "expected"), [("500", []), ("700", ["warning"])])
def test_in_a_table_one_level_that_carries_the_load_is_enough(load, expected):
    report = Report().state(F_d=load).table("capacity", "tip_level Rc_net_d", "-17 400", "-18 600")
    assert report.severities("norm-load") == expected


def test_impossible_sizes_stop_no_rule():
    report = Report(Pile(None, "round", 0.3), tip=-18).state(base_size="0", A_b="-1", Rb_cal="0", beta="0.9")
    assert report.state(area_ratio="2", base_height="0").findings("norm-qb-limit") == []


def test_only_sure_facts_stand_behind_the_errors():
    assert all(tables.constant(name).sure for name in ("qb_limit", "k_nk_min"))
