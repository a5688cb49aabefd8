"""A track as cone resistances, with the stretches where it leaves the scale or is not drawn."""

from dataclasses import dataclass

import numpy as np

from paaltoets.cpt.plots.layout import Plot
from paaltoets.cpt.plots.strokes import Track
from paaltoets.cpt.samples import Array, Mask

_AT = 0.05  # points; as near as two places can be told apart
_SHORT_HOLE = 0.12  # m


@dataclass(frozen=True)
class Samples:
    """Places on the sheet. The masks have an entry for each step between two samples."""

    x: Array
    y: Array
    off_scale: Mask
    missing: Mask


def samples_of(plot: Plot, track: Track) -> Samples:
    x, y, lifted = track.x.copy(), track.y, track.lifted
    edge = _edge(plot, track)
    width = edge - plot.frame.x0
    bound = np.zeros(len(x), dtype=bool)
    for first, last, certain in _wraps(plot, track, edge):
        bound[first : last + 1] = True
        if certain:
            x[first : last + 1] = edge
    x, y, lifted, bound = _cut(x, y, lifted, bound, edge)
    at_edge = x >= edge - _AT
    drawn = np.diff(y) * plot.depth.per_point
    # A pen that was lifted near the edge and came down near it went round the outside.
    short_of = np.where(lifted & (drawn > 0), (edge - np.minimum(x[:-1], x[1:])) / width, 1.0)
    outside = short_of <= (0.3 if (short_of <= 0.15).sum() >= 3 else 0.15)
    off_scale = (at_edge[:-1] & at_edge[1:]) | bound[:-1] | bound[1:] | outside
    # A reading that was set back to the edge pulls down the steps to and from it too.
    off_scale |= (at_edge[:-1] | at_edge[1:]) & ~lifted
    # A path in pieces may leave out the step between two readings, and a dashed one a little more.
    skipped = _SHORT_HOLE if track.dashed else min(1.5 * float(np.median(drawn[drawn > 0])), _SHORT_HOLE)
    return Samples(x, y, off_scale & ((drawn > 0) | bound[1:]), lifted & ~off_scale & (drawn > skipped))


def _edge(plot: Plot, track: Track) -> float:
    """Where the scale ends for this curve: at the frame, or sooner where it is flattened or cut off."""
    x, last = track.x, plot.qc.axis.span[1]
    furthest = float(x.max())
    # Pieces that lie wholly behind a clip are not in the drawing, and all that is known of them is the last label.
    ends = np.stack([x[:-1], x[1:]])[:, track.lifted & (np.diff(track.y) > 1)]
    if ((ends.min(axis=0) > last - _AT) & (np.ptp(ends, axis=0) > 0.5)).any():
        return last
    if furthest >= plot.frame.x1:
        return plot.frame.x1
    top = x >= furthest - _AT
    flattened = (top[:-1] & top[1:] & (np.diff(track.y) > 0)).any() or (track.lifted & top[:-1]).any()
    # A measured curve does not keep one value by chance; a schematised one does.
    measured = len(np.unique(x)) > 100 and top.sum() >= 4
    if flattened and (furthest >= last - 0.5 or (measured and _on_label(plot, furthest))):
        return furthest
    return last if furthest <= last + 0.5 else plot.frame.x1


def _on_label(plot: Plot, x: float) -> bool:
    qc = float(plot.qc.axis.value(np.array([x]))[0]) * plot.qc.unit
    return qc >= 10 and abs(qc - round(qc)) < 0.03


def _wraps(plot: Plot, track: Track, edge: float) -> list[tuple[int, int, bool]]:
    """The first and last sample of each stretch that goes on from the left, and whether that is certain."""
    x, y = track.x, track.y
    width = edge - plot.frame.x0
    jump = np.diff(x) / width
    down = np.diff(y) * plot.depth.per_point
    at_edge = x >= edge - 0.5
    sudden = track.lifted & (down < 0.005) & (np.abs(jump) > 0.1)
    # A curve that uses the whole width and jumps across it wraps wherever it jumps.
    known = bool(((jump < -0.88) & (down <= 0.11)).any() and np.ptp(x) > 0.97 * width and len(np.unique(x)) > 100)
    far = (np.abs(jump) > (0.5 if known else 0.65)) & (down <= (0.25 if known else 0.11))
    leaves = (sudden & at_edge[:-1]) | (far & (jump < 0))
    returns = (sudden & at_edge[1:]) | (far & (jump > 0))
    wraps: list[tuple[int, int, bool]] = []
    if x.max() > edge + 0.5:  # it is drawn past the edge, so it does not come round
        return wraps
    last = -1
    if returns.any() and sudden[first := int(returns.argmax())] and not leaves[:first].any():
        wraps.append((0, last := first, True))  # a second sheet that starts beyond the scale
    for step in np.flatnonzero(leaves).tolist():
        if step <= last:
            continue
        turns = np.cumsum(leaves[step:].astype(int) - returns[step:])
        last = step + int((turns == 0).argmax()) if (turns == 0).any() else len(x) - 1
        inner = x[step + 1 : last + 1]
        clean = bool(sudden[step]) or (down[step] < 0.005 and at_edge[step])
        # Sand on clay in a profile of sharp layers also jumps, but then stays low and even.
        calm = (
            np.subtract(*np.quantile(inner, [0.9, 0.1])) < 0.04 * width
            and (y[last] - y[step]) * plot.depth.per_point > 0.3
        )
        if clean or known or not calm:
            paired = last < len(x) - 1 and jump[step] < -0.65 and (np.abs(jump[step + 1 : last]) < 0.35).all()
            wraps.append((step + 1, last, bool(clean or (known and paired))))
        else:
            last = step
    # A return without a departure: the curve left the scale somewhere since the pen came down.
    for step in np.flatnonzero(returns & (jump > 0.88) & known).tolist():
        if not any(first <= step <= last for first, last, _ in wraps):
            ends = [*np.flatnonzero(track.lifted[:step]).tolist(), *(last for _, last, _ in wraps if last < step)]
            wraps.append((max(ends, default=-1) + 1, step, False))
    return wraps


def _cut(x: Array, y: Array, lifted: Mask, bound: Mask, edge: float) -> tuple[Array, Array, Mask, Mask]:
    """Add a sample wherever the curve crosses the edge, and keep it at the edge beyond."""
    steps = np.flatnonzero(((x[:-1] - edge) * (x[1:] - edge) < 0) & ~lifted)
    crossings = y[steps] + (y[steps + 1] - y[steps]) * (edge - x[steps]) / (x[steps + 1] - x[steps])
    return (
        np.minimum(np.insert(x, steps + 1, edge), edge),
        np.insert(y, steps + 1, crossings),
        np.insert(lifted, steps, False),
        np.insert(bound, steps + 1, False),
    )
