"""The whole case of each number: its sheet's, under its column's, under its row's."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from paaltoets.meaning.cases import SIZE_FIELDS, Case
from paaltoets.meaning.fields import SIZES, Entry, Field, Part, Proposal, Record, Sheet, Table
from paaltoets.meaning.piles import Piles
from paaltoets.model import QUANTITIES, Scope, TableKind
from paaltoets.proof.lookup.scopes import DEPENDS
from paaltoets.proof.naming.names import Names

_WITH_LIMIT_STATE = ("F_net", "F_total", "s_b", "s_el", "s_1", "s_2", "s_total", "k_v", "k_b")
# A table of layers is of the first kind that one of its columns belongs to.
_LAYERS: dict[TableKind, tuple[str, ...]] = {
    "tension_layers": ("Rt_", "qc_d", "qs_d", "alpha_t", "f1", "f2"),
    "nsf_layers": ("Fnk", "fnk", "k_nk"),
    "shaft_layers": ("Rs_", "qs", "qc_shaft", "alpha_s", "share"),
}


def kind_of(table: Table, names: Names) -> TableKind:
    if table.kind != "layers":
        return "parameters" if table.kind == "text" else table.kind
    quantities = [names[one].sure or "" for one in table.fields if one in names]
    kinds = (kind for kind, starts in _LAYERS.items() if any(name.startswith(starts) for name in quantities))
    return next(kinds, "soil_profile")


def _stated(sheet: Sheet) -> Case:
    parts: dict[str, Any] = {part: getattr(sheet.case, part) for part in sheet.stated}
    return Case(**parts)


def _own_cases(item: Field | Part) -> list[Case]:
    if isinstance(item, Field):
        return [item.case]
    columns, rows = (dict.fromkeys(one.case for one in some) for some in (item.table.fields, item.all_records))
    return [column | row for column in columns for row in rows]


class Cases:
    def __init__(self, proposal: Proposal) -> None:
        sheets = proposal.sheets
        own = [
            (sheet, item, [case for case in _own_cases(item) if case.shaft]) for sheet in sheets for item in sheet.items
        ]
        described = [
            replace(_stated(sheet), **dict.fromkeys(SIZE_FIELDS)) | case for sheet, _, cases in own for case in cases
        ]
        self._piles = Piles([*map(_stated, sheets), *described])
        # A table that names a size both with and without a foot means two piles.
        self._twofold = {
            shaft
            for _, _, cases in own
            for shaft in {case.shaft for case in cases if case.base} & {case.shaft for case in cases if not case.base}
        }
        # `CPT 3` is CPT number 3 where the report also calls it plain 3.
        cpts = {
            case.cpt for sheet in sheets for item in sheet.items for case in (sheet.case, *_own_cases(item)) if case.cpt
        }
        self._spelt = {name: short for name in cpts if (short := name.removeprefix("CPT ")) in cpts}
        self._on_cpt: defaultdict[str | None, set[Case]] = defaultdict(set)
        for sheet in sheets:
            for case in (
                sheet.case | own for item in sheet.items if isinstance(item, Part) for own in _own_cases(item)
            ):
                if case.cpt and case.shaft and case.tip is not None:
                    self._on_cpt[case.cpt].add(Case(**{part: getattr(case, part) for part in ("type", *SIZE_FIELDS)}))
        self._layers: dict[Record, int] = {}
        self._tips: dict[Sheet, float] = {}
        self._known: dict[tuple[object, ...], Scope] = {}
        for table in (table for table in proposal.tables if table.kind == "layers"):
            self._layers.update(_numbered(table))

    def take_tips_from_layers(self, sheet: Sheet, names: Names) -> None:
        """The layers along a shaft end at its tip."""
        parts = [item for item in sheet.items if isinstance(item, Part)]
        tables = dict.fromkeys(p.table for p in parts if kind_of(p.table, names) in ("shaft_layers", "tension_layers"))
        bottoms = [
            one.value(entry) * one.candidates[0].scale
            for table in tables
            for one in table.fields
            if one.best == "layer_bottom"
            for entry in one.entries
            if entry.record in self._layers
        ]
        is_open = "tip" not in sheet.stated and (sheet.case.tip is None or "cpt" in sheet.stated)
        if not (bottoms and is_open and all(a > b for a, b in pairwise(bottoms))):
            return
        if not any(case.tip is not None or case.cpt for item in sheet.items for case in _own_cases(item)):
            self._tips[sheet] = round(bottoms[-1], 6)

    def tip_of(self, sheet: Sheet) -> float | None:
        return self._tips.get(sheet, sheet.case.tip)

    def scope(self, sheet: Sheet, index: int, one: Field, entry: Entry, own: Case, quantity: str | None) -> Scope:
        """`own` is what its column and row say; `index` is its place among the sheet's items."""
        is_factor = quantity is not None and QUANTITIES[quantity].unit == "-" and entry.record is None
        in_settlement = entry.record is not None and entry.record.part.table.kind == "settlement"
        key = (
            sheet,
            self.tip_of(sheet),
            own,
            is_factor and index < sheet.before_size,
            not is_factor and quantity not in SIZES,
            in_settlement or quantity in _WITH_LIMIT_STATE,
            self._layers.get(entry.record) if entry.record else None,
        )
        if key not in self._known:
            self._known[key] = self._scope(*key)
        return self._known[key]

    def _scope(
        self,
        sheet: Sheet,
        tip: float | None,
        own: Case,
        is_general: bool,
        takes_a_size: bool,
        has_limit_state: bool,
        layer: int | None,
    ) -> Scope:
        running = replace(sheet.case, tip=tip)
        if is_general:  # stated before any size, so for all the sizes that follow
            running = replace(running, shaft=None, base=None, long_side=None)
        is_renamed = "name" in sheet.stated and "shaft" not in sheet.stated and self._piles.knows(running.name)
        if is_renamed or own.name not in (None, running.name):
            running = Case(running.cpt, running.name, tip=running.tip, limit_state=running.limit_state)
        if own.statistic not in (None, "total"):
            running = replace(running, cpt=None)
        case = running | own
        if (
            case.shaft is None
            and takes_a_size
            and not self._piles.knows(case.name)
            and len(piles := self._on_cpt[case.cpt]) == 1
        ):
            case = next(iter(piles)) | case  # the only pile that this CPT is worked out for
        has_foot = own.base if own.shaft else own.base or "base" in sheet.stated
        if case.shaft in self._twofold and not has_foot and (own.shaft or "shaft" in sheet.stated):
            case = replace(case, base=case.shaft)
        has_type = own.type is not None or (
            "type" in sheet.stated and (own.shaft is None or "shaft" not in sheet.stated)
        )
        pile = self._piles.complete(case, has_type, takes_a_size)
        state = case.limit_state if has_limit_state else None
        return Scope(
            self._spelt.get(case.cpt or "", case.cpt),
            pile,
            case.tip,
            layer,
            state,
            None,
            case.variant,
            case.statistic,
            None,
            case.deepest_tip,
        )

    def is_carried(self, sheet: Sheet, one: Field, own: Case, quantity: str | None) -> bool:
        """Whether a part of its case is only what earlier text happened to speak of. A sentence names its own."""
        depends = DEPENDS.get(quantity or "", frozenset()) - ({"size"} if self._piles.only_size else set())
        parts = [part for part in ("cpt", "tip", "shaft") if part.replace("shaft", "size") in depends]
        inherited = {part for part in parts if getattr(own, part) is None and part not in one.said}
        if one.in_prose:
            return any(part not in sheet.stated for part in inherited if getattr(sheet.case, part) is not None)
        return bool(inherited & sheet.carried)


def _numbered(table: Table) -> Iterator[tuple[Record, int]]:
    """Layers count on over the pages of a table, and start again for another CPT or pile, or higher up."""
    edge = next((one for one in table.fields if one.best in ("layer_top", "layer_bottom")), None)
    levels = {entry.record: edge.value(entry) for entry in edge.entries} if edge else {}
    filled = {entry.record for one in table.fields for entry in one.entries}
    last: dict[int, tuple[object, int, float | None]] = {}
    for part in table.parts:
        assert part.sheet is not None
        for record in (record for record in part.all_records if record in filled and not record.case.statistic):
            whole = part.sheet.case | record.case
            case, level, before = (
                (whole.cpt, whole.shaft),
                levels.get(record),
                last.get(side := record.side * (not table.is_folded)),
            )
            rises = before is not None and level is not None and before[2] is not None and level > before[2]
            layer = 1 if before is None or before[0] != case or (rises and not record.index) else before[1] + 1
            last[side] = case, layer, level
            yield record, layer


def variants(table: Table, names: Names) -> dict[Field, str]:
    """Columns that hold one quantity for one case are variants, named after their title or their header."""
    alike: defaultdict[object, list[Field]] = defaultdict(list)
    rows = [Counter(replace(record.case, variant=None) for record in part.all_records) for part in table.parts[:1]]
    sides_differ = table.is_folded or (table.kind != "layers" and max(rows[0].values(), default=0) == 1)
    for one in table.fields:
        if one in names and (name := names[one].candidate) and name.quantity not in ("tip_level", *SIZES):
            alike[name.quantity, name.statistic, name.variant, one.case, one.side * sides_differ].append(one)
    twins = [fields for fields in alike.values() if len(fields) > 1]
    found: dict[Field, str] = {}
    for fields in twins:
        for kind in ("title", "side", "label", "column"):
            if len({getattr(one, kind) for one in fields}) == len(fields):
                break
        for rank, one in enumerate(fields, 1):
            found[one] = str(getattr(one, kind) if kind in ("title", "label") else rank)
            if kind in ("title", "side"):
                found |= {other: found[one] for other in table.fields if getattr(other, kind) == getattr(one, kind)}
        if len(twins) > 1 and kind == "label":  # the first of each belong together
            found |= {one: str(rank) for rank, one in enumerate(fields, 1)}
    return {one: variant for one, variant in found.items() if variant}
