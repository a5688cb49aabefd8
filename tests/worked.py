"""One small sound design, worked by hand, from which the typed reports borrow.

A precast pile of 250 mm square has Ab = 0.0625 m² and Os = 1 m, so the first row is
qb = 0.7 * ((12 + 10) / 2 + 5) / 2 = 5.6 MPa, Rb = 350 kN and Rc;d = (350 + 300) / 1.39 / 1.2 = 389.7 kN.
"""

from tests.typed import report

PILE = """
    # Draagkracht op druk volgens NEN 9997-1:2017

    Paaltype         : prefab betonpaal
    Paalafmeting     : 250 x 250 mm
"""
FACTORS = """
    αp               : 0,7
    αs               : 0,010
    β                : 1,0
    s                : 1,0
    ξ3               : 1,39
    γt               : 1,20
"""
HEAD = report(PILE, FACTORS)
ROWS = """
    Sondering   Paalpunt   qc;I    qc;II   qc;III   qb;max   Rb;cal   Rs;cal   Rc;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [MPa]   [MPa]   [MPa]    [MPa]    [kN]     [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -18,00•    12,0•   10,0•   5,0•     5,60✓    350✓     300¿     650✓     390✓   60      330✓
    S1          -18,50     14,0    12,0    6,2      6,72✓    420✓     352      772✓     463✓   60      403✓
    S1          -19,00     16,0    14,4    7,2      7,84✓    490✓     411      901✓     540✓   60      480✓
    S2          -18,00     10,0    9,2     4,8      5,04✓    315✓     284      599✓     359✓   72      287✓
    S2          -18,50     13,0    11,4    5,4      6,16✓    385✓     333      718✓     430✓   72      358✓
    S2          -19,00     15,0    13,8    6,4      7,28✓    455✓     391      846✓     507✓   72      435✓
"""
SOUND = report(HEAD, ROWS)
