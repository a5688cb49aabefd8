"""How a number that differs stands to its operands: beside them, near to the right value, or a known slip."""

from paaltoets.model import Value
from paaltoets.proof.lookup.printed import amount, is_exact
from paaltoets.proof.lookup.scopes import DEPENDS, RESULTS
from paaltoets.proof.sums.checks import Check
from paaltoets.proof.sums.ledger import Ledger
from paaltoets.rules.arithmetic import slips

# By what factor a number without a column may be out and still be a mistake rather than another quantity.
REACH_BESIDE, _REACH_APART = 2.0, 1.35


def slip_in(ledger: Ledger, check: Check) -> slips.Slip | None:
    method = slips.method_slip(ledger.facts, check, ledger.get)
    right = check.computed(ledger.get)
    typed = slips.typing_slip(ledger.facts, check.value, right) if right else None
    if (
        typed
        and typed.code == "shifted"
        and check.value.unit is None
        and right
        and not 0.002 < abs(right.mid / amount(check.value)) < 500
    ):
        typed = None  # it is in another unit
    return (method if method and method.telling else None) or typed or slips.borrowed_number(ledger.facts, check.value)


def stands_beside(ledger: Ledger, check: Check) -> bool:
    """The results that it is computed from are in its own row or sheet."""
    facts, place = ledger.facts, ledger.facts.place(check.value)
    own = [leaf for leaf in check.term.leaves if "cpt" in DEPENDS.get(str(leaf.quantity), ()) or leaf.scope.layer]
    own = [leaf for leaf in own if leaf.quantity in RESULTS] or own or list(check.term.leaves)
    return check.role == "formula" and all(facts.is_local(leaf, place) for leaf in own)


def is_near(ledger: Ledger, check: Check, reach: float | None = None) -> bool:
    value, right = check.value, check.computed(ledger.get)
    names_its_case = value.scope.cpt is not None and bool(ledger.facts.in_row("tip_level", ledger.facts.place(value)))
    is_a_far_repeat = check.role == "repeat" and value.table is None and right and amount(value) < right.low / 4
    if reach and not is_a_far_repeat and (right is None or right.low <= 0 or amount(value) < right.high * reach):
        return True  # far too low may be a friction that was left out, or a small difference
    reach = reach or (REACH_BESIDE if names_its_case or stands_beside(ledger, check) else _REACH_APART)
    return right is not None and bool(value.value) and 1 / reach <= right.mid / amount(value) <= reach


def is_unsafe(ledger: Ledger, check: Check) -> bool:
    right, quantity = check.computed(ledger.get), str(check.value.quantity)
    return right is not None and quantity[0] in "RqF" and (amount(check.value) > right.high) != quantity.startswith("F")


def is_mistyped(ledger: Ledger, check: Check, operand: Value) -> bool:
    right = None if is_exact(operand) else ledger.solve(check, operand, ledger.get)
    slip = slips.typing_slip(ledger.facts, operand, right) if right else None
    return slip is not None and (operand.unit is not None or slip.code != "shifted")
