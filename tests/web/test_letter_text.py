from dataclasses import replace
from datetime import date

import pytest

from paaltoets.model import Box, Effect, Gap, Text, Working
from paaltoets.render import wording
from paaltoets.rules import RULES
from paaltoets.rules.run import load_rules
from paaltoets.store.dossiers_state import Conclusion, DesignLoad, Edit, Remark
from paaltoets.web import words
from paaltoets.web.letter import sentences
from paaltoets.web.letter.comments import comments
from paaltoets.web.letter.compose import compose
from tests.web.built import EVENT, finding, result, review, too_high, value

CHECKED = result(
    [
        *(value(name, 480, status="discrepant", page=page, tip=-page) for page, name in enumerate("abcd", 2)),
        value("e", 1, status="unchecked", page=8),
    ],
    [
        finding("dismissed", "a"),
        finding("one", "b", group="g", clause="7.6.2.3(e)", effect=Effect("unsafe", 72, 15)),
        finding("two", "c", group="g", clause="7.6.2.3(e)", message="Also wrong."),
        finding("open", "d"),
        finding("stretch", severity="note", bbox=Box(1, 1, 500, 20)),
    ],
    gaps=(Gap("page", Text("scan", "scan"), 9, blocking=True),),
)


def letter_of(made, lang="nl"):
    return compose(made, "B", lang).letter


def confirmed(values, findings):
    return review(result(values, findings), **{each.id: "confirmed" for each in findings})


def reviewed():
    made = review(CHECKED, dismissed="dismissed", one="confirmed", two="confirmed")
    made.revision.remarks[7] = Remark(7, EVENT, 1, "Palenplan ontbreekt.", "Lever het aan.", None, "")
    return made


def test_the_letter_holds_what_was_confirmed_with_page_clause_and_request():
    letter = letter_of(reviewed())
    repeated, own = letter.remarks
    assert repeated.place == "Blz. 3, 4; NEN 9997-1, 7.6.2.3(e)"
    assert "72 kN (17,6 %) te hoog" in " ".join(repeated.paragraphs) and "– Also wrong." in repeated.paragraphs
    assert repeated.request.startswith("Corrigeer")
    assert (own.paragraphs, own.request) == (("Palenplan ontbreekt.",), "Lever het aan.")
    assert "interne reden" not in repr(letter)


def test_a_point_is_built_from_the_numbers_and_not_from_the_message():
    wrong, error = too_high(cause=Text("De negatieve kleef is niet afgetrokken.", "-"))
    (point,) = letter_of(confirmed([wrong], [error])).remarks
    assert point.title == "Netto draagkracht te hoog: sondering S1, vierkant 250 mm"
    assert point.paragraphs == (
        "Op blz. 2 staat Rc;net;d = 177 kN (sondering S1, vierkant 250 mm, punt NAP -12,00 m); uit de overige getallen"
        " volgt 122 kN. Vermoedelijke oorzaak: de negatieve kleef is niet afgetrokken. De draagkracht is daardoor"
        " 55 kN (45,1 %) te hoog.",
    )


@pytest.mark.parametrize(
    ("rule", "formula", "low", "high", "said"),
    [
        ("calc-mismatch", "f", 110, 130, "volgt ongeveer 120 kN."),
        ("calc-mismatch", "f", -float("inf"), 130, "volgt ten hoogste 130 kN."),
        ("cpt-capacity", "Rc_net_d.cpt", 110, 130, "uit de sondering volgt ten hoogste 130 kN."),
        ("calc-mismatch", "Rc_net_d.repeat", 121.5, 122.5, "op blz. 7 staat daarvoor 122 kN."),
    ],
)
def test_there_is_one_right_value(rule, formula, low, high, said):
    wrong, error = too_high()
    error = replace(error, rule=rule, working=Working(formula, None, low, high, Text("", ""), ("b",)))
    assert sentences.statement(confirmed([wrong, value("b", 122, page=7)], [error]), error).nl.endswith(said)


def test_slips_without_effect_share_the_last_point():
    wrong, error = too_high()
    slips = [replace(error, id=name, blamed=(name,), effect=Effect("none")) for name in "bc"]
    values = [wrong, *(value(name, 900, "Rb_cal", "discrepant", page=page) for page, name in enumerate("bc", 3))]
    _, bundle = letter_of(confirmed(values, [*slips, error])).remarks
    assert bundle.title.startswith("Verschrijvingen")
    assert [line[:17] for line in bundle.paragraphs] == ["– Op blz. 3 staat", "– Op blz. 4 staat"]


@pytest.mark.parametrize("rule", sentences._SENTENCES)
def test_doubts_about_our_sources_stay_in_the_dossier(rule):
    load_rules()
    doubted = finding("f", "a", rule=rule, severity="warning", message="paaltoets kent deze eis uit één bron.")
    made = confirmed([value("a", 1, "alpha_p", "input")], [doubted])
    assert rule in RULES and not any("paaltoets" in repr(letter_of(made, lang)) for lang in ("nl", "en"))


def test_the_letter_says_how_many_capacities_were_recomputed():
    values = [value(f"v{n}", 400, status="verified" if n < 3 else "unchecked", page=2 + n // 3) for n in range(12)]
    scope = letter_of(review(result(values))).fields["scope"]
    assert "3 van de 12 geadviseerde draagkrachten nagerekend. Bij de overige (blz. 3–5)" in scope
    assert "niet met de sonderingen vergeleken" in scope
    assert "alle 3 geadviseerde" in letter_of(review(result(values[:3]))).fields["scope"]
    scope = letter_of(review(result(values[:3], gaps=CHECKED.gaps))).fields["scope"]
    assert "alle 3" not in scope and "Mogelijk geeft het advies er meer. Niet alle getallen op blz. 9" in scope


@pytest.mark.parametrize("outcome", ["approved", "conditional"])
def test_approval_against_a_failed_test_is_a_draft_until_it_has_a_reason(outcome):
    made = review(result([value("a", 400)]))
    made.revision.loads, made.revision.conclusion = (DesignLoad(410, "compression"),), Conclusion(EVENT, outcome, "")
    assert letter_of(made).fields["draft"] == "CONCEPT" and "akkoord" not in repr(letter_of(made))
    made.revision.conclusion = Conclusion(EVENT, outcome, "De balk herverdeelt.")
    letter = letter_of(made)
    assert "hoewel de belasting hoger is dan de draagkracht, om de volgende reden" in letter.fields["conclusion"]
    assert letter.fields["explanation"] == "De balk herverdeelt." and "explanation" in letter.essential


def test_a_reply_date_and_conditions():
    made = reviewed()
    made.revision.conclusion = Conclusion(EVENT, "conditional", "", date(2027, 1, 4), ("Eén.", "Twee."))
    letter = letter_of(made)
    assert "uiterlijk 4 januari 2027" in letter.fields["reply"] and letter.conditions == ("Eén.", "Twee.")


def test_an_edit_lapses_with_the_facts_that_it_reworded():
    made = review(result([value("a", 400)]))
    made.revision.loads = (DesignLoad(300, "compression"),)
    passage = compose(made, "B", "nl").passages["design_load"]
    made.revision.edits[passage.key] = Edit(passage.mark, "Ruim voldoende.")
    assert letter_of(made).fields["design_load"] == "Ruim voldoende." and "Ruim" not in repr(letter_of(made, "en"))
    made.revision.loads = (DesignLoad(500, "compression"),)
    again = compose(made, "B", "nl")
    assert "Ruim" not in repr(again.letter) and again.passages["design_load"].lapsed == "Ruim voldoende."


def test_the_state_follows_the_decisions():
    wrong, error = too_high()
    checked = result([wrong], [error])
    for ruling, verdict, status, progress in (
        ("confirmed", "discrepancies", "discrepant", "1 bevestigd"),
        ("dismissed", "consistent", "unchecked", "1 afgewezen"),
    ):
        made = review(checked, f=ruling)
        assert (made.judged.verdict, made.judged.values[0].status) == (verdict, status)
        assert (words.state(made.dossier).nl, words.progress(made.revision).nl) == ("wacht op conclusie", progress)
    assert words.state(review(checked).dossier).nl == "in beoordeling"


def test_the_letter_is_a_draft_unless_a_conclusion_stands():
    made = reviewed()
    assert letter_of(made).fields["draft"] == "CONCEPT"
    made.revision.conclusion = Conclusion(EVENT, "approved", "")
    assert letter_of(made).fields["draft"] == "CONCEPT", "a confirmed error on the unsafe side asks for a reason"
    made.revision.conclusion = Conclusion(EVENT, "approved", "Dat niveau wordt niet toegepast.")
    fields = letter_of(made).fields
    assert (fields["draft"], fields["outcome"], fields["reviewer"]) == ("", "akkoord", "Toetser A")
    made.revision.changed_since_conclusion = True
    assert "akkoord" not in repr(letter_of(made).fields)


def test_comments_carry_the_letters_numbers_and_leave_out_what_was_dismissed():
    made = comments(reviewed(), "en")
    assert [(comment.page, comment.subject) for comment in made] == [
        (3, "Remark 1: Sum"),
        (4, "Remark 1: Sum"),
        (1, "Remark 2"),
        (5, "Not yet judged: Sum"),
        (2, "Not yet judged: Sum"),
    ]
    assert not made[-1].highlight, "a stretch of the page may hold redacted text, which a viewer would quote"
    assert "interne reden" not in repr(made)


def test_numbers_that_follow_from_an_error_are_marked_with_it():
    values = [value("a", 900, "Rc_d", "discrepant"), value("b", 800, status="discrepant", page=3), value("c", 100)]
    made = review(result(values, [finding("f", "a", related=("b", "c"))]), f="confirmed")
    _, follower = comments(made, "en")
    assert (follower.page, follower.text) == (3, "Remark 1: this number depends on the marked number on page 2.")


def test_pages_and_capitals():
    assert words.pages([7, 2, None, 5, 6, 2, 0]) == Text("blz. 2, 5–7", "pages 2, 5–7")
    assert [wording.sentence(text) for text in ("fout", "αp", "qc;I", "sb")] == ["Fout", "αp", "qc;I", "sb"]
