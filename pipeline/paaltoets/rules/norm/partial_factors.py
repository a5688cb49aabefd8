"""The partial factors."""

import re
from collections.abc import Iterator

from paaltoets.core import tables
from paaltoets.model import Text, Value
from paaltoets.rules.context import Context
from paaltoets.rules.norm.common import (
    clearest_first,
    edition_at,
    grouped,
    listed,
    open_values,
    say,
    shown,
    with_caveat,
)
from paaltoets.rules.norm.costs import factor_cost, priced
from paaltoets.rules.registry import Rule, Yield, rule

_CONSTANTS: dict[str | None, tables.Constant] = {
    "gamma_t": "gamma_t",
    "gamma_b": "gamma_t",
    "gamma_s": "gamma_t",
    "gamma_st": "gamma_st",
    "gamma_nk": "gamma_nk",
    "gamma_weight": "gamma_weight",
    "gamma_var": "gamma_var_max",
}
_OF_TENSION = ("gamma_st", "gamma_var", "gamma_weight")
_SERVICEABILITY = re.compile(r"\b(sls|bgt)\b|bruikbaarheid|serviceab|grenstoestand 2", re.IGNORECASE)


@rule(
    "norm-partial-factor",
    Text("Partiële factor wijkt af van de norm", "Partial factor departs from the norm"),
    "tabel A.4a, A.6–A.8, 7.3.2.2(b)",
    "warning",
    Text(
        "Toetst γb, γs en γt (1,20), γs;t (1,35), γf;nk (1,0, in een groep 1,2), de factor op eigen gewicht (delen "
        "door 1,1 of maal 0,9) en γm;var;qc (1,0 tot 1,5). Een gunstiger factor kan bij proefbelastingen of bestaande "
        "bouw horen en is een waarschuwing; een ongunstiger is een opmerking.",
        "Checks γb, γs and γt (1.20), γs;t (1.35), γf;nk (1.0, in a group 1.2), the factor on self-weight (divide by "
        "1.1 or multiply by 0.9) and γm;var;qc (1.0 to 1.5). A more favourable factor may go with load tests or an "
        "existing structure and is a warning; a less favourable one is a note.",
    ),
)
def partial_factors(rule: Rule, ctx: Context) -> Iterator[Yield]:
    factors = open_values(ctx, *filter(None, _CONSTANTS))
    # A 1.0 beside a higher value of the same factor is that of the serviceability limit state.
    raised = {(factor.quantity, factor.sheet) for factor in factors if factor.amount > 1}
    strays = [
        (factor, stray)
        for factor in factors
        if factor.scope.limit_state != "sls" and not _SERVICEABILITY.search(factor.label) and factor.amount > 0
        if not (factor.amount == 1 and (factor.quantity, factor.sheet) in raised)
        if (stray := _stray(ctx, factor))
    ]
    for (_, (fact, right, unsafe)), found in grouped(strays, lambda pair: (pair[0].amount, pair[1])).items():
        first, *rest = values = clearest_first([factor for factor, _ in found])
        effect = factor_cost(ctx, values, right, "unsafe" if unsafe else "safe")
        message = say(
            "Het rapport rekent met {factor}; {norm} geeft {right}.",
            "The report uses {factor}; {norm} gives {right}.",
            factor=listed(shown(same[0]) for same in grouped(values, lambda value: value.quantity).values()),
            norm=tables.TITLES[edition_at(ctx, first)],
            right=right,
        )
        if not unsafe:
            message += Text("Dat is aan de veilige kant.", "That is on the safe side.")
            yield rule.finding(message, [first], rest, severity="note", clause=fact.clause, effect=effect)
            continue
        request = say(
            "Geef aan waarop deze factor berust, of reken met {right}.",
            "State what this factor rests on, or calculate with {right}.",
            right=right,
        )
        message = with_caveat(priced(message, effect), fact)
        yield rule.finding(message, [first], rest, clause=fact.clause, effect=effect, request=request)


def _stray(ctx: Context, factor: Value) -> tuple[tables.Fact[float], float, bool] | None:
    """The fact that the factor departs from, the right amount, and whether it is on the unsafe side."""
    edition, amount = edition_at(ctx, factor), round(factor.amount, 6)
    fact = tables.constant(_CONSTANTS[factor.quantity], edition)
    if fact is None or amount == fact.value:
        return None
    if factor.quantity in _OF_TENSION and not ctx.all("Rt_d", "alpha_t"):
        return None
    if factor.quantity == "gamma_var":
        return None if 1 <= amount <= fact.value else (fact, min(max(amount, 1.0), fact.value), amount < 1)
    if factor.quantity == "gamma_weight" and amount < 1:
        return None if 0.9 <= amount <= 0.91 else (fact, 0.9, amount > 0.9)
    # Reports write γs or γt for tension too, and γf;nk of a group is higher.
    others: dict[str | None, tables.Constant] = {
        "gamma_nk": "gamma_nk_group",
        "gamma_s": "gamma_st",
        "gamma_t": "gamma_st",
    }
    other = tables.constant(others[factor.quantity], edition) if factor.quantity in others else None
    if other and amount == other.value and (factor.quantity == "gamma_nk" or ctx.all("Rt_d", "alpha_t")):
        return None
    return fact, fact.value, amount < fact.value
