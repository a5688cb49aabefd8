"""Koppejan's three trajectories under and above a pile tip, 7.6.2.3(e)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from paaltoets.core import formulas
from paaltoets.core.arrays import Array, floats
from paaltoets.core.cpt import Cpt

# The norm leaves open how a sampled CPT is averaged and which depths are tried.
# norm: the line through the samples, every depth from 0.7 to 4 Deq, the lowest qb;max.
# d-foundations: the same line, only samples deeper than 0.7 Deq, the lowest qc;I + qc;II.
# pilecore: every level moved to the nearest sample, plain means, the lowest qb;max.
Method = Literal["norm", "d-foundations", "pilecore"]

SHALLOWEST, DEEPEST, ABOVE = 0.7, 4.0, 8.0  # in Deq from the tip
_SAME = 1e-9
_FEWEST_SAMPLES = 4


@dataclass(frozen=True, slots=True)
class Trajectories:
    """The mean cone resistances in MPa, and the level at which trajectory I turns."""

    qc_I: float
    qc_II: float
    qc_III: float
    bottom: float

    @property
    def qc_mean(self) -> float:
        return float(formulas.QC_MEAN(qc_I=self.qc_I, qc_II=self.qc_II, qc_III=self.qc_III))


@dataclass(frozen=True, slots=True)
class Trials:
    """The trajectories for each level at which trajectory I may turn."""

    qc_I: Array
    qc_II: Array
    qc_III: Array
    bottom: Array

    @property
    def qc_mean(self) -> Array:
        return floats(formulas.QC_MEAN(qc_I=self.qc_I, qc_II=self.qc_II, qc_III=self.qc_III))

    def __getitem__(self, index: int | np.intp) -> Trajectories:
        return Trajectories(*(float(part[index]) for part in (self.qc_I, self.qc_II, self.qc_III, self.bottom)))


def trajectories(
    cpt: Cpt, tip: float, D_eq: float, *, qc_III_limit: float | None = None, method: Method = "norm"
) -> Trajectories:
    """The governing trajectories. `qc_III_limit` is the highest value that trajectory III may start at."""
    if not D_eq > 0:
        raise ValueError("D_eq must be positive")
    cpt.require(tip + ABOVE * D_eq, tip - DEEPEST * D_eq)
    shallowest, deepest, top = tip - SHALLOWEST * D_eq, tip - DEEPEST * D_eq, tip + ABOVE * D_eq
    if method == "pilecore":
        tried = sampled_trials(cpt, tip, shallowest, deepest, top, qc_III_limit)
    elif method == "d-foundations":
        level = cpt.dense.level
        first = float(level[level < shallowest - _SAME].max(initial=deepest))
        tried = trials(cpt, tip, first, deepest, top, qc_III_limit)
        return tried[np.argmin(tried.qc_I + tried.qc_II)]
    elif method == "norm":
        tried = trials(cpt, tip, shallowest, deepest, top, qc_III_limit)
    else:
        raise ValueError(f"there is no method {method!r}")
    return tried[np.argmin(tried.qc_mean)]


def trials(cpt: Cpt, tip: float, shallowest: float, deepest: float, top: float, limit: float | None = None) -> Trials:
    """Along the line through the samples, for turning levels from `shallowest` to `deepest`."""
    level = cpt.dense.level
    under = np.concatenate(
        ([tip], _between(level, tip, shallowest), [shallowest], _between(level, shallowest, deepest), [deepest])
    )
    above = np.concatenate(([tip], _between(level, top, tip)[::-1], [top]))
    first = int(np.argmax(under <= shallowest))
    # Row k holds the trapezium weights of the points down to turning level k.
    halves = np.tril(np.ones((len(under) - first, len(under) - 1)), first - 1) * -np.diff(under) / 2
    weights = np.pad(halves, ((0, 0), (0, 1)))
    weights[:, 1:] += halves
    upward = np.diff(above) / 2
    return _means(cpt.at(under), weights, cpt.at(above), np.append(upward, 0) + np.append(0, upward), under, limit)


def lowest_means(cpt: Cpt, tips: Array, D_eq: float, limit: float | None = None) -> tuple[Array, Array]:
    """The `qc_mean` and `bottom` of `trajectories` for many tips at once. The CPT must reach far enough for each."""
    shallowest = (tips - SHALLOWEST * D_eq)[:, None]
    under = -np.sort(-np.hstack((_windows(cpt, tips, tips - DEEPEST * D_eq), shallowest)), axis=1)
    above = _windows(cpt, tips + ABOVE * D_eq, tips)[:, ::-1]
    qc, way_up = cpt.at(under), np.minimum.accumulate(cpt.at(above), axis=1)
    halves, upward = -np.diff(under) / 2, np.diff(above) / 2
    before, upward = (
        np.pad(halves, ((0, 0), (1, 0))),
        np.pad(upward, ((0, 0), (1, 0))) + np.pad(upward, ((0, 0), (0, 1))),
    )
    weights = before + np.pad(halves, ((0, 0), (0, 1)))
    qc_II = _ways_back(qc, weights) - (weights - before) * qc
    length = np.maximum(tips[:, None] - under, _SAME)
    qc_I = np.cumsum(before * (qc + np.roll(qc, 1, axis=1)), axis=1) / length
    start = np.minimum(np.minimum.accumulate(qc, axis=1), np.inf if limit is None else limit)
    qc_III = floats([_capped_sums(*row) for row in zip(start, way_up, upward, strict=True)]) / (ABOVE * D_eq)
    means = formulas.QC_MEAN(qc_I=qc_I, qc_II=qc_II / length, qc_III=qc_III)
    lowest = np.arange(len(tips)), np.where(under <= shallowest + _SAME, means, np.inf).argmin(axis=1)
    return floats(means)[lowest], under[lowest]


def _ways_back(qc: Array, weights: Array) -> Array:
    """From each point of each row, the weighted sum of the running minimum back to the row's start.

    That minimum is the point's own reading up to the nearest lower one, and from there on that one's way back.
    """
    values = np.pad(qc, ((0, 0), (1, 0)), constant_values=-1.0).ravel()  # a stop before each row
    length, own = np.pad(weights, ((0, 0), (1, 0))).cumsum(axis=1).ravel(), np.arange(values.size)
    minima = [values]  # of the last 1, 2, 4, … readings
    for power in range(qc.shape[1].bit_length() - 1):
        minima.append(np.minimum(minima[-1], np.roll(minima[-1], 2**power)))
    lower, floor = own, np.maximum(values, 0.0)
    for power, minimum in reversed(list(enumerate(minima))):
        lower = lower - 2**power * (minimum[lower] >= floor)
    sums = floor * (length - length[lower])
    for _ in minima:
        sums, lower = sums + sums[lower], lower[lower]
    return floats(sums.reshape(len(qc), -1)[:, 1:])


def _capped_sums(caps: Array, values: Array, weights: Array) -> Array:
    """For each cap, the weighted sum of these falling values when cut off at it."""
    cut = np.searchsorted(-values, -caps)
    length, total = (np.concatenate(([0.0], part.cumsum())) for part in (weights, weights * values))
    return floats(caps * length[cut] + total[-1] - total[cut])


def _windows(cpt: Cpt, tops: Array, bottoms: Array) -> Array:
    """A row for each stretch, with its ends and the samples in between; a short row repeats its bottom."""
    level = cpt.dense.level
    first, last = np.searchsorted(-level, -tops), np.searchsorted(-level, -bottoms)
    inner = level[np.minimum(first[:, None] + np.arange((last - first).max()), len(level) - 1)]
    return np.hstack((tops[:, None], np.clip(inner, bottoms[:, None], tops[:, None]), bottoms[:, None]))


def sampled_trials(
    cpt: Cpt, tip: float, shallowest: float, deepest: float, top: float, limit: float | None = None
) -> Trials:
    """From the samples nearest to these levels, each sample counting alike."""
    samples = cpt if cpt.sampled else cpt.dense
    nearest = (int(np.argmin(np.abs(samples.level - z))) for z in (tip, shallowest, deepest, top))
    return _plain_means(samples, *nearest, limit=limit)


def inner_trials(
    cpt: Cpt, tip: float, shallowest: float, deepest: float, top: float, limit: float | None = None
) -> Trials | None:
    """From the samples within each stretch, as a spreadsheet takes them. None when there are too few."""
    start, first, end = (int(np.searchsorted(-cpt.level, -z - _SAME)) for z in (tip, shallowest, top))
    last = int(np.searchsorted(-cpt.level, -deepest + _SAME)) - 1
    if first > last or min(last - start, start - end) < _FEWEST_SAMPLES:
        return None
    return _plain_means(cpt, start, first, last, end, limit=limit)


def _plain_means(cpt: Cpt, *indexes: int, limit: float | None) -> Trials:
    (start, first, last, end), level, qc = indexes, cpt.level, cpt.qc
    weights = np.tril(np.ones((last - first + 1, last - start + 1)), first - start)
    above = qc[end : start + 1][::-1]
    return _means(qc[start : last + 1], weights, above, np.ones_like(above), level[start : last + 1], limit)


def _between(level: Array, top: float, bottom: float) -> Array:
    return level[(level < top - _SAME) & (level > bottom + _SAME)]


def _means(under: Array, weights: Array, above: Array, upward: Array, level: Array, limit: float | None) -> Trials:
    """`under` and `above` both start at the tip; `weights` has a row for each of the last levels of `under`."""
    first = len(under) - len(weights)
    reached = np.tri(len(weights), len(under), first, dtype=bool)
    way_back = np.minimum.accumulate(np.where(reached, under, under.max())[:, ::-1], axis=1)[:, ::-1]
    start = way_back[:, 0] if limit is None else np.minimum(way_back[:, 0], limit)
    way_up = np.minimum(np.minimum.accumulate(above), start[:, None])
    length = weights.sum(axis=1)
    return Trials(
        (weights * under).sum(axis=1) / length,
        (weights * way_back).sum(axis=1) / length,
        (way_up * upward).sum(axis=1) / upward.sum(),
        level[first:],
    )
