"""Checks of order. Each gives, for every row, whether it passes.

A frame holds several series (a CPT, a pile, a table) when the first level of its index tells them apart.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable

import numpy as np
import numpy.typing as npt
import pandas as pd

_SHORTEST = 5  # fewer numbers show no order that one of them could break


def in_sequence(column: pd.Series, *, by_choice: bool = False) -> pd.Series:
    """A series may rise or fall; a number fails when it alone spoils that.

    Two neighbours that are swapped both fail, unless the order is the author's own choice. A series that starts
    again, or that has no order at all, passes.
    """
    numbers = _numbers(column)
    passes = np.ones(len(numbers), dtype=bool)
    for rows in _series(column.index, np.isfinite(numbers)):
        if len(rows) >= _SHORTEST and not _is_ordered(numbers[rows]):
            odd = _odd_ones(numbers[rows])
            if len(odd) == 1 or not by_choice:
                passes[rows[odd]] = False
    return pd.Series(passes, index=column.index)


def follows(frame: pd.DataFrame, cause: str, effect: str) -> pd.Series:
    """Where `cause` steadily rises or falls through a series, `effect` has to be in sequence too."""
    passes = np.ones(len(frame), dtype=bool)
    if cause in frame and effect in frame:
        causes, effects = _numbers(frame[cause]), _numbers(frame[effect])
        for rows in _series(frame.index, np.isfinite(causes + effects)):
            steady = len(set(causes[rows])) == len(rows) >= _SHORTEST and _is_ordered(causes[rows])
            if steady and not _is_ordered(effects[rows]):
                passes[rows[_odd_ones(effects[rows])]] = False
    return pd.Series(passes, index=frame.index)


def same_way(frame: pd.DataFrame, top: str, bottom: str) -> pd.Series:
    """Levels fall from top to bottom and depths rise; a layer fails when it runs against most of its series."""
    passes = np.ones(len(frame), dtype=bool)
    if top in frame and bottom in frame:
        ways = np.sign(_numbers(frame[top]) - _numbers(frame[bottom]))
        for rows in _series(frame.index, np.isfinite(ways)):
            passes[rows] = ways[rows] != (-1 if ways[rows].sum() >= 0 else 1)
    return pd.Series(passes, index=frame.index)


def not_below(frame: pd.DataFrame, larger: str, smaller: str) -> pd.Series:
    """A 0 stands for a value that was not filled in."""
    if larger not in frame or smaller not in frame:
        return pd.Series(True, index=frame.index)
    large, small = _numbers(frame[larger]), _numbers(frame[smaller])
    return pd.Series(~((large < small) & (large != 0)), index=frame.index)


def _is_ordered(numbers: npt.NDArray[np.float64]) -> bool:
    steps = np.diff(numbers)
    return bool((steps >= 0).all() or (steps <= 0).all())


def _odd_ones(numbers: npt.NDArray[np.float64]) -> list[int]:
    """Not the first or the last: those may be a heading or a conclusion."""
    steps = np.diff(numbers)
    against = np.flatnonzero(steps * np.sign(np.sign(steps).sum()) < 0)
    if len(against) != 1:
        return []
    odd = [index for index in (against[0], against[0] + 1) if _is_ordered(np.delete(numbers, index))]
    return [] if any(index in (0, len(numbers) - 1) for index in odd) else [int(index) for index in odd]


def _numbers(column: pd.Series) -> npt.NDArray[np.float64]:
    """A column of the wrong type fails its own check, and does not stop these."""
    return pd.to_numeric(column, errors="coerce").to_numpy(dtype=float, na_value=np.nan)


def _series(index: pd.Index, present: npt.NDArray[np.bool_]) -> Iterable[npt.NDArray[np.intp]]:
    labels = index.get_level_values(0).to_numpy() if index.nlevels > 1 else np.zeros(len(index))
    rows: dict[Hashable, list[int]] = defaultdict(list)
    for row in np.flatnonzero(present).tolist():
        rows[labels[row]].append(row)
    return map(np.array, rows.values())
