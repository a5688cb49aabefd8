"""Gives a row of numbers the other lines of its label, where that is too long for its cell."""

import re
from collections.abc import Callable, Container, Sequence
from dataclasses import replace
from itertools import pairwise

from paaltoets.extract.cases import cpts_in, pile_type_in, sizes_in
from paaltoets.extract.cells import Row
from paaltoets.extract.orientation import label_quantity
from paaltoets.extract.spans import Span, joined
from paaltoets.extract.vocabulary import Vocabulary

# In font sizes: the next line of one cell, and a line that is nearer than any other row can be.
_LEADING = 1.45
_OVERLAPPING = 0.85


def with_wrapped_labels(rows: Sequence[Row], vocabulary: Vocabulary) -> list[Row]:
    result: list[Row | None] = list(rows)
    for index, row in enumerate(rows):
        if row.longest_series < 2 or all(sizes_in(row.span.text, cell.numbers) for cell in row.numeric):
            continue
        if rest := _rest_of_a_pile(rows, index):
            result[index] = replace(row, wrapped=tuple(line.cells[0] for line in rest))
            result[index + 1 : index + 1 + len(rest)] = [None] * len(rest)
            continue
        above = _lines(rows, result, index, -1)
        below = _lines(rows, result, index, 1)
        is_centred = bool(above and below) and abs(rows[above[0]].y + rows[below[0]].y - 2 * row.y) < 2
        count = min(len(above), len(below))
        if is_centred and (
            row.y - rows[above[0]].y < _OVERLAPPING * row.span.size or not label_quantity(row, vocabulary)
        ):
            lines = [*above[:count], *below[:count]]
        elif above and index > 1 and _hangs_on(rows[index - 2], rows[index - 1], row):
            lines = above[:1]
        else:
            lines = below if row.label and not rows[below[0] if below else index].span.bold else []
        wrapped = replace(row, wrapped=tuple(rows[at].cells[0] for at in lines))
        if lines and label_quantity(wrapped, vocabulary):
            result[index] = wrapped
            for at in lines:
                result[at] = None
    return [row for row in result if row is not None]


def _lines(rows: Sequence[Row], free: Sequence[Row | None], index: int, step: int) -> list[int]:
    """The lines of plain text next to this row, to the left of its numbers."""
    lines, row = [], rows[index]
    for at in range(index + step, index + 4 * step, step):
        if not 0 <= at < len(rows) or free[at] is None:
            break
        line, gap = rows[at], abs(rows[at].y - rows[at - step].y)
        beyond = rows[at + step] if 0 <= at + step < len(rows) else None
        text = line.span.text
        if (
            len(line.cells) > 1
            or line.numeric
            or line.span.box.x1 > row.numeric[-2].box.x0
            or gap > _LEADING * row.span.size
        ):
            break
        if (
            cpts_in(text)
            or sizes_in(text, line.numbers)
            or pile_type_in(text)
            or any(n.value < 0 for n in line.numbers)
        ):
            break
        if beyond is not None and beyond.numeric and abs(beyond.y - line.y) < gap - 1:
            break
        lines.append(at)
    return lines


def _rest_of_a_pile(rows: Sequence[Row], index: int) -> Sequence[Row]:
    """The further lines of a first cell that names a pile's type and ends in its size."""
    row, first = rows[index], rows[index].cells[0]
    if first.numbers or cpts_in(first.text):
        return ()
    for at in range(index + 1, min(index + 5, len(rows))):
        line = rows[at]
        is_under = abs(line.span.box.x0 - first.box.x0) < 2 or abs(line.span.box.x - first.box.x) < 2
        is_near = line.y - rows[at - 1].y < _LEADING * row.span.size
        if len(line.cells) > 1 or not (is_under and is_near) or line.span.box.x1 > row.cells[1].box.x0:
            break
        if sizes_in(line.span.text, line.numbers):
            rest = rows[index + 1 : at + 1]
            return rest if pile_type_in(" ".join([first.text, *(other.span.text for other in rest)])) else ()
    return ()


def with_cells_joined(rows: Sequence[Row], in_tables: Container[Row], as_row: Callable[[Span], Row]) -> list[Row]:
    """In a list of parameters, puts each further line of a label or a name behind its first."""
    result: list[Row] = []
    index = 0
    while index < len(rows):
        row, index = rows[index], index + 1
        pieces = [[piece] for piece in row.span.pieces()]
        is_free = row not in in_tables and len(result) > 1 and result[-1] not in in_tables
        if is_free and row.numeric and _hangs_on(result[-2], result[-1], row) and _add_first_line(pieces, result[-1]):
            result.pop()
        while row.numbers and row not in in_tables and index < len(rows) and rows[index] not in in_tables:
            line = rows[index]
            if line.numeric or line.y - rows[index - 1].y > _LEADING * row.span.size or line.span.bold > row.span.bold:
                break
            if not _add_line(pieces, line.span.pieces()):
                break
            index += 1
        if any(len(cell) > 1 for cell in pieces):
            gaps = ["\t" if at == 0 else " " for cell in pieces for at in range(len(cell))][1:]
            row = as_row(joined([piece for cell in pieces for piece in cell], gaps))
        result.append(row)
    return result


def _hangs_on(before: Row, line: Row, row: Row) -> bool:
    """The first line of a label whose numbers stand on its last: nearer to that than rows are to each other."""
    gap = row.y - line.y
    is_plain = not line.numbers and line.span.bold <= row.span.bold and not line.span.text.endswith((":", "."))
    return is_plain and gap < _LEADING * row.span.size and gap < line.y - before.y - 1 and bool(before.numeric)


def _add_first_line(cells: list[list[Span]], line: Row) -> bool:
    pieces = line.span.pieces()
    places = [
        at
        for piece in pieces
        for at, (cell, following) in enumerate(pairwise(cells))
        if abs(cell[0].box.x0 - piece.box.x0) < 2 and piece.box.x1 < following[0].box.x0 and not cell[0].text.istitle()
    ]
    if len(places) != len(pieces):
        return False
    for at, piece in zip(places, pieces, strict=True):
        cells[at].insert(0, piece)
    return True


def _add_line(cells: list[list[Span]], line: Sequence[Span]) -> bool:
    """Only if each piece stands under a text that had no room for its first word."""
    places = []
    for piece in line:
        at = next((i for i, cell in enumerate(cells[:-1]) if _is_continued(cell, piece, cells[i + 1][0].box.x0)), None)
        if at is None or re.search(r"[=:] ?-?\d", piece.text):
            return False
        places.append(at)
    for at, piece in zip(places, line, strict=True):
        cells[at].append(piece)
    return True


def _is_continued(cell: Sequence[Span], piece: Span, limit: float) -> bool:
    first, word = cell[0], piece.words[0].box
    starts = [word.box.x0 for word in first.words[: 2 if first.text[0] in ":=" else 1]]
    is_full = cell[-1].box.x1 + (word.x1 - word.x0) > limit - 2.5 * first.size
    is_text = bool(re.search(r"[a-z]{4}", first.text))
    return is_text and is_full and piece.box.x1 < limit and any(abs(piece.box.x0 - x) < 2 for x in starts)
