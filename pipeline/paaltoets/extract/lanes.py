"""The columns of a table, as the horizontal stretches that their cells take up."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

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
    lanes = clustered((cell for row in rows for cell in row.numeric), True)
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


def clustered(cells: Iterable[Cell], numeric: bool) -> list[Lane]:
    lanes: list[Lane] = []
    for cell in sorted(cells, key=lambda cell: cell.box.x0):
        if lanes and cell.box.x0 < lanes[-1].x1 + (0.0 if numeric else 1.0):
            lanes[-1].x1 = max(lanes[-1].x1, cell.box.x1)
        else:
            lanes.append(Lane(cell.box.x0, cell.box.x1, numeric))
    return lanes
