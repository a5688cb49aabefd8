"""A CPT as the core takes it, and the reasons why one may give no answer."""

from collections.abc import Iterable
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from paaltoets.core.arrays import Array, at_level, falling, floats

Stretch = tuple[float, float]  # top and bottom, in m NAP
Lack = Literal["too_short", "starts_too_deep", "gap"]

STEP = 0.02  # m between the readings of an electrical cone
_COARSEST_STEP = 0.25  # a mechanical cone; further apart, the points are the corners of a drawn line
_TOUCH = 1e-6


class NotComputable(ValueError):
    """The CPT has no measurements from `top` to `bottom`, and the calculation needs them."""

    def __init__(self, reason: Lack, top: float, bottom: float) -> None:
        super().__init__(reason, top, bottom)
        self.reason, self.top, self.bottom = reason, top, bottom

    def __str__(self) -> str:
        return f"{self.reason.replace('_', ' ')}: the CPT has no measurements from {self.top:.2f} to {self.bottom:.2f}"


class Cpt:
    """Cone resistance in MPa against level in m NAP, from the top down and linear between the samples.

    Nothing was measured in `gaps`; in `off_scale`, qc is only a lower bound. The errors are those of reading a plot.
    """

    def __init__(
        self,
        level: ArrayLike,
        qc: ArrayLike,
        *,
        gaps: Iterable[Stretch] = (),
        off_scale: Iterable[Stretch] = (),
        qc_error: float = 0.0,
        level_error: float = 0.0,
    ) -> None:
        self.level, self.qc = floats(level), np.maximum(floats(qc), 0.0)  # a cone's zero drifts
        if self.level.ndim != 1 or self.level.shape != self.qc.shape or len(self.level) < 2:
            raise ValueError("a CPT needs at least two levels, and one qc for each")
        if not (np.isfinite(self.level).all() and np.isfinite(self.qc).all()):
            raise ValueError("level and qc must be finite: leave out void samples and give them as gaps")
        if (np.diff(self.level) > 0).any() or self.level[0] == self.level[-1]:
            raise ValueError("the levels of a CPT must fall")
        if (np.diff(self.level) == 0).any():  # a jump in qc: keep both its ends
            self.level = self.level - _TOUCH / 10 * _repeats(self.level)
        self.gaps, self.off_scale = tuple(gaps), tuple(off_scale)
        self.qc_error, self.level_error = qc_error, level_error

    def at(self, level: ArrayLike) -> Array:
        return at_level(level, self.level, self.qc)

    def with_qc(self, level: Array, qc: Array) -> "Cpt":
        return Cpt(
            level, qc, gaps=self.gaps, off_scale=self.off_scale, qc_error=self.qc_error, level_error=self.level_error
        )

    @cached_property
    def sampled(self) -> bool:
        """Whether the points are a cone's readings, evenly spaced, rather than the corners of a line."""
        distances = -np.diff(self.level)
        median = float(np.median(distances))
        return median <= _COARSEST_STEP and bool(np.mean(np.abs(distances - median) <= median / 4) >= 0.9)

    @cached_property
    def step(self) -> float:
        return float(np.median(-np.diff(self.level))) if self.sampled else STEP

    @cached_property
    def dense(self) -> "Cpt":
        """The same line, with points added where the samples are far apart: minima and caps bend it in between."""
        wide = np.flatnonzero(-np.diff(self.level) > 1.5 * STEP)
        if not wide.size:
            return self
        grid = np.arange(np.floor(self.level[0] / STEP), self.level[-1] / STEP, -1) * STEP
        level = falling(self.level, grid[np.isin(np.searchsorted(-self.level, -grid) - 1, wide)])
        return self.with_qc(level, self.at(level))

    def split_at(self, boundaries: ArrayLike) -> "Cpt":
        """The dense line with a point just above and just below each boundary, so that a factor can jump there."""
        edges = np.concatenate((floats(boundaries) + _TOUCH, floats(boundaries) - _TOUCH))
        level = falling(self.dense.level, edges[(edges < self.level[0]) & (edges > self.level[-1])])
        return self.with_qc(level, self.at(level))

    def require(self, top: float, bottom: float) -> None:
        """Raise NotComputable unless this stretch was measured. The first reading stands for the step above it."""
        if bottom < self.level[-1] - _TOUCH:
            raise NotComputable("too_short", float(self.level[-1]), bottom)
        if top > self.level[0] + max(self.step, STEP) + _TOUCH:
            raise NotComputable("starts_too_deep", top, float(self.level[0]))
        for gap_top, gap_bottom in self.gaps:
            if gap_top > bottom + _TOUCH and gap_bottom < top - _TOUCH:
                raise NotComputable("gap", gap_top, gap_bottom)

    def runs_off_scale(self, top: float, bottom: float) -> bool:
        return any(upper >= bottom and lower <= top for upper, lower in self.off_scale)


def within(level: Array, stretches: Iterable[Stretch]) -> "np.typing.NDArray[np.bool_]":
    inside = np.zeros(level.shape, dtype=bool)
    for top, bottom in stretches:
        inside |= (level <= top + _TOUCH) & (level >= bottom - _TOUCH)
    return inside


def _repeats(level: Array) -> Array:
    """How many earlier samples have the same level."""
    return floats(np.arange(len(level)) - np.searchsorted(-level, -level))
