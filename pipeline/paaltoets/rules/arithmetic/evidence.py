"""The one rule for a number that differs: it is accused only as far as the reading that it differs from is sure.

proven by its neighbours, or all labelled beside it     an error
sure, but the author may have used another method       a warning
anything in it is guessed                               no finding; the number is unchecked
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Literal

from paaltoets.core.interval import Interval
from paaltoets.model import CAPACITIES, Value
from paaltoets.proof.lookup.printed import amount, by_digits
from paaltoets.proof.lookup.scopes import DEPENDS
from paaltoets.proof.routes.factors import NORM_VALUES
from paaltoets.proof.routes.terms import Aggregate, Doubt, Leaf
from paaltoets.proof.sums.checks import Check
from paaltoets.proof.sums.ledger import Column, Ledger
from paaltoets.rules.arithmetic import slips
from paaltoets.rules.arithmetic.likeness import REACH_BESIDE, is_mistyped, is_near, is_unsafe, slip_in, stands_beside
from paaltoets.rules.arithmetic.other_readings import (
    ROUNDED_DOWN,
    fits_another_name,
    is_stated_rightly_too,
    may_be_misread,
    may_be_of_another_case,
    of_another_case,
    over_other_cpts,
    rests_on_implied,
)

Weight = Literal["error", "method", "guess"]

_REACH_IN_COLUMN = 12.0  # beyond a misplaced decimal mark


@dataclass(frozen=True)
class Unexplained:
    """Misses of one column that accuse nobody."""

    misses: list[Check]
    weight: Weight


def unexplained(ledger: Ledger) -> list[Unexplained]:
    """All other misses are mistakes, and go on to be blamed."""
    misses = [miss for column in ledger.columns for miss in column.misses]
    misses.sort(key=lambda miss: ledger.depth[miss.value.id])
    weights: dict[Check, Weight] = {miss: "guess" for checks in of_another_case(ledger, misses) for miss in checks}
    weights |= {miss: "error" for miss in misses if len(ledger.column(miss).misses) <= 2 and _is_bypassed(ledger, miss)}
    weights |= dict.fromkeys(over_other_cpts(ledger, misses), "guess")
    for miss in (miss for miss in misses if miss not in weights):
        of_operands = (own for leaf in miss.term.leaves for own in ledger.own.get(leaf.id, ()))
        before = {weights[own] for own in of_operands if own in weights and not own.term.doubt}
        weights[miss] = _weigh(ledger, ledger.column(miss), miss, before)
    groups: defaultdict[tuple[int, Weight], list[Check]] = defaultdict(list)
    for check, weight in weights.items():
        if weight != "error":
            groups[id(ledger.column(check)), weight].append(check)
    return [Unexplained(misses, weight) for (_, weight), misses in groups.items()]


def _weigh(ledger: Ledger, column: Column, miss: Check, before: set[Weight]) -> Weight:
    """`before` holds the weights of the misses among its operands."""
    value, slip = miss.value, slip_in(ledger, miss)
    is_certain = _exceeds_every_cpt(ledger, miss)
    is_weak = (not is_certain and rests_on_implied(ledger, miss)) or not is_near(ledger, miss, _REACH_IN_COLUMN)
    if may_be_misread(ledger, column, miss) or (not slip and (is_weak or before - {"error"})):
        return "guess"
    if column.bears_out(miss) or (len(column.misses) < len(column.checks) and _has_its_slip(ledger, column, miss)):
        return "error"
    if miss.term.doubt and not (is_certain or _fits_no_stated_factor(ledger, miss)):
        is_the_only_miss = len(column.misses) == 1 < len(column.checks) and miss.term.doubt == Doubt.ASSUMED
        method = slips.method_slip(ledger.facts, miss, ledger.get) if is_the_only_miss else None
        return "method" if method and method.telling else "guess"
    if before == {"error"} and miss.role == "formula" and (value.table or is_near(ledger, miss)):
        return "error"  # blame decides which of the two is wrong
    if column.fails_as_a_whole:
        if _shares_a_slip(ledger, column):
            return "error"
        return (
            "method" if stands_beside(ledger, miss) and is_near(ledger, miss) and is_unsafe(ledger, miss) else "guess"
        )
    if slip or any(is_mistyped(ledger, miss, leaf) for leaf in miss.term.leaves[:8]):
        return "error"
    is_sure = not value.in_passing or stands_beside(ledger, miss)
    is_plausible = is_near(ledger, miss, REACH_BESIDE if is_certain else None) or len(column.checks) > 1
    return "error" if is_sure and is_plausible else "guess"


def _is_bypassed(ledger: Ledger, miss: Check) -> bool:
    """What is computed from it fits the right number and not the printed one: its neighbours prove the reading."""
    right, users = miss.computed(ledger.get), ledger.users.get(miss.value.id, ())
    if right is None or miss.role != "formula" or miss.value.in_passing or is_stated_rightly_too(ledger, miss.value):
        return False
    if fits_another_name(ledger, miss):
        return False
    mended = ledger.getter({miss.value.id: right})
    own = (check for check in users if check.role == "formula" and check.value.sheet == miss.value.sheet)
    return any(not ledger.holds(check) and check.holds(mended, by_digits(check.value)) for check in own)


def _has_its_slip(ledger: Ledger, column: Column, miss: Check) -> bool:
    """Another row hits on the same assumptions, and a known slip gives this one."""
    is_shown = any(check.term.choices == miss.term.choices for check in column.checks if check not in column.misses)
    slip = slips.method_slip(ledger.facts, miss, ledger.get) if is_shown else None
    return slip is not None and slip.telling


def _exceeds_every_cpt(ledger: Ledger, miss: Check) -> bool:
    """Then it does not matter which of them it is meant for; nor if it is none of theirs, and there is no group."""
    term, value = miss.term, miss.value
    if value.quantity not in CAPACITIES or value.scope.statistic not in (None, "min"):
        return False
    is_an_advice = value.table is None and value.scope.cpt is None and not value.in_passing
    if value.table is None and may_be_of_another_case(ledger, value):
        return False
    if miss.role == "repeat" and is_an_advice and value.scope.tip_level is not None:
        peers = [peer for peer, _ in ledger.facts.peers(value.quantity, value.scope) if peer is not value]
        is_its_level = all(peer.scope.tip_level == value.scope.tip_level for peer in peers)
        return is_its_level and all(amount(value) > amount(peer) + 1 for peer in peers)
    if not isinstance(term, Aggregate) or term.kind != "min":
        return False
    is_printed = all(isinstance(one, Leaf) and not one.doubt for one in term.terms)
    excess = [amount(value) - amount(leaf) for leaf in term.leaves]
    has_group = any(other.scope.statistic == "mean" for other in ledger.facts.reading.values)
    cut_off = ROUNDED_DOWN if amount(value) % 5 == 0 else 1.01
    is_of_none = max(excess) > 1 and not (has_group or value.in_passing or any(-cut_off < kn <= 1 for kn in excess))
    return is_printed and (min(excess) > 1 or (is_of_none and value.use != "about"))


def _fits_no_stated_factor(ledger: Ledger, check: Check) -> bool:
    """Then it does not matter which of the report's pile class factors is meant here."""
    if any(choice.doubt and not choice.key.startswith("which alpha") for choice in check.term.choices):
        return False
    slip, facts = slips.method_slip(ledger.facts, check, ledger.get), ledger.facts
    name, _, number = slip.code.partition("=") if slip else ("", "", "")
    stated = [factor.amount for factor in facts.by_quantity.get(name, ())]
    return bool(stated) and float(number) > max(stated) and stands_beside(ledger, check)


def _shares_a_slip(ledger: Ledger, column: Column) -> bool:
    """One known slip gives the whole column."""
    facts, sample = ledger.facts, column.misses[:12]
    found = [
        slips.method_slip(facts, check, ledger.get) or slips.other_xi(facts, check, ledger.get) for check in sample
    ]
    codes = Counter(slip.code for slip in found if slip and slip.telling)
    if not codes or codes.most_common(1)[0][1] < max(2, 0.75 * len(sample)):
        own = [slip_in(ledger, check) for check in sample] if len(column.checks) <= 3 else [None]
        return all(own) and not all(slip and slip.code.startswith(("neighbour", "as-")) for slip in own)
    name, _, number = codes.most_common(1)[0][0].partition("=")
    if not number:
        return True
    # A factor that the report states elsewhere may be the one meant here.
    quantities = [key for key in NORM_VALUES if key.startswith(name)]
    stated = [value for key in quantities for value in facts.by_quantity.get(key, ()) if value.amount == float(number)]
    place = facts.place(sample[0].value)
    beside = any(facts.is_local(leaf, place) for leaf in sample[0].term.leaves if leaf.quantity in quantities)
    return not stated or (beside and name in DEPENDS)


def may_be_chosen(ledger: Ledger, value: Value, right: Interval) -> bool:
    """On the safe side, and round or remarked on: the author is free to advise less than the sum allows."""
    printed = amount(value)
    if printed >= right.low:
        return False
    if value.quantity == "delta_L":
        return bool(ledger.users.get(value.id))  # a layer may be left out
    if value.footnote and str(value.quantity)[0] in "Rq":
        return True
    if value.quantity not in (*CAPACITIES, "qb_max"):
        return False
    column = [amount(other) for other in ledger.facts.by_quantity[value.quantity] if other.table == value.table]
    if value.quantity == "qb_max":
        return printed == max(column) and printed % 1 == 0
    is_ceiling = printed == max(column) and printed % (10 if column.count(printed) > 1 else 50) == 0
    return is_ceiling or any(printed % step == 0 and right.low - printed < step for step in (5, 10))
