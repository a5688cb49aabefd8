"""Capacity against tip level, printed beside recomputed: a panel for each CPT, a line for each pile."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from paaltoets.model import QUANTITIES, Point, Quantity, Result, Scope, Text, Value, cpt_keys
from paaltoets.render import wording
from paaltoets.render.advised import Advice
from paaltoets.render.report.axes import Axis

MOST_PANELS = 48
_LINES_A_PANEL = 6
_RANK = {"discrepant": 0, "verified": 1, "unchecked": 2, "input": 2}


@dataclass(frozen=True, slots=True)
class Dot:
    value: Value
    y: float
    printed: float  # x
    recomputed: float | None


@dataclass(frozen=True, slots=True)
class Series:
    name: Text
    style: int  # the same pile has the same marker in every panel, as far as the markers go
    dots: tuple[Dot, ...]
    line: tuple[Point, ...]


@dataclass(frozen=True, slots=True)
class Panel:
    title: Text
    quantity: Quantity
    x: Axis
    y: Axis
    series: tuple[Series, ...]


def panels(result: Result, advice: Advice) -> list[Panel]:
    """Those with a discrepancy first. The panels of one quantity share their scales."""
    # A capacity that is printed twice is drawn once, by its most telling place.
    points: dict[Hashable, tuple[Value, float]] = {}
    for value in sorted(advice.values, key=lambda value: _RANK[value.status]):
        if value.scope.tip_level is not None and math.isfinite(value.amount):
            key = (_panel_key(value), _series_name(value), value.scope.tip_level, value.amount)
            points.setdefault(key, (value, value.scope.tip_level))
    order = {value.id: index for index, value in enumerate(advice.values)}
    lines: dict[Hashable, dict[Text, list[tuple[Value, float]]]] = defaultdict(lambda: defaultdict(list))
    for value, tip in sorted(points.values(), key=lambda point: order[point[0].id]):
        lines[_panel_key(value)][_series_name(value)].append((value, tip))

    left = {value.id for value in advice.left}
    right = _right_amounts(result, [value for value, _ in points.values() if value.id not in left])
    axes = {
        quantity: _axes([point for point in points.values() if point[0].quantity == quantity], right)
        for quantity in {value.quantity for value, _ in points.values()}
    }
    known = list(dict.fromkeys(name for named in lines.values() for name in named))
    drawn = []
    for named in lines.values():
        first = next(iter(named.values()))[0][0]
        x, y = axes[first.quantity]
        names = sorted(named, key=known.index)
        styles = [known.index(name) for name in names]
        if styles[-1] >= _LINES_A_PANEL:
            styles = [index % _LINES_A_PANEL for index in range(len(names))]
        series = [_series(name, style, named[name], right, x, y) for name, style in zip(names, styles, strict=True)]
        title = wording.scope(Scope(cpt=first.scope.cpt, statistic=first.scope.statistic))
        for start in range(0, len(series), _LINES_A_PANEL):
            drawn.append(
                Panel(title, QUANTITIES[str(first.quantity)], x, y, (*series[start : start + _LINES_A_PANEL],))
            )
    return sorted(drawn, key=lambda p: not any(dot.value.status == "discrepant" for s in p.series for dot in s.dots))


def _right_amounts(result: Result, values: Sequence[Value]) -> dict[str, float]:
    """What each capacity comes to by recomputation, where that is known."""
    excess = {
        f.effect.capacity: f.effect.kn for f in reversed(result.findings) if f.severity == "error" and f.effect.kn
    }
    right = {}
    for value in values:
        working = value.working
        middle = (working.low + working.high) / 2 * value.scale if working else math.nan
        agrees = working is not None and working.low - value.step / 2 <= value.value <= working.high + value.step / 2
        if math.isfinite(middle) and (value.status == "verified" or (value.status == "discrepant" and not agrees)):
            right[value.id] = middle
        elif value.status == "discrepant" and value.id in excess:
            right[value.id] = value.amount - excess[value.id]
    return right


def _axes(points: Sequence[tuple[Value, float]], right: dict[str, float]) -> tuple[Axis, Axis]:
    amounts = [amount for value, _ in points for amount in (value.amount, right.get(value.id, value.amount))]
    tips = [tip for _, tip in points]
    return (
        Axis.around(min(0, *amounts), max(1, *amounts) * 1.04, 44, 288),
        Axis.around(min(tips) - 0.3, max(tips) + 0.3, 196, 8, ticks=7),
    )


def _series(
    name: Text, style: int, members: Sequence[tuple[Value, float]], right: dict[str, float], x: Axis, y: Axis
) -> Series:
    dots = tuple(
        Dot(value, y(tip), x(value.amount), x(right[value.id]) if value.id in right else None)
        for value, tip in sorted(members, key=lambda member: -member[1])
    )
    line: dict[float, float] = {}
    for dot in sorted(dots, key=lambda dot: _RANK[dot.value.status]):
        line.setdefault(dot.y, dot.printed)
    return Series(name, style, dots, tuple((line[level], level) for level in sorted(line)))


def _panel_key(value: Value) -> Hashable:
    return value.quantity, value.scope.cpt and cpt_keys(value.scope.cpt), value.scope.statistic


def _series_name(value: Value) -> Text:
    scope = value.scope
    return wording.scope(Scope(pile=scope.pile, limit_state=scope.limit_state, variant=scope.variant))
