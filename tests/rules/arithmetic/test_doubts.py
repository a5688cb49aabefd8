"""Differences that a sound report can have: they are asked about, and not called mistakes."""

import pytest

from tests.typed import as_marked, report
from tests.worked import HEAD, SOUND

ADVICE = """
    # Advies
    Sondering   Paalpunt   Rc;net;d
                [m NAP]    [kN]
    S1          -18,00     330✓
    S1          -18,50     {}
    S1          -19,00     {}
    S2          -18,00     287✓
    S2          -18,50     {}
"""


@pytest.mark.parametrize(
    "numbers", [("403✓", "480✓", "355¿"), ("400¿", "400¿", "358✓"), ("403✓", "450¿", "358✓")], ids="-".join
)
def test_a_capacity_held_low_at_a_round_figure_is_a_warning(numbers):
    result = as_marked(report(SOUND, ADVICE.format(*numbers)))
    assert any(finding.rule == "calc-mismatch" and finding.severity == "warning" for finding in result.findings)


@pytest.mark.parametrize("numbers", [("403✓", "500✗", "358✓"), ("403✓", "480✓", "300✗")], ids="-".join)
def test_a_round_figure_that_is_too_high_or_no_ceiling_is_an_error(numbers):
    as_marked(report(SOUND, ADVICE.format(*numbers)))


def test_an_earlier_version_beside_the_present_one():
    comparison = """
        # Vergelijking met versie 1
        Sondering   Paalpunt   Rc;net;d oud   Rc;net;d nieuw
                    [m NAP]    [kN]           [kN]
        S1          -18,00     330            330✓
        S1          -18,50     403            403✓
        S1          -19,00     495¿           480✓
        S2          -18,00     287            287✓
    """
    as_marked(report(SOUND, comparison))


def test_the_same_cpt_for_a_second_building_with_less_negative_friction():
    second = """
        # Blok B
        Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;cal   Rc;d   Fnk;d   Rc;net;d
                    [m NAP]    [kN]     [kN]     [kN]     [kN]   [kN]    [kN]
        S1          -18,00     350      300      650      390    20      370✓
        S1          -18,50     420      352      772      463    20      443✓
        S1          -19,00     490      411      901      540    20      520✓
    """
    as_marked(report(SOUND, second))


def test_a_remark_may_explain_a_lower_value():
    table = """
        Sondering   Paalpunt   ΔL     qc;z;a   Rs;cal   Opmerking
                    [m NAP]    [m]    [MPa]    [kN]
        S1          -18,00     3,0    10,0     300✓
        S1          -18,50     3,5    10,0     350✓
        S1          -19,00     4,0    10,0     400✓
        S2          -18,00     3,0    9,0      {}     voorgeboord, half gerekend
        S3          -18,00     3,0    8,0      240✓
    """
    as_marked(report(HEAD, table.format("135¿")))
    as_marked(report(HEAD, table.format("335✗")))


def test_a_remark_may_name_another_pile():
    as_marked(report(SOUND, ADVICE.format("403✓", "612¿       paal 290 x 290 mm", "358✓")))


def test_a_tip_resistance_limited_to_a_whole_number():
    limited = """
        Sondering   Paalpunt   qc;I    qc;II   qc;III   qb;max   Rb;cal
                    [m NAP]    [MPa]   [MPa]   [MPa]    [MPa]    [kN]
        S1          -18,00     12,0    10,0    5,0      5,60✓    350
        S1          -18,50     14,0    12,0    6,2      6,72✓    420
        S1          -19,00     16,0    14,4    7,2      7,00¿    438
        S2          -18,00     10,0    9,2     4,8      5,04✓    315
    """
    as_marked(report(HEAD, limited))


def test_a_factor_stated_for_one_cpt_does_not_accuse_another():
    # 599 / 1.26 / 1.2 = 396 for S2; S1 keeps the general 1.39.
    table = """
        Voor sondering S2 is ξ3 = 1,26 aangehouden.

        Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d
                    [m NAP]    [kN]     [kN]     [kN]
        S1          -18,00     350      300      390
        S2          -18,00     315      284      396✓
        S2          -18,50     385      333      475✓
        S2          -19,00     455      391      560✓
        S2          -19,50     460      400      569✓
    """
    as_marked(report(HEAD, table))


def test_two_variants_side_by_side_that_were_not_told_apart():
    comparison = """
        # Varianten
        Sondering S1, paalpuntniveau NAP -18,00 m

                                    eerste keus   tweede keus
        Netto draagkracht [kN]      330✓           377¿
        Negatieve kleef [kN]        60            60
    """
    as_marked(report(SOUND, comparison))


def test_a_stiffness_whose_load_stands_outside_its_table():
    # (500 + 274) / 9.8 = 79: the friction is in the load, which the text does not say.
    comparison = """
        Vergeleken is voor een representatieve belasting van 500 kN.

                                    S1      S2
        Paalkopzakking s1 [mm]      11,1    9,8
        Veerstijfheid kv [kN/mm]    66¿      79¿
    """
    as_marked(report(HEAD, comparison))
