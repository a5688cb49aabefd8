"""Failures that point at a method or a layout that was not understood, rather than at a mistake of the author."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from paaltoets.model import Value
from paaltoets.rules.arithmetic import slips
from paaltoets.rules.arithmetic.checks import Check
from paaltoets.rules.arithmetic.factors import NORM_VALUES
from paaltoets.rules.arithmetic.ledger import Column, Ledger
from paaltoets.rules.printed import amount, is_exact
from paaltoets.rules.scopes import DEPENDS, GEOMETRY

# By what factor a lone number may be out and still be taken for a mistake: beside its operands, and away from them.
_REACH_BESIDE = 2.0
_REACH_APART = 1.35


def not_understood(ledger: Ledger) -> list[Column]:
    dropped = set(ledger.unconfirmed)
    columns = [
        Column(c.checks, misses) for c in ledger.columns if (misses := [m for m in c.misses if m not in dropped])
    ]
    other_cases = [Column(checks, checks) for checks in _about_another_case(ledger, columns)]
    taken = {check for column in other_cases for check in column.misses}
    return other_cases + [
        column
        for column in columns
        if not taken.issuperset(column.misses)
        and (column.fails_as_a_whole or _is_far_off(ledger, column))
        and not _has_known_cause(ledger, column)
        and not _follows_a_miss(ledger, column)
    ]


def _record(value: Value) -> object:
    return (value.table, value.row) if value.table and value.scope.layer is None else value.sheet


def _about_another_case(ledger: Ledger, columns: list[Column]) -> Iterator[list[Check]]:
    """One slip spoils one given number. Where two differ, the two places are not about the same pile or CPT."""
    pairs: defaultdict[object, list[Check]] = defaultdict(list)
    for check in (check for column in columns for check in column.misses):
        if check.role == "repeat":
            pairs[frozenset((_record(check.value), _record(check.term.leaves[0])))].append(check)
        elif check.value.quantity in GEOMETRY:
            pairs[check.value.sheet, check.value.scope.pile].append(check)
    for checks in pairs.values():
        given = {
            check.value.quantity
            for check in checks
            if check.role == "formula"
            or not any(
                own.role == "formula"
                for value in (check.value, *check.term.leaves)
                for own in ledger.own.get(value.id, ())
            )
        }
        if len(given) > 1 and not all(_slip(ledger, check) for check in checks if check.value.quantity in given):
            yield checks


def _slip(ledger: Ledger, check: Check) -> slips.Slip | None:
    method = slips.method_slip(ledger.facts, check, ledger.get)
    right = check.computed(ledger.get)
    typed = slips.typing_slip(ledger.facts, check.value, right) if right else None
    return (method if method and method.telling else None) or typed or slips.borrowed_number(ledger.facts, check.value)


def _is_far_off(ledger: Ledger, column: Column) -> bool:
    """A lone number that is far out may be another quantity than its label suggests, or be of another case."""
    if len(column.checks) > 1:
        return False
    check = column.misses[0]
    right, printed = check.computed(ledger.get), amount(check.value)
    place = ledger.facts.place(check.value)
    is_beside = check.role == "formula" and any(ledger.facts.is_local(leaf, place) for leaf in check.term.leaves)
    names_its_case = check.value.scope.cpt is not None and bool(ledger.facts.in_row("tip_level", place))
    reach = _REACH_BESIDE if is_beside or names_its_case else _REACH_APART
    if right is not None and printed and 1 / reach <= right.mid / printed <= reach:
        return False
    return not _slip(ledger, check) and not any(_is_mistyped(ledger, check, leaf) for leaf in check.term.leaves[:8])


def _is_mistyped(ledger: Ledger, check: Check, operand: Value) -> bool:
    right = ledger.solve(check, operand, ledger.get)
    return right is not None and not is_exact(operand) and slips.typing_slip(ledger.facts, operand, right) is not None


def _follows_a_miss(ledger: Ledger, column: Column) -> bool:
    """Each row has an operand that fails its own check."""
    return all(
        any(not ledger.holds(own) for leaf in check.term.leaves for own in ledger.own.get(leaf.id, ()))
        for check in column.misses
    )


def _has_known_cause(ledger: Ledger, column: Column) -> bool:
    facts, sample = ledger.facts, column.misses[:12]
    found = [
        slips.method_slip(facts, check, ledger.get) or slips.other_xi(facts, check, ledger.get) for check in sample
    ]
    codes = Counter(slip.code for slip in found if slip and slip.telling)
    if not codes or codes.most_common(1)[0][1] < max(2, 0.75 * len(sample)):
        # Rows that all differ alike do not copy each other.
        own = [_slip(ledger, check) for check in sample]
        return 1 < len(column.checks) <= 3 and all(own) and not all(s and s.code == "neighbour" for s in own)
    name, _, number = codes.most_common(1)[0][0].partition("=")
    if not number:
        return True
    # A factor that the report states elsewhere may be the one meant here.
    quantities = [key for key in NORM_VALUES if key.startswith(name)]
    stated = [value for key in quantities for value in facts.by_quantity.get(key, ()) if value.amount == float(number)]
    used = [leaf for leaf in sample[0].term.leaves if leaf.quantity in quantities]
    beside = any(facts.is_local(leaf, facts.place(sample[0].value)) for leaf in used)
    return not stated or (beside and name in DEPENDS)
