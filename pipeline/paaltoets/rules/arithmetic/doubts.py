"""Why a difference may be a fault of the reading or a choice of the author, and so is no accusation."""

import math
from dataclasses import replace

from paaltoets.core.interval import Interval
from paaltoets.model import CAPACITIES, Effect, Text, Value
from paaltoets.rules.arithmetic.blame import Mistake
from paaltoets.rules.arithmetic.checks import Check
from paaltoets.rules.context import Context
from paaltoets.rules.printed import amount
from paaltoets.rules.scopes import RESULTS

_LOOK = Text(
    "De tekstherkenning is hier niet zeker: bekijk de uitsnede voordat u dit als fout aanmerkt.",
    "Text recognition is not sure here: look at the crop before you call this a mistake.",
)
_FOOTNOTE = Text(
    "Bij het getal staat een voetnoot of opmerking, die dit kan verklaren.",
    "The number has a footnote or remark, which may explain this.",
)
_FACTOR_OF_ONE_CPT = Text(
    "De gebruikte factor staat bij een andere sondering; met een elders vermelde waarde klopt het getal.",
    "The factor used is stated for another CPT; with a value that is stated elsewhere the number holds.",
)
_OTHER_SECTION = Text(
    "De gebruikte omtrek of oppervlakte komt uit een zin; met een elders vermelde waarde klopt het getal.",
    "The perimeter or area used comes from a sentence; with a value that is stated elsewhere the number holds.",
)
_HELD_LOW = Text(
    "Het is een rond getal aan de veilige kant: mogelijk is bewust afgerond of begrensd.",
    "It is a round number on the safe side: it may have been rounded down or limited on purpose.",
)
_TWIN = Text(
    "Een andere kolom van deze tabel klopt wel; deze kan over een eerdere versie of een ander geval gaan.",
    "Another column of this table does agree; this one may be about an earlier version or another case.",
)
_SHAKY_OPERAND = Text(
    "Een van de gebruikte getallen is zelf niet gereproduceerd, en kan verkeerd begrepen zijn.",
    "One of the numbers used was itself not reproduced, and may have been misunderstood.",
)
_IN_A_SENTENCE = Text(
    "Het getal staat in een zin die over een ander geval of een andere stap kan gaan.",
    "The number stands in a sentence that may be about another case or another step.",
)
_NO_UNIT = Text(
    "Er staat geen eenheid bij, en het scheelt een factor duizend.",
    "It has no unit, and is out by a factor of a thousand.",
)
_SHORTER = Text("Mogelijk is een laag bewust niet meegeteld.", "A layer may have been left out on purpose.")
_OTHER_CASE = Text("Ga na of die waarde wel bij deze reeks hoort.", "Check that this value does belong to this series.")


def doubt_about(ctx: Context, mistake: Mistake, effect: Effect) -> Text | None:
    """Why this may be a fault of the reading, and not of the author."""
    if any(value.doubtful for value in (*mistake.blamed, *mistake.also_possible)):
        return _LOOK
    value = mistake.check.value
    if mistake.check in ctx.patterns:
        return ctx.patterns[mistake.check]
    if _is_in_another_unit(mistake):
        return _NO_UNIT
    if mistake.slip is None and _has_a_shaky_operand(ctx, mistake):
        return _SHAKY_OPERAND
    if value.in_prose and mistake.slip is None and _fits_another_case(ctx, mistake):
        return _IN_A_SENTENCE
    if (
        value.quantity == "delta_L"
        and not mistake.slip
        and mistake.carried
        and amount(value) < mistake.right.get(value.id, Interval.of(0)).low
    ):
        return _SHORTER
    if _fits_the_factor_of_other_cpts(ctx, mistake.check):
        return _FACTOR_OF_ONE_CPT
    if _fits_another_section(ctx, mistake.check):
        return _OTHER_SECTION
    is_unexplained = mistake.slip is None or mistake.slip.code == "neighbour"
    may_be_meant = is_unexplained or (mistake.slip is not None and mistake.slip.code.startswith("alpha"))
    if value.footnote and may_be_meant and (effect.side == "safe" or _is_a_resistance_too_low(mistake)):
        return _FOOTNOTE
    if is_unexplained:
        if _is_held_low(ctx, mistake):
            return _HELD_LOW
        if _has_a_twin_that_agrees(ctx, mistake.check):
            return _TWIN
    factor = mistake.stated_factor
    if factor is None or mistake.slip is not None:
        return None
    is_the_only_one = len({value.amount for value in ctx.all(str(factor.quantity))}) == 1
    return (
        None
        if is_the_only_one and effect.side == "unsafe" and factor.unit in (None, "-") and factor.scale == 1
        else _OTHER_CASE
    )


def _is_in_another_unit(mistake: Mistake) -> bool:
    return any(
        value.unit is None
        and value.value
        and (right := mistake.right.get(value.id)) is not None
        and abs(abs(math.log10(abs(right.mid / amount(value)) or 1)) - 3) < 0.02
        for value in mistake.blamed
    )


def _has_a_shaky_operand(ctx: Context, mistake: Mistake) -> bool:
    """One that fails its own check too, unless both checks point at it."""
    others = {leaf.id for leaf in mistake.check.term.leaves} - {value.id for value in mistake.blamed}
    return any(check.value.id in others for column in ctx.not_understood for check in column.misses)


def _fits_another_case(ctx: Context, mistake: Mistake) -> bool:
    """A sentence may be about another pile or CPT than was understood, or a number in it may be another step."""
    value = mistake.check.value
    if value.quantity not in RESULTS or _is_one_digit_off(value, mistake.right.get(value.id)):
        return False
    others = [other for other in ctx.all(str(value.quantity)) if other is not value]
    return any(
        (
            other.sheet == value.sheet
            and other.scope == value.scope
            and other.table is None
            and other.value != value.value
        )
        or (other.scope != value.scope and abs(amount(other) - amount(value)) <= value.step * value.scale / 2)
        for other in others
        if other.id not in ctx.blame.right and ctx.ledger.own.get(other.id)
    )


def _is_one_digit_off(value: Value, right: Interval | None) -> bool:
    if right is None:
        return False
    unit = abs(value.step * value.scale)
    printed = str(round(amount(value) / unit))
    rights = {str(round(end / unit)) for end in (right.low, right.mid, right.high)}
    return len(printed) > 2 and any(
        len(digits) == len(printed)
        and sum(a != b for a, b in zip(digits, printed, strict=True)) == 1
        and digits[-1] == printed[-1]
        for digits in rights
    )


def _is_a_resistance_too_low(mistake: Mistake) -> bool:
    value = mistake.check.value
    right = mistake.right.get(value.id)
    return str(value.quantity).startswith("R") and right is not None and amount(value) < right.low


def _is_held_low(ctx: Context, mistake: Mistake) -> bool:
    """An advised capacity that is rounded down to a round figure, or that is the round ceiling of its column."""
    value = mistake.check.value
    right, printed = mistake.right.get(value.id), amount(value)
    if value.quantity not in (*CAPACITIES, "qb_max") or right is None or printed >= right.low:
        return False
    column = [amount(other) for other in ctx.all(str(value.quantity)) if other.table == value.table]
    if value.quantity == "qb_max":
        return printed == max(column) and printed % 1 == 0
    is_ceiling = printed == max(column) and printed % (10 if column.count(printed) > 1 else 50) == 0
    return is_ceiling or any(printed % step == 0 and right.low - printed < step for step in (5, 10))


def _has_a_twin_that_agrees(ctx: Context, check: Check) -> bool:
    value = check.value
    place = ctx.facts.place(value)
    if (
        (
            check.role != "repeat"
            and all(ctx.facts.is_local(leaf, place) for leaf in check.term.leaves if leaf.quantity in RESULTS)
        )
        or value.scope.variant in (None, "xi3", "xi4")
        or value.table is None
        or value.row is None
    ):
        return False
    return any(
        other.quantity == value.quantity
        and replace(other.scope, variant=None) == replace(value.scope, variant=None)
        and any(ctx.ledger.holds(own) for own in ctx.ledger.own.get(other.id, ()))
        for row in ctx.facts.rows(value.table)
        for other in row
        if other.row == value.row or other.scope.variant != value.scope.variant
    )


def _fits_the_factor_of_other_cpts(ctx: Context, check: Check) -> bool:
    return any(
        _holds_with_another(ctx, check, factor)
        for factor in check.term.leaves
        if str(factor.quantity).startswith(("xi", "alpha", "gamma_t"))
        and factor.scope.cpt not in (None, check.value.scope.cpt)
    )


def _fits_another_section(ctx: Context, check: Check) -> bool:
    return any(
        _holds_with_another(ctx, check, leaf)
        for leaf in check.term.leaves
        if leaf.in_passing and leaf.quantity in ("O_s", "A_b")
    )


def _holds_with_another(ctx: Context, check: Check, operand: Value) -> bool:
    return any(
        check.holds(ctx.ledger.getter({operand.id: ctx.interval(other)}), ctx.interval(check.value))
        for other in ctx.all(str(operand.quantity))
    )
