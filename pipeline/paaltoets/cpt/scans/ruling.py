"""The straight lines of a level picture: frames, grids, ticks and the samples in a legend."""

from typing import NamedTuple

import cv2
import numpy as np

from paaltoets.cpt.scans.paper import INK, SCALE, Pixels, bar, blots, spans

# In points.
_WINDOW = 14  # over which a line is looked at
_LONG = 60  # no print is straight for so long
_TICK = (1.3, 9)


class Straight(NamedTuple):
    """A line along the rows of a picture, in pixels."""

    at: float
    start: int
    end: int
    weight: float  # its width, if it were black
    dashed: bool


class Ruling(NamedTuple):
    level: list[Straight]
    upright: list[Straight]
    mask: Pixels  # of the long lines and their ticks


def ruling_of(dark: Pixels, scale: float = SCALE) -> Ruling:
    level, across = _lines(dark, scale)
    upright, down = _lines(cv2.transpose(dark), scale)
    return Ruling(level, upright, across | down.T)


def with_ticks(dark: Pixels, ruling: Ruling) -> Ruling:
    labels, stats = blots((dark > 0.6 * INK) & ~ruling.mask)
    touches = np.zeros(len(stats), bool)
    touches[labels[cv2.dilate(ruling.mask.astype(np.uint8), bar(3, 3)) > 0]] = True
    short, long = stats[:, 2:4].min(axis=1), stats[:, 2:4].max(axis=1)
    ticks = (
        touches
        & (short <= 1.7 * SCALE)
        & (long >= np.maximum(_TICK[0] * SCALE, short + 1))
        & (long <= _TICK[1] * SCALE)
    )
    level, upright = list(ruling.level), list(ruling.upright)
    for x, y, width, height, _ in stats[ticks].tolist():
        part = dark[y : y + height, x : x + width]
        if width > height:
            level.append(Straight(y + _centre(part.mean(axis=1)), x - 2, x + width + 2, 0, False))
        else:
            upright.append(Straight(x + _centre(part.mean(axis=0)), y - 2, y + height + 2, 0, False))
    return Ruling(level, upright, ruling.mask | ticks[labels])


def _centre(profile: Pixels) -> float:
    return float(np.average(np.arange(len(profile)) + 0.5, weights=profile + 1e-6))


def _lines(dark: Pixels, scale: float) -> tuple[list[Straight], Pixels]:
    """A line, solid or dashed, is much darker along its length than the paper on both sides of it; print is not."""
    window, near = round(_WINDOW * scale) | 1, max(2, round(1.5 * scale))
    along = cv2.blur(dark, (window, 1))
    around = np.pad(cv2.dilate(along, bar(1, near - 1)), ((near + 1, near + 1), (0, 0)))
    beside = np.maximum(around[: len(dark)], around[-len(dark) :])
    ridge = (along > INK // 3) & (beside < along // 2)
    labels, stats = blots(cv2.morphologyEx(ridge.astype(np.uint8), cv2.MORPH_OPEN, bar(window + 4 * scale, 1)))
    pieces = []
    for label in np.flatnonzero((stats[:, 2] > 0) & (stats[:, 3] <= 3 * scale + 2)).tolist():
        x, y, width, height, _ = stats[label].tolist()
        profile = (along[y : y + height, x : x + width] * (labels[y : y + height, x : x + width] == label)).mean(axis=1)
        pieces.append((y + _centre(profile), x, x + width))
    lines, mask = [], np.zeros(dark.shape, bool)
    for at, start, end in _in_line(pieces, dark, scale):
        top, start = max(0, round(at) - near), max(0, start - window // 2)
        strip = dark[top : round(at) + near, start : end + window // 2]
        if line := _measured(strip, scale):
            lines.append(line._replace(at=top + line.at, start=start + line.start, end=start + line.end))
            if line.end - line.start > _LONG * scale:
                profile = np.quantile(strip[:, line.start : line.end], 0.8, axis=1)
                rows = top + np.flatnonzero(profile > min(INK / 2, profile.max() / 2))
                if len(rows):
                    mask[max(0, rows[0] - 1) : rows[-1] + 2, lines[-1].start : lines[-1].end] = True
    return lines, mask


def _in_line(pieces: list[tuple[float, int, int]], dark: Pixels, scale: float) -> list[tuple[float, int, int]]:
    """Join the pieces of a line that a curve or some print has broken up."""
    rows: list[list[tuple[float, int, int]]] = []
    for piece in sorted(pieces):
        if not rows or piece[0] - rows[-1][-1][0] > 0.4 * scale:
            rows.append([])
        rows[-1].append(piece)
    lines: list[tuple[float, int, int]] = []
    for row in rows:
        first = len(lines)
        for at, start, end in sorted(row, key=lambda piece: piece[1]):
            if len(lines) > first:
                last_at, last_start, last_end = lines[-1]
                lengths = last_end - last_start, end - start
                between = dark[max(0, round(at) - 2) : round(at) + 2, last_end:start].max(axis=0) > INK / 3
                if len(between) < scale or (len(between) < sum(lengths) and between.mean() > 0.35):
                    lines[-1] = float(np.average((last_at, at), weights=lengths)), last_start, max(end, last_end)
                    continue
            lines.append((at, start, end))
    return lines


def _measured(strip: Pixels, scale: float) -> Straight | None:
    """The line along the middle of a strip, without the label or the minus sign that stands at its end."""
    middle = strip[max(0, len(strip) // 2 - 2) : len(strip) // 2 + 2].max(axis=0)
    drawn = middle > 0.45 * np.quantile(middle, 0.7)
    found = spans(drawn)
    if not len(found):
        return None
    lengths = found[:, 1] - found[:, 0]
    dashed = bool(lengths[lengths > 8 * scale].sum() < 0.4 * lengths.sum())
    own = found if dashed else found[lengths > 8 * scale]
    start, end = int(own[0, 0]), int(own[-1, 1])
    # The ones of a column of labels lie further apart than dashes do.
    spaced = dashed and len(found) > 1 and np.median(found[1:, 0] - found[:-1, 1]) > 4.5 * scale
    if end - start < 10 * scale or spaced or drawn[start:end].mean() < 0.25:
        return None
    profile = np.median(strip[:, start:end][:, drawn[start:end]], axis=1)
    profile = profile - profile.min()
    return Straight(_centre(profile**2), start, end, float(profile.sum() / 255), dashed)
