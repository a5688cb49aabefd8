"""The CPT, pile and tip level of each row, also where their cell is blank or merged."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from paaltoets.layout import Cell
from paaltoets.layout.merged import spread
from paaltoets.meaning.cases import Case, cpt_of_cell, pile_name_in, pile_type_in, shape_in, sizes_in, statistic_in
from paaltoets.meaning.columns import Setting
from paaltoets.meaning.fields import SIZES, Entry, Field, Part, Record, Table
from paaltoets.meaning.lexicon import has
from paaltoets.meaning.units import LEVELS

_KEYS = ("tip_level", *SIZES)


def part_sides(table: Table) -> None:
    """Lists that stand side by side each start with the same kind of key, or with levels of their own."""
    by_column = {one.column: one for one in table.fields}

    def key(at: int) -> str | None:
        one = by_column.get(at)
        if at in table.names:
            return table.names[at]
        is_level = one is not None and (one.unit in LEVELS or one.best in ("tip_level", "layer_top", "layer_bottom"))
        return "level" if is_level else one.best if one and one.best in SIZES else None

    side, seen, has_body = 0, set[str](), False
    for at in range(len(table.headers)) if not table.transposed else ():
        own = key(at)
        is_retitled = at in by_column and at - 1 in by_column and "" != by_column[at].title != by_column[at - 1].title
        is_again = own in seen and (
            own == "index"
            or is_retitled
            or own != "level"
            or table.headers[at] in table.headers[:at]
            or by_column[at].best in ("layer_top", "layer_bottom")
        )
        if own and has_body and is_again and own != "soil":
            side, seen, has_body = side + 1, set(), False
        if at in by_column:
            by_column[at].side = side
            has_body |= own is None and (
                "index" in seen
                or by_column[at].unit in ("kN", "MN", "kN/m", "MPa")
                or "level" not in seen
                or table.headers.count(table.headers[at]) > 1
            )
        table.sides.append(side)
        seen |= {own} if own else set()


class Keys:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._above: dict[int, Cell | None] = {}  # the keys in force at the end of the part before
        self._centred: dict[int, bool] = {}

    def cases(self, part: Part, setting: Setting, given: Sequence[Case], before: Table | None) -> list[Record]:
        """A record for each row of each side. `given` holds what heads each record of a transposed table."""
        table, rows = self._table, part.records
        sides = table.sides or [0] * len(table.headers)
        by_column = {one.column: one for one in table.fields}
        records = {
            side: [
                replace(row, side=side, index=row.index + side * len(rows) * table.is_folded) if side else row
                for row in rows
            ]
            for side in dict.fromkeys(sides)
        }
        for record, case in zip(rows, given, strict=False):
            record.case = case
        has_keys = False
        for at, side in enumerate(sides):
            one, name = by_column.get(at), table.names.get(at)
            is_key = name in ("cpt", "pile") or (one is not None and one.best in _KEYS and one.candidates[0].weight > 5)
            if not is_key:
                continue
            has_keys = True
            band = Case()
            for record, cell in zip(records[side], self._in_force(part, at, one), strict=True):
                if cell is not None and not name and not re.search(r"\d", cell.text) and has("pile.word", cell.text):
                    band = Case(type=cell.text, variant=cell.text)  # it heads the sizes under it
                elif cell is not None:
                    record.case |= band | _case_of(cell, name, one, table.headers[at], setting)
        for record in (record for own in records.values() for record in own if not table.transposed):
            labels = (
                statistic_in(cell.text)
                for at, cell in record.cells.items()
                if cell.kind == "text"
                and sides[at] == record.side
                and table.names.get(at) != "pile"
                and len(cell.text) > 1
                and at < max(record.cells)
                and not any(
                    one.best
                    and one.best[0] == "R"
                    and one.side == record.side
                    and int(one.column or 0) < at
                    and one.column in record.cells
                    for one in table.fields
                )
            )
            if statistic := next(filter(None, labels), None):
                record.case = replace(record.case, cpt=None, statistic=statistic)
        if before is not None and not has_keys and not given and len(before.parts[-1].records) == len(rows):
            for record, earlier in zip(rows, before.parts[-1].records, strict=True):
                record.case = earlier.case  # the last columns of a wide table
        twins = Counter(replace(record.case, variant=None) for record in rows)
        for record in rows if given else ():
            if twins[replace(record.case, variant=None)] == 1:
                record.case = replace(record.case, variant=None)
        return [record for own in records.values() for record in own]

    def _in_force(self, part: Part, at: int, one: Field | None) -> list[Cell | None]:
        own = [record.cells.get(at) for record in part.records]
        cells = [
            None if c is None or c.kind == "blank" or (c.kind == "text" and statistic_in(c.text)) else c for c in own
        ]
        if one is not None and one.best in ("base_size", "long_side") and None not in own:
            return cells  # a pile without a foot does not take its neighbour's
        if not self._table.headers[at] and at == len(self._table.headers) - 1:
            return cells  # a remark is about its own row
        source = part.source
        if self._table.transposed or len(cells) > len(source.rows):
            return [next(filter(None, cells[: index + 1][::-1]), None) for index in range(len(cells))]
        by_row = {id(cell): index for index, row in enumerate(source.rows) for cell in row.values()}
        places = [next((by_row[id(c)] for c in record.cells.values() if id(c) in by_row), 0) for record in part.records]
        kept = replace(source, rows=tuple(source.rows[n] for n in places), ys=tuple(source.ys[n] for n in places))
        filled = (
            spread(kept, at, cells, self._above.get(at), self._centred.setdefault(at, cells[0] is None))
            if cells
            else []
        )
        self._above[at] = filled[-1] if filled else self._above.get(at)
        return filled


def _case_of(cell: Cell, name: str | None, one: Field | None, header: str, setting: Setting) -> Case:
    if name == "cpt":
        return Case(cpt=cpt_of_cell(re.sub(r"^\d+: ?(?=\S)", "", cell.text)))
    numbers = setting.numbers(cell.span)
    if one is not None and one.best == "tip_level":
        levels = sorted(round(one.value(Entry(cell.span, n)) * one.candidates[0].scale, 6) for n in numbers)
        return Case(tip=levels[-1], deepest_tip=levels[0] if len(levels) > 1 else None) if levels else Case()
    if name == "pile" and re.fullmatch(r"[A-Za-z]?-?\d{0,2}[A-Za-z]?", cell.text):
        return Case(name=cell.text.lower())
    unit = one.unit if one and one.unit in ("mm", "cm", "m") else None
    sizes = sizes_in(cell.text, numbers, expected=True, unit=unit)
    case = sizes[0].case if len(sizes) == 1 else Case(shape=shape_in(cell.text))
    if one is not None and one.best in ("base_size", "long_side") and len(numbers) == 1:
        return Case(**{SIZES[one.best]: case.shaft})  # type: ignore[arg-type]
    case = replace(case, shape=case.shape or (None if re.search(r"\bof\b|\bor\b", header) else shape_in(header)))
    if cell.numeric:
        return case
    return case | Case(name=pile_name_in(cell.text), type=pile_type_in(cell.text, labelled=True))
