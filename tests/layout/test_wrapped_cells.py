"""Cells and labels that take more than one line, and blocks that share their lines."""

from dataclasses import replace

from paaltoets.meaning import load_vocabulary
from paaltoets.model import Curve
from paaltoets.proof import extract
from tests.typed import amounts, as_marked, document, read, report
from tests.worked import FACTORS, HEAD


def test_a_pile_named_over_several_rows_of_a_ruled_table():
    # 0.0625 * 5.6 and 0.0841 * 5.6 MPa.
    table = """
        _______________________________________________________
        Paaltype        Sondering   Paalpunt   qb;max   Rb;cal
                                    [m NAP]    [MPa]    [kN]
        _______________________________________________________
        Prefab paal     S1          -18,00     5,60     350✓
                      _________________________________________
        vierkant 250    S1          -18,50     6,72     420✓
        mm
        _______________________________________________________
        Prefab paal     S1          -18,00     5,60     471✓
                      _________________________________________
        vierkant 290    S1          -18,50     6,72     565✓
        mm
        _______________________________________________________
    """
    as_marked(report(FACTORS, table))


def test_a_ruled_label_whose_number_stands_on_its_last_line():
    reading = read("""
        ___________________________________________
        Pile class factor, toe              0.70
        ___________________________________________
        Partial factor on
        resistance                          1.20
        ___________________________________________
    """)
    assert amounts(reading, "gamma_t") == [1.2]


def test_a_frame_around_a_list_makes_no_cell_of_its_labels():
    reading = read("""
        ___________________________________________
        Sondering           2
        ___________________________________________
        Buisdiameter        273 mm
        Maaiveld            0,35 m NAP
        Paalpuntniveau      -13,75 m NAP
        ___________________________________________
    """)
    assert (amounts(reading, "ground_level"), amounts(reading, "tip_level")) == ([0.35], [-13.75])


def test_a_pile_named_in_four_lines_of_a_table_without_rules():
    table = """
        Paal             Sondering   Paalpunt   qb;max   Rb;cal
                                     [m NAP]    [MPa]    [kN]
        Voorgespannen    S1          -18,00     5,60     471✓
        betonnen
        heipaal
        290 x 290 mm
                                     -18,50     6,72     565✓
    """
    as_marked(report(HEAD, table))


def test_wrapped_labels_in_a_list_of_two_columns():
    reading = read("""
        Gemiddelde conusweerstand  : 28,31 MPa    Schachtdraagvermogen  : 676 kN
        traject III
        Top of positive friction   -10.20         Paallengte            : 19,40 m
        zone [m NAP]
    """)
    assert (amounts(reading, "qc_III"), amounts(reading, "friction_top")) == ([28.31], [-10.2])
    assert amounts(reading, "Rs_cal") == [676]


def test_a_header_of_one_line_centred_beside_those_of_two():
    typed = document("""
                 Inheidiepte   Draagverm.   Draagverm.                Reken-      Neg. kleef
        Paal                                             Totaal kN                             Netto kN
                 m tov NAP     punt kN      schacht kN                waarde kN   kN
        vk 250   -18,00        350          300          650          390         60           330
        vk 250   -18,50        420          352          772          463         60           403
    """)
    top, middle, *rest = typed.pages[0].lines

    def lowered(line, by):
        def down(box):
            return box._replace(top=box.top + by, bottom=box.bottom + by)

        return replace(line, box=down(line.box), words=tuple(replace(w, box=down(w.box)) for w in line.words))

    page = replace(typed.pages[0], lines=(lowered(top, 14), lowered(middle, 7), *rest))
    reading = extract(replace(typed, pages=(page,)), load_vocabulary(None))
    assert [amounts(reading, name) for name in ("Rc_cal", "Rc_d", "Rc_net_d")] == [[650, 772], [390, 463], [330, 403]]


def test_a_last_layer_after_a_wrapped_soil_name_stays_in_its_table():
    reading = read("""
        # Negatieve kleef op de paal

        Laag   Grondsoort     Van       Tot       dikte   Fnk;j
                              [m NAP]   [m NAP]   [m]     [kN]
        1      zand           -1,30     -2,10     0,80    1,6
        2      klei, zwak     -2,10     -6,20     4,10    24,5
               zandig
        3      veen           -6,20     -8,50     2,30    22,8
        Totaal                                            48,9
    """)
    assert amounts(reading, "Fnk_layer") == [1.6, 24.5, 22.8]


def test_a_list_of_parameters_beside_a_transposed_table():
    # (650 + 599) / 2 = 624.5; 599 / 1.39 = 431; 431 / 1.2 = 359.
    sheet = """
        Paalpuntniveau NAP -18,00 m

        Sondering       DKM-A    DKM-B      Groep
        Rb;cal [kN]     350      315        Rc;cal gemiddeld [kN]    625✓
        Rs;cal [kN]     300      284        Rc;k [kN]                431✓
        Rc;cal [kN]     650✓     599✓       Rc;d [kN]                359✓
        Fnk;d [kN]      60       72
    """
    as_marked(report(HEAD, "ξ4 : 1,39", sheet))


def test_two_lists_side_by_side_each_with_its_own_cpt():
    lists = """
        sondering S1, punt op -18,00 m NAP      sondering S2, punt op -18,00 m NAP
        puntdraagvermogen        350 kN         puntdraagvermogen        315 kN
        schachtdraagvermogen     300 kN         schachtdraagvermogen     284 kN
        rekenwaarde draagkracht  390✓ kN        rekenwaarde draagkracht  359✓ kN
    """
    as_marked(report(HEAD, lists))


def test_a_sentence_that_runs_over_a_page_break():
    gap = "\n" * 8
    text = f"x{gap}De punt van de paal draagt 350 kN. De rekenwaarde van de negatieve\n---\nx{gap}kleef is hier 60 kN."
    assert amounts(read(text), "Fnk_d") == [60]


def test_a_page_number_is_no_row_of_the_table_above_it():
    rows = "\n".join(f"S1          -{10 + n / 10:.2f}     350      300      60" for n in range(80))
    reading = read(
        f"Sondering   Paalpunt   Rb;cal   Rs;cal   Fnk;d\n            [m NAP]    [kN]     [kN]     [kN]\n{rows}\n"
        "Uitbreiding basisschool                  - 3 -"
    )
    assert set(amounts(reading, "Fnk_d")) == {60}


def test_a_spreadsheet_printed_with_its_row_and_column_headings():
    sheet = """
            A           B          C        D
        1   Sondering   Paalpunt   Rb;cal   Rs;cal
        2               [m NAP]    [kN]     [kN]
        3
        4   S1          -18,00     350      300
        5   S1          -18,50     420      352
    """
    assert amounts(read(report(HEAD, sheet)), "Rs_cal") == [300, 352]


def test_results_above_a_header_are_no_part_of_it():
    reading = read("""
        # Paal vierkant 250 mm
                                  FS;NK;D =    92.0
                   POS. KLEEF VANAF -12.40 M NAP
        PPN        FR;MAX;PUNT    FR;MAX;D     F;NETTO;D
        M NAP      KN             KN           KN
        -14.00     455            349          257
        -14.50     556            441          349
    """)
    assert (amounts(reading, "shaft_size"), amounts(reading, "Rc_net_d")) == ([0.25], [257, 349])
    assert amounts(reading, "tip_level") == [-14, -14.5]


def test_the_same_word_in_the_headers_of_two_lists_is_no_title():
    reading = read("""
        ppn       Rb;cal   Rekenwaarde     ppn       Rb;cal   Rekenwaarde
                           negatieve                          negatieve
                           kleef                              kleef
        m NAP     kN       kN              m NAP     kN       kN
        -14,5     202      91              -14,5     205      104
        -15,0     240      91              -15,0     226      104
    """)
    assert sorted(amounts(reading, "Fnk_d")) == [91, 91, 104, 104]


def test_the_shares_of_tip_and_shaft_in_a_settlement_table():
    reading = read("""
        # Zakking van de paal
        Fc;rep   Rb      Rs      sb      sel     s1
        [kN]     [kN]    [kN]    [mm]    [mm]    [mm]
        100      75      25      0,76    0,18    0,94
        200      140     60      1,90    0,36    2,26
    """)
    assert (amounts(reading, "Rs_cal"), amounts(reading, "F_shaft")) == ([], [25, 60])


def test_the_axis_of_a_plot_beside_a_table():
    typed = document("""
         -6
                  ppn       Rb;cal   Rs;cal
                  [m NAP]   [kN]     [kN]
                  -10,0     537      151
         -8       -10,5     525      204
                  -11,0     531      280
                  -11,5     531      354
                  -12,0     521      406
        -10
    """)
    plot = Curve(tuple((60.0 + n % 7, 40.0 + n / 2) for n in range(200)))
    reading = extract(replace(typed, pages=(replace(typed.pages[0], curves=(plot,)),)), load_vocabulary(None))
    assert len(reading.values) == 15
    assert amounts(reading, "tip_level") == [-10, -10.5, -11, -11.5, -12]
