"""Each formula on a sound sheet. The figures are hand calculations; a comment gives those that are not plain."""

import pytest

from tests.typed import as_marked, changed, report
from tests.worked import HEAD, PILE, SOUND

SHEETS = {"the capacity table": SOUND}

SHEETS["geometry of a round pile with a foot"] = """
    Paaltype                  : stalen buispaal
    Diameter schacht          : 273 mm
    Diameter voet             : 290 mm
    Oppervlakte voet          : 0,0661✓ m²
    Oppervlakte schacht       : 0,0585✓ m²
    Omtrek schacht            : 0,858✓ m
    Omtrek voet               : 0,911✓ m
    Deq²/deq²                 : 1,13✓
    Paalkopniveau             : -1,65 m NAP
    Paalpuntniveau            : -20,75 m NAP
    Paallengte                : 19,10✓ m
"""
SHEETS["geometry of a square pile"] = """
    Paalafmeting              : 320 x 320 mm
    Oppervlakte paalpunt      : 0,1024✓ m²
    Omtrek                    : 1,28✓ m
    Equivalente diameter      : 0,361✓ m
"""
SHEETS["the equivalent diameter as 1.13 times the side"] = """
    Paalafmeting              : 450 x 450 mm
    Equivalente diameter      : 509✓ mm
"""
SHEETS["the tip resistance is capped at 15 MPa"] = report(
    HEAD,
    """
    Sondering   Paalpunt   qc;I    qc;II   qc;III   qb;max   Rb;cal
                [m NAP]    [MPa]   [MPa]   [MPa]    [MPa]    [kN]
    S1          -21,00     24,0    20,0    14,0     12,60✓   788✓
    S1          -22,00     30,0    28,0    19,0     15,00✓   938✓
""",
)
SHEETS["tip and shaft of a tube with a foot"] = """
    Paaltype             : stalen buispaal
    Sondering            : S1
    Diameter schacht     : 273 mm
    Diameter voet        : 290 mm
    Paalpuntniveau       : -20,75 m NAP
    αp                   : 0,7
    β                    : 0,88
    qc;I;gem             : 18,0 MPa
    qc;II;gem            : 15,6 MPa
    qc;III;gem           : 6,0 MPa
    Rb;cal               : 463,8✓ kN
    αs                   : 0,010
    ΔL                   : 3,0 m
    qc;z;a               : 14,0 MPa
    Rs;cal               : 360,2✓ kN
    ξ3                   : 1,39
    γt                   : 1,20
    Rc;d                 : 494,0✓ kN
"""
SHEETS["shaft friction by layer, with a total"] = report(
    HEAD,
    """
    Schachtwrijving bij sondering S1, paalpuntniveau NAP -18,0 m

    Laag   Bovenkant   Onderkant   Dikte   qc;z;a   qs;max   Rs;cal
           [m NAP]     [m NAP]     [m]     [MPa]    [kPa]    [kN]
    1      -14,50      -15,50      1,00✓   6,0      60✓      60✓
    2      -15,50      -17,00      1,50✓   8,0      80✓      120✓
    3      -17,00      -18,00      1,00✓   12,0     120✓     120✓
    Totaal                                                   300✓
""",
)
SHEETS["shaft friction by layer, cumulative"] = report(
    HEAD,
    """
    Schachtwrijving bij sondering S1

    Van       Tot       qc;z;a   ΔRs;cal   ΣRs;cal
    [m NAP]   [m NAP]   [MPa]    [kN]      [kN]
    -14,50    -15,50    6,0      60✓       60✓
    -15,50    -17,00    8,0      120✓      180✓
    -17,00    -18,00    11,0     110✓      290✓
""",
)
SHEETS["shaft friction averaged over its zone"] = report(
    HEAD,
    """
    Sondering                   : S1
    Paalpuntniveau              : -18,00 m NAP
    Bovenkant positieve kleef   : -14,50 m NAP
    ΔL                          : 3,50✓ m
    qc;z;a                      : 8,6 MPa
    qs;max                      : 0,086✓ MPa
    Rs;cal                      : 301✓ kN
""",
)
SHEETS["tip and shaft each with a factor of their own"] = report(
    PILE,
    """
    ξ3 = 1,39
    γb = 1,20
    γs = 1,20

    Sondering   Paalpunt   Rb;cal   Rs;cal   Rb;k   Rs;k   Rb;d   Rs;d   Rc;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]   [kN]   [kN]   [kN]
    S1          -18,00     350      300      252✓   216✓   210✓   180✓   390✓
    S1          -18,50     420      352      302✓   253✓   252✓   211✓   463✓
""",
)
SHEETS["net capacity under both xi side by side"] = report(
    PILE,
    """
    ξ3 = 1,28
    ξ4 = 1,03
    γt = 1,20

    Sondering   Paalpunt   Rc;cal   Fnk;d   Rc;net;d (ξ3)   Rc;net;d (ξ4)
                [m NAP]    [kN]     [kN]    [kN]            [kN]
    S1          -18,00     650      60      363✓            466✓
    S2          -18,00     599      72      318✓            413✓
    S3          -18,00     701      55      401✓            512✓
    S4          -18,00     630      64      346✓            446✓
""",
)
# The squares about 645 add up to 5502, and √(5502 / 3) = 42.8. The mean governs: 645 / 1.28 = 504.
SHEETS["statistics over the CPTs"] = report(
    PILE,
    """
    Paalpuntniveau : -18,00 m NAP

    Sondering   Rb;cal   Rs;cal   Rc;cal
                [kN]     [kN]     [kN]
    S1          350      300      650✓
    S2          315      284      599✓
    S3          380      321      701✓
    S4          340      290      630✓

    Rc;cal;gem = 645✓ kN
    Rc;cal;min = 599✓ kN
    Standaardafwijking = 42,8✓ kN
    Variatiecoëfficiënt = 6,6✓ %
    ξ3 = 1,28
    ξ4 = 1,03
    Rc;k = 504✓ kN
    γt = 1,20
    Rc;d = 420✓ kN
""",
)
SHEETS["statistics as the last rows of the table"] = report(
    PILE,
    """
    Paalpuntniveau : -18,00 m NAP

    Sondering    Rb;cal   Rs;cal   Rc;cal
                 [kN]     [kN]     [kN]
    S1           350      300      650✓
    S2           315      284      599✓
    S3           380      321      701✓
    S4           340      290      630✓
    Gemiddelde   346✓     299✓     645✓
    Minimum      315✓     284✓     599✓
""",
)
SHEETS["unity checks"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rc;d   Fnk;d   Rc;net;d   Fc;d   u.c.
                [m NAP]    [kN]   [kN]    [kN]       [kN]   [-]
    S1          -18,00     390    60      330✓       275    0,83✓
    S2          -18,00     359    72      287✓       275    0,96✓
""",
)
# Under 10 kPa: 1 m dry at 17 gives 27; 4 m at 15 - 10 gives 47; 3 m at 11 - 10 gives 50.
SHEETS["stresses and negative skin friction by layer"] = report(
    PILE,
    """
    # Negatieve kleef bij sondering S1

    Maaiveld          : 0,00 m NAP
    Grondwaterstand   : -1,00 m NAP
    Bovenbelasting    : 10 kPa
    γf;nk             : 1,0

    Grondsoort   Bovenkant   Onderkant   γ         γsat      σ'v;gem   σ'v;onder   K0·tanδ   Fnk;k
                 [m NAP]     [m NAP]     [kN/m³]   [kN/m³]   [kPa]     [kPa]       [-]       [kN]
    zand         0,00        -1,00       17,0      19,0      18,5✓     27,0✓       0,25      4,6✓
    klei         -1,00       -5,00       15,0      15,0      37,0✓     47,0✓       0,25      37,0✓
    veen         -5,00       -8,00       11,0      11,0      48,5✓     50,0✓       0,25      36,4✓
    Totaal                                                                                   78,0✓

    Fnk;d = 78✓ kN
""",
)
# The top layer is split: 0.25 * (1 * 8.0 + 2 * 22.0) = 13.0, where one trapezium would give 10.5.
SHEETS["a layer is split at the water table"] = report(
    PILE,
    """
    # Negatieve kleef bij sondering S1

    Maaiveld          : 0,00 m NAP
    Grondwaterstand   : -1,00 m NAP

    Grondsoort   Bovenkant   Onderkant   γ         γsat      σ'v;onder   K0·tanδ   Fnk;k
                 [m NAP]     [m NAP]     [kN/m³]   [kN/m³]   [kPa]       [-]       [kN]
    klei         0,00        -3,00       16,0      16,0      28,0✓       0,25      13,0✓
    veen         -3,00       -7,00       11,0      11,0      32,0✓       0,25      30,0✓
""",
)
# With δ = φ′: 0.5 * tan 30° = 0.289, and 0.741 * tan 15° = 0.199, which the floor lifts.
SHEETS["the friction factor and its floor"] = report(
    PILE,
    """
    # Negatieve kleef bij sondering S1

    Grondsoort   Bovenkant   Onderkant   φ'     δ      K0      K0·tanδ
                 [m NAP]     [m NAP]     [°]    [°]    [-]     [-]
    zand         0,00        -1,00       30,0   30,0   0,50    0,29✓
    veen         -1,00       -5,00       15,0   15,0   0,74    0,25✓
""",
)
SHEETS["negative skin friction per metre and per pile size"] = """
    # Negatieve kleef bij sondering S1

    Negatieve kleef per meter omtrek, rekenwaarde : 60,0 kN/m

    Paalafmeting   Omtrek   Fnk;d
    [mm]           [m]      [kN]
    250x250        1,00✓    60,0✓
    290x290        1,16✓    69,6✓
    Ø300           0,94✓    56,5✓
"""
# 1.39 * 1.35 * 1.5 = 2.815, and the 16 MPa counts as 15.
SHEETS["tension by layer"] = """
    # Draagkracht op trek bij sondering S1

    Paaltype         : stalen buispaal
    Diameter         : 219 mm
    Paalpuntniveau   : -20,75 m NAP
    αt               : 0,007
    ξ3               : 1,39
    γs;t             : 1,35
    γm;var;qc        : 1,5

    Bovenkant   Onderkant   qc      qc;z;d   Rt;d
    [m NAP]     [m NAP]     [MPa]   [MPa]    [kN]
    -18,50      -19,00      9,0     3,20✓    7,7✓
    -19,00      -19,50      13,0    4,62✓    11,1✓
    -19,50      -20,00      15,0    5,33✓    12,8✓
    -20,00      -20,75      16,0    5,33✓    19,2✓
    Totaal                                   50,9✓
"""
# The first layer: 1 m * 2 m * 0.007 * 1.10 * 0.90 * 4000 kPa = 55.4 kN.
SHEETS["tension in a group"] = """
    # Draagkracht op trek bij sondering S1

    Paalafmeting     : 250 x 250 mm
    αt               : 0,007

    Bovenkant   Onderkant   qc;z;d   f1     f2     Rt;d
    [m NAP]     [m NAP]     [MPa]    [-]    [-]    [kN]
    -14,00      -16,00      4,00     1,10   0,90   55,4✓
    -16,00      -18,00      5,00     1,10   0,80   61,6✓
    Totaal                                         117,0✓
"""
# 0.0625 * (17 * 25 * 0.9 - 16 * 10) = 13.9 kN.
SHEETS["the weight of a tension pile"] = """
    # Draagkracht op trek bij sondering S1

    Paalafmeting               : 250 x 250 mm
    Paalkopniveau              : -1,00 m NAP
    Paalpuntniveau             : -18,00 m NAP
    Grondwaterstand            : -2,00 m NAP
    Volumiek gewicht paal      : 25 kN/m³
    Factor eigen gewicht       : 0,9
    Trekweerstand uit wrijving : 117,0 kN
    Paalgewicht                : 13,9✓ kN
    Rt;d                       : 130,9✓ kN
"""
SHEETS["the load variation factor"] = """
    # Palen op trek

    Ft;max;rep   : 100 kN
    Ft;min;rep   : 20 kN
    γm;var;qc    : 1,20✓
"""
SHEETS["the load variation factor is capped"] = """
    # Palen op trek

    Ft;max;rep   : 100 kN
    Ft;min;rep   : -300 kN
    γm;var;qc    : 1,50✓
"""
SHEETS["settlement and spring stiffness"] = report(
    PILE,
    """
    # Zakking bij sondering S1, paalpuntniveau NAP -18,0 m

    Fc;netto   Fnk;k   Fc;tot   sb     sel    s1     s2     s       kv
    [kN]       [kN]    [kN]     [mm]   [mm]   [mm]   [mm]   [mm]    [kN/mm]
    100•       60      160✓     1,1    2,1    3,2✓   1,0    4,2✓    50✓
    150        60      210✓     1,9    2,8    4,7✓   1,3    6,0✓    45✓
    200        60      260✓     3,1    3,5    6,6✓   1,6    8,2✓    39✓
""",
)


@pytest.mark.parametrize("name", SHEETS)
def test_a_sound_sheet_is_verified(name):
    assert as_marked(SHEETS[name]).coverage["verified"]


def test_earth_pressure_at_rest_follows_from_the_angle():
    as_marked(changed(SHEETS["the friction factor and its floor"], "0,50 ", "0,50✓", "0,74 ", "0,74✓"))


MISTAKES = [
    ("geometry of a round pile with a foot", "0,911", "0,858✗"),
    ("geometry of a round pile with a foot", "19,10", "20,10✗"),
    ("tip and shaft of a tube with a foot", "360,2", "380,2✗"),
    ("shaft friction by layer, with a total", "  300", "  360✗"),
    ("shaft friction by layer, cumulative", "180", "210✗"),
    ("net capacity under both xi side by side", "413", "431✗"),
    ("statistics over the CPTs", "645", "665✗"),
    ("statistics over the CPTs", "min = 599", "min = 630✗"),
    ("statistics over the CPTs", "6,6", "7,6✗"),
    ("unity checks", "0,96", "0,69✗"),
    ("stresses and negative skin friction by layer", "47,0 ", "57,0✗"),
    ("stresses and negative skin friction by layer", "36,4", "26,4✗"),
    ("the friction factor and its floor", "0,25", "0,20✗"),
    ("negative skin friction per metre and per pile size", "69,6", "60,6✗"),
    ("tension by layer", "16,0    5,33 ", "16,0    5,68✗"),
    ("tension in a group", "61,6", "77,0✗"),
    ("the weight of a tension pile", "13,9", "23,9✗"),
    ("the load variation factor", "1,20", "1,05✗"),
    ("settlement and spring stiffness", "4,7 ", "3,7✗"),
    ("settlement and spring stiffness", "  45", "  54✗"),
]


@pytest.mark.parametrize(("name", "right", "wrong"), MISTAKES)
def test_a_wrong_number_on_a_sheet_is_blamed(name, right, wrong):
    assert as_marked(changed(SHEETS[name], right, wrong)).verdict == "discrepancies"
