"""Where other ink of the same pen makes a curve uncertain. Each doubt is a distance in pixels, for each row."""

from dataclasses import replace

import numpy as np

from paaltoets.cpt.samples import Array, Mask
from paaltoets.cpt.scans.curves import Followed
from paaltoets.cpt.scans.outline import Band, middle_of
from paaltoets.cpt.scans.paper import SCALE, Pixels, spans

_AS_GOOD = 4.0  # a way that earns no more than this less is as likely
_CROWDED = 0.15  # the share of rows with a second solid line of the pen
_HEAVIER = 1.15
_LOST = 4 * SCALE  # rows


def looks_alike(curve: Followed, other: Followed) -> bool:
    """Whether the other's ink may be taken for this curve's where they meet."""
    if other is curve or other.field is not curve.field or other.ink.colour != curve.ink.colour:
        return False
    apart = other.way.runs[~curve.covers[other.way.runs]]
    return bool(curve.ink.drew[apart].sum() > 0.1 * len(apart) or not curve.ink.whole)


def mistaken(curve: Followed, curves: list[Followed], soft: float) -> Array:
    """How far off the curve is if it has taken a wrong turn. Left of the column `soft` the ground is soft."""
    field, band = curve.field, curve.band
    foreign = field.solid(curve.ink.pixels & ~field.pixels(curve.covers))
    beside = (field.row >= band.top) & (field.row < band.top + len(band.left))
    foreign &= beside
    claimed = np.zeros(len(foreign), bool)
    unseen = np.ones(len(band.left), bool)
    unseen[field.row[curve.way.runs[curve.ink.solid[curve.way.runs]]] - band.top] = False
    for other in (other for other in curves if other.field is field and other is not curve):
        claimed |= other.covers
        if other.scale and other.ink.colour == curve.ink.colour:
            unseen[field.row[curve.way.runs[other.covers[curve.way.runs]]] - band.top] = True
        if other.scale or not curve.covers[other.way.runs].any():  # there is no turn to take
            foreign &= ~other.covers
    if len(np.unique(field.row[foreign])) > _CROWDED * len(band.left):
        away = _distance(curve, foreign)
        alone = np.where(middle_of(band) < soft, 0, np.inf)  # the other may be off the scale, or this one
        return np.where(_proven(curve, foreign), 0, np.where(away > 0, away, alone))
    away = _distance(curve, foreign & ((curve.way.regret < _AS_GOOD) | ~claimed))
    # Where the way has no solid line under it, the curve may be in scraps elsewhere, or the way on another's dashes.
    scraps = _distance(curve, curve.ink.drew & beside & ~claimed & ~curve.covers)
    borrowed = ~np.isnan(band.left) & ~curve.between(step for step in curve.way.steps if step.along is not None)
    for start, stop in spans(unseen & ~curve.outside).tolist():
        if stop - start > _LOST:
            away[start:stop] = np.inf if borrowed[start:stop].mean() > 0.5 else np.quantile(scraps[start:stop], 0.7)
    # A zigzag that is worn through also gives two runs in a row, but only for the width of the pen.
    for start, stop in spans(away > 0).tolist():
        if stop - start <= 2 * band.width + 1:
            away[start:stop] = 0
    return away


def _distance(curve: Followed, runs: Mask) -> Array:
    field, band = curve.field, curve.band
    rows, away = field.row[runs] - band.top, np.zeros(len(band.left))
    np.maximum.at(away, rows, np.abs((field.start + field.stop)[runs] / 2 - middle_of(band)[rows]))
    return away


def _proven(curve: Followed, foreign: Mask) -> Mask:
    """Two solid lines of one colour may swap wherever they meet, so each stretch between needs evidence of its own."""
    field, ways, runs = curve.field, curve.ways, curve.way.runs
    meets = np.array(
        [
            any(foreign[step.upper] or foreign[step.lower] for step in (*ways.above[run], *ways.below[run]))
            for run in runs
        ]
    )
    meets[1:] |= [bool(step.void or step.outside) for step in curve.way.steps]
    weights = field.weights(curve.ink.whole or curve.ink)
    own, theirs = _pen(weights[runs]), _pen(weights[foreign])
    rival = np.full(field.height, np.inf)
    np.minimum.at(rival, field.row[foreign], curve.penalty[foreign])
    lead = rival[field.row[runs]] - curve.penalty[runs]
    rows, verdicts = [], []
    for start, stop in spans(~meets).tolist():
        part = slice(start, stop)
        beside = weights[foreign & (field.row >= field.row[runs[start]]) & (field.row <= field.row[runs[stop - 1]])]
        heavier = _pen(weights[runs[part]]) / (theirs if np.isnan(beside).all() else _pen(beside))
        by_weight = (own > _HEAVIER * theirs) * (int(heavier > _HEAVIER) - int(heavier < 1 / _HEAVIER))
        mean_lead = np.where(np.isfinite(lead[part]), lead[part], 0).mean()
        if stop - start >= SCALE:
            rows += field.row[runs[[start, stop - 1]]].tolist()
            verdicts += [by_weight + np.trunc(np.clip(mean_lead / 0.15, -1, 1)) > 0] * 2
    if not rows:
        return np.zeros(len(curve.y), bool)
    proven: Mask = np.interp(curve.band.top + np.arange(len(curve.y)), rows, verdicts) > 0.5
    return proven


def _pen(values: Pixels) -> float:
    """The weight where the line is smoothest."""
    known = values[~np.isnan(values)]
    return float(np.quantile(known, 0.25)) if len(known) else np.nan


def apart_from(curve: Followed, others: list[Followed]) -> tuple[Band, Array]:
    """The band without what solid curves of the same pen add where they meet it, and by how much that may be wrong."""
    field, band = curve.field, curve.band
    left, right, unsure = band.left.copy(), band.right.copy(), np.zeros(len(band.left))
    for other in others:
        met = np.zeros(len(left), bool)
        met[field.row[np.intersect1d(curve.way.runs, other.way.runs)] - band.top] = True
        shows = np.flatnonzero(~np.isnan(band.left))
        met = np.interp(np.arange(len(met)), shows, met[shows]) > 0
        for start, stop in spans(met).tolist():
            part = slice(start, stop)
            if np.isnan(left[part]).all():
                continue
            mine, theirs = (
                _hull(band, band.top + start, band.top + stop),
                _hull(other.band, band.top + start, band.top + stop),
            )
            reach = np.nanmin(left[part]), np.nanmax(right[part])
            beyond = max(min(mine[0], theirs[0]) - reach[0], reach[1] - max(mine[1], theirs[1]))
            if stop - start <= 3 * band.width + 2 and mine[0] < mine[1]:
                # They cross, or just touch: this one goes from where it came to where it leaves.
                left[part], right[part] = np.clip(left[part], *mine), np.clip(right[part], *mine)
                unsure[part] = np.maximum(unsure[part], beyond)
            else:
                unsure[part] = np.fmax(unsure[part], (right - left)[part] - 2 * band.width)
    return replace(band, left=left, right=right), unsure


def _hull(band: Band, top: int, bottom: int) -> tuple[float, float]:
    """The columns that a band covers just above and just below some rows."""
    rows = [row for row in (top - 1 - band.top, bottom - band.top) if 0 <= row < len(band.left)]
    return float(np.fmin.reduce(band.left[rows], initial=np.inf)), float(np.fmax.reduce(band.right[rows], initial=0))
