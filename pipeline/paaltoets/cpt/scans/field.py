"""What is drawn in a frame besides its grid, as runs of ink in each row of pixels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from paaltoets.cpt.plots.sheet import Colour, Rule, Sheet, apart
from paaltoets.cpt.samples import Array, Mask
from paaltoets.cpt.scans.drawing import Drawing
from paaltoets.cpt.scans.inks import tints
from paaltoets.cpt.scans.paper import INK, SCALE, Pixels, bar, blots, darkness, spans
from paaltoets.model import Box

_SOLID = 14 * SCALE  # pixels; longer than two dashes
_HEAVIER = 1.3  # than another pen of its colour


@dataclass(frozen=True, eq=False)
class Ink:
    """What one pen drew."""

    colour: Colour
    pixels: Pixels
    drew: Mask  # for each run
    solid: Mask  # for each run: it is part of a long stroke
    whole: "Ink | None"  # all ink of this colour, if this is only its heavy part


class Field:
    def __init__(self, drawing: Drawing, sheet: Sheet, box: Box, edges: Sequence[float]) -> None:
        """`edges` are the places at which a curve may leave its scale."""
        ink, self.left, self.top = drawing.part(sheet, Box(box.x0 - 3, box.top - 1, box.x1 + 3, box.bottom + 1))
        self.height, self.width = ink.shape[:2]
        self.edges = [self.column(edge) for edge in edges]
        dark = darkness(ink)
        across = _grid(dark, _rows(sheet.horizontals, self.top, box.x0, box.x1), 0.85)
        down = _grid(cv2.transpose(dark), [], 0.6)
        # Under a line of the grid a curve may not show.
        self.level, self.upright = across > INK / 2, down > INK / 2
        self.ruled = self.level[:, None] | self.upright
        self.hiding = (across > 3 * INK).sum() > 0.5 * self.level.sum() > 0
        lines = _colour(ink, across)[:, None]
        self.line_pens = np.where(self.level, drawing.palette.pen(tints(np.repeat(lines, 3, axis=1)))[:, 1], -1)
        grid = np.maximum(lines, _colour(ink.swapaxes(0, 1), down))
        rest = cv2.subtract(ink, grid)
        tint = tints(rest)
        ceiling = across[:, None] + down - across[:, None] * down / 255
        # A fine pen leaves little ink; beside a heavy one, as little is only the ripple of JPEG.
        marks = dark[(dark > INK / 2) & ~self.ruled]
        least = float(np.clip(0.35 * np.quantile(marks, 0.9), 0.6 * INK, INK)) if len(marks) else INK
        coloured = np.abs(tint) * darkness(rest) > 0.7 * least
        labels, stats = blots((dark > ceiling + least) | (coloured & (dark > least)))
        ragged = cv2.dilate(self.ruled.astype(np.uint8), bar(5, 5)) > 0
        free = np.bincount(labels[~ragged], minlength=len(stats)) > 0
        crossing = (stats[:, 2:4].min(axis=1) > 3) | (np.bincount(labels[~self.ruled], minlength=len(stats)) == 0)
        self.drawn = ((stats[:, 4] >= 5) & (free | crossing))[labels]
        self.dark = np.where(self.drawn, dark, 0).astype(np.float32)
        self.pens = np.full(dark.shape, -1)
        self.pens[self.drawn] = drawing.palette.pen(tint[self.drawn])
        self.palette = drawing.palette

        joined = self.drawn.copy()
        for start, stop in spans(self.upright).tolist():
            beside = self.drawn[:, max(0, start - 1)] & self.drawn[:, min(stop, self.width - 1)]
            joined[beside, start:stop] = True
        ends = spans(np.pad(joined, ((0, 0), (0, 1))).ravel())
        self.row, self.start = np.divmod(ends[:, 0], self.width + 1)
        self.stop = self.start + ends[:, 1] - ends[:, 0]

    def x(self, column: Array) -> Array:
        return self.left + column / SCALE

    def y(self, row: Pixels) -> Array:
        return np.asarray(self.top + (row + 0.5) / SCALE, float)

    def column(self, x: float) -> float:
        return (x - self.left) * SCALE

    @cached_property
    def middle(self) -> Array:
        """The place of each run on the sheet."""
        return self.x((self.start + self.stop) / 2)

    def total(self, pixels: Pixels) -> Pixels:
        """The sum over each run."""
        sums = np.pad(np.cumsum(pixels, axis=1), ((0, 0), (1, 0)))
        total: Pixels = sums[self.row, self.stop] - sums[self.row, self.start]
        return total

    def bridged(self, pixels: Pixels, reach: int = 3) -> Pixels:
        """The strokes of one pen, joined where they pass under the grid or another curve."""
        near = cv2.dilate(pixels.astype(np.uint8), bar(2 * reach, 2 * reach)) > 0
        bridged: Pixels = pixels | (near & (self.ruled | self.drawn))
        return bridged

    @cached_property
    def weight(self) -> Pixels:
        """In proportion to the width of the stroke that each pixel is part of."""
        shows = cv2.GaussianBlur((self.drawn | ~self.ruled).astype(np.float32), (0, 0), 1.6)
        return cv2.dilate(cv2.GaussianBlur(self.dark, (0, 0), 1.6) / np.maximum(shows, 0.3), bar(5, 5))

    @cached_property
    def inks(self) -> list[Ink]:
        """One for each colour, the most used first; before it, its heavy lines alone if it also has light ones."""
        colours = ((self.palette.colour(pen), self.pens == pen) for pen in range(len(self.palette.pens)))
        inks = [self._ink(colour, own, None) for colour, own in colours if own.sum() > 60 * SCALE]
        return [one for ink in sorted(inks, key=lambda ink: -ink.solid.sum()) for one in (*self._heavy(ink), ink)]

    def _ink(self, colour: Colour, pixels: Pixels, whole: Ink | None) -> Ink:
        return Ink(colour, pixels, self._hold(pixels), self.solid(pixels), whole)

    def _hold(self, pixels: Pixels) -> Mask:
        holds: Mask = self.total(pixels) >= np.minimum(2, self.stop - self.start)
        return holds

    def solid(self, pixels: Pixels) -> Mask:
        """The runs that hold part of a long stroke. The dashes of a zigzag run together, but not far down."""
        labels, stats = blots(self.bridged(pixels))
        # A close grid cuts a curve in pieces as tall as its squares.
        squares = np.diff(spans(~self.level))
        tall = np.clip(np.median(squares) if len(squares) else np.inf, 0.7 * _SOLID, _SOLID + 6)
        left, _, width, height, _ = stats.T
        long = (height > tall) | (width > 4 * _SOLID)
        for edge in self.edges:  # a dip between two stretches off the scale
            long |= (np.abs(left + width - edge) < 2 * SCALE) & (width > 0.7 * _SOLID)
        return self._hold(pixels & long[labels])

    def pixels(self, runs: Pixels) -> Pixels:
        own = np.zeros(self.drawn.shape, bool)
        for row, start, stop in zip(*(part[runs].tolist() for part in (self.row, self.start, self.stop)), strict=True):
            own[row, start:stop] = True
        return own

    def weights(self, ink: Ink) -> Array:
        """Of each run that goes plainly down, else NaN: a zigzag looks heavy whatever its pen."""
        plain = ink.drew & (self.stop - self.start <= 4 * SCALE)
        return np.where(plain, self.total(self.weight * ink.pixels) / np.maximum(self.total(ink.pixels), 1), np.nan)

    def _heavy(self, ink: Ink) -> Iterator[Ink]:
        weights = self.weights(ink)
        runs = np.flatnonzero(weights > 0)
        runs = runs[np.lexsort((-weights[runs], self.row[runs]))]
        firsts = np.flatnonzero((np.diff(self.row[runs], prepend=-1) > 0) & (np.diff(self.row[runs], append=-1) == 0))
        heaviest, next_ = weights[runs[firsts]], weights[runs[firsts + 1]]
        if len(firsts) > 40 * SCALE and np.median(heaviest / next_) > _HEAVIER:
            between = np.sqrt(np.median(heaviest) * np.median(next_))
            yield self._ink(ink.colour, ink.pixels & (self.weight > between), ink)


def _rows(rules: Sequence[Rule], top: float, left: float, right: float) -> list[int]:
    across = (rule for rule in rules if apart(rule.start, rule.end, left, right) < 0.7 * (left - right))
    return [int((rule.at - top) * SCALE) for rule in across]


def _grid(dark: Pixels, known: Sequence[int], share: float) -> Array:
    """How dark the grid can be in each row. A dashed line counts as a whole one."""
    closed = cv2.morphologyEx(dark, cv2.MORPH_CLOSE, bar(3.5 * SCALE, 1))[:, ::2]
    paper = float(np.median(closed))
    covered = (closed > paper + INK / 3).mean(axis=1)
    lines = covered > 0.75
    lines[[row for row in known if 0 <= row < len(lines)]] = True
    lines |= (np.convolve(lines, np.ones(3), "same") > 0) & (covered > 0.2)  # a ragged edge
    darkest = np.zeros(len(lines), np.float32)
    for row in np.flatnonzero(lines).tolist():
        darkest[row] = np.quantile(closed[row], 1 - (1 - share) * covered[row]) - paper
    return np.asarray(cv2.dilate(darkest[:, None], bar(1, 3))[:, 0].clip(0), float)


def _colour(ink: Pixels, grid: Array) -> Pixels:
    colours = np.zeros((len(ink), 3), np.uint8)
    colours[grid > 0] = np.median(ink[grid > 0, ::3], axis=1)
    return colours
