"""Mistakes of method, carried through a whole sheet so that everything after them adds up."""

import pytest

from tests.typed import check, printed, report
from tests.worked import FACTORS, HEAD, PILE

# Each report, and the first number that is too favourable.
CARRIED = {}
CARRIED["the cut-off ignored in tension"] = (
    "5,68",
    """
    # Draagkracht op trek bij sondering S1

    Paalafmeting     : 250 x 250 mm
    αt               : 0,007
    ξ3               : 1,39
    γs;t             : 1,35
    γm;var;qc        : 1,5

    Bovenkant   Onderkant   qc      qc;z;d   Rt;d
    [m NAP]     [m NAP]     [MPa]   [MPa]    [kN]
    -17,00      -18,00      9,0     3,20     22,4
    -18,00      -19,00      13,0    4,62     32,3
    -19,00      -20,00      16,0    5,68     39,8
""",
)
CARRIED["the cut-off ignored along the shaft"] = (
    "220",
    report(
        HEAD,
        """
    Schachtwrijving bij sondering S1, paalpuntniveau NAP -18,0 m

    Bovenkant   Onderkant   qc      Rs;cal
    [m NAP]     [m NAP]     [MPa]   [kN]
    -14,50      -15,50      6,0     60
    -15,50      -17,00      8,0     120
    -17,00      -18,00      22,0    220
""",
    ),
)
CARRIED["the cap ignored in each row"] = (
    "16,80",
    report(
        HEAD,
        """
    Sondering   Paalpunt   qc;I    qc;II   qc;III   qb;max   Rb;cal
                [m NAP]    [MPa]   [MPa]   [MPa]    [MPa]    [kN]
    S1          -22,00     30,0    28,0    19,0     16,80    1050
    S1          -22,50     32,0    30,0    21,0     18,20    1138
    S1          -23,00     34,0    30,0    24,0     19,60    1225
""",
    ),
)
CARRIED["the cap ignored where qb;max is not printed"] = (
    "1050",
    report(
        HEAD,
        """
    Sondering   Paalpunt   qc;I    qc;II   qc;III   Rb;cal
                [m NAP]    [MPa]   [MPa]   [MPa]    [kN]
    S1          -21,00     24,0    20,0    14,0     788
    S1          -22,00     30,0    28,0    19,0     1050
""",
    ),
)
CARRIED["xi left out of each row"] = (
    "542",
    report(
        HEAD,
        """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d
                [m NAP]    [kN]     [kN]     [kN]
    S1          -18,00     350      300      542
    S1          -18,50     420      352      643
    S2          -18,00     315      284      499
""",
    ),
)
CARRIED["xi4 used for single CPTs"] = (
    "526",
    report(
        HEAD,
        """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d
                [m NAP]    [kN]     [kN]     [kN]
    S1          -18,00     350      300      526
    S1          -18,50     420      352      625
    S2          -18,00     315      284      485
""",
    ),
)
CARRIED["a round pile computed as a square"] = (
    "686",
    report(
        FACTORS,
        """
    Paalafmeting : Ø 350 mm

    Sondering   Paalpunt   qb;max   Rb;cal
                [m NAP]    [MPa]    [kN]
    S1          -18,00     5,60     686
    S1          -18,50     6,72     823
    S2          -18,00     5,04     617
""",
    ),
)
CARRIED["the table of the next size under this heading"] = (
    "471",
    report(
        HEAD,
        """
    Sondering   Paalpunt   qb;max   Rb;cal
                [m NAP]    [MPa]    [kN]
    S1          -18,00     5,60     471
    S1          -18,50     6,72     565
    S2          -18,00     5,04     424
""",
    ),
)
CARRIED["beta stated and not used"] = (
    "5,60",
    report(
        HEAD.replace("β                : 1,0", "β                : 0,8"),
        """
    Sondering   Paalpunt   qc;I    qc;II   qc;III   qb;max
                [m NAP]    [MPa]   [MPa]   [MPa]    [MPa]
    S1          -18,00     12,0    10,0    5,0      5,60
    S1          -18,50     14,0    12,0    6,2      6,72
    S2          -18,00     10,0    9,2     4,8      5,04
""",
    ),
)
CARRIED["the plain mean of the trajectories"] = (
    "6,30",
    report(
        HEAD,
        """
    Sondering   Paalpunt   qc;I    qc;II   qc;III   qb;max
                [m NAP]    [MPa]   [MPa]   [MPa]    [MPa]
    S1          -18,00     12,0    10,0    5,0      6,30
    S1          -18,50     14,0    12,0    6,2      7,51
    S2          -18,00     10,0    9,2     4,8      5,60
""",
    ),
)
CARRIED["friction taken off before the factors"] = (
    "354",
    report(
        HEAD,
        """
    Sondering   Paalpunt   Rc;cal   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]    [kN]
    S1          -18,00     650      60      354
    S1          -18,50     772      60      427
    S2          -18,00     599      72      316
""",
    ),
)
CARRIED["the higher of mean and minimum"] = (
    "582",
    report(
        PILE,
        """
    ξ3 = 1,28
    ξ4 = 1,03

    Paalpunt   Rc;cal;gem   Rc;cal;min   Rc;k
    [m NAP]    [kN]         [kN]         [kN]
    -18,00     645          599          582
    -18,50     745          718          697
    -19,00     870          846          821
""",
    ),
)
CARRIED["the load variation factor left out"] = (
    "4,80",
    """
    # Draagkracht op trek bij sondering S1

    Paalafmeting     : 250 x 250 mm
    ξ3               : 1,39
    γs;t             : 1,35
    γm;var;qc        : 1,5

    Bovenkant   Onderkant   qc      qc;z;d
    [m NAP]     [m NAP]     [MPa]   [MPa]
    -17,00      -18,00      9,0     4,80
    -18,00      -19,00      13,0    6,93
    -19,00      -20,00      11,0    5,86
""",
)
CARRIED["the surcharge left out"] = (
    "17,50",
    report(
        PILE,
        """
    Maaiveld          : 0,00 m NAP
    Grondwaterstand   : -1,00 m NAP
    Bovenbelasting    : 10 kPa

    Grondsoort   Bovenkant   Onderkant   γ         γsat      σ'v;onder
                 [m NAP]     [m NAP]     [kN/m³]   [kN/m³]   [kPa]
    zand         0,00        -1,00       17,5      19,0      17,50
    klei         -1,00       -5,00       15,0      15,0      37,50
    veen         -5,00       -8,00       11,0      11,0      40,50
""",
    ),
)
CARRIED["a layer left out of the total"] = (
    "41,6",
    report(
        PILE,
        """
    # Negatieve kleef bij sondering S1

    Grondsoort   Bovenkant   Onderkant   σ'v;gem   K0·tanδ   Fnk;k
                 [m NAP]     [m NAP]     [kPa]     [-]       [kN]
    zand         0,00        -1,00       18,5      0,25      4,6
    klei         -1,00       -5,00       37,0      0,25      37,0
    veen         -5,00       -8,00       48,5      0,25      36,4
    Totaal                                                   41,6
""",
    ),
)


@pytest.mark.parametrize("name", CARRIED)
def test_a_mistake_of_method_is_neither_vouched_for_nor_passed_over(name):
    wrong, text = CARRIED[name]
    result = check(text)
    value = printed(result, wrong)
    assert value.status != "verified"
    assert any(value.id in (*f.blamed, *f.related) for f in result.findings if f.severity != "note")
