"""Whether a page's text layer tells all that the page shows, and where it does not."""

from collections import defaultdict

import numpy as np

from paaltoets.model import Box, PageKind
from paaltoets.pdf.characters import UNKNOWN, is_garbage, is_number
from paaltoets.pdf.geometry import area, blocks, common, grown, meet, reading_frame
from paaltoets.pdf.glyphs import Run
from paaltoets.pdf.native import Sheet
from paaltoets.pdf.objects import Content, Font, lightness
from paaltoets.pdf.pictured_grid import lines_in
from paaltoets.pdf.visibility import ground_of

_SIZEABLE = (110.0, 30.0)  # points; the smallest picture that can hold a table
_FEW_LETTERS = 400  # a header, a footer and a stamp
_TABLE = 12  # numbers
_HEADING = 40  # letters; with more real text between its margins, a page is not read as one picture
_FEW_GLYPHS = 12  # so many unnamed glyphs are odd symbols, not a text
_OUTLINED = 30  # so many letter-like shapes are a text drawn as outlines


def split_garbled(runs: list[Run]) -> tuple[list[Run], list[Run]]:
    """The runs whose characters can be trusted, and those in fonts that lack a Unicode map or have a false one."""
    by_font: dict[Font, list[Run]] = defaultdict(list)
    for run in runs:
        if run.source:
            by_font[run.source.font].append(run)
    bad = []
    for font, members in by_font.items():
        misfits = len(font.misfits) / max(len(font.letters), 8) if font.letters else None
        if is_garbage([run.text for run in members], font.name, misfits):
            bad += members
    few = sum(len(run.text) for run in bad) < _FEW_GLYPHS and len(bad) < len(runs)
    for run in bad:
        run.text = run.text if run.text == "-" else UNKNOWN * len(run.text)
    if few:
        return runs, []
    garbled = set(bad)
    return [run for run in runs if run not in garbled], bad


def judge(
    sheet: Sheet, content: Content, seen: list[Run], garbled: list[Run], unread: list[Box], drawing: bool
) -> tuple[PageKind, list[Box]]:
    """The kind of the page, and its sizeable places that were not read. They are as displayed, like `unread`."""
    letters = sum(len(run.text) for run in seen)
    images = [box for box in images_of(content) if not _backdrop(sheet, content, box, seen)]
    outlines = _outlines(content)
    shapes = [displayed(sheet, run) for run in garbled if run.text != "-"] + outlines
    if not letters and not images and not shapes:
        return ("text" if drawing or content.pictures else "blank"), []
    scanned = sum(map(area, images)) > 0.5 * area(sheet.box) and letters < _FEW_LETTERS
    scanned = scanned and sum(is_number(run.text) for run in seen) < _TABLE  # else the picture lies behind a table
    lost = sum(len(run.text) for run in garbled) + len(outlines)
    whole = not letters or scanned or (lost > letters and _body_letters(sheet, seen) < _HEADING)
    if unread and shapes and not whole:
        listed = np.array(unread)
        shapes = [box for box in shapes if not meet(listed, np.array(box)).any()]
    unnamed = [common(grown(box, 12), sheet.box) for box in blocks(shapes, 60)]
    return ("unread" if whole else "text"), blocks(images + unnamed, 0)


def _body_letters(sheet: Sheet, seen: list[Run]) -> int:
    return sum(len(run.text) for run in seen if 0.12 < displayed(sheet, run).y / sheet.height < 0.88)


def images_of(content: Content) -> list[Box]:
    """The sizeable images; those that touch are one, as a scan may be stored in strips."""
    return list(filter(_sizeable, blocks([picture.box for picture in content.pictures if not picture.shading], 1.5)))


def displayed(sheet: Sheet, run: Run) -> Box:
    return reading_frame(run.angle, sheet.width, sheet.height).inverse().box(*run.box) if run.angle else run.box


def _sizeable(box: Box) -> bool:
    short, long = sorted((box.x1 - box.x0, box.bottom - box.top))
    return long >= _SIZEABLE[0] and short >= _SIZEABLE[1]


def _outlines(content: Content) -> list[Box]:
    """Filled shapes with the size and the intricacy of letters."""
    shapes = []
    for path in content.paths:
        if path.fill and not path.stroke and lightness(path.fill) < 0.6:
            for part in path.parts:
                if len(part) > 18:
                    xs, ys = zip(*part, strict=True)
                    box = Box(min(xs), min(ys), max(xs), max(ys))
                    width, height = box.x1 - box.x0, box.bottom - box.top
                    if 2.5 < max(width, height) < 16 and abs(width - height) > 0.05 * height:
                        shapes.append(box)
    return shapes if len(shapes) >= _OUTLINED else []


def _backdrop(sheet: Sheet, content: Content, box: Box, seen: list[Run]) -> bool:
    """Whether an image is only the ground for real text, as letter paper is: its middle has next to no detail."""
    if sum(box.holds(place.x, place.y) for place in (displayed(sheet, run) for run in seen)) < 3:
        return False
    dx, dy = 0.06 * (box.x1 - box.x0), 0.14 * (box.bottom - box.top)
    middle = Box(box.x0 + dx, box.top + dy, box.x1 - dx, box.bottom - dy)
    grey = ground_of(sheet, content, middle, 100)[0]
    flat, upright = lines_in(grey, 36)
    ruled = flat | upright
    corners = np.abs(np.diff(np.diff(grey.astype(np.int16), axis=0), axis=1)) > 50
    return int((corners & ~(ruled[1:, 1:] | ruled[:-1, :-1] | ruled[1:, :-1] | ruled[:-1, 1:])).sum()) < 150
