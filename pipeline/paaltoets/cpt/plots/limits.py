"""A track as cone resistances, with the stretches where it leaves the scale or is not drawn."""

from dataclasses import dataclass

import numpy as np

from paaltoets.cpt.plots.layout import Plot
from paaltoets.cpt.plots.strokes import Track
from paaltoets.cpt.samples import Array, Mask

_AT = 0.05  # points; as near as two places can be told apart
_SHORT_HOLE = 0.06  # m; a path in pieces may leave out the step between two readings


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
    outside = lifted & (np.minimum(x[:-1], x[1:]) >= edge - 0.15 * width) & (drawn > 0)
    off_scale = (at_edge[:-1] & at_edge[1:]) | bound[:-1] | bound[1:] | outside
    return Samples(x, y, off_scale & ((drawn > 0) | bound[1:]), lifted & ~off_scale & (drawn > _SHORT_HOLE))


def _edge(plot: Plot, track: Track) -> float:
    """Where the scale ends for this curve: at the frame, or sooner where it is flattened or cut off."""
    x, last = track.x, plot.qc.axis.span[1]
    furthest = float(x.max())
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
    leaves = (sudden & at_edge[:-1]) | ((jump < -0.65) & (down <= 0.11))
    returns = (sudden & at_edge[1:]) | ((jump > 0.65) & (down <= 0.11))
    wraps = []
    last = -1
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
        if clean or not calm:
            closed = last < len(x) - 1
            wraps.append((step + 1, last, clean or (jump[step] < -0.75 and (not closed or jump[last] > 0.75))))
        else:
            last = step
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
