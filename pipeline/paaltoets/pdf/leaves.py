"""Several pages that were printed on one sheet, told apart again.

A wide table must not be cut in two. So the fold lies at the very middle, in white that nothing crosses, and each
side has text of its own that starts at its own margin.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from statistics import median

from paaltoets.model import Box, Document, Line, Page, Word
from paaltoets.pdf.geometry import Matrix, around
from paaltoets.pdf.lines import lines_from

# Of the sheet's width.
_GUTTER = 0.012  # white on either side of the fold
_SAME_MARGIN = 0.03

_SMALL = 6.5  # points; four pages on a sheet have half their size
_PLENTY = 5  # lines of prose on both sides, which need no equal margins


def unfolded(document: Document) -> Document:
    """With a `Page` for each printed page, in reading order. Those of one sheet share its number, size and frame."""
    folded = {page.number: sides for page in document.pages if (sides := _sides(page))}
    sizes = {(left.width, left.height) for left, right in folded.values() if _are_pages(left, right)}
    pages: list[Page] = []
    for page in document.pages:
        left, right = folded.get(page.number, (page, page))
        # Once sheets of this size are known to hold two pages, tables alone will do.
        if left is right or not (
            _are_pages(left, right) or ((page.width, page.height) in sizes and _alike(left, right))
        ):
            pages.append(page)
        elif (sheet := _sheet(page)).x1 > sheet.bottom:
            pages += (left, right)
        else:
            pages += (half for halves in zip(_cut(left, 1), _cut(right, 1), strict=True) for half in halves)
    return document if len(pages) == len(document.pages) else replace(document, pages=tuple(pages))


def _sheet(page: Page) -> Box:
    return Matrix(*page.to_display).inverse().box(0, 0, page.width, page.height)


def _sides(page: Page) -> tuple[Page, Page] | None:
    sheet = _sheet(page)
    upright = sheet.x1 <= sheet.bottom
    if not page.lines or (upright and median(line.words[0].size for line in page.lines) > _SMALL):
        return None
    words = [word.box for line in page.lines for word in line.words]
    reach = _GUTTER * sheet.x1
    if any(box.x0 < sheet.x + reach and box.x1 > sheet.x - reach for box in words):
        return None
    if upright and any(abs(box.y - sheet.y) < reach for box in words):
        return None
    text = words[0].union(*words)
    inner = (rule for rule in page.rules if text.top < rule.y < text.bottom and abs(rule.y - sheet.y) > reach)
    if any(rule.x0 < sheet.x - reach and rule.x1 > sheet.x + reach for rule in inner):  # not the frames of the pages
        return None
    left, right = _cut(page, 0)
    return (left, right) if left.lines and right.lines else None


def _cut(page: Page, axis: int) -> tuple[Page, Page]:
    sheet = _sheet(page)

    def is_first(box: Box) -> bool:
        return box.y < sheet.y if axis else box.x < sheet.x

    return _part(page, is_first), _part(page, lambda box: not is_first(box))


def _part(page: Page, holds: Callable[[Box], bool]) -> Page:
    return replace(
        page,
        lines=tuple(lines_from([word for line in page.lines for word in line.words if holds(word.box)])),
        rules=tuple(filter(holds, page.rules)),
        merged=tuple(filter(holds, page.merged)),
        curves=tuple(curve for curve in page.curves if holds(around(curve.points))),
        turned=tuple(word for word in page.turned if holds(word.box)),
        pictures=tuple(filter(holds, page.pictures)),
        unread=tuple(filter(holds, page.unread)),
        obscured=tuple(filter(holds, page.obscured)),
    )


def _margin(page: Page) -> float:
    return min(line.box.x0 for line in page.lines)


def _alike(left: Page, right: Page) -> bool:
    sheet = _sheet(left)
    return abs(_margin(right) - sheet.x - _margin(left)) < _SAME_MARGIN * sheet.x1


def _are_pages(left: Page, right: Page) -> bool:
    fewest = min(_prose(left), _prose(right))
    return fewest >= _PLENTY or (fewest > 0 and _alike(left, right))


def _prose(page: Page) -> int:
    """The lines that open with a phrase at the margin, and are no row with a remark in its first column."""
    margin = _margin(page)
    return sum(line.box.x0 < margin + 3 * line.words[0].size and _is_phrase(line) for line in page.lines)


def _is_phrase(line: Line) -> bool:
    def apart(a: Word, b: Word) -> bool:
        return b.box.x0 - a.box.x1 > 1.2 * a.size

    gaps = [apart(a, b) for a, b in pairwise(line.words)]
    return len(gaps) >= 2 and not any(gaps[:2]) and sum(gaps) <= 1 and sum(map(str.isalpha, line.text)) >= 12
