"""Says what was not read."""

import re
from collections.abc import Iterator, Sequence

from paaltoets.extract.tables import ReadTable
from paaltoets.model import QUANTITIES, Document, Gap, Statement, Text

_PAGES = {
    "unread": Text(
        "De bladzijde heeft geen bruikbare tekst en is niet met tekstherkenning gelezen.",
        "The page has no usable text and was not read with text recognition.",
    ),
    "skipped": Text(
        "Overgeslagen: de bladzijde heeft geen bruikbare tekst en bevat geen tabel. Lees haar met --ocr all.",
        "Skipped: the page has no usable text and holds no table. Read it with --ocr all.",
    ),
    "failed": Text(
        "De bladzijde is beschadigd en kon niet worden gelezen.", "The page is damaged and could not be read."
    ),
}
_PICTURE = Text("Een afbeelding op deze bladzijde is niet gelezen.", "A picture on this page was not read.")
_PRINT = Text(
    "Hier staat tekst die niet te lezen was; er kunnen getallen ontbreken.",
    "The print here could not be read; numbers may be missing.",
)
_LOGO = 200 * 80  # square points; anything smaller holds no table
_TABLE = Text("Een tabel met getallen is niet begrepen.", "A table of numbers was not understood.")
_COLUMN = Text(
    "De kolom ‘{header}’ is niet herkend; haar getallen zijn niet getoetst.",
    "The column ‘{header}’ was not recognised; its numbers were not checked.",
)
_BY_IDENTITY = Text(
    "De kop ‘{header}’ is niet herkend. De kolom is als {symbol} gelezen, omdat haar getallen daarmee kloppen.",
    "The header ‘{header}’ was not recognised. The column was read as {symbol}, since its numbers fit that.",
)
_NO_HEADER = Text("Een kolom zonder kop is niet getoetst.", "A column without a header was not checked.")
_SHALLOW = Text(
    "Het rapport adviseert een fundering op staal. Die toetst paaltoets niet.",
    "The report advises a shallow foundation. paaltoets does not check those.",
)
_FORCE = re.compile(r"\b[kM]N\b(?!/|m)|\bMPa\b")


def reader_failed(page: int) -> Gap:
    reason = Text(
        "Het lezen van deze bladzijde is vastgelopen. Dit is een fout van paaltoets, niet van het rapport.",
        "Reading this page broke down. This is a fault of paaltoets, not of the report.",
    )
    return Gap("page", reason, page, blocking=True)


def page_gaps(document: Document) -> Iterator[Gap]:
    for page in document.pages:
        if page.kind in _PAGES:
            yield Gap("page", _PAGES[page.kind], page.number, blocking=page.kind != "skipped")
        elif large := [box for box in page.pictures if (box.x1 - box.x0) * (box.bottom - box.top) > _LOGO]:
            yield Gap("page", _PICTURE, page.number, page.displayed(large[0]))
        if page.unread:
            yield Gap("line", _PRINT, page.number, page.displayed(page.unread[0].union(*page.unread)), blocking=True)


def table_gaps(tables: Sequence[ReadTable]) -> Iterator[Gap]:
    for table in tables:
        page, fields = table.grid.rows[0].span.page.number, table.layout.fields
        unknown = [item for item in fields if item.is_unknown]
        for item in (item for item in fields if item.by_identity and not item.corrected_by):
            reason = _BY_IDENTITY.format(header=item.header, symbol=QUANTITIES[str(item.quantity)].symbol)
            yield Gap("column", reason, page, table.box, item.header)
        if table.is_understood and _has_forces_that_were_not_read(table):
            yield Gap("table", _TABLE, page, table.box, blocking=True)
        if table.is_understood:
            for item in unknown:
                reason = _COLUMN.format(header=item.header) if item.header else _NO_HEADER
                is_force = item.unit in ("kN", "MN") or (
                    item.unit is None
                    and table.kind != "soil_profile"
                    and max(item.numbers) > 50
                    and not any(other.quantity in ("x", "y") for other in fields)
                )
                yield Gap("column", reason, page, table.box, item.header, blocking=is_force)
        elif len(unknown) > 1 and len(table.grid.rows) > 1:
            around = " ".join(
                row.span.text for row in (*table.grid.header, *table.grid.captions[:1], table.grid.rows[0])
            )
            header = " | ".join(item.header for item in unknown if any(map(str.isalpha, item.header))) or None
            is_headless = not table.grid.header and len(unknown) > 3 and len(table.grid.rows) > 2
            yield Gap("table", _TABLE, page, table.box, header, blocking=bool(_FORCE.search(around)) or is_headless)


def _has_forces_that_were_not_read(table: ReadTable) -> bool:
    """Its header names forces, and none of its columns was taken for one."""
    in_header = sum(len(re.findall(r"\b[kM]N\b(?!/|m)", row.span.text)) for row in table.grid.header)
    read = {item.unit for item in table.layout.fields} | {
        QUANTITIES[item.quantity].unit for item in table.layout.fields if item.quantity
    }
    return in_header > 1 and not read & {"kN", "MN", "kN/m"}


def shallow_gaps(statements: Sequence[Statement], has_piles: bool) -> Iterator[Gap]:
    """Pile advice often says why a shallow foundation will not do, so beside piles it takes a heading to count."""
    mentions = [statement for statement in statements if statement.topic == "shallow_foundation"]
    mentions = [statement for statement in mentions if not has_piles or statement.meaning == "heading"]
    if mentions:
        yield Gap("shallow_foundation", _SHALLOW, mentions[0].page, mentions[0].bbox)
