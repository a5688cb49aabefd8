"""Each kind of mismatch between the files, and its sound twin."""

from functools import cache

import pytest

from paaltoets import application, pipeline
from paaltoets.meaning import load_vocabulary
from paaltoets.model import Correction, Trace
from paaltoets.proof import extract
from paaltoets.render import checklist, summary
from tests import typed

ADVICE = """
    # Funderingsadvies
    Locatie          Burgemeester Smitstraat 12-20, Veendorp
    Rapportnummer    GV-0412
    Versie           2
    Datum            12 februari 2026

    # Draagkracht op druk
    Tabel 1: geheide prefab betonpalen, 250 x 250 mm
    Sondering   Paalpuntniveau   Rc;d    Fnk;d   Rc;net;d
                [m NAP]          [kN]    [kN]    [kN]
    DKM1        -15,00           321     118     203
    DKM1        -16,00           374     118     256
    DKM2        -15,00           302     120     182
    DKM2        -16,00           427     120     307

    Tabel 2: geheide prefab betonpalen, 290 x 290 mm
    Sondering   Paalpuntniveau   Rc;d    Fnk;d   Rc;net;d
                [m NAP]          [kN]    [kN]    [kN]
    DKM1        -15,00           399     137     262
    DKM1        -16,00           471     137     334
    DKM2        -15,00           382     139     243
    DKM2        -16,00           539     139     400
    """
PLAN = """
    # Palenplan 1:100
    8 st. prefab betonpaal 250x250, ppn NAP -15,00 m, afhakhoogte NAP -1,60 m, lengte 13,80 m, Fd = 165 kN
    16 st. prefab betonpaal 290x290, ppn NAP -16,00 m, afhakhoogte NAP -1,60 m, lengte 14,80 m, Fd = 300 kN

    Peil = NAP +1,30 m.
    Paallengte inclusief 0,40 m steklengte.
    Heiwerk beginnen bij sondering DKM2.
    Funderingsadvies: rapport GV-0412, versie 2 d.d. 12 februari 2026.

    adres    Burg. Smitstr. 12 t/m 20 te Veendorp
    """
CALCULATION = """
    # Statische berekening
    Balk 450 x 600 mm, VEd = 390 kN. Kolom 300 x 300 mm, NEd = 900 kN.

    Gevels: prefab palen 250x250, paalpuntniveau NAP -15,00 m
    Fd = 165 kN < Rd = 180 kN

    Bouwmuren: prefab palen 290x290, paalpuntniveau NAP -16,00 m
    Fd = 300 kN < Rd = 334 kN
    """
WORDS = load_vocabulary(None)


@cache
def part(name, text):
    document = typed.document(text)
    reading = extract(document, WORDS)
    return application.Part(name, application.role_of(document, reading), name, document, reading)


def check(file="", *pairs, cpts=("DKM1", "DKM2"), corrections=()):
    texts = {"advice": ADVICE, "pile_plan": PLAN, "structural": CALCULATION}
    parts = [part(name, typed.changed(text, *pairs) if name == file else text) for name, text in texts.items()]
    parts += [
        application.Part(name, "cpt", name, traces=(Trace(name, "gef", name, (0.0, -1.0 - index), (1.0, 1.0)),))
        for index, name in enumerate(cpts)
    ]
    return pipeline.check_application(parts, vocabulary=WORDS, corrections=corrections)


def found(result):
    return [
        (finding.rule.removeprefix("plan-"), finding.document, *typed.texts(result, finding.blamed[:1]))
        for finding in result.findings
        if finding.rule.startswith("plan-") and finding.severity != "note"
    ]


def test_a_sound_application():
    result = check()
    assert [each.role for each in result.documents] == ["advice", "pile_plan", "structural", "cpt", "cpt"]
    assert found(result) == []
    assert [(p.size_mm, p.tip_level, p.load_kn, p.count, p.capacity_kn) for p in result.planned_piles] == [
        (250, -15, 165, 8, 182),
        (290, -16, 300, 16, 334),
    ]
    assert not [gap for gap in result.gaps if gap.document == "pile_plan"]


@pytest.mark.parametrize(
    ("file", "pairs", "rule", "number"),
    [
        ("pile_plan", ("-15,00", "-14,00", "13,80", "12,80"), "tip", "-14,00"),
        ("pile_plan", ("-16,00", "-17,00", "14,80", "15,80"), "tip", "-17,00"),
        ("pile_plan", ("-15,00", "-15,40", "13,80", "14,20"), "tip", "-15,40"),
        ("pile_plan", ("250x250", "220x220"), "size", "220"),
        ("pile_plan", ("290x290", "320x320"), "size", "320"),
        ("pile_plan", ("prefab betonpaal 250x250", "avegaarpaal Ø250"), "type", None),
        ("pile_plan", ("165 kN", "195 kN"), "load", "195"),
        ("pile_plan", ("165 kN", "210 kN (sondering 1)"), "load", "210"),
        ("pile_plan", ("300 kN", "300 kN, trek 60 kN"), "tension", "60"),
        ("pile_plan", ("Heiwerk", "Trekbelasting hoekpalen 45 kN.\n    Heiwerk"), "tension", "45"),
        ("pile_plan", ("NAP -15,00 m", "15,00 m - peil", "13,80", "12,50"), "datum", "15,00"),
        ("pile_plan", ("-15,00", "-16,30", "13,80", "15,10"), "datum", "-16,30"),
        ("pile_plan", ("13,80", "12,30"), "length", "12,30"),
        ("pile_plan", ("13,80", "15,30"), "length", "15,30"),
        ("structural", ("180 kN", "302 kN"), "capacity", "302"),
        ("structural", ("180 kN", "200 kN (DKM1)"), "capacity", "200"),
        ("structural", ("180 kN", "256 kN"), "capacity", "256"),
        ("structural", ("300 kN < Rd = 334 kN", "350 kN"), "load", "350"),
        ("structural", ("334 kN", "334 kN\n    Ft;d = 70 kN"), "tension", "70"),
        ("advice", ("Versie           2", "Versie           1"), "revision", None),
        ("advice", ("    Versie           2\n", "", "12 februari", "5 januari"), "revision", None),
        ("advice", ("Burgemeester Smitstraat", "Molenweg"), "address", None),
        ("advice", ("12-20", "112"), "address", None),
    ],
)
def test_one_mismatch_is_one_finding(file, pairs, rule, number):
    assert found(check(file, *pairs)) == [(rule, file, *filter(None, [number]))]


@pytest.mark.parametrize(
    ("file", "pairs"),
    [
        ("pile_plan", ("165 kN", "200 kN, sondering DKM1")),
        ("pile_plan", ("NAP -15,00 m", "16,30 m - peil")),
        ("pile_plan", ("13,80", "14,00")),
        ("pile_plan", ("Burg. Smitstr. 12 t/m 20", "BURG. SMITSTRAAT 14")),
        ("pile_plan", ("300 kN", "300 kN, trek 0 kN")),
        ("pile_plan", ("prefab betonpaal 250", "heipaal 250")),
        ("structural", ("165 kN < Rd = 180 kN", "165 kN, Rc;d = 302 kN, Fnk;d = 120 kN, Rc;net;d = 182 kN")),
        ("structural", ("Fd = 165 kN < Rd = 180 kN", "Fd incl. negatieve kleef = 285 kN < Rd = 302 kN")),
        ("structural", ("Fd = 300 kN < Rd", "Fd = 900 kN op 3 palen, Rd")),
    ],
)
def test_sound_variants(file, pairs):
    assert found(check(file, *pairs)) == []


def test_a_calculation_may_leave_the_pile_to_the_plan():
    table = "Positie    Fd [kN]    Draagvermogen [kN]\n    gevel      165        302\n    kolom      300        2150"
    old = "Gevels: prefab palen 250x250, paalpuntniveau NAP -15,00 m\n    Fd = 165 kN < Rd = 180 kN"
    assert found(check("structural", old, table)) == [("capacity", "structural", "302")]


def test_a_note_on_the_plan_may_name_the_cpts():
    note = "Voor alle palen geldt sondering DKM1.\n    Peil ="
    assert found(check("pile_plan", "165 kN", "200 kN", "Peil =", note)) == []


def test_a_drawing_with_piles_is_a_plan_and_one_that_refers_to_it_is_not():
    assert part("a", typed.changed(PLAN, "Palenplan", "Fundering")).role == "pile_plan"
    assert part("b", "# Begane grond 1:100\nPeil = NAP +1,30 m\npalen: zie palenplan").role == "other"


def test_the_gross_capacity_is_named_as_the_cause():
    (finding,) = (one for one in check("structural", "180 kN", "300 kN").findings if one.rule == "plan-capacity")
    assert "before the negative skin friction" in finding.cause.en
    assert (finding.severity, finding.effect.kn) == ("error", 300 - 182)


def test_checking_goes_on_after_a_mismatch():
    result = check("pile_plan", "250x250", "220x220", "165 kN", "240 kN", "13,80", "11,00")
    assert {rule for rule, *_ in found(result)} == {"size", "load", "length"}


def test_a_load_is_held_against_the_recomputed_capacity_where_that_is_lower():
    result = check("advice", "302     120     182", "272     120     182")
    assert ("load", "pile_plan", "165") in found(result)
    assert result.planned_piles[0].capacity_kn == 272 - 120


def test_a_missing_cpt_belongs_to_the_advice_and_none_at_all_is_a_gap():
    assert found(check(cpts=("DKM1",))) == [("cpt", "advice")]
    result = check(cpts=())
    assert found(result) == [] and any("DKM1, DKM2" in gap.reason.en for gap in result.gaps)


def test_a_correction_reaches_the_plan():
    wrong = check("pile_plan", "165 kN", "195 kN")
    (target,) = next(finding.blamed for finding in wrong.findings if finding.rule == "plan-load")
    assert found(check("pile_plan", "165 kN", "195 kN", corrections=[Correction("number", "A", target, 165)])) == []


def test_an_unknown_cpt_on_the_plan_is_a_gap():
    result = check("pile_plan", "165 kN", "165 kN, sondering 7")
    assert found(result) == []
    assert any(gap.blocking and "names a CPT" in gap.reason.en for gap in result.gaps)


def test_a_gap_on_the_plan_leaves_the_advice_checked_in_full():
    result = check("pile_plan", "165 kN", "165 kN, sondering 7")
    answers = {question.name.en: question.answer for question in checklist.questions(result)}
    assert (result.verdict, answers["Arithmetic"], answers["Pile plan"]) == ("incomplete", "passed", "partly")
    assert summary.advice_line(result).en == "Advised capacities: 8 of 8 recomputed"


def test_a_level_to_the_wrong_datum_is_given_with_its_unit():
    (finding,) = (one for one in check("pile_plan", "-15,00", "-16,30").findings if one.rule == "plan-datum")
    assert "puntniveau -16,30 m ten opzichte van NAP" in finding.message.nl


OLDER = typed.changed(ADVICE, "12 februari", "5 januari", "118     256", "118     356")
UNKNOWN = """
    # Bijlage 3: berekening van de draagkracht
    Nummer   Niveau    Eerste   Tweede   Derde
             [m NAP]   [kN]     [kN]     [kN]
    1        -15,00    321      718      203
    2        -16,00    374      519      956
    3        -17,00    402      320      182
    """


@pytest.mark.parametrize(
    ("name", "text", "verdict"),
    [
        ("earlier.pdf", OLDER, "consistent"),
        ("a.pdf/appendix.pdf", OLDER, "discrepancies"),
        ("appendix.pdf", OLDER.replace("DKM", "SON"), "discrepancies"),
        ("a.pdf/appendix.pdf", UNKNOWN, "incomplete"),
        ("a.pdf/terms.pdf", "# Algemene voorwaarden\nBetaling binnen 30 dagen.", "consistent"),
    ],
)
def test_an_appendix_is_not_passed_over_as_an_older_revision_or_as_another_kind_of_file(name, text, verdict):
    assert pipeline.check_application([part("a.pdf", ADVICE), part(name, text)], vocabulary=WORDS).verdict == verdict
