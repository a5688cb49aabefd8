"""Takes each page through the steps of the layout."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

from paaltoets.layout import margins
from paaltoets.layout.blocks import Block, Table
from paaltoets.layout.cells import Row, row_of
from paaltoets.layout.figures import without_figures
from paaltoets.layout.fractions import with_fractions_inline
from paaltoets.layout.headers import heads_of
from paaltoets.layout.paragraphs import text_blocks
from paaltoets.layout.sides import panels, sides
from paaltoets.layout.spans import spans_of
from paaltoets.layout.tables import tables_on
from paaltoets.model import Box, Document, Page, PageGuard

_PAGES_BACK = 6  # tables that a table at the top of a page may continue; other pages may have been bound between


def blocks_of(document: Document, guard: PageGuard) -> list[Block]:
    """In reading order."""
    pages: list[tuple[Page, list[Row], list[Box]]] = []  # the halves of a folded sheet share their number
    for page in document.pages:
        with guard(page.number):
            lines, figures = without_figures(page)
            rows = [row_of(span) for span in spans_of(page, with_fractions_inline(lines, page.rules))]
            pages.append((page, margins.without_sheet_headings(rows), figures))
    running = margins.running([rows for _, rows, _ in pages])
    blocks: list[Block] = []
    last_tables: list[Table] = []
    for page, rows, figures in pages:
        with guard(page.number):
            listed = margins.contents(rows, len(document.pages))
            body = [row for row in rows if row not in running and row not in listed]
            blocks += [Block("margin", page, row.span.box, row.span) for row in rows if row in running]
            blocks += [Block("contents", page, row.span.box) for row in rows if row in listed]
            blocks += [Block("figure", page, box) for box in figures]
            for at, panel in enumerate(panels(body)):
                tables = tables_on(panel, () if at else last_tables[-_PAGES_BACK:])
                last_tables += tables[-1:]
                blocks += _with_captions_first(list(_in_order(panel, tables, body, True)))
    return blocks


def as_text(table: Table) -> list[Block]:
    """Its lines once more, when they only look like a table. Each of two lists side by side may still be one."""
    rows = [*table.header, *table.body]
    return list(_in_order(rows, [], rows, len(sides(rows)) > 1))


def on_its_own(table: Table) -> Table | None:
    """As it would be if it continued no other."""
    return next(iter(tables_on([*table.header, *table.body], ())), None) if table.continues else table


def without_lines(table: Table, lines: Sequence[Row]) -> Table:
    """With these lines taken out of its header."""
    header = tuple(row for row in table.header if row not in lines)
    return replace(table, header=header, heads=heads_of(header, table.lanes))


def with_first_row_as_header(table: Table) -> Table:
    """A header may end in a line of numbers."""
    count = next((at for at, line in enumerate(table.body) if line.y >= table.ys[1] - 1), 1)
    header = (*table.header, *table.body[:count])
    heads = heads_of(header, table.lanes)
    return replace(table, header=header, heads=heads, rows=table.rows[1:], ys=table.ys[1:])


def _in_order(rows: Sequence[Row], tables: Sequence[Table], page: Sequence[Row], may_part: bool) -> Iterator[Block]:
    if not rows:
        return
    size = median(word.size for row in page for word in row.span.words[:6])
    margin = max((row.span.box.x1 for row in page if len(row.cells) == 1), default=0.0)
    margin = max(margin, 0.55 * rows[0].span.page.width)
    in_tables = {row for table in tables for row in (*table.header, *table.body)}
    starts = {table.body[0]: table for table in tables}
    text: list[Row] = []
    for row in (*rows, None):
        if row is not None and row not in in_tables:
            text.append(row)
        elif row is None or row in starts:
            stretches = sides(text) if may_part else [text]
            for stretch in stretches:
                inner = tables_on(stretch, ()) if len(stretches) > 1 else []
                yield from _in_order(stretch, inner, page, False) if inner else text_blocks(stretch, size, margin)
            text = []
            if row is not None:
                yield Block("table", row.span.page, starts[row].box, table=starts[row])


def _with_captions_first(blocks: list[Block]) -> list[Block]:
    """On a page whose first table has its caption under it, all have."""
    tables = [at for at, block in enumerate(blocks) if block.table and block.table.header]
    kinds = [block.kind for block in blocks] + ["paragraph"]
    if tables and "caption" not in kinds[max(tables[0] - 2, 0) : tables[0]]:
        for at in (at for at in range(1, len(blocks)) if kinds[at - 1 : at + 1] == ["table", "caption"]):
            start = max((table for table in tables if table < at), default=None)
            is_over_the_next = kinds[at + 1] == "table" and (
                blocks[at + 1].box.top - blocks[at].box.bottom < blocks[at].box.top - blocks[at - 1].box.bottom - 1
            )
            is_over_the_next &= not all(kinds[table + 1] == "caption" for table in tables)
            if start is None or is_over_the_next or (kinds[at + 1] == "table" and kinds[tables[-1] + 1] != "caption"):
                break
            blocks.insert(start, blocks.pop(at))
    return blocks
