"""Sound reports that look wrong to a careless reader. None may get an error."""

import pytest

from tests.typed import as_marked, report
from tests.worked import FACTORS, HEAD, PILE, ROWS, SOUND

SHORT = """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -18,00     350      300      390✓   60      330✓
    S1          -18,50     420      352      463✓   60      403✓
    S2          -18,00     315      284      359✓   72      287✓
"""

# Each is read beside the sound table, in which S1 at NAP -18.0 m has Rc;d = 390 and a net capacity of 330 kN.
REMARKS = {
    "an advised load under the capacity": """
        Wij adviseren bij sondering S1 een paalpuntniveau van NAP -18,0 m en een netto draagkracht van
        ten hoogste 300 kN aan te houden.
    """,
    "an approximate capacity": "Bij sondering S1 is de netto draagkracht op NAP -18,5 m circa 400 kN.",
    "a lower bound": "Bij sondering S1 is de netto draagkracht op NAP -19,0 m ruim 450 kN.",
    "a range": "De netto draagkracht varieert van 287 kN tot 480 kN, afhankelijk van het paalpuntniveau.",
    "a required capacity": "Bij sondering S1 is op NAP -18,0 m een netto draagkracht van minimaal 275 kN vereist.",
    "a gain with depth": "Bij sondering S1 neemt de netto draagkracht tot NAP -18,5 m met 73 kN toe.",
    "a difference": "Op NAP -18,0 m is de netto draagkracht bij sondering S2 43 kN lager dan bij sondering S1.",
    "the governing value": "Op NAP -18,0 m is de maatgevende netto draagkracht 287 kN (sondering S2).",
    "a value that holds for all CPTs": "Voor de sonderingen S1 en S2 geldt op NAP -18,0 m Rc;net;d = 287 kN.",
    "a group of piles": "Bij sondering S1 heeft een tweepaals poer op NAP -18,0 m een netto draagkracht van 660 kN.",
    "an earlier version": """
        In de vorige versie van dit advies was de netto draagkracht bij sondering S1 op NAP -18,0 m nog
        365 kN. Die waarde vervalt.
    """,
    "the factor of before 2017": "Tot 1 januari 2017 gold voor deze paal αp = 1,0; nu is dat αp = 0,7.",
    "a factor that more CPTs would allow": "Met twee extra sonderingen zou ξ3 = 1,28 mogen worden aangehouden.",
    "the cap as a rule": "De maximale puntweerstand qb;max is begrensd op 15 MPa. Voor de schacht geldt qc ≤ 12 MPa.",
    "the capacity without negative friction": """
        Zonder negatieve kleef zou de netto draagkracht bij sondering S1 op NAP -18,0 m 390 kN zijn.
    """,
    "the piles next door": """
        De belending staat op houten palen Ø 130 mm met een paalpuntniveau van NAP -12,5 m en een
        draagkracht van 80 kN.
    """,
    "the structural capacity": "De rekenwaarde van de constructieve draagkracht van de paalschacht is 1250 kN.",
    "a horizontal force": "Bij sondering S1 is op NAP -18,0 m de rekenwaarde van de horizontale draagkracht 25 kN.",
    "loads and their factors": """
        De constructeur geeft op: Fc;k = 210 kN en Fc;d = 275 kN, met γG = 1,2 en γQ = 1,5.
        De wapening is 4 Ø 12 mm, de dekking 30 mm en het heiblok weegt 40 kN.
    """,
    "a reduction for pre-drilling": """
        Als wordt voorgeboord, moet de netto draagkracht bij sondering S1 op NAP -18,0 m met 25 kN
        worden verminderd.
    """,
    "two levels in one sentence": """
        Bij sondering S1 is de netto draagkracht 330 kN op NAP -18,0 m en 403 kN op NAP -18,5 m.
    """,
    "two CPTs respectively": """
        Op NAP -18,0 m is de netto draagkracht bij de sonderingen S1 en S2 respectievelijk 330 kN en 287 kN.
    """,
    "two CPTs, each after its value": """
        Op NAP -18,0 m bedraagt de netto draagkracht 330 kN bij sondering S1 en 287 kN bij sondering S2.
    """,
    "a capacity for another pile size": """
        Met een paal van 290 x 290 mm is de netto draagkracht bij sondering S1 op NAP -18,0 m gelijk aan 421 kN.
    """,
    "a capacity for a larger pile": """
        Met een maat grotere paal stijgt de netto draagkracht bij sondering S1 op NAP -18,0 m tot 421 kN.
    """,
    "a change from one value to another": """
        Door de ophoging daalt de netto draagkracht bij sondering S1 op NAP -18,0 m van 390 kN naar 330 kN.
    """,
    "the capacity in tension": "Op trek is de rekenwaarde van de draagkracht bij sondering S1 op NAP -18,0 m 75 kN.",
    "a load in the same sentence": """
        Bij sondering S1 op NAP -18,0 m is de netto draagkracht groter dan de belasting van 275 kN.
    """,
    "a margin": "Bij sondering S1 op NAP -18,0 m heeft de netto draagkracht een reserve van 55 kN.",
    "an inequality": "Sondering S1, NAP -18,0 m: Fc;d = 275 kN < Rc;net;d = 330 kN, dus de paal voldoet.",
    "a demand as a symbol": "Sondering S1, NAP -18,0 m: eis Rc;net;d ≥ 275 kN.",
    "a rounded value in the text": """
        Bij sondering S1 op NAP -18,5 m kan een netto draagkracht van 400 kN worden aangehouden.
    """,
    "a load test": "Een proefpaal bij sondering S1 op NAP -18,0 m haalde een maximale draagkracht van 820 kN.",
    "the factor in clay": "In zand geldt αs = 0,010 en in klei αs = 0,020.",
    "an alternative pile": "Als alternatief is een avegaarpaal mogelijk, met αp = 0,56 en αs = 0,006.",
    "the factor if the building were stiff": "Voor een stijf bouwwerk geldt ξ3 = 1,26, anders ξ3 = 1,39.",
    "an English approximation": "At CPT S1 the net capacity at NAP -18,5 m is about 400 kN.",
    "a table of contents": """
        1   Inleiding ............................ 3
        2   Sondering S1 ......................... 4
        3   Negatieve kleef ...................... 5
        4   Netto draagkracht .................... 7
        5   Paalklassefactor punt ................ 9
    """,
    "the norm's table of xi": """
        Aantal sonderingen   1      2      3      4      5
        ξ3                   1,39   1,32   1,30   1,28   1,28
        ξ4                   1,39   1,32   1,30   1,03   1,03
    """,
    "the factors of other pile types": """
        Paaltype             αp     αs      αt
        prefab betonpaal     0,70   0,010   0,007
        avegaarpaal          0,56   0,006   0,0045
        vibropaal            0,70   0,014   0,012
    """,
}


@pytest.mark.parametrize("name", REMARKS)
def test_a_remark_beside_a_sound_table(name):
    as_marked(report(REMARKS[name], "---", SOUND))
    as_marked(report(SOUND, REMARKS[name]))


REPORTS = {}
REPORTS["two sizes, each under its own heading"] = report(
    FACTORS,
    "# Prefab paal 250 x 250 mm",
    SHORT,
    """
    # Prefab paal 290 x 290 mm

    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -18,00     471      348      491✓   70      421✓
    S1          -18,50     565      408      584✓   70      514✓
""",
)
REPORTS["two types of one size"] = """
    ξ3 = 1,39
    γt = 1,20

    # Avegaarpaal Ø 400 mm
    αp = 0,56

    Sondering   Paalpunt   qc;I    qc;II   qc;III   qb;max   Rb;cal   Rs;cal   Rc;d
                [m NAP]    [MPa]   [MPa]   [MPa]    [MPa]    [kN]     [kN]     [kN]
    S1          -18,00     12,0    10,0    2,0      3,64✓    457✓     226      410✓
    S1          -18,50     14,0    12,0    2,0      4,20✓    528✓     265      475✓

    # Grondverdringende schroefpaal Ø 400 mm
    αp = 0,63

    Sondering   Paalpunt   qc;I    qc;II   qc;III   qb;max   Rb;cal   Rs;cal   Rc;d
                [m NAP]    [MPa]   [MPa]   [MPa]    [MPa]    [kN]     [kN]     [kN]
    S1          -18,00     12,0    10,0    5,0      5,04✓    633✓     339      583✓
    S1          -18,50     14,0    12,0    6,2      6,05✓    760✓     398      694✓
"""
REPORTS["a stiff and a flexible building"] = report(
    HEAD,
    "# Woning (niet stijf)",
    SHORT,
    """
    # Kelder (stijf bouwwerk)
    ξ3 = 1,26

    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -18,00     350      300      430✓   60      370✓
    S1          -18,50     420      352      511✓   60      451✓
""",
)
REPORTS["with and without excavation"] = report(
    HEAD,
    "# Zonder ontgraving",
    SHORT,
    """
    # Met ontgraving tot NAP -3,5 m

    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -18,00     322      270      355✓   25      330✓
    S1          -18,50     390      320      426✓   25      401✓
""",
)
REPORTS["a summary for the excavated case, which has no detail"] = report(
    HEAD,
    SHORT,
    """
    # Netto draagkracht ter plaatse van de liftput, na ontgraving

    Sondering   Paalpunt   Rc;net;d
                [m NAP]    [kN]
    S1          -18,00     301
    S1          -18,50     372
""",
)
REPORTS["factors stated under the table"] = report(PILE, ROWS, "Gerekend is met αp = 0,7, ξ3 = 1,39 en γt = 1,20.")
REPORTS["a net capacity that stops at nil"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -14,00     70       10       48✓    60      0
    S1          -18,00     350      300      390✓   60      330✓
    S1          -18,50     420      352      463✓   60      403✓
    S1          -19,00     490      411      540✓   60      480✓
""",
)
REPORTS["a net capacity under nil"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -14,00     70       10       48✓    60      -12✓
    S1          -18,00     350      300      390✓   60      330✓
""",
)
REPORTS["a capacity limited to what the shaft can bear"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -18,00     350      300      390✓   60      330✓
    S1          -18,50     420      352      463✓   60      403✓
    S2          -18,00     315      284      359✓   72      287✓
    S2          -18,50     385      333      430✓   72      358✓
    S1          -19,00     490      411      540✓   60      450*

    * De netto draagkracht is begrensd op 450 kN in verband met de heibaarheid.
""",
)
REPORTS["a program that cuts off its decimals"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -18,00     350,0    300,0    650,0    389    60,0    329
    S1          -18,50     420,0    352,0    772,0    462    60,0    402
    S1          -19,00     490,0    411,0    901,0    540    60,0    480
    S2          -18,00     315,0    284,0    599,0    359    72,0    287
    S2          -18,50     385,0    333,0    718,0    430    72,0    358
    S2          -19,00     455,0    391,0    846,0    507    72,0    435
""",
)
REPORTS["a short summary rounded to 5 kN without a word"] = report(
    SOUND,
    """
    # Advies

    Sondering   Paalpunt   Rc;net;d
                [m NAP]    [kN]
    S1          -18,50     400
    S2          -18,50     355
""",
)
REPORTS["the lowest of the CPTs for each level"] = report(
    SOUND,
    """
    # Advies

    Paalpunt   Rc;net;d
    [m NAP]    [kN]
    -18,00     287
    -18,50     358
    -19,00     435
""",
)
REPORTS["characteristic friction with a load factor"] = report(
    HEAD,
    """
    γf;nk = 1,2

    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;rep   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]      [kN]
    S1          -18,00     350      300      390✓   60        318✓
    S1          -18,50     420      352      463✓   60        391✓
""",
)
REPORTS["design values headed only as tip and shaft"] = report(
    HEAD,
    """
    Rekenwaarden van de draagkracht

    Sondering   Paalpunt   Punt   Schacht   Totaal   Neg. kleef   Netto
                [m NAP]    [kN]   [kN]      [kN]     [kN]         [kN]
    S1          -18,00     210    180       390      60           330
    S1          -18,50     252    211       463      60           403
""",
)
REPORTS["Rc;d that is already net"] = report(
    HEAD,
    """
    In Rc;d is de negatieve kleef al verwerkt.

    Sondering   Paalpunt   Rb;cal   Rs;cal   Fnk;d   Rc;d
                [m NAP]    [kN]     [kN]     [kN]    [kN]
    S1          -18,00     350      300      60      330
    S1          -18,50     420      352      60      403
    S2          -18,00     315      284      72      287
""",
)
REPORTS["each row with a xi of its own"] = report(
    PILE,
    """
    γt = 1,20

    Sondering   Paalpunt   Rc;cal   ξ3     Rc;k   Rc;d
                [m NAP]    [kN]     [-]    [kN]   [kN]
    S1          -18,00     650      1,32   492✓   410✓
    S2          -18,00     599      1,32   454✓   378✓
    S1          -19,00     901      1,39   648✓   540✓
""",
)
REPORTS["one overall factor"] = report(
    PILE,
    """
    De totale veiligheidsfactor ξ3 · γt = 1,67.

    Sondering   Paalpunt   Rc;cal   Rc;d
                [m NAP]    [kN]     [kN]
    S1          -18,00     650      390
    S2          -18,00     599      359
""",
)
REPORTS["compression and tension in one table"] = report(
    HEAD,
    """
                           Druk                           Trek
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d      Rs;cal   Rt;d
                [m NAP]    [kN]     [kN]     [kN]      [kN]     [kN]
    S1          -18,00     350      300      390✓      210      75
    S1          -18,50     420      352      463✓      246      87
""",
)
REPORTS["thousands with a point beside decimal commas"] = report(
    FACTORS,
    """
    Paalafmeting : 450 x 450 mm

    Sondering   Paalpunt   qb;max   Rb;cal   Rs;cal   Rc;cal   Rc;d
                [m NAP]    [MPa]    [kN]     [kN]     [kN]     [kN]
    S1          -18,00     5,60     1.134✓   540      1.674✓   1.004✓
    S2          -18,00     4,80     972✓     511      1.483✓   889✓
""",
)
REPORTS["thousands with a space"] = REPORTS["thousands with a point beside decimal commas"].replace("1.", "1 ")
REPORTS["a clay layer that gives no friction"] = report(
    HEAD,
    """
    Schachtwrijving bij sondering S1, paalpuntniveau NAP -18,0 m

    Grondsoort   Bovenkant   Onderkant   qc      Rs;cal
                 [m NAP]     [m NAP]     [MPa]   [kN]
    zand         -13,00      -14,00      6,0     60✓
    klei         -14,00      -14,50      1,2     0
    zand         -14,50      -15,50      6,0     60✓
    zand         -15,50      -17,00      8,0     120✓
    zand         -17,00      -18,00      11,0    110✓
""",
)
REPORTS["a clay layer with a factor of its own"] = report(
    HEAD,
    """
    Schachtwrijving bij sondering S1, paalpuntniveau NAP -18,0 m

    Grondsoort   Bovenkant   Onderkant   qc      Rs;cal
                 [m NAP]     [m NAP]     [MPa]   [kN]
    zand         -12,00      -13,00      6,0     60✓
    klei         -13,00      -14,50      1,2     36
    zand         -14,50      -15,50      6,0     60✓
    zand         -15,50      -17,00      8,0     120✓
    zand         -17,00      -18,00      11,0    110✓
""",
)
REPORTS["a thin peak cut to 12 MPa"] = report(
    HEAD,
    """
    Schachtwrijving bij sondering S1, paalpuntniveau NAP -18,0 m

    Bovenkant   Onderkant   qc      Rs;cal
    [m NAP]     [m NAP]     [MPa]   [kN]
    -14,00      -15,00      6,0     60✓
    -15,00      -15,50      17,0    60✓
    -15,50      -16,50      8,0     80✓
    -16,50      -18,00      18,0    225✓
""",
)
REPORTS["pi taken as 3.14"] = """
    Paaltype               : avegaarpaal
    Diameter               : 600 mm
    Oppervlakte paalpunt   : 0,2826 m²
    Omtrek                 : 1,884 m
    qb;max                 : 8,0 MPa
    Rb;cal                 : 2261 kN
"""
REPORTS["water at 9.81"] = report(
    PILE,
    """
    Maaiveld          : 0,00 m NAP
    Grondwaterstand   : 0,00 m NAP

    Grondsoort   Bovenkant   Onderkant   γsat      σ'v;onder
                 [m NAP]     [m NAP]     [kN/m³]   [kPa]
    klei         0,00        -5,00       15,0      26,0✓
    veen         -5,00       -8,00       11,0      29,5✓
""",
)
REPORTS["a higher head of water in the sand"] = report(
    PILE,
    """
    Maaiveld          : 0,00 m NAP
    Grondwaterstand   : -1,00 m NAP
    De stijghoogte in het diepe zand is NAP +0,50 m.

    Grondsoort   Bovenkant   Onderkant   γ         γsat      σ'v;onder
                 [m NAP]     [m NAP]     [kN/m³]   [kN/m³]   [kPa]
    zand         0,00        -1,00       17,0      19,0      17,0
    klei         -1,00       -5,00       15,0      15,0      37,0
    veen         -5,00       -8,00       11,0      11,0      40,0
    klei         -8,00       -12,00      16,0      16,0      64,0
    zand         -12,00      -18,00      18,0      20,0      109,0
""",
)
REPORTS["the pile is longer than it stands in the ground"] = """
    Paaltype         : prefab betonpaal
    Paalkopniveau    : -0,80 m NAP
    Paalpuntniveau   : -18,00 m NAP
    Te bestellen paallengte, inclusief 0,55 m om te snellen : 17,75 m
"""
REPORTS["an open tube with the area of its steel"] = """
    Paaltype                     : open stalen buispaal
    Diameter                     : 508 mm
    Wanddikte                    : 10 mm
    Oppervlakte staaldoorsnede   : 0,0156 m²
    Omtrek buitenzijde           : 1,596 m
    Omtrek binnenzijde           : 1,533 m
"""
REPORTS["a spring stiffness in other units"] = report(
    PILE,
    """
    Fc;tot   s1     kv
    [kN]     [mm]   [kN/m]
    160      3,2    50000✓
    210      4,7    45000
    260      6,6    39000
""",
)
REPORTS["negative friction left out at one CPT"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -18,00     350      300      390✓   60      330✓
    S1          -18,50     420      352      463✓   60      403✓
    S1          -19,00     490      411      540✓   60      480✓
    S2          -18,00     315      284      359✓   -       359
    S3          -18,00     380      321      420✓           420
""",
)
REPORTS["CPT names that are alike"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    DKM1        -18,00     350      300      390✓   60      330✓
    DKM1A       -18,00     420      352      463✓   60      403✓
    DKM10       -18,00     315      284      359✓   72      287✓
    D1          -18,00     385      333      430✓   72      358✓

    # Samenvatting

    Sondering   Paalpunt   Rc;net;d
                [m NAP]    [kN]
    D1          -18,00     358✓
    DKM10       -18,00     287✓
    DKM1A       -18,00     403✓
    DKM1        -18,00     330✓
""",
)
REPORTS["a worked example for another CPT than the last row"] = report(
    SOUND,
    """
    # Rekenvoorbeeld

    qc;I;gem = 12,0 MPa
    qc;II;gem = 10,0 MPa
    qc;III;gem = 5,0 MPa
    qb;max = 5,6✓ MPa
    Rb;cal = 350✓ kN
    Rs;cal = 300 kN
    Rc;d = 390✓ kN

    Dit voorbeeld geldt voor sondering S1 op NAP -18,0 m.
""",
)
REPORTS["two worked examples on one page"] = report(
    HEAD,
    """
    Rb;cal = 350 kN
    Rs;cal = 300 kN
    Rc;d = 390 kN
    (sondering S1, NAP -18,0 m)

    Rb;cal = 315 kN
    Rs;cal = 284 kN
    Rc;d = 359 kN
    (sondering S2, NAP -18,0 m)
""",
)
REPORTS["the size under its table"] = report(
    FACTORS,
    """
    Sondering   Paalpunt   qb;max   Rb;cal
                [m NAP]    [MPa]    [kN]
    S1          -18,00     5,60     350
    S1          -18,50     6,72     420
    Tabel 1: prefab paal 250 x 250 mm

    Sondering   Paalpunt   qb;max   Rb;cal
                [m NAP]    [MPa]    [kN]
    S1          -18,00     5,60     471
    S1          -18,50     6,72     565
    Tabel 2: prefab paal 290 x 290 mm
""",
)
REPORTS["a design load for each CPT"] = report(
    HEAD,
    SHORT,
    """
    # Palenplan

    Sondering   Paalpunt   Aantal palen   Paalbelasting Fc;d
                [m NAP]                   [kN]
    S1          -18,00     12             275
    S2          -18,00     8              250
""",
)
REPORTS["two building parts that both have a CPT 1"] = report(
    HEAD,
    """
    # Blok A

    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d
                [m NAP]    [kN]     [kN]     [kN]
    1           -18,00     350      300      390
    2           -18,00     420      352      463

    # Blok B

    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d
                [m NAP]    [kN]     [kN]     [kN]
    1           -18,00     315      284      359
    2           -18,00     385      333      430
""",
)
REPORTS["a pre-drilled variant in the same table"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d   Opmerking
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -18,00     350      300      390    60      330
    S1          -18,00     350      200      330    60      270        voorgeboord
    S1          -18,50     420      352      463    60      403
    S2          -18,00     315      284      359    72      287
""",
)
REPORTS["before and after the fill"] = report(
    HEAD,
    "# Huidige situatie",
    SHORT,
    """
    # Na ophoging met 1,0 m zand

    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -18,00     350      300      390    95      295
    S1          -18,50     420      352      463    95      368
    S2          -18,00     315      284      359    110     249
""",
)
REPORTS["a size that changes from row to row, with blanks"] = report(
    FACTORS,
    """
    Sondering   Paalpunt   Paalafmeting   qb;max   Rb;cal   Rs;cal   Rc;d
                [m NAP]    [mm]           [MPa]    [kN]     [kN]     [kN]
    S1          -18,00     250x250        5,60     350✓     300      390✓
                           290x290                 471✓     348      491✓
                -18,50     250x250        6,72     420✓     352      463✓
                           290x290                 565✓     408      584✓
""",
)
REPORTS["a size of which the shape is not said"] = report(
    FACTORS,
    """
    Paaltype : prefab betonpaal

    Sondering   Paalpunt   Afmeting   qb;max   Rb;cal
                [m NAP]    [mm]       [MPa]    [kN]
    S1          -18,00     250        5,60     350✓
    S1          -18,00     290        5,60     471✓
""",
)
REPORTS["a square pile given by its equivalent diameter"] = report(
    FACTORS,
    """
    Paaltype : prefab betonpaal, vierkant 250 mm
    Equivalente diameter : Ø 282 mm
    Sondering : S1
    qb;max = 5,6 MPa
    Rb;cal = 350✓ kN
    Omtrek = 1,00✓ m
""",
)
REPORTS["a grout body wider than its tube"] = """
    Paaltype             : schroefinjectiepaal
    Diameter buis        : 114 mm
    Diameter groutschil  : 250 mm
    Omtrek               : 0,785 m
    Oppervlakte punt     : 0,0491 m²
"""
REPORTS["a screwed tube that takes its friction on the grout"] = """
    Paaltype           : geschroefde stalen buispaal met groutinjectie
    Paalafmeting       : Ø 219/310 mm
    αs                 : 0,009
    ΔL                 : 3,0 m
    qc;z;a             : 10,0 MPa
    Rs;cal             : 263 kN
"""
REPORTS["a shaft zone that ends above the tip"] = report(
    HEAD,
    """
    Sondering                   : S1
    Paalpuntniveau              : -18,00 m NAP
    Positieve kleef vanaf       : -13,00 m NAP
    De kleilaag van 1,5 m dikte in dit traject telt niet mee.
    ΔL                          : 3,50 m
    qc;z;a                      : 8,6 MPa
    Rs;cal                      : 301 kN
""",
)
REPORTS["a tip resistance that is printed before its cap"] = report(
    HEAD,
    """
    Sondering   Paalpunt   qc;I    qc;II   qc;III   qb     qb;max   Rb;cal
                [m NAP]    [MPa]   [MPa]   [MPa]    [MPa]  [MPa]    [kN]
    S1          -20,00     16,0    14,4    7,2      7,84   7,84     490
    S1          -21,00     24,0    20,0    14,0     12,60  12,60    788
    S1          -22,00     30,0    28,0    19,0     16,80  15,00    938
""",
)
REPORTS["a cap shown in the line of its formula"] = report(
    HEAD,
    """
    qc;I;gem = 30,0 MPa
    qc;II;gem = 28,0 MPa
    qc;III;gem = 19,0 MPa
    qb;max = 16,8 MPa > 15 MPa, dus qb;max = 15,0 MPa
    Rb;cal = 938 kN
""",
)
REPORTS["an auger pile whose third trajectory is printed before its cap"] = """
    Paaltype : avegaarpaal Ø 400 mm
    αp = 0,56

    Sondering   Paalpunt   qc;I    qc;II   qc;III   qb;max
                [m NAP]    [MPa]   [MPa]   [MPa]    [MPa]
    S1          -17,00     8,0     6,0     1,5      2,38
    S1          -17,50     10,0    8,0     1,8      3,02
    S1          -18,00     12,0    10,0    2,0      3,64
    S1          -18,50     14,0    12,0    4,5      4,20
"""
REPORTS["the unity check as a percentage, and as a safety factor"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rc;net;d   Fc;d   Benutting   Rc;net;d/Fc;d
                [m NAP]    [kN]       [kN]   [%]         [-]
    S1          -18,00     330        275    83✓         1,20
    S2          -18,00     287        275    96✓         1,04
""",
)
REPORTS["a unity check that is rounded up"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rc;net;d   Fc;d   u.c.
                [m NAP]    [kN]       [kN]   [-]
    S1          -18,00     330        275    0,84
    S1          -18,50     403        275    0,69
    S1          -19,00     480        275    0,58
    S2          -18,00     287        275    0,96
    S2          -18,50     358        275    0,77
    S2          -19,00     435        275    0,64
""",
)
REPORTS["the pile's own weight taken off"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rc;d   Fnk;d   Paalgewicht   Rc;net;d
                [m NAP]    [kN]   [kN]    [kN]          [kN]
    S1          -18,00     390    60      16            314
    S2          -18,00     359    72      16            271
""",
)
REPORTS["the lower of two xi in the last column"] = report(
    PILE,
    """
    γt = 1,20
    ξ3 = 1,28
    ξ4 = 1,03

    Paalpunt   Rc;cal;gem   Rc;cal;min   Rc;k   Rc;d
    [m NAP]    [kN]         [kN]         [kN]   [kN]
    -18,00     645          599          504✓   420✓
    -18,50     745          540          524✓   437✓
    -19,00     870          846          680✓   566✓
""",
)
REPORTS["a soil profile with rounded thicknesses"] = report(
    PILE,
    """
    Grondsoort   Bovenkant   Onderkant   Dikte
                 [m NAP]     [m NAP]     [m]
    zand         -0,4        -1,5        1,0
    klei         -1,5        -5,0        3,5
    veen         -5,0        -8,2        3,3
""",
)
REPORTS["a soil profile under the ground level"] = report(
    PILE,
    """
    Maaiveld : -0,40 m NAP

    Grondsoort   Van       Tot       Dikte
                 [m -mv]   [m -mv]   [m]
    zand         0,0       1,0       1,0
    klei         1,0       4,5       3,5
    veen         4,5       7,8       3,3
""",
)
REPORTS["negative friction from the layers above its bottom only"] = report(
    PILE,
    """
    # Negatieve kleef bij sondering S1

    Grondsoort   Bovenkant   Onderkant   σ'v;gem   K0·tanδ   Fnk;k
                 [m NAP]     [m NAP]     [kPa]     [-]       [kN]
    zand         0,00        -1,00       18,5      0,25      4,6✓
    klei         -1,00       -5,00       37,0      0,25      37,0✓
    veen         -5,00       -8,00       48,5      0,25      36,4✓
    zand         -8,00       -18,00      100,0     0,25      0,0
    Totaal                                                   78,0✓
""",
)
REPORTS["a design spring stiffness as the root of two lower"] = report(
    PILE,
    """
    Fc;tot = 260 kN
    s1 = 6,6 mm
    kv;rep = 39 kN/mm
    kv;laag = 28 kN/mm
    kv;hoog = 56 kN/mm
""",
)
REPORTS["tension governed by the cone of soil"] = """
    # Draagkracht op trek, prefab paal 250 x 250 mm

    Sondering   Paalpunt   Rt;s;d   Rt;kluit;d   Gpaal;d   Rt;d
                [m NAP]    [kN]     [kN]         [kN]      [kN]
    S1          -16,00     55       48           12        60✓
    S1          -17,00     86       120          13        99✓
    S1          -18,00     117      240          14        131✓
"""
REPORTS["tension with the weight of the pile left out"] = """
    # Draagkracht op trek, prefab paal 250 x 250 mm

    Het paalgewicht van 14 kN is niet meegerekend.

    Sondering : S1
    Paalpuntniveau : -18,00 m NAP
    Rt;s;d = 117 kN
    Rt;d = 117 kN
"""
REPORTS["an allowable load beside the design value"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rc;d   Fnk;d   Rc;net;d   Toelaatbare belasting
                [m NAP]    [kN]   [kN]    [kN]       [kN]
    S1          -18,00     390    60      330        244
    S1          -18,50     463    60      403        299
""",
)


@pytest.mark.parametrize("name", REPORTS)
def test_a_sound_report(name):
    assert as_marked(REPORTS[name]).verdict != "discrepancies"
