"""Differences that come in a pattern are doubt about the reading."""

from tests.typed import as_marked, report
from tests.worked import HEAD, SOUND


def test_row_after_row_of_differences():
    # The last four rows are of a pile of 0.0841 m² that is named in no known way.
    lines = ["Sondering   Paalpunt   qb;max   Rb;cal", "            [m NAP]    [MPa]    [kN]"]
    for n in range(12):
        area, mark = (62.5, "✓") if n < 8 else (84.1, "¿")
        lines.append(f"S1          -{10 + n},00     {3 + n:2},00    {round((3 + n) * area)}{mark}")
    assert as_marked(report(HEAD, "\n".join(lines))).verdict == "incomplete"


def test_every_number_of_a_row_under_its_levels():
    summary = """
        # Advies

        Sondering   Rc;d [kN] bij paalpuntniveau [m NAP]
                    -18,00   -18,50   -19,00
        S1          {}     {}     {}
    """
    as_marked(report(SOUND, summary.format("431¿", "512¿", "597¿")))
    as_marked(report(SOUND, summary.format("390✓", "512✗", "540✓")))


def test_one_row_that_fits_a_guess_which_the_others_refute():
    # No friction is printed, so the net capacity is tried as Rc;d; it fits only where friction was forgotten.
    table = """
        Sondering   Paalpunt   Rc;d   Rc;net;d
                    [m NAP]    [kN]   [kN]
        S1          -18,00     390    331
        S1          -18,50     463    404
        S1          -19,00     541    541¿
        S1          -19,50     602    543
        S1          -20,00     666    607
    """
    as_marked(report(HEAD, table))


def test_two_values_of_a_factor_in_one_breath():
    text = """
        Paaltype: prefab betonpaal, 350 x 450 mm. αp = 0,7 en β = 1,0.
        De dwarsdoorsnedefactor is 1,0 voor de vierkante palen en de dwarsdoorsnedefactor is 0,91 voor de andere.
        qc;I = 12,7 MPa; qc;II = 12,4 MPa; qc;III = 10,9 MPa
        qb;max = 7,46✓ MPa
    """
    as_marked(text)
