"""Values and findings for a spreadsheet: numbers as numbers, and text never as a formula.

`results` is an iterable of (name, Result). It is walked once, so an archive need not fit in memory.
"""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, BinaryIO

from paaltoets.model import Lang, Result, Text
from paaltoets.render import sheets
from paaltoets.render.files import replacing

MOST_ROWS = 1_048_576  # Excel's limits
_MOST_CHARACTERS = 32_767
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SHEETS = (
    (Text("Bevindingen", "Findings"), sheets.FINDINGS, sheets.finding_rows),
    (Text("Getallen", "Values"), sheets.VALUES, sheets.value_rows),
    (Text("Niet getoetst", "Not checked"), sheets.GAPS, sheets.gap_rows),
    (Text("Rapporten", "Reports"), sheets.REPORTS, sheets.report_rows),
)


def xlsx(result: Result, lang: Lang = "nl") -> bytes:
    """The workbook of one result."""
    stream = io.BytesIO()
    _write_book(stream, [(result.source.name, result)], lang)
    return stream.getvalue()


def write_xlsx(path: Path, results: Iterable[tuple[str, Result]], lang: Lang = "nl") -> None:
    """One workbook of many results. A sheet that is full carries on in the next."""
    with replacing(path) as stream:
        _write_book(stream, results, lang)


def write_csv(values: Path, findings: Path, results: Iterable[tuple[str, Result]], lang: Lang = "nl") -> None:
    """Two files as Excel opens them with a double click: a BOM, and in Dutch semicolons and decimal commas."""
    with replacing(values) as value_file, replacing(findings) as finding_file:
        for stream, headings in ((value_file, sheets.VALUES), (finding_file, sheets.FINDINGS)):
            stream.write("\ufeff".encode() + _csv([[heading.title for heading in headings]], lang))
        for name, result in results:
            value_file.write(_csv(sheets.value_rows(name, result), lang))
            finding_file.write(_csv(sheets.finding_rows(name, result), lang))


def _csv(rows: Iterable[Sequence[sheets.Entry]], lang: Lang) -> bytes:
    text = io.StringIO(newline="")
    writer = csv.writer(text, delimiter=";" if lang == "nl" else ",")
    writer.writerows([_csv_field(sheets.plain(entry, lang), lang) for entry in row] for row in rows)
    return text.getvalue().encode()


def _csv_field(entry: str | float | None, lang: Lang) -> str:
    if entry is None:
        return ""
    if isinstance(entry, str):
        text = _NOT_XML.sub("\ufffd", entry)
        return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
    return f"{entry:.10g}".replace(".", "," if lang == "nl" else ".")


def _write_book(stream: BinaryIO, results: Iterable[tuple[str, Result]], lang: Lang) -> None:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    book.properties.creator = "paaltoets"
    targets = [(_Sheet(book, title(lang), headings, lang), rows) for title, headings, rows in _SHEETS]
    try:
        for name, result in results:
            for sheet, rows in targets:
                for row in rows(name, result):
                    sheet.append(row)
    except BaseException:
        for page in book.worksheets:  # each holds a temporary file open
            page.close()
        raise
    book.save(stream)


class _Sheet:
    def __init__(self, book: Any, title: str, headings: Sequence[sheets.Heading], lang: Lang) -> None:
        from openpyxl.cell import WriteOnlyCell

        self._book, self._title, self._headings, self._lang = book, title, headings, lang
        self._new_cell = WriteOnlyCell
        self._parts = 0
        self._start()

    def append(self, row: Sequence[sheets.Entry]) -> None:
        if self._rows == MOST_ROWS:
            self._start()
        self._page.append([self._cell(sheets.plain(entry, self._lang)) for entry in row])
        self._rows += 1

    def _start(self) -> None:
        from openpyxl.styles import Font, PatternFill
        from openpyxl.utils import get_column_letter

        self._parts += 1
        self._page = self._book.create_sheet(self._title if self._parts == 1 else f"{self._title} {self._parts}")
        self._page.freeze_panes = "A2"
        self._page.auto_filter.ref = f"A1:{get_column_letter(len(self._headings))}{MOST_ROWS}"
        cells = []
        for index, heading in enumerate(self._headings, 1):
            self._page.column_dimensions[get_column_letter(index)].width = heading.width + 2
            cell = self._new_cell(self._page, heading.title(self._lang))
            cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="E8ECF0")
            cells.append(cell)
        self._page.append(cells)
        self._rows = 1

    def _cell(self, entry: str | float | None) -> Any:
        if not isinstance(entry, str):
            return entry
        text = _NOT_XML.sub("\ufffd", entry)[:_MOST_CHARACTERS]
        if not text.startswith(("=", "#")):
            return text
        cell = self._new_cell(self._page, text)  # openpyxl takes these for a formula or an error
        cell.data_type, cell.quotePrefix = "s", True
        return cell
