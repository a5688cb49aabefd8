"""CPT sheets that are pictures.

paper → ruling → parting → drawing make a page of words and lines, in which `plots` finds the axes and the title block.
field → paths → outline → curves follow the curves through the pixels, and reading says how sure the cone resistance is.
Only this file may be imported where OpenCV is not installed.
"""

import logging
from collections import defaultdict
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from paaltoets.model import Box, Document, Gap, OcrMode, Page, Progress, Text, Trace, Word, no_progress

if TYPE_CHECKING:
    from paaltoets.pdf import PdfFile

_LOOKING = Text("Sondeerbladen zoeken", "Looking for CPT sheets")
_SMALLEST = 200 * 150  # square points

log = logging.getLogger(__name__)


class Figure(NamedTuple):
    """Where a picture shows CPTs, on the page as displayed."""

    page: int
    picture: Box | None  # None when it holds more than CPTs, and must still be read as text
    plots: tuple[Box, ...]


@dataclass(frozen=True)
class Sheets:
    traces: tuple[Trace, ...] = ()
    gaps: tuple[Gap, ...] = ()
    figures: tuple[Figure, ...] = ()

    def removed_from(self, document: Document) -> Document:
        """The document without these sheets, so that no label becomes a value and no grid a table."""
        pages = {page.number: page for page in document.pages}
        for figure in self.figures:
            pages[figure.page] = _without(pages[figure.page], figure)
        changed = tuple(pages.values())
        return replace(document, pages=changed) if self.figures and changed != document.pages else document


def read_sheets(file: "PdfFile", document: Document, ocr: OcrMode = "auto", progress: Progress = no_progress) -> Sheets:
    """The CPTs in the scanned pages and the pictures of a document that has not been through OCR."""
    places = [(page, place) for page in document.pages for place in _pictures(page)]
    if ocr == "never" or not places:
        return Sheets()
    try:
        from paaltoets.cpt.plots.assembly import assemble
        from paaltoets.cpt.plots.evidence import Habits
        from paaltoets.cpt.scans.picture import read_picture
    except (ImportError, OSError):  # the pages stay unread, and the step that reads scans names the cure
        log.debug("no OpenCV", exc_info=True)
        return Sheets()
    parts: list[Trace] = []
    gaps: list[Gap] = []
    figures: list[Figure] = []
    habits: dict[tuple[str, ...], Habits] = defaultdict(dict)
    for done, (page, place) in enumerate(places):
        progress(_LOOKING, done, len(places))
        for found in read_picture(file, page, place, parts, habits):
            if isinstance(found, Trace):
                parts.append(found)
            elif isinstance(found, Gap):
                gaps.append(found)
            else:
                figures.append(found)
    progress(_LOOKING, len(places), len(places))
    traces, conflicts = assemble(parts)
    return Sheets(tuple(traces), (*gaps, *conflicts), tuple(figures))


def _pictures(page: Page) -> list[Box]:
    if page.kind == "unread":
        return [Box(0, 0, page.width, page.height)]
    large = (box for box in page.pictures if (box.x1 - box.x0) * (box.bottom - box.top) > _SMALLEST)
    return [page.displayed(box) for box in large if page.kind == "text"]


def _without(page: Page, figure: Figure) -> Page:
    def within(box: Box, *places: Box | None) -> bool:
        shown = page.displayed(box)
        return any(place and place.holds(shown.x, shown.y) for place in places)

    def kept(words: tuple[Word, ...]) -> tuple[Word, ...]:
        return tuple(word for word in words if not within(word.box, *figure.plots))

    lines = (
        replace(line, words=words, box=words[0].box.union(*(word.box for word in words)))
        for line in page.lines
        if (words := kept(line.words))
    )
    drawn = (figure.picture, *figure.plots)
    return replace(
        page,
        kind="text" if figure.picture and page.kind == "unread" else page.kind,
        lines=tuple(lines),
        turned=kept(page.turned),
        rules=tuple(rule for rule in page.rules if not within(rule, *drawn)),
        merged=tuple(cell for cell in page.merged if not within(cell, *drawn)),
        curves=tuple(curve for curve in page.curves if not within(Box(*curve.points[0], *curve.points[0]), *drawn)),
        unread=tuple(box for box in page.unread if not within(box, *drawn)),
        obscured=tuple(box for box in page.obscured if not within(box, *drawn)),
        # A picture that holds more than CPTs waits for OCR, which leaves only the curves as pictures.
        pictures=tuple(box for box in page.pictures if not within(box, *(drawn if page.kind == "ocr" else drawn[:1]))),
    )
