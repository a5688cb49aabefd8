"""Lists that stand side by side are read one after the other."""

from collections.abc import Sequence

from paaltoets.layout.cells import Row, row_of

_GAP = 3.0  # font sizes from one line of a list to the next


def sides(rows: Sequence[Row]) -> list[list[Row]]:
    """The lines in reading order, in stretches; a stretch of two lists comes as its left and then its right side."""
    stretches: list[list[Row]] = [[]]
    at = 0
    while at < len(rows):
        gutter = _gutter(rows[at])
        if gutter is None:
            stretches[-1].append(rows[at])
            at += 1
            continue
        start, stop = at, at + 1
        while stop < len(rows) and _respects(rows[stop], gutter, rows[stop - 1]):
            stop += 1
        while stretches[-1] and len(rows[start - 1].cells) > 1 and _respects(rows[start - 1], gutter, rows[start]):
            stretches[-1].pop()
            start -= 1
        halves = [_halves(row, gutter) for row in rows[start:stop]]
        stretches += [[left for left, _ in halves if left], *sides([right for _, right in halves if right]), []]
        at = stop
    return [stretch for stretch in stretches if stretch]


def _gutter(row: Row) -> float | None:
    """Where a second label starts, after a first one with its value and before a value of its own."""
    valued = [cell.numeric or (cell.text[0] in ":=" and any(map(str.isdigit, cell.text))) for cell in row.cells]
    for at, cell in enumerate(row.cells):
        is_label = cell.kind == "text" and not valued[at] and sum(map(str.isalpha, cell.text)) > 3
        if at > 1 and is_label and not valued[0] and any(valued[:at]) and any(valued[at:]) and "/" not in cell.text[:4]:
            return cell.box.x0 - 2
    return None


def _respects(row: Row, gutter: float, neighbour: Row) -> bool:
    is_near = abs(row.y - neighbour.y) < _GAP * row.span.size
    is_heading = (
        len(row.cells) == 1
        and (row.span.bold or abs(row.y - neighbour.y) > 1.8 * row.span.size)
        and row.span.box.x1 < gutter
    )
    return is_near and not is_heading and not any(cell.box.x0 < gutter - 12 < cell.box.x1 - 12 for cell in row.cells)


def _halves(row: Row, gutter: float) -> tuple[Row | None, Row | None]:
    cut = sum(len(cell.span.words) for cell in row.cells if cell.box.x0 < gutter - 12)
    count = len(row.span.words)
    return row_of(row.span.part(0, cut)) if cut else None, row_of(row.span.part(cut, count)) if cut < count else None
