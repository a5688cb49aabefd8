"""The CPT, pile and tip level of each record, also where their cell is blank or merged."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from paaltoets.extract.cases import Case, cpt_of_cell, pile_name_in, pile_type_in, shape_in, sizes_in, statistic_in
from paaltoets.extract.cells import Cell
from paaltoets.extract.drafts import SIZES, draft
from paaltoets.extract.fields import Field
from paaltoets.extract.records import Record


def case_of_key(item: Field, cell: Cell) -> Case:
    if item.name == "cpt":
        return Case(cpt=cpt_of_cell(cell.text))
    if item.quantity == "tip_level":
        level = (
            draft(cell.span, cell.numbers[0], "tip_level", "", item.unit)
            if cell.numeric and len(cell.numbers) == 1
            else None
        )
        return Case(tip=level.amount) if level and level.quantity else Case()
    if item.name == "pile" and re.fullmatch(r"[A-Za-z]?-?\d{0,2}[A-Za-z]?", cell.text):
        return Case(name=cell.text.lower())
    unit = item.unit if item.unit in ("mm", "cm", "m") else None
    sizes = sizes_in(cell.span.text, cell.numbers, expected=item.quantity in SIZES or item.name == "pile", unit=unit)
    case = sizes[0].case if len(sizes) == 1 else Case(shape=shape_in(cell.text))
    if item.quantity in ("base_size", "long_side") and len(cell.numbers) == 1:
        return Case(base=case.shaft) if item.quantity == "base_size" else Case(long_side=case.shaft)
    case = replace(
        case, shape=case.shape or (None if re.search(r"/|\bof\b|\bor\b", item.header) else shape_in(item.header))
    )
    return (
        case
        if cell.numeric
        else case | Case(name=pile_name_in(cell.text), type=pile_type_in(cell.text, labelled=item.name == "pile"))
    )


def fill_keys(
    fields: Sequence[Field], records: Sequence[Record], inherited: dict[int, Cell], transposed: bool
) -> dict[int, Cell]:
    """Sets each record's case. Takes the keys in force at the end of the page before, and returns those of this one."""
    last: dict[int, Cell] = {}
    for index, item in enumerate(fields):
        if not item.is_key:
            continue
        # A blank cell repeats the one before it: in its own list, or in its own block of a transposed table.
        series: defaultdict[object, list[Record]] = defaultdict(list)
        for record in records:
            series[record.row if transposed else record.part].append(record)
        for own in series.values():
            # A pile without a foot or a long side does not take its neighbour's.
            is_optional = item.quantity in ("base_size", "long_side") and all(index in record.cells for record in own)
            cells = (
                [_entry(record, index) for record in own]
                if is_optional
                else _in_force(own, index, None if transposed else inherited.get(index), transposed)
            )
            for record, cell in zip(own, cells, strict=True):
                if cell is not None:
                    record.case |= case_of_key(item, cell)
                    last[index] = cell
    return last


def _entry(record: Record, index: int) -> Cell | None:
    cell = record.cells.get(index) or record.floating.get(index)
    return None if cell is None or cell.is_blank or (not cell.numeric and statistic_in(cell.text)) else cell


def _in_force(records: Sequence[Record], index: int, inherited: Cell | None, transposed: bool) -> list[Cell | None]:
    entries = [_entry(record, index) for record in records]
    filled = [cell for cell in entries if cell is not None]
    if not transposed and filled and None in entries:
        page = records[0].row.span.page
        boxes = [
            next(
                (box for box in page.merged if box.holds(cell.box.x, cell.box.y) and box.x1 - box.x0 < page.width / 3),
                None,
            )
            for cell in filled
        ]
        in_box = [
            next(
                (
                    cell
                    for cell, box in zip(filled, boxes, strict=True)
                    if box and box.top <= record.row.y <= box.bottom
                ),
                None,
            )
            for record in records
        ]
        # The merged cell of the page before may run on at the top of this one.
        runs_on = next((at for at, cell in enumerate(in_box) if cell), 0) if inherited is not None else 0
        if not any(entries[:runs_on]):
            in_box[:runs_on] = [inherited] * runs_on
        if all(a or b or record.label for a, b, record in zip(entries, in_box, records, strict=True)):
            return [b or a for a, b in zip(entries, in_box, strict=True)]
        starts_blank = entries[0] is None or index in records[0].floating
        if (
            starts_blank
            and (centred := _centred(records, filled))
            and (inherited is None or _ends_off_row(records, entries))
        ):
            return centred
    running, result = inherited, []
    for cell in entries:
        running = cell or running
        result.append(running)
    return result


def _ends_off_row(records: Sequence[Record], entries: Sequence[Cell | None]) -> bool:
    """On a later page a blank first cell may just repeat the page before: then each entry starts a series anew."""

    def first_number(record: Record) -> float | None:
        levels = [cell.numbers[0].value for cell in record.cells.values() if cell.numeric and cell.numbers[0].value < 0]
        return min(levels, default=None)

    for above, record, entry in zip(records, records[1:], entries[1:], strict=False):
        before, level = first_number(above), first_number(record)
        if entry is not None and before is not None and level is not None and level < before:
            return True
    return False


def _centred(records: Sequence[Record], entries: Sequence[Cell]) -> list[Cell | None] | None:
    """Each entry stands halfway down its block of rows; None when the blocks do not come out."""
    result: list[Cell | None] = []
    ys = [record.row.y for record in records]
    for number, cell in enumerate(entries):
        start = len(result)
        if start >= len(ys):
            return None
        end = min(range(start, len(ys)), key=lambda at: abs(ys[at] - (2 * cell.box.y - ys[start])))
        # With an even number of rows the entry may have been put on the upper or the lower of the middle two.
        if number + 1 == len(entries) and len(ys) - end <= 2:
            end = len(ys) - 1
        elif (
            number + 1 < len(entries)
            and len(ys) % len(entries) == 0
            and abs(len(ys) // len(entries) - (end - start + 1)) == 1
            and len(ys) // len(entries) % 2 == 0
        ):
            end = start + len(ys) // len(entries) - 1
        result += [cell] * (end - start + 1)
    rest = records[len(result) :]
    return [*result, *([None] * len(rest))] if all(record.label for record in rest) else None
