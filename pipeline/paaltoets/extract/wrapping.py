"""Gives a row of numbers the other lines of its label, where that is too long for its cell."""

from collections.abc import Sequence
from dataclasses import replace

from paaltoets.extract.cases import cpts_in, pile_type_in, sizes_in
from paaltoets.extract.cells import Row
from paaltoets.extract.orientation import label_quantity
from paaltoets.extract.vocabulary import Vocabulary

# In font sizes: the next line of one cell, and a line that is nearer than any other row can be.
_LEADING = 1.45
_OVERLAPPING = 0.85


def with_wrapped_labels(rows: Sequence[Row], vocabulary: Vocabulary) -> list[Row]:
    result: list[Row | None] = list(rows)
    for index, row in enumerate(rows):
        if row.longest_series < 2:
            continue
        if _names_a_pile_in_two_lines(rows, index):
            result[index], result[index + 1] = replace(row, wrapped=rows[index + 1].cells), None
            continue
        above = _lines(rows, result, index, -1)
        below = _lines(rows, result, index, 1)
        is_centred = bool(above and below) and abs(rows[above[0]].y + rows[below[0]].y - 2 * row.y) < 2
        count = min(len(above), len(below))
        if is_centred and (
            row.y - rows[above[0]].y < _OVERLAPPING * row.span.size or not label_quantity(row, vocabulary)
        ):
            lines = [*above[:count], *below[:count]]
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


def _names_a_pile_in_two_lines(rows: Sequence[Row], index: int) -> bool:
    row = rows[index]
    if index + 1 == len(rows) or row.cells[0].numeric or row.cells[0].numbers or not pile_type_in(row.cells[0].text):
        return False
    line = rows[index + 1]
    is_under = (
        len(line.cells) == 1
        and abs(line.span.box.x0 - row.span.box.x0) < 2
        and line.span.box.x1 < row.numeric[0].box.x0
    )
    return is_under and line.y - row.y < _LEADING * row.span.size and bool(sizes_in(line.span.text, line.numbers))
