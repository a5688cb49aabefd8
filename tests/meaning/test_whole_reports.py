"""Kinds of fault that whole reports showed."""

import pytest

from tests.typed import amounts, as_marked, check, errors, printed, read, report
from tests.worked import HEAD, SOUND


@pytest.mark.parametrize(
    ("line", "quantity", "expected"),
    [
        ("De palen staan in een stramien van 1,30 x 1,30 m.", "spacing", [1.3, 1.3]),
        ("De onderkant van de keldervloer ligt op NAP -5,20 m.", "excavation_level", [-5.2]),
        ("Het terrein wordt opgehoogd tot NAP +0,50 m.", "future_ground_level", [0.5]),
        ("γb = γs : 1,20", "gamma_t", [1.2]),
        ("qc;III;gem    traject III, 8 Deq boven de punt    =    9,8    MPa", "qc_III", [9.8]),
        ("qb;max (at most 15 MPa)   =   13.02 MPa", "qb_max", [13.02]),
        ("Bestand    : P:\\2022\\1187\\reken\\blokA.pvw", "Rc_d", []),
        ("horizontaal, rekenwaarde      18", "Rc_d", []),
        ("gamma;b (Bruikbaarheidsgrenstoestand) :    1,00", "gamma_b", []),
        ("Na aftrek van 34 kN negatieve kleef blijft 239 kN over voor de paal.", "Fnk_d", [34]),
    ],
)
def test_a_line(line, quantity, expected):
    assert amounts(read(report("# Paalberekening", line)), quantity) == expected


def test_a_word_behind_the_numbers_makes_no_statistic_of_its_row():
    # The lower of 1558.8 / 1.28 = 1217.8 and 1471.7 / 1.03 = 1428.8.
    table = """
        ξ3 = 1,28
        ξ4 = 1,03

        Punt      Rc;cal;gem   Rc;cal;min   Geldend   Rc;k
        [m NAP]   [kN]         [kN]                   [kN]
        -18,00    1558,8       1471,7       mean      1217,8✓
        -18,50    1736,2       1615,3       mean      1356,4✓
        -19,00    1871,0       1829,7       min       1776,4✗
    """
    as_marked(report("# Paalberekening", table))


def test_a_pile_is_known_by_the_name_that_its_data_gave_it():
    text = """
        # Paaltype : SGI 450
        Diameter [m] :    0,450

        # Paaltype : SGI 540
        Diameter [m] :    0,540

        # Overzicht
        Sondering   Paalpunt   SGI 450         SGI 540
                    [m NAP]    Rc;net;d [kN]   Rc;net;d [kN]
        S1          -14,00     673             894
        S1          -15,00     840             1085
    """
    reading = read(text)
    assert [printed(reading, number).scope.pile.shaft for number in ("673", "894")] == [0.45, 0.54]


def test_negative_friction_follows_from_a_printed_soil_profile():
    # Clay of 15 kN/m³ under water from the top: 0.25 * (0 + 20) / 2 * 4 + 0.25 * (20 + 40) / 2 * 4 = 40 kN on 1 m.
    text = """
        # Sondering S1
        Grondwaterstand [m] :   0,00
        Traject negatieve kleef : 0,00 tot -8,00 m

        Laag   Van       Tot       Grondsoort   γ         γsat      φ
               [m NAP]   [m NAP]                [kN/m³]   [kN/m³]   [°]
        1      0,00      -4,00     klei         15,0      15,0      17,5
        2      -4,00     -8,00     klei         15,0      15,0      17,5
        3      -8,00     -25,00    zand         18,0      20,0      32,5

        Paalpunt   Rc;d   Fnk;d   Rc;net;d
        [m NAP]    [kN]   [kN]    [kN]
        -18,00     390    40✓      350✓
        -18,50     463    40✓      423✓
    """
    as_marked(report(HEAD, text))


def test_the_factors_of_a_structural_chapter_stay_out():
    text = report(SOUND, "# Constructieberekening begane grond", "Staal γs       : 1,15")
    assert amounts(check(text), "gamma_s") == []


def test_an_advice_above_every_cpt_is_wrong_whichever_is_meant():
    advice = """
        # Advies
        Wij adviseren palen van 250 x 250 mm op NAP -18,0 m, met een netto draagkracht van 412 kN.
    """
    (error,) = errors(result := check(report(SOUND, advice)))
    assert printed(result, "412").id in error.blamed


def test_a_forgotten_factor_does_not_rename_its_column():
    # (350 + 300) / 1.2 = 542: ξ was left out.
    table = """
        Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d
                    [m NAP]    [kN]     [kN]     [kN]
        S1          -18,00     350      300      542
        S1          -18,50     420      352      643
        S2          -18,00     315      284      499
    """
    result = check(report(HEAD, table))
    assert (printed(result, "542").quantity, printed(result, "542").status) == ("Rc_d", "discrepant")


def test_two_numbers_of_no_known_case_do_not_accuse_each_other():
    text = report("# Pile capacity", "Rb;cal = 1174 kN", "---", "# Pile capacity, other method", "Rb;cal = 1400 kN")
    assert errors(check(text)) == []
