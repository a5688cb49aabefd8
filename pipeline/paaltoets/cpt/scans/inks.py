"""The colours of a picture, reduced to the few pens that drew it."""

import colorsys

import cv2
import numpy as np

from paaltoets.cpt.plots.sheet import Colour
from paaltoets.cpt.scans.paper import INK, Pixels, darkness

BLACK = (0, 0, 0)

_COLOURED = 0.2  # the least tint of a colour, where a pure red has 0.87
_HUES = 36
_FEWEST = 250  # pixels


def tints(ink: Pixels) -> Pixels:
    """Colour as a complex number, whose angle is the hue and which is nought for any grey.

    It is the same for a faint and a heavy line of one pen, and is taken from a blur because JPEG smears colour.
    """
    red, green, blue = np.moveaxis(cv2.GaussianBlur(ink.astype(np.float32), (0, 0), 1.3), -1, 0)
    tint: Pixels = ((green + blue) / 2 - red + 0.866j * (blue - green)) * 1.73 / (red + green + blue + 30)
    return tint


class Palette:
    """Pen 0 is black and every grey."""

    def __init__(self, ink: Pixels) -> None:
        half = cv2.resize(ink, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
        found = tints(half)[darkness(half) > INK]
        found = found[np.abs(found) > _COLOURED]
        hue = (np.angle(found) / (2 * np.pi) * _HUES).round().astype(int) % _HUES
        counts = np.bincount(hue, minlength=_HUES)
        counts = counts + np.roll(counts, 1) + np.roll(counts, -1)
        pens = [0j]
        seen: list[int] = []
        for at in np.argsort(-counts, kind="stable").tolist():
            near = (np.arange(_HUES) - at + 2) % _HUES <= 4
            if counts[at] >= max(_FEWEST, counts[near].max()) and not any(near[other] for other in seen):
                own = found[near[hue]]
                pens.append(np.median(own.real) + 1j * np.median(own.imag))
                seen.append(at)
        self.pens = np.array(pens)

    def pen(self, tint: Pixels) -> Pixels:
        """The nearest pen; a tint that is stronger than a pen's own is that pen's all the more."""
        lengths = np.abs(self.pens[1:])
        seen = tint[..., None] / (self.pens[1:] / lengths)
        off = np.hypot(np.minimum(seen.real - lengths, 0), seen.imag)
        nearest: Pixels = np.concatenate([np.abs(tint)[..., None], off], axis=-1).argmin(axis=-1)
        return nearest

    def colour(self, pen: int) -> Colour:
        if not pen:
            return BLACK
        red, green, blue = colorsys.hsv_to_rgb(float(np.angle(self.pens[pen])) / (2 * np.pi) % 1, 1, 255)
        return round(red), round(green), round(blue)

    def colour_of(self, patch: Pixels) -> Colour:
        if len(self.pens) == 1 or not patch.size:
            return BLACK
        return self.colour(int(self.pen(tints(patch.mean(axis=(0, 1), keepdims=True) * 3))[0, 0]))
