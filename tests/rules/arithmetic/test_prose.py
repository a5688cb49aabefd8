"""Sentences say less of their case than tables do, so it takes more to accuse a number in one."""

from tests.typed import amounts, as_marked, read, report
from tests.worked import HEAD, SOUND


def test_a_conclusion_that_compares_two_piles():
    text = """
        Bij sondering S1 op NAP -18,00 m is de netto draagkracht van de paal gelijk aan 330 kN.
        De rekenwaarde van de belasting is 300 kN. De unity check is daarmee 0,91¿ resp. 0,74¿ voor de andere paal.
    """
    as_marked(report(SOUND, text))


def test_a_number_that_is_right_for_another_cpt():
    text = """
        # Advies
        Sondering S1, paalpuntniveau NAP -18,50 m

        Ter plaatse van de achtergevel bedraagt de netto draagkracht van deze paal {} kN.
    """
    as_marked(report(SOUND, text.format("358¿")))
    as_marked(report(SOUND, text.format("443✗")))


def test_a_name_of_no_usual_form_is_known_the_second_time():
    reading = read("""
        Sondering   Paalpunt   Rt;d
                    [m NAP]    [kN]
        KS-5        -16,00     192
        KS-6        -16,00     213

        Maatgevend is KS-5 met een trekdraagvermogen van 192 kN.
    """)
    assert reading.values[-1].scope.cpt == "KS-5"


def test_a_sentence_that_only_turns_to_the_next_cpt():
    reading = read("""
        Bij sondering S01 is de netto draagkracht van de paal 151 kN.

        Sondering S02, achterin de tuin van de buren, is een heel stuk minder gunstig dan verwacht was. Hier is de
        netto draagkracht 124 kN.
    """)
    assert [value.scope.cpt for value in reading.values] == ["S01", "S02"]


def test_a_cpt_name_that_is_broken_over_two_lines():
    reading = read("""
        Voor het balkenrooster is de netto draagkracht van de paal berekend bij sondering CPT-
        01 en daar bedraagt die netto draagkracht 151 kN.
    """)
    assert [value.scope.cpt for value in reading.values] == ["CPT-01"]


def test_a_friction_of_several_megapascals_is_a_cone_resistance():
    reading = read(
        "De punt van de paal levert 148 kN en de schacht, over 1,8 m met gemiddeld 10,1 MPa, nog eens 96 kN."
    )
    assert amounts(reading, "qc") == [10.1]


def test_an_unknown_column_that_is_the_difference_of_two_others():
    table = """
        Sondering   Paalpunt   Rc;d   Fnk;d   Slot
                    [m NAP]    [kN]   [kN]    [kN]
        S1          -18,00     390    60      {}
        S1          -18,50     463    60      {}
        S1          -19,00     540    60      {}
        S2          -18,00     359    72      {}
    """
    result = as_marked(report(HEAD, table.format("330✓", "403✓", "480✓", "431✗")))
    assert any("was read as Rc;net;d" in gap.reason.en for gap in result.gaps)
    as_marked(report(HEAD, table.format("120¿", "150¿", "480¿", "110¿")))


def test_a_second_calculation_whose_case_was_not_understood():
    # 0.7 * 8.0 = 5.6 and 0.7 * 9.6 = 6.72 MPa.
    text = """
        Bij sondering S1 en een paalpuntniveau van NAP -18,00 m is de maximale puntweerstand 5,60 MPa. De netto
        draagkracht van de paal bedraagt daar 330 kN.

        Bij het buurpand is het zand vaster en berekenen wij een maximale puntweerstand van 6,72¿ MPa.
    """
    as_marked(report(HEAD, text))


def test_a_cpt_that_is_named_before_the_calculation_in_its_paragraph():
    reading = read("""
        Voor het pand op nummer 41, dat het dichtst bij de kade staat, geldt sondering 1. De puntweerstand is daar
        8,0 MPa en de draagkracht van de punt 299 kN. De schachtwrijving bedraagt er 59 kN. Sondering 2 volgt nog.
    """)
    assert {value.scope.cpt for value in reading.values} == {"1"}


def test_a_force_without_a_unit_that_is_out_by_a_thousand():
    as_marked(report(HEAD, "qb;max = 5,60 MPa\nRb;cal     0,350¿"))
