"""A line cut into cells, each known by its looks alone."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Literal

from paaltoets.layout.spans import Span
from paaltoets.model import Box

# figure: a number with no more than a unit, a sign or a second number beside it.
CellKind = Literal["number", "figure", "text", "blank"]

_DIGITS = r"(?:\d+(?:[.,']\d+)*|[.,]\d+)(?:[eE][-+]\d\d?)?"
_BARE = re.compile(rf"[-+]?{_DIGITS}[-%]?\**")
_NUMBER = re.compile(rf"\(?(?:[-+] ?)?{_DIGITS}(?: \d{{3}}(?:[.,]\d+)?)?(?:-| ?%)?\)?(?: ?\*+| \d\))?")
_BLANK = re.compile(r"""-+|n\.?v\.?t\.?|n/a|n\.b\.|"|,,|''|idem|\.{2,}|…|x|nan|\ufffd+""", re.I)
_STARTS_A_NUMBER = re.compile(r"(?:^|[\s(.Ø□#<>≤≥])[-+]?\d|^[rR]?\d|^[A-Za-z]{2,3}[-+]\d+[.,]\d|^(?:vk|r)\d")
_A_WORD = re.compile(r"[^\W\d_]{4}|[=:;]")
# In font sizes: a space between thousands is narrower than any gap between columns.
_THIN = 0.42


@dataclass(frozen=True, eq=False)
class Cell:
    span: Span
    kind: CellKind

    @property
    def text(self) -> str:
        return self.span.text

    @property
    def box(self) -> Box:
        return self.span.box

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "figure")


@dataclass(frozen=True, eq=False)
class Row:
    span: Span
    cells: tuple[Cell, ...]

    @cached_property
    def numeric(self) -> tuple[Cell, ...]:
        return tuple(cell for cell in self.cells if cell.numeric)

    @cached_property
    def y(self) -> float:
        return self.span.box.y

    @cached_property
    def series(self) -> int:
        """The most numbers that follow each other with no text between them."""
        marks = "".join("n" if cell.numeric else "" if cell.kind == "blank" else " " for cell in self.cells)
        return max(map(len, marks.split()), default=0)

    @cached_property
    def is_labelled(self) -> bool:
        """It says `label : value` or `label = value`."""
        return self.series < 2 and bool(re.search(r"[=:][ \t]+\S|\t[=:]|=[-+]?\d|:=", self.span.text))


@lru_cache(maxsize=4096)
def kind_of(text: str) -> CellKind:
    if re.fullmatch(r"- \d+ -", text):  # a page's number
        return "text"
    if _NUMBER.fullmatch(text):
        return "number"
    if _BLANK.fullmatch(text):
        return "blank"
    is_short = text.count(" ") < 7 and not _A_WORD.search(text)
    return "figure" if is_short and _STARTS_A_NUMBER.search(text) else "text"


def cell_of(span: Span) -> Cell:
    return Cell(span, kind_of(span.text))


def row_of(span: Span) -> Row:
    pieces = span.pieces()
    return Row(span, tuple(cell_of(part) for piece in pieces for part in _parted(piece, len(pieces))))


def _parted(piece: Span, pieces: int) -> list[Span]:
    """In a tight table a single space parts the numbers at the end of a piece."""
    if len(piece.words) < 2:
        return [piece]
    texts = piece.text.split(" ")
    if len(texts) != len(piece.words):
        return [piece]
    if pieces > 3 and re.fullmatch(r"\d+[.,]\d+ (?!meter|graden|procent)[a-zA-Z]{2}[a-z ]{2,}", piece.text):
        return [piece.part(0, 1), piece.part(1, len(texts))]  # a remark, close behind a number
    cuts, at = [len(texts)], len(texts)
    while at and (_BARE.fullmatch(texts[at - 1]) or (at < len(texts) and texts[at - 1] in ("--", "n.v.t."))):
        at -= 1
        if at and _groups_thousands(piece, texts, at, pieces):
            at -= 1
        if at and texts[at - 1] in ("-", "+") and _is_sign(piece, at - 1):
            at -= 1
        cuts.append(at)
    if at and re.search(r"[x×/=:·*+]$|^-$", texts[at - 1]):  # the second half of a size or a sum
        cuts.pop()
    if len(cuts) < 3 - (at > 1 and texts[at - 1] in ("mm", "m") and pieces > 3):
        return [piece]
    return [piece.part(first, stop) for first, stop in pairwise(sorted({0, *cuts}))]


def _groups_thousands(piece: Span, texts: list[str], at: int, pieces: int) -> bool:
    if not (re.fullmatch(r"\d{3}(?:[.,]\d+)?", texts[at]) and re.fullmatch(r"[-+]?[1-9]\d{0,2}", texts[at - 1])):
        return False
    if not piece.monospaced and piece.gap_at(piece.starts[at] - 1) < _THIN:
        return len(texts) == 2 or len(texts[at - 1]) < 3
    is_alone = len(texts) == 2 and pieces > 1 and len(texts[0].lstrip("+-")) < 3
    return is_alone or texts[at][0] == "0" or (len(texts[at - 1]) == 1 and (at > 1 or piece.box.x0 > 150))


def _is_sign(piece: Span, at: int) -> bool:
    before, after = (piece.gap_at(piece.starts[word] - 1) for word in (at, at + 1))
    return at == 0 or before > 1.4 * after
