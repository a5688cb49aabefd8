"""The standard template of the letter, which a municipality takes as the start of its own."""

import io
from datetime import UTC, datetime

import docx
from docx.document import Document
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from paaltoets.model import Lang, Text

_REFERENCES = (
    Text("Datum\t{{datum}}", "Date\t{{date}}"),
    Text("Zaaknummer\t{{zaaknummer}}", "Case number\t{{case_number}}"),
    Text("Locatie\t{{adres}}", "Site\t{{address}}"),
    Text("Advies\t{{rapport}}", "Report\t{{report}}"),
    Text("Behandeld door\t{{toetser}}", "Handled by\t{{reviewer}}"),
    Text("Onderwerp\t{{onderwerp}}: {{oordeel}}", "Subject\t{{subject}}: {{outcome}}"),
)
# A line that starts with # is a heading.
_BODY = (
    Text("{{inleiding}}", "{{introduction}}"),
    Text("#{{kop_conclusie}}", "#{{conclusion_heading}}"),
    Text("{{conclusie}}", "{{conclusion}}"),
    Text("{{toelichting}}", "{{explanation}}"),
    Text("{{belasting}}", "{{design_load}}"),
    Text("{{voorwaarden}}", "{{conditions}}"),
    Text("{{termijn}}", "{{reply}}"),
    Text("#{{kop_opmerkingen}}", "#{{remarks_heading}}"),
    Text("{{opmerkingen}}", "{{remarks}}"),
    Text("{{verwerkt}}", "{{resolved}}"),
    Text("#{{kop_reikwijdte}}", "#{{scope_heading}}"),
    Text("{{reikwijdte}}", "{{scope}}"),
    Text("{{slot}}", "{{closing}}"),
    Text("{{groet}}\n\n{{toetser}}", "{{farewell}}\n\n{{reviewer}}"),
)
_INK = RGBColor(0x1C, 0x3D, 0x5A)


def standard_template(lang: Lang) -> bytes:
    document = docx.Document()
    _set_looks(document, lang)
    draft = document.add_paragraph().add_run(Text("{{concept}}", "{{draft}}")(lang))
    draft.bold, draft.font.color.rgb = True, RGBColor(0xB4, 0x23, 0x18)
    document.add_paragraph(Text("{{aanvrager}}", "{{applicant}}")(lang)).paragraph_format.space_after = Pt(30)
    for reference in _REFERENCES:
        label, value = reference(lang).split("\t")
        paragraph = document.add_paragraph()
        paragraph.add_run(f"{label}\t").font.color.rgb = RGBColor(0x59, 0x63, 0x6E)
        paragraph.add_run(value).bold = reference is _REFERENCES[-1]
        layout = paragraph.paragraph_format
        layout.tab_stops.add_tab_stop(Mm(32))
        layout.left_indent, layout.first_line_indent = Mm(32), Mm(-32)
        layout.space_after = Pt(24 if reference is _REFERENCES[-1] else 1)
    for line in _BODY:
        text = line(lang)
        paragraph = document.add_paragraph(text.removeprefix("#"), "Heading 1" if text.startswith("#") else None)
        paragraph.paragraph_format.keep_together = True
        paragraph.paragraph_format.keep_with_next = line is _BODY[-2] or None
    _add_footer(document, lang)
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def _set_looks(document: Document, lang: Lang) -> None:
    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = section.bottom_margin = Mm(25)
    section.top_margin = Mm(30)
    normal, heading = document.styles["Normal"], document.styles["Heading 1"]
    heading.element.rPr.remove(heading.element.rPr.rFonts)  # its theme font would win from the name below
    for style, size, before, after in ((normal, 10, 0, 8), (heading, 11, 14, 4)):
        style.font.name, style.font.size = "Arial", Pt(size)
        style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(before), Pt(after)
    heading.font.color.rgb = _INK
    normal.element.rPr.append(OxmlElement("w:lang", {qn("w:val"): Text("nl-NL", "en-GB")(lang)}))
    for setting in document.settings.element.xpath(".//w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")
    document.core_properties.comments = ""
    document.core_properties.created = document.core_properties.modified = datetime.now(UTC)


def _add_footer(document: Document, lang: Lang) -> None:
    footer = document.sections[0].footer.paragraphs[0]
    footer.style = document.styles["Normal"]
    footer.paragraph_format.tab_stops.add_tab_stop(Mm(160), WD_TAB_ALIGNMENT.RIGHT)
    footer.add_run(Text("Zaaknummer {{zaaknummer}}\tPagina ", "Case {{case_number}}\tPage ")(lang))
    for part in ("begin", "PAGE", "end"):
        if part == "PAGE":
            element = OxmlElement("w:instrText")
            element.text = part
        else:
            element = OxmlElement("w:fldChar", {qn("w:fldCharType"): part})
        footer.add_run()._r.append(element)
    for run in footer.runs:
        run.font.size = Pt(8)
