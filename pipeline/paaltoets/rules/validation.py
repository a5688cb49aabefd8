"""What was read, against the pandera models: a number that cannot be, or that stands out of order."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping

from paaltoets import second_core
from paaltoets.model import QUANTITIES, Text, Value, localised
from paaltoets.proof.lookup.scopes import over_layers
from paaltoets.rules.arithmetic.workings import as_printed, symbol
from paaltoets.rules.context import Context
from paaltoets.rules.registry import Outcome, Rule, Yield, rule
from paaltoets_schemas.ranges import KINDS, RANGES
from paaltoets_schemas.rows import failures_in

Rows = dict[tuple[int, int], dict[str, Value]]  # by (series, row), and then by quantity

_SEQUENCE = Text("verbreekt de volgorde van de kolom", "breaks the order of its column")
_FAULTS = {
    "in_range": Text("valt buiten wat fysisch kan ({low} tot {high})", "is not physically possible ({low} to {high})"),
    "whole": Text("is geen geheel getal", "is not a whole number"),
    "in_sequence": _SEQUENCE,
    "tip_in_sequence": _SEQUENCE,
    "top_above_bottom": Text("ligt boven de bovenkant van dezelfde laag", "lies above the top of the same layer"),
    "saturated_is_heavier": Text(
        "is lager dan het onverzadigde gewicht van dezelfde laag",
        "is less than the unsaturated weight of the same layer",
    ),
    "settles_with_load": Text(
        "past niet in de reeks: de zakking moet met de belasting toenemen",
        "does not fit its series: settlement has to grow with the load",
    ),
}
_MESSAGE = Text(
    "{symbol} = {printed} ({name}) {fault}. Het kan ook verkeerd zijn gelezen: bekijk de plek in het rapport.",
    "{symbol} = {printed} ({name}) {fault}. It may also have been misread: look at its place in the report.",
)
_REQUEST = Text("Bevestig of verbeter dit getal en de eenheid ervan.", "Confirm or correct this number and its unit.")
_OTHER_UNIT = Text(
    "een verkeerde eenheid of een weggevallen komma", "a wrong unit, or a decimal separator that went missing"
)

_MISREAD = Text(
    "past niet bij de grootheid waarvoor de kolom is aangezien", "does not fit what its column was taken for"
)


@rule(
    "valid-value",
    Text("Onmogelijke waarde of volgorde", "An impossible value or order"),
    None,
    "warning",
    Text(
        "Elk gelezen getal wordt in zijn eigen eenheid vergeleken met wat fysisch mogelijk is, en elke tabel met de "
        "volgorde die erbij hoort: lagen volgen elkaar op, en de zakking neemt toe met de belasting. Een getal dat "
        "daar niet aan voldoet, kan ook verkeerd zijn gelezen; het geldt daarom als niet getoetst, niet als fout.",
        "Each number that was read is held, in its own unit, against what is physically possible, and each table "
        "against the order that belongs to it: layers follow each other, and settlement grows with the load. A number "
        "that fails may also have been misread, so it counts as not checked, not as wrong.",
    ),
)
def valid_value(rule: Rule, ctx: Context) -> Iterator[Yield]:
    values = [value for value in ctx.reading.values if value.quantity and ctx.status(value) != "discrepant"]
    impossible: dict[Value, str] = {}
    for kind, rows in _by_kind(ctx, values).items():
        amounts = {key: {quantity: value.amount for quantity, value in row.items()} for key, row in rows.items()}
        units = {quantity: QUANTITIES[quantity].unit for row in rows.values() for quantity in row}
        for failure in second_core.later(failures_in, kind, amounts, units)():  # pandera was loaded there
            if not isinstance(failure.row, tuple) or failure.column is None:
                raise ValueError(f"the frame of {kind} fails {failure.check}")  # ours to mend, not the author's
            impossible.setdefault(rows[failure.row][failure.column], failure.check)
    columns = Counter((value.table, value.column) for value in impossible)
    proven = {value.table for value in values if ctx.status(value) == "verified"}
    for value, check in impossible.items():
        is_ours = value.table in proven or (
            value.table is not None and ctx.facts.tables[value.table].kind == "capacity"
        )
        if value.table is None or (is_ours and columns[value.table, value.column] < 3) or value.corrected_by:
            yield from _report(rule, value, check)
        else:  # more likely a column that was taken for something else
            yield Outcome(value.id, "unchecked", reason=_MISREAD)


def _by_kind(ctx: Context, values: list[Value]) -> Mapping[str, Rows]:
    """All tables of a kind in one frame, since pandera's cost is for each frame and hardly for each row."""
    kinds = {table.id: table.kind for table in ctx.reading.tables if table.kind in KINDS}
    frames: defaultdict[str, Rows] = defaultdict(dict)
    series: dict[Hashable, int] = {}
    repeats: Counter[Hashable] = Counter()
    columns: defaultdict[Hashable, set[int]] = defaultdict(set)
    for value in ctx.reading.values:
        if value.row is not None:
            columns[value.table, value.quantity].add(value.column or 0)
    for value in values:
        kind, quantity = kinds.get(value.table or "", "parameters"), str(value.quantity)
        key: Hashable = value.id
        if kind != "parameters" and value.row is not None and quantity in KINDS[kind]:
            # What runs down the table is no part of the series: the tip level of a capacity, or the layer.
            case = over_layers(value.scope, kind != "capacity")
            # Side-by-side groups hold a quantity twice in one row; so may a single cell.
            group = sorted(columns[value.table, quantity]).index(value.column or 0)
            cell = value.table, value.row, value.column, quantity
            key = value.table, case, group, repeats[cell]
            repeats[cell] += 1
        else:
            kind = "parameters"
        frames[kind].setdefault((series.setdefault(key, len(series)), value.row or 0), {})[quantity] = value
    return {kind: dict(sorted(rows.items())) for kind, rows in frames.items()}


def _report(rule: Rule, value: Value, check: str) -> Iterator[Yield]:
    quantity = QUANTITIES[str(value.quantity)]
    low, high, _ = RANGES[quantity.key]
    unit = "" if quantity.unit == "-" else f" {quantity.unit}"
    fault = _FAULTS[check].format(low=localised(f"{low:.10g}"), high=localised(f"{high:.10g}{unit}"))
    rescaled = check == "in_range" and any(low <= value.amount * factor <= high for factor in (1e-3, 1e-2, 1e3))
    yield rule.finding(
        _MESSAGE.format(symbol=symbol(value), printed=as_printed(value), name=quantity.name, fault=fault),
        [value],
        cause=_OTHER_UNIT if rescaled else None,
        request=_REQUEST,
        group=f"{quantity.key}:{check}",
    )
    yield Outcome(value.id, "unchecked", reason=fault)
