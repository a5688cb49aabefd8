"""Cells that stand for several rows: merged, left blank under the first, or halfway down their rows."""

from collections.abc import Sequence
from itertools import pairwise

from paaltoets.layout.blocks import Table
from paaltoets.layout.cells import Cell, cell_of
from paaltoets.layout.lanes import Lane
from paaltoets.layout.spans import joined
from paaltoets.model import Box


def rule_between(rules: Sequence[Box], x: float, above: float, below: float) -> bool:
    return any(above < rule.top < below and rule.x0 <= x <= rule.x1 and rule.bottom < below for rule in rules)


def _ruled_starts(rules: Sequence[Box], x: float, ys: Sequence[float]) -> list[int]:
    crossing = [rule for rule in rules if rule.x0 <= x <= rule.x1 and rule.bottom - rule.top < 3]
    return [0, *(at for at in range(1, len(ys)) if rule_between(crossing, x, ys[at - 1], ys[at]))]


def with_merged_text_joined(
    rows: list[dict[int, Cell]], ys: Sequence[float], lanes: Sequence[Lane]
) -> list[dict[int, Cell]]:
    """Text that runs down a ruled cell beside several rows is one text."""
    rules = next(iter(rows[0].values())).span.page.rules
    for at in (at for at in range(min(len(lanes), 3)) if any(at not in row for row in rows)):
        for lower in reversed(range(1, len(rows))):
            if _runs_on(rows[lower - 1].get(at), rows[lower].get(at), ys[lower] - ys[lower - 1]):
                rows[lower - 1][at] = cell_of(joined([rows[lower - 1][at].span, rows[lower].pop(at).span]))
    if len(rules) < 3 or all(lane.numeric for lane in lanes):
        return rows
    finest = len(_ruled_starts(rules, lanes[-1].x, ys))
    for at, lane in enumerate(lanes):
        starts = [] if lane.numeric and at else _ruled_starts(rules, lane.x, ys)
        # A frame or a colour behind one number rules no other column.
        is_ruled = any(rule.x0 <= lane.x <= rule.x1 and ys[0] - 40 < rule.top < ys[-1] + 40 for rule in rules)
        for start, stop in pairwise([*starts, len(ys)]) if is_ruled and len(starts) < finest else ():
            members = [row for row in rows[start:stop] if at in row]
            texts = [row[at].text for row in members]
            if 1 < len(texts) == len(set(texts)) and not all(row[at].numeric for row in members):
                members[0][at] = cell_of(joined([row.pop(at).span for row in members]))
    return [dict(sorted(row.items())) for row in rows]


def _runs_on(upper: Cell | None, lower: Cell | None, pitch: float) -> bool:
    """Its lines follow each other more closely than the rows do."""
    if upper is None or lower is None or "number" in (upper.kind, lower.kind):
        return False
    leading = lower.span.words[0].box.y - upper.span.words[-1].box.y
    return leading < min(1.4 * lower.span.size, 0.9 * pitch) and not rule_between(
        lower.span.page.rules, lower.box.x, upper.box.y, lower.box.y
    )


def spread(
    table: Table, lane: int, cells: Sequence[Cell | None], above: Cell | None, is_centred: bool
) -> list[Cell | None]:
    """For each row, the one of these cells that it falls under. `above` held at the end of the part before."""
    if None not in cells or not any(cells):
        return [cell or above for cell in cells]
    # Where the first cell stands on the first row, each of them opens its rows.
    restarts = _restarts(table, lane) if is_centred or cells[0] is None or cells[0].box.top > table.ys[0] else ()
    for starts in (_ruled_starts(table.page.rules, table.lanes[lane].x, table.ys), *restarts):
        blocks = [[cell for cell in cells[a:b] if cell] for a, b in pairwise([*starts, len(cells)])]
        if len(blocks) > 1 and all(len(block) == 1 or (not block and not at) for at, block in enumerate(blocks)):
            sizes = (b - a for a, b in pairwise([*starts, len(cells)]))
            return [block[0] if block else above for block, n in zip(blocks, sizes, strict=True) for _ in range(n)]
    first = cells[0]
    if (first is None or first.box.top > table.ys[0]) and (centred := _centred(table.ys, cells)):
        is_off_row = any(cell and abs(cell.box.y - y) > 2 for cell, y in zip(cells, table.ys, strict=True))
        if above is None or is_off_row or is_centred:
            return centred
    filled = []
    for cell in cells:
        above = cell or above
        filled.append(above)
    return filled


def _restarts(table: Table, lane: int) -> list[list[int]]:
    """For each of the next columns, the rows at which its series of cells begins anew."""
    found = []
    for other in range(lane + 1, min(lane + 4, len(table.lanes))):
        texts = [row[other].text if other in row else "" for row in table.rows]
        if not all(texts):
            continue
        try:
            numbers = [float(text.replace(",", ".").replace(" ", "")) for text in texts]
        except ValueError:
            found.append([at for at, text in enumerate(texts) if text == texts[0]])
            continue
        steps = [b - a for a, b in pairwise(numbers)]
        way = 1 if sum(step > 0 for step in steps) > sum(step < 0 for step in steps) else -1
        found.append([0, *(at for at, step in enumerate(steps, 1) if step * way < 0)])
        break
    return found


def _centred(ys: Sequence[float], cells: Sequence[Cell | None]) -> list[Cell | None] | None:
    """Each cell stands halfway down its rows; None when that does not come out."""
    entries = [cell for cell in cells if cell]
    filled: list[Cell | None] = []
    for cell in entries:
        start = len(filled)
        if start >= len(ys):
            return None
        end = min(range(start, len(ys)), key=lambda at: abs(ys[at] - (2 * cell.box.y - ys[start])))
        even = len(ys) // len(entries)
        # With an even number of rows it may have been put on the upper or the lower of the middle two.
        if even * len(entries) == len(ys) and even % 2 == 0 and abs(even - (end - start + 1)) == 1:
            end = start + even - 1
        filled += [cell] * (end - start + 1)
    return [*filled, *[entries[-1]] * (len(ys) - len(filled))] if len(ys) - len(filled) <= 2 else None
