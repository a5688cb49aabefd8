"""Plots of one CPT as one trace: it may go on over a second sheet, or be drawn twice."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from paaltoets.cpt.plots.digitise import NAMELESS
from paaltoets.model import Gap, Text, Trace, cpt_key, number

_SEAM = 0.12  # m; a step between two readings may be lost where sheets meet
_SHORTEST = 1.0  # m

_CONFLICT = Text(
    "Verschillende grafieken dragen de naam {name} (pagina {pages}); geen ervan is gebruikt.",
    "Different plots bear the name {name} (page {pages}); none of them was used.",
)
_TOO_SHORT = Text(
    "De sondeergrafiek is niet gelezen: de lijn is korter dan 1 m.",
    "The CPT plot was not read: its curve is shorter than 1 m.",
)
_READ = Text(
    "Afgelezen uit de grafiek op pagina {pages}, op ±{qc} MPa en ±{level} m.",
    "Read from the plot on page {pages}, to ±{qc} MPa and ±{level} m.",
)
_NO_NAME = Text("De naam van de sondering is niet gevonden.", "The name of the CPT was not found.")
_OFF_SCALE = Text(
    "Over {length} m valt de lijn buiten de schaal; daar is de conusweerstand een ondergrens.",
    "Over {length} m the curve is off the scale; there the cone resistance is a lower bound.",
)
_MISSING = Text("Over {length} m is geen lijn getekend.", "Over {length} m no curve is drawn.")


def assemble(parts: Sequence[Trace]) -> tuple[list[Trace], list[Gap]]:
    groups: dict[object, list[Trace]] = {}
    key: object = None
    for at, part in enumerate(parts):
        if part.name != NAMELESS:
            key = cpt_key(part.name)
        elif not (at and _goes_on(parts[at - 1], part)):
            key = at
        groups.setdefault(key, []).append(part)
    traces, gaps = [], []
    for group in groups.values():
        pages = ", ".join(dict.fromkeys(str(part.page) for part in group))
        whole = _joined(group)
        if whole is None:
            gaps.append(Gap("plot", _CONFLICT.format(name=group[0].name, pages=pages), group[0].page))
        elif whole.level[0] - whole.level[-1] < _SHORTEST:
            gaps.append(Gap("plot", _TOO_SHORT, whole.page))
        else:
            traces.append(_described(whole, pages))
    return traces, gaps


def _goes_on(upper: Trace, lower: Trace) -> bool:
    return (lower.page or 0) - (upper.page or 0) <= 1 and abs(upper.level[-1] - lower.level[0]) <= _SEAM


def _joined(group: Sequence[Trace]) -> Trace | None:
    # Of two plots of the same depths, the one that stays on its scale says more.
    whole, *rest = sorted(
        group, key=lambda part: (-round(part.level[0]), round(_length(part.off_scale)), part.level[-1])
    )
    for part in rest:
        if not _agree(whole, part):
            return None
        start = int(np.searchsorted(-np.array(part.level), -whole.level[-1], "right"))
        if len(part.level) - start < 2:
            continue
        seam, resumes = whole.level[-1], part.level[start]
        if whole.off_scale and whole.off_scale[-1][1] - seam < _SEAM and part.qc[start] < 0.6 * whole.qc[-1]:
            # The whole sheet may be wrapped round, which nothing on it would show.
            until = part.off_scale[0][1] if part.off_scale else part.level[-1]
            part = replace(part, off_scale=((seam, until), *part.off_scale[1:]))
        ratios = [trace.friction_ratio or (None,) * len(trace.level) for trace in (whole, part)]
        whole = replace(
            whole,
            level=whole.level + part.level[start:],
            qc=whole.qc + part.qc[start:],
            friction_ratio=ratios[0] + ratios[1][start:] if whole.friction_ratio or part.friction_ratio else (),
            position=whole.position or part.position,
            gaps=(*whole.gaps, *([(seam, resumes)] if seam - resumes > _SEAM else []), *_below(part.gaps, seam)),
            off_scale=(*whole.off_scale, *_below(part.off_scale, seam)),
            qc_error=max(whole.qc_error, part.qc_error),
            level_error=max(whole.level_error, part.level_error),
            scanned=whole.scanned or part.scanned,
            remarks=tuple(dict.fromkeys((*whole.remarks, *part.remarks))),
        )
    return whole


def _below(spans: Sequence[tuple[float, float]], level: float) -> list[tuple[float, float]]:
    return [(min(top, level), bottom) for top, bottom in spans if bottom < level]


def _length(spans: Sequence[tuple[float, float]]) -> float:
    return sum(top - bottom for top, bottom in spans)


def _agree(one: Trace, other: Trace) -> bool:
    """Whether both show the same where both show something."""
    if one.ground_level is not None and other.ground_level not in (None, one.ground_level):
        return False
    level = np.arange(max(one.level[-1], other.level[-1]), min(one.level[0], other.level[0]), 0.02)
    for top, bottom in (*one.gaps, *one.off_scale, *other.gaps, *other.off_scale):
        level = level[(level > top) | (level < bottom)]
    if len(level) < 10:
        return True
    first, second = (np.interp(level, trace.level[::-1], trace.qc[::-1]) for trace in (one, other))
    return bool(np.mean(np.abs(first - second) <= one.qc_error + other.qc_error + 0.05 * first) > 0.9)


def _described(trace: Trace, pages: str) -> Trace:
    gaps = trace.gaps
    if trace.ground_level is not None and trace.ground_level - trace.level[0] > _SEAM + trace.level_error:
        gaps = ((trace.ground_level, trace.level[0]), *gaps)
    remarks = [
        _READ.format(
            pages=pages, qc=number(max(trace.qc_error, 0.01), 2), level=number(max(trace.level_error, 0.01), 2)
        )
    ]
    if trace.name == NAMELESS:
        remarks.append(_NO_NAME)
    for remark, spans in ((_OFF_SCALE, trace.off_scale), (_MISSING, gaps)):
        if spans:
            remarks.append(remark.format(length=number(max(_length(spans), 0.01), 2)))
    return replace(trace, gaps=gaps, remarks=(*remarks, *trace.remarks))
