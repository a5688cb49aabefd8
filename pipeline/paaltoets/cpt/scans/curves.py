"""The curves of a frame, each followed on its own, and the rows in which one could as well be another."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from paaltoets.cpt.plots.layout import Plot
from paaltoets.cpt.plots.sheet import Pen, Sheet
from paaltoets.cpt.plots.strokes import Track
from paaltoets.cpt.plots.titles import Scale
from paaltoets.cpt.samples import Array, Mask
from paaltoets.cpt.scans.drawing import Drawing
from paaltoets.cpt.scans.field import Field, Ink
from paaltoets.cpt.scans.outline import Band, band_of, middle_of
from paaltoets.cpt.scans.paper import SCALE, Pixels, spans
from paaltoets.cpt.scans.paths import Step, Way, Ways
from paaltoets.model import Box

_MOST_RUNS = 60_000  # more is grain or hatching
_MOST_CURVES = 4  # of one pen
_SHORTEST = 15 * SCALE  # rows
_UNSEEN = 10 * SCALE  # rows
_OFF_SCALE = 0.45  # the worth of a row in which a curve is off the scale: more than that of another curve's dashes


@dataclass(frozen=True, eq=False)
class Followed:
    ways: Ways
    ink: Ink
    way: Way
    penalty: Array  # for each run of the field, the evidence that it is another quantity's
    fresh: Pixels  # its runs that are of its colour and of no curve found before
    scale: Scale | None = None  # one that it has to itself, away from the cone resistance

    @property
    def field(self) -> Field:
        return self.ways.field

    @cached_property
    def band(self) -> Band:
        return band_of(self.field, self.ink, self.way)

    @cached_property
    def y(self) -> Array:
        return self.field.y(self.band.top + np.arange(len(self.band.left)))

    @cached_property
    def void(self) -> Mask:
        """The rows in which it is not drawn, or has not shown for long. Ticks and crumbs on a line are no curve."""
        shows = np.zeros(len(self.y), bool)
        shows[self.field.row[self.way.runs[self.ink.drew[self.way.runs]]] - self.band.top] = True
        near = np.convolve(shows | self.outside, np.ones(2 * _UNSEEN + 1))[_UNSEEN:-_UNSEEN]
        void: Mask = self.between(step for step in self.way.steps if step.void) | (near < 0.4 * _UNSEEN)
        for start, stop in spans(~void).tolist():
            void[start:stop] = stop - start < _UNSEEN
        return void

    @cached_property
    def outside(self) -> Mask:
        return self.between(step for step in self.way.steps if step.outside)

    def between(self, steps: Iterable[Step]) -> Mask:
        rows = np.zeros(len(self.y), bool)
        for step in steps:
            rows[self.field.row[step.upper] + 1 - self.band.top : self.field.row[step.lower] - self.band.top] = True
        return rows

    @cached_property
    def dashed(self) -> bool:
        return bool((self.ink.whole or self.ink).solid[self.fresh].sum() < 0.7 * len(self.fresh))

    @cached_property
    def covers(self) -> Mask:
        """The runs of the field that are its own. Where dashes lie side by side, the way takes only one in a row."""
        field, x = self.field, np.full(self.field.height, np.nan)
        x[self.band.top + np.flatnonzero(~self.void)] = middle_of(self.band)[~self.void]
        reach = 3 * SCALE if self.dashed else 1
        near = sliding_window_view(np.pad(x, reach, constant_values=np.nan), 2 * reach + 1)
        left, right = np.fmin.reduce(near, axis=1)[field.row], np.fmax.reduce(near, axis=1)[field.row]
        covers: Mask = (field.start >= left - 2 * SCALE) & (field.stop <= right + 2 * SCALE)
        covers[self.way.runs] = True
        return covers

    @cached_property
    def track(self) -> Track:
        points = np.stack([self.field.x(middle_of(self.band)), self.y], axis=1)
        weights = self.field.weights(self.ink.whole or self.ink)[self.way.runs]
        pen = Pen(self.ink.colour, float(np.median(weights[weights > 0])) if (weights > 0).any() else 0, self.dashed)
        return Track(pen, tuple(points[start:stop] for start, stop in spans(~self.void).tolist()))


def curves_of(drawing: Drawing, sheet: Sheet, plot: Plot) -> list[Followed]:
    frame = _ways(drawing, sheet, plot.frame, [plot.qc.axis.span[1], plot.frame.x1])
    if frame is None:
        return []
    found: list[Followed] = []
    for scale in plot.others:
        start, end = scale.axis.span
        if plot.shares_frame(scale):
            continue
        if (start + end) / 2 < plot.frame.x1:
            found += _aside(frame, scale, found)
        elif scale.kind == "ratio":
            panel = Box(max(start - scale.axis.step, plot.frame.x1 + 4), plot.frame.top, end, plot.frame.bottom)
            if ways := _ways(drawing, sheet, panel, []):
                found += _aside(ways, scale, found)
    shared = _peeled(frame, found, frame.field.inks, 0.0)
    solid = [curve for curve in shared if not curve.dashed]
    beside = {scale.kind: scale for scale in plot.others if plot.shares_frame(scale)}
    if beside.keys() == {"fs"} and len({curve.ink for curve in shared}) == 1 and len(solid) > 1:
        ink = solid[0].ink
        shared = _peeled(frame, found, [ink], _unlike_soil(plot, beside["fs"], frame.field, ink, found))
    return [*found, *shared]


def ratio_of(curves: list[Followed]) -> tuple[Track, Scale] | None:
    return next(((curve.track, curve.scale) for curve in curves if curve.scale and curve.scale.kind == "ratio"), None)


def _ways(drawing: Drawing, sheet: Sheet, box: Box, edges: list[float]) -> Ways | None:
    field = Field(drawing, sheet, box, edges)
    return Ways(field) if 0 < len(field.row) < _MOST_RUNS else None


def _taken(field: Field, curves: list[Followed], ink: Ink | None = None) -> Mask:
    taken = np.zeros(len(field.row), bool)
    for curve in curves:
        if curve.field is field and (ink is None or ink.colour == curve.ink.colour):
            taken |= curve.covers
    return taken


def _followed(ways: Ways, ink: Ink, earlier: list[Followed], penalty: Array | float, outside: float) -> Followed:
    """A curve may pass under another, and share its runs. A solid line goes before dashes while one is left."""
    field = ways.field
    taken = _taken(field, earlier, ink)
    solid_left = (ink.solid & ~taken).sum() > 0.3 * (ink.drew & ~taken).sum()
    worth = np.where(ink.solid, 1.0, np.where(ink.drew, 0.35 if solid_left else 1.0, -0.3))
    worth = np.where(_taken(field, [curve for curve in earlier if curve.scale], ink), -0.5, np.where(taken, 0, worth))
    way = ways.best(worth - penalty, np.where(ink.solid & ~taken, outside, 0.0))
    return Followed(
        ways, ink, way, np.zeros(len(worth)) + penalty, way.runs[(ink.drew & ~_taken(field, earlier))[way.runs]]
    )


def _aside(ways: Ways, scale: Scale, earlier: list[Followed]) -> list[Followed]:
    """The curve that keeps to this scale. In dense sand the cone resistance may come there too, further from zero."""
    part = scale.axis.value(ways.field.middle) / scale.axis.values.max()
    astray = np.where(part > 1.5, 2, 0.3 * part.clip(0))
    options = (_followed(ways, ink, earlier, astray, 0) for ink in ways.field.inks if not ink.whole)
    best = max(options, key=lambda curve: curve.way.worth, default=None)
    return [replace(best, scale=scale)] if best and best.way.worth > 2 * _SHORTEST and not best.void.all() else []


def _peeled(ways: Ways, aside: list[Followed], inks: list[Ink], penalty: Array | float) -> list[Followed]:
    """Curve after curve, until only dashes or scraps are left. `penalty` is for the first."""
    found: list[Followed] = []
    for ink in inks:
        for count in range(_MOST_CURVES):
            curve = _followed(ways, ink, [*aside, *found], 0 if found else penalty, 0 if count else _OFF_SCALE)
            if curve.void.all() or len(curve.fresh) < max(_SHORTEST, 0.15 * len(curve.way.runs)):
                break
            # A line that is heavy only in parts was not drawn with a heavier pen.
            if ink.whole and ink.solid[curve.fresh].sum() < 0.8 * (~curve.void & ~curve.outside).sum():
                break
            found.append(curve)
            if curve.dashed:
                break
    return found


def _unlike_soil(plot: Plot, sleeve: Scale, field: Field, ink: Ink, aside: list[Followed]) -> Array:
    """For each run, how badly it does as the cone resistance when the friction is drawn with the same pen.

    The two must give the drawn friction ratio, or at least one that soil can have.
    """
    ratio = np.full(field.height, np.nan)
    if found := ratio_of(aside):
        track, scale = found
        drawn = scale.axis.value(track.at(field.y(np.arange(field.height))))
        ratio = np.where((drawn > 0.1) & (drawn < 0.97 * scale.axis.values.max()), drawn, np.nan)
    penalty = np.zeros(len(field.row))
    for runs in _by_row(field, ink.solid & ~_taken(field, aside)):
        qc = np.maximum(plot.qc.axis.value(field.middle[runs]) * plot.qc.unit, 0.05)
        fs = np.maximum(sleeve.axis.value(field.middle[runs]) * sleeve.unit, 0.001)
        implied = 100 * fs / qc[:, None]
        if np.isnan(drawn_ratio := ratio[field.row[runs[0]]]):
            misfit = np.maximum(np.log(implied / np.clip(12 / qc[:, None] ** 0.75, 2.8, 12)), 0)
        else:
            misfit = np.abs(np.log(implied / drawn_ratio))
        np.fill_diagonal(misfit, np.inf)
        own = misfit.min(axis=1)
        penalty[runs] = np.clip(2 * (own - own.min() - 0.2), 0, 0.8)
    return penalty


def _by_row(field: Field, chosen: Mask) -> Iterator[list[int]]:
    """The chosen runs of each row that has several."""
    runs = np.flatnonzero(chosen)
    return (part.tolist() for part in np.split(runs, np.flatnonzero(np.diff(field.row[runs])) + 1) if len(part) > 1)
