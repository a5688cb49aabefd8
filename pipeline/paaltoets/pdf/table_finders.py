"""Where pdfplumber and camelot would draw the columns of a table. Both are slow to import, so they are asked last."""

import io
import logging
import warnings
from collections.abc import Callable, Sequence
from contextlib import closing

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from paaltoets.model import Box, Page

Finder = Callable[[Sequence[Box], Page], list[float]]

_DIGIT = 0.556  # the width of one in Helvetica, in font sizes

log = logging.getLogger(__name__)


def _by_pdfplumber(words: Sequence[Box], page: Page) -> list[float]:
    from pdfplumber.table import words_to_edges_v

    return [float(edge["x0"]) - 0.5 for edge in words_to_edges_v([box._asdict() for box in words], word_threshold=2)]


def _by_camelot(words: Sequence[Box], page: Page) -> list[float]:
    from camelot.io import read_pdf

    # Each word is a piece of its own, however near the next one stands.
    apart = {"char_margin": 0.1}
    with warnings.catch_warnings(action="ignore"):
        tables = read_pdf(_in_zeros(words, page), flavor="stream", layout_kwargs=apart, suppress_stdout=True)
    return sorted({float(left) for table in tables for left, _ in table.cols})


FINDERS: dict[str, Finder] = {"pdfplumber": _by_pdfplumber, "camelot": _by_camelot}


def column_rules(finder: Finder, page: Page, table: Box) -> list[Box]:
    """Upright rules between the columns that it finds among the numbers; none where it fails."""
    inside = [word for line in page.lines for word in line.words if table.holds(word.box.x, word.box.y)]
    numbers = [word.box for word in inside if word.text[-1].isdigit()]
    try:
        walls = finder(numbers, page) if numbers else []
    except Exception:  # the table stays as it was cut
        log.debug("a table finder failed", exc_info=True)
        return []
    return [Box(x, table.top, x, table.bottom) for x in walls]


def _in_zeros(words: Sequence[Box], page: Page) -> bytes:
    """A page with a zero for each word: camelot puts it in a temporary file, so it gets no text."""
    with closing(pdfium.PdfDocument.new()) as document:
        sheet = document.new_page(page.width, page.height)
        for box in words:
            size = box.bottom - box.top
            zero = raw.FPDFPageObj_NewTextObj(document, b"Helvetica", size)
            raw.FPDFText_SetText(zero, (raw.FPDF_WCHAR * 3)(ord("0"), ord("0"), 0))
            stretch = (box.x1 - box.x0) / (2 * _DIGIT * size)
            raw.FPDFPageObj_Transform(zero, stretch, 0, 0, 1, box.x0, page.height - box.bottom)
            raw.FPDFPage_InsertObject(sheet, zero)
        sheet.gen_content()
        out = io.BytesIO()
        document.save(out)
    return out.getvalue()
