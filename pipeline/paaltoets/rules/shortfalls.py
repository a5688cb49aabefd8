"""What the rules left undone that keeps a report from being called consistent."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from paaltoets.model import (
    Gap,
    Text,
    Value,
)
from paaltoets.rules.context import Context
from paaltoets.rules.scopes import RESULTS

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
    "De stap van punt- en schachtweerstand naar Rc;d is in deze tabel niet nagerekend: de factoren zijn niet gevonden.",
    "The step from tip and shaft resistance to Rc;d was not recomputed in this table: the factors were not found.",
)


def indistinct_tables(ctx: Context, values: Sequence[Value]) -> list[Gap]:
    counts = Counter(
        value.table for value in values if value.status == "unchecked" and value.id in ctx.facts.indistinct
    )
    tables = [ctx.facts.tables[str(identity)] for identity, count in counts.items() if count >= 4]
    return [Gap("table", _INDISTINCT, table.page, table.bbox, blocking=table.kind != "settlement") for table in tables]


def not_followed(ctx: Context, values: Sequence[Value]) -> list[Gap]:
    """A table that works out design capacities, most of which could not be tied to the resistances beside them."""
    design: defaultdict[str, list[Value]] = defaultdict(list)
    for value in values:
        if value.quantity == "Rc_d" and value.table and value.row is not None:
            beside = {other.quantity for other in ctx.facts.row(value.table, value.row)}
            design[value.table] += [value] if "Rc_cal" in beside or {"Rb_cal", "Rs_cal"} <= beside else []
    return [
        Gap("column", _NOT_FOLLOWED, column[0].page, ctx.facts.tables[table].bbox, blocking=True)
        for table, column in design.items()
        if 2 * sum(value.reason == NO_WORKING for value in column) > len(column)
    ]


def missing_calculation(values: Sequence[Value]) -> list[Gap]:
    results = [value for value in values if value.quantity in RESULTS or value.quantity in ("Fnk_d", "Fnk_k")]
    if not results:
        return [Gap("no_calculation", _NO_CALCULATION, blocking=True)]
    computed = [
        v
        for v in results
        if v.status == "discrepant"
        or (v.status == "verified" and v.working and not v.working.formula.endswith(".repeat"))
    ]
    return [] if computed else [Gap("no_calculation", _NOTHING_RECOMPUTED, blocking=True)]
