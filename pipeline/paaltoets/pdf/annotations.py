"""Annotations and form fields: what they show, hide and carry."""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any

import pypdfium2.raw as raw

from paaltoets.model import Box, Point
from paaltoets.pdf.geometry import around
from paaltoets.pdf.native import Sheet, address, wide_string
from paaltoets.pdf.second_parser import Details

FREETEXT, INK, WIDGET = raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_INK, raw.FPDF_ANNOT_WIDGET
STAMP, STRIKEOUT = raw.FPDF_ANNOT_STAMP, raw.FPDF_ANNOT_STRIKEOUT

_NOT_SHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
# A reader's icons and links are no part of the page.
_NO_CONTENT = {raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_TEXT, raw.FPDF_ANNOT_FILEATTACHMENT}


@dataclass(frozen=True, slots=True, eq=False)
class Note:
    """An annotation that a viewer shows, placed as displayed."""

    kind: int
    box: Box
    text: str
    bare: bool  # it has no appearance: viewers draw it themselves, and pdfium does not always
    marked: tuple[Box, ...]  # the stretches of text that it marks
    line: tuple[Point, ...]

    @property
    def is_comment(self) -> bool:
        """Its text is not on the page, but in a balloon."""
        return self.kind in (raw.FPDF_ANNOT_TEXT, raw.FPDF_ANNOT_CARET, STRIKEOUT, INK, raw.FPDF_ANNOT_LINE)

    @property
    def may_strike(self) -> bool:
        return self.kind in (STRIKEOUT, INK, raw.FPDF_ANNOT_LINE, raw.FPDF_ANNOT_POLYLINE, raw.FPDF_ANNOT_SQUARE)


def _each(sheet: Sheet) -> Iterator[tuple[Any, int]]:
    for index in range(raw.FPDFPage_GetAnnotCount(sheet.page)):
        if annotation := raw.FPDFPage_GetAnnot(sheet.page, index):
            try:
                yield annotation, raw.FPDFAnnot_GetSubtype(annotation)
            finally:
                raw.FPDFPage_CloseAnnot(annotation)


def _box(sheet: Sheet, annotation: Any) -> Box:
    rect = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(annotation, rect)
    return sheet.to_display.box(rect.left, rect.bottom, rect.right, rect.top)


def _quad(sheet: Sheet, numbers: tuple[float, ...]) -> Box:
    return sheet.to_display.box(*around(zip(numbers[::2], numbers[1::2], strict=True)))


def attached(sheet: Sheet) -> Iterator[Any]:
    for annotation, kind in _each(sheet):
        if kind == raw.FPDF_ANNOT_FILEATTACHMENT and (handle := raw.FPDFAnnot_GetFileAttachment(annotation)):
            yield handle


def settled(sheet: Sheet, details: Callable[[int], Details]) -> Sheet:
    """The sheet without the annotations of hidden layers, and with its redactions. pdfium tells neither."""
    redactions: list[Box] = []
    for annotation, kind in _each(sheet):
        if kind == raw.FPDF_ANNOT_REDACT or raw.FPDFAnnot_HasKey(annotation, b"OC"):
            hidden, quads = details(raw.FPDFPage_GetAnnotIndex(sheet.page, annotation))
            if hidden:
                raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_HIDDEN)
            if kind == raw.FPDF_ANNOT_REDACT:
                redactions += [_quad(sheet, quad) for quad in quads] or [_box(sheet, annotation)]
    return replace(sheet, redactions=tuple(redactions)) if redactions else sheet


def notes_of(sheet: Sheet) -> list[Note]:
    notes = []
    for annotation, kind in _each(sheet):
        if kind in (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP) or raw.FPDFAnnot_GetFlags(annotation) & _NOT_SHOWN:
            continue
        quad, ends = raw.FS_QUADPOINTSF(), (raw.FS_POINTF(), raw.FS_POINTF())
        marked = tuple(
            _quad(sheet, (quad.x1, quad.y1, quad.x2, quad.y2, quad.x3, quad.y3, quad.x4, quad.y4))
            for index in range(raw.FPDFAnnot_CountAttachmentPoints(annotation))
            if raw.FPDFAnnot_GetAttachmentPoints(annotation, index, quad)
        )
        has_line = raw.FPDFAnnot_GetLine(annotation, *ends)
        line = tuple(sheet.to_display.point(end.x, end.y) for end in ends if has_line)
        box, text = _box(sheet, annotation), wide_string(raw.FPDFAnnot_GetStringValue, annotation, b"Contents")
        notes.append(Note(kind, box, text, not raw.FPDFAnnot_HasKey(annotation, b"AP"), marked or (box,), line))
    return notes


def flattened(sheet: Sheet, open_again: Callable[[], Any]) -> Sheet:
    """The sheet with what its annotations show as its last object, a form with a form for each.

    Flattening rewrites the page in the document, and drops the fonts and boxes that it inherits. So the page stays
    open as it was read before, and takes only the new form from the rewritten one.
    """
    shown = False
    for annotation, kind in _each(sheet):
        if kind in _NO_CONTENT or raw.FPDFAnnot_GetFlags(annotation) & _NOT_SHOWN:
            raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_HIDDEN)
        else:
            shown = True
    if not shown:
        return sheet
    sheet.render(Box(0, 0, 1, 1), 72)  # drawing makes pdfium generate the appearances that are missing
    visible = sheet.page.get_bbox()
    sheet.page.set_mediabox(*visible)
    sheet.page.set_cropbox(*visible)
    if raw.FPDFPage_Flatten(sheet.page, raw.FLAT_NORMALDISPLAY) != raw.FLATTEN_SUCCESS:
        return sheet
    with closing(open_again()) as rewritten:
        form = raw.FPDFPage_GetObject(rewritten, raw.FPDFPage_CountObjects(rewritten) - 1)
        if raw.FPDFPageObj_GetType(form) != raw.FPDF_PAGEOBJ_FORM or not raw.FPDFPage_RemoveObject(rewritten, form):
            return sheet
        raw.FPDFPage_InsertObject(sheet.page, form)
    return replace(sheet, annotations=address(form))
