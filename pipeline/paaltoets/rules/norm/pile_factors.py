"""αp, αs and αt against the pile type."""

from collections.abc import Iterator, Sequence

from paaltoets.core import tables
from paaltoets.core.tables import PileClass
from paaltoets.model import QUANTITIES, Edition, Finding, Text, Value
from paaltoets.rules.context import Context
from paaltoets.rules.norm.common import (
    beside,
    clearest_first,
    edition_at,
    grouped,
    not_checked,
    open_values,
    row_text,
    say,
    shown,
    with_caveat,
)
from paaltoets.rules.norm.costs import factor_cost, priced
from paaltoets.rules.norm.old_factors import is_outdated
from paaltoets.rules.norm.piles import PileTypes, has_factor, is_factor, table_factor
from paaltoets.rules.norm.soil import layer_kinds
from paaltoets.rules.registry import Rule, Yield, rule

_ASK_PROOF = Text(
    "Onderbouw {factor} met proefbelastingen of met de zelfverklaring van de leverancier (NPR/NEN 7201), of reken met "
    "{right}.",
    "Support {factor} with load tests or the supplier's declaration (NPR/NEN 7201), or calculate with {right}.",
)
_HOW = Text(
    "Een hogere factor kan op proefbelastingen berusten en is daarom een waarschuwing, met wat de tabelwaarde aan "
    "draagkracht kost; een lagere is een opmerking. Kan de naam meer dan één paaltype betekenen, dan is de factor van "
    "elk daarvan goed.",
    "A higher factor may rest on load tests, so it is a warning, with what the table's value would cost; a lower one "
    "is a note. Where the name can mean several pile types, the factor of any of them passes.",
)
# The highest factor that any edition gives in clay or loam, that of NEN 6743.
_FINE_SOIL_MAX = 0.055


@rule(
    "norm-alpha-p",
    Text("αp wijkt af van de tabel", "αp departs from the table"),
    "tabel 7.c",
    "warning",
    Text(
        "Vergelijkt αp met de tabel van de uitgave die het rapport op die plaats noemt.",
        "Compares αp with the table of the edition that the report cites at that place.",
    )
    + _HOW,
)
def alpha_p(rule: Rule, ctx: Context) -> Iterator[Yield]:
    types = PileTypes(ctx)
    outdated = ctx.policy.enabled("norm-alpha-p-old")
    factors = [value for value in open_values(ctx, "alpha_p") if not (outdated and is_outdated(types, value))]
    yield from _against_table(rule, types, factors)
    if not ctx.all("alpha_p") and ctx.all("Rc_net_d", "Rc_d", "Rb_cal"):
        yield not_checked(
            "De paalklassefactor αp is niet in het rapport gevonden en dus niet aan tabel 7.c getoetst.",
            "The pile class factor αp was not found in the report, so it was not checked against table 7.c.",
        )


@rule(
    "norm-alpha-s",
    Text("αs wijkt af van de tabel", "αs departs from the table"),
    "tabel 7.c, 7.d",
    "warning",
    Text(
        "Vergelijkt αs in zand met tabel 7.c, en in klei, leem en veen met tabel 7.d.",
        "Compares αs in sand with table 7.c, and in clay, loam and peat with table 7.d.",
    )
    + _HOW,
)
def alpha_s(rule: Rule, ctx: Context) -> Iterator[Yield]:
    yield from _along_shaft(rule, ctx, open_values(ctx, "alpha_s", "alpha_s_fine"))


@rule(
    "norm-alpha-t",
    Text("αt wijkt af van de tabel", "αt departs from the table"),
    "tabel 7.c, 7.d",
    "warning",
    Text(
        "Vergelijkt αt van trekpalen in zand met tabel 7.c, en in klei, leem en veen met tabel 7.d.",
        "Compares αt of tension piles in sand with table 7.c, and in clay, loam and peat with table 7.d.",
    )
    + _HOW,
)
def alpha_t(rule: Rule, ctx: Context) -> Iterator[Yield]:
    yield from _along_shaft(rule, ctx, open_values(ctx, "alpha_t"))


def _along_shaft(rule: Rule, ctx: Context, factors: list[Value]) -> Iterator[Yield]:
    words = row_text(ctx, factors)
    in_sand, too_high = [], []
    for factor in factors:
        # Nought is a layer that does not count, and a total is a mean over layers.
        if factor.amount == 0 or factor.scope.statistic:
            continue
        kinds = tables.soil_kinds(factor.label) or layer_kinds(words[factor.id])
        coarse = "sand" in kinds or "gravel" in kinds
        if factor.quantity == "alpha_s_fine" or (kinds and not coarse):
            limit = _fine_limit(ctx, factor, kinds)
            if limit and factor.amount > limit.value and not is_factor(factor, limit.value):
                too_high.append((factor, limit))
        elif (coarse and len(kinds) == 1) or factor.scope.layer is None or not _may_be_fine(factor):
            in_sand.append(factor)
    yield from _against_table(rule, PileTypes(ctx), in_sand)
    for (_, limit), found in grouped(too_high, lambda pair: (pair[0].amount, pair[1])).items():
        first, *rest = values = clearest_first([factor for factor, _ in found])
        effect = factor_cost(ctx, values, limit.value, "unsafe")
        message = say(
            "{factor} is hoger dan de {right} die tabel 7.d voor deze grond geeft.",
            "{factor} is above the {right} that table 7.d gives for this soil.",
            factor=shown(first),
            right=round(limit.value, 4),
        )
        request = say(_ASK_PROOF.nl, _ASK_PROOF.en, factor=shown(first), right=round(limit.value, 4))
        message = with_caveat(priced(message, effect), limit)
        yield rule.finding(message, [first], rest, clause=limit.clause, effect=effect, request=request)


def _may_be_fine(factor: Value) -> bool:
    """In a layer of unnamed soil. Clay counts half in tension."""
    return (0.01 if factor.quantity == "alpha_t" else 0.02) <= factor.amount <= _FINE_SOIL_MAX


def _fine_limit(ctx: Context, factor: Value, kinds: Sequence[tables.SoilKind]) -> tables.Fact[float] | None:
    cone = beside(ctx, "qc_shaft", factor) or beside(ctx, "qc", factor)
    own = cone and factor.row is not None and (cone.table, cone.row) == (factor.table, factor.row)
    qc = ctx.interval(cone).high if cone and own else float("inf")
    facts = [tables.alpha_s_fine(kind, qc, edition_at(ctx, factor)) for kind in kinds or ("clay",)]
    return max((fact for fact in facts if fact), key=lambda fact: fact.value, default=None)


def _against_table(rule: Rule, types: PileTypes, factors: list[Value]) -> Iterator[Yield]:
    ctx = types.ctx
    unknown: dict[Edition, str] = {}
    groups = grouped(factors, lambda factor: (factor.amount, _candidates(types, factor)))
    strays: dict[tuple[float, float, bool], list[tuple[Value, tuple[PileClass, ...]]]] = {}
    for (amount, named), values in groups.items():
        first, edition = values[0], edition_at(ctx, values[0])
        rows = named or tuple(tables.pile_classes(edition).values())
        known = [fact.value for row in rows if (fact := table_factor(row, first.quantity))]
        if any(has_factor(row, first) for row in rows) or amount <= 0:
            continue
        if not known or (named and len(known) < len(rows) and amount > max(known) and edition == "2025"):
            unknown[edition] = QUANTITIES[first.quantity or ""].symbol
        elif amount > max(known) or named:
            right = max(known) if amount > max(known) else min(x for x in known if x > amount)
            strays.setdefault((amount, right, bool(named)), []).extend((value, named) for value in values)
    for (_, right, _), found in strays.items():
        yield _off_table(rule, types, clearest_first([value for value, _ in found]), found[0][1], right)
    if unknown.pop("1991", None):
        yield not_checked(
            "De paalklassefactoren zijn niet aan NEN 6743:1991 getoetst: die tabel is in paaltoets niet bekend.",
            "The pile class factors were not checked against NEN 6743:1991: paaltoets does not know that table.",
        )
    for edition, symbol in unknown.items():
        yield not_checked(
            "{symbol} is niet getoetst: de waarde van {norm} voor dit paaltype is in paaltoets niet bekend.",
            "{symbol} was not checked: paaltoets does not know the value of {norm} for this pile type.",
            symbol=symbol,
            norm=tables.TITLES[edition],
        )


def _candidates(types: PileTypes, factor: Value) -> tuple[PileClass, ...]:
    """An ambiguous name does not allow the tip factor of one row with the shaft factor of another."""
    rows = types.named(factor)
    tip = beside(types.ctx, "alpha_p", factor) if factor.quantity != "alpha_p" and len(rows) > 1 else None
    allowing = tuple(row for row in rows if tip and (not row.alpha_p or row.alpha_p.value >= tip.amount - 1e-9))
    return allowing or rows


def _off_table(rule: Rule, types: PileTypes, values: list[Value], rows: tuple[PileClass, ...], right: float) -> Finding:
    ctx, (first, *rest) = types.ctx, values
    edition, higher = edition_at(ctx, first), first.amount > right
    facts = [fact for row in rows if (fact := table_factor(row, first.quantity)) and fact.value == right]
    effect = factor_cost(ctx, values, right, "unsafe" if higher else "safe")
    if not rows:
        wording = Text(
            "{factor} is hoger dan {right}, de hoogste waarde die {norm} voor enig paaltype geeft.",
            "{factor} is above {right}, the highest value that {norm} gives for any pile type.",
        )
    elif higher:
        wording = Text(
            "{factor} is hoger dan de {right} die {norm} voor dit paaltype ({kind}) geeft.",
            "{factor} is above the {right} that {norm} gives for this pile type ({kind}).",
        )
    else:
        wording = Text(
            "{factor} is lager dan de {right} die {norm} voor dit paaltype ({kind}) geeft; dat is aan de veilige kant.",
            "{factor} is below the {right} that {norm} gives for this pile type ({kind}), which is on the safe side.",
        )
    kind = types.title(first, rows)
    message = say(wording.nl, wording.en, factor=shown(first), right=right, norm=tables.TITLES[edition], kind=kind)
    clause = facts[0].clause if facts else "tabel 7.c"
    if not higher:
        return rule.finding(message, [first], rest, severity="note", clause=clause, effect=effect)
    message = priced(message, effect)
    if tests := ctx.statements("load_tests"):
        message += say(
            "Het rapport noemt proefbelastingen op blz. {page}.",
            "The report mentions load tests on page {page}.",
            page=tests[0].page,
        )
    return rule.finding(
        with_caveat(message, *facts[:1]),
        [first],
        rest,
        clause=clause,
        effect=effect,
        cause=_cause(first, rows, edition, right),
        request=say(_ASK_PROOF.nl, _ASK_PROOF.en, factor=shown(first), right=right),
    )


def _cause(factor: Value, rows: tuple[PileClass, ...], edition: Edition, right: float) -> Text | None:
    if is_factor(factor, 10 * right):
        return Text("De komma staat één plaats verkeerd.", "The decimal point is off by one place.")
    if edition == "2025" and any(has_factor(row, factor) for row in _same_rows(rows, "2017")):
        return Text("Dit is de waarde van de uitgave van 2017.", "This is the value of the 2017 edition.")
    if factor.quantity == "alpha_t" and any(row.alpha_s and is_factor(factor, row.alpha_s.value) for row in rows):
        return Text("Dit is αs, de factor voor druk.", "This is αs, the factor for compression.")
    return None


def _same_rows(rows: tuple[PileClass, ...], edition: Edition) -> list[PileClass]:
    return [other for row in rows if (other := tables.pile_classes(edition).get(row.code))]
