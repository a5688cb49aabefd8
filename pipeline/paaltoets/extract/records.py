"""A grid as fields and records, whichever way round it is printed and however many lists stand side by side."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from paaltoets.extract.cases import Case, pile_type_in, statistic_in
from paaltoets.extract.cells import Cell, Row
from paaltoets.extract.drafts import SIZES, Draft, draft
from paaltoets.extract.fields import Field, case_in, interpret
from paaltoets.extract.grids import Grid
from paaltoets.extract.headers import Heading, headings_of, names_a_case
from paaltoets.extract.lanes import Lane
from paaltoets.extract.numbers import decimal_mark, numbers_in
from paaltoets.extract.orientation import label_quantity
from paaltoets.extract.spans import joined
from paaltoets.extract.units import split_unit
from paaltoets.extract.vocabulary import Vocabulary


@dataclass(eq=False)
class Record:
    """One case: a row of an upright table, or a column of a transposed one."""

    row: Row
    cells: dict[int, Cell]  # by field
    case: Case = field(default_factory=Case)
    label: str = ""  # of a totals row, or of a row that holds another quantity than its columns
    part: int = 0  # which of the lists that stand side by side
    floating: dict[int, Cell] = field(default_factory=dict)
    title: str = ""  # the header of a transposed table's column


@dataclass(eq=False)
class Layout:
    fields: list[Field]
    records: list[Record]
    asides: list[Draft] = field(default_factory=list)


def _placed(row: Row, lanes: Sequence[Lane]) -> tuple[dict[int, Cell], str]:
    """The row's cells by column, and the text that belongs to no one column."""
    cells: dict[int, Cell] = {}
    loose = []
    for cell in row.cells:
        under = [index for index, lane in enumerate(lanes) if lane.overlap(cell) > -0.5]
        if len(under) == 1 or cell.numeric:
            index = max(range(len(lanes)), key=lambda index: lanes[index].overlap(cell))
            if index in cells and not cell.numeric and not cells[index].numeric:
                cell = Cell(cell.span, cells[index].start, cell.end, cells[index].numbers + cell.numbers, False)
            if index not in cells or not cells[index].numeric:
                cells[index] = cell
        else:
            loose.append(cell.text)
    return cells, " ".join(loose)


def _axis(heading: Heading, headings: Sequence[Heading], grid: Grid) -> str:
    """The texts that may say what the bare numbers in a header are."""
    lines = {cell.span for cell in (*heading.own, *heading.groups) if cell.numbers} or {
        cell.span for cell in heading.own
    }
    corner = [row.cells[0].text for row in grid.header if row.span in lines and not row.cells[0].numeric]
    above = [cell.text for row in grid.header for cell in row.cells if not cell.numbers and cell not in headings[0].own]
    return "\t".join([*corner, *([headings[0].text] if corner else []), *above])


def layout_of(grid: Grid, titles: Sequence[str], vocabulary: Vocabulary) -> Layout:
    """`titles` are the headings and captions further up, the nearest first."""
    lanes = grid.lanes
    headed = grid
    while headed.carries_on and (
        headed.shifted or (headed.carries_on.shifted and len(lanes) == len(headed.carries_on.lanes))
    ):
        headed = headed.carries_on
    headings = headings_of(headed, headed.lanes, vocabulary)
    if grid.transposed:
        return _transposed(grid, lanes, headings, vocabulary)
    return _upright(grid, lanes, headings, [*(row.span.text for row in grid.captions), *titles], vocabulary)


def _upright(
    grid: Grid, lanes: Sequence[Lane], headings: Sequence[Heading], captions: Sequence[str], vocabulary: Vocabulary
) -> Layout:
    records, wrapped = [], []
    for row in grid.rows:
        cells, loose = _placed(row, lanes)
        is_labelled = bool(statistic_in(row.label) or (label_quantity(row, vocabulary) and not row.cells[0].numeric))
        records.append(
            Record(
                row, cells, label=row.label if is_labelled and row.cells[0].box.x0 < row.numeric[0].box.x0 else loose
            )
        )
        records[-1].case, named = case_in([cell for cell in row.wrapped if cell.numbers], "", vocabulary)
        if named and 0 in cells and not cells[0].numbers:  # so that the rows under it take this pile too
            lines = joined(
                [row.span.part(0, len(row.span.words_in(0, cells[0].end))), *(cell.span for cell in row.wrapped)]
            )
            cells[0] = Cell(lines, 0, len(lines.text), tuple(numbers_in(lines, decimal_mark([lines.text]))), False)
        wrapped += named
    for row in grid.floating:
        record = max(
            (record for record in records if record.row.y < row.y), key=lambda record: record.row.y, default=records[0]
        )
        record.floating |= _placed(row, lanes)[0]
    plain = [record for record in records if not statistic_in(record.label)] or records
    # A title over some of the columns may be the only place that names their quantity.
    beside = [cell for heading in headings[: _first_result(lanes, plain)] for cell in heading.own]
    titles = [
        " ".join(
            cell.text
            for cell in row.cells
            if not any(own.span is cell.span and own.start == cell.start for own in beside)
        )
        for row in reversed(grid.header)
        if len(row.cells) < len(lanes)
    ]
    titles.append(" ".join(reversed(titles)))
    upper = [
        cell
        for row in grid.header[:-1]
        for cell in row.cells
        if (meaning := vocabulary.meaning(*split_unit(cell.text))) and meaning.quantity[0] == "R" and not cell.numbers
    ]
    fields = []
    for index, heading in enumerate(headings):
        column = [cell for record in plain for cell in (record.cells.get(index), record.floating.get(index)) if cell]
        column = column or [record.cells[index] for record in records if index in record.cells]
        groups = [cell.text for cell in reversed(heading.groups)]
        if len(groups) > 1 and not any(map(names_a_case, heading.groups)):
            groups.insert(0, " ".join(reversed(groups)))  # one title in several lines
        elif groups and re.match(r"\(|in ", groups[0]):
            groups.insert(0, " ".join([*captions[:1], titles[-1]]))  # the end of a title that began higher up
        case, asides = (
            case_in([*heading.groups, *heading.own], _axis(heading, headings, grid), vocabulary)
            if lanes[index].numeric
            else (Case(), [])
        )
        is_own_case = bool(case) and (
            not heading.own or bool(case_in(heading.own, _axis(heading, headings, grid), vocabulary)[0])
        )
        own = [*heading.upright, *(cell.text for cell in heading.own if not cell.numeric)]
        if is_own_case and case.shaft and heading.own and heading.own[-1].numeric:
            own = [text for text in own if not _names_sizes(text, vocabulary)]  # those in the header, not under it
        # Of the titles side by side, the one nearest to this column.
        nearest = [cell.text for cell in sorted(upper, key=lambda cell: abs(cell.box.x - lanes[index].x))[:1]]
        item = interpret(
            own,
            [
                *groups,
                *(
                    [*nearest, *titles]
                    if case
                    or not own
                    or not heading.own
                    or statistic_in(heading.text)
                    or len(heading.text) < 8
                    or names_a_case(heading.own[-1])
                    else ()
                ),
                *captions,
            ],
            column,
            vocabulary,
            groups[0] if groups else "",
            is_own_case,
        )
        item.header = " ".join(heading.text.split())
        if item.quantity in ("s_1", "s_2"):
            case = replace(case, cpt=None)
        item.case, item.asides = case | item.case, asides
        fields.append(item)
    return _unfolded(
        Layout(fields, records, [*{aside.id: aside for item in fields for aside in item.asides}.values(), *wrapped])
    )


def _first_result(lanes: Sequence[Lane], records: Sequence[Record]) -> int:
    """The first column that holds neither names nor levels."""
    for index in range(1, len(lanes)):
        numbers = [cell.numbers[0].value for record in records if (cell := record.cells.get(index)) and cell.numeric]
        if numbers and min(numbers) >= 0 and len(numbers) * 2 > len(records):
            return index
    return 1


def _unfolded(layout: Layout) -> Layout:
    """Lists that stand side by side, each with its own key column, become one long list."""
    used = [index for index, item in enumerate(layout.fields) if item.quantity or item.name or item.numbers]
    shape = [(layout.fields[index].quantity, layout.fields[index].name) for index in used]
    period = next((p for p in range(2, len(shape) // 2 + 1) if shape == shape[:p] * (len(shape) // p)), None)
    if period is None or not any(
        item.is_key or item.name == "index" or item.quantity in ("thickness", "level") for item in layout.fields
    ):
        return layout
    parts = [used[start : start + period] for start in range(0, len(used), period)]
    records = []
    for number, part in enumerate(parts):
        case = Case()
        for index in part:
            case |= replace(layout.fields[index].case, variant=None, statistic=None)
        if not case and all(layout.fields[other[0]].group for other in parts):
            case = Case(variant=layout.fields[part[0]].group)
        for record in layout.records:
            cells = {at: record.cells[index] for at, index in enumerate(part) if index in record.cells}
            if any(cell.numeric for cell in cells.values()):
                records.append(Record(record.row, cells, case, record.label, number))
            elif band := [
                cell
                for cell in record.row.cells
                if not cell.numeric and not cell.is_blank and _is_within(cell, part, layout)
            ]:
                case |= Case(type=pile_type_in(band[0].text), variant=band[0].text)
    fields = [replace(layout.fields[index], case=Case(variant=layout.fields[index].case.variant)) for index in parts[0]]
    return Layout(fields, records, layout.asides)


def _names_sizes(text: str, vocabulary: Vocabulary) -> bool:
    meaning = vocabulary.meaning(*split_unit(text))
    return meaning is not None and meaning.quantity in SIZES


def _is_within(cell: Cell, part: list[int], layout: Layout) -> bool:
    boxes = [other.box for index in part for other in layout.fields[index].cells]
    return bool(boxes) and min(box.x0 for box in boxes) <= cell.box.x <= max(box.x1 for box in boxes)


def _transposed(grid: Grid, lanes: Sequence[Lane], headings: Sequence[Heading], vocabulary: Vocabulary) -> Layout:
    """A new block of records starts where a label comes back."""
    placed = [_placed(row, lanes)[0] for row in grid.rows]
    label_at = min(
        cell.box.x0
        for row in grid.rows
        if label_quantity(row, vocabulary)
        for cell in (*row.cells, *row.wrapped)
        if not cell.numeric
    )
    columns = [index for index, lane in enumerate(lanes) if lane.numeric and lane.x0 > label_at]
    layout = Layout([], [])
    cases = {}
    for index in columns:
        cases[index], asides = case_in(
            [*headings[index].groups, *headings[index].own], _axis(headings[index], headings, grid), vocabulary
        )
        if not cases[index] and headings[index].text:
            text = " ".join(headings[index].text.split())
            statistic = statistic_in(text)
            by_corner = vocabulary.name(headings[0].text) == "cpt" and len(text) < 12
            cases[index] = (
                Case(statistic=statistic) if statistic else Case(cpt=text) if by_corner else Case(variant=text)
            )
        layout.asides += asides
    known: dict[str, int] = {}
    block: dict[int, Record] = {}
    for row, cells in zip(grid.rows, placed, strict=True):
        last = max((cells[index].end for index in columns if index in cells), default=0)
        trailing = [cell.text for cell in row.cells if cell.start > last and split_unit(cell.text)[0] == ""]
        texts = [
            cell
            for cell in row.cells
            if not cell.numeric
            and not cell.is_blank
            and cell.start < last
            and cell not in [cells.get(i) for i in columns]
        ]
        own = {index: cells[index] for index in columns if index in cells}
        row_case, asides = case_in(
            [
                cell
                for cell in texts
                if (cell.numbers and cell.numbers[0].value < 0)
                or (statistic_in(cell.text) is None and len(texts) > 1 and not cell.numbers and cell is texts[0])
            ],
            "",
            vocabulary,
        )
        for cell in (
            cells[index]
            for index in range(columns[0] if columns else 0)
            if index in cells and cells[index].numeric and cells[index].numbers[0].value < 0
        ):
            level = replace(draft(row.span, cell.numbers[0], "tip_level", headings[0].text, "m NAP"), aside=True)
            row_case, asides = row_case | Case(tip=level.amount), [*asides, level]
        layout.asides += asides
        item = interpret([*row.with_wrapped(texts), *trailing], [], list(own.values()), vocabulary)
        key = f"{item.quantity} {item.case}" if item.quantity else item.header
        if key not in known:
            known[key] = len(layout.fields)
            layout.fields.append(item)
        else:
            layout.fields[known[key]].cells += item.cells
        restates = item.quantity == "tip_level" and any(record.case.tip is not None for record in block.values())
        if restates or any(known[key] in record.cells for record in block.values()):
            block = {}
        for index, cell in own.items():
            if index not in block:
                block[index] = Record(row, {}, cases[index], part=index, title=" ".join(headings[index].text.split()))
                layout.records.append(block[index])
            block[index].cells[known[key]] = cell
        for record in block.values():
            record.case |= row_case
    return layout
