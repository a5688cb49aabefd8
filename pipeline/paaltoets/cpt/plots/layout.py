"""The plots on a sheet: each scale of cone resistance with its depth axis, its frame and its neighbours."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import median

from paaltoets.cpt.formats.text import pressure_unit
from paaltoets.cpt.plots.axes import Axis, find_axes, snapped
from paaltoets.cpt.plots.sheet import Rule, Sheet, apart
from paaltoets.cpt.plots.titles import Scale, Title, plain, scales_of, titles_of
from paaltoets.model import Box

_DEPTH_WORDS = re.compile(r"\b(diepte|depth|niveau|level|peil|hoogte|elevation|m?nap|n a p|mv|sondeerlengte)\b")
_STACK = 110.0  # points above or below the frame in which the scales of a plot stand


@dataclass(frozen=True, eq=False)
class Plot:
    qc: Scale
    others: tuple[Scale, ...]
    depth: Axis
    depth_title: str
    frame: Box  # from the zero of qc to as far as its curve can be seen
    room: Box  # with the other panels, up to the next plot
    titles: tuple[Title, ...]  # on the scales or in a legend

    def shares_frame(self, scale: Scale) -> bool:
        """Whether the scale's curve runs where qc does, not in a panel or along a side of its own."""
        start, end = self.qc.axis.span
        return scale.axis.span[0] < start + 0.35 * (end - start) and scale.axis.span[1] > start + 5


def plots_of(sheet: Sheet) -> list[Plot]:
    titles = titles_of(sheet.phrases)
    if not any(title.kind == "qc" for title in titles):
        return []
    axes = find_axes(sheet, horizontal=True)
    scales = scales_of(axes, titles)
    if not any(scale.kind == "qc" for scale in scales):
        # The legend names the cone resistance, and the scale has only its unit.
        units = [(phrase, pressure_unit(phrase.text)) for phrase in sheet.phrases if len(phrase.words) == 1]
        scales = scales_of(axes, [*titles, *(Title("qc", phrase, unit[1]) for phrase, unit in units if unit)])
    # A second scale from the same zero magnifies the soft layers.
    cones = sorted((scale for scale in scales if scale.kind == "qc"), key=lambda s: -s.axis.values[-1] * s.unit)
    columns = [(axis, _depth_title(sheet, axis)) for axis in find_axes(sheet, horizontal=False)] if cones else []
    found: list[tuple[Scale, Axis, str]] = []
    for cone in cones:
        # An axis on the right may be that of the next plot.
        starts = [other.axis.span[0] for other in cones if other.axis.span[0] > cone.axis.span[1]]
        own = [column for column in columns if all(column[0].box.x < start - 45 for start in starts)]
        if depth := _depth_axis(cone.axis, own):
            if any(depth[0] is axis and apart(*cone.axis.span, *other.axis.span) < -20 for other, axis, _ in found):
                continue
            found.append((cone, *depth))
    return list(_plots(sheet, found, scales, titles))


def _depth_title(sheet: Sheet, axis: Axis) -> str:
    """The words along the axis, or at its head."""
    near = []
    for phrase in sheet.phrases:
        box = phrase.box
        across = apart(box.x0, box.x1, axis.box.x0, axis.box.x1)
        down = apart(box.top, box.bottom, axis.box.top, axis.box.bottom)
        along = down < 0 and across < 45 and (box.bottom - box.top > box.x1 - box.x0 or len(phrase.words) <= 5)
        ground = re.search(r"\d[.,]\d", phrase.text)
        if (along or (across < 5 and down < 35)) and not ground and _DEPTH_WORDS.search(plain(phrase.text)):
            heading = re.search(r"diepte|depth|niveau|level|\bm\b", plain(phrase.text))
            near.append((not heading, max(across, 0) + max(down, 0), phrase))
    if not near:
        return ""
    first = min(near, key=lambda item: item[:2])[2].box
    # A title may take two lines.
    return " ".join(
        phrase.text
        for *_, phrase in near
        if max(apart(first.x0, first.x1, phrase.box.x0, phrase.box.x1), 0) < 8
        and apart(first.top, first.bottom, phrase.box.top, phrase.box.bottom) < 8
    )


def _depth_axis(cone: Axis, columns: Sequence[tuple[Axis, str]]) -> tuple[Axis, str] | None:
    """The nearest axis on the left, or else on the right; of two that are near, the one in NAP."""
    options = []
    for axis, title in columns:
        start, end = axis.span
        outside = apart(cone.box.y, cone.box.y, start, end)
        beside = cone.span[0] - axis.box.x
        metres = abs(axis.values[-1] - axis.values[0])
        if -3 < outside < _STACK + axis.step and end - start > 60 and 1.5 <= metres <= 150:
            if beside > -15:
                cost = max(beside, 0)
            elif axis.box.x0 > cone.span[1] - 5 and title:
                cost = 30 + (axis.box.x - cone.span[1]) / 20
            else:
                continue
            in_nap = re.search(r"nap|n a p", plain(title))
            options.append((cost + max(outside - axis.step, 0) - (100 if in_nap else 30 if title else 0), axis, title))
    return min(options, key=lambda option: option[0])[1:] if options else None


def _plots(
    sheet: Sheet, found: Sequence[tuple[Scale, Axis, str]], scales: Sequence[Scale], titles: Sequence[Title]
) -> Iterator[Plot]:
    for cone, depth, depth_title in sorted(found, key=lambda item: (round(item[1].span[0] / 100), item[0].axis.span)):
        start, end = cone.axis.span
        depth = snapped(depth, sheet.horizontals, (min(depth.box.x0, start) - 8, max(depth.box.x1 + 12, start + 8)))
        depth = _on_frame(depth, [rule for rule in sheet.horizontals if apart(rule.start, rule.end, start, end) < -50])
        neighbours = [other.axis.span[0] for other, axis, _ in found if apart(*axis.span, *depth.span) < 0]
        right = min((place for place in neighbours if place > end - 5), default=float("inf"))
        qc = _calibrated(sheet, cone, depth)
        top, bottom = _height(sheet, qc.axis, depth)
        others = tuple(
            _calibrated(sheet, scale, depth)
            for scale in scales
            if scale is not cone
            and scale.axis.span[1] > start + 5
            and scale.axis.span[0] < right - 5
            and 0 < apart(scale.axis.box.y, scale.axis.box.y, top + 20, bottom - 20) < _STACK + 20
        )
        zero = qc.axis.span[0]
        frame = Box(zero, top, min(_right_side(sheet, qc.axis, others, top, bottom), right), bottom)
        room = Box(zero, top, min(max([frame.x1, *(scale.axis.span[1] for scale in others)]), right), bottom)
        own = tuple(title for title in titles if start - 60 < title.phrase.box.x < right)
        yield Plot(qc, others, depth, depth_title, frame, room, own)


def _calibrated(sheet: Sheet, scale: Scale, depth: Axis) -> Scale:
    axis = scale.axis
    inward = depth.span[0] + 10 if axis.box.y < depth.span[0] + 10 else depth.span[1] - 10
    ticks = snapped(
        axis, [rule for rule in sheet.verticals if rule.end - rule.start < 12], (axis.box.top - 8, axis.box.bottom + 8)
    )
    on_grid = snapped(axis, sheet.verticals, (min(axis.box.top, inward), max(axis.box.bottom, inward)))
    best = min((ticks, on_grid), key=lambda option: round(option.error))
    tall = 0.8 * (depth.span[1] - depth.span[0])
    sides = [rule for rule in sheet.verticals if apart(rule.start, rule.end, *depth.span) < -tall]
    return replace(scale, axis=_on_frame(best, sides))


def _on_frame(axis: Axis, sides: Sequence[Rule]) -> Axis:
    """Without grid or ticks, the sides of the frame may still mark the zero of a scale, or both ends of the depth."""
    ends = [axis.place(0)] if axis.horizontal else axis.span
    shifts = [[rule.at - end for rule in sides if abs(rule.at - end) < axis.size] for end in ends]
    if axis.error < 1 or not all(shifts) or max(map(max, shifts)) - min(map(min, shifts)) > 0.5:
        return axis
    return replace(axis, places=tuple(place + shifts[0][0] for place in axis.places), error=0.5)


def _height(sheet: Sheet, cone: Axis, depth: Axis) -> tuple[float, float]:
    """The frame may go on past the first and the last label, though not far."""
    start, end = depth.span
    lines = [
        rule
        for rule in sheet.verticals
        if cone.span[0] - 1 <= rule.at <= cone.span[1] + 1
        and apart(rule.start, rule.end, start, end) < 0.8 * (start - end)
    ]
    slack = 1.05 * depth.step
    top = max(max((rule.start for rule in lines), default=-float("inf")), start - slack)
    bottom = min(min((rule.end for rule in lines), default=float("inf")), end + slack)
    return min(top, start), max(bottom, end)


def _right_side(sheet: Sheet, cone: Axis, others: Sequence[Scale], top: float, bottom: float) -> float:
    """Where the grid ends or another panel begins. Up to there, qc may run past its last label."""
    zero, last = cone.span
    ends = [
        rule.end
        for rule in sheet.horizontals
        if top - 1 <= rule.at <= bottom + 1 and rule.start < zero + 5 and rule.end > last - 5
    ]
    panels = [scale.axis.span[0] for scale in others if scale.axis.rising and scale.axis.span[0] > last - 5]
    return max(last, min([median(ends) if ends else last + cone.step, *panels]))
