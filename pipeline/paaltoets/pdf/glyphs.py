"""The glyphs of a page, gathered in runs: unbroken stretches of one text on one baseline."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise, repeat
from typing import TypeVar

from paaltoets.model import Box
from paaltoets.pdf import native, shapes
from paaltoets.pdf.annotations import WIDGET, Note
from paaltoets.pdf.characters import SPACE, UNKNOWN, character, is_maths_font
from paaltoets.pdf.geometry import Matrix, area, common, new_box, reading_frame
from paaltoets.pdf.native import Pointer, Sheet, double_at, doubles, float_at, floats
from paaltoets.pdf.objects import Font, TextObject

Key = TypeVar("Key")
_Glyph = tuple[str, float, float, int]  # its text, left, right and index
_Piece = tuple[bool, float, list[_Glyph]]  # whether a space comes before it, its baseline, its glyphs

SMALLEST = 1.0  # points; smaller text is a speck

# Lengths are in units of the font size.
ASCENT, DESCENT = 0.8, 0.2
_RUN_GAP = 0.04
_WIDEST_TRACKING = 0.45
_NO_SPACE = 0.07  # a space that is kerned down to this is not seen

_LOST = 2 * UNKNOWN  # a glyph that is named as a space; pdfium drops those that follow it


@dataclass(slots=True, eq=False)
class Run:
    """Placed in the reading frame of its own angle."""

    text: str
    edges: list[float]
    x1: float
    y: float
    size: float
    bold: bool = False
    spaced: bool = False  # a space is typed before it
    angle: float = 0
    source: TextObject | None = None
    indices: tuple[int, ...] = ()  # of each character in pdfium's text page

    @property
    def box(self) -> Box:
        return new_box((self.edges[0], self.y - ASCENT * self.size, self.x1, self.y + DESCENT * self.size))

    @property
    def note(self) -> Note | None:
        return self.source.note if self.source else None

    @property
    def is_added(self) -> bool:
        """By an annotation. A filled field is part of the page, and a run without a source is a typed note."""
        return self.source is None or (self.source.note is not None and self.source.note.kind != WIDGET)

    @property
    def order(self) -> float:
        return self.source.order if self.source else math.inf

    @property
    def font(self) -> Font | None:
        return self.source.font if self.source else None

    @property
    def colour(self) -> tuple[int, int, int]:
        return self.source.colour[:3] if self.source else (0, 0, 0)

    def part(self, start: int, stop: int) -> "Run":
        text, edges, indices = self.text[start:stop], self.edges[start:stop], self.indices[start:stop]
        x1, spaced = self.edges[stop] if stop < len(self.edges) else self.x1, self.spaced and not start
        return Run(text, edges, x1, self.y, self.size, self.bold, spaced, self.angle, self.source, indices)

    def split(self, keys: Iterable[Key]) -> Iterator[tuple[Key, "Run"]]:
        """Cut where the key, of which there is one for each character, changes."""
        start = 0
        for key, group in groupby(keys):
            stop = start + len(list(group))
            yield key, self.part(start, stop)
            start = stop


def ink_box(sheet: Sheet, textpage: Pointer, index: int) -> Box:
    """Tight around one glyph, as displayed."""
    native.char_ink(textpage, index, *double_at)
    left, right, bottom, top = doubles[:]
    return sheet.to_display.box(left, bottom, right, top)


def runs_of(sheet: Sheet, textpage: Pointer, texts: list[TextObject]) -> list[Run]:
    by_object: dict[int, list[int]] = defaultdict(list)
    for index, handle in enumerate(map(native.char_object, repeat(textpage), range(native.char_count(textpage)))):
        by_object[handle].append(index)
    lost = []
    for place, text in enumerate(texts):
        if text.handle not in by_object and area(text.box):  # pdfium drops the repeats that make text look bold
            before = texts[max(place - 5, 0) : place]
            for earlier in before:
                earlier.bold |= area(common(earlier.box, text.box)) > 0.6 * max(area(text.box), area(earlier.box))
            if not any(area(common(earlier.box, text.box)) for earlier in before):
                lost.append(text)
    frames = {angle: reading_frame(angle, sheet.width, sheet.height) for angle in {text.angle for text in texts}}
    to_frames = {angle: sheet.to_display.then(frame) for angle, frame in frames.items()}
    return [run for text in lost for run in _unnamed(text, frames[text.angle])] + [
        run
        for text in texts
        if text.size
        for run in _runs(sheet, textpage, by_object[text.handle], text, to_frames[text.angle])
        if run.size >= SMALLEST
    ]


def _unnamed(source: TextObject, frame: Matrix) -> Iterator[Run]:
    """For a text of which pdfium gives nothing, since all its glyphs are named as spaces."""
    box = frame.box(*source.box)
    size, height = source.size, box.bottom - box.top
    if size >= SMALLEST and shapes.DIGIT_HEIGHT * size < height < 1.2 * size and box.x1 - box.x0 > 0.4 * size:
        yield Run(_LOST, [box.x0, box.x], box.x1, box.bottom, size, angle=source.angle, source=source)


def _runs(sheet: Sheet, textpage: Pointer, indices: list[int], source: TextObject, to_frame: Matrix) -> list[Run]:
    """The loop that every glyph of a document passes through, hence the flat arithmetic."""
    a, b, c, d, e, f = to_frame
    high = 2 if a >= 0 else 0  # the corner of a glyph's cell that lies furthest along the baseline
    up = 1 if c >= 0 else 3
    oblique = 5 < source.angle % 90 < 85
    size, font, letters = source.size, source.font.name, source.font.letters
    measurable = bool(font) and not oblique  # a Type 3 font has a scale of its own
    at_x, at_y, at_cell, run_gap = double_at[0], double_at[1], float_at[0], _RUN_GAP * size
    char_code, origin, cell, unmapped = native.char_code, native.char_origin, native.char_cell, native.char_unmapped
    pieces: list[_Piece] = []
    glyphs: list[_Glyph] = []
    space: float | None = None
    start = end = 0.0
    surrogate = 0
    for index in indices:
        code = char_code(textpage, index)
        if code >= 0xD800:
            if code < 0xDC00:
                surrogate = code
                continue
            if code < 0xE000 and surrogate:
                code = 0x10000 + (surrogate - 0xD800 << 10) + code - 0xDC00
        elif code <= 32 and code in (10, 13, 32) and native.char_generated(textpage, index):
            continue
        char = letters.get(code) or character(code, font)
        origin(textpage, index, at_x, at_y)
        px, py = doubles[0], doubles[1]
        x = a * px + c * py + e
        if char == UNKNOWN or (char and code != 32 and unmapped(textpage, index)):
            shape = _shape(textpage, index, to_frame, size)
            char = "-" if native.char_hyphen(textpage, index) == 1 else shapes.unnamed(code, char, shape, font)
        elif measurable and code not in letters:
            char = _first_met(code, char, _shape(textpage, index, to_frame, size), source.font)
        elif measurable and (not glyphs or (space is not None and char.isdigit())):
            # A minus may share its code with a real character, so the start of each number is looked at.
            native.char_ink(textpage, index, *double_at)
            if abs(b) * (doubles[1] - doubles[0]) + abs(d) * (doubles[3] - doubles[2]) < shapes.DIGIT_HEIGHT * size:
                char = shapes.as_drawn(char, _shape(textpage, index, to_frame, size))
        if char in SPACE:  # or nothing at all
            space = x if space is None and char else space
            continue
        cell(textpage, index, at_cell)
        right = x + 0.6 * size if oblique else a * floats[high] + c * floats[up] + e
        if code == 32 and index == indices[-1]:
            last = reading_frame(source.angle, sheet.width, sheet.height).box(*source.box).x1
            char, right = (_LOST, last) if last > right + 0.3 * size else (char, right)
        spaced = space is not None and x - space > _NO_SPACE * size
        if x == start and glyphs and right >= end and char.isalpha():  # the next letter of a ligature
            first, _, _, first_index = glyphs.pop()
            doubled = first == char and _is_one_letter(code, font, (right - x) / size)
            glyphs.append((first if doubled else first + char, x, right, first_index))
            continue
        if spaced or not glyphs or x - end > run_gap or x < (2 * start + end) / 3:
            glyphs = []
            pieces.append((spaced, b * px + d * py + f, glyphs))
        glyphs.append((char, x, right, index))
        start, end, space = x, right, None
    return [_run(glyphs, y, spaced, source) for spaced, y, glyphs in _untracked(pieces, size)]


def _is_one_letter(code: int, font: str, width: float) -> bool:
    """Of a glyph that is named twice, as Word does in an equation. Only ff, ll and tt are ligatures."""
    return code not in b"flt" if code < 128 and width >= 0.45 and not is_maths_font(font) else True


def _untracked(pieces: list[_Piece], size: float) -> list[_Piece]:
    """Letter-spaced text as words: there every glyph stands apart, each by the same small distance."""
    if len(pieces) < 3 or any(len(glyphs) > 1 for _, _, glyphs in pieces):
        return pieces
    gaps = sorted((b[0][1] - a[0][2]) / size for (_, _, a), (spaced, _, b) in pairwise(pieces) if not spaced)
    if len(gaps) < 2 or not 0.1 < (usual := gaps[len(gaps) // 2]) < _WIDEST_TRACKING:
        return pieces
    joined = pieces[:1]
    for spaced, y, glyphs in pieces[1:]:
        if not spaced and abs((glyphs[0][1] - joined[-1][2][-1][2]) / size - usual) < 0.08:
            joined[-1][2].extend(glyphs)
        else:
            joined.append((spaced, y, glyphs))
    return joined


def _run(glyphs: list[_Glyph], y: float, spaced: bool, source: TextObject) -> Run:
    chars, lefts, rights, indices = zip(*glyphs, strict=True)
    text = "".join(chars)
    if len(text) > len(chars):
        lefts = tuple(x0 + (x1 - x0) * i / len(char) for char, x0, x1, _ in glyphs for i in range(len(char)))
        indices = tuple(index for char, _, _, index in glyphs for _ in char)
    size = source.size
    if not source.font.name:  # a Type 3 font has a scale of its own, so its nominal size may mean nothing
        pitch = (rights[-1] - lefts[0]) / len(text)
        size = size if 0.15 * size < pitch < 1.3 * size else max(2 * pitch, source.box.bottom - source.box.top)
    return Run(text, list(lefts), rights[-1], y, size, source.bold, spaced, source.angle, source, indices)


def _shape(textpage: Pointer, index: int, to_frame: Matrix, size: float) -> shapes.Shape:
    native.char_origin(textpage, index, double_at[0], double_at[1])
    _, baseline = to_frame.point(doubles[0], doubles[1])
    native.char_ink(textpage, index, *double_at)
    x0, top, x1, bottom = to_frame.box(doubles[0], doubles[2], doubles[1], doubles[3])
    return shapes.Shape((x1 - x0) / size, (baseline - bottom) / size, (baseline - top) / size)


def _first_met(code: int, char: str, shape: shapes.Shape, font: Font) -> str:
    """A code is trusted from the first glyph that looks like its character."""
    drawn = shapes.as_drawn(char or SPACE, shape)
    if drawn != (char or SPACE):
        return drawn
    if char in SPACE and shape.is_figure:
        return _LOST
    if char in SPACE and is_maths_font(font.name):  # Word names a glyph that it cannot name as a space
        return char
    font.letters[code] = char
    if code < 127 and not shapes.fits(char, shape):
        font.misfits.add(char)
    return char
