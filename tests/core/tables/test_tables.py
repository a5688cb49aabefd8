import pytest
from hypothesis import given
from hypothesis import strategies as st

from paaltoets.core import tables


@pytest.mark.parametrize(
    ("name", "codes"),
    [
        ("Prefab betonpaal", "B1"),
        ("Geprefabriceerde voorgespannen heipalen", "B1"),
        ("Prefabricated concrete pile", "B1"),
        ("Driven cast-in-place pile, tube back by driving", "B2"),
        ("Driven cast-in-place pile, tube back by vibration", "B3"),
        ("Vibropaal", "B2 B3"),
        ("Vibro-combipaal", "B2 B3 B4"),
        ("Vibropaal met verloren punt, terugheiend getrokken", "B2"),
        ("Driven cast-in-place pile with lost tip", "B2 B3"),
        ("Screw pile, cast in place, lost tip", "B4"),
        ("Schroefpaal met verloren punt", "B4"),
        ("In de grond gevormde grondverdringende betonpaal, geschroefd", "B4"),
        ("FUNDEX-palen", "B4"),
        ("DPA-Plus", "B4"),
        ("Avegaarpaal", "B7"),
        ("Avegearpaal", "B7"),
        ("avergaarpalen", "B7"),
        ("Mortelschroefpalen", "B7"),
        ("Continuous flight auger pile", "B7"),
        ("Bored pile (drilling mud, uncased borehole)", "B8"),
        ("Boorpaal", "B7 B8"),
        ("Stalen buispaal - geheid", "S1 S3"),
        ("Inwendig geheide stalen buispaal", "S1"),
        ("Constante dwarsafmeting; buis met gesloten punt, geheid", "S1"),
        ("ClosedEndedSteelPipePile", "S1"),
        ("Open-ended steel pipe pile", "S3"),
        ("Steel section", "S2"),
        ("MV-paal", "S4"),
        ("Tubex zonder groutinjectie", "S5"),
        ("Tubex-groutinjectiepaal", "S6"),
        ("Schroefinjectiepaal", "S6"),
        ("Geschroefde stalen buispaal", "S5 S6"),
        ("Gepulste paal", "S7"),
        ("Tapered timber pile", "H2"),
        ("Houten paal met betonopzetter", "H1 H2"),
        ("Zelfborende micropaal", "MC"),
        ("Micro pile, double drill pipe, grout extorted", "MA1 MA2"),
        ("s1", "S1"),
        ("sobu-palen", ""),
        ("User defined (vibrating)", ""),
    ],
)
def test_pile_names(name, codes):
    assert [row.code for row in tables.recognise(name)] == codes.split()


def test_a_row_that_is_new_in_2025_has_no_factors_yet():
    row = tables.recognise("DPA-paal", "2025")[0]
    assert (row.code, row.alpha_p) == ("B5", None)


@pytest.mark.parametrize("name", ["Rect 290x290", "LostTip 356/400", "geheide palen", "Type A", "B1", "betonpaal"])
def test_descriptions_are_vague(name):
    assert tables.is_vague(name)


@given(st.text())
def test_any_text_is_a_name_or_not(name):
    assert set(tables.recognise(name)) <= set(tables.pile_classes("2017").values())


def test_the_tip_factors_fell_by_three_tenths_in_2017():
    old, new = tables.pile_classes("2012"), tables.pile_classes("2017")
    assert all(new[code].alpha_p.value == pytest.approx(0.7 * row.alpha_p.value) for code, row in old.items())
    assert all(new[code].alpha_s == row.alpha_s for code, row in old.items())


def test_entries_say_how_sure_they_are_and_the_unknown_is_absent():
    rows = tables.pile_classes("2025")
    assert rows["S1"].alpha_s == tables.Fact(0.008, "tabel 7.c", "confirmed")
    assert not rows["B7"].alpha_p.sure
    assert rows["S4"].alpha_p is rows["S7"].alpha_t is tables.pile_classes("1991")["B1"].alpha_p is None
    assert tables.constant("auger_qc_III", "2025") is tables.xi(1, edition="2006") is tables.soils("2025") is None


def test_xi_between_two_columns():
    assert (tables.xi(6).value, tables.lowest_xi(6).value) == ((1.28, 1.03), (1.27, 1.01))
    assert tables.xi(25, stiff=True).value == tables.lowest_xi(25, stiff=True).value == (1.14, 0.91)


@pytest.mark.parametrize(
    ("x", "y", "given_by_others"),
    [(1.13, 0, 0.88), (1.51, 0.71, 0.867), (1.64, 0, 0.77), (1.64, 1.09, 0.90), (2.09, 1.23, 0.88), (1.0, 0, 1.0)],
)
def test_beta_against_reports_and_d_foundations(x, y, given_by_others):
    assert tables.beta(x, y).value == pytest.approx(given_by_others, abs=0.015)


@given(st.floats(1, 2.9), st.floats(0, 2.5))
def test_beta_falls_with_the_width_and_rises_with_the_height(x, y):
    assert tables.beta(x + 0.1, y).value - 1e-9 <= tables.beta(x, y).value <= tables.beta(x, y + 0.1).value + 1e-9


@pytest.mark.parametrize(
    ("kind", "qc", "factor"),
    [("clay", 1, 0.02), ("clay", 2.25, 0.025), ("clay", 4, 0.03), ("loam", 2, 0.025), ("peat", 1, 0)],
)
def test_fine_soils(kind, qc, factor):
    assert tables.alpha_s_fine(kind, qc).value == pytest.approx(factor)


@pytest.mark.parametrize(
    ("description", "kinds"),
    [("Klei, zwak zandig", ("clay",)), ("kleiig zand", ("sand",)), ("Basisveen", ("peat",)), ("ophooglaag", ()),
     ("klei en veen", ("clay", "peat")), ("Sand, sl sil, moderate", ("sand",))],
)  # fmt: skip
def test_soil_descriptions(description, kinds):
    assert tables.soil_kinds(description) == kinds


def test_the_curves_rise_from_nought_to_one():
    for fact in (*tables.BASE_CURVES.values(), *tables.SHAFT_CURVES.values()):
        steps, shares = fact.value
        assert len(steps) == len(shares) and (shares[0], shares[-1]) == (0, 1)
        assert list(steps) == sorted(set(steps)) and list(shares) == sorted(set(shares))
