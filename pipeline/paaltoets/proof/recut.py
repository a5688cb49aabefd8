"""A table that does not prove itself is cut again by other table finders, and the cut that proves most wins."""

import logging
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

from paaltoets import layout
from paaltoets.meaning.fields import OURS, Proposal
from paaltoets.model import Document, Reading
from paaltoets.pdf.table_finders import FINDERS, column_rules
from paaltoets.proof.lookup.facts import Facts
from paaltoets.proof.naming.names import Names
from paaltoets.proof.sums.ledger import Ledger

T = TypeVar("T")

_MOST_TABLES = 12  # camelot takes a third of a second for each

log = logging.getLogger(__name__)


def unproven(proposal: Proposal, names: Names) -> Iterator[layout.Table]:
    """The parts of tables with a column of forces that has no sure name, or with two units over one column."""
    for table in (table for table in proposal.tables if table.role in OURS and not table.transposed):
        fields = [one for one in table.fields if one in names]
        has_two_units = any(len(re.findall(r"\[[^\]]+\]", one.label.removeprefix(one.title))) > 1 for one in fields)
        if has_two_units or any(one.unit in ("kN", "MN") and not names[one].sure for one in fields):
            yield from (part.source for part in table.parts)


def best_cut(
    document: Document,
    first: T,
    tables: list[layout.Table],
    read: Callable[[Document], T],
    reading: Callable[[T], Reading],
) -> T:
    """`read` takes a document through the reader. Only a finder that parts some cell is worth that."""
    tables = [table for table in tables if _may_be_parted(table)][:_MOST_TABLES]
    best, most = first, None
    for name, finder in FINDERS.items() if tables else ():
        pages = {id(page): page for page in document.pages}
        for table in tables:
            page = pages[id(table.page)]
            pages[id(table.page)] = replace(page, rules=(*page.rules, *column_rules(finder, page, table.box)))
        cut = read(replace(document, pages=tuple(pages.values())))
        most = _sums_that_hold(reading(first)) if most is None else most
        if (holding := _sums_that_hold(reading(cut))) > most:
            log.debug("%s proves %d more numbers", name, holding - most)
            best, most = cut, holding
    return best


def _may_be_parted(table: layout.Table) -> bool:
    """Some cell holds two numbers with only a space between them."""
    return any(re.search(r"\d -?\d", cell.text) for row in table.rows for cell in row.values())


def _sums_that_hold(reading: Reading) -> int:
    return sum(len(column.checks) - len(column.misses) for column in Ledger(Facts(reading)).columns)
