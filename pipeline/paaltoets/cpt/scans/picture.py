"""One picture: is it a CPT sheet, what does it show, and does it hold anything else?"""

import logging
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import cv2
import numpy as np

from paaltoets.cpt.plots import NO_AXES, STRANGE, inherited, not_read, plots_on
from paaltoets.cpt.plots.block import Block, blocks_of
from paaltoets.cpt.plots.digitise import digitise
from paaltoets.cpt.plots.evidence import Habits
from paaltoets.cpt.plots.layout import Plot
from paaltoets.cpt.plots.sheet import DoubtError, Sheet, distance, phrases_of
from paaltoets.cpt.plots.titles import titles_of
from paaltoets.cpt.scans import Figure
from paaltoets.cpt.scans.drawing import Drawing, drawing_of
from paaltoets.cpt.scans.labels import allowed_for, certain
from paaltoets.cpt.scans.paper import SCALE, Pixels, ink_of
from paaltoets.cpt.scans.parting import may_be_plot
from paaltoets.cpt.scans.reading import read_curve
from paaltoets.model import Box, Gap, InputError, Page, Text, Trace
from paaltoets.pdf import PdfFile
from paaltoets.pdf.geometry import area, grown
from paaltoets.pdf.ocr.libraries import why_no_ocr

_GLANCE = 1.5  # pixels to a point
_A4, _A3 = 595 * 842, 842 * 1191  # square points
_MOST_WORDS = 150  # besides numbers; more is prose
_MOST_NUMBERS = 25  # beside a plot; more than a title block holds is a table
_FORCE = re.compile(r"\b(?:[kKM]N|ton|tf)\b(?! ?/ ?c?m)")
_CAPTION = 45  # points from the picture

_PICTURED = Text(
    "De grafiek is een afbeelding, gelezen met tekstherkenning. Een smalle piek kan onder het raster of een andere "
    "lijn zijn weggevallen.",
    "The plot is a picture, read by text recognition. A narrow peak may be lost under the grid or another curve.",
)

log = logging.getLogger(__name__)


def read_picture(
    file: PdfFile, page: Page, place: Box, earlier: Sequence[Trace], habits: dict[tuple[str, ...], Habits]
) -> Iterator[Trace | Gap | Figure]:
    """Nothing when it is no CPT sheet, or when that cannot be told; it is then read as any other picture."""
    try:
        if page.curves and any(plots_on(page)):  # a vector plot on pictured letter paper
            return
        grey = cv2.cvtColor(_pixels(file, page, place, _GLANCE), cv2.COLOR_RGB2GRAY)
        if not may_be_plot(ink_of(grey), _GLANCE) or why_no_ocr():
            return
        drawing = drawing_of(_pixels(file, page, place, SCALE), page, place)
        plots = list(plots_on(drawing.page))
    except (ArithmeticError, LookupError, ValueError, InputError, cv2.error):
        log.debug("the picture on page %d failed", page.number, exc_info=True)
        return
    words = [word for line in drawing.page.lines for word in line.words]
    forces = [drawing.page.displayed(phrase.box) for phrase in phrases_of(drawing.page) if _FORCE.search(phrase.text)]
    alone = not forces and sum(word.text[:3].isalpha() for word in words) < _MOST_WORDS
    if not plots:
        if alone and any(title.kind == "qc" for title in titles_of(phrases_of(drawing.page))):
            yield not_read(NO_AXES, page.number, place)
            yield Figure(page.number, place, ())
        return
    plots = [(sheet, allowed_for(sheet, plot), block) for sheet, plot, block in plots]
    blocks = blocks_of(certain(phrases_of(drawing.page)), [sheet.on_page(plot.room) for sheet, plot, _ in plots])
    if len(plots) == 1 and blocks[0].name is None:
        blocks = [_captioned(blocks[0], page, place)]
    covered = []
    for (sheet, plot, _), block in zip(plots, blocks, strict=True):
        yield _read(drawing, sheet, plot, inherited(block, earlier), file.source.name, habits)
        scales = [plot.depth.box, *(box for s in (plot.qc, *plot.others) for box in (s.axis.box, s.title.phrase.box))]
        scales += (phrase.box for phrase in sheet.phrases if len(phrase.text) > 3 and phrase.text in plot.depth_title)
        whole, *parts = (
            drawing.page.displayed(sheet.on_page(grown(box, 3))) for box in (plot.room.union(*scales), *scales)
        )
        # Capacities may be written in the frame.
        covered += parts if any(whole.holds(box.x, box.y) for box in forces) else [whole]
    numbers = (drawing.page.displayed(word.box) for word in words if word.text.lstrip("-+")[:1].isdigit())
    alone &= sum(not any(box.holds(at.x, at.y) for box in covered) for at in numbers) < _MOST_NUMBERS * len(plots)
    yield Figure(page.number, place if alone else None, tuple(covered))


def _pixels(file: PdfFile, page: Page, place: Box, scale: float) -> Pixels:
    """A small picture was once a sheet of paper too, and so was a huge one; both are brought to about that size."""
    size = area(place)
    zoom = math.sqrt(min(max(size, min(0.8 * _A4, 3 * size)), _A3) / size)
    return np.array(file.image(page.number, place, 72 * scale * zoom).convert("RGB"))


def _captioned(block: Block, page: Page, place: Box) -> Block:
    near = [phrase for phrase in phrases_of(page) if distance(page.displayed(phrase.box), place) < _CAPTION]
    (caption,) = blocks_of(near, [place])
    return replace(block, name=caption.name, ground=block.ground or caption.ground)


def _read(
    drawing: Drawing, sheet: Sheet, plot: Plot, block: Block, source: str, habits: dict[tuple[str, ...], Habits]
) -> Trace | Gap:
    place, number = drawing.page.displayed(sheet.on_page(plot.room)), drawing.page.number
    form = tuple(scale.title.phrase.text for scale in (plot.qc, *plot.others))
    try:
        trace = digitise(sheet, plot, block, source, habits[form], partial(read_curve, drawing))
    except DoubtError as doubt:
        return not_read(doubt.text, number, place, block.name)
    except (ArithmeticError, LookupError, ValueError, cv2.error):  # one strange sheet must not stop the verification
        log.debug("the plot on page %d failed", number, exc_info=True)
        return not_read(STRANGE, number, place, block.name)
    return replace(trace, remarks=(_PICTURED, *trace.remarks), scanned=True)
