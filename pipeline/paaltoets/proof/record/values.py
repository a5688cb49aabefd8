"""A value for each printed number, with its name, its standing and its scope."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Literal

from paaltoets.meaning.candidates import in_tension
from paaltoets.meaning.cases import Case
from paaltoets.meaning.fields import Entry, Field, Part, Proposal, Sheet
from paaltoets.meaning.units import BELOW_NAP, DEPTH, LEVEL, MM_NAP
from paaltoets.model import QUANTITIES, Correction, Edition, FilledIn, Scope, Text, Value
from paaltoets.proof.naming.names import Name, Names
from paaltoets.proof.record.cases import Cases, variants

Direction = Literal["tension", "compression"]

_TENSION = ("Rt_", "Ft_", "alpha_t", "gamma_st", "gamma_var", "pile_weight", "qc_d", "qs_d")
_COMPRESSION = ("Rb_", "Rs_", "Rc_", "qb_", "qc_I", "alpha_p", "Fnk", "fnk")
_PLAIN_UNITS: dict[str | None, str] = {LEVEL: "m", BELOW_NAP: "m", DEPTH: "m", MM_NAP: "mm"}
_TOTALS: dict[str | None, str] = {
    "Rs_layer": "Rs_cal",
    "Fnk_layer": "Fnk_k",
    "fnk_layer": "fnk_k",
    "Rt_layer": "Rt_friction",
}
_OF_A_CALCULATION = ("kN", "MN", "MPa", "kN/m", "kN/mm", LEVEL)
_AMBIGUOUS = Text(
    "het is niet te zien of het scheidingsteken duizendtallen of decimalen aangeeft",
    "nothing shows whether its separator marks thousands or decimals",
)


@lru_cache(maxsize=1024)
def _direction(*quantities: str | None) -> Direction | None:
    tension, compression = (
        any(name and name.startswith(starts) for name in quantities) for starts in (_TENSION, _COMPRESSION)
    )
    return None if tension == compression else "tension" if tension else "compression"


class Values:
    """What does not depend on the names is worked out once, since naming asks for the values after each round."""

    def __init__(self, proposal: Proposal, edition: Edition | None, corrections: Sequence[Correction]) -> None:
        self._proposal, self._edition, self._cases = proposal, edition, Cases(proposal)
        self._reviewers = {str(item.target): item.reviewer for item in corrections if item.kind == "number"}
        self._in_parts: defaultdict[Part, list[tuple[Field, Entry]]] = defaultdict(list)
        for one in (one for table in proposal.tables for one in table.fields):
            for entry in one.entries:
                assert entry.record is not None
                self._in_parts[entry.record.part].append((one, entry))
        for pairs in self._in_parts.values():
            pairs.sort(key=lambda pair: pair[1].record.index if pair[1].record else 0)
        fields = [one for sheet in proposal.sheets for one in sheet.fields]
        fields += [one for table in proposal.tables for one in table.fields]
        self._in_depths = any(one.unit == DEPTH and one.best == "tip_level" for one in fields)
        self._made: dict[Entry, tuple[object, Value]] = {}
        self._scopes: dict[object, Scope] = {}

    def __call__(self, names: Names) -> dict[Entry, Value]:
        values: dict[Entry, Value] = {}
        taken: set[str] = set()
        named = {one: variant for table in self._proposal.tables for one, variant in variants(table, names).items()}
        for sheet in self._proposal.sheets:
            self._cases.take_tips_from_layers(sheet, names)
            held = [
                [item] if isinstance(item, Field) else [f for f in item.table.fields if f in names]
                for item in sheet.items
            ]
            overall = _direction(*(names[one].sure for fields in held for one in fields))
            for index, (item, fields) in enumerate(zip(sheet.items, held, strict=True)):
                if not _is_of_interest(item, fields, names, sheet):
                    continue
                direction = _direction(*(names[one].sure for one in fields)) or overall
                pairs = self._in_parts[item] if isinstance(item, Part) else [(item, item.entries[0])]
                for one, entry in (pair for pair in pairs if pair[1].id not in taken):
                    taken.add(entry.id)
                    key = names[one], named.get(one), direction, self._cases.tip_of(sheet)
                    if entry not in self._made or self._made[entry][0] != key:
                        self._made[entry] = key, self._value(sheet, index, one, entry, *key[:3])
                    values[entry] = self._made[entry][1]
        return values

    def _scope(self, scope: Scope, tip: float | None, direction: Direction | None, edition: Edition | None) -> Scope:
        """The values of a row share one object, which makes comparing them cheap."""
        if (key := (scope, tip, direction, edition)) not in self._scopes:
            self._scopes[key] = replace(scope, tip_level=tip, direction=direction, edition=edition or self._edition)
        return self._scopes[key]

    def _value(
        self,
        sheet: Sheet,
        index: int,
        one: Field,
        entry: Entry,
        name: Name,
        variant: str | None,
        direction: Direction | None,
    ) -> Value:
        span, number, record, named = entry.span, entry.number, entry.record, name.candidate
        named = (
            in_tension([replace(named, by_symbol=False)])[0]
            if named and record and record.topic == "tension"
            else named
        )
        quantity, scale = (named.quantity, named.scale) if named else (None, 1.0)
        own = one.case | Case(
            variant=(named and named.variant) or variant, statistic=named.statistic if named else None
        )
        own = own | record.case | Case(variant=named.variant if named else None) if record else own
        own |= entry.told
        if record and record.case.statistic in ("deviation", "variation") and quantity and quantity[0] == "R":
            quantity, scale = (
                record.case.statistic,
                0.01 if number.value > 1 and record.case.statistic == "variation" else scale,
            )
        if own.statistic == "total":
            quantity = _TOTALS.get(quantity, quantity)
        scope = self._cases.scope(sheet, index, one, entry, own, quantity)
        tip = (
            round(one.value(entry) * scale, 6)
            if name.sure == "tip_level" and scope.deepest_tip is None
            else scope.tip_level
        )
        words = span.words_in(number.start, number.end)
        is_ambiguous = (
            number.ambiguous and bool(quantity) and QUANTITIES[str(quantity)].unit in ("kN", "kPa") and one.unit != "MN"
        )
        unit = number.unit if number.unit == "%" else one.unit or number.unit
        return Value(
            id=entry.id,
            page=span.page.number,
            bbox=entry.bbox,
            text=" ".join(span.text[number.start : number.end].split()),
            value=one.value(entry),
            unit=_PLAIN_UNITS.get(unit, unit),
            quantity=None if is_ambiguous else quantity,
            scope=self._scope(scope, tip, _direction(name.sure and quantity) or direction, sheet.edition),
            ocr=any(word.ocr for word in words),
            label=one.label,
            step=number.step,
            scale=scale,
            sheet=sheet.index,
            table=record.part.id if record else None,
            row=record.index if record else None,
            column=one.column,
            doubtful=entry.id not in self._reviewers and any(word.doubtful or "\ufffd" in word.text for word in words),
            covers=next((word.covers for word in words if word.covers), None),
            in_prose=one.in_prose,
            in_passing=self._cases.is_carried(sheet, one, own, quantity),
            footnote=bool(record and record.remarked) or span.has_mark_after(number.stop),
            unit_fits=named is None or named.unit_fits,
            reason=_AMBIGUOUS if is_ambiguous else None,
            corrected_by=self._reviewers.get(entry.id) or entry.corrected_by or one.corrected_by,
            reading="guessed" if is_ambiguous or self._is_no_level(one, quantity) else name.standing,
            use=one.use,
        )

    def _is_no_level(self, one: Field, quantity: str | None) -> bool:
        """A depth of the water or of a pit, in a report whose other levels are tied to a datum."""
        return one.unit == DEPTH and not self._in_depths and quantity in ("groundwater_level", "excavation_level")


def _is_of_interest(item: Field | Part, fields: Sequence[Field], names: Names, sheet: Sheet) -> bool:
    """A number without a name counts where it may be part of a calculation."""
    if any(names[one].sure for one in fields):
        return True
    if isinstance(item, Part):
        return (
            any(one.unit in _OF_A_CALCULATION[:3] for one in fields)
            or item.table.kind != "text"
            or (item.table.role == "calculation" and any(one.unit for one in fields))
        )
    return (
        item.unit in _OF_A_CALCULATION or (sheet.has_results and not item.in_prose) or names[item].candidate is not None
    )


def filled_in(proposal: Proposal, values: Mapping[Entry, Value]) -> Iterator[FilledIn]:
    for one in (one for sheet in proposal.sheets for one in sheet.fields):
        if one.arithmetic and one.entries[0] in values:
            operands = (values[entry].id for operand in one.operands for entry in operand.entries if entry in values)
            yield FilledIn(values[one.entries[0]].id, one.arithmetic, tuple(operands))
