"""Ways to write a number, a size or a label that were once misread."""

import pytest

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
