"""Text that is struck through does not count, and a correction beside it takes its place.

A number that is dropped by mistake is worse than one that is read in spite of its stroke. So a stroke must begin
and end with the text that it crosses; the rules of a table and the grid of a plot do not.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from typing import NamedTuple

from paaltoets.model import Box, Point
from paaltoets.pdf.annotations import INK, STRIKEOUT, Note
from paaltoets.pdf.characters import is_number
from paaltoets.pdf.geometry import Matrix, around, grown, rounded
from paaltoets.pdf.glyphs import Run
from paaltoets.pdf.native import Colour
from paaltoets.pdf.objects import Path, lightness

# In units of the font size.
_LOW, _HIGH = 0.12, 0.56  # where a stroke crosses the letters, above the baseline
_TYPESET, _BY_HAND, _ROW = 0.6, 2.0, 9.0  # how far it may run on past them
_THICKEST = 0.3
_BESIDE = 4.0

_SHORTEST = 2.0  # points
_PALE = 0.8  # a lighter stroke strikes only text of its own colour
_MOST_SIGNS = 200


class Struck(NamedTuple):
    runs: list[Run]  # what counts
    paths: set[Path]  # the strokes, which are no rules
    unclear: list[Box]  # struck numbers whose correction is handwritten, or stands in a comment


class _Stroke(NamedTuple):
    x0: float
    y0: float
    x1: float
    y1: float
    width: float
    path: Path | None
    by_hand: bool

    @property
    def is_level(self) -> bool:
        return abs(self.y1 - self.y0) < 0.5

    @property
    def colour(self) -> Colour | None:
        return (self.path.stroke or self.path.fill) if self.path else None

    def y(self, x: float) -> float:
        return self.y0 + (self.y1 - self.y0) * (x - self.x0) / (self.x1 - self.x0)


def without_struck(runs: list[Run], paths: list[Path], notes: list[Note], frame: Matrix, drawing: bool) -> Struck:
    """`runs` are level in `frame`."""
    marks = [frame.box(*box) for note in notes if note.kind == STRIKEOUT for box in note.marked]
    typed = _typed_through(runs)
    marks += (run.box for run in typed)
    runs = [run for run in runs if run not in typed] if typed else runs
    marks += _scribbles(paths, runs, frame, drawing)
    strokes = [s for s in _strokes(paths, notes, frame) if s.by_hand or s.is_level or not drawing]
    if not runs or not (marks or strokes):
        return Struck(runs, set(), [])
    ordered = sorted((run for run in runs if not run.is_added), key=lambda run: run.y)
    baselines, size = [run.y for run in ordered], max(run.size for run in runs)
    gone: dict[Run, set[int]] = defaultdict(set)
    for box in marks:
        for run in ordered[bisect_left(baselines, box.top) : bisect_right(baselines, box.bottom + size)]:
            if box.top - 0.1 * run.size <= run.box.y <= box.bottom + 0.1 * run.size:
                gone[run].update(_between(run, box.x0, box.x1))
    used = []
    for stroke in strokes:
        top, bottom = sorted((stroke.y0, stroke.y1))
        near = ordered[bisect_right(baselines, top + 1e-3) : bisect_left(baselines, bottom + _HIGH * size)]
        crossed = {run: chars for run in near if (chars := _crossed(stroke, run))}
        if crossed:
            reach = 1.2 * max(run.size for run in crossed)
            line = ordered[bisect_left(baselines, top - reach) : bisect_right(baselines, bottom + reach)]
            line = [run for run in line if run.x1 > stroke.x0 - reach and run.edges[0] < stroke.x1]
            crossed = _with_scripts(stroke, crossed, line)
        if crossed and _strikes(stroke, crossed, strokes, drawing) and not _is_buried(stroke, crossed, paths, frame):
            used += [stroke.path] if stroke.path else []
            for run, chars in crossed.items():
                gone[run].update(chars)
    kept: list[Run] = []
    struck: list[Run] = []
    for run in runs:
        for is_gone, part in run.split(i in gone[run] for i in range(len(run.text))) if run in gone else [(False, run)]:
            (struck if is_gone else kept).append(part)
    written = {path.note for path in used}
    comments = [run.box for run in kept if run.is_added and is_number(run.text)]
    remarks = [
        frame.box(*note.box)
        for note in notes
        if (note.kind == INK and note not in written) or (note.is_comment and any(map(str.isdigit, note.text)))
    ]
    left = [
        old
        for old in struck
        if not _closed_up(old, kept, struck) and is_number(old.text) and not _corrected(old, kept, struck)
    ]
    # A typed number that found no place may be meant for any of them.
    stray = any(run.is_added and run.box in comments for run in kept)
    unclear = [
        rounded(old.box)
        for old in left
        if stray or any(_distance(old.box, box) < _BESIDE * old.size for box in remarks)
    ]
    return Struck(kept, set(used), unclear)


def _typed_through(runs: list[Run]) -> set[Run]:
    """Dashes, slashes or crosses that are printed over digits, as LibreOffice strikes on request."""
    signs = [run for run in runs if not run.text.strip("/X×—")]
    numbers = [run for run in runs if is_number(run.text)] if 0 < len(signs) < _MOST_SIGNS else []
    return {
        sign
        for sign in signs
        for run in numbers
        if abs(sign.y - run.y) < 0.3 * run.size and run.edges[0] < sign.box.x < run.x1 and sign.source is not run.source
    }


def _scribbles(paths: list[Path], runs: list[Run], frame: Matrix, drawing: bool) -> Iterator[Box]:
    """The numbers that a pen goes up and down over."""
    for path in paths:
        if not path.stroke or _is_marker(path) or (not path.note.may_strike if path.note else drawing):
            continue
        for part in (part for part in path.parts if len(part) > 4 and part[0] != part[-1]):
            points = [frame.point(*point) for point in part]
            box = around(points)
            for run in runs:
                if (
                    is_number(run.text)
                    and not run.is_added
                    and grown(run.box, run.size).union(box) == grown(run.box, run.size)
                ):
                    middle = run.y - 0.35 * run.size
                    xs = [(x0 + x1) / 2 for (x0, y0), (x1, y1) in pairwise(points) if (y0 < middle) != (y1 < middle)]
                    if sum(run.edges[0] < x < run.x1 for x in xs) > max(3, len(run.text)):
                        yield run.box


def _is_marker(path: Path) -> bool:
    """A broad stroke that the text shows through."""
    return bool(path.stroke and path.width > 1.5 and path.stroke[3] < 200)


def _strokes(paths: list[Path], notes: list[Note], frame: Matrix) -> Iterator[_Stroke]:
    """Lone straight lines and thin bars. The side of a box strikes nothing."""
    for note in notes:
        if note.line and note.bare:
            yield from _straight([frame.point(*point) for point in note.line], 1.0, None, by_hand=True)
    for path in paths:
        colour = path.stroke or path.fill
        if path.dashed or not colour or _is_marker(path) or (path.note and not path.note.may_strike):
            continue
        for part in path.parts:
            if path.stroke and part[0] != part[-1] and (len(part) < 10 or path.note):
                yield from _straight([frame.point(*point) for point in part], path.width, path, bool(path.note))
            elif path.fill and len(part) <= 6:
                box = frame.box(*around(part))
                if box.bottom - box.top < min(3, (box.x1 - box.x0) / 2):
                    yield from _straight(
                        [(box.x0, box.y), (box.x1, box.y)], box.bottom - box.top, path, bool(path.note)
                    )


def _straight(points: list[Point], width: float, path: Path | None, by_hand: bool) -> Iterator[_Stroke]:
    (x0, y0), (x1, y1) = min(points), max(points)
    if x1 - x0 > max(_SHORTEST, abs(y1 - y0)):
        stroke = _Stroke(x0, y0, x1, y1, width, path, by_hand)
        if len(points) == 2 or all(abs(y - stroke.y(x)) < 3 for x, y in points):
            yield stroke


def _between(run: Run, x0: float, x1: float) -> list[int]:
    return [index for index, (a, b) in enumerate(pairwise([*run.edges, run.x1])) if x0 < (a + b) / 2 < x1]


def _crossed(stroke: _Stroke, run: Run) -> list[int]:
    if run.x1 < stroke.x0 or run.edges[0] > stroke.x1 or stroke.width > _THICKEST * run.size:
        return []
    if stroke.colour and lightness(stroke.colour) > _PALE and stroke.colour[:3] != run.colour:
        return []
    middle = (max(run.edges[0], stroke.x0) + min(run.x1, stroke.x1)) / 2
    return _between(run, stroke.x0, stroke.x1) if _LOW < (run.y - stroke.y(middle)) / run.size < _HIGH else []


def _with_scripts(stroke: _Stroke, crossed: dict[Run, list[int]], line: list[Run]) -> dict[Run, list[int]]:
    """A subscript or an exponent shares the fate of its symbol: an underline crosses only the first."""

    hosts: dict[Run, Run] = {}
    for a, b in combinations(sorted(line, key=lambda run: run.edges[0]), 2):
        if b.edges[0] < a.x1 + 0.4 * a.size:
            host = hosts.get(a, a)
            if host.size > 1.1 * b.size and 0.05 < abs(host.y - b.y) / host.size < 0.6:
                hosts[b] = host
    within = {run: chars for run in line if (chars := _between(run, stroke.x0, stroke.x1))}
    return {run: chars for run, chars in within.items() if hosts.get(run, run) in crossed}


def _strikes(stroke: _Stroke, crossed: dict[Run, list[int]], strokes: Sequence[_Stroke], drawing: bool) -> bool:
    parts = [run.part(chars[0], chars[-1] + 1) for run, chars in crossed.items()]
    start, end = min(part.edges[0] for part in parts), max(part.x1 for part in parts)
    beyond = max(start - stroke.x0, stroke.x1 - end) / max(part.size for part in parts)
    level = stroke.is_level
    if not any(char.isalnum() for part in parts for char in part.text):
        return level and beyond < 0.1 and not drawing  # a fraction's bar may touch the signs beside it
    if stroke.by_hand and beyond < _BY_HAND:
        return True
    whole = all(len(chars) == len(run.text) for run, chars in crossed.items())
    if drawing and not stroke.by_hand:
        is_own = stroke.colour is not None and stroke.colour[:3] == parts[0].colour
        return is_own and max(abs(start - stroke.x0), abs(stroke.x1 - end)) < 0.15 * parts[0].size
    if beyond < (_TYPESET if level and not whole else 1.5):
        return level or (whole and sum(len(part.text) for part in parts) > 1)  # an O with a slash is a diameter
    # A line along a whole row, unless it is one of many at even steps, as on ruled paper.
    alike = sorted({round(s.y0) for s in strokes if abs(s.x0 - stroke.x0) + abs(s.x1 - stroke.x1) < 2})
    at = alike.index(round(stroke.y0))
    steps = [b - a for a, b in pairwise(alike[max(at - 2, 0) : at + 3])]
    ruled = len(steps) > 1 and max(steps) - min(steps) <= 2 and len(alike) > 4
    return (
        len(parts) >= 3 and not ruled and (beyond < _ROW or stroke.by_hand or sum(is_number(p.text) for p in parts) > 2)
    )


def _is_buried(stroke: _Stroke, crossed: Iterable[Run], paths: list[Path], frame: Matrix) -> bool:
    """A label on a line, or a merged cell, often has a ground of its own that hides the line."""
    if not (own := stroke.path):
        return False
    grounds = [grown(p.box, -2) for p in paths if p.order > own.order and p.fill and p.fill[3] == 255 and not p.note]
    middles = [(max(run.edges[0], stroke.x0) + min(run.x1, stroke.x1)) / 2 for run in crossed]
    points = [frame.inverse().point(x, stroke.y(x)) for x in middles]
    return any(not grown(own.clip, 0.5).holds(*at) or any(box.holds(*at) for box in grounds) for at in points)


def _touches(left: Run, right: Run) -> bool:
    close = abs(right.edges[0] - left.x1) < 0.1 * left.size and abs(right.y - left.y) < 0.1 * left.size
    return close and not right.spaced


def _closed_up(old: Run, kept: list[Run], struck: list[Run]) -> bool:
    """Join what stands on both sides of a deletion within a word, as when one digit was changed."""
    left = next((run for run in kept if _touches(run, old)), None)
    last = old
    while left and (more := next((run for run in struck if run.x1 > last.x1 and _touches(last, run)), None)):
        last = more
    if left and any(_touches(last, run) for run in kept):
        left.x1 = last.x1
        return True
    return False


def _corrected(old: Run, kept: list[Run], struck: list[Run]) -> bool:
    """Whether a new number stands beside the old one. It is moved to the old one's place when it is out of line."""
    numbers = [run for run in kept if is_number(run.text)]

    row = [run for run in kept if abs(run.y - old.y) < 0.8 * old.size and _distance(run.box, old.box) > old.size]

    def in_column(run: Run) -> bool:
        others = (other for other in numbers if 0.8 * run.size < abs(other.y - run.y) < 4 * run.size)
        return not run.is_added and any(
            min(abs(o.edges[0] - run.edges[0]), abs(o.x1 - run.x1), abs(o.box.x - run.box.x)) < 1 for o in others
        )

    def is_new(run: Run) -> bool:
        level, distance = abs(run.y - old.y) < 0.5 * old.size, _distance(run.box, old.box)
        rivals = [other for other in struck if is_number(other.text) and other is not old]
        if any(_distance(run.box, other.box) < distance for other in rivals):
            return False
        if run.is_added:  # in the margin too, when it can correct nothing else
            return distance < _BESIDE * old.size or (level and all(abs(o.y - old.y) > 0.5 * old.size for o in rivals))
        if not level:
            alone = not any(o is not run and abs(o.y - run.y) < 0.1 * run.size for o in kept)
            return alone and distance < old.size and (bool(row) or not in_column(run) or run.colour != old.colour)
        return distance < 1.5 * old.size

    new = min(filter(is_new, numbers), key=lambda run: _distance(run.box, old.box), default=None)
    if new is None:
        return False
    level = abs(new.y - old.y) < 0.1 * old.size
    if not any(_touches(run, new) or _touches(new, run) for run in kept) and (
        new.is_added or not level or (in_column(old) and not in_column(new))
    ):
        step = (old.x1 - old.edges[0]) / len(new.text)
        edges = [old.edges[0] + step * index for index in range(len(new.text))]
        y = min((run.y for run in row), key=lambda y: abs(y - old.y), default=old.y)
        kept[kept.index(new)] = replace(old, text=new.text, edges=edges, y=y, indices=())
    return True


def _distance(a: Box, b: Box) -> float:
    return max(a.x0 - b.x1, b.x0 - a.x1, 0) + 2 * max(abs(a.y - b.y) - (a.bottom - a.top), 0) + abs(a.y - b.y) / 10
