"""A reviewer mends a number, names a column or supplies a factor, and it stays visibly theirs."""

from dataclasses import replace

from paaltoets.model import Correction, Pile
from tests.typed import as_marked, changed, check, document, errors, printed, read, report
from tests.worked import HEAD, PILE, SOUND

REVIEWER = "toetser"


def mend(text, number, into):
    return Correction("number", REVIEWER, printed(read(text), number).id, into)


def test_a_mended_number_is_checked_and_keeps_what_was_read():
    text = changed(SOUND, "60      403", "60      408✓")
    correction = mend(text, "408", 403)
    value = printed(as_marked(text, [correction]), "408")
    assert (value.id, value.value, value.corrected_by) == (correction.target, 403, REVIEWER)


def test_a_wrong_correction_is_found_out():
    result = check(SOUND, [mend(SOUND, "403", 430)])
    assert [error.blamed for error in errors(result)] == [(printed(result, "403").id,)]


def test_the_last_correction_of_a_number_holds():
    assert not errors(check(SOUND, [mend(SOUND, "403", 430), mend(SOUND, "403", 403)]))


def test_a_correction_ends_the_doubt_about_a_scan():
    text = changed(SOUND, "60      403", "60      408✓")
    as_marked(text, [mend(text, "408", 403)], scanned=True, doubtful={"408"})


def test_a_mended_level_moves_its_row():
    text = changed(SOUND, "S1          -18,50", "S1          -13,50")
    assert printed(read(text, [mend(text, "-13,50", -18.5)]), "403").scope.tip_level == -18.5


def test_a_mended_factor_reaches_the_table():
    text = changed(SOUND, ": 1,39", ": 1,89", "463 ", "463✓")
    as_marked(text, [mend(text, "1,89", 1.39)])


def test_a_named_column_is_checked():
    text = report(
        HEAD,
        """
        Sondering   Paalpunt   Rc;d   Fnk;d   Kental
                    [m NAP]    [kN]   [kN]    [kN]
        S1          -18,00     390    60      330✓
        S1          -18,50     463    60      430✗
        S2          -18,00     359    72      287✓
    """,
    )
    unknown = printed(read(text), "330")
    assert unknown.quantity is None
    named = Correction("column", REVIEWER, f"{unknown.table}/{unknown.column}", quantity="Rc_net_d")
    assert printed(as_marked(text, [named]), "330").quantity == "Rc_net_d"


SUPPLIED = [
    Correction("factor", REVIEWER, number=1.26, quantity="xi3"),
    Correction("factor", REVIEWER, number=1.2, quantity="gamma_t"),
]


def test_a_supplied_factor_makes_a_number_checkable():
    text = report(PILE, "Rc;cal = 650 kN\nRc;d = 430{} kN")  # 650 / 1.26 / 1.2
    as_marked(text.format("¿"))
    result = as_marked(text.format("✓"), SUPPLIED)
    assert [(v.value, v.page) for v in result.values if v.corrected_by == REVIEWER] == [(1.26, 0), (1.2, 0)]


def test_the_reports_own_factor_goes_before_a_supplied_one():
    as_marked(SOUND, SUPPLIED)


TWO_PILES = """
    Prefab betonpaal 250 x 250 mm
    Rc;cal = 650 kN
    Rc;d = 430{} kN

    Prefab betonpaal 290 x 290 mm
    Rc;cal = 800 kN
    Rc;d = 455¿ kN
"""


def test_a_factor_for_one_size_leaves_the_other_alone():
    own = [replace(item, pile=Pile(shape="square", shaft=0.25)) for item in SUPPLIED]
    as_marked(report(TWO_PILES.format("¿")))
    as_marked(report(TWO_PILES.format("✓")), own)  # 800 / 1.26 / 1.2 is 529, not 455


def test_a_number_that_was_passed_over_can_be_named():
    text = report(PILE, "Wij delen steeds door 1,26 zoals afgesproken.\nRc;cal = 650 kN\nRc;d = 430{} kN")
    (word,) = [word for line in document(text).pages[0].lines for word in line.words if word.text == "1,26"]
    named = Correction("name", REVIEWER, word.box.place(1), quantity="xi3")
    value = printed(as_marked(text.format("✓"), [named, SUPPLIED[1]]), "1,26")
    assert (value.id, value.quantity, value.corrected_by) == (named.target, "xi3", REVIEWER)


def test_a_row_goes_to_the_cpt_that_the_reviewer_names():
    moved = Correction("case", REVIEWER, printed(read(SOUND), "403").id, cpt="S9", reach="row")
    reading = read(SOUND, [moved])
    assert {value.text for value in reading.values if value.scope.cpt == "S9"} >= {"463", "403"}
    assert printed(reading, "330").scope.cpt == "S1"


def test_an_ignored_table_accuses_nobody_and_is_listed_as_not_checked():
    text = changed(SOUND, "60      403", "60      433")
    wrong = check(text)
    (table,) = [table for table in wrong.tables if table.id == printed(wrong, "433").table]
    assert errors(wrong)
    for bbox in (table.bbox, None):
        result = check(text, [Correction("ignore", REVIEWER, page=1, bbox=bbox)])
        assert not errors(result) and result.verdict == "incomplete"
        assert any("buiten de toets" in gap.reason.nl for gap in result.gaps)
