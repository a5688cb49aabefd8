"""Lines that are no part of a page's text: running heads and feet, contents, and a spreadsheet's own headings."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise

from paaltoets.layout.cells import Row, row_of

_EDGE, _MARGIN = 0.07, 0.13  # of the page's height
_MOST_LINES = 5
_FEWEST_ENTRIES = 3
_ENTRY = re.compile(r"(?:(?P<number>[A-Z]?\d*(?:\.\d+)*)\.?\s+)?(?P<title>\D\D.*?)[\s.]*\t\.?\s*(?P<page>\d{1,3})")


def running(pages: Sequence[Sequence[Row]]) -> set[Row]:
    """Lines at a page's edge that other pages have at the same height, but for their own number."""
    seen: defaultdict[tuple[str, int], set[int]] = defaultdict(set)
    edges = [(rows[:_MOST_LINES], rows[::-1][:_MOST_LINES]) for rows in pages]
    for row in (row for sides in edges for side in sides for row in side):
        for key in _keys(row):
            seen[key].add(row.span.page.number)
    found: set[Row] = set()
    for side in (side for sides in edges for side in sides):
        for row in side:
            is_in_margin = not _MARGIN < row.y / row.span.page.height < 1 - _MARGIN
            # Further in, two sheets of one calculation may simply start alike.
            is_at_the_edge = not _EDGE < row.y / row.span.page.height < 1 - _EDGE or (
                side[0].y > side[-1].y and "=" not in row.span.text
            )
            is_repeated = any(len(seen[key]) > (1 if is_at_the_edge else max(2, len(pages) // 2)) for key in _keys(row))
            if not is_in_margin or not is_repeated or row.series > 1 or len(row.cells) > 3 + 3 * (row is side[0]):
                break
            found.add(row)
    return found | {rows[-1] for rows in pages if len(rows) > 1 and _is_lone_foot(rows[-1], rows[-2])}


def _keys(row: Row) -> list[tuple[str, int]]:
    """The text as it is, and with each whole number in turn counted from this page's."""
    text, page, y = row.span.text, row.span.page.number, round(row.y / 8)
    counted = re.finditer(r"(?<![\w.,-])\d{1,3}(?![\w.,])", text)
    return [(text, y), *((f"{text[: n.start()]}{int(n[0]) - page:+}{text[n.end() :]}", y) for n in counted)]


def _is_lone_foot(row: Row, above: Row) -> bool:
    if row.span.text.strip("- ") == str(row.span.page.number):
        return True
    is_low = row.y > 0.92 * row.span.page.height and row.y - above.y > 2 * row.span.size
    return is_low and row.series < 2 and not re.search(r"\d[.,]\d\d?\b|=", row.span.text)


def contents(rows: Sequence[Row], pages: int) -> set[Row]:
    """Titles in a row, each with a page number that does not fall."""
    found: set[Row] = set()
    entries = [(row, _ENTRY.fullmatch(row.span.text)) for row in rows]
    for _, group in groupby(entries, key=lambda entry: entry[1] is not None):
        run = [(row, entry) for row, entry in group if entry]
        numbers = [int(entry["page"]) for _, entry in run]
        is_numbered = sum(bool(entry["number"]) for _, entry in run) >= len(run) / 2
        rises = all(a <= b for a, b in pairwise(numbers)) and all(row.series < 2 for row, _ in run)
        if len(run) >= _FEWEST_ENTRIES and rises and numbers[-1] <= (pages + 60 if is_numbered else pages):
            found.update(row for row, _ in run)
    return found


def without_sheet_headings(rows: list[Row]) -> list[Row]:
    """A spreadsheet may be printed with its column letters and row numbers; a table, with its columns numbered."""
    kept: list[Row] = []
    edge = None
    for row in rows:
        texts = [cell.text for cell in row.cells]
        if texts[:3] == ["A", "B", "C"] and all(len(text) == 1 for text in texts):
            edge = row.cells[0].box.x0
        elif len(texts) > 2 and [text.strip("()[]") for text in texts] == [str(n + 1) for n in range(len(texts))]:
            continue
        elif edge is not None and row.span.words[0].text.isdigit() and row.span.words[0].box.x1 < edge:
            kept += [row_of(row.span.part(1, len(row.span.words)))] if len(row.span.words) > 1 else []
        else:
            kept.append(row)
    return kept
