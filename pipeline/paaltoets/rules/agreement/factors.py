"""One pile, one set of factors."""

from collections import defaultdict
from collections.abc import Iterator

from paaltoets.model import Text, Value
from paaltoets.proof.lookup.printed import by_digits
from paaltoets.proof.lookup.scopes import Match, differ, same_cpt, same_size, same_type, type_of
from paaltoets.rules.arithmetic.workings import as_printed, symbol
from paaltoets.rules.context import Context
from paaltoets.rules.registry import Rule, Yield, rule

_OF_THE_PILE = ("alpha_p", "alpha_s", "alpha_t", "beta", "s_shape")
_OF_THE_SITE = ("gamma_t", "gamma_st")
_TWO_VALUES = Text(
    "Op blz. {page} staat {symbol} = {stated}, maar op blz. {other_page} wordt voor dezelfde paal gerekend met {used}.",
    "Page {page} states {symbol} = {stated}, but page {other_page} computes the same pile with {used}.",
)
_PERHAPS_TWO = Text(
    "Op blz. {page} staat {symbol} = {stated}, maar op blz. {other_page} wordt gerekend met {used}.",
    "Page {page} states {symbol} = {stated}, but page {other_page} computes with {used}.",
)
_REQUEST = Text(
    "Geef aan welke waarde geldt, en breng de tekst en de berekening met elkaar in overeenstemming.",
    "Say which value holds, and make the text and the calculation agree.",
)


@rule(
    "agree-factor",
    Text("Twee waarden voor één factor", "Two values for one factor"),
    None,
    "error",
    Text(
        "Het rapport noemt een factor die in geen berekening terugkomt, terwijl voor dezelfde paal met een andere "
        "waarde is gerekend. Dat is een fout als paaltype en afmeting op beide plaatsen vaststaan, en anders een "
        "waarschuwing.",
        "The report states a factor that no calculation uses, while the same pile was computed with another value. "
        "That is an error when the pile's type and size are certain in both places, and a warning otherwise.",
    ),
)
def two_values(rule: Rule, ctx: Context) -> Iterator[Yield]:
    for quantity in (*_OF_THE_PILE, *_OF_THE_SITE):
        values = [v for v in ctx.all(quantity) if v.scope.layer is None and v.scope.statistic is None and v.page]
        used = [value for value in values if _is_borne_out(ctx, value)]
        # Restating a value that some calculation does use contradicts nothing.
        unused: defaultdict[object, list[Value]] = defaultdict(list)
        for value in values:
            is_unused = ctx.status(value) == "input" and not ctx.ledger.users.get(value.id)
            if is_unused and not any(by_digits(value).meets(by_digits(o)) and _agree(value, o) for o in used):
                unused[value.amount, value.scope.pile].append(value)
        for stated, *repeats in unused.values():
            # A text that names both values, as for an old and a new edition, knows that there are two.
            beside = {value.amount for value in values if value.sheet == stated.sheet and value.page == stated.page}
            rivals = [other for other in used if _same_case(stated, other)]
            if any(
                other.amount in beside for other in rivals if other.page != stated.page or other.sheet != stated.sheet
            ):
                continue
            if any(abs(ctx.facts.order[other.id] - ctx.facts.order[stated.id]) == 1 for other in rivals):
                continue  # in one breath, each for its own piles
            if rivals and len({other.amount for other in rivals}) == 1:
                yield _finding(rule, ctx, stated, rivals[0], repeats)


def _agree(a: Value, b: Value) -> bool:
    """A plain 1 is exact; any other value agrees with what rounds to it."""
    return a.amount == b.amount or 1.0 not in (a.amount, b.amount) or a.quantity not in ("beta", "s_shape")


def _is_borne_out(ctx: Context, value: Value) -> bool:
    return any(ctx.blame.holds(check, ctx.blame.right) for check in ctx.ledger.users.get(value.id, ())[:20])


def _same_case(stated: Value, used: Value) -> bool:
    a, b = stated.scope, used.scope
    if differ(a.edition, b.edition) or differ(a.direction, b.direction) or differ(a.variant, b.variant):
        return False
    if same_type(type_of(a), type_of(b)) != Match.SAME or same_size(a.pile, b.pile, True) == Match.OTHER:
        return False
    return same_cpt(a, b) != Match.OTHER or stated.table is None


def _finding(rule: Rule, ctx: Context, stated: Value, used: Value, repeats: list[Value]) -> Yield:
    certain = (
        stated.quantity in _OF_THE_PILE
        and any(size.sheet == stated.sheet for size in ctx.all("shaft_size"))
        and same_size(stated.scope.pile, used.scope.pile, True) == Match.SAME
        and not (stated.doubtful or used.doubtful or stated.ocr)
    )
    message = (_TWO_VALUES if certain else _PERHAPS_TWO).format(
        page=stated.page, symbol=symbol(stated), stated=as_printed(stated), other_page=used.page, used=as_printed(used)
    )
    return rule.finding(
        message,
        [stated, used],
        repeats,
        severity="error" if certain else "warning",
        effect=ctx.effect({used.id: stated.amount}),
        request=_REQUEST,
    )
