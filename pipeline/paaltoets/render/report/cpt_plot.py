"""A CPT with the stretches that the calculation takes from it."""

import math
from dataclasses import dataclass
from itertools import groupby

from paaltoets.model import CptUse, Point, TipZones, Trace
from paaltoets.render.report.axes import Axis

MOST_PLOTS = 40
_MOST_LANES = 9
_LANES = (262, 432)  # the part of the drawing, beside the trace, that holds a lane for each tip level

Span = tuple[float, float]  # top and bottom in the drawing


@dataclass(frozen=True, slots=True)
class Lane:
    x: float
    tip_level: float
    tip: float
    trajectory: Span
    friction: Span | None
    negative: Span | None


@dataclass(frozen=True, slots=True)
class CptPlot:
    use: CptUse
    x: Axis
    y: Axis
    paths: tuple[tuple[Point, ...], ...]
    lanes: tuple[Lane, ...]
    tips: tuple[float, ...]  # every tip level, also those without a lane
    gaps: tuple[Span, ...]
    off_scale: tuple[Span, ...]


def plot(use: CptUse) -> CptPlot | None:
    trace = use.trace
    samples = [(z, qc) for z, qc in zip(trace.level, trace.qc, strict=False) if math.isfinite(z + qc)]
    if len(samples) < 2:
        return None
    ground = samples[0][0] if trace.ground_level is None else trace.ground_level
    levels = [ground, samples[0][0], samples[-1][0], *(zones.trajectory_bottom for zones in use.zones)]
    y = Axis.around(min(levels), max(levels), 420, 30, ticks=14)
    x = Axis.around(0, min(max(10, *(qc for _, qc in samples)), 50), 40, 252 if use.zones else 428, ticks=6)
    chosen = _one_a_tip(use.zones)
    shown = chosen
    if len(chosen) > _MOST_LANES:
        shown = [chosen[round(index * (len(chosen) - 1) / (_MOST_LANES - 1))] for index in range(_MOST_LANES)]
    pitch = min(34, (_LANES[1] - _LANES[0]) / max(len(shown), 1))
    lanes = tuple(
        Lane(
            round(_LANES[0] + (index + 0.5) * pitch, 1),
            zones.tip_level,
            y(zones.tip_level),
            (y(zones.trajectory_top), y(zones.trajectory_bottom)),
            _span(y, zones.friction_top, zones.tip_level),
            _span(y, ground, zones.nsf_bottom),
        )
        for index, zones in enumerate(shown)
    )
    return CptPlot(
        use,
        x,
        y,
        _paths(trace, samples, x, y),
        lanes,
        tuple(y(zones.tip_level) for zones in chosen),
        tuple((y(top), y(bottom)) for top, bottom in trace.gaps),
        tuple((y(top), y(bottom)) for top, bottom in trace.off_scale),
    )


def _one_a_tip(zones: tuple[TipZones, ...]) -> list[TipZones]:
    """Of the piles at one level, the widest, whose trajectory III is the longest."""
    widest = {item.tip_level: item for item in sorted(zones, key=lambda item: item.trajectory_top)}
    return [widest[level] for level in sorted(widest, reverse=True)]


def _span(y: Axis, top: float | None, bottom: float | None) -> Span | None:
    return (y(top), y(bottom)) if top is not None and bottom is not None and top > bottom else None


def _paths(trace: Trace, samples: list[Point], x: Axis, y: Axis) -> tuple[tuple[Point, ...], ...]:
    """Broken at each gap, and thinned to the extremes of each row of the drawing, so that no thin layer is lost."""
    paths = []
    for _, stretch in groupby(samples, key=lambda sample: sum(sample[0] < sum(gap) / 2 for gap in trace.gaps)):
        path: list[Point] = []
        for _, row in groupby(((x(qc), y(z)) for z, qc in stretch), key=lambda point: round(point[1])):
            points = list(row)
            path += sorted({min(points), max(points)}, key=points.index)
        paths.append(tuple(path))
    return tuple(paths)
