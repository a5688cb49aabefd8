"""Affine maps and boxes."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from paaltoets.model import Box, Point

# A page makes thousands of boxes, and this skips the Python in the constructor of a named tuple.
new_box = cast(Callable[[tuple[float, float, float, float]], Box], partial(tuple.__new__, Box))


class Matrix(NamedTuple):
    """As in PDF: (x, y) goes to (a·x + c·y + e, b·x + d·y + f)."""

    a: float = 1
    b: float = 0
    c: float = 0
    d: float = 1
    e: float = 0
    f: float = 0

    def then(self, other: "Matrix") -> "Matrix":
        a, b, c, d, e, f = self
        p, q, r, s, t, u = other
        return Matrix(a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s, e * p + f * r + t, e * q + f * s + u)

    def inverse(self) -> "Matrix":
        a, b, c, d, e, f = self
        det = a * d - b * c
        return Matrix(d / det, -b / det, -c / det, a / det, (c * f - d * e) / det, (b * e - a * f) / det)

    def point(self, x: float, y: float) -> Point:
        a, b, c, d, e, f = self
        return a * x + c * y + e, b * x + d * y + f

    def box(self, x0: float, y0: float, x1: float, y1: float) -> Box:
        """The upright box around the image of a rectangle."""
        a, b, c, d, e, f = self
        x, y = (a * (x0 + x1) + c * (y0 + y1)) / 2 + e, (b * (x0 + x1) + d * (y0 + y1)) / 2 + f
        dx, dy = (abs(a * (x1 - x0)) + abs(c * (y1 - y0))) / 2, (abs(b * (x1 - x0)) + abs(d * (y1 - y0))) / 2
        return new_box((x - dx, y - dy, x + dx, y + dy))

    @property
    def scale(self) -> float:
        return math.sqrt(abs(self.a * self.d - self.b * self.c))


def reading_frame(angle: float, width: float, height: float) -> Matrix:
    """From the displayed page to the frame in which text that runs at `angle` (degrees, clockwise) is level."""
    cos, sin = round(math.cos(math.radians(angle)), 12), round(math.sin(math.radians(angle)), 12)
    turned = Matrix(cos, -sin, sin, cos)
    corner = turned.box(0, 0, width, height)
    return turned._replace(e=-corner.x0, f=-corner.top)


def quarter_turns(matrix: Matrix) -> int:
    """By about how many right angles it turns, clockwise on the page."""
    return round(math.atan2(matrix.b, matrix.a) / (math.pi / 2))


def around(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return new_box((min(xs), min(ys), max(xs), max(ys)))


def common(a: Box, b: Box) -> Box:
    """The part that two boxes share; it is inside out when they share none."""
    (x0, top, x1, bottom), (p0, up, p1, down) = a, b
    return new_box(
        (p0 if p0 > x0 else x0, up if up > top else top, p1 if p1 < x1 else x1, down if down < bottom else bottom)
    )


def meet(a: NDArray[np.float64], b: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Which boxes overlap, of two arrays that broadcast."""
    return (a[..., 0] < b[..., 2]) & (b[..., 0] < a[..., 2]) & (a[..., 1] < b[..., 3]) & (b[..., 1] < a[..., 3])


def area(box: Box) -> float:
    x0, top, x1, bottom = box
    return (x1 - x0) * (bottom - top) if x1 > x0 and bottom > top else 0


def grown(box: Box, margin: float) -> Box:
    x0, top, x1, bottom = box
    return new_box((x0 - margin, top - margin, x1 + margin, bottom + margin))


def blocks(boxes: list[Box], gap: float) -> list[Box]:
    """Boxes that lie within `gap` of each other as one, from top to bottom."""
    if len(boxes) > 20_000:
        return [boxes[0].union(*boxes)]
    found: list[Box] = []
    for box in sorted(boxes, key=lambda box: box.top):
        while near := [block for block in found if area(common(grown(box, gap), block))]:
            found = [block for block in found if block not in near]
            box = box.union(*near)
        found.append(box)
    return sorted(found, key=lambda box: box.top)


def rounded(box: Box) -> Box:
    x0, top, x1, bottom = box
    return new_box((round(x0, 2), round(top, 2), round(x1, 2), round(bottom, 2)))
