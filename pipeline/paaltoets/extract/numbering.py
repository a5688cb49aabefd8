"""Drops the numbers and letters that only count a table's columns or rows."""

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
