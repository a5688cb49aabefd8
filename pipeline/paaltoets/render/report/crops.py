"""Cuts from the report's pages that show a number with its row and its header."""

import base64
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from PIL import Image

from paaltoets.model import Box, InputError, Result, Table, Value
from paaltoets.pdf import PdfFile
from paaltoets.render.report.packing import is_long
from paaltoets.render.report.upright import turned, turns

MOST_CROPS = 60
MOST_BYTES = 3_000_000

_DPI = 130
_SCALE = _DPI / 72
# In points.
_WIDEST = 860
_TALLEST = 170
_TALLEST_HEADER = 75
_SLACK = 9  # how far an edge may move to fall between two lines
_MARGIN = 6


@dataclass(frozen=True, slots=True)
class Strip:
    """A picture, and the boxes to mark on it, in its pixels."""

    uri: str
    width: int
    height: int
    marks: tuple[Box, ...]


@dataclass(frozen=True, slots=True)
class Crop:
    page: int
    strips: tuple[Strip, ...]  # from the top down; what lies between them is left out
    points: float  # its width on the page
    headless: bool  # of a table whose header stands on an earlier page
    document: str | None = None


class Cropper:
    """Gives crops until the budget is spent, so ask for the gravest findings first."""

    def __init__(self, result: Result, files: Mapping[str | None, PdfFile]) -> None:
        """`files` go by the `document` of values and findings."""
        self._result, self._files = result, files
        self._crops, self._bytes = 0, 0
        self._most_bytes = MOST_BYTES // 3 if is_long(result) else MOST_BYTES  # its numbers need the room
        self.refused = 0

    def crop(self, page: int, box: Box, others: Sequence[Box] = (), document: str | None = None) -> Crop | None:
        """`box` with its surroundings, upright. Of `others`, those that fall in the picture are marked too."""
        file = self._files.get(document)
        if file is None or page < 1:
            return None
        if self._crops >= MOST_CROPS or self._bytes >= self._most_bytes:
            self.refused += 1
            return None
        values = [value for value in self._result.values if (value.document, value.page) == (document, page)]
        quarters = turns(values)
        tables = (table for table in self._result.tables if (table.document, table.page) == (document, page))
        table = next((table for table in tables if table.bbox.holds(box.x, box.y)), None)
        frame = turned(table.bbox, quarters) if table else None
        box, *others = (turned(mark, quarters) for mark in (box, *others))
        body = _body_top(table, values, quarters, box.top)
        try:
            with file.sheet(page) as sheet:
                paper = turned(sheet.box, quarters)
            windows = [_within(window, paper) for window in _windows(box, frame, body, paper)]
            pictures = [
                file.image(page, turned(window, -quarters), _DPI).convert("L").rotate(-90 * quarters, expand=True)
                for window in windows
            ]
        except InputError:
            return None
        if not windows[-1].holds(box.x, min(box.y, box.top + 1)):
            return None
        left, right = _inked_span(pictures, (box.x0 - windows[0].x0) * _SCALE, (box.x1 - windows[0].x0) * _SCALE)
        strips = tuple(
            _strip(picture, window, left, right, (box, *others))
            for picture, window in zip(pictures, windows, strict=True)
        )
        self._crops += 1
        self._bytes += sum(len(strip.uri) for strip in strips)
        headless = frame is not None and body - frame.top < _MARGIN
        return Crop(page, strips, (right - left) / _SCALE, headless, document)


def _body_top(table: Table | None, values: Sequence[Value], quarters: int, otherwise: float) -> float:
    """Where the header ends: at the first number in the cells, or under the first line of a transposed table."""
    if table is None:
        return otherwise
    keys = {key for row in table.rows for cell in row for key in cell.values}
    cells = [(v, turned(v.bbox, quarters)) for v in values if v.id in keys and table.bbox.holds(v.bbox.x, v.bbox.y)]
    if not cells:
        return otherwise
    first, box = min(cells, key=lambda cell: cell[1].top)
    beside = [value for value, other in cells if box.top < other.y < box.bottom]
    transposed = (
        len(beside) > 1
        and all(value.column == first.column for value in beside)
        and len({value.row for value in beside}) > 1
    )
    return box.bottom + 3 if transposed else box.top


def _windows(box: Box, table: Box | None, body: float, paper: Box) -> list[Box]:
    """The lines around `box`, under the header of its table."""
    x0, x1 = (table.x0 - _MARGIN, table.x1 + _MARGIN) if table else (paper.x0, paper.x1)
    x0, x1 = min(x0, box.x0 - _MARGIN), max(x1, box.x1 + _MARGIN)
    is_drawing = table is None and x1 - x0 > _WIDEST
    if is_drawing:  # the number stands in a legend, with its header further up
        x0, x1 = box.x - _WIDEST / 2, box.x + _WIDEST / 2
        x0, x1 = x0 - max(x1 - paper.x1, 0), x1 + max(paper.x0 - x0, 0)
    elif x1 - x0 > _WIDEST:
        x0 = max(x0, min(box.x1 + 100 - _WIDEST, box.x0 - _MARGIN))
        x1 = x0 + _WIDEST
    line = min(max(box.bottom - box.top, 7), 14)
    above, below = (2.1 * line, 2.1 * line) if table else ((8 if is_drawing else 3.6) * line, 2.4 * line)
    row = Box(x0, box.top - above, x1, min(box.bottom, box.top + _TALLEST) + below)
    if table is None:
        return [row]
    top = max(min(table.top, body - 1.5 * line) - _MARGIN, body - _TALLEST_HEADER)
    if row.top - body < 3 * line:
        return [row._replace(top=min(top, box.top - _MARGIN))]
    return [Box(x0, top, x1, body), row]


def _within(box: Box, paper: Box) -> Box:
    return Box(max(box.x0, paper.x0), max(box.top, paper.top), min(box.x1, paper.x1), min(box.bottom, paper.bottom))


def _inked_span(pictures: Sequence[Image.Image], left: float, right: float) -> tuple[int, int]:
    for picture in pictures:
        inked = np.flatnonzero((np.asarray(picture) < 150).any(axis=0))
        if inked.size:
            left, right = min(left, inked[0]), max(right, inked[-1])
    margin = _MARGIN * _SCALE
    return max(0, int(left - margin)), min(pictures[0].width, int(right + margin))


def _strip(picture: Image.Image, window: Box, left: int, right: int, boxes: Sequence[Box]) -> Strip:
    # Letters make many changes from light to dark along a row of pixels; the space between two lines makes few.
    changes = np.diff(np.asarray(picture) < 150, axis=1).sum(axis=1)
    slack = max(1, min(int(_SLACK * _SCALE), picture.height // 4))
    top = int(changes[:slack].argmin())
    bottom = picture.height - int(changes[::-1][:slack].argmin())
    inked = np.flatnonzero(changes[top:bottom])
    if inked.size:  # blank paper above and below says nothing
        top, bottom = max(top, top + int(inked[0]) - slack), min(bottom, top + int(inked[-1]) + slack)
    cut = picture.crop((left, top, right, bottom))
    x, y = window.x0 * _SCALE + left, window.top * _SCALE + top
    marks = [
        Box(box.x0 * _SCALE - x - 4, box.top * _SCALE - y - 2, box.x1 * _SCALE - x + 4, box.bottom * _SCALE - y + 2)
        for box in boxes
        if window.holds(box.x, box.y) or window.holds(box.x, box.top + 1)
    ]
    return Strip(_uri(cut), cut.width, cut.height, tuple(marks))


def _uri(picture: Image.Image) -> str:
    """Sixteen greys keep text smooth at half the size, and make the mark the only colour."""
    indexed = picture.point(lambda grey: (grey + 8) // 17)
    indexed.putpalette([17 * step for step in range(16) for _ in range(3)])
    stream = io.BytesIO()
    indexed.save(stream, "PNG", bits=4)
    return "data:image/png;base64," + base64.b64encode(stream.getvalue()).decode()
