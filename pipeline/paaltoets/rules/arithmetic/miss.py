"""How a number that differs stands to its operands: beside them, near to the right value, or a known slip."""

from functools import cached_property

from paaltoets.model import Value
from paaltoets.proof.lookup.printed import amount, is_exact
from paaltoets.proof.lookup.scopes import DEPENDS, RESULTS
from paaltoets.proof.sums.checks import Check, target_of
from paaltoets.proof.sums.ledger import Ledger
from paaltoets.rules.arithmetic import slips

# By what factor a number may be out and still be a mistake rather than another quantity.
REACH_BESIDE, _REACH_APART, _REACH_IN_COLUMN = 2.0, 1.35, 12.0
_SLIGHT = 0.02
_FEWEST_STEPS = 20  # of its last digit; some slip or other gives any smaller force
ROUNDED_DOWN = 10.0  # kN


class Miss:
    """A check that fails."""

    def __init__(self, ledger: Ledger, check: Check) -> None:
        self.ledger, self.facts, self.check = ledger, ledger.facts, check
        self.value, self.term, self.column = check.value, check.term, ledger.column(check)
        self.place, self.printed = self.facts.place(check.value), target_of(self.facts, check.value)
        self.right = check.computed(ledger.get)

    def holds_with(self, operand: Value, instead: Value) -> bool:
        span = self.facts.printed.interval(instead)
        return self.check.holds(self.ledger.getter({operand.id: span}), self.printed)

    @cached_property
    def is_borne_out(self) -> bool:
        return self.column.bears_out(self.check)

    @cached_property
    def method_slip(self) -> slips.Slip | None:
        return slips.method_slip(self.facts, self.check, self.ledger.get)

    @cached_property
    def slip(self) -> slips.Slip | None:
        """One that is too particular to fit by chance."""
        if abs(self.value.value) < _FEWEST_STEPS * self.value.step and self.value.unit in ("kN", "kPa", "kN/m²"):
            return None
        if self.method_slip and self.method_slip.telling:
            return self.method_slip
        typed = slips.typing_slip(self.facts, self.value, self.right) if self.right else None
        if typed and self.right and typed.code == "shifted" and self.value.unit is None:
            typed = typed if 0.002 < abs(self.right.mid / amount(self.value)) < 500 else None  # else another unit
        return typed or slips.borrowed_number(self.facts, self.value)

    @cached_property
    def stands_beside(self) -> bool:
        """The results that it is computed from are in its own row or sheet."""
        leaves = self.term.leaves
        own = [leaf for leaf in leaves if "cpt" in DEPENDS.get(str(leaf.quantity), ()) or leaf.scope.layer]
        own = [leaf for leaf in own if leaf.quantity in RESULTS] or own or list(leaves)
        return self.check.role == "formula" and all(self.facts.is_local(leaf, self.place) for leaf in own)

    @property
    def is_near(self) -> bool:
        names_its_case = self.value.scope.cpt is not None and bool(self.facts.in_row("tip_level", self.place))
        reach = REACH_BESIDE if names_its_case or self.stands_beside else _REACH_APART
        printed = amount(self.value)
        return self.right is not None and bool(printed) and 1 / reach <= self.right.mid / printed <= reach

    def is_within(self, reach: float = _REACH_IN_COLUMN) -> bool:
        """Far too low may be a friction that was left out, or a small difference; but not in a repeat on its own."""
        right, printed = self.right, amount(self.value)
        if right is None or right.low <= 0:
            return right is None or right.high >= 0 or printed < 0 or self.value.quantity == "Rc_net_d"
        is_a_lone_repeat = self.check.role == "repeat" and self.value.table is None
        is_far_below = is_a_lone_repeat and printed < right.low / reach
        return printed < right.high * reach and not is_far_below

    @property
    def is_slight(self) -> bool:
        """So small a difference, on so many assumptions, may come from one of those."""
        assumed = sum(bool(choice.doubt) for choice in self.term.choices)
        return (
            assumed > 2
            and self.right is not None
            and abs(self.right.mid - amount(self.value)) < _SLIGHT * self.right.mid
        )

    @property
    def is_unsafe(self) -> bool:
        right, kind = self.right, str(self.value.quantity)[0]
        return right is not None and kind in "RqF" and (amount(self.value) > right.high) != (kind == "F")

    def is_mistyped(self, operand: Value) -> bool:
        right = None if is_exact(operand) else self.ledger.solve(self.check, operand, self.ledger.get)
        slip = slips.typing_slip(self.facts, operand, right) if right else None
        return slip is not None and (operand.unit is not None or slip.code != "shifted")
