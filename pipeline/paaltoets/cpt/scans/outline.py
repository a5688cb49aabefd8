"""From the ink along a way to the middle line that the pen followed."""

from dataclasses import dataclass

import cv2
import numpy as np

from paaltoets.cpt.samples import Array
from paaltoets.cpt.scans.field import Field, Ink
from paaltoets.cpt.scans.paper import bar, blots, spans
from paaltoets.cpt.scans.paths import Way


@dataclass(frozen=True, eq=False)
class Band:
    """The columns between which a stroke lies, for each row from `top` on; NaN where it does not show."""

    top: int
    left: Array
    right: Array
    width: float  # of the pen, in pixels


def band_of(field: Field, ink: Ink, way: Way) -> Band:
    runs = way.runs
    top, bottom = int(field.row[runs[0]]), int(field.row[runs[-1]]) + 1
    own = field.pixels(runs) & ink.pixels
    # Where another curve joins this one, specks of it may seem to be of this pen.
    labels, stats = blots(field.bridged(own))
    own &= (np.bincount(labels[own], minlength=len(stats)) >= 25)[labels]
    own = own[top:bottom]
    shows = own.any(axis=1)
    left = np.where(shows, own.argmax(axis=1), np.nan)
    right = np.where(shows, field.width - own[:, ::-1].argmax(axis=1), np.nan)
    tall = np.diff(spans(np.pad(own.T, ((0, 0), (0, 1))).ravel()))
    width = min(np.nanquantile(right - left, 0.15), np.quantile(tall, 0.4)) if shows.any() else 1
    for step in way.steps:
        if step.along is not None:
            hidden = slice(field.row[step.upper] + 1 - top, field.row[step.lower] - top)
            left[hidden], right[hidden] = step.along - width / 2, step.along + width / 2
    return Band(top, left, right, float(width))


def middle_of(band: Band) -> Array:
    """A column for each row. Every tip of the band is reached, which its plain middle would cut by half."""
    shows = np.flatnonzero(~np.isnan(band.left))
    rows = np.arange(len(band.left))
    if not len(shows):
        return np.zeros(len(rows))
    middle = (band.left + band.right)[shows] / 2
    low = np.minimum(band.left[shows] + band.width / 2, middle)
    high = np.maximum(band.right[shows] - band.width / 2, middle)
    # A row also holds ink of the rows that lie half a pen above and below it.
    pen = 2 * int(band.width / 2) + 1
    x = (_highest(low, pen) - _highest(-high, pen)) / 2
    x = np.clip(x, low, high)
    taken = np.zeros(len(x), bool)
    for sign, edge in ((1, high), (-1, low)):
        for start, stop in spans(sign * edge >= _highest(sign * edge, pen + 2)).tolist():
            free = [row for row in range(start, stop) if not taken[row]] or [min(stop, len(x) - 1)]
            if (sign * (edge[start] - x[start:stop])).min() > 1:
                at = free[len(free) // 2]
                x[at], taken[at] = edge[start], True
    return np.interp(rows, shows, x)


def _highest(values: Array, window: int) -> Array:
    return np.asarray(cv2.dilate(values[None], bar(window, 1))[0], float)
