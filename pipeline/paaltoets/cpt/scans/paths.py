"""The best way down through the runs of a field, and how much worse every other way is.

A curve has one run in each row. A way earns what its runs are worth, about 1 a row, and pays for each leap.
"""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from paaltoets.cpt.samples import Array
from paaltoets.cpt.scans.field import Field
from paaltoets.cpt.scans.paper import SCALE, Pixels, spans

# In pixels.
_NEAR = 6 * SCALE  # the gap between two dashes, or in a worn line
_UNDER = 60 * SCALE  # for which a curve may run under a line of the grid
_TOUCH = 2 * SCALE  # the frame's own line hides so much

_VOID = 40.0  # the price of stopping and starting again
_HIDDEN = 0.1  # the worth of a row in which the curve is under a line


class Step(NamedTuple):
    upper: int
    lower: int
    gain: float = 0.0
    along: float | None = None  # the column of the line or the edge that hides the rows between
    outside: int = 0  # rows off the scale
    void: bool = False  # no curve leads across it


@dataclass(frozen=True, eq=False)
class Way:
    runs: Pixels  # from the top down
    steps: list[Step]
    worth: float
    regret: Array  # for each run of the field, by how much the best way through it is worse


class Ways:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.row, self.start, self.stop = field.row.tolist(), field.start.tolist(), field.stop.tolist()
        self.first = np.searchsorted(field.row, np.arange(field.height + 4 * _NEAR)).tolist()
        touching = list(self._touching())
        self.ends = set(range(len(self.row))) - {step.upper for step in touching}
        self.starts = set(range(len(self.row))) - {step.lower for step in touching}
        steps = [*touching, *self._near(), *self._sideways()]
        for left, right in spans(field.upright).tolist():
            for upper, lower, rows in self._along(left, right):
                if rows < _UNDER and not any(left <= edge <= right for edge in field.edges):
                    gain = _HIDDEN * rows - 2 - 8 * self._loose(upper, lower)
                    steps.append(Step(upper, lower, gain, (left + right) / 2))
        for edge in field.edges:
            for upper, lower, rows in self._along(edge - _TOUCH, edge + _TOUCH):
                steps.append(Step(upper, lower, -1 - 4 * self._loose(upper, lower), edge, rows))
        self.above: list[list[Step]] = [[] for _ in self.row]
        self.below: list[list[Step]] = [[] for _ in self.row]
        for step in steps:
            self.above[step.lower].append(step)
            self.below[step.upper].append(step)

    def _in(self, top: int, bottom: int) -> range:
        return range(self.first[max(0, top)], self.first[max(0, bottom)])

    def _apart(self, one: int, other: int) -> int:
        gap: int = max(self.start[one], self.start[other]) - min(self.stop[one], self.stop[other])
        return max(gap, 0)

    def _loose(self, upper: int, lower: int) -> int:
        """How many of the two are in the middle of a stroke. A leap from or to such a run leaves ink unexplained."""
        return (upper not in self.ends) + (lower not in self.starts)

    def _touching(self) -> Iterator[Step]:
        for upper, row in enumerate(self.row):
            yield from (Step(upper, lower) for lower in self._in(row + 1, row + 2) if not self._apart(upper, lower))
        for top, bottom in spans(self.field.level).tolist():
            for upper, lower in product(self._in(top - 1, top), self._in(bottom, bottom + 1)):
                if self._apart(upper, lower) <= 2:
                    yield Step(upper, lower, _HIDDEN * (bottom - top))

    def _near(self) -> Iterator[Step]:
        pairs = {(end, lower) for end in self.ends for lower in self._in(self.row[end] + 1, self.row[end] + _NEAR)}
        pairs |= {(upper, run) for run in self.starts for upper in self._in(self.row[run] - _NEAR, self.row[run])}
        for upper, lower in sorted(pair for pair in pairs if self._apart(*pair) <= _NEAR):
            rows = self.row[lower] - self.row[upper] - 1
            price = 0.5 + 3 * self._loose(upper, lower) + self._apart(upper, lower) / _NEAR
            yield Step(upper, lower, 0.15 * rows - price)

    def _sideways(self) -> Iterator[Step]:
        """Under a level line."""
        for top, bottom in spans(self.field.level).tolist():
            for upper in self._in(top - 2, bottom):
                for lower in self._in(max(top, self.row[upper] + 1), bottom + 2):
                    if (loose := self._loose(upper, lower)) < 2:
                        yield Step(upper, lower, -1 - 5 * loose - self._apart(upper, lower) / (20 * SCALE))

    def _along(self, left: float, right: float) -> Iterator[tuple[int, int, int]]:
        """From where a curve goes under an upright line, or off its scale, to where it may come back; and the rows."""
        at = np.flatnonzero((self.field.start <= right + 1) & (self.field.stop >= left - 1)).tolist()
        rows = [self.row[run] for run in at]
        for upper in at:
            after = bisect_right(rows, self.row[upper] + 1)
            if upper in self.ends or rows[after - 1] == self.row[upper]:
                for lower in at[after : after + 12]:
                    if self._loose(upper, lower) < 2:
                        yield upper, lower, self.row[lower] - self.row[upper]

    def best(self, worth: Array, outside: Array) -> Way:
        """`outside` is, for each run, the worth of a row off the scale that follows it or leads to it."""
        down, came = self._walk(worth.tolist(), outside.tolist(), downwards=True)
        through = down + self._walk(worth.tolist(), outside.tolist(), downwards=False)[0] - worth
        last = run = max(self.ends, key=down.__getitem__)
        steps = []
        while step := came[run]:
            steps.append(step)
            run = step.upper
        steps.reverse()
        return Way(np.array([run, *(step.lower for step in steps)]), steps, float(down[last]), through.max() - through)

    def _walk(self, worth: list[float], outside: list[float], *, downwards: bool) -> tuple[Array, list[Step | None]]:
        """The most that a way up to each run earns, and its last step."""
        before, starts, ends = (
            (self.above, self.starts, self.ends) if downwards else (self.below, self.ends, self.starts)
        )
        earned = [0.0] * len(worth)
        came: list[Step | None] = [None] * len(worth)
        row, stopped, stopping = -1, (0.0, -1), (0.0, -1)
        for run in range(len(worth))[:: 1 if downwards else -1]:
            if self.row[run] != row:
                row, stopped = self.row[run], stopping
            best = -np.inf
            if run in starts:
                best, came[run] = stopped[0], Step(stopped[1], run, void=True) if stopped[1] >= 0 else None
            for step in before[run]:
                total = earned[step.upper if downwards else step.lower] + step.gain
                if step.outside:
                    total += step.outside * min(outside[step.upper], outside[step.lower])
                if total > best:
                    best, came[run] = total, step
            earned[run] = best + worth[run]
            if run in ends and earned[run] - _VOID > stopping[0]:
                stopping = earned[run] - _VOID, run
        return np.array(earned), came
