"""From a grid to a table of drafts."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from paaltoets.extract.cases import is_cpt_name, sizes_in, statistic_in
from paaltoets.extract.cells import Cell, Row
from paaltoets.extract.drafts import SIZES, Draft, draft, is_plausible
from paaltoets.extract.fields import Field
from paaltoets.extract.grids import Grid
from paaltoets.extract.keys import fill_keys
from paaltoets.extract.kinds import LAYER_KINDS, settle
from paaltoets.extract.labels import listed
from paaltoets.extract.records import Layout, Record, layout_of
from paaltoets.extract.sheets import Sheet, Topic
from paaltoets.extract.units import split_unit
from paaltoets.extract.vocabulary import Vocabulary
from paaltoets.model import Box, Correction, TableKind

# For the one row on compression in a table of checks that follows the tension piles. Gross or net is not said.
_IN_COMPRESSION = {"Ft_d": "F_d", "Rt_d": None, "unity": None}
_TOTALS = {"Rs_layer": "Rs_cal", "Fnk_layer": "Fnk_k", "fnk_layer": "fnk_k", "Rt_layer": "Rt_friction"}
_PER_CPT = ("Rb_", "Rs_", "Rc_", "Rt_", "Fnk_", "qb_")


@dataclass(eq=False)
class ReadTable:
    id: str
    grid: Grid
    kind: TableKind
    layout: Layout
    continues: "ReadTable | None"
    drafts: dict[Row, list[Draft]] = field(default_factory=lambda: defaultdict(list))
    keys: dict[int, Cell] = field(default_factory=dict)
    sheet: Sheet | None = None

    @property
    def box(self) -> Box:
        rows = [row for row in (*self.grid.rows, *self.grid.header) if row.span.page is self.grid.rows[0].span.page]
        return rows[0].span.page.displayed(rows[0].span.box.union(*(row.span.box for row in rows)))

    @property
    def is_understood(self) -> bool:
        return any(item.quantity not in (None, "x", "y") for item in self.layout.fields)

    def varies(self, part: str) -> bool:
        """Whether the table itself says which CPT, size or tip level each number belongs to."""
        cases = [*(record.case for record in self.layout.records), *(item.case for item in self.layout.fields)]
        return any(getattr(case, part) is not None for case in cases)


def read_table(
    grid: Grid,
    before: ReadTable | None,
    titles: Sequence[str],
    topic: Topic | None,
    named: Mapping[str, Correction],
    vocabulary: Vocabulary,
) -> ReadTable:
    page = grid.rows[0].span.page
    identity = f"t{page.number}-{grid.rows[0].span.box.top:.0f}"
    layout = layout_of(grid, titles, vocabulary)
    carried = before if before is not None and grid.carries_on is before.grid else None
    if (
        carried
        and not grid.transposed
        and [item.header for item in layout.fields] == [item.header for item in carried.layout.fields]
    ):
        kind = carried.kind  # a few rows tell less about their columns than the table did
        layout.fields = [
            replace(old, cells=new.cells) if old.quantity or old.name else new
            for old, new in zip(carried.layout.fields, layout.fields, strict=True)
        ]
    else:
        _apply(named, identity, layout.fields)
        kind = settle(layout.fields, topic)
        _tell_apart(layout.fields)
    _apply(named, identity, layout.fields)
    if (
        carried is None
        and before is not None
        and kind != "settlement"
        and _has_same_header(before, layout, page.number)
    ):
        carried = before
    layout.asides = [item for item in layout.asides if item.span.page is page]
    table = ReadTable(
        identity,
        grid,
        kind,
        layout,
        carried if kind != "settlement" or (carried and grid.header is carried.grid.header) else None,
    )
    layout.records = [
        record
        for record in layout.records
        if any(cell.numeric and layout.fields[at].name != "index" for at, cell in record.cells.items())
    ]
    table.keys = (carried.keys if carried else {}) | fill_keys(
        layout.fields, layout.records, carried.keys if carried else {}, grid.transposed
    )
    remarks = {} if grid.transposed else _remarks(layout)
    for index, record in enumerate(layout.records):
        if (remark := remarks.get(index)) and len(sizes := sizes_in(remark.span.text, remark.numbers)) == 1:
            record.case |= sizes[0].case
        for at, cell in sorted((record.floating | record.cells).items()):
            row = (
                next((row for row in grid.rows if row.span is cell.span), record.row) if grid.transposed else record.row
            )
            drafts = _drafts(table, record, layout.fields[at], cell, vocabulary)
            table.drafts[row] += [
                replace(item, table=identity, row=index, column=at, remarked=index in remarks) for item in drafts
            ]
    return table


def _remarks(layout: Layout) -> dict[int, Cell]:
    """Words behind the numbers of a few rows, which set those rows apart."""
    found = {
        index: last
        for index, record in enumerate(layout.records)
        if not (last := record.row.cells[-1]).numeric and re.search(r"[a-z]{4}", last.text) and record.row.numeric
    }
    return found if 2 * len(found) <= len(layout.records) else {}


def _apply(named: Mapping[str, Correction], table: str, fields: Sequence[Field]) -> None:
    for index, item in enumerate(fields):
        if correction := named.get(f"{table}/{index}"):
            item.quantity, item.name, item.corrected_by = correction.quantity, None, correction.reviewer
            item.unit = correction.unit or item.unit


def _has_same_header(before: ReadTable, layout: Layout, page: int) -> bool:
    def shape(fields: Sequence[Field]) -> list[object]:
        return [(item.quantity, item.name, item.case) for item in fields]

    return before.grid.rows[0].span.page.number == page - 1 and shape(before.layout.fields) == shape(layout.fields)


def _tell_apart(fields: Sequence[Field]) -> None:
    """Columns with one quantity for one case are variants, named after their group."""
    counts: Counter[object] = Counter((item.quantity, item.case) for item in fields if item.quantity)
    seen: Counter[object] = Counter()
    twins = [item for item in fields if counts[item.quantity, item.case] > 1]
    for item in twins:
        key = item.quantity, item.case
        seen[key] += 1
        groups = [other.group for other in twins if other.quantity == item.quantity]
        name = item.group if all(groups) and len(set(groups)) == len(groups) else str(seen[key])
        sides = [
            side
            for side in "34"
            if f"ξ{side}" in name.replace(" ", "") or f"ksi{side}" in name.lower().replace(" ", "")
        ]
        item.case = replace(item.case, variant=f"xi{sides[0]}" if len(sides) == 1 else name)


def _drafts(table: ReadTable, record: Record, item: Field, cell: Cell, vocabulary: Vocabulary) -> list[Draft]:
    case = item.case | record.case if item.is_key else record.case | item.case
    if (
        item.name == "pile"
        or (item.quantity == "shaft_size" and len(cell.numbers) > 1)
        or (item.quantity in SIZES and not cell.numeric)
    ):
        sizes = sizes_in(
            cell.span.text, cell.numbers, expected=True, unit=item.unit if item.unit in ("mm", "cm", "m") else None
        )
        return [
            replace(draft(cell.span, n, q, item.header, item.unit), scale=scale, case=case)
            for size in sizes
            for n, q, scale in size.numbers
        ]
    if not cell.numeric or item.name is not None:
        return []
    quantity, unit, label = item.quantity, item.unit, item.header
    statistic = statistic_in(record.label) or case.statistic
    without: set[str] = set()
    if table.grid.transposed and record.title and record.case.variant == record.title:
        # A table of checks sets each capacity beside its load and their ratio.
        role = vocabulary.meaning(*split_unit(record.title))
        if role is not None and str(quantity).startswith("R"):
            load = "Ft_d" if str(quantity).startswith("Rt") else "F_d"
            quantity = {"F_d": load, "F_total": load, "Ft_d": load, "unity": "unity"}.get(role.quantity, quantity)
            unit, case = split_unit(record.title)[1], replace(case, variant=str(item.quantity))
    if record.label and not item.is_key and not is_cpt_name(record.label) and table.kind not in LAYER_KINDS:
        text, own_unit = split_unit(record.label)
        meanings = [
            m
            for m in vocabulary.meanings(text, cell.numbers[0].unit or own_unit)
            if is_plausible(m.quantity, cell.numbers[0].value, own_unit)
        ]
        meaning = next(
            (
                m
                for m in meanings
                if (m.by == "symbol" and not m.quantity.startswith("s_"))
                or m.quantity in ("Rc_k", "Rc_d", "Rc_net_d", "Fnk_d", "xi3", "deviation", "variation", "unity", "F_d")
            ),
            None,
        )
        if meaning is not None and (
            statistic
            or len(table.layout.records) == 1
            or table.varies("cpt")
            or len(table.layout.fields) < 6
            or table.varies("shaft")
        ):
            quantity, unit, label = (
                meaning.quantity,
                own_unit or (unit if meaning.quantity[0] in "RFd" else None),
                record.label,
            )
            statistic = meaning.statistic
            case = replace(case, variant=meaning.variant or case.variant)
            without.add("cpt")
    is_pushed = re.fullmatch(r"druk|compression", record.row.label.strip(), re.I) and not table.grid.transposed
    if is_pushed and any(other.quantity == "Rt_d" for other in table.layout.fields):
        quantity = _IN_COMPRESSION.get(quantity or "", quantity)
    if statistic in ("deviation", "variation"):
        quantity, unit, statistic = (
            statistic,
            unit if statistic == "deviation" else "%" if "%" in record.label else None,
            None,
        )
        without.add("cpt")
    if table.kind in LAYER_KINDS:
        statistic = "total" if statistic in ("total", "mean") else None
        quantity = _TOTALS.get(quantity or "", quantity) if statistic else quantity
        named = vocabulary.meaning(record.label, unit) if statistic and quantity in ("Fnk_k", "Rt_friction") else None
        if (
            named
            and named.by == "symbol"
            and (quantity, named.quantity) in (("Fnk_k", "Fnk_d"), ("Rt_friction", "Rt_d"))
        ):
            quantity = named.quantity
    elif statistic == "total":
        quantity, statistic = None, None
    elif statistic and not str(quantity).startswith(_PER_CPT):
        statistic = None
    if statistic in ("mean", "min", "max") or (quantity in ("deviation", "variation")):
        without.add("cpt")
    if "cpt" in without and item.case.cpt is None:
        case = replace(case, cpt=None)
    if table.varies("cpt") or any(other.case.statistic == "min" for other in table.layout.fields):
        without.add("cpt")
    case = replace(case, statistic=statistic)
    quantities = [quantity] * len(cell.numbers)
    if len(cell.numbers) == 2 and str(quantity).startswith("layer_"):
        quantities = ["layer_top", "layer_bottom"]
    elif len(cell.numbers) == 2 and quantity == "gamma_dry":
        quantities = ["gamma_dry", "gamma_sat"]
    elif len(cell.numbers) > 1 and quantity not in ("tip_level", "ground_level"):
        quantities = listed(split_unit(item.header)[0], unit, len(cell.numbers), vocabulary) or [None] * len(
            cell.numbers
        )
    layer = 0 if table.kind in LAYER_KINDS and statistic is None else None
    return [
        replace(
            draft(cell.span, number, name, label, unit or cell.numbers[-1].unit),
            case=case,
            without=frozenset(without),
            layer=layer,
            corrected_by=item.corrected_by,
        )
        for number, name in zip(cell.numbers, quantities, strict=True)
    ]
