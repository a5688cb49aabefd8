"""What the rules left undone that keeps a report from being called consistent."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from paaltoets.model import (
    QUANTITIES,
    Gap,
    Text,
    Value,
)
from paaltoets.proof.lookup.scopes import RESULTS
from paaltoets.rules.context import Context

NO_WORKING = Text("het rapport geeft hier geen berekening van", "the report gives no working for it")
_NO_CALCULATION = Text(
    "Er is geen paalberekening gevonden; er is niets getoetst.",
    "No pile calculation was found; nothing was checked.",
)
_NOTHING_RECOMPUTED = Text(
    "Het rapport noemt uitkomsten, maar geen daarvan was na te rekenen.",
    "The report gives results, but none of them could be recomputed.",
)
_INDISTINCT = Text(
    "Van deze tabel is niet te bepalen bij welke sondering, paal of diepte elke uitkomst hoort.",
    "It could not be told which CPT, pile or level each result of this table belongs to.",
)
_NOT_FOLLOWED = Text(
    "{symbol} is in deze tabel niet nagerekend: niet alle factoren en maten zijn gevonden.",
    "{symbol} was not recomputed in this table: not all factors and sizes were found.",
)
_WORKED_OUT_FROM = {
    "Rc_d": ({"Rc_cal"}, {"Rb_cal", "Rs_cal"}),
    "Rs_layer": ({"qc_shaft"}, {"qs"}),
    "Rt_layer": ({"qc_shaft"}, {"qc_d"}, {"qs_d"}),
}


def indistinct_tables(ctx: Context, values: Sequence[Value]) -> list[Gap]:
    counts = Counter(
        value.table for value in values if value.status == "unchecked" and value.id in ctx.facts.indistinct
    )
    tables = [ctx.facts.tables[str(identity)] for identity, count in counts.items() if count >= 4]
    return [Gap("table", _INDISTINCT, table.page, table.bbox, blocking=table.kind != "settlement") for table in tables]


def not_followed(ctx: Context, values: Sequence[Value]) -> list[Gap]:
    """A column of outcomes, most of which could not be tied to the working that is printed beside them."""
    columns: defaultdict[tuple[str, str], list[Value]] = defaultdict(list)
    for value in values:
        if value.quantity in _WORKED_OUT_FROM and value.table and value.row is not None:
            beside = {other.quantity for other in ctx.facts.row(value.table, value.row)}
            if any(operands <= beside for operands in _WORKED_OUT_FROM[value.quantity]):
                columns[value.table, value.quantity].append(value)
    return [
        Gap(
            "column",
            _NOT_FOLLOWED.format(symbol=QUANTITIES[quantity].symbol),
            column[0].page,
            ctx.facts.tables[table].bbox,
            blocking=True,
        )
        for (table, quantity), column in columns.items()
        if 2 * sum(value.reason == NO_WORKING or value.status == "input" for value in column) > len(column)
    ]


def missing_calculation(values: Sequence[Value]) -> list[Gap]:
    results = [
        value for value in values if value.quantity in (*RESULTS, "Fnk_d", "Fnk_k") and value.reading != "guessed"
    ]
    if not results:
        return [Gap("no_calculation", _NO_CALCULATION, blocking=True)]
    computed = [
        v
        for v in results
        if v.status == "discrepant"
        or (v.status == "verified" and v.working and not v.working.formula.endswith(".repeat"))
    ]
    return [] if computed else [Gap("no_calculation", _NOTHING_RECOMPUTED, blocking=True)]
