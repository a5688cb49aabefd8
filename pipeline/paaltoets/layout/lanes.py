"""The columns of a table: strips of the page that its cells keep to."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from paaltoets.layout.cells import Cell, Row, cell_of
from paaltoets.model import Box

_TOUCH = 1.0  # points


class Lane(NamedTuple):
    x0: float
    x1: float
    numeric: bool = True

    @property
    def x(self) -> float:
        return (self.x0 + self.x1) / 2

    def overlap(self, other: "Box | Lane") -> float:
        """Negative for the gap between the two."""
        return min(self.x1, other.x1) - max(self.x0, other.x0)

    def touches(self, other: "Box | Lane") -> bool:
        x0, x1 = other.x0, other.x1  # `overlap`, written out: a table asks this of each lane for each cell
        return (x1 if x1 < self.x1 else self.x1) - (x0 if x0 > self.x0 else self.x0) > -_TOUCH


def clustered(boxes: Iterable[Box | Lane], numeric: bool = True) -> list[Lane]:
    lanes: list[Lane] = []
    for box in sorted(boxes, key=lambda box: box.x0):
        if lanes and box.x0 < lanes[-1].x1 + _TOUCH:
            lanes[-1] = Lane(lanes[-1].x0, max(lanes[-1].x1, box.x1), numeric)
        else:
            lanes.append(Lane(box.x0, box.x1, numeric))
    return lanes


def walls_at(rules: Sequence[Box], y: float) -> list[float]:
    return sorted(
        rule.x for rule in rules if rule.x1 - rule.x0 < rule.bottom - rule.top and rule.top <= y <= rule.bottom
    )


def lanes_of(rows: Sequence[Row], others: Sequence[Row] = ()) -> list[Lane]:
    """Numbers make the lanes, the fullest rows first. Text takes the room that is left."""
    lanes: list[Lane] = []
    for row in sorted(rows, key=lambda row: -len(row.cells)):
        for cell in row.numeric:
            lanes = _widened(lanes, cell.box, True)
    for row in (*sorted(rows, key=lambda row: -len(row.cells)), *others):
        boxes = [cell.box for cell in row.numeric]
        taken = [lane for lane in lanes if any(map(lane.touches, boxes))]
        for cell in row.cells:
            box = cell.box
            under = [lane for lane in lanes if lane.touches(box)]
            if not any(lane.numeric and (lane in taken or len(under) > 1) for lane in under):
                lanes = _widened(lanes, box, cell.numeric, only_text=True)
    return _between_walls(lanes, rows)


def _widened(lanes: list[Lane], box: Box, numeric: bool, only_text: bool = False) -> list[Lane]:
    under = [at for at, lane in enumerate(lanes) if box.x0 - _TOUCH < lane.x1 and lane.x0 < box.x1 + _TOUCH]
    if not under:
        return sorted([*lanes, Lane(box.x0, box.x1, numeric)])
    lane = lanes[under[0]]
    if len(under) == 1 and not (only_text and lane.numeric):
        lanes[under[0]] = Lane(min(lane.x0, box.x0), max(lane.x1, box.x1), lane.numeric)
    return lanes


def _between_walls(lanes: list[Lane], rows: Sequence[Row]) -> list[Lane]:
    """Cells that are set left and right between the same two rules are one column."""
    walls = walls_at(rows[0].span.page.rules, rows[0].y)
    if len(walls) < 4:
        return lanes
    merged = lanes[:1]
    for lane in lanes[1:]:
        last = merged[-1]
        both = any(all(any(side.touches(cell.box) for cell in row.cells) for side in (last, lane)) for row in rows[:20])
        if walls[0] < last.x0 and not both and not any(last.x1 - _TOUCH < x < lane.x0 + _TOUCH for x in walls):
            merged[-1] = Lane(last.x0, lane.x1, last.numeric or lane.numeric)
        else:
            merged.append(lane)
    return merged


def nearest(lanes: Sequence[Lane], box: Box) -> int:
    """The lane that a number shares most with; text that runs over several belongs to the first."""
    x0, _, x1, _ = box
    overlaps = [(x1 if x1 < right else right) - (x0 if x0 > left else left) for left, right, _ in lanes]
    return overlaps.index(max(overlaps))


def placed(row: Row, lanes: Sequence[Lane]) -> list[tuple[int, Cell]]:
    """Each cell with its lane. One that runs from its own lane into one of numbers is cut there."""
    if len(row.cells) == len(lanes) and all(
        lane.touches(cell.box) for lane, cell in zip(lanes, row.cells, strict=True)
    ):
        return list(enumerate(row.cells))
    found = []
    for cell in row.cells:
        under = [at for at, lane in enumerate(lanes) if lane.touches(cell.box)]
        homes = [nearest(lanes, word.box) for word in cell.span.words] if len(under) > 1 else []
        cuts = [at for at in range(1, len(homes)) if homes[at] != homes[at - 1]]
        parts = [cell_of(cell.span.part(a, b)) for a, b in pairwise([0, *cuts, len(homes)])] if cuts else []
        if parts and all(part.numeric or part.kind == "blank" for part in parts[1:]):
            found += [(nearest(lanes, part.box), part) for part in parts]
        else:
            found.append((under[0] if under and not cell.numeric else nearest(lanes, cell.box), cell))
    return found
