"""The cells of a table whose grid is an image under real text. No path gives them away, so camelot looks."""

import io
import logging
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray
from PIL import Image

from paaltoets.model import Box
from paaltoets.pdf.geometry import Matrix, common, grown
from paaltoets.pdf.native import Sheet
from paaltoets.pdf.objects import Content
from paaltoets.pdf.visibility import ground_of

_FEWEST_NUMBERS = 6
_DPI = 150
_LARGEST = 1700  # points; camelot draws its page at 300 dpi whatever the size

log = logging.getLogger(__name__)


def lines_in(grey: NDArray[np.uint8], length: int) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """The pixels that are part of a horizontal, and of a vertical, dark stretch of at least `length`."""

    def stretches(dark: NDArray[np.bool_]) -> NDArray[np.bool_]:
        def window(mask: NDArray[np.bool_], padding: int) -> NDArray[np.int32]:
            total = np.cumsum(np.pad(mask, ((0, 0), (padding + 1, padding))), axis=1, dtype=np.int32)
            return total[:, length:] - total[:, :-length]

        return window(window(dark, 0) == length, length - 1) > 0 if dark.shape[1] >= length else np.zeros_like(dark)

    dark = grey < 0.85 * np.percentile(grey[::4, ::4], 60)
    return stretches(dark), stretches(dark.T).T


def pictured_rules(sheet: Sheet, content: Content, image: Box, numbers: Sequence[Box]) -> list[Box]:
    """The borders of the cells in `image`, as displayed, when a grid runs between the numbers that stand on it."""
    on_it = [box for box in numbers if image.holds(box.x, box.y)]
    if len(on_it) < _FEWEST_NUMBERS or max(image.x1 - image.x0, image.bottom - image.top) > _LARGEST:
        return []
    flat, upright = lines_in(ground_of(sheet, content, on_it[0].union(*on_it), 100)[0], 30)
    if not (flat.any() and upright.any()) or flat.mean() > 0.3:
        return []
    place = common(grown(image, 6), sheet.box)
    to_page = Matrix(1, 0, 0, -1, -place.x0, place.bottom)
    grid = _as_pdf(ground_of(sheet, content, place, _DPI)[0], place, [to_page.box(*box) for box in on_it])
    try:
        return [to_page.inverse().box(*border) for border in _borders(grid)]
    except Exception:  # the words are there all the same
        log.debug("camelot found no grid", exc_info=True)
        return []


def _as_pdf(grey: NDArray[np.uint8], place: Box, numbers: list[Box]) -> bytes:
    """A page with the grid and a dot for each number: camelot puts it in a temporary file, so it gets no text."""
    width, height = place.x1 - place.x0, place.bottom - place.top
    with closing(pdfium.PdfDocument.new()) as document:
        page = document.new_page(width, height)
        picture = pdfium.PdfImage.new(document)
        picture.set_bitmap(pdfium.PdfBitmap.from_pil(Image.fromarray(grey)))
        picture.set_matrix(pdfium.PdfMatrix().scale(width, height))
        page.insert_obj(picture)
        for box in numbers:
            dot = raw.FPDFPageObj_NewTextObj(document, b"Helvetica", 6)
            raw.FPDFText_SetText(dot, (raw.FPDF_WCHAR * 2)(ord("."), 0))
            raw.FPDFPageObj_Transform(dot, 1, 0, 0, 1, box.x, box.y - 2)
            raw.FPDFPage_InsertObject(page, dot)
        page.gen_content()
        out = io.BytesIO()
        document.save(out)
    return out.getvalue()


def _borders(grid: bytes) -> Iterator[Box]:
    from camelot.io import read_pdf

    with warnings.catch_warnings(action="ignore"):
        tables = read_pdf(grid, flavor="lattice", line_scale=30, suppress_stdout=True)
    for cell in (cell for table in tables for row in table.cells for cell in row):
        x0, y0, x1, y1 = map(float, (cell.x1, cell.y1, cell.x2, cell.y2))
        sides = (Box(x0, y0, x0, y1), Box(x1, y0, x1, y1), Box(x0, y0, x1, y0), Box(x0, y1, x1, y1))
        yield from (
            side for side, drawn in zip(sides, (cell.left, cell.right, cell.bottom, cell.top), strict=True) if drawn
        )
