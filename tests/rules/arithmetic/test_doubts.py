"""Differences that a sound report can have: they are asked about, and not called mistakes."""

import pytest

from tests.typed import as_marked, report
from tests.worked import SOUND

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
