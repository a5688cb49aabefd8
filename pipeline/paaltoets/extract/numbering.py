"""Drops the numbers and letters that only count a table's columns or rows, or mark an axis."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise, takewhile, zip_longest
from string import ascii_uppercase

from paaltoets.extract.cells import Row
from paaltoets.extract.spans import Span


def without_sheet_headings(rows: Sequence[Row], as_row: Callable[[Span], Row]) -> list[Row]:
    """Drops the letters and row numbers with which a spreadsheet may be printed."""
    for index, row in enumerate(rows):
        letters = row.span.text.split()
        if len(letters) > 3 and letters == list(ascii_uppercase[: len(letters)]):
            numbered = list(takewhile(lambda r: r.span.words[0].text.isdecimal(), rows[index + 1 :]))
            firsts = [int(line.span.words[0].text) for line in numbered]
            if len(firsts) > 3 and all(b == a + 1 for a, b in pairwise(firsts)):
                bare = [as_row(r.span.part(1, len(r.span.words))) for r in numbered if len(r.span.words) > 1]
                return [*rows[:index], *bare, *without_sheet_headings(rows[index + 1 + len(numbered) :], as_row)]
    return list(rows)


def without_column_numbers(rows: Sequence[Row]) -> list[Row]:
    """Drops a line that only numbers the columns: (1) (2) (3)."""

    def is_numbering(row: Row, below: Row | None) -> bool:
        counts = [cell.text.strip("()[]") for cell in row.cells] == [str(n) for n in range(1, len(row.cells) + 1)]
        return (
            counts
            and len(row.cells) > 3
            and (row.span.text[0] in "([" or (below is not None and len(below.cells) <= len(row.cells)))
        )

    return [row for row, below in zip_longest(rows, rows[1:]) if not is_numbering(row, below)]


def without_axis_labels(rows: Sequence[Row], as_row: Callable[[Span], Row]) -> list[Row]:
    """Drops the levels along a plot that stands to the left of a text: wide and equal steps, off its lines."""
    columns: defaultdict[int, list[Row]] = defaultdict(list)
    for row in rows:
        if row.cells[0].numeric and len(row.span.words_in(0, row.cells[0].end)) == 1:
            columns[round(row.cells[0].box.x1 / 3)].append(row)
    ticks = {row for column in columns.values() if _are_ticks(column) for row in column}
    return [
        as_row(row.span.part(1, len(row.span.words))) if row in ticks else row
        for row in rows
        if row not in ticks or len(row.span.words) > 1
    ]


def _are_ticks(rows: Sequence[Row]) -> bool:
    cells = [row.cells[0] for row in rows]
    steps = {round(b.numbers[0].value - a.numbers[0].value, 6) for a, b in pairwise(cells)}
    gaps = [b.box.y - a.box.y for a, b in pairwise(cells)]
    is_even = len(rows) > 2 and len(steps) == 1 and max(gaps) - min(gaps) < 2
    return is_even and min(gaps) > 3 * rows[0].span.size and any(len(row.cells) == 1 for row in rows)
