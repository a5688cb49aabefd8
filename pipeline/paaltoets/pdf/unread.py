"""Print that no word accounts for: unnamed glyphs, letters drawn as outlines, and small pictures of text."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import groupby
from statistics import median

import numpy as np
from numpy.typing import NDArray

from paaltoets.model import Box, Line, Word
from paaltoets.pdf.characters import UNKNOWN, is_number
from paaltoets.pdf.geometry import Matrix, area, around, blocks, common, grown, meet, quarter_turns, rounded
from paaltoets.pdf.native import Sheet
from paaltoets.pdf.objects import Content
from paaltoets.pdf.pictured_grid import lines_in
from paaltoets.pdf.visibility import ground_of

_MARGIN = 0.12  # of the page's height; logos stand there
_NARROW = 110.0  # points; a picture that is larger both ways is no line, cell or column
_MOST_SHAPES = 8_000  # more is hatching
_MOST_STRETCHES = 20_000  # of ink in the rows of a picture; a few lines of print have a tenth of it
_DPI = 200
_CONTRAST = 60  # of 255
_LOST_DIGIT = re.compile(rf"\d[.,]?{UNKNOWN}|{UNKNOWN}[.,]?\d|{UNKNOWN}[.,]?{UNKNOWN}")
_MOSTLY_LETTERS = re.compile(r"\D*[a-z]{3}\D*")


def unnamed(lines: Sequence[Line], garbled: Sequence[Box]) -> list[Box]:
    """Stretches of words that may hold a number. One odd sign, or a ligature in a word, is not worth a doubt."""

    def counts(word: Word) -> bool:
        lost = _LOST_DIGIT.search(word.text) and not _MOSTLY_LETTERS.fullmatch(word.text)
        return bool(lost) or any(box.holds(word.box.x, word.box.y) for box in garbled)

    found = []
    for line in lines:
        for unknown, group in groupby(line.words, key=lambda word: UNKNOWN in word.text):
            if unknown and any(map(counts, words := list(group))):
                size = max(word.size for word in words)
                found += _phrases([word.box for word in words], 2 * size)
    return [rounded(first.union(*others)) for first, *others in found]


def _outlines(content: Content) -> list[Box]:
    """The closed shapes with the size of a letter and more corners than a box, as displayed."""
    shapes = []
    for path in content.paths:
        for part in path.parts:
            if len(part) > 6 and (path.fill or part[0] == part[-1]):
                box = around(part)
                if 2.5 < max(box.x1 - box.x0, box.bottom - box.top) < 18 and path.clip.holds(box.x, box.y):
                    shapes.append(box)
    return shapes


def _images(content: Content) -> list[Box]:
    """Narrow pictures, masked fills, and invisible text, which often marks where an effect shows the same words."""
    boxes = blocks([picture.box for picture in content.pictures if not picture.shading], 1.5)
    invisible = [grown(text.box, 2) for text in content.texts.values() if not (text.painted and text.colour[3])]
    invisible = [box for box in invisible if not any(picture.holds(box.x, box.y) for picture in boxes)]
    boxes += (first.union(*others) for first, *others in _phrases(invisible, 0))
    boxes += (path.box for path in content.paths if path.masked)
    return [box for box in boxes if 4 < min(box.x1 - box.x0, box.bottom - box.top) <= _NARROW]


def drawn(sheet: Sheet, content: Content, frame: Matrix, lines: Sequence[Line], drawing: bool) -> list[Box]:
    """The print that is no text at all, in the reading frame. In a drawing or a margin only beside figures."""
    shapes, images = _outlines(content), [frame.box(*box) for box in _images(content)]
    if not lines or not (shapes or images):
        return []
    words = [word for line in lines for word in line.words]
    size, height = median(word.size for word in words), frame.box(*sheet.box).bottom
    figures = [line.box for line in lines if _is_figures(line)]
    numbered = [line.box for line in lines if any(is_number(word.text) for word in line.words)]

    def near(box: Box, others: list[Box], reach: float) -> bool:
        return any(max(other.top - box.bottom, box.top - other.bottom) < reach * size for other in others)

    def in_body(box: Box) -> bool:
        return not drawing and box.bottom > _MARGIN * height and box.top < (1 - _MARGIN) * height

    phrases = [
        (box, near(box, figures, 1.5) or _has_number(letters, size))
        for box, letters in _lettering([frame.box(*box) for box in shapes], words, size)
        if near(box, figures, 1.5) or in_body(box)
    ]
    lettering = [box for box, _ in phrases] if any(counts for _, counts in phrases) else []
    images = [box for box in images if near(box, figures, 1.5) or (in_body(box) and near(box, numbered, 5))]
    if not lettering and not images:
        return []
    first, *others = lettering + images
    back = frame.inverse()
    grey, to_pixels = ground_of(sheet, content, common(back.box(*first.union(*others)), sheet.box), _DPI)

    def ink(box: Box) -> NDArray[np.bool_]:
        x0, top, x1, bottom = (max(0, round(edge)) for edge in to_pixels.box(*back.box(*box)))
        patch = grey[top:bottom, x0:x1].astype(np.int16)
        marks = np.abs(patch - np.median(patch)) if patch.size else patch
        return np.rot90(marks > max(_CONTRAST, marks.max(initial=0) / 2), quarter_turns(back))

    found = [box for box in lettering if ink(box).any()]
    found += (
        box for box in images if _shows_number(ink(box), size * to_pixels.scale) and not _is_stamp(box, ink(box), words)
    )
    gone = [frame.box(*box) for box in sheet.redactions]
    return [rounded(_with_touching(box, words)) for box in found if not any(g.holds(box.x, box.y) for g in gone)]


def _is_figures(line: Line) -> bool:
    """A row of a table, or a sum."""
    numbers = sum(is_number(word.text) for word in line.words)
    return numbers >= max(3, len(line.words) / 2) or any("=" in word.text for word in line.words)


def _lettering(shapes: list[Box], words: list[Word], size: float) -> Iterator[tuple[Box, list[Box]]]:
    """Each phrase of shapes that has one as slim as a digit, and its shapes. Bullets and ticks are as wide as high."""
    shapes = [box for box in shapes if 0.3 * size < box.bottom - box.top < 1.5 * size]
    if len(shapes) > _MOST_SHAPES:
        return
    known = np.array([word.box for word in words])
    # A shadow or an edge of real text is accounted for.
    loose = [box for box in shapes if not meet(known, np.array([box.x, box.y, box.x, box.y])).any()]
    for phrase in _phrases(loose, size):
        if any(_is_slim(box, size) for box in phrase):
            x0, top, x1, bottom = phrase[0].union(*phrase)  # with room for a minus, a comma and a subscript
            yield Box(x0 - size, top - 0.15 * size, x1 + 0.4 * size, bottom + 0.3 * size), phrase


def _is_slim(box: Box, size: float) -> bool:
    height = box.bottom - box.top
    return 0.45 * size < height < 1.5 * size and 0.15 * height < box.x1 - box.x0 < 0.9 * height


def _has_number(shapes: list[Box], size: float) -> bool:
    """Digits are slim, equally high, and stand side by side. The letters of a formula seldom do."""
    slim = sorted(box for box in shapes if _is_slim(box, size))
    for index, a in enumerate(slim):
        height = a.bottom - a.top
        for b in slim[index + 1 : bisect_left(slim, (a.x1 + 0.9 * height,))]:
            brackets = len(shapes) > 6 and min(a.x1 - a.x0, b.x1 - b.x0) < 0.42 * height
            if b.x > a.x1 and max(abs(a.top - b.top), abs(a.bottom - b.bottom)) < 0.05 * size and not brackets:
                return True
    return False


def _phrases(boxes: list[Box], gap: float) -> list[list[Box]]:
    """Boxes that follow each other on a line."""
    done: list[list[Box]] = []
    going: list[list[Box]] = []
    for box in sorted(boxes):
        done += (phrase for phrase in going if box.x0 - max(each.x1 for each in phrase[-3:]) >= gap)
        going = [phrase for phrase in going if box.x0 - max(each.x1 for each in phrase[-3:]) < gap]
        level = (p for p in going if any(min(b.bottom, box.bottom) - max(b.top, box.top) > 1 for b in p[-3:]))
        if phrase := next(level, None):
            phrase.append(box)
        else:
            going.append([box])
    return [*done, *going]


def _shows_number(ink: NDArray[np.bool_], size: float) -> bool:
    """Most pictures between the lines are formulas in symbols, and OCR is too slow to try them all."""
    if not ink.size or ink.mean() > 0.4:
        return False
    flat, upright = lines_in(np.where(ink, 0, 255).astype(np.uint8), round(1.6 * size))
    blots = _blots(ink & ~flat & ~upright)
    letters: list[Box] = []
    for x0, top, x1, bottom in blots:  # in a coarse picture digits run together
        count = max(1, round((x1 - x0) / (0.75 * (bottom - top)))) if bottom - top > 0.6 * size else 1
        step = (x1 - x0) / (count if x1 - x0 > 1.3 * (bottom - top) else 1)
        letters += (Box(x, top, x + step, bottom) for x in np.arange(x0, x1 - step / 2, step).tolist())
    return all(box.bottom - box.top < 3.2 * size for box in blots) and _has_number(letters, size)


def _is_stamp(box: Box, ink: NDArray[np.bool_], words: list[Word]) -> bool:
    """The ink of this picture runs through real words, so it is no part of their lines."""
    scale = ink.shape[1] / (box.x1 - box.x0)
    to_pixels = Matrix(scale, 0, 0, scale, -scale * box.x0, -scale * box.top)
    crossed = 0
    for word in (word for word in words if box.holds(word.box.x, word.box.y)):
        x0, top, x1, bottom = (max(0, round(edge)) for edge in to_pixels.box(*grown(word.box, -0.2 * word.size)))
        crossed += ink[top:bottom, x0:x1].sum() > 0.1 * (x1 - x0) * (bottom - top) > 0
    return crossed >= 2


def _blots(ink: NDArray[np.bool_]) -> list[Box]:
    """The box of each connected shape. OpenCV would do, but takes longer to import than this to run."""
    edges = np.argwhere(np.diff(np.pad(ink, ((0, 0), (1, 1))))).reshape(-1, 4)[:_MOST_STRETCHES].tolist()
    boxes = {index: Box(x0, y, x1, y + 1) for index, (y, x0, _, x1) in enumerate(edges)}
    merged_into = list(range(len(edges)))

    def root(index: int) -> int:
        while merged_into[index] != index:
            index = merged_into[index]
        return index

    start = 0
    for index, (y, x0, _, x1) in enumerate(edges):
        while (edges[start][0], edges[start][3]) < (y - 1, x0):
            start += 1
        above = start
        while edges[above][0] < y and edges[above][1] <= x1:
            if (old := root(above)) != (new := root(index)):
                merged_into[new], boxes[old] = old, boxes[old].union(boxes.pop(new))
            above += 1
    return list(boxes.values())


def _with_touching(box: Box, words: list[Word]) -> Box:
    """The rest of a number may be real text, and is no number without this part."""
    return box.union(*(word.box for word in words if box.top < word.box.y < box.bottom and _meets(word.box, box)))


def _meets(a: Box, b: Box) -> bool:
    return area(common(grown(a, 0.1), b)) > 0
