"""Reads a table: which way it runs, what its columns may be, and the case of each row."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from paaltoets import layout
from paaltoets.layout import Cell, Head, Span, joined
from paaltoets.layout.lanes import Lane, placed
from paaltoets.meaning import columns, keys
from paaltoets.meaning.candidates import SYMBOL, Candidate
from paaltoets.meaning.cases import Case, size_scale, sizes_in, statistic_in, topic_in
from paaltoets.meaning.columns import Setting, text_of
from paaltoets.meaning.fields import Entry, Field, Part, Record, Table
from paaltoets.meaning.lexicon import has
from paaltoets.meaning.stubs import (
    Row,
    holds_two_lists,
    is_unit,
    label_of,
    names_cases,
    names_in,
    quantity_in,
    row_label,
    stub_of,
    with_signs_joined,
    with_titles_shared,
)
from paaltoets.meaning.units import split_unit


class TableReader:
    """One table with all its parts."""

    def __init__(self, table: Table, heads: Sequence[Head], in_heads: list[Field]) -> None:
        self.table, self.in_heads = table, in_heads
        self._heads = heads
        self._keys = keys.Keys(table)
        self._places: list[Lane] = []  # of the records, if it is transposed
        self.captions: list[str] = []
        self.strays: list[tuple[Span, Case]] = []  # labelled lines that were taken for rows

    @staticmethod
    def of(
        source: layout.Table, setting: Setting, before: "TableReader | None", opens_page: bool
    ) -> "TableReader | None":
        """None for a list of labels and values. `before` is the last table that was read."""
        rows, heads = with_signs_joined(source.rows), list(source.heads)
        numeric = [at for at, lane in enumerate(source.lanes) if lane.numeric]
        has_two_lists = sum(holds_two_lists(row.cells) for row in source.body) > len(source.body) / 6
        labels = [row_label(row, setting) for row in rows]
        named = [label for label in labels if label]
        by_columns = {best for at in numeric if (best := quantity_in(text_of(heads[at].own), setting))}
        is_labelled = len(set(named)) >= 0.5 * len(rows) or (len(named) >= 0.5 * len(rows) and len(set(named)) > 3)
        if is_labelled and len(set(named)) >= max(len(by_columns), 1) and len(by_columns) < 2 + (len(set(named)) > 3):
            if (
                2 * sum(1 + (row.series > 2) for row in source.body if row.series > 1) >= len(source.rows)
                and not has_two_lists
                and (source.header or not label_of(rows[0]).endswith(":"))
            ):
                return TableReader._transposed(source, rows, setting, before)
            return None
        is_a_list = max(row.series for row in source.body) < 2 and not (by_columns and source.header)
        if len(rows) == 1 and all(cell.text[0].isalpha() for cell in rows[0].values()):
            return None
        if (is_a_list and (not source.header or len(rows) < 3)) or (has_two_lists and not source.header):
            return None
        while len(rows) > 1 and names_cases(rows[0], rows[1:], setting):
            source = layout.with_first_row_as_header(source)
            rows, heads = rows[1:], list(source.heads)
        reader = TableReader(Table("text", [text_of((*head.titles, *head.own)) for head in heads]), heads, [])
        reader._read_columns(rows, setting)
        reader._add(source, rows, setting, before if opens_page else None)
        return reader

    @staticmethod
    def _transposed(
        source: layout.Table, rows: list[Row], setting: Setting, before: "TableReader | None"
    ) -> "TableReader":
        lifted = list(
            takewhile(lambda row: row.numeric and quantity_in(row.cells[0].text, setting), reversed(source.header[1:]))
        )
        rows = [*(dict(placed(row, source.lanes)) for row in reversed(lifted)), *rows]
        titles = layout.without_lines(source, lifted).heads if lifted else source.heads
        counts = Counter(at for row in rows for at, cell in row.items() if cell.numeric and at > min(row))
        lanes = sorted(at for at, count in counts.items() if 2 * count > max(counts.values()))
        first = lanes[0]
        strays = [row for row in rows if len(lanes) > 2 and sum(at in row for at in lanes) < 2]
        rows = [row for row in rows if row not in strays]
        heads = [
            Head(tuple(c.span for at, c in row.items() if at not in lanes and (at < first or is_unit(c))))
            for row in rows
        ]
        turned = [{n: row[at] for n, row in enumerate(rows) if at in row} for at in lanes]
        headers = ["\t".join(span.text for span in head.own) for head in heads]
        reader = TableReader(Table("text", headers, transposed=True), heads, [])
        stub = text_of([span for head in titles[:first] for span in head.own])
        cases = []
        for at, head in zip(lanes, with_titles_shared([titles[at] for at in lanes]), strict=True):
            case, fields = columns.case_in((*head.titles, *head.own), stub, setting)
            if head.near and not (case.cpt and case.shaft):
                case = columns.case_in(head.near, stub, setting)[0] | case
            reader.in_heads += fields
            cases.append(
                replace(
                    case,
                    statistic=None if case.cpt else statistic_in(text_of(head.own)),
                    variant=text_of(head.own) or str(at),
                )
            )
        places = [source.lanes[at] for at in lanes]
        if (
            before
            and not source.header
            and len(before._places) == len(places)
            and all(map(Lane.touches, places, before._places))
        ):
            own = any(len(label) > 3 and setting.vocabulary.name(label) for label in headers[:1])
            cases = cases if own else [record.case for record in before.table.parts[-1].records]  # it goes on
        reader._places = places
        reader._read_columns(turned, setting, any(case.cpt or case.shaft or case.tip for case in cases))
        reader._add(source, turned, setting, None, cases)
        reader.strays = [(_as_line(row), Case()) for row in strays]
        return reader

    def _read_columns(self, rows: Sequence[Row], setting: Setting, is_of_cases: bool = False) -> None:
        table, heads = self.table, self._heads
        for at, head in enumerate(heads):
            cells = [row[at] for row in rows if at in row and row[at].kind != "blank"]
            if name := names_in(head, cells, setting):
                table.names[at] = name
            entries = [entry for cell in cells if cell.numeric or name == "pile" for entry in _entries(cell, setting)]
            if not entries or name in ("cpt", "soil", "index"):
                continue
            behind = [row[at + 1] for row in rows if at in row and at + 1 in row and not table.transposed]
            head = Head((joined(head.own, "\t" * (len(head.own) - 1)),)) if table.transposed and head.own else head
            one = columns.column(head, at, entries, columns.common_unit(behind, entries), setting)
            if (
                name == "pile"
                and all(size_scale(e.number.value, None) and e.number.value not in (1, 2) for e in entries)
            ) or sum(bool(sizes_in(c.text, setting.numbers(c.span))) for c in cells[:6]) > len(cells[:6]) / 2:
                is_foot = one.best == "base_size" and len(entries) == len(cells)
                one.candidates = [
                    Candidate(
                        "base_size" if is_foot else "shaft_size",
                        SYMBOL,
                        True,
                        scale=size_scale(entries[0].number.value, one.unit if one.unit in ("mm", "cm", "m") else None)
                        or 1e-3,
                    )
                ]
            table.fields += columns.in_series(one, len(cells), setting)
        stub = text_of([span for at, head in enumerate(heads[:3]) if at < 1 or at in table.names for span in head.own])
        for one in table.fields if table.transposed else ():  # a row may be of one CPT or size
            named = columns.case_in(heads[int(one.column or 0)].own, "", setting)[0]
            one.case = replace(named, tip=None) if (one.best or " ")[0] in "RF" else one.case
        for one in table.fields if not table.transposed else ():
            head = heads[int(one.column or 0)]
            one.case, fields = columns.case_in((*head.titles, *head.own), stub_of(head, heads), setting)
            if one.best in ("s_1", "s_2") and split_unit(text_of(head.own))[0] == one.case.cpt:
                one.case = replace(one.case, cpt=None)  # S1 is also a settlement
            if head.near and (one.best or "R")[0] in "RFqsk" and one.best != "shaft_size":
                near, whole = (columns.case_in((*head.near, *more), "", setting)[0] for more in ((), head.titles))
                one.case = replace(near, type=whole.type or near.type) | one.case
            self.in_heads += [
                new for new in fields if all(new.entries[0].id != old.entries[0].id for old in self.in_heads)
            ]
        for one in (one for one in table.fields if has("use.old", one.label)):
            one.use = "old"
        keys.part_sides(table)
        titles = " ".join(dict.fromkeys(text_of((*head.titles, *head.near)) for head in heads))
        columns.name_from_captions(table.fields, f"{titles}. {stub}", setting)
        columns.name_statistics(table.fields)
        table.kind = columns.kind_of(table.fields, table.names)
        table.kind = "capacity" if is_of_cases and table.kind == "layers" else table.kind
        columns.settle(table.fields, table.kind)
        for one in table.fields:
            one.entries = []

    def may_go_on(self, source: layout.Table, setting: Setting) -> bool:
        """Not with rows that each have a label of their own, nor under cases of its own."""
        if not source.header and len(source.rows) > 1 and names_cases(source.rows[0], source.rows[1:], setting):
            return False
        return not self.table.transposed and 2 * sum(bool(row_label(row, setting)) for row in source.rows) <= len(
            source.rows
        )

    def go_on(self, source: layout.Table, setting: Setting) -> None:
        rows = with_signs_joined(source.rows)
        if source.header and len(rows) > 1 and names_cases(rows[0], rows[1:], setting):
            rows = rows[1:]
        self.in_heads = []
        self._add(source, rows, setting, None)

    def _add(
        self,
        source: layout.Table,
        rows: Sequence[Row],
        setting: Setting,
        before: "TableReader | None",
        cases: Sequence[Case] = (),
    ) -> None:
        table = self.table
        part = Part(source, table, setting.captions[0][:140] if setting.captions else "")
        strays = []
        for row in rows:
            if (
                not table.transposed
                and (table.kind != "text" or len(table.fields) > 3)
                and self._is_stray(row, setting)
            ):
                strays.append((row, part.records[-1:]))
                continue
            last = row[max(row)] if row else None
            remarked = last is not None and last.kind == "text" and max(row) not in table.names and len(last.text) > 8
            part.records.append(
                Record(
                    part,
                    len(part.records),
                    row,
                    remarked=remarked and not table.transposed,
                    topic=topic_in(label_of(row)),
                )
            )
        table.parts.append(part)
        part.all_records = self._keys.cases(part, setting, cases, before.table if before else None)
        # Under layers it sums those of one CPT.
        is_layered = table.kind == "layers"
        self.strays = [
            (_as_line(row), Case(above[0].case.cpt if above and is_layered else None)) for row, above in strays
        ]
        for record in part.all_records:
            for one in table.fields:
                cell = record.cells.get(int(one.column or 0))
                if (
                    one.side == record.side
                    and cell is not None
                    and (cell.numeric or _ends_in_a_number(cell) or one.best == "shaft_size")
                ):
                    entries = [replace(entry, record=record) for entry in _entries(cell, setting)]
                    one.entries += entries if one.nth is None else entries[one.nth : one.nth + 1]

    def _is_stray(self, row: Row, setting: Setting) -> bool:
        """A line with a name of its own, and far fewer numbers than the table has columns."""
        label = label_of(row)
        if (
            not label
            or statistic_in(label) == "total"
            or sum(cell.numeric for cell in row.values()) > len(self.table.fields) / 2
        ):
            return False
        own = row_label(row, setting)
        is_among_numbers = (
            min(row) in {one.column for one in self.table.fields} and len(label) > 12 and not statistic_in(label)
        )
        return (is_among_numbers and own is None) or (
            own is not None and own not in {one.best for one in self.table.fields if one.column in row}
        )


def _as_line(row: Row) -> Span:
    return joined([cell.span for cell in row.values()], "\t" * (len(row) - 1))


def _entries(cell: Cell, setting: Setting) -> list[Entry]:
    return [Entry(cell.span, number) for number in setting.numbers(cell.span)]


def _ends_in_a_number(cell: Cell) -> bool:
    return cell.kind == "text" and re.fullmatch(r"\S{0,2} ?=? ?[-+]?\d[\d.,]*(?: \S+)?", cell.text) is not None
