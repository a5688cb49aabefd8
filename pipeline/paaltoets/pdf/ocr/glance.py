"""A quick look at a picture, without the OCR engine: can it hold a table or a list of parameters?"""

from itertools import pairwise

from paaltoets.pdf.lines import rows
from paaltoets.pdf.ocr.ink import Pixels, cleaned, direction, parted, turned
from paaltoets.pdf.ocr.phrases import Phrase, layout_of

DPI = 110

# In units of the height of a digit.
_GUTTER = 1.6
_PITCH = 4.5  # rows that are further apart are not one table
_MOST_BLOTS = 30_000


def may_hold_table(grey: Pixels, whole_page: bool) -> bool:
    """False only for what is plainly prose, a photograph, a drawing or nothing."""
    clean = cleaned(grey, DPI)
    ink = parted(turned(clean, direction(clean, DPI))[0], DPI)
    if len(ink.blots) > _MOST_BLOTS:
        return True
    layout = layout_of(ink)
    phrases = [phrase for phrase in layout.phrases if phrase.height < 2.2 * ink.height]
    if whole_page:  # a running header and footer have columns too
        phrases = [phrase for phrase in phrases if 0.065 < phrase.middle / len(ink.grey) < 0.935]
    lines = [[phrases[i] for i in row] for row in rows([(p.x0, p.x1, p.baseline, 1.4 * p.height) for p in phrases])]
    split = [(line[0].baseline, cells) for line in lines if len(cells := _cells(line, ink.height)) > 1]
    # A drawing has labels in rows and a title block, so there it takes more to make a table.
    drawing = sum(box.bottom - box.top for box in layout.graphics) > 40 * ink.height
    if not drawing and any(len(cells) >= 4 for _, cells in split):
        return True  # the last row of a table may stand alone on its page
    streak = 0
    for (above, upper), (below, lower) in pairwise(split):
        shared = sum(any(_aligned(a, b, ink.height) for b in lower) for a in upper)
        streak = streak + shared if shared >= 2 and below - above < _PITCH * ink.height else 0
        if streak >= (12 if drawing else 4):
            return True
    return False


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
