"""Says what was not read."""

import re
from collections.abc import Iterator, Mapping, Sequence

from paaltoets.layout import Block, Cell
from paaltoets.layout.cells import kind_of
from paaltoets.meaning.fields import OURS, Field, Proposal, Role, Table
from paaltoets.meaning.lexicon import has
from paaltoets.model import QUANTITIES, Document, Gap, Statement, Text, Value
from paaltoets.proof.lookup.scopes import RESULTS
from paaltoets.proof.naming.names import Names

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
_LOGO = 200 * 80  # square points; anything smaller holds no table
_TABLE = Text("Een tabel met getallen is niet begrepen.", "A table of numbers was not understood.")
_COLUMN = Text(
    "De kolom ‘{header}’ is niet herkend; haar getallen zijn niet getoetst.",
    "The column ‘{header}’ was not recognised; its numbers were not checked.",
)
_BY_SUMS = Text(
    "De kop ‘{header}’ is niet herkend. De kolom is als {symbol} gelezen, omdat haar getallen daarmee kloppen.",
    "The header ‘{header}’ was not recognised. The column was read as {symbol}, since its numbers fit that.",
)
_CELL = Text("De cel ‘{text}’ is niet als getal gelezen.", "The cell ‘{text}’ was not read as a number.")
_NO_HEADER = Text("Een kolom zonder kop is niet getoetst.", "A column without a header was not checked.")
_SHALLOW = Text(
    "Het rapport adviseert een fundering op staal. Die toetst paaltoets niet.",
    "The report advises a shallow foundation. paaltoets does not check those.",
)
_UNREAD = Text(
    "Hier staat tekst die niet te lezen was; er kunnen getallen ontbreken.",
    "The print here could not be read; numbers may be missing.",
)


def page_gaps(document: Document) -> Iterator[Gap]:
    for page in document.pages:
        if page.kind in _PAGES:
            yield Gap("page", _PAGES[page.kind], page.number, blocking=page.kind != "skipped")
        elif large := [box for box in page.pictures if (box.x1 - box.x0) * (box.bottom - box.top) > _LOGO]:
            yield Gap("page", _PICTURE, page.number, page.displayed(large[0]))


def unread_print(document: Document, roles: Mapping[Block, Role]) -> Iterator[Gap]:
    """It may hide a result, unless the rest of its page is about something else."""
    foreign = {block.page.number for block in roles} - {
        block.page.number for block, role in roles.items() if role in OURS
    }
    for page in (page for page in document.pages if page.unread):
        box = page.displayed(page.unread[0].union(*page.unread))
        yield Gap("line", _UNREAD, page.number, box, blocking=page.number not in foreign)


def table_gaps(tables: Sequence[Table], names: Names) -> Iterator[Gap]:
    """A column of forces that stays guessed may be an advised capacity, so it blocks."""
    for table in (table for table in tables if table.role in OURS):
        source = table.parts[0].source
        page, box = source.page.number, source.page.displayed(source.box)
        fields = [one for one in table.fields if one in names]
        unknown = [one for one in fields if not names[one].sure]
        forces = [one for one in unknown if _may_be_a_result(one, table)]
        if (
            table.transposed
            and has("content.force", " ".join(row.span.text for row in source.header))
            and not any(names[one].sure in RESULTS for one in fields)
        ):
            yield Gap("table", _TABLE, page, box, blocking=True)
            continue
        if table.kind == "text" and not any(names[one].sure in RESULTS for one in fields):
            is_headless = not source.header and len(unknown) > 3 and len(source.rows) > 2
            if is_headless or (forces and len(source.rows) > 1):
                header = " | ".join(one.label for one in unknown if any(map(str.isalpha, one.label))) or None
                yield Gap("table", _TABLE, page, box, header, blocking=True)
            continue
        for one in unknown:
            reason = _COLUMN.format(header=one.label) if one.label else _NO_HEADER
            yield Gap("column", reason, page, box, one.label, blocking=one in forces)
        for cell in (cell for one in fields if names[one].sure in RESULTS for cell in _lost_cells(one, table)):
            yield Gap(
                "line",
                _CELL.format(text=cell.text),
                cell.span.page.number,
                cell.span.page.displayed(cell.box),
                blocking=True,
            )
        for one in (one for one in fields if names[one].sums and not one.best):
            reason = _BY_SUMS.format(header=one.label, symbol=QUANTITIES[str(names[one].sure)].symbol)
            yield Gap("column", reason, page, box, one.label)


def _lost_cells(one: Field, table: Table) -> Iterator[Cell]:
    """Those with a number among other print, in a column of results."""
    if table.kind != "capacity" or table.transposed or one.column is None:
        return
    read = {entry.record for other in table.fields if other.column == one.column for entry in other.entries}
    for record in (record for part in table.parts for record in part.all_records if record.side == one.side):
        cell = None if record in read else record.cells.get(one.column)
        if cell and re.search(r"\d\d", cell.text) and sum(other.numeric for other in record.cells.values()) > 2:
            yield cell


def overflow(document: Document, proposal: Proposal, values: Sequence[Value]) -> Iterator[Gap]:
    """A page with little but the columns that did not fit beside a table: as many lines of numbers as that has rows."""
    rows = {len(part.source.rows) for table in proposal.tables if table.kind == "capacity" for part in table.parts}
    read = {value.page for value in values if value.reading != "guessed"}
    read |= {block.page.number for block, role in proposal.roles.items() if role not in (*OURS, "other")}
    for page in (page for page in document.pages if page.number not in read and not page.curves):
        bare = [line.box for line in page.lines if all(kind_of(word.text) == "number" for word in line.words)]
        if len(bare) >= max(3, len(page.lines) - 6) and not rows.isdisjoint((len(bare), len(bare) - 1)):
            yield Gap("table", _TABLE, page.number, page.displayed(bare[0].union(*bare)), blocking=True)


def _may_be_a_result(one: Field, table: Table) -> bool:
    is_large = one.unit is None and table.kind == "capacity" and max(entry.number.value for entry in one.entries) > 50
    return one.unit in ("kN", "MN") or is_large


def shallow_gaps(statements: Sequence[Statement], has_piles: bool) -> Iterator[Gap]:
    """Pile advice often says why a shallow foundation will not do, so beside piles it takes a heading to count."""
    mentions = [statement for statement in statements if statement.topic == "shallow_foundation"]
    mentions = [statement for statement in mentions if not has_piles or statement.meaning == "heading"]
    if mentions:
        yield Gap("shallow_foundation", _SHALLOW, mentions[0].page, mentions[0].bbox)
