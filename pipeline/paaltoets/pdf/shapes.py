"""What the ink of a glyph says about the character that its font claims for it."""

import unicodedata
from typing import NamedTuple

from paaltoets.pdf.characters import SPACE, UNKNOWN, as_symbol

DIGIT_HEIGHT = 0.58  # of the font size; no lining digit is lower

_FLAT = "_~¬¯·•…∼"  # these look like a dash, and are none
_SHORT = "acemnorsuvwxz"
_TALL = "bdfhkl"


class Shape(NamedTuple):
    """In units of the font size; `low` and `high` are above the baseline."""

    width: float
    low: float
    high: float

    @property
    def height(self) -> float:
        return self.high - self.low

    @property
    def is_figure(self) -> bool:
        """As high as a digit, and on the baseline."""
        return DIGIT_HEIGHT < self.high < 0.8 and -0.05 < self.low < 0.03 and 0.15 < self.width < 0.8

    @property
    def is_dash(self) -> bool:
        return 0.01 <= self.height < 0.16 and self.width > 1.8 * self.height and 0.15 < (self.low + self.high) / 2 < 0.5


def unnamed(code: int, char: str, shape: Shape, font: str) -> str:
    """A glyph that its font does not name: a dash and a space are known by their shape."""
    if shape.width < 0.01 or shape.height < 0.01:
        return SPACE
    if shape.is_dash:
        return "-"
    if 0xF020 <= code <= 0xF0FF:
        return as_symbol(code)
    # A Type 3 font seldom has a Unicode map, and its codes are mostly plain ASCII; `is_garbage` catches the rest.
    return char if not font else UNKNOWN


def as_drawn(char: str, shape: Shape) -> str:
    """Fonts of mathematical signs often name them after the keys that type them: 2 for a minus, 5 for equals."""
    if shape.is_dash and len(char) == 1 and char not in _FLAT:
        kept = unicodedata.category(char) in ("Pd", "Mn") or char in "−⁻₋" or "\u2300" <= char <= "\u25ff"
        return char if kept else "-"
    if char in "123456789" and 0.01 < shape.height < DIGIT_HEIGHT and shape.width > 0.97 * shape.height:
        return UNKNOWN
    return char


def fits(char: str, shape: Shape) -> bool:
    """Whether a glyph has about the height of this ASCII character."""
    if char in _SHORT:
        return 0.3 < shape.high < 0.64 and shape.low > -0.08
    if char in _TALL or char.isupper():
        return shape.high > 0.56
    if char.isdigit():
        return shape.high > 0.4 and shape.low < 0.1
    if char in ".,":
        return shape.high < 0.3
    return shape.low > 0.2 if char in "\"'`^" else shape.height < 0.5 if char in "=~" else True
