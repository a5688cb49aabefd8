"""OCR of a text page's `unread` places: a cell, a row or a formula, put back among the words around it."""

import logging
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from paaltoets.model import Box, Page, Word
from paaltoets.pdf.characters import UNKNOWN, is_number
from paaltoets.pdf.file import PdfFile
from paaltoets.pdf.geometry import Matrix, area, common, grown, quarter_turns, rounded
from paaltoets.pdf.lines import lines_from

_PAPER = 12.0  # points of white around the patches
_SLACK = 0.08  # of a patch's height: glyphs stick out of their box

log = logging.getLogger(__name__)


def with_patches_read(file: PdfFile, page: Page) -> Page:
    """What OCR cannot read stays `unread`, with the words that it had. So does a place where it loses a number."""
    from paaltoets.pdf.ocr import reader

    places = [box for box in page.unread if box not in page.obscured]
    if not places:
        return page
    try:
        grey, to_page = _patches(file, page, places, reader.DPI)
        found = reader.read_level(grey, 1 / to_page.a)
    except (ImportError, MemoryError):
        raise
    except Exception:
        log.debug("OCR of page %d failed", page.number, exc_info=True)
        return page
    found = [replace(word, box=rounded(Matrix(e=to_page.e, f=to_page.f).box(*word.box))) for word in found]
    done = [
        box
        for box in places
        if _is_read(read := [word for word in found if _is_in(word, [box])]) and not _loses_a_number(page, box, read)
    ]
    if not done:
        return page
    kept = [word for line in page.lines for word in line.words if not _is_in(word, done)]
    return replace(
        page,
        lines=tuple(lines_from([*kept, *(word for word in found if _is_in(word, done))])),
        pictures=tuple(box for box in page.pictures if all(area(common(box, d)) < 0.9 * area(box) for d in done)),
        unread=tuple(box for box in page.unread if box not in done),
    )


def _patches(file: PdfFile, page: Page, places: list[Box], dpi: float) -> tuple[NDArray[np.uint8], Matrix]:
    """Only these places, upright and as dark ink on white, and the map from the pixels to the reading frame."""
    shown = common(page.displayed(grown(places[0].union(*places), _PAPER)), Box(0, 0, page.width, page.height))
    to_display = Matrix(*page.to_display)
    whole = np.rot90(np.asarray(file.image(page.number, shown, dpi).convert("L")), quarter_turns(to_display))
    region = to_display.inverse().box(*shown)
    step = (region.x1 - region.x0) / whole.shape[1]
    to_page = Matrix(step, 0, 0, step, region.x0, region.top)
    grey = np.full(whole.shape, 255, np.uint8)
    for box in places:
        slack = _SLACK * min(box.bottom - box.top, 12)
        x0, top, x1, bottom = (max(0, round(edge)) for edge in to_page.inverse().box(*grown(box, slack)))
        if (patch := whole[top:bottom, x0:x1].astype(np.float32)).size:
            ink = np.abs(patch - np.median(patch))
            grey[top:bottom, x0:x1] = 255 - 255 * ink / max(float(ink.max()), 60)
    return grey, to_page


def _is_in(word: Word, places: list[Box]) -> bool:
    return any(box.holds(word.box.x, word.box.y) for box in places)


def _loses_a_number(page: Page, place: Box, read: list[Word]) -> bool:
    """One that the text layer has there, or the one that is to be expected further along a row of numbers."""
    level = [word for line in page.lines for word in line.words if place.top < word.box.y < place.bottom]
    numbers = [word for word in level if is_number(word.text)]
    if any(_is_in(word, [place]) and all(word.text not in new.text for new in read) for word in numbers):
        return True
    in_row = sum(word.box.x1 < place.x0 for word in numbers) >= max(3, 0.7 * len(level))
    return in_row and not any(char.isdigit() for word in read for char in word.text)


def _is_read(words: list[Word]) -> bool:
    """An illegible word may be a number, except in a formula that has only symbols."""
    legible = [word for word in words if UNKNOWN not in word.text]
    if len(legible) == len(words):
        return any(char.isalnum() for word in words for char in word.text)
    return len(legible) > 2 * (len(words) - len(legible)) and not any(is_number(word.text) for word in legible)
