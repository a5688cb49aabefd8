"""One design in the layouts of many firms: each must be read well enough to be recomputed."""

import pytest

from tests.typed import amounts, as_marked, printed, read, report
from tests.worked import FACTORS, HEAD, ROWS, SOUND

LAYOUTS = {}

LAYOUTS["blank cells repeat the one above"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -18,00     350      300      390✓   60      330✓
                -18,50     420      352      463✓           403✓
    S2          -18,00     315      284      359✓   72      287✓
                -18,50     385      333      430✓           358✓
""",
)
LAYOUTS["the next page repeats the header"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -18,00     350      300      390✓   60      330✓
                -18,50     420      352      463✓   60      403✓
    S2          -18,00     315      284      359✓   72      287✓
    ---
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
                -18,50     385      333      430✓   72      358✓
""",
)
LAYOUTS["the next page has no header"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -18,00     350      300      390✓   60      330✓
    S1          -18,50     420      352      463✓   60      403✓

    Opdracht 24117                                        blad 1 van 2
    ---
    Funderingsadvies woning Dijkweg 12

    S2          -18,00     315      284      359✓   72      287✓
    S2          -18,50     385      333      430✓   72      358✓
""",
)
LAYOUTS["the CPT in a band across the table"] = report(
    HEAD,
    """
    Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
    [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    Sondering S1
    -18,00     350      300      390✓   60      330✓
    -18,50     420      352      463✓   60      403✓
    Sondering S2
    -18,00     315      284      359✓   72      287✓
    -18,50     385      333      430✓   72      358✓
""",
)
LAYOUTS["the CPT in a caption"] = report(
    HEAD,
    """
    Tabel 3: draagkracht bij sondering S1
    Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
    [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    -18,00     350      300      390✓   60      330✓
    -18,50     420      352      463✓   60      403✓

    Tabel 4: draagkracht bij sondering S2
    Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
    [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    -18,00     315      284      359✓   72      287✓
    -18,50     385      333      430✓   72      358✓
""",
)
LAYOUTS["the CPT in a heading a page earlier"] = report(
    HEAD,
    """
    # 4.1 Sondering S1
    ---
    Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
    [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    -18,00     350      300      390✓   60      330✓
    -18,50     420      352      463✓   60      403✓

    # 4.2 Sondering S2
    ---
    Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
    [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    -18,00     315      284      359✓   72      287✓
    -18,50     385      333      430✓   72      358✓
""",
)
LAYOUTS["transposed"] = report(
    HEAD,
    """
    Sondering                   S1        S1        S2        S2
    Paalpuntniveau   [m NAP]    -18,00    -18,50    -18,00    -18,50
    Rb;cal           [kN]       350       420       315       385
    Rs;cal           [kN]       300       352       284       333
    Rc;d             [kN]       390✓      463✓      359✓      430✓
    Fnk;d            [kN]       60        60        72        72
    Rc;net;d         [kN]       330✓      403✓      287✓      358✓
""",
)
LAYOUTS["a group of columns for each CPT"] = report(
    HEAD,
    """
                           Sondering S1                                Sondering S2
    Paalpunt   Rb;cal  Rs;cal  Rc;d   Fnk;d  Rc;net;d      Rb;cal  Rs;cal  Rc;d   Fnk;d  Rc;net;d
    [m NAP]    [kN]    [kN]    [kN]   [kN]   [kN]          [kN]    [kN]    [kN]   [kN]   [kN]
    -18,00     350     300     390✓   60     330✓          315     284     359✓   72     287✓
    -18,50     420     352     463✓   60     403✓          385     333     430✓   72     358✓
""",
)
LAYOUTS["Dutch words on several lines"] = report(
    HEAD,
    """
    Sondering   Paalpunt-   Punt-         Schacht-   Rekenwaarde   Negatieve   Netto
                niveau      draagkracht   wrijving   draagkracht   kleef       draagkracht
                (m NAP)     (kN)          (kN)       (kN)          (kN)        (kN)
    S1          -18,00      350           300        390✓          60          330✓
    S1          -18,50      420           352        463✓          60          403✓
    S2          -18,00      315           284        359✓          72          287✓
    S2          -18,50      385           333        430✓          72          358✓
""",
)
LAYOUTS["English words and decimal points"] = """
    # Bearing capacity of the piles

    Pile type                  precast concrete pile
    Pile size                  250 x 250 mm
    Correlation factor         1.39
    Partial resistance factor  1.20

    CPT   Tip level   Base         Shaft        Design       Negative skin   Net design
                      resistance   resistance   resistance   friction        capacity
          [m NAP]     [kN]         [kN]         [kN]         [kN]            [kN]
    S1    -18.00      350          300          390✓         60              330✓
    S1    -18.50      420          352          463✓         60              403✓
    S2    -18.00      315          284          359✓         72              287✓
    S2    -18.50      385          333          430✓         72              358✓
"""
LAYOUTS["MN, with the unit in the label"] = report(
    HEAD,
    """
    CPT   ppn [m NAP]   qb;max [N/mm²]   Rb;cal [MN]   Rs;cal [MN]   Rc;d [MN]   Fnk;d [kN]   Rc;net;d [kN]
    S1    -18,00        5,60             0,350✓        0,300         0,390✓      60           330✓
    S1    -18,50        6,72             0,420✓        0,352         0,463✓      60           403✓
    S2    -18,00        5,04             0,315✓        0,284         0,359✓      72           287✓
    S2    -18,50        6,16             0,385✓        0,333         0,430✓      72           358✓
""",
)
LAYOUTS["kPa with a thousands separator"] = report(
    HEAD,
    """
    Sondering   Paalpunt   qb;max   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kPa]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -18,00     5.600    350✓     300      390✓   60      330✓
    S1          -18,50     6.720    420✓     352      463✓   60      403✓
    S2          -18,00     5.040    315✓     284      359✓   72      287✓
    S2          -18,50     6.160    385✓     333      430✓   72      358✓
""",
)
LAYOUTS["a minus that stands apart, and friction printed as a negative force"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          - 18,00    350      300      390✓   -60     330✓
    S1          - 18,50    420      352      463✓   -60     403✓
    S2          - 18,00    315      284      359✓   -72     287✓
    S2          - 18,50    385      333      430✓   -72     358✓
""",
)
LAYOUTS["levels as depths under NAP"] = report(
    HEAD,
    """
    Sondering   Paalpunt    Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m - NAP]   [kN]     [kN]     [kN]   [kN]    [kN]
    S1          18,00       350      300      390✓   60      330✓
    S1          18,50       420      352      463✓   60      403✓
    S2          18,00       315      284      359✓   72      287✓
    S2          18,50       385      333      430✓   72      358✓
""",
)
LAYOUTS["a print-out ruled with characters"] = report(
    HEAD,
    """
    +-----------+---------+--------+--------+-------+-------+----------+
    | SONDERING | PPN     | RB;CAL | RS;CAL | RC;D  | FNK;D | RC;NET;D |
    |           | m NAP   | kN     | kN     | kN    | kN    | kN       |
    +-----------+---------+--------+--------+-------+-------+----------+
    | S1        | -18.00  | 350    | 300    | 390✓  | 60    | 330✓     |
    | S1        | -18.50  | 420    | 352    | 463✓  | 60    | 403✓     |
    | S2        | -18.00  | 315    | 284    | 359✓  | 72    | 287✓     |
    | S2        | -18.50  | 385    | 333    | 430✓  | 72    | 358✓     |
    +-----------+---------+--------+--------+-------+-------+----------+
""",
)
LAYOUTS["D-Foundations"] = report(
    HEAD,
    """
    Naam        PPN        Maaiveld   Rb;cal;max   Rs;cal;max   Rc;cal;max   Rc;d   Fnk;k   Fnk;d   Rc;net;d
    sondering   [m R.N.]   [m R.N.]   [kN]         [kN]         [kN]         [kN]   [kN]    [kN]    [kN]
    S1          -18.00     -0.40      350          300          650✓         390✓   60      60      330✓
    S1          -18.50     -0.40      420          352          772✓         463✓   60      60      403✓
    S2          -18.00     -0.55      315          284          599✓         359✓   72      72      287✓
    S2          -18.50     -0.55      385          333          718✓         430✓   72      72      358✓
""",
)
LAYOUTS["Technosoft"] = report(
    HEAD,
    """
    sondering   maaiveld   paalpunt   Rb;cal   Rs;cal   Rc;cal   Rc;d     Fnk;d    Rc;netto;d
                niveau     niveau     [kN]     [kN]     [kN]     [kN]     [kN]     [kN]
    S1          -0.40      -18.00     350.0    300.0    650.0✓   389.7✓   -60.0    329.7✓
                           -18.50     420.0    352.0    772.0✓   462.8✓   -60.0    402.8✓
    S2          -0.55      -18.00     315.0    284.0    599.0✓   359.1✓   -72.0    287.1✓
                           -18.50     385.0    333.0    718.0✓   430.5✓   -72.0    358.5✓
""",
)
LAYOUTS["PileCore"] = report(
    HEAD,
    """
    CPT   pile_tip_level_nap   R_b_cal   R_s_cal   R_c_cal   R_c_k   R_c_d   F_nk_d   R_c_d_net
    S1    -18.0                350.0     300.0     650.0✓    467.6✓  389.7✓  60.0     329.7✓
    S1    -18.5                420.0     352.0     772.0✓    555.4✓  462.8✓  60.0     402.8✓
    S2    -18.0                315.0     284.0     599.0✓    430.9✓  359.1✓  72.0     287.1✓
    S2    -18.5                385.0     333.0     718.0✓    516.5✓  430.5✓  72.0     358.5✓
""",
)
LAYOUTS["a row that is too deep for its CPT"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d   Opmerking
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -18,00     350      300      390✓   60      330✓
    S1          -18,50     420      352      463✓   60      403✓       zwaar heiwerk
    S1          -19,00     -        -        -      -       -          sondering te kort
    S2          -18,00     315      284      359✓   72      287✓
    S2          -18,50     385      333      430✓   72      358✓
""",
)
LAYOUTS["two lists side by side"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rc;d   Fnk;d   Rc;net;d        Sondering   Paalpunt   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]   [kN]    [kN]                        [m NAP]    [kN]   [kN]    [kN]
    S1          -18,00     390    60      330✓            S2          -18,00     359    72      287✓
    S1          -18,50     463    60      403✓            S2          -18,50     430    72      358✓
""",
)
LAYOUTS["the level in a band across the table"] = report(
    HEAD,
    """
    Sondering   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [kN]     [kN]     [kN]   [kN]    [kN]
    Paalpuntniveau NAP -18,00 m
    S1          350      300      390✓   60      330✓
    S2          315      284      359✓   72      287✓
    Paalpuntniveau NAP -18,50 m
    S1          420      352      463✓   60      403✓
    S2          385      333      430✓   72      358✓
""",
)
LAYOUTS["ditto marks"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -18,00     350      300      390✓   60      330✓
    ,,          -18,50     420      352      463✓   ,,      403✓
    S2          -18,00     315      284      359✓   72      287✓
    ,,          -18,50     385      333      430✓   ,,      358✓
""",
)
LAYOUTS["the unit in each cell"] = report(
    HEAD,
    """
    Sondering   Paalpuntniveau   Rb;cal   Rs;cal   Rc;d      Fnk;d   Rc;net;d
    S1          NAP -18,0 m      350 kN   300 kN   390✓ kN   60 kN   330✓ kN
    S1          NAP -18,5 m      420 kN   352 kN   463✓ kN   60 kN   403✓ kN
    S2          NAP -18,0 m      315 kN   284 kN   359✓ kN   72 kN   287✓ kN
    S2          NAP -18,5 m      385 kN   333 kN   430✓ kN   72 kN   358✓ kN
""",
)
LAYOUTS["a minus behind the level"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          18,00-     350      300      390✓   60      330✓
    S1          18,50-     420      352      463✓   60      403✓
    S2          18,00-     315      284      359✓   72      287✓
    S2          18,50-     385      333      430✓   72      358✓
""",
)
LAYOUTS["the friction once, above the rows of its CPT"] = report(
    HEAD,
    """
    Sondering S1, maaiveld NAP -0,40 m, Fnk;d = 60 kN
    Paalpunt   Rb;cal   Rs;cal   Rc;d   Rc;net;d
    [m NAP]    [kN]     [kN]     [kN]   [kN]
    -18,00     350      300      390✓   330✓
    -18,50     420      352      463✓   403✓

    Sondering S2, maaiveld NAP -0,55 m, Fnk;d = 72 kN
    Paalpunt   Rb;cal   Rs;cal   Rc;d   Rc;net;d
    [m NAP]    [kN]     [kN]     [kN]   [kN]
    -18,00     315      284      359✓   287✓
    -18,50     385      333      430✓   358✓
""",
)
LAYOUTS["numbered columns"] = report(
    HEAD,
    """
    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    (1)         (2)        (3)      (4)      (5)    (6)     (7)
    S1          -18,00     350      300      390✓   60      330✓
    S1          -18,50     420      352      463✓   60      403✓
    S2          -18,00     315      284      359✓   72      287✓
    S2          -18,50     385      333      430✓   72      358✓
""",
)
LAYOUTS["a wide table of which the last columns stand on the next page"] = report(
    HEAD,
    """
    Sondering   Paalpunt   qb;max   Rb;cal   Rs;cal
                [m NAP]    [MPa]    [kN]     [kN]
    S1          -18,00     5,60     350✓     300
    S1          -18,50     6,72     420✓     352
    S2          -18,00     5,04     315✓     284
    S2          -18,50     6,16     385✓     333
    ---
    Sondering   Paalpunt   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]   [kN]    [kN]
    S1          -18,00     390✓   60      330✓
    S1          -18,50     463✓   60      403✓
    S2          -18,00     359✓   72      287✓
    S2          -18,50     430✓   72      358✓
""",
)


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_gives_the_same_design(name):
    result = as_marked(LAYOUTS[name])
    net = {(v.scope.cpt, v.scope.tip_level): v.amount for v in result.values if v.quantity == "Rc_net_d"}
    wanted = {("S1", -18.0): 330, ("S1", -18.5): 403, ("S2", -18.0): 287, ("S2", -18.5): 358}
    assert net == pytest.approx(wanted, abs=0.5)
    assert result.verdict == "consistent"


PARAMETERS = {
    "in two columns": """
        Paalafmeting   : 250 x 250 mm       Correlatiefactor ξ3   : 1,39
        αp             : 0,7                Partiële factor γt    : 1,20
        β              : 1,0                s                     : 1,0
    """,
    "with spelt-out Greek": """
        Paalafmeting = 250 x 250 mm
        alfa p = 0,7
        beta = 1,0
        ksi 3 = 1,39
        gamma t = 1,20
    """,
    "with the unit in a column": """
        Omschrijving                 Symbool   Waarde   Eenheid
        Zijde vierkante paal         a         0,25     m
        Paalklassefactor punt        αp        0,7      -
        Paalvoetvormfactor           β         1,0      -
        Correlatiefactor             ξ3        1,39     -
        Partiële weerstandsfactor    γt        1,20     -
    """,
    "misspelt, with leader dots": """
        Paalafmetng ................ 250 x 250 mm
        Paalklasefactor punt ....... 0,7
        Paalvoetvormfaktor ......... 1,0
        Corelatiefactor ............ 1,39
        Materiaalfaktor ............ 1,20
    """,
    "in running text": """
        De woning komt op prefab palen van 250 x 250 mm. Voor deze palen houden wij αp = 0,7 en
        β = 1,0 aan. Omdat per sondering is gerekend, bedraagt de correlatiefactor 1,39; de
        partiële factor γt is 1,20.
    """,
}


@pytest.mark.parametrize("name", PARAMETERS)
def test_parameters_reach_the_table(name):
    result = as_marked(report(PARAMETERS[name], ROWS))
    assert [amounts(result, key) for key in ("alpha_p", "beta", "xi3", "gamma_t")] == [[0.7], [1.0], [1.39], [1.2]]


def test_the_notation_of_nen_6743_has_a_xi_that_multiplies():
    # 0.75 * 800 = 600, and 600 / 1.25 = 480.
    result = as_marked("""
        # Draagvermogen volgens NEN 6743

        Paalafmeting  : 250 x 250 mm
        ksi           : 0,75
        gamma m;b     : 1,25

        Sond.  Paalpunt  pr;max;punt  Fr;max;punt  Fr;max;schacht  Fr;max  Fr;max;rep  Fr;max;d  Fs;nk;d  Fr;net;d
               m NAP     MPa          kN           kN              kN      kN          kN        kN       kN
        1      -18,00    8,00         500✓         300             800✓    600✓        480✓      60       420✓
        1      -18,50    9,60         600✓         352             952✓    714✓        571✓      60       511✓
    """)
    assert amounts(result, "Rb_cal") == [500, 600]
    assert not amounts(result, "xi3")


MATRICES = {
    "a column for each CPT": """
        Tabel 1: netto draagkracht Rc;net;d in kN, paal 250 x 250 mm
        Paalpunt [m NAP]   S1     S2
        -18,00             330✓   287✓
        -18,50             403✓   358✓
        -19,00             480✓   435✓
    """,
    "a column for each level": """
        Tabel 1: netto draagkracht Rc;net;d in kN, paal 250 x 250 mm
        Sondering   NAP -18,0 m   NAP -18,5 m   NAP -19,0 m
        S1          330✓          403✓          480✓
        S2          287✓          358✓          435✓
    """,
    "a column for each size, of which one has no working": """
        Sondering   Paalpunt   Rc;net;d [kN]
                    [m NAP]    250 x 250 mm   290 x 290 mm
        S1          -18,00     330✓           421¿
        S1          -18,50     403✓           514¿
        S1          -19,00     480✓           612¿
    """,
    "rounded down by a stated rule": """
        De netto draagkracht is naar beneden afgerond op 10 kN.

        Tabel 1: netto draagkracht Rc;net;d in kN, paal 250 x 250 mm
        Paalpunt [m NAP]   S1     S2
        -18,00             320✓   280✓
        -18,50             400✓   350✓
        -19,00             480✓   430✓
    """,
}


@pytest.mark.parametrize("name", MATRICES)
def test_a_summary_is_tied_to_its_detail(name):
    result = as_marked(report("# Samenvatting", MATRICES[name], "---", SOUND))
    assert all(value.scope.cpt and value.scope.tip_level for value in result.values if value.quantity == "Rc_net_d")


def test_a_value_keeps_its_digits_unit_place_and_scope():
    value = printed(read(report(HEAD, "---", ROWS)), "6,16")
    assert (value.quantity, value.value, value.step, value.unit, value.page) == ("qb_max", 6.16, 0.01, "MPa", 2)
    assert value.bbox == (40 + 6 * 48, 40 + 13 * 6, 40 + 6 * 52, 50 + 13 * 6)  # column 48 of line 6
    assert (value.scope.cpt, value.scope.tip_level) == ("S2", -18.5)
    assert (value.scope.pile.shape, value.scope.pile.shaft) == ("square", 0.25)


def test_a_value_stays_in_its_printed_unit():
    value = printed(read(LAYOUTS["MN, with the unit in the label"]), "0,463")
    assert (value.value, value.unit, value.amount) == (0.463, "MN", pytest.approx(463))


def test_a_table_knows_the_one_that_it_continues():
    first, second = (table for table in read(LAYOUTS["the next page has no header"]).tables if table.kind == "capacity")
    assert (first.continues, second.continues) == (None, first.id)


def test_square_round_rectangular_and_enlarged_piles_in_one_table():
    # Bases of 0.0625, 0.0962, 0.0750 and 0.1257 m².
    result = as_marked(
        report(
            FACTORS,
            """
        Paalafmeting   Sondering   Paalpunt   qb;max   Rb;cal   Rs;cal   Rc;d
        [mm]                       [m NAP]    [MPa]    [kN]     [kN]     [kN]
        250x250        S1          -18,00     5,60     350✓     300      390✓
        Ø350           S1          -18,00     5,60     539✓     330      521✓
        250x300        S1          -18,00     5,60     420✓     330      450✓
        Ø350/400       S1          -18,00     5,60     704✓     330      620✓
    """,
        )
    )
    piles = [value.scope.pile for value in result.values if value.quantity == "Rb_cal"]
    assert [(pile.shape, pile.shaft, pile.base or pile.shaft, pile.long_side) for pile in piles] == [
        ("square", 0.25, 0.25, None),
        ("round", 0.35, 0.35, None),
        ("rectangular", 0.25, 0.25, 0.3),
        ("round", 0.35, 0.4, None),
    ]
