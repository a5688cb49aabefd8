"""A quick look at a picture, without the OCR engine: can it hold a table or a list of parameters?"""

from itertools import pairwise

import cv2
import numpy as np

from paaltoets.pdf.lines import rows
from paaltoets.pdf.ocr.ink import Pixels, cleaned, direction, parted, turned
from paaltoets.pdf.ocr.phrases import Phrase, layout_of

DPI = 110

# In units of the height of a digit.
_GUTTER = 1.6
_PITCH = 4.5  # rows that are further apart are not one table

_PATCH = 48  # pixels
_MOST_BLOTS = 30_000
_CLUTTER = 300


def may_hold_table(grey: Pixels, whole_page: bool, drawing: bool = False) -> bool:
    """False only for what is plainly prose, a photograph, a drawing or nothing. `drawing`: it is likely one."""
    clean = cleaned(grey, DPI)
    level, frame = turned(clean, direction(clean, DPI))
    ink = parted(level, DPI)
    if len(ink.blots) > _MOST_BLOTS:
        if not drawing:
            return True  # grain, which may lie over print
        ink = parted(cv2.medianBlur(level, 3), DPI)  # without its finest hatching
        if len(ink.blots) > _MOST_BLOTS:
            return False
    layout = layout_of(ink)
    toned, back = _toned(grey), frame.inverse()
    phrases, graphics = [], list(layout.graphics)
    for phrase in layout.phrases:
        x, y = back.point(phrase.x0, phrase.middle)
        if (box := phrase.box).bottom - box.top > 2.2 * ink.height:
            graphics.append(box)
        elif (int(y // _PATCH), int(x // _PATCH)) not in toned or _is_print(phrase):
            phrases.append(phrase)
    if whole_page:  # a running header and footer have columns too
        phrases = [phrase for phrase in phrases if 0.065 < phrase.middle / len(ink.grey) < 0.935]
    squiggles = sum(not _is_print(p) and abs(p.box.bottom - p.box.top - ink.height) > 1 for p in phrases)
    if squiggles > max(_CLUTTER, len(phrases) / 2):  # so many scraps fall in rows and columns by chance
        phrases, drawing = [p for p in phrases if _is_print(p)], True
    lines = [[phrases[i] for i in row] for row in rows([(p.x0, p.x1, p.baseline, 1.4 * p.height) for p in phrases])]
    split = [(line[0].baseline, cells) for line in lines if len(cells := _cells(line, ink.height)) > 1]
    # A drawing has labels in rows and a title block, so there it takes more to make a table.
    graph_paper = sum(rule.bottom - rule.top > 20 * ink.height for rule in ink.rules) >= 6  # it cuts a curve in bits
    drawing |= sum(box.bottom - box.top for box in graphics) > 35 * ink.height or (graph_paper and squiggles >= 15)
    if not drawing and any(len(cells) >= 4 for _, cells in split):
        return True  # the last row of a table may stand alone on its page
    streak = 0
    for (above, upper), (below, lower) in pairwise(split):
        shared = sum(any(_aligned(a, b, ink.height) for b in lower) for a in upper)
        streak = streak + shared if shared >= 2 and below - above < _PITCH * ink.height else 0
        if streak >= (12 if drawing else 4):
            return True
    return False


def _toned(grey: Pixels) -> set[tuple[int, int]]:
    """The patches that look like a photograph. Print stands on a ground of one shade, which fills most of a patch."""
    down, across = grey.shape[0] // _PATCH, grey.shape[1] // _PATCH
    if not down or not across:
        return set()
    patches = grey[: down * _PATCH : 4, : across * _PATCH : 4].reshape(down, _PATCH // 4, across, _PATCH // 4)
    shades = np.sort(patches.swapaxes(1, 2).reshape(down, across, -1), axis=2)
    most = round(0.45 * shades.shape[2])
    mixed = (shades[..., most:] - shades[..., :-most]).min(axis=2) > 16
    return {(row, column) for row, column in np.argwhere(cv2.dilate(mixed.astype(np.uint8), np.ones((3, 3)))).tolist()}


def _is_print(phrase: Phrase) -> bool:
    on_line = sum(abs(b.bottom - phrase.baseline) <= 1 and b.height > 0.6 * phrase.height for b in phrase.blots)
    return on_line >= max(2, 0.6 * len(phrase.blots))


def _cells(line: list[Phrase], usual: float) -> list[tuple[float, float]]:
    cells: list[tuple[float, float]] = []
    for phrase in line:
        if cells and phrase.x0 - cells[-1][1] < _GUTTER * usual:
            cells[-1] = (cells[-1][0], max(cells[-1][1], phrase.x1))
        else:
            cells.append((phrase.x0, phrase.x1))
    (x0, x1), *rest = cells
    listed = len(rest) == 1 and x1 - x0 < 2.5 * usual and rest[0][0] - x1 < 5 * usual and rest[0][1] - x1 > 15 * usual
    return rest if listed else cells  # a bullet or a section number is no column


def _aligned(a: tuple[float, float], b: tuple[float, float], usual: float) -> bool:
    return min(abs(a[0] - b[0]), abs(a[1] - b[1]), abs(sum(a) - sum(b)) / 2) < usual
