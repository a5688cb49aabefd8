"""The soil that belongs to one pile of a group: everything nearer to it than to another pile."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from paaltoets.core.arrays import Array, floats

_DIRECTIONS = 360


@dataclass(frozen=True, slots=True)
class Cell:
    reach: Array  # the distance to the cell's edge in evenly spread directions; infinite on an open side
    neighbours: Array  # the distance to each other pile
    enclosed: bool  # not on the group's rim

    @property
    def area(self) -> float:
        return float(math.pi * np.mean(self.reach**2)) if self.enclosed else math.inf


def cluster(positions: ArrayLike, index: int, reach: float) -> Array:
    """The positions that are joined to pile `index` by steps shorter than `reach`."""
    points = floats(positions).reshape(-1, 2)
    near = np.linalg.norm(points[:, None] - points, axis=2) < reach
    joined = near[index]
    while (grown := near[joined].any(axis=0)).sum() > joined.sum():
        joined = grown
    return floats(points[joined])


def cell(positions: ArrayLike, index: int) -> Cell:
    """The cell of pile `index` among `positions`, which are (x, y) in m."""
    points = floats(positions).reshape(-1, 2)
    others = np.delete(points - points[index], index, axis=0)
    distances = np.hypot(*others.T)
    if (distances == 0).any():
        raise ValueError("two piles stand in the same place")
    angles = (np.arange(_DIRECTIONS) + 0.5) * 2 * math.pi / _DIRECTIONS
    towards = np.column_stack((np.cos(angles), np.sin(angles))) @ others.T
    to_bisector = np.divide(distances**2 / 2, towards, out=np.full_like(towards, np.inf), where=towards > 1e-12)
    bearings = np.sort(np.arctan2(others[:, 1], others[:, 0]))
    widest_opening = np.diff(bearings, append=bearings[:1] + 2 * math.pi).max() if bearings.size else 2 * math.pi
    return Cell(
        to_bisector.min(axis=1, initial=np.inf), distances, bool(widest_opening < math.pi - 2 * math.pi / _DIRECTIONS)
    )
