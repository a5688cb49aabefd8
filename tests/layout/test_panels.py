"""Lists, tables and panels that stand close together keep their reading order. Figures are calculated by hand."""

from tests.typed import as_marked, printed, report

FACTORS = "Berekend volgens NEN 9997-1 met ξ3 = 1,39 en γt = 1,2."


def test_two_titles_on_one_line_each_head_their_own_panel():
    text = """
        # Prefab paal vierkant 250 mm                    Prefab paal vierkant 320 mm
        Omtrek    1,00 m                               Omtrek    1,28✓ m

        Sond.   PPN       qb;max   Rb;cal              Sond.   PPN       qb;max   Rb;cal
                [m NAP]   [MPa]    [kN]                        [m NAP]   [MPa]    [kN]
        S1      -14,0     8,00     500✓                S1      -14,0     7,50     768✓
        S1      -15,0     9,60     600✓                S1      -15,0     9,00     922✓
    """
    as_marked(report(FACTORS, text))


def test_a_list_of_labels_is_no_header_of_the_next_one():
    text = """
        # Sondering S1
        Puntdraagkracht           500 kN
        Schachtdraagvermogen      334 kN
        Maximale draagkracht      834✓ kN
        # Sondering S2
        Puntdraagkracht           560 kN
        Schachtdraagvermogen      441 kN
        Maximale draagkracht      1001✓ kN
    """
    result = as_marked(report(FACTORS, text))
    assert (printed(result, "834").scope.cpt, printed(result, "1001").scope.cpt) == ("S1", "S2")


def test_columns_may_be_parted_by_drawn_characters_without_a_space():
    text = """
        PAAL VIERKANT 250 MM, SONDERING S1

        │   PPN│QB;MAX│RB;CAL│RS;CAL│RC;CAL│
        │ M NAP│   MPA│    KN│    KN│    KN│
        │-14.00│ 8.000│ 500.0│ 334.0│ 834.0│
        │-15.00│ 9.600│ 600.0│ 441.0│1041.0│
    """
    result = as_marked(report(FACTORS, text))
    assert {printed(result, text).status for text in ("500.0", "1041.0")} == {"verified"}


def test_a_header_may_end_in_a_line_of_units_and_sizes():
    text = """
        Tabel 1. Rc;net;d in kN, prefab palen

        sond.   paalpunt    schachtafmeting (mm)
                (m - NAP)   220     250     290
        1       15.5        308     376     480
                16.5        362     438     552
    """
    value = printed(as_marked(report(FACTORS, text)), "438")
    assert (value.quantity, value.scope.pile.shaft, value.scope.tip_level) == ("Rc_net_d", 0.25, -16.5)


def test_a_caption_gives_the_unit_of_columns_that_are_headed_by_their_case():
    text = """
        Table 6 Net capacity Rc;net;d [MN]

        CPT   Toe level   400 x 400 mm
              [m NAP]
        S01   -15.00      1.18
        S01   -15.25      1.25
    """
    assert printed(as_marked(report(FACTORS, text)), "1.18").amount == 1180


def test_a_worksheet_may_assign_with_one_character():
    text = """
        # Prefab paal vierkant 250 mm, sondering S1

        qb.max ≔ 8.00 MPa
        Rb.cal ≔ Ab⋅qb.max = 500.0✓ kN
    """
    as_marked(report(FACTORS, text))


def test_a_legend_explains_the_abbreviations_in_lines_too():
    text = """
        # Prefab paal vierkant 250 mm, sondering S1

        PW = puntweerstand van de paal
        SW = schachtwrijving van de paal

        PW        500 kN
        SW        334 kN
        Rc;cal    834✓ kN
    """
    assert printed(as_marked(report(FACTORS, text)), "334").quantity == "Rs_cal"


def test_a_list_in_the_advice_does_not_go_on_from_a_table_of_the_site():
    text = """
        # 2 Grondonderzoek

        Sondering                      RD x       Maaiveld
        S1                             104233     1,25
        S2                             104251     1,31
        ---
        # 3 Funderingsadvies

        Paalklassefactor punt αp       0,70       -
        Correlatiefactor ξ3            1,39       -
        Netto draagkracht Rc;net;d     716        kN
    """
    assert printed(as_marked(text), "716").quantity == "Rc_net_d"


def test_the_ticks_of_a_chart_without_lines_are_no_row_of_a_table():
    text = """
        Draagkracht van de paal in kN

        Schachtwrijving        Puntweerstand          Totaal
        0       200     400     600     800     1000     1200
    """
    assert not as_marked(report(FACTORS, text)).tables
