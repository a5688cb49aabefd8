"""What it takes to accuse a number that stands on its own. All figures are calculated by hand."""

from tests.typed import as_marked, errors, report, texts

PILE = "Prefab paal vierkant 250 mm volgens NEN 9997-1, met αs = 0,010, ξ3 = 1,39 en γt = 1,2."


def example(cpt, base, shaft, total):
    return f"""
        # Sondering {cpt}

        Puntweerstand     Rb;cal   =   {base} kN
        Schachtwrijving   Rs;cal   =   {shaft} kN
        Draagkracht       Rc;cal   =   {total} kN
        Rekenwaarde       Rc;d     =   {round(int(total.rstrip("✓✗¿")) / 1.668)} kN
    """


def test_a_line_that_holds_in_the_other_examples_is_accused():
    as_marked(
        report(PILE, example("S1", 500, 334, "834✓"), example("S2", 560, 441, "1091✗"), example("S3", 600, 351, "951✓"))
    )


def test_a_line_that_fails_in_every_example_is_not():
    as_marked(
        report(PILE, example("S1", 500, 334, "791¿"), example("S2", 560, 441, "923¿"), example("S3", 600, 351, "887¿"))
    )


def test_a_length_in_a_sentence_that_nothing_uses_may_be_of_something_else():
    text = """
        # Berekening

        Het paalpuntniveau is NAP -20,0 m en de positieve kleef begint op NAP -11,5 m.
        De schacht staat over een lengte van 7,4¿ m in de slappe lagen.
    """
    as_marked(report(PILE, text))


def test_a_result_that_is_filled_in_again_repeats_its_own_line():
    text = """
        # Negatieve kleef, sondering S1

        laag   dikte   σ'v;gem   K0·tanδ   Fnk
               [m]     [kPa]     [-]       [kN]
        klei   2,00    24,0      0,25      12,0
        veen   4,00    52,0      0,25      52,0

        Fnk;rep = 64✓ kN

        Paal in een groep:

        Fnk;rep = A · (σ'v - σ'm) = 2,56 · (66,0 - 49,6) = 42 kN
        Fnk;d = γf;nk · Fnk;rep = 1,2 · 42✓ = 50 kN
    """
    as_marked(report(PILE, text))


def test_a_line_whose_own_sum_fails_is_accused_whatever_formula_was_tried():
    text = """
        # Schachtwrijving, sondering S1

        Rs;cal;1 = 1,00 × 1,5 × 0,010 × 8000 = 120,0 kN
        Rs;cal;2 = 1,00 × 1,5 × 0,010 × 11000 = 165,0 kN
        Rs;cal = 120,0 + 165,0 = 258,0✗ kN
    """
    as_marked(report(PILE, text))


def test_digits_swapped_in_an_operand_are_as_likely_as_in_its_sum():
    text = """
        # Draagkracht

        Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;cal
                    [m NAP]    [kN]     [kN]     [kN]
        S1          -14,0      254,0✗   328,8    852,8
        S1          -15,0      560,1    441,3    1001,4
        S1          -16,0      601,7    551,2    1152,9
    """
    result = as_marked(report(PILE, text))
    assert set(texts(result, errors(result)[0].blamed)) == {"254,0", "852,8"}


def test_the_number_of_an_equation_is_no_result():
    text = """
        # Sondering S1

        qb;max = 6,93 MPa                    (2)
        Rb;cal = Ab · qb;max = 433✓ kN       (3)
    """
    assert not {"2", "3"} & {value.text for value in as_marked(report(PILE, text)).values}


def test_a_unity_check_may_use_either_of_two_loads():
    text = """
        # Toetsing, sondering S1, paalpuntniveau NAP -17,0 m

        Netto draagkracht Rc;net;d   =   716 kN
        Paalbelasting UGT            =   670 kN
        Paalbelasting BGT            =   500 kN
        Unity check                  =   0,94
    """
    assert not errors(as_marked(report(PILE, text)))


def test_multiplying_by_the_partial_factor_is_named_as_the_cause():
    text = """
        # Sondering S1

        Rc;k = 396 kN
        Rc;d = 475✗ kN
    """
    assert "multiplied" in errors(as_marked(report(PILE, text)))[0].cause.en


def test_an_operand_may_stand_in_a_column_that_was_not_understood():
    text = """
        # Draagkracht

        Sondering   Paalpunt   Rc;d   Fnk;d   xqv    Rc;net;d   zwk
                    [m NAP]    [kN]   [kN]    [kN]   [kN]       [kN]
        S1          -17,0      699    44      76     655        623
        S1          -18,0      757    44      76     713        681

        Wij adviseren bij sondering S1 een paalpuntniveau van NAP -17,0 m, waarvoor Rc;net;d = 623¿ kN geldt.
    """
    as_marked(report(PILE, text))


def shaft(reduced, friction):
    return f"""
        # Berekening sondering S1

        Lengte positieve schachtwrijving   ΔL           =   3,00 m
        Gemiddelde conusweerstand          qc;z;a       =   12,0 MPa
        Reductiefactor voor ontgraving                  =   0,80
        Gereduceerde conusweerstand        qc;z;red     =   {reduced} MPa
        Schachtwrijving                    qs;max       =   {friction} kPa
        Schachtwrijving                    qs;max       =   288,0✓ kN/m
    """


def test_a_factor_that_only_words_name_needs_no_unit():
    as_marked(report(PILE, shaft("9,6✓", "96,0✓")))


def test_what_was_computed_with_the_right_operand_is_verified():
    as_marked(report(PILE, shaft("9,6✓", "250,0✗")))
