"""Annotations and form fields: what they show, hide and carry."""

from collections.abc import Iterator
from typing import Any

import pypdfium2.raw as raw

from paaltoets.model import Box
from paaltoets.pdf.geometry import around
from paaltoets.pdf.native import Sheet, wide_string

_NOT_SHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
# A reader's icons and links are no part of the page.
_NO_CONTENT = {raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_TEXT, raw.FPDF_ANNOT_FILEATTACHMENT}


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


def attached(sheet: Sheet) -> Iterator[Any]:
    for annotation, kind in _each(sheet):
        if kind == raw.FPDF_ANNOT_FILEATTACHMENT and (handle := raw.FPDFAnnot_GetFileAttachment(annotation)):
            yield handle


def redactions(sheet: Sheet) -> list[Box]:
    """Places marked for redaction. The text is still there, and viewers show it, but it was meant to be gone."""
    boxes = []
    for annotation, kind in _each(sheet):
        if kind != raw.FPDF_ANNOT_REDACT:
            continue
        quad = raw.FS_QUADPOINTSF()
        parts = [
            sheet.to_display.box(*around([(quad.x1, quad.y1), (quad.x2, quad.y2), (quad.x3, quad.y3)]))
            for index in range(raw.FPDFAnnot_CountAttachmentPoints(annotation))
            if raw.FPDFAnnot_GetAttachmentPoints(annotation, index, quad)
        ]
        boxes += parts or [_box(sheet, annotation)]
    return boxes


def bare_notes(sheet: Sheet) -> list[tuple[Box, str]]:
    """Typed notes that carry no appearance: viewers typeset these themselves, and pdfium does not."""
    return [
        (_box(sheet, annotation), wide_string(raw.FPDFAnnot_GetStringValue, annotation, b"Contents"))
        for annotation, kind in _each(sheet)
        if kind == raw.FPDF_ANNOT_FREETEXT
        and not raw.FPDFAnnot_GetFlags(annotation) & _NOT_SHOWN
        and not raw.FPDFAnnot_HasKey(annotation, b"AP")
    ]


def flatten(sheet: Sheet) -> bool:
    """Make what the annotations show part of the page's content. When True, the page must be opened again."""
    shown = False
    for annotation, kind in _each(sheet):
        if kind in _NO_CONTENT or raw.FPDFAnnot_GetFlags(annotation) & _NOT_SHOWN:
            raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_HIDDEN)
        else:
            shown = True
    if not shown:
        return False
    sheet.render(Box(0, 0, 1, 1), 72)  # drawing makes pdfium generate the appearances that are missing
    visible = sheet.page.get_bbox()  # flattening forgets page boxes that are inherited
    sheet.page.set_mediabox(*visible)
    sheet.page.set_cropbox(*visible)
    return bool(raw.FPDFPage_Flatten(sheet.page, raw.FLAT_NORMALDISPLAY) == raw.FLATTEN_SUCCESS)
