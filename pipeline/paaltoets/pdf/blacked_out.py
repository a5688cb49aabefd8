"""Whether a file still holds text that looks removed."""

from contextlib import closing, suppress

import numpy as np

from paaltoets.model import Box, InputError
from paaltoets.pdf import annotations, native
from paaltoets.pdf.file import PdfFile
from paaltoets.pdf.native import Sheet
from paaltoets.pdf.objects import content_of, lightness

_DPI = 100
_BLACK = 90  # of 255


def blacked_out_pages(file: PdfFile) -> list[int]:
    """The pages with text under or on a black box, or marked for redaction. Whoever gets the file can copy it."""
    found = []
    for number in range(1, file.source.pages + 1):
        with suppress(InputError), file.sheet(number) as sheet:
            if _may_be_black(sheet) and (glyphs := _glyphs(sheet)):
                grey = np.asarray(file.image(number, dpi=_DPI).convert("L"))
                places = (np.array(glyphs) * grey.shape[1] / sheet.width).round().clip(0).astype(int).tolist()
                patches = (grey[top:bottom, x0:x1] for x0, top, x1, bottom in places)
                if sum(patch.size > 0 and patch.max() < _BLACK for patch in patches) >= 2:
                    found.append(number)
    return found


def _may_be_black(sheet: Sheet) -> bool:
    content = content_of(sheet, [])
    return bool(content.pictures or annotations.notes_of(sheet)) or any(
        (
            path.fill
            and lightness(path.fill) < 0.4
            and min(path.box.x1 - path.box.x0, path.box.bottom - path.box.top) > 3
        )
        or (path.stroke and path.width > 3)
        for path in content.paths
    )


def _glyphs(sheet: Sheet) -> list[Box]:
    """The ink of each letter and digit, visible or not, as a scan's hidden text layer is. Bare strokes are all ink."""
    with closing(sheet.page.get_textpage()) as text:
        handle = native.pointer(native.address(text.raw))
        shown = (
            index for index in range(text.count_chars()) if chr(min(native.char_code(handle, index), 0xFFFD)).isalnum()
        )
        boxes = [sheet.to_display.box(*text.get_charbox(index)) for index in shown]
    sides = ((box, sorted((box.x1 - box.x0, box.bottom - box.top))) for box in boxes)
    return [box for box, (short, long) in sides if short > max(2.5, 0.45 * long)]
