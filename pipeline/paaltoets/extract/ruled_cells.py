"""Puts the lines of a ruled cell together, and on the line of the numbers that the cell stands beside."""

from bisect import bisect, bisect_left
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from paaltoets.extract.cases import sizes_in
from paaltoets.extract.cells import Row
from paaltoets.extract.spans import Span, joined
from paaltoets.model import Box

_MOST_LINES = 7
# In font sizes: from one line of a cell to the next, and the room that a line takes with its padding.
_LEADING = 1.9
_ROOM = 2.6

Band = tuple[float, float]  # the rules above and below


@dataclass(eq=False)
class _Piece:
    span: Span
    line: int
    is_number: bool


def with_ruled_cells_whole(rows: list[Row], as_row: Callable[[Span], Row]) -> list[Row]:
    rules = [rule for row in rows[:1] for rule in row.span.page.rules if rule.x1 - rule.x0 > rule.bottom - rule.top]
    if len(rules) < 3 or not any(row.numeric for row in rows):
        return rows
    lines = [_pieces(row, index) for index, row in enumerate(rows)]
    cells = _cells([piece for line in lines for piece in line], rules)
    # A number that has a cell to itself marks a row of a ruled table.
    numbers = [cell[0] for _, cell in cells if len(cell) == 1 and cell[0].is_number]
    crowded = [piece for _, cell in cells if sum(p.is_number for p in cell) > 1 for piece in cell if piece.is_number]
    changed: set[int] = set()
    for band, cell in cells:
        if len(cell) < 2 or not _is_one_text(cell):
            continue
        beside = sorted({piece.line for piece in numbers if band[0] < piece.span.box.y < band[1]})
        if any(band[0] < piece.span.box.y < band[1] for piece in crowded):
            continue
        if not beside or band[1] - band[0] > _ROOM * cell[0].span.size * (max(len(cell), len(beside)) + 1):
            continue
        whole = joined([piece.span for piece in cell])
        is_centred = abs(whole.box.y - sum(band) / 2) < whole.size
        y = whole.box.y if is_centred else cell[0].span.box.y
        target = min(beside, key=lambda line: round(abs(rows[line].y - y)))
        for piece in cell:
            lines[piece.line].remove(piece)
        lines[target].append(_Piece(whole, target, False))
        changed |= {target, *(piece.line for piece in cell)}
    return [
        as_row(_line(line, row.span)) if index in changed else row
        for index, (row, line) in enumerate(zip(rows, lines, strict=True))
        if line
    ]


def _pieces(row: Row, index: int) -> list[_Piece]:
    numbers = sorted(cell.box.x for cell in row.numeric if not sizes_in(row.span.text, cell.numbers))
    return [
        _Piece(span, index, bisect_left(numbers, span.box.x0) < bisect(numbers, span.box.x1))
        for span in row.span.pieces()
    ]


def _cells(pieces: Sequence[_Piece], rules: Sequence[Box]) -> list[tuple[Band, list[_Piece]]]:
    """Pieces that stand over each other between the same two rules."""
    bands: defaultdict[Band, list[_Piece]] = defaultdict(list)
    crossing: dict[int, list[float]] = {}
    for piece in pieces:
        box = piece.span.box
        at = round(box.x / 4)
        if at not in crossing:
            crossing[at] = sorted({round(rule.y) for rule in rules if rule.x0 <= 4 * at <= rule.x1})
        levels = crossing[at]
        if 0 < (below := bisect(levels, box.y)) < len(levels):
            bands[levels[below - 1], levels[below]].append(piece)
    cells: list[tuple[Band, list[_Piece]]] = []
    for band, members in bands.items():
        right = float("-inf")
        for piece in sorted(members, key=lambda piece: piece.span.box.x0):
            if piece.span.box.x0 > right:
                cells.append((band, []))
            cells[-1][1].append(piece)
            right = max(right, piece.span.box.x1)
    return [(band, sorted(cell, key=lambda piece: piece.line)) for band, cell in cells]


def _is_one_text(cell: Sequence[_Piece]) -> bool:
    return (
        len(cell) <= _MOST_LINES
        and sum(piece.is_number for piece in cell) < 2
        and all(
            a.line < b.line
            and b.span.box.y - a.span.box.y < _LEADING * a.span.size
            and abs(a.span.size - b.span.size) < 0.15 * a.span.size
            for a, b in pairwise(cell)
        )
    )


def _line(pieces: Sequence[_Piece], printed: Span) -> Span:
    spans = sorted((piece.span for piece in pieces), key=lambda span: span.box.x0)
    line = joined(spans, "\t" * (len(spans) - 1))
    return replace(line, marks=printed.marks, height=(printed.box.top, printed.box.bottom))
