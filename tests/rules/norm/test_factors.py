import pytest

from paaltoets.model import Pile
from tests.rules.norm.building import AUGER, PRECAST, TUBE, Report, with_capacity


def test_a_factor_off_the_table_is_priced_where_only_the_forces_are_printed():
    (finding,) = with_capacity(Report(AUGER).state(alpha_p="0.70")).findings("norm-alpha-p")
    assert (finding.severity, finding.blamed, finding.effect.side) == ("warning", ("alpha_p#0",), "unsafe")
    assert finding.effect.kn == pytest.approx(800 * (1 - 0.56 / 0.70) / 1.39 / 1.2, abs=0.1)
    assert "96 kN" in finding.message.nl
    assert "proefbelastingen" in finding.request.nl and "0,56" in finding.request.nl


def test_a_factor_is_priced_through_its_working():
    report = Report(AUGER, tip=-8).state(alpha_p="0.70", qc_I="15.1", qc_II="13.9", qc_III="1.4", qb_max="5.57")
    report.state(Rb_cal="393", Rs_cal="76", xi3="1.39", gamma_t="1.20", Rc_d="281")
    (finding,) = report.findings("norm-alpha-p")
    assert finding.effect.kn == pytest.approx(393 * 0.2 / 1.668, abs=0.3)


def test_a_factor_on_many_sheets_is_one_finding():
    report = Report(AUGER)
    for _ in range(4):
        report.sheet().state(alpha_s="0.010")
    (finding,) = report.findings("norm-alpha-s")
    assert (len(finding.blamed), len(finding.related)) == (1, 3)


@pytest.mark.parametrize(
    ("name", "edition", "factors", "code", "expected"),
    [
        ("Avegearpaal", "2017", {"alpha_p": "0.56"}, "norm-alpha-p", []),
        ("Avegaarpaal", "2012", {"alpha_p": "0.8"}, "norm-alpha-p", []),
        ("Avegaarpaal", "2025", {"alpha_p": "0.56"}, "norm-alpha-p", ["warning"]),
        ("Avegaarpaal", "2017", {"alpha_p": "0.5"}, "norm-alpha-p", ["note"]),
        ("Avegaarpaal", "2017", {"alpha_t": "0.005"}, "norm-alpha-t", []),
        ("Avegaarpaal", "2017", {"alpha_t": "0.0050"}, "norm-alpha-t", ["warning"]),
        ("Vibropaal", "2017", {"alpha_s": "0.012"}, "norm-alpha-s", []),
        ("Vibropaal", "2017", {"alpha_s": "0.014"}, "norm-alpha-s", []),
        ("Vibropaal, trillend getrokken", "2017", {"alpha_s": "0.014"}, "norm-alpha-s", ["warning"]),
        ("Boorpaal", "2017", {"alpha_p": "0.56"}, "norm-alpha-p", []),
        ("Stalen buispaal", "2017", {"alpha_p": "0.70", "alpha_s": "0.010"}, "norm-alpha-s", []),
        ("Stalen schroefpaal", "2017", {"alpha_p": "0.56", "alpha_s": "0.009"}, "norm-alpha-s", []),
        ("Stalen buispaal - geheid", "2025", {"alpha_s": "0.010"}, "norm-alpha-s", ["warning"]),
        ("Sobu-paal", "2017", {"alpha_p": "0.70"}, "norm-alpha-p", []),
        ("Sobu-paal", "2017", {"alpha_p": "0.75"}, "norm-alpha-p", ["warning"]),
        ("Prefab betonpaal", "2017", {"curve": "2"}, "norm-curve", ["note"]),
        ("Avegaarpaal", "2017", {"curve": "1"}, "norm-curve", ["warning"]),
        ("Avegaarpaal", "2017", {"curve": "2"}, "norm-curve", []),
    ],
)
def test_factors_against_the_pile_type(name, edition, factors, code, expected):
    assert Report(Pile(name, "round", 0.3), edition).state(**factors).severities(code) == expected


def test_the_edition_is_the_one_cited_at_that_place():
    report = Report().sheet(edition="2006").state(alpha_p="1.0").sheet(edition="2017").state(alpha_p="0.7")
    assert report.findings("norm-alpha-p") == report.findings("norm-alpha-p-old") == []


def test_a_table_that_is_not_known_is_one_gap():
    report = Report(edition="1991").state(alpha_p="1.0").sheet().state(alpha_p="1.0")
    assert len(report.unchecked("NEN 6743:1991")) == 1
    assert report.findings("norm-alpha-p") == []


def test_the_misprint_of_2025_is_named():
    report = Report(Pile("Stalen buispaal met schroefpunt, zonder grout", "round", 0.3), "2025").state(alpha_t="0.045")
    assert "decimal point" in report.findings("norm-alpha-t")[0].cause.en


def test_a_label_takes_the_type_of_the_pile_of_its_size():
    report = Report(AUGER).state(shaft_size="0.300").sheet(pile=PRECAST).state(shaft_size="0.290")
    report.sheet(pile=Pile("Round 300", "round", 0.3)).state(alpha_p="0.70")
    assert report.severities("norm-alpha-p") == ["warning"]
    assert report.findings("norm-pile-type") == []


@pytest.mark.parametrize(
    ("row", "expected"),
    [("Klei 1.0 0.020", []), ("Klei 1.0 0.030", ["warning"]), ("Klei 3.0 0.030", []), ("Veen 0.3 0.010", ["warning"]),
     ("Laag_2 1.0 0.025", []), ("Zand 9.0 0.025", ["warning"]), ("Veen 0.3 0.000", [])],
)  # fmt: skip
def test_a_layer_has_the_factor_of_its_soil(row, expected):
    assert Report().table("shaft_layers", "soil qc_shaft alpha_s", row).severities("norm-alpha-s") == expected


@pytest.mark.parametrize(
    ("edition", "date", "expected"),
    [
        ("2017", "2019-03-06", ["warning"]),
        ("2017", "2016-10-01", ["note"]),
        ("2012", "2015-05-01", []),
        ("2012", None, []),
        ("2012", "2018-05-01", ["warning"]),
        (None, "2014-01-01", []),
        (None, None, ["warning"]),
    ],
)
def test_the_tip_factor_of_before_2017(edition, date, expected):
    report = with_capacity(Report(edition=edition, date=date).state(alpha_p="1.0"))
    assert report.severities("norm-alpha-p-old") == expected
    assert report.findings("norm-alpha-p") == []


def test_the_old_tip_factor_costs_three_tenths_of_the_base():
    (finding,) = with_capacity(Report().state(alpha_p="1.0")).findings("norm-alpha-p-old")
    assert finding.effect.kn == pytest.approx(0.3 * 800 / 1.668, abs=0.1)


def test_an_unknown_type_is_asked_about_once():
    report = Report(Pile("sobu-palen", "round", 0.114)).state(alpha_p="0.7", alpha_s="0.010")
    report.sheet(pile=Pile("sobupalen", "round", 0.114)).state(alpha_p="0.7")
    (finding,) = report.says("pile_type", "sobupalen").findings("norm-pile-type")
    assert "driven closed steel tube" in finding.message.en and finding.page == 2


def test_a_description_is_no_unknown_type():
    report = Report(Pile("geheide palen", "square", 0.25)).state(alpha_p="0.7")
    assert report.findings("norm-pile-type") == []
    assert report.unchecked("pile type was not found")


@pytest.mark.parametrize(
    ("printed", "expected"),
    [
        ({"n_cpts": "1", "stiff": "0", "xi3": "1.39", "xi4": "1.39"}, []),
        ({"n_cpts": "3", "stiff": "0", "xi3": "1.39"}, []),
        ({"n_cpts": "1", "stiff": "0", "xi3": "1.26", "xi4": "1.26"}, ["warning"]),
        ({"n_cpts": "1", "stiff": "1", "xi3": "1.26"}, []),
        ({"n_cpts": "1", "xi3": "1.26"}, ["note"]),
        ({"n_cpts": "3", "stiff": "0", "xi3": "1.30", "xi4": "1.03"}, ["error"]),
        ({"n_cpts": "6", "stiff": "0", "xi3": "1.27", "xi4": "1.01"}, []),
        ({"n_cpts": "6", "stiff": "0", "xi3": "1.275", "xi4": "1.02"}, []),
        ({"n_cpts": "1", "stiff": "0", "xi3": "1.45"}, ["note"]),
        ({"stiff": "0", "xi3": "1.28"}, ["warning"]),
    ],
)
def test_xi(printed, expected):
    assert Report().state(**printed).severities("norm-xi") == expected


def test_xi_of_a_stiff_structure_is_priced():
    report = Report().says("structure", "non_stiff").state(n_cpts="1", xi3="1.26", gamma_t="1.20")
    (finding,) = report.table("capacity", "tip_level Rc_cal Rc_d", "-18 1512 1000").findings("norm-xi")
    assert finding.effect.kn == pytest.approx(1000 - 1512 / 1.39 / 1.2, abs=0.1)
    assert "stiff" in finding.cause.en


def test_xi_of_nen_6743():
    assert Report(edition="2006").state(xi_6743="0.72").findings("norm-xi") == []
    assert Report(edition="2006").state(xi_6743="0.80").unchecked("ξ was not checked")
    lone = Report(edition="2006").state(xi_6743="0.80", n_cpts="1", n_piles="1")
    assert lone.severities("norm-xi") == ["warning"]


@pytest.mark.parametrize(
    ("xi", "forces", "expected"),
    [("1.30", (800, 1000, 1200), ["warning"]), ("1.30", (900, 1000, 1100), []), ("1.39", (800, 1000, 1200), []),
     ("1.30", (880, 1000, 1120), [])],
)  # fmt: skip
def test_the_twelve_per_cent_rule(xi, forces, expected):
    rows = (f"S{index} -18 {force}" for index, force in enumerate(forces))
    report = Report(cpt=None).state(n_cpts="3", xi3=xi).table("capacity", "cpt tip_level Rc_cal", *rows)
    assert report.severities("norm-variation") == expected


def test_a_printed_variation_is_blamed():
    (finding,) = Report(cpt=None).state(xi3="1.28", variation="0.15").findings("norm-variation")
    assert finding.blamed == ("variation#0",) and "15,0 %" in finding.message.nl


@pytest.mark.parametrize(
    ("printed", "expected"),
    [
        ({"gamma_b": "1.20", "gamma_s": "1.20", "gamma_nk": "1.0", "gamma_st": "1.35"}, []),
        ({"gamma_b": "1.10", "gamma_s": "1.10"}, ["warning"]),
        ({"gamma_st": "1.4"}, ["note"]),
        ({"gamma_st": "1.2"}, ["warning"]),
        ({"gamma_nk": "1.2"}, []),
        ({"gamma_weight": "0.90", "gamma_var": "1.50"}, []),
        ({"gamma_weight": "1.0"}, ["warning"]),
        ({"gamma_var": "0.9"}, ["warning"]),
    ],
)
def test_partial_factors(printed, expected):
    assert Report().state(alpha_t="0.007", **printed).severities("norm-partial-factor") == expected


def test_the_serviceability_limit_state_has_no_partial_factor():
    assert Report().sheet(limit_state="sls").state(gamma_t="1.0").findings("norm-partial-factor") == []
    assert Report().state(gamma_b="1.20").state(gamma_b="1.00").findings("norm-partial-factor") == []


@pytest.mark.parametrize(
    ("pile", "printed", "expected"),
    [
        (TUBE, {"base_height": "0.0", "beta": "0.88"}, []),
        (TUBE, {"base_height": "0.0", "beta": "1.0"}, ["note"]),
        (Pile(TUBE.type, "round", 0.114, 0.14), {"base_height": "0.10", "beta": "0.87"}, []),
        (Pile(TUBE.type, "round", 0.114, 0.14), {"base_height": "0.10", "beta": "1.0"}, ["warning"]),
        (Pile(TUBE.type, "round", 0.114, 0.14), {"base_height": "0.30", "beta": "1.0"}, []),
        (Pile(TUBE.type, "round", 0.114, 0.14), {"base_height": "0.10", "beta": "0.70"}, ["note"]),
        (PRECAST, {"beta": "1.1"}, ["warning"]),
    ],
)
def test_beta(pile, printed, expected):
    assert Report(pile).state(**printed).severities("norm-beta") == expected


def test_beta_without_a_height_is_a_gap_unless_the_pile_is_cast_in_the_ground():
    assert Report(Pile("Prefab betonpaal", "square", 0.25, 0.35)).state(beta="1.0").unchecked("β of the enlarged")
    assert not Report(Pile("Vibropaal", "round", 0.356, 0.4)).state(beta="1.0").unchecked("β of the enlarged")


@pytest.mark.parametrize(("wider", "expected"), [("0.90", ["warning"]), ("0.9", []), ("0.87", [])])
def test_beta_falls_with_the_enlargement(wider, expected):
    report = Report(TUBE).state(base_height="0.0", beta="0.88")
    report.sheet(pile=Pile(TUBE.type, "round", 0.2191, 0.235)).state(base_height="0.0", beta=wider)
    assert report.severities("norm-beta-order") == expected


@pytest.mark.parametrize(("printed", "expected"), [("1.00", ["warning"]), ("0.84", [])])
def test_s_of_a_rectangle(printed, expected):
    report = Report(Pile("Prefab betonpaal", "rectangular", 0.3, None, 0.5)).state(s_shape=printed)
    assert report.severities("norm-shape-factor") == expected
