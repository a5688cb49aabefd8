from paaltoets.model import Box, Effect, Gap, Text
from paaltoets.store.dossiers_state import Conclusion, Remark
from paaltoets.web import correspondence, words
from tests.web.built import EVENT, finding, result, review, value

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


def reviewed():
    made = review(CHECKED, dismissed="dismissed", one="confirmed", two="confirmed")
    made.revision.remarks[7] = Remark(7, EVENT, 1, "Palenplan ontbreekt.", "Lever het aan.", None, "")
    return made


def test_the_letter_holds_what_was_confirmed_with_page_clause_and_request():
    letter = correspondence.letter(reviewed(), "B", "nl")
    repeated, own = letter.remarks
    assert repeated.place == "Blz. 3, 4; NEN 9997-1, 7.6.2.3(e)"
    assert "72 kN (17,6 %) te hoog" in " ".join(repeated.paragraphs) and "Also wrong." in repeated.paragraphs
    assert repeated.request.startswith("Corrigeer")
    assert (own.paragraphs, own.request) == (("Palenplan ontbreekt.",), "Lever het aan.")
    assert "interne reden" not in repr(letter)


def test_the_letter_says_what_was_not_checked():
    scope = correspondence.letter(reviewed(), "B", "en").fields["scope"]
    assert "1 number (page 8)" in scope and "not in full: page 9" in scope and "not compared with the CPTs" in scope


def test_the_letter_is_a_draft_unless_a_conclusion_stands():
    made = reviewed()
    assert correspondence.letter(made, "B", "nl").fields["draft"] == "CONCEPT"
    made.revision.conclusion = Conclusion(EVENT, "approved", "")
    fields = correspondence.letter(made, "B", "nl").fields
    assert (fields["draft"], fields["outcome"], fields["reviewer"]) == ("", "akkoord", "Toetser A")
    made.revision.changed_since_conclusion = True
    assert "akkoord" not in repr(correspondence.letter(made, "B", "nl").fields)


def test_comments_carry_the_letters_numbers_and_leave_out_what_was_dismissed():
    comments = correspondence.comments(reviewed(), "en")
    assert [(comment.page, comment.subject) for comment in comments] == [
        (3, "Remark 1: Sum"),
        (4, "Remark 1: Sum"),
        (1, "Remark 2"),
        (5, "Not yet judged: Sum"),
        (2, "Not yet judged: Sum"),
    ]
    assert not comments[-1].highlight, "a stretch of the page may hold redacted text, which a viewer would quote"
    assert "interne reden" not in repr(comments)


def test_numbers_that_follow_from_an_error_are_marked_with_it():
    values = [value("a", 900, "Rc_d", "discrepant"), value("b", 800, status="discrepant", page=3), value("c", 100)]
    made = review(result(values, [finding("f", "a", related=("b", "c"))]), f="confirmed")
    _, follower = correspondence.comments(made, "en")
    assert (follower.page, follower.text) == (3, "Remark 1: this number depends on the marked number on page 2.")


def test_pages_and_capitals():
    assert words.pages([7, 2, None, 5, 6, 2, 0]) == Text("blz. 2, 5–7", "pages 2, 5–7")
    assert [words.capitalised(text) for text in ("fout", "αp", "qc;I", "sb")] == ["Fout", "αp", "qc;I", "sb"]
