"""A picture as ink on white paper, with its lines straight and level."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from paaltoets.pdf.geometry import Matrix, reading_frame

Pixels = NDArray[Any]

SCALE = 3  # pixels to a point
INK = 40  # of 255: darker than paper by this much

_MOST_SKEW = 10.0  # degrees
_STRIP = 96  # pixels
_MOST_BEND = 5  # pixels


def bar(width: float, height: float) -> Pixels:
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def blots(mask: Pixels) -> tuple[Pixels, Pixels]:
    """The label of each pixel, and for each label its left, top, width, height and area. Label 0 is the paper."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(np.ascontiguousarray(mask, np.uint8))
    stats[0] = 0
    return labels, stats


def spans(mask: Pixels) -> Pixels:
    """The start and the stop of each stretch of True."""
    return np.flatnonzero(np.diff(mask.astype(np.int8), prepend=0, append=0)).reshape(-1, 2)


def ink_of(picture: Pixels) -> Pixels:
    """How much light each pixel takes away, in each colour, whatever the tint of the paper and the lighting."""
    size = picture.shape[1::-1]
    small = cv2.resize(picture, (max(1, size[0] // 6), max(1, size[1] // 6)), interpolation=cv2.INTER_AREA)
    paper = cv2.blur(cv2.morphologyEx(small, cv2.MORPH_CLOSE, bar(11, 11)), (5, 5))
    return 255 - cv2.divide(picture, cv2.resize(np.maximum(paper, 1), size), scale=255)


def darkness(ink: Pixels) -> Pixels:
    return cv2.transform(ink, np.full((1, 3), 1 / 3))


def skew_of(dark: Pixels) -> float:
    """The angle at which the ink lies most in rows and columns, in degrees clockwise."""
    ys, xs = np.nonzero(dark > INK)
    every = len(xs) // 20_000 + 1
    if not len(xs):
        return 0.0
    # Without the blur the pixel grid favours an angle of nought.
    ys, xs = np.array([ys[::every], xs[::every]]) + np.random.default_rng(0).random((2, len(xs[::every])))

    def sharpness(angle: float) -> int:
        slope = np.tan(np.radians(angle))
        return sum(
            int((np.bincount((at - at.min()).astype(int)) ** 2).sum()) for at in (ys - slope * xs, xs + slope * ys)
        )

    rough = max(np.arange(-_MOST_SKEW, _MOST_SKEW + 0.1, 0.25).tolist(), key=sharpness)
    return float(max((rough + np.arange(-0.2, 0.21, 0.025)).tolist(), key=sharpness))


def levelled(ink: Pixels, angle: float) -> tuple[Pixels, Matrix]:
    """The ink turned back by `angle`, and the map from its old pixels to the new."""
    height, width = ink.shape[:2]
    frame = reading_frame(angle, width, height)
    a, b, c, d, e, f = frame
    *_, across, down = frame.box(0, 0, width, height)
    size = round(across), round(down)
    return cv2.warpAffine(ink, np.array([[a, c, e], [b, d, f]]), size, flags=cv2.INTER_CUBIC), frame


def straightened(ink: Pixels) -> Pixels:
    """Without the slight bow and slant that a sheet feeder gives, which the drawing's own lines show."""
    dark = darkness(ink)
    height, width = dark.shape
    xs = np.arange(width, dtype=np.float32) + _bend(cv2.transpose(dark)).T
    ys = np.arange(height, dtype=np.float32)[:, None] + _bend(dark)
    return cv2.remap(ink, xs, ys, cv2.INTER_CUBIC)


def _bend(dark: Pixels) -> Pixels:
    """By how much the level lines lie too low at each pixel."""
    height, width = dark.shape
    strips = width // _STRIP
    lines = cv2.morphologyEx(cv2.dilate(dark[:, : strips * _STRIP], bar(7, 1)), cv2.MORPH_OPEN, bar(61, 1))
    profiles = cv2.resize(lines.astype(np.float32), (strips, height), interpolation=cv2.INTER_AREA)
    profiles = np.maximum(profiles - cv2.blur(profiles, (1, 15)) - 3, 0)

    def terms(x: Pixels, y: Pixels) -> Pixels:
        x, y = np.broadcast_arrays(2 * x / width - 1, 2 * y / height - 1)
        return np.stack([x, x**2, x**3, x**4, x * y], axis=-1)

    rows, shifts = [], []
    for band in np.array_split(np.arange(height), 3):
        shift, weight = _shifts(profiles[band])
        if weight.any():
            known = terms((np.arange(strips) + 0.5) * _STRIP, band.mean())
            rows.append(weight[:, None] * (known - np.average(known, axis=0, weights=weight**2)))
            shifts.append(weight * (shift - np.average(shift, weights=weight**2)))
    if not rows:
        return np.zeros(dark.shape, np.float32)
    # The extra rows hold the bend at nought where few lines tell of it.
    fit = np.linalg.lstsq(np.vstack([*rows, 0.05 * np.eye(5)]), np.concatenate([*shifts, np.zeros(5)]))[0]
    coarse = terms((np.arange(32) + 0.5) * width / 32, (np.arange(32)[:, None] + 0.5) * height / 32) @ fit
    bend: Pixels = np.clip(coarse, -2 * _MOST_BEND, 2 * _MOST_BEND).astype(np.float32)
    return cv2.resize(bend, (width, height))


def _shifts(profiles: Pixels) -> tuple[Pixels, Pixels]:
    """How far the lines in each strip lie under those of the strip that is most like all, and how sure that is."""
    norms = np.linalg.norm(profiles, axis=0)
    unit = profiles / (norms + 1)
    model = unit[:, (unit.T @ unit).sum(axis=1).argmax()]
    fits = np.array([np.roll(model, shift) @ unit for shift in range(-_MOST_BEND, _MOST_BEND + 1)])
    best, strips = fits.argmax(axis=0).clip(1, 2 * _MOST_BEND - 1), np.arange(len(norms))
    before, peak, after = (fits[best + step, strips] for step in (-1, 0, 1))
    fine = np.clip((after - before) / (4 * peak - 2 * before - 2 * after + 1e-9), -1, 1)
    return best - _MOST_BEND + fine, np.where((peak > 0.6) & (norms > 20), peak, 0)
