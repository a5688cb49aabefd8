"""ξ against the number of CPTs and the stiffness, and the 12 % rule that its table rests on."""

import statistics
from collections.abc import Iterator

from paaltoets.core import tables
from paaltoets.model import Finding, Severity, Text, Value, number
from paaltoets.rules.context import Context
from paaltoets.rules.norm.common import (
    and_others,
    beside,
    clearest_first,
    edition_at,
    grouped,
    not_checked,
    open_values,
    per_pile,
    say,
    shown,
    with_caveat,
)
from paaltoets.rules.norm.costs import factor_cost, priced
from paaltoets.rules.norm.site import cpt_names, is_stiff, site_key
from paaltoets.rules.registry import Rule, Yield, rule

_LAST_COLUMN = 10
_STRUCTURE = {
    True: Text("een stijf bouwwerk", "a stiff structure"),
    False: Text("een niet-stijf bouwwerk", "a non-stiff structure"),
}


@rule(
    "norm-xi",
    Text("ξ wijkt af van de tabel", "ξ departs from the table"),
    "tabel A.10a, A.10b",
    "error",
    Text(
        "Vergelijkt ξ3 en ξ4 met de tabel, voor het aantal sonderingen dat het rapport opgeeft of anders bevat. Bij 6, "
        "8 en 9 sonderingen is elke waarde tussen de twee kolommen goed, en de waarde voor minder sonderingen is "
        "altijd goed. De waarde voor een stijf bouwwerk is een opmerking als over de stijfheid niets is gevonden. "
        "Een te lage ξ is een fout als het aantal sonderingen en de stijfheid erbij staan, en anders een waarschuwing. "
        "Van de ξ van NEN 6743 is alleen de waarde voor één paal en één sondering bekend.",
        "Compares ξ3 and ξ4 with the table, for the number of CPTs that the report states or else holds. For 6, 8 and "
        "9 CPTs any value between the two columns passes, and the value for fewer CPTs always does. The value "
        "for a stiff structure is a note when nothing on the stiffness was found. A ξ that is too low is an error "
        "when the number of CPTs and the stiffness stand beside it, and a warning otherwise. Of the ξ of NEN "
        "6743 only the value for one pile and one CPT is known.",
    ),
)
def correlation_factors(rule: Rule, ctx: Context) -> Iterator[Yield]:
    counted = len(cpt_names(ctx))

    def case(factor: Value) -> tuple[int, bool, bool | None]:
        stated = beside(ctx, "n_cpts", factor)
        n = int(stated.amount) if stated and stated.amount >= 1 else counted
        return n, bool(stated), is_stiff(ctx, factor)

    factors = [factor for factor in open_values(ctx, "xi3", "xi4") if factor.amount > 0]
    strays = []
    uncounted = False
    for factor in factors:
        n, _, stiff = case(factor)
        if not (least := _least(ctx, factor, n or _LAST_COLUMN, stiff is not False)):
            continue
        if factor.amount < least - 1e-9:
            strays.append((factor, "low", _table(ctx, factor, n or _LAST_COLUMN, stiff is not False)))
        elif stiff is None and factor.amount < _least(ctx, factor, n or _LAST_COLUMN, False) - 1e-9:
            strays.append((factor, "stiff", _table(ctx, factor, n or _LAST_COLUMN, False)))
        elif factor.amount > _table(ctx, factor, 1, False) + 1e-9:
            strays.append((factor, "high", _table(ctx, factor, n or 1, bool(stiff))))
        elif not n and factor.amount < _table(ctx, factor, 1, stiff is not False) - 1e-9:
            uncounted = True
    # ξ3 and ξ4 that are off for one reason are one finding.
    for (kind, facts), found in grouped(strays, lambda stray: (stray[1], case(stray[0]))).items():
        right = found[0][2]
        values = [factor for factor, _, other in found if other == right]
        yield _stray(rule, ctx, kind, clearest_first(values), [factor for factor, _, _ in found], right, *facts)
    if uncounted:
        yield not_checked(
            "De gebruikte ξ geldt voor meer sonderingen, maar het aantal sonderingen is niet gevonden.",
            "ξ is that for several CPTs, but the number of CPTs was not found.",
        )
    yield from _of_nen_6743(rule, ctx)


def _index(ctx: Context, factor: Value) -> int:
    """A lone `ξ` without a 3 may be either."""
    return int(factor.quantity == "xi4" or ("3" not in factor.label and not ctx.find("xi4", factor)))


def _table(ctx: Context, factor: Value, n: int, stiff: bool) -> float:
    fact = tables.xi(n, stiff, edition_at(ctx, factor))
    return fact.value[int(factor.quantity == "xi4")] if fact else 0.0


def _least(ctx: Context, factor: Value, n: int, stiff: bool) -> float:
    fact = tables.lowest_xi(n, stiff, edition_at(ctx, factor))
    return fact.value[_index(ctx, factor)] if fact else 0.0


def _stray(
    rule: Rule,
    ctx: Context,
    kind: str,
    values: list[Value],
    related: list[Value],
    right: float,
    n: int,
    stated: bool,
    stiff: bool | None,
) -> Finding:
    first = values[0]
    effect = factor_cost(ctx, values, right, "safe" if kind == "high" else "unsafe")
    if kind == "high":
        message = say(
            "{factor} is hoger dan de {right} van de tabel; dat is aan de veilige kant.",
            "{factor} is above the table's {right}, which is on the safe side.",
            factor=shown(first),
            right=right,
        )
        return rule.finding(message, [first], related, severity="note", effect=effect)
    if kind == "stiff":
        message = say(
            "{factor} geldt alleen voor een stijf bouwwerk; over de stijfheid is in het rapport niets gevonden. Voor "
            "een niet-stijf bouwwerk geldt {right}.",
            "{factor} is allowed only for a stiff structure, and no statement that it is stiff was found. A non-stiff "
            "structure has {right}.",
            factor=shown(first),
            right=right,
        )
        request = say(
            "Toon aan dat het bouwwerk belasting van zwakke naar sterke palen kan overdragen, of reken met {right}.",
            "Show that the structure can shift load from weak to strong piles, or calculate with {right}.",
            right=right,
        )
        return rule.finding(priced(message, effect), [first], related, severity="note", effect=effect, request=request)
    count = say("{n} sonderingen", "{n} CPTs", n=n or _LAST_COLUMN) if n != 1 else Text("1 sondering", "1 CPT")
    message = say(
        "{factor} is lager dan de {right} die de tabel geeft voor {count} en {structure}.",
        "{factor} is below the {right} that the table gives for {count} and {structure}.",
        factor=shown(first),
        right=right,
        count=count,
        structure=_STRUCTURE[stiff is not False],
    )
    if n and not stated:
        message += Text("Meer sonderingen zijn in het rapport niet gevonden.", "No more CPTs were found in the report.")
    request = say(
        "Geef aan op welke sonderingen en welke stijfheid ξ berust, of reken met {right}.",
        "State which CPTs and which stiffness ξ rests on, or calculate with {right}.",
        right=right,
    )
    cause = None
    if stiff is False and n and abs(first.amount - _table(ctx, first, n, True)) < 1e-9:
        cause = Text("Dit is de waarde voor een stijf bouwwerk.", "This is the value for a stiff structure.")
    # With the count and the stiffness stated beside it, nothing is left to judge.
    count_beside = beside(ctx, "n_cpts", first) if stated else None
    is_plain = count_beside is not None and count_beside.sheet == first.sheet and stiff is not None
    used = {site_key(value.scope.cpt) for value in ctx.all("Rb_cal") if value.scope.cpt} or set(cpt_names(ctx))
    severity: Severity = "error" if is_plain and cause is None and len(used) <= n else "warning"
    message = priced(message, effect)
    return rule.finding(message, [first], related, severity=severity, effect=effect, request=request, cause=cause)


def _of_nen_6743(rule: Rule, ctx: Context) -> Iterator[Yield]:
    unknown = False
    for (amount, edition), values in grouped(
        open_values(ctx, "xi_6743"), lambda v: (v.amount, edition_at(ctx, v))
    ).items():
        first, *rest = clearest_first(values)
        fact = tables.constant("xi_6743", edition)
        if fact is None or amount <= fact.value + 1e-9:
            continue
        counts = [beside(ctx, quantity, first) for quantity in ("n_cpts", "n_piles")]
        if amount < 1 and not all(count and count.amount == 1 for count in counts):
            unknown = True
            continue
        effect = factor_cost(ctx, values, fact.value, "unsafe")
        message = say(
            "{factor} is hoger dan de {right} die {norm} voor één paal en één sondering geeft.",
            "{factor} is above the {right} that {norm} gives for one pile and one CPT.",
            factor=shown(first),
            right=fact.value,
            norm=tables.TITLES[edition],
        )
        request = say(
            "Geef aan waarop ξ berust, of reken met {right}.",
            "State what ξ rests on, or calculate with {right}.",
            right=fact.value,
        )
        message = with_caveat(priced(message, effect), fact)
        yield rule.finding(
            message, [first], rest, clause=fact.clause, severity="warning", effect=effect, request=request
        )
    if unknown:
        yield not_checked(
            "ξ is niet getoetst: van NEN 6743 kent paaltoets alleen de waarde voor één paal en één sondering.",
            "ξ was not checked: of NEN 6743 paaltoets knows only the value for one pile and one CPT.",
        )


@rule(
    "norm-variation",
    Text("Sonderingen verschillen meer dan 12 %", "CPTs vary by more than 12 %"),
    "tabel A.10",
    "warning",
    Text(
        "Een ξ voor meer dan één sondering mag alleen als de variatiecoëfficiënt van Rc;cal op één paalpuntniveau ten "
        "hoogste 12 % is. De regel gebruikt de vermelde coëfficiënt, of berekent hem uit de draagkracht per "
        "sondering. Het blijft een waarschuwing, omdat het rapport dat niveau misschien niet adviseert.",
        "A ξ for several CPTs is allowed only if the coefficient of variation of Rc;cal at one tip level is at most "
        "12 %. The rule uses the printed coefficient, or computes it from the capacity per CPT. It stays a warning, "
        "since the report may not advise that level.",
    ),
)
def variation(rule: Rule, ctx: Context) -> Iterator[Yield]:
    printed = open_values(ctx, "variation")
    spreads = [(ctx.interval(value).low, [value]) for value in printed] if printed else _spreads(ctx)
    found = []
    for spread, values in spreads:
        limit = tables.constant("variation_max", edition_at(ctx, values[0]))
        if limit and limit.value < spread < 1 and (factor := _for_several(ctx, values[0])):
            found.append((spread, values, factor))
    if not found:
        return
    spread, values, factor = max(found, key=lambda case: case[0])
    level = values[0].scope.tip_level
    message = say(
        "De draagkracht varieert {where}{spread} % over de sonderingen, meer dan 12 %. Toch is gerekend met {factor}, "
        "de waarde voor meer dan één sondering.",
        "The capacity varies {where}by {spread} % over the CPTs, more than 12 %. Yet {factor} was used, the value for "
        "several CPTs.",
        where="" if level is None else say("op NAP {z} m ", "at NAP {z} m ", z=number(level, 2)),
        spread=number(100 * (values[0].amount if printed else spread), 1),
        factor=shown(factor),
    )
    factors = [other for name in ("xi3", "xi4") if (other := beside(ctx, name, values[0]))]
    effect = factor_cost(ctx, factors, _table(ctx, factor, 1, bool(is_stiff(ctx, factor))), "unsafe")
    request = Text(
        "Verdeel het terrein in groepen sonderingen die ten hoogste 12 % verschillen, of reken per sondering met de ξ "
        "voor één sondering.",
        "Split the site into groups of CPTs that vary by at most 12 %, or calculate per CPT with the ξ for one CPT.",
    )
    related = [factor, *(value for _, others, _ in found for value in others)]
    blamed = values if printed else [factor]
    yield rule.finding(and_others(message, len(found) - 1), blamed, related, effect=effect, request=request)


def _for_several(ctx: Context, near: Value) -> Value | None:
    """The ξ in force, if it is one for several CPTs."""
    factor = beside(ctx, "xi3", near)
    if factor is None:
        return None
    singles = [_table(ctx, factor, 1, stiff) for stiff in (False, True)]
    return factor if factor.amount < singles[0] - 1e-9 and abs(factor.amount - singles[1]) > 1e-9 else None


def _spreads(ctx: Context) -> Iterator[tuple[float, list[Value]]]:
    """The least variation that the rounding allows, for each pile and level that has a capacity per CPT."""
    quantity = "Rc_cal" if ctx.all("Rc_cal") else "Rc_d"
    capacities = [value for value in per_pile(ctx.all(quantity)) if value.scope.cpt and value.scope.tip_level]
    for values in grouped(capacities, lambda v: (v.scope.pile, v.scope.tip_level, v.scope.variant)).values():
        each = list({value.scope.cpt: value for value in values}.values())
        stated = beside(ctx, "n_cpts", each[0])
        # More CPTs than n: the site has been split, in a way that is not known here.
        if len(each) < 2 or (stated and stated.amount != len(each)):
            continue
        forces = [value.amount for value in each]
        if min(forces) > 0 and all(ctx.status(value) != "discrepant" for value in each):
            slack = max(ctx.interval(value).width for value in each)
            yield (statistics.stdev(forces) - slack) / statistics.mean(forces), each
