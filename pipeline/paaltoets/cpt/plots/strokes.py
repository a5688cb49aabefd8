"""From the paths of a drawing to tracks: each one measured quantity, from the top down."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from paaltoets.cpt.plots.sheet import STRAIGHT, Pen, is_ruling, pen_of
from paaltoets.cpt.samples import Array, Mask
from paaltoets.model import Box, Curve, Point

# In points.
_TOUCH = 0.11
_BACK = 1.5  # a recorded depth may step back this far
_SKIP = 3.0  # a lifted pen that skips less than this leaves no hole
_FEWEST = 5  # points in a piece that is surely no tick, arrow or hatching


@dataclass(frozen=True, eq=False)
class Track:
    pen: Pen
    pieces: tuple[Array, ...]  # each n × 2

    @cached_property
    def x(self) -> Array:
        return np.concatenate([piece[:, 0] for piece in self.pieces])

    @cached_property
    def y(self) -> Array:
        return np.maximum.accumulate(np.concatenate([piece[:, 1] for piece in self.pieces]))

    @cached_property
    def lifted(self) -> Mask:
        """For each step between two points, whether it was not drawn."""
        return np.concatenate([np.arange(len(piece)) == len(piece) - 1 for piece in self.pieces])[:-1]

    @property
    def top(self) -> float:
        return float(self.y[0])

    @property
    def bottom(self) -> float:
        return float(self.y[-1])

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def dashed(self) -> bool:
        """By its pen, or because each dash is a path of its own."""
        return self.pen.dashed or len(self.pieces) > max(30, self.height / 6)

    def at(self, y: Array) -> Array:
        """x at each y; NaN outside the track and in its holes."""
        step = np.clip(np.searchsorted(self.y, y) - 1, 0, len(self.y) - 2)
        hole = (self.lifted & (np.diff(self.y) > _SKIP))[step] & (y > self.y[step]) & (y < self.y[step + 1])
        return np.where(hole, np.nan, np.interp(y, self.y, self.x, np.nan, np.nan))


def tracks_of(curves: Sequence[Curve], room: Box) -> list[Track]:
    by_pen: dict[Pen, list[Sequence[Point]]] = defaultdict(list)
    for curve in curves:
        xs, ys = zip(*curve.points, strict=True)
        inside = max(xs) >= room.x0 - 15 and min(xs) <= room.x1 + 400 and max(ys) > room.top and min(ys) < room.bottom
        if inside and not _is_furniture(curve, max(xs) - min(xs), max(ys) - min(ys), room):
            by_pen[pen_of(curve)].append(curve.points)
    tracks = []
    for pen, paths in by_pen.items():
        runs = [run for chain in _chains(paths) for run in _one_way(np.array(chain))]
        if sum(run[-1, 1] - run[0, 1] for run in runs if len(run) >= _FEWEST) < -1:  # drawn from the bottom up
            runs.reverse()
        pieces = _rejoined([run if run[-1, 1] >= run[0, 1] else run[::-1] for run in runs])
        cut = [part for piece in pieces if (part := _within(piece, room)) is not None]
        tracks += [Track(pen, tuple(group)) for group in _in_sequence(_top_down(cut))]
    return tracks


def _is_furniture(curve: Curve, width: float, height: float, room: Box) -> bool:
    """Grid lines, frames and symbols."""
    if len(curve.points) > 2 and curve.points[0] == curve.points[-1] and (len(curve.points) < 8 or height < 15):
        return True
    return is_ruling(curve) and (height > 0.5 * (room.bottom - room.top) or width > 0.9 * (room.x1 - room.x0))


def _touch(point: Point, other: Point) -> bool:
    return abs(point[0] - other[0]) <= _TOUCH and abs(point[1] - other[1]) <= _TOUCH


def _chains(paths: Sequence[Sequence[Point]]) -> list[list[Point]]:
    """Join paths in the order of drawing, which also holds where curves of one pen cross or are drawn in turns."""
    chains: list[list[Point]] = []
    waiting: dict[Point, list[list[Point]]] = defaultdict(list)
    chain: list[Point] = []
    in_turns = False
    for path in paths:
        if in_turns or not (chain and _touch(chain[-1], path[0])):
            last = chain
            if last:
                waiting[last[-1]].append(last)
            if waiting.get(path[0]):
                chain = waiting[path[0]].pop(0)  # of curves that meet here, the one whose turn it is
            else:
                chains.append(chain := [path[0]])
            in_turns = chain is not last and len(chain) > 1
        chain += path[1:]
    return chains


def _one_way(points: Array) -> Iterator[Array]:
    """Cut where a path turns back: the outline of a filled curve, or a pen that returns for the next curve."""
    while len(points) > 1:
        y = points[:, 1]
        turned = {sign: np.maximum.accumulate(sign * y) - sign * y > _BACK for sign in (1, -1)}
        reach, sign = max((int(back.argmax()) if back.any() else len(y), sign) for sign, back in turned.items())
        if reach == len(y):
            yield points
            return
        # The level strokes at the turn lead across to the next curve, and belong to neither.
        turn = np.flatnonzero(sign * y[:reach] >= (sign * y[:reach]).max() - STRAIGHT)
        yield points[: turn[0] + 1]
        points = points[max(turn[-1], 1) :]


def _rejoined(runs: list[Array]) -> list[Array]:
    """Join pieces that were drawn out of order or in opposite directions, where only one way fits."""
    starts: dict[Point, list[int]] = defaultdict(list)
    ends: dict[Point, list[int]] = defaultdict(list)
    for at, run in enumerate(runs):
        starts[round(run[0, 0], 2), round(run[0, 1], 2)].append(at)
        ends[round(run[-1, 0], 2), round(run[-1, 1], 2)].append(at)
    after = {found[0]: starts[point][0] for point, found in ends.items() if len(found) == 1 == len(starts[point])}
    followers = set(after.values())
    pieces = []
    for first in range(len(runs)):
        if first not in followers:
            parts, at = [runs[first]], first
            while at in after:
                at = after[at]
                parts.append(runs[at][1:])
            pieces.append(np.concatenate(parts))
    return pieces


def _within(piece: Array, room: Box) -> Array | None:
    """The part that is seen, without the level strokes that close a filled curve against its axis."""
    if len(piece) > 20:
        for _ in range(2):
            while len(piece) > 2 and abs(piece[0, 0] - room.x0) < 0.3 and np.abs(piece[1] - piece[0]).min() <= STRAIGHT:
                if abs(piece[1, 1] - piece[0, 1]) > STRAIGHT and abs(piece[1, 0] - room.x0) > 0.3:
                    break
                piece = piece[1:]
            piece = piece[::-1]
    x, y = piece[:, 0], np.maximum.accumulate(piece[:, 1])
    if (
        y[-1] <= room.top
        or y[0] >= room.bottom
        or y[-1] - y[0] <= STRAIGHT
        or x.min() > room.x1 + 1 + 400 * (len(x) < 50)
    ):
        return None
    if y[0] >= room.top and y[-1] <= room.bottom:
        return piece
    first, last = max(y[0], room.top), min(y[-1], room.bottom)
    inner = piece[(y > first) & (y < last)]
    return np.vstack([[np.interp(first, y, x), first], inner, [np.interp(last, y, x), last]])


def _top_down(pieces: list[Array]) -> list[Array]:
    """Pieces of which no two share a depth are one curve, in whatever order they were drawn."""
    ordered = sorted(pieces, key=lambda piece: (piece[0, 1], piece[-1, 1]))
    return ordered if all(lower[0, 1] >= upper[-1, 1] - _TOUCH for upper, lower in pairwise(ordered)) else pieces


def _in_sequence(pieces: list[Array]) -> Iterator[list[Array]]:
    """A program draws one curve to its end before the next, so a piece that starts lower goes on with the last."""
    groups: list[list[Array]] = []
    for piece in pieces:
        if groups and piece[0, 1] >= groups[-1][-1][-1, 1] - _BACK:
            groups[-1].append(piece)
        else:
            groups.append([piece])
    # Unless it draws all curves down to a void first: then another curve stops where the pen was lifted.
    stops = [(group, group[-1][-1, 1]) for group in groups if len(group[-1]) >= 4 * _FEWEST]
    for group in groups:
        cuts = [
            at
            for at, (upper, lower) in enumerate(pairwise(group), 1)
            if lower[0, 1] - upper[-1, 1] > _TOUCH and len(upper) >= 4 * _FEWEST and len(lower) >= _FEWEST
            if any(other is not group and abs(stop - upper[-1, 1]) < _TOUCH for other, stop in stops)
        ]
        for start, end in pairwise([0, *cuts, len(group)]):
            if part := _trimmed(group[start:end]):
                yield part


def _trimmed(group: list[Array]) -> list[Array]:
    """Without marks that the same pen drew well before or after the curve."""

    def loose(piece: Array, upper: Array, lower: Array) -> bool:
        across, down = np.abs(lower[0] - upper[-1]).tolist()
        return bool(len(piece) < _FEWEST and down > _TOUCH and max(across, down) > 2 * _SKIP)

    start, end = 0, len(group)
    while end - start > 1 and loose(group[start], group[start], group[start + 1]):
        start += 1
    while end - start > 1 and loose(group[end - 1], group[end - 2], group[end - 1]):
        end -= 1
    return group[start:end] if sum(map(len, group[start:end])) >= _FEWEST else []
