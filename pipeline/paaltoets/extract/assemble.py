"""From sheets of drafts to values with a complete scope, and to the tables that hold them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, Literal

from paaltoets.extract.cases import SIZE_FIELDS, Case
from paaltoets.extract.drafts import Draft
from paaltoets.extract.piles import Piles
from paaltoets.extract.sheets import Sheet
from paaltoets.extract.tables import ReadTable
from paaltoets.extract.units import BELOW_NAP, MM_NAP, scale_of
from paaltoets.model import QUANTITIES, Cell, Column, Edition, FilledIn, Scope, Table, Value

_TENSION = ("Rt_", "Ft_", "alpha_t", "gamma_st", "gamma_var", "pile_weight", "qc_d", "qs_d")
_COMPRESSION = ("Rb_", "Rs_", "Rc_", "qb_", "qc_I", "alpha_p", "Fnk", "fnk")
_WITH_LIMIT_STATE = ("F_net", "F_total", "s_b", "s_el", "s_1", "s_2", "s_total", "k_v")


def _stated(sheet: Sheet) -> Case:
    parts: dict[str, Any] = {part: getattr(sheet.case, part) for part in sheet.stated}
    return Case(**parts)


def _direction(quantities: Sequence[str]) -> Literal["tension", "compression"] | None:
    tension, compression = (any(name.startswith(starts) for name in quantities) for starts in (_TENSION, _COMPRESSION))
    return None if tension == compression else "tension" if tension else "compression"


def values_of(sheets: Sequence[Sheet], tables: Sequence[ReadTable], edition: Edition | None) -> dict[Draft, Value]:
    by_id = {table.id: table for table in tables}
    described = [_stated(sheet) for sheet in sheets]
    described += [
        replace(_stated(sheet), **dict.fromkeys(SIZE_FIELDS)) | item.case
        for sheet in sheets
        for item in sheet.drafts
        if item.case.shaft
    ]
    piles = Piles(described)
    in_tables = [item for sheet in sheets for item in sheet.drafts if item.table and item.case.shaft]
    # A table that names a size both with and without a foot means two piles.
    footed = {(item.table, item.case.shaft) for item in in_tables if item.case.base}
    twofold = {item.case.shaft for item in in_tables if not item.case.base and (item.table, item.case.shaft) in footed}
    _name_tension_totals([item for sheet in sheets for item in sheet.drafts])
    values: dict[Draft, Value] = {}
    taken: set[str] = set()
    for sheet in sheets:
        _take_tip_from_layers(sheet, by_id)
        quantities: defaultdict[str | None, list[str]] = defaultdict(list)
        for item in sheet.drafts:
            quantities[item.table] += [item.quantity] if item.quantity else []
        overall = _direction([name for names in quantities.values() for name in names])
        directions = {table: _direction(names) if table else None for table, names in quantities.items()}
        has_forces = any(name.startswith(("R", "Fnk", "fnk")) for names in quantities.values() for name in names)
        for index, item in enumerate(sheet.drafts):
            # A stress, or a number that nothing explains, belongs to a calculation only where a force comes out.
            is_loose = (
                item.table is None
                and item.quantity in (None, "qc", "qs", "cpt_end_level")
                and not (item.corrected_by or item.reason)
            )
            if (is_loose and not has_forces and item.unit != "m NAP") or (identity := item.id) in taken:
                continue
            taken.add(identity)
            in_settlement = item.table is not None and by_id[item.table].kind == "settlement"
            scope = _scope(item, sheet, index, piles, in_settlement, twofold)
            direction = _direction([item.quantity or ""]) or directions[item.table] or overall
            values[item] = _value(
                item, identity, replace(scope, direction=direction, edition=sheet.edition or edition), sheet.index
            )
    _unify_cpts(values, tables)
    _number_layers(values, by_id)
    return values


def _name_tension_totals(drafts: Sequence[Draft]) -> None:
    """Where no weight is added and no other tension capacity is given, the friction is the capacity."""
    if not any(item.quantity in ("pile_weight", "Rt_cone", "Rt_d") for item in drafts):
        for item in drafts:
            if item.quantity == "Rt_friction" and item.layer is None:
                item.quantity = "Rt_d"


def _take_tip_from_layers(sheet: Sheet, tables: Mapping[str, ReadTable]) -> None:
    """The layers along a shaft end at its tip."""
    bottoms = [
        item
        for item in sheet.drafts
        if item.quantity == "layer_bottom"
        and item.table in tables
        and tables[str(item.table)].kind in ("shaft_layers", "tension_layers")
    ]
    has_other_tips = any(item.case.tip is not None or item.case.cpt is not None for item in sheet.drafts)
    if (
        bottoms
        and "tip" not in sheet.stated
        and (sheet.case.tip is None or "cpt" in sheet.stated)
        and not has_other_tips
        and all(a.amount > b.amount for a, b in pairwise(bottoms))
    ):
        sheet.case = replace(sheet.case, tip=bottoms[-1].amount)


def _scope(
    item: Draft, sheet: Sheet, index: int, piles: Piles, in_settlement: bool, twofold: set[float | None]
) -> Scope:
    running = replace(sheet.case, cpt=None) if "cpt" in item.without else sheet.case
    is_factor = item.quantity is not None and QUANTITIES[item.quantity].unit == "-" and item.table is None
    if is_factor and index < sheet.before_size:  # stated before any size, so for all the sizes that follow
        running = replace(running, shaft=None, base=None, long_side=None)
    if item.case.name not in (None, running.name):
        running = Case(cpt=running.cpt, tip=running.tip, limit_state=running.limit_state)
    case = running | item.case
    has_foot = item.case.base if item.case.shaft else item.case.base or "base" in sheet.stated
    if case.shaft in twofold and not has_foot and (item.case.shaft or "shaft" in sheet.stated):
        case = replace(case, base=case.shaft)
    own_type = item.case.type is not None or (
        "type" in sheet.stated and (item.case.shaft is None or "shaft" not in sheet.stated)
    )
    pile = piles.complete(case, own_type, not is_factor and item.quantity not in ("shaft_size", "base_size"))
    limit_state = case.limit_state if in_settlement or item.quantity in _WITH_LIMIT_STATE else None
    tip = item.amount if item.quantity == "tip_level" else case.tip
    return Scope(case.cpt, pile, tip, item.layer, limit_state, None, case.variant, case.statistic)


def _value(item: Draft, identity: str, scope: Scope, sheet: int) -> Value:
    span, number = item.span, item.number
    words = span.words_in(number.start, number.end)
    is_ocr = any(word.ocr for word in words)
    return Value(
        id=identity,
        page=span.page.number,
        bbox=span.page.displayed(span.box_of(number.start, number.end)),
        text=" ".join(span.text[number.start : number.end].split()),
        value=item.value,
        unit="m" if item.unit in ("m NAP", BELOW_NAP, "m -mv") else "mm" if item.unit == MM_NAP else item.unit,
        quantity=item.quantity,
        scope=scope,
        ocr=is_ocr,
        label=item.label,
        step=number.step,
        scale=item.scale,
        sheet=sheet,
        table=item.table,
        row=item.row,
        column=item.column,
        doubtful=any(word.doubtful or "\ufffd" in word.text for word in words),
        covers=next((word.covers for word in words if word.covers), None),
        in_prose=item.in_prose,
        in_passing=item.in_passing,
        footnote=item.remarked or span.has_mark_after(number.stop),
        unit_fits=item.quantity is None or scale_of(item.quantity, item.unit) is not None,
        reason=item.reason,
        corrected_by=item.corrected_by,
    )


def filled_in(values: Mapping[Draft, Value]) -> Iterator[FilledIn]:
    ids = {value.id for value in values.values()}
    for item, value in values.items():
        if item.arithmetic is not None:
            expression, numbers = item.arithmetic
            operands = (item.span.id_of(number.start, number.end) for number in numbers)
            yield FilledIn(value.id, expression, tuple(key for key in operands if key in ids))


def _unify_cpts(values: dict[Draft, Value], tables: Sequence[ReadTable]) -> None:
    """`CPT 3` is CPT number 3 where the report also calls it plain 3."""
    names = {value.scope.cpt for value in values.values() if value.scope.cpt}
    in_cells = {
        cell.text for table in tables for item in table.layout.fields if item.name == "cpt" for cell in item.cells
    }
    short = {
        name: match[1]
        for name in names - in_cells
        if (match := re.fullmatch(r"CPT (\d+\w?)", name)) and match[1] in names
    }
    for item, value in values.items():
        if value.scope.cpt in short:
            values[item] = replace(value, scope=replace(value.scope, cpt=short[value.scope.cpt]))


def _number_layers(values: dict[Draft, Value], tables: Mapping[str, ReadTable]) -> None:
    """Layers count on over the pages of a table, and start again for another CPT or pile, or higher up."""
    rows: defaultdict[tuple[str, int], list[Draft]] = defaultdict(list)
    for item in values:
        if item.table is not None and item.row is not None and item.layer is not None:
            rows[item.table, item.row].append(item)
    order = {identity: index for index, identity in enumerate(tables)}
    last: dict[str, tuple[object, int, float | None]] = {}
    for (identity, _), items in sorted(rows.items(), key=lambda entry: (order[entry[0][0]], entry[0][1])):
        table, scope = tables[identity], values[items[0]].scope
        case = scope.cpt, scope.pile
        level = next((item.amount for item in items if str(item.quantity).startswith("layer_")), None)
        before = last.get(identity) or (last.get(table.continues.id) if table.continues else None)
        anew = (
            before is None
            or before[0] != case
            or (identity not in last and level is not None and before[2] is not None and level > before[2])
        )
        layer = 1 if before is None or anew else before[1] + 1
        last[identity] = case, layer, level
        for item in items:
            values[item] = replace(values[item], scope=replace(values[item].scope, layer=layer))


def tables_of(tables: Sequence[ReadTable], values: Mapping[Draft, Value]) -> Iterator[Table]:
    for table in tables:
        held: defaultdict[tuple[int | None, int | None], list[Value]] = defaultdict(list)
        for item in (item for drafts in table.drafts.values() for item in drafts if item in values):
            held[item.row, item.column].append(values[item])
        fields, records = table.layout.fields, table.layout.records
        rows = []
        for index, record in enumerate(records):
            cells = record.floating | record.cells
            texts = [
                cells[at].text if at in cells and (fields[at].header or fields[at].numbers or fields[at].name) else ""
                for at in range(len(fields))
            ]
            texts[0] = texts[0] or record.label
            rows.append([Cell(text, tuple(value.id for value in held[index, at])) for at, text in enumerate(texts)])
        columns = [
            Column(" ".join(filter(None, (item.group, item.header))), item.quantity, item.unit, item.is_unknown)
            for item in fields
        ]
        if table.grid.transposed:  # the header of a record becomes its last cell
            columns.append(Column(""))
            for row, record in zip(rows, records, strict=True):
                row.append(Cell(record.title))
        scopes = [value.scope for cell in held.values() for value in cell]
        shared: dict[str, Any] = {
            part: getattr(scopes[0], part)
            for part in ("cpt", "pile", "tip_level", "limit_state", "direction", "edition")
            if len({getattr(scope, part) for scope in scopes}) == 1
        }
        caption = " ".join(table.grid.captions[0].span.text.split())[:140] if table.grid.captions else ""
        page = table.grid.rows[0].span.page.number
        continues = table.continues.id if table.continues else None
        yield Table(
            table.id,
            page,
            table.box,
            table.kind,
            tuple(columns),
            tuple(map(tuple, rows)),
            caption,
            Scope(**shared),
            continues,
        )
