"""Takes apart tables and lists of parameters that stand side by side, and so share their lines."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from paaltoets.extract.cells import Cell, Row
from paaltoets.extract.spans import Span
from paaltoets.extract.units import split_unit
from paaltoets.extract.vocabulary import Vocabulary

_FEWEST_LINES = 3
_LINE_GAP = 2.4  # font sizes
_ALIGNED = 2.0  # points


def one_after_the_other(rows: list[Row], as_row: Callable[[Span], Row], vocabulary: Vocabulary) -> list[Row]:
    """The left block's lines, then the right one's."""
    seams = [_seam(row, vocabulary) for row in rows]
    for index, seam in enumerate(seams):
        if seam is None:
            continue
        x = seam[0].box.x0 - _ALIGNED
        first, last = _reach(rows, index, x, -1), _reach(rows, index, x, 1)
        named = {other[1] for other in seams[first : last + 1] if other and abs(other[0].box.x0 - x) < 2 * _ALIGNED}
        if len(named) >= _FEWEST_LINES:
            halves = [_halves(row, x, as_row) for row in rows[first : last + 1]]
            block = [half[side] for side in (0, 1) for half in halves]
            return [*rows[:first], *filter(None, block), *one_after_the_other(rows[last + 1 :], as_row, vocabulary)]
    return rows


def _seam(row: Row, vocabulary: Vocabulary) -> tuple[Cell, str] | None:
    """A label with numbers of its own, behind the numbers of another; and the quantity that it names."""
    if len(row.numeric) < 2:
        return None
    for at, (before, cell) in enumerate(pairwise(row.cells), 1):
        if before.numeric and not cell.numeric and any(later.numeric for later in row.cells[at + 1 : at + 4]):
            if row.longest_series < 2 and cell.text != row.cells[0].text:
                return None  # one list in two columns; two lists have the same labels
            text, unit = split_unit(cell.text)
            meaning = vocabulary.meaning(text, unit)
            if meaning is not None and meaning.by != "weak":
                return cell, meaning.quantity
    return None


def _reach(rows: Sequence[Row], index: int, x: float, step: int) -> int:
    """The last line in this direction that leaves the gutter at `x` open."""
    while 0 <= index + step < len(rows):
        row = rows[index + step]
        if abs(row.y - rows[index].y) > _LINE_GAP * row.span.size or any(c.box.x0 < x < c.box.x1 for c in row.cells):
            break
        index += step
    return index


def _halves(row: Row, x: float, as_row: Callable[[Span], Row]) -> tuple[Row | None, Row | None]:
    count = sum(word.box.x < x for word in row.span.words)
    if count in (0, len(row.span.words)):
        return (row, None) if count else (None, row)
    return as_row(row.span.part(0, count)), as_row(row.span.part(count, len(row.span.words)))
