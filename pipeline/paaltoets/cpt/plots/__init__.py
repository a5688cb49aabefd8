"""CPTs that a report shows only as a plot.

sheet → axes → titles → layout find the frames; strokes → choice → limits follow the curve; block and datum name it
and tie it to NAP; digitise and assembly make the trace. Any doubt on the way ends in a gap instead of a trace.
"""

import logging
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from paaltoets.cpt.plots.assembly import assemble
from paaltoets.cpt.plots.block import Block, Ground, blocks_of, mentions_name
from paaltoets.cpt.plots.digitise import NAMELESS, digitise, from_paths
from paaltoets.cpt.plots.evidence import Habits
from paaltoets.cpt.plots.layout import Plot, plots_of
from paaltoets.cpt.plots.sheet import DoubtError, Sheet, is_ruling, phrases_of
from paaltoets.cpt.plots.titles import plain, titles_of
from paaltoets.model import Box, Gap, Page, Text, Trace, cpt_key

_NOT_READ = Text("De sondeergrafiek{name} is niet gelezen: {why}.", "The CPT plot{name} was not read: {why}.")
_OF = Text(" van {name}", " of {name}")
_IMAGE = Text(
    "De pagina lijkt een sondeergrafiek als afbeelding te bevatten; die is niet gelezen. Vraag het GEF-bestand op.",
    "The page seems to hold a CPT plot as an image, which was not read. Ask for the GEF file.",
)
NO_AXES = Text("de assen zijn niet herkend", "its axes were not recognised")
STRANGE = Text("de tekening is niet te ontleden", "the drawing could not be taken apart")
_FEW_WORDS = 250  # more is a page of prose or tables
_NO_PLOT = re.compile(r"situatie|locaties|overzicht|plattegrond|foto|site plan|photo")

log = logging.getLogger(__name__)


def read_plots(pages: Sequence[Page], source: str) -> tuple[list[Trace], list[Gap]]:
    parts: list[Trace] = []
    gaps: list[Gap] = []
    habits: dict[tuple[str, ...], Habits] = defaultdict(dict)
    for page in pages:
        try:
            for found in _read_page(page, source, parts, habits):
                if isinstance(found, Trace):
                    parts.append(found)
                else:
                    gaps.append(found)
        except (ArithmeticError, LookupError, ValueError):  # one strange drawing must not stop the verification
            log.debug("the drawing on page %d failed", page.number, exc_info=True)
            gaps.append(not_read(STRANGE, page.number))
    traces, conflicts = assemble(parts)
    return traces, [*gaps, *conflicts]


def _read_page(
    page: Page, source: str, earlier: Sequence[Trace], habits: dict[tuple[str, ...], Habits]
) -> Iterator[Trace | Gap]:
    found = list(plots_on(page))
    if not found:
        yield from _unread(page)
    for sheet, plot, block in found:
        place = page.displayed(sheet.on_page(plot.room))
        if page.kind == "ocr" or not page.curves:
            yield Gap("plot", _IMAGE, page.number, place)
            continue
        form = tuple(scale.title.phrase.text for scale in (plot.qc, *plot.others))
        try:
            yield digitise(sheet, plot, inherited(block, earlier), source, habits[form], from_paths)
        except DoubtError as doubt:
            yield not_read(doubt.text, page.number, place, block.name)


def not_read(why: Text, page: int, place: Box | None = None, name: str | None = None) -> Gap:
    return Gap("plot", _NOT_READ.format(name=_OF.format(name=name) if name else "", why=why), page, place)


def plots_on(page: Page) -> Iterator[tuple[Sheet, Plot, Block]]:
    for turn in (0, 1, -1):
        sheet = Sheet(page, turn)
        if plots := plots_of(sheet):
            blocks = blocks_of(phrases_of(page), [sheet.on_page(plot.room) for plot in plots])
            yield from ((sheet, plot, block) for plot, block in zip(plots, blocks, strict=True))
            return


def inherited(block: Block, earlier: Sequence[Trace]) -> Block:
    """A second sheet need not repeat the ground level."""
    if block.ground is None and block.name:
        for trace in earlier:
            if trace.name != NAMELESS and cpt_key(trace.name) == cpt_key(block.name) and trace.ground_level is not None:
                return replace(block, ground=Ground(trace.ground_level, in_nap=True))
    return block


def _unread(page: Page) -> Iterator[Gap]:
    """A page on which no frame was found may still show a CPT."""
    phrases = phrases_of(page)
    text = plain(" ".join(phrase.text for phrase in phrases))
    titled = any(title.kind == "qc" and title.unit for title in titles_of(phrases))
    captioned = (mentions_name(phrases) or "sondeergrafiek" in text) and not _NO_PLOT.search(text)
    large = [
        box for box in page.pictures if (box.x1 - box.x0) * (box.bottom - box.top) > 0.12 * page.width * page.height
    ]
    sparse = sum(len(phrase.words) for phrase in phrases) < _FEW_WORDS
    if page.kind == "ocr":
        if titled and sparse and re.search(r"diepte|depth|\bnap\b", text) and not re.search(r"\bkn\b", text):
            yield Gap("plot", _IMAGE, page.number)
    elif large and sparse and (titled or captioned):
        yield Gap("plot", _IMAGE, page.number, page.displayed(large[0]))
    elif (titled or captioned) and _has_jagged_line(page):
        yield not_read(NO_AXES, page.number)


def _has_jagged_line(page: Page) -> bool:
    """Whether something on it goes to and fro as often as a measurement does; a capacity curve does not."""
    points = np.array([point for curve in page.curves if not is_ruling(curve) for point in curve.points[1:]]).reshape(
        -1, 2
    )
    steps = np.diff(points, axis=0)
    onward = steps[:-1] * steps[1:]
    return bool(max(((onward[:, at] < 0) & (onward[:, 1 - at] > 0)).sum() for at in (0, 1)) > 60)
