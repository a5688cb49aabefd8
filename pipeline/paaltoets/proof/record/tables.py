"""Each piece of a table as it was read."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from paaltoets.meaning.fields import Entry, Proposal
from paaltoets.model import Cell, Column, Scope, Table, Value
from paaltoets.proof.naming.names import Names
from paaltoets.proof.record.cases import kind_of

_SHARED = ("cpt", "pile", "tip_level", "limit_state", "direction", "edition")


def tables_of(proposal: Proposal, names: Names, values: Mapping[Entry, Value]) -> Iterator[Table]:
    held: defaultdict[str | None, list[Value]] = defaultdict(list)
    for value in values.values():
        held[value.table].append(value)
    for table in proposal.tables:
        columns = [Column(" ".join(header.split())) for header in table.headers]
        for one in (one for one in table.fields if one in names):
            at, name = int(one.column or 0), names[one]
            columns[at] = Column(columns[at].header, name.sure, one.unit, name.sure is None)
        before = None
        for part in (part for part in table.parts if held[part.id]):
            ids: defaultdict[tuple[int | None, int | None], list[str]] = defaultdict(list)
            for value in held[part.id]:
                ids[value.row, value.column].append(value.id)
            rows = tuple(
                tuple(
                    Cell(record.cells[at].text if at in record.cells else "", tuple(ids[record.index, at]))
                    for at in range(len(columns))
                )
                for record in (part.all_records if table.is_folded else part.records)
            )
            scopes = {value.scope for value in held[part.id]}
            parts: dict[str, set[Any]] = {name: {getattr(scope, name) for scope in scopes} for name in _SHARED}
            shared = Scope(**{name: own.pop() for name, own in parts.items() if len(own) == 1})
            page = part.source.page
            caption = " ".join(part.caption.split())
            box = page.displayed(part.source.box)
            yield Table(part.id, page.number, box, kind_of(table, names), tuple(columns), rows, caption, shared, before)
            before = part.id
