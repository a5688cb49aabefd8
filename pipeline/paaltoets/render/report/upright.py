"""Which way the text on a page runs, so that a crop of a sideways page can be read without turning one's head."""

from collections.abc import Sequence
from itertools import pairwise

from paaltoets.model import Box, Value

_FEWEST = 6  # numbers, to call a page upside down
_APART = 3  # points


def turns(values: Sequence[Value]) -> int:
    """The clockwise quarter turns that set a page upright, from its numbers in reading order."""
    long = [value.bbox for value in values if len(value.text) >= 3]
    sideways = sum(box.bottom - box.top > 1.2 * (box.x1 - box.x0) for box in long) > len(long) / 2
    boxes = [turned(value.bbox, int(sideways)) for value in values]
    # Reading runs to the right and down.
    steps = [step for a, b in pairwise(boxes) for step in (b.x - a.x, b.y - a.y) if abs(step) > _APART]
    backwards = sum(step < 0 for step in steps)
    if sideways:
        return 3 if backwards > len(steps) / 2 else 1
    return 2 if len(values) >= _FEWEST and backwards > 0.65 * len(steps) else 0


def turned(box: Box, quarters: int) -> Box:
    """Clockwise around the origin; a negative number turns back."""
    for _ in range(quarters % 4):
        box = Box(-box.bottom, box.x0, -box.top, box.x1)
    return box
