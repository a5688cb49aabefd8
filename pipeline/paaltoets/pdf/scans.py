"""Reading by OCR what the text layer does not give."""

import logging
import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from paaltoets import second_core
from paaltoets.model import Box, Document, Line, OcrMode, Page, Progress, Text, Word, no_progress
from paaltoets.pdf.characters import UNKNOWN
from paaltoets.pdf.file import PdfFile
from paaltoets.pdf.geometry import Matrix, area, common, rounded
from paaltoets.pdf.lines import lines_from
from paaltoets.pdf.ocr.libraries import why_no_ocr
from paaltoets.pdf.patches import with_patches_read
from paaltoets.pdf.ruling import is_drawing, joined, merged_cells

if TYPE_CHECKING:
    from paaltoets.pdf.ocr.reader import Scan

_LOOKING = Text("Afbeeldingen bekijken", "Looking at pictures")
_READING = Text("Scans lezen (OCR)", "Reading scans (OCR)")
_LARGEST = 842 * 1191  # square points, an A3; a larger sheet gets no more pixels than that
_PAGES_PER_SHARE = 6

log = logging.getLogger(__name__)


Glances = Mapping[int, Callable[[], Mapping[int, list[Box]]]]  # by page: the outcome of the share that it is in


def glance_ahead(file: PdfFile, document: Document, mode: OcrMode) -> Glances:
    """For `read_scans`: has the second core look at the pictures, while the text is being understood."""
    if mode != "auto" or not file.can_be_shared or not any(page.kind == "text" for page in document.pages):
        return {}
    pages = _candidates(document)
    shares = [pages[start : start + _PAGES_PER_SHARE] for start in range(0, len(pages), _PAGES_PER_SHARE)]
    outcomes = second_core.shared([partial(_glances, file, share) for share in shares])
    return {page.number: outcome for share, outcome in zip(shares, outcomes, strict=True) for page in share}


def _glances(file: PdfFile, pages: list[Page]) -> dict[int, list[Box]]:
    return {page.number: _worth_reading(file, page, may_skip=True) for page in pages}


def read_scans(
    file: PdfFile,
    document: Document,
    mode: OcrMode,
    *,
    found_elsewhere: bool = False,
    glances: Glances | None = None,
    progress: Progress = no_progress,
) -> Document:
    """The document with its `unread` pages and its pictures of tables read; the same object when nothing changed."""
    candidates, may_skip = _candidates(document), mode == "auto" and found_elsewhere
    if mode == "never" or not candidates:
        return document
    pages = {page.number: page for page in document.pages}
    work: list[tuple[int, Box | None]] = []
    for done, page in enumerate(candidates):
        progress(_LOOKING, done, len(candidates))
        places = glances[page.number]()[page.number] if glances and may_skip else _worth_reading(file, page, may_skip)
        work += ((page.number, place) for place in places)
        if set(page.unread) - set(page.obscured):
            work.append((page.number, None))
        if page.kind == "unread" and not places:
            pages[page.number] = replace(page, kind="skipped")
    if work and (why := why_no_ocr()):
        return replace(document, pages=tuple(pages.values()), no_ocr=why)
    for done, (number, place) in enumerate(work):
        progress(_READING, done, len(work))
        pages[number] = _read(file, pages[number], place) if place else with_patches_read(file, pages[number])
    progress(_READING if work else _LOOKING, len(work or candidates), len(work or candidates))
    if all(pages[page.number] is page for page in candidates):
        return document
    return replace(document, pages=tuple(pages.values()))


def _candidates(document: Document) -> list[Page]:
    return [page for page in document.pages if page.kind == "unread" or (page.kind == "text" and _has_print(page))]


def _has_print(page: Page) -> bool:
    return bool(page.pictures or set(page.unread) - set(page.obscured))


def _worth_reading(file: PdfFile, page: Page, may_skip: bool) -> list[Box]:
    """The parts of the displayed page to give to OCR."""

    def may_hold_table(place: Box) -> bool:
        try:
            from paaltoets.pdf.ocr import glance

            whole = page.kind == "unread"
            grey = _picture(file, place, page, glance.DPI, [] if whole else _known(page))[0]
            large = page.width > page.height and page.width * page.height > 0.9 * _LARGEST
            return glance.may_hold_table(grey, whole, drawing=whole and (large or is_drawing(page.curves)))
        except Exception:
            log.debug("no glance at page %d", page.number, exc_info=True)
            return True

    if page.kind == "unread":
        whole = Box(0, 0, page.width, page.height)
        return [whole] if not may_skip or may_hold_table(whole) else []
    unnamed = [word.box for word in page.turned if UNKNOWN in word.text]
    return [
        page.displayed(picture)
        for picture in page.pictures
        if any(picture.holds(box.x, box.y) for box in unnamed) or may_hold_table(page.displayed(picture))
    ]


def _known(page: Page) -> list[Word]:
    return [
        word
        for words in (*(line.words for line in page.lines), page.turned)
        for word in words
        if UNKNOWN not in word.text
    ]


def _picture(file: PdfFile, place: Box, page: Page, dpi: float, known: list[Word]) -> tuple[NDArray[np.uint8], float]:
    """The place in grey with the known words wiped out, and its pixels per point."""
    image = file.image(page.number, place, dpi * min(1, math.sqrt(_LARGEST / max(area(place), 1))))
    grey, scale = np.array(image.convert("L")), image.width / (place.x1 - place.x0)
    to_pixels = Matrix(scale, 0, 0, scale, -scale * place.x0, -scale * place.top)
    for word in known:
        x0, top, x1, bottom = (max(0, round(edge)) for edge in to_pixels.box(*page.displayed(word.box)))
        if (patch := grey[top : bottom + 2, max(0, x0 - 1) : x1 + 1]).size:
            patch[:] = np.median(patch)
    return grey, scale


def _read(file: PdfFile, page: Page, place: Box) -> Page:
    from paaltoets.pdf.ocr import reader

    try:
        grey, scale = _picture(file, place, page, reader.DPI, _known(page))
        scan = reader.read_picture(grey, scale)
    except (ImportError, MemoryError):
        raise
    except Exception:
        log.debug("OCR of page %d failed", page.number, exc_info=True)
        return page
    if scan is None:
        if page.kind != "unread":
            return page
        shows = (grey < 0.7 * np.median(grey)).mean() > 0.0005
        return page if shows else replace(page, kind="text" if page.lines else "blank", pictures=())
    return _together(page, place, scan)


def _together(page: Page, place: Box, scan: "Scan") -> Page:
    """The page with what OCR read in `place`, in the frame of whichever of the two has most figures."""
    own = Matrix(*page.to_display).inverse()
    scanned = Matrix(e=-place.x0, f=-place.top).then(scan.frame)
    here = own.box(*place)
    lines = [
        replace(line, words=words)
        for line in page.lines
        if (words := tuple(w for w in line.words if UNKNOWN not in w.text or not here.holds(w.box.x, w.box.y)))
    ]
    pictures = tuple(box for box in page.pictures if area(common(box, here)) < 0.9 * area(box))
    unread = tuple(box for box in page.unread if box in page.obscured or not here.holds(box.x, box.y))
    text = replace(page, lines=tuple(lines), pictures=pictures, unread=unread)
    read = replace(
        page,
        unread=(),
        obscured=(),
        lines=tuple(lines_from(scan.words)),
        rules=tuple(scan.rules),
        pictures=tuple(scan.graphics),
    )
    read = replace(read, merged=tuple(merged_cells(scan.rules)), curves=(), turned=(), to_display=scanned.inverse()[:])
    sideways = scanned.inverse().then(own).a < 0.9
    if (page.kind == "unread" and scanned[:4] != own[:4]) or (sideways and _figures(read) > _figures(text)):
        return _with(read, text)
    return _with(text, replace(read, pictures=(scanned.box(*place),)) if sideways else read)


def _figures(page: Page) -> int:
    return sum(char.isdigit() for line in page.lines for char in line.text)


def _with(page: Page, other: Page) -> Page:
    """`page` with the content of `other`, which has a frame of its own, added."""
    matrix = Matrix(*other.to_display).then(Matrix(*page.to_display).inverse())
    words = [word for line in page.lines for word in line.words]
    turned = [*page.turned, *(replace(word, box=rounded(matrix.box(*word.box))) for word in other.turned)]
    rules, merged = list(page.rules), list(page.merged)
    if matrix.a > 0.9:
        words += (word for line in other.lines for word in _moved(line, matrix))
        rules = joined([*rules, *(_shifted(rule, rule, matrix) for rule in other.rules)])
        merged += (_shifted(cell, cell, matrix) for cell in other.merged)
    else:
        turned += (replace(w, box=rounded(matrix.box(*w.box)), edges=()) for line in other.lines for w in line.words)
    curves = [replace(curve, points=tuple(matrix.point(*point) for point in curve.points)) for curve in other.curves]
    return replace(
        page,
        kind="text" if page.kind == "text" else "ocr",
        lines=tuple(lines_from(words)),
        rules=tuple(rules),
        merged=tuple(dict.fromkeys(merged)),
        curves=(*page.curves, *curves),
        turned=tuple(turned),
        pictures=(*page.pictures, *(rounded(matrix.box(*box)) for box in other.pictures)),
        unread=(*page.unread, *(rounded(matrix.box(*box)) for box in other.unread)),
        obscured=(*page.obscured, *(rounded(matrix.box(*box)) for box in other.obscured)),
    )


def _shifted(box: Box, anchor: Box, matrix: Matrix) -> Box:
    x, y = matrix.point(anchor.x, anchor.y)
    return rounded(Box(box.x0 + x - anchor.x, box.top + y - anchor.y, box.x1 + x - anchor.x, box.bottom + y - anchor.y))


def _moved(line: Line, matrix: Matrix) -> list[Word]:
    """A line moves as a whole, so that a slight skew between the frames does not tear it."""
    shift = _shifted(line.box, line.box, matrix).x0 - line.box.x0
    return [
        replace(word, box=_shifted(word.box, line.box, matrix), edges=tuple(round(x + shift, 2) for x in word.edges))
        for word in line.words
    ]
