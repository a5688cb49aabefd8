"""The letter to the applicant: a Word template whose `{{fields}}` are filled in."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import docx
from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.parts.numbering import NumberingPart
from docx.shared import Pt, Twips
from docx.text.paragraph import Paragraph

from paaltoets.model import InputError, Text

# By their English names; a template may use either.
FIELDS = {
    field.en: field
    for field in (
        Text("zaaknummer", "case_number"),
        Text("adres", "address"),
        Text("aanvrager", "applicant"),
        Text("datum", "date"),
        Text("toetser", "reviewer"),
        Text("rapport", "report"),
        Text("concept", "draft"),
        Text("inleiding", "introduction"),
        Text("oordeel", "outcome"),
        Text("conclusie", "conclusion"),
        Text("toelichting", "explanation"),
        Text("voorwaarden", "conditions"),
        Text("termijn", "reply"),
        Text("opmerkingen", "remarks"),
        Text("verwerkt", "resolved"),
        Text("belasting", "design_load"),
        Text("reikwijdte", "scope"),
        Text("slot", "closing"),
        Text("onderwerp", "subject"),
        Text("kop_conclusie", "conclusion_heading"),
        Text("kop_opmerkingen", "remarks_heading"),
        Text("kop_reikwijdte", "scope_heading"),
        Text("groet", "farewell"),
    )
}
_NAMES = {name: key for key, field in FIELDS.items() for name in (field.nl, field.en)}
_FIELD = re.compile(r"\{\{\s*([^{}]*?)\s*\}\}")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_INDENT = 425  # twips
BULLET = "– "
_LARGEST_TEMPLATE = 100 * 2**20  # unpacked


@dataclass(frozen=True, slots=True)
class LetterRemark:
    title: str
    place: str  # page and clause
    paragraphs: tuple[str, ...]
    request: str  # what is asked


@dataclass(frozen=True, slots=True)
class Letter:
    fields: Mapping[str, str]  # `remarks` and `conditions` are the sentences that lead up to their lists
    remarks: tuple[LetterRemark, ...]
    request_label: str
    conditions: tuple[str, ...] = ()
    essential: tuple[str, ...] = ()  # the fields that follow the remarks when the template has no place for them


def write_letter(letter: Letter, template: bytes) -> bytes:
    document = open_template(template)
    _make_room(document, letter.essential)
    for paragraph in list(_paragraphs(document)):
        text = _text(paragraph)
        names = _fields_in(text)
        if not names:
            continue
        if "remarks" in names:
            _add_remarks(document, paragraph, letter)
        if "conditions" in names:
            _add_conditions(document, paragraph, letter.conditions)
        if _FIELD.sub("", text).strip() or any(letter.fields.get(name) for name in names):
            _fill(paragraph, letter.fields)
        else:
            _drop(paragraph, letter.fields)
    properties = document.core_properties
    properties.author = properties.last_modified_by = clean(letter.fields.get("reviewer", ""))[:255]
    properties.title = clean(letter.fields.get("case_number", ""))[:255]
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def open_template(template: bytes) -> Document:
    """Refuses a template that would give a letter with a hole in it."""
    try:
        with zipfile.ZipFile(io.BytesIO(template)) as archive:
            if sum(member.file_size for member in archive.infolist()) > _LARGEST_TEMPLATE:
                raise InputError(Text("Het briefsjabloon is te groot.", "The letter template is too large."))
        document = docx.Document(io.BytesIO(template))
    except (zipfile.BadZipFile, KeyError, ValueError, SyntaxError) as error:
        raise InputError(
            Text(
                "Het briefsjabloon is geen Word-document. Sla het in Word op als .docx.",
                "The letter template is not a Word document. Save it in Word as .docx.",
            )
        ) from error
    if "remarks" not in _places(document):
        raise InputError(
            Text(
                "In het briefsjabloon ontbreekt het veld {{opmerkingen}}.",
                "The letter template lacks the field {{remarks}}.",
            )
        )
    return document


@lru_cache(2)
def fields_of(template: bytes) -> frozenset[str]:
    return frozenset(_places(open_template(template)))


def _places(document: Document) -> dict[str, Paragraph]:
    return {name: paragraph for paragraph in _paragraphs(document) for name in _fields_in(_text(paragraph))}


def _make_room(document: Document, names: Sequence[str]) -> None:
    places = _places(document)
    for name in reversed(names):
        if name not in places:
            _insert(places["remarks"], places["remarks"], [(f"{{{{{name}}}}}", "")])


def _fields_in(text: str) -> list[str]:
    names = _FIELD.findall(text)
    for name in names:
        if name.lower() not in _NAMES:
            known = Text(", ".join(field.nl for field in FIELDS.values()), ", ".join(FIELDS))
            raise InputError(
                Text(
                    "Het briefsjabloon noemt het onbekende veld ‘{name}’. Kies uit: {known}.",
                    "The letter template names the unknown field ‘{name}’. Choose from: {known}.",
                ).format(name=name, known=known)
            )
    return [_NAMES[name.lower()] for name in names]


def _paragraphs(document: Document) -> Iterator[Paragraph]:
    """Those in tables, text boxes, headers and footers too."""
    margins = (RELATIONSHIP_TYPE.HEADER, RELATIONSHIP_TYPE.FOOTER)
    parts: list[Any] = [document.part]
    parts += [link.target_part for link in document.part.rels.values() if link.reltype in margins]
    for part in parts:
        for element in part.element.iter(qn("w:p")):
            yield Paragraph(element, part)


def _text_nodes(paragraph: Paragraph) -> list[Any]:
    own = paragraph._p
    return [node for node in own.iter(qn("w:t")) if next(node.iterancestors(qn("w:p"))) is own]


def _text(paragraph: Paragraph) -> str:
    return "".join(node.text or "" for node in _text_nodes(paragraph))


def clean(text: str) -> str:
    """Without the characters that an Office file cannot hold."""
    return _NOT_IN_XML.sub("", text.replace("\r\n", "\n"))


def _typeset(text: str) -> str:
    """Word ends a line after a hyphen, which would leave a level below NAP without its sign."""
    return re.sub(r"(?<=NAP )-(?=\d)", "−", clean(text)).replace("Ø ", "Ø\u00a0")


def _fill(paragraph: Paragraph, fields: Mapping[str, str]) -> None:
    """Word cuts a field into runs wherever it was edited; its value takes the looks of the first."""
    nodes = _text_nodes(paragraph)
    owners = [index for index, node in enumerate(nodes) for _ in node.text or ""]
    text = _text(paragraph)
    pieces = list(text)
    for match in _FIELD.finditer(text):
        value = _typeset(fields.get(_NAMES[match[1].lower()], ""))
        pieces[match.start() : match.end()] = [value, *[""] * (len(match[0]) - 1)]
    for index, node in enumerate(nodes):
        first, *rest = "".join(piece for piece, owner in zip(pieces, owners, strict=True) if owner == index).split("\n")
        node.text = first
        node.set(qn("xml:space"), "preserve")
        for line in reversed(rest):
            following = deepcopy(node)
            following.text = line
            node.addnext(following)
            node.addnext(node.makeelement(qn("w:br")))


def _drop(paragraph: Paragraph, fields: Mapping[str, str]) -> None:
    """Leave no blank line for an empty field, unless the paragraph holds up a cell, a picture or a section."""
    element = paragraph._p
    is_last = not element.xpath("following-sibling::w:p")  # Word wants a cell or a text box to end in a paragraph
    if is_last or element.xpath(".//w:sectPr|.//w:drawing|.//w:pict"):
        _fill(paragraph, fields)
    else:
        element.getparent().remove(element)


def _insert(after: Paragraph, model: Paragraph, runs: Sequence[tuple[str, str]]) -> Paragraph:
    """A paragraph in the style and font of `model`. A run is its text and its emphasis."""
    paragraph = Paragraph(parse_xml(f"<w:p {nsdecls('w')}/>"), model._parent)
    after._p.addnext(paragraph._p)
    paragraph._p.style = model._p.style
    fonts = model._p.xpath(".//w:r[w:t]/w:rPr")
    for text, emphasis in runs:
        run = paragraph.add_run(_typeset(text))
        if fonts:
            run._r.insert(0, deepcopy(fonts[0]))
        run.bold, run.italic = emphasis == "bold", emphasis == "italic"
    return paragraph


def _indent(paragraph: Paragraph, numbering: int | None = None, *, after: int = 3, keep: bool = False) -> Paragraph:
    layout = paragraph.paragraph_format
    layout.left_indent, layout.space_before, layout.space_after = Twips(_INDENT), Pt(0), Pt(after)
    layout.keep_with_next = keep
    if numbering is not None:
        layout.first_line_indent = Twips(-_INDENT)
        # Word's own numbering, so that the list stays right when the letter is edited.
        number = paragraph._p.get_or_add_pPr().get_or_add_numPr()
        number.get_or_add_ilvl().val, number.get_or_add_numId().val = 0, numbering
    return paragraph


def _add_remarks(document: Document, model: Paragraph, letter: Letter) -> None:
    if not letter.remarks:
        return
    numbering, last = _new_numbering(document, "decimal"), model
    model.paragraph_format.keep_with_next = True
    for remark in letter.remarks:
        last = _indent(_insert(last, model, [(remark.title, "bold")]), numbering, after=2, keep=True)
        if remark.place:
            last = _indent(_insert(last, model, [(remark.place, "italic")]), keep=True)
        for text in remark.paragraphs:
            last = _indent(_insert(last, model, [(text.replace(BULLET, "–\t", text.startswith(BULLET)), "")]))
            layout = last.paragraph_format
            layout.keep_with_next = bool(remark.request) and text is remark.paragraphs[-1]
            if text.startswith(BULLET):
                layout.left_indent, layout.first_line_indent = Twips(_INDENT + 240), Twips(-240)
        if remark.request:
            last = _indent(_insert(last, model, [(f"{letter.request_label}: ", "bold"), (remark.request, "")]))
        last.paragraph_format.space_after = Pt(10)


def _add_conditions(document: Document, model: Paragraph, conditions: Sequence[str]) -> None:
    if not conditions:
        return
    numbering, last = _new_numbering(document, "lowerLetter"), model
    model.paragraph_format.keep_with_next = True
    for condition in conditions:
        last = _indent(_insert(last, model, [(condition, "")]), numbering)
    last.paragraph_format.space_after = Pt(10)


def _new_numbering(document: Document, style: str) -> int:
    try:
        part: Any = document.part.part_related_by(RELATIONSHIP_TYPE.NUMBERING)
    except KeyError:  # a document that never held a list; python-docx cannot add the part itself
        empty = parse_xml(f"<w:numbering {nsdecls('w')}/>")
        part = NumberingPart(PackURI("/word/numbering.xml"), CONTENT_TYPE.WML_NUMBERING, empty, document.part.package)
        document.part.relate_to(part, RELATIONSHIP_TYPE.NUMBERING)
    numbering = part.element
    identity = 1 + max(map(int, numbering.xpath("./w:abstractNum/@w:abstractNumId")), default=0)
    definition = parse_xml(
        f'<w:abstractNum {nsdecls("w")} w:abstractNumId="{identity}"><w:multiLevelType w:val="singleLevel"/>'
        f'<w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="{style}"/><w:lvlText w:val="%1."/>'
        f'<w:lvlJc w:val="left"/><w:pPr><w:ind w:left="{_INDENT}" w:hanging="{_INDENT}"/></w:pPr>'
        "<w:rPr><w:b/></w:rPr></w:lvl></w:abstractNum>"
    )
    numbering.insert(len(numbering.xpath("./w:numPicBullet|./w:abstractNum")), definition)
    return int(numbering.add_num(identity).numId)
