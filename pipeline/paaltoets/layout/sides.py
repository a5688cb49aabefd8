"""Lists that stand side by side are read one after the other."""

from collections.abc import Sequence

from paaltoets.layout.cells import Row, row_of

_GAP = 3.0  # font sizes from one line of a list to the next


def panels(rows: Sequence[Row]) -> list[list[Row]]:
    """A page in reading order, where two titles on one line each head a panel with columns of its own."""
    for at, titles in enumerate(rows[:-3]):
        if len(titles.cells) != 2 or not titles.span.bold or any(cell.kind != "text" for cell in titles.cells):
            continue
        if at and len(rows[at - 1].cells) > 1 and titles.y - rows[at - 1].y < 1.6 * titles.span.size:
            continue  # it is a line of a header
        gutter, size = titles.cells[1].box.x0 - titles.span.size, titles.span.size
        crossing = (n for n, row in enumerate(rows) if n >= at and any(c.box.x0 < gutter < c.box.x1 for c in row.cells))
        below = rows[at : next(crossing, None)]
        halves = [_halves(row, gutter + 12) for row in below]
        left, right = [half for half, _ in halves if half], [half for _, half in halves if half]
        is_led = all(
            sum(len(row.cells) > 1 and bool(row.numeric) for row in side) > 1
            and min(row.span.box.x0 for row in side) > side[0].span.box.x0 - size / 2
            for side in (left, right)
        )
        pairs = [(a, b) for a, b in halves[1:] if a and b]
        starts_alike = bool(pairs) and pairs[0][0].cells[0].text == pairs[0][1].cells[0].text
        is_apart = all(b.span.box.x0 - a.span.box.x1 > _GAP * size for a, b in pairs) and len(pairs) < len(left) - 2
        is_apart &= sum(len(a.cells) > 1 for a, _ in pairs) > 0.8 * len(pairs)  # and no labels with their values
        if is_led and (starts_alike or is_apart):
            return [list(rows[:at]), left, right, *panels(rows[at + len(below) :])]
    return [list(rows)]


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
