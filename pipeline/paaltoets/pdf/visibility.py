"""Which glyphs a person sees.

Geometry only picks the suspects: pale text, clipped text, text with something drawn over it or on a ground of its
own colour. The page is then drawn with and without them, and a glyph counts when it changes the picture.
"""

import math
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from paaltoets.model import Box
from paaltoets.pdf import native
from paaltoets.pdf.geometry import Matrix, area, around, common, grown, meet
from paaltoets.pdf.glyphs import Run, ink_box, runs_of
from paaltoets.pdf.native import Pointer, Sheet, float_at, floats
from paaltoets.pdf.objects import Content, Path, TextObject, lightness

Sight = Literal["seen", "covered", "hidden"]

_DPI = 130
_CONTRAST = 28  # of 255
_PALE = 0.8
_DARK = 0.3  # a box that is darker than this is a redaction
_THIN = 2.0  # points; a thinner shape hides no glyph
_MOST_LAYERS = 6
_ASIDE = 1e5


@contextmanager
def _shown(texts: Iterable[TextObject], shown: bool) -> Iterator[None]:
    handles = [text.handle for text in texts]
    for handle in handles:
        native.set_active(handle, shown)
    try:
        yield
    finally:
        for handle in handles:
            native.set_active(handle, not shown)


def ground_of(sheet: Sheet, content: Content, box: Box, dpi: float) -> tuple[NDArray[np.uint8], Matrix]:
    """Part of the page in grey and without its text, and the map from points to its pixels."""
    with _shown(content.texts.values(), False):
        image, to_pixels = sheet.render(box, dpi)
    return np.asarray(image.convert("L")), to_pixels


def sift(sheet: Sheet, content: Content) -> dict[Sight, list[Run]]:
    """The page's runs by sight, cut where needed. `covered` text was painted over; redacted text is just `hidden`."""
    page = sheet.box
    painted = [text for text in content.texts.values() if text.painted and area(common(text.box, page))]
    shapes = _Shapes(content)
    suspects = shapes.suspects(painted)
    plain = [text for text in painted if text not in suspects]
    found: dict[Sight, list[Run]] = {"seen": [], "covered": [], "hidden": []}
    with _shown(set(content.texts.values()) - set(plain), False), _text_page(sheet, content, plain) as textpage:
        found["seen"] += runs_of(sheet, textpage, plain)
    if not suspects:
        return found
    with _shown(content.texts.values(), False):
        first, *others = (text.box for text in suspects)
        region = common(grown(first.union(*others), 2), sheet.box)
        image, to_pixels = sheet.render(region, _DPI)
        ground = np.asarray(image)
        # Each layer gets a text page of its own, as pdfium drops a glyph that repeats another, even a hidden one.
        for layer in _layers(suspects):
            with _shown(layer, True), _text_page(sheet, content, layer) as textpage:
                drawn = np.asarray(sheet.render(region, _DPI)[0])
                change = np.maximum(drawn, ground) - np.minimum(drawn, ground)
                for run in runs_of(sheet, textpage, layer):
                    sights: list[Sight] = []
                    inks = [ink_box(sheet, textpage, index) for index in run.indices]
                    if run.source and not inks:
                        inks = [run.source.box] * len(run.text)
                    for char, ink in zip(run.text, inks, strict=True):
                        box = _heart(ink, char)
                        if _pixels(change, to_pixels, box).max(initial=0) >= _CONTRAST:
                            sights.append("seen")
                        else:
                            under = _pixels(ground, to_pixels, box)
                            light = under.size and under.mean() > 255 * _DARK
                            sights.append("covered" if light and shapes.paint_over(run, box) else "hidden")
                    for sight, part in run.split(sights):
                        found[sight].append(part)
    return found


@contextmanager
def _text_page(sheet: Sheet, content: Content, texts: list[TextObject]) -> Iterator[Pointer]:
    """pdfium drops a text that repeats one of the five before it, even one that is switched off; those step aside."""
    twins: dict[int, list[float]] = {}
    if len(texts) < len(content.texts):
        wanted = set(texts)
        before: deque[TextObject] = deque(maxlen=5)
        for text in content.texts.values():
            for other in before if text in wanted else ():
                if other not in wanted and other.size == text.size and area(common(other.box, text.box)):
                    native.object_matrix(other.handle, float_at[0])
                    twins[other.handle] = floats[:]
            before.append(text)

    def move(by: float) -> None:
        for handle, matrix in twins.items():
            floats[:] = [*matrix[:5], matrix[5] + by]
            native.set_matrix(handle, float_at[0])

    move(_ASIDE)
    with closing(sheet.page.get_textpage()) as textpage:
        move(0)
        yield native.pointer(native.address(textpage.raw))


def _heart(ink: Box, char: str) -> Box:
    """The middle of a glyph: a box that leaves its tips showing still hides it."""
    if not char.isalnum():
        return ink
    dx, dy = 0.12 * (ink.x1 - ink.x0), 0.25 * (ink.bottom - ink.top)
    return Box(ink.x0 + dx, ink.top + dy, ink.x1 - dx, ink.bottom - dy)


def _pixels(image: NDArray[np.uint8], to_pixels: Matrix, box: Box) -> NDArray[np.uint8]:
    x0, top, x1, bottom = to_pixels.box(*box)
    return image[max(int(top), 0) : max(math.ceil(bottom), 0), max(int(x0), 0) : max(math.ceil(x1), 0)]


def _layers(texts: dict[TextObject, None]) -> list[list[TextObject]]:
    """Groups within which no two texts overlap, so that each change in the picture has one cause."""
    boxes = np.array([grown(text.box, -0.1 * text.size) for text in texts])
    depth = np.zeros(len(boxes), dtype=int)
    layers: list[list[TextObject]] = [[] for _ in range(_MOST_LAYERS)]
    for index, text in enumerate(texts):
        start = max(0, index - 5000)
        taken = set(depth[start:index][meet(boxes[start:index], boxes[index])].tolist())
        depth[index] = next((free for free in range(_MOST_LAYERS) if free not in taken), _MOST_LAYERS - 1)
        layers[depth[index]].append(text)
    return [layer for layer in layers if layer]


class _Shapes:
    """Everything on the page that is large enough to hide a glyph."""

    def __init__(self, content: Content) -> None:
        rows = [(*picture.box, picture.order, math.nan) for picture in content.pictures]
        self.fills: dict[int, Path] = {}
        for path in content.paths:
            x0, top, x1, bottom = path.box
            if path.fill and min(x1 - x0, bottom - top) > _THIN:
                self.fills[len(rows)] = path
                rows.append((*path.box, path.order, lightness(path.fill)))
            if path.stroke and path.width > _THIN:
                strokes = (grown(around(ends), path.width / 2) for part in path.parts for ends in pairwise(part))
                rows += ((*stroke, path.order, lightness(path.stroke)) for stroke in strokes)
        table = np.array(rows, dtype=float).reshape(-1, 6)
        self.boxes, self.order, self.lightness = table[:, :4], table[:, 4], table[:, 5]

    def suspects(self, texts: list[TextObject]) -> dict[TextObject, None]:
        found = dict.fromkeys(text for text in texts if text.uncertain or lightness(text.colour) > _PALE)
        step = max(1, 2_000_000 // max(len(self.boxes), 1))
        for start in range(0, len(texts) if len(self.boxes) else 0, step):
            batch = texts[start : start + step]
            own = np.array([(*text.box, text.order, lightness(text.colour)) for text in batch])[:, None, :]
            stands_out = np.abs(own[..., 5] - self.lightness) > 0.25
            threat = meet(own, self.boxes) & ((self.order > own[..., 4]) | ~stands_out)
            found |= dict.fromkeys(batch[index] for index in np.flatnonzero(threat.any(axis=1)))
        return found

    def paint_over(self, run: Run, glyph: Box) -> bool:
        """Whether something was drawn over the glyph, and nothing there is or may be a redaction."""
        text = run.source
        if not text or lightness(text.colour) > 0.95 or not text.clip.holds(glyph.x, glyph.y):
            return False  # it would not have shown anyway
        there = np.flatnonzero(meet(self.boxes, np.array([glyph.x, glyph.y, glyph.x, glyph.y]))).tolist()
        there = [index for index in there if index not in self.fills or _inside(self.fills[index], glyph.x, glyph.y)]
        above = [index for index in there if self.order[index] > text.order]
        buried_image = len(above) > 1 and np.isnan(self.lightness[above]).any()
        return bool(above and not buried_image and not (self.lightness[there] < _DARK).any())


def _inside(path: Path, x: float, y: float) -> bool:
    """False in the opening of a frame. Shapes that overlap within one path count as filled."""
    crossings = [
        sum(
            (y0 > y) != (y1 > y) and x < x0 + (y - y0) / (y1 - y0) * (x1 - x0)
            for (x0, y0), (x1, y1) in pairwise([*part, part[0]])
        )
        for part in path.parts
    ]
    holding = [around(part) for part, count in zip(path.parts, crossings, strict=True) if count % 2]
    if len(holding) == 2:
        inner, outer = sorted(holding, key=area)
        return not 0 < area(inner) == area(common(inner, grown(outer, -0.05)))
    return bool(holding)
