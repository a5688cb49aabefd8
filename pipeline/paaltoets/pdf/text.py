"""Reading the text layer, page by page."""

import logging
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from statistics import median
from typing import Any

from paaltoets import second_core
from paaltoets.model import Box, Document, Line, Page, Progress, Text, Word, no_progress
from paaltoets.pdf import annotations, second_parser, triage, unread
from paaltoets.pdf.annotations import FREETEXT, Note
from paaltoets.pdf.characters import UNKNOWN, is_number
from paaltoets.pdf.file import PdfFile
from paaltoets.pdf.geometry import Matrix, area, common, grown, reading_frame, rounded
from paaltoets.pdf.glyphs import SMALLEST, Run
from paaltoets.pdf.lines import line_of, lines_of
from paaltoets.pdf.native import Sheet
from paaltoets.pdf.objects import Content, content_of, lightness
from paaltoets.pdf.pictured_grid import pictured_rules
from paaltoets.pdf.ruling import curves_of, is_drawing, joined, merged_cells, rules_of
from paaltoets.pdf.stamps import under_stamps, without_stamps
from paaltoets.pdf.strikes import without_struck
from paaltoets.pdf.visibility import sift

_READING = Text("Pagina's lezen", "Reading pages")
_A4 = (595.28, 841.89)
_ASKEW = 2.0  # degrees by which text may be off level and still be read with the rest
_TURNED_TABLE = 12  # so many numbers across the reading direction are a table that was not read
_PAGES_PER_COPY = 100  # pdfium keeps every font and image that it has met until the document closes
_PAGES_PER_SHARE = 20  # with the second core, which is too late to help with fewer than two of these

log = logging.getLogger(__name__)


def read_text(file: PdfFile, progress: Progress = no_progress) -> Document:
    """Every page from its text layer. A page that needs OCR is `unread`, and a damaged one `failed`."""
    total = file.source.pages
    is_shared = file.can_be_shared and total >= 2 * _PAGES_PER_SHARE
    step = _PAGES_PER_SHARE if is_shared else _PAGES_PER_COPY
    parts = [range(1, total + 1)[start : start + step] for start in range(0, total, step)]
    pages: list[Page] = []
    if is_shared:
        for outcome in second_core.shared([partial(_read_pages, file, part) for part in parts]):
            progress(_READING, len(pages), total)
            pages += outcome()
    else:
        pages += (page for part in parts for page in _read_pages(file, part, progress))
    if blank := [page.number for page in pages if page.kind == "blank"]:
        for number in second_parser.damaged(file.data, file.password, blank):
            pages[number - 1] = replace(pages[number - 1], kind="failed")
    progress(_READING, total, total)
    return Document(file.source, tuple(pages))


def _read_pages(file: PdfFile, numbers: range, progress: Progress = no_progress) -> list[Page]:
    pages = []
    with file.scratch() as copy:
        for number in numbers:
            progress(_READING, number - 1, file.source.pages)
            try:
                pages.append(_read_page(file, copy, number))
            except MemoryError:
                raise
            except Exception:
                log.debug("page %d failed", number, exc_info=True)
                pages.append(Page(number, *_A4, kind="failed"))
    return pages


def _read_page(file: PdfFile, copy: Any, number: int) -> Page:
    with file.sheet(number, copy) as sheet:
        notes = annotations.notes_of(sheet)
        return _page(annotations.flattened(sheet, lambda: copy[number - 1]), number, notes)


def _page(sheet: Sheet, number: int, notes: list[Note]) -> Page:
    content = content_of(sheet, notes)
    seen, covered = _visible(sheet, content, notes)
    angle = _main_angle(seen)
    seen, garbled = triage.split_garbled(seen)
    frame = reading_frame(angle, sheet.width, sheet.height)
    curves = curves_of(content.paths, frame)
    drawing = is_drawing(curves)
    level, turned = _by_direction(sheet, seen + garbled, angle)
    covered = _by_direction(sheet, triage.split_garbled(covered)[0], angle)[0]
    level, strokes, obscured = without_struck(level, content.paths, notes, frame, drawing)
    obscured += under_stamps(sheet, content, frame, level, covered, drawing)
    level, muddled = without_stamps(level, covered, drawing)
    level, obscured = _without_remains(level, obscured + muddled)
    ruling = {run.note for run in level if is_number(run.text)}  # a highlight or the frame of a stamp rules no table
    rules = rules_of([p for p in content.paths if p not in strokes and (not p.note or p.note in ruling)], frame)
    for image in triage.images_of(content):
        numbers = [triage.displayed(sheet, run) for run in seen if is_number(run.text)]
        if borders := pictured_rules(sheet, content, image, numbers):
            rules = joined([*rules, *(rounded(frame.box(*border)) for border in borders)])
    lines = lines_of(level, rules)
    if covered:
        lines = _with_covers(lines, lines_of(covered, rules))
    places = unread.unnamed(lines, [run.box for run in garbled if run.angle == angle])
    places += unread.drawn(sheet, content, frame, lines, drawing)
    listed = [frame.inverse().box(*box) for box in places]
    kind, pictures = triage.judge(sheet, content, seen, garbled, listed, drawing=bool(curves))
    pictures = [rounded(frame.box(*box)) for box in pictures]
    sideways = [word.box for word in turned if is_number(word.text)]
    if len(sideways) >= _TURNED_TABLE and not curves:
        pictures.append(sideways[0].union(*sideways))
    return Page(
        number,
        round(sheet.width, 2),
        round(sheet.height, 2),
        kind,
        tuple(lines if kind == "text" else _legible(lines)),
        tuple(rules),
        tuple(merged_cells(rules)),
        tuple(curves),
        tuple(turned),
        tuple(pictures),
        frame.inverse()[:],
        (*places, *obscured) if kind == "text" else (),
        tuple(obscured) if kind == "text" else (),
    )


def _visible(sheet: Sheet, content: Content, notes: list[Note]) -> tuple[list[Run], list[Run]]:
    """The runs that a person sees, and those that were painted over."""
    sifted = sift(sheet, content)
    seen, covered = sifted["seen"], sifted["covered"]
    drawn = {text.note for text in content.texts.values()} if notes else set()
    seen += (
        run for note in notes if note.kind == FREETEXT and note.bare and note not in drawn for run in _typeset(note)
    )
    if sheet.redactions:
        seen, covered = (list(_unredacted(sheet, runs)) for runs in (seen, covered))
    return _without_watermarks(seen), covered


def _without_remains(runs: list[Run], obscured: list[Box]) -> tuple[list[Run], list[Box]]:
    """The digits that stick out from under a stamp are no number."""
    for index, box in enumerate(obscured):
        beside = grown(box, 0.3)
        ends = [r for r in runs if abs(r.box.y - box.y) < 1 and is_number(r.text) and area(common(r.box, beside))]
        obscured[index] = rounded(box.union(*(run.box for run in ends)))
        runs = [run for run in runs if run not in ends]
    return runs, obscured


def _legible(lines: list[Line]) -> Iterator[Line]:
    for line in lines:
        if words := [word for word in line.words if UNKNOWN not in word.text]:
            yield line_of(words)


def _typeset(note: Note) -> Iterator[Run]:
    box, rows = note.box, note.text.splitlines() or [""]
    size = min(10.0, (box.bottom - box.top) / len(rows), 2 * (box.x1 - box.x0) / max(1, *map(len, rows)))
    for row, line in enumerate(rows if size >= SMALLEST else []):
        edges = [box.x0 + size / 2 * column for column in range(len(line))]
        whole = Run(line, edges, box.x0 + size / 2 * len(line), box.top + size * (row + 0.9), size)
        yield from (part for space, part in whole.split(map(str.isspace, line)) if not space)


def _unredacted(sheet: Sheet, runs: list[Run]) -> Iterator[Run]:
    for run in runs:
        frame = reading_frame(run.angle, sheet.width, sheet.height)
        boxes = [frame.box(*box) for box in sheet.redactions]
        middles = [(a + b) / 2 for a, b in zip(run.edges, [*run.edges[1:], run.x1], strict=True)]
        gone = (any(box.holds(x, run.box.y) for box in boxes) for x in middles)
        yield from (part for redacted, part in run.split(gone) if not redacted)


def _without_watermarks(runs: list[Run]) -> list[Run]:
    """A watermark is much larger than the text, and pale or slanted."""
    if not runs:
        return runs
    large = max(20.0, min(2.2 * median(run.size for run in runs), 40.0))

    def is_watermark(run: Run) -> bool:
        pale = run.source is not None and 0.55 < lightness(run.source.colour) < 0.99
        slanted = 10 < run.angle % 90 < 80
        return (run.size >= large and (pale or slanted)) or (pale and slanted)

    return [run for run in runs if (run.size < large and not run.angle) or not is_watermark(run)]


def _main_angle(runs: list[Run]) -> float:
    """The direction of most text. Numbers weigh more: a table that lies on its side outvotes its caption."""
    weight: Counter[float] = Counter()
    for run in runs:
        if not 10 < run.angle % 90 < 80:
            weight[run.angle] += len(run.text) * (4 if run.text[-1].isdigit() else 1)
    return max(weight, key=lambda angle: (weight[angle], -angle), default=0.0)


def _by_direction(sheet: Sheet, runs: list[Run], angle: float) -> tuple[list[Run], list[Word]]:
    """The runs that are level in the reading frame, and the words that stand in other directions."""
    frame = reading_frame(angle, sheet.width, sheet.height)
    by_angle: dict[float, list[Run]] = defaultdict(list)
    for run in runs:
        by_angle[run.angle].append(run)
    level = by_angle.pop(angle, [])
    turned: list[Word] = []
    for other, group in sorted(by_angle.items()):
        to_frame = reading_frame(other, sheet.width, sheet.height).inverse().then(frame)
        if abs((other - angle + 180) % 360 - 180) <= _ASKEW:
            level += (_moved(run, to_frame) for run in group)
        else:
            words = (word for line in lines_of(group) for word in line.words)
            turned += (replace(word, box=rounded(to_frame.box(*word.box)), edges=()) for word in words)
    return level, turned


def _moved(run: Run, matrix: Matrix) -> Run:
    x, y = matrix.point(run.edges[0], run.y)
    shift = x - run.edges[0]
    return replace(run, edges=[edge + shift for edge in run.edges], x1=run.x1 + shift, y=y)


def _with_covers(lines: list[Line], hidden: list[Line]) -> list[Line]:
    def told(word: Word, near: list[Word]) -> Word:
        under = [
            old.text for old in near if area(common(old.box, word.box)) > 0.25 * min(area(old.box), area(word.box))
        ]
        return replace(word, covers=" ".join(under)) if under and word.text not in under else word

    marked = []
    for line in lines:
        near = [word for old in hidden if area(common(old.box, line.box)) for word in old.words]
        marked.append(replace(line, words=tuple(told(word, near) for word in line.words)) if near else line)
    return marked
