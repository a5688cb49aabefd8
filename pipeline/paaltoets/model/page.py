"""A PDF as a person sees it: lines of words with their places."""

from dataclasses import dataclass
from operator import attrgetter
from typing import Any, Literal, NamedTuple

from paaltoets.model.text import Text

OcrMode = Literal["auto", "all", "never"]
Point = tuple[float, float]


class Box(NamedTuple):
    """In points, from the top left."""

    x0: float
    top: float
    x1: float
    bottom: float

    @property
    def x(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    def union(self, *others: "Box") -> "Box":
        if not others:
            return self
        x0, top, x1, bottom = zip(self, *others, strict=True)
        return Box(min(x0), min(top), max(x1), max(bottom))

    def place(self, page: int) -> str:
        """The id of what is printed here."""
        return f"p{page}-{self.x0:.0f}-{self.top:.0f}"

    def holds(self, x: float, y: float) -> bool:
        return self.x0 <= x <= self.x1 and self.top <= y <= self.bottom


@dataclass(frozen=True, slots=True)
class Word:
    """Characters without a space between them. Subscripts are joined to their symbol: `Rc;d`, `kN/m²`."""

    text: str
    box: Box
    size: float  # of the main characters, in points
    edges: tuple[float, ...] = ()  # the left of each character; empty when only the box is known
    bold: bool = False
    mark: bool = False  # a raised footnote mark, cut loose from the word before it
    doubtful: bool = False  # an OCR'd number that a second reading did not confirm
    covers: str | None = None  # different text that lies hidden under this word
    colour: tuple[int, int, int] = (0, 0, 0)  # a plot often prints an axis in the colour of its curve
    ocr: bool = False  # read from a picture, which may also stand on a page of kind "text"

    def __reduce__(self) -> tuple[Any, ...]:
        """A dataclass's own way of pickling takes several times as long."""
        return Word, _parts_of_word(self)


_parts_of_word = attrgetter(*Word.__match_args__)


@dataclass(frozen=True, slots=True)
class Line:
    """The words on one baseline across the whole page, from left to right."""

    words: tuple[Word, ...]
    box: Box

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words if not word.mark)


@dataclass(frozen=True, slots=True)
class Curve:
    """A stroked path of a drawing."""

    points: tuple[Point, ...]
    colour: tuple[int, int, int] = (0, 0, 0)
    width: float = 1.0
    dashed: bool = False


# text: read from the text layer. ocr: read from its picture. unread: it shows something, but has no usable text.
# skipped: the same, but plainly holds no table and was left out on purpose. failed: the page is damaged.
PageKind = Literal["text", "ocr", "unread", "skipped", "blank", "failed"]


@dataclass(frozen=True, slots=True)
class Page:
    """Boxes are in the reading frame, in which the text is upright and level; `displayed` maps them back."""

    number: int
    width: float  # of the page as displayed
    height: float
    kind: PageKind = "text"
    lines: tuple[Line, ...] = ()
    rules: tuple[Box, ...] = ()  # horizontal and vertical lines, and the edges of filled cells
    merged: tuple[Box, ...] = ()  # cells of a ruled table that span several rows or columns
    curves: tuple[Curve, ...] = ()  # only on pages that hold a drawing
    turned: tuple[Word, ...] = ()  # text at a right angle to the rest, such as an axis title or an upright header
    pictures: tuple[Box, ...] = ()  # sizeable images whose content was not read
    to_display: tuple[float, float, float, float, float, float] = (1, 0, 0, 1, 0, 0)  # a, b, c, d, e, f as in PDF
    unread: tuple[Box, ...] = ()  # ink that looks like print and that no word accounts for: a number may be missing
    obscured: tuple[Box, ...] = ()  # those of `unread` that lie under a stamp or other print, where OCR is no help

    def displayed(self, box: Box) -> Box:
        a, b, c, d, e, f = self.to_display
        x0, top, x1, bottom = box
        xs = a * x0 + c * top + e, a * x0 + c * bottom + e, a * x1 + c * top + e, a * x1 + c * bottom + e
        ys = b * x0 + d * top + f, b * x0 + d * bottom + f, b * x1 + d * top + f, b * x1 + d * bottom + f
        return Box(round(min(xs), 2), round(min(ys), 2), round(max(xs), 2), round(max(ys), 2))


@dataclass(frozen=True, slots=True)
class Source:
    name: str
    sha256: str
    pages: int


@dataclass(frozen=True, slots=True)
class Document:
    source: Source
    pages: tuple[Page, ...]
    no_ocr: Text | None = None  # why its scans could not be read on this machine, with the cure
