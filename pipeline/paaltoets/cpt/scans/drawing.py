"""A picture as a page of words and straight lines, such as a vector drawing gives."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from paaltoets.cpt.plots.sheet import Sheet
from paaltoets.cpt.scans.inks import Palette
from paaltoets.cpt.scans.labels import mended, spelt
from paaltoets.cpt.scans.paper import SCALE, Pixels, darkness, ink_of, levelled, skew_of, straightened
from paaltoets.cpt.scans.parting import crosswise, lettering
from paaltoets.cpt.scans.ruling import Straight, ruling_of, with_ticks
from paaltoets.model import Box, Curve, Page, Word
from paaltoets.pdf.geometry import Matrix
from paaltoets.pdf.lettering import quarter_turns, read_labels, read_upright


@dataclass(frozen=True, eq=False)
class Drawing:
    page: Page
    ink: Pixels  # in the frame of the page, with SCALE pixels to a point
    palette: Palette

    def part(self, sheet: Sheet, box: Box) -> tuple[Pixels, float, float]:
        """The ink in a box of the sheet, turned as that is, and the place of its top left corner."""
        height, width = self.ink.shape[:2]
        ink = np.rot90(self.ink, -sheet.turn)
        left, top = -height * (sheet.turn == 1), -width * (sheet.turn == -1)
        x0, y0, x1, y1 = (max(0, round(edge * SCALE) - at) for edge, at in zip(box, (left, top) * 2, strict=True))
        return np.ascontiguousarray(ink[y0:y1, x0:x1]), (x0 + left) / SCALE, (y0 + top) / SCALE


def drawing_of(picture: Pixels, page: Page, place: Box) -> Drawing:
    """`picture` shows `place` on the displayed page. Its points need not be those of the page."""
    ink = ink_of(picture)
    ink, frame = levelled(ink, skew_of(darkness(ink)))
    ink = straightened(ink)
    dark = darkness(ink)
    ruling = with_ticks(dark, ruling_of(dark))
    grey = lettering(dark, ruling.mask)
    titles = crosswise(grey)
    labels = grey.copy()
    for box in titles:
        labels[_slices(box)] = 255
    lines, turns = read_labels(labels, SCALE)
    height, width = dark.shape
    turned = quarter_turns(turns, width / SCALE, height / SCALE)
    palette = Palette(ink)
    rules = [
        replace(curve, points=tuple(turned.point(*point) for point in curve.points))
        for straights, upright in ((ruling.level, False), (ruling.upright, True))
        for curve in _curves(straights, ink.swapaxes(0, 1) if upright else ink, palette, upright)
    ]
    ink, grey = np.rot90(ink, turns), np.rot90(grey, turns)
    upright = read_upright(grey, [turned.box(*box) for box in titles], SCALE)

    def coloured(word: Word) -> Word:
        return replace(word, colour=palette.colour_of(ink[_slices(word.box)]))

    size = (place.x1 - place.x0) / picture.shape[1]
    to_display = (
        turned.inverse()
        .then(Matrix(SCALE, 0, 0, SCALE))
        .then(frame.inverse())
        .then(Matrix(size, 0, 0, size, *place[:2]))
    )
    drawn = Page(
        page.number,
        page.width,
        page.height,
        lines=tuple(replace(line, words=tuple(map(coloured, line.words))) for line in mended(lines)),
        curves=tuple(rules),
        turned=tuple(map(coloured, spelt(upright))),
        to_display=to_display[:],
    )
    return Drawing(drawn, ink, palette)


def _slices(box: Box) -> tuple[slice, slice]:
    x0, top, x1, bottom = (max(0, round(edge * SCALE)) for edge in box)
    return slice(top, bottom), slice(x0, x1)


def _curves(lines: Sequence[Straight], ink: Pixels, palette: Palette, upright: bool) -> Iterator[Curve]:
    """Lines that are about as heavy and as long become equally so, since that is how main lines are told from fine."""
    weights = _alike([np.log(line.weight + 0.05) for line in lines], 0.15)
    starts, ends = _alike([line.start for line in lines], SCALE), _alike([line.end for line in lines], SCALE)
    for line, weight, start, end in zip(lines, weights, starts, ends, strict=True):
        at = round(line.at)
        colour = palette.colour_of(ink[max(0, at - 3) : at + 3, max(0, line.start) : line.end])
        points = ((start / SCALE, line.at / SCALE), (end / SCALE, line.at / SCALE))
        yield Curve(
            tuple((y, x) for x, y in points) if upright else points,
            colour,
            round(np.exp(weight) / SCALE, 2),
            line.dashed,
        )


def _alike(values: Sequence[float], gap: float) -> list[float]:
    """Each value as the median of its group; groups lie further apart than `gap`."""
    order, alike = np.argsort(values), np.array(values, float)
    for group in np.split(order, np.flatnonzero(np.diff(alike[order]) > gap) + 1) if len(order) else ():
        if np.ptp(alike[group]) < 4 * gap:
            alike[group] = np.median(alike[group])
    return list(alike.tolist())
