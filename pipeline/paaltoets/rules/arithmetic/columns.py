"""A column that fails as a whole is more often a method or a layout that was not understood than a mistake."""

from collections import Counter

from paaltoets.rules.arithmetic import slips
from paaltoets.rules.arithmetic.factors import NORM_VALUES
from paaltoets.rules.arithmetic.ledger import Column, Ledger
from paaltoets.rules.printed import is_exact
from paaltoets.rules.scopes import DEPENDS


def not_understood(ledger: Ledger) -> list[Column]:
    """The columns that fail as a whole, where neither a known slip nor a wrong operand explains it."""
    dropped = set(ledger.unconfirmed)
    failing = [
        Column(column.checks, misses)
        for column in ledger.columns
        if column.fails_as_a_whole and (misses := [check for check in column.misses if check not in dropped])
    ]
    return [
        column for column in failing if not _has_known_cause(ledger, column) and not _follows_a_miss(ledger, column)
    ]


def _follows_a_miss(ledger: Ledger, column: Column) -> bool:
    """One operand that all the rows share fails its own check."""
    shared = set.intersection(*({leaf.id for leaf in check.term.leaves} for check in column.misses))
    return any(not ledger.holds(check) for identity in shared for check in ledger.own.get(identity, ()))


def _has_known_cause(ledger: Ledger, column: Column) -> bool:
    facts, sample = ledger.facts, column.misses[:12]
    found = [
        slips.method_slip(facts, check, ledger.get) or slips.other_xi(facts, check, ledger.get) for check in sample
    ]
    codes = Counter(slip.code for slip in found if slip and slip.telling)
    if not codes or codes.most_common(1)[0][1] < max(2, 0.75 * len(sample)):
        typed = [c for c in sample if (right := c.computed(ledger.get)) and slips.typing_slip(facts, c.value, right)]
        return len(column.checks) <= 3 and len(typed) == len(sample)
    name, _, number = codes.most_common(1)[0][0].partition("=")
    if not number:
        return True
    # A factor that the report states elsewhere may be the one meant here.
    quantities = [key for key in NORM_VALUES if key.startswith(name)]
    stated = [value for key in quantities for value in facts.by_quantity.get(key, ()) if value.amount == float(number)]
    used = [leaf for leaf in sample[0].term.leaves if leaf.quantity in quantities and is_exact(leaf)]
    beside = any(facts.is_local(leaf, facts.place(sample[0].value)) for leaf in used)
    return not stated or (beside and name in DEPENDS)
