"""The cone resistance of one frame: where it is sure, where it is a lower bound, and how closely it is known."""

import cv2
import numpy as np

from paaltoets.cpt.plots.choice import decide
from paaltoets.cpt.plots.digitise import SCRAPS, Drawn
from paaltoets.cpt.plots.evidence import Habits
from paaltoets.cpt.plots.layout import Plot
from paaltoets.cpt.plots.limits import Samples
from paaltoets.cpt.plots.sheet import DoubtError, Sheet
from paaltoets.cpt.samples import Array, Mask
from paaltoets.cpt.scans.curves import Followed, curves_of, ratio_of
from paaltoets.cpt.scans.drawing import Drawing
from paaltoets.cpt.scans.outline import middle_of
from paaltoets.cpt.scans.paper import SCALE, bar, spans
from paaltoets.cpt.scans.rivals import apart_from, looks_alike, mistaken

_SOFT = 2.5  # MPa; where qc is off the scale, the friction is drawn further out than this
_ALIKE = 0.45  # MPa; a curve that may be qc and lies this near only widens the error
_GRAIN = 0.4  # points: a pixel of the scan, and the bend that is left in the paper
_MOST = 0.85  # of a curve must be sure; where less is, the rest has proved unreliable too
_DASH = 3.0  # points
_AT_ONCE = 0.06  # m


def read_curve(drawing: Drawing, sheet: Sheet, plot: Plot, habits: Habits) -> Drawn:
    curves = curves_of(drawing, sheet, plot)
    choice = decide(sheet, plot, [curve.track for curve in curves if not curve.scale], ratio_of(curves), habits)
    parts = [curve for curve in curves if any(piece is curve.track.pieces[0] for piece in choice.qc.pieces)]
    curve = max(parts, key=lambda part: len(part.y))
    field, per_pixel = curve.field, plot.qc.axis.per_point * plot.qc.unit / SCALE
    alike = [other for other in curves if looks_alike(curve, other)]
    band, unsure = apart_from(curve, [other for other in alike if not other.dashed])
    unsure = np.maximum(unsure, mistaken(curve, curves, field.column(plot.qc.axis.place(_SOFT / plot.qc.unit))))
    x = field.x(middle_of(band))
    pen = band.width / SCALE
    edge = _edge(plot, x, pen + 1.5)
    at_edge = (x > edge - pen - 1.5) | curve.outside
    for start, stop in spans(np.abs(x - plot.qc.axis.span[1]) < pen + 1).tolist():
        at_edge[start:stop] |= stop - start > 3 * SCALE  # flattened here, whatever it seems to do elsewhere
    wrapped = _wrapped(plot, curve, curves, x)
    unsure[wrapped & curve.outside] = 0  # the other line is its own
    missing = _missing(curve, unsure * per_pixel > _ALIKE)
    x, off_scale = np.minimum(x, edge), at_edge | wrapped

    hidden = float(np.median(np.diff(spans(field.level)))) / SCALE / 2 if field.hiding else 0.0
    # The tip of a sharp peak is drawn too long, and a dash that touches the curve looks like a peak.
    blurred = max(pen, _DASH * any(other.dashed for other in alike), unsure[~missing].max(initial=0) / SCALE)
    across = _GRAIN + hidden + pen / 2 + blurred + choice.twin
    known = np.flatnonzero(~missing)
    if len(known) < max(2, _MOST * np.ptp(np.flatnonzero(~curve.void))):
        raise DoubtError(SCRAPS)
    steps = np.diff(known) > 1
    samples = Samples(x[known], curve.y[known], (off_scale[known][1:] | off_scale[known][:-1]) & ~steps, steps)
    return Drawn(samples, choice.ratio, across, _GRAIN + pen + hidden)


def _missing(curve: Followed, doubted: Mask) -> Mask:
    """A wrong turn is taken a little before it shows, and between two doubts close together nothing is sure."""
    rows = cv2.dilate(doubted.astype(np.uint8)[:, None], bar(1, 2 * SCALE))
    missing: Mask = curve.void | (cv2.morphologyEx(rows, cv2.MORPH_CLOSE, bar(1, 8 * SCALE))[:, 0] > 0)
    solid = curve.field.row[curve.way.runs[curve.ink.solid[curve.way.runs]]] - curve.band.top
    missing[: solid.min(initial=len(missing))] = missing[solid.max(initial=0) + 1 :] = True
    return missing


def _edge(plot: Plot, x: Array, near: float) -> float:
    """Where the scale ends for this curve: at the frame, or sooner where it is flattened or cut off."""
    furthest = float(x.max())
    flattened = np.diff(spans(x > furthest - 0.5)).max() > 5 * SCALE
    stops = abs(furthest - plot.qc.axis.span[1]) < near or (flattened and furthest > np.mean(plot.qc.axis.span))
    return min(furthest, plot.frame.x1) if stops else plot.frame.x1


def _wrapped(plot: Plot, curve: Followed, curves: list[Followed], x: Array) -> Mask:
    """From where the pen is first at both ends of the scale at once, to where it last is. Wraps that follow each
    other quickly cannot be paired up."""
    field, band = curve.field, curve.band
    zero, last = plot.qc.axis.span
    own = curve.ink.pixels & field.pixels(curve.ink.solid | curve.covers)
    for other in curves:
        if other.scale and other.field is field and other.ink.colour == curve.ink.colour:
            own &= ~field.bridged(field.pixels(other.covers), 3 * SCALE)
    # A stroke across the whole frame passes for a line of the grid, but for its colour.
    strokes = np.array([pen > 0 and field.palette.colour(pen) == curve.ink.colour for pen in field.line_pens.tolist()])
    own[strokes] |= strokes.sum() < 0.7 * field.level.sum()
    own = own[band.top : band.top + len(x), int(field.column(zero)) : int(field.column(last))]
    rows = max(2, round(_AT_ONCE / plot.depth.per_point * SCALE + band.width))
    near = cv2.dilate(own.astype(np.uint8), bar(1, rows)) > 0
    end = max(2 * SCALE + 1, near.shape[1] // 25)
    # Sand on clay falls as far, but not from the very end of the scale to its zero.
    both = np.flatnonzero((near[:, :end].any(axis=1) & near[:, -3 * end :].any(axis=1)) | (near.mean(axis=1) > 0.9))
    wrapped = np.zeros(len(x), bool)
    if len(both) and (x > last + 5).sum() < 5 * SCALE:  # a curve that runs on past its scale does not wrap
        stays = np.median(x[both[-1] : both[-1] + 4 * rows]) < (zero + last) / 2
        rises = np.ptp(both) < 2 * rows and x[max(0, both[0] - rows)] < (zero + last) / 2  # once, from clay into sand
        wrapped[max(0, both[0] - rows) : len(x) if stays else both[-1] + rows] = stays or not rises
    return wrapped
