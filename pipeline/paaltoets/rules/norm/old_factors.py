"""The tip factors of before 2017 in a later report."""

from collections.abc import Iterator

from paaltoets.core import tables
from paaltoets.model import CAPACITIES, Text, Value
from paaltoets.rules.context import Context
from paaltoets.rules.norm.common import (
    NEW_ALPHA_P_FROM,
    clearest_first,
    edition_at,
    grouped,
    open_values,
    presumed_edition,
    say,
    shown,
)
from paaltoets.rules.norm.costs import factor_cost, priced
from paaltoets.rules.norm.piles import PileTypes, has_factor
from paaltoets.rules.registry import Rule, Yield, rule


def is_outdated(types: PileTypes, factor: Value) -> bool:
    """Whether this αp is the one of before 2017, in a report of a later edition or date."""
    return _successor(types, factor) is not None


def _successor(types: PileTypes, factor: Value) -> float | None:
    """The αp that took the place of this old one."""
    ctx = types.ctx
    edition = edition_at(ctx, factor)
    if edition not in ("2017", "2025"):
        if (ctx.reading.about.date or "") < NEW_ALPHA_P_FROM:
            return None
        edition = "2017"
    codes = [row.code for row in types.named(factor)] or list(tables.pile_classes("2012"))
    old, new = (
        [row for code in codes if (row := tables.pile_classes(year).get(code)) and row.alpha_p]
        for year in ("2012", edition)
    )
    were = {row.code for row in old if has_factor(row, factor)}
    allowed = {row.code: row.alpha_p.value for row in new if row.alpha_p}
    if any(value >= factor.amount - 1e-9 for value in allowed.values()):
        return None
    return max((value for code, value in allowed.items() if code in were), default=None)


@rule(
    "norm-alpha-p-old",
    Text("αp van vóór 2017", "αp of before 2017"),
    "tabel 7.c",
    "warning",
    Text(
        "Op 1 januari 2017 is αp voor alle paaltypen met 30 % verlaagd. De regel waarschuwt als een rapport de oude "
        "waarde gebruikt terwijl het een latere uitgave noemt of van later datum is. Bij een vergunningaanvraag van "
        "vóór die dag mocht de oude waarde blijven; in een rapport van vóór die dag is het een opmerking.",
        "On 1 January 2017 αp was lowered by 30 % for all pile types. The rule warns when a report uses the old value "
        "while it cites a later edition or bears a later date. A permit application of before that day could keep the "
        "old value; in a report of before that day it is a note.",
    ),
)
def old_alpha_p(rule: Rule, ctx: Context) -> Iterator[Yield]:
    types, date = PileTypes(ctx), ctx.reading.about.date
    if any(ctx.cited(value) is None for value in ctx.all(*CAPACITIES)):
        yield say(
            "Waar het rapport geen uitgave van de norm noemt, is getoetst aan {norm}.",
            "Where the report cites no edition of the norm, it was checked against {norm}.",
            norm=tables.TITLES[presumed_edition(ctx)],
        )
    factors = open_values(ctx, "alpha_p")
    for (_, right), values in grouped(factors, lambda factor: (factor.amount, _successor(types, factor))).items():
        if right is None:
            continue
        first, *rest = clearest_first(values)
        cited = ctx.cited(first)
        if cited in ("2017", "2025"):
            why = say("Het rapport noemt {norm}.", "The report cites {norm}.", norm=tables.TITLES[cited])
        elif date:
            why = say("Het rapport is van {year}.", "The report is from {year}.", year=date[:4])
        else:
            why = Text("Datum en uitgave van de norm zijn niet gevonden.", "No date or edition was found.")
        effect = factor_cost(ctx, values, right, "unsafe")
        message = say(
            "{factor} is de waarde van vóór 1 januari 2017; nu geldt {right}.",
            "{factor} is the value of before 1 January 2017; it is now {right}.",
            factor=shown(first),
            right=right,
        )
        if date and date < NEW_ALPHA_P_FROM and cited != "2025":
            still = Text("Op de rapportdatum gold de oude waarde nog.", "At the report's date the old one held.")
            yield rule.finding(message + still, [first], rest, severity="note", effect=effect)
            continue
        request = say(
            "Reken met αp = {right}, of toon aan dat de oude waarde hier geldt (een aanvraag van vóór 2017, bestaande "
            "palen of proefbelastingen).",
            "Calculate with αp = {right}, or show that the old value applies here (an application of before 2017, "
            "existing piles or load tests).",
            right=right,
        )
        yield rule.finding(priced(message + why, effect), [first], rest, effect=effect, request=request)
