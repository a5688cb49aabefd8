"""The ink beside the ruling, parted into curves and lettering."""

from collections.abc import Iterator

import cv2
import numpy as np

from paaltoets.cpt.scans.paper import INK, SCALE, Pixels, bar, blots, levelled, skew_of, spans
from paaltoets.cpt.scans.ruling import ruling_of
from paaltoets.model import Box

# In points.
_LETTER = (3.2, 22)
_MOST_LETTERS = 2500  # more is a page of prose or tables
_PRINT = 2 * INK


def _bridged(ink: Pixels, ruled: Pixels) -> Pixels:
    """The ink beside the lines, joined where it crosses them."""
    free = (ink & ~ruled).astype(np.uint8)
    bridged: Pixels = free | (cv2.dilate(free, bar(7, 7)) & ruled)
    return bridged


def _curves(stats: Pixels, scale: float) -> Pixels:
    """Which blots are too large and too thin for print."""
    width, height, area = stats[:, 2:].T
    large: Pixels = (np.minimum(width, height) > 1.2 * _LETTER[1] * scale) | (
        (np.maximum(width, height) > _LETTER[1] * scale) & (area < 0.3 * width * height)
    )
    return large


def may_be_plot(dark: Pixels, scale: float) -> bool:
    """A glance without OCR: are there long lines both ways, a long curve, and labels at even steps?"""
    if not 0.002 < (dark > INK).mean() < 0.6:
        return False
    dark = levelled(dark, skew_of(dark))[0]
    ruling = ruling_of(dark, scale)
    if not all(any(line.end - line.start > 120 * scale for line in lines) for lines in ruling[:2]):
        return False
    stats = blots(_bridged(dark > 0.6 * INK, ruling.mask))[1]
    curves = stats[_curves(stats, scale)]
    if curves[:, 2:4].max(axis=1).sum() < 80 * scale or (stats[:, 4] > 6 * scale**2).sum() > _MOST_LETTERS:
        return False
    if curves[:, 4].sum() < 0.12 * stats[:, 4].sum():  # on a CPT sheet they are about half of the ink
        return False
    words = blots(cv2.dilate(((dark > INK) & ~ruling.mask).astype(np.uint8), bar(3 * scale, 3 * scale)))[1]
    labels = words[(words[:, 2:4].min(axis=1) > 4 * scale) & (words[:, 2:4].max(axis=1) < 40 * scale)]
    x, y = (labels[:, :2] + labels[:, 2:4] / 2).T / scale
    return _evenly_spaced(x, y) and _evenly_spaced(y, x)


def _evenly_spaced(along: Pixels, across: Pixels) -> bool:
    for at in np.unique((across / 3).round()) * 3:
        steps = np.diff(np.sort(along[np.abs(across - at) < 5]))
        if ((np.abs(np.diff(steps)) < 2.5) & (steps[1:] > 8)).any():
            return True
    return False


def lettering(dark: Pixels, ruled: Pixels) -> Pixels:
    """The print alone, as a grey picture."""
    labels, stats = blots(_bridged(dark > INK, ruled))
    free = (dark > INK) & ~ruled & ~_curves(stats, SCALE)[labels]
    # The dashes of a curve lie as close together as letters, but are smaller and thinner.
    labels, stats = blots(free)
    short, long = stats[:, 2:4].min(axis=1), stats[:, 2:4].max(axis=1)
    letters = (long > _LETTER[0] * SCALE) & (short > 1.9 * SCALE) & (stats[:, 4] > 1.35 * SCALE * long)
    groups, sizes = blots(cv2.dilate(free.astype(np.uint8), bar(4 * SCALE, 4 * SCALE)))
    share = np.bincount(groups[free], letters[labels[free]], len(sizes)) / np.maximum(
        np.bincount(groups[free], None, len(sizes)), 1
    )
    rambling = (sizes[:, 2:4].max(axis=1) > _LETTER[1] * SCALE) & (share < 0.4)
    rambling |= np.bincount(groups[free], long[labels[free]] > _LETTER[0] * SCALE, len(sizes)) == 0  # specks
    kept = cv2.dilate((free & ~rambling[groups]).astype(np.uint8), bar(3, 3)) > 0
    # Heavier, or the hairlines of small type would break.
    gain = 255 / np.quantile(dark[free & kept], 0.6) if kept.any() else 1
    return np.where(kept, 255 - cv2.convertScaleAbs(dark, alpha=gain), 255).astype(np.uint8)


def crosswise(grey: Pixels) -> list[Box]:
    """The places, in points, of the titles that run at a right angle to most of the print."""
    marks = (grey < 255 - _PRINT).astype(np.uint8)
    level = list(_titles(marks))
    upright = [Box(top, x0, bottom, x1) for x0, top, x1, bottom in _titles(cv2.transpose(marks))]
    lengths = sum(box.x1 - box.x0 for box in level), sum(box.bottom - box.top for box in upright)
    return upright if lengths[0] >= lengths[1] else level


def _titles(marks: Pixels) -> Iterator[Box]:
    """Level stretches of letters that stand closer together than the labels of a scale do."""
    words = cv2.dilate(marks, bar(2.2 * SCALE, 1))
    _, stats = blots(words)
    stats = stats[(stats[:, 2] > 1.6 * stats[:, 3]) & (stats[:, 3] > _LETTER[0] * SCALE)]
    taken = np.zeros(marks.shape, bool)
    for x, y, width, height, _ in stats[np.argsort(-stats[:, 2])].tolist():
        if height > _LETTER[1] * SCALE or taken[y + height // 2, x + width // 2]:
            continue
        top, bottom = max(0, y - height // 4), y + height + height // 4
        used = np.flatnonzero(marks[top:bottom].any(axis=0))
        phrase = next(
            part for part in np.split(used, np.flatnonzero(np.diff(used) > 1.8 * height) + 1) if part[-1] >= x
        )
        x0, x1 = int(phrase[0]), int(phrase[-1]) + 1
        # A line of print has paper above and below it; one line of a block, seen from its side, has not.
        edges = marks[[max(0, top - 1), min(bottom, len(marks) - 1)], x0:x1]
        letters = len(spans(marks[y + height // 2, x0:x1]))
        if (
            x1 - x0 > 3 * height
            and letters >= 6
            and len(phrase) > 0.5 * (x1 - x0)
            and edges.mean() < 0.04
            and not taken[top:bottom, x0:x1].any()
        ):
            taken[top:bottom, x0:x1] = True
            rows = top + np.flatnonzero(marks[top:bottom, x0:x1].any(axis=1))
            yield Box((x0 - 2) / SCALE, (rows[0] - 2) / SCALE, (x1 + 2) / SCALE, (rows[-1] + 3) / SCALE)
