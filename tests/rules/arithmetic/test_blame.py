"""What is said of a wrong number: where it entered, what it does, and how it came about."""

import pytest

from paaltoets import rules
from tests.typed import as_marked, changed, check, errors, printed, read, report, texts
from tests.worked import HEAD, PILE, ROWS, SOUND

ONE_ROW = report(
    HEAD,
    """
    Sondering : S1
    Paalpuntniveau : -18,00 m NAP
    Rb;cal = {} kN
    Rs;cal = {} kN
    Rc;cal = {} kN
""",
)


@pytest.mark.parametrize(
    "numbers",
    [("316", "76", "391✓"), ("316", "76", "393✓"), ("316", "76", "391,0✓"), ("316,0", "76,0", "392✓")],
)
def test_numbers_agree_while_their_intervals_meet(numbers):
    as_marked(ONE_ROW.format(*numbers))


@pytest.mark.parametrize(
    "numbers", [("316", "76", "390✗"), ("316", "76", "394✗"), ("316,0", "76,0", "391✗"), ("3160", "760", "3923✗")]
)
def test_no_percentage_excuses_intervals_that_are_apart(numbers):
    as_marked(ONE_ROW.format(*numbers))


def test_norm_factors_are_exact():
    # A γt of 1.15 to 1.25 would allow 374 to 407 kN.
    as_marked(changed(SOUND, ": 1,20", ": 1,2", "390    60      330", "395✗   60      335↓"))


def test_the_working_gives_the_interval_and_the_numbers():
    working = printed(as_marked(ONE_ROW.format("316", "76", "391✓")), "391").working
    assert (working.low, working.high) == pytest.approx((391, 393))
    assert "316 + 76" in working.line.nl
    assert working.clause.startswith("7.6.2.3")


SLIPS = {
    "qb;max": ("6,72     420    ", "7,62✗    420✓   "),
    "Rb;cal": ("420      352      772 ", "480✗     352      772✓"),
    "Rc;cal": ("772      463 ", "727✗     463✓"),
    "Rc;d": ("463    60      403", "493✗   60      403✓"),
    "Fnk;d": ("463    60      403", "463✓   80✗     403"),
    "Rc;net;d": ("463    60      403", "463✓   60      430✗"),
}


@pytest.mark.parametrize("name", SLIPS)
def test_one_slip_is_one_finding_that_blames_one_number(name):
    (error,) = errors(as_marked(changed(SOUND, *SLIPS[name])))
    assert len(error.blamed) == 1


def test_two_slips_are_two_findings():
    assert len(errors(as_marked(changed(SOUND, "60      403", "60      430✗", "599      359", "659✗     359")))) == 2


def test_a_carried_mistake_is_blamed_where_it_enters():
    # (480 + 352) / 1.668 = 499, and 499 - 60 = 439 where 403 is right.
    result = as_marked(
        changed(
            SOUND, "420      352      772      463    60      403", "480✗     352      832↓     499↓   60      439↓"
        )
    )
    (error,) = errors(result)
    assert texts(result, error.blamed) == ["480"]
    assert error.effect.side == "unsafe"
    assert (error.effect.kn, error.effect.percent) == pytest.approx((36, 8.2), abs=0.6)
    assert texts(result, [error.effect.capacity]) == ["439"]
    assert result.verdict == "discrepancies"


@pytest.mark.parametrize(
    ("old", "new", "side", "kn"),
    [("60      403", "60      430✗", "unsafe", 27), ("60      403", "60      340✗", "safe", -63)],
)
def test_the_effect_of_a_wrong_capacity(old, new, side, kn):
    (error,) = errors(as_marked(changed(SOUND, old, new)))
    assert (error.effect.side, error.effect.kn) == (side, pytest.approx(kn, abs=1))


def test_a_slip_that_is_not_carried_has_no_effect():
    (error,) = errors(as_marked(changed(SOUND, *SLIPS["Rc;cal"])))
    assert error.effect.side == "none"


def test_unsafe_findings_come_first():
    result = as_marked(changed(SOUND, "60      330", "60      230✗", "72      435", "72      453✗"))
    assert [error.effect.side for error in errors(result)] == ["unsafe", "safe"]


CAUSES = {
    "swapped": ("60      403", "60      430✗"),
    "decimal mark": ("6,72 ", "67,2✗"),
    "not subtracted": ("60      403", "60      463✗"),
    "added": ("60      403", "60      523✗"),
    "ξ was left out": ("463    60      403", "643✗   60      583↓"),  # 772 / 1.2
    "γ was left out": ("463    60      403", "555✗   60      495↓"),  # 772 / 1.39
    "row above or below": ("60      403", "60      330✗"),
}


@pytest.mark.parametrize("cause", CAUSES)
def test_a_known_slip_is_named(cause):
    (error,) = errors(as_marked(changed(SOUND, *CAUSES[cause])))
    assert cause in error.cause.en


def test_no_cause_is_invented():
    (error,) = errors(as_marked(changed(SOUND, "60      403", "60      417✗")))
    assert error.cause is None


def test_the_cap_ignored():
    (error,) = errors(
        as_marked(
            report(
                HEAD,
                """
        Sondering   Paalpunt   qc;I    qc;II   qc;III   qb;max   Rb;cal
                    [m NAP]    [MPa]   [MPa]   [MPa]    [MPa]    [kN]
        S1          -21,00     24,0    20,0    14,0     12,60✓   788✓
        S1          -22,00     30,0    28,0    19,0     16,80✗   1050↓
    """,
            )
        )
    )
    assert "15 MPa" in error.cause.en


def test_the_size_of_the_shaft_used_for_the_base():
    # π/4 * 0.38² * 5600 = 635 kN, where the foot gives 891.
    (error,) = errors(
        as_marked("""
        Paaltype : vibropaal
        Diameter schacht : 380 mm
        Diameter voet : 450 mm
        qb;max = 5,6 MPa
        Rb;cal = 635✗ kN
    """)
    )
    assert "size of the shaft" in error.cause.en


def test_a_whole_column_with_a_known_slip_is_one_cause():
    pairs = [("60      330", "60      390"), ("60      403", "60      463"), ("60      480", "60      540")]
    pairs += [("72      287", "72      359"), ("72      358", "72      430"), ("72      435", "72      507")]
    result = check(changed(SOUND, *(text for pair in pairs for text in pair)))
    assert {value.status for value in result.values if value.quantity == "Rc_net_d"} == {"discrepant"}
    assert len({error.group for error in errors(result)}) == 1
    assert {error.effect.side for error in errors(result)} == {"unsafe"}


def test_another_alpha_p_than_stated():
    result = check(changed(SOUND, ": 0,7", ": 0,56"))
    assert errors(result)
    assert all("αp = 0.7" in error.cause.en for error in errors(result))
    assert not [value for value in result.values if value.quantity == "qb_max" and value.status == "verified"]


def test_a_whole_column_that_nothing_explains_is_not_the_authors_error():
    result = as_marked(
        report(
            HEAD,
            """
        Sondering   Paalpunt   Rc;d   Fnk;d   Rc;net;d
                    [m NAP]    [kN]   [kN]    [kN]
        S1          -18,00     390    60      349¿
        S1          -18,50     463    60      429¿
        S1          -19,00     540    60      511¿
        S2          -18,00     359    72      303¿
        S2          -18,50     430    72      380¿
    """,
        )
    )
    assert [f.severity for f in result.findings if f.rule == "calc-not-reproduced"] == ["warning"]
    assert result.verdict == "incomplete"


def test_a_factor_that_is_not_printed_is_inferred_and_said_to_be():
    result = as_marked(report(PILE, ROWS))
    assert "1.39" in printed(result, "463").working.latitude.en
    assert any("αp" in assumption.en for assumption in result.assumptions)


def test_an_inferred_factor_still_finds_a_slip():
    as_marked(changed(report(PILE, ROWS), "463    60      403", "493✗   60      433↓"))


def test_one_row_is_too_little_to_infer_an_unusual_factor():
    as_marked(report(PILE, "Rc;cal = 650 kN\nRc;d = 430¿ kN"))  # ξ = 1.26 would give it


def test_a_stated_rounding_rule_excuses_only_its_own_side():
    rounded = ("60      330", "60      325✓", "60      403", "60      400✓", "72      287", "72      285✓")
    text = report("De netto draagkracht is naar beneden afgerond op 5 kN.", SOUND)
    as_marked(changed(text, *rounded, "72      358", "72      360✗"))


def test_a_confirmed_reading_of_a_scan_is_blamed():
    result = as_marked(changed(SOUND, "60      403", "60      408✗"), scanned=True)
    assert all(value.ocr for value in result.values)


@pytest.mark.parametrize(("old", "new", "doubted"), [("60      403", "60      408", "408"), ("352 ", "852 ", "852")])
def test_a_doubtful_reading_is_a_warning_to_look(old, new, doubted):
    result = as_marked(changed(SOUND, old, new), scanned=True, doubtful={doubted})
    (warning,) = (finding for finding in result.findings if finding.rule == "calc-mismatch")
    assert warning.severity == "warning"
    assert doubted in texts(result, warning.blamed)
    assert "crop" in warning.message.en
    assert (printed(result, doubted).value, printed(result, doubted).status) == (int(doubted), "unchecked")


def test_the_same_report_gives_the_same_result():
    text = changed(SOUND, *SLIPS["Rc;d"])
    assert check(text) == check(text)


def test_every_number_is_accounted_for():
    result = check(SOUND)
    assert sum(value.table == result.tables[-1].id for value in result.values) == 6 * 11
    assert all(value.reason for value in result.values if value.status == "unchecked")
    assert all(value.working for value in result.values if value.status == "verified")


def test_a_rule_that_raises_is_shown_and_the_others_go_on(monkeypatch):
    def broken(rule, ctx):
        raise KeyError("qc")

    monkeypatch.delenv("PAALTOETS_DEBUG", raising=False)
    monkeypatch.setitem(rules.RULES, "agree-unit", (rules.RULES["agree-unit"][0], broken))
    result = rules.check(read(SOUND))
    (failure,) = (finding for finding in result.findings if finding.rule == "agree-unit")
    assert failure.severity == "warning"
    assert "KeyError" in failure.message.en
    assert printed(result, "403").status == "verified"
    assert result.verdict == "incomplete"


def test_a_miss_is_held_to_the_shape_that_the_other_numbers_fit():
    # 4 * 0.32 * 3.3 * 0.010 * 10060 = 424.9; a round pile would give 333.7.
    as_marked("""
        Paalafmeting : 320 mm
        αs = 0,010

        # Sondering S1, paalpuntniveau NAP -16,00 m
        ΔL = 2,30 m; qc;z;a = 9,32 MPa
        Rs;cal = 274,5✓ kN

        # Sondering S1, paalpuntniveau NAP -17,00 m
        ΔL = 3,30 m; qc;z;a = 10,06 MPa; Rb;cal = 799,4 kN
        Rs;cal = 244,9✗ kN
        Rc;cal = 1224,3✓ kN
    """)


def test_of_four_suspects_the_one_that_stands_out_of_its_column_comes_first():
    # The fourth row needs qc;III = 13.6: 0.7 * ((17.8 + 13.9) / 2 + 13.6) / 2 = 10.31 MPa.
    rows = """
        Sondering   Paalpunt   qc;I    qc;II   qc;III   qb;max
                    [m NAP]    [MPa]   [MPa]   [MPa]    [MPa]
        S1          -12,0      16,0    13,6    10,1     8,70
        S1          -13,0      13,7    13,7    12,7     9,25
        S2          -12,0      14,6    14,4    11,1     8,98
        S2          -13,0      17,8    13,9    3,6      10,32
        S3          -12,0      18,0    18,0    11,3     10,23
        S3          -13,0      18,0    14,9    14,2     10,74
    """
    result = check(report(HEAD, rows))
    [finding] = errors(result)
    assert texts(result, finding.blamed)[0] == "3,6"
