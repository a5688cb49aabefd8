"""A line cut into cells, each a piece of text or a number."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from paaltoets.extract.cases import is_cpt_name
from paaltoets.extract.numbers import Number, numbers_in
from paaltoets.extract.spans import Span
from paaltoets.extract.units import NAP
from paaltoets.model import Box

_BLANK = re.compile(r"""-+|n\.?v\.?t\.?|n/a|n\.b\.|"|,,|''|idem|\.{2,}|…|x""", re.I)
_PREFIX = rf"(?:Ø|Φ|[□■#]|vk\.?|r|{NAP}|ca\.)"
_ONLY_PREFIX = re.compile(_PREFIX)
_DECORATION = re.compile(rf"{_PREFIX}|[*†↑↓✓✔()]|\b(?:tot|t/m|to|à|en)\b|[x×/]|\.\.\.?|…|-|\s")
_FOOTNOTE = re.compile(r"\s*(?:\*+|\(?\d\))$")


@dataclass(frozen=True, eq=False)
class Cell:
    span: Span
    start: int
    end: int
    numbers: tuple[Number, ...]
    numeric: bool

    @property
    def text(self) -> str:
        return " ".join(self.span.text[self.start : self.end].split())

    @cached_property
    def box(self) -> Box:
        words = self.span.words_in(self.start, self.end)
        if words[-1].box.top > words[0].box.y + words[0].size / 3:  # of several lines
            return words[0].box.union(*(word.box for word in words))
        return self.span.box_of(self.start, self.end)

    @property
    def is_blank(self) -> bool:
        return not self.numeric and bool(_BLANK.fullmatch(self.text))

    def words(self) -> list["Cell"]:
        found = re.finditer(r"\S+", self.span.text[self.start : self.end])
        return [self.part(self.start + match.start(), self.start + match.end()) for match in found]

    def part(self, start: int, end: int) -> "Cell":
        return _cell(self.span, start, end, [n for n in self.numbers if start <= n.start < end])


@dataclass(frozen=True, eq=False)
class Row:
    span: Span
    numbers: tuple[Number, ...]
    cells: tuple[Cell, ...]
    wrapped: tuple[Cell, ...] = ()  # the other lines of its label

    @cached_property
    def numeric(self) -> tuple[Cell, ...]:
        return tuple(cell for cell in self.cells if cell.numeric)

    @property
    def y(self) -> float:
        return self.span.box.y

    @cached_property
    def label(self) -> str:
        """The text before the first number that follows any."""
        texts: list[Cell] = []
        for cell in self.cells:
            if cell.numeric and (texts or self.wrapped):
                return "\t".join(self.with_wrapped(texts))
            if not cell.numeric and not cell.is_blank:
                texts.append(cell)
        return ""

    def with_wrapped(self, cells: Sequence[Cell]) -> list[str]:
        """The texts of these cells, the first with its other lines."""
        own = cells[:1] if cells and self.wrapped and cells[0].box.x0 < self.wrapped[0].box.x1 else ()
        first = " ".join(cell.text for cell in sorted((*own, *self.wrapped), key=lambda cell: cell.box.y))
        return [*([first] if first else []), *(cell.text for cell in cells[len(own) :])]

    @cached_property
    def longest_series(self) -> int:
        """The most numbers that follow each other with no text between them."""
        series = "".join("n" if cell.numeric else "" if cell.is_blank else " " for cell in self.cells)
        return max(map(len, series.split()), default=0)


def _cell(span: Span, start: int, end: int, numbers: list[Number]) -> Cell:
    rest, at = "", start
    for number in numbers:
        rest, at = rest + span.text[at : number.start] + " ", number.stop
    rest += _FOOTNOTE.sub("", span.text[at:end])
    return Cell(span, start, end, tuple(numbers), 0 < len(numbers) <= 3 and not _DECORATION.sub("", rest))


def row_of(span: Span, mark: str | None) -> Row:
    numbers = numbers_in(span, mark)
    text = span.text
    for number in numbers:  # a sign or a unit in a cell of its own still belongs to its number
        text = text[: number.start] + text[number.start : number.stop].replace("\t", " ") + text[number.stop :]
    cells: list[Cell] = []
    for match in re.finditer(r"[^\t ](?:[^\t]*[^\t ])?", text):
        start, end = match.span()
        for cell in _split(span, start, end, [n for n in numbers if start <= n.start < end]):
            if cell.numeric and cells and _ONLY_PREFIX.fullmatch(cells[-1].text) and cells[-1].text != "r":
                cell = Cell(span, cells.pop().start, cell.end, cell.numbers, True)
            cells.append(cell)
    return Row(span, tuple(numbers), tuple(cells))


def _split(span: Span, start: int, end: int, numbers: list[Number]) -> list[Cell]:
    """In a tight table a single space parts the numbers at the end of a cell."""
    text, stop = span.text, end
    tail: list[Cell] = []
    remaining = list(numbers)
    while (
        remaining
        and not text[remaining[-1].stop : stop].strip(" *")
        and text[remaining[-1].start - 1 : remaining[-1].start] in (" ", "", "\t")
    ):
        number = remaining.pop()
        tail.insert(0, _cell(span, number.start, stop, [number]))
        stop = len(text[: number.start].rstrip())
    head = text[start : max(stop, start)]
    if len(tail) > 1 and re.search(r"\d ?[x×/]$", head):  # the second side of a size
        second = tail.pop(0)
        remaining, stop = [*remaining, *second.numbers], second.end
        return [_cell(span, start, stop, remaining), *tail]
    if len(tail) > 1 and not head:
        return tail
    if head and (len(tail) > 1 or (tail and is_cpt_name(head))) and not _ONLY_PREFIX.fullmatch(head):
        return [_cell(span, start, stop, remaining), *tail]
    return [_cell(span, start, end, numbers)]
