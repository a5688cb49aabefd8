"""Arrays to the fields of a trace; files and plots share these."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

MAX_QC = 150.0  # MPa: beyond any cone
LEVELS = (-200.0, 350.0)  # m NAP: from below any CPT to above the highest hill
_HAIR = 1e-5  # m


def rounded(values: Array, decimals: int) -> tuple[float, ...]:
    return tuple((np.round(values, decimals) + 0.0).tolist())


def descending(level: Array) -> tuple[float, ...]:
    """Strictly falling levels: a sample that ties with the one before goes a hair lower, so a step stays a step."""
    hairs = _HAIR * np.arange(len(level))
    return rounded(np.minimum.accumulate(np.round(level, 4) + hairs) - hairs, 5)


def optional(values: Array) -> tuple[float | None, ...]:
    """None for NaN, and nothing at all for a column without a value."""
    return () if np.isnan(values).all() else tuple(None if np.isnan(value) else value for value in rounded(values, 3))


def stretches(level: Array, steps: Mask) -> tuple[tuple[float, float], ...]:
    """(top, bottom) of each run of marked steps; step i leads from sample i to the next."""
    edges = np.flatnonzero(np.diff(np.concatenate([[0], steps, [0]])))
    return tuple(zip(rounded(level[edges[::2]], 4), rounded(level[edges[1::2]], 4), strict=True))


def surveyed(position: tuple[float, float] | None) -> tuple[float, float] | None:
    """The position if it lies on the national grid (RD). Local ones cannot be compared between CPTs."""
    return position if position and -7_000 < position[0] < 300_000 and 289_000 < position[1] < 629_000 else None
