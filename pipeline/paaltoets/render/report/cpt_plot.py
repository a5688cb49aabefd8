"""A CPT with its soil, the stretches that the calculation takes from it, and its second opinion."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import groupby

from paaltoets.model import CptUse, Point, Result, Text, TipZones, Trace
from paaltoets.render.report import opinion_plot
from paaltoets.render.report.axes import Axis
from paaltoets.rules.from_cpt.sounding import as_profile

MOST_PLOTS = 40
_MOST_LANES = 7
_OWN_LANE = 416
_LANES = (262, 390)  # the part of the drawing, beside the trace, that holds a lane for each tip level

Span = tuple[float, float]  # top and bottom in the drawing


@dataclass(frozen=True, slots=True)
class Lane:
    x: float
    tip_level: float
    tip: float
    trajectory: Span | None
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
    soil: tuple[tuple[str, Span], ...]
    own: Lane | None  # the zones that the CPT suggests, at the deepest tip
    zones_questioned: bool
    dug: Span | None
    panels: list[opinion_plot.Panel]
    piles: int  # also those without a panel
    verdict: tuple[opinion_plot.Mark, Text] | None


def plots(result: Result) -> list[CptPlot]:
    """Those with a finding first, and those that matched nothing last."""
    marks = opinion_plot.questioned(result)
    rows = opinion_plot.rows_by_cpt(result, marks)
    marked = {row.value.id: name for name, own in rows.items() for row in own if row.value.id in marks}
    codes: dict[str | None, set[str]] = defaultdict(set)
    for finding in result.findings:
        for identity in marked.keys() & {*finding.blamed, *finding.related}:
            codes[marked[identity]].add(finding.rule)
    uses = sorted(result.cpts, key=lambda use: (not codes[use.cpt], use.cpt is None))[:MOST_PLOTS]
    return [drawn for use in uses if (drawn := plot(use, rows.get(use.cpt or "", ()), codes[use.cpt]))]


def plot(use: CptUse, rows: Sequence[opinion_plot.Row] = (), codes: Collection[str] = ()) -> CptPlot | None:
    trace = use.trace
    samples = [(z, qc) for z, qc in zip(trace.level, trace.qc, strict=False) if math.isfinite(z + qc)]
    if len(samples) < 2:
        return None
    ground = samples[0][0] if trace.ground_level is None else trace.ground_level
    levels = [ground, samples[0][0], samples[-1][0], *(zones.trajectory_bottom for zones in use.zones)]
    y = Axis.around(min(levels), max(levels), 420, 30, ticks=14)
    surface = max((ground if row.opinion.surface is None else row.opinion.surface for row in rows), default=ground)
    own = _own_lane(rows, surface, y)
    x = Axis.around(0, min(max(10, *(qc for _, qc in samples)), 50), 40, 252 if use.zones or own else 428, ticks=6)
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
            _span(y, surface, zones.nsf_bottom),
        )
        for index, zones in enumerate(shown)
    )
    return CptPlot(
        use,
        x,
        y,
        _paths(trace, samples, x, y),
        lanes,
        tuple(map(y, sorted({zones.tip_level for zones in chosen} | {row.tip for row in rows}, reverse=True))),
        tuple((y(top), y(bottom)) for top, bottom in trace.gaps),
        tuple((y(top), y(bottom)) for top, bottom in trace.off_scale),
        _soil(trace, y),
        own,
        "cpt-zone" in codes,
        _span(y, ground, surface),
        *opinion_plot.panels(rows),
        opinion_plot.verdict(rows, codes) if rows else None,
    )


def _soil(trace: Trace, y: Axis) -> tuple[tuple[str, Span], ...]:
    try:
        strata = as_profile(trace).strata
    except ValueError:  # a stored trace that the core would not take
        return ()
    return tuple((kind, (y(top), y(bottom))) for top, bottom, kind in strata if kind != "unknown")


def _own_lane(rows: Sequence[opinion_plot.Row], ground: float, y: Axis) -> Lane | None:
    zones = [(row.tip, top) for row in rows if (top := row.opinion.friction_top) is not None]
    if not zones:
        return None
    tip, top = min(zones)
    return Lane(_OWN_LANE, tip, y(tip), None, _span(y, top, tip), _span(y, ground, top))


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
