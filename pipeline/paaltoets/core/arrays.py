"""The array types of the core, and integrals of quantities that vary with level."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


def floats(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=np.float64)


def running_integral(level: Array, values: Array) -> Array:
    """The integral from the first level down to each level, of values that are linear in between."""
    return np.concatenate(([0.0], np.cumsum(-np.diff(level) * (values[1:] + values[:-1]) / 2)))


def at_level(where: ArrayLike, level: Array, values: Array) -> Array:
    """Linear interpolation against falling levels; constant beyond their ends."""
    return floats(np.interp(-floats(where), -level, values))


def integral_to(where: ArrayLike, level: Array, values: Array) -> Array:
    """The exact integral from the first level down to `where`, of values that are linear between the levels."""
    where = np.clip(floats(where), level[-1], level[0])
    above = np.searchsorted(-level, -where, side="right") - 1
    last_part = (level[above] - where) * (values[above] + at_level(where, level, values)) / 2
    return floats(running_integral(level, values)[above] + last_part)


def falling(*levels: ArrayLike) -> Array:
    """These levels together, from the top down, each once."""
    return np.unique(np.round(np.concatenate([floats(part).ravel() for part in levels]), 8))[::-1]
