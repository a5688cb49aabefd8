"""Reading nothing is never a pass."""

from dataclasses import replace

import pytest

from paaltoets import rules
from paaltoets.meaning import load_vocabulary
from paaltoets.model import Box, Page
from paaltoets.proof import after_scans, extract
from paaltoets.proof.reader import steps
from tests.typed import as_marked, check, document, printed, read, report, unmarked
from tests.worked import HEAD, ROWS, SOUND

NO_CALCULATION = {
    "an empty page": "",
    "factors alone": HEAD,
    "prose on piles": "Wij adviseren een fundering op palen. De berekening volgt na het aanvullende onderzoek.",
    "another subject": """
        # Kwartaalcijfers

        Regio   Bruto   Korting   Netto
        Noord   390     60        300
        Zuid    463     60        403
    """,
    "results without a working": report(
        HEAD,
        """
        Sondering   Paalpunt   Rc;net;d
                    [m NAP]    [kN]
        S1          -18,00     330¿
        S2          -18,00     287¿
    """,
    ),
    "a result that is only repeated": report(
        HEAD,
        """
        Sondering   Paalpunt   Rc;net;d
                    [m NAP]    [kN]
        S1          -18,00     330
        S2          -18,00     287

        Bij sondering S1 is de netto draagkracht op NAP -18,0 m 330 kN.
    """,
    ),
}


@pytest.mark.parametrize("name", NO_CALCULATION)
def test_without_a_calculation_the_verdict_is_incomplete(name):
    result = as_marked(NO_CALCULATION[name])
    assert result.verdict == "incomplete"
    assert [gap.blocking for gap in result.gaps if gap.kind == "no_calculation"] == [True]


@pytest.mark.parametrize(
    ("kind", "verdict"), [("unread", "incomplete"), ("failed", "incomplete"), ("skipped", "consistent")]
)
def test_a_page_that_was_not_read_is_listed(kind, verdict):
    typed = document(SOUND)
    result = rules.check(extract(replace(typed, pages=(*typed.pages, Page(2, 595, 842, kind))), load_vocabulary()))
    assert [gap.page for gap in result.gaps if gap.kind == "page"] == [2]
    assert result.verdict == verdict


@pytest.mark.parametrize("outcome", ["skipped", "read"])
def test_after_the_scans_the_reading_is_that_of_the_scanned_pages(outcome):
    typed, vocabulary = document(report(SOUND, "---", HEAD)), load_vocabulary()
    first, second = typed.pages
    before = replace(typed, pages=(first, Page(2, 595, 842, "unread")))
    scanned = replace(typed, pages=(first, second if outcome == "read" else Page(2, 595, 842, "skipped")))
    assert after_scans(steps(before, vocabulary), before, scanned, vocabulary).reading == extract(scanned, vocabulary)


def test_a_table_of_forces_that_was_not_understood_is_listed():
    result = as_marked(
        report(
            SOUND,
            "---",
            """
        Vak   Kental A   Kental B   Kental C
              [kN]       [kN]       [kN]
        I     512        118        394
        II    498        121        377
        III   530        109        421
    """,
        )
    )
    assert [gap.page for gap in result.gaps if gap.blocking] == [2]
    assert result.verdict == "incomplete"


def test_an_unknown_column_is_named_and_the_others_are_checked():
    result = as_marked(
        report(
            HEAD,
            """
        Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Kental
                    [m NAP]    [kN]     [kN]     [kN]   [kN]
        S1          -18,00     350      300      390✓   330¿
        S1          -18,50     420      352      463✓   403¿
    """,
        )
    )
    assert any("Kental" in gap.header for gap in result.gaps if gap.kind == "column")
    assert printed(result, "403").quantity is None
    assert result.verdict == "incomplete"


def test_a_separator_that_may_be_either_is_not_guessed():
    result = as_marked("""
        Prefab paal 450 x 450 mm, sondering S1

        Rc;net;d = 1.250¿ kN
    """)
    assert printed(result, "1.250").reason


def test_an_illegible_cell_is_not_filled_from_the_row_above():
    as_marked(
        report(
            HEAD,
            """
        Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                    [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
        S1          -18,00     350      300      390✓   60      330✓
        S1          -18,50     420      352      463✓   60      403✓
        S2          -18,00     315      284      359✓   \ufffd\ufffd      287¿
    """,
        )
    )


SHALLOW = """
    # Fundering op staal

    De stroken worden aangelegd op NAP +1,20 m, met een gronddekking van 0,30 m.

    Strookbreedte   Funderingsdruk   Draagkracht
    [m]             [kPa]            [kN/m]
    0,60            110              66
    0,80            125              100
"""


def test_a_shallow_foundation_is_named_as_not_checked():
    result = check(report("Er zijn twee sonderingen gemaakt, volgens NEN 9997-1.", SHALLOW))
    assert result.verdict == "incomplete"
    assert "shallow_foundation" in {gap.kind for gap in result.gaps}
    assert not result.coverage["verified"]


def test_a_shallow_foundation_beside_piles_is_named_too():
    assert "shallow_foundation" in {gap.kind for gap in as_marked(report(SOUND, "---", SHALLOW)).gaps}


def test_a_shallow_foundation_that_is_turned_down_is_no_gap():
    result = as_marked(report("Een fundering op staal is door de slappe lagen niet mogelijk.", SOUND))
    assert "shallow_foundation" not in {gap.kind for gap in result.gaps}


def test_forces_in_a_header_of_a_table_that_was_read_as_something_else():
    reading = read("""
        # Palen
                         eerste [kN]   tweede [kN]
        Paalafmeting     404           501
        Cohesie          14            17
        Laagdikte        2,0           3,0
    """)
    assert any(gap.blocking and gap.kind == "table" for gap in reading.gaps)


def test_a_result_among_other_print_in_its_cell_is_listed():
    result = check(unmarked(SOUND).replace("358", "495 zie blad 3"))
    assert (result.verdict, [gap.kind for gap in result.gaps if gap.blocking]) == ("incomplete", ["line"])


def test_a_column_that_ran_over_to_the_next_page_is_listed():
    rows = [line.rsplit(None, 1) for line in unmarked(ROWS).strip("\n").splitlines()]
    result = check(report(HEAD, "\n".join(row[0] for row in rows), "---", "\n".join(row[1] for row in rows[2:])))
    assert [gap.page for gap in result.gaps if gap.blocking] == [2]


def test_a_frame_around_one_number_merges_no_cells():
    typed = document(SOUND)
    x0, top, x1, bottom = next(w.box for line in typed.pages[0].lines for w in line.words if w.text == "358")
    frame = tuple(Box(*side) for side in ((x0, top, x1, top), (x0, bottom, x1, bottom), (x0, top, x0, bottom)))
    lines = tuple(
        replace(line, words=line.words[line.words[1].text in ("-18,50", "-19,00") :]) if line.words[1:] else line
        for line in typed.pages[0].lines
    )
    reading = extract(replace(typed, pages=(replace(typed.pages[0], lines=lines, rules=frame),)), load_vocabulary())
    assert [value.scope.cpt for value in reading.values if value.quantity == "Rc_net_d"] == ["S1"] * 3 + ["S2"] * 3
