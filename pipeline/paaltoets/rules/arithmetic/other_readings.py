"""Readings under which a number that differs is right after all. While one is open, nobody is accused."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from paaltoets.core.interval import Interval
from paaltoets.meaning import lexicon
from paaltoets.model import CAPACITIES, Value
from paaltoets.proof.lookup.printed import amount, by_digits
from paaltoets.proof.lookup.scopes import DEPENDS, GEOMETRY, RESULTS
from paaltoets.proof.routes.terms import Aggregate, Env, Node, evaluate
from paaltoets.proof.sums.checks import Check
from paaltoets.proof.sums.filled_in import redone
from paaltoets.proof.sums.ledger import Column, Ledger
from paaltoets.rules.arithmetic import slips
from paaltoets.rules.arithmetic.likeness import slip_in, stands_beside

ROUNDED_DOWN = 10.0  # kN


def may_be_misread(ledger: Ledger, column: Column, miss: Check) -> bool:
    """The report is right under some other reading that nothing rules out."""
    value, leaves = miss.value, miss.term.leaves
    is_unnamed = (value.use == "operand" and not (value.label or value.unit)) or (
        value.in_prose and value.reading == "proven"
    )
    is_a_variant = value.use == "old" or bool(value.scope.variant and len(column.checks) == 1)
    has_the_xi_of_another = any(
        v.quantity in ("xi3", "xi4") and v.scope.cpt not in (None, value.scope.cpt) for v in leaves
    )
    return (
        is_unnamed
        or _has_a_twin(ledger, miss)
        or _is_idle(ledger, miss)
        or _is_beyond_the_formula(ledger, miss)
        or (is_a_variant and not stands_beside(ledger, miss))
        or _is_beside_the_unknown(ledger, column, miss)
        or ((has_the_xi_of_another or not column.bears_out(miss)) and _has_another_reading(ledger, miss))
        or _is_over_fewer_cpts(ledger, miss)
        or fits_another_name(ledger, miss)
        or _holds_as_written(ledger, miss)
    )


def _has_a_twin(ledger: Ledger, miss: Check) -> bool:
    """Its row or sheet gives another value of the same quantity, so the two are of cases that were not told apart."""
    facts, value, right = ledger.facts, miss.value, miss.computed(ledger.get)
    beside = facts.row(value.table, value.row or 0) if value.table else facts.by_quantity[str(value.quantity)]
    twins = [
        one
        for one in beside
        if (one.quantity, one.sheet, one.table) == (value.quantity, value.sheet, value.table)
        and replace(one.scope, variant=value.scope.variant) == value.scope
        and (one.use == "operand") == (value.use == "operand")
        and one.scope.variant not in ("xi3", "xi4")
        and not by_digits(one).meets(by_digits(value))
    ]
    if value.use == "operand":
        stated = (one for one in facts.reading.values[: facts.order[value.id]] if one.use != "operand")
        is_copied = any(one.text == value.text for one in stated)
        return is_copied or any(abs(facts.order[one.id] - facts.order[value.id]) < 4 for one in twins)
    column = ledger.column(miss)
    is_shown = column.bears_out(miss) if value.table else len(column.misses) < len(column.checks)
    is_given = not is_shown and any(right and right.meets(by_digits(one)) for one in twins)
    is_again = not (value.table or value.in_prose) and any(one.label == value.label for one in twins)
    return (is_given or is_again) and not slip_in(ledger, miss)


def _is_idle(ledger: Ledger, miss: Check) -> bool:
    """A length or a factor that nothing is computed from may be of something else."""
    value = miss.value
    is_a_result = value.quantity in RESULTS or str(value.quantity).startswith(("Fnk", "fnk"))
    return value.in_prose and not is_a_result and not ledger.users.get(value.id)


def may_be_of_another_case(ledger: Ledger, value: Value) -> bool:
    """A level that was not understood stands right before it, or it is the rounded result of another level."""
    facts, order = ledger.facts, ledger.facts.order[value.id]
    others = [other for name in CAPACITIES for other in facts.by_quantity.get(name, ()) if other.table]
    levels = {abs(other.scope.tip_level) for other in others if other.scope.tip_level is not None}
    unread = (one for one in facts.reading.values[max(order - 2, 0) : order] if one.quantity is None)
    return any(abs(one.value) in levels for one in unread) or (
        value.scope.statistic is not None
        and amount(value) % 5 == 0
        and any(0 <= amount(other) - amount(value) < ROUNDED_DOWN for other in others)
    )


def over_other_cpts(ledger: Ledger, misses: Sequence[Check]) -> list[Check]:
    """Where one statistic of a table shows that it is not of the CPTs that we took, none of them is."""
    failing = (miss for column in ledger.columns if column.fails_as_a_whole for miss in column.misses)
    refuted = {(miss.value.table, c) for miss in failing for c in miss.term.choices if c.key == "cpts from"}
    return [miss for miss in misses if any((miss.value.table, choice) in refuted for choice in miss.term.choices)]


def _is_beyond_the_formula(ledger: Ledger, miss: Check) -> bool:
    """A layer, a part of a form or a shaft that does not count, or a stress under a second head of water."""
    value, slip = miss.value, slips.method_slip(ledger.facts, miss, ledger.get)
    if slip and slip.code == "no-shaft" and not any(leaf.quantity == "Rs_cal" for leaf in miss.term.leaves):
        return True
    has_two_heads = "piezometric_level" in ledger.facts.by_quantity and str(value.quantity).startswith("sigma")
    return has_two_heads or (value.value == 0 and (value.table is None or value.scope.layer is not None))


def _is_beside_the_unknown(ledger: Ledger, column: Column, miss: Check) -> bool:
    """A number that was not understood may be the one that is repeated, or the operand that was really used."""
    facts, value = ledger.facts, miss.value
    source = miss.term.leaves[0] if miss.role == "repeat" else value
    unknown = [one for one in facts.row(source.table or "", source.row or 0) if one.quantity is None]
    if miss.role == "repeat":
        return any(one.value == value.value for one in unknown)
    if value.scope.layer is None and not column.bears_out(miss) and not stands_beside(ledger, miss):
        return any(one.unit in ("kN", "MN") for one in unknown)
    if value.scope.layer is None or ((slip := slip_in(ledger, miss)) and slip.code != "neighbour"):
        return False
    units = {leaf.unit for leaf in miss.term.leaves} - {None, "kN", "m"}
    return any(one.unit in units for one in unknown) or len(column.misses) > 2


def rests_on_implied(ledger: Ledger, miss: Check) -> bool:
    """On a name that only the run of a sentence gives, and that no sum bears out."""

    def is_borne_out(value: Value) -> bool:
        return any(map(ledger.holds, (*ledger.own.get(value.id, ()), *ledger.users.get(value.id, ()))))

    results = (
        value for value in (miss.value, *miss.term.leaves) if value is miss.value or value.unit in (None, "kN", "MN")
    )
    return any(value.use == "implied" and not is_borne_out(value) for value in results)


def fits_another_name(ledger: Ledger, miss: Check) -> bool:
    """It is right under a name that its label is also used for, or with a force beside it that has no name."""
    facts, value = ledger.facts, miss.value
    if value.table is not None or (right := miss.computed(ledger.get)) is None:
        return False
    place, printed = facts.place(value), by_digits(value)
    rivals = lexicon.data("readings")["rivals"].get(value.quantity, "").split()
    terms = (term for name in rivals for term in ledger.resolver.derive(name, place)[:4] if value not in term.leaves)
    if any((span := evaluate(term, Env(ledger.get))) and span.meets(printed) for term in terms):
        return True
    near = facts.reading.values[max(place.order - 3, 0) : place.order]
    return any(one.quantity is None and one.value and (right + by_digits(one)).meets(printed) for one in near)


def _holds_as_written(ledger: Ledger, miss: Check) -> bool:
    """Its own filled-in line comes out, and we computed it from other numbers than those."""
    facts, value = ledger.facts, miss.value
    for line in (line for line in facts.reading.filled_in if line.result == value.id):
        spans = redone(line.expression, value.value, value.unit)
        if spans and spans[bool(line.operands)].meets(Interval.around(abs(value.value), value.step / 2)):
            slip = slips.method_slip(facts, miss, ledger.get)
            own = {leaf.id for leaf in miss.term.leaves if "cpt" in DEPENDS.get(str(leaf.quantity), ())}
            is_this_line = own <= set(line.operands) <= {leaf.id for leaf in miss.term.leaves}
            return not (is_this_line or (slip and slip.code.startswith("no-")))
    return False


def _is_over_fewer_cpts(ledger: Ledger, miss: Check) -> bool:
    """Nothing says which CPTs a mean is of, and it comes out without one of them."""
    term = miss.term
    if (
        not isinstance(term, Aggregate)
        or term.kind != "mean"
        or not term.doubt
        or len(term.terms) < 3
        or len(ledger.column(miss).misses) < 2
    ):
        return False
    rests = (Aggregate("mean", rest) for rest in combinations(term.terms, len(term.terms) - 1))
    return any(replace(miss, term=rest).holds(ledger.get, by_digits(miss.value)) for rest in rests)


def _has_another_reading(ledger: Ledger, check: Check) -> bool:
    """It holds for another case, or with another operand, and only inherited scope speaks against that."""
    facts, value = ledger.facts, check.value
    place, printed = facts.place(value), facts.printed.interval(value) | by_digits(value)
    if (value.in_passing or value.in_prose) and value.quantity in RESULTS and not stands_beside(ledger, check):
        others = (other for other in facts.by_quantity[str(value.quantity)] if ledger.own.get(other.id))
        if any(
            other.scope != value.scope
            and _may_be_meant(value, other)
            and -1 < amount(other) - amount(value) < ROUNDED_DOWN
            and by_digits(other).meets(printed)
            for other in others
        ):
            return True
    if value.in_prose and is_stated_rightly_too(ledger, value):
        return True
    for leaf in check.term.leaves:
        if value.table is None and isinstance(check.term, Node) and not facts.is_local(leaf, place):
            nearer = (v for v in facts.by_quantity[str(leaf.quantity)] if facts.is_local(v, place) and v is not value)
            if any(check.holds(ledger.getter({leaf.id: facts.printed.interval(one)}), printed) for one in nearer):
                return True
        is_factor = "cpt" not in DEPENDS.get(str(leaf.quantity), ()) and leaf.scope.layer is None
        is_far = (leaf.in_passing or str(leaf.quantity)[:2] == "xi") and not facts.is_local(leaf, place)
        is_later = leaf.in_prose and facts.order[leaf.id] > place.order
        if is_factor and (is_far or is_later or leaf.scope.cpt not in (None, value.scope.cpt)):
            spans = {facts.printed.interval(other) for other in facts.by_quantity[str(leaf.quantity)]}
            if any(check.holds(ledger.getter({leaf.id: span}), printed) for span in spans):
                return True
    return False


def is_stated_rightly_too(ledger: Ledger, value: Value) -> bool:
    """A paragraph that has just given the right number means something else by this one."""
    facts = ledger.facts
    twins = (one for one in facts.by_quantity[str(value.quantity)] if one.in_prose and one.scope == value.scope)
    near = (one for one in twins if 0 < facts.order[value.id] - facts.order[one.id] < 8 and one.value != value.value)
    return any(ledger.holds(check) for one in near for check in ledger.own.get(one.id, ()))


def _may_be_meant(value: Value, other: Value) -> bool:
    return value.in_passing or other.scope.tip_level in (None, value.scope.tip_level)


def _record(value: Value) -> object:
    return (value.table, value.row) if value.table and value.scope.layer is None else value.sheet


def of_another_case(ledger: Ledger, misses: Sequence[Check]) -> Iterator[list[Check]]:
    """One slip spoils one given number. Where two differ, the two places are not about the same pile or CPT."""
    pairs: defaultdict[object, list[Check]] = defaultdict(list)
    for check in misses:
        if check.role == "repeat":
            pairs[frozenset((_record(check.value), _record(check.term.leaves[0])))].append(check)
        elif check.value.quantity in GEOMETRY:
            pairs[check.value.sheet, check.value.scope.pile].append(check)
    rows: defaultdict[object, list[Check]] = defaultdict(list)
    for check in (check for check in misses if check.value.table):
        rows[check.value.table, check.value.row, check.value.quantity, check.role].append(check)
    yield from (
        checks for checks in rows.values() if len(checks) > 2 and not any(slip_in(ledger, one) for one in checks)
    )
    for checks in pairs.values():
        given = [
            check
            for check in checks
            if check.role == "formula"
            or all(own.role != "formula" for v in (check.value, *check.term.leaves) for own in ledger.own.get(v.id, ()))
        ]
        if len({check.value.quantity for check in given}) > 1 and not all(slip_in(ledger, check) for check in given):
            yield checks
