"""What a report says in one place against what it says in another."""

import pytest

from tests.typed import as_marked, changed, check, errors, printed, report, texts
from tests.worked import FACTORS, HEAD, PILE, SOUND


def found(result, rule):
    return [finding for finding in result.findings if finding.rule == rule]


ELSEWHERE = {
    "a summary": """
        # Samenvatting

        Sondering   Paalpunt   Rc;net;d
                    [m NAP]    [kN]
        S1          -18,00     330✓
        S2          -18,00     287✓
        S1          -18,50     {}
    """,
    "the text": "Bij sondering S1 bedraagt de netto draagkracht op NAP -18,5 m {} kN.",
    "a worked example": """
        # Rekenvoorbeeld sondering S1, paalpuntniveau NAP -18,5 m

        Rc;d = 463✓ kN
        Fnk;d = 60 kN
        Rc;net;d = {} kN
    """,
}


@pytest.mark.parametrize("place", ELSEWHERE)
def test_a_repeated_capacity_is_held_to_its_row(place):
    as_marked(report(ELSEWHERE[place].format("403✓"), "---", SOUND))
    (error,) = errors(as_marked(report(ELSEWHERE[place].format("430✗"), "---", SOUND)))
    assert (error.effect.side, error.effect.kn) == ("unsafe", pytest.approx(27, abs=1))


def test_a_summary_that_copies_a_mistake_is_no_second_finding():
    detail = changed(SOUND, "60      403", "60      430✗")
    assert len(errors(as_marked(report(ELSEWHERE["a summary"].format("430↓"), "---", detail)))) == 1


def test_two_sound_calculations_of_one_case_are_left_open():
    result = as_marked(
        report(
            SOUND,
            """
        # Controleberekening

        Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                    [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
        S1          -18,00     350      270      372    60      312
        S1          -18,50     420      320      444    60      384
    """,
        )
    )
    assert result.verdict == "incomplete"
    assert any("which case it belongs to" in gap.reason.en for gap in result.gaps if gap.blocking)


def test_the_text_states_another_factor_than_the_appendix_uses():
    result = check(report("Voor de prefab betonpaal van 250 x 250 mm is αp = 0,63 aangehouden.", "---", SOUND))
    (finding,) = found(result, "agree-factor")
    assert (finding.severity, texts(result, finding.blamed)) == ("error", ["0,63", "0,7"])
    assert finding.effect.side == "unsafe"


def test_a_factor_stated_twice_alike_is_no_finding():
    result = as_marked(report("Voor de prefab betonpaal van 250 x 250 mm is αp = 0,70 aangehouden.", "---", SOUND))
    assert not found(result, "agree-factor")


TWO_SHEETS = """
    # Draagkracht op druk

    Paaltype           : stalen buispaal
    Diameter schacht   : 273 mm
    Diameter voet      : 290 mm
    Paalpuntniveau     : -20,75 m NAP
    qb;max             : 7,02 MPa
    Rb;cal             : 464 kN
    ---
    # Draagkracht op trek

    Paaltype           : stalen buispaal
    Diameter schacht   : {} mm
    Diameter voet      : {} mm
    Paalpuntniveau     : -20,75 m NAP
    Rt;d               : 77 kN
"""


def test_one_pile_with_two_feet():
    result = check(TWO_SHEETS.format(273, 283))
    (finding,) = found(result, "agree-pile")
    assert (finding.severity, texts(result, finding.blamed)) == ("error", ["290", "283"])


@pytest.mark.parametrize("sizes", [(273, 290), (219, 235)])
def test_the_same_foot_or_another_pile_is_no_finding(sizes):
    assert not found(as_marked(TWO_SHEETS.format(*sizes)), "agree-pile")


FRICTION = report(
    FACTORS,
    """
    Paalafmeting   Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;cal
    [mm]                       [m NAP]    [kN]     [kN]     [kN]
    250x250        S1          -18,00     350      300      650
    250x250        S1          -18,50     420      352      772
    250x250        S1          -19,00     490      411      901
    290x290        S1          -18,00     471      348      819
    290x290        S1          -18,50     565      408      973
    290x290        S1          -19,00     659      477      1136
    320x320        S1          -18,00     573      384      957
    320x320        S1          -18,50     688      451      1139
    320x320        S1          -19,00     803      526      1329
    350x350        S1          -18,00     686      420      1106
    350x350        S1          -18,50     823      493      1316
    350x350        S1          -19,00     960      575      1535
""",
)


def test_friction_grows_with_the_perimeter():
    assert not found(as_marked(FRICTION), "agree-friction")
    result = check(changed(FRICTION, "408      973", "480      1045"))
    (finding,) = found(result, "agree-friction")
    assert texts(result, finding.blamed) == ["480"]


def test_a_unit_that_its_quantity_cannot_have():
    result = as_marked(
        report(
            PILE,
            """
        Grondsoort   Bovenkant   Onderkant   γsat
                     [m NAP]     [m NAP]     [kN/m²]
        klei         0,00        -5,00       15,0
        veen         -5,00       -8,00       11,0
    """,
        )
    )
    (note,) = found(result, "agree-unit")
    assert (note.severity, texts(result, (*note.blamed, *note.related))) == ("note", ["15,0", "11,0"])
    assert printed(result, "15,0").amount == 15


def test_a_force_printed_as_a_stress():
    result = as_marked(
        report(
            HEAD,
            """
        ΔL       : 3,0 m
        qc;z;a   : 11,5 MPa
        qs;max   : 345✗ kPa
        Rs;cal   : 345✓ kN
    """,
        )
    )
    assert "Rs;cal" in errors(result)[0].cause.en


@pytest.mark.parametrize(
    ("first", "second", "notes"),
    [
        ("Projectnummer: 2024-117", "Projectnummer: 2024-171", 1),
        ("Projectnummer: 2024-117", "Projectnummer: 2024-117", 0),
        ("Palen volgens NEN 9997-1:2017", "Palen volgens NEN 9997-1:2011", 1),
        ("Palen volgens NEN 9997-1:2016", "Palen volgens NEN 9997-1+C2:2017", 0),
    ],
)
def test_references_that_differ(first, second, notes):
    result = check(report(first, "---", first, "---", second))
    assert [(note.severity, note.page) for note in found(result, "agree-reference")] == [("note", 3)] * notes
