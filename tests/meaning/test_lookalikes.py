"""Text that looks like something else: a parameter list like a header, a firm's name like a chapter."""

from dataclasses import replace

import pytest

from paaltoets.meaning import load_vocabulary
from paaltoets.model import Box
from paaltoets.proof import extract
from tests.typed import MARGIN, PITCH, amounts, as_marked, changed, check, document, printed, read, report
from tests.worked import FACTORS, HEAD, PILE, ROWS, SOUND


def test_parameters_right_above_a_table_are_not_its_header():
    as_marked(
        PILE
        + """
    αp          0,70       ξ3      1,39
    αs          0,010      γt      1,20"""
        + ROWS
    )


def test_each_parameter_in_one_bracket_keeps_its_own_label():
    reading = read(report(PILE, "De sonderingen zijn doorgerekend (ξ3 = 1,39, γt = 1,20)."))
    assert (amounts(reading, "xi3"), amounts(reading, "gamma_t")) == ([1.39], [1.2])


def test_a_shape_factor_named_after_the_tip_is_not_alpha_p():
    assert printed(read(report(PILE, "pile_tip_factor_s   1.0")), "1.0").quantity == "s_shape"


def test_the_friction_angle_does_not_make_a_pile_round():
    layers = """
        Grondsoort   Onderkant   γ         φ'
                     [m NAP]     [kN/m³]   [°]
        klei         -3,00       15,0      17,5
        zand         -9,00       19,0      30,0
    """
    assert printed(read(report(PILE, layers)), "17,5").scope.pile.shape == "square"


def test_sizes_in_words():
    for sentence in (
        "Ik ga uit van prefab palen van 22 bij 22 cm.",
        "This note is about the 220 mm square precast piles.",
    ):
        assert amounts(read(sentence), "shaft_size")[0] == 0.22


def test_what_remains_after_a_division_is_not_the_net_capacity():
    text = """
        Sondering S1, paalpuntniveau NAP -18,00 m. De puntdraagkracht is 350 kN en de schachtwrijving is 300 kN.
        Na deling door de factoren resteert een rekenwaarde van 390✓ kN.
    """
    assert printed(as_marked(report(HEAD, text)), "390").quantity == "Rc_d"


def test_a_load_beside_a_capacity_is_not_that_capacity():
    checks = """
        # Toets
        Sondering S1, paalpuntniveau NAP -18,00 m

        Toets            Belasting [kN]   Weerstand [kN]   U.C.
        Druk, Rc;net;d   280              330              0,85
        Trek, Rt;d       85               117              0,73
    """
    result = as_marked(report(HEAD, ROWS, checks))
    assert [printed(result, text).quantity for text in ("280", "85", "117")] == ["F_d", "Ft_d", "Rt_d"]


def test_of_two_layer_tables_side_by_side_the_second_is_not_mixed_into_the_first():
    # 0.25 * 7.65 * 0.9 = 1.7 and 0.25 * 20.7 * 2.7 = 14.0 kN on a perimeter of 1 m,
    # and 0.5 * 0.010 * 6460 = 32.3 kN.
    layers = """
        Sondering S1

        grond   tot       h      σ'v gem   K0 tan δ   Fnk;i   van       tot       qc     Rs;i
                [m NAP]   [m]    [kPa]     [-]        [kN]    [m NAP]   [m NAP]   [MPa]  [kN]
        zand    -1,20     0,90   7,6       0,25       1,7✓    -11,50    -12,00    6,46   32,3✓
        klei    -3,90     2,70   20,7      0,25       14,0✓   -12,00    -12,50    9,81   49,1✓
    """
    as_marked(report(HEAD, layers))


def test_a_running_table_adds_each_step_to_the_row_above():
    # A step of 0.5 m on a perimeter of 1 m gives 5 kN for each MPa.
    table = """
        Sondering S1

        ppn       qc;z;a   dRs     Rs cum.   qb;max   Rb
        [m NAP]   [MPa]    [kN]    [kN]      [MPa]    [kN]
        -9,50     6,4      32,0    32,0      4,00     250✓
        -10,00    9,0      45,0✓   77,0✓     4,80     300✓
        -10,50    8,0      40,0✓   117,0✓    5,60     350✓
        -11,00    8,6      43,0✓   {}    6,40     400✓
    """
    as_marked(report(HEAD, table.format("160,0✓")))
    as_marked(report(HEAD, table.format("190,0✗")))


def test_design_values_that_cannot_be_followed_keep_a_report_incomplete():
    table = """
        Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                    [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
        S1          -18,00     350      300      611    60      551
        S1          -18,50     420      352      302    60      242
    """
    assert check(report(PILE, table)).verdict == "incomplete"


def test_a_summary_that_skips_the_negative_friction_is_told_so():
    summary = """
        # Samenvatting

        Sondering   Paalpunt   Rc;net;d
                    [m NAP]    [kN]
        S1          -18,00     390✗
        S1          -18,50     403✓
        S1          -19,00     480✓
    """
    [finding] = [f for f in as_marked(report(PILE, FACTORS, ROWS, summary)).findings if f.severity == "error"]
    assert finding.cause.en == "Negative skin friction was not subtracted."


@pytest.mark.parametrize("cut", ["(230 +\n        60)", "(230\n        + 60)"])
def test_an_operator_at_a_line_break_is_no_sign(cut):
    text = f"""
        Het paalpuntniveau is NAP -18,0 m. Maatgevend voor deze palen is sondering S1: UC = {cut} / 390 = 0,74✓.
    """
    reading = as_marked(report(SOUND, text))
    assert (amounts(reading, "F_d"), printed(reading, "0,74").quantity) == ([230], "unity")


def test_a_tension_load_is_divided_by_the_tension_capacity():
    text = "De trekbelasting is Ft;d = 65 kN, zodat UC = 65 / 112,0 = 0,58✓."
    assert printed(as_marked(report(SOUND, text)), "112,0").quantity == "Rt_d"


@pytest.mark.parametrize("perimeter", ["een gemiddelde omtrek", "een omtrek"])
def test_the_perimeter_under_negative_friction_does_not_blame_the_shaft(perimeter):
    # 0.44 * 2.15 * 0.012 * 8000 = 90.8 kN and 0.44 * 1.85 * 0.012 * 8000 = 78.1 kN.
    def sheet(name, length, friction):
        return f"""
        # Sondering {name}

        De paalpunt komt op -13,75 m NAP. De paal staat {length} m in het zand, bij een gemiddelde conusweerstand
        van 8,0 N/mm². De schachtwrijving bedraagt dan {friction} kN. Netto draagkracht: 108 kN.

        De negatieve kleef werkt over de hele slappe laag, met {perimeter} van 0,56 m.
        """

    pile = "Ik ga uit van houten palen, en de omtrek in het zand houd ik op 0,44 m. Er geldt alfa-s = 0,012."
    result = check(report(pile, sheet(1, "2,15", "90,8"), sheet(2, "1,85", "78,1")))
    assert amounts(result, "Rs_cal") == [90.8, 78.1]
    assert not [finding for finding in result.findings if finding.severity == "error"]


def test_a_pile_that_is_referred_to_the_appendix_is_not_that_of_the_table():
    text = """
        Hieronder staan de draagkrachten van de prefab palen vierkant 250 mm, overgenomen uit de computeruitvoer.
        Voor de palen vierkant 290 mm onder de wand wordt naar de bijlage verwezen.
    """
    assert printed(as_marked(report(FACTORS, text, ROWS)), "403").scope.pile.shaft == 0.25


def test_capacities_under_a_title_about_diameters_are_no_sizes():
    matrix = """
        Tabel 1: Rekenwaarde netto draagkracht Rc;net;d in kN

        Sondering   Paalpuntniveau   Diameter [mm]
                    [m NAP]          Ø380/450         Ø460/560
        S1          -17,0            890              1280
        S1          -17,5            910              1415
        S1          -18,0            945              1505
    """
    first = printed(read(matrix), "890")
    assert (first.quantity, first.scope.pile.shaft) == ("Rc_net_d", 0.38)


def test_a_shape_behind_its_size():
    sections = """
                             Prefab betonpaal   Avegaarpaal
        Afmeting (mm)        250 vierkant       350 rond
        Puntoppervlak (m²)   0,0625✓            0,0962✓
        Omtrek (m)           1,000✓             1,100✓
    """
    assert printed(as_marked(sections), "0,0962").scope.pile.shape == "round"


def test_the_piles_next_door_are_not_the_advised_ones():
    text = """
        Op korte afstand staan vooroorlogse panden op houten palen; daarom is een trillingsvrij systeem gekozen.

        Beschouwd zijn avegaarpalen, die vanaf het huidige maaiveld worden gemaakt met een lichte stelling.
    """
    assert read(report(text, FACTORS, ROWS)).about.pile_types == ("avegaarpalen",)


def test_ksi_in_the_middle_of_a_sentence():
    assert amounts(read(report(PILE, "Voor ksi is 0,72 aangehouden en voor de materiaalfactor 1,2.")), "xi_6743") == [
        0.72
    ]


@pytest.mark.parametrize(("name", "on_friction"), [("belastingfactor", [1.0]), ("modelfactor", [])])
def test_a_second_factor_in_a_sentence_is_not_the_first(name, on_friction):
    reading = read(report(PILE, f"Uitgegaan is van een wrijvingsfactor van 0,25 en een {name} van 1,0."))
    assert amounts(reading, "k_nk") == [0.25]
    assert [value.amount for value in reading.values if value.quantity == "gamma_nk"] == on_friction


@pytest.mark.parametrize(("line", "size"), [("RESULTATEN Buis 324", 0.324), ("afmeting [m]    0.32 x 0.32", 0.32)])
def test_a_terse_size_is_that_of_the_table_under_it(line, size):
    assert printed(read(report("Paaltype : heipaal", line, ROWS)), "403").scope.pile.shaft == size


def test_the_row_on_compression_in_a_table_of_checks_is_no_tension():
    checks = """
        # Palen op trek

        Geval   Belasting (kN)   Draagkracht (kN)   u.c.
        Druk    950              1721               0,55
        Trek    165              235                0,70
    """
    reading = read(report(PILE, checks))
    assert [printed(reading, text).quantity for text in ("950", "165", "235")] == ["F_d", "Ft_d", "Rt_d"]


def test_a_lone_design_value_serves_one_of_the_two_net_capacities():
    # 1132.5 / 1.28 / 1.2 = 737.3 and 1060.8 / 1.03 / 1.2 = 858.3; less 217.7 these are 519.6 and 640.6.
    group = """
        ξ3   : 1,28
        ξ4   : 1,03
        γt   : 1,20

        Paalpunt   Rc;cal;gem   Rc;cal;min   Rc;d     Fnk;d   Rc;net;d (ξ3)   Rc;net;d (ξ4)
        [m NAP]    [kN]         [kN]         [kN]     [kN]    [kN]            [kN]
        -16,00     1132,5       1060,8       737,3✓   217,7   519,6✓          640,5✓
        -16,50     1287,1       1202,8       837,9✓   217,7   620,2✓          755,4✓
        -17,00     1396,7       1301,2       909,3✓   217,7   691,6✓          835,1✓
    """
    as_marked(report(PILE, group))
    as_marked(report(PILE, changed(group, "755,4", "775,4✗")))


def test_cells_set_left_and_right_between_two_rules_are_one_column():
    typed = document(
        report(
            PILE,
            """
        Sondering   Paalpuntniveau   Rc;d   Fnk;d   Rc;net;d
                    [m NAP]          [kN]   [kN]    [kN]
        S1                   -18,0   390    60      330
                    -18,5            463    60      403
                    -19,0            540    60      480
    """,
        )
    )
    walls = tuple(Box(x, 100, x + 0.5, 200) for x in (MARGIN + PITCH * at for at in (-1, 11, 28, 35, 43, 53)))
    ruled = replace(typed, pages=(replace(typed.pages[0], rules=walls),))
    values = extract(ruled, load_vocabulary()).values
    assert [value.scope.tip_level for value in values if value.quantity == "Rc_net_d"] == [-18, -18.5, -19]


def test_a_width_with_a_shape_is_the_piles():
    pile = printed(read(report("Width (square) [m]    0.25", ROWS)), "403").scope.pile
    assert (pile.shape, pile.shaft) == ("square", 0.25)
