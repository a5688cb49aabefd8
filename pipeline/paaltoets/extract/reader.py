"""Walks through a report in reading order, handing each line to the reader of tables or of sentences."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from paaltoets.extract import assemble, gaps
from paaltoets.extract.captions import with_captions_first
from paaltoets.extract.cases import SIZE_FIELDS
from paaltoets.extract.cells import Row, row_of
from paaltoets.extract.corrections import corrected_row, marked, supplied
from paaltoets.extract.grids import Grid, find_grids
from paaltoets.extract.numbering import without_axis_labels, without_column_numbers, without_sheet_headings
from paaltoets.extract.numbers import Number, decimal_mark
from paaltoets.extract.paragraphs import continues
from paaltoets.extract.ruled_cells import with_ruled_cells_whole
from paaltoets.extract.sentences import read_paragraph
from paaltoets.extract.sheets import Sheets
from paaltoets.extract.sides import one_after_the_other
from paaltoets.extract.spans import Span, joined, spans_of
from paaltoets.extract.statements import about, statements_in, topic_in
from paaltoets.extract.tables import ReadTable, read_table
from paaltoets.extract.vocabulary import Vocabulary
from paaltoets.extract.wrapping import with_cells_joined, with_wrapped_labels
from paaltoets.model import CAPACITIES, Correction, Document, Gap, Reading, Statement

_AROUND_OPERATORS = re.compile(r"\t(?=[×·+=])|(?<=[×·+=])\t")
_MARGIN = 0.075  # of the page's height
_ABOUT_PILES = re.compile(r"paal|palen\b|\bpiles?\b|sonder(?:ing|en)|\bCPT|9997|6743|R[bcs][;,_](?:cal|d)", re.I)
_OF_RESULTS = re.compile(r"draag(?:kracht|vermogen)|weerstand|capacit|resistance|R[ct][;,_]", re.I)
_OVERVIEW = re.compile(
    r"overzicht|samenvatting|summary|overview|conclusi|\badvies\b|advice|recommend|^bijlage|^appendix|^annex|"
    r"statisti|groep|group|toetsing per|alle sond|all cpts",
    re.I,
)


def has_calculation(reading: Reading) -> bool:
    return any(value.quantity in CAPACITIES for value in reading.values)


def extract(document: Document, vocabulary: Vocabulary, corrections: Sequence[Correction] = ()) -> Reading:
    pages = [spans_of(page) for page in document.pages]
    texts = [span.text for spans in pages for span in spans]
    reader = _Reader(vocabulary, corrections, decimal_mark(texts))
    # The words of the field mean other things in other documents.
    is_about_piles = any(_ABOUT_PILES.search(text) for text in texts)
    broken: list[Gap] = []
    for spans in pages:
        if is_about_piles:
            try:
                reader.read_page(spans)
            except Exception:  # one page that defeats the reader must not cost the user the others
                if os.environ.get("PAALTOETS_DEBUG"):
                    raise
                broken.append(gaps.reader_failed(spans[0].page.number))
        else:
            reader.statements += [item for span in spans for item in statements_in(span, 0)]
    reader.sheets.adopt_the_only_cpt()
    identity = about(reader.statements, ())
    understood = [table for table in reader.tables if table.is_understood]
    drafted = assemble.values_of(reader.sheets.all, understood, identity.edition)
    values = [marked(value, reader.numbers) for value in drafted.values()]
    types = dict.fromkeys(
        value.scope.pile.type for value in values if value.scope.pile and value.quantity in CAPACITIES
    )
    unread = [
        *gaps.page_gaps(document),
        *broken,
        *gaps.table_gaps(reader.tables),
        *gaps.shallow_gaps(
            reader.statements, any(value.quantity in ("Rb_cal", "Rc_net_d", "Rt_d") for value in values)
        ),
    ]
    return Reading(
        document.source,
        replace(identity, pile_types=tuple(name for name in types if name)),
        (*values, *supplied(corrections)),
        tuple(assemble.tables_of(understood, drafted)),
        tuple(reader.statements),
        tuple(unread),
        tuple(assemble.filled_in(drafted)),
    )


def after_scans(reading: Reading, before: Document, scanned: Document, vocabulary: Vocabulary) -> Reading:
    """The reading of `scanned`. Where pages were only skipped, the words are those that were read already."""
    if any(new != replace(old, kind=new.kind) for old, new in zip(before.pages, scanned.pages, strict=True)):
        return extract(scanned, vocabulary)
    outdated = set(gaps.page_gaps(before))
    return replace(reading, gaps=(*gaps.page_gaps(scanned), *(gap for gap in reading.gaps if gap not in outdated)))


def _is_in_margin(span: Span) -> bool:
    return not _MARGIN < span.box.y / span.page.height < 1 - _MARGIN


def _is_axis(grid: Grid) -> bool:
    """Labels at equal steps."""
    steps = {round(b.value - a.value, 6) for a, b in pairwise(grid.rows[0].numbers[:4])}
    return not grid.header or (len(grid.rows) == 1 and len(grid.rows[0].numbers) > 3 and len(steps) == 1)


class _Reader:
    def __init__(self, vocabulary: Vocabulary, corrections: Sequence[Correction], mark: str | None) -> None:
        self.vocabulary, self.mark = vocabulary, mark
        self.numbers = {str(item.target): item for item in corrections if item.kind == "number"}
        self.columns = {str(item.target): item for item in corrections if item.kind == "column"}
        self.sheets = Sheets()
        self.tables: list[ReadTable] = []
        self.statements: list[Statement] = []
        self._last_grid: Grid | None = None
        self._above = ""
        self._unfinished = ""  # the last words of this page, where they break off
        self._lead = ""  # those of the page before
        self._titles: list[str] = []
        self._body_size = 10.0
        self._in_margin: dict[str, int] = {}

    def read_page(self, spans: Sequence[Span]) -> None:
        if not spans:
            self._last_grid = None
            return
        mark = decimal_mark(span.text for span in spans) or self.mark

        def as_row(span: Span) -> Row:
            return corrected_row(row_of(span, mark), self.numbers) if self.numbers else row_of(span, mark)

        rows = without_sheet_headings([as_row(span) for span in spans], as_row)
        is_drawing = sum(len(curve.points) for curve in spans[0].page.curves) > 150
        rows = with_ruled_cells_whole(without_axis_labels(rows, as_row) if is_drawing else rows, as_row)
        rows = one_after_the_other(rows, as_row, self.vocabulary)
        rows = with_wrapped_labels(without_column_numbers(rows), self.vocabulary)
        # The labels along a drawing's axes line up like a table.
        grids = [
            grid for grid in find_grids(rows, self._last_grid, self.vocabulary) if not (is_drawing and _is_axis(grid))
        ]
        self._last_grid = grids[-1] if grids else None
        rows = with_captions_first(rows, grids)
        in_grid = {row: grid for grid in grids for row in (*grid.header, *grid.rows, *grid.floating)}
        rows = with_cells_joined(rows, in_grid, as_row)
        self._lead, self._unfinished = self._unfinished, ""
        self._body_size = median(span.size for span in spans)
        margin = max(span.box.x1 for span in spans)
        self.sheets.turn_page()
        self.sheets.columns = []
        paragraph: list[Row] = []
        for row in rows:
            if paragraph and (row in in_grid or not continues(paragraph, row, margin)):
                self._read_paragraph(paragraph)
                paragraph = []
            if row in in_grid:
                self._read_row(row, in_grid[row])
            elif any(character.isalpha() for character in row.span.text) or row.span.text[0] in "=(" or paragraph:
                paragraph.append(row)
        if paragraph:
            self._read_paragraph(paragraph)

    def _read_row(self, row: Row, grid: Grid) -> None:
        if not self.tables or self.tables[-1].grid is not grid:
            before = self.tables[-1] if self.tables else None
            self.tables.append(
                read_table(grid, before, self._titles[::-1], self.sheets.current.topic, self.columns, self.vocabulary)
            )
            for item in self.tables[-1].layout.asides if self.tables[-1].is_understood else ():
                self.sheets.add(item)
        table = self.tables[-1]
        if row in grid.header:
            self._note_statements(row.span, False)
        self._unfinished = self._lead = ""
        if not table.is_understood:
            return
        for item in table.drafts.get(row, ()):
            self.sheets.add(item)
        if row is grid.rows[-1]:
            self._leave(table)

    def _leave(self, table: ReadTable) -> None:
        """After a table of several CPTs or levels, no one of them is the running one."""
        cases = table.layout.records if table.grid.transposed else table.layout.fields
        self.sheets.columns = list(dict.fromkeys(item.case.cpt for item in cases if item.case.cpt))
        piles = {replace(record.case, cpt=None, tip=None) for record in table.layout.records}
        if table.kind == "parameters" and len(piles) == 1 and table.varies("shaft"):
            self.sheets.state(piles.pop())
        varying = [part for part in ("cpt", "tip") if table.varies(part)]
        if table.kind == "capacity" and any(getattr(self.sheets.current.case, part) is not None for part in varying):
            self.sheets.begin(*varying)

    def _read_paragraph(self, rows: Sequence[Row]) -> None:
        lines = [span for row in rows for span in (row.span, *(cell.span for cell in row.wrapped))]
        span = joined(sorted(lines, key=lambda line: line.box.y) if len(lines) > len(rows) else lines)
        numbers = (
            rows[0].numbers
            if len(lines) == 1
            else corrected_row(row_of(span, decimal_mark([span.text]) or self.mark), self.numbers).numbers
        )
        if len(re.findall(r"\t[×·+]|[×·+]\t", span.text)) > 1 or re.search(r"\d\t[×·+][ \t]\d", span.text):
            span = replace(span, text=_AROUND_OPERATORS.sub(" ", span.text))  # a formula that is set wide
        text = span.text
        is_heading = len(span.words) <= 14 and (
            span.bold
            or span.size > 1.12 * self._body_size
            or text.isupper()
            or bool(re.match(r"(?:\d+(?:\.\d+)*\.?|(?:Tabel|Table|Bijlage|Appendix) \w+\W?)[ \t]+[A-Z]", text))
        )
        if is_heading and not any(number.unit == "kN" for number in numbers) and not self._is_running_head(span):
            self._read_heading(text)
        self._note_title(text, is_heading)
        self._note_statements(span, is_heading)
        read_paragraph(span, numbers, self._above, self._lead_in(span, numbers), self.sheets, self.vocabulary)
        self._above = text
        self.sheets.note_introduction(text, bool(numbers))
        if len(numbers) < 2:
            self.sheets.columns = []

    def _lead_in(self, span: Span, numbers: Sequence[Number]) -> str:
        """Carries a sentence over a page break, past the running foot and head."""
        if _is_in_margin(span) or "\t" in span.text:
            return ""
        lead, self._lead = self._lead if re.match(r"[a-z\d+-]|N\.?A\.?P", span.text) else "", ""
        if len(span.words) > 5:
            tail = re.split(r"[.:;] ", span.text[numbers[-1].stop if numbers else 0 :])[-1]
            self._unfinished = "" if re.search(r"[a-z\d)][.:;!?]$|^\W*$", tail) else f"{tail} "
        return lead

    def _is_running_head(self, span: Span) -> bool:
        """A line in the margin that an earlier page had too. A firm's name may read like a chapter's."""
        if not _is_in_margin(span):
            return False
        return self._in_margin.setdefault(re.sub(r"\d", "", span.text), span.page.number) != span.page.number

    def _note_title(self, text: str, is_heading: bool) -> None:
        """Keeps the last text that says what the tables under it hold, until a heading about something else."""
        sentences = [part for part in re.split(r"(?<=[a-z]{3})\. ", text) if _OF_RESULTS.search(part)]
        if sentences and (is_heading or re.search(r"tabel|table|hieronder|onderstaand|below|in kN", text, re.I)):
            self._titles = [*self._titles[-1:], sentences[0]] if not is_heading else [text]
        elif is_heading and re.match(r"\d{1,2}\.?[ \t]|Bijlage|Appendix", text):
            self._titles = []

    def _read_heading(self, text: str) -> None:
        in_margin = "\t" in text[6:]
        if (
            _OVERVIEW.search(text)
            and not in_margin
            and (self.sheets.current.has_results or not self.sheets.current.stated)
        ):
            sized = {sheet.case.shaft for sheet in self.sheets.all} - {None}
            over_cpts = re.search("statisti|groep|group", text, re.I)  # of the pile and level at hand
            self.sheets.begin(
                "cpt", "limit_state", *(() if over_cpts else ("tip", *SIZE_FIELDS) if len(sized) > 1 else ("tip",))
            )
        if topic := topic_in(text):
            self.sheets.set_topic(topic)
        elif not in_margin and (_OVERVIEW.search(text) or re.match(r"\d{1,2}\.?[ \t]", text)):
            self.sheets.set_topic(None)

    def _note_statements(self, span: Span, is_heading: bool) -> None:
        found = list(statements_in(span, self.sheets.current.index))
        editions = {item.meaning for item in found if item.topic == "edition"}
        for edition in ("1991", "2006", "2012", "2017", "2025"):
            if editions == {edition}:
                self.sheets.cite(edition)
        for item in found:
            meaning = "heading" if item.topic == "shallow_foundation" and is_heading else item.meaning
            self.statements.append(replace(item, meaning=meaning, sheet=self.sheets.current.index))
