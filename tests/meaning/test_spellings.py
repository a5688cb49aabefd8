"""Ways to write a number, a size or a label that were once misread."""

import re

import pytest

from paaltoets.meaning import vocabulary
from tests.typed import amounts, as_marked, read, report
from tests.worked import FACTORS, HEAD


@pytest.mark.parametrize(
    ("line", "quantity", "expected"),
    [
        ("Rs;cal = 1,0191 MN bij ΔL = 4,50 m", "Rs_cal", [1019.1]),
        ("Rs;cal = 1.0048 MN for ΔL = 4.50 m", "Rs_cal", [1004.8]),
        ("Paalpuntniveau : -14500 mm t.o.v. NAP", "tip_level", [-14.5]),
        ("UC = Fc;d / Rc;net;d = 265 / 296,4 = 0,89", "shaft_size", []),
        ("qb;max = ½ · αp · β · s · (qc;I + qc;III), met een maximum van 15 MPa", "qb_max", []),
        ("Vanaf NAP -11,80 m is positieve wrijving gerekend.", "friction_top", [-11.8]),
        ("Negatieve kleef, met partiële factor 1,0", "gamma_nk", [1]),
        ("idem met negatieve kleef   :   955 kN", "Fnk_d", []),
        ("Als voorbeeld de schroefpaal Ø 380/450 mm op NAP -11,0 m.", "tip_level", [-11]),
        ("Binnen 25 m van de persleiding Ø 800 wordt niet geheid.", "shaft_size", []),
        ("puntoppervlak / omtrek   : 0,0707 m² / 0,942 m", "shaft_size", []),
        ("Sondering S1, paal vierkant 250 mm, paalpuntniveau NAP -15,50 m.", "shaft_size", [0.25]),
        ("Buispaal Ø219, voet Ø235", "base_size", [0.235]),
        ("Uitgegaan is van d = 0,457 m (diameter schacht) en D = 0,500 m (diameter voetplaat).", "base_size", [0.5]),
        ("Diameter of lost tip     560 mm", "base_size", [0.56]),
        ("Baret 0,80 x 2,80 m", "long_side", [2.8]),
        ("For a 350 mm pile the toe resistance is 1029 kN.", "shaft_size", [0.35]),
        ("Elke sondering is apart doorgerekend, zodat ξ3 = ξ4 = 1,39.", "xi3", [1.39]),
        ("Hieruit volgt voor deze paal dat Rc;k = 1998 /\n1,39 = 1437 kN is.", "Rc_k", [1437]),
        ("qb;max = 0,5 × 0,70 × (0,5 × (13,53 + 13,47) + 12,64) = 9,15 MPa", "qc_III", [12.64]),
        ("qb;max = 0,5 × 0,70 × ((13,53 + 13,47) / 2 + 12,64) = 9,15 MPa", "qc_II", [13.47]),
        ("Negatieve kleef Fnk;d     som van de lagen hieronder     126 kN", "Fnk_d", [126]),
        ("The calculation uses d = 324 mm (shaft diameter) and D = 340 mm (diameter at tip).", "shaft_size", [0.324]),
        ("As B (sondering 2, prefab 400 x 400 mm, punt NAP -15,50 m): 1180 + 171 = 1351 kN ≤ 1423 kN", "Rb_cal", []),
        ("Voor de gekozen paal (vierkant 380 mm, NAP -17,00 m) is de benutting als volgt.", "tip_level", [-17]),
        ("The three cone averages are 12.7, 12.4 and 10.9 MPa, which gives qb;max = 7460 kPa.", "qc_III", [10.9]),
        ("De sonderingen vormen één groep, omdat de variatiecoëfficiënt onder 12% blijft.", "variation", []),
        ("Sondering                 D01     D02\nMaaiveld (m t.o.v. NAP)   0,85    0,92", "ground_level", [0.85, 0.92]),
        (
            "De netto draagkracht is op dat niveau:\n\nsondering S1: 559 kN\nsondering S2: 541 kN",
            "Rc_net_d",
            [559, 541],
        ),
        ("factoren    alfa p 0,70 / alfa s 0,010 / beta 1,00", "alpha_s", [0.01]),
        ("gam_s;t   : 1.35", "gamma_st", [1.35]),
        ("q.I := 12,8 MPa    q.II := 12,1 MPa", "qc_II", [12.1]),
        ("[resistance, MN]\nbase Rb_cal     1.407\nqb_max (MPa)     11.49", "Rb_cal", [1407]),
        ("Once downdrag is taken off, only 531 kN is left.", "Rc_net_d", [531]),
        ("It adds 295 kN of shaft friction, making a calculated resistance of 1140 kN.", "Rc_cal", [1140]),
        ("De trajecten I tot en met III leveren 10,3, 8,9 en 4,4 N/mm² op.", "qc_III", [4.4]),
        ("Fnk = 1,16 × 4,0 × 0,25 × (38,0 + 62,0)/2 = 58,0 kN", "Fnk_d", []),
        ("Pile tip level [m R.L.] -16.00     Cut-off level [m R.L.]     -0.90", "tip_level", [-16]),
        ("De paal is als alleenstaand beschouwd, met K0 = 1 - sin φ' en δ = 0,75\n* φ'; verder niets.", "K0", []),
        ("Oppervlakte punt     [m2] : 0.1024", "A_b", [0.1024]),
        ("Rb;cal     [MN]     1,407\nαp = 0,70", "Rb_cal", [1407]),
        ("Afmeting a     [m] : 0.320\nAfmeting b     [m] : 0.450", "long_side", [0.45]),
        ("ap 0.63    as 0.009    ksi3 1.30    gt 1.20", "gamma_t", [1.2]),
        ("paalbelasting Frep   : 750 kN\nkracht op de punt   : 402 kN", "F_base", [402]),
    ],
)
def test_a_line(line, quantity, expected):
    assert amounts(read(report("# Paalberekening", line)), quantity) == expected


@pytest.mark.parametrize(
    ("header", "unit", "number", "quantity", "expected"),
    [
        ("zp", "mm", "-14500", "tip_level", -14.5),
        ("Voet", "m NAP", "-14,5", "tip_level", -14.5),
        ("D", "mm", "400", "shaft_size", 0.4),
        ("Puntspan.", "MPa", "5,60", "qb_max", 5.6),
        ("max. puntsp.", "MPa", "5,60", "qb_max", 5.6),
        ("n.k.", "kN", "60", "Fnk_d", 60),
        ("voet", "mm", "450", "base_size", 0.45),
        ("Cone avg II", "MPa", "12,5", "qc_II", 12.5),
        ("Ø voet", "mm", "400", "base_size", 0.4),
        ("omtr.", "m", "1,16", "O_s", 1.16),
        ("I", "MPa", "12,5", "qc_I", 12.5),
    ],
)
def test_a_header(header, unit, number, quantity, expected):
    rows = [("Sondering", header, "Rb;cal", "Rs;cal"), ("", f"[{unit}]", "[kN]", "[kN]")]
    rows += [(cpt, number, "350", "300") for cpt in ("S1", "S2")]
    table = "\n".join("".join(f"{cell:16}" for cell in row) for row in rows)
    assert amounts(read(table), quantity) == [expected] * 2


def test_a_steel_grade_is_no_cpt():
    reading = read("De buispaal is van S355 en heeft Rb;cal = 350 kN.")
    assert {value.scope.cpt for value in reading.values} == {None}


def test_a_size_with_and_without_a_foot_is_two_piles_throughout():
    text = """
        paal         punt [m NAP]   Rb;cal [kN]   Rs;cal [kN]
        vk 290       -12,50         720           378
        vk 290/370   -12,50         975           0

        # Paal vk 290, punt op NAP -12,50 m
        Ab = 0,0841✓ m²

        # Paal vk 290/370, punt op NAP -12,50 m
        Ab = 0,1369✓ m²
    """
    as_marked(report(FACTORS, text))


def test_a_line_of_friction_under_the_columns_of_its_cpts():
    table = """
        punt       sondering 1           sondering 2
        [m NAP]    Rc;d    Rc;net;d      Rc;d    Rc;net;d
                   [kN]    [kN]          [kN]    [kN]
        -17,00     1021    812✓           900     689✓
        -18,00     1168    958✓           1106    895✓
        Fnk;d          210 kN                211 kN
    """
    as_marked(report(HEAD, table))


def test_factors_stated_by_type_before_any_size():
    # 0.63 * 0.83 * ((15.86 + 14.34) / 2 + 14.24) / 2 = 7.67; without β it is 9.24.
    text = """
        Paalsysteem: schroefpaal met verloren punt
        αp = 0,63; β = 0,83; s = 1,00

        Paalsysteem: prefab betonpaal
        αp = 0,70; β = 1,00; s = 1,00

        # Schroefpaal met verloren punt Ø 380/450 mm
        Sondering S1, paalpuntniveau NAP -18,00 m
        qc;I = 15,86 MPa; qc;II = 14,34 MPa; qc;III = 14,24 MPa
        qb;max = {} MPa
    """
    as_marked(text.format("7,67✓"))
    as_marked(text.format("9,24✗"))


def test_one_row_of_capacities_under_a_row_of_levels():
    reading = read("""
        De rekenwaarde van de draagkracht staat hieronder.

        Paalpuntniveau (m NAP)   -20.0   -20.5   -21.0   -21.5   -22.0
        Netto draagkracht (kN)   963     1110    1247    1353    1445
    """)
    assert amounts(reading, "Rc_net_d") == [963, 1110, 1247, 1353, 1445]


def test_rows_named_by_a_letter_are_no_symbols():
    reading = read("""
        Schermvak   Sondering   Puntniveau   Rc;net;d
                                [m NAP]      [kN]
        Vak B       302         -10,50       571
        Vak C       303         -9,00        554
        Vak D       304         -10,50       541
    """)
    assert amounts(reading, "Rc_net_d") == [571, 554, 541]


def test_a_table_of_statistics_is_of_no_one_cpt():
    reading = read("""
        Als voorbeeld is sondering DKM103 uitgewerkt.

        Punt      Rc;cal;gem   Rc;cal;min   Rc;k
        [m NAP]   [kN]         [kN]         [kN]
        -17,00    1503         1375         1284
        -17,50    1613         1513         1378
    """)
    assert {value.scope.cpt for value in reading.values} == {None}


def test_a_square_grid_makes_no_square_pile():
    reading = read("The vibro piles of 406/456 mm stand in a square grid.\nRb;cal = 1587 kN")
    assert "square" not in {value.scope.pile.shape for value in reading.values}


def test_a_type_named_by_one_word_before_its_size():
    reading = read("""
        Pile                CPT      Tip       Rb;cal
                                     [m NAP]   [kN]
        Precast 400 x 400   CPT-24   -14.00    1587
        Screwed Ø410        CPT-21   -14.00    1077
    """)
    assert [value.scope.pile.type for value in reading.values if value.quantity == "Rb_cal"] == ["Precast", "Screwed"]


def test_the_terms_of_f2_as_the_norm_names_them():
    # M = 1.09 * 1.28 * 0.007 * 2810 * 1 / 3.898 = 7.04; with a = 2 * 31 + 8.2, f2 = 0.905; qt = M * f2 = 6.37.
    sheet = """
        # Trekpalen
        Paalafmeting        : 320 x 320 mm
        Invloedsoppervlak   : 3,898 m²
        αt                  : 0,007

        van       tot       d     γ'        qc;z;d   σ'v;d   f1     M       f2       qt
        [m NAP]   [m NAP]   [m]   [kN/m³]   [MPa]    [kPa]   [-]    [kPa]   [-]      [kPa]
        -10,0     -11,0     1,0   8,2       2,81     31,0    1,09   7,05✓    0,905✓    6,38✓
    """
    as_marked(sheet)


def test_cpts_that_are_named_by_a_letter():
    reading = read("""
        Puntniveau   Sondering   Rb;cal   Rs;cal
        [m NAP]                  [kN]     [kN]
        -11,00       A           404      97
                     B           354      91
                     C           442      120
    """)
    assert amounts(reading, "Rb_cal") == [404, 354, 442]


@pytest.mark.parametrize("table", ["labels", "series", "names"])
def test_every_expression_of_the_vocabulary_compiles(table):
    """The reader compiles one only when a report gets to it."""
    assert all(re.compile(part) for label in vocabulary._labels(table) for part, _ in label.parts)
