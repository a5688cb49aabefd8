"""The columns of a table, as the horizontal stretches that their cells take up."""

from bisect import bisect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from paaltoets.extract.cells import Cell, Row


@dataclass(eq=False)
class Lane:
    """The horizontal stretch that one column's cells take up."""

    x0: float
    x1: float
    numeric: bool

    def overlap(self, cell: Cell) -> float:
        return min(self.x1, cell.box.x1) - max(self.x0, cell.box.x0)

    @property
    def x(self) -> float:
        return (self.x0 + self.x1) / 2


def lanes_of(rows: Sequence[Row]) -> list[Lane]:
    lanes = _joined_between_rules(clustered((cell for row in rows for cell in row.numeric), True), rows)
    texts = [cell for row in rows for cell in row.cells if not cell.numeric]
    # A label that runs over several columns, as in a totals row, is no column of its own.
    texts = [cell for cell in texts if not any(lane.overlap(cell) > 0 for lane in lanes)]
    # Nor is one stray text among the columns of numbers, such as a Σ before a total.
    first = min((lane.x0 for lane in lanes[1:2]), default=0.0)
    worded = [
        lane
        for lane in clustered(texts, False)
        if lane.x0 < first or len(rows) < 4 or sum(lane.overlap(cell) > 0 for cell in texts) > 1
    ]
    return sorted([*lanes, *worded], key=lambda lane: lane.x0)


def _joined_between_rules(lanes: list[Lane], rows: Sequence[Row]) -> list[Lane]:
    """A ruled column may have some cells set left and others right."""
    if len(lanes) < 3:
        return lanes
    y, rules = rows[0].y, rows[0].span.page.rules
    walls = sorted(rule.x for rule in rules if rule.top < y < rule.bottom and rule.x1 - rule.x0 < 3)
    cells = [bisect(walls, lane.x) for lane in lanes]
    if len(set(cells)) < max(len(lanes) - 2, 2):
        return lanes

    def filled(lane: Lane) -> set[Row]:
        return {row for row in rows if any(lane.overlap(cell) > 0 for cell in row.numeric)}

    whole = lanes[:1]
    for lane, (before, own) in zip(lanes[1:], pairwise(cells), strict=True):
        if 0 < before == own < len(walls) and not filled(lane) & filled(whole[-1]):
            whole[-1].x1 = lane.x1
        else:
            whole.append(lane)
    return whole


def clustered(cells: Iterable[Cell], numeric: bool) -> list[Lane]:
    lanes: list[Lane] = []
    for cell in sorted(cells, key=lambda cell: cell.box.x0):
        if lanes and cell.box.x0 < lanes[-1].x1 + (0.0 if numeric else 1.0):
            lanes[-1].x1 = max(lanes[-1].x1, cell.box.x1)
        else:
            lanes.append(Lane(cell.box.x0, cell.box.x1, numeric))
    return lanes
