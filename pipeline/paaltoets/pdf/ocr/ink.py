"""The ink of a picture: cleaned, turned level, and parted into rules and blots."""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from paaltoets.model import Box
from paaltoets.pdf.geometry import Matrix, reading_frame

Pixels = NDArray[Any]

_MOST_SKEW = 12.0  # degrees
_INK = 160  # darker than this, on paper that was made white
_FAINT = 205  # a thin rule may be no darker than this


@dataclass(frozen=True, slots=True)
class Ink:
    """A level picture; every length is in its pixels."""

    grey: Pixels  # without the rules
    labels: Pixels  # the blot that each pixel is part of, from 1
    blots: Pixels  # a row for each label: x0, top, x1, bottom, pixels
    height: float  # of a digit or capital in the commonest type
    rules: list[Box]


def cleaned(grey: Pixels, dpi: float) -> Pixels:
    """Dark ink on white paper, whatever the lighting and the shading; light text on a dark band is inverted."""
    step = max(1, round(dpi / 50))
    size = grey.shape[::-1]
    small = cv2.resize(grey, (max(1, size[0] // step), max(1, size[1] // step)), interpolation=cv2.INTER_AREA)
    dark = (small < 0.55 * np.percentile(small, 98)).astype(np.uint8)
    # A band is dark all along above and below its text, which tells it from bold print close beside it.
    margins = cv2.morphologyEx(cv2.morphologyEx(dark, cv2.MORPH_OPEN, _bar(25, 1)), cv2.MORPH_CLOSE, _bar(1, 15))
    filled = cv2.bitwise_and(margins, cv2.morphologyEx(dark, cv2.MORPH_CLOSE, _bar(5, 5)))
    solid = cv2.morphologyEx(filled, cv2.MORPH_OPEN, _bar(25, 7))
    count, labels, stats, _ = cv2.connectedComponentsWithStats(solid)
    share = np.bincount(labels.ravel(), weights=dark.ravel(), minlength=count) / np.maximum(stats[:, 4], 1)
    band = ((share > 0.65) & (np.arange(count) > 0))[np.asarray(labels, np.int32)].astype(np.uint8)
    if _is_speckled(grey, dpi):
        grey = cv2.GaussianBlur(cv2.medianBlur(grey, 3), (0, 0), dpi / 250)
    paper = cv2.blur(cv2.morphologyEx(small, cv2.MORPH_CLOSE, _bar(7, 7)), (2, 2))
    even = cv2.divide(grey, cv2.resize(np.maximum(paper, 1), size), scale=255)
    if band.any():
        inside = cv2.resize(band, size, interpolation=cv2.INTER_NEAREST)
        ground = cv2.resize(cv2.morphologyEx(small, cv2.MORPH_OPEN, _bar(7, 7)), size)
        even[cv2.dilate(inside, _bar(2 * step + 1, 2 * step + 1)) > 0] = 255
        core = cv2.erode(inside, _bar(2 * step + 1, 2 * step + 1)) > 0
        even[core] = cv2.divide(255 - grey, np.maximum(255 - ground, 1), scale=255)[core]
    marks = even[::2, ::2][even[::2, ::2] < 190]
    black = min(float(np.percentile(marks, 10)), 140) if marks.size else 0
    ramp = np.clip((np.arange(256) - black) * 255 / (235 - black), 0, 255).astype(np.uint8)
    return cv2.LUT(even, ramp)


def _is_speckled(grey: Pixels, dpi: float) -> bool:
    """Whether the picture is strewn with specks, as a dithered shade or a dirty glass leaves."""
    if dpi < 150:
        return False
    pixels = _blots(grey < 128)[1][1:, 4]
    specks = int((pixels <= (dpi / 110) ** 2).sum())
    return specks > 300 and specks > 0.5 * len(pixels)


def _bar(width: float, height: float) -> Pixels:
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def _blots(mask: Pixels) -> tuple[Pixels, Pixels]:
    labels = np.zeros(mask.shape, np.int32)
    mask = np.ascontiguousarray(mask, dtype=np.uint8)
    x, y, width, height = cv2.boundingRect(mask)  # labelling costs by the pixel, and much of a page is margin
    if not width:
        return labels, np.zeros((1, 5), np.int32)
    part = np.s_[y : y + height, x : x + width]
    count, labels[part] = cv2.connectedComponents(mask[part])
    # OpenCV's statistics cost by the pixel too; these cost by the stretch of ink in a row.
    edges = np.flatnonzero(np.diff(np.pad(mask[part] > 0, ((0, 0), (1, 1)))))
    ys, xs = y + edges[::2] // (width + 1), x + edges[::2] % (width + 1)
    lengths, owners = edges[1::2] - edges[::2], labels[ys, xs]
    blots = np.zeros((count, 5), np.intp)
    blots[1:, :2] = max(mask.shape)
    np.minimum.at(blots[:, 0], owners, xs)
    np.minimum.at(blots[:, 1], owners, ys)
    np.maximum.at(blots[:, 2], owners, xs + lengths)
    np.maximum.at(blots[:, 3], owners, ys + 1)
    np.add.at(blots[:, 4], owners, lengths)
    return labels, blots.astype(np.int32)


def _letters(blots: Pixels, dpi: float) -> Pixels:
    """Which blots have the size of a letter, standing or lying."""
    width, height = blots[:, 2] - blots[:, 0], blots[:, 3] - blots[:, 1]
    longest = np.maximum(width, height)
    fits: Pixels = (longest > 2.6 * dpi / 72) & (longest < 30 * dpi / 72) & (blots[:, 4] > 1.2 * longest)
    fits[0] = False
    return fits


def direction(grey: Pixels, dpi: float) -> float:
    """The angle of the lines of text in degrees clockwise, short of a half turn, which only reading can tell."""
    if dpi > 160:
        grey, dpi = cv2.resize(grey, None, fx=150 / dpi, fy=150 / dpi, interpolation=cv2.INTER_AREA), 150
    mask = grey < _INK
    labels, blots = _blots(mask)
    letters = _letters(blots, dpi)
    if letters.sum() < 5:
        return 0.0
    # Letters stand closer to their neighbours in the line than to those above and below.
    text = letters[labels].astype(np.uint8)
    reach = 0.55 * float(np.median(np.minimum(*(blots[letters, 2:4] - blots[letters, :2]).T))) + dpi / 72
    words = [cv2.connectedComponents(cv2.dilate(text, bar))[0] for bar in (_bar(reach, 1), _bar(1, reach))]
    lying = words[1] < 0.9 * words[0]
    ys, xs = np.nonzero(mask.T if lying else mask)
    every = len(xs) // round(dpi**2) + 1
    xs, ys = xs[::every], ys[::every]
    blur = np.random.default_rng(0).random(len(ys))  # without it the pixel grid favours an angle of nought

    def sharpness(angle: float) -> float:
        across = ys + blur - xs * np.tan(np.radians(angle))
        return float((np.bincount((across - across.min()).astype(np.intp)).astype(float) ** 2).sum())

    best = max(np.arange(-_MOST_SKEW, _MOST_SKEW + 0.1, 0.5).tolist(), key=sharpness)
    best = max((best + np.arange(-0.4, 0.41, 0.04)).tolist(), key=sharpness)
    skew = round(best, 2) if sharpness(best) > 1.01 * sharpness(0) else 0.0
    return float(90 - skew if lying else skew)


def turned(grey: Pixels, angle: float) -> tuple[Pixels, Matrix]:
    """The picture with text at `angle` made level, and the map from its old pixels to the new."""
    height, width = grey.shape
    frame = reading_frame(angle, width, height)
    if not angle:
        return grey, frame
    _, _, across, down = frame.box(0, 0, width, height)
    a, b, c, d, e, f = Matrix(e=0.5, f=0.5).then(frame).then(Matrix(e=-0.5, f=-0.5))
    size = round(across), round(down)
    return cv2.warpAffine(grey, np.array([[a, c, e], [b, d, f]]), size, flags=cv2.INTER_CUBIC, borderValue=255), frame


def parted(grey: Pixels, dpi: float) -> Ink:
    """Lift the rules out of a level picture, so that letters which touch them come free."""
    blots = _blots(grey < _INK)[1]
    letters = blots[_letters(blots, dpi)]
    letters = letters[letters[:, 2] - letters[:, 0] > 0.25 * (letters[:, 3] - letters[:, 1])]
    height = float(np.percentile(letters[:, 3] - letters[:, 1], 70)) if len(letters) else 7 * dpi / 72
    faint = (grey < _FAINT).astype(np.uint8)
    flat = _strokes(faint, grey, height, shortest=3.5, sure=15)
    upright = cv2.transpose(_strokes(cv2.transpose(faint), grey.T, height, shortest=1.5, sure=5))
    # A short upright stroke is a rule only between two flat ones; otherwise it is a bracket or a letter.
    roofs = cv2.dilate(flat, _bar(5, 7))
    for x0, top, x1, bottom in _outlines(upright):
        if bottom - top <= 3.5 * height and not (roofs[top, x0:x1].any() and roofs[bottom - 1, x0:x1].any()):
            upright[top:bottom, x0:x1] = 0
    bare = grey.copy()
    bare[cv2.dilate(flat | upright, _bar(3, 3)) > 0] = 255
    if dpi >= 150:
        labels, blots = _blots(bare < _FAINT)
        width, tall = (blots[:, 2:4] - blots[:, :2]).T
        flat_bits, upright_bits = tall <= 0.2 * height, width <= 0.2 * height
        strays = (width <= 0.36 * height) & (blots[:, 4] <= 0.26 * height * tall)
        flat_bits[0] = upright_bits[0] = strays[0] = False  # the paper
        across = _dotted(flat_bits[labels], height)
        down = _extended(_dotted(upright_bits[labels].T, height), (strays | upright_bits)[labels].T, height).T
        pieces = np.zeros(len(blots), dtype=bool)
        pieces[labels[(across | down) > 0]] = True
        pieces &= flat_bits | upright_bits | strays
        bare[pieces[labels]] = 255
        flat, upright = flat | across, upright | down
    rules = [Box((x0 + x1) / 2, top, (x0 + x1) / 2, end) for x0, top, x1, end in _outlines(upright)]
    rules += [Box(x0, (top + end) / 2, x1, (top + end) / 2) for x0, top, x1, end in _outlines(flat)]
    return Ink(bare, *_blots(bare < _INK), height, rules)


def _dotted(thin: Pixels, height: float) -> Pixels:
    """Horizontal rules that are dashed or have crumbled."""
    wide = cv2.dilate(np.ascontiguousarray(thin, dtype=np.uint8), _bar(1, 3))
    closed = cv2.morphologyEx(wide, cv2.MORPH_CLOSE, _bar(0.5 * height, 1))
    return cv2.morphologyEx(closed, cv2.MORPH_OPEN, _bar(6 * height, 1))


def _extended(rules: Pixels, thin: Pixels, height: float) -> Pixels:
    """The crumbled rules with the loose pieces that lie in their extension."""
    if not rules.any():
        return rules
    near = (np.ascontiguousarray(thin, dtype=np.uint8) & rules.any(axis=1, keepdims=True)) | rules
    labels, chains = _blots(cv2.morphologyEx(near, cv2.MORPH_CLOSE, _bar(3 * height, 1)))
    anchored = np.zeros(len(chains), dtype=np.uint8)
    anchored[labels[rules > 0]] = 1
    anchored[0] = 0
    return np.asarray(anchored[labels])


def _strokes(faint: Pixels, grey: Pixels, height: float, shortest: float, sure: float) -> Pixels:
    """The thin horizontal strokes. One shorter than `sure` heights with ink beside it is letters run together."""
    long = cv2.morphologyEx(faint, cv2.MORPH_OPEN, _bar(shortest * height, 1))
    for x0, top, x1, bottom in _outlines(long):
        away = max(2, round(height / 8))
        beside = [grey[y, x0:x1] for y in (top - away, bottom - 1 + away) if 0 <= y < len(grey)]
        crowded = x1 - x0 < sure * height and any((row < _INK).mean() > 0.3 for row in beside)
        if crowded or long[top:bottom, x0:x1].sum() / (x1 - x0) > 0.55 * height:
            long[top:bottom, x0:x1] = 0
    return long


def _outlines(mask: Pixels) -> list[tuple[int, int, int, int]]:
    """The box of each shape in a sparse mask, for much less than `_blots` costs."""
    contours, _ = cv2.findContours(np.ascontiguousarray(mask), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return [(x, y, x + width, y + height) for x, y, width, height in map(cv2.boundingRect, contours)]
