"""The number may be of another CPT, pile, level or variant than it was read as."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from paaltoets.model import CAPACITIES, Value
from paaltoets.proof.lookup.printed import amount, by_digits
from paaltoets.proof.lookup.scopes import GEOMETRY, RESULTS
from paaltoets.rules.arithmetic.miss import ROUNDED_DOWN, Miss

_IN_ONE_LINE = 4  # numbers


def is_open(miss: Miss) -> bool:
    value = miss.value
    is_a_variant = value.use == "old" or bool(value.scope.variant and len(miss.column.checks) == 1)
    return (is_a_variant and not miss.stands_beside) or _has_a_twin(miss) or _is_that_of_another(miss)


def _has_a_twin(miss: Miss) -> bool:
    """Its row or sheet gives another value of the same quantity, so the two are of cases that were not told apart."""
    facts, value, column = miss.facts, miss.value, miss.column
    beside = facts.row(value.table, value.row or 0) if value.table else facts.by_quantity[str(value.quantity)]
    twins = [
        one
        for one in beside
        if (one.quantity, one.sheet, one.table) == (value.quantity, value.sheet, value.table)
        and (value.table or replace(one.scope, variant=value.scope.variant) == value.scope)
        and (one.use == "operand") == (value.use == "operand")
        and one.scope.variant not in ("xi3", "xi4")
        and not by_digits(one).meets(by_digits(value))
    ]
    if value.use == "operand":
        order = facts.order[value.id]
        is_copied = any(one.text == value.text and one.use != "operand" for one in facts.reading.values[:order])
        return is_copied or any(abs(facts.order[one.id] - order) < _IN_ONE_LINE for one in twins)
    is_shown = miss.is_borne_out if value.table else len(column.misses) < len(column.checks)
    is_given = not is_shown and any(miss.right and miss.right.meets(by_digits(one)) for one in twins)
    is_again = not (value.table or value.in_prose) and any(one.label == value.label for one in twins)
    return (is_given and (value.in_prose or not miss.slip)) or (is_again and not miss.slip)


def _is_that_of_another(miss: Miss) -> bool:
    """It is the result of another case, and only inherited scope speaks against that."""
    value = miss.value
    is_loose = (value.in_passing or value.in_prose) and not (miss.stands_beside or miss.is_borne_out)
    others = miss.facts.by_quantity[str(value.quantity)] if is_loose and value.quantity in RESULTS else ()
    return any(
        other.scope != value.scope
        and miss.ledger.own.get(other.id)
        and (value.in_passing or other.scope.tip_level in (None, value.scope.tip_level))
        and -1 < amount(other) - amount(value) < ROUNDED_DOWN
        and by_digits(other).meets(miss.printed)
        for other in others
    )


def may_be_of_another_level(miss: Miss) -> bool:
    """A level that was not understood stands right before it, or it is the rounded result of another level."""
    facts, value, order = miss.facts, miss.value, miss.place.order
    others = [other for name in CAPACITIES for other in facts.by_quantity.get(name, ()) if other.table]
    levels = {abs(other.scope.tip_level) for other in others if other.scope.tip_level is not None}
    unread = (one for one in facts.reading.values[max(order - 2, 0) : order] if one.quantity is None)
    is_round = value.scope.statistic is not None and amount(value) % 5 == 0
    return any(abs(one.value) in levels for one in unread) or (
        is_round and any(0 <= amount(other) - amount(value) < ROUNDED_DOWN for other in others)
    )


def over_other_cpts(misses: Sequence[Miss]) -> list[Miss]:
    """Where one statistic of a table shows that it is not of the CPTs that we took, none of them is."""
    failing = (miss for miss in misses if miss.column.fails_as_a_whole)
    refuted = {(miss.value.table, c) for miss in failing for c in miss.term.choices if c.key == "cpts from"}
    return [miss for miss in misses if any((miss.value.table, choice) in refuted for choice in miss.term.choices)]


def missing_together(misses: Sequence[Miss]) -> Iterator[Miss]:
    """One slip spoils one given number. Where two differ, the two places are not about the same pile or CPT."""
    pairs: defaultdict[object, list[Miss]] = defaultdict(list)
    rows: defaultdict[object, list[Miss]] = defaultdict(list)
    for miss in misses:
        value = miss.value
        if miss.check.role == "repeat":
            pairs[frozenset((_record(value), _record(miss.term.leaves[0])))].append(miss)
        elif value.quantity in GEOMETRY:
            pairs[value.sheet, value.scope.pile].append(miss)
        if value.table:
            rows[value.table, value.row, value.quantity, miss.check.role].append(miss)
    for together in rows.values():
        yield from together if len(together) > 2 and not any(miss.slip for miss in together) else ()
    for together in pairs.values():
        given = [miss for miss in together if miss.check.role == "formula" or not _is_computed(miss)]
        if len({miss.value.quantity for miss in given}) > 1 and not all(miss.slip for miss in given):
            yield from together


def _record(value: Value) -> object:
    return (value.table, value.row) if value.table and value.scope.layer is None else value.sheet


def _is_computed(miss: Miss) -> bool:
    values = (miss.value, *miss.term.leaves)
    return any(check.role == "formula" for value in values for check in miss.ledger.own.get(value.id, ()))
