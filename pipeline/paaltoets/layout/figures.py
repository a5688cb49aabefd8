"""What stands in a chart is no text of the report. A chart is known by its curves and the ticks along its axes."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from paaltoets.model import Box, Line, Page, Word

_TICK = re.compile(r"[-−–+]?\d+(?:[.,]\d+)?")
_FEWEST_TICKS = 3
_REACH = 4.0  # font sizes from the ticks to a curve, or to the axis' title
_Tick = tuple[float, Word]


def without_figures(page: Page) -> tuple[list[Line], list[Box]]:
    """The lines that are left, and the figures."""
    drawn = [_extent(curve.points) for curve in page.curves if len(curve.points) > 5]
    ticks = [
        (float(re.sub("[−–]", "-", word.text).replace(",", ".")), word)
        for line in page.lines
        for word in _loners(line)
        if _TICK.fullmatch(word.text)
    ]
    upright = [
        axis
        for edge in (lambda box: box.x1, lambda box: box.x0)
        for axis in _axes(ticks, edge, lambda box: box.y)
        if _stands_alone(axis, page.lines)
    ]
    flat = list(_axes(ticks, lambda box: box.y, lambda box: box.x)) if upright or drawn else []
    figures: list[Box] = []
    dropped: set[int] = set()
    for axis in upright:
        side, reach = _box(axis), _REACH * axis[0].size
        bases = [
            other
            for other in flat
            if min(abs(other[0].box.y - side.top), abs(other[0].box.y - side.bottom)) < 2 * reach
            and min(abs(other[0].box.x - side.x), abs(other[-1].box.x - side.x)) < 2 * reach
        ]
        is_drawn = any(box.top < side.bottom and side.top < box.bottom for box in drawn)
        if bases and (is_drawn or not any(_is_crowded(line, side, bases[0]) for line in page.lines)):
            figures.append(side.union(*map(_box, bases)))
        elif is_drawn:
            dropped.update(map(id, axis))
    if not figures and not dropped:
        return [line for line in page.lines if line.words], []
    lines = []
    for line in page.lines:
        words = tuple(
            word
            for word in line.words
            if id(word) not in dropped and not any(figure.holds(word.box.x, word.box.y) for figure in figures)
        )
        if words:
            lines.append(line if len(words) == len(line.words) else Line(words, _box(words)))
    return lines, figures


def _extent(points: Sequence[tuple[float, float]]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def _box(words: Sequence[Word]) -> Box:
    return words[0].box.union(*(word.box for word in words))


def _loners(line: Line) -> Iterator[Word]:
    edges = [-99.0, *(x for word in line.words for x in (word.box.x0, word.box.x1)), 1e6]
    for at, word in enumerate(line.words):
        if min(word.box.x0 - edges[2 * at], edges[2 * at + 3] - word.box.x1) > 0.5 * word.size:
            yield word


def _axes(
    ticks: Sequence[_Tick], across: Callable[[Box], float], along: Callable[[Box], float]
) -> Iterator[list[Word]]:
    """Numbers in a straight line, at equal steps in value and in place."""
    lines: defaultdict[int, list[_Tick]] = defaultdict(list)
    for tick in ticks:
        lines[round(across(tick[1].box) / 3)].append(tick)
    for members in lines.values():
        members.sort(key=lambda tick: along(tick[1].box))
        steps = [(b[0] - a[0], along(b[1].box) - along(a[1].box)) for a, b in pairwise(members)]
        start = 0
        for at in range(1, len(steps) + 1):
            if (
                at == len(steps)
                or abs(steps[at][0] - steps[start][0]) > 1e-6
                or abs(steps[at][1] - steps[start][1]) > 3
            ):
                if at - start + 1 >= _FEWEST_TICKS and steps[start][0]:
                    yield [word for _, word in members[start : at + 1]]
                start = at


def _stands_alone(axis: Sequence[Word], lines: Sequence[Line]) -> bool:
    """The levels down a table are as regular as ticks, but have numbers beside them."""
    ids = set(map(id, axis))
    beside = [
        sum(bool(_TICK.fullmatch(word.text)) for word in line.words) - 1
        for line in lines
        if not ids.isdisjoint(map(id, line.words))
    ]
    return sum(count == 0 for count in beside) >= 0.5 * len(beside)


def _is_crowded(line: Line, side: Box, base: Sequence[Word]) -> bool:
    inside = [word for word in line.words if side.x1 < word.box.x < base[-1].box.x1]
    return side.top + 3 < line.box.y < side.bottom - 3 and sum(bool(_TICK.fullmatch(w.text)) for w in inside) > 2
