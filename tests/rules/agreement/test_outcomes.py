"""One case that is computed twice."""

from tests.typed import as_marked, report, texts
from tests.worked import SOUND

AGAIN = """
    # Controleberekening

    Sondering   Paalpunt   Rb;cal   Rs;cal   ξ3     Rc;d
                [m NAP]    [kN]     [kN]     [-]    [kN]
    S1          -18,00     350      300      1,39   390✓
    S1          -18,50     420      352      1,39   463✓
    S1          -19,00     490      411      {}   {}
"""


def two_outcomes(xi, capacity):
    result = as_marked(report(SOUND, "---", AGAIN.format(xi, capacity)))
    return [(f.severity, texts(result, f.blamed)) for f in result.findings if f.rule == "agree-outcome"]


def test_two_calculations_that_each_hold_get_a_warning_and_no_error():
    # (490 + 411) / 1.32 / 1.2 = 568.8 kN, where the first table has 540 kN.
    assert two_outcomes("1,32", "569¿") == [("warning", ["569", "540"])]


def test_the_same_outcome_twice_gets_none():
    assert two_outcomes("1,39", "540✓") == []


def test_an_outcome_that_does_not_follow_is_an_error_instead():
    assert two_outcomes("1,39", "569✗") == []
