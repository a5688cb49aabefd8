"""Rules, merged cells and the curves of drawings, from a page's paths."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise, repeat

import numpy as np

from paaltoets.model import Box, Curve, Point
from paaltoets.pdf.geometry import Matrix, around, common, grown, new_box, rounded
from paaltoets.pdf.native import Colour
from paaltoets.pdf.objects import Path, lightness

# In points.
_STRAIGHT = 0.3
_THICKEST = 3.0  # a thicker bar is a filled cell
_SHORTEST = 4.0
_SAME = 1.0  # rules this close are one
_TOUCH = 2.5
_LETTER = 18.0

_FEWEST_STROKES = 25  # a page with fewer strokes that are neither rule nor outline holds no drawing
_MOST_RULES = 3000  # more is a drawing, not a table


def _shows(colour: Colour | None) -> bool:
    return colour is not None and lightness(colour) < 0.985


def rules_of(paths: list[Path], frame: Matrix) -> list[Box]:
    """Stroked lines, thin bars and the edges of filled cells, in the reading frame and without thickness."""
    pieces: set[Box] = set()
    clips: dict[Box, Box] = {}
    level = frame == Matrix()
    for path in paths:
        stroked, filled = _shows(path.stroke), _shows(path.fill)
        if not (stroked or filled):
            continue
        if path.clip not in clips:
            clips[path.clip] = grown(frame.box(*path.clip), _SAME)
        for part in path.parts:
            if len(part) > 40:
                continue
            points = part if level else [frame.point(*point) for point in part]
            pieces.update(map(common, _pieces(points, stroked), repeat(clips[path.clip])))
    return joined(pieces)


def _pieces(points: list[Point], stroked: bool) -> Iterator[Box]:
    if not stroked:
        box = around(points)
        width, height = box.x1 - box.x0, box.bottom - box.top
        if min(width, height) <= _THICKEST:
            if len(points) <= 7:
                yield Box(box.x0, box.y, box.x1, box.y) if width >= height else Box(box.x, box.top, box.x, box.bottom)
            return
        points = [*points, points[0]]
        if any(min(abs(p[0] - q[0]), abs(p[1] - q[1])) > _STRAIGHT for p, q in pairwise(points)):
            return
    for (x0, y0), (x1, y1) in pairwise(points):
        across, down = abs(x1 - x0), abs(y1 - y0)
        if down <= _STRAIGHT and down <= 0.05 * across:
            yield new_box((x0, y0, x1, y0) if x0 < x1 else (x1, y0, x0, y0))
        elif across <= _STRAIGHT and across <= 0.05 * down:
            yield new_box((x0, y0, x0, y1) if y0 < y1 else (x0, y1, x0, y0))


def joined(pieces: Iterable[Box], same: float = _SAME) -> list[Box]:
    """Pieces that lie in each other's extension as one rule; horizontal ones first."""
    pieces = set(pieces)
    flat = _join([(p.top, p.x0, p.x1) for p in pieces if p.top == p.bottom and p.x0 < p.x1], same)
    upright = _join([(p.x0, p.top, p.bottom) for p in pieces if p.x0 == p.x1 and p.top < p.bottom], same)
    return [rounded(Box(a, y, b, y)) for y, a, b in flat] + [rounded(Box(x, a, x, b)) for x, a, b in upright]


def _join(pieces: list[tuple[float, float, float]], same: float) -> Iterator[tuple[float, float, float]]:
    tracks: list[list[tuple[float, float, float]]] = []
    for piece in sorted(pieces):
        if not tracks or piece[0] - tracks[-1][0][0] > same:
            tracks.append([])
        tracks[-1].append(piece)
    for track in tracks:
        spans: list[list[float]] = []
        for at, start, stop in sorted(track, key=lambda piece: piece[1]):
            if spans and start - spans[-1][2] <= _TOUCH:
                if stop - start > spans[-1][2] - spans[-1][1]:
                    spans[-1][0] = at
                spans[-1][2] = max(spans[-1][2], stop)
            else:
                spans.append([at, start, stop])
        yield from ((at, start, stop) for at, start, stop in spans if stop - start >= _SHORTEST)


def merged_cells(rules: Sequence[Box]) -> list[Box]:
    """The cells of each grid that span several of its rows or columns."""
    flat = np.array([rule for rule in rules if rule.top == rule.bottom]).reshape(-1, 4)
    upright = np.array([rule for rule in rules if rule.top != rule.bottom]).reshape(-1, 4)
    if len(flat) < 3 or not len(upright) or len(rules) > _MOST_RULES:
        return []
    x, y = upright[None, :, 0], flat[:, None, 1]
    cross = (flat[:, None, 0] - _TOUCH <= x) & (x <= flat[:, None, 2] + _TOUCH)
    cross &= (upright[None, :, 1] - _TOUCH <= y) & (y <= upright[None, :, 3] + _TOUCH)
    cells: list[Box] = []
    left = cross.any(axis=1)
    while left.any():
        across = np.arange(len(flat)) == left.argmax()
        while (wider := cross[:, cross[across].any(axis=0)].any(axis=1)).sum() > across.sum():
            across = wider
        left &= ~across
        grid = [Box(*rule) for rule in (*flat[across].tolist(), *upright[cross[across].any(axis=0)].tolist())]
        cells += _spanning(grid)
    return sorted(cells, key=lambda cell: (cell.top, cell.x0))


def _ticks(places: Iterable[float]) -> list[float]:
    ticks: list[float] = []
    for place in sorted(places):
        if not ticks or place - ticks[-1] > _THICKEST:
            ticks.append(place)
    return ticks


def _spanning(grid: list[Box]) -> Iterator[Box]:
    outline = grid[0].union(*grid)  # a table may be open at its sides
    xs = _ticks([outline.x0, outline.x1, *(rule.x0 for rule in grid if rule.top != rule.bottom)])
    ys = _ticks([outline.top, outline.bottom, *(rule.top for rule in grid if rule.top == rule.bottom)])
    mid_x, mid_y = ([(a + b) / 2 for a, b in pairwise(ticks)] for ticks in (xs, ys))
    roofs, walls = np.zeros((len(ys), len(xs)), dtype=bool), np.zeros((len(ys), len(xs)), dtype=bool)
    for rule in grid:
        if rule.top == rule.bottom:
            row = bisect_left(ys, rule.top - _THICKEST)
            roofs[row, bisect_left(mid_x, rule.x0) : bisect_left(mid_x, rule.x1)] = True
        else:
            column = bisect_left(xs, rule.x0 - _THICKEST)
            walls[bisect_left(mid_y, rule.top) : bisect_left(mid_y, rule.bottom), column] = True
    roofs[[0, -1], :] = walls[:, [0, -1]] = True
    for row, column in np.argwhere((roofs & walls)[:-1, :-1]).tolist():
        right = column + 1 + int(walls[row, column + 1 :].argmax())
        below = row + 1 + int(roofs[row + 1 :, column].argmax())
        if right - column == 1 and below - row == 1:
            continue
        closed = roofs[[row, below], column:right].all() and walls[row:below, [column, right]].all()
        if closed and not (roofs[row + 1 : below, column:right].any() or walls[row:below, column + 1 : right].any()):
            yield Box(xs[column], ys[row], xs[right], ys[below])


def curves_of(paths: list[Path], frame: Matrix) -> list[Curve]:
    """Every stroked path when the page holds a drawing, and none when it holds only text and tables."""
    stroked = [(path, part) for path in paths if _shows(path.stroke) for part in path.parts]
    if sum(_free_strokes(part) for _, part in stroked) < _FEWEST_STROKES:
        return []
    return [
        Curve(
            tuple(
                point for point, _ in groupby((round(x, 3), round(y, 3)) for x, y in (frame.point(*p) for p in part))
            ),
            path.stroke[:3],
            round(path.width, 2),
            path.dashed,
        )
        for path, part in stroked
        if path.stroke
    ]


def is_drawing(curves: Sequence[Curve]) -> bool:
    """Whether the curves are more than the edges of letters."""
    strokes = 0
    for curve in curves:
        x0, top, x1, bottom = around(curve.points)
        if curve.points[0] != curve.points[-1] or max(x1 - x0, bottom - top) > _LETTER:
            strokes += _free_strokes(list(curve.points))
            if strokes >= _FEWEST_STROKES:
                return True
    return False


def _free_strokes(part: list[Point]) -> int:
    if len(part) > 40:
        return len(part)
    if len(part) > 2 and part[0] == part[-1]:
        return 0
    return sum(min(abs(p[0] - q[0]), abs(p[1] - q[1])) > 0.02 for p, q in pairwise(part))
