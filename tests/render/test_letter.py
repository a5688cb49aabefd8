import io

import docx
import pytest
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement

from paaltoets.model import InputError
from paaltoets.render.letter import FIELDS, Letter, LetterRemark, write_letter
from paaltoets.render.letter_template import standard_template

REMARKS = tuple(LetterRemark(f"Punt {n}", f"Blz. {n}; 7.6.2.3", ("Uitleg.",), "Pas aan.") for n in (1, 2))


def written(template, **fields):
    return docx.Document(io.BytesIO(write_letter(Letter(fields, REMARKS, "Verzoek"), template)))


def template(*paragraphs, edit=lambda document: None):
    document = docx.Document()
    for runs in paragraphs:
        paragraph = document.add_paragraph()
        for run in runs.split("|"):
            paragraph.add_run(run)
    edit(document)
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


@pytest.mark.parametrize("lang", ["nl", "en"])
def test_the_standard_template_uses_every_field(lang):
    letter = written(standard_template(lang), **{name: f"<{name}>" for name in FIELDS})
    text = "\n".join(paragraph.text for paragraph in letter.paragraphs)
    assert all(f"<{name}>" in text for name in FIELDS) and "{{" not in text
    assert "<case_number>" in letter.sections[0].footer.paragraphs[0].text


def test_remarks_are_one_numbered_list_in_the_place_of_the_field():
    paragraphs = written(template("voor", "{{opmerkingen}}", "na")).paragraphs
    one = ["Punt {}", "Blz. {}; 7.6.2.3", "Uitleg.", "Verzoek: Pas aan."]
    assert [p.text for p in paragraphs] == ["voor", *(line.format(n) for n in (1, 2) for line in one), "na"]
    numbered = [(p.text, p._p.xpath(".//w:numId/@w:val")) for p in paragraphs if p._p.xpath(".//w:numPr")]
    assert [text for text, _ in numbered] == ["Punt 1", "Punt 2"] and numbered[0][1] == numbered[1][1]


def test_fields_that_word_cut_into_runs_are_filled_in_tables_and_headers_too():
    def edit(document):
        document.add_table(1, 1).cell(0, 0).text = "{{ Adres }}"
        document.sections[0].header.paragraphs[0].text = "{{case_number}}"

    own = template("Zaak {|{zaak|nummer}|} te {{adres}}.", "{{remarks}}", edit=edit)
    letter = written(own, case_number="Z-1", address="Dijk 1\nDorp")
    assert letter.paragraphs[0].text == "Zaak Z-1 te Dijk 1\nDorp."
    assert letter.tables[0].cell(0, 0).text == "Dijk 1\nDorp"
    assert letter.sections[0].header.paragraphs[0].text == "Z-1"


def test_a_cell_keeps_a_paragraph_when_its_field_is_empty():
    def edit(document):
        cell = document.add_table(1, 1).cell(0, 0)
        cell.text = "{{aanvrager}}"
        cell._tc.append(OxmlElement("w:bookmarkEnd"))

    assert [p.text for p in written(template("{{opmerkingen}}", edit=edit)).tables[0].cell(0, 0).paragraphs] == [""]


def test_what_must_be_said_finds_a_place_in_a_template_without_its_field():
    fields = {"conditions": "Mits:", "reply": "Voor 1 mei.", "scope": "Alles."}
    letter = Letter(fields, REMARKS[:1], "Verzoek", ("Punt op NAP -12,00 m.",), ("conditions", "reply"))
    paragraphs = docx.Document(io.BytesIO(write_letter(letter, template("{{opmerkingen}}", "na")))).paragraphs
    assert [p.text for p in paragraphs[3:]] == [
        "Verzoek: Pas aan.",
        "Mits:",
        "Punt op NAP −12,00 m.",
        "Voor 1 mei.",
        "na",
    ]


def test_what_a_user_typed_stays_text():
    typed = '</w:t><w:br/> & {{toetser}} \\1 "x"'
    letter = written(template("{{adres}}", "{{opmerkingen}}"), address=typed + "\x00\x0b\ud800", reviewer="A")
    assert letter.paragraphs[0].text == typed


def test_a_template_that_never_held_a_list_gets_its_numbering():
    def edit(document):
        links = document.part.rels
        del links[next(key for key, link in links.items() if link.reltype == RELATIONSHIP_TYPE.NUMBERING)]

    assert len(written(template("{{opmerkingen}}", edit=edit)).part.numbering_part.element.num_lst) == 1


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"not a zip", "not a Word document"),
        (template("{{adres}}"), "lacks the field"),
        (template("{{opmerkingen}}", "{{zaaknr}}"), "unknown field ‘zaaknr’"),
    ],
    ids=["no docx", "no remarks", "unknown field"],
)
def test_a_template_that_would_leave_a_hole_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        written(content)
